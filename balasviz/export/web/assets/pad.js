// The keys on which a question is answered, by taps or from the keyboard.
import { button, make } from "./dom.js";
import { Typing } from "./typing.js";

/** @param {Element} pad @param {(answer: Answer) => void} submit */
function drawNumberPad(pad, submit) {
  const line = make("div", pad, "entry"), digits = make("div", pad, "keys digits");
  // A phone's own keyboard would cover the pictures, and may have no minus sign.
  const box = Object.assign(make("input", line), { inputMode: "none", maxLength: 120, autocomplete: "off" });
  box.setAttribute("aria-label", "Your answer, a number");
  box.placeholder = "a number";
  const check = () => box.value.trim() && submit(box.value);
  button(line, "⌫", () => (box.value = box.value.slice(0, -1))).setAttribute("aria-label", "Delete the end of your answer");
  button(line, "Check", check, "check");
  for (const key of "12345-.67890/") button(digits, key, () => (box.value += key)).tabIndex = -1;
  box.addEventListener("keydown", (event) => {
    if (event.key.length === 1 || box.value) event.stopPropagation();
    if (event.key !== "Enter") return;
    event.preventDefault(); // Otherwise Enter would also press the button that gets the focus.
    check();
  });
  return box;
}

/** @param {HTMLElement} pad @param {Question} question @param {(answer: Answer) => void} submit */
function drawKeys(pad, question, submit) {
  const all = question.keys.flat();
  /** @type {number[]} */
  let down = [];
  /** @type {HTMLButtonElement[]} */
  const keys = [];

  /** @param {number[]} now */
  function set(now) {
    down = now;
    if (question.pad === "some") keys.forEach((key, k) => key.setAttribute("aria-pressed", String(down.includes(k))));
    const output = pad.querySelector("output");
    if (output) output.textContent = down.map((k) => all[k][0]).join(" ");
    pad.querySelector(".check")?.toggleAttribute("disabled", !down.length);
  }

  /** @param {number} k */
  function press(k) {
    if (question.pad === "one") submit([k]);
    else if (question.pad === "list") set([...down, k]);
    else set(down.includes(k) ? down.filter((other) => other !== k) : [...down.filter((other) => other !== all[k][2]), k]);
  }

  for (const row of question.keys) {
    const line = make("div", pad, question.kind === "why" ? "keys reasons" : "keys");
    for (const [label] of row) {
      const k = keys.length;
      keys.push(button(line, label, () => press(k)));
    }
  }
  if (question.pad !== "one") {
    const line = make("div", pad, "entry");
    if (question.pad === "list") {
      make("output", line).setAttribute("aria-label", "Your answer");
      button(line, "⌫", () => set(down.slice(0, -1))).setAttribute("aria-label", "Delete the end of your answer");
    }
    button(line, "none", () => submit([]), "none");
    button(line, "Check", () => submit(down), "check");
    set([]);
  }
  const typing = new Typing(question.kind === "why" ? [] : all.map(([label]) => label), press), typed = make("p", pad, "code");
  pad.addEventListener("keydown", (event) => {
    const stops = [...pad.querySelectorAll("button")].filter((one) => !one.disabled);
    const at = stops.findIndex((one) => one === event.target), isOnKey = at < keys.length;
    const isNumbered = all.every(([label]) => /^\d+$/.test(label));
    const numbered = isNumbered ? all.findIndex(([label]) => label === event.key) : Number(event.key) - 1;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (typing.takes(event.key)) typed.textContent = typing.remark;
    else if (event.key === "ArrowRight") stops[(at + 1) % stops.length].focus();
    else if (event.key === "ArrowLeft" && at >= 0) stops.at(at - 1)?.focus();
    else if (/^\d$/.test(event.key) && keys[numbered]) press(numbered);
    else if (event.key === "Backspace") set(down.slice(0, -1));
    else if (event.key === "n" && question.pad !== "one") submit([]);
    else if (event.key === "Enter" && isOnKey && down.length) submit(down);
    else if (event.key !== " " || at >= 0) return; // A space between two labels must not turn the page.
    event.preventDefault();
  });
  return pad;
}

/**
 * Draw the keys for a question. The pad gets the focus, not a key, so that a second Enter answers nothing.
 * @param {HTMLElement} parent @param {Question | undefined} question @param {(answer: Answer) => void} submit
 */
export function drawPad(parent, question, submit) {
  parent.replaceChildren();
  if (!question) return;
  const pad = Object.assign(make("div", parent, `pad ${question.pad === "list" ? "list" : ""}`), { tabIndex: -1 });
  pad.setAttribute("role", "group");
  pad.setAttribute("aria-label", "Your answer");
  (question.pad === "number" ? drawNumberPad(pad, submit) : drawKeys(pad, question, submit)).focus({ preventScroll: true });
}
