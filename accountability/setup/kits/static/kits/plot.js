// Signal against time for both receivers, over bands that show where the walker said they were.
const SVG = "http://www.w3.org/2000/svg";
const STRONG_DBM = -35;
const WEAK_DBM = -100;
const MARGIN = { left: 40, right: 8, top: 22, bottom: 22 };
const SMOOTH_S = 1;
const BREAK_S = 3;

function shape(name, attributes, text = "") {
  const element = document.createElementNS(SVG, name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  element.textContent = text;
  return element;
}

/** The mean level within SMOOTH_S of each reading. */
function smoothed(readings) {
  let from = 0;
  let to = 0;
  let sum = 0;
  return readings.map(([t]) => {
    for (; to < readings.length && readings[to][0] <= t + SMOOTH_S; to++) sum += readings[to][1];
    for (; readings[from][0] < t - SMOOTH_S; from++) sum -= readings[from][1];
    return [t, sum / (to - from)];
  });
}

export function clockText(seconds) {
  const whole = Math.max(0, Math.floor(seconds));
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, "0")}`;
}

export function draw(svg, signal, since, until) {
  const { width, height } = svg.getBoundingClientRect();
  const right = width - MARGIN.right;
  const floor = height - MARGIN.bottom;
  const share = (value, zero, one) => Math.min(1, Math.max(0, (value - zero) / (one - zero)));
  const x = (t) => MARGIN.left + share(t, since, until) * (right - MARGIN.left);
  const y = (dbm) => MARGIN.top + share(dbm, STRONG_DBM, WEAK_DBM) * (floor - MARGIN.top);
  const point = ([t, dbm]) => `${x(t).toFixed(1)} ${y(dbm).toFixed(1)}`;
  const shapes = [shape("text", { x: 0, y: 13 }, "dBm")];

  for (const [index, [t, place]] of signal.marks.entries()) {
    const span = x(signal.marks[index + 1]?.[0] ?? until) - x(t);
    if (place === "end" || span <= 0) continue;
    shapes.push(shape("rect", { class: `band ${place}`, x: x(t), y: 0, width: span, height: floor }));
    if (span > 56) shapes.push(shape("text", { class: "place", x: x(t) + 5, y: 15 }, place));
  }
  for (let dbm = -40; dbm >= WEAK_DBM; dbm -= 20) {
    shapes.push(shape("line", { x1: MARGIN.left, x2: right, y1: y(dbm), y2: y(dbm) }));
    shapes.push(shape("text", { x: MARGIN.left - 6, y: y(dbm) + 4, "text-anchor": "end" }, dbm));
  }
  const tickS = [10, 20, 30, 60, 120, 300].find((step) => (step / (until - since)) * width > 70) ?? 600;
  for (let t = Math.max(0, Math.ceil(since / tickS)) * tickS; t < until && x(t) < right - 12; t += tickS) {
    shapes.push(shape("text", { x: x(t), y: height - 5, "text-anchor": "middle" }, clockText(t)));
  }
  for (const side of ["inside", "outside"]) {
    const readings = signal[side].filter(([t]) => t >= since);
    const line = smoothed(readings).map((each, index) => {
      const joined = index > 0 && each[0] - readings[index - 1][0] < BREAK_S;
      return `${joined ? "L" : "M"}${point(each)}`;
    });
    shapes.push(shape("path", { class: `dots ${side}`, d: readings.map((each) => `M${point(each)}h0`).join("") }));
    shapes.push(shape("path", { class: `level ${side}`, d: line.join("") }));
  }
  svg.replaceChildren(...shapes);
}
