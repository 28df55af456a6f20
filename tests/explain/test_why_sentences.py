"""Ask `why` about combinations of random problems, and recalculate the fate, the step and the figures."""

import itertools
import json
import random
import re
from dataclasses import replace

from recalculation import (
    Wording,
    example_from,
    lies_in,
    negatives,
    random_example,
    says,
    says_if,
    search_cases,
)

import balasviz

PHRASES = {
    "title of a solution": "The combination {combination} is a feasible solution",
    "title of another": "What happened to the combination {combination}",
    "title of zeros as a solution": "with every variable at 0 is a feasible solution",
    "title of zeros": "What happened to the combination with every variable at 0",
    "recorded": "Step {step} of the search … checked this combination, and recorded",
    "checked": "Step {step} of the search … checked this combination, but did not record",
    "ruled out": "Step {step} of the search … ruled out this combination without checking",
    "grounds": "That step found that",
    "later closed": "Step {step} later closed the part of the search tree",
    "stopped": "was stopped before",
    "last stage": "is for the last stage",
    "feasible": "satisfies every constraint, and has z = {terms:sum}",
    "too much": "{constraint} is violated: its left side is {terms:sum}, but must be at most {side}",
    "too little": "{constraint} is violated: its left side is {terms:sum}, but must be at least {side}",
    "also violated": "also violates {constraints}",
    "optimal": "so this solution is optimal",
    "best so far": "No solution found so far has a better z",
    "ties with the optimum": "equals the optimal value",
    "ties with the best so far": "equals the z of the best solution so far",
    "wants one": "looks for only one optimal solution",
    "worse than the optimum": "An optimal solution has z = {z}, which is better",
    "worse than the best so far": "The best solution so far has z = {z}, which is better",
    "margin": "lists only the solutions with z {sign} {z}",
    "contradiction": "requires {variable} = {required}, but … = {given}",
}
SHIFTING_PHRASES = {
    "examined": "Step {step} of the search (method: shifting units) checked this combination, but",
    "cut off": "Step {step} of the search (method: shifting units) ruled out this combination without checking it.",
}


def ask_why(command, example, ones, options):
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in options.items()]
    words = ["why", "-", example.typed_names(ones).replace(" ", ","), *flags]
    return command(*words, input=example.text).stdout, json.loads(
        command(*words, "--json", input=example.text).stdout
    )


def written(terms):
    """List the terms that a sum shows. It leaves out zeros, and with fewer than two terms it shows only the total."""
    shown = [term for term in terms if term]
    return shown if len(shown) > 1 else [sum(shown)]


def about_the_title(ones, is_solution):
    if not ones:
        return says("title of zeros as a solution" if is_solution else "title of zeros")
    return says("title of a solution" if is_solution else "title of another", combination=ones)


def about_the_steps(steps, ones, number, how, violated):
    """A step that checks the combination is named first. One that only rules it out says so."""
    if how == "recorded":
        return says(how, step=number)
    checked = next((step.number for step in steps if step.ones == ones), None)
    expected = says_if(checked is not None, "checked", step=checked)
    if how == "stopped":
        return expected + says(how)
    if checked is not None and violated:  # No further reason is needed.
        return expected + says_if(checked != number, "later closed", step=number)
    return (expected or says("ruled out", step=number)) + says_if(checked in (None, number), "grounds")


def about_the_figures(example, ones):
    """The first violated constraint is told as it was typed, and the others are listed."""
    slacks = example.slacks(ones)
    violated, expected = negatives(slacks), []
    for i in violated[:1]:
        sign, side = (
            -1 if i in example.typed_as_at_least else 1,
            slacks[i] + sum(example.a[i][j] for j in ones),
        )
        figures = {
            "constraint": i,
            "terms": written(sign * example.a[i][j] for j in ones),
            "side": sign * side,
        }
        expected += says("too much" if sign > 0 else "too little", **figures)
    expected += says_if(violated[1:], "also violated", constraints=violated[1:])
    values = [example.shown(example.costs[j]) - example.constant for j in ones]
    return expected or says("feasible", terms=written([*values, example.constant]))


def settling_step(steps, ones):
    """Return the number of the step of BG that records the combination or rules it out, and how it does so."""
    for step in steps:
        if not lies_in(step.gamma, ones):
            continue
        if step.scored and step.ones == ones:
            return step.number, "recorded", None
        for finding in step.ever.findings:
            if lacking := [j for j in finding.forced if j not in ones]:
                return step.number, "forced", lacking[0]
            if having := [j for j in finding.excluded if j in ones]:
                return step.number, "excluded", having[0]
        if step.move == "DBL":
            return step.number, "closed", None
    return None, "stopped", None


def test_why_compares_a_combination_with_the_best_solution(command):
    wording, rng = Wording(PHRASES), random.Random(0)
    option_sets = [{}, {"find": "one"}, {"max_steps": 4}, {"find": "one", "max_steps": 5}]
    for example, options, _, all_steps in search_cases(option_sets, 16, variables=(4, 5), constraints=(1, 4)):
        steps = all_steps[: options.get("max_steps")]
        best = min((step.z for step in steps if step.scored), default=None)
        by_value = sorted(filter(example.is_feasible, example.combinations()), key=example.z)
        for ones in [*by_value[:3], rng.choice(example.combinations())]:
            text, record = ask_why(command, example, ones, options)
            z, violated = example.z(ones), negatives(example.slacks(ones))
            number, how, variable = settling_step(steps, ones)
            fate = "open" if best is None or z < best else "tied" if z == best else "beaten"
            fate = "solution" if how == "recorded" else "infeasible" if violated else fate
            assert record == {"fate": fate, "step": number, "rows": [f"c{i}" for i in violated]}
            expected = about_the_steps(steps, ones, number, how, violated)
            if grounds := re.search(r"found that (.*?)(?: violates| is )", text):
                # The combinations that the step dismissed are those of its branch, with any value that it refused.
                named = {
                    int(j) * (1 if v == "1" else -1) for j, v in re.findall(r"x(\d) = ([01])", grounds[1])
                }
                refused = [] if how == "closed" else [-variable if how == "forced" else variable]
                assert named >= {*steps[number].gamma, *refused} and lies_in(named, ones)
            expected += about_the_title(ones, fate == "solution")
            listed = re.search(r"Here (only )?(.*?) (is|are) 1\.", text)
            assert bool(listed) == bool(ones)
            if listed:
                assert re.findall(r"x(\d)", listed[2]) == list(map(str, ones))
                assert bool(listed[1]) == (len(ones) < example.n)
            expected += about_the_figures(example, ones)
            rival = "the optimum" if steps == all_steps else "the best so far"
            if fate == "tied":
                expected += says(f"ties with {rival}") + says_if(options.get("find") == "one", "wants one")
            elif not violated and z == best:
                expected += says("optimal" if steps == all_steps else "best so far")
            elif not violated and fate != "open":
                expected += says(f"worse than {rival}", z=example.shown(best))
            wording.check(text, example, expected)
    assert wording.cases_never_told == {"last stage", "margin", "contradiction"}


def test_why_names_the_margin_only_for_a_solution_that_lies_beyond_it(command):
    example, wording = example_from([2, 3, 7], [([-1, -1, -1], -1)]), Wording(PHRASES)
    for ones, fate in ([2], "solution"), ([1, 2], "solution"), ([3], "beaten"):
        text, record = ask_why(command, example, ones, {"within": 3})
        margins = [facts for case, facts in wording.read(text, example) if case == "margin"]
        assert (record["fate"], margins) == (fate, [{"sign": "≤", "z": 5}] if fate == "beaten" else [])


def test_why_gives_the_figures_of_the_last_stage(command):
    wording = Wording(PHRASES)
    for seed in range(10):
        example = random_example(seed, staged=True)
        told = wording.read(ask_why(command, example, [1], {})[0], example)
        assert all(fact in told for fact in says("last stage") + about_the_figures(example, [1]))
    example = example_from([1, 2], [([-1, -1], -2, 1)], stages=(1,))
    assert ("last stage", {}) not in wording.read(ask_why(command, example, [1], {})[0], example)


def test_a_combination_that_contradicts_a_fixed_variable_is_measured_at_the_last_stage(command):
    example = example_from([1, 2, 3], [([1, 1, 1], 0, 1), ([0, 0, 1], 0)], stages=(0, 1, 2))
    example = replace(example, text=example.text.replace("c2: +0 x1 +0 x2 +1 x3 <= 0", "bounds\nx3 = 0"))
    text, record = ask_why(command, example, [1, 2, 3], {})
    assert (record["fate"], record["step"], record["rows"][0]) == ("infeasible", None, "c1")
    expected = says("title of another", combination=[1, 2, 3]) + says(
        "too much", constraint=1, terms=[1, 1, 1], side=2
    )
    Wording(PHRASES).check(text, example, expected + says("contradiction", variable=3, required=0, given=1))
    assert "c1" not in ask_why(command, example, [1, 3], {})[1]["rows"]


def test_shifting_units_says_whether_it_examined_a_combination_or_never_made_it(command):
    steps = [step.as_dict() for step in balasviz.steps("first", algorithm="shift")]
    # Shifting units sorts the variables by cost, so position 1 holds x1, position 2 holds x4, and so on.
    by_position = ["x1", "x4", "x2", "x3"]
    taken = {frozenset(by_position[j - 1] for j in step["vector"]): k for k, step in enumerate(steps)}
    cases = set()
    for size in range(5):
        for names in itertools.combinations(by_position, size):
            words = ["why", "first", ",".join(names) or "none", "--algorithm", "shift"]
            record = json.loads(command(*words, "--json").stdout)
            if record["fate"] != "solution":
                case = "examined" if frozenset(names) in taken else "cut off"
                step = taken.get(frozenset(names), record["step"])
                assert SHIFTING_PHRASES[case].format(step=step) in command(*words).stdout, names
                cases.add(case)
    assert cases == {"examined", "cut off"}
