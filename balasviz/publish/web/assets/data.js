// The page's data. packing.py stores each distinct part once, so equal parts are one object here.
import { byId } from "./dom.js";

/** @returns {any} */
export function pageData() {
  const { lists, values } = JSON.parse(byId("data").textContent ?? ""), plain = values.values();
  /** @type {any[]} */
  const entries = [];
  for (const list of /** @type {string} */ (lists).split(",")) {
    if (!list) {
      entries.push(plain.next().value);
      continue;
    }
    const [keys, ...items] = list.split(" ").map((number) => entries[parseInt(number, 36)]);
    entries.push(keys ? Object.fromEntries(items.map((item, k) => [keys[k], item])) : items);
  }
  return entries.at(-1);
}
