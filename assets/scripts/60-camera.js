// 3-D charts on one page share a camera, and keep it through every update.
(() => {
  const cameras = {};
  const watched = new WeakSet();

  const pageOf = (element) => element?.closest("[data-page]");
  const scenesBeside = (element) =>
    [...pageOf(element).querySelectorAll(".js-plotly-plot")].filter((plot) => plot.layout?.scene);

  // Plotly fits a scene to its height alone, so in a narrow chart the axis titles would fall off the sides.
  const WIDTH_PER_HEIGHT = 1.08;
  const domains = new Map();
  const domainOf = ({ clientWidth, clientHeight }) => {
    const spare = Math.max(1 - clientWidth / clientHeight / WIDTH_PER_HEIGHT, 0) / 2 || 0;
    return { x: [0, 1], y: [spare, 1 - spare] };
  };
  const sizes = new ResizeObserver((entries) => {
    const reshaped = entries.filter(({ target }) => target.clientWidth && String(domainOf(target).y) !== domains.get(target.id));
    requestAnimationFrame(() => Stoker.redraw(reshaped.map(({ target }) => target.id)));
  });

  Stoker.framed = (id, scene) => {
    const chart = document.getElementById(id);
    if (!chart) return scene;
    const page = pageOf(chart).dataset.page;
    const domain = domainOf(chart);
    cameras[`${page}-usual`] = scene.camera;
    domains.set(id, String(domain.y));
    sizes.observe(chart);
    return { ...scene, domain, camera: cameras[page] ?? scene.camera };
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
