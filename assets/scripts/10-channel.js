// A line to one server callback. It repeats its question until the answer is final, even across a server restart.
Stoker.Channel = class {
  static all = {};
  static TIMEOUT_MS = 15000;
  static GIVE_UP_MS = 30000;

  constructor(name, onAnswer) {
    Object.assign(this, { name, onAnswer, sequence: 0, busy: false });
    Stoker.Channel.all[name] = this;
  }

  async ask(question) {
    const sequence = ++this.sequence;
    Object.assign(this, { question, busy: true, heard: Date.now() });
    this.show("asking");
    for (let repeat = 0; ; repeat++) {
      const answer = await this.send({ ...question, sequence, repeat });
      if (sequence !== this.sequence) return;
      this.busy = answer.state === "working";
      this.show(answer.state, answer.state === "cancelled" ? "Cancelled." : answer.message, answer.progress);
      if (!answer.lost) this.onAnswer(answer);
      if (answer.state !== "working") return;
      await new Promise((resume) => setTimeout(resume, answer.lost ? 500 : answer.updates ? 150 : 10));
      if (sequence !== this.sequence) return;
    }
  }

  async send(question) {
    try {
      const response = await fetch(Stoker.url(`ask/${this.name}`), {
        method: "POST",
        headers: { "Content-Type": "application/json" },
        body: JSON.stringify(question),
        signal: AbortSignal.timeout(Stoker.Channel.TIMEOUT_MS),
      });
      // A refusal is JSON too. What is not, such as a proxy's error page, counts as no answer.
      const answer = await response.json();
      if (!answer.state) throw new Error("not an answer");
      this.heard = Date.now();
      return answer;
    } catch {
      return Date.now() - this.heard < Stoker.Channel.GIVE_UP_MS
        ? { lost: true, state: "working", message: "Reconnecting to the server…" }
        : { lost: true, state: "failed", message: "The server does not answer." };
    }
  }

  // Straight to the DOM: a progress tick should not cost a React render.
  show(state, message = "", progress = 0) {
    this.state = state;
    for (const element of document.querySelectorAll(`[data-panel="${this.name}"], [data-status="${this.name}"]`)) {
      element.dataset.state = state;
      if (!element.dataset.status) continue;
      element.querySelector(".status-text").textContent = message;
      element.style.setProperty("--progress", progress);
    }
  }
};
