"""Excel's operators and functions, on values that may be linear in the variables."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import product
from math import prod

from balasviz.formats.table.figures import is_number
from balasviz.formats.workbook.book import Spot
from balasviz.formats.workbook.criteria import Criterion, read_criterion
from balasviz.formats.workbook.scalars import (
    CannotFollow,
    ExcelError,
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
)
from balasviz.problem.limits import TOO_MANY_DIGITS
from balasviz.problem.numbers import Number, show_number, size, tidy, within_limit


class Calculator:
    def __init__(self, spend: Callable[[int], None]) -> None:
        self._spend = spend
        self.ignored: dict[str, None] = {}  # text that looks like a number, but that a sum passes over
        # These variables must be 0-1. Each has the name of the function that tests it.
        self.tested: dict[Spot, str] = {}

    def call(self, name: str, values: list[Value]) -> Value:
        """Return the result of an operator or a function, or the reason why it has none."""
        try:
            return self._call(name, values)
        except CannotFollow as why:
            return why

    def _call(self, name: str, values: list[Value]) -> Value:
        if name.startswith("{"):
            width = len(values) // (name.count(";") + 1)
            scalars = (as_grid(value).values.get((0, 0)) for value in values)
            return Grid(len(values) // width, width, {divmod(k, width): one for k, one in enumerate(scalars)})
        match name, len(values):
            case "+", 2:
                return self._each(lambda a, b: self.total([(as_amount(a), 1), (as_amount(b), 1)]), values)
            case "-", 2:
                return self._each(lambda a, b: self.total([(as_amount(a), 1), (as_amount(b), -1)]), values)
            case "negate", 1:
                return self._each(lambda a: self.total([(as_amount(a), -1)]), values)
            case "*", 2:
                return self._each(lambda a, b: self.total([_scaled([as_amount(a), as_amount(b)])]), values)
            case "/", 2:
                return self._each(lambda a, b: self.total([(as_amount(a), _inverse(as_amount(b)))]), values)
            case "^", 2:
                return self._each(_power, values)
            case "&", 2:
                return self._each(lambda a, b: _as_text(a) + _as_text(b), values)
            case (("=" | "<>" | "<" | "<=" | ">" | ">="), 2):
                return self._each(lambda a, b: compare(a, name, b), values)
            case ",", 2:
                scalars = (one for value in values for one in as_grid(value).values.values())
                listed = {(k, 0): one for k, one in enumerate(scalars)}
                self._spend(len(listed))
                return Grid(len(listed), 1, listed, is_union=True)
            case "SINGLE", 1:  # this is how a file stores the operator @
                return as_rectangle(values[0]).values.get((0, 0))
            case "SUM", _:
                return self.total((amount, 1) for amount in self._amounts(values))
            case "AVERAGE", _:
                amounts = list(self._amounts(values))
                share = _inverse(len(amounts))
                return self.total((amount, share) for amount in amounts)
            case "PRODUCT", _:
                return self.total([_scaled(list(self._amounts(values)) or [0])])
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
                return Grid(width, height, {(c, r): one for (r, c), one in cells.items()})
            case "IF", 2 | 3:
                return self._if(*values)
            case "IFERROR", 2:
                return self._each(lambda a, other: other if _is_error(a) else a, values)
            case "ISERROR", 1:
                return self._each(_is_error, values)
            case "ISNUMBER", 1:
                return self._each(_is_number, values)
            case "ISBLANK", 1:
                return self._each(lambda a: not _is_error(a) and a is None, values)
            case "NOT", 1:
                return self._each(lambda a: not as_constant(a, name), values)
            case (("AND" | "OR"), _):
                cells_tested = (one for value in values for one in as_grid(value).values.values())
                truths = [as_constant(one, name) for one in cells_tested if not isinstance(one, str)]
                return all(truths) if name == "AND" else any(truths)
            case (("TRUE" | "FALSE"), _):  # LibreOffice writes these as functions
                return name == "TRUE"
            case "ABS", 1:
                return self._each(lambda a: size(as_constant(a, name)), values)
            case (("MAX" | "MIN"), _):
                numbers = [as_constant(amount, name) for amount in self._amounts(values)] or [0]
                return max(numbers) if name == "MAX" else min(numbers)
        raise _unknown_function(name, values)

    def total(self, parts: Iterable[tuple[Number | Linear, Number]]) -> Number | Linear:
        """Return the sum of each amount times its factor."""
        terms: dict[Spot, Number] = {}
        constant: Number = 0
        is_linear = False
        for amount, factor in parts:
            if isinstance(amount, Linear):
                self._spend(len(amount.terms))
                for spot, value in amount.terms.items() if factor else ():
                    terms[spot] = _checked(terms.get(spot, 0) + value * factor)
                amount, is_linear = amount.constant, True
            if amount:
                constant = _checked(constant + amount * factor)
        return Linear(terms, constant) if is_linear else constant

    def _in_range(self, value: Scalar) -> Number | Linear | None:
        """Within a range, Excel passes over text and truth values."""
        if isinstance(value, str | bool):
            if isinstance(value, bool) or is_number(value):
                self.ignored[str(value).upper()] = None
            return None
        return None if value is None else as_amount(value)

    def _amounts(self, values: Sequence[Value]) -> Iterator[Number | Linear]:
        for value in values:
            if isinstance(value, Grid):
                self._spend(len(value.values))
                yield from (
                    amount for one in value.values.values() if (amount := self._in_range(one)) is not None
                )
            else:
                yield as_amount(value)

    def _each(self, work: Callable[..., Scalar], values: Sequence[Value]) -> Value:
        """Apply `work` cell by cell. A single value, row or column is repeated to fill the others' shape."""
        grids = [as_rectangle(value) if isinstance(value, Grid) else as_grid(value) for value in values]
        height, width = max(grid.height for grid in grids), max(grid.width for grid in grids)
        if any(grid.height not in (1, height) or grid.width not in (1, width) for grid in grids):
            raise CannotFollow("combines ranges of different sizes")
        self._spend(4 * height * width)
        results: dict[tuple[int, int], Scalar] = {}
        for r, c in product(range(height), range(width)):
            try:
                results[r, c] = work(*(grid.values.get((r % grid.height, c % grid.width)) for grid in grids))
            except CannotFollow as why:
                results[r, c] = why
        return results[0, 0] if height == width == 1 else Grid(height, width, results)

    def _if(self, test: Value, if_true: Value, if_false: Value = False) -> Value:
        tests = as_rectangle(test)
        if (tests.height, tests.width) == (1, 1):
            return if_true if as_constant(tests.values.get((0, 0)), "IF") else if_false
        return self._each(
            lambda one, yes, no: yes if as_constant(one, "IF") else no, [test, if_true, if_false]
        )

    def _sum_product(self, grids: list[Grid]) -> Number | Linear:
        if len({(grid.height, grid.width) for grid in grids}) > 1:
            raise CannotFollow("gives SUMPRODUCT ranges of different sizes")
        places = min((grid.values for grid in grids), key=len)
        self._spend(len(places) * len(grids))
        return self.total(
            _scaled([self._in_range(grid.values.get(at)) or 0 for grid in grids]) for at in places
        )

    def _ones_like(self, value: Value) -> Grid:
        """Return a grid of the same shape that is full of 1s. To count cells is to add these up."""
        height, width, values, _ = as_rectangle(value)
        is_whole_column = height * width > 100 * len(values) + 10_000
        self._spend(len(values) if is_whole_column else height * width)
        places = values if is_whole_column else product(range(height), range(width))
        return Grid(height, width, dict.fromkeys(places, 1))

    def _sum_if(self, function: str, summed: Value, conditions: Sequence[Value]) -> Value:
        """Add the cells of `summed` that meet every condition. Each is a range, and then its criterion."""
        added, ranges = as_rectangle(summed), [as_rectangle(value) for value in conditions[::2]]
        if any((grid.height, grid.width) != (added.height, added.width) for grid in ranges):
            raise CannotFollow(f"gives {function} ranges of different sizes")

        def total_for(*written: Scalar) -> Scalar:
            criteria = [read_criterion(one, function) for one in written]
            leaves_out_empty_cells = len(added.values) < added.height * added.width
            if function.startswith("COUNT") and leaves_out_empty_cells and criteria[0].accepts(None):
                raise CannotFollow(f"lets {function} count the empty cells of a whole column or row")
            self._spend(len(added.values) * len(ranges))
            return self.total(
                (self._if_accepted(function, one, [grid.values.get(at) for grid in ranges], criteria), 1)
                for at, one in added.values.items()
            )

        return self._each(total_for, conditions[1::2])

    def _if_accepted(
        self, function: str, added: Scalar, tested: list[Scalar], criteria: list[Criterion]
    ) -> Number | Linear:
        """Return what one line adds to a SUMIFS. A test of one 0-1 variable is linear, since it has two cases."""
        pairs = list(zip(criteria, tested, strict=True))
        if not all(criterion.accepts(one) for criterion, one in pairs if not isinstance(one, Linear)):
            return 0
        amount = self._in_range(added) or 0
        on_variables = [(criterion, one) for criterion, one in pairs if isinstance(one, Linear)]
        if not on_variables:
            return amount
        variables = {spot for one in (amount, *tested) if isinstance(one, Linear) for spot in one.terms}
        if len(variables) > 1:
            raise not_linear(f"lets {function} combine several variables in one line")

        def added_at(x: int) -> Number:
            is_accepted = all(criterion.accepts(_value_at(one, x)) for criterion, one in on_variables)
            return _value_at(amount, x) if is_accepted else 0

        self.tested |= dict.fromkeys(variables, function)
        return Linear(dict.fromkeys(variables, added_at(1) - added_at(0)), added_at(0))

    def _matrix_product(self, left: Grid, right: Grid) -> Grid:
        if left.width != right.height:
            raise CannotFollow("gives MMULT ranges that do not fit together")
        self._spend(2 * left.height * left.width * right.width)
        results: dict[tuple[int, int], Scalar] = {}
        for r, c in product(range(left.height), range(right.width)):
            pairs = ((left.values.get((r, k)), right.values.get((k, c))) for k in range(left.width))
            results[r, c] = self.total(_scaled([as_amount(a), as_amount(b)]) for a, b in pairs)
        return Grid(left.height, right.width, results)


def _unknown_function(name: str, values: list[Value]) -> CannotFollow:
    given = [one for value in values for one in as_grid(value).values.values()]
    if any(isinstance(one, Linear) for one in given):
        return CannotFollow(
            f"applies {name} to variables. Only + - * /, SUM, SUMPRODUCT and the like are linear"
        )
    # An Excel error is not passed on, because the function may be one that catches it.
    earlier = (one for one in given if isinstance(one, CannotFollow) and not isinstance(one, ExcelError))
    own = CannotFollow(f"uses {name}, which balasviz cannot calculate. Give that part a cell of its own")
    return next(earlier, own)


def _value_at(amount: Number | Linear, x: int) -> Number:
    """Return the value of an amount that has at most one variable, when that variable is x."""
    return amount.constant + x * sum(amount.terms.values()) if isinstance(amount, Linear) else amount


def _is_error(value: Scalar) -> bool:
    if isinstance(value, CannotFollow) and not isinstance(value, ExcelError):
        raise value
    return isinstance(value, ExcelError)


def _is_number(value: Scalar) -> bool:
    return not _is_error(value) and not isinstance(value, str | bool | None)


def _as_text(value: Scalar) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if value is None or isinstance(value, str):
        return value or ""
    text = show_number(number := as_constant(value, "&"))
    return f"{float(number):.15g}" if "/" in text else text


def _checked(value: Number) -> Number:
    if not within_limit(value):
        raise CannotFollow(f"cannot be worked out exactly: {TOO_MANY_DIGITS}")
    return tidy(value)


def _scaled(factors: list[Number | Linear]) -> tuple[Number | Linear, Number]:
    """Split a product into its one linear factor and the product of the rest."""
    linear = [one for one in factors if isinstance(one, Linear)]
    factor = prod(one for one in factors if not isinstance(one, Linear))
    if len(linear) > 1 and factor:
        raise not_linear("multiplies variables together")
    return linear[0] if linear else 1, factor


def _inverse(amount: Number | Linear) -> Number:
    if isinstance(amount, Linear):
        raise not_linear("divides by a variable")
    if not amount:
        raise ExcelError("divides by zero")
    return tidy(1 / Fraction(amount))


def _power(base: Scalar, exponent: Scalar) -> Scalar:
    power = as_constant(exponent, "a power")
    if power == 1:
        return as_amount(base)
    number = as_constant(base, "a power")
    if power.denominator != 1 or size(power) > 100:
        raise CannotFollow("has a power that balasviz cannot calculate. Give it a cell of its own")
    return _checked((number if power >= 0 else _inverse(number)) ** int(size(power)))
