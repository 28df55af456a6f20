"""The sentences that explain what each test found. A new test registers its sentences here, with `@wording`."""

from collections.abc import Callable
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
BfFinding: TypeAlias = Round | ConstraintVisit | Surrogate  # These decide variables as Test BF does.
Describe: TypeAlias = Callable[[F, Words, bool], SearchCaption]  # The flag asks for the brief form.
LeafLabel: TypeAlias = Callable[[F, Words], str]

_NO_PAIR = (
    "It needs a budget row, from which every free variable only takes, "
    "and a violated row. There is no such pair."
)
_ALL_PASS = "Each free variable either mends the violated rows by itself, or can afford a partner that helps."
_REACH_MEANING = "r is the most that each slack can still become."
_LARGEST_DENOMINATOR = 20  # A fraction with a larger denominator is shown as a rounded decimal.


class Wording(NamedTuple):
    """How one class of finding is put into words."""

    title: str
    describe: Describe[Any]
    at_leaf: LeafLabel[Any] | None  # This labels a closed node. By default the title does.
    always_in_summary: bool  # If so, a step's summary describes the finding even if it decides nothing.


_WORDINGS: dict[type, Wording] = {}


def wording(
    kind: type[F], title: str, at_leaf: LeafLabel[F] | None = None, always_in_summary: bool = False
) -> Callable[[Describe[F]], Describe[F]]:
    """Return a decorator that registers the function which describes findings of class `kind`. See `Wording`."""

    def register(function: Describe[F]) -> Describe[F]:
        _WORDINGS[kind] = Wording(title, function, at_leaf, always_in_summary)
        return function

    return register


def wording_of(finding: Finding) -> Wording:
    return _WORDINGS[type(finding)]


def describe(finding: Finding, words: Words, brief: bool) -> SearchCaption:
    """Return the text and the highlights that explain a test's finding. A step's summary uses the `brief` form."""
    return wording_of(finding).describe(finding, words, brief)


def _why_decided(words: Words, finding: BfFinding, j: int, i: int, brief: bool) -> str:
    """Say why constraint `i` forces or excludes x_j. Only the `brief` form has the sum, as detail mode draws it."""
    if isinstance(finding, Surrogate):
        reach, coefficient = finding.reach, finding.coefficients[j]
    else:
        reach, coefficient = finding.reach[i], int(words.form.a[i, j])
    name, constraint = words.name(j), capital(words.constraint(i))
    if coefficient < 0:
        without = f": without it, {reach} - {-coefficient} < 0" if brief else ""
        return f"{constraint} can reach {reach} at most, and only with {name}{without}. So {name} must be 1."
    return f"{constraint} has {reach} to spare at most, and {name} takes {coefficient}. So {name} must be 0."


def _deductions(words: Words, finding: BfFinding, brief: bool) -> str:
    """Explain the first forced variable and the first excluded one, and name the others. If `brief`, explain one."""
    parts = []
    for (j, i), *others in filter(None, [finding.forced, finding.excluded]):
        parts.append(_why_decided(words, finding, j, i, brief))
        if brief:
            break
        if others:
            parts.append(f"So must {words.names(j for j, _ in others)}.")
    return sentences(*parts)


def _why_closed(words: Words, i: int, reach: int) -> str:
    """Say that the slack of constraint `i` can rise only to the negative number `reach`. Constraint 0 is z's."""
    if i == 0:
        label = words.form.constraints[0].label
        return f"The {label} row's slack can reach {reach} at most, so nothing below is good enough."
    return f"{capital(words.constraint(i))} can reach {reach} at most, even with all the help that is left."


def _leaf_label(finding: Round | ConstraintVisit, words: Words) -> str:
    """Return a short label for a closed node, which names the constraint that failed. Constraint 0 is z's."""
    return f"{words.constraint(finding.constraint)} fails" if finding.constraint else "not good enough"


@wording(Round, "Test BF", at_leaf=_leaf_label)
def _describe_round(finding: Round, words: Words, brief: bool) -> SearchCaption:
    if finding.closed:
        text = _why_closed(words, finding.constraint, finding.reach[finding.constraint])
        return SearchCaption(text=text, lit_constraints=(finding.constraint,), reach=finding.reach)
    nothing_new = f"{_REACH_MEANING} Every row can reach 0, and none forces or excludes anything new."
    return SearchCaption(text=_deductions(words, finding, brief) or nothing_new, reach=finding.reach)


@wording(Reach, "Can each row hold?", at_leaf=_leaf_label)
def _describe_reach(finding: Reach, words: Words, brief: bool) -> SearchCaption:
    if finding.closed:
        return _describe_round(finding, words, brief)
    return SearchCaption(text=f"{_REACH_MEANING} Every row can reach 0.", reach=finding.reach)


@wording(ConstraintVisit, "Test BF, row by row", at_leaf=_leaf_label)
def _describe_visit(finding: ConstraintVisit, words: Words, brief: bool) -> SearchCaption:
    """Describe what Test BF found in one constraint. Unless `brief`, also show which constraints wait their turn."""
    i, reach = finding.constraint, finding.reach[finding.constraint]
    if finding.closed:
        text = _why_closed(words, i, reach)
    else:
        text = _deductions(words, finding, brief) or (
            f"{capital(words.constraint(i))} can reach {reach}, and no undecided variable moves it by more than "
            f"ω = {finding.threshold}. So it is not searched."
        )
    if not brief:
        marks = " ".join("1" if k in finding.waiting else "0" for k in range(len(finding.reach)))
        text += f" Rows taken in so far (1 = waiting): χ = {marks}."
    return SearchCaption(text=text, lit_constraints=(i,), reach=finding.reach)


def _pair_caption(words: Words, pair: ConstraintPair, variables: list[int], *parts: str) -> SearchCaption:
    """State the pair's need and budget, followed by the sentences `parts`. Highlight `variables` in both rows."""
    violated, budget = capital(words.constraint(pair.q)), words.constraint(pair.p)
    text = sentences(f"{violated} needs {pair.need}, and {budget} has {pair.budget} to spend.", *parts)
    cells = frozenset((i, j) for j in variables for i in (pair.p, pair.q))
    return SearchCaption(text=text, lit_constraints=(pair.p, pair.q), cells=cells)


def _inconclusive(pairs_tried: int) -> str:
    return f"No conclusion, from {counted(pairs_tried, 'pair')} of rows."


@wording(GzFinding, "Test GZ")
def _describe_gz(finding: GzFinding, words: Words, brief: bool) -> SearchCaption:
    """Say what it would cost to satisfy the violated constraint at the best rate, and whether the budget allows it."""
    if not (pair := finding.pair):
        return SearchCaption(text=_NO_PAIR)
    if not pair.raisers:
        return _pair_caption(words, pair, [], "No free variable helps, at any price.")
    best, exact = pair.best_raiser, pair.least_price
    is_simple = exact.denominator <= _LARGEST_DENOMINATOR
    price = show_number(exact) if is_simple else f"about {show_number(round(exact, 3))}"
    parts = [f"The best rate is {words.name(best.variable)}'s: {best.cost} for {best.gain}."]
    if finding.closed:
        parts.append(f"Even at that rate the need costs {price} > {pair.budget}.")
    else:
        parts.append(f"At that rate the need costs {price}, which fits. {_inconclusive(finding.tried)}")
    if finding.by_probe and not brief:
        most = max(raiser.gain for raiser in pair.raisers)
        parts.append(f"The quick probe saw it: nothing costs under {pair.least_cost} or gives over {most}.")
    return _pair_caption(words, pair, [best.variable], *parts)


@wording(P1Finding, "Test P1")
def _describe_p1(finding: P1Finding, words: Words, brief: bool) -> SearchCaption:
    if not (pair := finding.pair):
        return SearchCaption(text=_NO_PAIR)
    if not finding.taken:
        return _pair_caption(words, pair, [], "Nothing helps.")
    if not finding.closed:
        ending = f"which meets the need. {_inconclusive(finding.tried)}"
    elif finding.spent > pair.budget:
        ending = "over the budget with no help to spare."
    else:
        ending = "and there is no more help."
    order = list_in_words(f"{words.name(j)} ({cost} for {gain})" for j, cost, gain in finding.taken)
    text = f"Best rates first: {order}. That spends {finding.spent} and gains {finding.gained}, {ending}"
    return _pair_caption(words, pair, [raiser.variable for raiser in finding.taken], text)


@wording(PairFinding, "Two-variable test")
def _describe_partners(finding: PairFinding, words: Words, brief: bool) -> SearchCaption:
    """Explain why the first two failed variables have no affordable partner, and name the rest. `brief` does one."""
    if not finding.failed:
        return SearchCaption(text=_ALL_PASS)
    parts, cells = [], set()
    for j, i, partner, cost in finding.failed[: 1 if brief else 2]:
        name = words.name(j)
        parts.append(f"With {name}, {words.constraint(i)} is still violated.")
        if partner:
            partner_name = words.name(partner)
            parts.append(f"Its cheapest partner is {partner_name}, and that costs {cost} > {finding.budget}.")
            cells |= {(0, j), (0, partner), (i, partner)}
        else:
            parts.append("No other variable can help.")
        parts.append(f"But {name} is forced." if finding.closed else f"So {name} must be 0.")
    if not brief and (rest := finding.failed[2:]):
        parts.append(f"Likewise {words.names(one.variable for one in rest)}.")
    first = finding.failed[0].constraint
    return SearchCaption(text=sentences(*parts), cells=frozenset(cells), lit_constraints=(first,))


@wording(Surrogate, "Surrogate row")
def _describe_surrogate(finding: Surrogate, words: Words, brief: bool) -> SearchCaption:
    """Say which constraints the surrogate adds up, and what follows. Unless `brief`, say where the weights are from."""
    weights = {i: weight for i, weight in enumerate(finding.weights) if weight}
    terms = [f"{weight} × {words.constraint(i)}" for i, weight in weights.items()]
    total = " + ".join(terms) if len(terms) <= 3 else f"a weighted sum of {len(terms)} rows (column w)"
    if any(words.form.constraints[i].factor < 0 for i in weights):
        total += ", with each row as ≤"
    duals = {"duals": "the duals of the relaxation", "earlier": "the relaxation of an earlier branch"}
    source = duals.get(finding.source, f"program (3.6), which seeks a {finding.source} row")
    if finding.closed:
        result = f"It can reach {finding.reach} at most."
    else:
        result = _deductions(words, finding, brief) or f"It can reach {finding.reach}, and decides nothing."
    definition = f"Every solution obeys {words.constraint_label(finding.constraint)} = {total}."
    text = sentences(definition, "" if brief else f"The weights come from {source}.", result)
    return SearchCaption(text=text, lit_constraints=(finding.constraint,))
