"""Recalculate each step of shifting units, and check its trace, its explanation, its questions and its hints.

The recalculation follows Hrouda (1972), with the repairs in docs/differences.md. It uses no code of the product.
A vector is the list of the positions of its units.
"""

import itertools
import math
import random
from fractions import Fraction
from types import SimpleNamespace

import pytest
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
    "violates": "{set} breaks {constraints}",
    "violates many": "{set} breaks {count} rows",
    "feasible": "{set}[ (that is, | is feasible]",
    "meaning": "that is, {combination}",
    "value": "is feasible, with z = {z}",
    "recorded": "record it",
    "another recorded": "In its class, {set}",
    "more recorded": "record that, and {count} more",
    "none movable": "No unit has an empty place",
    "movable": "Free [unit|units]: {numbers}",
    "unit 0": "0 brings in a new one",
    "too expensive": "Moving {numbers} would break",
    "all too expensive": "Moving any of them",
    "bound": "would break z {sign} {z}",
    "discard a tie": "{set} is no better than the best, {z}",
    "discard": "{set} is worse than the best, {z}",
    "table rule": "printed table stops",
    "dominated": "below {set} also lies below {other:set}",
    "stuck": "has no child",
    "only": "no test is needed",
    "inherited": "Unit {unit} inherits",
    "unit stays": "If unit {unit} stays",
    "no new unit": "With no new unit",
    "constraint fails": "still mend {constraint}?",
    "simple": "only unit {unit} moves",
    "branching": "each moves in turn",
    "new children": "{sets} [drops|drop] into class {p}",
    "duplicates": "{sets} [is|are] in class {p} already",
    "search over": "search is over",
    # The remaining phrases are those of the details.
    "may be dominated": "may cover this one",
    "room": "{constraint} leaves room (d) of {room} … right of {unit}",
    "best places": "best places (K), {set}",
    "none to place": "None is left to place",
    "least use": "(u) {least}",
    "too much": "too much: … while unit {unit}",
    "fits": "That fits",
    "newly forced": "{set} must hold a unit",
    "newly excluded": "{set} cannot hold a unit",
    "may stay": "the unit may stay",
}
TITLES = {"static": "Static", "line": "unit {unit} · line {number} of {count}"}
PSEUDOCODE = {
    "discard": "Test I)",
    "table rule": "record",
    "dominated": "list the free",
    "stuck": "list the free",
    "only": "list the free",
    "simple": "Test II",
    "branching": "each free",
}
UNIT_HINTS = {
    "no unit": "no unit at {position}",
    "blocked": "unit at {position} has no empty place",
    "unit 0 forgotten": "Position 0 always",
    "missing": "One is missing",
    "discard a minimum": "has z = {z}, … z = {best}. Can shifting a unit lower",
    "discard a maximum": "has z = {z}, … z = {best}. Can shifting a unit raise",
    "worth keeping": "worth keeping",
    "too expensive": "Moving unit {unit} would give z = {z}, … is {best}",
    "not alone": "Unit {unit} moves alone only",
    "lowest reach": "finds is {reach}, in {constraint}",
    "no such constraint": "finds no such",
    "hold a unit": "If unit {unit} stays, can {constraint}",
    "hold an inheriting unit": "If unit {unit} stays, can every",
    "no reason to stop": "no reason to stop",
    "start from the movable": "Start from the free units: {numbers}",
    "new unit": "Unit 0 brings in",
    "leaves": "leaves position {position}",
    "one place": "by one place",
    "filled": "Position {position} is filled",
    "emptied": "{position} is left empty",
}
SLACK_HINTS = {
    "parent": "is the parent's slack",
    "signs": "both signs",
    "leaving forgotten": "leaves place {position}",
    "arrival forgotten": "arrives at place {position}",
    "parent forgotten": "forgets the parent's slack, {slack}",
    "start": "Start from {slack}",
    "leaving raises": "gives back {amount}",
    "leaving lowers": "takes back {amount}",
    "raises": "{variable} gives {amount}",
    "lowers": "{variable} takes {amount}",
    "no effect": "{variable} takes nothing",
    "slack now": "is the slack now",
    "help alone": "help alone",
    "empty slack": "no unit at all, the slack is {slack}",
    "every place": "It has {count} [unit|units] on its right",
    "left out": "leaves out place {position}, which gives {amount}",
    "no help": "no place can help",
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


def about_the_vector(example, step):
    if violated := negatives(step.y):
        case = "violates" if len(violated) <= 3 else "violates many"
        expected = says(case, set=step.vector, constraints=violated, count=len(violated))
    else:
        expected = says("feasible", set=step.vector) + says("value", z=example.shown(step.z))
        expected += says_if(not has_plain_names(example), "meaning", combination=step.vector)
        expected += says_if(step.vector in step.recorded, "recorded")
    if others := [vector for vector in step.recorded if vector != step.vector]:
        expected += says("another recorded", set=others[-1]) + says("feasible", set=others[-1])
        expected += says("value", z=example.shown(example.z(others[-1])))
        expected += says_if(len(others) > 1, "more recorded", count=len(others) - 1)
    return expected


def about_movable_units(example, step):
    if step.move in ("discard", "table rule", "dominated"):
        return []
    if not step.movable:
        return says("none movable")
    expected = says("movable", numbers=step.movable) + says_if(0 in step.movable, "unit 0")
    if step.expensive:
        are_all = step.expensive == step.movable and len(step.movable) > 1
        expected += says("all too expensive" if are_all else "too expensive", numbers=step.expensive)
        expected += says("bound", sign=example.sign(step.limit < step.best), z=example.shown(step.best))
    return expected


def about_the_move(example, step):
    if step.move == "discard":
        expected = says(
            "discard a tie" if step.z == step.best else "discard", set=step.vector, z=example.shown(step.best)
        )
    elif step.move == "dominated":
        expected = says("dominated", set=step.vector, other=step.dominator)
    elif step.move == "simple":
        trial = step.trials[-1]
        expected = says("simple", unit=trial.unit) + says_if(not trial.lines, "inherited", unit=trial.unit)
        for line in trial.lines[-1:]:
            expected += says("unit stays" if trial.unit else "no new unit", unit=trial.unit)
            expected += says("constraint fails", constraint=line.constraint)
    else:
        expected = says(step.move)
    new, p = [child for child in step.children if child not in step.duplicates], sum(step.vector) + 1
    expected += says_if(new, "new children", sets=new, p=p)
    return (
        expected
        + says_if(step.duplicates, "duplicates", sets=step.duplicates, p=p)
        + says_if(step.is_last, "search over")
    )


def about_a_line(trial, k):
    line, before = trial.lines[k], trial.lines[k - 1] if k else SimpleNamespace(forced=[], excluded=[])
    expected = says("room", constraint=line.constraint, room=line.room, unit=trial.unit)
    expected += says("best places" if line.chosen else "none to place", set=sorted(line.chosen))
    expected += says("least use", least=line.least)
    if line.reach < 0:
        return expected + says("too much", unit=trial.unit)
    forced = [j for j in line.forced if j not in before.forced]
    excluded = [j for j in line.excluded if j not in before.excluded]
    expected += says_if(forced, "newly forced", set=forced) + says_if(
        excluded, "newly excluded", set=excluded
    )
    return expected + says("fits") + says_if(line is trial.lines[-1], "may stay")


def test_the_explanation_tells_the_case_of_each_step_and_each_line_of_test_two():
    wording, titles = Wording(PHRASES), Wording(TITLES)
    for example, _, product, steps in cases(12):
        for step in steps:
            summary, opening = product.summary(step.number), about_the_vector(example, step)
            opening += about_movable_units(example, step)
            wording.check(summary.text, example, opening + about_the_move(example, step))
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
            wording.check(
                first.text, example, opening + says_if(step.move == "dominated", "may be dominated")
            )
            wording.check(last.text, example, about_the_move(example, step))
            assert (first.trial, first.lines) == (-1, 0)
            lines = [(t, trial, k) for t, trial in enumerate(step.trials) for k in range(len(trial.lines))]
            for caption, (t, trial, k) in zip(middle, lines, strict=True):
                wording.check(caption.text, example, about_a_line(trial, k))
                place = says("line", unit=trial.unit, number=k + 1, count=len(trial.lines))
                titles.check(caption.title, example, place + says_if(trial.is_static, "static"))
                assert (caption.trial, caption.lines, caption.lit_constraints) == (
                    t,
                    k + 1,
                    (trial.lines[k].constraint,),
                )
                assert not caption.in_problem
    assert not wording.cases_never_told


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
        waiting, fates, counts = [[]], {}, []
        for step in steps:
            settled_before = len(fates)
            fates |= {tuple(vector): (step.number, "recorded") for vector in step.recorded}
            is_present = tuple(step.vector) not in fates
            assert product.map_of_a_vector(len(steps), step.number, True) == (
                step.number + 1,
                len(fates),
                is_present,
            )
            assert product.map_of_a_vector(len(steps), step.number, False)[1] == settled_before
            fates.setdefault(tuple(step.vector), (step.number, "examined"))
            waiting = waiting[1:] + [child for child in step.children if child not in step.duplicates]
            for ones in example.combinations():
                if not any(leads_to(vector, ones) for vector in waiting):
                    fates.setdefault(tuple(ones), (step.number, "cut off"))
            counts.append((step.number + 1, len(fates)))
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


def about_an_immovable_unit(step, j):
    return says("blocked" if j in (0, *step.vector) else "no unit", position=j)


def about_wrongly_moved_units(example, step, given):
    best = None if step.best is None else example.shown(step.best)
    if step.move == "discard":
        return says(
            "discard a maximum" if example.maximize else "discard a minimum",
            z=example.shown(step.z),
            best=best,
        )
    if step.move in ("table rule", "dominated"):
        return says("worth keeping")
    if immovable := [j for j in given if j not in step.movable]:
        return about_an_immovable_unit(step, immovable[0])
    if expensive := [j for j in given if j in step.expensive]:
        z = example.shown(example.z(shift(step.vector, expensive[0])))
        return says("too expensive", unit=expensive[0], z=z, best=best)
    if tested := [trial for trial in step.trials if [trial.unit] == given]:
        lowest = min(tested[-1].lines, key=lambda line: line.reach, default=None)
        finding = says("lowest reach", **vars(lowest)) if lowest else says("no such constraint")
        return says("not alone", unit=given[0]) + finding
    if step.move == "simple":
        unit, lines = step.trials[-1].unit, step.trials[-1].lines
        if not lines:
            return says("hold an inheriting unit", unit=unit)
        return says("hold a unit", unit=unit, constraint=lines[-1].constraint)
    if not given and not negatives(step.y):
        return says("no reason to stop")
    return says("start from the movable", numbers=step.movable)


def test_hints_on_the_units():
    wording = Wording(UNIT_HINTS)
    for example, _, product, steps in cases(
        5, [*OPTION_SETS[:4], {"additions": "2a,2b"}, {"additions": "3"}]
    ):
        for step in steps:
            quiz, movable = product.quiz(step.number), movable_units(example, step.vector)
            asked_movable, asked_moving = quiz.ask("free"), quiz.ask("moving")
            assert_accepts(asked_movable, typed(movable))
            assert_accepts(asked_moving, typed(step.moving))
            assert asked_moving.reason and asked_moving.reason in product.summary(step.number).text
            for question in asked_movable, asked_moving:
                assert [key.value for key in question.pad.keys] == [0, *step.vector]
            for given in [*subsets(movable)[:8], [0, *step.vector], [1], list(example.variables)]:
                if given != step.moving:
                    expected = about_wrongly_moved_units(example, step, given)
                    wording.check(hint_for(asked_moving, typed(given)), example, expected)
                if extra := [j for j in given if j not in movable]:
                    expected = about_an_immovable_unit(step, extra[0])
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
    return says(
        "raises" if change > 0 else "lowers" if change < 0 else "no effect", variable=j, amount=abs(change)
    )


def test_hints_on_the_slack_of_a_child():
    wording, sums = Wording(SLACK_HINTS), Wording(WORKED_SUM)
    for example, _, product, steps in cases(15, [{}]):
        for step in (step for step in steps if step.moving):
            i, unit = step.number % len(example.constraints) + 1, step.moving[0]
            slack, leaving, arriving = step.y[i], example.a[i][unit], -example.a[i][unit + 1]
            mistakes = [
                (slack, says("parent")),
                (slack - leaving - arriving, says("signs")),
                (slack + arriving, says("leaving forgotten", position=unit)),
                (slack + leaving, says("arrival forgotten", position=unit + 1)),
                (leaving + arriving, says("parent forgotten", slack=slack)),
            ]
            otherwise = says("start", slack=slack) + about_an_effect(unit + 1, arriving)
            otherwise += says_if(
                leaving, "leaving raises" if leaving > 0 else "leaving lowers", amount=abs(leaving)
            )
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
                    (line.reach - side, says("help alone") + says("empty slack", slack=side)),
                    (side - sum(min(value, 0) for value in row), says("every place", count=on_the_right)),
                    *(
                        (line.reach - c, says("left out", position=j, amount=c))
                        for j, c in changes.items()
                        if c > 0
                    ),
                ]
                effects = [told for j, change in changes.items() for told in about_an_effect(j, change)]
                arguments = [str(trial.unit), str(number)] if number > 1 else [str(trial.unit)]
                question = quiz.ask("held-reach", *arguments)
                otherwise = says("empty slack", slack=side) + (effects or says("no help"))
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
