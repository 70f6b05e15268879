// Runs in each test page before the app's scripts. `dashboard.py` has put its options in `harness`.
{
  const GIVE_UP_MS = 120000;
  let unfinished = 0;

  // Software WebGL takes a third of a second a paint, so only tests of the 3-D charts have it.
  if (!harness.webgl) {
    const getContext = HTMLCanvasElement.prototype.getContext;
    HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
      return kind.includes("webgl") ? null : getContext.call(this, kind, ...rest);
    };
  }

  // All of Plotly's work is done, but not the part that a graphics card would do.
  if (!harness.paints) {
    for (const call of ["drawArrays", "drawElements", "clear"]) WebGLRenderingContext.prototype[call] = () => {};
  }

  const send = fetch;
  window.fetch = async (url, ...rest) => {
    // An error estimate takes longer than its solve, so tests that walk through many scenarios go without.
    if (!harness.estimates && String(url).endsWith("ask/error")) return Response.json({ state: "done" });
    unfinished++;
    try {
      const response = await send(url, ...rest);
      await response.clone().arrayBuffer();
      return response;
    } finally {
      unfinished--;
    }
  };

  harness.module = (path) => import(`${harness.url}assets/scripts/${path}`);

  // A frame lets observers and effects run, and the task after it whatever they have queued.
  const nextFrame = () => new Promise((resume) => requestAnimationFrame(() => setTimeout(resume)));

  // What the page is still waiting for, if anything.
  function awaited(state, channels) {
    if (!state.editor) return "the first link";
    if (unfinished) return "a request";
    const busy = [...channels.values()].find((channel) => channel.busy);
    if (busy) return `the answer to ${busy.name}`;
    if (document.querySelector("._dash-loading-callback")) return "a Dash callback";
    const panels = [...document.querySelectorAll("[data-current] [data-panel]")];
    if (!panels.length || !panels.every((panel) => panel.dataset.state)) return "a panel";
    if (document.querySelector(".dash-graph--pending")) return "a graph";
    const charts = [...document.querySelectorAll("[data-current] .card")].filter((card) => card.querySelector("[data-image]"));
    return charts.every((card) => card.querySelector(".js-plotly-plot")) ? null : "Plotly";
  }

  // Two quiet frames running, because one answer can lead to the next question.
  harness.settle = async () => {
    const { state } = await harness.module("core/state.js");
    const { channels } = await harness.module("core/channel.js");
    const deadline = performance.now() + GIVE_UP_MS;
    for (let quiet = 0; quiet < 2; ) {
      await nextFrame();
      const what = awaited(state, channels);
      if (what && performance.now() > deadline) throw new Error(`Gave up waiting for ${what}.`);
      quiet = what ? 0 : quiet + 1;
      // Frames cost processor time, so a longer wait looks less often.
      if (what) await new Promise((resume) => setTimeout(resume, 15));
    }
  };

  // Reading a file is not a request. Its outcome always shows, so `settle` first waits for the page to change.
  harness.expectChange = () => {
    unfinished++;
    new MutationObserver((_, observer) => {
      observer.disconnect();
      unfinished--;
    }).observe(document.body, { subtree: true, childList: true, attributeFilter: ["data-state"] });
  };

  // A test that changes what the browser remembers, such as the theme, takes a fresh tab.
  harness.startAgain = async (href, estimates) => {
    const { sessionMemory, state } = await harness.module("core/state.js");
    const { follow } = await harness.module("core/address.js");
    harness.estimates = estimates;
    const search = document.querySelector("#sidebar [type=search]");
    search.value = "";
    search.dispatchEvent(new Event("input"));
    for (const heading of document.querySelectorAll("[data-unfold][aria-expanded=true]")) heading.click();
    document.body.classList.remove("sidebar-open");
    document.activeElement.blur();
    for (const id of ["main", "sidebar"]) document.getElementById(id).scrollTop = 0;
    state.editor = null;
    sessionMemory.set("view", {});
    follow(href);
  };
}
