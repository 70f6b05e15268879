// Typed ways to find elements.

/** An element that the layout is known to have. @param {string} id */
export function byId(id) {
  const element = document.getElementById(id);
  if (!element) throw new Error(`The page has no element #${id}.`);
  return element;
}

/** @param {string} selector @param {ParentNode} [within] @returns {HTMLElement[]} */
export function all(selector, within = document) {
  return [.../** @type {NodeListOf<HTMLElement>} */ (within.querySelectorAll(selector))];
}

/** The nearest match at or above an event's target. @param {Event} event @param {string} selector */
export function closest(event, selector) {
  return /** @type {HTMLElement | null} */ (event.target instanceof Element ? event.target.closest(selector) : null);
}

/** Shows a message above the page, or hides it. */
export function notify(message = "") {
  byId("notice-text").textContent = message;
}
