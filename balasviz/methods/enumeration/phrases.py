"""The sentences that BG and SBG share, about scoring, testing and choosing a variable."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

from balasviz.explain.caption import Bar
from balasviz.explain.words import Words, capital, verb
from balasviz.methods.enumeration.caption import SearchCaption
from balasviz.methods.enumeration.figures import FindingContext, figures_of
from balasviz.methods.enumeration.findings import describe, wording_of
from balasviz.methods.enumeration.pruning.bf import Round
from balasviz.methods.enumeration.pruning.subproblem import Deductions, Reasons
from balasviz.methods.enumeration.pruning.surrogate import Surrogate
from balasviz.methods.enumeration.run import SearchStep
from balasviz.methods.enumeration.search import Choice
from balasviz.problem.standard import Integers

C = TypeVar("C", bound=SearchCaption)
_MOST_BARS = 6  # Only this many candidates have their v drawn.
_MOST_TERMS = 8  # A sum with more terms than this is not written out.


def scoring(words: Words, step: SearchStep, slacks: Integers, keeps_all: bool) -> str:
    """Announce the step's feasible solution, or say why it records none, given the `slacks` at its start.

    Unless the run `keeps_all` solutions, also say what z is wanted from now on.
    """
    if violated := [i for i, slack in enumerate(slacks) if slack < 0]:
        return f"{capital(words.constraints(violated))} {verb(violated, 'is', 'are')} violated."
    if not step.scored:
        return "This combination has been seen before, so it is not scored again."
    ones, best = step.state.branch.ones, step.state.scores.best
    z = words.form.z(ones)
    found = f"Every row holds: {words.combination(ones)} is a solution, with z = {words.z(z)}."
    if keeps_all:
        return found
    if z == best:
        return f"{found} It ties with the best."
    wanted = f"z {words.no_worse_sign(step.y[0] < 0)} {words.z(z)}"
    return f"{found} Now only {wanted} will do, which leaves {words.constraint(0)} {step.y[0]} to spare."


def scoring_title(step: SearchStep) -> str:
    return "A solution" if step.scored else "No new solution"


def slack_timing_note(words: Words, keeps_all: bool) -> str:
    """Say when the table of steps takes its slacks. A run that `keeps_all` solutions never tightens the objective."""
    if keeps_all:
        return "Each line has the slacks before its move."
    consequence = f"a solution on that line has already tightened {words.constraint(0)}"
    return f"Each line has the slacks after scoring and before its move: {consequence}."


def set_cells(words: Words, deductions: Deductions, names: Sequence[str]) -> list[str]:
    sets = {"F": deductions.forced, "G": deductions.excluded}
    return [words.set(sets[name]) for name in names]


def _with_description(base: C, description: SearchCaption, reasons: Reasons, deductions: Deductions) -> C:
    """Return `base` with the text and highlights of a finding's `description`, and the surrogates that it mentions.

    Each pair (j, i) in `reasons` also highlights the coefficient of x_j in constraint i.
    """
    lit = description.lit_constraints
    surrogates = tuple(f for f in deductions.findings if isinstance(f, Surrogate) and f.constraint in lit)
    cells = description.cells | {(i, j) for j, i in reasons}
    caption = replace(base, text=description.text, reach=description.reach)
    return replace(caption, cells=cells, lit_constraints=lit, surrogates=surrogates)


def finding_captions(words: Words, deductions: Deductions, base: C, y: Integers, free: Integers) -> list[C]:
    """Return a copy of the caption `base` for each finding of the tests, with all that is forced and excluded by then.

    `y` and `free` are the slacks and the free variables from which the tests started.
    """
    captions, forced, excluded = [], base.forced, base.excluded
    round_number, rounds = 0, sum(type(finding) is Round for finding in deductions.findings)
    for finding in deductions.findings:
        context = FindingContext(words, y, tuple(j for j in free if j not in excluded), forced)
        figures = tuple(figures_of(finding, context))
        forced = tuple(sorted([*forced, *(j for j, _ in finding.forced)]))
        excluded = tuple(sorted([*excluded, *(j for j, _ in finding.excluded)]))
        title = base.title + wording_of(finding).title
        if type(finding) is Round:
            round_number += 1
            title += f" · round {round_number} of {rounds}"
        caption = replace(base, title=title, figures=figures).with_deductions(forced, excluded)
        description, reasons = describe(finding, words, brief=False), finding.forced + finding.excluded
        captions.append(_with_description(caption, description, reasons, deductions))
    return captions


def findings_summary(words: Words, deductions: Deductions, base: C) -> C:
    """Return the caption `base`, filled in to explain the tests' main finding and to list their other deductions.

    The main finding is the one that closed the branch, or else the first that forced a variable, or else excluded one.
    """
    findings = deductions.findings
    caption = replace(base, forced=deductions.forced, excluded=deductions.excluded)
    notable = [f for f in findings if f.forced]
    notable += [f for f in findings if f.excluded or wording_of(f).always_in_summary]
    if not deductions.closed and not notable:
        return replace(caption, text="", reach=next((f.reach for f in findings if isinstance(f, Round)), ()))
    main = findings[-1] if deductions.closed else notable[0]
    explained = () if deductions.closed else (main.forced or main.excluded)[:1]
    caption = _with_description(caption, describe(main, words, brief=True), explained, deductions)
    others = _other_deductions(words, deductions, [j for j, _ in explained])
    if not others:
        return caption
    if deductions.closed:
        return replace(caption, text=f"{capital(others)}. Then {caption.text[0].lower()}{caption.text[1:]}")
    return replace(caption, text=f"{caption.text} Also, {others}.")


def _other_deductions(words: Words, deductions: Deductions, explained: list[int]) -> str:
    """Return a clause that lists the forced and excluded variables, other than those already `explained`.

    It names the constraints that decide them, if that takes no more than two phrases.
    """
    groups: dict[tuple[str, int], list[int]] = {}
    for finding in deductions.findings:
        for action, reasons in ("forces", finding.forced), ("excludes", finding.excluded):
            for j, i in reasons:
                if j not in explained:
                    groups.setdefault((action, i), []).append(j)
    if len(groups) <= 2:
        phrases = (f"{words.constraint(i)} {does} {words.names(js, 4)}" for (does, i), js in groups.items())
        return ", and ".join(phrases)
    decided, clauses = {j for js in groups.values() for j in js}, []
    for action, variables in ("force", deductions.forced), ("exclude", deductions.excluded):
        if listed := [j for j in variables if j in decided]:
            clauses.append(f"{action} {words.names(listed, 4)}")
    return "the rows " + ", and ".join(clauses)


def nothing_decided(tests: tuple[str, ...]) -> str:
    by_tests = {(): "", ("reach",): "Every row can still hold.", ("bf",): "Test BF decides nothing."}
    return by_tests.get(tests, "The tests decide nothing.")


def nothing_left(deductions: Deductions, free: Integers) -> str:
    """Say that the search backtracks because no variable is left to add. Return "" if a test closed the branch."""
    if deductions.closed:
        return ""
    return "That leaves nothing to add." if free else "No variable is free."


def choosing(words: Words, choice: Choice, free: Integers) -> str:
    """Say in one sentence why the search branches on the chosen variable."""
    j, name = choice.variable, words.name(choice.variable)
    if choice.rule == "what-if":
        return f"You chose {name}."
    if len(choice.candidates) == 1:
        return f"{name} is the only choice."
    if choice.rule == "paper":
        return f"{name} leaves the least total shortfall (v = {max(choice.values)}){_tie(words, choice)}."
    reasons = {
        "first": "the first free variable" if j == free[0] else "the first that is not ruled out",
        "cheapest": "worth the most" if _has_profit(words, j) else "the cheapest",
        "two-phase": "in the known solution, so it goes first",
    }
    return f"{name} is {reasons[choice.rule]}."


def _has_profit(words: Words, j: int) -> bool:
    """Return whether the user thinks of x_j's objective coefficient as a profit, and not as a cost."""
    return words.maximize and not words.form.columns[j].complemented


def _tie(words: Words, choice: Choice) -> str:
    """Return a clause that names the other candidates with the greatest v and says why they lost, or "" if none."""
    greatest = max(choice.values)
    tied = [j for j, v in choice.v.items() if v == greatest and j != choice.variable]
    return f"; it ties with {words.names(tied, 3)}, but {tie_rule(words, choice, tied)}" if tied else ""


def tie_rule(words: Words, choice: Choice, tied: list[int]) -> str:
    """Return a phrase, such as "is cheaper", that says why the chosen variable wins against the `tied` ones."""
    costs, chosen = words.form.costs, choice.variable
    same_cost = [j for j in tied if costs[j] == costs[chosen]]
    if same_cost == tied or not choice.by_cost:
        return "comes first"
    has_profit = _has_profit(words, chosen)
    if same_cost:
        return f"is the first of those that {'are worth the most' if has_profit else 'cost the least'}"
    return "is worth more" if has_profit else "is cheaper"


def choosing_in_detail(words: Words, choice: Choice, y: Integers, free: Integers) -> str:
    """Show how the chosen variable's v is summed from the slacks `y`, and say why that variable is chosen."""
    j = choice.variable
    negative = [slack - a for slack, a in zip(y, words.form.a[:, j].tolist(), strict=True) if slack < a]
    total = str(sum(negative))
    if 1 < len(negative) <= _MOST_TERMS:
        total = f"-{' - '.join(str(-slack) for slack in negative)} = {total}"
    is_by_v = choice.rule == "paper" and len(choice.values) > 1
    reason = f"None is nearer 0{_tie(words, choice)}." if is_by_v else choosing(words, choice, free)
    meaning = "v adds up the slacks that a candidate leaves negative"
    return f"{meaning}: for {words.name(j)}, v = {total}. {reason}"


def choice_caption(words: Words, choice: Choice, y: Integers, free: Integers, base: C) -> C:
    """Return the caption `base`, filled in to explain the choice of variable, with bars for the best candidates' v."""
    text = f"Nothing is forced, so branch. {choosing_in_detail(words, choice, y, free)}"
    v = choice.v
    ranked = sorted(v, key=lambda j: (j != choice.variable, -v[j]))
    bars = tuple(Bar(f"v of {words.short_name(j)}", v[j]) for j in ranked[:_MOST_BARS])
    return replace(base, title="Choose a variable", text=text, choice=choice, figures=(bars,))


def added_phrase(words: Words, added: Integers) -> str:
    return f"{words.name(added[0])} = 1" if len(added) == 1 else f"{words.names(added, 4)} set to 1"
