// Unpack the page's data. packing.py stores each distinct part once, so equal parts are one object here.
import { byId } from "./dom.js";

/** @returns {any} */
export function pageData() {
  const { digits, width, lists, values } = JSON.parse(byId("data").textContent ?? ""), plain = values.values();
  const numbers = new RegExp(`.{${width}}`, "g");
  const read = (/** @type {string} */ number) => [...number].reduce((sum, digit) => sum * digits.length + digits.indexOf(digit), 0);
  /** @type {any[]} */
  const entries = [];
  for (const list of /** @type {string} */ (lists).split(",")) {
    if (!list) {
      entries.push(plain.next().value);
      continue;
    }
    const [keys, ...items] = (list.match(numbers) ?? []).map((number) => entries[read(number)]);
    entries.push(keys ? Object.fromEntries(items.map((item, k) => [keys[k], item])) : items);
  }
  return entries.at(-1);
}
