"""The sentences about one step of shifting units: its combination, the reason for its shifts, and the result."""

from functools import cached_property

from balasviz.explain.words import Words, braces, sentences, verb
from balasviz.methods.shifting.algorithm import Step
from balasviz.methods.shifting.combinations import Setup, shifted
from balasviz.methods.shifting.deductions import Argument
from balasviz.methods.shifting.spelling import spelled
from balasviz.methods.shifting.trial_text import chain_text, necessary_shift
from balasviz.problem.errors import list_in_words
from balasviz.problem.standard import Integers

SHIFT_RULE = "A shift moves a unit (a 1) one position right onto a 0, or changes a 0 at position 1 to 1."
_BRIEF_SHIFT_RULE = "A shift moves a 1 to the right, or adds a 1 at position 1."
_LONG_SUMMARY = 420  # A summary with more characters than this is told more briefly.
_MOST_NAMED = 3  # If more constraints than this are violated, they are only counted.
_MOST_EXPENSIVE = 2  # If more shifts than this are too expensive, only the best of them is shown.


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
        """Return the whole explanation. A long one says less about the combination, but gives the whole reason."""
        forms = [(True, SHIFT_RULE), (False, SHIFT_RULE), (False, _BRIEF_SHIFT_RULE)]
        is_forced = self.decision.move == "simple"
        if is_forced:  # The class table's legend says what a shift is, too.
            forms.append((False, ""))
        for in_full, rule in forms:
            reason = sentences(rule, self.reason()) if is_forced else self.reason(rule)
            text = sentences(self.combination(in_full), reason, self.result())
            if len(text) <= _LONG_SUMMARY:
                break
        return text

    def _spelled(self, units: Integers) -> str:
        return spelled(units, self.words.form.n)

    def _with_z(self, units: Integers, z: int) -> str:
        return f"{self._spelled(units)} (z = {self.words.z(z)})"

    @cached_property
    def too_bad(self) -> str:
        """Describe the values of z that the search no longer wants. Return "" if it has no solution yet."""
        best = self.step.after.scores.best
        if best is None:
            return ""
        return f"{'no better' if self.limit < best else 'worse'} than the best so far ({self.words.z(best)})"

    def combination(self, in_full: bool = True) -> str:
        """Say whether the combination is feasible, and what the step records."""
        words, x, step = self.words, self.x, self.step
        start = f"The combination {self._spelled(x.units)}"
        if violated := [i for i, slack in enumerate(x.y, 1) if slack < 0]:
            is_named = len(violated) <= _MOST_NAMED
            which = words.constraints(violated) if is_named else f"{len(violated)} constraints"
            parts = [f"{start} violates {which}." if in_full else f"{start} is not feasible."]
        else:
            chosen = words.combination(x.units)
            solution = "that chooses nothing" if chosen == braces(()) else chosen
            fact = f"stands for the feasible solution {solution}" if in_full else "is feasible"
            recording = ", and we record it" if x in step.recorded else ""
            parts = [f"{start} {fact}, with z = {words.z(x.z)}{recording}."]
        if others := [other for other in step.recorded if other != x]:
            last = self._with_z(others[-1].units, others[-1].z)
            if others[1:]:
                parts.append(
                    f"Lower in the table, we record {len(others)} feasible solutions. The last is {last}."
                )
            else:
                too = " too" if x in step.recorded else ""
                parts.append(f"Lower in the table, {last} is feasible, so we record it{too}.")
        if x.feasible and step.children and x.z == self.limit:
            parts.append("We go on, to look for other solutions with the same z.")
        return sentences(*parts)

    def _dead_end(self) -> str:
        """Say why later shifts cannot help. Use the user's objective, unless only some variables are complemented."""
        complemented = {column.complemented for column in self.words.form.columns[1:]}
        why = "the positions are sorted by how much a 1 there worsens z"
        if complemented == {False} and not self.words.maximize:
            why = "the costs are in rising order"
        if complemented == {True} and self.words.maximize:
            why = 'a 1 means "not chosen", and the values are in rising order'
        return f"No shift ever improves z, because {why}. So we make no shift."

    def _expensive_shifts(self) -> str:
        """Say which shifts would make z too bad (Addition 1c). There must be at least one."""
        x, units = self.x, self.decision.too_expensive
        z_of = {j: self.setup.child_z(x, j) for j in units}
        named: Integers = (min(units, key=z_of.__getitem__),)
        if self.decision.move == "stuck":
            subject = "even the best shift gives" if units[1:] else "the only possible shift gives"
        elif len(units) > _MOST_EXPENSIVE:
            subject = f"{len(units)} of the shifts give at best"
        else:
            subject, named = f"{len(units)} of the shifts give" if units[1:] else "one shift gives", units
        children = list_in_words([self._with_z(shifted(x.units, j), z_of[j]) for j in named])
        skip = "" if self.decision.move == "stuck" else f", so we skip {verb(units, 'it', 'them')}"
        return f"Here {subject} {children}, which {verb(named, 'is', 'are')} {self.too_bad}{skip}."

    def choices(self) -> str:
        """Say which combinations the possible shifts give. The shifts that are too expensive come first."""
        expensive = self.decision.too_expensive
        units = [j for j in self.decision.movable if j not in expensive]
        made = list_in_words([self._spelled(shifted(self.x.units, j)) for j in units], 4)
        if units[1:]:
            subject = f"{'The other' if expensive else 'Here the'} {len(units)} possible shifts give"
        else:
            how = f"from position {units[0]} to {units[0] + 1}" if units[0] else "adding a 1 at position 1"
            subject = f"{'The only other' if expensive else 'Here the only possible'} shift, {how}, gives"
        return sentences(self._expensive_shifts() if expensive else "", f"{subject} {made}.")

    def reason(self, rule: str = SHIFT_RULE) -> str:
        """Say which shifts the step makes, what they give, and why it makes no others. `rule` defines a shift."""
        decision, z = self.decision, self.words.z(self.x.z)
        match decision.move:
            case "discard":
                fact = f"For {self._spelled(self.x.units)}, z = {z} is {self.too_bad}."
                if self.x.z == self.step.after.scores.best:
                    fact = f"We now want only solutions that are better than z = {z}."
                return sentences(fact, rule, self._dead_end())
            case "table rule":
                return (
                    f"For {self._spelled(self.x.units)}, z = {z} equals the best so far. This run copies the table "
                    "in the method's 1972 paper, which shifts no unit (no 1) in such a case. That can miss other "
                    "optimal solutions."
                )
            case "dominated":
                assert decision.dominator
                first, last = decision.trials[0].unit, decision.trials[-1].unit + 1
                return (
                    f"To give a feasible solution that is good enough, the unit (the 1) at position {first} must be "
                    f"shifted to the right, at least to position {last}. But every combination that we could then "
                    f"make can also be made from {self._spelled(decision.dominator.units)}, which is in the table "
                    "too. So we make no shift from here."
                )
            case "stuck" if decision.too_expensive:
                return sentences(rule, self._expensive_shifts(), self._dead_end())
            case "stuck":
                return f"{rule} Here no position holds a 0, so no shift is possible."
            case "only":
                return sentences(rule, self.choices(), "We make that shift.")
            case "simple":
                return self._forced_shift()
            case "branching":
                doubt = "We cannot prove that the constraints need any particular one of them"
                return sentences(rule, self.choices(), f"{doubt}, so we make each shift separately.")

    def _forced_shift(self) -> str:
        """Say why one shift cannot be avoided. The paper calls such a shift a simple transfer."""
        trial = self.decision.trials[-1]
        if trial.form == "inherited":
            why = (
                f"Some constraints forced the shift that brought a unit (a 1) to position {trial.unit}. There the "
                "unit raises the slack of none of those constraints, so they force it further right."
            )
        else:
            why = chain_text(self.words, Argument(self.setup, trial, self.limit), self.too_bad)
        made = self._spelled(self.step.children[0].units)
        return f"{why} So we must {necessary_shift(trial.unit)}, which gives {made}. We make no other shift."

    def result(self) -> str:
        """Say which of the step's new combinations are dropped as copies, and whether the search is over."""
        parts = []
        if old := [self._spelled(child.units) for child in self.step.children if child.duplicate]:
            made = f"{verb(old, 'An earlier step', 'Earlier steps')} already made {list_in_words(old, 4)}"
            parts.append(f"{made}, so we drop the new {verb(old, 'copy', 'copies')}.")
        if self.step.after.done:
            parts.append("No combination is left to examine, so the search is over.")
        return sentences(*parts)
