// Loads a point of the What if page's chart, by a click or by keyboard. `layouts/what_if/loading.py` lists the points.
(() => {
  const watched = new WeakSet();
  let cursor = null;

  const chart = () => document.querySelector("#sweep-points .js-plotly-plot");
  const say = (words) => (document.getElementById("sweep-cursor").textContent = words);

  function load(index) {
    const { points, view } = chart().layout.meta;
    const point = points[index];
    cursor = index;
    say(point.changes ? `Loaded: ${point.words}` : point.words);
    if (!point.changes) return;
    // Not by `setView`: the view must change with the scenario, as one step in the history.
    Object.assign(Stoker.view, view, point.view);
    // Actions that queue go as one batch already, and would replace each other if they shared a gesture.
    const gesture = Stoker.Channel.all.editor.busy ? null : Symbol("point");
    for (const [name, value] of Object.entries(point.changes)) Stoker.act({ do: "set", name, value }, gesture);
  }

  function pointAt(index) {
    const plot = chart();
    cursor = index;
    say(plot.layout.meta.points[index].words);
    const marks = plot.data.map((trace, curveNumber) => ({ curveNumber, pointNumber: trace.customdata?.indexOf(index) }));
    Plotly.Fx.hover(plot, marks.filter(({ pointNumber }) => pointNumber >= 0));
  }

  document.addEventListener("keydown", (event) => {
    const meta = event.target.id === "sweep-points" && chart()?.layout.meta;
    if (!meta || event.altKey || event.ctrlKey || event.metaKey) return;
    const last = meta.points.length - 1;
    const up = meta.downwards ? -meta.columns : meta.columns;
    const step = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: up, ArrowDown: -up }[event.key];
    const from = cursor !== null && cursor <= last ? cursor : null;
    if (step) pointAt(from === null ? 0 : meta.points[from + step] ? from + step : from);
    else if (event.key === "Home" || event.key === "End") pointAt(event.key === "Home" ? 0 : last);
    else if ((event.key === "Enter" || event.key === " ") && from !== null) load(from);
    else return;
    event.preventDefault();
  });

  document.addEventListener("pointerover", (event) => {
    const plot = event.target.closest?.("#sweep-points .js-plotly-plot");
    if (!plot?.on || watched.has(plot)) return;
    watched.add(plot);
    plot.on("plotly_click", ({ points }) => load(points[0].customdata));
  });

  // A range belongs to its parameter, and the cursor to its chart: a new choice drops them.
  const setView = Stoker.setView;
  Stoker.setView = (changes, ...rest) => {
    const dropped = {};
    for (const key of ["sweep_x", "sweep_y"].filter((key) => key in changes)) {
      dropped[`${key}_from`] = dropped[`${key}_to`] = null;
    }
    if (cursor !== null && Object.keys(changes).some((key) => /^(sweep|tornado)/.test(key))) {
      cursor = null;
      say("");
    }
    setView({ ...dropped, ...changes }, ...rest);
  };
})();
