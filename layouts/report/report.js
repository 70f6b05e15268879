// Draws each chart from the JSON that follows it.
const { template, config } = JSON.parse(document.getElementById("setup").textContent);
const webgl = Boolean(document.createElement("canvas").getContext("webgl"));

for (const chart of document.querySelectorAll(".chart")) {
  const { figure, flat } = JSON.parse(chart.nextElementSibling.textContent);
  const { data, layout } = webgl ? figure : (flat ?? figure);
  Plotly.newPlot(chart, data, { ...layout, template }, { ...config, responsive: true, scrollZoom: false });
}
