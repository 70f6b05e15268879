// Each 3-D chart fills its card. Those on one page that are seen from the same side turn together, and stay as turned.

import { all, closest, dressFigures, on, onButton, plotOf, redraw, state } from "../stoker.js";
import { frame, length, plus } from "../surfaces/framing.js";

/**
 * @import { Camera, Vector } from "../surfaces/framing.js"
 * @typedef {{width: number, height: number}} Size
 */

// A chart smaller than this is being laid out or hidden, and says nothing of the size at which it will be seen.
const LEAST_PIXELS = 160;
// Below this, labels of the usual size run into each other.
const CRAMPED_PIXELS = 340;
// A wheel that was meant for the page must not shrink the scene to a thumbnail.
const FARTHEST = 1.25;

/** @type {Map<string, Camera>} Where the user has turned the camera, by page and slicing. */
const turned = new Map();
/** @type {Map<string, {slicing: string, floor: string, eye: Vector, size: Size, usual: Camera}>} By the id of a graph with a scene. */
const scenes = new Map();
/** @type {WeakSet<Plot>} */
const watched = new WeakSet();
/** @type {Plot | null} Only the chart under the pointer leads, so that the others cannot echo its moves back. */
let leader = null;

/** @param {Size} size */
const shorterSide = ({ width, height }) => Math.min(width, height);
const isMoving = () => state.dragging || Boolean(document.querySelector("[data-play][aria-pressed=true]"));
/** @param {Element} element */
const graphsBeside = (element) =>
  all(".dash-graph", element.closest("[data-page]") ?? document).filter(({ id }) => scenes.has(id));

const resizes = new ResizeObserver((entries) => {
  /** @type {string[]} */
  const changed = [];
  for (const { target, contentRect: size } of entries) {
    const scene = scenes.get(target.id);
    if (!scene || shorterSide(size) < LEAST_PIXELS) continue;
    if (Math.hypot(size.width - scene.size.width, size.height - scene.size.height) < 1) continue;
    scene.size = size;
    changed.push(target.id);
  }
  requestAnimationFrame(() => redraw(changed));
});

// Until Plotly has loaded, Dash shows a stand-in with the graph's id, and then replaces it.
const replacements = new MutationObserver(() => {
  for (const chart of all(".dash-graph")) if (scenes.has(chart.id)) resizes.observe(chart);
});

dressFigures((id, { layout: { scene } }) => {
  const chart = document.getElementById(id);
  if (!scene || !chart) return void scenes.delete(id);
  // Measuring makes the browser lay the page out, so it is done once, and the observer does the rest.
  const before = scenes.get(id);
  const size = before?.size ?? chart.getBoundingClientRect();
  resizes.observe(chart);
  if (chart.parentElement) replacements.observe(chart.parentElement, { childList: true });
  // The server chooses the side that shows a surface best. It must not change under a surface that is moving.
  const floor = `${scene.xaxis.title.text} ${scene.yaxis.title.text}`;
  if (before?.floor === floor && isMoving()) scene.camera.eye = { ...before.eye };
  const eye = { ...scene.camera.eye };
  const slicing = `${chart.closest("[data-page]")?.getAttribute("data-page")} ${JSON.stringify(eye)}`;
  if (shorterSide(size) >= LEAST_PIXELS) Object.assign(scene, frame(eye, size.width, size.height));
  scenes.set(id, { slicing, floor, eye, size, usual: structuredClone(scene.camera) });
  scene.camera = structuredClone(turned.get(slicing) ?? scene.camera);
  if (shorterSide(size) >= CRAMPED_PIXELS) return;
  for (const axis of [scene.xaxis, scene.yaxis, scene.zaxis]) {
    axis.title.font = { size: 10 };
    axis.tickfont = { size: 10 };
  }
});

/** @param {Camera} camera @param {Camera} usual @returns {Camera} */
function withinReach(camera, usual) {
  const sight = plus(camera.eye, -1, camera.center);
  const share = (FARTHEST * length(plus(usual.eye, -1, usual.center))) / length(sight);
  return share < 1 ? { ...camera, eye: plus(camera.center, share, sight) } : camera;
}

/** @param {string} source The id of the graph that was turned. @param {Camera} camera @param {boolean} isFinal */
function share(source, camera, isFinal) {
  const scene = scenes.get(source);
  if (!scene) return;
  const kept = withinReach(camera, scene.usual);
  turned.set(scene.slicing, kept);
  for (const [id, { slicing }] of scenes) {
    const plot = plotOf(id);
    if (!plot || slicing !== scene.slicing) continue;
    if (id !== source || (isFinal && kept !== camera)) Plotly.relayout(plot, { "scene.camera": structuredClone(kept) });
    else plot.layout.scene.camera = structuredClone(kept);
  }
}

/** @param {string} id */
function watch(id) {
  const plot = plotOf(id);
  if (!plot || watched.has(plot)) return;
  watched.add(plot);
  // Dash's own listener redraws the whole figure at every move, and with the camera from before the drag.
  plot.removeAllListeners("plotly_relayout");
  for (const name of ["plotly_relayouting", "plotly_relayout"]) {
    plot.on(name, (change) => {
      if (plot === leader && change["scene.camera"]) share(id, change["scene.camera"], name === "plotly_relayout");
    });
  }
}

for (const type of /** @type {const} */ (["pointermove", "pointerdown"])) {
  document.addEventListener(type, (event) => {
    const graph = closest(event, ".dash-graph");
    if (!graph || !scenes.has(graph.id) || (event.buttons && type === "pointermove")) return;
    leader = plotOf(graph.id);
    for (const { id } of graphsBeside(graph)) watch(id);
  });
}

/** @param {string[]} ids */
function reset(ids) {
  leader = null;
  for (const id of ids) {
    const scene = scenes.get(id);
    const plot = plotOf(id);
    if (!scene || !plot) continue;
    turned.delete(scene.slicing);
    Plotly.relayout(plot, { "scene.camera": structuredClone(scene.usual) });
  }
}

onButton("camera", (_, button) => reset(graphsBeside(button).map(({ id }) => id)));

// A market or a plant that is chosen afresh is shown afresh.
on("edited", ({ answer }) => {
  if (!answer.stale_view.length || !turned.size) return;
  turned.clear();
  reset([...scenes.keys()]);
});
