// Builds the page from its data. Names are inserted as text, never as markup.
"use strict";

const { opening, chapters } = JSON.parse(document.getElementById("data").textContent);
const main = document.querySelector("main");
const panels = [];

function add(parent, tag, className = "", text = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), { className, textContent: text }));
}

function colourOf(method) {
  const place = opening.methods.indexOf(method);
  return place < 0 ? "#7b8494" : PALETTE[place % PALETTE.length];
}

function addCard(parent, { title, verdict, columns, rows }) {
  const card = add(parent, "div", "card");
  if (title) add(card, "h3", "", title);
  if (verdict) add(card, "p", "", verdict);
  const table = add(add(card, "div", "scroll"), "table");
  const filled = columns.map((_, k) => k).filter(k => rows.some(row => row[k] !== "" && row[k] !== "–"));
  const head = add(table, "tr");
  filled.forEach(k => add(head, "th", "", columns[k]));
  for (const row of rows) {
    const cells = add(table, "tr");
    filled.forEach(k => add(cells, "td", k > 0 && row[k].length > 30 ? "long" : "", row[k]));
    const swatch = add(cells.firstChild, "span", "swatch");
    swatch.style.background = colourOf(row[0]);
    cells.firstChild.prepend(swatch);
  }
}

// The browser's serialiser escapes every text.
function svgOf(box) {
  const svg = box.querySelector("svg").cloneNode(true);
  svg.removeAttribute("style");
  svg.setAttribute("viewBox", `0 0 ${svg.getAttribute("width")} ${svg.getAttribute("height")}`);
  return new XMLSerializer().serializeToString(svg);
}

function save(box, name) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([svgOf(box)], { type: "image/svg+xml" }));
  link.download = `${name.replace(/[^\p{L}\p{N}]+/gu, "-").slice(0, 100).toLowerCase()}.svg`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

function draw(panel) {
  const width = panel.box.clientWidth;
  if (width === panel.width) return;
  panel.width = width;
  const { option, height } = layOut(panel.figure, width, colourOf);
  panel.chart?.dispose();
  panel.box.style.height = `${height}px`;
  panel.chart = echarts.init(panel.box, null, { renderer: "svg", width, height });
  panel.chart.setOption(option);
}

// One figure at a time, so that the headline can be read meanwhile.
function drawFrom(index) {
  if (index < panels.length) {
    setTimeout(drawFrom, 0, index + 1);
    draw(panels[index]);
  } else {
    document.dispatchEvent(new Event("drawn"));
  }
}

document.title = `${opening.name} · Spindrift`;
add(main, "p", "quiet", `Spindrift report · ${opening.name}`);
add(main, "h1", "", opening.headline);
const cards = add(main, "div", "panels filled");
opening.cards.forEach(card => addCard(cards, card));
opening.warnings.forEach(warning => add(main, "p", "warning", warning));
const contents = add(main, "nav");
opening.tables.filter(table => table.rows.length).forEach(table => addCard(add(main, "div", "wide"), table));
chapters.forEach((chapter, k) => {
  add(contents, "a", "", chapter.title).href = `#chapter-${k}`;
  const section = add(main, "section");
  section.id = `chapter-${k}`;
  add(section, "h2", "", chapter.title);
  const isDetail = opening.detail && !["Error against time", "Sweep", "Convergence"].includes(chapter.title);
  add(section, "p", "quiet", chapter.caption + (isDetail ? ` At ${opening.detail}.` : ""));
  const count = chapter.figures.length;
  const isPaired = chapter.figures[1]?.title.startsWith("Standard deviation");
  const grid = add(section, "div", `panels ${count === 1 ? "filled" : count % 3 === 0 && !["Estimates", "Sweep", "Fit by cycle", "Fit by depth", "Increments"].includes(chapter.title) && !isPaired ? "thirds" : ""}`);
  for (const figure of chapter.figures) {
    const frame = add(grid, "figure");
    const box = add(frame, "div");
    const name = `${chapter.title} ${figure.title}`;
    box.style.height = "330px";
    box.setAttribute("role", "img");
    box.setAttribute("aria-label", name);
    add(frame, "button", "", "Save as SVG").onclick = () => save(box, name);
    panels.push({ figure, box });
  }
});
setTimeout(drawFrom, 0, 0);
addEventListener("resize", () => drawFrom(0));
