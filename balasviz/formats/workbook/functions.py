"""Excel's arithmetic, on values that may be linear in the variables."""

import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import product
from math import prod
from typing import NamedTuple, TypeAlias

from balasviz.formats.table.figures import is_number
from balasviz.formats.workbook.book import Spot
from balasviz.problem.errors import InputError
from balasviz.problem.limits import TOO_MANY_DIGITS
from balasviz.problem.numbers import Number, read_number, size, tidy, within_limit


class CannotFollow(Exception):
    """Why a formula has no linear value. Its text follows the cell's address."""


@dataclass
class Linear:
    terms: dict[Spot, Number] = field(default_factory=dict)
    constant: Number = 0


class Unusable(NamedTuple):
    """An error value. It matters only if the model uses it."""

    error: InputError


Scalar: TypeAlias = Number | Linear | Unusable | str | bool | None


class Grid(NamedTuple):
    """Empty cells are left out, so a whole column takes no more room than its contents."""

    height: int
    width: int
    values: dict[tuple[int, int], Scalar]


Value: TypeAlias = Scalar | Grid

_NOT_LINEAR = "is not linear: it {}. Only linear problems can be solved"
_COMPARISONS: dict[str, Callable[[int, int], bool]] = {
    **{"=": operator.eq, "<>": operator.ne, "<": operator.lt},
    **{"<=": operator.le, ">": operator.gt, ">=": operator.ge},
}


def as_grid(value: Value) -> Grid:
    return value if isinstance(value, Grid) else Grid(1, 1, {(0, 0): value})


def as_amount(value: Scalar) -> Number | Linear:
    """As an operator sees it: an empty cell is 0, TRUE is 1, and text may spell a number."""
    if isinstance(value, Unusable):
        raise value.error
    if isinstance(value, str):
        try:
            return read_number(value)
        except InputError:
            raise CannotFollow(f"needs a number, and gets the text '{value[:40]}'") from None
    return int(value or 0) if value is None or isinstance(value, bool) else value


class Calculator:
    def __init__(self, spend: Callable[[int], None]) -> None:
        self._spend = spend
        self.ignored: dict[str, None] = {}  # text that looks like a number, but that a sum passes over

    def call(self, name: str, values: list[Value]) -> Value:
        if name in _COMPARISONS:
            return self._each(lambda a, b: _COMPARISONS[name](_order(a, b), 0), values)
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
            case ",", 2:
                scalars = (one for value in values for one in as_grid(value).values.values())
                listed = {(k, 0): one for k, one in enumerate(scalars)}
                self._spend(len(listed))
                return Grid(len(listed), 1, listed)
            case "SUM", _:
                return self.total((amount, 1) for amount in self._amounts(values))
            case "AVERAGE", _:
                amounts = list(self._amounts(values))
                return self.total((amount, _inverse(len(amounts))) for amount in amounts)
            case "PRODUCT", _:
                return self.total([_scaled(list(self._amounts(values)))])
            case "SUMPRODUCT", _:
                return self._sum_product([as_grid(value) for value in values])
            case "SUMIF", 2 | 3:
                return self._sum_if(
                    as_grid(values[0]), values[1], as_grid(values[-1] if values[2:] else values[0])
                )
            case "MMULT", 2:
                return self._matrix_product(as_grid(values[0]), as_grid(values[1]))
            case "TRANSPOSE", 1:
                height, width, cells = as_grid(values[0])
                return Grid(width, height, {(c, r): one for (r, c), one in cells.items()})
            case "IF", 2 | 3:
                return self._each(lambda test, yes, no=False: yes if _constant(test, "IF") else no, values)
            case "ABS", 1:
                return self._each(lambda a: size(_constant(a, "ABS")), values)
            case (("MAX" | "MIN"), _):
                numbers = [_constant(amount, name) for amount in self._amounts(values)] or [0]
                return max(numbers) if name == "MAX" else min(numbers)
        if any(isinstance(one, Linear) for value in values for one in as_grid(value).values.values()):
            raise CannotFollow(
                f"applies {name} to variables. Only + - * /, SUM, SUMPRODUCT and the like are linear"
            )
        raise CannotFollow(f"uses {name}, which is not worked out here. Give that part a cell of its own")

    def total(self, parts: Iterable[tuple[Number | Linear, Number]]) -> Number | Linear:
        """The sum of each amount times its factor."""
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

    def _each(self, work: Callable[..., Scalar], values: list[Value]) -> Value:
        """Cell by cell. A single value, row or column is repeated to fill the others' shape."""
        grids = [as_grid(value) for value in values]
        height, width = max(grid.height for grid in grids), max(grid.width for grid in grids)
        if any(grid.height not in (1, height) or grid.width not in (1, width) for grid in grids):
            raise CannotFollow("combines ranges of different sizes")
        self._spend(4 * height * width)
        results = {
            (r, c): work(*(grid.values.get((r % grid.height, c % grid.width)) for grid in grids))
            for r, c in product(range(height), range(width))
        }
        return results[0, 0] if height == width == 1 else Grid(height, width, results)

    def _sum_product(self, grids: list[Grid]) -> Number | Linear:
        if len({(grid.height, grid.width) for grid in grids}) > 1:
            raise CannotFollow("gives SUMPRODUCT ranges of different sizes")
        places = min((grid.values for grid in grids), key=len)
        self._spend(len(places) * len(grids))
        return self.total(
            _scaled([self._in_range(grid.values.get(at)) or 0 for grid in grids]) for at in places
        )

    def _sum_if(self, tested: Grid, wanted: Value, added: Grid) -> Value:
        def matching(criterion: Scalar) -> Scalar:
            test, target = _criterion(criterion)
            self._spend(len(added.values))
            chosen = (one for at, one in added.values.items() if _meets(tested.values.get(at), test, target))
            return self.total((self._in_range(one) or 0, 1) for one in chosen)

        if (tested.height, tested.width) != (added.height, added.width):
            raise CannotFollow("gives SUMIF ranges of different sizes")
        return self._each(matching, [wanted])

    def _matrix_product(self, left: Grid, right: Grid) -> Grid:
        if left.width != right.height:
            raise CannotFollow("gives MMULT ranges that do not fit together")
        self._spend(2 * left.height * left.width * right.width)
        results: dict[tuple[int, int], Scalar] = {}
        for r, c in product(range(left.height), range(right.width)):
            pairs = ((left.values.get((r, k)), right.values.get((k, c))) for k in range(left.width))
            results[r, c] = self.total(_scaled([as_amount(a), as_amount(b)]) for a, b in pairs)
        return Grid(left.height, right.width, results)


def _checked(value: Number) -> Number:
    if not within_limit(value):
        raise CannotFollow(f"cannot be worked out exactly: {TOO_MANY_DIGITS}")
    return tidy(value)


def _scaled(factors: list[Number | Linear]) -> tuple[Number | Linear, Number]:
    """A product, as its one linear factor and the product of the rest."""
    linear = [one for one in factors if isinstance(one, Linear)]
    factor = prod(one for one in factors if not isinstance(one, Linear))
    if len(linear) > 1 and factor:
        raise CannotFollow(_NOT_LINEAR.format("multiplies variables together"))
    return linear[0] if linear else 1, factor


def _constant(value: Scalar, function: str) -> Number:
    amount = as_amount(value)
    if isinstance(amount, Linear):
        raise CannotFollow(_NOT_LINEAR.format(f"applies {function} to a variable"))
    return amount


def _inverse(amount: Number | Linear) -> Number:
    if isinstance(amount, Linear):
        raise CannotFollow(_NOT_LINEAR.format("divides by a variable"))
    if not amount:
        raise CannotFollow("divides by zero")
    return tidy(1 / Fraction(amount))


def _power(base: Scalar, exponent: Scalar) -> Scalar:
    power = _constant(exponent, "a power")
    if power == 1:
        return as_amount(base)
    number = _constant(base, "a power")
    if power.denominator != 1 or size(power) > 100:
        raise CannotFollow("has a power that is not worked out here. Give it a cell of its own")
    return _checked((number if power >= 0 else _inverse(number)) ** int(size(power)))


def _order(a: Scalar, b: Scalar) -> int:
    """-1, 0 or 1. Text comes after every number, and its letter case does not matter."""
    if isinstance(a, str) or isinstance(b, str):
        left, right = (
            (1, (one or "").lower())
            if isinstance(one, str | None)
            else (0, str(_constant(one, "a comparison")))
            for one in (a, b)
        )
        return 0 if left == right else -1 if left < right else 1
    difference = _constant(a, "a comparison") - _constant(b, "a comparison")
    return 0 if not difference else -1 if difference < 0 else 1


def _criterion(value: Scalar) -> tuple[str, Scalar]:
    if not isinstance(value, str):
        return "=", _constant(value, "SUMIF")
    if "*" in value or "?" in value:
        raise CannotFollow("gives SUMIF a pattern, which is not worked out here")
    test = next((sign for sign in ("<=", ">=", "<>", "<", ">", "=") if value.startswith(sign)), "")
    rest = value.removeprefix(test)
    return test or "=", as_amount(rest) if is_number(rest) else rest


def _meets(value: Scalar, test: str, target: Scalar) -> bool:
    if isinstance(value, str) and test == "=" and not isinstance(target, str) and is_number(value):
        value = as_amount(value)
    if isinstance(value, Linear):
        raise CannotFollow(_NOT_LINEAR.format("lets SUMIF test a variable"))
    if value is None or isinstance(value, str) != isinstance(target, str):
        return test == "<>" if target != "" else (test == "=") == (value is None)
    return _COMPARISONS[test](_order(value, target), 0)
