"""Recalculate each step of BG and of the additive form, and check its trace, its table and its explanation."""

import re
from fractions import Fraction

import pytest
from argument_reader import ARGUMENTS, ArgumentReader
from helpers import run_of
from recalculation import (
    Product,
    ShortenedList,
    Verdict,
    Wording,
    example_from,
    lies_in,
    negatives,
    recalculate_bg,
    says,
    says_if,
    search_cases,
)

import balasviz
from balasviz.explain.story import story_of

# The arguments of a summary are checked by `ArgumentReader`. This table has all the other sentences.
PHRASES = {
    # These phrases tell whether the step has found a feasible solution.
    "solution": "{combination} satisfies every constraint, and [costs|is worth] {z}",
    "empty solution": "every variable at 0 satisfies every constraint, and [costs|is worth] {z}",
    "one more": "Record it as a feasible solution",
    "tie with the best": "ties with the best",
    "new best": "becomes the best solution so far",
    "new bound": "require z {sign} {z}",
    "allows ties": "which allows ties",
    "objective": "The objective constraint is z {sign} {z}",
    "any z": "allows any z",
    "seen before": "already checked",
    "not good enough": (
        "so far [costs|is worth] {best}, and [this combination|the partial solution] [costs|is worth] {z}, "
        "…(z {sign} {bound}) is violated"
    ),
    "must beat": "we must beat the best",
    "violated": "{constraints} [is|are] violated: [its slack is|their slacks are] {slacks:numbers}",
    # These phrases tell what Test BF has found.
    "reach": "The reach of {constraint} is {sum}",
    "counted in the reach": ": its slack with {variables} at 1.",
    "reach is the slack": "the same as its slack",
    "reach without it": "{sum} if {variable} = 0",
    "reach with it": "{sum} if {variable} = 1",
    "forced": "so {variables} [is|are] forced to 1",
    "excluded": "so {variables} [is|are] excluded",
    "likewise": "For the same reason, so [is|are] {variables}",
    "fails": "This reach is negative",
    "no reach is negative": "No reach is negative",
    "decides nothing": "forces and excludes nothing",
    "not searched": "by more than {largest} (ω)",
    "waiting": "χ = ",
    "reach decides nothing": "Each constraint, taken alone",
    "nothing forced": "No variable is forced",
    # These phrases tell what Tests GZ and P1 have found.
    "no pair": "no such pair",
    "need and budget": "of {q:constraint} must rise by {need}, and the slack of {p:constraint} … at most {budget}",
    "nothing raises it": "{q:constraint} has slack {slack}, and no variable is left",
    "best rate": "{variable} has the best rate: a rise of {gain} for a fall of {cost}",
    "price": "a rise of {need} takes a fall of {times} × {cost} / {gain} = …{price}, which",
    "price too high": "which is more than {budget}. The two constraints cannot both",
    "price fits": "which is allowed",
    "no conclusion": "have compared {tried} pair",
    "probe": "a rise of more than {greatest_gain}, or a fall of less than {least_cost}",
    "purchase": "{variable} (a rise of {gain} for a fall of {cost})",
    "totals": "they give a rise of {gained} for a fall of {spent}",
    "need met": "rise is enough",
    "over budget": "fall is already too large",
    "raisers used up": "rise is too small",
    # These phrases tell what the two-variable test has found.
    "needs a partner": "With {variable} = 1, {constraint} is violated",
    "partner too expensive": (
        "that can, {partner:variable} is best for z, but even {variables}…objective constraint to {sum}"
    ),
    "with refunds": "every variable that improves z",
    "no partner": "no other variable is left",
    "but forced": "But {variable} is forced",
    "partners are affordable": "either needs no second one",
    # These phrases tell of a surrogate constraint.
    "surrogate": "{constraint} is …, so it must be satisfied too",
    "weight": "{weight} × {constraint}",
    "many weights": "weighted sum of {count}",
    "signs turned": "written as ≤",
    "from duals": "dual values of this branch",
    "from need": "the sum a violated",
    "from budget": "the sum a satisfied",
    # These phrases tell of the candidates of the additive form.
    "useless": "{variables} [raises|raise] no such slack",
    "too expensive": "{variables} would change z to {sums}, which does not beat",
    "too expensive already": "is already violated",
    "candidates must allow": "and still allows z {sign} {z}",
    "candidates": "[only candidate is|candidates are|choose among] {variables}",
    "one usable": "Only one usable variable",
    "no candidate": "is no candidate",
    "candidates fall short": "At best, {variables} can raise the slack of {constraint} to {sum}",
    "no candidate raises it": "No candidate raises the slack of {constraint}",
    # These phrases tell of the choice of a variable.
    "only choice": "{variable} is the only choice",
    "first free": "take {variable}, because it is the first free",
    "first candidate": "take {variable}, because it is the first variable that",
    "cheapest": "take {variable}, … costs the least",
    "most valuable": "take {variable}, … is worth the most",
    "least loss": "take {variable}, … loses the least value",
    "in the known solution": "take {variable}, … given starting solution",
    "leaves none violated": "With {variable} = 1, every constraint would be satisfied",
    "leaves one violated": "With {variable} = 1, only {constraint} would be violated, with slack {sum}",
    "leaves some violated": "With {variable} = 1, {constraints} would have slacks {sums}, which add up to {total}",
    "leaves many violated": "With {variable} = 1, the negative slacks would add up to {sum}",
    "others leave more": "Every other choice leaves a worse sum",
    "others leave some": "Every other choice leaves some",
    "slacks for v": "With {variable} = 1, only {constraints} [is|are] violated, with [slack|slacks] {sums}",
    "any choice": "We may choose any free variable",
    "others excluded": "We may choose only {variables}, because each other free variable is excluded",
    "others no candidates": "We may choose only {variables}, because each other free variable raises no",
    "no slack for v": "With {variable} = 1, no slack is negative",
    "sum for v": "For {variable}, v = {sum}",
    "no greater v": "closer to 0",
    "same v": "The same is true of {variables}, but {variable}",
    "tie for v": "better sum of negative slacks. {variable} ties with {variables}",
    "wins by index": "comes first",
    "wins by cost": "is cheaper",
    "wins by value": "is worth more",
    "wins by loss": "loses less value",
    "wins by loss and index": "first of those that lose the least value",
    "wins by cost and index": "first of those that cost the least",
    "wins by value and index": "first of those that are worth the most",
    # These phrases tell of the move.
    "branch": "branch on {variable}, trying 1",
    "ones": "set {variables} to 1",
    "zeros": "[set|1, and] {variables} to 0",
    "none free": "No variable is free, so we close",
    "all excluded": "No variable is left to set to 1, so we close",
    "infeasible": "has no feasible solution, and we close",
    "nothing good enough": "has no feasible solution with z {sign} {z}, and we close",
    "backtrack": "we tried {variable} = 1, so try {again:variable} = 0",
    "last branch": "the last branch under {variable} = 1, so now try {again:variable} = 0",
    "passes": "past {variables}, which [was|were] forced",
    "search over": "search is over",
    "the rest was forced": "left: {variables} [was|were] forced",
    "choices tried": "tried at both 1 and 0",
    "no choice to make": "not a choice",
    "will come back": "later, to try {variable} = 0",
}
TITLES = {
    "solution": "[A feasible|Record a] solution",
    "no solution": "No new feasible",
    "IBL": "go down",
    "DBL": "backtrack",
    "round": "round {number} of {count}",
}
PSEUDOCODE = {"record": "record", "IBL": "go down", "DBL": "backtrack"}
LEAF_REASONS = {
    "worse": "worse than the best",
    "no better": "no better than the best",
    "best": "best in its branch",
    "constraint fails": "cannot satisfy {constraint}",
    "no variable": "no variable left",
}
WAITING_MARKS = "χ = {marks} has"
TABLE_NOTE_ON_TIGHTENING = "tightened"

OPTION_SETS = [
    {},
    {"find": "one"},
    {"find": "feasible", "branch": "first"},
    {"tests": "reach", "find": "one"},
    {"tests": "reach", "branch": "paper"},
    {"tests": "bf-rows"},
    {"tests": "gz"},
    {"tests": "p1", "find": "one"},
    {"tests": "bf,gz,p1", "pairs": 1},
    {"tests": "reach,gz,p1", "pairs": 2},
    {"tests": "pair"},
    {"tests": "bf,pair", "branch": "cheapest"},
    {"start": "x1,x3", "two_phase": True},
    {"start": "x2,x3", "find": "feasible"},
    {"start": "x1,x2,x3", "find": "one"},
    {"algorithm": "additive"},
    {"algorithm": "additive", "ties": "first"},
    {"algorithm": "additive", "branch": "cheapest"},
]
SLOW_OPTION_SETS = [{"tests": "none"}, {"tests": "surrogate,gz,p1"}, {"tests": "bf,surrogate"}]


def cases(count):
    yield from search_cases(OPTION_SETS, count, constraints=(1, 4))
    yield from search_cases(SLOW_OPTION_SETS, count // 2, variables=(3, 5), constraints=(2, 4))


def bound_of(options, step):
    """Return the best z after the step, whether a new solution must beat it, and its source. It may be None."""
    values = [z for z in (step.best_before, step.z if step.scored else None) if z is not None]
    if not values or options.get("find") == "feasible":
        return None
    return min(values), options.get("find") == "one" or options.get("algorithm") == "additive", "best"


def inequality(example, bound):
    return {"sign": example.sign(bound[1]), "z": example.shown(bound[0])}


def about_objective(example, bound):
    return says("objective", **inequality(example, bound)) if bound else says("any z")


def about_combination(example, options, step, in_brief):
    z, bound = example.shown(step.z), bound_of(options, step)
    if not step.scored:
        violated = [i for i in negatives(step.y) if i]
        expected = says_if(violated, "violated", constraints=violated, slacks=[step.y[i] for i in violated])
        if step.y[0] < 0:
            best = example.shown(bound[0])
            expected += says("not good enough", best=best, z=z, sign=example.sign(bound[1]), bound=best)
            expected += says_if(step.z == bound[0], "must beat")
        return expected or says("seen before")
    is_empty = all((j in step.ones) == example.names[j].endswith("′") for j in example.variables)
    expected = says("empty solution" if is_empty else "solution", combination=step.ones, z=z)
    if not bound:
        return expected + says("one more")
    if step.z == step.best_before:
        return expected + says("tie with the best")
    states_bound = not in_brief or step.best_before is None
    expected += says_if(states_bound and not bound[1], "allows ties")
    return expected + says("new best") + says_if(states_bound, "new bound", sign=example.sign(bound[1]), z=z)


def about_reach(example, step, finding, i):
    """The sum for a reach adds each variable that raises the slack, and each forced one, to the slack."""
    row, slack = (
        (finding.coefficients, finding.slack) if finding.test == "surrogate" else (example.a[i], step.y[i])
    )
    available = [j for j in step.free if j not in finding.excluded_before]
    counted = [j for j in available if row[j] < 0 or (row[j] and j in finding.forced_before)]
    terms = [slack, *(-row[j] for j in counted)]
    assert sum(terms) == (finding.reach if finding.test == "surrogate" else finding.reach[i])
    expected = says("reach", constraint=i, sum=terms)
    expected += says("counted in the reach" if counted else "reach is the slack", variables=counted)
    for reasons, case, result in (
        (finding.forced, "without", "forced"),
        (finding.excluded, "with", "excluded"),
    ):
        variables = [j for j, k in reasons.items() if k == i]
        expected += [
            (f"reach {case} it", {"sum": [sum(terms), -abs(row[j])], "variable": j}) for j in variables
        ]
        expected += says_if(variables, result, variables=variables)
    return expected


def about_reaches(example, step, finding):
    expected = says_if(finding.test == "bf-rows", "waiting")
    if finding.closed:
        return expected + about_reach(example, step, finding, finding.constraint) + says("fails")
    if deciding := {*finding.forced.values(), *finding.excluded.values()}:
        return expected + [case for i in deciding for case in about_reach(example, step, finding, i)]
    if finding.test in ("bf-rows", "surrogate"):
        expected += about_reach(example, step, finding, finding.constraint) + says("decides nothing")
        return expected + (says("not searched", largest=finding.largest) if finding.test == "bf-rows" else [])
    return says("no reach is negative") + says(
        "decides nothing" if finding.test == "bf" else "reach decides nothing"
    )


def about_gz(finding, in_brief):
    j, cost, gain = finding.helpers[0]
    price = Fraction(cost, gain) * finding.need
    price = price if price.denominator <= 20 else round(price, 3)
    expected = says("best rate", variable=j, cost=cost, gain=gain)
    expected += says("price", need=finding.need, times=finding.need, cost=cost, gain=gain, price=price)
    if not finding.closed:
        return expected + says("price fits") + says("no conclusion", tried=finding.tried)
    greatest_gain = max(gain for _, _, gain in finding.helpers)
    probe_suffices = finding.least_cost * finding.need > greatest_gain * finding.budget
    expected += says("price too high", budget=finding.budget)
    return expected + says_if(
        probe_suffices and not in_brief, "probe", greatest_gain=greatest_gain, **finding.facts
    )


def about_p1(finding):
    expected = says_if(len(finding.bought) > 1, "totals", **finding.facts)
    for j, cost, gain in finding.bought:
        expected += says("purchase", variable=j, cost=cost, gain=gain)
    if not finding.closed:
        return expected + says("need met") + says("no conclusion", tried=finding.tried)
    return expected + says("over budget" if finding.spent > finding.budget else "raisers used up")


def about_rates(finding, in_brief):
    if not finding.tried:
        return says("no pair")
    if not finding.helpers:
        return says("nothing raises it", q=finding.q, slack=-finding.need)
    test = about_gz(finding, in_brief) if finding.test == "gz" else about_p1(finding)
    return says("need and budget", **finding.facts) + test


def about_partner(example, step, finding, failure):
    j, partner = failure["variable"], failure["partner"]
    expected = says("needs a partner", **failure)
    expected += says("but forced", variable=j) if finding.closed else says("excluded", variables=[j])
    if not partner:
        return expected + says("no partner")
    refund = -sum(min(example.costs[k], 0) for k in step.free if k not in finding.excluded_before)
    changes = [-max(example.costs[j], 0), -max(example.costs[partner], 0)]
    terms = [step.y[0], *changes, *filter(None, [refund])]
    assert sum(terms) < 0
    return (
        expected
        + says("partner too expensive", partner=partner, variables=[j, partner], sum=terms)
        + says_if(refund, "with refunds")
    )


def about_partners(example, step, finding):
    expected = [case for one in finding.failures[:2] for case in about_partner(example, step, finding, one)]
    others = [failure["variable"] for failure in finding.failures[2:]]
    return expected + says_if(others, "likewise", variables=others) or says("partners are affordable")


def about_surrogate(example, finding):
    used = [i for i, weight in enumerate(finding.weights) if weight]
    expected = says("surrogate", constraint=finding.constraint)
    if len(used) > 3:
        expected += says("many weights", count=len(used))
    else:
        expected += [("weight", {"weight": finding.weights[i], "constraint": i}) for i in used]
    is_turned = example.typed_as_at_least.intersection(used) or (example.maximize and 0 in used)
    return expected + says_if(is_turned, "signs turned")


def about_candidates(example, step, finding):
    expected = says_if(finding.useless, "useless", variables=finding.useless)
    costs = [example.costs[j] for j in finding.expensive]
    case = "too expensive already" if step.y[0] < 0 else "too expensive"
    z = example.shown(step.z)
    sums = [[z, example.shown(step.z + cost) - z] for cost in costs]
    expected += says_if(costs, case, variables=finding.expensive, sums=sums)
    if not finding.candidates:
        return expected + says("no candidate")
    for i, _ in finding.hopeless[:1]:
        raisers = [j for j in finding.candidates if example.a[i][j] < 0]
        case = "candidates fall short" if raisers else "no candidate raises it"
        terms = [step.y[i], *(-example.a[i][j] for j in raisers)]
        expected += says(case, constraint=i, variables=raisers, sum=terms)
    return expected + says("candidates", variables=finding.candidates)


def about_finding(example, step, finding):
    match finding.test:
        case "gz" | "p1":
            return about_rates(finding, in_brief=False)
        case "pair":
            return about_partners(example, step, finding)
        case "surrogate":
            source = says(f"from {finding.source}")
            return about_surrogate(example, finding) + source + about_reaches(example, step, finding)
        case "candidates":
            return about_candidates(example, step, finding)
    return about_reaches(example, step, finding)


def about_violations(example, step):
    """Tell by how much the chosen variable leaves each constraint violated."""
    j = step.choice.variable
    violated = [i for i, row in enumerate(example.a) if row[j] > step.y[i]]
    amounts = step.choice.shortfalls[j]
    sums = [[step.y[i], *filter(None, [-example.a[i][j]])] for i in violated]
    if len(violated) == 1:
        return says("leaves one violated", variable=j, constraint=violated[0], sum=sums[0], sums=sums)
    case = "none" if not violated else "some" if len(violated) <= 3 else "many"
    return says(
        f"leaves {case} violated",
        variable=j,
        constraints=violated,
        sum=amounts,
        sums=sums,
        total=sum(amounts),
    )


def about_choice(example, step, in_brief):
    choice, j = step.choice, step.choice.variable
    is_gain = example.maximize and not example.names[j].endswith("′")
    expected = says_if(not in_brief, "sum for v", variable=j, sum=choice.shortfalls[j] or [0])
    sums = about_violations(example, step)[0][1]["sums"]
    violated = [i for i, row in enumerate(example.a) if row[j] > step.y[i]]
    expected += says_if(
        not in_brief and 0 < len(sums) <= 3, "slacks for v", variable=j, constraints=violated, sums=sums
    )
    expected += says_if(not in_brief and not sums, "no slack for v", variable=j)
    if len(choice.candidates) == 1:
        return expected + says("only choice", variable=j)
    if choice.preferred:
        return expected + says("in the known solution", variable=j)
    if choice.rule == "first":
        return expected + says("first free" if j == step.free[0] else "first candidate", variable=j)
    if choice.rule == "cheapest":
        return expected + says(
            "most valuable" if is_gain else "least loss" if example.maximize else "cheapest", variable=j
        )
    expected += about_violations(example, step) if in_brief else says("no greater v")
    if not choice.tied:
        return expected + says_if(in_brief, "others leave more" if choice.v[j] else "others leave some")
    has_same_cost = [example.costs[k] == example.costs[j] for k in choice.tied]
    rule = "wins by value" if is_gain else "wins by loss" if example.maximize else "wins by cost"
    rule += " and index" if any(has_same_cost) else ""
    if all(has_same_cost) or not choice.breaks_ties_by_cost:
        rule = "wins by index"
    tie = "tie for v" if in_brief and choice.v[j] else "same v"
    return expected + says(tie, variable=j, variables=choice.tied) + says(rule)


def about_allowed_choices(options, step):
    if list(step.choice.candidates) == list(step.free):
        return says("any choice")
    case = "others no candidates" if options.get("algorithm") == "additive" else "others excluded"
    return says(case, variables=step.choice.candidates)


def about_closing(example, options, step, text):
    """A branch may be called infeasible only if it is so. Otherwise the text must state the objective constraint."""
    if not step.ever.closed:
        return says("all excluded" if step.free else "none free")
    if "no feasible solution with" not in text:
        assert not any(
            example.is_feasible(ones) for ones in example.combinations() if lies_in(step.gamma, ones)
        )
        return says("infeasible")
    best, is_strict, _ = bound_of(options, step)
    return says("nothing good enough", sign=example.sign(is_strict), z=example.shown(best))


def about_move(example, options, step, text):
    if step.move == "IBL":
        expected = (
            says("branch", variable=step.added[0]) if step.choice else says("ones", variables=step.added)
        )
        return expected + says_if(step.ever.excluded, "zeros", variables=step.ever.excluded)
    expected, ones = about_closing(example, options, step, text), [j for j in step.gamma if j > 0]
    if step.next_gamma is None:
        if "No other branch is left, so" in text:  # Only a long summary may leave out why.
            assert len(text) > 250
            return expected + says("search over")
        expected += says_if(ones, "the rest was forced", variables=ones)
        return expected + says_if(min(step.gamma, default=0) < 0, "choices tried") + says("search over")
    passed = ones[len(ones) - step.levels + 1 :]
    case = "last branch" if not passed and step.gamma[-1] < 0 else "backtrack"
    return (
        expected
        + says_if(passed, "passes", variables=passed)
        + says(case, variable=-step.next_gamma[-1], again=-step.next_gamma[-1])
    )


def about_whole_step(example, options, step, text):
    """List what a summary says besides its arguments. It defines each surrogate constraint that it mentions."""
    verdict, tests, expected = step.ever, options.get("tests", "bf"), []
    if step.scored or not (verdict.closed or verdict.forced):
        expected += about_combination(example, options, step, in_brief=True)
    for finding in verdict.findings:
        if finding.test == "surrogate" and f"constraint S{finding.constraint - len(step.y) + 1} " in text:
            expected += about_surrogate(example, finding)
    if step.choice:
        if options.get("algorithm") == "additive":
            candidates = step.choice.candidates
            expected += says("candidates" if len(candidates) > 1 else "one usable", variables=candidates)
        elif not verdict.excluded:
            expected += says_if(tests == "reach", "reach decides nothing")
            expected += says_if("bf" in tests or "surrogate" in tests, "nothing forced")
        expected += about_choice(example, step, in_brief=True)
    return expected + about_move(example, options, step, text)


def check_summary(wording, example, options, step, text):
    """Check every sentence of a summary, and that its arguments prove the move. Return their reader."""
    reader = ArgumentReader(example, step, {False: bound_of(options, step)})
    try:
        rest = reader.read(text)
    except (AssertionError, StopIteration) as error:
        raise AssertionError(f"{text}\n{example.text}{options} step {step.number}") from error
    wording.check(rest, example, about_whole_step(example, options, step, text))
    for test, j, told in reader.other_tests:
        if test == "rates":
            wording.check(told, example, about_rates(step.ever.findings[-1], in_brief=True))
        else:
            finding = next(one for one in step.ever.findings if one.test == "pair")
            failure = next(one for one in finding.failures if one["variable"] == j)
            wording.check(
                told.split(" For the same")[0], example, about_partner(example, step, finding, failure)
            )
    return reader


def highlighted_constraints(finding):
    match finding.test:
        case "gz" | "p1":
            return [finding.p, finding.q] if finding.tried else []
        case "pair":
            return [failure["constraint"] for failure in finding.failures[:1]]
        case "candidates":
            return [i for i, _ in finding.hopeless[:1] if finding.candidates]
    return [finding.constraint] if finding.closed or finding.test in ("bf-rows", "surrogate") else []


def highlighted_coefficients(finding):
    """Return the (constraint, variable) of each coefficient that the sentence about this finding rests on."""
    cells = {(i, j) for j, i in [*finding.forced.items(), *finding.excluded.items()]}
    if finding.test in ("gz", "p1") and finding.tried:
        used = finding.helpers[:1] if finding.test == "gz" else finding.bought
        cells |= {(i, j) for j, _, _ in used for i in (finding.p, finding.q)}
    if finding.test == "pair":
        for failure in finding.failures[:2]:
            if partner := failure["partner"]:
                cells |= {(0, failure["variable"]), (0, partner), (failure["constraint"], partner)}
    if finding.test == "candidates":
        cells |= {(0, j) for j in finding.expensive}
    return cells


def check_highlights(caption, finding):
    assert list(caption.lit_constraints) == highlighted_constraints(finding)
    assert caption.cells == highlighted_coefficients(finding)
    shown_surrogates = [one.constraint for one in caption.surrogates]
    assert set(shown_surrogates) <= set(caption.lit_constraints)
    if finding.test == "surrogate":
        assert shown_surrogates == [finding.constraint]
    if finding.test in ("reach", "bf", "bf-rows"):
        assert list(caption.reach) == finding.reach


def check_marks(caption, step, reader):
    """The table marks a variable as forced or excluded only if the text gives a reason."""
    assert list(caption.forced) == reader.marked(step.ever.forced)
    assert list(caption.excluded) == reader.marked(step.ever.excluded)


def check_highlights_of_a_summary(summary, step, reader):
    """A summary highlights the constraint that fails, and the coefficient of each variable that it decides."""
    verdict = step.ever
    if verdict.closed and verdict.findings[-1].test != "candidates":
        failure = verdict.findings[-1]
        assert list(summary.lit_constraints) == highlighted_constraints(failure)
        assert summary.cells >= highlighted_coefficients(failure)
        assert list(summary.reach) == (failure.reach if failure.test in ("reach", "bf", "bf-rows") else [])
    elif not reader.known and not verdict.closed:
        assert list(summary.reach) == (verdict.rounds[0].reach if verdict.rounds else [])
    for finding in verdict.findings:
        reasons = {**finding.forced, **finding.excluded}
        if finding.test == "bf" and step.move == "IBL":
            assert summary.cells >= {(i, j) for j, i in finding.forced.items()}
        if finding.test == "bf" and verdict.closed and not reader.named:
            assert summary.cells >= {(i, j) for j, i in reasons.items() if j in reader.known}
    assert {one.constraint for one in summary.surrogates} == {
        i for i in summary.lit_constraints if i >= len(step.y)
    }


def test_the_trace_follows_the_paper_under_every_test_and_option():
    for example, options, _, steps in cases(30):
        expected = []
        for step in steps:
            record = {"s": step.number, "gamma": step.gamma, "level": len(step.ones), "nu": step.nu[-1]}
            record |= {"y": step.y_before, "scored": step.scored, "move": step.move}
            if step.move == "IBL":
                record |= {"F": step.ever.forced, "G": step.ever.excluded, "added": step.added}
            expected.append(record)
        trace = [step.as_dict() for step in balasviz.steps(example.problem, **options)]
        assert trace == expected, (example.text, options)


def test_a_summary_tells_enough_to_prove_the_move():
    wording, titles, forms, shortened = Wording(PHRASES), Wording(TITLES), set(), 0
    for example, options, product, steps in cases(24):
        for step in steps:
            summary = product.summary(step.number)
            reader = check_summary(wording, example, options, step, summary.text)
            forms, shortened = forms | reader.forms, shortened + bool(reader.named and step.ever.closed)
            titles.check(summary.title, example, says(step.move) + says_if(step.scored, "solution"))
            assert summary.moved and PSEUDOCODE[step.move] in product.pseudocode(summary)
            check_marks(summary, step, reader)
            check_highlights_of_a_summary(summary, step, reader)
    assert forms == set(ARGUMENTS) and shortened


def test_a_failure_is_told_without_the_deductions_that_it_does_not_need():
    left_out = 0
    for example, options, product, steps in search_cases([{}, {"find": "one"}], 100, constraints=(2, 4)):
        for step in (step for step in steps if step.ever.closed and len(step.ever.findings) == 2):
            told = check_summary(
                Wording(PHRASES), example, options, step, product.summary(step.number).text
            ).known
            i = step.ever.findings[-1].constraint
            # The variables that one constraint excludes are told together, or not at all.
            first = step.ever.findings[0]
            alike = {
                j: {k for k, why in first.excluded.items() if why == first.excluded.get(j)} for j in told
            }
            for dropped in ({j, *alike[j]} for j in told):
                assert dropped <= set(told)
                ones, zeros = ([j for j in told if j not in dropped and told[j] == value] for value in (1, 0))
                others = Verdict(example, step.y, step.free, ones, zeros).run(["reach"])
                assert others.findings[0].reach[i] >= 0, (example.text, step.number)
            left_out += len(step.ever.forced + step.ever.excluded) - len(told)
    assert left_out > 20


def summaries_of(problem, flags=""):
    run = run_of(problem, flags)
    return list(map(story_of(run).summary, run.steps()))


def test_every_step_of_the_first_example_is_explained_in_full():
    summaries = summaries_of("first")
    texts = [summary.text for summary in summaries]
    assert not any("o satisfy" in text for text in texts)
    assert (summaries[3].forced, summaries[3].excluded) == ((4,), ())
    assert "6 + 4 = 10" in texts[3] and "excluded" not in texts[3]


def test_an_objective_with_fractions_is_told_in_the_users_units():
    problem = "max 1.5 a + 0.25 b + 1.25 c + 2\nst\nload: a + 0.5 b + 0.5 c <= 1\nbinary a b c"
    texts = " ".join(summary.text for summary in summaries_of(problem, "--find one"))
    assert "The best solution so far is worth 3.5, and the partial solution is worth 2." in texts
    assert "to 2 + 0.25 + 1.25 = 3.5, which does not beat 3.5" in texts
    assert "The load×2 constraint has slack 0" in texts


def check_findings_in_detail(wording, titles, example, bound, step, captions):
    rounds = [finding for finding in step.ever.findings if finding.test == "bf"]
    for finding, caption in zip(step.ever.findings, captions, strict=True):
        expected = about_finding(example, step, finding)
        expected += about_objective(example, bound) if "objective" in caption.text else []
        if finding.test == "candidates" and bound:
            expected += says("candidates must allow", **inequality(example, bound))
        wording.check(caption.text, example, expected)
        check_highlights(caption, finding)
        assert list(caption.forced) == sorted([*finding.forced_before, *finding.forced])
        assert list(caption.excluded) == sorted([*finding.excluded_before, *finding.excluded])
        if finding.test == "bf":
            titles.check(
                caption.title, example, says("round", number=rounds.index(finding) + 1, count=len(rounds))
            )
        if finding.test == "bf-rows":
            marks = " ".join("1" if i in finding.waiting else "0" for i in range(len(finding.reach)))
            assert WAITING_MARKS.format(marks=marks) in caption.text
        if finding.test == "candidates":
            bars = [[(bar.value, bar.fails) for bar in figure] for figure in caption.figures]
            hopeless = finding.hopeless[:1] if finding.candidates else []
            assert bars == [[(step.y[i], False), (step.y[i] + gain, True)] for i, gain in hopeless]
        # The bars of a round count only the variables that earlier rounds have not excluded.
        if finding.test == "bf" and finding.closed:
            assert caption.figures[0][-1].value == finding.reach[finding.constraint]
            assert not any(example.names[j] in caption.figures[0][-1].note for j in finding.excluded_before)


def test_the_details_tell_every_finding_in_order():
    wording, titles = Wording(PHRASES), Wording(TITLES)
    for example, options, product, steps in cases(16):
        for step in steps:
            scoring, *middle, move = product.details(step.number)
            wording.check(scoring.text, example, about_combination(example, options, step, in_brief=False))
            titles.check(scoring.title, example, says("solution" if step.scored else "no solution"))
            assert PSEUDOCODE["record"] in product.pseudocode(scoring)
            if step.choice:
                choosing = middle.pop()
                allowed = about_allowed_choices(options, step)
                wording.check(choosing.text, example, allowed + about_choice(example, step, in_brief=False))
                others = [v for j, v in step.choice.v.items() if j != step.choice.variable]
                bars = [step.choice.v[step.choice.variable], *sorted(others, reverse=True)]
                assert [bar.value for bar in choosing.figures[0]] == bars
            check_findings_in_detail(wording, titles, example, bound_of(options, step), step, middle)
            assert all(re.search("test|candidates", product.pseudocode(caption)) for caption in middle)
            reason = []
            if step.move == "IBL":
                reason = says(
                    "will come back" if step.choice else "no choice to make", variable=step.added[0]
                )
            reader = ArgumentReader(example, step, {False: bound_of(options, step)})
            wording.check(
                reader.read(move.text), example, reason + about_move(example, options, step, move.text)
            )
            assert "No other branch is left, so" not in move.text
            check_marks(move, step, reader)
            assert move.moved and not any(caption.moved for caption in [scoring, *middle])
    assert {"probe", "likewise", "with refunds", "from duals"}.isdisjoint(wording.cases_never_told)


def spelt(numbers):
    return "{" + ", ".join(map(str, numbers)) + "}" if numbers else "∅"


@pytest.mark.parametrize(
    ("options", "sets"),
    [
        ({}, "FG"),
        ({"tests": "pair"}, "G"),
        ({"tests": "gz"}, ""),
        ({"algorithm": "additive"}, ["candidates"]),
    ],
)
def test_a_line_of_the_table_has_the_slacks_and_the_sets_of_its_step(options, sets):
    for example, _, product, steps in search_cases([options], 12):
        if "′" in "".join(example.names):
            continue
        for step in steps:
            headings, cells = zip(*product.table_line(step.number), strict=True)
            members = {"F": step.ever.forced, "G": step.ever.excluded}
            members["candidates"] = getattr(step.ever.findings[0], "candidates", []) if step.free else []
            assert list(headings[2 + len(step.y) : -2]) == list(sets)
            assert list(cells) == [
                step.number,
                ", ".join(map(str, step.gamma)) or "∅",
                *step.y,
                *(spelt(members[name]) if step.free else "" for name in sets),
                step.move,
                str(example.shown(step.z)) if step.scored else "",
            ]


@pytest.mark.parametrize("problem", ["first", "hike"])
@pytest.mark.parametrize("find", ["optimal", "feasible"])
def test_the_note_on_a_table_mentions_tightening_only_if_the_run_optimises(exported, problem, find):
    handout = exported(problem, ".md", "--find", find).read_text(encoding="utf-8")
    assert (TABLE_NOTE_ON_TIGHTENING in handout) == (find == "optimal")


def test_the_progress_is_the_share_of_the_tree_that_is_closed():
    for _, _, product, steps in search_cases([{}], 10):
        for step in steps[:-1]:
            closed_depths = [depth for depth, j in enumerate(step.next_gamma, 1) if j < 0]
            assert product.share_done(step.number) == sum(Fraction(1, 2**depth) for depth in closed_depths)
        assert product.share_done(steps[-1].number) == 1


@pytest.mark.parametrize(("count", "terms"), [(8, [-1] * 8), (9, [-9])])
def test_the_sum_for_v_is_written_out_up_to_eight_terms(count, terms):
    example = example_from([1] * 7, [([-1] * 7, -2)] * count)
    choosing = Product(example).details(0)[-2]
    assert ("sum for v", {"variable": 1, "sum": terms}) in Wording(PHRASES).read(choosing.text, example)
    assert len(choosing.figures[0]) == 6  # Only six of the seven candidates get a bar.


def test_a_price_with_a_large_denominator_is_rounded():
    for gain, price in (20, Fraction(21, 20)), (21, Fraction("1.048")):
        example = example_from([1, 1, 1], [([-gain, -gain, -1], -gain - 1)])
        text = Product(example, tests="gz").details(0)[1].text
        assert dict(Wording(PHRASES).read(text, example))["price"]["price"] == price


def test_each_rule_for_ties_is_named():
    wording = Wording(PHRASES)
    for costs in [1, 1, 1], [2, 1, 3], [2, 1, 1]:
        for maximize in False, True:
            example = example_from(costs, [([-1, -1, -1], -1)], maximize)
            step = next(recalculate_bg(example, {}))
            check_summary(wording, example, {}, step, Product(example).summary(0).text)
    for values, case in ((2, 1, 3), "wins by loss"), ((2, 1, 1), "wins by loss and index"):
        problem = "max {} x1 + {} x2 + {} x3\nst\nx1 + x2 + x3 <= 2\nbinary x1 x2 x3".format(*values)
        text = summaries_of(problem, "--algorithm additive")[0].text
        assert re.search(f"but x2′ (is the )?{PHRASES[case]}", text)
        wording.cases_never_told.remove(case)
    assert not [case for case in wording.cases_never_told if case.startswith("wins")]


def test_a_closed_node_of_the_tree_says_why_it_was_closed():
    wording = Wording(LEAF_REASONS)
    option_sets = [{}, {"find": "one"}, {"tests": "reach"}, {"tests": "bf-rows"}, {"algorithm": "additive"}]
    for example, options, _, steps in search_cases(option_sets, 10):
        expected = []
        for step in (step for step in steps if step.move == "DBL"):
            if not step.ever.closed:
                expected += says("no variable")
                continue
            failure = step.ever.findings[-1]
            if failure.test == "candidates":
                i = failure.hopeless[0][0] if failure.hopeless and step.y[0] >= 0 else 0
            else:
                i = failure.constraint
            if i:
                expected += says("constraint fails", constraint=i)
            else:
                expected += says(
                    "best" if step.scored else "no better" if bound_of(options, step)[1] else "worse"
                )
        nodes = balasviz.tree(example.problem, **options).nodes.values()
        wording.check(". ".join(node["reason"] for node in nodes), example, expected)
    assert not wording.cases_never_told


@pytest.mark.parametrize(("count", "named"), [(4, 4), (5, 3)])
def test_a_long_list_of_variables_is_shortened(count, named):
    def count_named(example, case):
        told = dict(Wording(PHRASES).read(Product(example).summary(0).text, example))[case]["variables"]
        return len(told.first_items if isinstance(told, ShortenedList) else told)

    def all_forced(n):
        return example_from([1] * n, [([-1] * n, -n)])

    assert count_named(all_forced(count), "ones") == named
    # Here every variable but the last is forced. The summary explains one of them, and lists the others.
    weights = [-9] * (count + 1) + [-1]
    assert count_named(example_from([1] * len(weights), [(weights, sum(weights) + 1)]), "likewise") == named
    # Here one variable is chosen, and the others tie with it.
    assert count_named(example_from([1] * (count + 1), [([-1] * (count + 1), -1)]), "same v") == named
