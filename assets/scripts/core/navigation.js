// Shows one page at a time. A page is fetched on its first visit, and after that only hidden.

import { Channel } from "./channel.js";
import { all, byId } from "./dom.js";
import { emit, state } from "./state.js";
import { apply } from "./updates.js";

/** @type {Set<string>} */
const fetched = new Set();

const layouts = new Channel("layout", async (answer) => {
  apply(answer.updates);
  // Dash has yet to put the new components into the document.
  while (answer.page && !byId(`page-${answer.page}`).firstChild) await new Promise((resume) => setTimeout(resume));
  fetched.add(answer.page);
  emit("page", { page: state.page });
});

/** @param {string} page */
export function isMounted(page) {
  return page === state.setup.home || fetched.has(page);
}

/** @param {string} page */
export function showPage(page) {
  if (page !== state.page) byId("main").scrollTop = 0;
  state.page = page;
  document.title = `${state.setup.titles[page]} · Stoker`;
  for (const element of all("[data-page]")) element.toggleAttribute("data-current", element.dataset.page === page);
  for (const link of all("[data-nav]")) link.setAttribute("aria-current", link.dataset.nav === page ? "page" : "false");
  if (!isMounted(page)) layouts.ask({ page });
  emit("page", { page });
}
