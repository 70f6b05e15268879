// Draws the server's figures in the current theme, after page scripts have had their say.

import { state } from "./state.js";

/** @typedef {{data: Record<string, any>[], layout: Record<string, any>}} Figure */

/** @type {Map<string, Figure>} As the server sent them. */
const figures = new Map();
/** @type {((id: string, figure: Figure) => void)[]} */
const dressers = [];

/** Lets `dress` change its own copy of each figure before it is drawn. @param {(typeof dressers)[0]} dress */
export function dressFigures(dress) {
  dressers.push(dress);
}

/** Remembers a graph's figure, and returns the copy to draw. @param {string} id @param {Figure} figure */
export function dressed(id, figure) {
  figures.set(id, figure);
  // Plotly writes into the figure that it is given.
  const copy = structuredClone({
    data: figure.data,
    layout: { ...figure.layout, template: state.setup.templates[state.theme] },
  });
  for (const dress of dressers) dress(id, copy);
  return copy;
}

/** Dresses and draws graphs again; by default, all. @param {Iterable<string>} ids */
export function redraw(ids = figures.keys()) {
  for (const id of [...ids]) {
    const figure = figures.get(id);
    if (figure && document.getElementById(id)) dash_clientside.set_props(id, { figure: dressed(id, figure) });
  }
}

/** Plotly's element in a graph, once it has been drawn. @param {string} id */
export function plotOf(id) {
  return /** @type {Plot | null} */ (document.getElementById(id)?.querySelector(".js-plotly-plot") ?? null);
}
