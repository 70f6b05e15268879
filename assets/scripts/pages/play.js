// Plays the hours of the Surfaces page, and keeps the value's axis still while the picture moves.

import { byId, dressFigures, on, onButton, plotOf, redraw, setView, state } from "../stoker.js";

/** @typedef {[number, number]} Range */

const FRAME_MS = 140;
// A year by the hour would play for twenty minutes. Past two weeks it goes by the day, at the same time of day.
const MOST_HOURS_PLAYED = 336;
const GRAPHS = ["control-graph", "value-graph"];
let playing = false;
let timer = 0;
/** @type {Map<string, Range>} The height axis on show, by graph. */
const heights = new Map();

const lastHour = () => state.study.scenario.horizon - 1;
const hour = () => Math.min(Number(state.view.hour ?? 0), lastHour());
const nextHour = () => hour() + (lastHour() < MOST_HOURS_PLAYED ? 1 : 24);

/** @param {boolean} plays */
function setPlaying(plays) {
  const stops = playing && !plays;
  playing = plays;
  clearTimeout(timer);
  byId("play").ariaPressed = String(plays);
  if (stops) redraw(GRAPHS);
}

function advance() {
  if (nextHour() > lastHour() || state.page !== "surfaces") setPlaying(false);
  else setView({ hour: nextHour() }, { gesture: "play", held: true });
}

/** The same scale as `held`, slid no further than it must be to contain `fitted`.
 * @param {Range} held @param {Range} fitted @returns {Range} */
function slid([low, high], [least, most]) {
  const shift = Math.min(least - low, 0) + Math.max(most - high, 0);
  return [Math.min(low + shift, least), Math.max(high + shift, most)];
}

// A fitted axis would follow the surface, which would then seem to stand still. A drag may only widen it. The hours
// take the whole value away, so for them it keeps its scale and slides, or the surface would flatten to a sheet.
dressFigures((id, { layout }) => {
  const axis = layout.scene?.zaxis;
  if (!axis || !GRAPHS.includes(id)) return;
  const held = heights.get(id);
  const [least, most] = layout.meta.limits;
  if (held && state.dragging) axis.range = [Math.min(held[0], axis.range[0]), Math.max(held[1], axis.range[1])];
  else if (held && playing) axis.range = slid(held, [least, most]);
  heights.set(id, [axis.range[0], axis.range[1]]);
});

onButton("play", () => {
  if (playing || lastHour() === 0) return setPlaying(false);
  setPlaying(true);
  setView({ hour: nextHour() > lastHour() ? 0 : nextHour() }, { gesture: "play", held: true });
});

onButton("step", (hours) => {
  setView({ hour: Math.min(Math.max(hour() + Number(hours), 0), lastHour()) }, { gesture: "hour" });
});

onButton("lock", (id) => {
  /** @type {Range | undefined} */
  const limits = plotOf(id)?.layout.meta?.limits;
  setView({ lock: state.view.lock || !limits ? null : `${Math.floor(limits[0])}_${Math.ceil(limits[1])}` });
});

// Each hour is asked for as soon as the last has been drawn.
on("answered", ({ name, state: progress }) => {
  if (!playing || name !== "surfaces" || progress === "working") return;
  clearTimeout(timer);
  if (progress === "done") timer = setTimeout(advance, FRAME_MS);
  else setPlaying(false);
});
on("navigated", () => setPlaying(false));
