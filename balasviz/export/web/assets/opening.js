// The opening screen: the problem's story, its inequalities, and what the method is about to do.
import { make } from "./dom.js";

/** A line may break between the terms of a formula, but not inside a term. @param {Element} list @param {Formula} formula */
function drawFormula(list, [label, terms]) {
  make("b", list, "", label);
  const sum = make("p", list);
  for (const term of terms) {
    make("span", sum, "term", term);
    sum.append(" ");
  }
}

/** @param {HTMLElement} section @param {Opening} opening */
export function drawOpening(section, { story, objective, constraints, paragraphs, notices }) {
  make("h2", section, "", "The problem");
  make("p", section, "", story);
  const list = make("div", section, "formulas");
  drawFormula(list, objective);
  if (constraints.length) make("p", list, "quiet across", "subject to");
  for (const constraint of constraints) drawFormula(list, constraint);
  for (const paragraph of paragraphs) make("p", section, "", paragraph);
  for (const notice of notices) make("p", section, "quiet", `Note: ${notice}`);
}
