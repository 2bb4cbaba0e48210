// Scatter traces come with the core. `site/lean-plotly.ts` leaves out what no figure uses.
import bar from "plotly.js/lib/bar";
import Plotly from "plotly.js/lib/core";

Plotly.register([bar]);

export default Plotly;
