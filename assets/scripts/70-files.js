// Files to and from the user's disk.
(() => {
  // One byte over the server's limit is enough for it to say that a file is too large.
  const MOST_BYTES = 2000001;

  Stoker.save = ({ name, content, type }) => {
    const href = URL.createObjectURL(new Blob([content], { type }));
    Object.assign(document.createElement("a"), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  };

  Stoker.chooseFile = (accept, onFile) => {
    const input = Object.assign(document.createElement("input"), { type: "file", accept });
    input.onchange = () => input.files[0] && onFile(input.files[0]);
    input.click();
  };

  Stoker.loadScenario = () =>
    Stoker.chooseFile(".json,application/json", (file) => {
      const reader = new FileReader();
      reader.onload = () => Stoker.act({ do: "load", name: file.name, value: reader.result.split(",")[1] ?? "" });
      reader.onerror = () => Stoker.notify(`${file.name} could not be read.`);
      reader.readAsDataURL(file.slice(0, MOST_BYTES));
    });

  Stoker.saveImage = (id) => {
    const plot = document.querySelector(`#${id} .js-plotly-plot`);
    const size = { width: plot.clientWidth, height: plot.clientHeight, scale: 2 };
    Plotly.downloadImage(plot, { format: "png", filename: `stoker-${id}`, ...size });
  };
})();
