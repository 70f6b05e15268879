// Fills the sidebar's slots with the controls that the editor lists, and decides which of them are in view.
//
// Elsewhere on a page, `data-fields="PATH PATH"` on an empty element puts those controls there too, and a button
// with `data-reveal="PATH PATH"` leads to them in the sidebar.

import { Control, create } from "../sidebar/control.js";
import { all, byId, edit, on, onButton } from "../stoker.js";

/** @import { Spec } from "../sidebar/control.js" */

/** @type {Record<string, Spec[]>} By slot. */
let slots = {};
/** @type {WeakMap<HTMLElement, Map<string, Control>>} The controls in each element that holds some. */
const drawn = new WeakMap();
/** @type {Set<string>} Titles of the groups that are open. */
const unfolded = new Set();
/** @type {string[]} Names of the controls that a button has led to. */
let revealed = [];
const search = create("input", { type: "search", placeholder: "Find a setting", ariaLabel: "Find a setting" });

/** Keeps the controls that are there already, and with them the keyboard's focus. @param {HTMLElement} slot @param {Spec[]} specs */
function fill(slot, specs) {
  const before = drawn.get(slot) ?? new Map();
  /** @type {Map<string, Control>} */
  const controls = new Map();
  for (const spec of specs) {
    const known = before.get(spec.name);
    const control = known?.spec.kind === spec.kind ? known : new Control(spec);
    control.show(spec);
    controls.set(spec.name, control);
  }
  for (const [name, control] of before) if (controls.get(name) !== control) control.element.remove();
  [...controls.values()].forEach(({ element }, index) => {
    if (slot.children[index] !== element) slot.insertBefore(element, slot.children[index] ?? null);
  });
  drawn.set(slot, controls);
  return controls;
}

/** @param {string} name */
const idOf = (name) => `field-${name.replaceAll(".", "-")}`;
/** A control's name, from a dotted path into the scenario. @param {string} path */
const nameOf = (path) => path.replace(/^regimes\.\d\./, "regime.");
/** @param {string | undefined} paths */
const listed = (paths = "") => paths.split(/\s+/).filter(Boolean);

function draw() {
  for (const slot of all("#sidebar [data-slot]")) {
    for (const [name, control] of fill(slot, slots[String(slot.dataset.slot)] ?? [])) control.element.id = idOf(name);
  }
  fold();
  drawCopies();
}

function drawCopies() {
  const specs = Object.values(slots).flat();
  for (const slot of all("[data-fields]")) {
    const names = listed(slot.dataset.fields).map(nameOf);
    fill(
      slot,
      names.flatMap((name) => specs.filter((spec) => spec.name === name)),
    );
  }
}

/** @param {string} title @param {Spec} spec @param {string[]} words */
function matches(title, spec, words) {
  const text = [title, spec.label, spec.unit, spec.name.replaceAll("_", " "), spec.name].join(" ").toLowerCase();
  return words.every((word) => text.includes(word) || spec.help?.toLowerCase().includes(` ${word}`));
}

function fold() {
  const words = listed(search.value.toLowerCase());
  for (const heading of all("#sidebar [data-unfold]")) {
    const title = String(heading.dataset.unfold);
    const group = /** @type {HTMLElement} */ (heading.closest(".group"));
    const controls = [...(drawn.get(all("[data-slot]", group)[0])?.values() ?? [])];
    const isOpen = unfolded.has(title) && !words.length;
    for (const control of controls) {
      const { element, spec } = control;
      const stays = isOpen || control.prominent || revealed.includes(spec.name);
      element.hidden = !(words.length ? matches(title, spec, words) : stays || element.matches(":focus-within"));
      element.classList.toggle("revealed", revealed.includes(spec.name));
    }
    const more = controls.filter(({ element }) => element.hidden).length;
    heading.dataset.more = isOpen ? "less" : more && !words.length ? `${more} more` : "";
    heading.ariaExpanded = String(isOpen);
    group.hidden = !controls.length || (words.length > 0 && more === controls.length);
  }
  byId("no-match").hidden = !words.length || all("#sidebar .group").some((group) => !group.hidden);
}

/** The market's controls show one regime at a time. @param {string[]} paths */
function showRegimeOf(paths) {
  const regime = paths.join(" ").match(/\bregimes\.(\d)\./)?.[1];
  const shown = slots.tabs?.[0]?.value;
  if (regime && shown && regime !== shown) edit([{ do: "set", name: "editing", value: regime }]);
}

onButton("unfold", (title) => {
  if (!unfolded.delete(title)) unfolded.add(title);
  search.value = "";
  revealed = [];
  fold();
});

onButton("reveal", (paths) => {
  revealed = listed(paths).map(nameOf);
  search.value = "";
  showRegimeOf(listed(paths));
  fold();
  document.body.classList.add("sidebar-open");
  const first = all("#sidebar .revealed")[0];
  first?.scrollIntoView({ block: "center" });
  if (first) (all("[type=range]:enabled", first)[0] ?? all("input, select", first)[0])?.focus({ preventScroll: true });
});

search.addEventListener("input", fold);

on("started", () => {
  byId("sidebar-search").append(search);
  /** @param {MutationRecord} record */
  const bringsFields = ({ type, addedNodes }) =>
    type === "attributes" ||
    [...addedNodes].some((node) => node instanceof Element && node.matches("[data-fields], :has([data-fields])"));
  const copies = new MutationObserver((records) => {
    if (!records.some(bringsFields)) return;
    showRegimeOf(all("[data-fields]").flatMap((slot) => listed(slot.dataset.fields)));
    drawCopies();
  });
  copies.observe(byId("main"), { subtree: true, childList: true, attributeFilter: ["data-fields"] });
});

on("edited", ({ answer, more }) => {
  slots = answer.sidebar;
  // With another edit on its way, these values are already out of date.
  if (!more) draw();
});
