// The class table of shifting units. In a new child the unit shifts one position, and then the child drops into its class.
import { arrive, bringIntoView, shape, shifted } from "./dom.js";
import { ownGraphics } from "./own.js";
import { standsFor } from "./partners.js";

/** @typedef {{ label: Span, places: Line, figures: Line, remark: Span, fixed: number[] | null }} UnitCells */
/** @typedef {UnitCells & { is_here: boolean, arrival: number }} UnitRow */
/** @typedef {Titled & { headings: string[], rows: UnitRow[] }} UnitsGraphic */

const PITCH = 23;
const LABEL = 46;
const CHAR = 7.5;
const REMARK_LENGTH = 22;

/** @param {Element} svg @param {UnitRow} row @param {number} y */
function drawPlaces(svg, row, y) {
  return row.places.map(([text, roles], k) => {
    const x = LABEL + (k + 0.5) * PITCH, place = shape("g", svg, { class: text === "1" ? `unit ${roles}` : roles });
    if (text === "1") shape("circle", place, { cx: x, cy: y - 4, r: 9 });
    shape("text", place, { x, y }, text);
    return place;
  });
}

/** Where each column of figures ends. The slacks give way in a narrow panel, since the problem has them too.
 * @param {UnitsGraphic} units @param {number} start @param {number} room
 */
function columnEnds(units, start, room) {
  const widths = units.headings.map((heading, k) => {
    return 12 + CHAR * Math.max(heading.length, 2, ...units.rows.map((row) => row.figures[k][0].length));
  });
  const fits = start + widths.reduce((a, b) => a + b) <= room;
  let end = start;
  return widths.map((width, k) => (fits || k === widths.length - 1 ? (end += width) : 0));
}

/** @param {HTMLElement} body @param {UnitsGraphic} units @param {UnitsGraphic} [before] */
function drawUnits(body, units, before) {
  const { rows } = units, n = rows[0].places.length, remarks = 8 + CHAR * REMARK_LENGTH;
  const ends = columnEnds(units, LABEL + n * PITCH, body.clientWidth - remarks), last = ends[ends.length - 1];
  const width = last + remarks;
  const canvas = (/** @type {number} */ lines, className = "") => {
    const svg = shape("svg", body, { class: `units ${className}`, viewBox: `0 0 ${width} ${lines * PITCH}` });
    Object.assign(svg.style, { minWidth: `${width * 0.8}px`, maxWidth: `${width / 14}rem` });
    return svg;
  };
  const head = canvas(1, "head strong"), svg = canvas(rows.length), here = rows.findIndex((row) => row.is_here);
  shape("text", head, { x: 2, y: 16, class: "beside" }, "class");
  for (let k = 0; k < n; k++) shape("text", head, { x: LABEL + (k + 0.5) * PITCH, y: 16 }, String(k + 1));
  units.headings.forEach((text, k) => ends[k] && shape("text", head, { x: ends[k], y: 16, class: "figure" }, text));
  let landed = 0;
  rows.forEach((row, r) => {
    const y = r * PITCH + 16, line = shape("g", svg, { class: row.is_here ? "vector present" : "vector" });
    standsFor(line, row.fixed);
    shape("rect", line, { y: r * PITCH, width, height: PITCH, rx: 4 });
    const places = drawPlaces(line, row, y), words = shape("g", line);
    shape("text", words, { x: 2, y, class: `beside ${row.label[1]}` }, row.label[0]);
    row.figures.forEach(([text, roles], k) => ends[k] && shape("text", words, { x: ends[k], y, class: `figure ${roles}` }, text));
    shape("text", words, { x: last + 8, y, class: `beside ${row.remark[1]}` }, row.remark[0]);
    if (!before || !row.arrival || here < 0 || before.rows.includes(row)) return;
    const delay = 760 * landed++;
    arrive(places[row.arrival - 1], shifted(-PITCH, 0), delay);
    arrive(line, shifted(0, (here - r) * PITCH), delay + 380);
    arrive(words, { opacity: 0 }, delay + 600);
    for (const place of places) if (place !== places[row.arrival - 1]) arrive(place, { opacity: 0 }, delay);
    arrive(places[row.arrival - 1], { opacity: 0 }, delay - 250);
  });
  body.scrollTop = body.scrollHeight;
  if (here >= 0) bringIntoView(body, /** @type {Element} */ (svg.children[here].querySelector("g")));
}

ownGraphics.set("Units", { draw: drawUnits, isPicture: true });
