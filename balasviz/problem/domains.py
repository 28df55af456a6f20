"""Decide which values each variable may take, or refuse it by name."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from math import lcm
from typing import NamedTuple

from balasviz.problem import limits
from balasviz.problem.declared import Declared
from balasviz.problem.errors import InputError, list_in_words
from balasviz.problem.implied import Limit, as_limits, bound_by_constraints, bound_by_cost
from balasviz.problem.model import Constraint, Terms, Variable
from balasviz.problem.numbers import Number, show_number, tidy

_HUGE = "A bound of 1e20 or more counts as infinite"


class Domains(NamedTuple):
    variables: dict[str, Variable]
    rows: list[Constraint]
    bounded_by_cost: list[str]


def settle_domains(
    declared: Mapping[str, Declared],
    rows: list[Constraint],
    costs: Terms,
    stages: Sequence[Number],
    notices: list[str],
) -> Domains:
    """`costs` is the objective, turned to be minimised."""
    last_number = rows[-1].number if rows else 0
    domains, rows = as_declared(declared, rows)
    _check_fixed(domains, [costs, *(row.terms for row in rows)], notices)
    _settle_undeclared(domains, notices)
    _settle_signs(domains, rows, stages, notices)
    if huge := [name for name, domain in domains.items() if domain.has_huge_bound]:
        notices.append(f"{_HUGE}: {list_in_words(huge)}.")
    bounded_by_cost = []
    if any(
        d.lower is None or d.upper is None or (d.kind == "cell" and not d.fixed) for d in domains.values()
    ):
        sides = list(as_limits(rows, stages))
        _imply_bounds(domains, sides, notices)
        bounded_by_cost = _bound_by_cost(domains, sides, costs, notices)
    check_columns(domains)

    variables = {}
    for name, domain in domains.items():
        lower, upper = domain.lower, domain.upper
        if lower is None or upper is None:
            side, example = ("upper", "<= 10") if upper is None else ("lower", ">= -10")
            cause = f"{name} is unbounded: it has no {side} bound and the rows imply none. "
            cause += f"Add one, such as {name} {example}"
            raise InputError(f"{cause}. {_HUGE}" if domain.has_huge_bound else cause, domain.place)
        if lower > upper:
            notices.append(f"No whole number lies within the bounds of {name}.")
            last_number += 1
            rows.append(Constraint(f"bounds_of_{name}", {name: 1}, "<=", upper, number=last_number))
            upper = lower
        variables[name] = Variable(name, lower, upper)
    return Domains(variables, rows, bounded_by_cost)


def as_declared(
    declared: Mapping[str, Declared], rows: list[Constraint]
) -> tuple[dict[str, Declared], list[Constraint]]:
    """Each variable within its kind and its bounds, and the rows other than those that fix one."""
    domains = {name: replace(domain) for name, domain in declared.items()}
    for domain in domains.values():
        if domain.kind == "binary":
            domain.narrow(0, 1)
        if domain.is_integer:
            domain.round_inwards()
    return domains, [row for row in rows if not _fixes_variable(row, domains)]


def check_columns(domains: Mapping[str, Declared]) -> None:
    columns = 0
    for domain in domains.values():
        columns += domain.columns if domain.is_integer else 1
        if columns > limits.MAX_VARIABLES:
            raise InputError(f"written in 0-1 form, {limits.TOO_MANY_VARIABLES}", domain.place)


def _fixes_variable(row: Constraint, domains: dict[str, Declared]) -> bool:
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
    domain.sign = "default"
    return True


def _check_fixed(domains: dict[str, Declared], sums: list[Terms], notices: list[str]) -> None:
    fixed = {name: d.lower for name, d in domains.items() if d.fixed and d.lower}
    common = 1
    for name, value in fixed.items():
        if value.denominator > 1 and any(terms.get(name) for terms in sums):
            common = lcm(common, value.denominator)
            if common >= 10**limits.MAX_COMMON_DIGITS:
                raise InputError(limits.TOO_MANY_COMMON_DIGITS, domains[name].place)
    if odd := [
        f"{name} = {show_number(value)}"
        for name, value in fixed.items()
        if value != 1 and not domains[name].kind
    ]:
        notices.append(f"Fixed, and so not 0-1: {list_in_words(odd)}.")


def _settle_undeclared(domains: dict[str, Declared], notices: list[str]) -> None:
    loose = {name: d for name, d in domains.items() if d.kind in (None, "continuous") and not d.fixed}
    if not loose:
        return
    nothing_declared = all(domain.kind is None for domain in domains.values())
    if nothing_declared and all(d.lower in (0, 1) and d.upper in (None, 0, 1) for d in loose.values()):
        notices.append("No variable's kind is declared, so all are taken as 0-1.")
        for domain in loose.values():
            domain.narrow(0, 1)
        return
    verb, them = ("is", "it") if len(loose) == 1 else ("are", "them")
    raise InputError(
        f"{list_in_words(loose)} {verb} continuous, not 0-1. Check the spelling, or declare {them} binary or integer",
        next(iter(loose.values())).place,
    )


def _settle_signs(
    domains: dict[str, Declared], rows: list[Constraint], stages: Sequence[Number], notices: list[str]
) -> None:
    """Decide whether the integers that were declared with no lower bound may be negative."""
    unbounded = [
        name for name, d in domains.items() if d.kind == "integer" and d.sign != "default" and not d.has_lower
    ]
    if not unbounded:
        return
    sides = list(as_limits(rows, stages))
    trial = {name: replace(d, lower=None if name in unbounded else d.lower) for name, d in domains.items()}
    bound_by_constraints(trial, sides, set(unbounded), {name for name, d in trial.items() if d.upper is None})
    bounded_directly = {
        name for side in sides if len(side.terms) == 1 for name, value in side.terms.items() if value < 0
    }
    negative, assumed = [], []
    for name in unbounded:
        lowest, upper = trial[name].lower, domains[name].upper
        is_not_positive = upper is not None and upper <= 0
        if lowest is not None and lowest >= 0:
            continue
        if is_not_positive:  # Nobody writes x <= 0 and means only 0. With no lower bound, x is refused later.
            domains[name].lower = lowest
        elif lowest is not None and (domains[name].sign == "any" or name in bounded_directly):
            domains[name].lower = lowest
            negative.append(f"{name} ≥ {lowest}")
        else:
            assumed.append(name)
    if negative:
        notices.append(
            f"These integers may be negative, because the constraints only require {list_in_words(negative)}. "
            "To forbid negative values, add >= 0."
        )
    if assumed:
        notices.append(
            f"No lower bound is given for {list_in_words(assumed)}, so each is taken to be at least 0. "
            f"To allow negative values, add a bound such as {assumed[0]} >= -10."
        )


def _imply_bounds(domains: dict[str, Declared], sides: list[Limit], notices: list[str]) -> None:
    cells = {name: d for name, d in domains.items() if d.kind == "cell" and not d.fixed}
    lowers = {name for name, d in domains.items() if d.lower is None}
    uppers = {name for name, d in domains.items() if d.upper is None}
    bound_by_constraints(domains, sides, lowers | cells.keys(), uppers | cells.keys())
    _settle_cells(cells, notices)
    found = [
        f"{d.lower} ≤ {name} ≤ {d.upper}"
        for name, d in domains.items()
        if (name in lowers or name in uppers) and name not in cells
        if d.lower is not None and d.upper is not None and d.lower <= d.upper
    ]
    if found:
        notices.append(f"The rows imply {list_in_words(found)}.")


def _settle_cells(cells: dict[str, Declared], notices: list[str]) -> None:
    beyond = [
        name for name, d in cells.items() if d.lower is None or d.upper is None or d.lower < 0 or d.upper > 1
    ]
    if beyond:
        verb, them = ("is", "it") if len(beyond) == 1 else ("are", "them")
        raise InputError(
            f"{list_in_words(beyond)} {verb} continuous, and the rows do not keep {them} within 0 and 1. "
            f"In Solver, declare {them} binary or integer",
            cells[beyond[0]].place,
        )
    for domain in cells.values():
        domain.declare("binary")
        domain.round_inwards()
    if cells:
        notices.append(
            f"Continuous in Solver, but solved as 0-1, since the rows allow only values from 0 to 1: {list_in_words(cells)}. "
            "Solver itself may do better with fractions."
        )


def _bound_by_cost(
    domains: dict[str, Declared], sides: list[Limit], costs: Terms, notices: list[str]
) -> list[str]:
    lowers = {name for name, d in domains.items() if d.lower is None}
    uppers = {name for name, d in domains.items() if d.upper is None}
    if not uppers:
        return []
    bound_by_cost(domains, sides, costs)
    bound_by_constraints(domains, sides, lowers, uppers)  # these may now bound the others
    bounded = [name for name in domains if name in uppers or name in lowers]
    if found := [f"{name} ≤ {domains[name].upper}" for name in bounded if name in uppers]:
        notices.append(f"No upper bound is given, but every optimum has {list_in_words(found)}.")
    return bounded
