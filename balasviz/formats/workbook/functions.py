"""Excel's operators and functions, applied to values that may be linear in the variables."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import product
from math import prod
from typing import NamedTuple

from balasviz.formats.table.number_reader import is_number
from balasviz.formats.tokens import NUMBER
from balasviz.formats.workbook.book import CellRef
from balasviz.formats.workbook.scalars import (
    Amount,
    ExcelError,
    FormulaError,
    Grid,
    Linear,
    Scalar,
    Value,
    as_amount,
    as_constant,
    as_grid,
    as_rectangle,
    compare,
    not_linear,
    scalars_in,
)
from balasviz.problem.limits import TOO_MANY_DIGITS
from balasviz.problem.numbers import Number, int_if_whole, is_within_digit_limit, magnitude, show_number

_SAME_SIZE = "Give each range the same number of rows and the same number of columns"
_OWN_CELL = "Move that part of the formula to a separate cell, so that the workbook stores its value"
_PLAIN_NUMBER = re.compile(rf" *[-+]?{NUMBER} *")
# Excel reads "50%", "$5" and "1/2/2025" as numbers, by rules that depend on the user's country.
_NUMBER_IN_A_FORMAT = re.compile(r"[-+($€£ ]*[0-9][-0-9.,/:%)$€£ ]*")


class Criterion(NamedTuple):
    """A condition of SUMIF, SUMIFS, COUNTIF or COUNTIFS, such as "red" or ">=7"."""

    relation: str
    target: Scalar

    def accepts(self, value: Scalar) -> bool:
        """Return whether a cell's value meets this criterion. A value of another type meets only "<>"."""
        if isinstance(value, FormulaError):
            raise value
        if self.target is None:  # "=" asks for an empty cell, and "<>" for any other.
            return (value is None) == (self.relation == "=")
        if self.target == "":
            return value in (None, "")
        if isinstance(value, str) and self.relation == "=" and _PLAIN_NUMBER.fullmatch(value):
            value = as_amount(value)
        has_other_type = any(isinstance(value, kind) != isinstance(self.target, kind) for kind in (bool, str))
        if value is None or has_other_type:
            return self.relation == "<>"
        return compare(value, self.relation, self.target)


def read_criterion(value: Scalar, function: str) -> Criterion:
    """Return the criterion that an argument such as 5, "red" or ">=7" states. `function` is named in errors."""
    if isinstance(value, bool) or value == "":
        return Criterion("=", value)
    if not isinstance(value, str):
        return Criterion("=", as_constant(value, function))
    sign = next((sign for sign in ("<=", ">=", "<>", "<", ">", "=") if value.startswith(sign)), "")
    relation, text = sign or "=", value.removeprefix(sign)
    if _PLAIN_NUMBER.fullmatch(text):
        return Criterion(relation, as_amount(text))
    if text.upper() in ("TRUE", "FALSE"):
        return Criterion(relation, text.upper() == "TRUE")
    if re.search("[*?~]", text):
        raise FormulaError(
            f"gives {function} the pattern '{text[:40]}', but balasviz does not support the wildcards *, ? "
            "and ~. Write the exact text to look for"
        )
    if _NUMBER_IN_A_FORMAT.fullmatch(text) or (not text and relation not in ("=", "<>")):
        raise FormulaError(
            f"gives {function} the condition '{value[:40]}', which balasviz cannot read. Write the "
            "condition with a plain number, such as '>=0.5'"
        )
    return Criterion(relation, text or None)


class Calculator:
    """Excel's operators and functions. `count_work` is called with the cost of each calculation."""

    def __init__(self, count_work: Callable[[int], None]) -> None:
        self._count_work = count_work
        self.ignored_texts: dict[str, None] = {}  # These texts look like numbers, but a sum skipped them.
        # These variables must be 0-1. Each maps to the name of the function that tests it.
        self.tested: dict[CellRef, str] = {}
        # These work cell by cell. Each key is a name and a number of arguments.
        self._cell_operations: dict[tuple[str, int], Callable[..., Scalar]] = {
            ("+", 2): lambda a, b: self.total([(as_amount(a), 1), (as_amount(b), 1)]),
            ("-", 2): lambda a, b: self.total([(as_amount(a), 1), (as_amount(b), -1)]),
            ("negate", 1): lambda a: self.total([(as_amount(a), -1)]),
            ("*", 2): lambda a, b: self.total([_split_product([as_amount(a), as_amount(b)])]),
            ("/", 2): lambda a, b: self.total([(as_amount(a), _reciprocal(as_amount(b)))]),
            ("^", 2): _power,
            ("&", 2): lambda a, b: _as_text(a) + _as_text(b),
            ("IFERROR", 2): lambda a, other: other if _is_error(a) else a,
            ("ISERROR", 1): _is_error,
            ("ISNUMBER", 1): lambda a: not _is_error(a) and not isinstance(a, str | bool | None),
            ("ISBLANK", 1): lambda a: not _is_error(a) and a is None,
            ("NOT", 1): lambda a: not as_constant(a, "NOT"),
            ("ABS", 1): lambda a: magnitude(as_constant(a, "ABS")),
        }

    def call(self, name: str, values: list[Value]) -> Value:
        if operation := self._cell_operations.get((name, len(values))):
            return self._cell_by_cell(operation, values)
        if name.startswith("{"):  # The name of an array in braces has a ";" for each row after the first.
            width = len(values) // (name.count(";") + 1)
            cells = {divmod(k, width): as_grid(value).values.get((0, 0)) for k, value in enumerate(values)}
            return Grid(len(values) // width, width, cells)
        match name, len(values):
            case (("=" | "<>" | "<" | "<=" | ">" | ">="), 2):
                return self._cell_by_cell(lambda a, b: compare(a, name, b), values)
            case ",", 2:
                listed = {(k, 0): cell for k, cell in enumerate(scalars_in(values))}
                self._count_work(len(listed))
                return Grid(len(listed), 1, listed, is_union=True)
            case "SINGLE", 1:  # This is how a file stores the operator @.
                return as_rectangle(values[0]).values.get((0, 0))
            case "SUM", _:
                return self.total((amount, 1) for amount in self._amounts(values))
            case "AVERAGE", _:
                amounts = list(self._amounts(values))
                share = _reciprocal(len(amounts))
                return self.total((amount, share) for amount in amounts)
            case "PRODUCT", _:
                return self.total([_split_product(list(self._amounts(values)) or [0])])
            case "SUMPRODUCT", _:
                return self._sum_product([as_rectangle(value) for value in values])
            case "SUMIF", 2 | 3:
                return self._sum_if(name, values[2] if values[2:] else values[0], values[:2])
            case "SUMIFS", count if count >= 3 and count % 2 == 1:
                return self._sum_if(name, values[0], values[1:])
            case (("COUNTIF" | "COUNTIFS"), count) if count % 2 == 0:
                return self._sum_if(name, self._ones_like(values[0]), values)
            case "MMULT", 2:
                return self._matrix_product(as_rectangle(values[0]), as_rectangle(values[1]))
            case "TRANSPOSE", 1:
                height, width, cells, _ = as_rectangle(values[0])
                return Grid(width, height, {(c, r): cell for (r, c), cell in cells.items()})
            case "IF", 2 | 3:
                return self._if(*values)
            case (("AND" | "OR"), _):
                truths = [as_constant(cell, name) for cell in scalars_in(values) if not isinstance(cell, str)]
                return all(truths) if name == "AND" else any(truths)
            case (("TRUE" | "FALSE"), _):  # LibreOffice writes these as functions.
                return name == "TRUE"
            case (("MAX" | "MIN"), _):
                numbers = [as_constant(amount, name) for amount in self._amounts(values)] or [0]
                return max(numbers) if name == "MAX" else min(numbers)
        raise _unknown_function(name, values)

    def total(self, parts: Iterable[tuple[Amount, Number]]) -> Amount:
        terms: dict[CellRef, Number] = {}
        constant: Number = 0
        is_linear = False
        for amount, factor in parts:
            if isinstance(amount, Linear):
                self._count_work(len(amount.terms))
                for ref, value in amount.terms.items() if factor else ():
                    terms[ref] = _within_digit_limit(terms.get(ref, 0) + value * factor)
                amount, is_linear = amount.constant, True
            if amount:
                constant = _within_digit_limit(constant + amount * factor)
        return Linear(terms, constant) if is_linear else constant

    def _amount_in_range(self, value: Scalar) -> Amount | None:
        """Return the amount in a cell of a range, or None for an empty cell, text or a truth value, as in Excel."""
        if isinstance(value, str | bool):
            if isinstance(value, bool) or is_number(value):
                self.ignored_texts[str(value).upper()] = None
            return None
        return None if value is None else as_amount(value)

    def _amounts(self, values: Sequence[Value]) -> Iterator[Amount]:
        """Yield each amount that a function such as SUM finds in its arguments, which may be ranges."""
        for value in values:
            if isinstance(value, Grid):
                self._count_work(len(value.values))
                amounts = map(self._amount_in_range, value.values.values())
                yield from (amount for amount in amounts if amount is not None)
            else:
                yield as_amount(value)

    def _cell_by_cell(self, operation: Callable[..., Scalar], values: Sequence[Value]) -> Value:
        """Apply `operation` cell by cell. A single value, row or column is repeated to fill the others' shape."""
        grids = [as_rectangle(value) if isinstance(value, Grid) else as_grid(value) for value in values]
        height, width = max(grid.height for grid in grids), max(grid.width for grid in grids)
        if any(grid.height not in (1, height) or grid.width not in (1, width) for grid in grids):
            raise FormulaError(f"combines ranges of different sizes. {_SAME_SIZE}")
        self._count_work(4 * height * width)
        results: dict[tuple[int, int], Scalar] = {}
        for r, c in product(range(height), range(width)):
            cells = [grid.values.get((r % grid.height, c % grid.width)) for grid in grids]
            try:
                results[r, c] = operation(*cells)
            except FormulaError as error:
                results[r, c] = error
        return results[0, 0] if height == width == 1 else Grid(height, width, results)

    def _if(self, test: Value, if_true: Value, if_false: Value = False) -> Value:
        tests = as_rectangle(test)
        if (tests.height, tests.width) == (1, 1):
            return if_true if as_constant(tests.values.get((0, 0)), "IF") else if_false
        arguments = [test, if_true, if_false]
        return self._cell_by_cell(lambda cell, yes, no: yes if as_constant(cell, "IF") else no, arguments)

    def _sum_product(self, grids: list[Grid]) -> Amount:
        if len({(grid.height, grid.width) for grid in grids}) > 1:
            raise FormulaError(f"gives SUMPRODUCT ranges of different sizes. {_SAME_SIZE}")
        positions = min((grid.values for grid in grids), key=len)
        self._count_work(len(positions) * len(grids))
        factors = ([self._amount_in_range(grid.values.get(key)) or 0 for grid in grids] for key in positions)
        return self.total(map(_split_product, factors))

    def _ones_like(self, value: Value) -> Grid:
        """Return a grid of 1s shaped like `value`, for COUNTIF to add up. A huge range gets 1s only where filled."""
        height, width, values, _ = as_rectangle(value)
        is_whole_column = height * width > 100 * len(values) + 10_000
        self._count_work(len(values) if is_whole_column else height * width)
        positions = values if is_whole_column else product(range(height), range(width))
        return Grid(height, width, dict.fromkeys(positions, 1))

    def _sum_if(self, function: str, summed: Value, conditions: Sequence[Value]) -> Value:
        """Add up the cells of `summed` that meet every condition. `conditions` alternates ranges and criteria."""
        added, ranges = as_rectangle(summed), [as_rectangle(value) for value in conditions[::2]]
        if any((grid.height, grid.width) != (added.height, added.width) for grid in ranges):
            raise FormulaError(f"gives {function} ranges of different sizes. {_SAME_SIZE}")

        def total_for(*written: Scalar) -> Scalar:
            criteria = [read_criterion(cell, function) for cell in written]
            leaves_out_empty_cells = len(added.values) < added.height * added.width
            if function.startswith("COUNT") and leaves_out_empty_cells and criteria[0].accepts(None):
                raise FormulaError(
                    f"uses {function} to count the empty cells of a whole column or row, which balasviz "
                    "cannot do. Use a smaller range, such as B2:B20"
                )
            self._count_work(len(added.values) * len(ranges))
            amounts = (
                self._if_accepted(function, cell, [grid.values.get(position) for grid in ranges], criteria)
                for position, cell in added.values.items()
            )
            return self.total((amount, 1) for amount in amounts)

        return self._cell_by_cell(total_for, conditions[1::2])

    def _if_accepted(
        self, function: str, added: Scalar, tested: list[Scalar], criteria: list[Criterion]
    ) -> Amount:
        """Return what one position adds to a SUMIFS: `added` if each of `tested` meets its criterion, or else 0."""
        pairs = list(zip(criteria, tested, strict=True))
        if not all(criterion.accepts(cell) for criterion, cell in pairs if not isinstance(cell, Linear)):
            return 0
        amount = self._amount_in_range(added) or 0
        on_variables = [(criterion, cell) for criterion, cell in pairs if isinstance(cell, Linear)]
        if not on_variables:
            return amount
        variables = {ref for cell in (amount, *tested) if isinstance(cell, Linear) for ref in cell.terms}
        if len(variables) > 1:
            raise not_linear(
                f"uses {function} with a condition on one variable to add up or test another variable"
            )

        def added_at(x: int) -> Number:
            is_accepted = all(criterion.accepts(_value_at(cell, x)) for criterion, cell in on_variables)
            return _value_at(amount, x) if is_accepted else 0

        # A test of one 0-1 variable has only two cases, so its result can be written as a linear expression.
        self.tested |= dict.fromkeys(variables, function)
        return Linear(dict.fromkeys(variables, added_at(1) - added_at(0)), added_at(0))

    def _matrix_product(self, left: Grid, right: Grid) -> Grid:
        if left.width != right.height:
            raise FormulaError(
                "gives MMULT ranges whose sizes do not match. The first range must have as many columns as "
                "the second has rows"
            )
        self._count_work(2 * left.height * left.width * right.width)
        results: dict[tuple[int, int], Scalar] = {}
        for r, c in product(range(left.height), range(right.width)):
            pairs = ((left.values.get((r, k)), right.values.get((k, c))) for k in range(left.width))
            results[r, c] = self.total(_split_product([as_amount(a), as_amount(b)]) for a, b in pairs)
        return Grid(left.height, right.width, results)


def _unknown_function(name: str, values: list[Value]) -> FormulaError:
    """Return the error for a function that balasviz cannot calculate, or an earlier error in its arguments."""
    given = list(scalars_in(values))
    if any(isinstance(cell, Linear) for cell in given):
        cause = (
            f"applies {name} to variables, and balasviz cannot turn that function into a linear expression. "
            "Write the formula with + - * /, SUM or SUMPRODUCT"
        )
        return FormulaError(cause)
    # An Excel error is not passed on, because the function may be one that catches it.
    earlier = (cell for cell in given if isinstance(cell, FormulaError) and not isinstance(cell, ExcelError))
    own = FormulaError(f"uses {name}, which balasviz cannot calculate. {_OWN_CELL}")
    return next(earlier, own)


def _value_at(amount: Amount, x: int) -> Number:
    """Return the value of an amount that has at most one variable, when that variable is x."""
    return amount.constant + x * sum(amount.terms.values()) if isinstance(amount, Linear) else amount


def _is_error(value: Scalar) -> bool:
    """Return whether Excel would show an error. Raise any other FormulaError, because the answer is then unknown."""
    if isinstance(value, FormulaError) and not isinstance(value, ExcelError):
        raise value
    return isinstance(value, ExcelError)


def _as_text(value: Scalar) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if value is None or isinstance(value, str):
        return value or ""
    text = show_number(number := as_constant(value, "&"))
    return f"{float(number):.15g}" if "/" in text else text


def _within_digit_limit(value: Number) -> Number:
    if not is_within_digit_limit(value):
        raise FormulaError(f"cannot be calculated exactly: {TOO_MANY_DIGITS}")
    return int_if_whole(value)


def _split_product(factors: list[Amount]) -> tuple[Amount, Number]:
    """Return a product's linear factor (or 1), and the product of its numbers. Refuse a product of variables."""
    linear = [part for part in factors if isinstance(part, Linear)]
    factor = prod(part for part in factors if not isinstance(part, Linear))
    if len(linear) > 1 and factor:
        raise not_linear("multiplies variables together")
    return linear[0] if linear else 1, factor


def _reciprocal(amount: Amount) -> Number:
    if isinstance(amount, Linear):
        raise not_linear("divides by a variable")
    if not amount:
        raise ExcelError("divides by zero. Check the cells that its formula divides by")
    return int_if_whole(1 / Fraction(amount))


def _power(base: Scalar, exponent: Scalar) -> Scalar:
    power = as_constant(exponent, "a power")
    if power == 1:
        return as_amount(base)
    number = as_constant(base, "a power")
    if power.denominator != 1 or magnitude(power) > 100:
        raise FormulaError(f"has a power that balasviz cannot calculate. {_OWN_CELL}")
    return _within_digit_limit((number if power >= 0 else _reciprocal(number)) ** int(magnitude(power)))
