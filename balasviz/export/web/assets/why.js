// "Why not this one?" The page holds the step that settled each combination. This script tests the constraints.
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

/** @param {Combinations} all @param {number[]} ones */
function arithmetic(all, ones) {
  const broken = all.rows.filter((row) => addUp(row.slack, ones)[0] < 0n);
  if (!broken.length) return [`Every row holds, and z = ${showNumber(addUp(all.z, ones))}.`];
  return broken.map((row) => `Row ${row.label} has ${showNumber(addUp(row.has, ones))}, and ${row.asks}.`);
}

/**
 * Return the title and the text that explain a combination, and the step that settled it.
 * @param {Combinations} all
 * @param {number[]} fixed It has j or -j for every column j.
 * @param {number | null} shown Under Hold, this is the number of steps whose outcome has been shown.
 */
export function whyNot(all, fixed, shown) {
  const ones = fixed.filter((j) => j > 0), name = nameOf(all, ones);
  const figures = all.whichStage + arithmetic(all, ones).join(" ");
  let fate = all.fates;
  for (let k = 0; Array.isArray(fate); k++) fate = fate[fixed[k] > 0 ? 1 : 0];
  if (fate && shown !== null && fate.step >= shown) {
    const open = "So far, no step has recorded this combination or ruled it out.";
    return { title: `Why not ${name}?`, text: [open, figures].join(" "), step: undefined };
  }
  // The comparison is with the optimum, which Hold must not give away.
  const comparison = shown === null ? fate?.comparison : "";
  return {
    title: fate?.isSolution ? `${name} is a feasible solution` : `Why not ${name}?`,
    text: [fate?.sentence, figures, comparison].filter(Boolean).join(" "),
    step: fate?.step,
  };
}
