"""Cutting stock, after Glover and Zionts: generate patterns, then let the 0-1 search find the plan."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import ceil, gcd
from typing import NamedTuple

import numpy as np

from balasviz.engine.driver import Driver
from balasviz.engine.options import Options
from balasviz.methods import CATALOGUE
from balasviz.problem import linear
from balasviz.problem.draft import Draft
from balasviz.problem.errors import InputError
from balasviz.problem.model import Constraint, Problem
from balasviz.problem.standard import Integers

MAX_WIDTHS = 30
MAX_ROLL = 100_000  # in units of the widths' greatest common divisor
MAX_PIECES = 100_000
_PRICE_UNIT = 10**9
_MOST_PATTERNS = 300


class Order(NamedTuple):
    width: int
    wanted: int


class CuttingPlan(NamedTuple):
    uses: dict[Integers, int]  # pattern → rolls. A pattern counts the pieces of each order
    patterns: list[Integers]
    bound: int  # no plan, on any patterns, uses fewer rolls
    stopped: bool
    problem: Problem

    @property
    def rolls(self) -> int:
        return sum(self.uses.values())


def _best_pattern(roll: int, orders: Sequence[Order], prices: Sequence[int]) -> tuple[int, Integers]:
    """A bounded knapsack, solved exactly by dynamic programming."""
    best, taken = np.zeros(roll + 1, dtype=np.int64), []
    for k, order in enumerate(orders):
        for pieces in _doubling(min(order.wanted, roll // order.width)):
            size = pieces * order.width
            gain = best[:-size] + pieces * prices[k]
            taken.append((k, pieces, size, gain > best[size:]))
            best[size:] = np.maximum(best[size:], gain)
    pattern, room = [0] * len(orders), roll
    for k, pieces, size, better in reversed(taken):
        if room >= size and better[room - size]:
            pattern[k], room = pattern[k] + pieces, room - size
    return int(best[roll]), tuple(pattern)


def _doubling(total: int) -> Iterator[int]:
    """1, 2, 4, … and the rest: every count up to `total` is a sum of some of them."""
    size = 1
    while total > 0:
        yield min(size, total)
        total, size = total - size, 2 * size


def _generate(roll: int, orders: Sequence[Order]) -> tuple[list[Integers], list[float], int]:
    """Gilmore and Gomory's column generation: the patterns, the LP's use of each, and a proven bound."""
    patterns = [
        tuple(min(o.wanted, roll // o.width) if o is order else 0 for o in orders) for order in orders
    ]
    demand = [order.wanted for order in orders]
    bound, usage = ceil(Fraction(sum(o.width * o.wanted for o in orders), roll)), [0.0]
    while len(patterns) < _MOST_PATTERNS:
        count = len(patterns)
        solver = linear.program(
            [1] * count,
            np.array(patterns).T,
            (demand, [np.inf] * len(orders)),
            ([0] * count, [np.inf] * count),
        )
        if linear.solve(solver) != "Optimal":
            break
        usage = list(solver.getSolution().col_value)
        prices = [max(0, round(dual * _PRICE_UNIT)) for dual in solver.getSolution().row_dual]
        worth, pattern = _best_pattern(roll, orders, prices)
        # Exact for any prices: no roll is worth more than the best pattern.
        bound = max(bound, ceil(Fraction(sum(map(int.__mul__, prices, demand)), worth or 1)))
        if worth <= _PRICE_UNIT * (1 + 1e-6) or pattern in patterns:
            break
        patterns.append(pattern)
    return patterns, usage, bound


def _rounded_plan(
    roll: int, orders: Sequence[Order], patterns: list[Integers], usage: list[float]
) -> dict[Integers, int]:
    """The LP's plan rounded down, then the fullest rolls that the rest allows."""
    uses = {
        pattern: int(used + 1e-9) for pattern, used in zip(patterns, usage, strict=False) if used + 1e-9 >= 1
    }
    while True:
        rest = [
            Order(o.width, max(0, o.wanted - sum(p[k] * n for p, n in uses.items())))
            for k, o in enumerate(orders)
        ]
        if not any(order.wanted for order in rest):
            return uses
        _, pattern = _best_pattern(roll, rest, [order.width**2 for order in orders])
        uses[pattern] = uses.get(pattern, 0) + 1


def _problem(orders: Sequence[Order], patterns: list[Integers], bound: int, most: int) -> Problem:
    draft = Draft()
    named = {f"p{k}": pattern for k, pattern in enumerate(patterns, 1)}
    for name, pattern in named.items():
        useful = max(
            ceil(Fraction(o.wanted, pieces)) for o, pieces in zip(orders, pattern, strict=True) if pieces
        )
        draft.variable(name).declare("integer")
        draft.variables[name].bound("<=", min(useful, most))
        draft.objective[name] = 1
    for k, order in enumerate(orders):
        draft.add_constraint(
            Constraint(
                f"w{order.width}", {name: pattern[k] for name, pattern in named.items()}, ">=", order.wanted
            )
        )
    draft.add_constraint(
        Constraint("lp_bound", dict(draft.objective), ">=", bound)
    )  # so the search ends on meeting it
    return draft.finish("cutting")


def cut(roll: int, orders: Sequence[Order], options: Options) -> CuttingPlan:
    unit = gcd(*(order.width for order in orders))
    if too_wide := [order.width for order in orders if order.width > roll]:
        raise InputError(f"--order: a width of {too_wide[0]} does not fit on a roll of {roll}")
    if len(orders) > MAX_WIDTHS or roll // unit > MAX_ROLL or sum(o.wanted for o in orders) > MAX_PIECES:
        raise InputError(
            f"the limits are {MAX_WIDTHS} widths, {MAX_PIECES:,} pieces, "
            f"and a roll of {MAX_ROLL:,} times the widths' common divisor"
        )
    reduced = [Order(order.width // unit, order.wanted) for order in orders]
    patterns, usage, bound = _generate(roll // unit, reduced)
    uses = _rounded_plan(roll // unit, reduced, patterns, usage)
    patterns += [pattern for pattern in uses if pattern not in patterns]
    problem = _problem(orders, patterns, bound, sum(uses.values()))
    run = CATALOGUE.prepare(problem, options)
    answer = Driver(run).finish()
    if answer.solutions and run.form.user_objective(answer.solutions[0].z) <= sum(uses.values()):
        found = run.form.user_solution(answer.solutions[0].ones)
        uses = {patterns[int(name[1:]) - 1]: int(rolls) for name, rolls in found.items()}
    return CuttingPlan(uses, patterns, bound, bool(answer.stop), problem)
