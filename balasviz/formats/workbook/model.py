"""A workbook's model, as cells, and its way into a Draft."""

from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from balasviz.formats.table.cells import RELATION_AND_SIDE, relation_in, states_an_amount
from balasviz.formats.table.labels import kind_in
from balasviz.formats.workbook.book import Book, Spot
from balasviz.formats.workbook.formulas import Formulas, refusal
from balasviz.formats.workbook.naming import (
    ABOVE,
    BELOW,
    LEFT,
    RIGHT,
    blocks,
    row_names,
    text_at,
    variable_names,
)
from balasviz.formats.workbook.scalars import Linear
from balasviz.formats.workbook.values import Values
from balasviz.problem import limits
from balasviz.problem.declared import Declared
from balasviz.problem.draft import Draft
from balasviz.problem.errors import InputError, some
from balasviz.problem.model import Relation, Row
from balasviz.problem.numbers import Number


class Written(NamedTuple):
    """A relation that stands in a cell, with the cells on its two sides. `<= 10` is its own right side."""

    sign: Spot
    text: str
    left: Spot
    right: Spot


def written_relations(book: Book, sheet: str) -> Iterator[Written]:
    """Between its sides in a row or a column, or after both of them. A lone = in a heading is none."""

    def figure(spot: Spot, way: tuple[int, int]) -> Spot | None:
        for _ in range(3):  # there may be an empty cell or two between
            spot = spot.moved(*way)
            if cell := book.cell(spot):
                return spot if cell.formula or not (text_at(book, spot) or relation_in(cell.text)) else None
        return None

    for sign, cell in book.cells(sheet).items():
        if cell.kind == "text" and (both := RELATION_AND_SIDE.fullmatch(cell.text)):
            if side := figure(sign, LEFT) or figure(sign, ABOVE):
                yield Written(sign, both[1], side, sign)
        elif cell.kind == "text" and (text := relation_in(cell.text)):
            left, right, above, below = (figure(sign, way) for way in (LEFT, RIGHT, ABOVE, BELOW))
            if left and right:
                yield Written(sign, text, left, right)
            elif above and below:
                yield Written(sign, text, above, below)
            elif left and (before := figure(left, LEFT)):
                yield Written(sign, text, before, left)
            elif right or below:  # the left side may be an empty cell: a variable, or a missing total
                yield Written(sign, text, sign.moved(*(LEFT if right else ABOVE)), right or below or sign)
            elif left:
                yield Written(sign, text, left, sign.moved(*RIGHT))


def ranges(spots: Iterable[Spot], home: str) -> str:
    areas = blocks(spots)
    return some(
        (str(area) if area.first.sheet == home else f"{area.first.sheet}!{area}" for area in areas), 12
    )


class CellModel:
    def __init__(self, formulas: Formulas, sheet: str, variables: Collection[Spot]) -> None:
        if len(variables) > limits.MAX_VARIABLES:
            raise InputError(limits.TOO_MANY_VARIABLES)
        self.book, self.sheet = formulas.book, sheet
        self.values = Values(formulas, variables)
        self.draft = Draft()
        self._names = variable_names(self.book, variables)
        for spot, name in self._names.items():
            self.draft.variable(name, spot.place)
        self.sheets = {sheet}  # those that have played a part
        self._rows: list[tuple[Spot, Linear, Relation]] = []

    def declared(self, spot: Spot) -> Declared:
        return self.draft.variables[self._names[spot]]

    def set_objective(self, amount: Number | Linear, spot: Spot) -> None:
        total = self.values.difference(amount, 0, spot)
        if not isinstance(amount, Linear):
            self.draft.notice(
                f"The objective, {spot}, does not depend on any variable. Check that its cell holds a formula."
            )
        self.draft.objective, self.draft.constant = self._named(total), total.constant

    def add_row(self, spot: Spot, left: Number | Linear, relation: Relation, right: Number | Linear) -> None:
        if len(self._rows) >= limits.MAX_ROWS:
            raise InputError(limits.TOO_MANY_ROWS, spot.place)
        self._rows.append((spot, self.values.difference(left, right, spot), relation))

    def _named(self, total: Linear) -> dict[str, Number]:
        return {self._names[spot]: value for spot, value in total.terms.items() if value}

    def _check_tested_variables(self) -> None:
        """COUNTIF and its kin were read as linear, which is right only for 0-1 variables."""
        any_is_declared = any(one.kind for one in self.draft.variables.values())
        for spot, function in self.values.calculator.tested.items():
            declared = self.declared(spot)
            is_from_0_to_1 = declared.lower in (0, 1) and declared.upper in (0, 1)
            if any_is_declared and declared.kind != "binary" and not (declared.whole and is_from_0_to_1):
                cause = f"is tested by {function}, which is linear only for a 0-1 variable. Declare it binary"
                raise refusal(spot, cause)

    def finish(self) -> Draft:
        self._check_tested_variables()
        self._rows.sort(key=lambda row: row[0])
        names = row_names(self.book, [spot for spot, _, _ in self._rows])
        for name, (spot, total, relation) in zip(names, self._rows, strict=True):
            self.draft.add_row(Row(name, self._named(total), relation, -total.constant, place=spot.place))
        for notice in self.values.notices():
            self.draft.notice(notice)
        seen = self.values.seen | set(self._names)
        unread = [
            spot
            for sheet in {self.sheet, *(spot.sheet for spot in seen)}
            for spot, cell in self.book.cells(sheet).items()
            if spot not in seen
            and (not text_at(self.book, spot) or states_an_amount(cell.text))
            and not relation_in(cell.text)
            and not kind_in(cell.text)
        ]
        if unread:
            self.draft.notice(f"Not part of the model, and not read: {ranges(unread, self.sheet)}.")
        self.sheets |= {spot.sheet for spot in seen}
        return self.draft
