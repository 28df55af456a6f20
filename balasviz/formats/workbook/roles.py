"""With no saved model: which of the cells that formulas read are variables, and which are data?

A variable is shared by several totals, and a coefficient serves one. Where two shared cells are multiplied, the one
that serves more totals is the variable.
"""

from collections import Counter
from collections.abc import Collection, Iterable

from balasviz.formats.workbook.arguments import WITH_CRITERIA, is_criterion
from balasviz.formats.workbook.book import Area, Spot
from balasviz.formats.workbook.formulas import Formulas
from balasviz.formats.workbook.naming import ABOVE, BELOW, LEFT, RIGHT
from balasviz.formats.workbook.values import Node, in_order

_PRODUCTS = ("*", "SUMPRODUCT", "PRODUCT", "MMULT")


class Inputs:
    """For each formula, the cells at the bottom of it: those that hold a number, or nothing."""

    def __init__(self, formulas: Formulas) -> None:
        self.formulas, self.book = formulas, formulas.book
        self.products: list[
            tuple[Spot, list[frozenset[Spot]]]
        ] = []  # a formula's cell, and each factor's inputs
        self.ranges: list[frozenset[Spot]] = []  # the inputs that formulas read as a range
        self.data: set[Spot] = set()  # those that are used as no variable can be
        self._known: dict[Node, frozenset[Spot]] = {}
        self._members: dict[Area, list[Spot]] = {}

    def of(self, spot: Spot) -> frozenset[Spot]:
        for node in in_order(spot, self._needs, self._known):
            self._known[node] = self._of_formula(node) if isinstance(node, Spot) else self._of_area(node)
        return self._known[spot]

    def is_zero_one(self, spot: Spot) -> bool:
        cell = self.book.cell(spot)
        return not cell or cell.text in ("0", "1", "0.0", "1.0")

    def _needs(self, node: Node) -> Iterable[Node]:
        if isinstance(node, Spot):
            return self.formulas.areas(self.formulas.program(node))
        members = self._members[node] = self.formulas.spots(node)
        return [spot for spot in members if (cell := self.book.cell(spot)) and cell.formula]

    def _of_area(self, area: Area) -> frozenset[Spot]:
        members = self._members.pop(area)
        own = frozenset(
            s
            for s in members
            if not (cell := self.book.cell(s)) or (cell.kind == "number" and not cell.formula)
        )
        if len(own) > 1:
            self.ranges.append(own)
        return self._union([own, *(self._known[spot] for spot in members if spot in self._known)], area.first)

    def _of_formula(self, spot: Spot) -> frozenset[Spot]:
        stack: list[frozenset[Spot]] = []
        for op in self.formulas.program(spot):
            arguments = stack[len(stack) - op.arity :]
            if op.kind == "call" and op.text in _PRODUCTS:
                self.products.append((spot, [inputs for inputs in arguments if inputs]))
            elif op.kind == "call" and op.text == "/":
                self.data |= arguments[1]
            elif op.kind == "call" and op.text in WITH_CRITERIA:
                self._note_conditions(op.text, arguments, spot)
            stack[len(stack) - op.arity :] = [
                self._known[op.area] if op.area else self._union(arguments, spot)
            ]
        return stack[0] if stack else frozenset()

    def _note_conditions(self, function: str, arguments: list[frozenset[Spot]], spot: Spot) -> None:
        """A tested range of 0s and 1s may hold the variables, so it counts as a factor. Any other holds data."""
        factors = []
        for place, inputs in enumerate(arguments):
            is_tested = is_criterion(function, place + 1) and place + 1 < len(arguments)
            is_also_summed = function == "SUMIF" and len(arguments) == 2
            is_data = is_tested and not is_also_summed and not all(map(self.is_zero_one, inputs))
            if is_criterion(function, place) or is_data:
                self.data |= inputs
            elif inputs and inputs not in factors:
                factors.append(inputs)
        self.products.append((spot, factors))

    def _union(self, sets: list[frozenset[Spot]], spot: Spot) -> frozenset[Spot]:
        filled = [one for one in sets if one]
        if len(filled) == 1:
            return filled[0]
        self.formulas.spend(sum(map(len, filled)) // 4, spot)
        return frozenset().union(*filled)


def find_variables(inputs: Inputs, totals: Collection[Spot]) -> set[Spot]:
    """`totals` are the formulas that something could be asked of: the sides of rows, and those that nothing reads."""
    served: Counter[Spot] = Counter()
    for total in totals:
        inputs.formulas.spend(len(inputs.of(total)) // 4, total)
        served.update(inputs.of(total))
    shared = {spot for spot, count in served.items() if count > 1} or _lone_plan(inputs)
    data = set(inputs.data)
    scaled: set[Spot] = set()
    for _, factors in inputs.products:
        rivals = [(candidates, factor) for factor in factors if (candidates := (factor & shared) - data)]
        ranks = [(max(map(served.__getitem__, one)), all(map(inputs.is_zero_one, one))) for one, _ in rivals]
        if rivals and ranks.count(max(ranks)) == 1:
            winners, winning_factor = rivals[ranks.index(max(ranks))]
            scaled |= winners
            data.update(*(factor for factor in factors if factor is not winning_factor))
    # A cell that is only ever added may as well be a fixed cost.
    variables = {spot for spot in shared - data if spot in scaled or inputs.is_zero_one(spot)}
    for cells in inputs.ranges:
        if not cells.isdisjoint(variables) and cells.isdisjoint(data):
            variables |= cells
    return _with_neighbours(
        variables, {spot for spot in served if spot not in data and inputs.is_zero_one(spot)}
    )


def _lone_plan(inputs: Inputs) -> set[Spot]:
    """With a single total nothing is shared. Then it is the factor of 0s and 1s that is not in the total's own line."""
    plan: set[Spot] = set()
    for total, factors in inputs.products:
        apart = [
            one
            for one in factors
            if all(spot.row != total.row and spot.column != total.column for spot in one)
        ]
        if len(factors) > 1 and len(apart) == 1 and all(map(inputs.is_zero_one, apart[0])):
            plan |= apart[0]
    return plan


def _with_neighbours(variables: set[Spot], possible: set[Spot]) -> set[Spot]:
    """A variable that only one total uses still stands next to the others."""
    waiting = list(variables)
    while waiting:
        spot = waiting.pop()
        for neighbour in (spot.moved(*way) for way in (LEFT, RIGHT, ABOVE, BELOW)):
            if neighbour in possible and neighbour not in variables:
                variables.add(neighbour)
                waiting.append(neighbour)
    return variables
