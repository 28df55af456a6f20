// The views of a run. The overview shows every panel, and each other view shows one picture and the explanation.
import { button, byId } from "./dom.js";

const OVERVIEW = "overview";
const WIDE = 2.4; // A tree needs the whole width of the window if its width is this many times its height.

/**
 * Return whether the picture needs height more than width, so that the explanation should stand beside it.
 * @param {Panel[]} panels @param {Scene} last The run's last scene decides, so that the layout never jumps.
 */
export function needsHeight(panels, last) {
  const kinds = panels.map(({ graphic }) => graphic.kind), isAlone = panels.length === 2;
  const isWide = last.panels.some(({ graphic }) => graphic.kind === "Tree" && graphic.width > WIDE * graphic.height);
  return kinds.includes("Map") || (kinds.includes("Tree") && !(isWide && isAlone));
}

export class Views {
  /** @param {string[]} names @param {string} first @param {() => void} onChange */
  constructor(names, first, onChange) {
    this.names = names;
    this.first = this.chosen = first;
    this.buttons = names.map((name) => button(byId("views"), name[0].toUpperCase() + name.slice(1), () => {
      this.chosen = name;
      onChange();
    }));
  }

  get isOverview() {
    return this.chosen === OVERVIEW;
  }

  /** Return what to add to a link, such as &view=tree. */
  get link() {
    return this.isOverview && this.first === OVERVIEW ? "" : `&view=${this.chosen}`;
  }

  /** Choose the view that a link names. If it names none, the view stays. @param {URLSearchParams} link */
  follow(link) {
    const name = link.get("view");
    if (name !== null) this.chosen = this.names.includes(name) ? name : OVERVIEW;
  }

  next() {
    this.chosen = this.names[(this.names.indexOf(this.chosen) + 1) % this.names.length];
  }

  markButtons() {
    this.buttons.forEach((one, k) => one.setAttribute("aria-pressed", String(this.names[k] === this.chosen)));
  }

  /** @param {Scene} scene */
  panelsOf({ panels, views }) {
    return views[this.chosen]?.flatMap((name) => panels.filter((panel) => panel.name === name)) ?? panels;
  }
}
