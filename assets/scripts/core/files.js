// Files to and from the user's disk.

import { notify } from "./dom.js";
import { edit } from "./editor.js";
import { plotOf } from "./figures.js";

// One byte over the server's limit is enough for it to say that a file is too large.
const MOST_SCENARIO_BYTES = 2000001;
const KEEP_DOWNLOAD_MS = 60000;

/** @param {{name: string, type: string, content: string, binary: boolean}} file */
export function save({ name, type, content, binary }) {
  const data = binary ? Uint8Array.from(atob(content), (byte) => byte.charCodeAt(0)) : content;
  const href = URL.createObjectURL(new Blob([data], { type }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_DOWNLOAD_MS);
}

/** Opens the file picker. If the user cancels it, the promise never settles. @returns {Promise<File>} */
export function chooseFile(accept = "") {
  const input = Object.assign(document.createElement("input"), { type: "file", accept });
  return new Promise((resolve) => {
    input.onchange = () => input.files?.[0] && resolve(input.files[0]);
    input.click();
  });
}

export async function loadScenario() {
  const file = await chooseFile(".json,application/json");
  const reader = new FileReader();
  reader.onload = () => edit([{ do: "load", name: file.name, value: String(reader.result).split(",")[1] ?? "" }]);
  reader.onerror = () => notify(`${file.name} could not be read.`);
  reader.readAsDataURL(file.slice(0, MOST_SCENARIO_BYTES));
}

/** @param {string} id A graph's. */
export function saveImage(id) {
  const plot = plotOf(id);
  if (!plot) return;
  const size = { width: plot.clientWidth, height: plot.clientHeight, scale: 2 };
  Plotly.downloadImage(plot, { format: "png", filename: `stoker-${id}`, ...size });
}
