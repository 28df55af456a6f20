"use strict";
// The page holds recorded frames and no solver. Text only ever enters the page through textContent.
const data = JSON.parse(document.getElementById("data").textContent);
const byId = (id) => document.getElementById(id);
const SIDE = new Set(data.side);
const [STEP, STATUS, EVENT, PANELS] = [0, 1, 2, 3];
let detail = 0, place = 0, timer = null, pause = 1500;
const frames = () => data.frames[detail];

function make(tag, parent, className = "", text = "") {
  const element = parent.appendChild(document.createElement(tag));
  element.className = className;
  element.textContent = text;
  return element;
}

function fill(parent, line, tagAt = () => "span") {
  const parts = data.lines[line];
  for (let k = 0; k < parts.length; k += 2) {
    const roles = data.roles[parts[k + 1]], link = /\bto-(\d+)/.exec(roles);
    const element = make(link ? "a" : tagAt(k), parent, roles, parts[k]);
    if (link) element.href = `#step=${link[1]}`;
  }
}

function drawPanel([name, kind, title, head, lines, footer, targets]) {
  const section = byId(name) || make("section", byId(SIDE.has(name) ? "side" : "wide"));
  const hadFocus = section.contains(document.activeElement);
  Object.assign(section, { id: name, hidden: false });
  section.replaceChildren();
  make("h2", section, "", title);
  const body = make("div", section, `body ${kind}`);
  body.tabIndex = 0;
  body.setAttribute("role", "group");
  body.setAttribute("aria-label", title);
  if (kind === "table") {
    const table = make("table", body), top = make("thead", table), rest = make("tbody", table);
    head.forEach((line) => fill(make("tr", top), line, () => "th"));
    lines.forEach((line) => fill(make("tr", rest), line, (k) => (k ? "td" : "th")));
  } else {
    lines.forEach((line, k) => {
      const element = make(targets.length ? "a" : "p", body);
      if (targets.length) element.href = `#step=${targets[k]}`;
      fill(element, line);
    });
  }
  fill(make("footer", section), footer);
  if (kind === "list" || kind === "table") body.scrollTop = body.scrollHeight;
  if (hadFocus) body.focus({ preventScroll: true });
}

function show(wanted) {
  place = Math.max(0, Math.min(wanted, frames().length - 1));
  const frame = frames()[place], panels = frame[PANELS].map((id) => data.panels[id]);
  panels.forEach(drawPanel);
  for (const section of document.querySelectorAll("section")) section.hidden = !panels.some(([name]) => name === section.id);
  byId("status").textContent = frame[STATUS];
  byId("spoken").textContent = `${frame[STATUS]}. ${byId("why").innerText}`;
  Object.assign(byId("slider"), { max: frames().length - 1, value: place });
  byId("slider").setAttribute("aria-valuetext", frame[STATUS]);
  byId("detail").setAttribute("aria-pressed", Boolean(detail));
  const beat = place - frames().findIndex((other) => other[STEP] === frame[STEP]);
  const link = `#step=${frame[STEP]}` + (detail ? `&detail=${beat}` : "");
  byId("link").href = link;
  try { history.replaceState(null, "", link); } catch { /* some browsers ration this, and the link still works */ }
  if (place === frames().length - 1) play(false);
}

function goToStep(step, beat = 0) {
  const found = frames().findIndex((frame) => frame[STEP] >= step);
  show(found < 0 ? Infinity : found + beat);
}

function followLink() {
  const link = new URLSearchParams(location.hash.slice(1));
  detail = Number(link.has("detail"));
  goToStep(parseInt(link.get("step")) || 0, parseInt(link.get("detail")) || 0);
}

function play(on) {
  clearInterval(timer);
  timer = on ? setInterval(() => show(place + 1), pause) : null;
  byId("play").setAttribute("aria-pressed", on);
}

function speed(factor) {
  pause = Math.max(100, Math.min(pause * factor, 6000));
  play(timer !== null);
}

function toEvent(direction) {
  const step = frames()[place][STEP];
  const events = frames().filter((frame) => frame[EVENT] && (frame[STEP] - step) * direction > 0);
  goToStep(events.length ? events.at(direction > 0 ? 0 : -1)[STEP] : direction * Infinity);
}

const actions = {
  first: () => show(0),
  back: () => show(place - 1),
  next: () => show(place + 1),
  last: () => show(Infinity),
  play: () => play(timer === null),
  detail: () => { const step = frames()[place][STEP]; detail = 1 - detail; goToStep(step); },
};
const keys = {
  ArrowRight: actions.next, " ": actions.next, PageDown: actions.next, ArrowLeft: actions.back, PageUp: actions.back,
  Home: actions.first, End: actions.last, d: actions.detail, p: actions.play,
  "]": () => toEvent(1), "[": () => toEvent(-1), "+": () => speed(0.6), "-": () => speed(1 / 0.6),
  "?": () => { byId("help").open = !byId("help").open; },
};

for (const [id, action] of Object.entries(actions)) byId(id).addEventListener("click", action);
byId("slider").addEventListener("input", (event) => show(Number(event.target.value)));
window.addEventListener("hashchange", followLink);
document.addEventListener("keydown", (event) => {
  const pressesButton = event.key === " " && event.target.matches("button, summary");
  if (!keys[event.key] || pressesButton || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  keys[event.key]();
});
followLink();
