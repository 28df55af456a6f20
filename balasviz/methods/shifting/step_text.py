"""The sentences about one step of shifting units: its combination, the reason for its move, and the result."""

from functools import cached_property

from balasviz.explain.words import Words, braces, sentences, verb
from balasviz.methods.shifting.algorithm import Step
from balasviz.methods.shifting.combinations import Setup, shifted
from balasviz.methods.shifting.deductions import Argument
from balasviz.methods.shifting.spelling import spelled
from balasviz.methods.shifting.trial_text import chain_text
from balasviz.problem.errors import counted, list_in_words
from balasviz.problem.standard import Integers

_LONG_SUMMARY = 420  # A summary with more characters than this describes its combination briefly.
_MOST_NAMED = 3  # If more constraints than this are violated, they are only counted.
_MOST_EXPENSIVE = 2  # If more shifts than this are too expensive, only the best of them is shown.
_DEAD_END = "So we drop all the combinations that would come from this one."


def shifts_text(units: Integers) -> str:
    """Name the shifts of these units as a choice, as in "shift the unit at position 2 or 4 to the right"."""
    positions = [str(j) for j in units if j]
    listed = " or ".join(filter(None, [", ".join(positions[:-1]), *positions[-1:]]))
    choices = ["add a new unit at position 1"] if 0 in units else []
    if positions:
        choices.append(f"shift the unit at position {listed} to the right")
    return ", or ".join(choices)


class StepText:
    """The parts of a step's explanation. They name no test, because each must be clear on its own."""

    def __init__(self, words: Words, setup: Setup, step: Step) -> None:
        self.words, self.setup, self.step = words, setup, step
        self.x, self.decision, self.limit = step.combination, step.decision, setup.z_limit(step.after.scores)

    def summary(self) -> str:
        """Return the whole explanation. A long one says less about the combination, and never less about the move."""
        move = sentences(self.reason(), self.result())
        text = sentences(self.combination(), move)
        return text if len(text) <= _LONG_SUMMARY else sentences(self.combination(in_full=False), move)

    def _spelled(self, units: Integers) -> str:
        return spelled(units, self.words.form.n)

    @cached_property
    def too_bad(self) -> str:
        """Describe the values of z that the search no longer wants. Return "" if it has no solution yet."""
        best = self.step.after.scores.best
        if best is None:
            return ""
        return f"{'no better' if self.limit < best else 'worse'} than the best so far ({self.words.z(best)})"

    def combination(self, in_full: bool = True) -> str:
        """Say how many units the combination has, whether it is feasible, and what the step records."""
        words, x, step = self.words, self.x, self.step
        units = (
            f"{counted(len(x.units), 'unit')} ({verb(x.units, 'a 1', '1s')})" if x.units else "no units (1s)"
        )
        start = f"The combination {self._spelled(x.units)} has {units}"
        if violated := [i for i, slack in enumerate(x.y, 1) if slack < 0]:
            is_named = len(violated) <= _MOST_NAMED
            which = words.constraints(violated) if is_named else f"{len(violated)} constraints"
            parts = [f"{start}, and violates {which}." if in_full else f"{start}, and is not feasible."]
        else:
            chosen = words.combination(x.units)
            solution = "that chooses nothing" if chosen == braces(()) else chosen
            recording = ", which we record" if x in step.recorded else ""
            parts = [
                f"{start}. It stands for the feasible solution {solution}, with z = {words.z(x.z)}{recording}."
            ]
        if others := [other for other in step.recorded if other != x]:
            last = f"{self._spelled(others[-1].units)}, with z = {words.z(others[-1].z)}"
            if others[1:]:
                found = f"{len(others)} combinations are feasible, and we record them now. The last is {last}"
            else:
                found = f"{last}, is feasible, and we record it now"
            parts.append(f"Further down the table, {found}.")
        if x.feasible and step.children and x.z == self.limit:
            parts.append("We go on, to look for other solutions with the same z.")
        return sentences(*parts)

    def _why_z_never_improves(self) -> str:
        """Give the reason in the terms of the user's objective, unless only some variables are complemented."""
        complemented = {column.complemented for column in self.words.form.columns[1:]}
        if complemented == {False} and not self.words.maximize:
            return "the costs are sorted in rising order"
        if complemented == {True} and self.words.maximize:
            return "a unit sets its variable to 0, and the values are sorted in rising order"
        return "the positions are sorted by how much a unit there worsens z"

    def expensive_shifts(self) -> str:
        """Say which shifts would make z too bad (Addition 1c). Return "" if there are none."""
        x, units = self.x, self.decision.too_expensive
        if not units:
            return ""
        z_of = {j: self.setup.child_z(x, j) for j in units}
        named = units if len(units) <= _MOST_EXPENSIVE else (min(units, key=z_of.__getitem__),)
        children = [f"{self._spelled(shifted(x.units, j))} (z = {self.words.z(z_of[j])})" for j in named]
        how = "Shifting a unit to the right"
        if 0 in units:
            how = "A new unit or a shift to the right" if units[1:] else "A new unit at position 1"
        give, which = "give" if named == units else "at best give", verb(named, "that", "each")
        return f"{how} would {give} {list_in_words(children)}, but {which} z is {self.too_bad}."

    def choices(self) -> str:
        """List the shifts that remain once the expensive ones are dropped."""
        units = tuple(j for j in self.decision.movable if j not in self.decision.too_expensive)
        start = "Instead, we could" if self.decision.too_expensive else "We could"
        return sentences(self.expensive_shifts(), f"{start} {shifts_text(units)}.")

    def reason(self) -> str:
        """Say why the step shifts the units that it does, and no others."""
        decision, z = self.decision, self.words.z(self.x.z)
        match decision.move:
            case "discard":
                fact = f"For {self._spelled(self.x.units)}, z = {z} is {self.too_bad}."
                if self.x.z == self.step.after.scores.best:
                    fact = f"We now want only solutions that are better than z = {z}."
                return (
                    f"{fact} Adding a unit or shifting one to the right never improves z, because "
                    f"{self._why_z_never_improves()}. {_DEAD_END}"
                )
            case "table rule":
                return (
                    f"For {self._spelled(self.x.units)}, z = {z} equals the best so far. This run copies the table "
                    "in the method's 1972 paper, which shifts no unit in such a case. That can miss other optimal "
                    "solutions."
                )
            case "dominated":
                assert decision.dominator
                first, last = decision.trials[0].unit, decision.trials[-1].unit + 1
                return (
                    f"To give a feasible solution that is good enough, the unit at position {first} must be shifted "
                    f"to the right, at least to position {last}. But every combination that we could then make can "
                    f"also be made from {self._spelled(decision.dominator.units)}, which is in the table too. So we "
                    "make no shift from here."
                )
            case "stuck" if decision.too_expensive:
                why = f"More shifts never improve z, because {self._why_z_never_improves()}."
                return sentences(self.expensive_shifts(), why, _DEAD_END)
            case "stuck":
                return "No position holds a 0, so we cannot add a unit or shift one to the right."
            case "only":
                return sentences(self.expensive_shifts(), self._only_shift())
            case "simple":
                return self._forced_shift()
            case "branching":
                doubt = "We cannot prove that the constraints force any one of these moves"
                return f"{self.choices()} {doubt}, so we try each move separately."

    def _only_shift(self) -> str:
        unit = self.decision.moving[0]
        if self.decision.too_expensive:
            return f"Only one other move is possible, so we {shifts_text((unit,))}."
        if not unit:
            return "There is no unit that we can shift to the right, so we add a new unit at position 1."
        return (
            "A new unit can be added only at position 1, which is taken. "
            f"Only the unit at position {unit} has a 0 on its right, so we shift it to position {unit + 1}."
        )

    def _forced_shift(self) -> str:
        """Say why one shift cannot be avoided. The paper calls such a shift a simple transfer."""
        trial = self.decision.trials[-1]
        if trial.form == "inherited":
            why = (
                f"Some constraints forced the shift that brought a unit to position {trial.unit}. There the unit "
                "raises the slack of none of those constraints, so they force it to move again."
            )
        else:
            why = chain_text(self.words, Argument(self.setup, trial, self.limit), self.too_bad)
        if trial.unit:
            return f"{why} So we must shift this unit to position {trial.unit + 1}, and we try no other move."
        return f"{why} So we must add a new unit at position 1, and we try no other move."

    def result(self) -> str:
        """Say which combinations the step makes, and whether the search is over."""
        children, parts = self.step.children, []
        if children:
            made = list_in_words([self._spelled(child.units) for child in children], 4)
            parts.append(f"The {verb(children, 'result is', 'results are')} {made}.")
        if len(children) == 1 and children[0].duplicate:
            parts.append("We made it before, so we drop this copy.")
        elif old := [self._spelled(child.units) for child in children if child.duplicate]:
            copies = verb(old, "copy", "copies")
            parts.append(f"We made {list_in_words(old, 4)} before, so we drop the new {copies}.")
        if self.step.after.done:
            parts.append("No combination is left to examine, so the search is over.")
        return sentences(*parts)
