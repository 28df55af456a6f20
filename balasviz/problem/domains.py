"""Decide which values each variable may take, or refuse it by name."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from math import ceil, floor
from typing import Literal, TypeAlias

from balasviz.problem import limits
from balasviz.problem.errors import InputError, Place, some
from balasviz.problem.model import Relation, Row, Variable
from balasviz.problem.numbers import INFINITY, Number, show_number, tidy, within_limit

Kind: TypeAlias = Literal["binary", "integer", "continuous"]


@dataclass
class Declared:
    """What a file says about one variable. A bound of None is infinite."""

    place: Place | None = None
    kind: Kind | None = None
    lower: Number | None = 0
    upper: Number | None = None
    has_bound: bool = False

    def bound(self, relation: Relation, value: Number) -> None:
        self.has_bound = True
        if relation != "<=":
            self.lower = None if value <= -INFINITY else value
        if relation != ">=":
            self.upper = None if value >= INFINITY else value

    def free(self) -> None:
        self.lower, self.upper, self.has_bound = None, None, True

    def declare(self, kind: Kind) -> None:
        self.kind = "binary" if self.kind == "binary" else kind

    @property
    def fixed(self) -> bool:
        return self.lower is not None and self.lower == self.upper

    def admits(self, value: Number) -> bool:
        whole = self.kind not in ("binary", "integer") or value.denominator == 1
        above = self.lower is None or self.lower <= value
        return whole and above and (self.upper is None or value <= self.upper)

    def narrow(self, lower: Number | None = None, upper: Number | None = None) -> None:
        """Tighten the bounds, and round them inwards to whole numbers."""
        self.lower = max((ceil(v) for v in (self.lower, lower) if v is not None), default=None)
        self.upper = min((floor(v) for v in (self.upper, upper) if v is not None), default=None)


def settle_domains(
    declared: dict[str, Declared], rows: list[Row], stages: Sequence[Number], notices: list[str]
) -> tuple[dict[str, Variable], list[Row]]:
    domains = {name: replace(domain) for name, domain in declared.items()}
    nothing_declared = all(domain.kind is None for domain in domains.values())
    for domain in domains.values():
        if domain.kind == "binary":
            domain.narrow(0, 1)
        elif domain.kind == "integer":
            domain.narrow()
    rows = [row for row in rows if not _fixes_variable(row, domains)]
    if odd := [
        f"{name} = {show_number(d.lower)}"
        for name, d in domains.items()
        if d.kind is None and d.fixed and d.lower and d.lower != 1
    ]:
        notices.append(f"Fixed, and so not 0-1: {some(odd)}.")
    _settle_undeclared(domains, nothing_declared, notices)
    _imply_bounds(domains, rows, stages, notices)

    variables = {}
    columns = 0
    for name, domain in domains.items():
        lower, upper = domain.lower, domain.upper
        if lower is None or upper is None:
            side, example = ("upper", "<= 10") if upper is None else ("lower", ">= -10")
            raise InputError(
                f"{name} is unbounded: it has no {side} bound and the rows imply none. "
                f"Add one, such as {name} {example}",
                domain.place,
            )
        if lower > upper:
            notices.append(f"No whole number lies within the bounds of {name}.")
            rows.append(Row(f"bounds_of_{name}", {name: 1}, "<=", upper))
            upper = lower
        variables[name] = Variable(name, lower, upper)
        columns += max(1, int(upper - lower).bit_length())
        if columns > limits.MAX_VARIABLES:
            raise InputError(f"written in 0-1 form, {limits.TOO_MANY_VARIABLES}", domain.place)
    return variables, rows


def _fixes_variable(row: Row, domains: dict[str, Declared]) -> bool:
    """Use up a one-variable equation, unless it cannot hold: the search should show that."""
    if row.relation != "=" or row.per_t:
        return False
    terms = [term for term in row.terms.items() if term[1]]
    if len(terms) != 1:
        return False
    name, coefficient = terms[0]
    domain, value = domains[name], tidy(Fraction(row.rhs, coefficient))
    if not domain.admits(value):
        return False
    domain.lower = domain.upper = value
    return True


def _settle_undeclared(domains: dict[str, Declared], nothing_declared: bool, notices: list[str]) -> None:
    loose = {name: d for name, d in domains.items() if d.kind in (None, "continuous") and not d.fixed}
    if not loose:
        return
    if nothing_declared and all(d.lower in (0, 1) and d.upper in (None, 0, 1) for d in loose.values()):
        notices.append("No variable's kind is declared, so all are taken as 0-1.")
        for domain in loose.values():
            domain.narrow(0, 1)
        return
    verb, them = ("is", "it") if len(loose) == 1 else ("are", "them")
    raise InputError(
        f"{some(loose)} {verb} continuous, not 0-1. Check the spelling, or declare {them} binary or integer",
        next(iter(loose.values())).place,
    )


def _imply_bounds(
    domains: dict[str, Declared], rows: list[Row], stages: Sequence[Number], notices: list[str]
) -> None:
    missing = {name: replace(d) for name, d in domains.items() if d.lower is None or d.upper is None}
    rows_of: dict[str, list[int]] = {name: [] for name in missing}
    for i, row in enumerate(rows if missing else ()):
        for name in row.terms.keys() & missing.keys():
            rows_of[name].append(i)
    waiting = {i for places in rows_of.values() for i in places}
    while waiting:
        batch, waiting = sorted(waiting), set()
        for row in map(rows.__getitem__, batch):
            for sign in row.signs:
                rhs = max(sign * (row.rhs + t * row.per_t) for t in stages or [0])
                terms = {name: sign * value for name, value in row.terms.items() if value}
                for name in _bound_by_row(terms, rhs, domains, missing):
                    waiting.update(rows_of[name])
    found = [
        f"{d.lower} ≤ {name} ≤ {d.upper}"
        for name in missing
        if (d := domains[name]).lower is not None and d.upper is not None and d.lower <= d.upper
    ]
    if found:
        notices.append(f"The rows imply {some(found)}.")


def _bound_by_row(
    terms: dict[str, Number], rhs: Number, domains: dict[str, Declared], missing: dict[str, Declared]
) -> list[str]:
    """Tighten the missing bounds by one ≤ row. Returns the variables that got a first bound."""
    ends = {name: domains[name].lower if value > 0 else domains[name].upper for name, value in terms.items()}
    endless = [name for name, end in ends.items() if end is None]
    if len(endless) > 1:
        return []
    room = rhs - sum(terms[name] * end for name, end in ends.items() if end is not None)
    bounded = []
    for name in endless or terms:
        value, domain = terms[name], domains[name]
        if name in missing and (missing[name].upper if value > 0 else missing[name].lower) is None:
            limit = Fraction(room, value) + (ends[name] or 0)
            if not within_limit(floor(limit)):
                continue
            if (domain.upper if value > 0 else domain.lower) is None:
                bounded.append(name)
            domain.narrow(*((None, limit) if value > 0 else (limit, None)))
    return bounded
