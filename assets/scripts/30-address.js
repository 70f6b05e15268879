// Keeps the address bar in step with the page, the study and the view, so that links and Back work.
(() => {
  const GESTURE_MS = 700;
  let last = { gesture: null, time: 0 };

  const base = () => JSON.parse(document.getElementById("_dash-config").textContent).requests_pathname_prefix;
  Stoker.url = (path) => base() + path;

  // Keys that start with `my_` refer to this session's uploads, and never enter a link.
  const entries = (mine) => Object.entries(Stoker.view).filter(([key]) => key.startsWith("my_") === mine);

  const address = (page) => {
    const fragment = [Stoker.fragment, new URLSearchParams(entries(false)).toString()].filter(Boolean).join("&");
    return `${Stoker.url(page === Stoker.setup.home ? "" : page)}#${fragment}`;
  };

  // The steps of one gesture, such as a drag or a held key, make one entry in the history.
  Stoker.record = (gesture = null, replace = false) => {
    for (const link of document.querySelectorAll("[data-nav]")) link.href = address(link.dataset.nav);
    const url = address(Stoker.page);
    if (url === location.pathname + location.hash) return;
    const continues = gesture !== null && gesture === last.gesture && (Stoker.playing || Date.now() - last.time < GESTURE_MS);
    last = { gesture, time: Date.now() };
    try {
      history[replace || continues ? "replaceState" : "pushState"](null, "", url);
    } catch {
      // Safari limits how often the address may change. The next change catches up.
    }
  };

  Stoker.setView = (changes, gesture = null, replace = false) => {
    const merged = Object.entries({ ...Stoker.view, ...changes });
    Stoker.view = Object.fromEntries(merged.filter(([, value]) => value !== null && value !== undefined));
    Stoker.forSession("view", Object.fromEntries(entries(true)));
    Stoker.record(gesture, replace);
    Stoker.refresh();
  };

  Stoker.openAddress = () => {
    last.gesture = null;
    Stoker.announce("navigated");
    Stoker.act({ do: "open", value: location.hash });
  };

  Stoker.pageInAddress = () => {
    const slug = location.pathname.slice(base().length);
    return Object.hasOwn(Stoker.setup.titles, slug) ? slug : Stoker.setup.home;
  };

  Stoker.follow = (href) => {
    history.pushState(null, "", href);
    Stoker.openAddress();
  };

  window.addEventListener("popstate", () => Stoker.setup && Stoker.openAddress());
})();
