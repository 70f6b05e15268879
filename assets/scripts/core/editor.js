// Sends edits of the study to the server, one batch at a time, so that none is lost or applied out of order.

import { mergeView, pageInAddress, record } from "./address.js";
import { Channel } from "./channel.js";
import { notify } from "./dom.js";
import { showPage } from "./navigation.js";
import { emit, on, sessionMemory, state } from "./state.js";
import { apply } from "./updates.js";

/**
 * @import { Action, Answer, View } from "./state.js"
 * @typedef {{actions: Action[], gesture?: string, view?: View}} Edit
 */

/** @type {Edit[]} */
let queued = [];
/** @type {Edit[]} */
let sent = [];

const editor = new Channel("editor", (answer) => {
  const batch = sent;
  sent = [];
  if (answer.state === "done") adopt(answer, batch);
  else endDrag();
  flush();
});

function flush() {
  if (editor.busy || !queued.length) return;
  // A batch that never reached the server goes again.
  sent = [...sent, ...queued];
  queued = [];
  editor.ask({ editor: state.editor, actions: sent.flatMap(({ actions }) => actions) });
}

/** @param {Edit[]} edits @param {(action: Action) => boolean} test */
function includes(edits, test) {
  return edits.some(({ actions }) => actions.some(test));
}

/** @param {Action} action */
const opens = (action) => action.do === "open";

/** @param {Answer} answer @param {Edit[]} batch */
function adopt(answer, batch) {
  const opened = includes(batch, opens);
  state.editor = answer.editor;
  state.fragment = answer.fragment;
  if (opened) state.view = { ...answer.view, ...sessionMemory.get("view") };
  for (const key of answer.stale_view) delete state.view[key];
  for (const { view } of batch) if (view) mergeView(view);
  if (opened) showPage(pageInAddress());
  notify(answer.notice);
  // A link that failed stays in the address bar, to be mended.
  const keepsAddress = (opened && answer.notice) || includes(queued, opens);
  if (!keepsAddress) record({ gesture: batch.at(-1)?.gesture, replace: opened });
  endDrag();
  const more = queued.length > 0 || state.dragging;
  emit("edited", { answer, more });
  apply({ ...answer.updates, study: { data: state.study } }, more);
}

/**
 * Edits the study, as one step of Back.
 * @param {Action[]} actions
 * @param {{gesture?: string, view?: View}} options `view` holds keys that change along with the study.
 */
export function edit(actions, { gesture, view } = {}) {
  if (gesture) queued = queued.filter((earlier) => earlier.gesture !== gesture);
  queued.push({ actions, gesture, view });
  flush();
}

/** Shows what an edit would do, without making it. Call it at each move of a held slider. @param {Action} action */
export function drag(action) {
  state.drag = { action, released: false };
  emit("drag", { active: true });
}

/** Makes the edit with which a drag ends. @param {Action} action */
export function release(action) {
  state.drag = { action, released: true };
  emit("drag", { active: true });
  edit([action]);
}

function endDrag() {
  if (!state.drag?.released || queued.length) return;
  state.drag = null;
  emit("drag", { active: false });
}

on("navigated", () => {
  state.drag = null;
  edit([{ do: "open", value: location.hash }]);
});
