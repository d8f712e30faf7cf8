// Lays one figure out. Names never reach ECharts as templates or markup: series go by number.
"use strict";

const VIRIDIS = ["#440154", "#414487", "#2a788e", "#22a884", "#7ad151", "#fde725"];
const BLUE_RED = ["#2166ac", "#92c5de", "#f7f7f7", "#f4a582", "#b2182b"];
const FONT = "Helvetica, Arial, sans-serif";

const date = millis => new Date(millis).toISOString().slice(0, 16).replace("T", " ");
const extent = values => values.reduce(([low, high], v) => [Math.min(low, v), Math.max(high, v)], [Infinity, -Infinity]);

function tick(value) {
  const size = Math.abs(value);
  const rounded = Number(value.toPrecision(8));
  return size >= 1e6 || (size > 0 && size < 1e-3) ? rounded.toExponential().replace("+", "") : String(rounded);
}

function axisOption(axis, values, isX) {
  const option = {
    name: axis.name, nameLocation: "middle", nameGap: isX ? 26 : 50, nameTextStyle: { color: INK },
    axisLine: { show: true, onZero: false, lineStyle: { color: "#8a93a2" } },
    axisLabel: { color: "#3b4554", hideOverlap: true, fontSize: 11 },
    splitLine: { show: !isX, lineStyle: { color: "#eceef2" } },
  };
  if (axis.scale === "labels" || axis.scale === "map") {
    Object.assign(option.axisLabel, { formatter: k => axis.labels[k] }, isX ? {} : { width: 42, overflow: "truncate" });
    if (axis.labels.length > 16) option.axisLabel.interval = Math.ceil(axis.labels.length / (isX ? 5 : 8)) - 1;
    return { ...option, type: "category", data: axis.labels.map((_, k) => String(k)), splitLine: { show: false }, axisTick: { alignWithLabel: true } };
  }
  if (axis.scale === "date") {
    // The ticks are short, so the name gives the years.
    const years = new Set(extent(values.filter(Number.isFinite)).filter(Number.isFinite).map(at => date(at).slice(0, 4)));
    Object.assign(option.axisLabel, { padding: [0, 3], formatter: { year: "{yyyy}", month: "{MMM}", day: "{d} {MMM}", hour: "{HH}:{mm}" } });
    return { ...option, type: "time", splitNumber: 3, name: `${axis.name}, ${[...years].join(" to ")}` };
  }
  const [low, high] = extent(values.filter(Number.isFinite));
  const isLog = low > 0 && (axis.scale === "always-log" || (axis.scale === "log" && high > 12 * low));
  option.axisLabel.formatter = tick;
  if (isLog) {
    const [min, max] = [10 ** Math.floor(Math.log10(low)), 10 ** Math.ceil(Math.log10(high))];
    return { ...option, type: "log", minorTick: { show: true, splitNumber: 9 }, min, max };
  }
  return { ...option, type: "value", scale: true, inverse: axis.scale === "downward" };
}

function colourBar(trace, figure, series) {
  const range = figure.traces.find(each => each.style === "range");
  let [min, max] = range ? range.columns[0] : extent(trace.columns[2].filter(Number.isFinite));
  if (trace.style === "errors") [min, max] = [-Math.max(max, -min), Math.max(max, -min)];
  return {
    min, max: max > min ? max : min + 1, dimension: 2, seriesIndex: series, orient: "horizontal", left: "center", bottom: 0,
    itemWidth: 10, itemHeight: 110, hoverLink: false, textStyle: { fontSize: 11 },
    text: [tick(Number(max.toPrecision(4))), tick(Number(min.toPrecision(4)))],
    inRange: { color: trace.style === "errors" ? BLUE_RED : VIRIDIS },
  };
}

function tooltip(figure, traces, items) {
  const at = (axis, value) => axis.labels[value] ?? (axis.scale === "date" ? date(value) : short(value));
  const lines = [].concat(items).filter(item => item.value).flatMap((item, k) => {
    const [x, y, z] = item.value;
    const { name, style } = traces[item.seriesIndex];
    const head = k === 0 ? [`${figure.x.name}: ${at(figure.x, x)}`] : [];
    if (style === "diverged") return [...head, name];
    if (item.seriesType !== "heatmap") return [...head, `${name}: ${at(figure.y, y)}`];
    return [...head, `${figure.y.name}: ${at(figure.y, y)}`, `${name}: ${short(z)}`];
  });
  const box = document.createElement("div");
  box.style.cssText = "white-space: pre-wrap; text-align: left; font-size: 12px";
  box.textContent = lines.join("\n");
  return box;
}

// Wraps the texts into rows. Each takes `extra` pixels beyond its own width.
function wrap(texts, width, font, extra) {
  const context = document.createElement("canvas").getContext("2d");
  context.font = `${font} ${FONT}`;
  const rows = [[]];
  let used = 0;
  for (const text of texts) {
    const length = context.measureText(text).width + extra;
    if (used > 0 && used + length > width) [used] = [0, rows.push([])];
    rows[rows.length - 1].push(text);
    used += length;
  }
  return rows;
}

// Returns the options and the height of a figure at a width.
function layOut(figure, width, colourOf) {
  const traces = figure.traces.filter(trace => trace.style !== "range");
  const points = traces.map(({ columns }) => columns[0].map((_, i) =>
    columns.map((column, k) => (column[i] ?? NaN) / (k === 0 && figure.x.scale === "date" ? 1000 : 1))));
  const series = traces.map((trace, k) => {
    const nth = traces.slice(0, k).filter(other => other.style === trace.style).length;
    return { name: `s${k}`, ...STYLES[trace.style](points[k], colourOf(trace.method), nth) };
  });
  const heatIndex = series.findIndex(each => each.type === "heatmap");
  const inLegend = traces.map((_, k) => k).filter(k => k !== heatIndex && !["arrows", "links"].includes(traces[k].style));
  const title = figure.title ? wrap(figure.title.split(" "), width - 16, "bold 13px", 4).map(row => row.join(" ")) : [];
  const legendTop = 8 + 17 * title.length;
  const top = legendTop + 12 + (inLegend.length ? 21 * wrap(inLegend.map(k => traces[k].name), width - 16, "12px", 34).length : 0);
  const bottom = heatIndex < 0 ? 44 : 74;
  const shape = figure.y.labels.length / figure.x.labels.length;
  const inner = figure.x.scale === "map" ? Math.max(120, Math.min(420, (width - 86) * shape)) : 230;
  const values = k => points.flatMap((each, t) => (k === 1 && traces[t].style === "diverged" ? [] : each.map(point => point[k])));
  const xAxis = axisOption(figure.x, values(0), true);
  const yAxis = axisOption(figure.y, values(1), false);
  const has = style => traces.some(trace => trace.style === style);
  if (has("bars")) yAxis.scale = false;
  if (xAxis.type === "value" && (has("line") || has("bars") || has("links"))) {
    Object.assign(xAxis, { min: "dataMin", max: "dataMax" });
    Object.assign(xAxis.axisLabel, { showMinLabel: false, showMaxLabel: false });
  }
  const option = {
    animation: false, useUTC: true, backgroundColor: "#fff", textStyle: { fontFamily: FONT },
    title: { text: title.join("\n"), left: 4, top: 2, textStyle: { fontSize: 13, lineHeight: 17, color: INK } },
    legend: {
      left: 4, top: legendTop, itemWidth: 18, itemHeight: 9, itemGap: 9, formatter: name => traces[name.slice(1)].name,
      data: inLegend.map(k => ({ name: `s${k}`, ...((["line", "reference"].includes(traces[k].style) || Array.isArray(series[k].lineStyle?.type)) && { itemStyle: { opacity: 0 } }),
        ...(traces[k].style === "rings" && { itemStyle: { borderWidth: 1 } }) })),
    },
    grid: { left: 68, right: 18, top, bottom },
    tooltip: { trigger: has("line") || has("bars") ? "axis" : "item", confine: true, formatter: items => tooltip(figure, traces, items) },
    xAxis, yAxis: [yAxis, { show: false, min: 0, max: 1 }], series,
    ...(heatIndex >= 0 && { visualMap: colourBar(traces[heatIndex], figure, heatIndex) }),
  };
  return { option, height: Math.round(top + inner + bottom) };
}
