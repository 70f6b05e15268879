// Loads a point of the What if page's chart, by a click or by keyboard. `layouts/what_if/loading.py` lists the points.

import { byId, closest, edit, extendViewChange, plotOf } from "../stoker.js";

/**
 * @import { View } from "../stoker.js"
 * @typedef {{words: string, changes: Record<string, number> | null, view: View}} Target
 * @typedef {{points: Target[], columns: number, downwards: boolean, view: View}} Targets
 */

/** @type {WeakSet<Plot>} */
const watched = new WeakSet();
/** The point that the keyboard is on. @type {number | null} */
let cursor = null;

/** @returns {Targets | undefined} */
const targets = () => plotOf("sweep-graph")?.layout.meta;

/** @param {number | null} index @param {string} words */
function moveCursor(index, words) {
  cursor = index;
  byId("sweep-cursor").textContent = words;
}

/** @param {Targets} chart @param {number} index */
function load(chart, index) {
  const { words, changes, view } = chart.points[index];
  moveCursor(index, changes ? `Loaded: ${words}` : words);
  if (!changes) return;
  const actions = Object.entries(changes).map(([name, value]) => ({ do: "set", name, value }));
  edit(actions, { view: { ...chart.view, ...view } });
}

/** @param {Targets} chart @param {number} index */
function pointAt(chart, index) {
  const plot = plotOf("sweep-graph");
  if (!plot) return;
  moveCursor(index, chart.points[index].words);
  const marks = [...plot.data].map((trace, curveNumber) => ({
    curveNumber,
    pointNumber: trace.customdata?.indexOf(index) ?? -1,
  }));
  const shown = marks.filter(({ pointNumber }) => pointNumber >= 0);
  Plotly.Fx.hover(plot, shown);
}

/** Where a key takes the cursor, if it moves it. @param {Targets} chart @param {string} key @param {number | null} from */
function destination(chart, key, from) {
  if (key === "Home") return 0;
  if (key === "End") return chart.points.length - 1;
  const up = chart.downwards ? -chart.columns : chart.columns;
  const step = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: up, ArrowDown: -up }[key];
  if (!step) return null;
  if (from === null) return 0;
  return chart.points[from + step] ? from + step : from;
}

document.addEventListener("keydown", (event) => {
  const chart = closest(event, "#sweep-points") && targets();
  if (!chart || event.altKey || event.ctrlKey || event.metaKey) return;
  const from = cursor !== null && cursor < chart.points.length ? cursor : null;
  const to = destination(chart, event.key, from);
  if (to !== null) pointAt(chart, to);
  else if ((event.key === "Enter" || event.key === " ") && from !== null) load(chart, from);
  else return;
  event.preventDefault();
});

document.addEventListener("pointerover", (event) => {
  const plot = closest(event, "#sweep-points") && plotOf("sweep-graph");
  if (!plot || watched.has(plot)) return;
  watched.add(plot);
  plot.on("plotly_click", (/** @type {{points: {customdata: number}[]}} */ { points }) => {
    load(plot.layout.meta, points[0].customdata);
  });
});

// A range belongs to its parameter, and the cursor to its chart: a new choice drops them.
extendViewChange((changes) => {
  if (cursor !== null && Object.keys(changes).some((key) => /^(sweep|tornado)/.test(key))) moveCursor(null, "");
  const chosen = ["sweep_x", "sweep_y"].filter((key) => key in changes);
  return Object.fromEntries(chosen.flatMap((key) => [`${key}_from`, `${key}_to`]).map((key) => [key, null]));
});
