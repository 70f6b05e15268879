// Sends the sidebar's actions to the server, one batch at a time, so that none is lost or applied out of order.
(() => {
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
    Stoker.notify(answer.notice);
    // A link that failed stays in the address bar, to be mended.
    if (!(opened && answer.notice) && !queue.some(({ action }) => action.do === "open")) {
      Stoker.record(batch.at(-1).gesture, opened);
    }
    Stoker.refresh();
    // The panels' questions leave first; the sidebar is redrawn while the server works on them.
    setTimeout(() => Stoker.apply(answer.updates, editor.busy));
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
