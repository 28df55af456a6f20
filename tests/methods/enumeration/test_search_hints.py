"""Ask every question about BG, SBG and the additive form, and check the hint that each wrong answer gets."""

import re
from dataclasses import replace
from fractions import Fraction

import pytest
from recalculation import (
    Choice,
    Product,
    Wording,
    assert_accepts,
    backtrack,
    check_mistakes,
    erase_closed_branch,
    example_from,
    hint_for,
    lies_in,
    negatives,
    ones_in,
    read_slot,
    recalculate_bg,
    recalculate_sbg,
    reply_to,
    says,
    says_if,
    search_cases,
    subsets,
    weighted_sum,
)

import balasviz

SLACK_PHRASES = {
    "before the move": ") is the slack before the move",
    "other slack": "starts from {wrong}, the slack …. Start from {slack} instead",
    "wrong way": "wrong direction",
    "slack forgotten": "only the change in the slack. Add it to …, which is {slack}",
    "left out": "leaves out {variable}",
    "wrong sign": "wrong sign",
    "start of the sum": "Before the move, the slack is {slack}",
    "raises": "{variable} raises [the slack|it] by {amount}",
    "lowers": "{variable} lowers [the slack|it] by {amount}",
    "no effect": "{variable} does not change",
    "reset raises": "setting {variable} to 0 raises [the slack|it] by {amount}",
    "reset lowers": "setting {variable} to 0 lowers [the slack|it] by {amount}",
    "reset no effect": "setting {variable} to 0 does not change",
    # The remaining phrases are about a reach.
    "slack now": "is the present slack",
    "sign of the slack": "starts from {wrong}, but the present slack is {slack}",
    "harm counted": "counts {variables}, which lower",
    "forced loss": "forced to 1, so it lowers the slack by {amount}",
    "gain": "can raise the slack by {amount}",
    "counts excluded": "counts {variable}. But … is excluded",
    "counts fixed": "counts {variable}. But … is not free",
    "start of the reach": "present slack is {slack}. In the best case",
    "no helper": "no free variable can raise",
}
PROMPT_PHRASES = {
    "after going down": "After this step sets {variables} to 1",
    "after backtracking": "After this step,",
    "constraint": "slack of {constraint}",
    "value": "must be {value}",
    "this stage": "at this stage",
    "last stage": "at the last stage",
}
WORKED_PHRASES = {"sum": "That gives {sum}."}
BEST_CASE_PHRASES = {
    "needs": "{constraint} [can be satisfied only|only] with {variables} at {value}",
    "many need": "The constraints can be satisfied only with {variables} at {value}",
    "many need 0 too": "at 1, and {variables} at 0",
    "best case": (
        "{constraint} has slack {slack:sum}…. At best, setting {variables} to 1 raises this slack to {sum}."
    ),
    "cannot rise": "{constraint} has slack {slack:sum}…. No [other free|free] variable can raise",
}
SET_PHRASES = {
    "not free": "{variable} is not free",
    "other way": "So {variable} is [excluded, and not forced to 1|forced to 1, and not excluded]",
    "not forced": "{variable} is not forced",
    "not excluded": "{variable} is not excluded",
    "no test shows it": "finds no constraint that needs {variable} to be {value}",
    "raises nothing": "does not raise any slack",
    "lowers nothing": "does not lower any slack",
    "raises only z": "{variable} to 1 raises only the slack of the objective constraint. That slack is {slack},",
    "lowers only z": "Setting {variable} to 1 lowers only the slack of the objective constraint, to {sum},",
    "slack before 0": "{constraint} has slack {slack:sum}…. Even with {variable} = 0,",
    "slack before 1": "{constraint} has slack {slack:sum}…. With {variable} = 1, this slack is {sum}[,|. But]",
    "enough already": "= 0, this slack is {slack},",
    "others raise it": "[= 0,|But then] setting {variables} to 1 raises this slack to {sum},",
    "no other constraint": "No other constraint needs {variable} to be {value}",
    **BEST_CASE_PHRASES,
    "without it": "Without {variable}, this slack is at most {sum},",
    "with it": "With {variable} = 1, this slack is at most {sum},",
    "still possible": "which is not negative",
    "conclusion": ", so {variable} must be {value}",
    "last stage counts": "{variables} [is|are] [forced to 1|excluded] even at the last stage",
    "only the last stage": "right for the last stage",
    "forced missing": "Without which free variable would this slack stay negative",
    "excluded missing": "Which free variable lowers this slack by more than {reach}, and so would make it negative",
    "by another test": "must be {value}, if {constraint} is to be satisfied",
    "also needs": "{constraint} needs {variables} to be {value}",
    "none decided": "No constraint needs a free variable to be {value}",
}
CANDIDATE_PHRASES = {
    "missing": "A candidate is missing. {constraint} has slack {slack}, so it is violated",
    "useless": "{variable} is not a candidate, because it does not raise",
    "too expensive": "With {variable} = 1, the objective constraint has slack {sum},",
    "not free": "{variable} is not free",
}
BRANCH_PHRASES = {
    "one variable": "exactly one variable",
    "excluded": "{constraint} can be satisfied only with {variable} at 0. Choose",
    "no candidate": "{variable} is not a candidate",
    "not free": "{variable} is not free",
    "other phase": "{variable} is not 1 in the starting solution. … choose from {variables}",
    "first": "{variable} is free, … comes first",
    "cheapest": "{variable} is free, … adds the least to z",
    "most valuable": "{variable} is free, … adds the most to z",
    "other slack": "{variable} would be chosen with",
    "violation": "With {variable} = 1, {constraints} [has|have] the negative [slack|slacks] … violation is {sum}.",
    "no violation": "With {variable} = 1, no constraint is violated",
    "smaller v": "Another variable leaves a smaller",
    "greatest v": "None of the variables",
    "only choice": "{variable} is the only variable",
    "tie for v": "{variable} ties with …, as each leaves a total violation of {total}",
    "tie for cost": "{variable} ties with …, as each adds the same",
    "cheaper wins": "usual rule takes {variable}, which adds [less|more]",
    "first wins": "usual rule takes {variable}, which comes first",
}
GAMMA_PHRASES = {
    "too few levels": "tries {variable} = 0, but … was forced to 1",
    "too few in a stage": "tries {variable} = 0, but this stage",
    "too far": "too far. … tried {variable} = 0",
    "dropped": "Keep it in Γ as {gamma}, to show that {variable} is now 0",
    "tail kept": "came after {variable}",
    "present": "Before the move, Γ is {gamma}.",
    "empty": "Before the move, Γ is empty",
    "how to backtrack": "still to do, which is {variable} = 0. So give",
    "only new": "Keep the old Γ ({gamma})",
    "left out": "leaves out {variables}",
    "with a minus": "with a minus sign: {gamma}",
    "with a tilde": "with the sign ~: {gamma}",
    "how to go down": "variables that become 0, and then",
    "how to go down in a stage": "what the last stage decides, and then",
    "order": "wrong order",
    "latest choice": "still to do, which is {variable} = 0. So … gets a minus sign",
    "appends": "adds {gamma} at the end",
}
MOVE_PHRASES = {
    "records a solution": "record a new solution, with z = {z}",
    "tightens": "objective constraint from {before} to {slack}",
    **BEST_CASE_PHRASES,
    "none violated": "No constraint is violated, and",
    "none violated now": "No constraint is violated at this stage",
    "untested": "does not test whether {constraint} must stay violated",
    "not hopeless": "Each constraint, tested on its own, can still be satisfied",
    "hopeless": "Can {constraint} be satisfied",
    "none free": "Is any variable still free",
    "failing": "{constraint} has slack {slack}. [Can|Constraint|The]",
    "failing at the last stage": "{constraint} has slack {slack} at the last stage (y). [Can|Constraint|The]",
    "failing now": "{constraint} has slack {slack} at this stage (ȳ). [Can|Constraint|The]",
    "failing surrogate": "Look at {constraint}, which is a weighted sum",
    "conflict": "satisfy {constraint} without violating another",
    "can any be added": "Can any free variable be 1",
    # These phrases are about the additive form.
    "enough candidates": "Setting candidates to 1 can still raise each",
    "no candidate": "has no candidate",
    # The remaining phrases are about SBG.
    "closed by the tape": "earlier stage closed",
    "all set aside": "could still become 1 is set aside",
    "forced but set aside": "needs {variable} to be 1, but this variable is set aside",
    "nothing to keep": "nothing is left to search",
    "test the last stage": "Could the search go down here even at the last stage",
    "slack at the last stage": "Look at {constraint}, whose slack is {slack} at that stage",
    "fails only now": "no later stage will search it",
    "two slacks": "{constraint} is {now} at this stage (ȳ), but {last}",
}
MOVE_REASONS = {
    "down": "finds no reason to close",
    "closed by the tape": MOVE_PHRASES["closed by the tape"],
    "all set aside": MOVE_PHRASES["all set aside"],
    "forced but set aside": MOVE_PHRASES["forced but set aside"],
    "last stage": "cannot go down even at the last stage",
    "this stage": "cannot go down at this stage",
    "none free": "Every variable already has a value",
}
NOTE_PHRASES = {
    # These phrases are about going down.
    "sol missing": "After add({variable}), … last stage, but {constraint} has slack {slack}",
    "first sol missing": "every variable at 0 is feasible at the last stage, but {constraint} has slack {slack}",
    "out missing": "lacks a note for {variable}",
    "never feasible": "too many. After add({variable}), … where {constraint} has slack {slack}",
    "feasible now": "too many. After add({variable}), … already feasible",
    "all sols missing": "lacks the sol(0) notes",
    "out for this stage": "keeps {variables} at 0 in every stage",
    "outs first": "{variables} must be 0 at every stage",
    "adds": "sets {variables} to 1, so write {note}",
    "sol too": "also needs sol(0)",
    "order": "wrong order",
    # These phrases are about backtracking.
    "left open": "keeps the branch for a later stage",
    "count unchanged": "old note, unchanged",
    "note erased": "would erase {note}",
    "wrong levels": "would backtrack {wrong} [level|levels]. This",
    "nothing written": "does not show that the branch is closed",
    "undoes": "[backtracks|must backtrack] {levels} [level|levels], to set {variables} back to 0",
    "ends the stage": "{levels} levels: {count} to set {variables} back to 0, and {rest} to end the stage",
    "past the start": "{levels} [level|levels], past the start",
    "last note": "last note on Ψ, which is {note}",
    "empty tape": "Ψ is empty",
    "count grows": "erasing stops at {note}. …: {sum}",
    "add replaced": "The last of these, {note}, is replaced",
    "all erased": "No note is left",
    "closed for good": "tells later stages to keep {variable} at 0, so they would skip this branch",
    "slack grows": "slack of {constraint} grows from {now} now to {last} at the last stage",
    "gaps joined": "skip a branch. Only this stage needed {variable} to be 1",
    "first gap only": "only the first gap note. Only this stage needed {variable} to be 1",
    "start missing": "every variable at 0 needs sol(0)",
    "how to leave a gap": "cannot go down in this branch now, but a later stage may. So this step writes a gap note",
    # These phrases are about replaying.
    "not copied": "does not copy {note}",
    "copied": "copies the note",
    "is copied": "add or out note is copied",
    "still waits": "still not feasible at this stage",
    "gap is searched": "no longer needed, and is not copied",
    "is scored": "now recorded",
    "is beaten": "violates the objective constraint",
}
FIGURE_PHRASES = {
    "positive counted": "includes a positive slack",
    "constraint left out": "leaves out {constraint}, which has slack {slack}",
    "slacks as they are": "First set {variable} to 1",
    "slacks for v": "With {variable} = 1, the [slack is|slacks are] {numbers}",
    "wrong sign": "wrong sign",
    "whole variable": "whole cost of {variable}. … by {gain}, and the slack must rise by {need}",
    "other rate": "rate of {variable}. Another",
    "upside down": "Divide the cost ({cost}) by the rise in the slack ({gain})",
    "rate": "{variable} costs {cost} and raises the slack by {gain}, so …. The slack must rise by {need}",
    "too soon": "one variable too soon",
    "gain instead": "is the rise in the slack",
    "bought twice": "But {variable} can be used only once",
    "first purchase": "{variable} costs {cost} and raises the slack by {gain}. No variable",
    "partner alone": "partner alone. Add the cost of {variable}, which is {cost}",
    "variable alone": "cost of {variable} alone",
    "other partner": "takes {variable} as the partner",
    "find the partner": "{variable} costs {cost}. Add … slack of {constraint}",
    "no weights": "without their weights",
    "no signs": "ignores the minus signs",
    "product": "{weight} × ({figure})",
}
INSTRUCTIONS = {
    "v": "the least total violation",
    "cost": "adds the least to z",
    "index": "the leftmost variable",
    "no tests": "Use no tests",
    "forcing": "is forced to 1 if it raises a slack by more than that constraint's reach",
    "slack": "objective constraint has slack 3.",
}

OPTION_SETS = [
    {},
    {"find": "one"},
    {"find": "feasible", "branch": "first"},
    {"tests": "reach", "branch": "paper"},
    {"tests": "bf,pair", "branch": "cheapest"},
    {"tests": "bf-rows"},
    {"start": "x1,x3", "two_phase": True},
    {"bounds": "0,3"},
]
STAGED_OPTION_SETS = [{}, {"find": "feasible"}, {"tests": "reach"}]


def steps_of(option_sets, staged_option_sets, count):
    """Return (example, options, the step as a quiz, the recalculated step)."""
    plain = search_cases(option_sets, count, variables=(3, 5))
    staged = search_cases(staged_option_sets, 2 * count, staged=True, variables=(3, 5))
    return with_quizzes([*plain, *staged])


def with_quizzes(cases):
    for example, options, product, steps in cases:
        for step in steps:
            step.ever.all_findings = step.ever.findings
            if is_staged(step) and step.now:  # The tests on ȳ go on from what the tests on y have found.
                step.now.all_findings = step.ever.findings + step.now.findings
            yield example, options, product.quiz(step.number), step


def is_staged(step):
    return hasattr(step, "stage")


def label(i):
    return f"c{i}" if i else "0"


def typed_list(numbers):
    return " ".join(map(str, numbers)) or "none"


def modes_of(step):
    """Yield each set of slacks that a student may be asked about, with those that they may take by mistake."""
    if not is_staged(step):
        yield "", step.y, [step.y_before], step.ever
        return
    yield "", step.y, [step.ybar, step.y_before], step.ever
    yield "-now", step.ybar, [step.y], step.last_verdict


def about_effects(changes, prefix=""):
    cases = {1: "raises", -1: "lowers", 0: "no effect"}
    return [
        (prefix + cases[(c > 0) - (c < 0)], {"variable": j, "amount": abs(c)}) for j, c in changes.items()
    ]


def check_sum(question, example, start, changes):
    terms = [start, *filter(None, changes)]
    Wording(WORKED_PHRASES).check(question.reason, example, says_if(terms[1:], "sum", sum=terms))


def test_hints_on_the_slack_after_a_move():
    wording, prompts = Wording(SLACK_PHRASES), Wording(PROMPT_PHRASES)
    for example, _, quiz, step in steps_of(OPTION_SETS[:2], STAGED_OPTION_SETS[:1], 25):
        if step.next_gamma is None or step.move not in ("IBL", "DBL", "CDBL", "ODBL"):
            continue
        i, next_ones = step.number % len(example.a), ones_in(step.next_gamma)
        changes = {j: -example.a[i][j] for j in next_ones if j not in step.ones}
        changes |= {j: example.a[i][j] for j in step.ones if j not in next_ones}
        total, prefix = sum(changes.values()), "" if step.added else "reset "
        effects = about_effects(changes, prefix)
        for suffix, y, other_slacks, _ in modes_of(step):
            slack, question = y[i], quiz.ask("slack" + suffix, label(i))
            otherwise = says("start of the sum", slack=slack) + effects
            mistakes = [
                (slack, says("before the move") + effects),
                *(
                    (other[i] + total, says("other slack", wrong=other[i], slack=slack))
                    for other in other_slacks
                ),
                (slack - total, says("wrong way") + effects),
                (total, says("slack forgotten", slack=slack)),
                *(
                    (
                        slack + total - change,
                        says("left out", variable=j) + about_effects({j: change}, prefix),
                    )
                    for j, change in changes.items()
                ),
                (-slack - total, says("wrong sign") + otherwise),
            ]
            check_mistakes(wording, example, question, slack + total, mistakes, otherwise)
            check_sum(question, example, slack, changes.values())
            move = says(
                "after going down" if step.added else "after backtracking", variables=sorted(step.added)
            )
            stage = says("this stage") if suffix else says_if(step.y != step.ybar, "last stage")
            prompts.check(question.prompt, example, move + says("constraint", constraint=i) + stage)


def mistakes_in_a_reach(example, i, slack, other_slacks, free, round_):
    row, reach = example.a[i], round_.reach[i]
    available = [j for j in free if j not in round_.excluded_before]
    changes = {j: -row[j] for j in available if row[j] < 0 or (row[j] > 0 and j in round_.forced_before)}
    harmful = [j for j in available if row[j] > 0 and j not in round_.forced_before]
    total = sum(changes.values())
    mistakes = [
        (total, says("slack forgotten", slack=slack)),
        (slack, says("slack now") + about_effects(changes)),
        *((other[i] + total, says("other slack", wrong=other[i], slack=slack)) for other in other_slacks),
        (total - slack, says("sign of the slack", wrong=-slack, slack=slack)),
        (reach - sum(row[j] for j in harmful), says("harm counted", variables=harmful)),
    ]
    for j in example.variables:
        if j in changes:
            effect = says("gain" if row[j] < 0 else "forced loss", amount=abs(row[j]))
            mistakes.append((reach + row[j], says("left out", variable=j) + effect))
        elif row[j] < 0:
            mistakes.append(
                (reach - row[j], says("counts excluded" if j in free else "counts fixed", variable=j))
            )
    return [*mistakes, (-reach, says("wrong sign"))], changes


def test_hints_on_a_reach_in_each_round():
    wording = Wording(SLACK_PHRASES)
    for example, _, quiz, step in steps_of(OPTION_SETS[:2], STAGED_OPTION_SETS[:1], 25):
        for suffix, y, other_slacks, verdict in modes_of(step):
            for number, round_ in enumerate(verdict.rounds if not suffix or step.now else [], 1):
                i = (step.number + number) % len(example.a)
                # A lesson that names no round means the first.
                arguments = [label(i), str(number)] if number > 1 else [label(i)]
                question = quiz.ask("reach" + suffix, *arguments)
                mistakes, changes = mistakes_in_a_reach(example, i, y[i], other_slacks, verdict.free, round_)
                otherwise = says("start of the reach", slack=y[i]) + (
                    about_effects(changes) or says("no helper")
                )
                check_mistakes(wording, example, question, round_.reach[i], mistakes, otherwise)
                check_sum(question, example, y[i], changes.values())
                assert quiz.fact("reach" + suffix, *arguments) == str(round_.reach[i])

                # The screen shows the reach with the sets as they stood before the round, and then after it.
                before = quiz.moment("reach" + suffix, *arguments).caption
                after = quiz.moment("round" + suffix, *arguments[1:]).caption
                names = ("forced_now", "excluded_now") if suffix else ("forced", "excluded")
                known = [round_.forced_before, round_.excluded_before]
                assert [sorted(getattr(before, name)) for name in names] == known
                assert [set(getattr(after, name)) for name in names] == [
                    {*round_.forced_before, *round_.forced},
                    {*round_.excluded_before, *round_.excluded},
                ]
                (bars,) = before.figures
                assert [bar.value for bar in bars] == ([y[i], round_.reach[i]] if changes else [y[i]])
                assert bars[-1].fails == (round_.reach[i] < 0) and before.lit_constraints == (i,)
                assert not any(example.names[j] in bars[-1].label for j in round_.excluded_before)


def about_the_values_needed(verdict, ones, zeros):
    """The hint names the constraint that needs each value, unless that takes more than two clauses."""
    groups = {}
    for value, kind, variables in (1, "forced", ones), (0, "excluded", zeros):
        reasons = {j: i for finding in verdict.all_findings for j, i in getattr(finding, kind).items()}
        for j in sorted(variables):
            groups.setdefault((reasons[j], value), []).append(j)
    if len(groups) <= 2:
        return [("needs", {"constraint": i, "variables": js, "value": v}) for (i, v), js in groups.items()]
    first = says("many need", variables=sorted(ones or zeros), value=int(bool(ones)))
    return first + says_if(ones and zeros, "many need 0 too", variables=sorted(zeros))


def about_the_best_case(example, verdict, round_, i):
    """The hint works out the reach of constraint `i`, from the variables that were decided before the round."""
    row = example.a[i]
    forced, excluded = (round_.forced_before, round_.excluded_before) if round_ else ([], [])
    ones, zeros = [j for j in forced if row[j]], [j for j in excluded if row[j] < 0]
    slack = [verdict.y[i], *(-row[j] for j in ones)]
    raisers = [j for j in verdict.free if row[j] < 0 and j not in forced + excluded]
    terms = [sum(slack), *(-row[j] for j in raisers)]
    assert not round_ or sum(terms) == round_.reach[i]
    facts = {"constraint": i, "slack": slack, "variables": raisers, "sum": terms}
    case = "best case" if raisers else "cannot rise"
    return about_the_values_needed(verdict, ones, zeros) + says(case, **facts)


def about_the_other_value(example, verdict, round_, i, j, value):
    terms = [round_.reach[i], -abs(example.a[i][j])]
    other_value = says("without it" if value else "with it", variable=j, sum=terms)
    return about_the_best_case(example, verdict, round_, i) + other_value


def about_an_undecided_variable(example, verdict, j, value):
    """The hint names the constraint that comes nearest to deciding the variable."""
    expected = says("not forced" if value else "not excluded", variable=j)
    if verdict.closed or verdict.findings[-1].test not in ("reach", "bf"):
        return expected + says("no test shows it", variable=j, value=value)
    last = verdict.findings[-1]
    amounts = {i: -row[j] if value else row[j] for i, row in enumerate(example.a)}
    if max(amounts.values()) <= 0:
        return expected + says("raises nothing" if value else "lowers nothing")
    expected += says("still possible")
    objective_can_fail = verdict.y[0] < sum(max(example.costs[k], 0) for k in verdict.free)
    affected = [i for i, amount in amounts.items() if amount > 0 and (i > 0 or objective_can_fail)]
    if not affected:
        facts = {"variable": j, "slack": verdict.y[0], "sum": [verdict.y[0], -example.costs[j]]}
        return expected + says("raises only z" if value else "lowers only z", **facts)
    i = min(affected, key=lambda i: last.reach[i] - amounts[i])
    assert last.reach[i] >= amounts[i]
    *needed, (_, best) = about_the_best_case(example, verdict, last, i)
    slack = [sum(best["slack"])] if value else [sum(best["slack"]), -amounts[i]]
    facts = {"constraint": i, "slack": best["slack"], "variable": j, "sum": slack}
    expected += needed + says(f"slack before {1 - value}", **facts)
    if sum(slack) < 0:
        others = [k for k in best["variables"] if k != j]
        terms = [sum(slack), *(-example.a[i][k] for k in others)]
        assert sum(terms) == last.reach[i] - amounts[i]
        expected += says("others raise it", variables=others, sum=terms)
    else:
        expected += says_if(value, "enough already", slack=sum(slack))
    return expected + says_if(affected[1:], "no other constraint", variable=j, value=value)


def reasons_for_a_set(example, verdict, findings, value):
    """The worked answer has the sums for the first deduction of Test BF, and names the constraints for the others."""
    kind, expected = "forced" if value else "excluded", []
    reasons = {j: i for finding in findings for j, i in getattr(finding, kind).items()}
    if not reasons:
        return says("none decided", value=value)
    for round_, j in [(one, k) for one in verdict.rounds for k in getattr(one, kind)][:1]:
        expected = about_the_other_value(example, verdict, round_, reasons.pop(j), j, value)
        expected += says("conclusion", variable=j, value=value)
    constraints = list(dict.fromkeys(reasons.values()))
    for i in constraints if len(constraints) <= 3 else constraints[:2]:
        variables = [j for j in reasons if reasons[j] == i]
        expected += says("also needs", constraint=i, variables=variables, value=value)
    return expected


def about_a_wrong_set(example, verdict, value, given, from_last_stage):
    """`from_last_stage` lists what the first mode of SBG has decided, or is None for a question on that mode."""
    right, opposite = (verdict.forced, verdict.excluded) if value else (verdict.excluded, verdict.forced)
    if extra := [j for j in given if j not in right]:
        if extra[0] not in verdict.free:
            return says("not free", variable=extra[0])
        if extra[0] in opposite:
            needed = ([], extra[:1]) if value else (extra[:1], [])
            return about_the_values_needed(verdict, *needed) + says("other way", variable=extra[0])
        return about_an_undecided_variable(example, verdict, extra[0], value)
    if forgotten := [j for j in from_last_stage or [] if j not in given]:
        return says("last stage counts", variables=forgotten)
    expected, kind = (
        says_if(given and given == from_last_stage, "only the last stage"),
        ["excluded", "forced"][value],
    )
    for finding in verdict.findings:
        for j, i in getattr(finding, kind).items():
            if j not in given and finding.test == "bf":
                expected += about_the_best_case(example, verdict, finding, i)
                return expected + says(f"{kind} missing", constraint=i, reach=finding.reach[i])
            if j not in given:
                return expected + says("by another test", value=value, constraint=i)
    raise AssertionError("the answer is right")


def test_hints_on_the_forced_and_the_excluded_variables():
    wording, prompts = Wording(SET_PHRASES), Wording(PROMPT_PHRASES)
    # Random problems seldom need three clauses for the earlier deductions, as this one does for x4.
    rows = [([-1, 0, 0, 0], -1), ([0, -1, 0, 0], -1), ([0, 0, 1, 0], 0), ([1, 1, -1, -1], 1)]
    rare = example_from([1, 1, 1, 1], rows)
    rare_steps = with_quizzes([(rare, {}, Product(rare), recalculate_bg(rare, {}))])
    option_sets = [OPTION_SETS[k] for k in (0, 1, 4, 5, 7)]
    for example, _, quiz, step in [*rare_steps, *steps_of(option_sets, STAGED_OPTION_SETS[:2], 12)]:
        if not step.ever.findings or (is_staged(step) and step.move != "IBL"):
            continue
        for name in ["F", "G", "Fbar", "Gbar"] if is_staged(step) else ["F", "G"]:
            question, value, is_now = quiz.ask(name), int(name[0] == "F"), name.endswith("bar")
            kind, verdict = "forced" if value else "excluded", step.last_verdict if is_now else step.ever
            right = getattr(verdict, kind)
            from_last_stage = (getattr(step.ever, kind) if step.now else []) if is_now else None
            assert_accepts(question, typed_list(right))
            assert quiz.fact(name).strip("{}∅") == ", ".join(map(str, right))
            stage = says("this stage") if is_now else says_if(step.y != step.ybar, "last stage")
            prompts.check(question.prompt, example, says("value", value=value) + stage)
            too_many = [sorted([*right, j]) for j in example.variables if j not in right]
            for given in [*subsets(right)[:-1], *too_many, list(example.variables)]:
                if given != right:
                    expected = about_a_wrong_set(example, verdict, value, given, from_last_stage)
                    wording.check(hint_for(question, typed_list(given)), example, expected)
            findings = step.ever.findings + (step.now.findings if is_now and step.now else [])
            wording.check(question.reason, example, reasons_for_a_set(example, verdict, findings, value))
    assert not wording.cases_never_told


def test_hints_on_the_candidates_of_the_additive_form():
    wording = Wording(CANDIDATE_PHRASES)
    for example, _, quiz, step in steps_of([{"algorithm": "additive"}], [], 40):
        for found in step.ever.findings:
            question = quiz.ask("candidates")
            assert_accepts(question, typed_list(found.candidates))
            for given in subsets(example.variables)[:12]:
                for j in [j for j in found.candidates if j not in given][:1]:
                    i = next(i for i in negatives(step.y) if example.a[i][j] < 0)
                    expected = says("missing", constraint=i, slack=step.y[i])
                if extra := [j for j in given if j not in found.candidates]:
                    case = "useless" if extra[0] in found.useless else "too expensive"
                    terms = [step.y[0], *filter(None, [-example.costs[extra[0]]])]
                    expected = says(
                        case if extra[0] in step.free else "not free", variable=extra[0], sum=terms
                    )
                if given != found.candidates:
                    wording.check(hint_for(question, typed_list(given)), example, expected)
    assert not wording.cases_never_told


def about_the_violation(example, step, j):
    after = [slack - row[j] for slack, row in zip(step.ybar, example.a, strict=True)]
    slacks = [after[i] for i in negatives(after)]
    assert sum(slacks) == step.choice.v[j]
    facts = {"constraints": negatives(after), "sum": [-slack for slack in slacks]}
    return says("violation" if slacks else "no violation", variable=j, **facts)


def check_new_slacks(text, example, step, j):
    """A sentence on the total violation gives each negative slack, and its sum if there are at most three."""
    listed = re.search(r"the negative slacks? (.*?)(?: at this stage \(ȳ\))?, so the total", text)
    terms = [[slack, *filter(None, [-row[j]])] for slack, row in zip(step.ybar, example.a, strict=True)]
    negative = [one for one in terms if sum(one) < 0]
    if listed:
        found = [read_slot("sum", one, example) for one in re.split(", | and ", listed[1])]
        assert found == (negative if len(negative) <= 3 else [[sum(one)] for one in negative])


def about_a_wrong_branch(example, options, step, j):
    choice = step.choice
    if j not in (step.free_now if step.now else step.free):
        return says("not free", variable=j)
    if j not in choice.candidates:
        if "algorithm" in options:
            return says("no candidate", variable=j)
        reasons = [one.excluded[j] for one in step.last_verdict.all_findings if j in one.excluded]
        return says("excluded", variable=j, constraint=reasons[-1])
    if choice.preferred and j not in choice.preferred:
        return says("other phase", variable=j, variables=choice.preferred)
    if choice.rule != "paper":
        return says(
            "most valuable" if choice.rule == "cheapest" and example.maximize else choice.rule, variable=j
        )
    for y in step.y, step.y_before:
        if Choice(example, y, choice.candidates, options, choice.preferred).variable == j:
            return says("other slack", variable=j)
    return about_the_violation(example, step, j) + says("smaller v")


def test_hints_on_the_variable_to_branch_on():
    wording = Wording(BRANCH_PHRASES)
    option_sets = [*OPTION_SETS, {"algorithm": "additive", "ties": "first"}]
    for example, options, quiz, step in steps_of(option_sets, STAGED_OPTION_SETS[:1], 14):
        if not (choice := step.choice):
            continue
        question = quiz.ask("branch")
        assert_accepts(question, choice.variable)
        reason = about_the_violation(example, step, choice.variable) + says("greatest v")
        if len(choice.candidates) == 1:
            wording.check(question.reason, example, says("only choice", variable=choice.variable))
        else:
            wording.check(question.reason, example, reason if choice.rule == "paper" else [])
        for typed in "none", typed_list([*choice.tied[:1], choice.variable, *example.variables]):
            wording.check(hint_for(question, typed), example, says("one variable"))
        for j in example.variables:
            if j in choice.tied:
                verdict, reply = reply_to(question, j)
                tie = says(
                    "tie for v" if choice.rule == "paper" else "tie for cost", variable=j, total=-choice.v[j]
                )
                is_cheaper = choice.breaks_ties_by_cost and example.costs[choice.variable] < example.costs[j]
                winner = says("cheaper wins" if is_cheaper else "first wins", variable=choice.variable)
                wording.check(reply, example, tie + winner)
                assert not is_cheaper or ("adds more" in reply) == example.maximize
                assert verdict == "right"
            elif j != choice.variable:
                wording.check(hint_for(question, j), example, about_a_wrong_branch(example, options, step, j))
                check_new_slacks(hint_for(question, j), example, step, j)
        check_new_slacks(question.reason, example, step, choice.variable)
    assert not wording.cases_never_told


def test_hints_on_the_next_partial_solution():
    wording = Wording(GAMMA_PHRASES)
    for example, _, quiz, step in steps_of(OPTION_SETS[:3], STAGED_OPTION_SETS[:1], 15):
        if step.next_gamma is None or step.move not in ("IBL", "DBL", "CDBL", "ODBL"):
            continue
        question, gamma, right = quiz.ask("gamma"), step.gamma, step.next_gamma
        present = says("present", gamma=gamma) if gamma else says("empty")
        if step.move == "IBL":
            new = right[len(gamma) :]
            # The entry −(n + j) sets x_j aside.
            zeros = [-j if j >= -example.n else -j - example.n for j in new if j < 0]
            excluded, aside = [j for j in new if -example.n <= j < 0], [j for j in new if j < -example.n]
            signs = says_if(excluded, "with a minus", gamma=excluded) + says_if(
                aside, "with a tilde", gamma=aside
            )
            mistakes = [
                (new, says("only new", gamma=gamma)),
                (gamma + [j for j in new if j > 0], says("left out", variables=zeros) + signs),
                (
                    gamma + [j + example.n if j in aside else j for j in new],
                    says("with a tilde", gamma=aside),
                ),
            ]
            is_plain = new == excluded + aside + sorted(step.added)
            order = says("how to go down" if is_plain else "how to go down in a stage")
            otherwise, reason = present + order, present + says("appends", gamma=new)
        else:
            mistakes, undone, order = [], -right[-1], []
            for levels in range(1, len(step.ones) + 1):
                wrong = backtrack(gamma, levels)
                too_few = says(
                    "too few in a stage" if is_staged(step) else "too few levels", variable=-wrong[-1]
                )
                mistakes.append(
                    (wrong, too_few if levels < step.levels else says("too far", variable=undone))
                )
            dropped = says("left out", variables=[undone]) + says("dropped", gamma=[-undone], variable=undone)
            mistakes.append((right[:-1], dropped))
            mistakes.append((right + gamma[len(right) :], says("tail kept", variable=undone)))
            otherwise, reason = (
                present + says("how to backtrack", variable=undone),
                says("latest choice", variable=undone),
            )
        mistakes.append((right[::-1], says("order") + order))
        typed = [(typed_list(wrong), expected) for wrong, expected in mistakes]
        check_mistakes(wording, example, question, typed_list(right), typed, otherwise)
        wording.check(question.reason, example, reason)
        # A short Γ is spelled out as values.
        meaning = re.search(r"This means (.*?)\.", question.hint((0, 0)))
        values = re.findall(r"x(\d)′? = ([01])", meaning[1]) if meaning else []
        is_short = len(gamma) <= 3 and min(gamma, default=0) >= -example.n
        assert [int(j) if value == "1" else -int(j) for j, value in values] == (gamma if is_short else [])
        # The keypad offers the entries that set a variable aside only where Γ has one.
        lowest = -2 * example.n if min(gamma + right) < -example.n else -example.n
        assert sorted(key.value for key in question.pad.keys) == [
            j for j in range(lowest, example.n + 1) if j
        ]
        assert f"1, -{example.n}" in question.answer_format
    assert not wording.cases_never_told


def failing_constraint(verdict):
    """Return the constraint that closed the branch, or None if the tests name none."""
    finding = verdict.findings[-1] if verdict.closed else None
    match finding and finding.test:
        case None:
            return None
        case "gz" | "p1":
            return finding.q
        case "pair":
            return finding.failures[0]["constraint"]
    return finding.constraint


def about_the_candidates(step):
    (found,) = step.ever.findings
    if step.move == "IBL" or not found.candidates:
        return says("enough candidates" if found.candidates else "no candidate")
    i = found.hopeless[0][0]
    return says("failing", constraint=i, slack=step.y[i])


def about_what_is_set_aside(step):
    needed = [j for j in step.ever.forced if j not in step.free_now]
    return says("forced but set aside", variable=needed[0]) if needed else says("all set aside")


def about_going_down(example, verdict, free, is_now):
    slack = min(verdict.y)
    i = verdict.y.index(slack)
    if slack >= 0:
        return says("none violated now" if is_now else "none violated")
    for k, row in enumerate(example.a):
        if verdict.y[k] - sum(min(row[j], 0) for j in free) < 0:
            return says("untested", constraint=k)
    return about_the_best_case(example, verdict, None, i) + says("not hopeless")


def about_going_down_or_not(example, step):
    is_now = step.move != "CDBL" and step.y != step.ybar
    verdict, free = (step.now, step.free_now) if is_now else (step.ever, step.free)
    if step.move == "IBL":
        return about_going_down(example, verdict, free, is_now)
    if not free:
        return says("none free")
    if (i := failing_constraint(verdict)) is None:
        zeros = [j for j in verdict.excluded if j in free]
        return about_the_values_needed(verdict, [], zeros) + says("can any be added")
    if verdict.rounds and verdict.findings[-1] is verdict.rounds[-1]:
        expected = about_the_best_case(example, verdict, verdict.rounds[-1], i)
        return expected + says_if(expected[-1][0] == "best case", "hopeless", constraint=i)
    expected = about_the_values_needed(verdict, verdict.forced, verdict.excluded)
    expected += says("conflict", constraint=i)
    if i >= len(step.y):
        return expected + says("failing surrogate", constraint=i)
    case = "failing" if step.y == step.ybar else "failing now" if is_now else "failing at the last stage"
    return expected + says(case, constraint=i, slack=verdict.y[i])


def about_a_wrong_move(example, step, given):
    if step.closing:
        return says("closed by the tape")
    if step.move == "ODBL" and not step.now:
        return about_what_is_set_aside(step)
    if [finding.test for finding in step.ever.findings] == ["candidates"]:
        return about_the_candidates(step)
    if step.move == "IBL" or given == "down":
        return about_going_down_or_not(example, step)
    if not step.free:
        return says("nothing to keep")
    i = failing_constraint(step.last_verdict)
    if step.move == "CDBL":
        is_named = i is not None and i < len(step.y)
        figure = says("slack at the last stage", constraint=i, slack=step.y[i]) if is_named else []
        return says("test the last stage") + figure
    moving = [k for k, slack in enumerate(step.y) if slack != step.ybar[k]]
    i = i if i in moving else moving[0]
    return says("fails only now") + says("two slacks", constraint=i, now=step.ybar[i], last=step.y[i])


def reason_for_the_move(step):
    if step.move == "IBL" or step.closing:
        return says("closed by the tape" if step.closing else "down")
    if step.move == "ODBL" and not step.now:
        return about_what_is_set_aside(step)
    if not step.free:
        return says("none free")
    return says_if(step.y != step.ybar, "last stage" if step.move == "CDBL" else "this stage")


def test_hints_on_the_move():
    wording, reasons = Wording(MOVE_PHRASES), Wording(MOVE_REASONS)
    other_tests = [{"tests": "p1,pair"}, {"tests": "surrogate"}]
    option_sets = [*OPTION_SETS, *other_tests, {"algorithm": "additive"}]
    # Random problems seldom force a variable that is set aside, as this one does at step 3.
    rare = example_from([-1, 1, -2, 1], [([1, 0, 2, 2], 1, 1)], maximize=True, stages=(0, 1))
    rare_steps = with_quizzes([(rare, {}, Product(rare), recalculate_sbg(rare, {}))])
    for example, _, quiz, step in [*rare_steps, *steps_of(option_sets, STAGED_OPTION_SETS + other_tests, 8)]:
        if step.note:
            continue
        question = quiz.ask("move")
        moves = (
            {"IBL": "down", "CDBL": "close", "ODBL": "gap"}
            if is_staged(step)
            else {"IBL": "down", "DBL": "back"}
        )
        assert_accepts(question, moves[step.move])
        in_words = {"IBL": "go down", "DBL": "backtrack", "CDBL": "close", "ODBL": "leave a gap"}
        assert question.shown == in_words[step.move]
        for typed in question.shown, step.move:
            assert_accepts(question, typed)
        reasons.check(question.reason, example, reason_for_the_move(step))
        for given in set(moves.values()) - {moves[step.move]}:
            expected = about_a_wrong_move(example, step, given)
            uses_objective = any(facts.get("constraint") == 0 for _, facts in expected)
            if step.y != step.y_before and uses_objective:
                expected += says("records a solution", z=example.shown(step.z))
                expected += says("tightens", before=step.y_before[0], slack=step.y[0])
            wording.check(hint_for(question, given), example, expected)
        # A student cannot guess the weights of a surrogate constraint, so the screen shows the one that matters.
        surrogates = [finding for finding in step.last_verdict.findings if finding.test == "surrogate"]
        deciding = [one for one in surrogates if one.closed or one.forced or one.excluded]
        shown = [list(one.weights) for one in question.given.surrogates] if question.given else []
        assert shown == [one.weights for one in (deciding or surrogates)[-1:]]
        assert not question.given or (question.given.scored and quiz.ask("feasible").given is None)
    assert not wording.cases_never_told


def mistakes_in_going_down(example, step):
    right, mistakes, added = step.written, [], []
    for k, (kind, value) in enumerate(right):
        added += [value] if kind == "add" else []
        y, ybar = (
            [slack - sum(row[j] for j in added) for slack, row in zip(slacks, example.a, strict=True)]
            for slacks in (step.y, step.ybar)
        )
        without, latest = right[:k] + right[k + 1 :], added[-1] if added else None
        if kind == "sol":
            facts = {"variable": latest, "constraint": ybar.index(min(ybar)), "slack": min(ybar)}
            mistakes.append((without, says("sol missing" if added else "first sol missing", **facts)))
        elif kind == "out":
            mistakes.append((without, says("out missing", variable=value)))
        elif right[k + 1 : k + 2] != [("sol", 0)]:
            facts = {"variable": value, "constraint": y.index(min(y)), "slack": min(y)}
            too_many = [*right[: k + 1], ("sol", 0), *right[k + 1 :]]
            mistakes.append((too_many, says("never feasible" if min(y) < 0 else "feasible now", **facts)))
    mistakes.append(([note for note in right if note[0] != "sol"], says("all sols missing")))
    set_aside = [j for j in step.last_verdict.excluded if j not in step.ever.excluded]
    for k in range(len(right) + 1):
        wrong = [*right[:k], *(("out", j) for j in set_aside), *right[k:]]
        mistakes.append((wrong, says("out for this stage", variables=set_aside)))
    outs = says_if(step.ever.excluded, "outs first", variables=step.ever.excluded)
    return mistakes, outs + says("adds", variables=step.added, note=("add", step.added[0])) + says_if(
        ("sol", 0) in right, "sol too"
    )


def mistakes_in_closing(step):
    mistakes = [([("gap", step.levels)], says("left open"))]
    if step.written and step.written[0][0] in ("sol", "gap"):
        old = [*step.psi, ("sol", 0)][step.unchanged_notes]
        mistakes = [([old], says("count unchanged") + about_the_levels(step, step.levels))]
        mistakes += [([("out", j)], says("note erased", note=old)) for j in step.ones]
    for levels in range(1, len(step.ones) + 3):
        if notes := erase_closed_branch(step.psi, levels)[0][-1:]:
            mistakes.append((notes, says("wrong levels", wrong=levels) + about_the_levels(step, step.levels)))
    mistakes.append(([], says("nothing written")))
    tape = says("last note", note=step.psi[-1]) if step.psi else says("empty tape")
    return mistakes, about_the_levels(step, step.levels) + tape


def about_the_levels(step, levels):
    ones = [j for j in step.gamma if j > 0]
    if not ones:
        return says("past the start", levels=levels)
    if levels > len(ones):
        return says("ends the stage", levels=levels, count=len(ones), variables=ones, rest=levels - len(ones))
    return says("undoes", levels=levels, variables=ones[len(ones) - levels :])


def about_the_erasing(step):
    if not step.written:
        return says("all erased")
    kind, value = step.written[0]
    if kind == "out":
        return says("add replaced", note=("add", value))
    old = [*step.psi, ("sol", 0)][step.unchanged_notes]
    return says("count grows", note=old, sum=[old[1], value - old[1]])


def mistakes_in_leaving_a_gap(step):
    gaps = [note for note in step.written if note[0] == "gap"]
    why = []
    for i in [i for i in (*range(1, len(step.y)), 0) if step.y[i] != step.ybar[i]][:1]:
        why = says("slack grows", constraint=i, now=step.ybar[i], last=step.y[i])
    mistakes = [([("out", j)], says("closed for good", variable=j) + why) for j in step.ones]
    if len(gaps) > 1:
        latest = -backtrack(step.gamma, gaps[0][1])[-1]  # The second gap is where this variable is 0.
        mistakes.append(([("gap", step.levels)], says("gaps joined", variable=latest)))
        mistakes.append((gaps[:1], says("first gap only", variable=latest)))
    mistakes.append((gaps, says("start missing")))
    for levels in range(step.levels + 2):
        mistakes.append(
            ([("gap", levels)], says("wrong levels", wrong=levels) + about_the_levels(step, step.levels))
        )
    return mistakes, says("how to leave a gap") + about_the_levels(step, gaps[0][1])


def mistakes_in_replaying(step):
    if step.written:
        rule = says("still waits" if step.note[0] == "sol" else "is copied")
        return [([], says("not copied", note=step.note) + rule)], rule
    rule = says("gap is searched" if step.note[0] == "gap" else "is scored" if step.scored else "is beaten")
    return [([step.note], says("copied") + rule)], rule


def typed_notes(notes):
    return " ".join(f"{kind}({'x' * (kind in ('add', 'out'))}{value})" for kind, value in notes) or "none"


def test_hints_on_what_a_step_of_sbg_writes():
    wording = Wording(NOTE_PHRASES)
    for example, _, quiz, step in steps_of(OPTION_SETS[-1:], STAGED_OPTION_SETS, 10):
        if step.note:
            mistakes, otherwise = mistakes_in_replaying(step)
        elif step.move == "IBL":
            mistakes, otherwise = mistakes_in_going_down(example, step)
        else:
            mistakes, otherwise = (mistakes_in_closing if step.move == "CDBL" else mistakes_in_leaving_a_gap)(
                step
            )
        mistakes.append((step.written[::-1], says("order") + otherwise))
        question, typed = quiz.ask("psi"), [(typed_notes(notes), expected) for notes, expected in mistakes]
        check_mistakes(wording, example, question, typed_notes(step.written), typed, otherwise)
        if step.move == "CDBL":
            wording.check(
                question.reason, example, about_the_levels(step, step.levels) + about_the_erasing(step)
            )
        assert question.shown == quiz.fact("writes") == typed_notes(step.written)
        assert (quiz.fact("phi"), quiz.fact("psi")) == (typed_notes(step.phi), typed_notes(step.next_psi))
        # A hint quotes the student's answer.
        wrong = next(answer for answer, _ in typed if answer != question.shown)
        assert wrong == "none" or wrong in hint_for(question, wrong)
    assert not wording.cases_never_told


def test_a_note_can_be_typed_in_words_or_as_the_number_in_the_paper():
    example = example_from([1, 2, 3], [([-1, -1, -1], -2, 1)], stages=(0, 1))
    question = Product(example).quiz(1).ask("psi")
    notes = [(kind, j) for kind in ("add", "out") for j in (1, 2, 3)]
    notes += [("sol", count) for count in range(5)] + [("gap", count) for count in range(1, 5)]
    assert [key.label for key in question.pad.keys] == [typed_notes([note]) for note in notes]
    assert len({key.value for key in question.pad.keys}) == len(notes)
    for key, (kind, value) in zip(question.pad.keys, notes, strict=True):
        spellings = [key.label, key.label.upper(), f"{kind} {value}", f"{kind}( {value} )"]
        if (kind, value) != ("sol", 4):  # The paper's number for this note is also that of gap(1).
            spellings.append(str({"add": value, "out": 3 + value, "sol": -value, "gap": -3 - value}[kind]))
        assert {question.read(spelling) for spelling in spellings} == {(key.value,)}
    for nonsense in "sol(x1)", "gap(²)", "add(x4)", "7", "sum:3":
        assert reply_to(question, nonsense)[0] == "unread"


def figures_in(example, step):
    """Yield (the name and arguments of a figure, its value, its mistakes, the hint for any other answer)."""
    for j in step.choice.candidates if step.choice else ():
        after, v = [slack - row[j] for slack, row in zip(step.y, example.a, strict=True)], step.choice.v[j]
        listed = after if after[0] < 0 else after[1:]
        mistakes = [(sum(listed), says("positive counted"))]
        mistakes += [
            (v - after[i], says("constraint left out", constraint=i, slack=after[i]))
            for i in negatives(after)
        ]
        mistakes += [(sum(min(slack, 0) for slack in step.y), says("slacks as they are", variable=j))]
        mistakes += [(-v, says("wrong sign"))]
        yield ["v", f"x{j}"], v, mistakes, says("slacks for v", variable=j, numbers=listed)
    for found in step.ever.findings:
        if found.test == "gz" and found.tried and found.helpers:
            (j, cost, gain), need = found.helpers[0], found.need
            mistakes = [(cost, says("whole variable", variable=j, gain=gain, need=need))]
            mistakes += [(Fraction(c * need, g), says("other rate", variable=k)) for k, c, g in found.helpers]
            mistakes += (
                [(Fraction(gain * need, cost), says("upside down", cost=cost, gain=gain))] if cost else []
            )
            yield (
                ["price"],
                Fraction(cost * need, gain),
                mistakes,
                says("rate", variable=j, gain=gain, cost=cost, need=need),
            )
        if found.test == "p1" and found.bought:
            j, cost, gain = found.bought[0]
            mistakes = [
                (found.spent - found.bought[-1][1], says("too soon")),
                (found.gained, says("gain instead")),
            ]
            mistakes += [(Fraction(cost, gain) * found.gained, says("bought twice", variable=j))]
            yield ["spent"], found.spent, mistakes, says("first purchase", variable=j, gain=gain, cost=cost)
        for failure in found.failures if found.test == "pair" else ():
            j, own = failure["variable"], example.costs[failure["variable"]]
            mistakes = [(failure["cost"] - own, says("partner alone", variable=j, cost=own))]
            mistakes += [(own, says("variable alone", variable=j))]
            others = [k for k in example.variables if k != j and failure["partner"]]
            mistakes += [(own + example.costs[k], says("other partner", variable=k)) for k in others]
            otherwise = says("find the partner", variable=j, cost=own, constraint=failure["constraint"])
            yield ["with-partner", f"x{j}"], failure["cost"], mistakes, otherwise
    for found in [one for one in step.ever.findings if one.test == "surrogate"][-1:]:
        for name, figures in (["surrogate-y"], step.y), (["surrogate", "x2"], [row[2] for row in example.a]):
            terms = [
                (weight, figure) for weight, figure in zip(found.weights, figures, strict=True) if weight
            ]
            mistakes = [(sum(figure for _, figure in terms), says("no weights"))]
            mistakes += [(weighted_sum(found.weights, list(map(abs, figures))), says("no signs"))]
            otherwise = [("product", {"weight": weight, "figure": figure}) for weight, figure in terms]
            yield name, weighted_sum(found.weights, figures), mistakes, otherwise


def test_hints_on_the_figures_that_a_lesson_asks_for():
    wording = Wording(FIGURE_PHRASES)
    option_sets = [{"tests": tests} for tests in ("gz", "p1", "bf,pair", "pair", "bf,surrogate")]
    for example, _, quiz, step in steps_of(option_sets, [], 10):
        for name, right, mistakes, otherwise in figures_in(example, step):
            question = quiz.ask("value", *name)
            check_mistakes(
                wording, example, question, right, [*mistakes, (-right, says("wrong sign"))], otherwise
            )
    assert not wording.cases_never_told


def questions_in_practice(options, step):
    """List the kinds of question that practice asks about a step, in the order of a calculation by hand."""
    has_sets = options.get("tests", "bf") == "bf" and "algorithm" not in options
    going_down = ["F and G", "F and G"] * has_sets + ["variable"] * bool(step.choice) + ["slack"]
    if is_staged(step):
        first = ["move"] if not step.note else ["feasible"] if step.note[0] == "sol" else []
        return first + (going_down if step.move == "IBL" else []) + ["record"]
    kinds = ["candidates", "move"] if "algorithm" in options and step.free else ["move"]
    kinds += going_down if step.move == "IBL" else []
    is_plain = step.choice and not step.ever.excluded
    return kinds + (["next Γ"] if step.next_gamma is not None and not is_plain else [])


def test_practice_asks_about_each_decision_of_a_step():
    option_sets = [{}, {"tests": "reach"}, {"algorithm": "additive"}]
    for _, options, quiz, step in steps_of(option_sets, STAGED_OPTION_SETS[::2], 8):
        kinds = questions_in_practice(options, step)
        assert [question.kind for question in quiz.practice()] == kinds
        # A lesson also asks about feasibility, but only where the answer is not obvious.
        is_near = (
            not step.note and step.is_new and min(step.y_before) >= 0 if is_staged(step) else step.scored
        )
        assert [question.kind for question in quiz.whole_problem_questions()] == [
            "feasible"
        ] * is_near + kinds
        assert_accepts(
            quiz.ask("feasible"), "no" if negatives(getattr(step, "ybar_before", step.y_before)) else "yes"
        )


def test_a_lesson_quotes_the_true_figures_and_shows_each_moment_of_a_step():
    for example, _, quiz, step in steps_of([{"find": "feasible"}], [{"find": "feasible"}], 10):
        facts = {"level": len(step.ones), "nu": step.nu[-1], "z": example.shown(step.z)}
        assert {name: int(quiz.fact(name)) for name in facts} == facts
        assert int(quiz.fact("y", "c1")) == step.y_before[1]
        if step.next_gamma is None:
            with pytest.raises(balasviz.InputError):
                quiz.fact("next-y", "c1")
        else:
            assert int(quiz.fact("next-y", "c1")) == example.slacks(ones_in(step.next_gamma))[1]
        tests, move = quiz.moment("tests").caption, quiz.moment("move").caption
        assert (tests.moved, tests.choice, move.moved) == (False, None, True)
        # The reaches stay on the screen only if they close the branch, and v is shown only as its own moment.
        assert bool(move.reach) == step.last_verdict.closed
        if step.choice:
            assert (move.choice.variable, move.choice.values) == (step.choice.variable, ())
            assert list(quiz.moment("choice").caption.choice.values) == list(step.choice.v.values())


def test_a_lesson_can_show_a_solution_that_closing_the_branch_would_lose():
    for example, _, product, steps in search_cases([{"find": "feasible"}], 10, variables=(3, 4)):
        for step in steps:
            found = [earlier.ones for earlier in steps[: step.number] if earlier.scored]
            inside = [ones for ones in example.combinations() if lies_in(step.gamma, ones)]
            lost = [ones for ones in inside if example.is_feasible(ones) and ones not in found]
            if lost:
                reply = product.quiz(step.number).moment("closed").reply
                assert list(reply.ones) in lost and list(reply.ruled_out) == step.gamma
            else:
                with pytest.raises(balasviz.InputError):
                    product.quiz(step.number).moment("closed")


@pytest.mark.parametrize(
    ("options", "told"),
    [
        ({}, {"v", "cost", "index", "forcing"}),
        ({"algorithm": "additive", "ties": "first"}, {"v", "index"}),
        ({"tests": "none", "branch": "first"}, {"no tests"}),
    ],
)
def test_a_worksheet_states_the_rule_for_branching(options, told):
    instructions = Product(example_from([1, 2], [([-1, -1], -1)]), **options).worksheet_instructions()
    assert {case for case, phrase in INSTRUCTIONS.items() if phrase in instructions} == {*told, "slack"}


def test_a_page_of_a_lesson_hides_the_figures_that_it_does_not_ask_about():
    quiz = Product(example_from([3, 5, 6], [([-2, -4, -5], -6)]), tests="reach").quiz(0)
    frame = quiz.frame_with(replace(quiz.moment("choice").caption, reach=(14, 5)))
    for asked, detail, shows_v, shows_reach in [
        ("move", False, False, True),
        ("move", True, True, True),
        ("branch", False, True, True),
        ("slack", False, False, False),
    ]:
        caption = quiz.lesson_caption(replace(frame, detail=detail), asked)
        assert (bool(caption.choice), bool(caption.reach)) == (shows_v, shows_reach)
