"""Recalculate each step of best completion and look-ahead, and check its trace, its explanation and its hints.

The recalculation follows the rules in docs/algorithms.md, and uses no code of the product. A node is a list in
which j means xj = 1, and -j means xj = 0.
"""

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
    "point": "is {combination}, with z = {z}",
    "same point": "{node} is what the objective prefers",
    "examined again": "was left open",
    "look ahead": "{node} changes nothing, and",
    "variable ahead": "change the cheapest free variable, {variable}",
    "nothing to compare": "no solution yet",
    "no better": "beats {z}, and the best so far is {best}",
    "better": "{z} is better than the best so far, {best}",
    "feasible": "Every row holds",
    "violates": "It breaks {constraints}",
    "no reach is negative": "every row can still reach 0",
    "lowest reach": ": {constraint} can reach {sum}",
    "too little help": "{constraint} reaches only {sum}",
    "no help": "{constraint} is at {slack}, and no free",
    "close": "Close the node",
    "search over": "search is over",
    "branch": "Branch on the first free variable, {variable}",
    "backtrack": "latest 1, and try {node}",
    "stays open": "stays open",
    "return": "go back to {node}, which is still open",
    "other child": "other child, {node}",
    "expand it": "expand it on … {variable}",
    "expand another": "expand {node} on … {variable}",
}
PSEUDOCODE = {"bound": "bound", "solution": "solution", "infeasible": "infeasible", "branch": "branch"}
HINTS = {
    "fixed": "node fixes {node}",
    "no cost": "{variable} is free and has no effect",
    "minimise": "{variable} is free. Forget the rows: … small",
    "maximise": "{variable} is free. Forget the rows: … large",
    "do not look ahead": "Look ahead only",
    "already failed": "failed already: {node}",
    "wrong change": "You changed {variables}",
    "wrong sign": "wrong sign",
    "add up": "that is {combination}",
    "bound first": "can z = {z} beat",
    "look at the slacks": "is any below 0",
    "check the reach": "can {constraint} still hold",
    "slack now": "is the slack now",
    "slack forgotten": "forgets the slack. Start from {slack}",
    "left out": "leaves out {variable}",
    "start": "Start from the slack, {slack}",
    "raises": "{variable}[ gives|, whose change gives] {amount}",
    "no change helps": "no change can help",
    "name all": "Name every variable",
    "rule for going down": "Go down on the first",
    "rule for backtracking": "Find the latest variable",
    "rule for looking again": "look at it again",
    "rule for children": "Both children",
    "rule for expanding": "deepest open node",
}
REASONS = {
    "sum for z": "adds up {sum}",
    "empty sum": "adds up nothing",
    "sum for the reach": "{constraint} can reach {sum}",
    "out of reach": "Some row is out of reach",
    "no rule applies": "None of the other three",
}
PROMPTS = {"root": "at the start", "node": "of {node}"}
RULES = ["bound", "solution", "infeasible", "branch"]


class NodeSearch:
    def __init__(self, example, algorithm):
        self.example, self.looks_ahead, self.best, self.steps = example, algorithm == "look-ahead", None, []
        if not self.looks_ahead:
            self._search_depth_first([])
        elif self._examine([]) == "branch":
            self._expand([])
        for step, following in zip(self.steps, [*self.steps[1:], None], strict=True):
            step.following = following

    def _change(self, j):
        """Return the decision that gives a variable the value that the objective does not prefer."""
        return -j if self.example.costs[j] < 0 else j

    def _free(self, node):
        return [j for j in self.example.variables if j not in node and -j not in node]

    def _cheapest_free(self, node):
        return min(self._free(node), key=lambda j: abs(self.example.costs[j]), default=None)

    def _completion(self, node):
        return sorted([j for j in node if j > 0] + [j for j in self._free(node) if self.example.costs[j] < 0])

    def _variable_ahead(self, node):
        was_left_alone = node and node[-1] != self._change(abs(node[-1]))
        return self._cheapest_free(node) if self.looks_ahead and was_left_alone else None

    def _point(self, node):
        ahead = self._variable_ahead(node)
        return self._completion([*node, self._change(ahead)] if ahead else node)

    def _examine(self, node, is_repeat=False):
        example, point, free = self.example, self._point(node), self._free(node)
        step = SimpleNamespace(
            number=len(self.steps), node=node, point=point, best=self.best, is_repeat=is_repeat
        )
        step.z, step.slacks, step.completion = example.z(point), example.slacks(point), self._completion(node)
        step.ahead, step.is_change = (
            self._variable_ahead(node),
            not node or node[-1] == self._change(abs(node[-1])),
        )
        step.gains = [
            {j: abs(row[j]) for j in free if (row[j] > 0 if j in point else row[j] < 0)} for row in example.a
        ]
        step.reach = [
            slack + sum(gains.values()) for slack, gains in zip(step.slacks, step.gains, strict=True)
        ]
        if self.best is not None and step.z >= self.best:
            step.outcome = "bound"
        elif not negatives(step.slacks):
            step.outcome, self.best = "solution", step.z
        else:
            step.outcome = "infeasible" if negatives(step.reach) else "branch"
        self.steps.append(step)
        return step.outcome

    def _search_depth_first(self, node):
        if self._examine(node) == "branch":
            j = self._free(node)[0]
            self._search_depth_first([*node, j])
            self._search_depth_first([*node, -j])

    def _expand(self, node):
        change = self._change(self._cheapest_free(node))
        open_children = [
            child for child in ([*node, change], [*node, -change]) if self._examine(child) == "branch"
        ]
        for child in open_children:
            if self.best is None or self.example.z(self._point(child)) < self.best:
                self._expand(child)
            else:
                self._examine(child, is_repeat=True)


def cases(count):
    """Yield (example, algorithm, product, recalculated steps)."""
    for algorithm in "best-completion", "look-ahead":
        for seed in range(count):
            example = random_example(seed)
            yield (
                example,
                algorithm,
                Product(example, algorithm=algorithm),
                NodeSearch(example, algorithm).steps,
            )


def test_the_trace_and_the_table_follow_the_four_rules():
    for example, algorithm, product, steps in cases(80):
        trace = [step.as_dict() for step in balasviz.steps(example.problem, algorithm=algorithm)]
        assert trace == [{"fixed": s.node, "outcome": s.outcome, "bound": example.shown(s.z)} for s in steps]
        for step in steps:
            number, node, _, z, *slacks, outcome = (cell for _, cell in product.table_line(step.number))
            assert (number, node, z) == (
                step.number,
                example.typed_node(step.node),
                str(example.shown(step.z)),
            )
            assert slacks == step.slacks[1:] and outcome.startswith(step.outcome)
            assert step.outcome != "infeasible" or outcome.endswith(f"c{negatives(step.reach)[0]}")
            # The progress is the share of the tree that lies in closed nodes.
            closed = [other.node for other in steps[: step.number + 1] if other.outcome != "branch"]
            assert product.share_done(step.number) == sum(Fraction(1, 2 ** len(node)) for node in closed)
        # A combination counts as checked once, however many nodes have it as their point.
        distinct = [len({tuple(other.point) for other in steps[: step.number + 1]}) for step in steps]
        assert [checked for checked, _ in product.settled_count(len(steps))] == distinct


def about_the_point(example, algorithm, step):
    expected = says("point", combination=step.point, z=example.shown(step.z))
    if step.is_repeat:
        return expected + says("examined again")
    if step.ahead:
        return (
            expected + says("look ahead", node=step.node[-1:]) + says("variable ahead", variable=step.ahead)
        )
    return expected + says_if(
        algorithm == "best-completion" and not step.is_change, "same point", node=step.node[-1:]
    )


def deciding_constraint(step):
    """Return the first constraint whose reach is negative, or else the violated one with the lowest reach."""
    return (negatives(step.reach) or [min(negatives(step.slacks), key=step.reach.__getitem__)])[0]


def about_a_rule(example, step, rule):
    if rule == "bound":
        if step.best is None:
            return says("nothing to compare")
        values = {"z": example.shown(step.z), "best": example.shown(step.best)}
        return says("no better" if step.outcome == "bound" else "better", **values)
    if rule == "solution":
        return says("violates" if negatives(step.slacks) else "feasible", constraints=negatives(step.slacks))
    i = deciding_constraint(step)
    facts = {"constraint": i, "slack": step.slacks[i], "sum": [step.slacks[i], *step.gains[i].values()]}
    if step.outcome == "branch":
        return says("no reach is negative") + says("lowest reach", **facts)
    return says("too little help" if step.gains[i] else "no help", **facts)


def about_what_follows(algorithm, step):
    following, expected = step.following, says_if(step.outcome != "branch", "close")
    if not following:
        return expected + says("search over")
    last = following.node[-1]
    if algorithm == "best-completion":
        return expected + says(
            "branch" if step.outcome == "branch" else "backtrack", variable=last, node=[last]
        )
    expected += says_if(step.outcome == "branch", "stays open")
    if following.is_repeat:
        return expected + says("return", node=following.node)
    if not following.is_change:
        return expected + says("other child", node=[last])
    parent = following.node[:-1]
    return expected + says(
        "expand it" if parent == step.node else "expand another", node=parent, variable=abs(last)
    )


def highlights(step, rule):
    """Return the constraints and the coefficients that are highlighted while a rule is told."""
    if rule == "infeasible":
        i = deciding_constraint(step)
        return [i], {(i, j) for j in step.gains[i]}
    return {"bound": [0], "solution": negatives(step.slacks), "branch": []}[rule], set()


def test_the_explanation_tries_the_rules_in_order():
    wording = Wording(PHRASES)
    for example, algorithm, product, steps in cases(70):
        for step in steps:
            point, ending = about_the_point(example, algorithm, step), about_what_follows(algorithm, step)
            reason = about_a_rule(example, step, step.outcome)
            if step.outcome == "branch":
                reason = about_a_rule(example, step, "solution") + says("no reach is negative")
            summary, (first, *middle, last) = product.summary(step.number), product.details(step.number)
            wording.check(summary.text, example, point + reason + ending)
            wording.check(first.text, example, point)
            wording.check(last.text, example, ending)
            rules = RULES[:3][: RULES.index(step.outcome) + 1]
            for caption, rule in zip(middle, rules, strict=True):
                wording.check(caption.text, example, about_a_rule(example, step, rule))
            for caption, rule in zip(
                [*middle, last, summary], [*rules, step.outcome, step.outcome], strict=True
            ):
                assert PSEUDOCODE[rule] in product.pseudocode(caption)
                assert (list(caption.lit_constraints), caption.cells) == highlights(step, rule)
            assert not any(caption.scored or caption.moved for caption in [first, *middle])
            assert last.scored and last.moved
            if "infeasible" in rules:
                i = deciding_constraint(step)
                values = [step.slacks[i], step.reach[i]] if step.gains[i] else [step.slacks[i]]
                (bars,) = middle[-1].figures
                assert [bar.value for bar in bars] == values
                assert [bar.fails for bar in bars] == [False] * (len(bars) - 1) + [
                    step.outcome == "infeasible"
                ]
                named = [j for j in example.variables if f"x{j}" in bars[-1].label]
                assert named == (list(step.gains[i]) if len(step.gains[i]) <= 3 else [])
    assert not wording.cases_never_told


@pytest.mark.parametrize(("n", "terms"), [(8, [-2] + [1] * 8), (9, [7])])
def test_the_sum_for_a_reach_is_written_out_up_to_eight_gains(n, terms):
    example = example_from([1] * n, [([-1] * n, -2)])
    text = Product(example, algorithm="best-completion").details(0)[-2].text
    assert ("lowest reach", {"constraint": 1, "sum": terms}) in Wording(PHRASES).read(text, example)


def about_a_wrong_point(example, algorithm, step, given):
    if contradicted := [j for j in step.node if (abs(j) in given) != (j > 0)]:
        return says("fixed", node=contradicted[:1])
    if step.ahead:
        changed = sorted(set(given) ^ set(step.completion))
        return says("wrong change" if changed else "already failed", variables=changed, node=step.node[-1:])
    j = min(set(given) ^ set(step.point))
    case = "no cost" if not example.costs[j] else "maximise" if example.maximize else "minimise"
    return says(case, variable=j) + says_if(algorithm == "look-ahead", "do not look ahead")


def rule_for_the_next_node(algorithm, step):
    if algorithm == "best-completion":
        return says("rule for going down" if step.outcome == "branch" else "rule for backtracking")
    if step.following.is_repeat:
        return says("rule for looking again")
    return says("rule for expanding" if step.following.is_change else "rule for children")


def test_hints_on_the_point_and_on_the_next_node():
    wording, prompts = Wording(HINTS), Wording(PROMPTS)
    for example, algorithm, product, steps in cases(25):
        for step in steps:
            quiz = product.quiz(step.number)
            question = quiz.ask("point")
            assert_accepts(question, example.typed_names(step.point))
            prompts.check(question.prompt, example, says("node" if step.node else "root", node=step.node))
            near_misses = [sorted(set(step.point) ^ {j}) for j in example.variables]
            for given in [
                *near_misses,
                [j for j in example.variables if j not in step.point],
                *subsets([1, 2]),
            ]:
                if given != step.point:
                    expected = about_a_wrong_point(example, algorithm, step, given)
                    wording.check(hint_for(question, example.typed_names(given)), example, expected)
            if not step.following:
                continue
            question, right = quiz.ask("next-node"), step.following.node
            assert_accepts(question, example.typed_node(right))
            rule, sibling = rule_for_the_next_node(algorithm, step), [*right[:-1], -right[-1]]
            wording.check(hint_for(question, example.typed_node(sibling)), example, rule)
            if len(right) > 1:
                wording.check(hint_for(question, example.typed_node(right[1:])), example, says("name all"))
            # On the keypad, each decision has a key that cannot be pressed together with its opposite.
            decisions = [sign * j for sign in (1, -1) for j in example.variables]
            assert [tuple(key) for key in question.pad.keys] == [
                (example.typed_node([j]), j, -j) for j in decisions
            ]
            assert example.typed_node([1, -example.n]) in question.answer_format


def check_the_question_on_the_outcome(wording, explanations, example, step, question):
    assert_accepts(question, step.outcome)
    place = RULES.index(step.outcome)
    for rule in RULES[:place]:
        explanations.check(hint_for(question, rule), example, about_a_rule(example, step, rule))
    for rule in RULES[place + 1 :]:
        case = {"bound": "bound first", "solution": "look at the slacks", "infeasible": "check the reach"}
        facts = {"z": example.shown(step.z), "constraint": min(negatives(step.reach), default=None)}
        wording.check(hint_for(question, rule), example, says(case[step.outcome], **facts))
    if place < 2:
        explanations.check(question.reason, example, about_a_rule(example, step, step.outcome))


def test_hints_on_z_on_the_outcome_and_on_a_reach():
    wording, explanations, reasons = Wording(HINTS), Wording(PHRASES), Wording(REASONS)
    for example, _, product, steps in cases(30):
        for step in steps:
            quiz, z = product.quiz(step.number), example.shown(step.z)
            asked_point, asked_z, asked_outcome, *others = quiz.practice()
            has_reach = step.outcome in ("infeasible", "branch")
            assert [one.kind for one in others] == ["reach"] * has_reach + ["next node"] * bool(
                step.following
            )
            # The screen uncovers first the point and then z, and does not yet show whether the step has scored.
            assert all(one.before_scoring for one in [asked_point, asked_z, asked_outcome, *others])
            assert (asked_point.given, asked_z.given.shows_z, asked_outcome.given.shows_z) == (
                None,
                False,
                True,
            )
            assert [quiz.moment(name).caption.shows_z for name in ("point", "bound")] == [False, True]

            add_up = says("add up", combination=step.point)
            check_mistakes(wording, example, asked_z, z, [(-z, says("wrong sign"))], add_up)
            terms = [example.shown(example.costs[j]) - example.constant for j in step.point]
            terms += [example.constant] if example.constant else []
            reasons.check(asked_z.reason, example, says("sum for z" if terms else "empty sum", sum=terms))
            check_the_question_on_the_outcome(wording, explanations, example, step, asked_outcome)
            if not has_reach:
                continue

            reasons.check(
                asked_outcome.reason,
                example,
                says("out of reach" if negatives(step.reach) else "no rule applies"),
            )
            i = (negatives(step.reach) or negatives(step.slacks))[0]
            slack, gains, reach = step.slacks[i], step.gains[i], step.reach[i]
            effects = {j: says("raises", variable=j, amount=gain) for j, gain in gains.items()}
            mistakes = [(slack, says("slack now")), (reach - slack, says("slack forgotten", slack=slack))]
            mistakes += [(reach - gains[j], says("left out", variable=j) + effects[j]) for j in gains]
            otherwise = says("start", slack=slack) + (
                [effects[j][0] for j in gains] or says("no change helps")
            )
            check_mistakes(wording, example, others[0], reach, mistakes, otherwise)
            reasons.check(
                others[0].reason,
                example,
                says("sum for the reach", constraint=i, sum=[slack, *gains.values()]),
            )
            assert (int(quiz.fact("y", f"c{i}")), int(quiz.fact("reach", f"c{i}"))) == (slack, reach)
            assert list(quiz.moment("reach").caption.reach)[1:] == step.reach[1:]
