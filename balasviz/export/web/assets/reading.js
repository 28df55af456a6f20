// A student's way through a lesson. It mirrors teach/lessons/reading.py.
import { Attempt } from "./attempt.js";

export class Reading {
  number = 0; // This is the number of the open page.
  isFinished = false;

  /** @param {LessonData} lesson */
  constructor(lesson) {
    this.pages = lesson.pages.map(({ title, beats }) => ({
      title,
      beats,
      attempts: beats.map((beat) => beat.question && new Attempt(beat.question)),
      place: 0, // This is the index of the page's current beat.
      tried: /** @type {number[]} */ ([]),
    }));
  }

  get page() {
    return this.pages[this.number];
  }

  get beat() {
    return this.page.beats[this.page.place];
  }

  get attempt() {
    return this.page.attempts[this.page.place];
  }

  /** Return the previous beat's attempt if its reply is still shown, because this beat followed at once. */
  get earlierAttempt() {
    const earlier = this.page.attempts[this.page.place - 1];
    return this.page.beats[this.page.place - 1]?.flowsOn && earlier?.result === "right" ? earlier : null;
  }

  get openQuestion() {
    return this.attempt && !this.attempt.isSettled ? this.attempt.question : undefined;
  }

  get option() {
    return this.beat.options[this.page.tried.at(-1) ?? -1];
  }

  /** Return the index of the first option that has not been tried, or -1. */
  get untried() {
    return this.beat.options.findIndex((_, k) => !this.page.tried.includes(k));
  }

  get isAtTheEnd() {
    return this.number === this.pages.length - 1 && this.page.place === this.page.beats.length - 1;
  }

  get scene() {
    return this.option?.scene ?? (this.openQuestion || this.beat.isByHand ? this.beat.opening : this.beat.closing);
  }

  get farewell() {
    const answered = this.pages.flatMap((page) => page.attempts).filter((attempt) => attempt?.isSettled);
    const right = answered.filter((attempt) => !attempt?.mistakes);
    const questions = `${answered.length} ${answered.length === 1 ? "question" : "questions"}`;
    const score = answered.length ? ` You answered ${right.length} of ${questions} correctly at the first try.` : "";
    return `You have finished the lesson.${score}`;
  }

  /** @param {number} number */
  turnTo(number) {
    this.number = Math.max(0, Math.min(number, this.pages.length - 1));
    this.isFinished = false;
  }

  /** @param {number} option */
  tryOut(option) {
    if (this.beat.options[option]) this.page.tried.push(option);
  }

  /** @param {Answer} answer */
  answer(answer) {
    this.attempt?.check(answer);
    if (this.attempt?.result === "right" && this.beat.flowsOn) this.page.place += 1;
  }

  /** Go to the next option to try, or else to the next beat or page. Do nothing while a question is open. */
  goOn() {
    if (this.openQuestion) return;
    if (this.untried >= 0) this.tryOut(this.untried);
    else if (this.isAtTheEnd) this.isFinished = true;
    else if (this.page.place === this.page.beats.length - 1) this.turnTo(this.number + 1);
    else this.page.place += 1;
  }
}
