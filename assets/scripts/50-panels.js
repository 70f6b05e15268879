// Asks each panel on show for new content when the study, or a key of the view that it reads, has changed.
(() => {
  const mounted = new Set();
  const panels = {};

  const layouts = new Stoker.Channel("layout", (answer) => {
    Stoker.apply(answer.updates);
    mounted.add(answer.page);
    setTimeout(Stoker.refresh);
  });

  const hasWebGL = () => {
    const context = document.createElement("canvas").getContext("webgl");
    context?.getExtension("WEBGL_lose_context")?.loseContext();
    return Boolean(context);
  };

  const onShow = () => Object.values(panels).filter((panel) => panel.onShow);

  class Panel {
    constructor(name, { page, keys }) {
      Object.assign(this, { name, page, keys, asked: {} });
      this.channel = new Stoker.Channel(name, (answer) => this.hear(answer));
    }

    get view() {
      return Object.fromEntries(Object.entries(Stoker.view).filter(([key]) => this.keys.includes(key)));
    }

    get outdated() {
      return this.asked.fragment !== Stoker.fragment || this.asked.view !== JSON.stringify(this.view);
    }

    ask(extra = {}) {
      const { tab, session, webgl, desk, fragment } = Stoker;
      const resumes = this.stopped && this.onShow && !extra.cancel;
      this.asked = { fragment, view: JSON.stringify(this.view) };
      this.channel.ask({ tab, session, webgl, study: desk.study, view: this.view, ...extra });
      if (resumes) for (const other of onShow()) if (other.stopped) other.ask();
    }

    // The panels of a page share jobs, and a job runs while any of them wants it. So they stop and resume together.
    cancel() {
      for (const panel of this.onShow ? onShow() : [this]) if (panel.channel.busy) panel.ask({ cancel: true });
    }

    get stopped() {
      return ["cancelled", "failed"].includes(this.channel.state);
    }

    // A new study replaces the question at once. A new view waits for the answer, so that a drag draws as it goes.
    refresh() {
      const waits = this.channel.state === "asking" && this.asked.fragment === Stoker.fragment;
      if (this.outdated && !waits) this.ask();
    }

    hear(answer) {
      Stoker.apply(answer.updates, this.outdated);
      if (answer.file) Stoker.save(answer.file);
      if (answer.notice) {
        Stoker.notify(answer.notice);
        Stoker.setView(Object.fromEntries(answer.ignored.map((key) => [key, null])), null, true);
      }
      Stoker.announce("answered", { name: this.name, state: answer.state });
      if (this.onShow) this.refresh();
    }

    get onShow() {
      return this.page === "*" || (this.page === Stoker.page && mounted.has(this.page));
    }
  }

  Stoker.refresh = () => {
    if (!Stoker.desk) return;
    for (const panel of Object.values(panels)) {
      if (panel.onShow) {
        panel.refresh();
      } else if (panel.page && panel.channel.busy && panel.asked.view) {
        // Its page has been left: free the server, and ask afresh on return.
        panel.ask({ cancel: true });
        panel.asked = {};
      }
    }
  };

  Stoker.showPage = (page) => {
    if (page !== Stoker.page) document.getElementById("main").scrollTop = 0;
    Stoker.page = page;
    document.title = `${Stoker.setup.titles[page]} · Stoker`;
    for (const element of document.querySelectorAll("[data-page]")) {
      element.toggleAttribute("data-current", element.dataset.page === page);
    }
    for (const link of document.querySelectorAll("[data-nav]")) {
      link.setAttribute("aria-current", link.dataset.nav === page ? "page" : "false");
    }
    if (!mounted.has(page)) layouts.ask({ page });
  };

  Stoker.cancelPanel = (name) => panels[name].cancel();

  Stoker.askPanel = (name) => {
    const channel = Stoker.Channel.all[name];
    if (panels[name]) panels[name].ask();
    else channel.ask(channel.question);
  };

  dash_clientside.stoker.start = (setup) => {
    Object.assign(Stoker, { setup, webgl: hasWebGL() });
    for (const [name, panel] of Object.entries(setup.panels)) panels[name] = new Panel(name, panel);
    mounted.add(setup.home);
    Stoker.announce("started");
    Stoker.showPage(Stoker.pageInAddress());
    Stoker.openAddress();
  };
})();
