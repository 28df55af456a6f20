// One student's tries at a question. The page holds every reply, so the script only looks the right one up.
import { make } from "./dom.js";
import { asFraction, readNumber } from "./numbers.js";

/**
 * Look up the recorded reply to an answer. Return undefined if a typed number cannot be read.
 * @param {Question} question @param {Answer} answer @returns {Reply | undefined}
 */
function replyTo({ keys, replies }, answer) {
  const { each, checks, known, shuffled, otherwise } = replies;
  if (typeof answer === "string") {
    const number = readNumber(answer);
    return number ? (new Map(known).get(asFraction(number)) ?? otherwise) : undefined;
  }
  if (each) return each[answer[0]];
  if (checks) return checks.find(([key, shouldBeDown]) => answer.includes(key) !== shouldBeDown)?.[2] ?? otherwise;
  if (known) {
    const values = answer.map((key) => keys.flat()[key][1]), sorted = [...values].sort((a, b) => a - b);
    return new Map(known).get(values.join()) ?? (shuffled?.[0] === sorted.join() ? shuffled[1] : otherwise);
  }
  let { choice } = replies;
  while (Array.isArray(choice)) choice = choice[answer.includes(choice[0]) ? 2 : 1];
  return choice;
}

/** The first wrong answer gets a hint, and the second gets the worked answer. */
export class Attempt {
  mistakes = 0;
  isSettled = false;
  /** @type {"" | "right" | "wrong" | "unread"} */
  result = "";
  reply = "";
  /** @type {number | null} */
  run = null;

  /** @param {Question} question */
  constructor(question) {
    this.question = question;
  }

  /** @param {Answer} answer */
  check(answer) {
    const reply = replyTo(this.question, answer);
    if (!reply) {
      [this.result, this.reply] = ["unread", "That is not a number. Type a number such as -3, 2.5 or 7/2."];
      return;
    }
    if (!reply.isRight) this.mistakes += 1;
    this.result = reply.isRight ? "right" : "wrong";
    this.isSettled = reply.isRight || this.mistakes > 1;
    this.reply = this.mistakes > 1 ? this.question.worked : reply.text;
    this.run = reply.run;
  }

  /** @param {Element} parent @param {boolean} isEarlier The reply stands above the next question. */
  drawReply(parent, isEarlier = false) {
    const marks = { right: "✓", wrong: "✗", unread: "?" };
    if (this.result) make("p", parent, `reply ${this.result} ${isEarlier ? "earlier" : ""}`, `${marks[this.result]} ${this.reply}`);
  }
}
