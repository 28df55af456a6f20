"""What each test found, as bars. A test that registers nothing here has no picture."""

from collections.abc import Sequence
from functools import singledispatch
from typing import NamedTuple

from balasviz.explain.caption import Bar, Figure, Gauge
from balasviz.explain.words import Words
from balasviz.methods.enumeration.pruning.bf import Round
from balasviz.methods.enumeration.pruning.bf_rows import ConstraintVisit
from balasviz.methods.enumeration.pruning.gz import GzFinding
from balasviz.methods.enumeration.pruning.p1 import P1Finding
from balasviz.methods.enumeration.pruning.pair import PairFinding
from balasviz.methods.enumeration.pruning.subproblem import Finding
from balasviz.methods.enumeration.pruning.surrogate import Surrogate
from balasviz.problem.errors import list_in_words
from balasviz.problem.standard import Integers

_MANY_BARS = 8
_MOST_NAMED = 2  # variables in a bar's label


class FindingContext(NamedTuple):
    """What a test had to go on."""

    words: Words
    y: Integers
    free: Integers  # without those that are excluded already
    forced: Integers


@singledispatch
def figures_of(finding: object, at: FindingContext) -> list[Figure]:
    return []


def reach_bars(
    at: FindingContext, finding: Finding, row: int, slack: int, reach: int, entries: Sequence[int]
) -> tuple[Bar, ...]:
    """The slack now, the most that it can become, and what each deduction would leave of that."""
    words = at.words
    bars = [Bar(f"{words.short_constraint(row)} now", slack, fails=finding.closed and reach == slack)]
    if counted := [j for j in at.free if entries[j] < 0 or (entries[j] and j in at.forced)]:
        label = (
            f"with {list_in_words(map(words.short_name, counted))}"
            if len(counted) <= _MOST_NAMED
            else "at best"
        )
        bars.append(Bar(label, reach, "the most that it can reach (r)", fails=finding.closed))
    for reasons, word, value in (finding.forced, "without", 1), (finding.excluded, "adding", 0):
        bars += [
            Bar(
                f"{word} {words.short_name(j)}",
                reach - abs(entries[j]),
                f"so {words.short_name(j)} = {value}",
                True,
            )
            for j, deciding in reasons
            if deciding == row
        ]
    return tuple(bars)


@figures_of.register
def _of_round(finding: Round | ConstraintVisit, at: FindingContext) -> list[Figure]:
    rows = (
        [finding.constraint] if finding.closed else [row for _, row in (*finding.forced, *finding.excluded)]
    )
    figures = {
        row: reach_bars(at, finding, row, at.y[row], finding.reach[row], at.words.form.a[row].tolist())
        for row in dict.fromkeys(rows)
    }
    if sum(map(len, figures.values())) <= _MANY_BARS:
        return list(figures.values())
    # With many, each row starts at its reach.
    return [
        (
            Bar(f"{at.words.short_constraint(row)} at best", finding.reach[row]),
            *(bar for bar in bars if bar.fails),
        )
        for row, bars in figures.items()
    ]


@figures_of.register
def _of_surrogate(finding: Surrogate, at: FindingContext) -> list[Figure]:
    return [reach_bars(at, finding, finding.constraint, finding.slack, finding.reach, finding.coefficients)]


@figures_of.register
def _of_shopping(finding: P1Finding, at: FindingContext) -> list[Figure]:
    if not (pair := finding.pair) or not finding.taken:
        return []
    costs, helps = tuple(one.cost for one in finding.taken), tuple(one.gain for one in finding.taken)
    budget, need = map(at.words.short_constraint, (pair.p, pair.q))
    return [
        Gauge(f"spent of {budget}", costs, pair.budget, fails=finding.closed and sum(costs) > pair.budget),
        Gauge(f"gained for {need}", helps, pair.need, fails=finding.closed and sum(helps) < pair.need),
    ]


@figures_of.register
def _of_exchange(finding: GzFinding, at: FindingContext) -> list[Figure]:
    if not (pair := finding.pair) or not pair.helpers:
        return []
    price = min(helper.rate for helper in pair.helpers) * pair.need
    return [Gauge(f"spent of {at.words.short_constraint(pair.p)}", (price,), pair.budget, finding.closed)]


@figures_of.register
def _of_partners(finding: PairFinding, at: FindingContext) -> list[Figure]:
    name, costs = at.words.short_name, at.words.form.costs
    return [
        Gauge(f"{name(j)} and {name(partner)}", (costs[j], costs[partner]), finding.budget, fails=True)
        for j, _, partner, cost in finding.failed[:2]
        if partner and min(costs[j], costs[partner]) >= 0 and cost == costs[j] + costs[partner]
    ]
