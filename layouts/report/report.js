// Draws each chart from the JSON that follows it.
const { template, config } = JSON.parse(document.getElementById("setup").textContent);
const webgl = Boolean(document.createElement("canvas").getContext("webgl"));

// A WebGL canvas prints blank, so a picture of it takes its place on paper.
function keepStill(chart) {
  const still = Object.assign(new Image(), { className: "still", alt: "" });
  const take = async () => {
    still.src = await Plotly.toImage(chart, { format: "svg", width: chart.clientWidth, height: chart.clientHeight });
  };
  let due = null;
  chart.before(still);
  chart.on("plotly_relayout", () => {
    clearTimeout(due);
    due = setTimeout(take, 500);
  });
  take();
}

function draw(chart) {
  const { figure, flat } = JSON.parse(chart.nextElementSibling.textContent);
  const { data, layout } = webgl ? figure : (flat ?? figure);
  const drawn = Plotly.newPlot(chart, data, { ...layout, template }, { ...config, responsive: true, scrollZoom: false });
  if (layout.scene) drawn.then(keepStill);
}

// Plotly measures its labels once, so the font must be there first.
document.fonts.load("13px Inter").finally(() => document.querySelectorAll(".chart").forEach(draw));
