"""The model that Excel's Solver saves in a sheet's defined names. OpenSolver and LibreOffice write the same ones."""

from balasviz.formats.tokens import RELATIONS
from balasviz.formats.workbook.book import Book, Spot
from balasviz.formats.workbook.formulas import Formulas, refusal
from balasviz.formats.workbook.model import CellModel, ranges, written_relations
from balasviz.formats.workbook.opensolver import opensolver_names
from balasviz.formats.workbook.program import Op
from balasviz.formats.workbook.scalars import CannotFollow, Linear, as_amount, as_grid
from balasviz.problem import limits
from balasviz.problem.declared import Kind
from balasviz.problem.errors import InputError
from balasviz.problem.model import Relation
from balasviz.problem.numbers import Number, show_number

_RELATIONS: dict[Number, Relation] = {1: "<=", 2: "=", 3: ">="}
_KINDS: dict[Number, Kind] = {4: "integer", 5: "binary"}
_ALL_DIFFERENT = 6
_MAXIMIZE, _MINIMIZE, _TARGET = 1, 2, 3


def saved_names(book: Book, sheet: str) -> dict[str, str]:
    """Return the parts of the sheet's saved model, by their names without "solver_". It is empty if there is none.

    Names of the whole workbook belong to the sheet that holds their variables.
    """
    scope = sheet
    if (sheet, "solver_adj") not in book.names:
        home = book.names.get(("", "solver_adj"), "").partition("!")[0].strip("'(").replace("''", "'")
        if home != sheet:
            return opensolver_names(book, sheet)
        scope = ""
    return {
        name.removeprefix("solver_"): text for (where, name), text in book.names.items() if where == scope
    }


class _Saved:
    def __init__(self, formulas: Formulas, sheet: str) -> None:
        self.formulas, self.sheet = formulas, sheet
        self.names = saved_names(formulas.book, sheet)
        self.home = Spot(sheet, 1, 1)
        self.variables = set(
            self._cells("adj", "variable cells", limits.MAX_VARIABLES, limits.TOO_MANY_VARIABLES)
        )
        self.model = CellModel(formulas, sheet, self.variables)
        self.limited: dict[Spot, set[Relation]] = {}

    def _fault(self, name: str, what: str, cause: str) -> InputError:
        return InputError(f"in Solver's model on {self.sheet}, {what} (solver_{name}) {cause}")

    def _program(self, name: str, what: str) -> list[Op]:
        if not self.names.get(name) or "#REF!" in self.names[name]:
            raise self._fault(
                name, what, "is missing, or its cells were deleted. Mend it in Solver, and save again"
            )
        return self.formulas.compile(self.names[name], self.home)

    def _cells(self, name: str, what: str, most: int, too_many: str) -> list[Spot]:
        program = self._program(name, f"the range of {what}")
        if not all(op.area or op.text == "," for op in program):
            raise self._fault(name, f"the range of {what}", "is not a range of cells")
        areas = self.formulas.areas(program)
        if sum(area.height * area.width for area in areas) > most:
            raise InputError(too_many)
        return [spot for area in areas for spot in area.spots()]

    def _amounts(self, name: str, what: str, spot: Spot) -> list[Number | Linear]:
        """A number, a formula or a range, in reading order."""
        height, width, values, _ = as_grid(self.model.values.of_program(self._program(name, what), spot))
        if height * width > limits.MAX_ROWS + limits.MAX_VARIABLES:
            raise InputError(limits.TOO_MANY_ROWS, spot.place)
        try:
            return [as_amount(values.get(divmod(k, width))) for k in range(height * width)]
        except CannotFollow as why:
            raise refusal(why.spot, str(why)) if why.spot else self._fault(name, what, str(why)) from None

    def _setting(self, name: str, what: str, default: Number | None = None) -> Number:
        if name not in self.names and default is not None:
            return default
        value = self._amounts(name, what, self.home)[0]
        if isinstance(value, Linear):
            raise self._fault(name, what, "is not a number")
        return value

    def read(self) -> CellModel:
        if "adj1" in self.names:
            raise self._fault("adj1", "a second block of variables", "cannot be read. Put all in one block")
        all_are_integers = self.names.get("int", "").upper() in ("1", "TRUE")
        for spot in self.variables:
            self.model.declared(spot).declare("integer" if all_are_integers else "cell")
        if all_are_integers:
            self.model.draft.notice(
                "Solver's option 'Assume variables as integer' is on, so all are integers."
            )
        if self.names.get("rlx") == "1":
            self.model.draft.notice(
                "Solver's option 'Ignore Integer Constraints' is on, but balasviz keeps those constraints."
            )
        count = sum(
            name.startswith("lhs") for name in self.names
        )  # deleted ones stay behind, beyond solver_num
        numbers = range(1, int(self._setting("num", "the number of constraints", count)) + 1)
        if len(numbers) > count:
            raise self._fault("num", "the number of constraints", "is more than there are")
        for number in numbers:
            self._constraint(number)
        self._objective()
        self._signs()
        self._compare_with_sheet()
        return self.model

    def _objective(self) -> None:
        model, draft = self.model, self.model.draft
        if "opt" not in self.names:
            draft.notice("Solver's model has no objective, so every solution counts as optimal.")
            return
        (spot,) = self._cells("opt", "the objective", 1, "Solver's objective (solver_opt) must be one cell")
        aim, amount = self._setting("typ", "the aim", _MAXIMIZE), model.values.amount(spot)
        if "typ" not in self.names:
            draft.notice("Solver's model gives no sense, so the objective is maximised, as Solver would.")
        if aim == _TARGET:
            target = self._setting("val", "the target", 0)
            model.add_row(spot, amount, "=", target)
            draft.notice(f"Solver is to make {spot} equal to {show_number(target)}, so that is a row too.")
        elif aim not in (_MAXIMIZE, _MINIMIZE):
            raise self._fault("typ", "the aim", "is not 1, 2 or 3")
        draft.maximize = aim == _MAXIMIZE
        model.set_objective(amount, spot)

    def _constraint(self, number: int) -> None:
        what, most = f"constraint {number}", limits.MAX_ROWS + limits.MAX_VARIABLES
        spots = self._cells(f"lhs{number}", what, most, limits.TOO_MANY_ROWS)
        code = self._setting(f"rel{number}", f"the relation of {what}")
        if code == _ALL_DIFFERENT:
            raise refusal(spots[0], "and its neighbours must be all different (dif), which is not linear")
        if code in _KINDS:
            for spot in spots:
                if spot not in self.variables:
                    raise refusal(
                        spot, f"is declared {_KINDS[code]} in Solver, but is not one of its variable cells"
                    )
                self.model.declared(spot).declare(_KINDS[code])
            return
        if code not in _RELATIONS:
            raise self._fault(f"rel{number}", f"the relation of {what}", "is not a number from 1 to 6")
        if len(spots) > limits.MAX_ROWS and self.variables.isdisjoint(spots):
            raise InputError(limits.TOO_MANY_ROWS, spots[0].place)
        sides = self._amounts(f"rhs{number}", f"the right-hand side of {what}", spots[0])
        if len(sides) not in (1, len(spots)):
            raise self._fault(
                f"rhs{number}", f"the right-hand side of {what}", "has another size than its left"
            )
        relation = _RELATIONS[code]
        for k, spot in enumerate(spots):
            side = sides[k % len(sides)]
            self.limited.setdefault(spot, set()).add(relation)
            if spot in self.variables and relation != "=" and not isinstance(side, Linear):
                self.model.declared(spot).tighten(relation, side)
            else:
                self.model.add_row(spot, self.model.values.amount(spot), relation, side)

    def _signs(self) -> None:
        """Solver's option makes those variables non-negative that have no lower bound of their own."""
        non_negative = self._setting("neg", "the option of signs", 1) == 1
        negative = []
        for spot in self.variables:
            declared = self.model.declared(spot)
            if not declared.has_lower and not non_negative:
                declared.lower = None
            elif (
                non_negative and declared.kind != "binary" and (declared.lower is None or declared.lower < 0)
            ):
                negative.append(spot)
        if negative:
            where = ranges(negative, self.sheet)
            self.model.draft.notice(
                f"As in Solver, a lower bound of their own lets these be negative: {where}."
            )

    def _compare_with_sheet(self) -> None:
        """The signs on the sheet are only for the reader, and may have parted from the model."""
        differing = [
            one.sign
            for one in written_relations(self.formulas.book, self.sheet)
            if RELATIONS[one.text] not in self.limited.get(one.left, ()) and one.right not in self.limited
        ]
        if differing:
            where = ranges(differing, self.sheet)
            self.model.draft.notice(
                f"Solver's saved model is read, and it lacks the relation written in {where}."
            )


def read_saved_model(formulas: Formulas, sheet: str) -> CellModel:
    return _Saved(formulas, sheet).read()
