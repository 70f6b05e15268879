// What a button or link does is written in its data attributes, so a page needs no callback for it.

import { follow, record, setView } from "./address.js";
import { byId, closest, notify } from "./dom.js";
import { edit } from "./editor.js";
import { toggleExpanded } from "./expand.js";
import { loadScenario, saveImage } from "./files.js";
import { showPage } from "./navigation.js";
import { askAgain, cancel } from "./panels.js";
import { state } from "./state.js";
import { toggleTheme } from "./theme.js";

/** @typedef {(value: string, element: HTMLElement) => unknown} Handler */

/** @type {Record<string, Handler>} */
const handlers = {
  action: (json) => edit([JSON.parse(json)]),
  view: (json) => setView(JSON.parse(json)),
  download: askAgain,
  retry: askAgain,
  cancel,
  image: saveImage,
  load: loadScenario,
  theme: toggleTheme,
  expand: (_, button) => toggleExpanded(button),
  dismiss: () => notify(),
  focus: (id) => byId(id).focus(),
  sidebar: (_, button) => button.setAttribute("aria-expanded", String(document.body.classList.toggle("sidebar-open"))),
  link: (_, anchor) => follow(/** @type {HTMLAnchorElement} */ (anchor).href),
  nav: (page) => {
    showPage(page);
    record();
  },
};

/** Calls `handler` when a button or link with `data-NAME` is pressed. @param {string} name @param {Handler} handler */
export function onButton(name, handler) {
  handlers[name] = handler;
}

document.addEventListener("click", (event) => {
  const element = closest(event, "button, a");
  const inNewTab = element instanceof HTMLAnchorElement && (event.ctrlKey || event.metaKey || event.shiftKey);
  if (!element || inNewTab || !state.page) return;
  for (const [name, value = ""] of Object.entries(element.dataset)) {
    if (!Object.hasOwn(handlers, name)) continue;
    event.preventDefault();
    if (state.editor || name === "retry") handlers[name](value, element);
  }
});
