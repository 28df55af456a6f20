// "Why not this one?" The step that settled a cell is recorded. Its rows are added up here.
import { showNumber } from "./numbers.js";

/** @param {Sum} sum @param {number[]} ones @returns {[bigint, bigint]} */
function addUp({ parts, over }, ones) {
  return [ones.reduce((total, j) => total + BigInt(parts[j]), BigInt(parts[0])), BigInt(over)];
}

/** @param {Combinations} all @param {number[]} ones */
function nameOf(all, ones) {
  const values = all.variables.map(([name, sum]) => [name, showNumber(addUp(sum, ones))]);
  const parts = values.filter(([, value]) => value !== "0").map(([name, value]) => (value === "1" ? name : `${name} = ${value}`));
  return parts.length ? `{${parts.join(", ")}}` : "∅";
}

/** @param {Combinations} all @param {number[]} ones @param {string} drawback */
function arithmetic(all, ones, drawback) {
  const broken = all.rows.filter((row) => addUp(row.slack, ones)[0] < 0n);
  if (!broken.length) return [`Every row holds, and z = ${showNumber(addUp(all.z, ones))}${drawback}.`];
  return broken.map((row) => `Row ${row.label} has ${showNumber(addUp(row.has, ones))}, and ${row.asks}.`);
}

/** @param {Combinations} all @param {number[]} fixed a value for every column */
export function whyNot(all, fixed) {
  const ones = fixed.filter((j) => j > 0), name = nameOf(all, ones);
  let fate = all.fates;
  for (let k = 0; Array.isArray(fate); k++) fate = fate[fixed[k] > 0 ? 1 : 0];
  return {
    title: fate?.isSolution ? `${name} is a solution` : `Why not ${name}?`,
    text: [...(fate ? [fate.deed] : []), ...arithmetic(all, ones, fate?.drawback ?? "")].join(" "),
    step: fate?.step,
  };
}
