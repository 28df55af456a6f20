// A table, such as the problem. Its labels and its slacks stay in view while the coefficients scroll.
import { drawSlack } from "./bars.js";
import { bringIntoView, fill, make } from "./dom.js";

const SMALLEST = 0.8; // The type shrinks to this share at most. A table that is still too wide scrolls.
const LARGEST = 2.4; // A table that has the window to itself grows by this factor at most.

/** @param {HTMLTableRowElement} row @param {Line} line @param {GridGraphic} grid @param {boolean} isHead */
function drawRow(row, line, grid, isHead) {
  line.forEach(([padded, roles], k) => {
    const text = padded.trim(), isPinned = k >= line.length - grid.pinned;
    const cell = make(text && (isHead || !k) ? "th" : "td", row, `${roles} ${isPinned ? "pinned" : !k && text.length > 12 ? "long" : ""}`);
    const hasMark = text.endsWith(" ✗");
    for (const part of (hasMark ? text.slice(0, -2) : text).match(/[^_]*_|[^_]+/g) ?? []) {
      fill(cell, [[part, ""]]);
      if (part.endsWith("_")) make("wbr", cell);
    }
    if (isPinned && !isHead && /[ ✗]$/.test(padded)) make("span", cell, "mark", hasMark ? " ✗" : "");
    if (grid.pinned && k < line.length - 1) cell.style.setProperty("--chars", String(grid.widths[k]));
  });
}

/** Fix the pinned columns side by side at the right edge. @param {HTMLTableElement} table */
function pin(table) {
  const offsets = [...table.rows[0].cells].reverse().map((cell) => cell.getBoundingClientRect().width);
  for (const row of table.rows) {
    let right = 0;
    [...row.querySelectorAll(".pinned")].reverse().forEach((cell, k) => {
      /** @type {HTMLElement} */ (cell).style.right = `${right}px`;
      right += offsets[k];
    });
  }
}

/** @param {HTMLElement} body @param {GridGraphic} grid @param {GridGraphic} [before] */
export function drawTable(body, grid, before) {
  const table = make("table", body), head = make("thead", table), rest = make("tbody", table);
  for (const line of grid.head) drawRow(make("tr", head), line, grid, true);
  grid.rows.forEach((line, i) => {
    const row = make("tr", rest), share = grid.bars[i] ?? null;
    drawRow(row, line, grid, false);
    if (share !== null) drawSlack(row.cells[line.length - 1], share, before ? (before.bars[i] ?? 0) : share);
  });
  const most = body.closest(".projected") ? Math.min(LARGEST, (body.clientHeight * 0.95) / table.offsetHeight) : 1;
  table.style.fontSize = `${Math.max(SMALLEST, Math.min(most, (body.clientWidth * 0.97) / table.offsetWidth))}em`;
  body.classList.toggle("scrolls", table.offsetWidth > body.clientWidth);
  const lit = table.querySelector("td.strong.cross, thead .changed"), slacks = table.querySelector(".pinned");
  if (!slacks) return;
  pin(table);
  // Without a mark, "≤" would seem to go with the slack that covers its right-hand side.
  body.onscroll = () => body.classList.toggle("covers", body.scrollLeft + body.clientWidth < body.scrollWidth - 2);
  body.dispatchEvent(new Event("scroll"));
  if (!lit) return;
  bringIntoView(body, lit);
  body.scrollLeft += Math.max(0, lit.getBoundingClientRect().right - slacks.getBoundingClientRect().left);
}
