// "Ask me": each step is held until the student has predicted it. It mirrors teach/practice.py.
import { Attempt } from "./attempt.js";

export class Practice {
  /** Each topic has a score. @type {Map<string, {right: number, asked: number}>} */
  scores = new Map();
  firstMistake = "";
  #place = 0; // This is the step's position on its path.
  /** These are the step's finished attempts, and then its open one. @type {Attempt[]} */
  attempts = [];

  /** @param {Path[]} paths */
  constructor(paths) {
    this.paths = paths;
    this.path = paths[0];
    this.#ask();
  }

  /** Return the current step, or undefined at the end. @returns {PracticeStep | undefined} */
  get step() {
    return this.path.steps[this.#place];
  }

  get open() {
    return this.attempts.find((attempt) => !attempt.isSettled);
  }

  get scene() {
    if (!this.step) return this.path.end;
    return this.open ? this.step.asked[this.attempts.length - 1].scene : this.step.scene;
  }

  get total() {
    const scores = [...this.scores.values()];
    return `${scores.reduce((sum, one) => sum + one.right, 0)}/${scores.reduce((sum, one) => sum + one.asked, 0)} right`;
  }

  get score() {
    return [...this.scores].map(([topic, { right, asked }]) => `${topic} ${right}/${asked}`).join(" · ");
  }

  /** Return one paragraph that defines the method's terms which `text` uses but does not define. @param {string} text */
  meaningsFor(text) {
    let wanted = "";
    for (const [pattern, meaning] of this.step?.terms ?? []) {
      if (new RegExp(pattern).test(`${text} ${wanted}`) && !text.includes(meaning)) wanted = `${wanted} ${meaning}`.trim();
    }
    return wanted;
  }

  #ask() {
    const next = this.step?.asked[this.attempts.length];
    if (next) this.attempts.push(new Attempt(next.question));
  }

  /** @param {Answer} answer */
  answer(answer) {
    const attempt = /** @type {Attempt} */ (this.open), { topic, prompt, stated } = attempt.question;
    attempt.check(answer);
    if (attempt.mistakes) {
      this.firstMistake ||= `Your first mistake was at step ${this.step?.number}. The question was "${prompt}" ${stated}`;
    }
    if (!attempt.isSettled) return;
    const { right, asked } = this.scores.get(topic) ?? { right: 0, asked: 0 };
    this.scores.set(topic, { right: attempt.mistakes ? right : right + 1, asked: asked + 1 });
    if (attempt.run !== null) [this.path, this.#place] = [this.paths[attempt.run], 0];
    this.#ask();
  }

  goOn() {
    if (this.open || !this.step) return;
    this.#place += 1;
    this.attempts = [];
    this.#ask();
  }
}
