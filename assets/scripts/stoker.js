// All that a page's script may use. `docs/architecture.md` has an example.

export { extendViewChange, follow, setView } from "./core/address.js";
export { onButton } from "./core/buttons.js";
export { all, byId, closest, notify } from "./core/dom.js";
export { drag, edit, release } from "./core/editor.js";
export { dressFigures, plotOf, redraw } from "./core/figures.js";
export { chooseFile } from "./core/files.js";
export { localMemory, on, state, url } from "./core/state.js";

/**
 * @typedef {import("./core/figures.js").Figure} Figure
 * @typedef {import("./core/state.js").Action} Action
 * @typedef {import("./core/state.js").Answer} Answer
 * @typedef {import("./core/state.js").View} View
 */
