// The map: a cell for each combination, or one strip where there are too many.
import { arrive, make, shape } from "./dom.js";
import { decisionsOf, lightPartners, standsFor } from "./partners.js";

const MOST_LABELLED = 6; // The rows and columns have labels up to this many variables.
const MOST_MARKED = 8; // Every cell shows its mark up to this many variables.
const MOST_ANIMATED = 256; // A map with more cells fades in as a whole.

/** @param {number} value @param {number} count */
function digitsOf(value, count) {
  return count ? value.toString(2).padStart(count, "0") : "";
}

/** @param {HTMLElement} body @param {MapGraphic} map */
function drawLegend(body, map) {
  const legend = make("p", body, "legend");
  for (const { code, mark, meaning } of map.legend) {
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

/** @param {HTMLElement} body @param {MapGraphic} map @param {MapGraphic} [before] */
function drawCells(body, map, before) {
  const n = map.down.length + map.across.length, length = map.rows[0].length, isLabelled = n <= MOST_LABELLED;
  const width = isLabelled ? Math.min(56, 288 / length) : 352 / length;
  const height = isLabelled ? Math.min(32, 200 / map.rows.length) : 208 / map.rows.length;
  const left = isLabelled && map.down.length ? 10 + 8 * map.down.length : 0, top = isLabelled ? 16 : 0, gap = height / 9;
  const axes = [["down", map.down], ["across", map.across]].filter(([, names]) => names.length);
  make("p", body, "axes quiet", axes.map(([way, names]) => `${way}: ${[...names].join(" ")}`).join(" · "));
  const size = [left + width * length, top + height * map.rows.length];
  const svg = shape("svg", body, { class: "map", viewBox: `0 0 ${size.join(" ")}`, "aria-hidden": "true" });
  svg.style.maxWidth = `${size[0] / 13.5}rem`;
  const marks = new Map(map.legend.map(({ code, mark }) => [code, mark]));
  const old = before?.rows.length === map.rows.length && 2 ** n <= MOST_ANIMATED ? before.rows : map.rows;
  map.rows.forEach((row, r) => {
    const y = top + r * height;
    if (left) shape("text", svg, { x: left / 2 - 2, y: y + height / 2 + 3, class: "quiet" }, digitsOf(r, map.down.length));
    [...row].forEach((code, c) => {
      const x = left + c * width, cell = shape("g", svg, { class: `cell kind-${code}` });
      if (top && !r) shape("text", svg, { x: x + width / 2, y: 11, class: "quiet" }, digitsOf(c, map.across.length));
      standsFor(cell, [...digitsOf(r * length + c, n)].map((digit, j) => (digit === "1" ? j + 1 : -j - 1)));
      shape("rect", cell, { x: x + gap / 2, y: y + gap / 2, width: width - gap, height: height - gap, rx: gap });
      if (n <= MOST_MARKED || "slw".includes(code)) {
        const place = { x: x + width / 2, y: y + height / 2, "font-size": Math.min(15, height * 0.9) };
        shape("text", cell, place, marks.get(code));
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
