"""Recalculate each step of shifting units, and check its trace, its explanation, its questions and its hints.

The recalculation follows Hrouda (1972), with the repairs in docs/differences.md. It uses no code of the product.
A vector is the list of the positions of its units.
"""

import itertools
import math
import random
import re
from fractions import Fraction
from pathlib import Path
from types import SimpleNamespace

import pytest
from helpers import run_of
from pictures import frames, replay_of
from recalculation import (
    Product,
    Wording,
    assert_accepts,
    check_mistakes,
    example_from,
    hint_for,
    negatives,
    random_example,
    says,
    says_if,
    subsets,
)

import balasviz
from balasviz.explain.words import Words
from balasviz.methods.shifting.ledger import ShiftLedger
from balasviz.problem.errors import InputError
from balasviz.scene.spans import Span, wrap

PHRASES = {
    "violates": "combination {set} violates {constraints}",
    "violates many": "combination {set} violates {count} constraints",
    "not feasible": "combination {set} is not feasible",
    "feasible": "combination {set} stands for the feasible solution {combination}, with z = {z}",
    "feasible and empty": "combination {set} stands for the feasible solution that chooses nothing, with z = {z}",
    "feasible in brief": "combination {set} is feasible, with z = {z}",
    "recorded": "and we record it",
    "another recorded": "Lower in the table, {set} (z = {z}) is feasible, so we record it",
    "more recorded": "Lower in the table, we record {count} feasible solutions. The last is {set} (z = {z})",
    "ties wanted": "other solutions with the same z",
    "what a shift is": "A shift moves a … position 1",
    "none movable": "no position holds a 0",
    "best is expensive": "even the best shift gives {set} (z = {z}), which is",
    "sole is expensive": "only possible shift gives {set} (z = {z}), which is",
    "one expensive": "one shift gives {set} (z = {z}), which is … so we skip it",
    "two expensive": "2 of the shifts give {set} (z = {z}) and {other:set} (z = {other_z}), which are … skip them",
    "many expensive": "{count} of the shifts give at best {set} (z = {z}), which is … skip them",
    "worse": "worse than the best so far ({z})",
    "no better": "no better than the best so far ({z})",
    "discard a tie": "better than z = {z}",
    "own z": "For {set}, z = {z} [is|equals]",
    "costs rise": "because the costs are in rising order",
    "values rise": '"not chosen", and the values are in rising order',
    "losses rise": "sorted by how much a 1 there worsens z",
    "dead end": "No shift ever improves z, because …. So we make no shift.",
    "table rule": "table in the method's 1972 paper",
    "dominated": "position {first} must be shifted to the right, at least to position {last}. But … from {set}, which",
    "all the shifts": "Here the [only possible shift,|2 possible|3 possible|4 possible]",
    "the other shifts": "The [only other|other]",
    "only a new unit": "shift, adding a 1 at position 1, gives {set}",
    "only": "shift, from position {unit} to {next}, gives {set}",
    "made": "We make that shift",
    "several": "{count} possible shifts give {sets}.",
    "inherited": "brought a unit (a 1) to position {unit}",
    "unit stays": "that the unit (the 1) at position {unit} is never shifted",
    "one unit only": "only shift the unit (the 1) to the right, and never add",
    "no new unit": "only shift the {count} units (the 1s) to the right, and never add",
    "still no new unit": "Suppose that we never add a unit (a 1).",
    "constraint fails": "then {constraint}, now with slack … cannot be satisfied",
    "slack stays": "then no shift, now or later, can raise the slack of {constraint}, which",
    "simple": "must shift the unit at position {unit}, which gives {set}. We make no other",
    "must enter": "must add a unit at position 1, which gives {set}. We make no other",
    "branching": "make each shift separately",
    "duplicates": "already made {sets}, so we drop",
    "search over": "search is over",
    # The remaining phrases are those of the details.
    "may be dominated": "has just one unit further right",
    "slack of": "In {set}, {constraint} has slack",
    "too much": "is negative, so we must shift the unit at position {unit}.",
    "too much without a new unit": "is negative, so we must add a unit",
    "fits": "may still be satisfied",
    "may stay": "without proving that we must shift the unit at position {unit}.",
    "needs no new unit": "without proving that we must add a unit",
}
TITLES = {
    "static": "Quick",
    "unit": "position {unit}",
    "new": "a new unit",
    "line": "line {number} of {count}",
}
PSEUDOCODE = {
    "discard": "compare z",
    "table rule": "record",
    "dominated": "list the possible",
    "stuck": "list the possible",
    "only": "list the possible",
    "simple": "one is forced",
    "branching": "each shift",
}
UNIT_HINTS = {
    "no unit": "no unit (no 1) at position {position}",
    "blocked": "position {position} cannot be shifted, because position {next} already",
    "last": "position {position} cannot be shifted, because that is the last",
    "cannot enter": "answer 0 means a new unit at position 1. But",
    "unit 0 forgotten": "Include 0 in your answer",
    "missing": "left out a movable unit",
    "discard a minimum": "has z = {z}, … z = {best}. Can shifting a unit to the right lower",
    "discard a maximum": "has z = {z}, … z = {best}. Can shifting a unit to the right raise",
    "table rule": "table in the 1972 paper",
    "dominated": "Compare this combination with {set}",
    "may enter": "[can|we] add a new unit",
    "may shift": "[can|If we|or] shift the unit at position {numbers}",
    "too expensive": "we get z = {z}, but … z = {best}",
    "not alone": "You chose one shift of several",
    "unit stays": "the unit at position {unit} is never shifted",
    "no new unit": "we never add a unit",
    "must shift": "If not, we must shift the unit at position {unit},",
    "must enter": "If not, we must add a unit",
    "hold a unit": "Can {constraint} still",
    "hold an inheriting unit": "Can every constraint",
    "no reason to stop": "do not stop at a feasible solution",
    "start from the movable": "makes every possible shift",
    "worse": "unless it makes z worse than the best so far ({z})",
    "no better": "unless it makes z no better than the best so far ({z})",
    "new unit": "Position 1 gets a new unit",
    "leaves": "leaves position {position}",
    "one place": "goes one position",
    "filled": "Position {position} now holds",
    "emptied": "and position {position} is empty",
}
SLACK_HINTS = {
    "parent": "is the slack before the shift",
    "signs": "wrong direction",
    "leaving forgotten": "leaves position {position}",
    "arrival forgotten": "arrives at position {position}",
    "parent forgotten": "Add it to the slack before the shift, {slack}",
    "start": "Before the shift, the slack is {slack}",
    "change raises": "{variable} becomes {value}, which raises the slack by {amount}",
    "change lowers": "{variable} becomes {value}, which lowers the slack by {amount}",
    "no change": "{variable} becomes {value}, which does not change",
    "raises": "{variable} [raises it by|raises the slack by] {amount}",
    "lowers": "{variable} [lowers it by|lowers the slack by] {amount}",
    "slack now": "is the slack of this combination",
    "change alone": "only the change that the units make",
    "empty slack": "no units at all, the slack is {slack}",
    "every place": "has {count} [unit|units] to the right of position {unit}",
    "left out": "leaves out position {position}, which raises the slack by {amount}",
    "no effect": "no unit changes the slack",
}
WORKED_SUM = {"sum": "{sum}."}
NOTICES = {"2d includes 2e": "2d includes 2e"}

OPTION_SETS = [
    {},
    {"find": "one"},
    {"as_printed": True},
    {"additions": "none"},
    {"additions": "none", "find": "one"},
    {"additions": "2a"},
    {"additions": "2b"},
    {"additions": "1,2a,2b"},
    {"additions": "2a,2b,2c"},
    {"additions": "2d"},
    {"additions": "1,2c,2d,3"},
    {"additions": "2a,2e"},
    {"additions": "3"},
]


class Side:
    """The positions on one side of the unit under Test II, with the sets F, G and E of that side."""

    def __init__(self, costs, units, positions, room):
        self.units, self.positions = units, positions
        self.forced = set(itertools.takewhile(units.__contains__, reversed(positions)))
        self.spent = set(self.forced)
        empty = [j for j in positions if j not in units]
        self.excluded = {j for j in empty if costs[j] - costs[max(k for k in units if k < j)] > room}

    @property
    def unspent(self):
        return [j for j in self.units if j not in self.spent]

    def undecided_from(self, first):
        return [j for j in self.positions if j >= first and j not in self.forced | self.excluded]

    def best_places(self, row, units):
        """Place the units from the right, each on the least coefficient that it can reach (2.5)."""
        chosen = []
        for unit in reversed(units):
            chosen.append(min((j for j in self.undecided_from(unit) if j not in chosen), key=row.__getitem__))
        return chosen

    def deduce(self, row, units, chosen, reach, loose=()):
        """Apply (2.7) and (2.8). A new unit can fill any of the `loose` positions."""
        forced = [j for j in loose if -row[j] > reach]
        if chosen:
            others = [j for j in self.undecided_from(units[0]) if j not in chosen]
            self.excluded |= {j for j in others if row[j] - max(row[k] for k in chosen) > reach}
            next_best = min((row[j] for j in others if j not in self.excluded), default=math.inf)
            forced += [k for k in chosen if next_best - row[k] > reach]
        self.excluded |= {j for j in loose if row[j] > reach}
        for k in forced:
            self.forced.add(k)
            self.spent |= {max((j for j in self.unspent if j <= k), default=0)} - {0}

    def tracked_units(self, row):
        """Return the units from ν on, for Addition 2d."""
        units = self.unspent[1:]
        for first, unit in enumerate(units):
            helpful = [j for j in self.undecided_from(unit) if row[j] <= 0]
            ends = [*units[first + 1 :], self.positions[-1] + 1]
            if all(len([j for j in helpful if j < end]) < t for t, end in enumerate(ends, 1)):
                return units[first:]
        return []


def run_test_two(example, additions, vector, unit, limit, is_static=False):
    """Find out whether some constraint must fail while this unit stays."""
    room, m = limit - example.z(vector), len(example.constraints)
    right_units = [j for j in vector if j > unit]
    right = Side(
        example.costs, right_units, range(min(right_units, default=example.n + 1), example.n + 1), room
    )
    sides = [right]
    if additions & {"2d", "2e"} and not is_static:
        sides.append(Side(example.costs, [0, *(j for j in vector if j <= unit)], range(unit + 1), room))
    trial = SimpleNamespace(unit=unit, vector=vector, lines=[], is_static=is_static, satisfied=False)
    trial.stuck = sorted(j for side in sides for j in side.forced if j)
    trial.expensive = sorted(j for side in sides for j in side.excluded)
    sizes = [sum(len(side.forced | side.excluded) for side in sides)]
    for i in negatives(example.slacks(vector)) if is_static else itertools.cycle(example.constraints):
        row, unspent = example.a[i], right.unspent
        loose, tracked, placed = range(unit + 1), [], []
        for left in sides[1:]:
            tracked = left.tracked_units(row) if "2d" in additions else []
            placed = left.best_places(row, tracked)
            loose = [j for j in left.undecided_from(0) if not tracked or j < tracked[0]]
        counted = [j for j in loose if row[j] < 0] + placed + [j for side in sides for j in side.forced]
        chosen = right.best_places(row, unspent)
        line = SimpleNamespace(constraint=i, chosen=chosen, least=sum(row[j] for j in chosen))
        line.room, line.counted = example.b[i] - sum(row[j] for j in counted), sorted(counted + chosen)
        line.reach = line.room - line.least
        trial.lines.append(line)
        if line.reach >= 0 and not is_static:
            right.deduce(row, unspent, chosen, line.reach)
            for left in sides[1:]:
                left.deduce(row, tracked, placed, line.reach, loose)
        line.forced = sorted(j for side in sides for j in side.forced if j)
        line.excluded = sorted(j for side in sides for j in side.excluded)
        sizes.append(sum(len(side.forced | side.excluded) for side in sides))
        line.enlarged, trial.satisfied = sizes[-1] > sizes[-2], line.reach < 0
        # The test stops after m lines that decide nothing. Without Addition 2c, they must be one whole round,
        # and the first round counts as having decided the sets that it starts with.
        count = len(trial.lines)
        may_stop = count >= m and ("2c" in additions or count % m == 0)
        if trial.satisfied or (
            may_stop and sizes[-1] == (sizes[-1 - m] if count > m or "2c" in additions else 0)
        ):
            break
    return trial


def shift(vector, unit):
    return sorted({*vector, unit + 1} - {unit})


def movable_units(example, vector):
    return [j for j in (0, *vector) if j < example.n and j + 1 not in vector]


class Shifting:
    def __init__(self, example, options):
        self.example, self.options, self.best = example, options, None
        default = "1" if options.get("as_printed") else "1,2c,2e"
        self.additions = set(options.get("additions", default).split(","))
        self.inheritances = {}  # For Addition 2b, this maps a vector to a unit and the constraints behind it.

    @property
    def limit(self):
        return math.inf if self.best is None else self.best - (self.options.get("find") == "one")

    def steps(self):
        steps, vectors = [], [[]]
        while vectors:
            following, self.removed = [], []
            for place, vector in enumerate(vectors):
                step = SimpleNamespace(number=len(steps), vector=vector, place=place, class_size=len(vectors))
                step.z, step.y = self.example.z(vector), self.example.slacks(vector)
                step.is_last, step.recorded = False, []
                is_wanted = step.z <= self.limit
                for other in [vector] if "1" not in self.additions else vectors if place == 0 else []:
                    if self.example.is_feasible(other) and self.example.z(other) <= self.limit:
                        self.best = self.example.z(other)
                        step.recorded.append(other)
                if "1" in self.additions:
                    is_wanted = step.z <= self.limit
                step.best, step.limit = self.best, self.limit
                step.movable, step.expensive, step.trials, step.moving = [], [], [], []
                step.move = self._decide(step, vectors) if is_wanted else "discard"
                step.children = [shift(vector, unit) for unit in step.moving]
                step.duplicates = [child for child in step.children if child in following]
                following += [child for child in step.children if child not in step.duplicates]
                if "2b" in self.additions and step.move == "simple" and not step.duplicates:
                    self._pass_on(step)
                steps.append(step)
            vectors = following
        steps[-1].is_last = True
        return steps

    def _test(self, vector, unit, is_static=False):
        return run_test_two(self.example, self.additions, vector, unit, self.limit, is_static)

    def _decide(self, step, vectors):
        if self.options.get("as_printed") and step.z == self.best:
            return "table rule"
        if "3" in self.additions and self._is_dominated(step, vectors):
            self.removed.append(step.vector)
            return "dominated"
        step.movable = movable_units(self.example, step.vector)
        if "1" in self.additions:
            step.expensive = [j for j in step.movable if self.example.z(shift(step.vector, j)) > self.limit]
        step.moving = [j for j in step.movable if j not in step.expensive]
        if len(step.moving) < 2:
            return "only" if step.moving else "stuck"
        for trial in self._trials(step.vector, step.moving):
            step.trials.append(trial)
            if trial.satisfied:
                step.moving = [trial.unit]
                return "simple"
        return "branching"

    def _trials(self, vector, units):
        unit, constraints = self.inheritances.get(tuple(vector), (None, None))
        if unit in units:
            yield SimpleNamespace(unit=unit, lines=[], satisfied=True, inherited=constraints, is_static=False)
        if "2a" in self.additions:
            yield from (self._test(vector, unit, is_static=True) for unit in units)
        if "2a" not in self.additions or self.additions & {"2c", "2d", "2e"}:
            yield from (self._test(vector, unit) for unit in units)

    def _pass_on(self, step):
        trial, child = step.trials[-1], step.children[0]
        behind = [
            line.constraint for line in trial.lines if line.enlarged or line.reach < 0
        ] or trial.inherited
        arrival = trial.unit + 1
        if arrival in movable_units(self.example, child) and all(
            self.example.a[i][arrival] >= 0 for i in behind
        ):
            self.inheritances[tuple(child)] = arrival, behind

    def _is_dominated(self, step, vectors):
        vector = step.vector
        mates = [other for other in vectors if len(other) == len(vector) and other not in self.removed]
        for k, unit in enumerate(vector):
            ahead = [v for v in mates if [t for t, j in enumerate(vector) if v[t] > j] == [k]]
            if not ahead:
                continue
            nearest = min(ahead, key=lambda other: other[k])
            trials = [self._test([*vector[:k], j, *vector[k + 1 :]], j) for j in range(unit, nearest[k])]
            if all(trial.satisfied for trial in trials):
                step.trials, step.dominator = trials, nearest
                return True
        return False


# Few random problems let a vector inherit Test II while several of its units can move, but these do.
INHERITING_EXAMPLES = [
    example_from([1, 1, 2, 3, 3, 4, 4], [([0, 0, 1, 4, 1, -1, -4], -1)]),
    example_from(
        [0, 1, 1, 2, 2, 2],
        [([1, 1, 2, -2, 2, 0], 4), ([-1, 0, 0, 0, -1, 0], -1), ([0, -1, -2, 0, 0, -2], -4)],
    ),
]


def examples_for(options, count):
    first_seed = random.Random(str(options)).randrange(10**6)
    for seed in range(first_seed, first_seed + count):
        example = random_example(seed, variables=(4, 7), constraints=(1, 5 if seed % 3 == 0 else 2))
        if seed % 4 == 1:  # These problems need no sorting, so a position is also the number of its variable.
            ready = example.with_no_negative_cost().sorted_by_cost()
            example = example_from(ready.costs[1:], [(ready.a[i][1:], ready.b[i]) for i in ready.constraints])
        yield example
    if "2b" in options.get("additions", ""):
        yield from INHERITING_EXAMPLES
    if options == {"algorithm": "shift"}:  # In this problem, one step records several solutions.
        yield example_from([0] * 5, [([-1] * 5, -1)])
        yield example_from([-1, -1], [([1, 1], 0)])  # Its only solution chooses nothing.
        # Here every variable is complemented, and some steps have both expensive and useful shifts.
        budgets = [([2, 3, 4, 4, 5, 6, 7], 14), ([3, 2, 5, 1, 3, 4, 6], 11), ([0, -1, 0, 0, 0, 0, 1], 0)]
        yield example_from([-7, -8, -11, -12, -16, -19, -22], budgets, maximize=True)
        # This one ends with four shifts that are too expensive, and the next has large values of z.
        yield example_from([1, 2, 3, 4, 5, 6, 7], [([0, -1, 0, -1, 0, -1, 0], -3)])
        yield example_from([-100 * j for j in range(1, 9)], [([0, 1, 0, 1, 0, 1, 0, 0], 0)])
        # Here a step skips three shifts, and makes another.
        yield example_from([5, 5, 5, 5, 7, 7, 9], [([-3, -2, -3, -1, -5, -3, -3], -10)])
    if options.get("additions") == "3":  # Here one combination dominates another.
        yield example_from([1] * 6, [([0, -1, 0, 0, -1, 0], -2), ([0, 1, -1, 0, 0, -1], -1)])


def cases(count, option_sets=OPTION_SETS):
    """Yield (example, options, product, recalculated steps)."""
    for options in ({"algorithm": "shift", **others} for others in option_sets):
        for as_typed in examples_for(options, count):
            example = as_typed.with_no_negative_cost().sorted_by_cost()
            yield example, options, Product(as_typed, **options), Shifting(example, options).steps()


def label_of(step):
    return f"{sum(step.vector)}/{step.place + 1}" if step.class_size > 1 else str(sum(step.vector))


def test_the_trace_follows_the_paper_under_every_addition():
    for example, options, _, steps in cases(30):
        expected = [
            {
                "label": label_of(step),
                "p": sum(step.vector),
                "vector": step.vector,
                "z": step.z,
                "y": step.y[1:],
                "asterisk": step.move == "simple",
                "dots": [unit + 1 for unit in step.moving],
                "remark": None if negatives(step.y) else "feasible",
                "duplicates_produced": step.duplicates,
            }
            for step in steps
        ]
        trace = [step.as_dict() for step in balasviz.steps(example.problem, **options)]
        assert trace == expected, (example.text, options)


def has_plain_names(example):
    return example.names[1:] == [f"x{j}" for j in example.variables]


def with_sets(text, example):
    """Rewrite each combination's digits, such as 1010, as the set of the positions of its 1s, such as {1, 3}."""

    def as_set(found):
        return "{" + ", ".join(str(j) for j, digit in enumerate(found[0], 1) if digit == "1") + "}"

    return re.sub(rf"(?<![\w-])(?<!= )(?<!far \()[01]{{{example.n}}}\b", as_set, text)


class SpelledWording(Wording):
    """The phrases of texts that write a combination as digits."""

    def read(self, text, example):
        return super().read(with_sets(text, example), example)


def complemented(example):
    return [j for j in example.variables if example.names[j].endswith("′")]


def about_the_vector(example, step, text):
    may_be_brief = len(text) > 330  # Only a long summary may leave out the constraints or the variables.
    if violated := negatives(step.y):
        case = "violates" if len(violated) <= 3 else "violates many"
        case = "not feasible" if may_be_brief and "is not feasible" in text else case
        expected = says(case, set=step.vector, constraints=violated, count=len(violated))
    else:
        case = "feasible and empty" if step.vector == complemented(example) else "feasible"
        case = "feasible in brief" if may_be_brief and "is feasible, with" in text else case
        expected = says(case, set=step.vector, combination=step.vector, z=example.shown(step.z))
        expected += says_if(step.vector in step.recorded, "recorded")
        expected += says_if(step.children and step.z == step.best == step.limit, "ties wanted")
    if others := [vector for vector in step.recorded if vector != step.vector]:
        facts = {"set": others[-1], "z": example.shown(example.z(others[-1]))}
        expected += says("more recorded" if others[1:] else "another recorded", count=len(others), **facts)
    return expected


def about_a_dead_end(example):
    flipped, is_maximum = complemented(example), example.maximize
    if flipped == (list(example.variables) if is_maximum else []):
        return says("values rise" if is_maximum else "costs rise") + says("dead end")
    return says("losses rise") + says("dead end")


def about_the_limit(example, step):
    return says("no better" if step.limit < step.best else "worse", z=example.shown(step.best))


def about_expensive_shifts(example, step):
    if not step.expensive:
        return []
    children = [shift(step.vector, j) for j in step.expensive]
    best = min(children, key=example.z)
    facts = {"set": best, "z": example.shown(example.z(best)), "count": len(children)}
    if step.move == "stuck":
        case = "best is expensive" if children[1:] else "sole is expensive"
    elif len(children) == 2:
        case, (z, other_z) = "two expensive", (example.shown(example.z(child)) for child in children)
        facts = {"set": children[0], "z": z, "other": children[1], "other_z": other_z}
    else:
        case = "many expensive" if children[1:] else "one expensive"
    return says(case, **facts) + about_the_limit(example, step)


def about_shifts(units):
    positions = [j for j in units if j]
    return says_if(0 in units, "may enter") + says_if(positions, "may shift", numbers=positions)


def about_the_choices(example, step):
    units = [j for j in step.movable if j not in step.expensive]
    made = [shift(step.vector, j) for j in units]
    expected = says("what a shift is") + says("the other shifts" if step.expensive else "all the shifts")
    case = "several" if units[1:] else "only" if units[0] else "only a new unit"
    expected += says(case, count=len(made), sets=made, set=made[0], unit=units[0], next=units[0] + 1)
    return expected + about_expensive_shifts(example, step)


def about_the_supposition(trial):
    case = "unit stays" if trial.unit else "no new unit" if trial.vector[1:] else "one unit only"
    return says(case, unit=trial.unit, count=len(trial.vector))


def about_the_reason(example, step, text):
    z = example.shown(step.z)
    own_z = says("own z", set=step.vector, z=z)
    match step.move:
        case "discard" if step.z == step.best:
            return says("what a shift is") + says("discard a tie", z=z) + about_a_dead_end(example)
        case "discard":
            return (
                says("what a shift is") + own_z + about_the_limit(example, step) + about_a_dead_end(example)
            )
        case "table rule":
            return says("table rule") + own_z
        case "dominated":
            ((first, last),) = [(j, k) for j, k in zip(step.vector, step.dominator, strict=True) if j < k]
            return says("dominated", first=first, last=last, set=step.dominator)
        case "stuck" if not step.movable:
            return says("what a shift is") + says("none movable")
        case "stuck":
            return says("what a shift is") + about_expensive_shifts(example, step) + about_a_dead_end(example)
        case "only":
            return says("made") + about_the_choices(example, step)
        case "branching":
            return says("branching") + about_the_choices(example, step)
    trial = step.trials[-1]
    move = says("simple" if trial.unit else "must enter", unit=trial.unit, set=step.children[0])
    # Only a long summary may leave the definition of a shift to the legend.
    is_short_summary = text.startswith("The combination") and len(text) < 360
    move += says_if(is_short_summary or "A shift moves" in text, "what a shift is")
    if not trial.lines:
        return says("inherited", unit=trial.unit) + move
    case = (
        "constraint fails" if "t best" in text else "slack stays"
    )  # `check_greatest_slack` checks which is right.
    expected = about_the_supposition(trial) + says(case, constraint=trial.lines[-1].constraint)
    if "we avoid it" in text:  # The test of the chain of deductions checks what is needed.
        expected += about_the_limit(example, step)
    return expected + move


def about_the_move(example, step, text):
    expected = about_the_reason(example, step, text)
    expected += says_if(step.duplicates, "duplicates", sets=step.duplicates)
    return expected + says_if(step.is_last, "search over")


def placements(example, options, trial):
    """List the combinations that Test II allows for while its unit stays, before it deduces anything.

    It follows the units on the right exactly. On the left, only Addition 2d does so.
    """
    right = [j for j in trial.vector if j > trial.unit]
    left = [j for j in trial.vector if j <= trial.unit]
    follows_left = "2d" in options.get("additions", "") and not trial.is_static
    return [
        ones
        for ones in example.combinations()
        if len(on_right := [j for j in ones if j > trial.unit]) == len(right)
        and leads_to(right, on_right)
        and set(trial.stuck) <= set(ones)
        and (not follows_left or leads_to(left, [j for j in ones if j <= trial.unit]))
    ]


POSITIONS = r"positions? (\d+(?:(?:, | and )\d+\b(?!s))*)"


def numbers_in(text):
    return [int(number) for number in re.findall(r"\d+", text)]


def values_in(text):
    """Read a phrase such as "a 1 at position 2 and 0s at positions 3 and 4" as a list of (position, value)."""
    found = re.findall(rf"([01])s? at {POSITIONS}", text)
    return [(j, int(value)) for value, positions in found for j in numbers_in(positions)]


def check_greatest_slack(text, example, trial, i, allowed):
    """Check the text's greatest slack of constraint i, and its sum, against the `allowed` combinations."""
    greatest, row = max(example.slacks(ones)[i] for ones in allowed), example.a[i]
    slack = example.slacks(trial.vector)[i]
    starts = re.findall(r"(?:has slack|which is|now with slack) (-?\d+)", text)
    assert set(map(int, starts)) == {slack}, text
    found = re.search(r"[Aa]t best, (.*?) ([01]+)\. There, (.*?): (-?\d+(?: [-+] \d+)+) = (-?\d+)\.", text)
    if not found:
        assert greatest == slack and re.search(
            "No shift can then raise|no shift, now or later, can raise", text
        ), text
        assert [j for j in trial.vector if row[j]] in [[j for j in ones if row[j]] for ones in allowed], text
        return greatest
    best = [j for j, digit in enumerate(found[2], 1) if digit == "1"]
    assert best in map(list, allowed) and example.slacks(best)[i] == greatest == int(found[5]), text
    changed = [j for j in example.variables if row[j] and (j in best) != (j in trial.vector)]
    gains = {j: -row[j] if j in best else row[j] for j in changed}
    changed.sort(key=lambda j: gains[j] > 0)
    values = [
        (example.names[j].rstrip("′"), str(int((j in best) != (j in complemented(example))))) for j in changed
    ]
    assert re.findall(r"(\w+) = ([01])", found[3]) == values, text
    terms = [gains[j] for j in changed]
    effects = re.findall(r"(.*?)(lower|raise)s? (?:it|the slack)( by \d+(?:(?:, | and )\d+)*)?", found[3])
    ways = [way for names, way, _ in effects for _ in range(names.count("="))]
    assert ways == ["raise" if term > 0 else "lower" for term in terms], text
    amounts = [amount for _, _, listed in effects for amount in numbers_in(listed)]
    assert amounts == ([abs(term) for term in terms] if len(terms) <= 3 else []), text
    assert [int(term.replace(" ", "")) for term in re.findall(r"(?:[-+] ?)?\d+", found[4])] == [
        slack,
        *terms,
    ], text
    # The reader is warned exactly if no shifts can give this combination while the tested unit stays.
    is_possible = trial.unit in [0, *best] and leads_to(trial.vector, best)
    assert found[1] == ("shifts give" if is_possible else "even if we could remove a unit, we get"), text
    assert ("Even at best" in text) == (is_possible and greatest <= slack), text
    return greatest


def check_what_is_recalled(text, example, trial, k, start):
    """Check that line k recalls each earlier deduction, and that the `start` combinations bear out its reason."""
    needed, fixed = (
        "".join(re.findall(rf"{words}[^.]*", text)) for words in ("So far", "Shifts cannot avoid")
    )
    last = trial.lines[k - 1]
    known = [(j, 1) for j in last.forced] + [(j, 0) for j in last.excluded] if k else []
    recalled = values_in(needed) + values_in(fixed)
    if k and trial.unit in last.forced and (trial.unit, 1) not in recalled:
        recalled.append((trial.unit, 1))  # The supposition says that the tested unit stays.
    assert sorted(recalled) == sorted(known), text
    for sentence in needed, fixed:
        letters = sorted({"GF"[value] for _, value in values_in(sentence)})
        assert re.findall(r"\(([FG])\)", sentence) == letters, text
    assert ("z is" in needed) == bool(k and trial.expensive), text
    constraints = [line.constraint for line in trial.lines[:k]] if "an earlier line" in needed else []
    if named := re.search(r"c(\d+) constraint \(line (\d+)\) is violated", needed):
        constraints = [int(named[1])]
        assert trial.lines[int(named[2]) - 1].constraint == constraints[0], text
    for ones in start:
        if any((j in ones) != value for j, value in known):
            assert any(example.slacks(ones)[i] < 0 for i in constraints), text


def check_a_line(wording, text, example, step, trial, k, allowed):
    """Check the caption of line k of Test II, which still allows for the `allowed` combinations."""
    line, unit = trial.lines[k], trial.unit
    forced, excluded = (
        (trial.lines[k - 1].forced, trial.lines[k - 1].excluded) if k else (trial.stuck, trial.expensive)
    )
    expected = says("still no new unit") if k and not unit else about_the_supposition(trial)
    expected += says("slack of", set=trial.vector, constraint=line.constraint)
    if trial.expensive:
        expected += about_the_limit(example, step)
    cornered = [j for j in line.forced if j not in forced and all(j in ones for ones in allowed)]
    new_ones = [j for j in line.forced if j not in forced + cornered]
    new_zeros = [j for j in line.excluded if j not in excluded]
    if line.reach < 0:
        expected += says("too much" if unit else "too much without a new unit", unit=unit)
    else:
        expected += says_if(not new_ones + new_zeros, "fits")
        expected += says_if(line is trial.lines[-1], "may stay" if unit else "needs no new unit", unit=unit)
    wording.check(text, example, expected)

    values = {
        "We keep": ([] if k else forced, []),
        "We need": ([], [] if k else excluded),
        "For a slack of 0 or more": (new_ones, new_zeros),
        "The units have nowhere else": (cornered, []),
    }
    for start, (ones, zeros) in values.items():
        sentence = "".join(re.findall(rf"{start}[^.]*", text))
        assert values_in(sentence) == [(j, 1) for j in ones] + [(j, 0) for j in zeros], text
        assert re.findall(r"\(([FG])\)", sentence) == ["F"] * bool(ones) + ["G"] * bool(zeros), text


def agreeing(combinations, ones, zeros):
    return [one for one in combinations if set(ones) <= set(one) and not set(zeros) & set(one)]


def test_the_explanation_tells_the_case_of_each_step_and_each_line_of_test_two():
    wording, titles = SpelledWording(PHRASES), Wording(TITLES)
    for example, options, product, steps in cases(12):
        for step in steps:
            summary = product.summary(step.number)
            expected = about_the_vector(example, step, summary.text) + about_the_move(
                example, step, summary.text
            )
            wording.check(summary.text, example, expected)
            assert summary.moved and PSEUDOCODE[step.move] in product.pseudocode(summary)
            last_lines = step.trials[-1].lines if step.trials else []
            assert (summary.trial, summary.lines) == (len(step.trials) - 1, len(last_lines))
            assert list(summary.lit_constraints) == [
                line.constraint for line in last_lines[-1:] if step.move == "simple"
            ]
            if not step.trials:
                (only,) = product.details(step.number)
                assert only.text.startswith(summary.text)
                continue
            first, *middle, last = product.details(step.number)
            choices = (
                says("may be dominated") if step.move == "dominated" else about_the_choices(example, step)
            )
            wording.check(first.text, example, about_the_vector(example, step, "") + choices)
            wording.check(last.text, example, about_the_move(example, step, last.text))
            assert (first.trial, first.lines) == (-1, 0)
            lines = [(t, trial, k) for t, trial in enumerate(step.trials) for k in range(len(trial.lines))]
            for caption, (t, trial, k) in zip(middle, lines, strict=True):
                line = trial.lines[k]
                if not k:
                    start = allowed = agreeing(placements(example, options, trial), [], trial.expensive)
                check_what_is_recalled(caption.text, example, trial, k, start)
                check_a_line(wording, caption.text, example, step, trial, k, allowed)
                assert (
                    check_greatest_slack(caption.text, example, trial, line.constraint, allowed) == line.reach
                )
                allowed = agreeing(allowed, line.forced, line.excluded)
                place = says("line", number=k + 1, count=len(trial.lines))
                place += says("unit" if trial.unit else "new", unit=trial.unit)
                titles.check(caption.title, example, place + says_if(trial.is_static, "static"))
                assert (caption.trial, caption.lines, caption.lit_constraints) == (
                    t,
                    k + 1,
                    (line.constraint,),
                )
                assert not caption.in_problem
    assert not wording.cases_never_told


def links_in(text):
    """Read a chain of deductions as (constraint, position, value). Constraint 0 is the objective constraint."""
    expensive = "".join(re.findall(r"A 1 at position ([\d or]+) could raise", text))
    links = [(0, j, 0) for j in numbers_in(expensive)]
    for constraint, need in re.findall(r"c(\d+) constraint needs (.*?)(?=\. | the c\d)", text):
        leaving = re.match(rf"the units? at {POSITIONS} further right, leaving (a 0|0s) there", need)
        values = [(j, 0) for j in numbers_in(leaving[1])] if leaving else values_in(need)
        links += [(int(constraint), j, value) for j, value in values]
    return links


def after_the_links(example, step, allowed, links):
    """Return the `allowed` combinations that agree with the links, or None if a link does not follow."""
    for i, j, value in links:
        others = [ones for ones in allowed if (j in ones) != value]
        if i and any(example.slacks(ones)[i] >= 0 for ones in others):
            return None
        # A combination is too expensive only if the shifts can really make it.
        if not i and any(example.z(ones) <= step.limit for ones in others if leads_to(step.vector, ones)):
            return None
        allowed = [ones for ones in allowed if ones not in others]
    return allowed


def test_the_chain_of_deductions_in_a_summary_proves_that_the_unit_must_be_shifted():
    lengths = []
    for example, options, product, steps in cases(40):
        for step in (step for step in steps if step.move == "simple" and step.trials[-1].lines):
            trial, text = step.trials[-1], product.summary(step.number).text
            i, links = trial.lines[-1].constraint, links_in(text)
            start = placements(example, options, trial)
            lost = [ones for ones in example.combinations() if leads_to(step.vector, ones)]
            assert all(ones in start for ones in lost if not leads_to(step.children[0], ones))
            allowed = after_the_links(example, step, start, links)
            assert allowed and check_greatest_slack(text, example, trial, i, allowed) < 0, (
                text,
                example.text,
            )
            needs = [link for link in links if link[0]]
            assert ("or else" in text) == bool(needs), text
            if stated := re.search(r"its slack is at most (-?\d+)", text):
                ((constraint, j, value),) = needs
                others = [
                    one for one in after_the_links(example, step, start, links[:-1]) if (j in one) != value
                ]
                assert max(example.slacks(one)[constraint] for one in others) == int(stated[1]) < 0, text
            if links:  # The proof fails without its last link.
                rest = after_the_links(example, step, start, links[:-1])
                assert max(example.slacks(ones)[i] for ones in rest) >= 0, (text, example.text)
            lengths.append(len(links))
    assert {0, 1, 2, 3} <= set(lengths)


def test_a_summary_tells_only_the_deductions_that_matter():
    replay = replay_of("balas2", "--algorithm shift")
    (text,) = [frame.caption.text for frame in frames(replay) if frame.step.combination.units == (1, 5)]
    assert (
        "position 5 is never shifted. Then constraint 1 needs to keep a 1 at position 1, and "
        "constraint 3 needs a 1 at position 2, or else one of them is violated. But then constraint 4, now with "
        "slack 1, cannot be satisfied. Even at best, shifts give 1100100000. There, x2 = 1 lowers the slack by 2: "
        "1 - 2 = -1."
    ) in text
    assert "shift the unit at position 5, which gives 1000010000." in text


def test_a_summary_names_no_test_and_fits_the_panel():
    campus = (Path(__file__).parents[2] / "data" / "campus.txt").read_text()
    for problem in "first", campus:
        replay = replay_of(problem, "--algorithm shift")
        assert all(len(meaning) <= 76 for meaning in replay.story.meanings.values())
        for frame in list(frames(replay))[:-1]:
            assert not re.search("Test|Addition|class", frame.caption.text)
            assert len(wrap([Span(frame.caption.text)], 76)) <= 6


def test_a_long_combination_is_written_as_the_positions_of_its_units():
    product = Product(example_from([1] * 17, [([-1] * 17, -2)]), algorithm="shift")
    assert "combination {all 0} violates" in product.summary(0).text
    assert "which gives {1s at positions 1, 2}." in product.summary(2).text


def test_a_line_of_the_table_marks_the_units_and_where_they_arrive():
    for example, _, product, steps in cases(12, [{}]):
        for step in steps:
            headings, cells = zip(*product.table_line(step.number), strict=True)
            marks = [
                "1" if j in step.vector else "•" if j - 1 in step.moving else "" for j in example.variables
            ]
            asterisk = "*" if step.move == "simple" else ""
            assert list(cells) == [label_of(step), *marks, asterisk, *step.y[1:], str(example.shown(step.z))]
            names = [
                str(j) if has_plain_names(example) else f"{j}:{example.names[j]}" for j in example.variables
            ]
            assert list(headings[1 : example.n + 1]) == names
            # The panel that shows how the vector was made lists the shifts that lead to it.
            made = []
            for position in product.positions_filled(step.number):
                assert position - 1 in movable_units(example, made)
                made = shift(made, position - 1)
            assert made == step.vector
        assert product.chapters(len(steps)) == [step.number for step in steps if step.place == 0]
        # The progress is the share of the classes that have been finished.
        classes = sum(example.variables) + 1
        for step, following in itertools.pairwise(steps):
            assert product.share_done(step.number) == pytest.approx(Fraction(sum(following.vector), classes))
        assert product.share_done(steps[-1].number) == 1


def test_the_graph_has_an_edge_for_each_shift():
    for example, options, _, steps in cases(12, [{"additions": "none"}]):
        graph, number_of = (
            balasviz.tree(example.problem, **options),
            {tuple(s.vector): s.number for s in steps},
        )
        assert dict(graph.edges.items()) == {
            (step.number, number_of[tuple(child)]): {
                "label": f"{j}→{j + 1}",
                "duplicate": child in step.duplicates,
            }
            for step in steps
            for j, child in zip(step.moving, step.children, strict=True)
        }
        for step in steps:
            node = graph.nodes[step.number]
            assert node["label"].endswith("*") == (step.move == "simple")
            assert node["outcome"] == ("" if step.moving else "closed")
            assert node["objective"] == ("" if negatives(step.y) else str(example.shown(step.z)))


def leads_to(vector, target):
    """Units only move to the right, and new ones come in at the left."""
    return len(vector) <= len(target) and all(
        j <= k for j, k in zip(vector[::-1], target[::-1], strict=False)
    )


def test_a_combination_is_ruled_out_once_no_waiting_vector_leads_to_it():
    for example, _, product, steps in cases(4, [{}, {"additions": "none"}]):
        waiting, fates, counts, checked = [[]], {}, [], set()
        for step in steps:
            settled_before = len(fates)
            fates |= {tuple(vector): (step.number, "recorded") for vector in step.recorded}
            checked |= {tuple(vector) for vector in (step.vector, *step.recorded)}
            assert product.map_of_a_vector(len(steps), step.number, True) == (len(checked), len(fates), 0)
            assert product.map_of_a_vector(len(steps), step.number, False)[1] == settled_before
            fates.setdefault(tuple(step.vector), (step.number, "examined"))
            waiting = waiting[1:] + [child for child in step.children if child not in step.duplicates]
            for ones in example.combinations():
                if not any(leads_to(vector, ones) for vector in waiting):
                    fates.setdefault(tuple(ones), (step.number, "cut off"))
            counts.append((len(checked), len(fates)))
        assert product.settled_count(len(steps)) == counts
        for ones in example.combinations()[:25]:
            assert product.fate_of(ones) == fates[tuple(ones)]


def test_why_names_the_last_step_that_could_have_made_a_combination_and_its_reason():
    moves = set()
    for example, options, _, steps in cases(4, [{}, {"additions": "none"}, {"additions": "3"}]):
        run = run_of(example.problem, " ".join(f"--{name}={value}" for name, value in options.items()))
        for ones in example.combinations():
            tracker = ShiftLedger(run).tracker(tuple(ones))
            settled = next(filter(None, map(tracker.settled_by, run.steps())))
            if settled.how != "cut off":
                continue
            step = [step for step in steps if leads_to(step.vector, ones)][-1]
            text = with_sets(tracker.reason(settled, "", Words(run.form)), example)
            sets = [numbers_in(found) for found in re.findall(r"\{.*?\}", text)]
            assert sets == [list(ones), step.vector, *(step.children if step.move == "simple" else [])], text
            made = (
                [step.vector] if step.move == "discard" else [shift(step.vector, j) for j in step.expensive]
            )
            values = []
            if step.move not in ("simple", "dominated"):
                values = [min(example.z(one) for one in made if leads_to(one, ones)), step.best]
            assert re.findall(r"z = (-?\d+)", text) == [str(example.shown(z)) for z in values], (
                text,
                options,
            )
            moves.add(step.move)
    assert moves >= {"simple", "discard", "stuck", "only", "branching"}


def test_a_wrong_addition_lists_the_names_and_says_where_to_read_about_them():
    with pytest.raises(InputError, match=r"no choice '9'.* 1, 2a, 2b, 2c, 2d, 2e and 3\..* section 3"):
        balasviz.solve("first", algorithm="shift", additions="1,9")


def test_a_class_lists_each_vector_where_it_was_made_with_its_duplicates():
    for _, _, product, steps in cases(10, [{"additions": "none"}]):
        for first in (step for step in steps[1:] if step.place == 0):
            parents = [step for step in steps if sum(step.vector) == sum(first.vector) - 1]
            made = [(child, child in parent.duplicates) for parent in parents for child in parent.children]
            assert product.class_table(first.number) == made


@pytest.mark.parametrize(("n", "settled"), [(16, 1), (17, 0)])
def test_ruled_out_combinations_are_counted_up_to_sixteen_variables(n, settled):
    example = example_from([1] * n, [([-1] * n, -2)])
    assert Product(example, algorithm="shift").settled_count(1) == [(1, settled)]


def typed(positions):
    return " ".join(map(str, positions)) or "none"


def about_an_immovable_unit(example, step, j):
    if j not in (0, *step.vector):
        return says("no unit", position=j)
    return says("last" if j == example.n else "blocked" if j else "cannot enter", position=j, next=j + 1)


def about_wrongly_moved_units(example, step, given):
    best = None if step.best is None else example.shown(step.best)
    if step.move == "discard":
        return says(
            "discard a maximum" if example.maximize else "discard a minimum",
            z=example.shown(step.z),
            best=best,
        )
    if step.move in ("table rule", "dominated"):
        return says(step.move, set=getattr(step, "dominator", None))
    if immovable := [j for j in given if j not in step.movable]:
        return about_an_immovable_unit(example, step, immovable[0])
    if expensive := [j for j in given if j in step.expensive]:
        z = example.shown(example.z(shift(step.vector, expensive[0])))
        return about_shifts(expensive[:1]) + says("too expensive", z=z, best=best)
    if given in [[trial.unit] for trial in step.trials]:
        return says("not alone") + says("unit stays" if given[0] else "no new unit", unit=given[0])
    if step.move == "simple":
        unit, lines = step.trials[-1].unit, step.trials[-1].lines
        supposed = says("unit stays" if unit else "no new unit", unit=unit)
        supposed += says("must shift" if unit else "must enter", unit=unit)
        if not lines:
            return supposed + says("hold an inheriting unit")
        return supposed + says("hold a unit", constraint=lines[-1].constraint)
    if not given and not negatives(step.y):
        return says("no reason to stop")
    unless = about_the_limit(example, step) if step.expensive else []
    return says("start from the movable") + about_shifts(step.movable) + unless


def test_hints_on_the_units():
    wording, reasons = SpelledWording(UNIT_HINTS), SpelledWording(PHRASES)
    for example, _, product, steps in cases(
        5, [*OPTION_SETS[:4], {"additions": "2a,2b"}, {"additions": "3"}]
    ):
        for step in steps:
            quiz, movable = product.quiz(step.number), movable_units(example, step.vector)
            asked_movable, asked_moving = quiz.ask("free"), quiz.ask("moving")
            assert_accepts(asked_movable, typed(movable))
            assert_accepts(asked_moving, typed(step.moving))
            reasons.check(asked_moving.reason, example, about_the_reason(example, step, asked_moving.reason))
            for question in asked_movable, asked_moving:
                assert [key.value for key in question.pad.keys] == [0, *step.vector]
            for given in [*subsets(movable)[:8], [0, *step.vector], [1], list(example.variables)]:
                if given != step.moving:
                    expected = about_wrongly_moved_units(example, step, given)
                    wording.check(hint_for(asked_moving, typed(given)), example, expected)
                if extra := [j for j in given if j not in movable]:
                    expected = about_an_immovable_unit(example, step, extra[0])
                else:
                    expected = says("unit 0 forgotten" if 0 in movable and 0 not in given else "missing")
                if given != movable:
                    wording.check(hint_for(asked_movable, typed(given)), example, expected)
            for unit in step.moving[:1]:
                question = quiz.ask("child")
                assert_accepts(question, typed(step.children[0]))
                if example.n > 2:
                    assert_accepts(
                        question, "".join(str(int(j in step.children[0])) for j in example.variables)
                    )
                kept = says("leaves", position=unit) if unit else says("new unit")
                wording.check(hint_for(question, typed(step.vector)), example, kept)
                wording.check(hint_for(question, "none"), example, says("one place" if unit else "new unit"))
                reason = says("filled", position=unit + 1) + says_if(unit, "emptied", position=unit)
                wording.check(question.reason, example, reason)
    assert not wording.cases_never_told


def about_an_effect(j, change):
    return says("raises" if change > 0 else "lowers", variable=j, amount=abs(change))


def about_a_change(j, value, change):
    case = "change raises" if change > 0 else "change lowers" if change < 0 else "no change"
    return says(case, variable=j, value=value, amount=abs(change))


def test_hints_on_the_slack_of_a_child():
    wording, sums = Wording(SLACK_HINTS), Wording(WORKED_SUM)
    for example, _, product, steps in cases(15, [{}]):
        for step in (step for step in steps if step.moving):
            i, unit = step.number % len(example.constraints) + 1, step.moving[0]
            slack, leaving, arriving = step.y[i], example.a[i][unit], -example.a[i][unit + 1]
            left, arrived = (
                about_a_change(unit, 0, leaving) if unit else [],
                about_a_change(unit + 1, 1, arriving),
            )
            mistakes = [
                (slack, says("parent")),
                (slack - leaving - arriving, says("signs") + left + arrived),
                (slack + arriving, says("leaving forgotten", position=unit) + left),
                (slack + leaving, says("arrival forgotten", position=unit + 1) + arrived),
                (leaving + arriving, says("parent forgotten", slack=slack)),
            ]
            otherwise = says("start", slack=slack) + left + arrived
            question = product.quiz(step.number).ask("child-slack", f"c{i}")
            check_mistakes(
                wording, example, question, example.slacks(step.children[0])[i], mistakes, otherwise
            )
            working, _, total = question.reason.rpartition(". ")
            wording.check(working, example, left + arrived)
            sums.check(total, example, says("sum", sum=[slack, *filter(None, [leaving, arriving])]))


def test_hints_on_a_reach_while_a_unit_stays():
    wording, sums = Wording(SLACK_HINTS), Wording(WORKED_SUM)
    for example, _, product, steps in cases(6, [{}, {"additions": "none"}, {"additions": "2a,2e"}]):
        for step in (step for step in steps if step.trials):
            quiz, trial = product.quiz(step.number), step.trials[-1]
            for number, line in enumerate(trial.lines[:3], 1):
                row, side = example.a[line.constraint], example.b[line.constraint]
                changes = {j: -row[j] for j in line.counted if row[j]}
                on_the_right = len([j for j in step.vector if j > trial.unit])
                mistakes = [
                    (step.y[line.constraint], says("slack now")),
                    (line.reach - side, says("change alone") + says("empty slack", slack=side)),
                    (
                        side - sum(min(value, 0) for value in row),
                        says("every place", count=on_the_right, unit=trial.unit),
                    ),
                    *(
                        (line.reach - c, says("left out", position=j, amount=c))
                        for j, c in changes.items()
                        if c > 0
                    ),
                ]
                effects = [told for j, change in changes.items() for told in about_an_effect(j, change)]
                arguments = [str(trial.unit), str(number)] if number > 1 else [str(trial.unit)]
                question = quiz.ask("held-reach", *arguments)
                otherwise = says("empty slack", slack=side) + (effects or says("no effect"))
                if len(changes) <= 6:  # A longer list is cut short.
                    check_mistakes(wording, example, question, line.reach, mistakes, otherwise)
                working, _, total = question.reason.rpartition(". ")
                assert f"{working}." == question.hint(10**6)
                sums.check(total, example, says("sum", sum=[side, *changes.values()]))
                assert quiz.fact("held-reach", *arguments) == str(line.reach)
                shown = quiz.moment("held-reach", *arguments).caption
                assert (shown.lines, shown.lit_constraints, shown.in_problem) == (
                    number,
                    (line.constraint,),
                    True,
                )
            assert (int(quiz.fact("u")), int(quiz.fact("d"))) == (trial.lines[-1].least, trial.lines[-1].room)


def test_practice_asks_about_the_units_and_then_about_the_child():
    for example, _, product, steps in cases(8, [{}, {"additions": "none"}]):
        for step in steps:
            quiz = product.quiz(step.number)
            # Every third step asks for the child's slack instead of its positions.
            about_child = ["slack" if step.number % 3 == 2 else "child"] if step.children else []
            questions = quiz.practice()
            assert [one.kind for one in questions] == ["free units"] * bool(step.movable) + [
                "move"
            ] + about_child
            # The student sees a solution that the step records before being asked what moves.
            assert {bool(one.given and one.given.scored) for one in questions} == {bool(step.recorded)}
            assert_accepts(quiz.ask("feasible"), "no" if negatives(step.y) else "yes")
            assert [int(quiz.fact("y", f"c{i}")) for i in example.constraints] == step.y[1:]
            assert (quiz.fact("children") == "none") == (not step.children)
            if not step.trials:
                with pytest.raises(balasviz.InputError):
                    quiz.fact("u")


@pytest.mark.parametrize(
    ("additions", "is_told"), [("2d,2e", True), ("1,2d,2e", True), ("2d", False), ("2e", False)]
)
def test_a_notice_says_that_addition_2d_includes_2e(additions, is_told):
    notices = balasviz.solve("first", algorithm="shift", additions=additions).notices
    assert any(NOTICES["2d includes 2e"] in notice for notice in notices) == is_told


@pytest.mark.parametrize(
    "limits", [{"max_vectors": 3}, {"max_vectors": 3, "max_steps": 5}, {"max_vectors": 5, "max_steps": 3}]
)
def test_the_lower_of_the_two_limits_stops_the_run(limits):
    result = balasviz.solve("balas2", algorithm="shift", **limits)
    assert (result.status, result.iterations) == ("stopped", 3)


@pytest.mark.parametrize(("additions", "listed"), [("2c,1", "1, 2c"), ("none", "none")])
def test_a_worksheet_lists_the_additions_in_use(additions, listed):
    product = Product(example_from([1, 2], [([-1, -1], -1)]), algorithm="shift", additions=additions)
    assert f" {listed}." in product.worksheet_instructions()
