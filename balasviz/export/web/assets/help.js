// The help at the foot of a page. It begins with the panels that are on the screen now.
import { byId, make } from "./dom.js";

/** @param {[title: string, about: string][]} entries */
export function describeScreen(entries) {
  const list = byId("about");
  list.replaceChildren();
  for (const [title, about] of entries.filter((entry) => entry[1])) {
    make("dt", list, "", title);
    make("dd", list, "", about);
  }
}

/** @param {Panel[]} panels */
export function describePanels(panels) {
  describeScreen(panels.map(({ graphic, about }) => [graphic.title, about]));
}

export function toggleHelp() {
  byId("help").toggleAttribute("open");
  byId("help").scrollIntoView({ block: "nearest" });
}
