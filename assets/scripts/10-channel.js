// A line to one server callback. It repeats its question until the answer is final, even across a server restart.
Stoker.Channel = class {
  static all = {};
  static PATIENCE_MS = 4000;
  static TRIES = 8;

  constructor(name, onAnswer) {
    Object.assign(this, { name, onAnswer, sequence: 0, busy: false });
    Stoker.Channel.all[name] = this;
  }

  ask(question) {
    Object.assign(this, { question, repeat: 0, unanswered: 0, busy: true });
    this.sequence += 1;
    this.show("asking");
    this.send();
  }

  send() {
    const data = { ...this.question, sequence: this.sequence, repeat: this.repeat++ };
    dash_clientside.set_props(`ask-${this.name}`, { data });
    // A slow server is given longer each time, so that repeats cannot pile up on it.
    this.later(() => this.lost(), Stoker.Channel.PATIENCE_MS + 1000 * this.unanswered);
  }

  lost() {
    if (++this.unanswered < Stoker.Channel.TRIES) {
      this.show("working", "Reconnecting to the server…");
      this.send();
    } else {
      this.busy = false;
      this.show("failed", "The server does not answer.");
    }
  }

  hear(answer) {
    if (answer.sequence !== this.sequence || !this.busy) return;
    this.unanswered = 0;
    this.busy = answer.state === "working";
    this.later(() => this.busy && this.send(), answer.updates ? 150 : 10);
    this.show(answer.state, answer.state === "cancelled" ? "Cancelled." : answer.message, answer.progress);
    this.onAnswer(answer);
  }

  later(action, milliseconds) {
    clearTimeout(this.timer);
    this.timer = setTimeout(action, milliseconds);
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

dash_clientside.stoker.answered = (answer) => Stoker.Channel.all[answer.channel].hear(answer);
