// 3-D charts on one page share a camera, and keep it through every update.
(() => {
  const cameras = {};
  const watched = new WeakSet();

  const pageOf = (element) => element?.closest("[data-page]");
  const scenesBeside = (element) =>
    [...pageOf(element).querySelectorAll(".js-plotly-plot")].filter((plot) => plot.layout?.scene);

  Stoker.cameraFor = (id, usual) => {
    const page = pageOf(document.getElementById(id))?.dataset.page;
    cameras[`${page}-usual`] = usual;
    return cameras[page] ?? usual;
  };

  function share(source, camera) {
    cameras[pageOf(source).dataset.page] = camera;
    for (const plot of scenesBeside(source)) {
      const same = JSON.stringify(plot.layout.scene.camera) === JSON.stringify(camera);
      if (plot !== source && !same) Plotly.relayout(plot, { "scene.camera": structuredClone(camera) });
    }
  }

  // Only the chart under the pointer leads, so that the others cannot echo its moves back.
  let leader = null;
  document.addEventListener("pointerover", (event) => {
    const plot = event.target.closest?.(".js-plotly-plot");
    if (!plot?.on || event.buttons && event.pointerType === "mouse") return;
    leader = plot;
    if (watched.has(plot)) return;
    watched.add(plot);
    for (const name of ["plotly_relayouting", "plotly_relayout"]) {
      plot.on(name, (change) => plot === leader && change["scene.camera"] && share(plot, change["scene.camera"]));
    }
  });

  Stoker.resetCamera = (button) => {
    leader = null;
    share(button, cameras[`${pageOf(button).dataset.page}-usual`]);
  };
})();
