// Turns changes to the sidebar's Mantine controls into edits.

import { edit } from "./editor.js";
import { on } from "./state.js";

/** @type {import("./state.js").Updates} */
let shown = {};
on("edited", ({ answer }) => {
  shown = answer.updates ?? {};
});

// A sidebar slider moves along a list of round numbers.
Object.assign(window, {
  dashMantineFunctions: {
    stopAt: (/** @type {number} */ index, /** @type {{stops: number[]}} */ { stops }) => stops[Math.round(index)],
  },
});

/** @param {import("./updates.js").Control} control */
export function sidebarChanged({ id: { role, name }, value }) {
  if (role !== "slider") return edit([{ do: "set", name, value }]);
  const { stops } = shown[`slider:${name}`].scale.options;
  edit([{ do: "set", name, value: stops[Number(value)] }], { gesture: name });
}
