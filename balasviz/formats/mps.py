"""Read the MPS format, in both its fixed and its free form."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from balasviz.formats.oversize import refuse_too_many_columns
from balasviz.problem import limits
from balasviz.problem.advice import MPS
from balasviz.problem.draft import Draft
from balasviz.problem.errors import InputError, Place, fault_of, list_in_words
from balasviz.problem.model import Constraint, Relation
from balasviz.problem.numbers import INFINITY, Number, infinity_in, magnitude, read_number, show_number

_RELATIONS: dict[str, Relation] = {"L": "<=", "G": ">=", "E": "="}
_BOUNDS: dict[str, Relation] = {"UP": "<=", "UI": "<=", "LO": ">=", "LI": ">=", "FX": "="}
_FIXED_FIELDS = [(1, 3), (4, 12), (14, 22), (24, 36), (39, 47), (49, 61)]
_NAME_END = 12  # In fixed MPS, the first name on a line ends at this column.
_SECTIONS = {"NAME", "OBJSENSE", "OBJSENS", "OBJNAME", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA"}
_QUADRATIC_SECTIONS = ["QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX"]
_REFUSED = dict.fromkeys(["SOS", "SETS"], "special ordered sets (SOS)")
_REFUSED |= dict.fromkeys(["INDICATORS", "GENCONS", "PWLOBJ"], "indicator and general constraints")
_REFUSED |= dict.fromkeys(_QUADRATIC_SECTIONS, "quadratic terms (products of variables)")


class _FieldError(InputError):
    """The line does not split into the right fields, perhaps because its names hold spaces."""


@dataclass
class _MpsRow:
    """One row of the ROWS section. `kind` is N (the objective, or unused), L (<=), G (>=) or E (=)."""

    kind: str
    place: Place
    terms: dict[str, Number] = field(default_factory=dict)
    rhs: Number = 0
    range: Number | None = None


class _MpsReader:
    def __init__(self, fixed: bool) -> None:
        self.fixed = fixed
        self.draft = Draft(advice=MPS)
        self.rows: dict[str, _MpsRow] = {}
        self.objective = ""
        self.in_integer_block = False
        self.first_set: dict[str, str] = {}  # This maps a section such as RHS to the name of its first set.
        self.last_set: dict[str, str] = {}
        self.line = (0, "")
        self.last_column = ""
        self.by_lp_solve = False
        self.was_maximisation = False  # lp_solve notes in a comment if the original was maximised.

    def place(self, word: str = "") -> Place:
        """Return the place of `word` on the current line, or else the place where the line's text starts."""
        number, text = self.line
        spaced = " " + text.replace("\t", " ") + " "
        index = spaced.find(f" {word} ") if word else -1
        return Place(number, (index if index >= 0 else len(text) - len(text.lstrip())) + 1, text)

    def read(self, text: str) -> Draft:
        section = ""
        for number, raw_line in enumerate(text.split("\n"), 1):
            line = raw_line.rstrip()
            words = line.split()
            if not words:
                continue
            self.line = (number, line)
            if section == "COLUMNS" and self.read_plain_coefficient(words):
                continue
            if words[0][0] == "*" and (line[0] == "*" or words[0] == "*"):
                self.draft.maximize |= line.upper().replace(" ", "").startswith("*SENSE:MAX")
                self.by_lp_solve |= line.startswith("*<meta creator='lp_solve")
                self.was_maximisation |= line.startswith("*<meta origsense='MAX'")
                continue
            head = words[0].upper()
            if len(words) == 1 or (not line[0].isspace() and (len(words) == 2 or not section)):
                if head in _REFUSED:
                    raise InputError(
                        f"balasviz does not support {_REFUSED[head]}. Remove this section, or say the same "
                        "with linear constraints",
                        self.place(),
                    )
                if head == "ENDATA":
                    return self.finish()
                if head in _SECTIONS or head in ("LAZYCONS", "USERCUTS"):
                    section, words = head, words[1:]
            elif head == "NAME" and not section:
                section = head
            if words and section != "NAME":
                self.read_line(section, self.fields(line, words, section))
        raise InputError(
            "an MPS file must end with the line ENDATA, but this file does not. Check that the end of the "
            "file is not missing",
            self.place(),
        )

    def read_plain_coefficient(self, words: list[str]) -> bool:
        """Read a COLUMNS line that only adds one integer to the current column. Return False for any other line."""
        # A large file consists mostly of such lines, so this shortcut skips the other checks.
        if self.fixed or len(words) != 3 or words[0] != self.last_column or len(words[2]) > 15:
            return False
        name, row, number = words
        entry = self.rows.get(row)
        if not entry or name in entry.terms or not (number.isascii() and number.removeprefix("-").isdigit()):
            return False
        entry.terms[name] = int(number)
        return True

    def fields(self, line: str, words: list[str], section: str) -> list[str]:
        if self.fixed and not section.startswith("OBJ") and "'MARKER'" not in words:
            return [text for start, end in _FIXED_FIELDS if (text := line[start:end].strip())]
        for k in (3, 5):  # A $ starts a comment after one or two pairs of a name and a number.
            if k < len(words) and words[k].startswith("$"):
                return words[:k]
        return words

    def read_line(self, section: str, fields: list[str]) -> None:
        if section == "COLUMNS" and fields:
            self.read_column(fields)
        elif section in ("ROWS", "LAZYCONS", "USERCUTS"):
            self.read_row(fields)
        elif section in ("RHS", "RANGES") and fields:
            self.read_rhs_or_range(section, fields)
        elif section == "BOUNDS" and fields:
            self.read_bound(fields)
        elif section == "OBJNAME":
            self.objective = fields[0]
        elif section.startswith("OBJSENS") and fields[0].upper()[:3] in ("MAX", "MIN"):
            self.draft.maximize = fields[0].upper().startswith("MAX")
        else:
            what = "the name of an MPS section, such as ROWS or COLUMNS"
            if section.startswith("OBJSENS"):
                what = "MAX or MIN, to say whether the objective is maximised or minimised"
            raise InputError(f"expected {what}", self.place())

    def read_row(self, fields: list[str]) -> None:
        """Read a line of the ROWS section. The first N row is the objective, unless OBJNAME has named another."""
        if len(fields) != 2 or fields[0].upper() not in ("N", *_RELATIONS):
            raise _FieldError(
                "a line under ROWS must have a letter and then a name, as in 'L wood'. The letter is N for "
                "the objective, L for <=, G for >= or E for =",
                self.place(),
            )
        kind, name = fields[0].upper(), fields[1]
        if name in self.rows:
            raise InputError(f"two rows under ROWS are called {name}. Rename one of them", self.place(name))
        if len(self.rows) > limits.MAX_CONSTRAINTS:
            raise InputError(limits.TOO_MANY_CONSTRAINTS, self.place())
        self.rows[name] = _MpsRow(kind, self.place(name))
        if kind == "N":
            self.objective = self.objective or name
            if name != self.objective:
                notice = (
                    f"ROWS lists more than one row of type N. The row {self.objective} is used as the "
                    "objective, and the other N rows are ignored."
                )
                self.draft.notice(notice)

    def number(self, text: str) -> Number:
        try:
            return read_number(text)
        except InputError:
            if re.fullmatch(r"[-+0-9.]+[dD][-+]?[0-9]+", text):  # Fortran writes an exponent with D.
                return read_number(text.upper().replace("D", "E"), self.place(text))
            return infinity_in(text) or read_number(text, self.place(text))

    def pairs(self, fields: list[str]) -> Iterator[tuple[str, _MpsRow, Number]]:
        if len(fields) not in (2, 4):
            raise _FieldError(
                "this line has too few or too many fields. After its first name, it must have one or two "
                "pairs of a row's name and a number, as in 'x1 cost 3 wood 2'",
                self.place(),
            )
        for name, number in zip(fields[::2], fields[1::2], strict=True):
            if name not in self.rows:
                raise _FieldError(
                    f"the row {name} is not listed under ROWS. Check the spelling, or add the row there",
                    self.place(name),
                )
            yield name, self.rows[name], self.number(number)

    def read_column(self, fields: list[str]) -> None:
        """Read a line of the COLUMNS section: a variable's coefficients, or a marker around the integer variables."""
        if len(fields) > 2 and fields[-2].strip("'\"").upper() == "MARKER" and "MARKER" not in self.rows:
            marker = fields[-1].strip("'\"").upper()
            if marker not in ("INTORG", "INTEND"):
                raise InputError(
                    "a MARKER line must end in 'INTORG' or 'INTEND', which start and end the integer "
                    "variables. balasviz does not support other markers, such as those of special ordered "
                    "sets (SOS)",
                    self.place(),
                )
            self.in_integer_block = marker == "INTORG"
            return
        if len(fields) % 2 == 0 and self.last_column and not self.line[1][:_NAME_END].strip():
            fields = [self.last_column, *fields]  # A blank name field repeats the name above it.
        name = self.last_column = fields[0]
        if name not in self.draft.variables:
            self.draft.variable(name, self.place(name)).kind = "integer" if self.in_integer_block else None
        for row, entry, value in self.pairs(fields[1:]):
            if name in entry.terms:
                raise InputError(
                    f"{name} has two coefficients in the row {row}. Remove one of them", self.place(row)
                )
            entry.terms[name] = value

    def in_first_set(self, section: str, name: str) -> bool:
        """Return whether `name` is the section's first set, the only one that is used. "" repeats the last name."""
        name = self.last_set[section] = name or self.last_set.get(section, "")
        first = self.first_set.setdefault(section, name)
        if name != first:
            used = f"Only the first set ({first or 'which has no name'}) is used"
            self.draft.notice(
                f"The {section} section has several sets of values. {used}, and the set {name} is ignored."
            )
        return name == first

    def read_rhs_or_range(self, section: str, fields: list[str]) -> None:
        """Read a line of the RHS or RANGES section. With an odd number of fields, the first names a set."""
        set_name, pairs = (fields[0], fields[1:]) if len(fields) % 2 else ("", fields)
        if self.in_first_set(section, set_name):
            for _, entry, value in self.pairs(pairs):
                if section == "RHS":
                    entry.rhs = value
                else:
                    entry.range = value

    def read_bound(self, fields: list[str]) -> None:
        """Read a line of the BOUNDS section: a type, an optional name of a set, a variable, and perhaps a number."""
        kind, rest, variables = fields[0].upper(), fields[1:], self.draft.variables
        if kind in ("SC", "SI"):
            raise InputError(
                f"the bound type {kind} makes a variable semi-continuous, which balasviz does not support. "
                "Use ordinary bounds, such as UP and LO",
                self.place(),
            )
        if kind not in (*_BOUNDS, "BV", "FR", "MI", "PL"):
            raise InputError(
                "a line under BOUNDS must start with one of the bound types UP, LO, FX, BV, LI, UI, FR, MI "
                "and PL. For example, 'UP BND x1 5' means x1 <= 5",
                self.place(),
            )
        ends_in_number = len(rest) == 2 and rest[1][0] in "+-.0123456789"
        has_value = kind in _BOUNDS or len(rest) == 3 or (ends_in_number and rest[1] not in variables)
        names = rest[:-1] if has_value else rest
        if len(names) not in (1, 2) or (len(names) == 1 and names[0] not in variables):
            raise _FieldError(
                "this bound does not name a variable that is listed under COLUMNS, or its number is "
                "missing. Write it as in 'UP BND x1 5', which means x1 <= 5",
                self.place(),
            )
        if not self.in_first_set("BOUNDS", names[0] if len(names) == 2 else ""):
            return
        name = names[-1]
        if name not in variables:
            self.draft.notice(
                f"{name} has a bound, but is not listed under COLUMNS, so neither the objective nor any "
                "constraint uses it. Check the spelling."
            )
        declared = self.draft.variable(name, self.place(name))
        if kind in _BOUNDS:
            value = self.number(rest[-1])
            if _BOUNDS[kind] == "<=" and value < 0 and not (declared.has_lower or declared.has_upper):
                self.draft.notice(
                    "A variable has a negative upper bound and no lower bound before it. So its lower "
                    "bound is taken to be minus infinity instead of the usual 0."
                )
                declared.make_unbounded()
            declared.set_bound(_BOUNDS[kind], value)
        if kind in ("FR", "MI"):
            declared.set_bound(">=", -INFINITY)
        if kind in ("FR", "PL"):
            declared.set_bound("<=", INFINITY)
        if kind in ("BV", "LI", "UI"):
            declared.declare("binary" if kind == "BV" else "integer")

    def constant(self, rhs: Number) -> Number:
        """Return the objective's constant, given the right-hand side of the objective's row."""
        # Most solvers write minus the constant there. lp_solve does so only when it maximises.
        keeps_sign = self.by_lp_solve and not self.draft.maximize
        constant = rhs if keeps_sign else -rhs
        if rhs:
            rule = "lp_solve, which wrote this file, keeps" if keeps_sign else "Most solvers change"
            reading = f"adds the constant {show_number(constant)} to the objective"
            self.draft.notice(
                f"The RHS section gives the objective's row the value {show_number(rhs)}. {rule} the sign "
                f"of this value, so balasviz {reading}."
            )
        return constant

    def finish(self) -> Draft:
        draft = self.draft
        if self.objective and self.objective not in self.rows:
            raise InputError(
                f"OBJNAME says that the objective is the row {self.objective}, but that row is not listed "
                "under ROWS. Check the spelling",
                self.place(),
            )
        for name, entry in self.rows.items():
            if name == self.objective:
                draft.objective, draft.constant = entry.terms, self.constant(entry.rhs)
            elif entry.kind != "N":
                for relation, rhs in _inequalities(entry):
                    draft.add_constraint(Constraint(name, entry.terms, relation, rhs, place=entry.place))
        if self.was_maximisation and not draft.maximize:
            draft.notice(
                "The original problem was a maximisation, but lp_solve saved it as a minimisation by "
                "changing the objective's sign. So z here is the negative of the original objective."
            )
        without_bound = [name for name, d in draft.variables.items() if not (d.has_lower or d.has_upper)]
        binary = [name for name in without_bound if draft.variables[name].kind == "integer"]
        for name in binary:
            draft.variables[name].declare("binary")
        if binary:
            names = list_in_words(binary)
            draft.notice(
                f"The file marks {names} as integer, but gives no bounds. In MPS this usually means 0 or 1, "
                "so balasviz allows only those values. To allow more, add a bound such as 'UP BND "
                f"{binary[0]} 10'."
            )
        return draft


def _inequalities(entry: _MpsRow) -> list[tuple[Relation, Number]]:
    """Return the relation and right-hand side of an MPS row. A row with a RANGES value gives two such pairs."""
    if entry.range is None or (magnitude(entry.range) >= INFINITY and entry.kind != "E"):
        return [(_RELATIONS[entry.kind], entry.rhs)]
    width = magnitude(entry.range)
    other = entry.rhs + {"L": -width, "G": width, "E": entry.range}[entry.kind]
    return [(">=", min(entry.rhs, other)), ("<=", max(entry.rhs, other))]


def read_mps(text: str) -> Draft:
    refuse_too_many_columns(text, _MpsReader(fixed=False).read)
    try:
        return _MpsReader(fixed=False).read(text)
    except _FieldError as free_error:
        try:
            return _MpsReader(fixed=True).read(text)
        except InputError as fixed_error:
            # The reading that got further probably had the right form, so report its error.
            raise max(free_error, fixed_error, key=lambda e: (fault_of(e).place or Place(0)).line) from None
