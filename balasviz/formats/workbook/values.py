"""Follow formulas back to the variables, so that each cell is a constant or a linear expression."""

from collections.abc import Callable, Collection, Container, Iterator
from fractions import Fraction
from functools import lru_cache
from typing import TypeAlias

from balasviz.formats.table.number_reader import as_fraction
from balasviz.formats.workbook import scalars
from balasviz.formats.workbook.book import Area, Cell, CellRef
from balasviz.formats.workbook.formulas import Formulas, cell_error
from balasviz.formats.workbook.functions import Calculator
from balasviz.formats.workbook.program import Op, areas_in, pop_arguments
from balasviz.formats.workbook.scalars import Amount, ExcelError, FormulaError, Grid, Linear, Scalar, Value
from balasviz.problem import limits
from balasviz.problem.draft import Draft
from balasviz.problem.errors import InputError, fault_of, list_in_words
from balasviz.problem.numbers import Number, magnitude, read_number, show_number

Node: TypeAlias = CellRef | Area  # Cells and ranges are the nodes of the graph of dependencies.
_RECALCULATE = "Recalculate with Ctrl+Alt+F9 (Ctrl+Shift+F9 in LibreOffice), and save the workbook"


@lru_cache(maxsize=4096)
def stored_number(text: str) -> tuple[Number, bool]:
    """Return a stored number rounded to Excel's 15 digits, and whether it was then taken for a simple fraction."""
    try:
        rounded = read_number(text if text.lstrip("-").isdigit() else f"{float(text):.15g}")
    except ValueError as error:
        raise (
            error if isinstance(error, InputError) else InputError(f"'{text[:40]}' is not a number")
        ) from None
    value = as_fraction(rounded)
    return value, value != rounded


def dependency_order(
    start: Node, needs: Callable[[Node], list[Node]], done: Container[Node]
) -> Iterator[Node]:
    """Yield `start` and all that it depends on, each after the nodes that `needs` returns for it.

    Nodes in `done` are skipped, and the caller must add each yielded node to it. No recursion limits the depth.
    """
    path = {} if start in done else {start: iter(needs(start))}
    while path:
        node = next(reversed(path))
        needed = next((other for other in path[node] if other not in done), None)
        if needed is None:
            del path[node]
            yield node
        elif needed in path:
            ref = next(other for other in reversed(path) if isinstance(other, CellRef))
            raise cell_error(
                ref,
                "has a formula that depends on its own value (a circular reference). Change the formula so "
                "that it does not",
            )
        else:
            path[needed] = iter(needs(needed))


def _nearly_equal(a: Scalar, b: Scalar) -> bool:
    """Return whether two values are the same, apart from the rounding of a spreadsheet's arithmetic."""
    if isinstance(a, int | Fraction) and isinstance(b, int | Fraction):
        return magnitude(a - b) * 10**6 <= max(magnitude(a), magnitude(b), Fraction(1, 1000))
    return a == b


class CellValues:
    """The value of each cell, as a constant or as a linear expression in the cells `variables`."""

    def __init__(self, formulas: Formulas, variables: Collection[CellRef]) -> None:
        self.formulas, self.book, self.variables = formulas, formulas.book, variables
        self.cells_read: set[CellRef] = set()
        self._known: dict[Node, Value] = {}
        self._with_variables: set[Node] = set()  # These cells and ranges involve a variable.
        self._corrected: dict[Node, None] = {}  # The stored values of these were out of date.
        self._members: dict[Area, list[CellRef]] = {}
        self._current_cell = CellRef("", 1, 1)
        self.calculator = Calculator(lambda work: formulas.count_work(work, self._current_cell))
        # Checks of stored values have their own limit on work, because reaching it is no reason to refuse the file.
        self._checker, self._work_on_checks = Calculator(self._count_check_work), 0
        self._first_fraction = ""  # This describes the first long decimal that was read as a fraction.
        self._doubtful_zeros: list[CellRef] = []

    def of(self, ref: CellRef) -> Scalar:
        self._evaluate(ref)
        return scalars.as_grid(self._known[ref]).values[0, 0]

    def amount(self, ref: CellRef) -> Amount:
        try:
            return scalars.as_amount(self.of(ref))
        except FormulaError as error:
            raise cell_error(error.ref or ref, str(error)) from None

    def of_program(self, program: list[Op], ref: CellRef) -> Value:
        """Return the value of a formula that has no cell of its own. Any error is reported at `ref`."""
        for area in areas_in(program):
            self._evaluate(area)
        return self._run(program, ref, self.calculator)

    def difference(self, left: Amount, right: Amount, ref: CellRef) -> Linear:
        self._current_cell = ref
        try:
            total = self.calculator.total([(left, 1), (right, -1)])
        except FormulaError as error:
            raise cell_error(ref, str(error)) from None
        return total if isinstance(total, Linear) else Linear({}, total)

    def add_notices(self, draft: Draft) -> None:
        if self._first_fraction:
            draft.notice(
                f"{self._first_fraction}, because it looks like that number after rounding. Other long "
                "decimals are read in the same way."
            )
        if texts := list_in_words(self.calculator.ignored_texts):
            draft.notice(
                f"Some cells in a sum hold text or TRUE/FALSE instead of a number: {texts}. The sum ignores "
                "these cells, as it does in Excel. To count them, enter them as numbers."
            )
        if corrected := [str(node) for node in self._corrected if isinstance(node, CellRef)]:
            cause = "The workbook was saved without up-to-date results for its formulas"
            draft.notice(f"{cause}, so balasviz calculated {list_in_words(corrected)} itself.")
        if zeros := list_in_words(map(str, self._doubtful_zeros)):
            doubt = (
                "That value may be wrong: every formula on the same sheet has the result 0, so the sheet "
                "may never have been calculated"
            )
            draft.notice(
                f"balasviz cannot calculate {zeros}, so it uses the value 0 that is saved in the workbook. "
                f"{doubt}. {_RECALCULATE}."
            )
        if not corrected and (differing := list(self._totals_that_differ())):
            doubt = (
                f"For {list_in_words(differing)}, balasviz calculates a different value from the one that "
                "is saved in the workbook"
            )
            draft.notice(
                f"{doubt}. balasviz may have misread a formula, so check the objective and the constraints "
                "that it shows."
            )

    def _totals_that_differ(self) -> Iterator[str]:
        """Yield each cell that may be misread, because its stored value is not what balasviz calculates for it."""
        if self.book.needs_calculating:
            return
        now = {ref: self.stored(cell, ref) for ref in self.variables if (cell := self.book.cell(ref))}
        numbers = {ref: value for ref, value in now.items() if isinstance(value, int | Fraction)}
        for ref, total in self._known.items():
            if isinstance(ref, CellRef) and isinstance(total, Linear) and ref not in self.variables:
                cell = self.book.cell(ref)
                if not cell or cell.kind != "number" or ref.sheet in self.book.never_calculated:
                    continue
                parts = [factor * numbers.get(variable, 0) for variable, factor in total.terms.items()]
                shown, scale = self.stored(cell, ref), sum(map(magnitude, parts))
                ours = sum(parts) + total.constant
                # The scale is added so that rounding does not count where the terms cancel.
                if isinstance(shown, int | Fraction) and not _nearly_equal(shown - ours + scale, scale):
                    yield str(ref)

    def _count_check_work(self, work: int) -> None:
        if self._work_on_checks + work > limits.MAX_FORMULA_WORK:
            raise FormulaError("takes too long to calculate")
        self._work_on_checks += work

    def _dependencies(self, node: Node) -> list[Node]:
        """Return what must be evaluated before `node`: the ranges that a cell reads, or a range's formula cells."""
        if isinstance(node, CellRef):
            return [] if node in self.variables else list(self.formulas.areas(node))
        cells = self.book.cells(node.first.sheet)
        members = self._members[node] = self.formulas.refs(node, also=self.variables)
        return [ref for ref in members if (cell := cells.get(ref)) and cell.formula]

    def _evaluate(self, start: Node) -> None:
        for node in dependency_order(start, self._dependencies, self._known):
            value = self._evaluate_cell(node) if isinstance(node, CellRef) else self._evaluate_area(node)
            self._known[node] = value

    def _evaluate_area(self, area: Area) -> Grid:
        """Return the values of a range whose formula cells have been evaluated already."""
        values: dict[tuple[int, int], Scalar] = {}
        _, top, left = area.first
        for ref in self._members.pop(area):
            value = self.of(ref) if ref in self._known else self._evaluate_cell(ref)
            if value is not None:
                values[ref.row - top, ref.column - left] = value
            if ref in self._with_variables:
                self._with_variables.add(area)
            if ref in self._corrected:
                self._corrected[area] = None
        return Grid(area.height, area.width, values)

    def _evaluate_cell(self, ref: CellRef) -> Scalar:
        """Return the value of a cell whose dependencies have been evaluated already."""
        self.cells_read.add(ref)
        if ref in self.variables:
            self._with_variables.add(ref)
            return Linear({ref: 1})
        cell = self.book.cell(ref)
        if not cell:
            return None
        if not cell.formula:
            return self.stored(cell, ref)
        if not self._with_variables.isdisjoint(self.formulas.areas(ref)):
            self._with_variables.add(ref)
            return self._calculate(cell, ref, self.calculator)
        if cell.kind == "none":
            value = self._calculate(cell, ref, self.calculator)
            is_unsupported = type(value) is FormulaError and value.ref == ref
            return _missing_value_error(cell, ref) if is_unsupported else value
        return self._stored_unless_out_of_date(cell, ref)

    def _stored_unless_out_of_date(self, cell: Cell, ref: CellRef) -> Scalar:
        """Return the stored value of a formula that involves no variable, or a new value if that is out of date."""
        stored = self.stored(cell, ref)
        has_new_input = any(area in self._corrected for area in self.formulas.areas(ref))
        if not (has_new_input or cell.stores_zero or self.book.needs_calculating):
            return stored
        calculated = self._calculate(cell, ref, self._checker)
        if isinstance(calculated, FormulaError):
            may_be_a_placeholder = cell.stores_zero and ref.sheet in self.book.never_calculated
            if has_new_input or (may_be_a_placeholder and self.book.needs_calculating):
                return calculated if isinstance(calculated, ExcelError) else _missing_value_error(cell, ref)
            if may_be_a_placeholder:
                self._doubtful_zeros.append(ref)
            return stored
        if _nearly_equal(stored, calculated):
            return stored
        self._corrected[ref] = None
        return calculated

    def stored(self, cell: Cell, ref: CellRef) -> Scalar:
        """Return the value that the file stores for a cell, without calculating its formula."""
        if cell.kind == "text":
            return cell.typed_text or cell.text
        if cell.kind == "truth":
            return cell.text == "TRUE"
        if cell.kind == "error":
            return _located(
                ref,
                ExcelError(
                    f"cannot be used, because it holds the error {cell.text}. Correct the cell in your "
                    "spreadsheet program"
                ),
            )
        try:
            value, was_rounded = stored_number(cell.text)
        except InputError as error:
            return _located(ref, FormulaError(f"cannot be used: {fault_of(error).cause}"))
        if was_rounded and not self._first_fraction:
            self._first_fraction = f"{cell.text} in {ref} is read as {show_number(value)}"
        return value

    def _calculate(self, cell: Cell, ref: CellRef, calculator: Calculator) -> Scalar:
        """Run the cell's formula and return the result. For an array formula, return this cell's part of it."""
        assert cell.formula
        height, width, values, _ = scalars.as_grid(self._run(self.formulas.program(ref), ref, calculator))
        _, top, left = cell.formula.written_at if cell.formula.is_array else ref
        row = ref.row - top if height > 1 else 0
        column = ref.column - left if width > 1 else 0
        value = values.get((row, column))
        if row >= height or column >= width:
            value = ExcelError(
                "lies outside the result of its array formula, so Excel shows #N/A. Enter the formula in a "
                "range of the same size as its result"
            )
        elif (height, width) != (1, 1) and not cell.formula.is_array:
            cause = (
                "has a formula whose result is a whole range, but one value is needed. Use SUM or "
                "SUMPRODUCT, or refer to single cells"
            )
            value = FormulaError(cause)
        if isinstance(value, FormulaError):
            return _located(ref, value)
        return 0 if value is None else value

    def _run(self, program: list[Op], ref: CellRef, calculator: Calculator) -> Value:
        """Run a compiled formula whose ranges have been evaluated already, and return its value."""
        self._current_cell = ref
        stack: list[Value] = []
        for op in program:
            if op.kind == "call":
                try:
                    stack.append(calculator.call(op.text, pop_arguments(stack, op)))
                except FormulaError as error:
                    stack.append(error)
            elif op.kind == "refused":
                stack.append(FormulaError(op.text))
            elif op.area:
                stack.append(self._known[op.area])
            else:
                stack.append(None if op.kind == "empty" else self.stored(Cell(op.kind, op.text), ref))
        return stack[0]


def _located(ref: CellRef, error: FormulaError) -> FormulaError:
    error.ref = error.ref or ref
    return error.with_traceback(None)  # An error that is raised many times would collect a long traceback.


def _missing_value_error(cell: Cell, ref: CellRef) -> FormulaError:
    assert cell.formula
    cause = (
        f"uses {cell.formula.text[:60]}, which balasviz cannot calculate, and the workbook does not store "
        "an up-to-date result"
    )
    return _located(ref, FormulaError(f"{cause}. {_RECALCULATE}"))
