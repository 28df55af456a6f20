// Read and write exact fractions, as problem/numbers.py does.

/** @typedef {[top: bigint, bottom: bigint]} Ratio */

/** @param {Ratio} ratio @returns {Ratio} */
function inLowestTerms([top, bottom]) {
  let [a, b] = [top, bottom];
  while (b) [a, b] = [b, a % b];
  const divisor = a < 0n === bottom < 0n ? a : -a;
  return [top / divisor, bottom / divisor];
}

/** @param {Ratio} ratio */
export function asFraction(ratio) {
  const [top, bottom] = inLowestTerms(ratio);
  return bottom === 1n ? `${top}` : `${top}/${bottom}`;
}

/** Write a number as a decimal if that is exact, and otherwise as a fraction. @param {Ratio} ratio */
export function showNumber(ratio) {
  const [top, bottom] = inLowestTerms(ratio), places = bottom.toString(2).length;
  const scaled = (top < 0n ? -top : top) * 10n ** BigInt(places);
  if (bottom === 1n || scaled % bottom) return asFraction(ratio);
  const digits = `${scaled / bottom}`.padStart(places + 1, "0");
  return `${top < 0n ? "-" : ""}${digits.slice(0, -places)}.${digits.slice(-places).replace(/0+$/, "")}`;
}

/** @param {string} text @returns {Ratio | null} */
function readDecimal(text) {
  const [, sign, whole, decimals = ""] = /^([+-]?)(\d*)(?:\.(\d*))?$/.exec(text) ?? [];
  return whole || decimals ? [BigInt(sign + whole + decimals), 10n ** BigInt(decimals.length)] : null;
}

/** Read a number such as -3, 6.25 or 25/4, or return null. @param {string} text @returns {Ratio | null} */
export function readNumber(text) {
  const typed = text.replace(/^.*=|\s/g, "").replace(/[−–]/g, "-");
  const plain = typed.replace(/,/g, /^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/.test(typed) ? "" : ".");
  const [top, bottom = /** @type {Ratio} */ ([1n, 1n]), ...more] = plain.split("/").map(readDecimal);
  return top && bottom?.[0] && !more.length ? [top[0] * bottom[1], top[1] * bottom[0]] : null;
}
