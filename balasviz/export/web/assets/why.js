// Explain one combination, in the sentences of explain/why.py. The page holds what the search did with each
// combination, and this script works out the sums.
import { showNumber } from "./numbers.js";

const MOST_TERMS = 6; // A sum of more terms is given only as its total.
const MOST_LISTED = 6; // A longer list of names is cut short.
const MOST_SPELLED_OUT = 6; // The values are spelled out for a combination with at most this many nonzero variables.

/** @param {Sum} sum @param {number[]} ones @returns {[bigint, bigint]} */
function addUp({ parts, over }, ones) {
  return [ones.reduce((total, j) => total + BigInt(parts[j]), BigInt(parts[0])), BigInt(over)];
}

/**
 * Write a sum at a combination as in "3 + 6 = 9". Each nonzero variable gives one term, and any constant comes last.
 * @param {Combinations} all @param {Sum} sum @param {number[]} ones
 */
function sumText(all, sum, ones) {
  const [total, over] = addUp(sum, ones);
  const products = all.variables.map(([, variable]) => {
    const j = variable.parts.findIndex((part, k) => k > 0 && part !== "0"); // This column belongs to the variable.
    return j < 0 ? 0n : (BigInt(sum.parts[j]) * addUp(variable, ones)[0]) / BigInt(variable.parts[j]);
  });
  const terms = [...products, products.reduce((rest, term) => rest - term, total)].filter(Boolean);
  if (terms.length < 2 || terms.length > MOST_TERMS) return showNumber([total, over]);
  return `${terms.map((term) => showNumber([term, over])).join(" + ").replaceAll("+ -", "- ")} = ${showNumber([total, over])}`;
}

/** Return the name and the value of each nonzero variable. @param {Combinations} all @param {number[]} ones */
function valuesOf(all, ones) {
  return all.variables.map(([name, sum]) => [name, showNumber(addUp(sum, ones))]).filter(([, value]) => value !== "0");
}

/** @param {string[][]} values @param {boolean} isSolution */
function titleOf(values, isSolution) {
  const parts = values.map(([name, value]) => (value === "1" ? name : `${name} = ${value}`));
  const name = parts.length ? `{${parts.join(", ")}}` : "with every variable at 0";
  return isSolution ? `The combination ${name} is a feasible solution` : `What happened to the combination ${name}?`;
}

/** Join the items as in "a, b and c". A long list is cut short. @param {string[]} items */
function listInWords(items) {
  const rest = items.length - MOST_LISTED + 1;
  const parts = items.length > MOST_LISTED ? [...items.slice(0, MOST_LISTED - 1), `${rest} more`] : items;
  return [parts.slice(0, -1).join(", "), ...parts.slice(-1)].filter(Boolean).join(" and ");
}

/** Spell out what the braces in the title mean. @param {Combinations} all @param {string[][]} values */
function valuesText(all, values) {
  if (!values.length || values.length > MOST_SPELLED_OUT) return "";
  const hasZeros = values.length < all.variables.length;
  if (values.every(([, value]) => value === "1")) {
    return `Here ${hasZeros ? "only " : ""}${listInWords(values.map(([name]) => name))} ${values.length > 1 ? "are" : "is"} 1.`;
  }
  const listed = listInWords(values.map(([name, value]) => `${name} = ${value}`));
  return `Here ${listed}${hasZeros ? ", and every other variable is 0" : ""}.`;
}

/** Name constraints by their labels, as in "constraint 2 and the weight constraint". @param {string[]} labels */
function constraintNames(labels) {
  const numbered = labels.filter((label) => /^\d/.test(label));
  if (labels.length > 1 && numbered.length === labels.length) return `constraints ${listInWords(labels)}`;
  if (labels.length > 1 && !numbered.length) return `the ${listInWords(labels)} constraints`;
  return listInWords(labels.map((label) => (numbered.includes(label) ? `constraint ${label}` : `the ${label} constraint`)));
}

/** @param {Combinations} all @param {number[]} ones */
function arithmetic(all, ones) {
  const violated = all.rows.filter((row) => addUp(row.slack, ones)[0] < 0n);
  if (!violated.length) {
    return [`The combination satisfies every constraint, and has z = ${sumText(all, all.z, ones)}.`];
  }
  const [{ label, has, asks }, ...rest] = violated;
  const name = constraintNames([label]).replace(/^./, (letter) => letter.toUpperCase());
  const also = rest.length ? `The combination also violates ${constraintNames(rest.map((row) => row.label))}.` : "";
  return [`${name} is violated: its left side is ${sumText(all, has, ones)}, but must be ${asks}.`, also];
}

/**
 * Return the title and the text that explain a combination, and the step that settled it.
 * @param {Combinations} all
 * @param {number[]} fixed It has j or -j for every column j.
 * @param {number | null} shown Under Hold, this is the number of steps whose outcome has been shown.
 */
export function whyNot(all, fixed, shown) {
  const ones = fixed.filter((j) => j > 0), values = valuesOf(all, ones);
  let fate = all.fates;
  for (let k = 0; Array.isArray(fate); k++) fate = fate[fixed[k] > 0 ? 1 : 0];
  /** @param {string} [history] @param {string} [comparison] */
  const textWith = (history, comparison) =>
    [all.whichStage, valuesText(all, values), ...arithmetic(all, ones), comparison, history].filter(Boolean).join(" ");
  if (fate && shown !== null && fate.step >= shown) {
    const history = "So far, no step has recorded this combination as a solution or ruled it out.";
    return { title: titleOf(values, false), text: textWith(history), step: undefined };
  }
  // The comparison is with the optimum, which Hold must not give away.
  const text = textWith(fate?.sentence, shown === null ? fate?.comparison : "");
  return { title: titleOf(values, fate?.isSolution ?? false), text, step: fate?.step };
}
