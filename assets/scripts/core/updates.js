// Applies the server's updates to Dash's components, and tells a user's change to a control from one of those.

import { dressed } from "./figures.js";

/**
 * @import { Updates } from "./state.js"
 * @typedef {{id: {role: string, name: string}, property: string, value?: unknown}} Control An input of a callback.
 */

/** @type {Map<string, Map<string, string>>} The JSON of each prop that has been set, by component. */
const applied = new Map();
let markdownCount = 0;

/** Updates address a control as `role:name`. @param {string} key */
function idOf(key) {
  const [role, name] = key.split(":");
  return name ? { role, name } : key;
}

/** @param {string | Control["id"]} id */
function keyOf(id) {
  return typeof id === "string" ? id : `${id.role}:${id.name}`;
}

/** The components in a `children` prop, at any depth. @param {any} children @returns {any[]} */
function componentsIn(children) {
  return [children].flat().flatMap((child) => (child?.props ? [child, ...componentsIn(child.props.children)] : []));
}

/** Makes sure that nothing of the old children shows in the new. @param {unknown} children */
function startAfresh(children) {
  for (const { type, props } of componentsIn(children)) {
    // It arrives with its own props, whatever was set on the one that it replaces.
    if (props.id) applied.delete(keyOf(props.id));
    // React reuses a component that keeps its place and id, and cannot see what MathJax has written into it.
    else if (type === "Markdown") props.id = `markdown-${++markdownCount}`;
  }
}

/** Most props of most updates are unchanged, and each `set_props` wakes every component.
 * @param {string} key @param {Record<string, any>} props */
function setChanged(key, props) {
  const known = applied.get(key) ?? new Map();
  applied.set(key, known);
  /** @type {Record<string, any>} */
  const changed = {};
  for (const [prop, value] of Object.entries(props)) {
    const text = JSON.stringify(value);
    if (known.get(prop) === text) continue;
    known.set(prop, text);
    changed[prop] = prop === "figure" ? dressed(key, value) : value;
  }
  startAfresh(changed.children);
  if (Object.keys(changed).length) dash_clientside.set_props(idOf(key), changed);
}

/**
 * @param {Updates} updates
 * @param {boolean} keepControls The user has moved on since the question, so the controls keep their values.
 */
export function apply(updates = {}, keepControls = false) {
  // Children go first, because the other updates may be to components among them.
  const ordered = Object.entries(updates).sort(([, a], [, b]) => Number("children" in b) - Number("children" in a));
  for (const [key, props] of ordered) {
    const { value, checked, ...others } = props;
    setChanged(key, keepControls && key.includes(":") ? others : props);
  }
}

/** Those of the controls that the user has changed. Each change is reported once. @param {Control[]} controls */
export function changedByUser(controls) {
  return controls.filter(({ id, property, value }) => {
    const known = applied.get(keyOf(id));
    const text = JSON.stringify(value ?? null);
    // A control that the server has not filled in yet is only announcing its arrival.
    if (!known?.has(property) || known.get(property) === text) return false;
    known.set(property, text);
    return true;
  });
}
