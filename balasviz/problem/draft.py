"""What a reader collects, and the checks that turn it into a Problem."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from balasviz.problem import limits
from balasviz.problem.declared import Declared
from balasviz.problem.domains import settle_domains
from balasviz.problem.errors import InputError, Place, list_in_words, printable
from balasviz.problem.model import Constraint, Model, Problem, Terms
from balasviz.problem.numbers import INFINITY, Number

PARAMETER = "t"
_NUMBERED = re.compile(r"(.*?)([0-9]{1,18})[\])]?")
_ALIKE = str.maketrans(
    "аеорсухχ", "aeopcyxx", "_{}"
)  # Cyrillic and Greek letters, and the marks of a subscript


@dataclass
class Draft:
    maximize: bool = False
    objective: dict[str, Number] = field(default_factory=dict)
    constant: Number = 0
    variables: dict[str, Declared] = field(default_factory=dict)
    constraints: list[Constraint] = field(default_factory=list)
    stages: Sequence[Number] = ()
    notices: dict[str, None] = field(default_factory=dict)
    has_infinity: bool = True  # a right-hand side of 1e30 means that the row is no limit

    def notice(self, text: str) -> None:
        self.notices[printable(text)] = None

    def variable(self, name: str, place: Place | None = None) -> Declared:
        if name not in self.variables:
            may_be_parameter = name == PARAMETER or PARAMETER in self.variables
            if len(self.variables) >= limits.MAX_VARIABLES + (1 if may_be_parameter else 0):
                raise InputError(limits.TOO_MANY_VARIABLES, place)
            self.variables[name] = Declared(place)
        return self.variables[name]

    def add_constraint(self, row: Constraint) -> None:
        if len(self.constraints) >= limits.MAX_CONSTRAINTS:
            raise InputError(limits.TOO_MANY_CONSTRAINTS, row.place)
        self.constraints.append(row)

    def finish(self, name: str, stages: Sequence[Number] | None = None) -> Problem:
        """Check the draft. `stages` replaces the values of t that it has."""
        values = self.stages if stages is None else stages
        declared = dict(self.variables)
        rows = [row._replace(number=number) for number, row in enumerate(self.constraints, 1)]
        rows = [row for row in rows if not (self.has_infinity and _unbounded(row))]
        if values:
            rows = self._lift_parameter(rows)
            if (parameter := declared.pop(PARAMETER)).has_upper or (parameter.has_lower and parameter.lower):
                self.notice(f"The bounds on {PARAMETER} are not read: the stages give its values.")
            values = _tightest_first(rows, values)
        notices = [*self.notices, *_lookalikes(declared)]
        costs = {key: -value if self.maximize else value for key, value in self.objective.items() if value}
        variables, kept, bounded_by_cost = settle_domains(declared, rows, costs, values, notices)
        shown = {key: printable(key) for key in _in_order(declared)}
        if len(set(shown.values())) < len(shown):
            raise InputError("two variables have names that differ only in control characters")

        def clean(terms: Terms) -> Terms:
            return {shown[key]: value for key, value in terms.items() if value}

        def clean_row(row: Constraint) -> Constraint:
            return row._replace(name=printable(row.name), terms=clean(row.terms))

        kept_ids = set(map(id, kept))
        model = Model(
            self.maximize,
            clean(self.objective),
            self.constant,
            tuple(variables[key]._replace(name=shown[key]) for key in shown),
            tuple(map(clean_row, kept)),
            tuple(values),
            tuple(shown[key] for key in bounded_by_cost),
            tuple(clean_row(row) for row in rows if id(row) not in kept_ids),
        )
        return Problem(
            printable(name), tuple(map(printable, notices)), model, lambda other: self.finish(name, other)
        )

    def _lift_parameter(self, rows: list[Constraint]) -> list[Constraint]:
        if self.objective.get(PARAMETER):
            place = self.variables[PARAMETER].place
            raise InputError("with stages, t may move right-hand sides but not the objective", place)
        if not any(row.terms.get(PARAMETER) for row in rows):
            raise InputError("there are stages, but no row uses t. Write a row such as 3x + 2y <= 4 + 2t")
        lifted = []
        for row in rows:
            terms = dict(row.terms)
            per_t = -terms.pop(PARAMETER, 0)
            lifted.append(row._replace(terms=terms, per_t=per_t))
        return lifted


def _unbounded(row: Constraint) -> bool:
    return row.relation != "=" and row.rhs * row.signs[0] == INFINITY


def _tightest_first(rows: list[Constraint], values: Sequence[Number]) -> list[Number]:
    moving: dict[bool, Constraint] = {}
    for row in rows:
        for sign in row.signs:
            if row.per_t:
                moving.setdefault(sign * row.per_t > 0, row)
    if len(moving) == 2 and len(set(values)) > 1:
        loosens, tightens = moving[True], moving[False]
        cause = (
            f"row {loosens.label} is an equation, so as t grows one half of it loosens and the other tightens"
            if loosens is tightens
            else f"as t grows, row {loosens.label} loosens but row {tightens.label} tightens"
        )
        raise InputError(f"{cause}. Staging needs every row to move the same way", tightens.place)
    return sorted(set(values), reverse=True not in moving)


def _in_order(names: Iterable[str]) -> list[str]:
    """x1, x2, x10 go by number; stems and other names go by first appearance."""
    first_seen: dict[tuple[str, bool], int] = {}
    rank = {}
    for name in names:
        found = _NUMBERED.fullmatch(name) if len(name) < 256 else None
        stem = (found[1], True) if found else (name, False)
        rank[name] = (first_seen.setdefault(stem, len(first_seen)), int(found[2]) if found else 0)
    return sorted(rank, key=rank.__getitem__)


def _lookalikes(names: Iterable[str]) -> list[str]:
    groups: dict[str, list[str]] = {}
    for name in names:
        groups.setdefault(name.casefold().translate(_ALIKE), []).append(name)
    notices = []
    for twins in [group for group in groups.values() if len(group) > 1][:3]:
        how = "differ only in letter case" if len(set(map(str.casefold, twins))) == 1 else "look alike"
        notices.append(f"{list_in_words(twins)} {how}, and are read as different variables.")
    return notices
