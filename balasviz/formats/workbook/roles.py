"""Decide which of the cells that formulas read are variables and which are data, when no model is saved.

A variable is used by several totals, and a coefficient by one. Where two shared cells are multiplied, the one that
more totals use is the variable.
"""

from collections import Counter
from collections.abc import Collection

from balasviz.formats.workbook.book import Area, CellRef
from balasviz.formats.workbook.formulas import Formulas
from balasviz.formats.workbook.naming import ABOVE, BELOW, LEFT, RIGHT
from balasviz.formats.workbook.program import WITH_CRITERIA, is_criterion, pop_arguments
from balasviz.formats.workbook.values import Node, dependency_order

_PRODUCTS = ("*", "SUMPRODUCT", "PRODUCT", "MMULT")


class Inputs:
    """The inputs of each formula: the cells that it reads, directly or not, that hold a number or nothing."""

    def __init__(self, formulas: Formulas) -> None:
        self.formulas, self.book = formulas, formulas.book
        # For each product, this holds the formula's cell and the inputs of each factor.
        self.products: list[tuple[CellRef, list[frozenset[CellRef]]]] = []
        self.ranges: list[frozenset[CellRef]] = []  # Formulas read each of these sets of inputs as one range.
        self.data: set[CellRef] = set()  # These inputs are divisors or tests, so they cannot be variables.
        self._known: dict[Node, frozenset[CellRef]] = {}
        self._members: dict[Area, list[CellRef]] = {}

    def of(self, ref: CellRef) -> frozenset[CellRef]:
        """Return the inputs of the formula at `ref`, or an empty set if the cell has no formula."""
        for node in dependency_order(ref, self._dependencies, self._known):
            self._known[node] = self._of_formula(node) if isinstance(node, CellRef) else self._of_area(node)
        return self._known[ref]

    def is_zero_one(self, ref: CellRef) -> bool:
        cell = self.book.cell(ref)
        return not cell or cell.text in ("0", "1", "0.0", "1.0")

    def _dependencies(self, node: Node) -> list[Node]:
        """Return what must be traced before `node`: the ranges that a cell reads, or a range's formula cells."""
        if isinstance(node, CellRef):
            return list(self.formulas.areas(node))
        members = self._members[node] = self.formulas.refs(node)
        return [ref for ref in members if (cell := self.book.cell(ref)) and cell.formula]

    def _of_area(self, area: Area) -> frozenset[CellRef]:
        """Return the inputs of a range: its plain cells, and the inputs of its formulas, traced already."""
        members = self._members.pop(area)
        cells = {ref: self.book.cell(ref) for ref in members}
        own = frozenset(ref for ref, c in cells.items() if not c or (c.kind == "number" and not c.formula))
        if len(own) > 1:
            self.ranges.append(own)
        return self._union([own, *(self._known[ref] for ref in members if ref in self._known)], area.first)

    def _of_formula(self, ref: CellRef) -> frozenset[CellRef]:
        stack: list[frozenset[CellRef]] = []
        for op in self.formulas.program(ref):
            arguments = pop_arguments(stack, op)
            if op.kind == "call" and op.text in _PRODUCTS:
                self.products.append((ref, [inputs for inputs in arguments if inputs]))
            elif op.kind == "call" and op.text == "/":
                self.data |= arguments[1]
            elif op.kind == "call" and op.text in WITH_CRITERIA:
                self._record_conditions(op.text, arguments, ref)
            stack.append(self._known[op.area] if op.area else self._union(arguments, ref))
        return stack[0] if stack else frozenset()

    def _record_conditions(self, function: str, arguments: list[frozenset[CellRef]], ref: CellRef) -> None:
        """Record the inputs of a SUMIF or COUNTIF. Criteria are data, and so is a tested range that is not 0-1."""
        factors = []
        for index, inputs in enumerate(arguments):
            is_tested = is_criterion(function, index + 1) and index + 1 < len(arguments)
            is_also_summed = function == "SUMIF" and len(arguments) == 2
            is_data = is_tested and not is_also_summed and not all(map(self.is_zero_one, inputs))
            if is_criterion(function, index) or is_data:
                self.data |= inputs
            elif inputs and inputs not in factors:
                factors.append(inputs)
        self.products.append((ref, factors))

    def _union(self, sets: list[frozenset[CellRef]], ref: CellRef) -> frozenset[CellRef]:
        filled = [cells for cells in sets if cells]
        if len(filled) == 1:
            return filled[0]
        self.formulas.count_work(sum(map(len, filled)) // 4, ref)
        return frozenset().union(*filled)


def find_variables(inputs: Inputs, totals: Collection[CellRef]) -> set[CellRef]:
    """Return the cells that seem to be variables. `totals` are constraints' sides and formulas that nothing reads."""
    use_counts: Counter[CellRef] = Counter()
    for total in totals:
        inputs.formulas.count_work(len(inputs.of(total)) // 4, total)
        use_counts.update(inputs.of(total))
    shared = {ref for ref, count in use_counts.items() if count > 1} or _variables_of_single_total(inputs)
    data = set(inputs.data)
    multiplied: set[CellRef] = set()
    for _, factors in inputs.products:
        # In each product, the factor that most totals use holds the variables. On a tie, a 0-1 factor wins.
        rivals = [(candidates, factor) for factor in factors if (candidates := (factor & shared) - data)]
        ranks = [(max(use_counts[r] for r in refs), all(map(inputs.is_zero_one, refs))) for refs, _ in rivals]
        if rivals and ranks.count(max(ranks)) == 1:
            winners, winning_factor = rivals[ranks.index(max(ranks))]
            multiplied |= winners
            data.update(*(factor for factor in factors if factor is not winning_factor))
    # A cell that is never multiplied could be a fixed cost, unless it holds 0 or 1.
    variables = {ref for ref in shared - data if ref in multiplied or inputs.is_zero_one(ref)}
    for cells in inputs.ranges:
        if not cells.isdisjoint(variables) and cells.isdisjoint(data):
            variables |= cells
    possible = {ref for ref in use_counts if ref not in data and inputs.is_zero_one(ref)}
    added = variables
    while added:  # A variable that only one total uses is found because it adjoins another.
        neighbours = {ref.moved(*direction) for ref in added for direction in (LEFT, RIGHT, ABOVE, BELOW)}
        added = (neighbours & possible) - variables
        variables |= added
    return variables


def _variables_of_single_total(inputs: Inputs) -> set[CellRef]:
    """Return the variables if no cell is shared: each product's 0-1 factor outside the total's row and column."""
    variables: set[CellRef] = set()
    for total, factors in inputs.products:
        apart = [f for f in factors if all(ref.row != total.row and ref.column != total.column for ref in f)]
        if len(factors) > 1 and len(apart) == 1 and all(map(inputs.is_zero_one, apart[0])):
            variables |= apart[0]
    return variables
