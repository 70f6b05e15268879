// Sends the sidebar's actions to the server, one batch at a time, so that none is lost or applied out of order.
(() => {
  const SIDEBAR_DELAY_MS = 100;
  let queue = [];
  let sent = [];

  const editor = new Stoker.Channel("editor", (answer) => {
    const batch = sent;
    sent = [];
    if (answer.state === "done") adopt(answer, batch);
    flush();
  });

  function flush() {
    if (editor.busy || !queue.length) return;
    // A batch that never reached the server goes again.
    [sent, queue] = [[...sent, ...queue], []];
    editor.ask({ desk: Stoker.desk, actions: sent.map(({ action }) => action) });
  }

  function adopt(answer, batch) {
    const opened = batch.some(({ action }) => action.do === "open");
    Object.assign(Stoker, { desk: answer.desk, fragment: answer.fragment });
    if (opened) {
      Stoker.view = { ...answer.view, ...Stoker.forSession("view") };
      Stoker.showPage(Stoker.pageInAddress());
    }
    // Axes that a link fixed suit its scenario, and not the next preset's.
    if (batch.some(({ action }) => action.do === "load" || action.name === "preset")) {
      for (const key of ["power_max", "gas_max", "power", "gas"]) delete Stoker.view[key];
    }
    Stoker.notify(answer.notice);
    // A link that failed stays in the address bar, to be mended.
    if (!(opened && answer.notice) && !queue.some(({ action }) => action.do === "open")) {
      Stoker.record(batch.at(-1).gesture, opened);
    }
    Stoker.refresh();
    // Redrawing the sidebar takes as long as a cached answer does, so that goes first.
    clearTimeout(Stoker.sidebarDue);
    Stoker.sidebarDue = setTimeout(() => {
      Stoker.sidebarDue = null;
      Stoker.apply(answer.updates, editor.busy);
    }, batch.at(-1).gesture ? SIDEBAR_DELAY_MS : 0);
  }

  Stoker.act = (action, gesture = null) => {
    if (gesture !== null) queue = queue.filter((queued) => queued.gesture !== gesture);
    queue.push({ action, gesture });
    flush();
  };

  Stoker.notify = (message = "") => {
    document.getElementById("notice-text").textContent = message;
  };
})();
