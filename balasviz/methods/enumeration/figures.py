"""The bars and gauges that illustrate what each test found. A test that registers nothing here has no picture."""

from collections.abc import Sequence
from functools import singledispatch
from typing import NamedTuple

from balasviz.explain.caption import Bar, Figure, Gauge
from balasviz.explain.words import Words
from balasviz.methods.enumeration.goal import Goal
from balasviz.methods.enumeration.pruning.bf import Round
from balasviz.methods.enumeration.pruning.bf_rows import ConstraintVisit
from balasviz.methods.enumeration.pruning.gz import GzFinding
from balasviz.methods.enumeration.pruning.p1 import P1Finding
from balasviz.methods.enumeration.pruning.pair import PairFinding
from balasviz.methods.enumeration.pruning.subproblem import Finding
from balasviz.methods.enumeration.pruning.surrogate import Surrogate
from balasviz.problem.errors import list_in_words
from balasviz.problem.standard import Integers

_MOST_BARS = 8  # With more bars than this, a round of Test BF is drawn in a shorter form.
_MOST_NAMED = 2  # A bar's note names at most this many variables.


class FindingContext(NamedTuple):
    """The slacks and the variables as they stood just before a test made a finding."""

    words: Words
    y: Integers
    free: Integers  # The variables that are already excluded are left out.
    forced: Integers
    goal: Goal | None = None

    def counted_in_reach(self, coefficients: Sequence[int]) -> list[int]:
        """Return the variables that a constraint's reach counts as 1: those that raise its slack, and forced ones."""
        return [j for j in self.free if coefficients[j] < 0 or (coefficients[j] and j in self.forced)]


@singledispatch
def figures_of(finding: object, context: FindingContext) -> list[Figure]:
    """Return the figures that illustrate a test's finding. There are none unless its class is registered."""
    return []


def reach_bars(
    context: FindingContext, finding: Finding, i: int, slack: int, reach: int, coefficients: Sequence[int]
) -> tuple[Bar, ...]:
    """Return the bars for constraint `i`: its slack, and its `reach`, which is the most that the slack can become.

    For each variable that the constraint forces or excludes, a further bar shows the reach at the other value.
    """
    name = context.words.short_name
    label = f"{context.words.short_constraint(i)}: slack"
    bars = [Bar(label, slack, fails=finding.closed and reach == slack)]
    if counted := context.counted_in_reach(coefficients):
        note = f"with {list_in_words(map(name, counted))} at 1" if len(counted) <= _MOST_NAMED else ""
        bars.append(Bar("reach", reach, note or "the most that the slack can become", fails=finding.closed))
    for reasons, value in (finding.forced, 1), (finding.excluded, 0):
        for j, constraint in reasons:
            if constraint == i:
                left = reach - abs(coefficients[j])
                bars.append(
                    Bar(f"reach if {name(j)}={1 - value}", left, f"so {name(j)} must be {value}", fails=True)
                )
    return tuple(bars)


@figures_of.register
def _draw_round(finding: Round | ConstraintVisit, context: FindingContext) -> list[Figure]:
    """Return a group of bars for the constraint that closed the branch, or for each one that decided a variable."""
    words, y, a, reach = context.words, context.y, context.words.form.a, finding.reach
    deciding = [finding.constraint] if finding.closed else [i for _, i in finding.forced + finding.excluded]
    groups = {i: reach_bars(context, finding, i, y[i], reach[i], a[i].tolist()) for i in deciding}
    if sum(map(len, groups.values())) > _MOST_BARS:  # Keep only each reach, and the bars that fail.
        for i, bars in groups.items():
            best = Bar(f"{words.short_constraint(i)}: reach", reach[i])
            groups[i] = (best, *(bar for bar in bars if bar.fails))
    return list(groups.values())


@figures_of.register
def _draw_surrogate(finding: Surrogate, context: FindingContext) -> list[Figure]:
    i = finding.constraint
    return [reach_bars(context, finding, i, finding.slack, finding.reach, finding.coefficients)]


@figures_of.register
def _draw_p1(finding: P1Finding, context: FindingContext) -> list[Figure]:
    if not (pair := finding.pair) or not finding.taken:
        return []
    _, costs, gains = zip(*finding.taken, strict=True)
    budget, need = map(context.words.short_constraint, (pair.p, pair.q))
    return [
        Gauge(f"fall in {budget}", costs, pair.budget, fails=finding.closed and finding.spent > pair.budget),
        Gauge(f"rise in {need}", gains, pair.need, fails=finding.closed and finding.gained < pair.need),
    ]


@figures_of.register
def _draw_gz(finding: GzFinding, context: FindingContext) -> list[Figure]:
    if not (pair := finding.pair) or not pair.raisers:
        return []
    label = f"fall in {context.words.short_constraint(pair.p)}"
    return [Gauge(label, (pair.least_price,), pair.budget, fails=finding.closed)]


@figures_of.register
def _draw_partners(finding: PairFinding, context: FindingContext) -> list[Figure]:
    """Return gauges that show the first two failed variables, each with its partner, exceeding the budget.

    A gauge is left out if negative costs play a part, since it cannot show them.
    """
    name, costs = context.words.short_name, context.words.form.costs
    return [
        Gauge(
            f"cost of {name(j)} and {name(partner)}", (costs[j], costs[partner]), finding.budget, fails=True
        )
        for j, _, partner, cost in finding.failed[:2]
        if partner and min(costs[j], costs[partner]) >= 0 and cost == costs[j] + costs[partner]
    ]
