"""Recalculate each step of BG and of the additive form, and check its trace, its table and its explanation."""

from fractions import Fraction

import pytest
from recalculation import (
    Product,
    ShortenedList,
    Wording,
    example_from,
    negatives,
    recalculate_bg,
    says,
    says_if,
    search_cases,
)

import balasviz

PHRASES = {
    # These phrases tell whether the step has found a feasible solution.
    "solution": "{combination} is a solution, with z = {z}",
    "tie with the best": "ties with the best",
    "new bound": "only z {sign} {z} … leaves {constraint} {slack}",
    "seen before": "seen before",
    "violated": "{constraints} [is|are] violated",
    # These phrases tell what Test BF has found.
    "forced": "{constraint} can reach {reach} at most, and only with {variable}",
    "sum without it": "without it, {reach} - {gain}",
    "excluded": "{constraint} has {reach} to spare at most, and {variable} takes {loss}",
    "must be": "So {variable} must be {value}",
    "others too": "So must {variables}",
    "objective fails": "reach {reach} at most, so nothing below",
    "constraint fails": "{constraint} can reach {reach} at most, even with",
    "no reach is negative": "Every row can reach 0",
    "quiet round": "none forces or excludes",
    "not searched": "{constraint} can reach {reach}, and no undecided … ω = {largest}",
    "waiting": "χ = ",
    "forces": "{constraint} forces {variables}",
    "excludes": "{constraint} excludes {variables}",
    "together they force": " force {variables}",
    "together they exclude": " exclude {variables}",
    "before the failure": ". Then ",
    "after the deduction": ". Also, ",
    "reach decides nothing": "Every row can still hold",
    "bf decides nothing": "BF decides nothing",
    "tests decide nothing": "tests decide nothing",
    # These phrases tell what Tests GZ and P1 have found.
    "no pair": "no such pair",
    "need and budget": "{q:constraint} needs {need}, and {p:constraint} has {budget}",
    "no helper in gz": "No free variable helps",
    "best rate": "best rate is {variable}'s: {cost} for {gain}",
    "price too high": "Even at that rate … {price} > {budget}",
    "price fits": "{price}, which fits",
    "no conclusion": "No conclusion, from {tried}",
    "probe": "under {least_cost} or gives over {greatest_gain}",
    "no helper in p1": "Nothing helps",
    "purchase": "{variable} ({cost} for {gain})",
    "totals": "spends {spent} and gains {gained}",
    "need met": "meets the need",
    "over budget": "over the budget",
    "helpers used up": "no more help",
    # These phrases tell what the two-variable test has found.
    "needs a partner": "With {variable}, {constraint} is still violated",
    "partner too expensive": "partner is {partner:variable}, and that costs {cost} > {budget}",
    "no partner": "No other variable can help",
    "but forced": "But {variable} is forced",
    "others lack partners": "Likewise {variables}",
    "partners are affordable": "can afford a partner",
    # These phrases tell of a surrogate constraint.
    "surrogate": "obeys {constraint} =",
    "weight": "{weight} × {constraint}",
    "many weights": "weighted sum of {count}",
    "signs turned": "each row as ≤",
    "from duals": "the duals",
    "from need": "seeks a need",
    "from budget": "seeks a budget",
    "surrogate fails": "It can reach {reach} at most",
    "surrogate decides nothing": "It can reach {reach}, and decides nothing",
    # These phrases tell of the candidates of the additive form.
    "useless": "{variables} [helps|help] no violated",
    "too expensive": "{variables} [costs|cost] too much",
    "candidates": "Candidates: {variables}",
    "no candidate": "no candidate",
    "too little help": "give {constraint} only {gain}",
    # These phrases tell of the choice of a variable.
    "only choice": "{variable} is the only choice",
    "first free": "{variable} is the first free",
    "first candidate": "{variable} is the first that is not ruled out",
    "cheapest": "{variable} is the cheapest",
    "most valuable": "{variable} is worth the most",
    "in the known solution": "{variable} is in the known solution",
    "greatest v": "{variable} leaves the least total shortfall (v = {v})",
    "sum for v": "for {variable}, v = {sum}",
    "no greater v": "None is nearer 0",
    "tie for v": "it ties with {variables}",
    "wins by index": "comes first",
    "wins by cost": "is cheaper",
    "wins by value": "is worth more",
    "wins by cost and index": "first of those that cost the least",
    "wins by value and index": "first of those that are worth the most",
    # These phrases tell of the move.
    "down with one": "(IBL) with {variable} = 1",
    "down with several": "(IBL) with {variables} set to 1",
    "none free": "No variable is free",
    "all excluded": "leaves nothing to add",
    "backtrack": "{variable} becomes 0",
    "several levels": "{levels} levels",
    "search over": "search is over",
    "branch is worthless": "No solution worth having",
    "no choice to make": "nothing to choose",
    "will come back": "come back to try {variable} = 0",
}
TITLES = {
    "solution": "A solution",
    "no solution": "No new solution",
    "IBL": "(IBL)",
    "DBL": "(DBL)",
    "round": "round {number} of {count}",
}
PSEUDOCODE = {"score": "score", "test": "test", "IBL": "(IBL)", "DBL": "(DBL)"}
LEAF_REASONS = {
    "objective fails": "not good enough",
    "constraint fails": "{constraint} fails",
    "too little help": "too little help",
    "no candidate": "no candidate",
}
WAITING_MARKS = "χ = {marks}."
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


def about_scoring(example, options, step):
    if not step.scored:
        violated = negatives(step.y)
        return says("violated", constraints=violated) if violated else says("seen before")
    z = example.shown(step.z)
    expected = says("solution", combination=step.ones, z=z)
    if options.get("find") == "feasible":
        return expected
    if step.z == step.best_before:
        return expected + says("tie with the best")
    return expected + says("new bound", sign=example.sign(step.y[0] < 0), z=z, constraint=0, slack=step.y[0])


def about_deductions(example, finding, in_brief):
    """A summary explains one deduction. The details explain the first of each kind, and list the others."""
    expected = []
    for reasons, value in (finding.forced, 1), (finding.excluded, 0):
        if not reasons or (in_brief and expected):
            continue
        (j, i), *others = reasons.items()
        is_surrogate = finding.test == "surrogate"
        reach = finding.reach if is_surrogate else finding.reach[i]
        size = abs(finding.coefficients[j] if is_surrogate else example.a[i][j])
        expected += says("forced" if value else "excluded", constraint=i, reach=reach, variable=j, loss=size)
        expected += says("must be", variable=j, value=value)
        expected += says_if(value and in_brief, "sum without it", reach=reach, gain=size)
        expected += says_if(others and not in_brief, "others too", variables=[k for k, _ in others])
    return expected


def about_reaches(example, finding, in_brief):
    expected = says_if(finding.test == "bf-rows" and not in_brief, "waiting")
    if finding.closed:
        i = finding.constraint
        return expected + says(
            "constraint fails" if i else "objective fails", constraint=i, reach=finding.reach[i]
        )
    if deductions := about_deductions(example, finding, in_brief):
        return expected + deductions
    if finding.test == "bf-rows":
        i = finding.constraint
        return expected + says("not searched", constraint=i, reach=finding.reach[i], largest=finding.largest)
    return says("no reach is negative") + says_if(finding.test == "bf", "quiet round")


def about_gz(finding, in_brief):
    if not finding.helpers:
        return says("no helper in gz")
    j, cost, gain = finding.helpers[0]
    price = Fraction(cost, gain) * finding.need
    price = price if price.denominator <= 20 else round(price, 3)
    expected = says("best rate", variable=j, cost=cost, gain=gain)
    if not finding.closed:
        return expected + says("price fits", price=price) + says("no conclusion", tried=finding.tried)
    greatest_gain = max(gain for _, _, gain in finding.helpers)
    probe_suffices = finding.least_cost * finding.need > greatest_gain * finding.budget
    expected += says("price too high", price=price, budget=finding.budget)
    return expected + says_if(
        probe_suffices and not in_brief, "probe", greatest_gain=greatest_gain, **finding.facts
    )


def about_p1(finding):
    if not finding.bought:
        return says("no helper in p1")
    expected = says("totals", **finding.facts)
    for j, cost, gain in finding.bought:
        expected += says("purchase", variable=j, cost=cost, gain=gain)
    if not finding.closed:
        return expected + says("need met") + says("no conclusion", tried=finding.tried)
    return expected + says("over budget" if finding.spent > finding.budget else "helpers used up")


def about_partners(finding, budget, in_brief):
    expected, explained = [], 1 if in_brief else 2
    for failure in finding.failures[:explained]:
        expected += says("needs a partner", **failure)
        expected += says(
            "partner too expensive" if failure["partner"] else "no partner", budget=budget, **failure
        )
        expected += says("but forced" if finding.closed else "must be", value=0, **failure)
    others = [failure["variable"] for failure in finding.failures[explained:]]
    expected += says_if(others and not in_brief, "others lack partners", variables=others)
    return expected or says("partners are affordable")


def about_surrogate(example, finding, in_brief):
    used = [i for i, weight in enumerate(finding.weights) if weight]
    expected = says("surrogate", constraint=finding.constraint)
    if len(used) > 3:
        expected += says("many weights", count=len(used))
    else:
        expected += [("weight", {"weight": finding.weights[i], "constraint": i}) for i in used]
    is_turned = example.typed_as_at_least.intersection(used) or (example.maximize and 0 in used)
    expected += says_if(is_turned, "signs turned") + says_if(not in_brief, f"from {finding.source}")
    if finding.closed:
        return expected + says("surrogate fails", reach=finding.reach)
    deductions = about_deductions(example, finding, in_brief)
    return expected + (deductions or says("surrogate decides nothing", reach=finding.reach))


def about_candidates(finding):
    expected = says_if(finding.useless, "useless", variables=finding.useless)
    expected += says_if(finding.expensive, "too expensive", variables=finding.expensive)
    if not finding.candidates:
        return expected + says("no candidate")
    for i, gain in finding.hopeless[:1]:
        expected += says("too little help", constraint=i, gain=gain)
    return expected + says("candidates", variables=finding.candidates)


def about_finding(example, step, finding, in_brief):
    match finding.test:
        case "gz" | "p1" if not finding.tried:
            return says("no pair")
        case "gz":
            return says("need and budget", **finding.facts) + about_gz(finding, in_brief)
        case "p1":
            return says("need and budget", **finding.facts) + about_p1(finding)
        case "pair":
            return about_partners(finding, step.y[0], in_brief)
        case "surrogate":
            return about_surrogate(example, finding, in_brief)
        case "candidates":
            return about_candidates(finding)
    return about_reaches(example, finding, in_brief)


def main_finding(verdict):
    """A summary explains the failure, or else the first forced variable, or else the first excluded one."""
    failing = [one for one in verdict.findings if one.closed]
    forcing = [one for one in verdict.findings if one.forced]
    others = [one for one in verdict.findings if one.excluded or one.test == "candidates"]
    return next(iter(failing + forcing + others), None)


def about_other_deductions(verdict, main):
    explained = next(iter(main.forced or main.excluded), None)
    groups = {}
    for finding in verdict.findings:
        for case, reasons in ("forces", finding.forced), ("excludes", finding.excluded):
            for j, i in reasons.items():
                if j != explained:
                    groups.setdefault((case, i), []).append(j)
    expected = says_if(groups, "before the failure" if verdict.closed else "after the deduction")
    if len(groups) <= 2:
        return expected + [(case, {"constraint": i, "variables": js}) for (case, i), js in groups.items()]
    for case, decided in ("together they force", verdict.forced), ("together they exclude", verdict.excluded):
        others = [j for j in decided if j != explained]
        expected += says_if(others, case, variables=others)
    return expected


def about_choice(example, step, in_brief):
    choice, j = step.choice, step.choice.variable
    is_gain = example.maximize and not example.names[j].endswith("′")
    expected = says_if(not in_brief, "sum for v", variable=j, sum=choice.shortfalls[j] or [0])
    if len(choice.candidates) == 1:
        return expected + says("only choice", variable=j)
    if choice.preferred:
        return expected + says("in the known solution", variable=j)
    if choice.rule == "first":
        return expected + says("first free" if j == step.free[0] else "first candidate", variable=j)
    if choice.rule == "cheapest":
        return expected + says("most valuable" if is_gain else "cheapest", variable=j)
    expected += says("greatest v" if in_brief else "no greater v", variable=j, v=choice.v[j])
    if not choice.tied:
        return expected
    has_same_cost = [example.costs[k] == example.costs[j] for k in choice.tied]
    rule = ("wins by value" if is_gain else "wins by cost") + (" and index" if any(has_same_cost) else "")
    if all(has_same_cost) or not choice.breaks_ties_by_cost:
        rule = "wins by index"
    return expected + says("tie for v", variables=choice.tied) + says(rule)


def about_move(step):
    if step.move == "IBL":
        case = "down with one" if len(step.added) == 1 else "down with several"
        return says(case, variable=step.added[0], variables=step.added)
    expected = says_if(not step.ever.closed, "all excluded" if step.free else "none free")
    if step.next_gamma is None:
        return expected + says("search over")
    expected += says_if(step.levels > 1, "several levels", levels=step.levels)
    return expected + says("backtrack", variable=-step.next_gamma[-1])


def about_whole_step(example, options, step):
    main, tests = main_finding(step.ever), options.get("tests", "bf")
    expected = about_scoring(example, options, step) if step.scored or not main else []
    if main:
        expected += about_finding(example, step, main, in_brief=True) + about_other_deductions(
            step.ever, main
        )
    elif step.free and tests != "none":
        expected += says(f"{tests} decides nothing" if tests in ("reach", "bf") else "tests decide nothing")
    if step.choice:
        expected += about_choice(example, step, in_brief=True)
    return expected + about_move(step)


def highlighted_constraints(finding):
    match finding.test:
        case "gz" | "p1":
            return [finding.p, finding.q] if finding.tried else []
        case "pair":
            return [failure["constraint"] for failure in finding.failures[:1]]
        case "candidates":
            return [i for i, _ in finding.hopeless[:1] if finding.candidates]
    return [finding.constraint] if finding.closed or finding.test in ("bf-rows", "surrogate") else []


def highlighted_coefficients(finding, in_brief):
    """Return the (constraint, variable) of each coefficient that the sentence about this finding rests on."""
    deductions = [(i, j) for j, i in [*finding.forced.items(), *finding.excluded.items()]]
    cells = set(deductions[:1] if in_brief else deductions)
    if finding.test in ("gz", "p1") and finding.tried:
        used = finding.helpers[:1] if finding.test == "gz" else finding.bought
        cells |= {(i, j) for j, _, _ in used for i in (finding.p, finding.q)}
    if finding.test == "pair":
        for failure in finding.failures[: 1 if in_brief else 2]:
            if partner := failure["partner"]:
                cells |= {(0, failure["variable"]), (0, partner), (failure["constraint"], partner)}
    if finding.test == "candidates":
        cells |= {(0, j) for j in finding.expensive}
    return cells


def check_highlights(caption, finding, in_brief):
    assert list(caption.lit_constraints) == highlighted_constraints(finding)
    assert caption.cells == highlighted_coefficients(finding, in_brief)
    shown_surrogates = [one.constraint for one in caption.surrogates]
    assert set(shown_surrogates) <= set(caption.lit_constraints)
    if finding.test == "surrogate":
        assert shown_surrogates == [finding.constraint]
    if finding.test in ("reach", "bf", "bf-rows"):
        assert list(caption.reach) == finding.reach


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


def test_a_summary_tells_the_deductions_that_decide_the_move():
    wording, titles = Wording(PHRASES), Wording(TITLES)
    for example, options, product, steps in cases(24):
        for step in steps:
            summary = product.summary(step.number)
            wording.check(summary.text, example, about_whole_step(example, options, step))
            titles.check(summary.title, example, says(step.move) + says_if(step.scored, "solution"))
            assert summary.moved and PSEUDOCODE[step.move] in product.pseudocode(summary)
            assert (list(summary.forced), list(summary.excluded)) == (step.ever.forced, step.ever.excluded)
            if main := main_finding(step.ever):
                check_highlights(summary, main, in_brief=True)
            else:
                assert list(summary.reach) == (step.ever.rounds[0].reach if step.ever.rounds else [])


def check_findings_in_detail(wording, titles, example, step, captions):
    rounds = [finding for finding in step.ever.findings if finding.test == "bf"]
    for finding, caption in zip(step.ever.findings, captions, strict=True):
        wording.check(caption.text, example, about_finding(example, step, finding, in_brief=False))
        check_highlights(caption, finding, in_brief=False)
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
            assert not any(example.names[j] in caption.figures[0][-1].label for j in finding.excluded_before)


def test_the_details_tell_every_finding_in_order():
    wording, titles = Wording(PHRASES), Wording(TITLES)
    for example, options, product, steps in cases(16):
        for step in steps:
            scoring, *middle, move = product.details(step.number)
            wording.check(scoring.text, example, about_scoring(example, options, step))
            titles.check(scoring.title, example, says("solution" if step.scored else "no solution"))
            assert PSEUDOCODE["score"] in product.pseudocode(scoring)
            if step.choice:
                choosing = middle.pop()
                wording.check(choosing.text, example, about_choice(example, step, in_brief=False))
                others = [v for j, v in step.choice.v.items() if j != step.choice.variable]
                bars = [step.choice.v[step.choice.variable], *sorted(others, reverse=True)]
                assert [bar.value for bar in choosing.figures[0]] == bars
            check_findings_in_detail(wording, titles, example, step, middle)
            assert all(PSEUDOCODE["test"] in product.pseudocode(caption) for caption in middle)
            reason = says_if(step.ever.closed, "branch is worthless")
            if step.move == "IBL":
                reason = says(
                    "will come back" if step.choice else "no choice to make", variable=step.added[0]
                )
            wording.check(move.text, example, reason + about_move(step))
            assert move.moved and not any(caption.moved for caption in [scoring, *middle])
    assert {"probe", "others lack partners", "from duals"}.isdisjoint(wording.cases_never_told)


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
        assert ("price fits", {"price": price}) in Wording(PHRASES).read(text, example)


def test_each_rule_for_ties_is_named():
    wording = Wording(PHRASES)
    for costs in [1, 1, 1], [2, 1, 3], [2, 1, 1]:
        for maximize in False, True:
            example = example_from(costs, [([-1, -1, -1], -1)], maximize)
            step = next(recalculate_bg(example, {}))
            wording.check(Product(example).summary(0).text, example, about_whole_step(example, {}, step))
    assert not [case for case in wording.cases_never_told if case.startswith("wins")]


def test_a_closed_node_of_the_tree_says_why_it_was_closed():
    wording = Wording(LEAF_REASONS)
    option_sets = [{}, {"tests": "reach"}, {"tests": "bf-rows"}, {"algorithm": "additive"}]
    for example, options, _, steps in search_cases(option_sets, 10):
        expected = []
        for failure in (step.ever.findings[-1] for step in steps if step.ever.closed):
            if failure.test == "candidates":
                expected += says("too little help" if failure.candidates else "no candidate")
            else:
                case = "constraint fails" if failure.constraint else "objective fails"
                expected += says(case, constraint=failure.constraint)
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

    assert count_named(all_forced(count), "down with several") == named
    # The summary explains one variable, and lists the others.
    assert count_named(all_forced(count + 1), "forces") == named
    # A list of the variables that tie is shortened sooner.
    assert count_named(example_from([1] * count, [([-1] * count, -1)]), "tie for v") == named - 1


def test_a_failure_after_deductions_is_told_in_the_same_words_as_in_the_details():
    failures = 0
    for _, _, product, steps in search_cases([{}], 20):
        for step in (step for step in steps if step.ever.closed and len(step.ever.findings) > 1):
            summary, failure = product.summary(step.number).text, product.details(step.number)[-2].text
            assert f" {failure[0].lower()}{failure[1:]}" in summary
            failures += 1
    assert failures > 0
