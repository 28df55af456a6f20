// The map: a cell for each combination, or one strip where there are too many.
import { arrive, make, shape } from "./dom.js";
import { decisionsOf, lightPartners, standsFor } from "./partners.js";

const LETTER = 0.62; // A letter is about this wide, as a share of the font's size.
const MOST_MARKED = 8; // Every cell shows its mark up to this many variables.
const MOST_ANIMATED = 256; // A map with more cells fades in as a whole.

/** @param {number} value @param {number} count */
function digitsOf(value, count) {
  return count ? value.toString(2).padStart(count, "0") : "";
}

/** @param {HTMLElement} body @param {MapGraphic} map */
function drawLegend(body, map) {
  const legend = make("p", body, "legend");
  // A cell that this step rules out has a colour of its own, so it gets an entry of its own.
  const kinds = map.legend.flatMap((kind) => {
    return kind.code === "o" && map.rows.length ? [kind, { ...kind, code: "j", meaning: "ruled out in this step" }] : [kind];
  });
  for (const { code, mark, meaning } of kinds) {
    const entry = make("span", legend);
    make("span", entry, `swatch kind-${code}`, mark).setAttribute("aria-hidden", "true");
    entry.append(` ${meaning}`);
  }
}

/** @param {HTMLElement} body @param {MapGraphic} map */
function drawStrip(body, map) {
  const strip = make("div", body, "strip");
  for (const [code, share] of map.strip) make("span", strip, `kind-${code}`).style.flexGrow = String(share * 1000);
}

/**
 * Label the axes. Each variable has its name, and its 0 or 1 over every column or beside every row.
 * Return the room that the labels take on the left and at the top.
 * @param {SVGElement} svg @param {MapGraphic} map @param {number} width @param {number} height The size of a cell.
 */
function drawAxes(svg, map, width, height) {
  const font = Math.min(12, height + 1), line = font + 1, axes = shape("g", svg, { class: "quiet", "font-size": font });
  /** @param {string} name */
  const widthOf = (name) => (name.length + 1) * font * LETTER;
  /** @param {number} x @param {number} y @param {string} text */
  const label = (x, y, text, anchor = "middle") =>
    shape("text", axes, { x, y, "text-anchor": anchor, "dominant-baseline": "central" }, text);
  const rowsWidth = map.down.reduce((sum, name) => sum + widthOf(name), 0);
  const left = Math.max(rowsWidth, ...map.across.map(widthOf)) + 2;
  const top = line * (map.across.length + (map.down.length ? 1 : 0));
  map.across.forEach((name, k) => {
    label(left - 4, (k + 0.5) * line, name, "end");
    [...map.rows[0]].forEach((_, c) => label(left + (c + 0.5) * width, (k + 0.5) * line, digitsOf(c, map.across.length)[k]));
  });
  let x = left - 2 - rowsWidth;
  map.down.forEach((name, k) => {
    const middle = x + widthOf(name) / 2;
    label(middle, top - line / 2, name);
    map.rows.forEach((_, r) => label(middle, top + (r + 0.5) * height, digitsOf(r, map.down.length)[k]));
    x += widthOf(name);
  });
  return [left, top];
}

/** @param {HTMLElement} body @param {MapGraphic} map @param {MapGraphic} [before] */
function drawCells(body, map, before) {
  const n = map.down.length + map.across.length, length = map.rows[0].length;
  const width = Math.max(9, Math.min(56, 288 / length));
  const height = Math.max(8, Math.min(28, 160 / map.rows.length)), gap = height / 9;
  make("p", body, "axes quiet", "Each cell is one combination. Its row and column give the values.");
  const svg = shape("svg", body, { class: "map", "aria-hidden": "true" });
  const [left, top] = drawAxes(svg, map, width, height), size = [left + width * length, top + height * map.rows.length];
  svg.setAttribute("viewBox", `0 0 ${size.join(" ")}`);
  svg.style.maxWidth = `${size[0] / 13.5}rem`;
  const marks = new Map(map.legend.map(({ code, mark }) => [code, mark]));
  const old = before?.rows.length === map.rows.length && 2 ** n <= MOST_ANIMATED ? before.rows : map.rows;
  map.rows.forEach((row, r) => {
    const y = top + r * height;
    [...row].forEach((code, c) => {
      const x = left + c * width, cell = shape("g", svg, { class: `cell kind-${code}` });
      standsFor(cell, [...digitsOf(r * length + c, n)].map((digit, j) => (digit === "1" ? j + 1 : -j - 1)));
      shape("rect", cell, { x: x + gap / 2, y: y + gap / 2, width: width - gap, height: height - gap, rx: gap });
      if (n <= MOST_MARKED || "sclw".includes(code)) {
        const place = { x: x + width / 2, y: y + height / 2, "font-size": Math.min(15, height * 0.9) };
        shape("text", cell, place, marks.get(code === "j" ? "o" : code)); // Both mean "ruled out".
      }
      if (old[r][c] !== code) arrive(cell, { opacity: 0.15 });
    });
  });
  if (old === map.rows && before && before.rows !== map.rows) arrive(svg, { opacity: 0.5 });
}

/** @param {HTMLElement} body @param {MapGraphic} map @param {MapGraphic} [before] */
export function drawMap(body, map, before) {
  if (map.rows.length) drawCells(body, map, before);
  else if (map.strip.length) drawStrip(body, map);
  drawLegend(body, map);
}

/**
 * Call `choose` with a cell's decisions when it is tapped. The arrows choose too, once Enter has been pressed on the map.
 * @param {(fixed: number[]) => void} choose
 */
export function onCellChosen(choose) {
  /** @param {Element} cell */
  function pick(cell) {
    document.querySelector(".cell.chosen")?.classList.remove("chosen");
    cell.classList.add("chosen");
    lightPartners(cell);
    choose(decisionsOf(cell));
  }
  document.addEventListener("click", (event) => {
    const cell = /** @type {Element} */ (event.target).closest(".cell");
    if (cell) pick(cell);
  });
  document.addEventListener("keydown", (event) => {
    const cells = [.../** @type {Element} */ (event.target).closest("#map")?.querySelectorAll(".cell") ?? []];
    const at = cells.findIndex((cell) => cell.matches(".chosen")), length = 2 ** Math.ceil(Math.log2(cells.length) / 2);
    const moves = at < 0 ? { Enter: 1 } : { ArrowRight: 1, ArrowLeft: -1, ArrowDown: length, ArrowUp: -length };
    const move = /** @type {Record<string, number | undefined>} */ (moves)[event.key];
    if (!move || !cells.length) return;
    event.preventDefault();
    pick(cells[at + move] ?? cells[at]);
  }, { capture: true });
}
