// The two functions that Dash calls, through the client-side callbacks in `callbacks/wiring.py`.

import "./core/buttons.js";
import { openAddress, pageInAddress, setView } from "./core/address.js";
import { byId } from "./core/dom.js";
import { showPage } from "./core/navigation.js";
import { createPanels } from "./core/panels.js";
import { emit, state } from "./core/state.js";
import { changedByUser } from "./core/updates.js";

// Every page's module has run by then, in whatever order.
const modulesReady = new Promise((resolve) => document.addEventListener("DOMContentLoaded", resolve));

/** Called once, when Dash has drawn the frame. @param {import("./core/state.js").Setup} setup */
export async function start(setup) {
  await modulesReady;
  state.setup = setup;
  createPanels();
  byId("opening").remove();
  emit("started");
  showPage(pageInAddress());
  window.addEventListener("popstate", openAddress);
  openAddress();
}

/** Called when any control has a new value, from the user or the server.
 * @param {import("./core/updates.js").Control[]} controls */
export function controlsChanged(controls) {
  for (const { id, value } of changedByUser(controls)) {
    setView({ [id.name]: value }, typeof value === "number" ? { gesture: id.name } : {});
  }
}
