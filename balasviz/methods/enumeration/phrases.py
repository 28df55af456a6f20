"""The sentences that BG and SBG share, about the present combination, the tests, the choice and the move."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

from balasviz.explain.caption import Bar
from balasviz.explain.words import Words, capital, sentences, verb
from balasviz.methods.enumeration.caption import SearchCaption
from balasviz.methods.enumeration.chain import Tested
from balasviz.methods.enumeration.figures import FindingContext, figures_of
from balasviz.methods.enumeration.findings import describe, wording_of
from balasviz.methods.enumeration.goal import Goal, costs, objective_note
from balasviz.methods.enumeration.matrix import members
from balasviz.methods.enumeration.options import sets_of
from balasviz.methods.enumeration.pruning.bf import Round
from balasviz.methods.enumeration.pruning.subproblem import Deductions
from balasviz.methods.enumeration.pruning.surrogate import Surrogate
from balasviz.methods.enumeration.run import SearchStep
from balasviz.methods.enumeration.search import Choice
from balasviz.methods.enumeration.summary import SUMMARY_LENGTH, reasoning_of
from balasviz.methods.enumeration.sums import written_sum
from balasviz.problem.errors import list_in_words
from balasviz.problem.standard import Integers

C = TypeVar("C", bound=SearchCaption)
_MOST_BARS = 6  # Only this many candidates have their v drawn.
_MOST_TERMS = 8  # A sum with more terms than this is not written out.
_MOST_SUMS = 3  # A sentence shows the sums for the slacks of at most this many constraints.
_MOST_SLACKS = 4  # A sentence lists the slacks of at most this many violated constraints.

GAMMA_NOTE = (
    "Γ is the partial solution: it lists the variables that are set so far, "
    "and a minus sign marks one that is set to 0."
)
MEANINGS = {
    r"\w+(?=′)": "A prime marks the opposite of a variable: x′ = 1 means x = 0.",
    "partial solution": "The z and the slacks of a partial solution count each free variable as 0.",
    "this combination": "A free variable counts as 0. If it is an x′, then x counts as 1.",
    "Test BF": "BF is only a name. This test uses each reach to find what must be 0 or 1.",
    "Test GZ": "GZ is only a name. This test asks if two constraints can both be satisfied.",
    "Test P1": "P1 is only a name. This test asks if two constraints can both be satisfied.",
    "IBL": "IBL is the original paper's abbreviation for going down the tree.",
    "DBL": "DBL is the original paper's abbreviation for backtracking.",
    "round": "A round checks every constraint once, using what earlier rounds found.",
    "surrogate": "A surrogate constraint is a weighted sum of the problem's constraints.",
    "excluded": "An excluded variable must be 0 in this branch.",
}
_SET_NOTES = {
    "F": "F has the variables that are forced to 1.",
    "G": "G has those that are excluded (must be 0).",
}


# These functions describe the combination at which a step starts.


def subject(words: Words, ones: Integers) -> str:
    """Name a combination at the start of a sentence."""
    combination = words.combination(ones)
    return "The combination with every variable at 0" if combination == "∅" else combination


def recording(words: Words, step: SearchStep, goal: Goal | None, detail: bool = False) -> str:
    """Announce the step's feasible solution. At the first solution, and in `detail`, state the objective constraint."""
    ones, best = step.state.branch.ones, step.state.scores.best
    z = words.form.z(ones)
    found = f"{subject(words, ones)} satisfies every constraint, and {costs(words, z)}."
    if not goal or goal.source != "best":
        return f"{found} Record it as a feasible solution."
    if z == best:
        return f"{found} It ties with the best solution so far. We want every optimum, so record it too."
    ties = "" if goal.is_strict else ", which allows ties"
    wanted = f"From now on we require {goal.inequality(words)} (the objective constraint){ties}."
    return sentences(found, "It becomes the best solution so far.", wanted if detail or best is None else "")


def no_solution(words: Words, slacks: Integers, goal: Goal | None, when: str = "") -> str:
    """Say why a combination with these `slacks` is not recorded. `when` may name the stage that they belong to."""
    if min(slacks) >= 0:
        return "An earlier step has already checked whether the partial solution is feasible."
    parts, first = [], 1 if goal else 0
    if goal and slacks[0] < 0:
        must = ", but we must beat the best" if goal.is_strict and goal.z == goal.bound else ""
        inequality = f" ({goal.inequality(words)})" if goal.source == "best" else ""
        parts.append(
            f"{capital(goal.comparison(words))}{must}, so the objective constraint{inequality} is violated."
        )
    if violated := [i for i in range(first, len(slacks)) if slacks[i] < 0]:
        fact = f"{capital(words.constraints(violated))} {verb(violated, 'is', 'are')} violated{when}"
        numbers = list_in_words(str(slacks[i]) for i in violated)
        reason = f": {verb(violated, 'its slack is', 'their slacks are')} {numbers}"
        parts.append(f"{fact}{reason if len(violated) <= _MOST_SLACKS else ''}.")
    return sentences(*parts)


def recording_title(step: SearchStep) -> str:
    return "A feasible solution" if step.scored else "No new feasible solution"


# These functions explain the table of steps.


def slack_timing_note(keeps_all: bool) -> str:
    """Say when the table of steps takes its slacks. A run that `keeps_all` solutions never tightens the objective."""
    first = "The first slack belongs to the objective constraint"
    if keeps_all:
        return f"The slacks are taken before the step's move. {first}, which this run never violates."
    return (
        f"{first}, which asks for a z that is good enough. The slacks are taken before the step's move, "
        "but after any new best solution has tightened the objective constraint."
    )


def set_notes(names: Sequence[str]) -> str:
    if list(names) == ["G"]:
        return "G has the variables that are excluded (must be 0)."
    return sentences(*(_SET_NOTES[name] for name in names))


def set_cells(words: Words, deductions: Deductions, names: Sequence[str]) -> list[str]:
    sets = {"F": deductions.forced, "G": deductions.excluded}
    return [words.set(sets[name]) for name in names]


# These functions explain what the tests found.


def finding_captions(
    words: Words, deductions: Deductions, base: C, y: Integers, free: Integers, goal: Goal | None = None
) -> list[C]:
    """Return a copy of the caption `base` for each finding of the tests, with all that is forced and excluded by then.

    `y` and `free` are the slacks and the free variables from which the tests started.
    """
    captions, forced, excluded = [], base.forced, base.excluded
    round_number, rounds = 0, sum(type(finding) is Round for finding in deductions.findings)
    for finding in deductions.findings:
        context = FindingContext(words, y, tuple(j for j in free if j not in excluded), forced, goal)
        forced = tuple(sorted([*forced, *(j for j, _ in finding.forced)]))
        excluded = tuple(sorted([*excluded, *(j for j, _ in finding.excluded)]))
        title = base.title + wording_of(finding).title
        if type(finding) is Round:
            round_number += 1
            title += f" · round {round_number} of {rounds}"
        told = describe(finding, words, brief=False, context=context)
        lit = told.lit_constraints
        caption = replace(
            base,
            title=title,
            text=sentences(objective_note(words, goal, told.text), told.text),
            figures=tuple(figures_of(finding, context)),
            reach=told.reach,
            cells=told.cells | {(i, j) for j, i in finding.forced + finding.excluded},
            lit_constraints=lit,
            surrogates=tuple(
                f for f in deductions.findings if isinstance(f, Surrogate) and f.constraint in lit
            ),
        )
        captions.append(caption.with_deductions(forced, excluded))
    return captions


def findings_summary(words: Words, deductions: Deductions, base: C) -> C:
    """Return the caption `base`, filled in with the deductions that decide the move, for a reader with no other text.

    The text treats the objective constraint like any other, and ends with the reason for closing, if a test closed.
    """
    caption = replace(base, forced=deductions.forced, excluded=deductions.excluded)
    findings, free = deductions.findings, members(deductions.free_bits)
    if not findings:
        return replace(caption, text="")
    # SBG's tests on ȳ start from the variables that its tests on y have forced.
    found = {j for finding in findings for j, _ in finding.forced}
    given = tuple(j for j in deductions.forced if j not in found)
    goes_down = not deductions.closed and any(j not in deductions.excluded for j in free)
    reasoning = reasoning_of(words, [Tested(findings, deductions.y, free)], goes_down, given=given)
    opening = f"{words.names(given)} {verb(given, 'is', 'are')} forced to 1 at every stage." if given else ""
    ending = "So the constraints cannot all be satisfied in this branch." if deductions.closed else ""
    return replace(
        reasoning.highlighted(caption), text=sentences(opening, reasoning.text(SUMMARY_LENGTH), ending)
    )


def nothing_left(deductions: Deductions, free: Integers) -> str:
    """Say that the search backtracks because no variable is left to add. Return "" if a test closed the branch."""
    return "" if deductions.closed else f"{no_variable(free)}."


def no_variable(free: Integers) -> str:
    return "No variable is left to set to 1" if free else "No variable is free"


def nothing_decided(tests: Sequence[str], deductions: Deductions) -> str:
    """Say that the `tests` leave the search to choose a variable. Return "" if they have excluded one."""
    if deductions.excluded_bits:
        return ""
    if "F" in sets_of(tests):
        return "No variable is forced to 1, so we must choose."
    return "Each constraint, taken alone, can still be satisfied." if list(tests) == ["reach"] else ""


# These functions explain the choice of a variable.


def choosing(words: Words, choice: Choice, free: Integers, y: Integers = ()) -> str:
    """Say why the search branches on the chosen variable. With the slacks `y`, show the sum that decides."""
    j, name = choice.variable, words.name(choice.variable)
    if choice.rule == "what-if":
        return f"You chose {name}."
    if len(choice.candidates) == 1:
        return f"{name} is the only choice."
    if choice.rule == "paper":
        return sentences(_violation_with(words, choice, y), _comparison(words, choice))
    reasons = {
        "first": "the first free variable" if j == free[0] else "the first variable that we may choose",
        "cheapest": f"the choice that {_best_price(words, j)}",
        "two-phase": "one of the variables that are 1 in the given starting solution",
    }
    return f"We take {name}, because it is {reasons[choice.rule]}."


def _best_price(words: Words, j: int) -> str:
    if not words.maximize:
        return "costs the least"
    return "is worth the most" if _has_profit(words, j) else "loses the least value"


def _has_profit(words: Words, j: int) -> bool:
    """Return whether the user thinks of x_j's objective coefficient as a profit, and not as a cost."""
    return words.maximize and not words.form.columns[j].complemented


def _violations(words: Words, j: int, y: Integers) -> dict[int, int]:
    """Map each constraint that is violated once x_j is 1 to the amount by which it is violated."""
    return {
        i: a - slack
        for i, (slack, a) in enumerate(zip(y, words.form.a[:, j].tolist(), strict=True))
        if slack < a
    }


def _violation_with(words: Words, choice: Choice, y: Integers) -> str:
    """Say by how much the constraints are violated once the chosen variable is 1."""
    j = choice.variable
    start, total = f"With {words.name(j)} = 1,", choice.v[j]
    if not total:
        return f"{start} every constraint would be satisfied."
    amounts = _violations(words, j, y) if y else {}
    violated = list(amounts)
    if not 0 < len(violated) <= _MOST_SUMS:
        terms = f"-{' - '.join(map(str, amounts.values()))} = " if 0 < len(amounts) <= _MOST_TERMS else ""
        return f"{start} the negative slacks would add up to {terms}{total}."
    slacks, names = _slack_sums(words, j, y, violated), words.constraints(violated)
    if len(violated) == 1:
        return f"{start} only {names} would be violated, with slack {slacks}."
    return f"{start} {names} would have slacks {slacks}, which add up to {total}."


def _slack_sums(words: Words, j: int, y: Integers, constraints: list[int]) -> str:
    """List the sums that give the slacks of these `constraints` once x_j is 1."""
    column = words.form.a[:, j].tolist()
    return list_in_words(written_sum(y[i], [-column[i]] if column[i] else []) for i in constraints)


def _comparison(words: Words, choice: Choice) -> str:
    """Say that no other candidate leaves a smaller violation, and why those that tie lose."""
    greatest = max(choice.values)
    tied = [j for j, v in choice.v.items() if v == greatest and j != choice.variable]
    if not tied:
        worse = "a worse sum of negative slacks" if greatest else "some constraint violated"
        return f"Every other choice leaves {worse}."
    name, others, wins = words.name(choice.variable), words.names(tied, 4), tie_rule(words, choice, tied)
    if not greatest:
        return f"The same is true of {others}, but {name} {wins}."
    return f"No choice leaves a better sum of negative slacks. {name} ties with {others}, but {wins}."


def tie_rule(words: Words, choice: Choice, tied: list[int]) -> str:
    """Return a phrase, such as "is cheaper", that says why the chosen variable wins against the `tied` ones."""
    prices, chosen = words.form.costs, choice.variable
    same_cost = [j for j in tied if prices[j] == prices[chosen]]
    if same_cost == tied or not choice.by_cost:
        return "comes first in the table"
    if words.maximize and words.form.columns[chosen].complemented:
        return "is the first of those that lose the least value" if same_cost else "loses less value"
    has_profit = _has_profit(words, chosen)
    if same_cost:
        return f"is the first of those that {'are worth the most' if has_profit else 'cost the least'}"
    return "is worth more" if has_profit else "is cheaper"


def allowed_choices(words: Words, choice: Choice, free: Integers, why_not: str) -> str:
    """Say which variables may be chosen. `why_not` says what is wrong with each other free variable."""
    if len(choice.candidates) == len(free):
        return "We may choose any free variable."
    return (
        f"We may choose only {words.names(choice.candidates, 4)}, because each other free variable {why_not}."
    )


def choosing_in_detail(words: Words, choice: Choice, y: Integers, free: Integers) -> str:
    """Show how the chosen variable's v is summed from the slacks `y`, and say why that variable is chosen."""
    j, name = choice.variable, words.name(choice.variable)
    violations = _violations(words, j, y)
    amounts = list(violations.values())
    total = str(-sum(amounts))
    if 1 < len(amounts) <= _MOST_TERMS:
        total = f"-{' - '.join(map(str, amounts))} = {total}"
    meaning = "Set each choice to 1 in turn, and add up the negative slacks. Call this sum v."
    if 0 < len(violations) <= _MOST_SUMS:
        violated = list(violations)
        slacks = f"{verb(violated, 'slack', 'slacks')} {_slack_sums(words, j, y, violated)}"
        which = f"{words.constraints(violated)} {verb(violated, 'is', 'are')}"
        meaning += f" With {name} = 1, only {which} violated, with {slacks}."
    elif not violations:
        meaning += f" With {name} = 1, no slack is negative."
    if choice.rule != "paper" or len(choice.values) == 1:
        return f"{meaning} For {name}, v = {total}. {choosing(words, choice, free)}"
    tied = [k for k, v in choice.v.items() if v == choice.v[j] and k != j]
    tie = (
        f"The same is true of {words.names(tied, 4)}, but {name} {tie_rule(words, choice, tied)}."
        if tied
        else ""
    )
    return sentences(meaning, f"For {name}, v = {total}, and no choice has a v that is closer to 0.", tie)


def choice_caption(words: Words, choice: Choice, y: Integers, free: Integers, allowed: str, base: C) -> C:
    """Return the caption `base`, filled in to explain the choice of variable, with bars for the best candidates' v.

    The caption starts with the sentence `allowed`, which says which variables may be chosen.
    """
    v = choice.v
    ranked = sorted(v, key=lambda j: (j != choice.variable, -v[j]))
    bars = tuple(Bar(f"v for {words.short_name(j)}", v[j]) for j in ranked[:_MOST_BARS])
    text = sentences(allowed, choosing_in_detail(words, choice, y, free))
    return replace(base, title="Choose a variable to branch on", text=text, choice=choice, figures=(bars,))


# These functions tell the move.


def going_down(words: Words, step: SearchStep) -> str:
    """Say which variables the step sets to 1, and which excluded ones it sets to 0."""
    excluded = step.deductions.excluded
    zeros = words.names(excluded, 4)
    if step.choice:
        name = words.name(step.choice.variable)
        return f"Go down: {f'set {zeros} to 0, and ' if excluded else ''}branch on {name}, trying 1 first."
    return (
        f"Go down: set {words.names(sorted(step.added), 4)} to 1{f', and {zeros} to 0' if excluded else ''}."
    )


def passed_variables(step: SearchStep) -> Integers:
    """Return the variables at 1 that a backtrack frees again, without trying them at 0. They are in the order of Γ."""
    ones = [j for j in step.state.branch.gamma if j > 0]
    return tuple(ones if step.moved.done else ones[step.moved.branch.level + 1 :])


def backtrack(words: Words, step: SearchStep, passed: str = "") -> str:
    """Tell a backtrack that does not end the search. `passed` may say why it passes some variables at 1."""
    name, skipped = words.name(-step.moved.branch.gamma[-1]), passed_variables(step)
    tries_a_zero = -words.form.n <= step.state.branch.gamma[-1] < 0
    if tries_a_zero and not skipped:
        return f"Backtrack: this was the last branch under {name} = 1, so now try {name} = 0."
    why = passed or f"{verb(skipped, 'was', 'were')} forced"
    past = f" past {words.names(skipped, 3)}, which {why}" if skipped else ""
    return f"Backtrack{past}: we tried {name} = 1, so try {name} = 0."
