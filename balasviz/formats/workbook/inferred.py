"""A model that Solver has not saved: the formulas say what the variables are, and the sheet what each row is."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from balasviz.formats.table import labels
from balasviz.formats.table.cells import RELATION_AND_SIDE
from balasviz.formats.table.figures import Figures
from balasviz.formats.tokens import read_relation
from balasviz.formats.workbook.book import Area, Spot
from balasviz.formats.workbook.formulas import Formulas, refusal
from balasviz.formats.workbook.model import CellModel, Written, ranges, written_relations
from balasviz.formats.workbook.naming import (
    ABOVE,
    BELOW,
    LEFT,
    RIGHT,
    blocks,
    label_of,
    nearest_text,
    text_at,
)
from balasviz.formats.workbook.roles import Inputs, find_variables
from balasviz.formats.workbook.scalars import CannotFollow, Linear
from balasviz.problem import limits
from balasviz.problem.errors import InputError, some
from balasviz.problem.numbers import Number, infinity_in

_OBJECTIVE = re.compile(r"(?i)\b(?:objective|obj|goal|target|z)\b")
_SLACK = re.compile(r"(?i)\b(?:slack|left|remaining|unused|surplus|spare|check)\b")
_IN_SOLVER = "Set the model up in Solver, and save the workbook"


class Candidate(NamedTuple):
    """What may be the objective: a formula, or a line of coefficients that starts at `spot`."""

    rank: int
    spot: Spot
    is_formula: bool


class Guess:
    def __init__(self, formulas: Formulas, sheet: str) -> None:
        self.formulas, self.book, self.sheet = formulas, formulas.book, sheet
        self.written = list(written_relations(self.book, sheet))
        if len(self.written) > limits.MAX_ROWS + limits.MAX_VARIABLES:
            raise InputError(limits.TOO_MANY_ROWS)
        self.inputs = Inputs(formulas)
        computed = [
            spot for spot, cell in self.book.cells(sheet).items() if cell.formula and cell.kind != "text"
        ]
        self.sides = {spot for one in self.written for spot in (one.left, one.right)}
        self.computed = [spot for spot in computed if self._can_follow(spot)]
        areas = {area for spot in self.computed for area in formulas.areas(formulas.program(spot))}
        self.read = {spot for area in areas for spot in formulas.spots(area)}
        totals = [spot for spot in self.computed if spot in self.sides or spot not in self.read]
        self.variables = find_variables(self.inputs, totals)

    def _can_follow(self, spot: Spot) -> bool:
        """One that cannot be followed does no harm until the model needs it."""
        try:
            self.inputs.of(spot)
        except InputError:
            self.formulas.spend(0, spot)
            if spot in self.sides:
                raise
            return False
        return True

    @property
    def is_sure(self) -> bool:
        """Otherwise the shared cells may be rates from which a plain table's coefficients are worked out."""
        in_ranges = any(cells <= self.variables for cells in self.inputs.ranges)
        first = min(self.variables)
        labelled = any(labels.DECISIONS.fullmatch(label_of(self.book, first, way)) for way in (LEFT, ABOVE))
        return (
            in_ranges
            or labelled
            or (len(self.variables) > 1 and all(map(self.inputs.is_zero_one, self.variables)))
        )

    def model(self) -> CellModel:
        self._start()
        if empty := {spot for spot in self.variables if not self.book.cell(spot)}:
            self.variables -= empty - self._used()  # a range may run on past the last variable
            self._start()
        draft = self._model.draft
        where = ranges(self.variables, self.sheet)
        draft.notice(
            f"No Solver model is saved, so the formulas are followed. The variables are taken to be {where}."
        )
        self._kinds_and_bounds()
        for one in self.written or self._labelled_limits():
            self._row(one)
        self._objective()
        return self._model

    def _start(self) -> None:
        self._model = CellModel(self.formulas, self.sheet, self.variables)
        self._values = self._model.values
        found = blocks(self.variables)
        self._block = found[0] if len(found) == 1 and 1 in (found[0].height, found[0].width) else None

    def _used(self) -> set[Spot]:
        used = set(self.sides)
        for spot in self.computed:
            try:
                value = self._values.of(spot)
            except InputError:
                return self.variables
            if isinstance(value, CannotFollow) and self._depends(spot):
                return self.variables
            used.update(value.terms if isinstance(value, Linear) else ())
        return used

    def _line_at(self, spot: Spot) -> Area | None:
        """The cells of this one's row, or column, that are in line with the variables."""
        block = self._block
        if not block or block.first.sheet != spot.sheet:
            return None
        first = (
            block.first._replace(row=spot.row)
            if block.height == 1
            else block.first._replace(column=spot.column)
        )
        return None if first == block.first else block._replace(first=first)

    def _lines(self) -> Iterator[Area]:
        return iter(dict.fromkeys(filter(None, map(self._line_at, self.book.cells(self.sheet)))))

    def _line_label(self, line: Area) -> str:
        return label_of(self.book, line.first, LEFT if line.height == 1 else ABOVE)

    def _has_numbers(self, line: Area) -> bool:
        return any(self.book.cell(spot) and not text_at(self.book, spot) for spot in line.spots())

    def _as_coefficients(self, line: Area) -> Linear:
        assert self._block
        terms = {}
        for variable, spot in zip(self._block.spots(), line.spots(), strict=True):
            amount = self._values.amount(spot)
            if isinstance(amount, Linear):
                raise refusal(spot, f"depends on the variables, so it is no coefficient. {_IN_SOLVER}")
            terms[variable] = amount
        return Linear(terms)

    def _kinds_and_bounds(self) -> None:
        declared = False
        for line in self._lines():
            assert self._block
            label = self._line_label(line)
            for variable, spot in zip(self._block.spots(), line.spots(), strict=True):
                if not (cell := self.book.cell(spot)):
                    continue
                if kind := labels.kind_in(cell.text):
                    self._model.declared(variable).declare(kind)
                    declared = True
                elif labels.LOWER.fullmatch(label) or labels.UPPER.fullmatch(label):
                    self._model.declared(variable).tighten(
                        ">=" if labels.LOWER.fullmatch(label) else "<=", self._bound(spot)
                    )
        kinds = {kind for cell in self.book.cells(self.sheet).values() if (kind := labels.kind_in(cell.text))}
        if len(kinds) == 1 and not declared:
            (kind,) = kinds
            self._model.draft.notice(f"A cell says {kind}, and that is taken to hold for every variable.")
            for variable in self.variables:
                self._model.declared(variable).declare(kind)

    def _bound(self, spot: Spot) -> Number:
        text = text_at(self.book, spot).lower()
        if endless := infinity_in(text):
            return endless
        return self._values.difference(self._values.amount(spot), 0, spot).constant

    def _depends(self, spot: Spot) -> bool:
        return spot in self.variables or not self.variables.isdisjoint(self.inputs.of(spot))

    def _labelled_limits(self) -> list[Written]:
        """With no relation on the sheet: a total, and next to it a number with a label such as Capacity."""
        found = []
        for total in filter(self._depends, self.computed):
            for limit in total.moved(*RIGHT), total.moved(0, 2), total.moved(*BELOW), total.moved(*ABOVE):
                cell = self.book.cell(limit)
                label = label_of(self.book, limit, ABOVE if limit.row == total.row else LEFT)
                if (
                    cell
                    and cell.kind == "number"
                    and not self._depends(limit)
                    and (relation := labels.limit_in(label))
                ):
                    found.append(Written(limit, relation, total, limit))
                    self._model.draft.notice(f"{label} is taken to mean that {total} {relation} {limit}.")
                    self.sides.add(total)
                    break
        if not found:
            cause = f"no Solver model is saved on {self.sheet}, and no cell holds a relation (<=, >= or =)"
            raise InputError(f"{cause}. Write one between each total and its limit")
        return found

    def _row(self, written: Written) -> None:
        right_cell = self.book.cell(written.right)
        if right_cell and labels.kind_in(right_cell.text):
            return
        relation = read_relation(written.text, self._model.draft)
        right = self._right_side(written)
        if self._depends(written.left) or isinstance(right, Linear):
            left = self._values.amount(written.left)
        elif (line := self._line_at(written.sign)) and self._has_numbers(line):
            left = self._as_coefficients(line)
            self._model.draft.notice(
                f"No formula adds up {line}, so those cells are taken for a row's coefficients."
            )
        else:
            raise refusal(written.sign, "holds a relation, but neither side of it depends on the variables")
        self._model.add_row(written.left, left, relation, right)

    def _right_side(self, written: Written) -> Number | Linear:
        cell = self.book.cell(written.right)
        if cell and (both := RELATION_AND_SIDE.fullmatch(cell.text)):
            self._values.seen.add(written.right)
            return Figures([both[2]], "").read(both[2], written.right.place)
        follows_its_total = written.right < written.sign and not self._depends(written.left)
        if (not cell and written.right not in self.variables) or (
            follows_its_total and self._depends(written.right)
        ):
            raise refusal(written.sign, "holds a relation, but no number follows it")
        return self._values.amount(written.right)

    def _labels_of(self, spot: Spot) -> list[Spot]:
        near = (
            nearest_text(self.book, spot, ABOVE, 1),
            nearest_text(self.book, spot, LEFT),
            nearest_text(self.book, spot, RIGHT, 1),
        )
        return [one for one in near if one]

    def _rank(self, spot: Spot) -> int:
        words = " ".join(text_at(self.book, one) for one in self._labels_of(spot))
        mention = labels.mention_in(words, "", spot.place)
        if _SLACK.search(words):
            return 0
        if (mention and not mention.is_doubtful) or _OBJECTIVE.search(words):
            return 3
        return 2 if labels.GAINS.search(words) or labels.LOSSES.search(words) else 1

    def _candidates(self) -> list[Candidate]:
        found = []
        for spot in self.computed:
            rank = self._rank(spot) if spot not in self.sides and self._depends(spot) else 0
            if rank and (spot not in self.read or rank == 3):
                found.append(Candidate(rank, spot, is_formula=True))
        for line in self._lines():
            untouched = not any(
                spot in self.read or spot in self._values.seen or self._depends(spot) for spot in line.spots()
            )
            if untouched and self._has_numbers(line) and (rank := self._rank(line.first)):
                found.append(Candidate(rank, line.first, is_formula=False))
        best = max(((one.rank, one.is_formula, one.spot not in self.read) for one in found), default=None)
        return [one for one in found if (one.rank, one.is_formula, one.spot not in self.read) == best]

    def _objective(self) -> None:
        found = self._candidates()
        if len(found) != 1:
            among = f", among {some(str(one.spot) for one in found)}" if found else ""
            cause = f"cannot tell which cell is the objective{among}. Put max or min beside it, and beside no other"
            raise InputError(cause, found[0].spot.place if found else None)
        (_, spot, is_formula), draft = found[0], self._model.draft
        line = None if is_formula else self._line_at(spot)
        self._model.set_objective(self._as_coefficients(line) if line else self._values.amount(spot), spot)
        draft.notice(f"The objective is taken from {line or spot}.")
        beside = self._labels_of(spot)
        own: list[labels.Mention] = []
        elsewhere: list[labels.Mention] = []
        limits_at = {one.right.column for one in self.written if one.right.row == one.sign.row}
        row_lines = {one.sign.row for one in self.written} | {one.right.row for one in self.written}
        for where in self.book.cells(self.sheet):
            of_limits = where not in beside and (where.column in limits_at or where.row in row_lines)
            if mention := labels.mention_in(text_at(self.book, where), str(where), where.place, of_limits):
                (own if where in beside else elsewhere).append(mention)
        chosen = labels.choose_sense(" ".join(text_at(self.book, one) for one in beside), own, elsewhere)
        chosen = chosen or labels.choose_sense(
            label_of(self.book, spot, ABOVE), [], []
        )  # its column's heading
        if not chosen:
            raise refusal(spot, "is taken for the objective, but it has no sense. Put max or min beside it")
        draft.maximize = chosen[0]
        for notice in chosen[1]:
            draft.notice(notice)
