"""A workbook's model in terms of cells, and its conversion to a Draft."""

from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from balasviz.formats.table.cells import RELATION_AND_RHS, relation_in, states_an_amount
from balasviz.formats.table.labels import kind_in
from balasviz.formats.workbook import naming
from balasviz.formats.workbook.book import Book, CellRef, blocks
from balasviz.formats.workbook.formulas import Formulas, cell_error
from balasviz.formats.workbook.naming import ABOVE, BELOW, LEFT, RIGHT, label_at
from balasviz.formats.workbook.scalars import Amount, Linear
from balasviz.formats.workbook.values import CellValues
from balasviz.problem import limits
from balasviz.problem.declared import Declared
from balasviz.problem.draft import Draft
from balasviz.problem.errors import InputError, list_in_words
from balasviz.problem.model import Constraint, Relation
from balasviz.problem.numbers import Number


class SheetRelation(NamedTuple):
    """A relation such as <= in the cell `sign`, with the cells of its two sides. "<= 10" is its own right side."""

    sign: CellRef
    text: str
    left: CellRef
    right: CellRef


def relations_on_sheet(book: Book, sheet: str) -> Iterator[SheetRelation]:
    """Yield each relation on the sheet, with the cells of its sides. A sign with no number near it is skipped."""

    def nearest_number(ref: CellRef, direction: tuple[int, int]) -> CellRef | None:
        """Return the next filled cell in this direction if it holds a number or a formula, or else None."""
        for _ in range(3):  # One or two empty cells may lie between.
            ref = ref.moved(*direction)
            if cell := book.cell(ref):
                is_text = label_at(book, ref) or relation_in(cell.text)
                return ref if cell.formula or not is_text else None
        return None

    for sign, cell in book.cells(sheet).items():
        if cell.kind == "text" and (both := RELATION_AND_RHS.fullmatch(cell.text)):
            if side := nearest_number(sign, LEFT) or nearest_number(sign, ABOVE):
                yield SheetRelation(sign, both[1], side, sign)
        elif cell.kind == "text" and (text := relation_in(cell.text)):
            left, right = nearest_number(sign, LEFT), nearest_number(sign, RIGHT)
            above, below = nearest_number(sign, ABOVE), nearest_number(sign, BELOW)
            if left and right:
                yield SheetRelation(sign, text, left, right)
            elif above and below:
                yield SheetRelation(sign, text, above, below)
            elif left and (before := nearest_number(left, LEFT)):  # The relation follows both of its sides.
                yield SheetRelation(sign, text, before, left)
            elif side := right or below:  # An empty left side may be a variable, or a missing total.
                yield SheetRelation(sign, text, sign.moved(*(LEFT if right else ABOVE)), side)
            elif left:
                yield SheetRelation(sign, text, left, sign.moved(*RIGHT))


def describe_cells(refs: Iterable[CellRef], home: str) -> str:
    """Return the cells as text, such as "B2:D2 and Data!F5". The sheet `home` is not named."""
    areas = blocks(refs)
    return list_in_words((str(a) if a.first.sheet == home else f"{a.first.sheet}!{a}" for a in areas), 12)


class CellModel:
    """A problem whose variables are cells. `finish` turns it into a Draft."""

    def __init__(self, formulas: Formulas, sheet: str, variables: Collection[CellRef]) -> None:
        if len(variables) > limits.MAX_VARIABLES:
            raise InputError(limits.TOO_MANY_VARIABLES)
        self.book, self.sheet = formulas.book, sheet
        self.values = CellValues(formulas, variables)
        self.draft = Draft()
        self._names = naming.variable_names(self.book, variables)
        for ref, name in self._names.items():
            self.draft.variable(name, ref.place)
        self._constraints: list[tuple[CellRef, Linear, Relation]] = []

    def declared(self, ref: CellRef) -> Declared:
        return self.draft.variables[self._names[ref]]

    def set_objective(self, amount: Amount, ref: CellRef) -> None:
        total = self.values.difference(amount, 0, ref)
        if not isinstance(amount, Linear):
            advice = "Check that this cell holds a formula that uses the variable cells"
            self.draft.notice(f"The objective in cell {ref} does not depend on any variable. {advice}.")
        self.draft.objective, self.draft.constant = self._named_terms(total), total.constant

    def add_constraint(self, ref: CellRef, left: Amount, relation: Relation, right: Amount) -> None:
        if len(self._constraints) >= limits.MAX_CONSTRAINTS:
            raise InputError(limits.TOO_MANY_CONSTRAINTS, ref.place)
        self._constraints.append((ref, self.values.difference(left, right, ref), relation))

    def _named_terms(self, total: Linear) -> dict[str, Number]:
        return {self._names[ref]: value for ref, value in total.terms.items() if value}

    def _check_tested_variables(self) -> None:
        """Refuse a variable that COUNTIF or SUMIF tests, unless it is 0-1. With no kinds declared, all are 0-1."""
        any_is_declared = any(variable.kind for variable in self.draft.variables.values())
        for ref, function in self.values.calculator.tested.items():
            declared = self.declared(ref)
            is_from_0_to_1 = declared.lower in (0, 1) and declared.upper in (0, 1)
            if any_is_declared and declared.kind != "binary" and not (declared.is_integer and is_from_0_to_1):
                cause = (
                    f"is a variable that {function} tests with a condition. Such a test is linear only if "
                    "the variable is 0 or 1, so declare this variable binary"
                )
                raise cell_error(ref, cause)

    def finish(self) -> tuple[Draft, set[str]]:
        """Return the problem, with its constraints in the order of their cells, and the sheets that were read."""
        self._check_tested_variables()
        self._constraints.sort(key=lambda row: row[0])
        names = naming.constraint_names(self.book, [ref for ref, _, _ in self._constraints])
        for name, (ref, total, relation) in zip(names, self._constraints, strict=True):
            terms = self._named_terms(total)
            self.draft.add_constraint(Constraint(name, terms, relation, -total.constant, place=ref.place))
        self.values.add_notices(self.draft)
        cells_read = self.values.cells_read | set(self._names)
        sheets = {self.sheet} | {ref.sheet for ref in cells_read}
        texts = {ref: cell.text for sheet in sheets for ref, cell in self.book.cells(sheet).items()}
        others = [ref for ref in texts if ref not in cells_read]
        amounts = [ref for ref in others if not label_at(self.book, ref) or states_an_amount(texts[ref])]
        if unread := [ref for ref in amounts if not (relation_in(texts[ref]) or kind_in(texts[ref]))]:
            self.draft.notice(
                "Some cells hold numbers or formulas that the objective and the constraints do not use, so "
                f"balasviz ignores {describe_cells(unread, self.sheet)}."
            )
        return self.draft, sheets
