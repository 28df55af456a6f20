// Draw a scene's panels. A panel keeps its element from scene to scene, and is drawn again only if it has changed.
import { drawFigures } from "./bars.js";
import { fill, make, paragraphs } from "./dom.js";
import { describePanels } from "./help.js";
import { drawMap } from "./map.js";
import { ownGraphics } from "./own.js";
import { drawTable } from "./table.js";
import { drawTree } from "./tree.js";

/** @param {HTMLElement} body @param {ListGraphic} list @param {boolean} isLinked */
function drawList(body, list, isLinked) {
  list.lines.forEach((line, k) => {
    const row = make("p", body), isLink = isLinked && Number.isInteger(list.goals[k]);
    fill(isLink ? Object.assign(make("a", row), { href: `#step=${list.goals[k]}` }) : row, line);
  });
}

/**
 * Draw a panel's graphic and its bars. `before` is the panel's last graphic, if that was of the same kind.
 * @param {HTMLElement} body @param {Panel} panel @param {any} before @param {boolean} isLinked
 */
function drawGraphic(body, { graphic, bars }, before, isLinked) {
  if (graphic.kind === "Text") paragraphs(body, graphic.lines);
  else if (graphic.kind === "List") drawList(body, graphic, isLinked);
  else if (graphic.kind === "Grid") drawTable(body, graphic, before);
  else if (graphic.kind === "Tree") drawTree(body, graphic, before, isLinked);
  else if (graphic.kind === "Map") drawMap(body, graphic, before);
  else ownGraphics.get(graphic.kind)?.draw(body, graphic, before);
  drawFigures(body, bars);
}

/** @param {Graphic} graphic */
export function isPicture({ kind }) {
  return ["Tree", "Map"].includes(kind) || Boolean(ownGraphics.get(kind)?.isPicture);
}

class PanelView {
  /** @type {Panel | undefined} */
  panel;

  /** @param {string} name @param {Element} parent */
  constructor(name, parent) {
    this.section = Object.assign(make("section", parent), { id: name });
    this.title = make("h2", this.section);
    this.body = Object.assign(make("div", this.section), { tabIndex: 0 }); // This lets the keys scroll it.
    this.body.setAttribute("role", "group");
    this.footer = make("footer", this.section);
  }

  /** @param {Panel} panel @param {boolean} isLinked */
  draw(panel, isLinked) {
    const { graphic } = panel, { body } = this, before = this.panel?.graphic;
    const hadFocus = body.contains(document.activeElement), { scrollLeft, scrollTop } = body;
    const fills = isPicture(graphic) || graphic.kind === "Grid"; // Such a panel can fill the window.
    this.panel = panel;
    this.section.className = `panel ${graphic.kind} ${panel.isPointed ? "pointed" : ""} ${fills ? "fills" : ""}`;
    this.title.textContent = graphic.title;
    body.className = "body";
    body.setAttribute("aria-label", graphic.title);
    body.replaceChildren();
    this.footer.replaceChildren();
    paragraphs(this.footer, [...(graphic.kind === "Grid" ? graphic.notes : []), graphic.footer]);
    Object.assign(body, { scrollLeft, scrollTop });
    drawGraphic(body, panel, before?.kind === graphic.kind ? before : undefined, isLinked);
    if (hadFocus) body.focus({ preventScroll: true });
  }
}

export class Board {
  /** @type {Map<string, PanelView>} */
  #views = new Map();
  /** @type {Panel[]} */
  #shown = [];
  #isLinked = false;

  /** @param {(panel: Panel) => Element} homeOf */
  constructor(homeOf) {
    this.homeOf = homeOf;
    let width = innerWidth;
    addEventListener("resize", () => {
      // A phone's address bar changes only the height, which matters only to a picture that fills the window.
      if (width === innerWidth && !document.body.matches(".projected")) return;
      width = innerWidth;
      for (const view of this.#views.values()) view.panel = undefined;
      this.show(this.#shown, this.#isLinked);
    });
  }

  /** @param {Panel[]} panels @param {boolean} isLinked Nodes and solutions are links to their steps. */
  show(panels, isLinked = false) {
    const names = panels.map((panel) => panel.name), linksChange = isLinked !== this.#isLinked;
    for (const [name, view] of this.#views) {
      if (names.includes(name)) continue;
      view.section.remove();
      this.#views.delete(name);
    }
    const isReordered = names.join() !== this.#shown.map((panel) => panel.name).join();
    for (const panel of panels) {
      const view = this.#views.get(panel.name) ?? new PanelView(panel.name, this.homeOf(panel));
      this.#views.set(panel.name, view);
      if (isReordered) this.homeOf(panel).append(view.section);
    }
    // Pictures are drawn last, since the other panels decide how much room is left for them.
    for (const panel of [...panels].sort((a, b) => Number(isPicture(a.graphic)) - Number(isPicture(b.graphic)))) {
      const view = /** @type {PanelView} */ (this.#views.get(panel.name));
      if (view.panel !== panel || linksChange || isReordered) view.draw(panel, isLinked);
    }
    if (panels.length) describePanels(panels);
    [this.#shown, this.#isLinked] = [panels, isLinked];
  }
}
