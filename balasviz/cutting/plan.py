"""Cutting stock, after Glover and Zionts: generate patterns, then let the 0-1 search find the plan."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import ceil, gcd
from typing import NamedTuple, TypeAlias

import numpy as np

from balasviz.engine.driver import Driver
from balasviz.engine.options import Options
from balasviz.methods import CATALOGUE
from balasviz.problem import linear
from balasviz.problem.draft import Draft
from balasviz.problem.errors import InputError
from balasviz.problem.model import Constraint, Problem

MAX_WIDTHS = 30
MAX_ROLL = 100_000  # This is measured in units of the widths' greatest common divisor.
MAX_PIECES = 100_000
_PRICE_UNIT = 10**9  # Prices are integers, and this is the price of one roll.
_MOST_PATTERNS = 300

Pattern: TypeAlias = tuple[int, ...]  # It gives the number of pieces of each order that one roll is cut into.
Uses: TypeAlias = dict[Pattern, int]  # It gives the number of rolls that are cut in each pattern.


class Order(NamedTuple):
    width: int
    wanted: int


class CuttingPlan(NamedTuple):
    uses: Uses
    patterns: list[Pattern]
    bound: int  # No plan, with any patterns, uses fewer rolls.
    stopped: bool  # If so, a limit stopped the 0-1 search.
    problem: Problem

    @property
    def rolls(self) -> int:
        return sum(self.uses.values())


def surplus(orders: Sequence[Order], uses: Uses) -> list[int]:
    """Return the pieces cut minus the pieces wanted, for each order. `uses` counts the rolls of each pattern."""
    return [sum(p[k] * rolls for p, rolls in uses.items()) - order.wanted for k, order in enumerate(orders)]


def _best_pattern(roll: int, orders: Sequence[Order], prices: Sequence[int]) -> tuple[int, Pattern]:
    """Return the greatest total price of the pieces from one roll of width `roll`, and the pattern that gives it.

    This is a bounded knapsack problem. It is solved exactly, by dynamic programming over bundles of pieces.
    """
    best = np.zeros(roll + 1, dtype=np.int64)  # best[w] is the greatest price that fits into width w.
    bundles = []
    for k, order in enumerate(orders):
        for pieces in _bundle_sizes(min(order.wanted, roll // order.width)):
            width = pieces * order.width
            with_bundle = best[:-width] + pieces * prices[k]
            bundles.append((k, pieces, width, with_bundle > best[width:]))
            best[width:] = np.maximum(best[width:], with_bundle)
    pattern, width_left = [0] * len(orders), roll
    for k, pieces, width, improves in reversed(bundles):
        if width_left >= width and improves[width_left - width]:
            pattern[k] += pieces
            width_left -= width
    return int(best[roll]), tuple(pattern)


def _bundle_sizes(total: int) -> Iterator[int]:
    """Split `total` into 1, 2, 4, … and a remainder. Every count up to `total` is a sum of some of these parts."""
    size = 1
    while total > 0:
        yield min(size, total)
        total, size = total - size, 2 * size


def _generate_patterns(roll: int, orders: Sequence[Order]) -> tuple[list[Pattern], list[float], int]:
    """Find useful patterns by Gilmore and Gomory's column generation, starting with one pattern for each width.

    Return the patterns, the linear program's number of rolls for each, and a proven lower bound on the rolls needed.
    """
    patterns = [tuple(min(o.wanted, roll // o.width) if o is only else 0 for o in orders) for only in orders]
    demand = [order.wanted for order in orders]
    bound, usage = ceil(Fraction(sum(o.width * o.wanted for o in orders), roll)), [0.0]
    while (count := len(patterns)) < _MOST_PATTERNS:
        meet_demand, non_negative = (demand, [np.inf] * len(orders)), ([0] * count, [np.inf] * count)
        solver = linear.program([1] * count, np.array(patterns).T, meet_demand, non_negative)
        if linear.solve(solver) != "Optimal":
            break
        usage = list(solver.getSolution().col_value)
        prices = [max(0, round(dual * _PRICE_UNIT)) for dual in solver.getSolution().row_dual]
        best_price, pattern = _best_pattern(roll, orders, prices)
        # This bound is true for any prices, because no roll is worth more than the best pattern.
        total_price = sum(price * wanted for price, wanted in zip(prices, demand, strict=True))
        bound = max(bound, ceil(Fraction(total_price, best_price or 1)))
        if best_price <= _PRICE_UNIT * (1 + 1e-6) or pattern in patterns:
            break
        patterns.append(pattern)
    return patterns, usage, bound


def _rounded_plan(roll: int, orders: Sequence[Order], patterns: list[Pattern], usage: list[float]) -> Uses:
    """Return the number of rolls of each pattern in a plan that meets the orders.

    Round down `usage`, the linear program's rolls of each pattern. Then add rolls one by one, favouring wide pieces.
    """
    rounded = [int(rolls + 1e-9) for rolls in usage]
    uses = {pattern: rolls for pattern, rolls in zip(patterns, rounded, strict=False) if rolls >= 1}
    while min(extra := surplus(orders, uses)) < 0:
        missing = [Order(order.width, max(0, -extra[k])) for k, order in enumerate(orders)]
        _, pattern = _best_pattern(roll, missing, [order.width**2 for order in orders])
        uses[pattern] = uses.get(pattern, 0) + 1
    return uses


def _integer_program(orders: Sequence[Order], patterns: list[Pattern], bound: int, most: int) -> Problem:
    """Return the problem of meeting the orders with the fewest rolls. Its variable pk counts the rolls of pattern k.

    No plan has fewer than `bound` rolls, and no pattern needs more than `most`.
    """
    draft = Draft()
    named = {f"p{k}": pattern for k, pattern in enumerate(patterns, 1)}
    for name, pattern in named.items():
        useful = max(ceil(Fraction(orders[k].wanted, pieces)) for k, pieces in enumerate(pattern) if pieces)
        draft.variable(name).declare("integer")
        draft.variable(name).set_bound("<=", min(useful, most))
        draft.objective[name] = 1
    for k, order in enumerate(orders):
        terms = {name: pattern[k] for name, pattern in named.items()}
        draft.add_constraint(Constraint(f"w{order.width}", terms, ">=", order.wanted))
    # This constraint lets the search end as soon as a plan meets the bound.
    draft.add_constraint(Constraint("lp_bound", dict(draft.objective), ">=", bound))
    return draft.finish("cutting")


def cut(roll: int, orders: Sequence[Order], options: Options) -> CuttingPlan:
    """Plan how to cut the orders from few rolls of width `roll`. A 0-1 search with `options` improves a first plan."""
    unit = gcd(*(order.width for order in orders))
    if too_wide := [order.width for order in orders if order.width > roll]:
        advice = "Remove that piece, or give a wider --roll."
        raise InputError(
            f"--order: a piece of width {too_wide[0]} does not fit on a roll of width {roll}. {advice}"
        )
    if len(orders) > MAX_WIDTHS:
        raise InputError(
            f"--order has {len(orders)} different widths, and the limit is {MAX_WIDTHS}. Order fewer."
        )
    if (pieces := sum(order.wanted for order in orders)) > MAX_PIECES:
        raise InputError(f"--order asks for {pieces:,} pieces, and the limit is {MAX_PIECES:,}. Order fewer.")
    if roll // unit > MAX_ROLL:
        raise InputError(
            f"--roll can be at most {MAX_ROLL:,} times the greatest common divisor of the ordered widths, which is "
            f"{unit:,}. Measure the roll and the pieces in a larger unit, such as centimetres for millimetres."
        )
    reduced = [Order(order.width // unit, order.wanted) for order in orders]
    patterns, usage, bound = _generate_patterns(roll // unit, reduced)
    uses = _rounded_plan(roll // unit, reduced, patterns, usage)
    patterns += [pattern for pattern in uses if pattern not in patterns]
    problem = _integer_program(orders, patterns, bound, sum(uses.values()))
    run = CATALOGUE.prepare(problem, options)
    answer = Driver(run).finish()
    if answer.solutions and run.form.user_objective(answer.solutions[0].z) <= sum(uses.values()):
        found = run.form.user_solution(answer.solutions[0].ones)
        uses = {patterns[int(name[1:]) - 1]: int(rolls) for name, rolls in found.items()}
    return CuttingPlan(uses, patterns, bound, bool(answer.stop), problem)
