// Presenting a lesson: the keys that move through it, and larger type in the charts.

import { byId, closest, dressFigures, on, redraw, setView } from "../stoker.js";

const TYPE_SCALE = 1.2;
/** Where the arrow keys already mean something. */
const KEEPS_KEYS = "input, select, textarea, [role=slider], [role=listbox]";

/** The link that a key follows. Page Down, which a remote control sends, makes the change before it moves on.
 * @type {Record<string, (inviting: boolean) => string | null>} */
const LINKS = {
  ArrowRight: () => "lesson-next",
  ArrowLeft: () => "lesson-back",
  ArrowDown: (inviting) => (inviting ? "lesson-do" : null),
  ArrowUp: (inviting) => (inviting ? null : "lesson-do"),
  PageDown: (inviting) => (inviting ? "lesson-do" : "lesson-next"),
  PageUp: (inviting) => (inviting ? "lesson-back" : "lesson-do"),
};

function isPresenting() {
  return document.body.classList.contains("presenting");
}

/** Scales every font size in part of a figure. @param {Record<string, any>} part */
function enlarge(part) {
  for (const [key, value] of Object.entries(part)) {
    if (!value || typeof value !== "object") continue;
    if (key.endsWith("font") && value.size) part[key] = { ...value, size: Math.round(TYPE_SCALE * value.size) };
    else part[key] = enlarge(Array.isArray(value) ? [...value] : { ...value });
  }
  return part;
}

dressFigures((_, figure) => {
  if (isPresenting()) enlarge(figure.layout);
});

// On the window, so that whatever else Escape closes has had its turn.
window.addEventListener("keydown", (event) => {
  const modified = event.altKey || event.ctrlKey || event.metaKey || event.shiftKey;
  if (!isPresenting() || modified || event.defaultPrevented) return;
  if (event.key === "Escape") setView({ present: null });
  if (!Object.hasOwn(LINKS, event.key) || closest(event, KEEPS_KEYS) || byId("lesson-step").hidden) return;
  event.preventDefault();
  const id = LINKS[event.key](Boolean(byId("lesson-do").dataset.inviting));
  if (id && !byId(id).hidden) byId(id).click();
});

on("started", () => {
  const lesson = byId("lesson");
  new MutationObserver(() => {
    const presenting = Boolean(lesson.dataset.presenting);
    if (presenting === isPresenting()) return;
    document.body.classList.toggle("presenting", presenting);
    redraw();
  }).observe(lesson, { attributeFilter: ["data-presenting"] });
  // After a drag with the mouse, the arrow keys go back to moving through the lesson.
  byId("lesson-sliders").addEventListener("click", (event) => {
    if (closest(event, "[type=range]")) lesson.focus();
  });
});
