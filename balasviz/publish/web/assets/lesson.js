// The page of one lesson: its text, its buttons and its keys.
import { Board } from "./board.js";
import { pageData } from "./data.js";
import { button, byId, make, onKeys, paragraphs, showAddress, toggleHelp } from "./dom.js";
import { drawPad } from "./pad.js";
import { loadProgress, saveProgress } from "./progress.js";
import { Reading } from "./reading.js";

/** @type {LessonData} */
const lesson = pageData();
const reading = new Reading(lesson);
const board = new Board(() => byId("scene"));
const chooser = /** @type {HTMLSelectElement} */ (byId("pages"));

/** @param {HTMLElement} words */
function drawWords(words) {
  const { beat, attempt, option } = reading;
  words.replaceChildren();
  if (beat.isByHand) {
    const notice = make("p", words, "notice", "Searching by hand works only in the terminal app, and the keys on this page are its own. Type ");
    make("span", notice, "code", lesson.command);
  }
  if (!attempt?.verdict) reading.earlierAttempt?.drawReply(words);
  paragraphs(words, beat.before);
  if (beat.options.length) {
    const menu = make("div", words, "keys options");
    beat.options.forEach((one, k) => {
      button(menu, one.label, act(() => reading.tryOut(k))).setAttribute("aria-pressed", String(one === option));
    });
  }
  attempt?.drawReply(words);
  paragraphs(words, option?.text ?? (attempt?.isSettled ? beat.after : []));
  if (/^balasviz /.test(words.querySelector(".typed")?.textContent ?? "")) {
    make("p", words, "quiet", "Commands need the terminal app. A course site may have practice pages too.");
  }
  if (reading.isFinished) make("p", words, "reply right", reading.farewell);
}

function nextLabel() {
  if (reading.openQuestion) return "Skip →";
  return reading.untried >= 0 ? "Try it" : reading.isAtTheEnd ? "Finish" : "Next →";
}

function show() {
  board.show(reading.scene.panels);
  byId("heading").textContent = reading.page.title;
  byId("status").textContent = `page ${reading.number + 1} of ${reading.pages.length}`;
  byId("footing").textContent = lesson.footing && !reading.number ? `This lesson ${lesson.footing}.` : "";
  chooser.selectedIndex = reading.number;
  const hadFocus = byId("text").contains(document.activeElement);
  drawWords(byId("words"));
  drawPad(byId("answer"), reading.openQuestion, (answer) => act(() => reading.answer(answer))());
  Object.assign(byId("next"), { textContent: nextLabel(), className: reading.openQuestion ? "" : "check" });
  if (hadFocus && !reading.openQuestion) byId("next").focus({ preventScroll: true });
  showAddress(`#page=${reading.number + 1}`);
}

/** @param {() => void} change */
function act(change) {
  return () => {
    const { number } = reading;
    change();
    show();
    saveProgress(lesson.name, reading.isFinished ? 0 : reading.number, reading.isFinished);
    if (number !== reading.number) scrollTo(0, 0);
    else byId("words").lastElementChild?.scrollIntoView({ block: "nearest" });
  };
}

function followLink() {
  const page = parseInt(new URLSearchParams(location.hash.slice(1)).get("page") ?? "");
  reading.turnTo(page ? page - 1 : loadProgress(lesson.name).page);
  show();
}

const turn = (/** @type {number} */ by) => act(() => reading.turnTo(reading.number + by));
const goOn = act(() => reading.goOn());
byId("back").addEventListener("click", turn(-1));
byId("next").addEventListener("click", () => (reading.openQuestion ? turn(1) : goOn)());
reading.pages.forEach((page, k) => make("option", chooser, "", `${k + 1}. ${page.title}`));
chooser.addEventListener("change", act(() => reading.turnTo(chooser.selectedIndex)));
chooser.addEventListener("keydown", (event) => event.stopPropagation());
onKeys({
  Enter: goOn, " ": goOn, ArrowRight: goOn, PageDown: turn(1), ArrowLeft: turn(-1), PageUp: turn(-1), "?": toggleHelp,
  ...Object.fromEntries([..."123456789"].map((digit, k) => [digit, act(() => reading.tryOut(k))])),
});
addEventListener("hashchange", followLink);
followLink();
