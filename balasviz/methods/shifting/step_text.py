"""The sentences about one step of shifting units: its combination, the reason for its move, and the result."""

from functools import cache, cached_property

from balasviz.explain.words import Words, braces, sentences, verb
from balasviz.methods.shifting.algorithm import Step
from balasviz.methods.shifting.combinations import Setup, shifted
from balasviz.methods.shifting.deductions import Argument
from balasviz.methods.shifting.trial_text import are, chain_text
from balasviz.problem.errors import list_in_words
from balasviz.problem.standard import Integers

_LONG_SUMMARY = 420  # A summary with more characters than this leaves out its sums.
# These say which of a summary's three parts are told in full. The first choice that fits is taken.
_FULLNESS = (
    (True, True, True),
    (True, True, False),
    (True, False, True),
    (True, False, False),
    (False, False, False),
)
_MOST_NAMED = 3  # If more constraints than this are violated, they are only counted.
_MOST_COUNTED = 40  # With more variables than this, the number of combinations is too long to write.


def shifts_text(units: Integers) -> str:
    """Name the shifts of these units as a choice, as in "bring in a new unit, or shift the unit at position 2"."""
    positions = [str(j) for j in units if j]
    listed = " or ".join(filter(None, [", ".join(positions[:-1]), *positions[-1:]]))
    choices = ["bring in a new unit"] if 0 in units else []
    return ", or ".join([*choices, f"shift the unit at position {listed}"] if positions else choices)


class StepText:
    """The parts of a step's explanation. With `in_full`, a part also has sums and names that do not decide the move."""

    def __init__(self, words: Words, setup: Setup, step: Step) -> None:
        self.words, self.setup, self.step = words, setup, step
        self.x, self.decision, self.limit = step.combination, step.decision, setup.z_limit(step.after.scores)

    def summary(self) -> str:
        """Return the fullest explanation that is not too long, or else the shortest."""
        parts = [cache(part) for part in (self.combination, self.reason, self.result)]
        for fullness in _FULLNESS:
            text = sentences(*(part(in_full) for part, in_full in zip(parts, fullness, strict=True)))
            if len(text) <= _LONG_SUMMARY:
                break
        return text

    @cached_property
    def too_bad(self) -> str:
        """Describe the values of z that the search no longer wants. Return "" if it has no solution yet."""
        best = self.step.after.scores.best
        if best is None:
            return ""
        return f"{'no better' if self.limit < best else 'worse'} than the best so far ({self.words.z(best)})"

    def combination(self, in_full: bool = True) -> str:
        """Say which variables are 1, whether the combination is feasible, and what the step records."""
        words, x, step = self.words, self.x, self.step
        if not x.units:
            parts = ["The combination ∅ has no units (1s), so every position holds a 0."]
        elif len(x.units) == 1:
            where = f"has one unit (a 1), at position {x.units[0]}"
            parts = [f"The combination {braces(x.units)} {where}, so {words.name(x.units[0])} is 1."]
        else:
            parts = [f"Positions {braces(x.units)} hold units (1s), so {are(words, list(x.units), '1')}."]
        subject = "It" if len(x.units) < 2 else "This combination" if in_full else "This"
        if violated := [i for i, slack in enumerate(x.y, 1) if slack < 0]:
            is_named = len(violated) <= _MOST_NAMED
            which = words.constraints(violated) if is_named else f"{len(violated)} constraints"
            parts.append(f"{subject} violates {which}." if in_full else f"{subject} is not feasible.")
        else:
            recording = ", so we record it" if x in step.recorded else ""
            parts.append(f"{subject} is a feasible solution with z = {words.z(x.z)}{recording}.")
            if any(
                column.complemented or column.name != column.variable for column in words.form.columns[1:]
            ):
                chosen = words.combination(x.units)
                parts.append(f"The solution chooses {'nothing' if chosen == braces(()) else chosen}.")
        if others := [other for other in step.recorded if other != x]:
            last = f"{braces(others[-1].units)}, with z = {words.z(others[-1].z)}"
            which = (
                f"{len(others)} feasible solutions. The last is" if others[1:] else "the feasible solution"
            )
            parts.append(f"We look ahead through class {step.state.p}, and record {which} {last}.")
        return sentences(*parts)

    def expensive_shifts(self) -> str:
        """Say which shifts would make z too bad (Addition 1c). Return "" if there are none."""
        x, units = self.x, self.decision.too_expensive
        if not units:
            return ""
        children = [
            f"{braces(shifted(x.units, j))} (z = {self.words.z(self.setup.child_z(x, j))})" for j in units
        ]
        made = f"{verb(units, 'A shift', 'Shifts')} could make {list_in_words(children, 3)}"
        return f"{made}, but {verb(units, 'that', 'each')} z is {self.too_bad}."

    def choices(self) -> str:
        """List the shifts that remain once the expensive ones are dropped."""
        units = tuple(j for j in self.decision.movable if j not in self.decision.too_expensive)
        start = "Instead, we could" if self.decision.too_expensive else "We could"
        return sentences(self.expensive_shifts(), f"{start} {shifts_text(units)}.")

    @cached_property
    def _argument(self) -> Argument:
        return Argument(self.setup, self.decision.trials[-1], self.limit)

    def reason(self, in_full: bool = True) -> str:
        """Say why the step shifts the units that it does, and no others."""
        decision, z = self.decision, self.words.z(self.x.z)
        match decision.move:
            case "discard":
                fact = f"Its z, {z}, is {self.too_bad}."
                if self.x.z == self.step.after.scores.best:
                    fact = f"We now want only solutions that are better than its z, {z}."
                return f"{fact} A shift never improves z, so we make no shift from here (Test I)."
            case "table rule":
                rule = "The table in the 1972 paper makes no shift from such a combination, so we make none."
                return f"Its z, {z}, equals the best so far. {rule} This can miss other optimal solutions."
            case "dominated":
                assert decision.dominator
                first, last = decision.trials[0].unit, decision.trials[-1].unit + 1
                return (
                    f"Test II shows that the unit at position {first} must be shifted at least to position {last}. "
                    f"But then we could make only combinations that {braces(decision.dominator.units)}, in the same "
                    "class, also leads to. So we make no shift from here (Addition 3)."
                )
            case "stuck" if decision.too_expensive and not in_full:
                return f"Any shift would make z {self.too_bad}, so we make none."
            case "stuck" if decision.too_expensive:
                return f"{self.expensive_shifts()} A shift never improves z, so we make no shift from here."
            case "stuck":
                return "No position is empty, so no shift is possible."
            case "only":
                return sentences(self.expensive_shifts(), self._only_shift())
            case "simple":
                return self._simple_transfer(in_full)
            case "branching":
                purpose = " to satisfy the constraints" if in_full else ""
                test = f"Test II cannot prove that one particular shift is needed{purpose}"
                return f"{self.choices()} {test}, so we try each shift separately."

    def _only_shift(self) -> str:
        unit = self.decision.moving[0]
        if self.decision.too_expensive:
            return f"Only one other shift is possible, so we {shifts_text((unit,))}."
        if not unit:
            return "The only possible shift is to bring in a new unit at position 1."
        if unit == 1:
            return "No new unit can enter while position 1 is full, so the only possible shift is from position 1 to 2."
        return f"Only the unit at position {unit} has an empty position on its right, so we shift that unit."

    def _simple_transfer(self, in_full: bool) -> str:
        trial = self.decision.trials[-1]
        if trial.form == "inherited":
            return (
                f"Test II required the shift that brought a unit to position {trial.unit}. There the unit raises the "
                "slack of no constraint that the test used, so the same proof applies again (Addition 2b). "
                "So we shift this unit, and no other."
            )
        chain = chain_text(self.words, self._argument, self.too_bad, with_sum=in_full)
        if trial.unit:
            return f"{chain} So this unit must be shifted, and we shift no other (Test II)."
        return f"{chain} So a new unit must enter, and we shift no other (Test II)."

    def result(self, in_full: bool = True) -> str:
        """Say which combinations the step makes, and whether the search is over."""
        step, n, parts = self.step, self.words.form.n, []
        children, p = step.children, step.state.p + 1
        if children:
            units = children[0].units
            has_sum = in_full and len(children) == 1 and 1 < len(units) <= 6
            total = f"{' + '.join(map(str, units))} = {p}" if has_sum else p
            made = list_in_words([braces(child.units) for child in children], 4)
            parts.append(f"The {verb(children, 'result is', 'results are')} {made}, in class {total}.")
        if len(children) == 1 and children[0].duplicate:
            parts.append("We made it before, so we drop this copy.")
        elif old := [braces(child.units) for child in children if child.duplicate]:
            copies = verb(old, "copy", "copies")
            parts.append(f"We made {list_in_words(old, 4)} before, so we drop the new {copies}.")
        if step.after.done:
            parts.append("No combination is waiting, so the search is over.")
            if n <= _MOST_COUNTED and step.after.number < 1 << n:
                parts.append(f"It made only {step.after.number:,} of the {1 << n:,} combinations.")
                parts.append("The others were ruled out without being made." if in_full else "")
        return sentences(*parts)
