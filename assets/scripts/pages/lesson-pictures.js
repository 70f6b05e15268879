// Shows only the pictures that a lesson's step names. This marks them, and `50-lessons.css` hides the rest of the page.

import { all, byId, on, state } from "../stoker.js";

const MARKS = ["data-picture", "data-around-picture", "data-pictured"];
/** @type {HTMLElement[]} */
let marked = [];

/** @param {HTMLElement} element @param {HTMLElement} page */
function markAncestors(element, page) {
  for (let parent = element.parentElement; parent && parent !== page; parent = parent.parentElement) {
    parent.setAttribute("data-around-picture", "");
  }
}

/** @param {HTMLElement[]} pictures @param {HTMLElement} page */
function mark(pictures, page) {
  pictures.forEach((picture, index) => {
    picture.dataset.picture = picture.matches(".card") ? "chart" : "row";
    picture.style.setProperty("--order", String(index));
    markAncestors(picture, page);
    // Its progress and errors must show too, wherever the page keeps them.
    const panel = picture.closest("[data-panel]")?.getAttribute("data-panel");
    for (const status of all(`[data-status="${panel}"]`, page)) markAncestors(status, page);
  });
  page.setAttribute("data-pictured", "");
  page.style.setProperty("--charts", String(all("[data-picture=chart]", page).length || 1));
}

function showPictures() {
  const [page] = all(".page[data-current]");
  byId("lesson").toggleAttribute("data-elsewhere", byId("lesson-return").dataset.stepPage !== state.page);
  const selectors = page ? (byId("lesson").dataset.pictures ?? "").split(",").filter(Boolean) : [];
  const pictures = selectors
    .flatMap((selector) => all(selector, page))
    .map((element) => /** @type {HTMLElement} */ (element.closest(".card") ?? element));
  if (pictures.length === marked.length && pictures.every((picture, index) => picture === marked[index])) return;
  for (const name of MARKS) for (const element of all(`[${name}]`)) element.removeAttribute(name);
  marked = pictures;
  if (pictures.length) mark(pictures, page);
}

on("started", () => {
  new MutationObserver(showPictures).observe(byId("lesson"), {
    subtree: true,
    attributeFilter: ["data-pictures", "data-step-page"],
  });
  // A page's cards arrive on its first visit.
  for (const body of all(".page-body")) new MutationObserver(showPictures).observe(body, { childList: true });
});
on("page", showPictures);
on("answered", showPictures);
