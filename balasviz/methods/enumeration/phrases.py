"""The sentences that the tree searches share: scoring, testing and choosing."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

from balasviz.explain.caption import Bar, Figure
from balasviz.explain.words import Words, capital, sentences, verb
from balasviz.methods.enumeration.caption import SearchCaption
from balasviz.methods.enumeration.figures import FindingContext, figures_of
from balasviz.methods.enumeration.findings import describe, wording_of
from balasviz.methods.enumeration.pruning.bf import Round
from balasviz.methods.enumeration.pruning.subproblem import Deductions
from balasviz.methods.enumeration.pruning.surrogate import Surrogate
from balasviz.methods.enumeration.run import SearchStep
from balasviz.methods.enumeration.search import Choice
from balasviz.problem.standard import Integers

C = TypeVar("C", bound=SearchCaption)
_MOST_CANDIDATES = 6


def scoring(words: Words, step: SearchStep, keeps_all: bool) -> str:
    ones, best = step.state.branch.ones, step.state.scores.best
    z = words.form.z(ones)
    found = f"Every row holds: {words.combination(ones)} is a solution, with z = {words.z(z)}."
    if keeps_all:
        return found
    if z == best:
        return f"{found} It ties with the best."
    wanted = f"z {words.no_worse_sign(step.y[0] < 0)} {words.z(z)}"
    return f"{found} Now only {wanted} will do, which leaves {words.constraint(0)} {step.y[0]} to spare."


def moment_note(words: Words, keeps_all: bool) -> str:
    if keeps_all:
        return "Each line has the slacks before its move."
    return (
        "Each line has the slacks after scoring and before its move: "
        f"a solution on that line has already tightened {words.constraint(0)}."
    )


def set_cells(words: Words, verdict: Deductions, names: Sequence[str]) -> list[str]:
    sets = {"F": verdict.forced, "G": verdict.excluded}
    return [words.set(sets[name]) for name in names]


def not_scoring(words: Words, y: Integers) -> str:
    violated = [i for i, slack in enumerate(y) if slack < 0]
    if not violated:
        return "This combination has been seen before, so it is not scored again."
    return f"{capital(words.constraints(violated))} {verb(violated, 'is', 'are')} violated."


def test_captions(words: Words, verdict: Deductions, base: C, y: Integers, free: Integers) -> list[C]:
    """A caption for each finding, with F and G as they stand after it. The tests saw `y` and `free`."""
    captions, forced, excluded = [], base.forced, base.excluded
    surrogates: tuple[Surrogate, ...] = ()
    rounds = sum(type(finding) is Round for finding in verdict.findings)
    number = 0
    for finding in verdict.findings:
        figures = figures_of(
            finding, FindingContext(words, y, tuple(j for j in free if j not in excluded), forced)
        )
        forced = tuple(sorted([*forced, *(j for j, _ in finding.forced)]))
        excluded = tuple(sorted([*excluded, *(j for j, _ in finding.excluded)]))
        if isinstance(finding, Surrogate):
            surrogates += (finding,)
        told = describe(finding, words, False)
        title = base.title + wording_of(finding).title
        if type(finding) is Round:
            number += 1
            title += f" · round {number} of {rounds}"
        shown = tuple(one for one in surrogates if one.constraint in told.lit_constraints)
        said = replace(
            base, title=title, text=told.text, forced=forced, excluded=excluded, figures=tuple(figures)
        )
        cells = told.cells | {(row, j) for j, row in (*finding.forced, *finding.excluded)}
        captions.append(
            replace(
                said, cells=cells, lit_constraints=told.lit_constraints, reach=told.reach, surrogates=shown
            )
        )
    return captions


def test_summary(words: Words, verdict: Deductions, base: C) -> C:
    """The one finding that matters most, and the sets that the rest added up to."""
    findings = verdict.findings
    telling = [f for f in findings if f.forced] or [
        f for f in findings if f.excluded or wording_of(f).always_told
    ]
    result = replace(base, forced=verdict.forced, excluded=verdict.excluded)
    if not verdict.closed and not telling:
        return replace(result, text="", reach=next((f.reach for f in findings if isinstance(f, Round)), ()))
    main = findings[-1] if verdict.closed else telling[0]
    told = describe(main, words, True)
    first = () if verdict.closed else (main.forced or main.excluded)[:1]
    rest = _other_deductions(words, verdict, [j for j, _ in first])
    if not rest:
        text = told.text
    elif verdict.closed:
        text = f"{capital(rest)}. Then {told.text[0].lower()}{told.text[1:]}"
    else:
        text = f"{told.text} Also, {rest}."
    cells = told.cells | {(row, j) for j, row in first}
    surrogates = tuple(
        f for f in findings if isinstance(f, Surrogate) and f.constraint in told.lit_constraints
    )
    return replace(
        result,
        text=text,
        cells=cells,
        lit_constraints=told.lit_constraints,
        reach=told.reach,
        surrogates=surrogates,
    )


def _other_deductions(words: Words, verdict: Deductions, told: list[int]) -> str:
    """With the row behind each, where that is short enough."""
    groups: dict[tuple[str, int], list[int]] = {}
    for finding in verdict.findings:
        for does, reasons in ("forces", finding.forced), ("excludes", finding.excluded):
            for j, row in reasons:
                if j not in told:
                    groups.setdefault((does, row), []).append(j)
    if len(groups) <= 2:
        return ", and ".join(
            f"{words.constraint(row)} {does} {words.names(js, 4)}" for (does, row), js in groups.items()
        )
    sets = (("force", verdict.forced), ("exclude", verdict.excluded))
    decided = {j for js in groups.values() for j in js}
    clauses = [
        f"{does} {words.names(new, 4)}" for does, js in sets if (new := [j for j in js if j in decided])
    ]
    return "the rows " + ", and ".join(clauses)


def nothing_decided(tests: tuple[str, ...]) -> str:
    if not tests:
        return ""
    if tests == ("reach",):
        return "Every row can still hold."
    return "Test BF decides nothing." if tests == ("bf",) else "The tests decide nothing."


def nothing_left(verdict: Deductions, free: Integers) -> str:
    """Why the search goes back, where no test has said so."""
    if verdict.closed:
        return ""
    return "That leaves nothing to add." if free else "No variable is free."


def choosing(words: Words, choice: Choice, free: Integers) -> str:
    name = words.name(choice.variable)
    if choice.rule == "what-if":
        return f"You chose {name}."
    if len(choice.candidates) == 1:
        return f"{name} is the only choice."
    if choice.rule != "paper":
        which = {
            "first": "the first free variable"
            if choice.variable == free[0]
            else "the first that is not ruled out",
            "cheapest": "worth the most" if _is_gain(words, choice.variable) else "the cheapest",
            "two-phase": "in the known solution, so it goes first",
        }
        return f"{name} is {which[choice.rule]}."
    return f"{name} leaves the least total shortfall (v = {max(choice.values)}){_tie(words, choice)}."


def _is_gain(words: Words, j: int) -> bool:
    return words.maximize and not words.form.columns[j].complemented


def _tie(words: Words, choice: Choice) -> str:
    """A clause, if other candidates have the same v."""
    best, pairs = max(choice.values), zip(choice.candidates, choice.values, strict=True)
    tied = [j for j, v in pairs if v == best and j != choice.variable]
    return f"; it ties with {words.names(tied, 3)}, but {tie_rule(words, choice, tied)}" if tied else ""


def tie_rule(words: Words, choice: Choice, tied: list[int]) -> str:
    costs, chosen = words.form.costs, choice.variable
    equals = [j for j in tied if costs[j] == costs[chosen]]
    if equals == tied or not choice.by_cost:
        return "comes first"
    is_gain = _is_gain(words, chosen)
    if equals:
        return f"is the first of those that {'are worth the most' if is_gain else 'cost the least'}"
    return "is worth more" if is_gain else "is cheaper"


def _choice_figures(words: Words, choice: Choice) -> tuple[Figure, ...]:
    """v for the best few candidates, the chosen one first."""
    pairs = zip(choice.candidates, choice.values, strict=True)
    ranked = sorted(pairs, key=lambda pair: (pair[0] != choice.variable, -pair[1]))
    return (tuple(Bar(f"v of {words.short_name(j)}", v) for j, v in ranked[:_MOST_CANDIDATES]),)


def scoring_title(step: SearchStep) -> str:
    return "A solution" if step.scored else "No new solution"


def choosing_in_detail(words: Words, choice: Choice, y: Integers, free: Integers) -> str:
    j = choice.variable
    short = [slack - a for slack, a in zip(y, words.form.a[:, j].tolist(), strict=True) if slack < a]
    total = (
        " ".join([str(short[0]), *(f"- {-s}" for s in short[1:]), f"= {sum(short)}"])
        if 1 < len(short) < 9
        else sum(short)
    )
    goes_by_v = choice.rule == "paper" and len(choice.values) > 1
    return sentences(
        "v adds up the slacks that a candidate leaves negative:",
        f"for {words.name(j)}, v = {total}.",
        f"None is nearer 0{_tie(words, choice)}." if goes_by_v else choosing(words, choice, free),
    )


def choice_caption(words: Words, choice: Choice, y: Integers, free: Integers, base: C) -> C:
    text = f"Nothing is forced, so branch. {choosing_in_detail(words, choice, y, free)}"
    figures = _choice_figures(words, choice)
    return replace(base, title="Choose a variable", text=text, choice=choice, figures=figures)


def ones_set(words: Words, added: Integers) -> str:
    return f"{words.name(added[0])} = 1" if len(added) == 1 else f"{words.names(added, 4)} set to 1"
