// Asks each panel on show for new content when the study, or a key of the view that it reads, has changed.

import { setView } from "./address.js";
import { Channel, channels } from "./channel.js";
import { all, notify } from "./dom.js";
import { save } from "./files.js";
import { isMounted } from "./navigation.js";
import { emit, on, state } from "./state.js";
import { apply } from "./updates.js";

/** @import { Answer, Setup } from "./state.js" */

const EVERY_PAGE = "*";
/** @type {Map<string, Panel>} */
const panels = new Map();
let webgl = false;

function hasWebGL() {
  const context = document.createElement("canvas").getContext("webgl");
  context?.getExtension("WEBGL_lose_context")?.loseContext();
  return Boolean(context);
}

function panelsOnShow() {
  return [...panels.values()].filter((panel) => panel.onShow);
}

class Panel {
  /** @type {Panel["wanted"]} */
  #asked = null;
  // The server has said that this drag is too slow to follow.
  #deferred = false;

  /** @param {string} name @param {Setup["panels"][string]} declared */
  constructor(name, { page, keys, live, onlyWith }) {
    this.name = name;
    this.page = page;
    this.keys = keys;
    this.live = live;
    this.onlyWith = onlyWith;
    this.channel = new Channel(name, (answer) => this.#hear(answer));
  }

  get onShow() {
    return this.page === EVERY_PAGE || (this.page === state.page && isMounted(this.page));
  }

  get stopped() {
    return this.channel.state === "cancelled" || this.channel.state === "failed";
  }

  get view() {
    return Object.fromEntries(Object.entries(state.view).filter(([key]) => this.keys.includes(key)));
  }

  /** The held slider's edit, if this panel follows it. */
  get dragged() {
    return this.live ? state.drag : null;
  }

  /** All that its content depends on, or null if it has none. */
  get wanted() {
    if (this.onlyWith && !(this.onlyWith in state.view)) return null;
    return { study: state.fragment, view: this.view, drag: this.dragged };
  }

  get outdated() {
    return JSON.stringify(this.#asked) !== JSON.stringify(this.wanted);
  }

  ask({ cancel = false } = {}) {
    const resumes = this.stopped && this.onShow && !cancel;
    const { tab, session, study, editor } = state;
    const drag = this.dragged && { ...this.dragged, editing: editor?.editing };
    this.#asked = this.wanted;
    this.channel.ask({ tab, session, webgl, study, view: this.view, drag, cancel });
    if (resumes) for (const other of panelsOnShow()) if (other.stopped) other.ask();
  }

  /** The panels of a page share jobs, and a job runs while any of them wants it. So they stop and resume together. */
  cancel() {
    for (const panel of this.onShow ? panelsOnShow() : [this]) if (panel.channel.busy) panel.ask({ cancel: true });
  }

  refresh() {
    if (!state.drag) this.#deferred = false;
    this.#mark("data-drag", state.drag && this.onShow ? (this.live ? "follows" : "waits") : null);
    if (this.onShow) {
      if (this.outdated && !this.#waits) this.ask();
    } else if (this.page && this.channel.busy && this.#asked) {
      // Its page has been left: free the server, and ask afresh on return.
      this.ask({ cancel: true });
      this.#asked = null;
    }
  }

  /** Whether the server is solving, in this panel's request, the scenario on which a drag ended. */
  get finishesDrag() {
    return this.channel.state === "asking" && Boolean(this.#asked?.drag?.released);
  }

  /** A new study replaces the question at once. A new view or draft waits for the answer, so that it draws as it goes. */
  get #waits() {
    // To ask now would start the same solve again, as a job.
    if (panelsOnShow().some((panel) => panel.finishesDrag)) return true;
    const isAsking = this.channel.state === "asking";
    if (this.dragged) return !this.dragged.released && (this.#deferred || (isAsking && Boolean(this.#asked?.drag)));
    return isAsking && this.#asked?.study === state.fragment && !this.#asked.drag;
  }

  /** @param {Answer} answer */
  #hear(answer) {
    const movedOn = this.outdated;
    this.#deferred = answer.state === "deferred";
    const endedDrag = this.#asked?.drag?.released;
    // The server works on the next picture while the browser draws this one.
    if (this.#asked?.drag && !endedDrag) this.refresh();
    apply(answer.updates, movedOn);
    if (answer.updates) this.#mark("data-draft", answer.draft ? "" : null);
    if (answer.file) save(answer.file);
    if (answer.notice) {
      notify(answer.notice);
      const ignored = /** @type {string[]} */ (answer.ignored);
      setView(Object.fromEntries(ignored.map((key) => [key, null])), { replace: true });
    }
    emit("answered", { name: this.name, state: answer.state, draft: Boolean(answer.draft) });
    // The picture is drawn first: on one machine, follow-up jobs would compete with it for the processor.
    if (endedDrag) requestAnimationFrame(() => setTimeout(refreshAll));
    else if (this.onShow) this.refresh();
  }

  /** @param {string} attribute @param {string | null} value null removes it */
  #mark(attribute, value) {
    for (const element of all(`[data-panel="${this.name}"]`)) {
      if (value === null) element.removeAttribute(attribute);
      else element.setAttribute(attribute, value);
    }
  }
}

export function createPanels() {
  webgl = hasWebGL();
  for (const [name, declared] of Object.entries(state.setup.panels)) panels.set(name, new Panel(name, declared));
}

/** Asks a panel or a download afresh, or repeats the last question of another channel. @param {string} name */
export function askAgain(name) {
  (panels.get(name) ?? channels.get(name))?.ask();
}

/** @param {string} name */
export function cancel(name) {
  panels.get(name)?.cancel();
}

function refreshAll() {
  if (state.editor) for (const panel of panels.values()) panel.refresh();
}

for (const event of /** @type {const} */ (["page", "view", "edited", "drag"])) on(event, refreshAll);
