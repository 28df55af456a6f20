"""What each test found, in a sentence with its own numbers. A new test registers here."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias, TypeVar

from balasviz.explain.words import Words, capital, sentences
from balasviz.methods.enumeration.caption import SearchCaption
from balasviz.methods.enumeration.pruning.bf import Round
from balasviz.methods.enumeration.pruning.bf_rows import ConstraintVisit
from balasviz.methods.enumeration.pruning.constraint_pairs import ConstraintPair
from balasviz.methods.enumeration.pruning.gz import GzFinding
from balasviz.methods.enumeration.pruning.p1 import P1Finding
from balasviz.methods.enumeration.pruning.pair import PairFinding
from balasviz.methods.enumeration.pruning.reach import Reach
from balasviz.methods.enumeration.pruning.subproblem import Finding
from balasviz.methods.enumeration.pruning.surrogate import Surrogate
from balasviz.problem.errors import counted, list_in_words
from balasviz.problem.numbers import show_number

F = TypeVar("F", bound=Finding)
Tell: TypeAlias = Callable[[F, Words, bool], SearchCaption]  # the flag asks for the brief form, for a summary

_NO_PAIR = (
    "It needs a budget row, from which every free variable only takes, "
    "and a violated row. There is no such pair."
)


class Wording(NamedTuple):
    title: str
    tell: Tell[Any]  # the text and the lights
    at_leaf: Callable[[Any, Words], str] | None  # why it closed a branch, if the title does not say
    always_told: bool  # a summary tells it even where it decides nothing


_WORDINGS: dict[type, Wording] = {}


def wording(
    kind: type[F], title: str, at_leaf: Callable[[F, Words], str] | None = None, always_told: bool = False
) -> Callable[[Tell[F]], Tell[F]]:
    """Register the function below as the one that tells this kind of finding."""

    def register(tell: Tell[F]) -> Tell[F]:
        _WORDINGS[kind] = Wording(title, tell, at_leaf, always_told)
        return tell

    return register


def wording_of(finding: Finding) -> Wording:
    return _WORDINGS[type(finding)]


def describe(finding: Finding, words: Words, brief: bool) -> SearchCaption:
    return wording_of(finding).tell(finding, words, brief)


def _deduction(words: Words, j: int, row: int, reach: int, coefficient: int, with_sum: bool) -> str:
    """In detail, bars show the sum."""
    name, where = words.name(j), capital(words.constraint(row))
    if coefficient < 0:
        without = f": without it, {reach} - {-coefficient} < 0" if with_sum else ""
        return f"{where} can reach {reach} at most, and only with {name}{without}. So {name} must be 1."
    return f"{where} has {reach} to spare at most, and {name} takes {coefficient}. So {name} must be 0."


def _deductions(words: Words, finding: Round | ConstraintVisit | Surrogate, brief: bool) -> str:
    def numbers(j: int, row: int) -> tuple[int, int]:
        if isinstance(finding, Surrogate):
            return finding.reach, finding.coefficients[j]
        return finding.reach[row], int(words.form.a[row, j])

    parts: list[str] = []
    for reasons in finding.forced, finding.excluded:
        if not reasons or (brief and parts):
            continue
        (j, row), *others = reasons
        parts.append(_deduction(words, j, row, *numbers(j, row), with_sum=brief))
        if others and not brief:
            parts.append(f"So must {words.names(j for j, _ in others)}.")
    return sentences(*parts)


def _hopeless(words: Words, row: int, reach: int) -> str:
    if row == 0:
        return f"The {words.form.constraints[0].label} row's slack can reach {reach} at most, so nothing below is good enough."
    return f"{capital(words.constraint(row))} can reach {reach} at most, even with all the help that is left."


def _failing_row(finding: Round | ConstraintVisit, words: Words) -> str:
    row = finding.constraint
    return f"{words.constraint(row)} fails" if row else "not good enough"


@wording(Round, "Test BF", at_leaf=_failing_row)
def _tell_round(finding: Round, words: Words, brief: bool) -> SearchCaption:
    if finding.closed:
        return SearchCaption(
            text=_hopeless(words, finding.constraint, finding.reach[finding.constraint]),
            lit_constraints=(finding.constraint,),
            reach=finding.reach,
        )
    quiet = (
        "r is the most that each slack can still become. "
        "Every row can reach 0, and none forces or excludes anything new."
    )
    return SearchCaption(text=_deductions(words, finding, brief) or quiet, reach=finding.reach)


@wording(Reach, "Can each row hold?", at_leaf=_failing_row)
def _tell_reach(finding: Reach, words: Words, brief: bool) -> SearchCaption:
    if finding.closed:
        return _tell_round(finding, words, brief)
    text = "r is the most that each slack can still become. Every row can reach 0."
    return SearchCaption(text=text, reach=finding.reach)


@wording(ConstraintVisit, "Test BF, row by row", at_leaf=_failing_row)
def _tell_visit(finding: ConstraintVisit, words: Words, brief: bool) -> SearchCaption:
    row, reach = finding.constraint, finding.reach[finding.constraint]
    if finding.closed:
        text = _hopeless(words, row, reach)
    else:
        text = _deductions(words, finding, brief) or (
            f"{capital(words.constraint(row))} can reach {reach}, and no undecided variable moves it by more than "
            f"ω = {finding.threshold}. So it is not searched."
        )
    marks = " ".join(str(int(i in finding.waiting)) for i in range(len(finding.reach)))
    return SearchCaption(
        text=sentences(text, "" if brief else f"Rows taken in so far (1 = waiting): χ = {marks}."),
        lit_constraints=(row,),
        reach=finding.reach,
    )


def _trade(words: Words, pair: ConstraintPair) -> str:
    return f"{capital(words.constraint(pair.q))} needs {pair.need}, and {words.constraint(pair.p)} has {pair.budget} to spend."


def _pair_caption(pair: ConstraintPair, variables: list[int], *parts: str) -> SearchCaption:
    cells = frozenset((row, j) for j in variables for row in (pair.p, pair.q))
    return SearchCaption(text=sentences(*parts), lit_constraints=(pair.p, pair.q), cells=cells)


def _inconclusive(tried: int) -> str:
    return f"No conclusion, from {counted(tried, 'pair')} of rows."


@wording(GzFinding, "Test GZ")
def _tell_exchange(finding: GzFinding, words: Words, brief: bool) -> SearchCaption:
    if not (pair := finding.pair):
        return SearchCaption(text=_NO_PAIR)
    if not pair.helpers:
        return _pair_caption(pair, [], _trade(words, pair), "No free variable helps, at any price.")
    best = min(pair.helpers, key=lambda helper: helper.rate)
    price = best.rate * pair.need
    parts = [
        _trade(words, pair),
        f"The best rate is {words.name(best.variable)}'s: {best.cost} for {best.gain}.",
    ]
    if finding.closed:
        parts.append(f"Even at that rate the need costs {_rounded(price)} > {pair.budget}.")
    else:
        parts.append(
            f"At that rate the need costs {_rounded(price)}, which fits. {_inconclusive(finding.tried)}"
        )
    if finding.by_probe and not brief:
        most = max(helper.gain for helper in pair.helpers)
        parts.append(f"The quick probe saw it: nothing costs under {pair.least_cost} or gives over {most}.")
    return _pair_caption(pair, [best.variable], *parts)


def _rounded(value: Fraction) -> str:
    return show_number(value) if value.denominator <= 20 else f"about {show_number(round(value, 3))}"


@wording(P1Finding, "Test P1")
def _tell_shopping(finding: P1Finding, words: Words, brief: bool) -> SearchCaption:
    if not (pair := finding.pair):
        return SearchCaption(text=_NO_PAIR)
    bought = finding.taken
    spent, gained = sum(helper.cost for helper in bought), sum(helper.gain for helper in bought)
    order = list_in_words(f"{words.name(h.variable)} ({h.cost} for {h.gain})" for h in bought)
    if not finding.closed:
        ending = f"which meets the need. {_inconclusive(finding.tried)}"
    elif spent > pair.budget:
        ending = "over the budget with no help to spare."
    else:
        ending = "and there is no more help."
    text = (
        f"Best rates first: {order}. That spends {spent} and gains {gained}, {ending}"
        if bought
        else "Nothing helps."
    )
    return _pair_caption(pair, [helper.variable for helper in bought], _trade(words, pair), text)


@wording(PairFinding, "Two-variable test")
def _tell_partners(finding: PairFinding, words: Words, brief: bool) -> SearchCaption:
    parts, cells = [], set()
    for j, row, partner, cost in finding.failed[: 1 if brief else 2]:
        name = words.name(j)
        parts.append(f"With {name}, {words.constraint(row)} is still violated.")
        if partner:
            parts.append(
                f"Its cheapest partner is {words.name(partner)}, and that costs {cost} > {finding.budget}."
            )
            cells |= {(0, j), (0, partner), (row, partner)}
        else:
            parts.append("No other variable can help.")
        parts.append(f"But {name} is forced." if finding.closed else f"So {name} must be 0.")
    if rest := [one.variable for one in finding.failed[2:] if not brief]:
        parts.append(f"Likewise {words.names(rest)}.")
    quiet = "Each free variable either mends the violated rows by itself, or can afford a partner that helps."
    return SearchCaption(
        text=sentences(*parts) or quiet,
        cells=frozenset(cells),
        lit_constraints=tuple(one.constraint for one in finding.failed[:1]),
    )


@wording(Surrogate, "Surrogate row")
def _tell_surrogate(finding: Surrogate, words: Words, brief: bool) -> SearchCaption:
    terms = [f"{weight} × {words.constraint(i)}" for i, weight in enumerate(finding.weights) if weight]
    total = " + ".join(terms) if len(terms) <= 3 else f"a weighted sum of {len(terms)} rows (column w)"
    duals = {"duals": "the duals of the relaxation", "earlier": "the relaxation of an earlier branch"}
    source = duals.get(finding.source, f"program (3.6), which seeks a {finding.source} row")
    if finding.closed:
        result = f"It can reach {finding.reach} at most."
    else:
        result = _deductions(words, finding, brief) or f"It can reach {finding.reach}, and decides nothing."
    label = words.constraint_label(finding.constraint)
    is_turned = any(
        weight and row.factor < 0
        for weight, row in zip(finding.weights, words.form.constraints, strict=False)
    )
    as_at_most = ", with each row as ≤" if is_turned else ""
    origin = "" if brief else f"The weights come from {source}."
    return SearchCaption(
        text=sentences(f"Every solution obeys {label} = {total}{as_at_most}.", origin, result),
        lit_constraints=(finding.constraint,),
    )
