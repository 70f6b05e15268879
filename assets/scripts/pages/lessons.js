// The banners of the lessons and the equation: making room for them, and offering the first lesson to a newcomer.

import { all, byId, localMemory, on, onButton } from "../stoker.js";

const DECLINED = "lesson-declined";
/** @type {WeakSet<Element>} */
const open = new WeakSet();

function declineOffer() {
  localMemory.set(DECLINED, true);
  document.body.classList.remove("lesson-offered");
}

/** A banner that has just opened takes the keyboard's focus, which also scrolls to it. */
function bannersResized() {
  for (const banner of all(".banner > .card")) {
    if (banner.hidden) {
      open.delete(banner);
    } else if (!open.has(banner)) {
      open.add(banner);
      banner.focus();
    }
  }
  const lesson = byId("lesson");
  if (!lesson.hidden) declineOffer();
  const taken = lesson.hidden ? "0px" : `calc(${lesson.offsetHeight}px + var(--gap))`;
  byId("main").style.setProperty("--banner-height", taken);
}

onButton("decline", declineOffer);

on("started", () => {
  document.body.classList.toggle("lesson-offered", !localMemory.get(DECLINED));
  // On the next frame, because what this resizes is itself observed.
  const observer = new ResizeObserver(() => requestAnimationFrame(bannersResized));
  for (const banner of all(".banner > .card")) observer.observe(banner);
});
