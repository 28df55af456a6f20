"""Infer a model that Solver has not saved. The formulas show the variables, and the labels show the rest."""

import re

from balasviz.formats.table import labels
from balasviz.formats.table.cells import RELATION_AND_RHS
from balasviz.formats.table.number_reader import NumberReader
from balasviz.formats.tokens import read_relation
from balasviz.formats.workbook.book import Area, CellRef, blocks
from balasviz.formats.workbook.formulas import Formulas, cell_error
from balasviz.formats.workbook.model import CellModel, SheetRelation, describe_cells, relations_on_sheet
from balasviz.formats.workbook.naming import ABOVE, BELOW, LEFT, RIGHT, label_at, label_near, nearest_label
from balasviz.formats.workbook.roles import Inputs, find_variables
from balasviz.formats.workbook.scalars import Amount, FormulaError, Linear
from balasviz.problem import limits
from balasviz.problem.advice import TABLE
from balasviz.problem.errors import InputError, list_in_words
from balasviz.problem.numbers import infinity_in

_OBJECTIVE = re.compile(r"(?i)\b(?:objective|obj|goal|target|z)\b")
_SLACK = re.compile(r"(?i)\b(?:slack|left|remaining|unused|surplus|spare|check)\b")
_IN_SOLVER = "Enter the model in your spreadsheet's Solver, and save the workbook"
_NOT_OBJECTIVE, _NO_HINT, _GAIN_OR_COST, _CALLED_OBJECTIVE = range(4)  # These rank the possible objectives.


class ModelFinder:
    """A reader that finds the variables, the constraints and the objective of a sheet with no saved model."""

    def __init__(self, formulas: Formulas, sheet: str) -> None:
        self.formulas, self.book, self.sheet = formulas, formulas.book, sheet
        self.written = list(relations_on_sheet(self.book, sheet))
        if len(self.written) > limits.MAX_CONSTRAINTS + limits.MAX_VARIABLES:
            raise InputError(limits.TOO_MANY_CONSTRAINTS)
        self.inputs = Inputs(formulas)
        cells = self.book.cells(sheet)
        computed = [ref for ref, cell in cells.items() if cell.formula and cell.kind != "text"]
        self.sides = {ref for relation in self.written for ref in (relation.left, relation.right)}
        self.computed = [ref for ref in computed if self._can_follow(ref)]
        areas = {area for ref in self.computed for area in formulas.areas(ref)}
        self.referenced = {ref for area in areas for ref in formulas.refs(area)}  # Some formula reads these.
        totals = [ref for ref in self.computed if ref in self.sides or ref not in self.referenced]
        self.variables = find_variables(self.inputs, totals)

    def _can_follow(self, ref: CellRef) -> bool:
        """Return whether the formula's inputs can be traced. Failure is an error only for a constraint's side."""
        try:
            self.inputs.of(ref)
        except InputError:
            self.formulas.count_work(0, ref)  # This raises the error again if it came from the limit on work.
            if ref in self.sides:
                raise
            return False
        return True

    @property
    def is_sure(self) -> bool:
        """Return whether the variables are surely variables, and not rates from which a table is calculated."""
        in_ranges = any(cells <= self.variables for cells in self.inputs.ranges)
        nearby = (label_near(self.book, min(self.variables), direction) for direction in (LEFT, ABOVE))
        all_zero_one = len(self.variables) > 1 and all(map(self.inputs.is_zero_one, self.variables))
        return in_ranges or any(map(labels.DECISIONS.fullmatch, nearby)) or all_zero_one

    def build_model(self) -> CellModel:
        self._new_model()
        if empty := {ref for ref in self.variables if not self.book.cell(ref)}:
            self.variables -= empty - self._used_cells()  # A range may run on past the last variable.
            self._new_model()
        guess = f"The variable cells are taken to be {describe_cells(self.variables, self.sheet)}."
        self._model.draft.notice(
            f"The sheet has no saved Solver model, so the problem is read from its formulas. {guess}"
        )
        self._add_kinds_and_bounds()
        for relation in self.written or self._labelled_limits():
            self._add_constraint(relation)
        self._set_objective()
        return self._model

    def _new_model(self) -> None:
        """Start an empty model. `_block` is the range of the variables if they fill one row or column, or None."""
        self._model = CellModel(self.formulas, self.sheet, self.variables)
        self._model.draft.advice = TABLE
        self._values = self._model.values
        found = blocks(self.variables)
        self._block = found[0] if len(found) == 1 and 1 in (found[0].height, found[0].width) else None

    def _used_cells(self) -> set[CellRef]:
        """Return the cells that are a side of a relation or a term of a formula. If in doubt, return all variables."""
        used = set(self.sides)
        for ref in self.computed:
            try:
                value = self._values.of(ref)
            except InputError:
                return self.variables
            if isinstance(value, FormulaError) and self._uses_variables(ref):
                return self.variables
            used.update(value.terms if isinstance(value, Linear) else ())
        return used

    def _line_at(self, ref: CellRef) -> Area | None:
        """Return the range parallel to the variables in the row (or column) of `ref`, or None if there is none."""
        block = self._block
        if not block or block.first.sheet != ref.sheet:
            return None
        sheet, top, left = block.first
        first = CellRef(sheet, ref.row, left) if block.height == 1 else CellRef(sheet, top, ref.column)
        return None if first == block.first else block._replace(first=first)

    def _lines(self) -> list[Area]:
        """Return each range that is parallel to the variables, in a row (or column) that has a filled cell."""
        return list(dict.fromkeys(filter(None, map(self._line_at, self.book.cells(self.sheet)))))

    def _has_numbers(self, line: Area) -> bool:
        return any(self.book.cell(ref) and not label_at(self.book, ref) for ref in line.refs())

    def _as_coefficients(self, line: Area) -> Linear:
        assert self._block
        terms = {}
        for variable, ref in zip(self._block.refs(), line.refs(), strict=True):
            amount = self._values.amount(ref)
            if isinstance(amount, Linear):
                raise cell_error(
                    ref,
                    "stands where a coefficient is expected, but its value depends on the variables. "
                    f"{_IN_SOLVER}",
                )
            terms[variable] = amount
        return Linear(terms)

    def _add_kinds_and_bounds(self) -> None:
        """Read kinds and bounds from the lines parallel to the variables. Failing that, one kind may apply to all."""
        declared = False
        for line in self._lines():
            assert self._block
            label = label_near(self.book, line.first, LEFT if line.height == 1 else ABOVE)
            for variable, ref in zip(self._block.refs(), line.refs(), strict=True):
                if not (cell := self.book.cell(ref)):
                    continue
                if kind := labels.kind_in(cell.text):
                    self._model.declared(variable).declare(kind)
                    declared = True
                elif relation := labels.bound_in(label):
                    infinity = infinity_in(label_at(self.book, ref))
                    bound = infinity or self._values.difference(self._values.amount(ref), 0, ref).constant
                    self._model.declared(variable).tighten(relation, bound)
        kinds = {kind for cell in self.book.cells(self.sheet).values() if (kind := labels.kind_in(cell.text))}
        if len(kinds) == 1 and not declared:
            kind = kinds.pop()
            self._model.draft.notice(
                f"A cell says that variables are {kind}, but not which ones. So every variable is taken "
                f"to be {kind}."
            )
            for variable in self.variables:
                self._model.declared(variable).declare(kind)

    def _uses_variables(self, ref: CellRef) -> bool:
        return ref in self.variables or not self.variables.isdisjoint(self.inputs.of(ref))

    def _labelled_limits(self) -> list[SheetRelation]:
        """Return a relation for each total that has a number with a label such as "Capacity" beside it."""
        found = []
        for total in filter(self._uses_variables, self.computed):
            for limit in total.moved(*RIGHT), total.moved(0, 2), total.moved(*BELOW), total.moved(*ABOVE):
                cell = self.book.cell(limit)
                label = label_near(self.book, limit, ABOVE if limit.row == total.row else LEFT)
                is_constant = cell and cell.kind == "number" and not self._uses_variables(limit)
                if is_constant and (relation := labels.limit_in(label)):
                    found.append(SheetRelation(limit, relation, total, limit))
                    self._model.draft.notice(
                        f"The label '{label}' is taken to mean the constraint {total} {relation} {limit}."
                    )
                    self.sides.add(total)
                    break
        if not found:
            cause = (
                f"balasviz finds no constraints, because the sheet {self.sheet} has no saved Solver model "
                "and no cell with <=, >= or ="
            )
            raise InputError(
                f"{cause}. For each constraint, write one of these signs in a cell between its total and "
                "its right-hand side"
            )
        return found

    def _add_constraint(self, written: SheetRelation) -> None:
        """Add the constraint for a relation on the sheet. Its left side is a formula, or a line of coefficients."""
        right_cell = self.book.cell(written.right)
        if right_cell and labels.kind_in(right_cell.text):
            return
        relation = read_relation(written.text, self._model.draft)
        right = self._right_hand_side(written)
        if self._uses_variables(written.left) or isinstance(right, Linear):
            left = self._values.amount(written.left)
        elif (line := self._line_at(written.sign)) and self._has_numbers(line):
            left = self._as_coefficients(line)
            notice = (
                f"No formula uses {line} to calculate a total, so those cells are taken to be the "
                "coefficients of a constraint."
            )
            self._model.draft.notice(notice)
        else:
            cause = (
                "holds <=, >= or =, but neither side of this constraint depends on the variables. Write "
                "its left side as a formula that uses the variable cells, such as =SUMPRODUCT(B2:D2, B5:D5)"
            )
            raise cell_error(written.sign, cause)
        self._model.add_constraint(written.left, left, relation, right)

    def _right_hand_side(self, written: SheetRelation) -> Amount:
        cell = self.book.cell(written.right)
        if cell and (both := RELATION_AND_RHS.fullmatch(cell.text)):
            self._values.cells_read.add(written.right)
            return NumberReader([both[2]], "").read(both[2], written.right.place)
        follows_its_total = written.right < written.sign and not self._uses_variables(written.left)
        is_empty = not cell and written.right not in self.variables
        if is_empty or (follows_its_total and self._uses_variables(written.right)):
            raise cell_error(
                written.sign,
                "holds <=, >= or =, but no number follows it. Write the constraint's right-hand side in "
                "the next cell",
            )
        return self._values.amount(written.right)

    def _labels_of(self, ref: CellRef) -> list[CellRef]:
        above, right = nearest_label(self.book, ref, ABOVE, 1), nearest_label(self.book, ref, RIGHT, 1)
        return [label for label in (above, nearest_label(self.book, ref, LEFT), right) if label]

    def _rank(self, ref: CellRef) -> int:
        """Return how strongly the labels beside a cell suggest that it is the objective."""
        words = " ".join(label_at(self.book, label) for label in self._labels_of(ref))
        mention = labels.sense_in(words, ref.place)
        if _SLACK.search(words):
            return _NOT_OBJECTIVE
        if (mention and not mention.is_doubtful) or _OBJECTIVE.search(words):
            return _CALLED_OBJECTIVE
        return _GAIN_OR_COST if labels.GAINS.search(words) or labels.LOSSES.search(words) else _NO_HINT

    def _candidates(self) -> list[CellRef | Area]:
        """Return the formulas, or lines of coefficients, that are most likely to be the objective."""
        # The highest rank wins. At equal rank, a formula wins, and then a cell that no formula reads.
        scores: dict[CellRef | Area, tuple[int, bool, bool]] = {}
        for ref in self.computed:
            rank = self._rank(ref) if ref not in self.sides and self._uses_variables(ref) else _NOT_OBJECTIVE
            if rank != _NOT_OBJECTIVE and (ref not in self.referenced or rank == _CALLED_OBJECTIVE):
                scores[ref] = (rank, True, ref not in self.referenced)
        for line in self._lines():
            untouched = not any(
                ref in self.referenced or ref in self._values.cells_read or self._uses_variables(ref)
                for ref in line.refs()
            )
            if untouched and self._has_numbers(line) and (rank := self._rank(line.first)) != _NOT_OBJECTIVE:
                scores[line] = (rank, False, True)
        best = max(scores.values(), default=None)
        return [candidate for candidate, score in scores.items() if score == best]

    def _set_objective(self) -> None:
        found = self._candidates()
        refs = [each.first if isinstance(each, Area) else each for each in found]
        if len(found) != 1:
            among = f" (the candidates are {list_in_words(map(str, refs))})" if found else ""
            cause = (
                f"balasviz cannot tell which cell is the objective{among}. Write max or min beside the "
                "objective's cell, and beside no other cell"
            )
            raise InputError(cause, refs[0].place if found else None)
        objective, ref = found[0], refs[0]
        amount = self._as_coefficients(objective) if isinstance(objective, Area) else self._values.amount(ref)
        self._model.set_objective(amount, ref)
        self._model.draft.notice(f"The objective is taken to be in {objective}.")
        self._set_sense(ref)

    def _set_sense(self, objective: CellRef) -> None:
        """Decide from the sheet's labels whether to maximise. The heading of the objective's column counts last."""
        draft, beside = self._model.draft, self._labels_of(objective)
        own: list[labels.SenseCell] = []
        elsewhere: list[labels.SenseCell] = []
        rhs_columns = {each.right.column for each in self.written if each.right.row == each.sign.row}
        constraint_rows = {ref.row for each in self.written for ref in (each.sign, each.right)}
        for ref in self.book.cells(self.sheet):
            may_be_limit = ref not in beside and (ref.column in rhs_columns or ref.row in constraint_rows)
            if found := labels.sense_in(label_at(self.book, ref), ref.place, may_be_limit):
                (own if ref in beside else elsewhere).append(found)
        is_set = labels.set_sense(draft, " ".join(label_at(self.book, ref) for ref in beside), own, elsewhere)
        if not is_set and not labels.set_sense(draft, label_near(self.book, objective, ABOVE), [], []):
            cause = (
                "seems to be the objective, but the sheet does not say whether to maximise or minimise it. "
                "Write max or min in the cell beside it"
            )
            raise cell_error(objective, cause)
