"""What each test found, as bars. A test that registers nothing here has no picture."""

from collections.abc import Sequence
from functools import singledispatch
from typing import NamedTuple

from balasviz.explain.caption import Bar, Figure, Gauge
from balasviz.explain.words import Words
from balasviz.methods.enumeration.pruning.bf import Round
from balasviz.methods.enumeration.pruning.bf_rows import RowVisit
from balasviz.methods.enumeration.pruning.gz import Exchange
from balasviz.methods.enumeration.pruning.p1 import Shopping
from balasviz.methods.enumeration.pruning.pair import Partners
from balasviz.methods.enumeration.pruning.subproblem import Finding
from balasviz.methods.enumeration.pruning.surrogate import Surrogate
from balasviz.problem.errors import some
from balasviz.problem.standard import Vector

_MANY_BARS = 8
_MOST_NAMED = 2  # variables in a bar's label


class Situation(NamedTuple):
    """What a test had to go on."""

    words: Words
    y: Vector
    free: Vector  # without those that are excluded already
    forced: Vector


@singledispatch
def figures_of(finding: object, at: Situation) -> list[Figure]:
    return []


def reach_bars(
    at: Situation, finding: Finding, row: int, slack: int, reach: int, entries: Sequence[int]
) -> tuple[Bar, ...]:
    """The slack now, the most that it can become, and what each deduction would leave of that."""
    words = at.words
    bars = [Bar(f"{words.row_in_brief(row)} now", slack, fails=finding.closed and reach == slack)]
    if counted := [j for j in at.free if entries[j] < 0 or (entries[j] and j in at.forced)]:
        label = f"with {some(map(words.short, counted))}" if len(counted) <= _MOST_NAMED else "at best"
        bars.append(Bar(label, reach, "the most that it can reach (r)", fails=finding.closed))
    for reasons, word, value in (finding.forced, "without", 1), (finding.excluded, "adding", 0):
        bars += [
            Bar(f"{word} {words.short(j)}", reach - abs(entries[j]), f"so {words.short(j)} = {value}", True)
            for j, deciding in reasons
            if deciding == row
        ]
    return tuple(bars)


@figures_of.register
def _of_round(finding: Round | RowVisit, at: Situation) -> list[Figure]:
    rows = [finding.row] if finding.closed else [row for _, row in (*finding.forced, *finding.excluded)]
    figures = {
        row: reach_bars(at, finding, row, at.y[row], finding.reach[row], at.words.form.a[row].tolist())
        for row in dict.fromkeys(rows)
    }
    if sum(map(len, figures.values())) <= _MANY_BARS:
        return list(figures.values())
    # With many, each row starts at its reach.
    return [
        (
            Bar(f"{at.words.row_in_brief(row)} at best", finding.reach[row]),
            *(bar for bar in bars if bar.fails),
        )
        for row, bars in figures.items()
    ]


@figures_of.register
def _of_surrogate(finding: Surrogate, at: Situation) -> list[Figure]:
    return [reach_bars(at, finding, finding.row, finding.slack, finding.reach, finding.coefficients)]


@figures_of.register
def _of_shopping(finding: Shopping, at: Situation) -> list[Figure]:
    if not (pair := finding.pair) or not finding.bought:
        return []
    costs, helps = tuple(one.cost for one in finding.bought), tuple(one.help for one in finding.bought)
    budget, need = map(at.words.row_in_brief, (pair.p, pair.q))
    return [
        Gauge(f"spent of {budget}", costs, pair.budget, fails=finding.closed and sum(costs) > pair.budget),
        Gauge(f"gained for {need}", helps, pair.need, fails=finding.closed and sum(helps) < pair.need),
    ]


@figures_of.register
def _of_exchange(finding: Exchange, at: Situation) -> list[Figure]:
    if not (pair := finding.pair) or not pair.helpers:
        return []
    price = min(helper.rate for helper in pair.helpers) * pair.need
    return [Gauge(f"spent of {at.words.row_in_brief(pair.p)}", (price,), pair.budget, finding.closed)]


@figures_of.register
def _of_partners(finding: Partners, at: Situation) -> list[Figure]:
    name, costs = at.words.short, at.words.form.costs
    return [
        Gauge(f"{name(j)} and {name(partner)}", (costs[j], costs[partner]), finding.budget, fails=True)
        for j, _, partner, cost in finding.failed[:2]
        if partner and min(costs[j], costs[partner]) >= 0 and cost == costs[j] + costs[partner]
    ]
