// Draw numbers as bars: a constraint's slack, and the figures under an explanation.
import { arrive, make, shape } from "./dom.js";

/** @param {Element} parent @param {string} className */
function track(parent, className) {
  return shape("svg", parent, { class: className, viewBox: "0 0 1 1", preserveAspectRatio: "none", "aria-hidden": "true" });
}

/**
 * Draw a slack as a bar beside a zero line. A `share` of ±1 fills one side. The bar grows from the share `before`.
 * @param {Element} parent @param {number} share @param {number} before
 */
export function drawSlack(parent, share, before) {
  const svg = track(parent, "slack"), length = Math.max(0.03, Math.min(Math.abs(share), 1) / 2);
  if (share) {
    const place = { x: share < 0 ? 0.5 - length : 0.5, y: 0.2, width: length, height: 0.6 };
    const bar = shape("rect", svg, { ...place, class: share < 0 ? "violated" : "one" });
    if (before !== share) arrive(bar, { transform: `scaleX(${before / share})` });
  }
  if (Math.abs(share) > 1) shape("path", svg, { d: `M${share < 0 ? 0.07 : 0.93} 0v1`, class: "cut" });
  shape("path", svg, { d: "M.5 0v1" });
}

/** @param {Element} parent @param {Bar[]} bars */
export function drawFigures(parent, bars) {
  if (!bars.length) return;
  const grid = make("div", parent, "figures");
  for (const { label, figure, note, fails, line, parts } of bars) {
    const name = make("span", grid, "", label);
    if (note) make("small", name, "quiet", note);
    make("span", grid, fails || figure[0] === "-" ? "violated" : "", fails ? `${figure} ✗` : figure);
    const svg = track(grid, "figure");
    for (const [start, end, isBad] of parts) {
      shape("rect", svg, { x: start, y: 0.15, width: end - start, height: 0.7, class: isBad ? "violated" : "one" });
    }
    shape("path", svg, { d: `M${line} 0v1` });
  }
}
