import { draw } from "./plot.js";

const svg = document.querySelector("[data-signal]");
const signal = await (await fetch(svg.dataset.signal)).json();
const since = signal.marks[0][0];
const until = Math.max(since + 10, signal.marks[signal.marks.length - 1][0]);
new ResizeObserver(() => draw(svg, signal, since, until)).observe(svg.parentElement);
