"""Read the MPS format, in both its fixed and its free form."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from balasviz.formats.oversize import refuse_too_many_columns
from balasviz.problem import limits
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
        self.draft = Draft()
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
                    raise InputError(f"{_REFUSED[head]} cannot be solved", self.place())
                if head == "ENDATA":
                    return self.finish()
                if head in _SECTIONS or head in ("LAZYCONS", "USERCUTS"):
                    section, words = head, words[1:]
            elif head == "NAME" and not section:
                section = head
            if words and section != "NAME":
                self.read_line(section, self.fields(line, words, section))
        raise InputError("the file ends before ENDATA, so it may be cut short", self.place())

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
            what = "MAX or MIN" if section.startswith("OBJSENS") else "a section such as ROWS or COLUMNS"
            raise InputError(f"expected {what}", self.place())

    def read_row(self, fields: list[str]) -> None:
        """Read a line of the ROWS section. The first N row is the objective, unless OBJNAME has named another."""
        if len(fields) != 2 or fields[0].upper() not in ("N", *_RELATIONS):
            raise _FieldError("expected N, L, G or E and the row's name", self.place())
        kind, name = fields[0].upper(), fields[1]
        if name in self.rows:
            raise InputError(f"there are two rows called {name}", self.place(name))
        if len(self.rows) > limits.MAX_CONSTRAINTS:
            raise InputError(limits.TOO_MANY_CONSTRAINTS, self.place())
        self.rows[name] = _MpsRow(kind, self.place(name))
        if kind == "N":
            self.objective = self.objective or name
            if name != self.objective:
                notice = f"Only the N row {self.objective} is the objective; other N rows bind nothing."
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
            raise _FieldError("expected one or two pairs of a row's name and a number", self.place())
        for name, number in zip(fields[::2], fields[1::2], strict=True):
            if name not in self.rows:
                raise _FieldError(f"unknown row {name}: it is not listed under ROWS", self.place(name))
            yield name, self.rows[name], self.number(number)

    def read_column(self, fields: list[str]) -> None:
        """Read a line of the COLUMNS section: a variable's coefficients, or a marker around the integer variables."""
        if len(fields) > 2 and fields[-2].strip("'\"").upper() == "MARKER" and "MARKER" not in self.rows:
            marker = fields[-1].strip("'\"").upper()
            if marker not in ("INTORG", "INTEND"):
                raise InputError("expected 'INTORG' or 'INTEND'; SOS markers cannot be solved", self.place())
            self.in_integer_block = marker == "INTORG"
            return
        if len(fields) % 2 == 0 and self.last_column and not self.line[1][:_NAME_END].strip():
            fields = [self.last_column, *fields]  # A blank name field repeats the name above it.
        name = self.last_column = fields[0]
        if name not in self.draft.variables:
            self.draft.variable(name, self.place(name)).kind = "integer" if self.in_integer_block else None
        for row, entry, value in self.pairs(fields[1:]):
            if name in entry.terms:
                raise InputError(f"{name} has two entries in row {row}", self.place(row))
            entry.terms[name] = value

    def in_first_set(self, section: str, name: str) -> bool:
        """Return whether `name` is the section's first set, the only one that is used. "" repeats the last name."""
        name = self.last_set[section] = name or self.last_set.get(section, "")
        first = self.first_set.setdefault(section, name)
        if name != first:
            used = f"only the first, {first or 'unnamed'}, is used"
            self.draft.notice(f"{section} has several sets; {used}, and not {name}.")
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
            raise InputError("semi-continuous variables cannot be solved", self.place())
        if kind not in (*_BOUNDS, "BV", "FR", "MI", "PL"):
            raise InputError("expected UP, LO, FX, BV, LI, UI, FR, MI or PL", self.place())
        ends_in_number = len(rest) == 2 and rest[1][0] in "+-.0123456789"
        has_value = kind in _BOUNDS or len(rest) == 3 or (ends_in_number and rest[1] not in variables)
        names = rest[:-1] if has_value else rest
        if len(names) not in (1, 2) or (len(names) == 1 and names[0] not in variables):
            raise _FieldError("expected a variable that is listed under COLUMNS", self.place())
        if not self.in_first_set("BOUNDS", names[0] if len(names) == 2 else ""):
            return
        name = names[-1]
        if name not in variables:
            self.draft.notice(f"{name} has a bound, but is not listed under COLUMNS, so it is in no row.")
        declared = self.draft.variable(name, self.place(name))
        if kind in _BOUNDS:
            value = self.number(rest[-1])
            if _BOUNDS[kind] == "<=" and value < 0 and not (declared.has_lower or declared.has_upper):
                self.draft.notice("A negative upper bound with no lower bound makes the lower one infinite.")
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
            whose = "lp_solve, which wrote the file" if keeps_sign else "most solvers"
            reading = f"is read as a constant of {show_number(constant)}, as in {whose}"
            self.draft.notice(f"The objective's right-hand side of {show_number(rhs)} {reading}.")
        return constant

    def finish(self) -> Draft:
        draft = self.draft
        if self.objective and self.objective not in self.rows:
            raise InputError(f"OBJNAME names {self.objective}, which is not listed under ROWS", self.place())
        for name, entry in self.rows.items():
            if name == self.objective:
                draft.objective, draft.constant = entry.terms, self.constant(entry.rhs)
            elif entry.kind != "N":
                for relation, rhs in _inequalities(entry):
                    draft.add_constraint(Constraint(name, entry.terms, relation, rhs, place=entry.place))
        if self.was_maximisation and not draft.maximize:
            draft.notice("lp_solve wrote this maximisation as a minimisation, so z has the opposite sign.")
        without_bound = [name for name, d in draft.variables.items() if not (d.has_lower or d.has_upper)]
        binary = [name for name in without_bound if draft.variables[name].kind == "integer"]
        for name in binary:
            draft.variables[name].declare("binary")
        if binary:
            names = list_in_words(binary)
            draft.notice(f"Marker integers with no bound are 0-1, as is the custom in MPS: {names}.")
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
