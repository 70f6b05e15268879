// Keeps the address bar in step with the page, the study and the view, so that links and Back work.

import { all } from "./dom.js";
import { emit, sessionMemory, state, url } from "./state.js";

/**
 * @import { View } from "./state.js"
 *
 * @typedef {object} Step How a change enters the history.
 * @property {string} [gesture] Changes with one name in quick succession, as of a held key, are one step of Back.
 * @property {boolean} [held] The gesture goes on however long its pauses are.
 * @property {boolean} [replace] It mends the current step, and makes no new one.
 */

const GESTURE_MS = 700;
let last = { gesture: "", time: 0 };
/** @type {((changes: View) => View | undefined)[]} */
const extensions = [];

/** Keys that start with `my_` refer to this session's uploads, and never enter a link. @param {boolean} mine */
function viewEntries(mine) {
  return Object.entries(state.view).filter(([key]) => key.startsWith("my_") === mine);
}

/** @param {string} page */
function addressOf(page) {
  const parts = [state.fragment, new URLSearchParams(viewEntries(false)).toString()];
  return `${url(page === state.setup.home ? "" : page)}#${parts.filter(Boolean).join("&")}`;
}

/** Writes the state into the address bar. @param {Step} step */
export function record({ gesture = "", held = false, replace = false } = {}) {
  for (const link of all("[data-nav]")) link.setAttribute("href", addressOf(String(link.dataset.nav)));
  const address = addressOf(state.page);
  if (address === location.pathname + location.hash) return;
  const continues = gesture && gesture === last.gesture && (held || Date.now() - last.time < GESTURE_MS);
  last = { gesture, time: Date.now() };
  try {
    history[replace || continues ? "replaceState" : "pushState"](null, "", address);
  } catch {
    // Safari limits how often the address may change. The next change catches up.
  }
}

/** Changes the view without telling anyone. `null` removes a key. @param {View} changes */
export function mergeView(changes) {
  const merged = Object.entries({ ...state.view, ...changes });
  state.view = Object.fromEntries(merged.filter(([, value]) => value !== null && value !== undefined));
  sessionMemory.set("view", Object.fromEntries(viewEntries(true)));
}

/** Sets keys of the view. `null` removes one. @param {View} changes @param {Step} [step] */
export function setView(changes, step) {
  const extended = Object.assign({}, ...extensions.map((extend) => extend(changes)), changes);
  mergeView(extended);
  record(step);
  emit("view", { changes: extended });
}

/** Adds to each `setView` the keys that `extend` returns. @param {(typeof extensions)[0]} extend */
export function extendViewChange(extend) {
  extensions.push(extend);
}

export function pageInAddress() {
  const slug = location.pathname.slice(state.setup.prefix.length);
  return Object.hasOwn(state.setup.titles, slug) ? slug : state.setup.home;
}

export function openAddress() {
  last.gesture = "";
  emit("navigated");
}

/** Opens a link of this app without a reload. @param {string} href */
export function follow(href) {
  history.pushState(null, "", href);
  openAddress();
}
