"""Put every kind of claim to the checker, and recalculate its verdict, its explanation and the hints of `hand`.

The recalculation follows the rules in docs/homework.md, and uses no code of the product.
"""

import json
import math
import random
from fractions import Fraction
from types import SimpleNamespace

import highspy
import pytest
from recalculation import Wording, example_from, lies_in, negatives, random_example, says, says_if

import balasviz
from balasviz.formats.load import from_text
from balasviz.homework.hand.desk import Desk
from balasviz.methods import CATALOGUE

PHRASES = {
    "solution": "{combination} is a solution, with z = {z}",
    "not a solution": "{combination} is not a solution. {constraint} has {total}, and [allows|needs] {side}",
    "other value": "{combination} has z = {z}, and not {claimed}",
    "no solution there": "There is no solution there",
    "no such value": "No solution there has z = {claimed}. The best has {z}",
    "lost": "throws away {combination}, a solution with z = {z}",
    "beats the best": "which beats {best}",
    "best in the node": "Nothing in the node is better",
    "satisfied": "{constraint} holds already, with {slack}",
    "all satisfied": "Every row holds already",
    "no reach is negative": "No row is out of reach",
    "within reach": "With {variables} changed, … {constraint} can still reach {sum}",
    "infeasible": "{constraint} reaches only {sum}: the node is infeasible",
    "too expensive": "Changing {variables} would leave z no better",
    "no better solution": "{constraint} reaches only {sum}: there is no better",
    "no constraints": "has no rows",
    "completion": "The best completion has z = {z}",
    "cheapest change": "z = {z}, is infeasible, … ({variable}) makes it {changed}",
    "relaxation": "relaxation gives {z}",
    "rounded": "rounds to {z}",
    "relaxation infeasible": "relaxation has no solution",
    "no better": "That is no better than {best}",
    "better": "That is better than {best}",
    "nothing to compare": "no solution yet to compare",
    "bound needs a solution": "bound needs a solution",
    "branch for a better one": "may hold a better one",
    "other reason": "the reason that shows it is",
    "branch further": "branch further",
    "also failing": "[Line|Lines] {numbers} [fails|fail] too",
    "still open": "{node} is still open",
    "optimum": "optimum is z = {z}",
    "no solution": "There is no solution.",
}
HAND_PHRASES = {
    "solve the relaxation": "take fractions too",
    "look at a constraint": "Look at {constraint}, which is at {slack}",
    "only affordable changes": "Count only the changes",
    "try the cheapest change": "after the cheapest change",
    "look at the slacks": "Look at the slacks",
    "compare": "Compare that z",
    "branch": "would do most for {constraints}",
    "shortfall": "Changing {variable} leaves the rows {shortfall} short",
    "no shortfall": "Changing {variable} makes every row hold",
    "prompt": "best completion, {combination}, has z = {z}",
    "prompt with no ones": "best completion, all 0, has z = {z}",
    "branched": "branched here on {variable}. It has {count} open",
    "optimal": "{combination} is optimal, with z = {z}",
    "no solution": "There is no solution.",
    "score": "with {slips} [slip|slips] and {hints} hint",
    "resumed": "since resuming",
}
REFUSALS = {"lost": "lose a solution", "wrong": "not a solution", "unproved": "does not show it"}


def desk_for(text, relaxation=False):
    """Open a search by hand, as `balasviz hand` does, but without a screen."""
    return Desk(CATALOGUE, from_text(text), relaxation)


class Node:
    """The arithmetic of a node, when the best solution so far has the value `best`."""

    def __init__(self, example, fixed, best, relaxation=False):
        self.example, self.fixed, self.best, self.relaxation = example, fixed, best, relaxation
        self.free = [j for j in example.variables if j not in fixed and -j not in fixed]
        self.point = sorted([j for j in fixed if j > 0] + [j for j in self.free if example.costs[j] < 0])
        self.z, self.slacks = example.z(self.point), example.slacks(self.point)
        inside = [
            ones for ones in example.combinations() if lies_in(fixed, ones) and example.is_feasible(ones)
        ]
        self.solutions = sorted(
            inside, key=lambda ones: (example.z(ones), [j in ones for j in example.variables])
        )

    def is_better(self, z):
        return self.best is None or z < self.best

    def _compared(self, z):
        if self.best is None:
            return says("nothing to compare")
        return says("better" if z < self.best else "no better", best=self.example.shown(self.best))

    def by_constraint(self, i):
        row, slack = self.example.a[i], self.slacks[i]
        gains = {j: abs(row[j]) for j in self.free if (row[j] > 0 if j in self.point else row[j] < 0)}
        is_infeasible = slack + sum(gains.values()) < 0
        expensive = [
            j for j in gains if not is_infeasible and not self.is_better(self.z + abs(self.example.costs[j]))
        ]
        counted = {j: gain for j, gain in gains.items() if j not in expensive}
        facts = {
            "constraint": i,
            "slack": slack,
            "sum": [slack, *counted.values()],
            "variables": list(counted),
        }
        reach = sum(facts["sum"])
        if slack >= 0 or reach >= 0 or is_infeasible:
            told = says(
                "satisfied" if slack >= 0 else "within reach" if reach >= 0 else "infeasible", **facts
            )
        else:
            told = says("too expensive", variables=expensive) + says("no better solution", **facts)
        affordable = sum(
            gain for j, gain in gains.items() if self.is_better(self.z + abs(self.example.costs[j]))
        )
        # The strongest case is a constraint that no change can satisfy, and then the one with the lowest reach.
        weakness = (not is_infeasible, slack >= 0, slack + affordable)
        return SimpleNamespace(
            kind="row", closes=reach < 0, told=told, weakness=weakness, expensive=expensive, **facts
        )

    def by_bound(self):
        shown = self.example.shown
        if not self.is_better(self.z) or not self.free or not negatives(self.slacks):
            told = says("completion", z=shown(self.z)) + self._compared(self.z)
            return SimpleNamespace(kind="completion", closes=not self.is_better(self.z), told=told, z=self.z)
        j = min(self.free, key=lambda j: abs(self.example.costs[j]))
        z = self.z + abs(self.example.costs[j])
        told = says("cheapest change", z=shown(self.z), variable=j, changed=shown(z)) + self._compared(z)
        return SimpleNamespace(kind="change", closes=not self.is_better(z), told=told)

    def by_relaxation(self):
        example, solver = self.example, highspy.Highs()
        solver.silent()
        x = {
            j: solver.addVariable(j in self.fixed, -j not in self.fixed, example.costs[j])
            for j in example.variables
        }
        for i in example.constraints:
            solver.addConstr(sum(example.a[i][j] * x[j] for j in x) <= example.b[i])
        solver.run()
        if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return SimpleNamespace(kind="no relaxation", closes=True, told=says("relaxation infeasible"))
        # Every value of z is a multiple of the greatest common divisor of the costs.
        z, divisor = (
            Fraction(solver.getObjectiveValue()).limit_denominator(1000),
            math.gcd(*example.costs) or 1,
        )
        rounded = math.ceil(z / divisor) * divisor
        told = says("relaxation", z=round(example.shown(z), 3)) + says_if(
            z != rounded, "rounded", z=example.shown(rounded)
        )
        return SimpleNamespace(
            kind="relaxation", closes=not self.is_better(rounded), told=told + self._compared(rounded)
        )

    def argument(self, reason):
        if reason.startswith("row"):
            return self.by_constraint(int(reason.removeprefix("row c")))
        by_constraints = map(self.by_constraint, self.example.constraints)
        plain = (
            min(by_constraints, key=lambda one: one.weakness) if reason == "infeasible" else self.by_bound()
        )
        if plain.closes or not self.relaxation:
            return plain
        relaxed = self.by_relaxation()
        return plain if reason == "infeasible" and relaxed.kind == "relaxation" else relaxed

    def _false_solution(self, claimed):
        example = self.example
        if self.relaxation:
            if not self.solutions:
                return says("no solution there")
            return says("no such value", claimed=claimed, z=example.shown(example.z(self.solutions[0])))
        if not negatives(self.slacks):
            return says("other value", combination=self.point, z=example.shown(self.z), claimed=claimed)
        i = negatives(self.slacks)[0]
        sign = -1 if i in example.typed_as_at_least else 1
        figures = {"total": sign * (example.b[i] - self.slacks[i]), "side": sign * example.b[i]}
        return says("not a solution", combination=self.point, constraint=i, **figures)

    def rule(self, reason, claimed=None, with_advice=True):
        """Return the status of a claim, with what the checker must say about it."""
        example, node, point = self.example, self, None
        if reason == "solution":
            points = [self.point] * (self.point in self.solutions) + (
                self.solutions if self.relaxation else []
            )
            point = next((ones for ones in points if claimed in (None, example.shown(example.z(ones)))), None)
            if point is None:
                return SimpleNamespace(
                    status="wrong", told=self._false_solution(claimed), lost=None, best=self.best
                )
            if self.is_better(example.z(point)):
                node = Node(example, self.fixed, example.z(point), self.relaxation)
        argument, has_no_bound = node.argument(reason), reason == "bound" and node.best is None
        ruling = SimpleNamespace(
            status="right", reason=reason, argument=argument, point=point, lost=None, best=node.best
        )
        ruling.told = (
            [] if point is None else says("solution", combination=point, z=example.shown(example.z(point)))
        )
        if argument.closes and not has_no_bound:
            is_best = point is not None and argument.kind == "completion" and argument.z == example.z(point)
            ruling.told += says("best in the node") if is_best else argument.told
            return ruling
        if has_no_bound:
            ruling.told += says("bound needs a solution")
        elif reason == "infeasible":
            ruling.told += (
                says("all satisfied") if argument.slack >= 0 else says("no reach is negative") + argument.told
            )
        else:
            ruling.told += argument.told
        if self.solutions and node.is_better(example.z(self.solutions[0])):
            ruling.status, ruling.lost = "wrong", self.solutions[0]
            ruling.told += says("lost", combination=ruling.lost, z=example.shown(example.z(ruling.lost)))
            ruling.told += [] if node.best is None else says("beats the best", best=example.shown(node.best))
            return ruling
        ruling.status, ruling.other = "unproved", self.closing() if with_advice and point is None else None
        advice = "other reason" if ruling.other else "branch further"
        ruling.told += says(advice if point is None else "branch for a better one")
        return ruling

    def closing(self):
        """Return the plainest claim that closes the node. A claim that needs a linear program is the last resort."""
        rulings = [self.rule(reason, with_advice=False) for reason in ("bound", "solution", "infeasible")]
        right = [ruling for ruling in rulings if ruling.status == "right"]
        plain = [ruling for ruling in right if "relaxation" not in ruling.argument.kind]
        return next(iter(plain + [one for one in right if one.reason == "infeasible"] + right), None)

    def typed_reason(self, ruling):
        """Spell out a claim that holds, as the checker quotes it."""
        if ruling.argument.kind == "row":
            return f"row c{ruling.argument.constraint}"
        if ruling.point is None:
            return ruling.reason
        changes = [
            j if j in ruling.point else -j for j in self.free if (j in ruling.point) != (j in self.point)
        ]
        given = f" with {self.example.typed_node(changes)}" if changes else ""
        return f"solution {self.example.shown(self.example.z(ruling.point))}{given}"


def random_nodes(count, relaxation):
    """Yield nodes with the line of work, if any, that has recorded the best solution so far."""
    for seed in range(count):
        example, rng = random_example(seed, variables=(3, 5)), random.Random(seed)
        feasible = [ones for ones in example.combinations() if example.is_feasible(ones)]
        for _ in range(3):
            fixed = [
                rng.choice([j, -j]) for j in rng.sample(example.variables, rng.choice([0, 1, 1, 2, 2, 3]))
            ]
            known = rng.choice(feasible) if feasible and rng.random() < 0.75 else None
            leaf = [j if j in (known or ()) else -j for j in example.variables]
            earlier = "# No solution is known." if known is None else f"{example.typed_node(leaf)}: solution"
            yield Node(example, fixed, None if known is None else example.z(known), relaxation), earlier


@pytest.mark.parametrize("relaxation", [False, True])
def test_the_marker_explains_each_faulty_claim_with_its_own_figures(command, tmp_path, relaxation):
    claims, wording = [], Wording(PHRASES)
    for node, earlier in random_nodes(40 if relaxation else 70, relaxation):
        example, values = node.example, [node.example.z(ones) for ones in node.solutions[-1:]]
        reasons = [("bound", None), ("infeasible", None), (f"row c{len(example.constraints)}", None)]
        reasons += [("solution", None), *(("solution", example.shown(z)) for z in [*values, node.z + 1])]
        for reason, claimed in reasons:
            if (ruling := node.rule(reason, claimed)).status != "right":
                line = f"{example.typed_node(node.fixed)}: {reason} {'' if claimed is None else claimed}"
                (tmp_path / f"{len(claims):04}.txt").write_text(f"{example.text}work\n{earlier}\n{line}\n")
                claims.append((node, ruling))
    marks = json.loads(command("mark", tmp_path, "--json", *["--relaxation"] * relaxation).stdout)
    for (node, ruling), mark in zip(claims, marks, strict=True):
        example = node.example
        best = None if ruling.best is None else example.shown(ruling.best)
        assert (mark["status"], mark["objective"], mark["line"]) == (
            ruling.status,
            best,
            example.text.count("\n") + 3,
        )
        wording.check(mark["why"], example, ruling.told)
        if ruling.status == "unproved" and ruling.other:
            assert f"'{node.typed_reason(ruling.other)}'" in mark["why"]
    assert {"lost", "other reason", "branch further", "beats the best"}.isdisjoint(wording.cases_never_told)


def about_where_to_look(ruling):
    argument = ruling.argument
    if argument.kind == "row":
        look = says("look at a constraint", constraint=argument.constraint, slack=argument.slack)
        return look + says_if(argument.expensive, "only affordable changes")
    if argument.kind == "completion":
        return says("look at the slacks" if ruling.reason == "solution" else "compare")
    return says("try the cheapest change" if argument.kind == "change" else "solve the relaxation")


def check_highlights(remark, argument):
    """A remark that rests on one constraint highlights it, with the changes that were counted."""
    if argument.kind != "row":
        assert not (remark.lit_constraints or remark.cells or remark.figures)
        return
    assert remark.lit_constraints == (argument.constraint,)
    assert remark.cells == {(argument.constraint, j) for j in argument.variables}
    assert [bars[-1].value for bars in remark.figures] == ([sum(argument.sum)] if argument.slack < 0 else [])


def check_hints_to_branch(wording, node, first, second):
    example, violated = node.example, negatives(node.slacks)
    slacks = {j: example.slacks(set(node.point) ^ {j}) for j in node.free}
    shortfalls = {j: -sum(min(slack, 0) for slack in slacks[j]) for j in node.free}
    j = min(node.free, key=lambda j: (shortfalls[j], abs(example.costs[j])))
    wording.check(first.text, example, says("branch", constraints=violated))
    effect = says("shortfall" if shortfalls[j] else "no shortfall", variable=j, shortfall=shortfalls[j])
    wording.check(second.text, example, effect)
    assert second.cells == {(i, j) for i in violated if slacks[j][i] > node.slacks[i]}
    return j


def try_faulty_claims(explanations, desk, node):
    """Make each claim that does not hold, check the refusal, and return the number of these claims."""
    faults = 0
    for reason in "bound", "solution", "infeasible", "row c1":
        if (ruling := node.rule(reason)).status == "right":
            continue
        faults += 1
        desk.close(reason.split()[0], constraint=1 if reason == "row c1" else 0)
        explanations.check(desk.remark.text, node.example, ruling.told)
        assert REFUSALS[ruling.status if ruling.lost is None else "lost"] in desk.remark.title
        assert desk.remark.lost == (None if ruling.lost is None else tuple(ruling.lost))
        if ruling.status == "unproved":
            check_highlights(desk.remark, ruling.argument)
    return faults


@pytest.mark.parametrize("relaxation", [False, True])
def test_a_student_who_follows_the_hints_finishes_the_proof(relaxation):
    wording, explanations = Wording(HAND_PHRASES), Wording(PHRASES)
    for seed in range(30 if relaxation else 60):
        example = random_example(seed, variables=(3, 5))
        desk, best, optimum, slips, visits = desk_for(example.text, relaxation), None, None, 0, 0
        while desk.node is not None:
            place, visits = desk.node, visits + 1
            node = Node(example, list(place), best, relaxation)
            prompt = says(
                "prompt" if node.point else "prompt with no ones",
                combination=node.point,
                z=example.shown(node.z),
            )
            wording.check(desk.frame().caption.prompt, example, prompt)
            slips += try_faulty_claims(explanations, desk, node)
            desk.hint()
            first = desk.remark
            desk.hint()
            if not (ruling := node.closing()):
                j = check_hints_to_branch(wording, node, first, desk.remark)
                desk.branch(j)
                desk.turn_to(place)
                wording.check(desk.remark.text, example, says("branched", variable=j, count=2))
                desk.turn(1)
                continue
            wording.check(first.text, example, about_where_to_look(ruling))
            assert (
                first.lit_constraints == desk.remark.lit_constraints
                and f"'{node.typed_reason(ruling)}'" in desk.remark.title
            )
            explanation = desk.remark.text
            # Where a solution with z = 0 meets the relaxation, the product gives a shorter reason, which is true too.
            if not (ruling.point and ruling.argument.kind == "relaxation" and ruling.best == 0):
                explanations.check(explanation, example, ruling.told)
            check_highlights(desk.remark, ruling.argument)
            desk.close(ruling.reason)
            optimum, best = ruling.point if ruling.best != best else optimum, ruling.best
            next_place = desk.node
            desk.turn_to(place)
            assert desk.remark.text == explanation
            desk.turn_to(next_place)
        result = (
            says("no solution")
            if best is None
            else says("optimal", combination=optimum, z=example.shown(best))
        )
        wording.check(desk.remark.text, example, result)
        wording.check(desk.remark.title, example, says("score", slips=slips, hints=2 * visits))
        assert desk.remark.combination == (None if best is None else tuple(optimum))
        assert desk.remark.figures[0][0].value == visits


def test_the_ending_compares_the_student_with_each_method_that_grows_one_tree():
    example = example_from([3, 5, 6], [([-2, -4, -5], -6)])
    desk = desk_for(
        f"{example.text}work\nx1=1 x2=1: solution\nx1=1 x2=0: bound\nx1=0 x2=1: bound\nx1=0 x2=0: row 1\n"
    )
    methods = ["bg", "additive", "best-completion", "look-ahead"]
    sizes = {name: len(balasviz.tree(example.problem, algorithm=name, find="one")) for name in methods}
    assert {bar.label: bar.value for bar in desk.remark.figures[0][1:]} == sizes
    Wording(HAND_PHRASES).check(desk.remark.title, example, says("score", slips=0, hints=0) + says("resumed"))


def mark_of(command, tmp_path, example, work, *flags):
    (tmp_path / "work.txt").write_text(f"{example.text}work\n{work}\n")
    return json.loads(command("mark", tmp_path / "work.txt", "--json", *flags).stdout)[0]


@pytest.mark.parametrize(
    ("work", "still_open"),
    [
        ("x1=1 x2=1: solution", [-2]),
        ("x1=1 x2=1: solution\nx1=0 x2=1: bound", [-2]),
        ("x1=1 x2=1: solution\nx1=1 x2=0: bound", [-1]),
        ("x2=1 x1=1: solution\nx2=1 x1=0: bound\nx2=0 x3=0: row 1", [-2, 3]),
        ("x1=0 x2=0: row 1", [1]),
        ("x1=1: branch\nx1=0", []),
    ],
)
def test_unfinished_work_is_shown_a_largest_open_node(command, tmp_path, work, still_open):
    example = example_from([3, 5, 6], [([-2, -4, -5], -6)])
    mark = mark_of(command, tmp_path, example, work)
    assert mark["status"] == "unfinished"
    Wording(PHRASES).check(mark["why"], example, says("still open", node=still_open))


def test_the_mark_sums_up_the_work(command, tmp_path):
    wording, infeasible = Wording(PHRASES), example_from([1, 2], [([-1, -1], -3)])
    wording.check(
        mark_of(command, tmp_path, infeasible, "all: infeasible")["why"], infeasible, says("no solution")
    )
    example = example_from([1, 2], [([-1, -1], 0)], maximize=True, constant=3)
    wording.check(mark_of(command, tmp_path, example, "all: solution")["why"], example, says("optimum", z=3))
    mark = mark_of(
        command, tmp_path, example, "all: solution 9\nall: solution\nx1=1: solution 9\nx2=1: solution 9"
    )
    first_fault = says("other value", combination=[], z=3, claimed=9)
    later_lines = [mark["line"] + 2, mark["line"] + 3]
    wording.check(mark["why"], example, first_fault + says("also failing", numbers=later_lines))


def test_a_problem_with_no_constraint_has_no_infeasible_node():
    example = example_from([1, 2], [])
    desk = desk_for(example.text)
    desk.close("infeasible")
    Wording(PHRASES).check(
        desk.remark.text, example, says("lost", combination=[], z=0) + says("all satisfied")
    )
    desk = desk_for(f"{example.text}work\nx1=0: solution\n")
    desk.close("infeasible")
    Wording(PHRASES).check(desk.remark.text, example, says("all satisfied") + says("other reason"))
    assert desk.remark.lit_constraints == ()
