"""Follow formulas back to the variables, so that each cell is a constant or a linear expression."""

from collections.abc import Callable, Collection, Iterable, Iterator
from functools import lru_cache
from typing import TypeAlias

from balasviz.formats.table.figures import as_fraction
from balasviz.formats.workbook.book import Area, Cell, Spot
from balasviz.formats.workbook.formulas import Formulas, Op, refusal
from balasviz.formats.workbook.functions import (
    Calculator,
    CannotFollow,
    Grid,
    Linear,
    Scalar,
    Unusable,
    Value,
    as_amount,
    as_grid,
)
from balasviz.problem.errors import InputError, fault_of, some
from balasviz.problem.numbers import Number, read_number, show_number

Node: TypeAlias = Spot | Area


@lru_cache(maxsize=4096)
def stored_number(text: str) -> tuple[Number, bool]:
    """Excel keeps 15 digits, so 0.1 + 0.2 is 0.3. The flag says that a long decimal was taken for a fraction."""
    try:
        rounded = read_number(text if text.lstrip("-").isdigit() else f"{float(text):.15g}")
    except ValueError as error:
        raise error if isinstance(error, InputError) else InputError(f"'{text[:40]}' is no number") from None
    value = as_fraction(rounded)
    return value, value != rounded


def in_order(start: Node, needs: Callable[[Node], Iterable[Node]], done: Collection[Node]) -> Iterator[Node]:
    """What `start` needs and then itself, each after its own needs. It keeps its own stack, so any depth will do."""
    path = {} if start in done else {start: iter(needs(start))}
    while path:
        node = next(reversed(path))
        needed = next((one for one in path[node] if one not in done), None)
        if needed is None:
            del path[node]
            yield node
        elif needed in path:
            spot = next(one for one in reversed(path) if isinstance(one, Spot))
            raise refusal(spot, "depends on itself: this is a circular reference")
        else:
            path[needed] = iter(needs(needed))


class Values:
    def __init__(self, formulas: Formulas, variables: Collection[Spot]) -> None:
        self.formulas, self.book, self.variables = formulas, formulas.book, variables
        self.seen: set[Spot] = set()  # every cell that has played a part
        self._known: dict[Node, Value] = {}
        self._linear: set[Node] = set()  # those that involve a variable
        self._members: dict[Area, list[Spot]] = {}
        self._at = Spot("", 1, 1)  # the cell being worked out
        self._calculator = Calculator(lambda work: formulas.spend(work, self._at))
        self._fractions: list[str] = []

    def of(self, spot: Spot) -> Scalar:
        self._work_out(spot)
        return as_grid(self._known[spot]).values[0, 0]

    def amount(self, spot: Spot) -> Number | Linear:
        try:
            return as_amount(self.of(spot))
        except CannotFollow as why:
            raise refusal(spot, str(why)) from None

    def of_program(self, program: list[Op], spot: Spot) -> Value:
        """For a formula that has no cell of its own. A fault is put down to `spot`."""
        for area in self.formulas.areas(program):
            self._work_out(area)
        return self._run(program, spot)

    def difference(self, left: Number | Linear, right: Number | Linear, spot: Spot) -> Linear:
        self._at = spot
        try:
            total = self._calculator.total([(left, 1), (right, -1)])
        except CannotFollow as why:
            raise refusal(spot, str(why)) from None
        return total if isinstance(total, Linear) else Linear({}, total)

    def notices(self) -> list[str]:
        notices = [f"{first}, and other long decimals likewise." for first in self._fractions[:1]]
        if ignored := self._calculator.ignored:
            notices.append(
                f"As in Excel, a sum passes over cells that hold text or truth values: {some(ignored)}."
            )
        return notices

    def _needs(self, node: Node) -> Iterable[Node]:
        if isinstance(node, Spot):
            return () if node in self.variables else self.formulas.areas(self.formulas.program(node))
        cells = self.book.cells(node.first.sheet)
        members = self._members[node] = self.formulas.spots(node, also=self.variables)
        return [spot for spot in members if (cell := cells.get(spot)) and cell.formula]

    def _work_out(self, start: Node) -> None:
        for node in in_order(start, self._needs, self._known):
            self._known[node] = self._cell(node) if isinstance(node, Spot) else self._grid(node)

    def _grid(self, area: Area) -> Grid:
        values: dict[tuple[int, int], Scalar] = {}
        _, top, left = area.first
        for spot in self._members.pop(area):
            value = as_grid(self._known[spot]).values[0, 0] if spot in self._known else self._cell(spot)
            if value is not None:
                values[spot.row - top, spot.column - left] = value
            if spot in self._linear:
                self._linear.add(area)
        return Grid(area.height, area.width, values)

    def _cell(self, spot: Spot) -> Scalar:
        self.seen.add(spot)
        if spot in self.variables:
            self._linear.add(spot)
            return Linear({spot: 1})
        cell = self.book.cell(spot)
        if not cell:
            return None
        if not cell.formula:
            return self.stored(cell, spot)
        if not self._linear.isdisjoint(self.formulas.areas(self.formulas.program(spot))):
            self._linear.add(spot)
            return self._result(cell, spot)
        if cell.kind != "none":
            return self.stored(cell, spot)
        try:
            return self._result(cell, spot)
        except InputError as error:
            self.formulas.spend(0, spot)  # if it was the limit, that stands
            cause, place, _ = fault_of(error)
            return Unusable(InputError(f"{cause}. Open and save the workbook, to store its values", place))

    def stored(self, cell: Cell, spot: Spot) -> Scalar:
        if cell.kind == "text":
            return cell.text
        if cell.kind == "truth":
            return cell.text == "TRUE"
        try:
            if cell.kind == "error":
                raise InputError(f"it holds {cell.text}")
            value, was_rounded = stored_number(cell.text)
        except InputError as error:
            return Unusable(refusal(spot, f"cannot be used: {fault_of(error).cause}"))
        if was_rounded and not self._fractions:
            self._fractions.append(f"{cell.text} in {spot} is read as {show_number(value)}")
        return value

    def _result(self, cell: Cell, spot: Spot) -> Scalar:
        assert cell.formula
        height, width, values = as_grid(self._run(self.formulas.program(spot), spot))
        if cell.formula.is_array:
            _, top, left = cell.formula.written_at
            return values.get(((spot.row - top) % height, (spot.column - left) % width)) or 0
        if (height, width) != (1, 1):
            raise refusal(
                spot, "gives a whole range, and not one value. Use SUM or SUMPRODUCT, or name single cells"
            )
        value = values.get((0, 0))
        return 0 if value is None else value

    def _run(self, program: list[Op], spot: Spot) -> Value:
        self._at = spot
        stack: list[Value] = []
        try:
            for op in program:
                if op.kind == "call":
                    arguments = stack[len(stack) - op.arity :]
                    stack[len(stack) - op.arity :] = [self._calculator.call(op.text, arguments)]
                else:
                    stack.append(self._operand(op, spot))
        except CannotFollow as why:
            raise refusal(spot, str(why)) from None
        return stack[0]

    def _operand(self, op: Op, spot: Spot) -> Value:
        if op.area:
            return self._known[op.area]
        return None if op.kind == "empty" else self.stored(Cell(op.kind, op.text), spot)
