// The page of one run: its buttons and keys, for watching and for "ask me".
import { Board, isPicture } from "./board.js";
import { Cursor } from "./cursor.js";
import { pageData } from "./data.js";
import { button, byId, make, onKeys, showAddress } from "./dom.js";
import { describeScreen, toggleHelp } from "./help.js";
import { onCellChosen } from "./map.js";
import { drawOpening } from "./opening.js";
import { drawPad } from "./pad.js";
import { Practice } from "./practice.js";
import { Journal, offerIndex } from "./tab.js";
import { needsHeight, Views } from "./views.js";
import { whyNot } from "./why.js";

/** @type {ReplayData} */
const data = pageData();
const cursor = new Cursor(data.steps), journal = new Journal(), views = new Views(data.views, data.firstView, show);
const slider = /** @type {HTMLInputElement} */ (byId("slider"));
const board = new Board(({ name, graphic, isExtra }) => {
  if (name === "why") return byId("told");
  if (document.body.matches(".projected")) return byId("pictures");
  return byId(isExtra ? "extras" : isPicture(graphic) ? "pictures" : "figures");
});
/** @type {Practice | undefined} It is kept while the student watches, so that no score is lost. */
let practice;
let isAsking = false, timer = 0, pause = 1800, layout = "";
let startsWithQuestions = data.opensAsking && data.paths.length > 0;

/** @param {string} id @param {boolean} isOn */
function setPressed(id, isOn) {
  byId(id).setAttribute("aria-pressed", String(isOn));
}

function showStep() {
  const { scene, isOpening } = cursor, told = byId("told"), status = isOpening ? "the problem" : scene.status;
  const panels = isOpening ? [] : views.panelsOf(scene);
  document.body.classList.toggle("two-columns", needsHeight(panels, data.steps[data.steps.length - 1].summary));
  board.show(panels, true);
  if (isOpening) describeScreen([["The problem", "This screen states the problem. Press Start to begin the search."]]);
  told.style.minHeight = `${Math.min(told.offsetHeight, 220)}px`; // This keeps the other panels from jumping.
  byId("status").textContent = status;
  byId("next").textContent = isOpening ? "Start →" : "Next →";
  slider.value = String(cursor.index);
  slider.setAttribute("aria-valuetext", status);
  views.markButtons();
  setPressed("detail", cursor.detail);
  setPressed("hold", cursor.hold);
  byId("link").setAttribute("href", cursor.link + views.link);
  showAddress(cursor.link + views.link);
  if (cursor.isAtEnd) play(false);
}

/** @param {Practice} session */
function showQuestion(session) {
  const { scene, open, attempts } = session, words = byId("words");
  board.show(scene.panels.filter((panel) => !open || panel.name !== "why"));
  byId("status").textContent = `${session.total} · ${scene.status}`;
  words.replaceChildren();
  const tried = attempts.filter((attempt) => attempt.result).at(-1);
  tried?.drawReply(words, Boolean(open) && tried !== open);
  if (!tried && !session.scores.size) make("p", words, "quiet", "Predict what the search does at each step.");
  if (open) {
    const { prompt, reminder } = open.question, meanings = session.meaningsFor([tried?.reply, prompt, reminder].join(" "));
    make("p", words, "key", prompt);
    if (reminder) make("p", words, "", reminder);
    if (meanings) make("p", words, "quiet meanings", meanings);
  }
  if (!session.step) make("p", words, "key", session.firstMistake || "Every answer was right.");
  const soFar = attempts.filter((attempt) => attempt.isSettled).map(({ question, run }) => `${question.topic}: ${run === null ? question.shown : "your choice"}`);
  byId("score").textContent = open ? (soFar.length ? `The answers so far · ${soFar.join(" · ")}` : "") : `Right at the first try: ${session.score}`;
  drawPad(byId("answer"), open?.question, (answer) => {
    journal.call(session, "answer", answer);
    show();
  });
  if (!open) button(byId("answer"), session.step ? "Next step" : "Start again", goOn, "check").focus({ preventScroll: true });
  showAddress("#ask");
}

function show() {
  const now = isAsking ? "asking" : cursor.isOpening ? "opening" : views.isOverview ? "" : "projected";
  if (layout !== now + views.chosen) byId("told").style.minHeight = "";
  layout = now + views.chosen;
  document.body.className = now;
  if (now !== "opening") startsWithQuestions = false;
  byId("ask-me").textContent = isAsking ? "Watch instead" : "Ask me";
  byId("why-not").hidden = true;
  document.querySelector(".cell.chosen")?.classList.remove("chosen");
  if (isAsking) showQuestion((practice ??= journal.replayOn(new Practice(data.paths))));
  else showStep();
}

function goOn() {
  if (practice?.step) journal.call(practice, "goOn");
  else {
    practice = undefined;
    journal.clear();
  }
  show();
}

/** @param {boolean} isOn */
function play(isOn) {
  clearInterval(timer);
  timer = isOn ? setInterval(actions.next, pause) : 0;
  setPressed("play", isOn);
}

/** @param {number} factor */
function changeSpeed(factor) {
  pause = Math.max(100, Math.min(pause * factor, 6000));
  play(Boolean(timer));
}

/** Return an action that makes the move, except in practice, where it would give the answers away. @param {() => void} move */
function watching(move) {
  return () => {
    if (isAsking) return;
    move();
    show();
  };
}

function followLink() {
  const link = new URLSearchParams(location.hash.slice(1));
  isAsking = data.paths.length > 0 && link.has("ask");
  if (!isAsking) cursor.follow(link);
  views.follow(link);
  show();
}

/** @param {number[]} fixed */
function explainCell(fixed) {
  if (isAsking || !data.combinations) return;
  const { title, text, step } = whyNot(data.combinations, fixed, cursor.stepsShown), box = byId("why-not");
  box.replaceChildren();
  make("h2", box, "", title);
  make("p", box, "", text);
  if (data.steps.some((one) => one.number === step) && step !== cursor.step.number) {
    make("a", box, "", `Go to step ${step}`).href = `#step=${step}`;
  }
  box.hidden = false;
  box.scrollIntoView({ block: "nearest" });
}

const actions = {
  first: watching(() => cursor.go(0)),
  back: watching(() => cursor.back()),
  next: watching(() => (startsWithQuestions && !timer ? (isAsking = true) : cursor.forward())),
  last: watching(() => cursor.go(Infinity)),
  play: watching(() => play(!timer)),
  detail: watching(() => Object.assign(cursor, { detail: !cursor.detail, place: 0 })),
  hold: watching(() => Object.assign(cursor, { hold: !cursor.hold, place: 0 })),
  "ask-me"() {
    isAsking = !isAsking && data.paths.length > 0;
    play(false);
    show();
  },
};
for (const [id, action] of Object.entries(actions)) byId(id).addEventListener("click", action);
onKeys({
  ArrowRight: actions.next, " ": actions.next, PageDown: actions.next, ArrowLeft: actions.back, PageUp: actions.back,
  Home: actions.first, End: actions.last, d: actions.detail, h: actions.hold, p: actions.play, a: actions["ask-me"],
  v: watching(() => views.next()), "]": watching(() => cursor.toEvent(1)), "[": watching(() => cursor.toEvent(-1)),
  "+": () => changeSpeed(0.6), "-": () => changeSpeed(1 / 0.6), "?": toggleHelp,
});
drawOpening(byId("opening"), data.opening);
byId("ask-me").hidden = !data.paths.length;
slider.max = String(data.steps.length - 1);
slider.addEventListener("input", watching(() => cursor.go(Number(slider.value))));
onCellChosen(explainCell);
addEventListener("hashchange", followLink);
offerIndex();
followLink();
