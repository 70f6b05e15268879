// What this tab holds, and the events that tell of a change to it.

/**
 * @typedef {Record<string, any>} View Keys such as `hour`. A link gives them as text.
 * @typedef {{scenario: Record<string, any>, settings: Record<string, any>} & Record<string, any>} Study
 * @typedef {{do: string, name?: string, value?: unknown}} Action An edit, as `callbacks/editing.py` reads it.
 * @typedef {Record<string, Record<string, any>>} Updates New props, by component.
 * @typedef {"asking" | "working" | "done" | "failed" | "cancelled" | "deferred"} Progress
 * @typedef {{state: Progress, message?: string, progress?: number, updates?: Updates} & Record<string, any>} Answer
 *
 * @typedef {object} Setup What `callbacks/wiring.py` says about the app.
 * @property {string} prefix The path under which the app is served.
 * @property {string} home
 * @property {Record<string, string>} titles
 * @property {Record<string, {page: string | null, keys: string[], live: boolean, onlyWith: string | null}>} panels
 * @property {Record<string, object>} templates Plotly's template for each theme.
 *
 * @typedef {object} Events
 * @property {null} started Dash has drawn the frame.
 * @property {null} navigated A link or Back has changed the whole address.
 * @property {{page: string}} page
 * @property {{changes: View}} view
 * @property {{answer: Answer, more: boolean}} edited `more` is true if another edit is on its way.
 * @property {{name: string, state: Progress, draft: boolean}} answered A panel has applied an answer.
 * @property {{active: boolean}} drag A held slider has moved or been let go, or its edit has been made.
 */

/** Browsers may refuse storage. Values then last until the page is closed. */
class Memory {
  /** @type {Map<string, unknown>} */
  #fallback = new Map();
  #area;

  /** @param {"localStorage" | "sessionStorage"} area */
  constructor(area) {
    this.#area = area;
  }

  /** @param {string} key @returns {any} null if there is none */
  get(key) {
    try {
      return this.#fallback.get(key) ?? JSON.parse(window[this.#area].getItem(`stoker-${key}`) ?? "null");
    } catch {
      return null;
    }
  }

  /** @param {string} key @param {unknown} value */
  set(key, value) {
    try {
      window[this.#area].setItem(`stoker-${key}`, JSON.stringify(value));
      this.#fallback.delete(key);
    } catch {
      this.#fallback.set(key, value);
    }
  }
}

export const localMemory = new Memory("localStorage");
export const sessionMemory = new Memory("sessionStorage");

function token() {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

if (!sessionMemory.get("session")) sessionMemory.set("session", token());

export const state = {
  tab: token(),
  /** @type {string} A secret that guards this browser session's uploads. */
  session: sessionMemory.get("session"),
  /** @type {Setup} */
  setup: { prefix: "/", home: "", titles: {}, panels: {}, templates: {} },
  /** @type {{study: Study, editing: number} | null} The study and what is needed to edit it. Null until the first link is read. */
  editor: null,
  /** The study as it stands in a link. */
  fragment: "",
  page: "",
  /** @type {View} */
  view: {},
  theme: "light",
  /** @type {{action: Action, released: boolean} | null} The edit that a held slider stands for. */
  drag: null,

  /** Ready from the first `edited` event on. */
  get study() {
    return /** @type {Study} */ (this.editor?.study);
  },

  get dragging() {
    return this.drag !== null;
  },
};

const events = new EventTarget();

/** @template {keyof Events} Name @param {Name} name @param {(detail: Events[Name]) => void} listener */
export function on(name, listener) {
  events.addEventListener(name, (event) => listener(/** @type {CustomEvent} */ (event).detail));
}

/** @template {keyof Events} Name @param {Name} name @param {Events[Name]} [detail] */
export function emit(name, detail) {
  events.dispatchEvent(new CustomEvent(name, { detail }));
}

/** An address on this server. @param {string} path */
export function url(path) {
  return state.setup.prefix + path;
}
