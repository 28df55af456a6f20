"""Recalculate each step of best completion and look-ahead, and check its trace, its explanation and its hints.

The recalculation follows the rules in docs/algorithms.md, and uses no code of the product. A node is a list in
which j means xj = 1, and -j means xj = 0.
"""

import textwrap
from fractions import Fraction
from types import SimpleNamespace

import pytest
from helpers import run_of
from node_sentences import (
    FREE_VALUE_PHRASES,
    REACH_PHRASES,
    Wording,
    about_a_reach,
    about_free_values,
    about_gains,
    z_terms,
)
from recalculation import (
    Product,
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
from balasviz.explain.story import story_of

PHRASES = (
    REACH_PHRASES
    | FREE_VALUE_PHRASES
    | {
        "lowest": "z is lowest with",
        "highest": "z is highest with",
        "all fixed": "Every variable is fixed",
        "z": "[This|The node's] [best completion|trial combination] has z = {sum}",
        "z of the only combination": "only one combination. This combination has z = {sum}",
        "ones": "in which only {variables} [is|are] 1",
        "no ones": "in which no variable is 1",
        "z in detail": "[gives|With every variable at 0,] z = {sum}",
        "constant": "the objective's constant",
        "same point": "the same before we fixed {variable} = {value}",
        "examined again": "was left open",
        "look ahead": "infeasible at an earlier step. So a free variable must change, and {variable} = {value}",
        "nothing to compare": "nothing to compare",
        "none lower": "has z lower than {z}, and the best solution so far has z = {best}",
        "none higher": "has z higher than {z}, and the best solution so far has z = {best}",
        "no solution": "So this node has no feasible solution",
        "tie": "a tie is of no use",
        "better": "has z = {z}, and the best solution so far has z = {best}. So this node may contain",
        "feasible": "{combination} satisfies every constraint",
        "old best": "replaces the previous best solution (z = {best})",
        "violates": "It violates {constraints}",
        "no reach is negative": "[changing free variables can satisfy|No constraint has a negative reach]",
        "close": "Close the node",
        "search over": "search is over",
        "branch": "Branch on {variable}, the first free variable: try {one:variable} = 1 now, and {zero:variable} = 0",
        "backtrack": "last variable fixed at 1: set {variable} = 0",
        "free the rest": "free the variables after it",
        "stays open": "stays open",
        "return": "examine the open node … again",
        "other child": "the node with {variable} = {value} instead of {same:variable} = {old}",
        "not yet": "Before branching again",
        "expand it": "Next, branch on {variable}",
        "expand another": "return to the open node …, and branch on {variable}",
        "open node": "the open node {node}",
        "deep open node": "the open node made by fixing {variable} = {value}",
    }
)
PSEUDOCODE = {"bound": "No better", "solution": "Record", "infeasible": "Cannot be", "branch": "branch"}
HINTS = {
    "fixed": "node fixes {variable} = {value}",
    "no cost": "{variable} is free and has no effect",
    "minimise": "{variable} is free. Ignore the constraints: … low",
    "maximise": "{variable} is free. Ignore the constraints: … high",
    **FREE_VALUE_PHRASES,
    "already failed": "is infeasible, so one free variable must change",
    "wrong change": "Your answer changes {variables}",
    "no change": "Your answer changes no variable",
    "wrong sign": "wrong sign",
    "add up": "for the variables at 1: {variables}",
    "nothing to add": "no coefficient is added",
    "constant": "constant term",
    "bound first": "is z = {z} better than",
    "look at the slacks": "Is any slack negative",
    "check the reach": "look at {constraint}. Can the free variables",
    "slack now": "is the present slack",
    "slack forgotten": "leaves out the present slack. Start from {slack}",
    "left out": "leaves out {variable}. Changing {same:variable} raises the slack by {amount}",
    "start": "Start from the slack, {slack}",
    "gains": REACH_PHRASES["gains"],
    "no gain": REACH_PHRASES["no gain"],
    "name all": "fixes more variables than you gave",
    "rule for going down": "fix the first free variable at 1",
    "rule for backtracking": "find the last variable that is fixed at 1",
    "rule for looking again": "examine it again",
    "rule for children": "Branching on {variable} … with {zero:variable} = 0 and one with {one:variable} = 1",
    "rule for branching here": "on the present node: … fix the free variable that affects z least",
    "rule for expanding": "In that node, fix the free variable that affects z least",
    "deepest open node": "open node with the most fixed variables",
}
REASONS = REACH_PHRASES | {
    "sum for the reach": "the reach is {sum}",
    "no rule applies": "no reason to close the node applies",
}
PROMPTS = {"root": "at the start", "node": "of the node {node}"}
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
            assert step.outcome != "infeasible" or outcome == f"infeasible: row c{negatives(step.reach)[0]}"
            # The progress is the share of the tree that lies in closed nodes.
            closed = [other.node for other in steps[: step.number + 1] if other.outcome != "branch"]
            assert product.share_done(step.number) == sum(Fraction(1, 2 ** len(node)) for node in closed)
        # A combination counts as checked once, however many nodes have it as their point.
        distinct = [len({tuple(other.point) for other in steps[: step.number + 1]}) for step in steps]
        assert [checked for checked, _ in product.settled_count(len(steps))] == distinct


def decision(j):
    return {"variable": abs(j), "value": int(j > 0)}


def about_the_choice(example, step):
    """Return what must be said about how the combination that gives the bound is chosen."""
    free = [j for j in example.variables if j not in step.node and -j not in step.node]
    if not free:
        return says("all fixed")
    if step.ahead:
        told = says("look ahead", variable=step.ahead, value=int(step.ahead in step.point))
    else:
        told = says("highest" if example.maximize else "lowest")
    return told + about_free_values(example, free)


def about_the_point(example, step):
    if step.is_repeat:
        return says("examined again") + says("z", sum=z_terms(example, step.point))
    if step.outcome == "infeasible":
        return about_the_choice(example, step)
    case = "z of the only combination" if len(step.node) == example.n else "z"
    return about_the_choice(example, step) + says(case, sum=z_terms(example, step.point))


def about_z(example, step):
    return says("z in detail", sum=z_terms(example, step.point)) + says_if(
        step.point and example.constant, "constant"
    )


def about_the_point_in_detail(example, algorithm, step):
    told = about_the_choice(example, step) + says("ones" if step.point else "no ones", variables=step.point)
    if algorithm == "best-completion" and not step.is_change:
        told += says("same point", **decision(step.node[-1]))
    return told + about_z(example, step) + says_if(step.is_repeat, "examined again")


def deciding_constraint(step):
    """Return the first constraint whose reach is negative, or else the violated one with the lowest reach."""
    return (negatives(step.reach) or [min(negatives(step.slacks), key=step.reach.__getitem__)])[0]


def about_a_rule(example, step, rule):
    if rule == "bound":
        if step.best is None:
            return says("nothing to compare")
        values = {"z": example.shown(step.z), "best": example.shown(step.best)}
        if step.outcome != "bound":
            return says("better", **values)
        return says("none higher" if example.maximize else "none lower", **values) + says_if(
            step.z == step.best, "tie"
        )
    if rule == "solution":
        violated = negatives(step.slacks)
        if violated:
            return says("violates", constraints=violated)
        old = [] if step.best is None else says("old best", best=example.shown(step.best))
        return says("feasible", combination=step.point) + old
    i = deciding_constraint(step)
    if len(step.node) == example.n:
        return says("slack", constraint=i, slack=step.slacks[i]) + says("no solution")
    reach = about_a_reach(i, step.slacks[i], step.gains[i])
    return reach + says_if(step.outcome == "branch", "no reach is negative")


def about_an_open_node(node):
    return says("open node", node=node) if len(node) <= 2 else says("deep open node", **decision(node[-1]))


def about_what_follows(algorithm, step):
    following, expected = step.following, says_if(step.outcome != "branch", "close")
    if not following:
        return expected + says("search over")
    last = following.node[-1]
    if algorithm == "best-completion" and step.outcome == "branch":
        return says("branch", variable=last, one=last, zero=last)
    if algorithm == "best-completion":
        return expected + says("backtrack", variable=-last) + says_if(step.node[-1] < 0, "free the rest")
    expected += says_if(step.outcome == "branch", "stays open")
    if following.is_repeat:
        return expected + says("return") + about_an_open_node(following.node)
    if not following.is_change:
        expected += says_if(step.outcome == "branch", "not yet")
        return expected + says(
            "other child", **decision(last), same=abs(step.node[-1]), old=int(step.node[-1] > 0)
        )
    if (parent := following.node[:-1]) == step.node:
        return expected + says("expand it", variable=abs(last))
    return expected + says("expand another", variable=abs(last)) + about_an_open_node(parent)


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
            wording.ones = step.point
            point, ending = about_the_point(example, step), about_what_follows(algorithm, step)
            reason = about_a_rule(example, step, step.outcome)
            if step.outcome == "branch":
                reason = about_a_rule(example, step, "solution") + says("no reach is negative")
            summary, (first, *middle, last) = product.summary(step.number), product.details(step.number)
            wording.check(summary.text, example, point + reason + ending)
            wording.check(first.text, example, about_the_point_in_detail(example, algorithm, step))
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
    assert ("enough", {"sum": terms}) in Wording(PHRASES).read(text, example)


def about_a_wrong_point(example, step, given):
    if contradicted := [j for j in step.node if (abs(j) in given) != (j > 0)]:
        return says("fixed", **decision(contradicted[0]))
    if step.ahead:
        changed = sorted(set(given) ^ set(step.completion))
        free = [j for j in example.variables if j not in step.node and -j not in step.node]
        yours = says("wrong change", variables=changed) if changed else says("no change")
        return about_free_values(example, free) + says("already failed") + yours
    j = min(set(given) ^ set(step.point))
    case = "no cost" if not example.costs[j] else "maximise" if example.maximize else "minimise"
    return says(case, variable=j)


def rule_for_the_next_node(algorithm, step):
    if algorithm == "best-completion":
        return says("rule for going down" if step.outcome == "branch" else "rule for backtracking")
    if step.following.is_repeat:
        return says("deepest open node") + says("rule for looking again")
    if step.following.is_change and step.following.node[:-1] == step.node:
        return says("rule for branching here")
    if step.following.is_change:
        return says("deepest open node") + says("rule for expanding")
    j = abs(step.following.node[-1])
    return says("rule for children", variable=j, zero=j, one=j)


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
                    expected = about_a_wrong_point(example, step, given)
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
            wording.ones = explanations.ones = reasons.ones = step.point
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

            add_up = says("add up" if step.point else "nothing to add", variables=step.point)
            add_up += says_if(example.constant, "constant")
            check_mistakes(wording, example, asked_z, z, [(-z, says("wrong sign"))], add_up)
            explanations.check(asked_z.reason, example, about_z(example, step))
            explanations.check(asked_point.reason, example, about_the_choice(example, step))
            check_the_question_on_the_outcome(wording, explanations, example, step, asked_outcome)
            if not has_reach:
                continue

            reasons.check(
                asked_outcome.reason,
                example,
                says("stays violated" if negatives(step.reach) else "no rule applies"),
            )
            i = (negatives(step.reach) or negatives(step.slacks))[0]
            slack, gains, reach = step.slacks[i], step.gains[i], step.reach[i]
            mistakes = [(slack, says("slack now")), (reach - slack, says("slack forgotten", slack=slack))]
            mistakes += [
                (reach - gains[j], says("left out", variable=j, same=j, amount=gains[j])) for j in gains
            ]
            otherwise = says("start", slack=slack) + about_gains(gains)
            check_mistakes(wording, example, others[0], reach, mistakes, otherwise)
            reasons.check(
                others[0].reason,
                example,
                says("slack", constraint=i, slack=slack)
                + about_gains(gains)
                + says("sum for the reach", sum=[slack, *gains.values()]),
            )
            assert (int(quiz.fact("y", f"c{i}")), int(quiz.fact("reach", f"c{i}"))) == (slack, reach)
            assert list(quiz.moment("reach").caption.reach)[1:] == step.reach[1:]


@pytest.mark.parametrize(
    ("algorithm", "name"), [("best-completion", "best completion"), ("look-ahead", "trial combination")]
)
def test_practice_names_its_questions_and_answers_in_plain_words(algorithm, name):
    product = Product(example_from([1, 2], [([-1, -1], -2)]), algorithm=algorithm)
    first, second = product.quiz(0).practice(), product.quiz(1).practice()
    assert [question.topic for question in first] == [name, "z", "outcome", "reach", "next node"]
    assert [question.kind for question in first[:2]] == ["point", "bound"]
    assert (first[0].answer_in_words, second[0].answer_in_words) == ("every variable at 0", "x1 at 1")
    maximum = Product(example_from([-1, -2], [([1, 1], 1)], maximize=True), algorithm=algorithm)
    assert maximum.quiz(0).ask("point").answer_in_words == "every variable at 1"


def test_a_csv_cell_keeps_the_word_row_and_people_read_the_word_constraint():
    run = run_of("first", "--algorithm best-completion")
    story, step = story_of(run), next(step for step in run.steps() if step.move == "infeasible")
    assert story.cells(step)[-1] == "infeasible: row 1"
    assert story.table_row(step).cells == [*story.cells(step)[:-1], "infeasible: cannot satisfy constraint 1"]


@pytest.mark.parametrize("algorithm", ["best-completion", "look-ahead"])
@pytest.mark.parametrize("problem", ["first", "knapsack", "balas2"])
def test_the_summaries_and_the_pseudocode_fit_their_panels(algorithm, problem):
    run = run_of(problem, f"--algorithm {algorithm}")
    story = story_of(run)
    assert max(len(textwrap.wrap(story.summary(step).text, 76)) for step in run.steps()) <= 6
    assert max(map(len, story.pseudocode)) <= 27
    assert max(map(len, story.meanings.values())) <= 76
