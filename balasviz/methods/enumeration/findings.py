"""The sentences that explain what each test found. A new test registers its sentences here, with `@wording`."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeAlias, TypeVar

from balasviz.explain.words import Words, capital, sentences, verb
from balasviz.methods.enumeration.caption import SearchCaption
from balasviz.methods.enumeration.figures import FindingContext
from balasviz.methods.enumeration.pruning.bf import Round
from balasviz.methods.enumeration.pruning.bf_rows import ConstraintVisit
from balasviz.methods.enumeration.pruning.constraint_pairs import ConstraintPair
from balasviz.methods.enumeration.pruning.gz import GzFinding
from balasviz.methods.enumeration.pruning.p1 import P1Finding
from balasviz.methods.enumeration.pruning.pair import PairFinding
from balasviz.methods.enumeration.pruning.reach import Reach
from balasviz.methods.enumeration.pruning.subproblem import Finding
from balasviz.methods.enumeration.pruning.surrogate import Surrogate
from balasviz.methods.enumeration.sums import written_sum
from balasviz.problem.errors import counted, list_in_words
from balasviz.problem.numbers import show_number
from balasviz.problem.standard import Integers

F = TypeVar("F", bound=Finding)
BfFinding: TypeAlias = Round | ConstraintVisit | Surrogate  # These decide variables as Test BF does.
# The flag asks for the brief form. With a context, the text can also show the sums that start from the slacks.
Describe: TypeAlias = Callable[[F, Words, bool, FindingContext | None], SearchCaption]
Failing: TypeAlias = Callable[[F, Integers], int]

_NO_PAIR = (
    "This test compares a violated constraint with a satisfied one whose slack no free variable raises. "
    "There is no such pair of constraints, so the test decides nothing."
)
_ALL_PASS = (
    "If setting a variable to 1 leaves a constraint violated, a second variable must be 1 as well. Here each free "
    "variable either needs no second one, or has one that the objective constraint allows. So none is excluded."
)
_REACH = "The reach of a constraint is the largest that its slack can still become, and must not be negative."
_NOT_BOTH = "The two constraints cannot both be satisfied."
_WEIGHTS_FROM = {
    "duals": "The weights are the dual values of this branch's linear relaxation.",
    "earlier": "The weights are the dual values of an earlier branch's linear relaxation.",
    "need": "A linear program chose the weights so as to make the sum a violated constraint.",
    "budget": "A linear program chose the weights so as to make the sum a satisfied constraint.",
}
_LARGEST_DENOMINATOR = 20  # A fraction with a larger denominator is shown as a rounded decimal.
_MOST_CONSTRAINTS, _MOST_VARIABLES = (
    5,
    6,
)  # A caption shows the sums for this many, and only names the others.


class Wording(NamedTuple):
    """How one class of finding is put into words."""

    title: str
    describe: Describe[Any]
    failing: Failing[
        Any
    ]  # Given the slacks, this returns the constraint that a closed branch cannot satisfy.


_WORDINGS: dict[type, Wording] = {}


def wording(kind: type[F], title: str, failing: Failing[F]) -> Callable[[Describe[F]], Describe[F]]:
    """Return a decorator that registers the function which describes findings of class `kind`. See `Wording`."""

    def register(function: Describe[F]) -> Describe[F]:
        _WORDINGS[kind] = Wording(title, function, failing)
        return function

    return register


def wording_of(finding: Finding) -> Wording:
    return _WORDINGS[type(finding)]


def describe(
    finding: Finding, words: Words, brief: bool, context: FindingContext | None = None
) -> SearchCaption:
    """Return the text and the highlights that explain a test's finding. A step's summary uses the `brief` form."""
    return wording_of(finding).describe(finding, words, brief, context)


def failed_constraint(finding: Finding, y: Integers) -> int:
    """Return the constraint that cannot be satisfied, given a finding that closes a branch with the slacks `y`."""
    return wording_of(finding).failing(finding, y)


def _own_constraint(finding: BfFinding, y: Integers) -> int:
    return finding.constraint


def _row_and_reach(words: Words, finding: BfFinding, i: int) -> tuple[Sequence[int], int]:
    if isinstance(finding, Surrogate):
        return finding.coefficients, finding.reach
    return words.form.a[i].tolist(), finding.reach[i]


def _reach_is(words: Words, finding: BfFinding, i: int, context: FindingContext | None) -> str:
    """State the reach of constraint `i`. With a `context`, show how the variables add to the slack to give it."""
    row, reach = _row_and_reach(words, finding, i)
    if context and (variables := context.counted_in_reach(row)):
        slack = finding.slack if isinstance(finding, Surrogate) else context.y[i]
        total = written_sum(slack, [-row[j] for j in variables])
        return (
            f"The reach of {words.constraint(i)} is {total}: its slack with {words.names(variables, 7)} at 1."
        )
    return f"The reach of {words.constraint(i)} is {reach}{', the same as its slack' if context else ''}."


def _failure(words: Words, finding: BfFinding, context: FindingContext | None) -> str:
    reach = _reach_is(words, finding, finding.constraint, context)
    return f"{reach} This reach is negative, so the constraint cannot be satisfied in this branch."


def _deductions(words: Words, finding: BfFinding, context: FindingContext | None) -> str:
    """Explain each variable that the finding forces or excludes, one constraint after another."""
    parts, decided = [], finding.forced + finding.excluded
    constraints = list(dict.fromkeys(i for _, i in decided))[:_MOST_CONSTRAINTS]
    kinds = (finding.forced, 0, "forced to 1"), (finding.excluded, 1, "excluded")
    for i in constraints:
        row, reach = _row_and_reach(words, finding, i)
        parts.append(_reach_is(words, finding, i, context))
        for reasons, tried, status in kinds:
            if variables := [j for j, k in reasons if k == i]:
                sums = [
                    f"{written_sum(reach, [-abs(row[j])])} if {words.name(j)} = {tried}" for j in variables
                ]
                listed = list_in_words(sums[:_MOST_VARIABLES], _MOST_VARIABLES)
                result = f"{words.names(variables[:_MOST_VARIABLES])} {verb(variables, 'is', 'are')} {status}"
                parts.append(f"The reach would be {listed}, so {result}.")
                if rest := variables[_MOST_VARIABLES:]:
                    parts.append(f"For the same reason, so {verb(rest, 'is', 'are')} {words.names(rest)}.")
    for reasons, _, status in kinds:
        if rest := [j for j, i in reasons if i not in constraints]:
            parts.append(f"{words.names(rest)} {verb(rest, 'is', 'are')} {status} by other constraints.")
    return sentences(*parts)


@wording(Round, "What must be 0 or 1? (Test BF)", _own_constraint)
def _describe_round(
    finding: Round, words: Words, brief: bool, context: FindingContext | None
) -> SearchCaption:
    if finding.closed:
        text = sentences(_REACH, _failure(words, finding, context))
        return SearchCaption(text=text, lit_constraints=(finding.constraint,), reach=finding.reach)
    nothing_new = (
        "No reach is negative, and neither value of any undecided variable would make a reach negative. "
        "So this round forces and excludes nothing new."
    )
    text = sentences(_REACH, _deductions(words, finding, context) or nothing_new)
    return SearchCaption(text=text, reach=finding.reach)


@wording(Reach, "Can each constraint be satisfied?", _own_constraint)
def _describe_reach(
    finding: Reach, words: Words, brief: bool, context: FindingContext | None
) -> SearchCaption:
    if finding.closed:
        return _describe_round(finding, words, brief, context)
    result = "No reach is negative, so each constraint, taken alone, can still be satisfied."
    return SearchCaption(text=sentences(_REACH, result), reach=finding.reach)


@wording(ConstraintVisit, "What does one constraint need? (Test BF)", _own_constraint)
def _describe_visit(
    finding: ConstraintVisit, words: Words, brief: bool, context: FindingContext | None
) -> SearchCaption:
    """Describe what Test BF found in one constraint. Unless `brief`, also show which constraints wait their turn."""
    i = finding.constraint
    if finding.closed:
        text = _failure(words, finding, context)
    else:
        largest = words.notation.term(f"more than {finding.threshold}", "ω", detail=not brief)
        text = _deductions(words, finding, context) or (
            f"{_reach_is(words, finding, i, context)} No undecided variable changes this slack by {largest}, "
            "so this constraint forces and excludes nothing."
        )
    if not brief:
        marks = " ".join("1" if k in finding.waiting else "0" for k in range(len(finding.reach)))
        text += f" The list χ = {marks} has a 1 for each constraint that is due to be examined."
    return SearchCaption(text=sentences(_REACH, text), lit_constraints=(i,), reach=finding.reach)


def _needy_constraint(finding: GzFinding | P1Finding, y: Integers) -> int:
    assert finding.pair
    return finding.pair.q


def _pair_caption(words: Words, pair: ConstraintPair, variables: list[int], *parts: str) -> SearchCaption:
    """State the pair's need and budget, and then the sentences `parts`. Highlight `variables` in both constraints."""
    need = f"The slack of {words.constraint(pair.q)} must rise by {pair.need}"
    budget = f"the slack of {words.constraint(pair.p)} may fall by at most {pair.budget}"
    cells = frozenset((i, j) for j in variables for i in (pair.p, pair.q))
    text = sentences(f"{need}, and {budget}.", *parts)
    return SearchCaption(text=text, lit_constraints=(pair.p, pair.q), cells=cells)


def _no_raiser(words: Words, pair: ConstraintPair) -> SearchCaption:
    i = pair.q
    text = (
        f"{capital(words.constraint(i))} has slack {-pair.need}, and no variable is left that can raise it."
    )
    return SearchCaption(text=text, lit_constraints=(pair.p, i))


def _inconclusive(pairs_tried: int) -> str:
    return f"We have compared {counted(pairs_tried, 'pair')} of constraints, and found no reason to close the branch."


@wording(GzFinding, "Compare two constraints (Test GZ)", _needy_constraint)
def _describe_gz(
    finding: GzFinding, words: Words, brief: bool, context: FindingContext | None
) -> SearchCaption:
    """Say what it would cost to satisfy the violated constraint at the best rate, and whether the budget allows it."""
    if not (pair := finding.pair):
        return SearchCaption(text=_NO_PAIR)
    if not pair.raisers:
        return _no_raiser(words, pair)
    best, exact = pair.best_raiser, pair.least_price
    is_simple = exact.denominator <= _LARGEST_DENOMINATOR
    price = show_number(exact) if is_simple else f"about {show_number(round(exact, 3))}"
    fall = f"a rise of {pair.need} takes a fall of {pair.need} × {best.cost} / {best.gain} = {price}"
    parts = [
        f"{words.name(best.variable)} has the best rate: a rise of {best.gain} for a fall of {best.cost}."
    ]
    if finding.closed:
        parts.append(f"Even at that rate, {fall}, which is more than {pair.budget}. {_NOT_BOTH}")
    else:
        parts.append(f"At that rate, {fall}, which is allowed. {_inconclusive(finding.tried)}")
    if finding.by_probe and not brief:
        most = max(raiser.gain for raiser in pair.raisers)
        limits = f"no variable gives a rise of more than {most}, or a fall of less than {pair.least_cost}"
        parts.append(f"A quicker check is enough here: {limits}.")
    return _pair_caption(words, pair, [best.variable], *parts)


@wording(P1Finding, "Compare two constraints (Test P1)", _needy_constraint)
def _describe_p1(
    finding: P1Finding, words: Words, brief: bool, context: FindingContext | None
) -> SearchCaption:
    if not (pair := finding.pair):
        return SearchCaption(text=_NO_PAIR)
    if not finding.taken:
        return _no_raiser(words, pair)
    if not finding.closed:
        ending = f"That rise is enough. {_inconclusive(finding.tried)}"
    elif finding.spent > pair.budget:
        ending = (
            f"That fall is already too large, and a smaller fall cannot give enough of a rise. {_NOT_BOTH}"
        )
    else:
        ending = f"That rise is too small, and no other variable can add to it. {_NOT_BOTH}"
    order = list_in_words(
        f"{words.name(j)} (a rise of {gain} for a fall of {cost})" for j, cost, gain in finding.taken
    )
    parts = [f"Take the most rise per unit of fall first: {order}."]
    if len(finding.taken) > 1:
        parts.append(f"Together they give a rise of {finding.gained} for a fall of {finding.spent}.")
    return _pair_caption(words, pair, [raiser.variable for raiser in finding.taken], *parts, ending)


def _with_partner(words: Words, slack: int, j: int, partner: int, cost: int) -> str:
    """Show that x_j and its partner, which raise z by at least `cost`, leave the objective's `slack` negative."""
    changes = [-max(words.form.costs[k], 0) for k in (j, partner)]
    refund = -cost - sum(changes)  # The free variables with negative costs can add this much to the slack.
    others = ", and every variable that improves z," if refund else ""
    total = written_sum(slack, [*changes, refund] if refund else changes)
    name, second = words.name(j), words.name(partner)
    return (
        f"Of those that can, {second} is best for z, but even {name} and {second}{others} "
        f"would take the slack of the objective constraint to {total}."
    )


@wording(PairFinding, "Would a variable need a second one?", lambda finding, _: finding.failed[0].constraint)
def _describe_partners(
    finding: PairFinding, words: Words, brief: bool, context: FindingContext | None
) -> SearchCaption:
    """Explain why the first two failed variables have no affordable partner, and name the rest. `brief` does one."""
    if not finding.failed:
        return SearchCaption(text=_ALL_PASS)
    parts, cells, explained = [], set(), 1 if brief else 2
    for j, i, partner, cost in finding.failed[:explained]:
        name = words.name(j)
        violated = f"With {name} = 1, {words.constraint(i)} is violated"
        if partner:
            parts.append(f"{violated}, so a second variable must raise its slack.")
            parts.append(_with_partner(words, finding.budget, j, partner, cost))
            cells |= {(0, j), (0, partner), (i, partner)}
        else:
            parts.append(f"{violated}, and no other variable is left that can raise its slack.")
        parts.append(f"But {name} is forced to 1." if finding.closed else f"So {name} is excluded.")
    if rest := [one.variable for one in finding.failed[explained:]]:
        parts.append(f"For the same reason, so {verb(rest, 'is', 'are')} {words.names(rest)}.")
    first = finding.failed[0].constraint
    return SearchCaption(text=sentences(*parts), cells=frozenset(cells), lit_constraints=(first,))


def surrogate_definition(finding: Surrogate, words: Words) -> str:
    """Say which constraints the surrogate constraint adds up."""
    weights = {i: weight for i, weight in enumerate(finding.weights) if weight}
    terms = [f"{weight} × {words.constraint(i)}" for i, weight in weights.items()]
    total = " + ".join(terms) if len(terms) <= 3 else f"a weighted sum of {len(terms)} constraints"
    if any(words.form.constraints[i].factor < 0 for i in weights):
        total += ", with each constraint written as ≤"
    return f"{capital(words.constraint(finding.constraint))} is {total}, so it must be satisfied too."


@wording(Surrogate, "Surrogate constraint", _own_constraint)
def _describe_surrogate(
    finding: Surrogate, words: Words, brief: bool, context: FindingContext | None
) -> SearchCaption:
    """Say which constraints the surrogate adds up, and what follows. Unless `brief`, say where the weights are from."""
    i = finding.constraint
    if finding.closed:
        result = _failure(words, finding, context)
    else:
        nothing_new = f"{_reach_is(words, finding, i, context)} This constraint forces and excludes nothing."
        result = _deductions(words, finding, context) or nothing_new
    source = "" if brief else _WEIGHTS_FROM[finding.source]
    text = sentences(surrogate_definition(finding, words), source, _REACH, result)
    return SearchCaption(text=text, lit_constraints=(i,))
