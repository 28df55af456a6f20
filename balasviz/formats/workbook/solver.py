"""Read the model that Excel's Solver saves in defined names. OpenSolver and LibreOffice write the same names."""

from balasviz.formats.tokens import RELATIONS
from balasviz.formats.workbook.book import Book, CellRef
from balasviz.formats.workbook.formulas import Formulas, cell_error
from balasviz.formats.workbook.model import CellModel, describe_cells, relations_on_sheet
from balasviz.formats.workbook.opensolver import opensolver_names
from balasviz.formats.workbook.program import Op, areas_in
from balasviz.formats.workbook.scalars import Amount, FormulaError, Linear, as_amount, as_grid
from balasviz.problem import limits
from balasviz.problem.advice import SOLVER
from balasviz.problem.declared import Kind
from balasviz.problem.errors import InputError
from balasviz.problem.model import Relation
from balasviz.problem.numbers import Number, show_number

_RELATIONS: dict[Number, Relation] = {1: "<=", 2: "=", 3: ">="}
_KINDS: dict[Number, Kind] = {4: "integer", 5: "binary"}
_ALL_DIFFERENT = 6
_MAXIMIZE, _MINIMIZE, _TARGET = 1, 2, 3


def saved_names(book: Book, sheet: str) -> dict[str, str]:
    """Return the entries of the sheet's saved model, by their names without "solver_", or {} if there is none."""
    scope = sheet
    if (sheet, "solver_adj") not in book.names:
        # Names that are defined for the whole workbook belong to the sheet that holds their variables.
        home = book.names.get(("", "solver_adj"), "").partition("!")[0].strip("'(").replace("''", "'")
        if home != sheet:
            return opensolver_names(book, sheet)
        scope = ""
    names = {name: text for (where, name), text in book.names.items() if where == scope}
    return {name.removeprefix("solver_"): text for name, text in names.items()}


class SavedModelReader:
    """A reader for Solver's entries. In its methods, `name` is an entry such as "lhs1", and `what` describes it."""

    def __init__(self, formulas: Formulas, sheet: str) -> None:
        self.formulas, self.sheet = formulas, sheet
        self.names = saved_names(formulas.book, sheet)
        self.home = CellRef(sheet, 1, 1)
        cells = self._cells("adj", "variable cells", limits.MAX_VARIABLES, limits.TOO_MANY_VARIABLES)
        self.variables = set(cells)
        self.model = CellModel(formulas, sheet, self.variables)
        self.model.draft.advice = SOLVER
        self.relations_of: dict[CellRef, set[Relation]] = {}

    def _error(self, name: str, what: str, cause: str) -> InputError:
        return InputError(
            f"in the Solver model on the sheet {self.sheet}, {what} (saved as solver_{name}) {cause}. "
            "Correct the model in Solver, and save the workbook again"
        )

    def _program(self, name: str, what: str) -> list[Op]:
        if not self.names.get(name) or "#REF!" in self.names[name]:
            cause = "is missing, or its cells were deleted"
            raise self._error(name, what, cause)
        return self.formulas.compile(self.names[name], self.home)

    def _cells(self, name: str, what: str, limit: int, too_many: str) -> list[CellRef]:
        """Return the cells of Solver's entry `name`. Refuse more than `limit` with the message `too_many`."""
        program = self._program(name, f"the range of {what}")
        if not all(op.area or op.text == "," for op in program):
            raise self._error(name, f"the range of {what}", "is not a range of cells")
        areas = areas_in(program)
        if sum(area.height * area.width for area in areas) > limit:
            raise InputError(too_many)
        return [ref for area in areas for ref in area.refs()]

    def _amounts(self, name: str, what: str, ref: CellRef) -> list[Amount]:
        """Return the values of Solver's entry `name`, which is a number, a formula or a range, in reading order."""
        height, width, values, _ = as_grid(self.model.values.of_program(self._program(name, what), ref))
        if height * width > limits.MAX_CONSTRAINTS + limits.MAX_VARIABLES:
            raise InputError(limits.TOO_MANY_CONSTRAINTS, ref.place)
        try:
            return [as_amount(values.get(divmod(k, width))) for k in range(height * width)]
        except FormulaError as error:
            cause = str(error)
            raise (cell_error(error.ref, cause) if error.ref else self._error(name, what, cause)) from None

    def _setting(self, name: str, what: str, default: Number | None = None) -> Number:
        if name not in self.names and default is not None:
            return default
        value = self._amounts(name, what, self.home)[0]
        if isinstance(value, Linear):
            raise self._error(name, what, "is not a number")
        return value

    def read(self) -> CellModel:
        if "adj1" in self.names:
            raise self._error(
                "adj1",
                "a second block of variables",
                "cannot be read: balasviz needs all the variable cells in one list",
            )
        draft = self.model.draft
        all_are_integers = self.names.get("int", "").upper() in ("1", "TRUE")
        for ref in self.variables:
            self.model.declared(ref).declare("integer" if all_are_integers else "cell")
        if all_are_integers:
            draft.notice(
                "Solver's option 'Assume variables as integer' is on, so every variable is an integer."
            )
        if self.names.get("rlx") == "1":
            option = "Solver's option 'Ignore Integer Constraints'"
            draft.notice(
                f"{option} is on, but balasviz still allows only integer values. So its answer may differ "
                "from Solver's."
            )
        # Deleted constraints stay in the file, with numbers above solver_num.
        count = sum(name.startswith("lhs") for name in self.names)
        numbers = range(1, int(self._setting("num", "the number of constraints", count)) + 1)
        if len(numbers) > count:
            raise self._error(
                "num", "the number of constraints", "is larger than the number of constraints that were saved"
            )
        for number in numbers:
            self._add_constraint(number)
        self._set_objective()
        self._apply_non_negative_option()
        self._compare_with_sheet()
        return self.model

    def _set_objective(self) -> None:
        model, draft = self.model, self.model.draft
        if "opt" not in self.names:
            draft.notice("Solver's model has no objective, so every feasible solution counts as optimal.")
            return
        (ref,) = self._cells(
            "opt",
            "the objective",
            1,
            "Solver's objective (saved as solver_opt) is a range of cells. Choose a single cell in Solver, "
            "and save the workbook again",
        )
        aim, amount = (
            self._setting("typ", "the choice of Max, Min or Value Of", _MAXIMIZE),
            model.values.amount(ref),
        )
        if "typ" not in self.names:
            draft.notice(
                "Solver's model does not say whether to maximise or minimise, so the objective is "
                "maximised, as it is in Solver."
            )
        if aim == _TARGET:
            target = self._setting("val", "the number for Value Of", 0)
            model.add_constraint(ref, amount, "=", target)
            draft.notice(
                f"Solver's model asks for the objective to have the value {show_number(target)}, so the "
                f"constraint {ref} = {show_number(target)} is added."
            )
        elif aim not in (_MAXIMIZE, _MINIMIZE):
            raise self._error("typ", "the choice of Max, Min or Value Of", "is none of these three")
        draft.maximize = aim == _MAXIMIZE
        model.set_objective(amount, ref)

    def _add_constraint(self, number: int) -> None:
        """Read Solver's constraint `number`. It gives each cell on its left a kind, a bound or a constraint."""
        what, limit = f"constraint {number}", limits.MAX_CONSTRAINTS + limits.MAX_VARIABLES
        refs = self._cells(f"lhs{number}", what, limit, limits.TOO_MANY_CONSTRAINTS)
        code = self._setting(f"rel{number}", f"the sign of {what}")
        if code == _ALL_DIFFERENT:
            raise cell_error(
                refs[0],
                "is in an 'all different' (dif) constraint, which is not linear, so balasviz cannot use "
                "it. Replace it in Solver by linear constraints",
            )
        if code in _KINDS:
            for ref in refs:
                if ref not in self.variables:
                    cause = (
                        f"is declared {_KINDS[code]} in Solver, but is not one of Solver's variable cells. "
                        "Add it to the variable cells, or remove that constraint"
                    )
                    raise cell_error(ref, cause)
                self.model.declared(ref).declare(_KINDS[code])
            return
        if code not in _RELATIONS:
            raise self._error(
                f"rel{number}", f"the sign of {what}", "is not one of <=, =, >=, int, bin and dif"
            )
        if len(refs) > limits.MAX_CONSTRAINTS and self.variables.isdisjoint(refs):
            raise InputError(limits.TOO_MANY_CONSTRAINTS, refs[0].place)
        name, what = f"rhs{number}", f"the right-hand side of {what}"
        sides = self._amounts(name, what, refs[0])
        if len(sides) not in (1, len(refs)):
            raise self._error(name, what, "does not have the same number of cells as the left side")
        relation = _RELATIONS[code]
        for k, ref in enumerate(refs):
            side = sides[k % len(sides)]
            self.relations_of.setdefault(ref, set()).add(relation)
            if ref in self.variables and relation != "=" and not isinstance(side, Linear):
                self.model.declared(ref).tighten(relation, side)
            else:
                self.model.add_constraint(ref, self.model.values.amount(ref), relation, side)

    def _apply_non_negative_option(self) -> None:
        """Apply Solver's option that makes variables non-negative unless they have a lower bound of their own."""
        draft, negative = self.model.draft, []
        non_negative = self._setting("neg", "the option that makes variables non-negative", 1) == 1
        for ref in self.variables:
            declared = self.model.declared(ref)
            may_be_negative = declared.lower is None or declared.lower < 0
            if not declared.has_lower and not non_negative:
                declared.lower = None
            elif non_negative and declared.kind != "binary" and may_be_negative:
                negative.append(ref)
        if negative:
            cells = describe_cells(negative, self.sheet)
            draft.notice(
                f"The lower bounds in Solver's model allow negative values in {cells}. As in Solver, the "
                "option that makes variables non-negative does not apply to a cell with its own lower "
                "bound."
            )

    def _compare_with_sheet(self) -> None:
        differing = []
        for sign, text, left, right in relations_on_sheet(self.formulas.book, self.sheet):
            if RELATIONS[text] not in self.relations_of.get(left, ()) and right not in self.relations_of:
                differing.append(sign)
        if differing:
            draft, where = self.model.draft, describe_cells(differing, self.sheet)
            draft.notice(
                f"The sheet shows a constraint in {where} that Solver's saved model does not have. balasviz "
                "reads only the saved model, so add the constraint in Solver if you want it."
            )
