// The script of a report that the command wrote. It draws the figures when the report is opened.
import Plotly from "../plots/plotly-bundle.js";

for (const element of document.querySelectorAll<HTMLElement>("[data-plot]")) {
  const { data, layout } = JSON.parse(element.dataset.plot ?? "");
  Plotly.newPlot(element, data, layout, { staticPlot: true, typesetMath: false });
}
