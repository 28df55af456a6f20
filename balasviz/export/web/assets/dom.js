// Make the page's elements. Text enters the page only through textContent, so a name can never become markup.

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Element} parent
 */
export function make(tag, parent, className = "", text = "") {
  const element = parent.appendChild(document.createElement(tag));
  if (className) element.className = className;
  element.textContent = text;
  return element;
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag @param {Element} parent @param {Record<string, string | number>} attributes
 */
export function shape(tag, parent, attributes = {}, text = "") {
  const element = parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag));
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.textContent = text;
  return element;
}

/** @param {Element} parent @param {string} label @param {() => void} action */
export function button(parent, label, action, className = "") {
  const element = make("button", parent, className, label);
  element.addEventListener("click", action);
  return element;
}

/** Append a line's spans. A run of █ or ░ becomes a solid bar. @param {Element} parent @param {Line} line */
export function fill(parent, line) {
  for (const [text, roles] of line) {
    const blocks = /^([█░]+) *$/.exec(text)?.[1];
    if (blocks) make("span", parent, `block ${roles}`).style.width = `calc(${blocks.length} * min(.45em, .9vw))`;
    else if (text) make("span", parent, roles, text);
  }
}

/** @param {Element} parent @param {Line[]} lines */
export function paragraphs(parent, lines) {
  for (const line of lines.filter((one) => one.length)) {
    const isItem = /^(•|\d+\.) $/.test(line[0][0]), isCode = line.length === 1 && line[0][1] === "code";
    const areMeanings = line[0][1].includes("meanings");
    const paragraph = make("p", parent, isItem ? "item" : isCode ? "typed" : areMeanings ? "meanings" : "");
    for (const [text, roles] of line) {
      // No line should break inside "z = 6", or inside a short sum such as "1 - 3 = -2".
      const parts = text.split(/((?:-?\d{1,4} [-+] ){0,3}\S{1,8} [=≤≥] \S{1,8})/);
      fill(paragraph, parts.map((part, k) => [part, k % 2 ? `${roles} unbroken` : roles]));
    }
  }
}

/** Animate an element from the style `from`. All motion goes through here. @param {Element} element @param {Keyframe} from */
export function arrive(element, from, delay = 0) {
  if (matchMedia("(prefers-reduced-motion: reduce)").matches) return;
  element.animate([{ ...from, offset: 0 }], { duration: 380, delay, easing: "ease-in-out", fill: "backwards" });
}

/** @param {number} x @param {number} y */
export function shifted(x, y) {
  return { transform: `translate(${x}px, ${y}px)` };
}

/** Scroll the panel's body, but not the page, to show the element. @param {HTMLElement} body @param {Element} element */
export function bringIntoView(body, element) {
  const outer = body.getBoundingClientRect(), inner = element.getBoundingClientRect(), margin = 44;
  body.scrollLeft += Math.min(0, inner.left - margin - outer.left) || Math.max(0, inner.right + margin - outer.right);
  body.scrollTop += Math.min(0, inner.top - margin - outer.top) || Math.max(0, inner.bottom + margin - outer.bottom);
}

/** Put `hash` in the address bar. Some browsers limit how often a page may do so. @param {string} hash */
export function showAddress(hash) {
  try {
    history.replaceState(null, "", hash);
  } catch {
    // The address is then out of date, but the page still works.
  }
}

/** Run an action when the key of its name is pressed. @param {Record<string, () => void>} actions */
export function onKeys(actions) {
  document.addEventListener("keydown", (event) => {
    const isItsOwn = /^( |Enter)$/.test(event.key) && /** @type {Element} */ (event.target).matches("a, button, summary");
    if (event.defaultPrevented || isItsOwn || event.ctrlKey || event.metaKey || event.altKey) return;
    if (!Object.hasOwn(actions, event.key)) return;
    event.preventDefault();
    actions[event.key]();
  });
}
