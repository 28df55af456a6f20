"""Follow formulas back to the variables, so that each cell is a constant or a linear expression."""

from collections.abc import Callable, Collection, Iterable, Iterator
from fractions import Fraction
from functools import lru_cache
from typing import TypeAlias

from balasviz.formats.table.figures import as_fraction
from balasviz.formats.workbook.book import Area, Cell, Spot
from balasviz.formats.workbook.formulas import Formulas, refusal
from balasviz.formats.workbook.functions import Calculator
from balasviz.formats.workbook.program import Op
from balasviz.formats.workbook.scalars import (
    CannotFollow,
    ExcelError,
    Grid,
    Linear,
    Scalar,
    Value,
    as_amount,
    as_grid,
)
from balasviz.problem import limits
from balasviz.problem.errors import InputError, fault_of, some
from balasviz.problem.numbers import Number, read_number, show_number, size

Node: TypeAlias = Spot | Area
_RECALCULATE = "Recalculate with Ctrl+Alt+F9 (Ctrl+Shift+F9 in LibreOffice), and save the workbook"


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


def _agree(a: Scalar, b: Scalar) -> bool:
    """Say whether two values are the same, but for the rounding of a spreadsheet's arithmetic."""
    if isinstance(a, int | Fraction) and isinstance(b, int | Fraction):
        return size(a - b) * 10**6 <= max(size(a), size(b), Fraction(1, 1000))
    return a == b


class Values:
    def __init__(self, formulas: Formulas, variables: Collection[Spot]) -> None:
        self.formulas, self.book, self.variables = formulas, formulas.book, variables
        self.seen: set[Spot] = set()  # every cell that has played a part
        self._known: dict[Node, Value] = {}
        self._linear: set[Node] = set()  # those that involve a variable
        self._corrected: dict[Node, None] = {}  # those whose stored value was out of date
        self._members: dict[Area, list[Spot]] = {}
        self._at = Spot("", 1, 1)  # the cell being worked out
        self.calculator = Calculator(lambda work: formulas.spend(work, self._at))
        # Checking a stored value has a limit of its own, because running out of it is no reason to refuse the file.
        self._checker, self._work_on_checks = Calculator(self._spend_on_checks), 0
        self._fractions: list[str] = []
        self._doubtful_zeros: list[Spot] = []
        self._stores_only_zeros: dict[str, bool] = {}  # by sheet

    def of(self, spot: Spot) -> Scalar:
        self._work_out(spot)
        return as_grid(self._known[spot]).values[0, 0]

    def amount(self, spot: Spot) -> Number | Linear:
        try:
            return as_amount(self.of(spot))
        except CannotFollow as why:
            raise refusal(why.spot or spot, str(why)) from None

    def of_program(self, program: list[Op], spot: Spot) -> Value:
        """Return the value of a formula that has no cell of its own. A fault is put down to `spot`."""
        for area in self.formulas.areas(program):
            self._work_out(area)
        return self._run(program, spot, self.calculator)

    def difference(self, left: Number | Linear, right: Number | Linear, spot: Spot) -> Linear:
        self._at = spot
        try:
            total = self.calculator.total([(left, 1), (right, -1)])
        except CannotFollow as why:
            raise refusal(spot, str(why)) from None
        return total if isinstance(total, Linear) else Linear({}, total)

    def notices(self) -> list[str]:
        notices = [f"{first}, and other long decimals likewise." for first in self._fractions[:1]]
        if ignored := self.calculator.ignored:
            notices.append(
                f"As in Excel, a sum passes over cells that hold text or truth values: {some(ignored)}."
            )
        if corrected := [str(node) for node in self._corrected if isinstance(node, Spot)]:
            notices.append(
                f"The workbook was saved without being calculated, so these formulas are calculated here: "
                f"{some(corrected)}."
            )
        if self._doubtful_zeros:
            notices.append(
                f"The stored value 0 is used for {some(map(str, self._doubtful_zeros))}. Every formula on that sheet "
                f"stores 0, so it may never have been calculated. {_RECALCULATE}."
            )
        if not corrected and (differing := list(self._totals_that_differ())):
            notices.append(
                f"balasviz and the workbook disagree on the present value of {some(differing)}. "
                f"Check that the problem was read as you meant it."
            )
        return notices

    def _totals_that_differ(self) -> Iterator[str]:
        """Try each formula on the values that the variable cells hold now. This shows up a formula that was misread."""
        if self.book.needs_calculating:
            return
        now = {spot: self.stored(cell, spot) for spot in self.variables if (cell := self.book.cell(spot))}
        numbers = {spot: value for spot, value in now.items() if isinstance(value, int | Fraction)}
        for spot, total in self._known.items():
            if isinstance(spot, Spot) and isinstance(total, Linear) and spot not in self.variables:
                cell = self.book.cell(spot)
                if not cell or cell.kind != "number" or self._was_never_calculated(spot.sheet):
                    continue
                parts = [factor * numbers.get(variable, 0) for variable, factor in total.terms.items()]
                shown, scale = self.stored(cell, spot), sum(map(size, parts))
                # The scale is added so that rounding does not count where the terms cancel.
                if isinstance(shown, int | Fraction) and not _agree(
                    shown - sum(parts) - total.constant + scale, scale
                ):
                    yield str(spot)

    def _was_never_calculated(self, sheet: str) -> bool:
        """Programs that write workbooks, such as XlsxWriter, store 0 as the value of every formula."""
        if sheet not in self._stores_only_zeros:
            with_formulas = (cell for cell in self.book.cells(sheet).values() if cell.formula)
            self._stores_only_zeros[sheet] = all(cell.stores_zero or not cell.text for cell in with_formulas)
        return self._stores_only_zeros[sheet]

    def _spend_on_checks(self, work: int) -> None:
        if self._work_on_checks + work > limits.MAX_FORMULA_WORK:
            raise CannotFollow("takes too long to calculate")
        self._work_on_checks += work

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
            if spot in self._corrected:
                self._corrected[area] = None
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
            return self._result(cell, spot, self.calculator)
        if cell.kind == "none":
            value = self._result(cell, spot, self.calculator)
            is_beyond_us = type(value) is CannotFollow and value.spot == spot
            return _must_be_calculated(cell, spot) if is_beyond_us else value
        return self._stored_unless_out_of_date(cell, spot)

    def _stored_unless_out_of_date(self, cell: Cell, spot: Spot) -> Scalar:
        """Return the value of a formula that involves no variable."""
        stored = self.stored(cell, spot)
        has_new_input = any(
            area in self._corrected for area in self.formulas.areas(self.formulas.program(spot))
        )
        if not (has_new_input or cell.stores_zero or self.book.needs_calculating):
            return stored
        calculated = self._result(cell, spot, self._checker)
        if isinstance(calculated, CannotFollow):
            may_be_a_placeholder = cell.stores_zero and self._was_never_calculated(spot.sheet)
            if has_new_input or (may_be_a_placeholder and self.book.needs_calculating):
                return calculated if isinstance(calculated, ExcelError) else _must_be_calculated(cell, spot)
            if may_be_a_placeholder:
                self._doubtful_zeros.append(spot)
            return stored
        if _agree(stored, calculated):
            return stored
        self._corrected[spot] = None
        return calculated

    def stored(self, cell: Cell, spot: Spot) -> Scalar:
        if cell.kind == "text":
            return cell.with_spaces or cell.text
        if cell.kind == "truth":
            return cell.text == "TRUE"
        if cell.kind == "error":
            return _at(spot, ExcelError(f"cannot be used: it holds {cell.text}"))
        try:
            value, was_rounded = stored_number(cell.text)
        except InputError as error:
            return _at(spot, CannotFollow(f"cannot be used: {fault_of(error).cause}"))
        if was_rounded and not self._fractions:
            self._fractions.append(f"{cell.text} in {spot} is read as {show_number(value)}")
        return value

    def _result(self, cell: Cell, spot: Spot, calculator: Calculator) -> Scalar:
        assert cell.formula
        height, width, values, _ = as_grid(self._run(self.formulas.program(spot), spot, calculator))
        _, top, left = cell.formula.written_at if cell.formula.is_array else spot
        row, column = spot.row - top if height > 1 else 0, spot.column - left if width > 1 else 0
        value = values.get((row, column))
        if row >= height or column >= width:
            value = ExcelError("lies outside the result of its array formula, so Excel shows #N/A")
        elif (height, width) != (1, 1) and not cell.formula.is_array:
            value = CannotFollow(
                "gives a whole range, and not one value. Use SUM or SUMPRODUCT, or name single cells"
            )
        if isinstance(value, CannotFollow):
            return _at(spot, value)
        return 0 if value is None else value

    def _run(self, program: list[Op], spot: Spot, calculator: Calculator) -> Value:
        self._at = spot
        stack: list[Value] = []
        for op in program:
            if op.kind == "call":
                arguments = stack[len(stack) - op.arity :]
                stack[len(stack) - op.arity :] = [calculator.call(op.text, arguments)]
            else:
                stack.append(self._operand(op, spot))
        return stack[0]

    def _operand(self, op: Op, spot: Spot) -> Value:
        if op.kind == "refused":
            return CannotFollow(op.text)
        if op.area:
            return self._known[op.area]
        return None if op.kind == "empty" else self.stored(Cell(op.kind, op.text), spot)


def _at(spot: Spot, why: CannotFollow) -> CannotFollow:
    """Put the fault down to this cell, unless it comes from another."""
    why.spot = why.spot or spot
    return why.with_traceback(None)  # a fault that is raised again and again would collect a long one


def _must_be_calculated(cell: Cell, spot: Spot) -> CannotFollow:
    assert cell.formula
    cause = f"uses {cell.formula.text[:60]}, which balasviz cannot calculate, and its value is not stored"
    return _at(spot, CannotFollow(f"{cause}. {_RECALCULATE}"))
