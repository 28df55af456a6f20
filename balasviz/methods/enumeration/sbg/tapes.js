// The two tapes of staging, with a chip for each note.
import { arrive, fill, make, shifted } from "./dom.js";
import { ownGraphics } from "./own.js";
import { standsFor } from "./partners.js";

/** @typedef {{ text: Span, mark: Span, number: string, fixed: number[] | null }} Note */
/** @typedef {Titled & { tapes: [string, Note[]][], path: Span[] }} TapesGraphic */

/** @param {HTMLElement} body @param {TapesGraphic} tapes @param {TapesGraphic} [before] */
function drawTapes(body, tapes, before) {
  tapes.tapes.forEach(([name, notes], k) => {
    const row = make("div", body, "tape");
    make("b", row, "", name);
    const chips = make("div", row);
    for (const { text, mark, number, fixed } of notes) {
      const chip = make("span", chips, fixed ? `note ${text[1].replace("struck", "")}` : text[1]);
      fill(chip, [[mark[0], ""], [text[0], text[1].includes("struck") ? "struck" : ""]]);
      if (number) make("small", chip, "", ` ${number}`);
      standsFor(chip, fixed);
      if (before && text[1].includes("changed")) arrive(chip, { ...shifted(14, 0), opacity: 0 });
    }
    // At a new stage, the tape that was written rises to be read.
    const isNewStage = tapes.footer.length && before?.footer.length && before.footer !== tapes.footer;
    if (!k && isNewStage) arrive(chips, shifted(0, row.offsetHeight));
  });
  if (!tapes.path.length) return;
  const [[label], ...path] = tapes.path, row = make("div", body, "tape path");
  make("b", row, "", label.trim());
  fill(make("div", row), path);
}

ownGraphics.set("Tapes", { draw: drawTapes, isPicture: false });
