// How each style of trace becomes ECharts series. Points are [x, y] unless a style says otherwise.
"use strict";

const INK = "#1c2430";
// Okabe and Ito's colours, with Tol's indigo, wine and olive in place of yellow and black.
const PALETTE = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#332288", "#882255", "#999933"];
const CROSS = "path://M2 0L5 3L8 0L10 2L7 5L10 8L8 10L5 7L2 10L0 8L3 5L0 2Z";

const short = value => (Number.isFinite(value) ? String(Number(value.toPrecision(5))) : "–");
const finite = points => points.filter(point => point.every(Number.isFinite));

function line(points, colour, lineStyle, more) {
  return {
    type: "line", data: points, color: colour, symbol: "circle", showSymbol: finite(points).length < 2,
    lineStyle: { width: 1.4, ...lineStyle }, emphasis: { disabled: true }, ...more,
  };
}

function scatter(points, colour, symbol, symbolSize, more) {
  return { type: "scatter", data: finite(points), color: colour, symbol, symbolSize, z: 3, ...more };
}

// A custom shape, drawn once. Its data are two corners of its extent, so that the axes cover it.
function customShape(corners, colour, draw, more) {
  return {
    type: "custom", data: corners, color: colour, silent: true, clip: true, tooltip: { show: false },
    renderItem: (item, api) => (item.dataIndex === 0 ? draw(api) : undefined), ...more,
  };
}

function corners(points) {
  return [Math.min, Math.max].map(pick => [0, 1].map(k => pick(...points.map(point => point[k]))));
}

function heat(points) {
  const isSmall = points.length <= 48;
  return {
    type: "heatmap", data: finite(points), progressive: 0, emphasis: { disabled: true },
    label: {
      show: isSmall, fontSize: 11,
      formatter: cell => String(Number(cell.value[2].toPrecision(3))),
    },
  };
}

const STYLES = {
  line: (points, colour) => line(points, colour, {}, { z: 4 }),
  reference: points => line(points, INK, { width: 1.2, type: [5, 3] }, { z: 4 }),
  curve: (points, colour) => line(points, colour, { width: 2 }, { showSymbol: points.length <= 60, symbolSize: 7 }),
  density: (points, colour) => line(points, colour, {}, { step: "middle", areaStyle: { opacity: 0.25 } }),
  bars: (points, colour) => ({ type: "bar", data: points, color: colour, barCategoryGap: "10%" }),
  dots: (points, colour, nth) => scatter(points, nth ? "#7b8494" : INK, ["circle", "triangle", "rect", "diamond"][nth % 4], points.length > 150 ? 2.5 : 4),
  rings: points => scatter(points, "#566173", "circle", points.length > 150 ? 4 : 6, { itemStyle: { color: "#fff", borderColor: "#3b4554", borderWidth: 1 } }),
  crosses: points => scatter(points, "#b2182b", CROSS, 12, { itemStyle: { borderColor: "#fff", opacity: 1 }, z: 5 }),
  truth: points => scatter(points, INK, CROSS, 13, { itemStyle: { borderColor: "#fff", opacity: 1 }, z: 6 }),
  // [x]: marks on a hidden axis, along the top.
  diverged: (points, colour) => scatter(points.map(([x]) => [x, 1]), colour, CROSS, 12, { yAxisIndex: 1 }),
  // [x, y, weight]
  members(points, colour) {
    const most = Math.max(...points.map(point => point[2]));
    return scatter(points, colour, "circle", point => 2 + 5 * Math.sqrt(point[2] / most), { z: 4 });
  },
  background: points => scatter(points, "#a9b1be", "circle", 2.5, { silent: true, z: 1, progressive: 0 }),
  // [x, low, high]
  band(points, colour) {
    const edge = k => finite(points).map(point => [point[0], point[k]]);
    const outline = edge(1).concat(edge(2).reverse());
    return customShape(corners(outline), colour, api => ({
      type: "polygon", shape: { points: outline.map(point => api.coord(point)) }, style: { fill: colour, opacity: 0.22 },
    }), { itemStyle: { opacity: 0.3 }, z: 1 });
  },
  // [x, y, x, y]
  links: (points, colour) => customShape(corners(points.flatMap(link => [link.slice(0, 2), link.slice(2)])), colour, api => ({
    type: "group",
    children: points.map(link => ({
      type: "polyline", shape: { points: [api.coord(link.slice(0, 2)), api.coord(link.slice(2))] },
      style: { stroke: colour, fill: null, lineWidth: 0.9 },
    })),
  })),
  // [column, row, value]
  cells: heat,
  errors: heat,
  // [column, row, east, north]; the fastest arrow has a fixed length.
  arrows(points) {
    const fastest = Math.max(...finite(points).map(([, , u, v]) => Math.hypot(u, v))) || 1;
    return customShape([[0, 0]], INK, api => ({
      type: "group",
      children: finite(points).flatMap(([column, row, u, v]) => {
        const [x, y] = api.coord([column, row]);
        const [dx, dy] = [(10 * u) / fastest, (-10 * v) / fastest];
        const tip = [x + dx, y + dy];
        const barb = side => [x + 0.3 * dx + side * dy, y + 0.3 * dy - side * dx];
        const shape = { points: [[x - dx, y - dy], tip, barb(0.35), tip, barb(-0.35)] };
        return [["#fff", 2.8], [INK, 1.2]].map(([stroke, lineWidth]) => ({
          type: "polyline", shape, style: { stroke, lineWidth, fill: null, lineJoin: "round" },
        }));
      }),
    }), { z: 5 });
  },
};

// The columns of the fits table: a colour for each stage or status, and a dash for each statistic.
const fit = (colour, type) => points => line(points, colour, { width: 1.6, type }, { showSymbol: type === "solid" && points.length <= 60, symbolSize: 5 });
for (const [stage, colour] of Object.entries({ forecast: PALETTE[1], analysis: PALETTE[0] })) {
  for (const [statistic, type] of Object.entries({ rmse: "solid", spread: [6, 3], bias: [1.5, 2.5] })) {
    STYLES[`${stage}_${statistic}`] = fit(colour, type);
  }
}
STYLES.stated_error = fit(INK, [6, 3]);
STYLES.desroziers_error = fit(PALETTE[2], "solid");
const STATUS_COLOURS = { used: PALETTE[0], rejected: "#b2182b", withheld: PALETTE[2], outside: INK, land: PALETTE[4], merged: "#a9b1be" };
for (const [status, colour] of Object.entries(STATUS_COLOURS)) {
  STYLES[status] = fit(colour, "solid");
  STYLES[`${status}_places`] = points => scatter(points, colour, "circle", points.length > 400 ? 3 : 5, { z: status === "merged" ? 2 : 3, progressive: 0 });
}
