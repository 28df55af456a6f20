// The branch tree. A new node grows out of its parent, and a ring follows the search.
import { arrive, bringIntoView, shape, shifted } from "./dom.js";
import { standsFor } from "./partners.js";

const RADIUS = 11;

/** @param {Element} svg @param {TreeNode} node @param {[number, number]} parent */
function drawEdge(svg, node, [x, y]) {
  const top = y + RADIUS, bottom = node.y - RADIUS - 16, middle = (top + bottom) / 2;
  const look = node.is_on_path ? "on-path" : node.number ? "" : node.look;
  return shape("path", svg, { class: `edge ${look}`, d: `M${x} ${top}C${x} ${middle + 6} ${node.x} ${middle - 6} ${node.x} ${bottom}` });
}

/** @param {Element} svg @param {TreeNode} node @param {boolean} isLinked */
function drawNode(svg, node, isLinked) {
  const { x, y, label } = node, isLink = isLinked && node.goal !== null;
  const group = shape(isLink ? "a" : "g", svg, { class: `node ${node.look}` });
  if (isLink) group.setAttribute("href", `#step=${node.goal}`);
  standsFor(group, node.fixed);
  shape("rect", group, { x: x - 18, y: y - 26, width: 36, height: 42, class: "target" });
  shape("circle", group, { cx: x, cy: y, r: RADIUS });
  shape("text", group, { x, y: y + 4, class: node.number.length > 2 ? "number long" : "number" }, node.number);
  shape("text", group, { x, y: y - RADIUS - 4, class: label[1] }, label[0]);
  node.endings.forEach(([text, roles], k) => {
    const beside = y + 4 + 13 * (k - (node.endings.length - 1) / 2);
    const place = node.is_leaf ? { x, y: y + RADIUS + 15 + 13 * k } : { x: x + RADIUS + 6, y: beside };
    shape("text", group, { ...place, class: `${roles.replace("lit", "strong")} ${node.is_leaf ? "" : "beside"}` }, text);
  });
  return group;
}

/** @param {HTMLElement} body @param {TreeGraphic} tree @param {TreeGraphic | undefined} before @param {boolean} isLinked */
export function drawTree(body, tree, before, isLinked) {
  const svg = shape("svg", body, { class: "tree", viewBox: `0 0 ${tree.width} ${tree.height}`, preserveAspectRatio: "xMidYMin" });
  Object.assign(svg.style, { minWidth: `${tree.width * 0.8}px`, maxWidth: `${tree.width / 12.5}rem` });
  svg.style.setProperty("--width", String(tree.width));
  svg.style.setProperty("--height", String(tree.height));
  const edges = shape("g", svg), old = new Map(before?.nodes.map((node) => [node.fixed.join(), node]));
  for (const node of tree.nodes) {
    const edge = node.parent && drawEdge(edges, node, node.parent), group = drawNode(svg, node, isLinked);
    const was = old.get(node.fixed.join()), [x, y] = was ? [was.x, was.y] : (node.parent ?? [node.x, node.y]);
    if (!before || (x === node.x && y === node.y)) continue;
    arrive(group, { ...shifted(x - node.x, y - node.y), opacity: was ? 1 : 0 });
    if (edge) arrive(edge, { opacity: 0 }, 150);
  }
  const here = tree.nodes.find((node) => node.is_here), wasHere = before?.nodes.find((node) => node.is_here);
  const best = svg.querySelector(".best");
  if (!here) return best && bringIntoView(body, best);
  const ring = shape("g", svg, { class: "here" });
  shape("circle", ring, { cx: here.x, cy: here.y, r: RADIUS + 2 });
  shape("text", ring, { x: here.x - RADIUS - 10, y: here.y + 4 }, "▶");
  bringIntoView(body, ring);
  if (wasHere && wasHere !== here) arrive(ring, shifted(wasHere.x - here.x, wasHere.y - here.y));
}
