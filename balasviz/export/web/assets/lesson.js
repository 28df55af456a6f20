// The page of one lesson: its text, its buttons and its keys.
import { Board } from "./board.js";
import { pageData } from "./data.js";
import { button, byId, make, onKeys, paragraphs, showAddress } from "./dom.js";
import { toggleHelp } from "./help.js";
import { drawPad } from "./pad.js";
import { loadProgress, saveProgress } from "./progress.js";
import { Reading } from "./reading.js";
import { Journal, offerIndex } from "./tab.js";

/** @type {LessonData} */
const lesson = pageData();
const journal = new Journal(), reading = journal.replayOn(new Reading(lesson));
const board = new Board(() => byId("scene"));
const chooser = /** @type {HTMLSelectElement} */ (byId("pages"));

/** @param {HTMLElement} words */
function drawWords(words) {
  const { beat, attempt, option } = reading;
  words.replaceChildren();
  if (beat.isByHand) {
    const notice = make("p", words, "notice", "You cannot search by hand in a browser, so the keys that are described below do not work here. To try this page, install balasviz and type this command in a terminal: ");
    make("span", notice, "code", lesson.command);
  }
  if (!attempt?.result) reading.earlierAttempt?.drawReply(words, true);
  paragraphs(words, beat.before);
  if (attempt?.isSettled && attempt.question.kind === "why") {
    attempt.question.keys.flat().forEach(([label], k) => make("p", words, "item quiet", `${k + 1}. ${label}`));
  }
  if (beat.options.length) {
    const menu = make("div", words, "keys options");
    beat.options.forEach((one, k) => {
      button(menu, one.label, act("tryOut", k)).setAttribute("aria-pressed", String(one === option));
    });
  }
  attempt?.drawReply(words);
  paragraphs(words, option?.text ?? (attempt?.isSettled ? beat.after : []));
  if (/^balasviz /.test(words.querySelector(".typed")?.textContent ?? "")) {
    make("p", words, "quiet", "To use these commands, install balasviz and type them in a terminal.");
  }
  if (reading.isFinished) make("p", words, "reply right", reading.farewell);
  if (reading.isFinished && !byId("index").hidden) make("a", make("p", words), "", "Choose the next lesson").href = "index.html";
}

function nextLabel() {
  if (reading.openQuestion) return "Skip →";
  return reading.untried >= 0 ? "Try it" : reading.isAtTheEnd ? "Finish" : "Next →";
}

function show() {
  board.show(reading.scene.panels);
  byId("heading").textContent = reading.page.title;
  byId("status").textContent = `page ${reading.number + 1} of ${reading.pages.length}`;
  byId("footing").textContent = lesson.prerequisites && !reading.number ? `This lesson ${lesson.prerequisites}.` : "";
  chooser.selectedIndex = reading.number;
  const hadFocus = byId("text").contains(document.activeElement);
  drawWords(byId("words"));
  drawPad(byId("answer"), reading.openQuestion, (answer) => act("answer", answer)());
  Object.assign(byId("next"), { textContent: nextLabel(), className: reading.openQuestion ? "" : "check" });
  if (hadFocus && !reading.openQuestion) byId("next").focus({ preventScroll: true });
  showAddress(`#page=${reading.number + 1}`);
}

/** @param {"turnTo" | "tryOut" | "answer" | "goOn"} move @param {number | Answer} [argument] */
function act(move, argument) {
  return () => {
    const { number } = reading;
    journal.call(reading, move, argument);
    show();
    saveProgress(lesson.name, reading.isFinished ? 0 : reading.number, reading.isFinished);
    if (number !== reading.number) scrollTo(0, 0);
    else byId("words").lastElementChild?.scrollIntoView({ block: "nearest" });
  };
}

function followLink() {
  const page = parseInt(new URLSearchParams(location.hash.slice(1)).get("page") ?? "");
  journal.call(reading, "turnTo", page ? page - 1 : loadProgress(lesson.name).page);
  show();
}

const turn = (/** @type {number} */ by) => () => act("turnTo", reading.number + by)();
const goOn = act("goOn");
byId("back").addEventListener("click", turn(-1));
byId("next").addEventListener("click", () => (reading.openQuestion ? turn(1) : goOn)());
reading.pages.forEach((page, k) => make("option", chooser, "", `${k + 1}. ${page.title}`));
chooser.addEventListener("change", () => act("turnTo", chooser.selectedIndex)());
chooser.addEventListener("keydown", (event) => event.stopPropagation());
onKeys({
  Enter: goOn, " ": goOn, ArrowRight: goOn, PageDown: turn(1), ArrowLeft: turn(-1), PageUp: turn(-1), "?": toggleHelp,
  ...Object.fromEntries([..."123456789"].map((digit, k) => [digit, act("tryOut", k)])),
});
byId("down").addEventListener("click", () => {
  byId("answer").scrollIntoView({ block: "end" });
  /** @type {HTMLElement} */ (byId("answer").firstChild).focus({ preventScroll: true });
});
// On a phone the question may lie out of sight below the pictures. A button to it then replaces Skip.
new IntersectionObserver((seen) => {
  const { boundingClientRect: box, rootBounds } = seen[seen.length - 1];
  document.body.classList.toggle("below", box.height > 0 && box.bottom > (rootBounds?.bottom ?? innerHeight));
}, { threshold: [0, 1], rootMargin: "0px 0px -48px" }).observe(byId("answer"));
addEventListener("hashchange", followLink);
offerIndex();
followLink();
