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
from node_sentences import (
    FREE_VALUE_PHRASES,
    REACH_PHRASES,
    Wording,
    about_a_reach,
    about_free_values,
    about_gains,
    z_terms,
)
from recalculation import example_from, lies_in, negatives, random_example, says, says_if

import balasviz
from balasviz.formats.load import from_text
from balasviz.homework.hand.desk import Desk
from balasviz.methods import CATALOGUE

COMPLETION_PHRASES = FREE_VALUE_PHRASES | {"all fixed": "only combination"}
PHRASES = (
    REACH_PHRASES
    | COMPLETION_PHRASES
    | {
        "solution": "{combination} is feasible, and has z = {sum}",
        "not a solution": "{combination} is not feasible. …{constraint}… {total}, … {side}",
        "unproved": "The reason '…' does not close this node",
        "meaning of solution": "This line does not fix {variables}, so the word 'solution' gives",
        "other value": "{combination} has z = {sum}, and not z = {claimed}",
        "no solution there": "There is no feasible solution in this node",
        "no such value": "No feasible solution in this node has z = {claimed}. The best one has z = {z}",
        "lost": "would lose the feasible solution {combination}, which has z = {sum}",
        "not infeasible": "So this node is not infeasible",
        "beats the best": "and beats the best solution so far (z = {best})",
        "best in the node": "No feasible solution in this node is better",
        "satisfied": "already satisfies {constraint}, with slack {slack}",
        "all satisfied": "already satisfies every constraint",
        "no reach is negative": "Each constraint, taken alone, can still be satisfied",
        "sides": "has slack …: its left side is {left}, but must be at [least|most] {right}",
        "too expensive": "Changing {variables} would [also |]raise this slack",
        "cheapest of several": "but even {variable} takes",
        "then z": "takes z from {z} to {sum}, which does not beat the best solution so far (z = {best})",
        "no better satisfies": "So no better solution in this node satisfies {constraint}",
        "can be satisfied": "So {constraint} can still be satisfied",
        "completion": "[)|only combination] has z = {sum}",
        "cheapest change": "it is infeasible, …. Changing {variable} affects z least, and gives z = {sum}",
        "relaxation": "the best z is [about |]{z}",
        "rounded": "z is at best {z}",
        "relaxation infeasible": "the constraints cannot all be satisfied",
        "at least": "every feasible solution in this node has z ≥ {z}",
        "at most": "every feasible solution in this node has z ≤ {z}",
        "no better": "and none beats the best solution so far (z = {best})",
        "lower": "does not close the node, because it is lower than the best solution so far (z = {best})",
        "higher": "does not close the node, because it is higher than the best solution so far (z = {best})",
        "not the best here": "closes a node only if the node contains no better solution",
        "bound needs a solution": "you have not recorded a solution yet",
        "branch for a better one": "record this solution in one of the new nodes",
        "none feasible": "true that the node has no feasible solution,",
        "none better": "true that the node has no feasible solution better than z = {best}",
        "other reason": "Use the reason",
        "branch further": "No other reason proves it yet",
        "also failing": "[Line|Lines] {numbers} [has a mistake|have mistakes] too",
        "still open": "the node {node} is still open",
        "nothing closed": "no line closes a node",
        "optimum": "optimum is z = {z}",
        "no solution": "the problem has no feasible solution",
    }
)
HAND_PHRASES = COMPLETION_PHRASES | {
    "solve the relaxation": "solve that linear program",
    "look at a constraint": "{constraint} has slack {slack}",
    "only affordable changes": "Count only the changes",
    "try the cheapest change": "Take the change that affects z least",
    "look at the slacks": "Look at the slacks",
    "compare": "That z is the node's bound",
    "branch": "violates {constraints}. Which free variable",
    "shortfall": "Changing {variable} leaves {constraints} violated, with [slack|a total slack of] {sum}",
    "no shortfall": "Changing {variable} satisfies every constraint",
    "prompt": "[)|only combination] has z = {sum}",
    "branched": "branched here on {variable}. This part of the tree has {count} open",
    "optimal": "{combination} is optimal, and has z = {z}",
    "no solution": "The problem has no feasible solution.",
    "counts": "with {mistakes} [mistake|mistakes] and {hints} hint",
    "resumed": "since you resumed",
}
REFUSALS = {"lost": "lose a solution", "wrong": "not a feasible solution", "unproved": "does not close"}
KEYS = {"solution": "s", "bound": "n", "constraint": "r", "infeasible": "i"}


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

    def about_the_completion(self):
        return about_free_values(self.example, self.free) if self.free else says("all fixed")

    def _terms_after_a_change(self, j):
        example = self.example
        return [example.shown(self.z), example.shown(abs(example.costs[j])) - example.constant]

    def _compared(self, z):
        if self.best is None:
            return []  # A bound is never explained without a solution to compare it with.
        example = self.example
        limit, better = ("at most", "higher") if example.maximize else ("at least", "lower")
        comparison = says(better if z < self.best else "no better", best=example.shown(self.best))
        return says(limit, z=example.shown(z)) + comparison

    def _about_expensive_changes(self, expensive):
        example = self.example
        j = min(expensive, key=lambda j: abs(example.costs[j]))
        figures = {"z": example.shown(self.z), "best": example.shown(self.best)}
        return (
            says("too expensive", variables=expensive)
            + says_if(len(expensive) > 1, "cheapest of several", variable=j)
            + says("then z", sum=self._terms_after_a_change(j), **figures)
        )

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
        told = self.about_the_completion()
        if slack >= 0:
            told += says("satisfied", **facts)
        else:
            sign = -1 if i in self.example.typed_as_at_least else 1
            told += says("sides", left=sign * sum(row[j] for j in self.point), right=sign * self.example.b[i])
            if reach >= 0 or is_infeasible:
                told += about_a_reach(i, slack, counted)
            else:
                told += says("slack", **facts) + says("no better satisfies", **facts)
                told += about_gains(counted) + says("enough", **facts) if counted else []
            told += self._about_expensive_changes(expensive) if expensive and reach < 0 else []
        affordable = sum(
            gain for j, gain in gains.items() if self.is_better(self.z + abs(self.example.costs[j]))
        )
        # The strongest case is a constraint that no change can satisfy, and then the one with the lowest reach.
        weakness = (not is_infeasible, slack >= 0, slack + affordable)
        return SimpleNamespace(
            kind="row", closes=reach < 0, told=told, weakness=weakness, expensive=expensive, **facts
        )

    def by_bound(self):
        told = self.about_the_completion() + says("completion", sum=z_terms(self.example, self.point))
        if not self.is_better(self.z) or not self.free or not negatives(self.slacks):
            told += self._compared(self.z)
            return SimpleNamespace(kind="completion", closes=not self.is_better(self.z), told=told, z=self.z)
        j = min(self.free, key=lambda j: abs(self.example.costs[j]))
        z = self.z + abs(self.example.costs[j])
        told += says("cheapest change", variable=j, sum=self._terms_after_a_change(j)) + self._compared(z)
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
            return says(
                "other value", combination=self.point, sum=z_terms(example, self.point), claimed=claimed
            )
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
            [] if point is None else says("solution", combination=point, sum=z_terms(example, point))
        )
        if argument.closes and not has_no_bound:
            is_best = point is not None and argument.kind == "completion" and argument.z == example.z(point)
            ruling.told += says("best in the node") if is_best else argument.told
            return ruling
        loses = self.solutions and node.is_better(example.z(self.solutions[0]))
        if has_no_bound:
            ruling.told += says("bound needs a solution")
        elif reason == "infeasible" and loses:
            ruling.told += says("not infeasible")
        elif reason == "solution" and loses:
            ruling.told += says("not the best here")
        elif reason == "infeasible":
            ruling.told += (
                says("all satisfied") + self.about_the_completion()
                if argument.slack >= 0
                else says("no reach is negative") + argument.told
            )
        else:
            ruling.told += argument.told
            if argument.kind == "row" and argument.slack < 0:
                ruling.told += says("can be satisfied", constraint=argument.constraint)
        if loses:
            ruling.status, ruling.lost = "wrong", self.solutions[0]
            ruling.told += says("lost", combination=ruling.lost, sum=z_terms(example, ruling.lost))
            ruling.told += [] if node.best is None else says("beats the best", best=example.shown(node.best))
            return ruling
        ruling.status, ruling.other = "unproved", self.closing() if with_advice and point is None else None
        advice = "other reason" if ruling.other else "branch further"
        truth = (
            says("none feasible") if self.best is None else says("none better", best=example.shown(self.best))
        )
        ruling.told += truth + says(advice) if point is None else says("branch for a better one")
        return ruling

    def closing(self):
        """Return the plainest claim that closes the node. A claim that needs a linear program is the last resort."""
        rulings = [self.rule(reason, with_advice=False) for reason in ("bound", "solution", "infeasible")]
        right = [ruling for ruling in rulings if ruling.status == "right"]
        plain = [ruling for ruling in right if "relaxation" not in ruling.argument.kind]
        return next(iter(plain + [one for one in right if one.reason == "infeasible"] + right), None)

    def typed_reason(self, ruling, keyword="constraint"):
        """Spell out a right claim, as the checker quotes it."""
        if ruling.argument.kind == "row":
            return f"{keyword} c{ruling.argument.constraint}"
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
                claims.append((node, ruling, line))
    marks = json.loads(command("mark", tmp_path, "--json", *["--relaxation"] * relaxation).stdout)
    for (node, ruling, line), mark in zip(claims, marks, strict=True):
        example = node.example
        best = None if ruling.best is None else example.shown(ruling.best)
        assert (mark["status"], mark["objective"], mark["line"]) == (
            ruling.status,
            best,
            example.text.count("\n") + 3,
        )
        why, _, other_why = mark["why"].partition(" That reason works as follows. ")
        wording.ones = node.point
        if ": solution" in line:
            opening = says_if(node.free and not relaxation, "meaning of solution", variables=node.free)
        else:
            opening = says_if(ruling.status == "unproved", "unproved")
        wording.check(why, example, opening + ruling.told)
        other = ruling.other if ruling.status == "unproved" else None
        wording.check(other_why, example, other.told if other else [])
        if other:
            assert f"'{node.typed_reason(other, 'row' if ': row' in line else 'constraint')}'" in why
    assert {"lost", "other reason", "branch further", "beats the best"}.isdisjoint(wording.cases_never_told)


def about_where_to_look(node, ruling):
    argument, completion = ruling.argument, node.about_the_completion()
    if argument.kind == "row":
        look = says("look at a constraint", constraint=argument.constraint, slack=argument.slack)
        return completion + look + says_if(argument.expensive, "only affordable changes")
    if argument.kind == "completion":
        return completion + says("look at the slacks" if ruling.reason == "solution" else "compare")
    return (
        completion + says("try the cheapest change")
        if argument.kind == "change"
        else says("solve the relaxation")
    )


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
    wording.check(first.text, example, says("branch", constraints=violated) + node.about_the_completion())
    left = negatives(slacks[j])
    facts = {"variable": j, "constraints": left, "sum": [slacks[j][i] for i in left]}
    effect = says("shortfall" if left else "no shortfall", **facts)
    wording.check(second.text, example, effect)
    assert second.cells == {(i, j) for i in violated if slacks[j][i] > node.slacks[i]}
    return j


def try_faulty_claims(explanations, desk, node):
    """Make each faulty claim, check the refusal, and return the number of these claims."""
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
        desk, best, optimum, mistakes, visits = desk_for(example.text, relaxation), None, None, 0, 0
        while desk.node is not None:
            place, visits = desk.node, visits + 1
            node = Node(example, list(place), best, relaxation)
            wording.ones = explanations.ones = node.point
            prompt = says("prompt", sum=z_terms(example, node.point)) + node.about_the_completion()
            wording.check(desk.frame().caption.prompt, example, prompt)
            mistakes += try_faulty_claims(explanations, desk, node)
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
            wording.check(first.text, example, about_where_to_look(node, ruling))
            assert (
                first.lit_constraints == desk.remark.lit_constraints
                and f"'{node.typed_reason(ruling)}'" in desk.remark.title
            )
            assert desk.remark.prompt.startswith(f"Press {KEYS[node.typed_reason(ruling).split()[0]]}")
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
        wording.check(desk.remark.title, example, says("counts", mistakes=mistakes, hints=2 * visits))
        assert desk.remark.combination == (None if best is None else tuple(optimum))
        assert desk.remark.figures[0][0].value == visits


def test_the_ending_compares_the_student_with_each_method_that_grows_one_tree():
    example = example_from([3, 5, 6], [([-2, -4, -5], -6)])
    desk = desk_for(
        f"{example.text}work\nx1=1 x2=1: solution\nx1=1 x2=0: bound\nx1=0 x2=1: bound\nx1=0 x2=0: row 1\n"
    )
    titles = {
        "bg": "Implicit enumeration (BG)",
        "additive": "Additive algorithm",
        "best-completion": "Best completion",
        "look-ahead": "Look-ahead",
    }
    sizes = {titles[name]: len(balasviz.tree(example.problem, algorithm=name, find="one")) for name in titles}
    assert {bar.label: bar.value for bar in desk.remark.figures[0][1:]} == sizes
    Wording(HAND_PHRASES).check(
        desk.remark.title, example, says("counts", mistakes=0, hints=0) + says("resumed")
    )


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
    Wording(PHRASES).check(
        mark["why"], example, says("still open" if still_open else "nothing closed", node=still_open)
    )


@pytest.mark.parametrize("keyword", ["row", "constraint"])
def test_advice_uses_the_keyword_that_another_line_of_the_file_has(command, tmp_path, keyword):
    example = example_from([3, 5, 6], [([-2, -4, -5], -6)])
    mark = mark_of(command, tmp_path, example, f"x2=0 x3=0: bound\nx1=0 x2=0: {keyword.upper()} 1")
    assert f"Use the reason '{keyword} c1' instead" in mark["why"]


def test_the_sides_of_a_constraint_with_fractions_are_on_the_scale_of_its_slack():
    desk = desk_for("min a + b\nst\n0.5 a + 0.25 b >= 0.75\nbinary a b\n")
    desk.branch(1)
    desk.close("row", 1)
    assert "has slack -1: its left side is 2, but must be at least 3." in desk.remark.text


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
    first_fault = says("other value", combination=[], sum=[3], claimed=9)
    first_fault += says("meaning of solution", variables=[1, 2])
    later_lines = [mark["line"] + 2, mark["line"] + 3]
    wording.check(mark["why"], example, first_fault + says("also failing", numbers=later_lines))


def test_a_problem_with_no_constraint_has_no_infeasible_node():
    example = example_from([1, 2], [])
    desk, satisfied = desk_for(example.text), says("all satisfied") + says("all free at", value=0)
    desk.close("infeasible")
    Wording(PHRASES).check(
        desk.remark.text, example, says("lost", combination=[], sum=[0]) + says("not infeasible")
    )
    desk = desk_for(f"{example.text}work\nx1=0: solution\n")
    desk.close("infeasible")
    Wording(PHRASES).check(
        desk.remark.text, example, satisfied + says("none better", best=0) + says("other reason")
    )
    assert desk.remark.lit_constraints == ()
