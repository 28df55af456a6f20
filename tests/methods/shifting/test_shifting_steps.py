"""Recalculate each step of shifting units, and check its trace, its explanation, its questions and its hints.

The recalculation follows Hrouda (1972), with the repairs in docs/differences.md. It uses no code of the product.
A vector is the list of the positions of its units.
"""

import itertools
import math
import random
import re
from fractions import Fraction
from types import SimpleNamespace

import pytest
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

PHRASES = {
    "no units": "∅ has no units",
    "one unit": "combination {set} has one unit (a 1), at position {position}, so {variable} is 1",
    "units": "Positions {set} hold units (1s), so {variables} are 1",
    "violates": "violates {constraints}",
    "violates many": "violates {count} constraints",
    "not feasible": "is not feasible",
    "feasible": "is a feasible solution with z = {z}",
    "meaning": "The solution chooses {combination}",
    "means nothing": "The solution chooses nothing",
    "recorded": "so we record it",
    "another recorded": "through class {p}, and record the feasible solution {set}, with z = {z}",
    "more recorded": "through class {p}, and record {count} feasible solutions. The last is {set}, with z = {z}",
    "none movable": "No position is empty",
    "expensive child": "{set} (z = {z})",
    "more expensive children": ") and {count} more, but",
    "all too expensive": "Any shift would make z",
    "worse": "worse than the best so far ({z})",
    "no better": "no better than the best so far ({z})",
    "discard a tie": "better than its z, {z}",
    "own z": "Its z, {z}, [is|equals]",
    "discard": "no shift from here (Test I)",
    "table rule": "table in the 1972 paper",
    "dominated": "position {first} must be shifted at least to position {last}. But … that {set}, in the same",
    "stuck": "no shift from here.",
    "only a new unit": "only possible shift is to bring in a new unit",
    "only unit 1": "only possible shift is from position 1 to 2",
    "only": "Only the unit at position {unit} has an empty",
    "one other": "Only one other shift",
    "may enter": "[could|we] bring in a new unit",
    "may shift": "shift the unit at position {numbers}",
    "inherited": "brought a unit to position {unit}",
    "unit stays": "that the unit at position {unit} is never shifted",
    "no new unit": "no new unit ever enters, so we have only {count} unit",
    "constraint fails": "then {constraint} cannot be satisfied",
    "simple": "this unit must be shifted, and we shift no other",
    "must enter": "a new unit must enter, and we shift no other",
    "branching": "try each shift separately",
    "children": "The [result is|results are] {sets}, in class ",
    "the duplicate": "We made it before",
    "duplicates": "We made {sets} before",
    "search over": "search is over",
    "made": "made only {count} of the {total} combinations",
    # The remaining phrases are those of the details.
    "may be dominated": "has just one unit further right",
    "cannot move": "Then {variables} [is|are] forced to 1 (F), because",
    "kept at 0": "must keep {variables} at 0 (G)",
    "slack of": "The slack of {constraint} is",
    "d and u": "d - u = {room} - [(|]{least}[)|] = {reach}",
    "too much": "That is negative",
    "fits": "may still be satisfied",
    "newly forced": "being negative, {variables} [is|are] forced",
    "newly excluded": "[negative,|(F), and] {variables} [is|are] excluded",
    "cornered": "no other positions left, so {variables} [is|are] forced",
    "may stay": "has not proved",
}
GREATEST_SLACK = {
    "total": "is at most {slack}",
    "sum": "is {start} with no units, and at best {sum} when {variables} [is|are] 1",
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
    "simple": "Test II",
    "branching": "each shift",
}
UNIT_HINTS = {
    "no unit": "no unit (no 1) at position {position}",
    "blocked": "position {position} cannot be shifted, because position {next} already",
    "last": "position {position} cannot be shifted, because that is the last",
    "cannot enter": "No new unit can enter",
    "unit 0 forgotten": "Include 0",
    "missing": "left out a movable unit",
    "discard a minimum": "has z = {z}, … z = {best}. Can shifting a unit lower",
    "discard a maximum": "has z = {z}, … z = {best}. Can shifting a unit raise",
    "table rule": "table in the 1972 paper",
    "dominated": "Compare this combination with {set}",
    "may enter": "[could|we] bring in a new unit",
    "may shift": "shift the unit at position {numbers}",
    "too expensive": "we get z = {z}, but … z = {best}",
    "not alone": "just this one shift only if",
    "unit stays": "the unit at position {unit} is never shifted",
    "no new unit": "no new unit ever enters",
    "lowest reach": "slack) is {reach}, for {constraint}",
    "no such constraint": "nothing to check",
    "hold a unit": "Can {constraint} still",
    "hold an inheriting unit": "Can every constraint",
    "no reason to stop": "do not stop at a feasible solution",
    "start from the movable": "Make each of these shifts",
    "new unit": "Position 1 gets a new unit",
    "leaves": "leaves position {position}",
    "one place": "moves one position",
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
    "raises": "{variable} [gives|raises it by|raises the slack by] {amount}",
    "lowers": "{variable} [takes|lowers it by|lowers the slack by] {amount}",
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
        # This one ends with four shifts that are too expensive, and the next makes a long summary of them.
        yield example_from([1, 2, 3, 4, 5, 6, 7], [([0, -1, 0, -1, 0, -1, 0], -3)])
        yield example_from([-100 * j for j in range(1, 9)], [([0, 1, 0, 1, 0, 1, 0, 0], 0)])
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


def about_the_vector(example, step, text):
    units = ["no units", "one unit", "units"][min(len(step.vector), 2)]
    first = min(step.vector, default=0)
    expected = says(units, set=step.vector, variables=step.vector, position=first, variable=first)
    if violated := negatives(step.y):
        case = "violates" if len(violated) <= 3 else "violates many"
        is_brief = "is not feasible" in text and len(text) > 330  # Only a long summary may leave them out.
        expected += says("not feasible" if is_brief else case, constraints=violated, count=len(violated))
    else:
        expected += says("feasible", z=example.shown(step.z)) + says_if(
            step.vector in step.recorded, "recorded"
        )
        if complemented := [j for j in example.variables if example.names[j].endswith("′")]:
            expected += says(
                "means nothing" if step.vector == complemented else "meaning", combination=step.vector
            )
    if others := [vector for vector in step.recorded if vector != step.vector]:
        facts = {"p": sum(step.vector), "set": others[-1], "z": example.shown(example.z(others[-1]))}
        expected += says("more recorded" if others[1:] else "another recorded", count=len(others), **facts)
    return expected


def about_the_limit(example, step):
    return says("no better" if step.limit < step.best else "worse", z=example.shown(step.best))


def about_expensive_shifts(example, step):
    if not step.expensive:
        return []
    named = step.expensive if len(step.expensive) <= 3 else step.expensive[:2]
    expected = says_if(named != step.expensive, "more expensive children", count=len(step.expensive) - 2)
    for child in (shift(step.vector, j) for j in named):
        expected += says("expensive child", set=child, z=example.shown(example.z(child)))
    return expected + about_the_limit(example, step)


def about_shifts(units):
    positions = [j for j in units if j]
    return says_if(0 in units, "may enter") + says_if(positions, "may shift", numbers=positions)


def about_the_choices(example, step):
    return about_expensive_shifts(example, step) + about_shifts(
        [j for j in step.movable if j not in step.expensive]
    )


def about_the_supposition(trial):
    return says("unit stays" if trial.unit else "no new unit", unit=trial.unit, count=len(trial.vector))


def about_the_reason(example, step, text):
    z = example.shown(step.z)
    match step.move:
        case "discard" if step.z == step.best:
            return says("discard") + says("discard a tie", z=z)
        case "discard":
            return says("discard") + says("own z", z=z) + about_the_limit(example, step)
        case "table rule":
            return says("table rule") + says("own z", z=z)
        case "dominated":
            ((first, last),) = [(j, k) for j, k in zip(step.vector, step.dominator, strict=True) if j < k]
            return says("dominated", first=first, last=last, set=step.dominator)
        case "stuck" if not step.movable:
            return says("none movable")
        case "stuck" if "Any shift" in text:
            return says("all too expensive") + about_the_limit(example, step)
        case "stuck":
            return says("stuck") + about_expensive_shifts(example, step)
        case "only" if step.expensive:
            return says("one other") + about_the_choices(example, step)
        case "only":
            return says(
                {0: "only a new unit", 1: "only unit 1"}.get(step.moving[0], "only"), unit=step.moving[0]
            )
        case "branching":
            return says("branching") + about_the_choices(example, step)
    trial = step.trials[-1]
    if not trial.lines:
        return says("inherited", unit=trial.unit)
    expected = about_the_supposition(trial) + says("constraint fails", constraint=trial.lines[-1].constraint)
    if "We need" in text:  # The test of the chain of deductions checks what is needed.
        expected += about_the_limit(example, step)
    return expected + says("simple" if trial.unit else "must enter")


def about_the_move(example, step, text):
    expected = about_the_reason(example, step, text)
    if step.children:
        terms, p = re.search(r"in class ((?:\d+ \+ )+\d+ = )?(\d+)\.", text).groups()
        assert int(p) == sum(step.vector) + 1
        assert not terms or [[int(j) for j in re.findall(r"\d+", terms)]] == step.children
        expected += says("children", sets=step.children)
    if step.duplicates:
        expected += says("duplicates" if step.children[1:] else "the duplicate", sets=step.duplicates)
    if step.is_last:
        count, total = step.number + 1, 2**example.n
        expected += says("search over") + says_if(count < total, "made", count=count, total=total)
    return expected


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


def check_greatest_slack(text, example, i, allowed):
    """Check the text's greatest slack of constraint i, and its sum, against the `allowed` combinations."""
    greatest = max(example.slacks(ones)[i] for ones in allowed)
    ((case, facts),) = Wording(GREATEST_SLACK).read(text, example)
    if case == "total":
        assert facts["slack"] == greatest, text
    else:
        row, named = example.a[i], facts["variables"]
        assert facts["sum"] == [example.b[i], *(-row[j] for j in named)], text
        assert (facts["start"], sum(facts["sum"])) == (example.b[i], greatest), text
        assert named in [[j for j in ones if row[j]] for ones in allowed], text
    return greatest


def about_a_line(example, step, trial, k, allowed):
    """Return what the caption of line k must say. Test II still allows for the `allowed` combinations."""
    line = trial.lines[k]
    forced, excluded = (
        (trial.lines[k - 1].forced, trial.lines[k - 1].excluded) if k else (trial.stuck, trial.expensive)
    )
    expected = about_the_supposition(trial) + says("slack of", constraint=line.constraint)
    expected += says("d and u", **vars(line)) + says_if(forced and not k, "cannot move", variables=forced)
    if excluded and not k:
        expected += says("kept at 0", variables=excluded) + about_the_limit(example, step)
    if line.reach < 0:
        return expected + says("too much")
    cornered = [j for j in line.forced if j not in forced and all(j in ones for ones in allowed)]
    new_ones = [j for j in line.forced if j not in forced + cornered]
    new_zeros = [j for j in line.excluded if j not in excluded]
    expected += says_if(new_ones, "newly forced", variables=new_ones)
    expected += says_if(new_zeros, "newly excluded", variables=new_zeros)
    expected += says_if(cornered, "cornered", variables=cornered) + says_if(not new_ones + new_zeros, "fits")
    return expected + says_if(line is trial.lines[-1], "may stay")


def agreeing(combinations, ones, zeros):
    return [one for one in combinations if set(ones) <= set(one) and not set(zeros) & set(one)]


def test_the_explanation_tells_the_case_of_each_step_and_each_line_of_test_two():
    wording, titles = Wording(PHRASES), Wording(TITLES)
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
                    allowed = agreeing(placements(example, options, trial), [], trial.expensive)
                wording.check(caption.text, example, about_a_line(example, step, trial, k, allowed))
                assert check_greatest_slack(caption.text, example, line.constraint, allowed) == line.reach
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


def links_in(text, example):
    """Read a chain of deductions as (constraint, variable, value). Constraint 0 is the objective constraint."""
    chain = r"(?:x\d+′? = )+[01]"
    return [
        (int(constraint or 0), example.names.index(name), int(group[-1]))
        for constraint, values in re.findall(
            rf"(?:We need|c(\d+) constraint needs) ({chain}(?: and {chain})?)", text
        )
        for group in values.split(" and ")
        for name in group.split(" = ")[:-1]
    ]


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
            i, links = trial.lines[-1].constraint, links_in(text, example)
            start = placements(example, options, trial)
            lost = [ones for ones in example.combinations() if leads_to(step.vector, ones)]
            assert all(ones in start for ones in lost if not leads_to(step.children[0], ones))
            allowed = after_the_links(example, step, start, links)
            assert allowed and check_greatest_slack(text, example, i, allowed) < 0, (text, example.text)
            if links:  # The proof fails without its last link.
                rest = after_the_links(example, step, start, links[:-1])
                assert max(example.slacks(ones)[i] for ones in rest) >= 0, (text, example.text)
            lengths.append(len(links))
    assert {0, 1, 2, 3} <= set(lengths)


def test_a_summary_tells_only_the_deductions_that_matter():
    replay = replay_of("balas2", "--algorithm shift")
    (text,) = [frame.caption.text for frame in frames(replay) if frame.step.combination.units == (1, 5)]
    assert (
        "position 5 is never shifted. Then constraint 1 needs x1 = 1, and constraint 3 needs x2 = 1. "
        "But then constraint 4 cannot be satisfied: its slack is at most -1."
    ) in text
    assert text.endswith("{1, 6}, in class 1 + 6 = 7.")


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
    if tested := [trial for trial in step.trials if [trial.unit] == given]:
        lowest = min(tested[-1].lines, key=lambda line: line.reach, default=None)
        if not lowest:
            assert not negatives(step.y)
            return says("not alone") + says("no such constraint")
        supposed = says("unit stays" if given[0] else "no new unit", unit=given[0])
        return says("not alone") + supposed + says("lowest reach", **vars(lowest))
    if step.move == "simple":
        unit, lines = step.trials[-1].unit, step.trials[-1].lines
        supposed = says("unit stays" if unit else "no new unit", unit=unit)
        if not lines:
            return supposed + says("hold an inheriting unit")
        return supposed + says("hold a unit", constraint=lines[-1].constraint)
    if not given and not negatives(step.y):
        return says("no reason to stop")
    return says("start from the movable") + about_shifts(step.movable)


def test_hints_on_the_units():
    wording, reasons = Wording(UNIT_HINTS), Wording(PHRASES)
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
            sums.check(question.reason, example, says("sum", sum=[slack, *filter(None, [leaving, arriving])]))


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
                sums.check(question.reason, example, says("sum", sum=[side, *changes.values()]))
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
