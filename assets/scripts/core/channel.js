// A line to one function on the server. It repeats its question until the answer is final, even across a restart.

import { all } from "./dom.js";
import { url } from "./state.js";

/** @import { Answer, Progress } from "./state.js" */

// Of silence. A report on a slow line may take far longer in all.
const TIMEOUT_MS = 15000;
const GIVE_UP_MS = 30000;
// The pause before a repeat. The server waits for its jobs, so one is needed only to spare it or the page.
const PAUSE_MS = { lost: 500, drawing: 150, waiting: 10 };

/** @type {Map<string, Channel>} */
export const channels = new Map();

/**
 * The response's JSON. It fails once nothing has arrived for `TIMEOUT_MS`.
 * @param {string} address
 * @param {object} question
 */
async function post(address, question) {
  const controller = new AbortController();
  const startTimer = () => setTimeout(() => controller.abort(), TIMEOUT_MS);
  let timer = startTimer();
  const watched = new TransformStream({
    transform(chunk, onward) {
      clearTimeout(timer);
      timer = startTimer();
      onward.enqueue(chunk);
    },
  });
  try {
    const headers = { "Content-Type": "application/json" };
    const body = JSON.stringify(question);
    const response = await fetch(address, { method: "POST", headers, body, signal: controller.signal });
    return await new Response(response.body?.pipeThrough(watched)).json();
  } finally {
    clearTimeout(timer);
  }
}

export class Channel {
  /** @type {Progress | null} */
  state = null;
  #sequence = 0;
  #question = {};
  #lastHeard = 0;
  #onAnswer;

  /** @param {string} name The last part of its route, `ask/NAME`. @param {(answer: Answer) => void} onAnswer */
  constructor(name, onAnswer) {
    this.name = name;
    this.#onAnswer = onAnswer;
    channels.set(name, this);
  }

  get busy() {
    return this.state === "asking" || this.state === "working";
  }

  /** Replaces any earlier question, whose answer is then ignored. @param {object} question */
  async ask(question = this.#question) {
    const sequence = ++this.#sequence;
    this.#question = question;
    this.#lastHeard = Date.now();
    this.#show({ state: "asking" });
    for (let repeat = 0; sequence === this.#sequence; repeat++) {
      const answer = await this.#send({ ...question, sequence, repeat });
      if (sequence !== this.#sequence) return;
      this.#show(answer);
      if (!answer.lost) this.#onAnswer(answer);
      if (answer.state !== "working") return;
      const pause = PAUSE_MS[answer.lost ? "lost" : answer.updates ? "drawing" : "waiting"];
      await new Promise((resume) => setTimeout(resume, pause));
    }
  }

  /** @param {object} question @returns {Promise<Answer>} */
  async #send(question) {
    try {
      // A refusal is JSON too. What is not, such as a proxy's error page, counts as no answer.
      const answer = await post(url(`ask/${this.name}`), question);
      if (!answer.state) throw new Error("not an answer");
      this.#lastHeard = Date.now();
      return answer;
    } catch {
      return Date.now() - this.#lastHeard < GIVE_UP_MS
        ? { lost: true, state: "working", message: "Reconnecting to the server…" }
        : { lost: true, state: "failed", message: "The server does not answer." };
    }
  }

  /** Straight to the DOM: a progress tick should not cost a React render. @param {Answer} answer */
  #show({ state, message = "", progress = 0 }) {
    this.state = state;
    for (const panel of all(`[data-panel="${this.name}"]`)) panel.dataset.state = state;
    for (const status of all(`[data-status="${this.name}"]`)) {
      status.dataset.state = state;
      status.style.setProperty("--progress", String(progress));
      all(".status-text", status)[0].textContent = state === "cancelled" ? "Cancelled." : message;
    }
  }
}
