// 3-D charts on one page share a camera, and keep it through every update.
(() => {
  const cameras = {};
  const watched = new WeakSet();

  const pageOf = (element) => element?.closest("[data-page]");
  const scenesBeside = (element) =>
    [...pageOf(element).querySelectorAll(".js-plotly-plot")].filter((plot) => plot.layout?.scene);

  // Plotly fits a scene's box to the chart's height alone, so its labels would fall off a narrow or a small chart.
  const BOX_PER_HEIGHT = { width: 0.82, height: 0.8 };
  const LABEL_PIXELS = { width: 130, height: 75 };
  // Below this, labels of the usual size run into each other.
  const CRAMPED_PIXELS = 310;
  const scales = new Map();

  function scaleOf({ clientWidth: width, clientHeight: height }) {
    const fits = Object.entries({ width, height }).map(
      ([side, size]) => (size - LABEL_PIXELS[side]) / (BOX_PER_HEIGHT[side] * height),
    );
    return width ? Math.max(Math.floor(50 * Math.min(...fits, 1)) / 50, 0.3) : 1;
  }

  const sizes = new ResizeObserver((entries) => {
    const charts = entries.map(({ target }) => target);
    const reshaped = charts.filter((chart) => chart.clientWidth && scaleOf(chart) !== scales.get(chart.id));
    requestAnimationFrame(() => Stoker.redraw(reshaped.map((chart) => chart.id)));
  });

  Stoker.framed = (id, scene) => {
    const chart = document.getElementById(id);
    if (!chart) return scene;
    const page = pageOf(chart).dataset.page;
    const scale = scaleOf(chart);
    cameras[`${page}-usual`] = scene.camera;
    scales.set(id, scale);
    sizes.observe(chart);
    const sides = Object.entries(scene.aspectratio).map(([axis, length]) => [axis, scale * length]);
    const framed = { ...structuredClone(scene), aspectratio: Object.fromEntries(sides) };
    if (scale * chart.clientHeight < CRAMPED_PIXELS) {
      for (const axis of "xyz") framed[`${axis}axis`].title.font = framed[`${axis}axis`].tickfont = { size: 10 };
    }
    return { ...framed, camera: cameras[page] ?? scene.camera };
  };

  function share(source, camera) {
    cameras[pageOf(source).dataset.page] = camera;
    for (const plot of scenesBeside(source)) {
      if (plot === source) plot.layout.scene.camera = structuredClone(camera);
      else Plotly.relayout(plot, { "scene.camera": structuredClone(camera) });
    }
  }

  // Only the chart under the pointer leads, so that the others cannot echo its moves back.
  let leader = null;

  function watch(plot) {
    if (watched.has(plot)) return;
    watched.add(plot);
    // Dash's own listener redraws the whole figure at every move, and with the camera from before the drag.
    plot.removeAllListeners("plotly_relayout");
    for (const name of ["plotly_relayouting", "plotly_relayout"]) {
      plot.on(name, (change) => plot === leader && change["scene.camera"] && share(plot, change["scene.camera"]));
    }
  }

  for (const type of ["pointermove", "pointerdown"]) {
    document.addEventListener(type, ({ target, buttons }) => {
      const plot = target.closest?.(".js-plotly-plot");
      if (!plot?.layout?.scene || (buttons && type === "pointermove")) return;
      leader = plot;
      scenesBeside(plot).forEach(watch);
    });
  }

  Stoker.resetCamera = (button) => {
    leader = null;
    share(button, cameras[`${pageOf(button).dataset.page}-usual`]);
  };
})();
