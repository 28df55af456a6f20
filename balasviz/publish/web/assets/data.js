// The page's data. packing.py stores each distinct part once, so equal parts are one object here.
import { byId } from "./dom.js";

/** @returns {any} */
export function pageData() {
  /** @type {any[]} */
  const values = [];
  for (const entry of JSON.parse(byId("data").textContent ?? "")) {
    if (!Array.isArray(entry)) {
      values.push(entry);
      continue;
    }
    const [keys, ...items] = entry.map((number) => values[number]);
    values.push(keys ? Object.fromEntries(items.map((item, k) => [keys[k], item])) : items);
  }
  return values.at(-1);
}
