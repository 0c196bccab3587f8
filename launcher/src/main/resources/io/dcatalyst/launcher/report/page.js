"use strict";

// Draws each element that has a data-plot attribute, which Plot.java writes.

const COLOURS = [
  "#2b7bc4", "#e06c1b", "#2e9e5b", "#d1373f", "#9467bd",
  "#17a9b8", "#d65fb0", "#a08c1a", "#96613f", "#7f868d",
];
const DASHES = [[], [8, 4], [2, 3]];
const HEIGHT = 300;
const FEW_POINTS = 40;

function shortNumber(value, digits) {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  const plain = size === 0 || (size >= 1e-3 && size < 1e6);
  return plain ? String(rounded) : rounded.toExponential().replace("+", "");
}

// A log axis is a linear axis of exponents, which copes with any range of doubles.
function makeAxis([label, log]) {
  const toValue = (position) => (log ? 10 ** position : position);
  return {
    label,
    log,
    toPosition: (value) => (log ? Math.log10(value) : value),
    readout: (plot, position) => (position == null ? "–" : shortNumber(toValue(position), 5)),
    ticks: (plot, positions, index, space, step) =>
      positions.map((position) => shortNumber(toValue(position), log && step >= 0.01 ? 3 : 7)),
  };
}

function axisOptions(axis, space) {
  const style = getComputedStyle(document.body);
  const rule = { stroke: style.getPropertyValue("--rule"), width: 1 };
  return {
    label: axis.label,
    labelSize: 18,
    labelFont: "12px system-ui, sans-serif",
    font: "12px system-ui, sans-serif",
    stroke: style.getPropertyValue("--faint"),
    grid: rule,
    ticks: { ...rule, size: 4 },
    values: axis.ticks,
    // Wide log axes get ticks at whole powers of ten only.
    space: (plot, index, min, max, pixels) =>
      axis.log && max - min >= 2 ? Math.max(space, (0.6 * pixels) / (max - min)) : space,
    incrs: [...Array(40).keys()].flatMap((k) => [1, 2, 5].map((d) => Number(`${d}e${k - 16}`))),
  };
}

function padded(min, max, share) {
  const margin = max > min ? share * (max - min) : Math.abs(min) / 10 || 1;
  return [min - margin, max + margin];
}

// The curves have different x values, so the readout shows each one's latest point.
function latestPoint(plot, series, index) {
  const values = plot.data[series];
  let latest = index;
  while (latest > 0 && values[latest] == null) latest--;
  const ended = values.findLastIndex((value) => value != null) < index;
  return ended ? index : latest;
}

function draw(element) {
  const spec = JSON.parse(element.dataset.plot);
  if (spec.curves.every(([, xs]) => xs.length === 0)) {
    element.textContent = "There are no points to draw.";
    return;
  }
  const x = makeAxis(spec.x);
  const y = makeAxis(spec.y);
  const data = uPlot.join(
    spec.curves.map(([, xs, ys]) => [xs.map(x.toPosition), ys.map(y.toPosition)]),
  );
  const series = spec.curves.map(([label, xs], n) => ({
    label,
    value: y.readout,
    stroke: COLOURS[n % COLOURS.length],
    dash: DASHES[Math.floor(n / COLOURS.length) % DASHES.length],
    width: 2,
    spanGaps: true,
    points: { show: xs.length <= FEW_POINTS, size: 5, fill: COLOURS[n % COLOURS.length] },
  }));
  const options = {
    width: element.clientWidth,
    height: HEIGHT,
    padding: [10, 24, 0, 0],
    scales: {
      x: { time: false, range: (plot, min, max) => padded(min, max, 0.02) },
      y: { range: (plot, min, max) => (min == null ? [0, 1] : padded(min, max, 0.05)) },
    },
    axes: [
      { ...axisOptions(x, 60), size: 28 },
      { ...axisOptions(y, 30), size: 56 },
    ],
    series: [{ label: x.label, value: x.readout }, ...series],
    legend: { markers: { dash: (plot, n) => (n > COLOURS.length ? "dashed" : "solid") } },
    cursor: { dataIdx: latestPoint, y: false },
  };
  const plot = new uPlot(options, data, element);
  new ResizeObserver(() => {
    if (element.clientWidth !== plot.width) {
      requestAnimationFrame(() => plot.setSize({ width: element.clientWidth, height: HEIGHT }));
    }
  }).observe(element);
}

document.querySelectorAll("[data-plot]").forEach(draw);
