// Lets a card fill the window, until its button or Escape is pressed.

import { all } from "./dom.js";
import { on } from "./state.js";

/** @type {HTMLElement | null} The button of the card that fills the window. */
let pressed = null;
/** @type {HTMLElement[]} What that card covers, and so what the keyboard must pass over. */
let covered = [];

/** @param {HTMLElement} element @returns {HTMLElement[]} */
function everythingBeside(element) {
  const parent = element.parentElement;
  if (!parent || element === document.body) return [];
  const siblings = all(":scope > :not([inert], [data-portal], .toasts, .status)", parent);
  return [...siblings.filter((sibling) => sibling !== element), ...everythingBeside(parent)];
}

function shrink() {
  for (const element of covered) element.inert = false;
  pressed?.closest(".card")?.removeAttribute("data-expanded");
  pressed?.setAttribute("aria-pressed", "false");
  covered = [];
  pressed = null;
}

/** @param {HTMLElement} button */
export function toggleExpanded(button) {
  const card = /** @type {HTMLElement | null} */ (button === pressed ? null : button.closest(".card"));
  shrink();
  if (!card) return;
  pressed = button;
  covered = everythingBeside(card);
  for (const element of covered) element.inert = true;
  card.setAttribute("data-expanded", "");
  button.setAttribute("aria-pressed", "true");
}

document.addEventListener("keydown", (event) => {
  if (event.key !== "Escape" || !pressed) return;
  event.preventDefault();
  shrink();
});
on("navigated", shrink);
