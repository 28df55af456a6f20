"""Decide each variable's domain, which is the set of values that it may take, or explain why that is impossible."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from math import lcm

from balasviz.problem import limits
from balasviz.problem.advice import SOLVER, Advice
from balasviz.problem.errors import InputError, list_in_words
from balasviz.problem.implied import (
    Domains,
    Inequality,
    as_inequalities,
    bound_by_constraints,
    bound_by_cost,
    bounds_text,
)
from balasviz.problem.model import Constraint, Terms, Variable
from balasviz.problem.numbers import Number, int_if_whole, show_number

_HUGE_BOUND = "A bound of size 1e20 or more is read as infinite, which means no bound"
_ONLY_INTEGERS = "balasviz solves only problems in which every variable is 0-1 or an integer"


def decide_domains(
    declared: Domains,
    typed: list[Constraint],
    costs: Terms,
    stages: Sequence[Number],
    notices: list[str],
    advice: Advice,
) -> tuple[dict[str, Variable], list[Constraint], list[str]]:
    """Give every variable finite bounds, or raise InputError. Add each assumption that is made to `notices`.

    `typed` holds the user's constraints, and `costs` is the objective as a minimisation. Return the variables by
    name, the constraints that the search needs, and the names of the variables that only the costs bound.
    """
    domains, constraints = as_declared(declared, typed)
    _check_fixed_values(domains, [costs, *(constraint.terms for constraint in constraints)], notices)
    _assume_binary_or_refuse(domains, notices, advice)
    _decide_signs(domains, constraints, stages, notices)
    if huge := [name for name, domain in domains.items() if domain.has_huge_bound]:
        notices.append(f"{_HUGE_BOUND}. This applies to {list_in_words(huge)}.")
    bounded_by_cost = []
    if any(_without_bounds(domains)) or _continuous_cells(domains):
        inequalities = as_inequalities(constraints, stages)
        _add_implied_bounds(domains, inequalities, notices)
        bounded_by_cost = _add_cost_bounds(domains, inequalities, costs, notices)
    check_columns(domains)

    variables = {}
    last_number = typed[-1].number if typed else 0
    for name, domain in domains.items():
        lower, upper = domain.lower, domain.upper
        if lower is None or upper is None:
            side, relation, example = ("upper", "<=", 10) if upper is None else ("lower", ">=", -10)
            cause = (
                f"{name} has no {side} bound, and balasviz cannot find one from the constraints. The search "
                "needs a finite range of values for each variable, so "
                f"{advice.bound.format(name, relation, example)}"
            )
            raise InputError(f"{cause}. {_HUGE_BOUND}" if domain.has_huge_bound else cause, domain.place)
        if lower > upper:  # The upper bound becomes a constraint, so the search shows that it is violated.
            notices.append(
                f"No integer lies between the lower and upper bounds of {name}, so the problem has no "
                "feasible solution. Check these bounds."
            )
            last_number += 1
            constraints.append(Constraint(f"bounds_of_{name}", {name: 1}, "<=", upper, number=last_number))
        variables[name] = Variable(name, lower, max(lower, upper))
    return variables, constraints, bounded_by_cost


def as_declared(declared: Domains, constraints: list[Constraint]) -> tuple[Domains, list[Constraint]]:
    """Return copies of the domains with bounds that suit their kinds, and the constraints that remain.

    An equation that only fixes one variable does not remain: it becomes that variable's bounds.
    """
    domains = {name: replace(domain) for name, domain in declared.items()}
    for domain in domains.values():
        if domain.kind == "binary":
            domain.narrow(0, 1)
        if domain.is_integer:
            domain.round_inwards()
    return domains, [constraint for constraint in constraints if not _fix_variable(constraint, domains)]


def check_columns(domains: Domains) -> None:
    """Raise InputError if there would be too many 0-1 variables once each integer is written in binary."""
    columns = 0
    for domain in domains.values():
        columns += domain.column_count if domain.is_integer else 1
        if columns > limits.MAX_VARIABLES:
            raise InputError(limits.TOO_MANY_COLUMNS, domain.place)


def _without_bounds(domains: Domains) -> tuple[set[str], set[str]]:
    no_lower = {name for name, d in domains.items() if d.lower is None}
    return no_lower, {name for name, d in domains.items() if d.upper is None}


def _continuous_cells(domains: Domains) -> Domains:
    """Return the domains of a workbook's continuous variables, apart from those that are fixed."""
    return {name: d for name, d in domains.items() if d.kind == "cell" and not d.fixed}


def _fix_variable(constraint: Constraint, domains: Domains) -> bool:
    """If the constraint is an equation in one variable, fix that variable's bounds and return True.

    An equation that moves with t is left alone. So is one that cannot be satisfied, which the search should show.
    """
    if constraint.relation != "=" or constraint.per_t:
        return False
    terms = [(name, coefficient) for name, coefficient in constraint.terms.items() if coefficient]
    if len(terms) != 1:
        return False
    name, coefficient = terms[0]
    domain, value = domains[name], int_if_whole(Fraction(constraint.rhs, coefficient))
    if not domain.admits(value):
        return False
    domain.lower = domain.upper = value
    domain.sign = "default"
    return True


def _check_fixed_values(domains: Domains, expressions: list[Terms], notices: list[str]) -> None:
    """Add a notice if a variable of no declared kind is fixed at neither 0 nor 1.

    Raise InputError if the fixed values that are used in `expressions` need too long a common denominator.
    """
    fixed = {name: d.lower for name, d in domains.items() if d.fixed and d.lower}
    common = 1
    for name, value in fixed.items():
        if value.denominator > 1 and any(terms.get(name) for terms in expressions):
            common = lcm(common, value.denominator)
            if common >= 10**limits.MAX_COMMON_DIGITS:
                raise InputError(limits.TOO_MANY_COMMON_DIGITS, domains[name].place)
    if not_binary := [name for name, value in fixed.items() if value != 1 and not domains[name].kind]:
        values = list_in_words(f"{name} = {show_number(fixed[name])}" for name in not_binary)
        notices.append(
            f"The problem fixes {values}. A fixed variable keeps its value, even if that is not 0 or 1."
        )


def _assume_binary_or_refuse(domains: Domains, notices: list[str], advice: Advice) -> None:
    """Take all variables as 0-1 if no kind is declared and their bounds allow it. Otherwise refuse continuous ones."""
    continuous = {name: d for name, d in domains.items() if d.kind in (None, "continuous") and not d.fixed}
    if not continuous:
        return
    nothing_declared = all(domain.kind is None for domain in domains.values())
    if nothing_declared and all(d.lower in (0, 1) and d.upper in (None, 0, 1) for d in continuous.values()):
        notices.append(
            "The variables are not declared binary or integer, so each is taken to be 0 or 1. "
            f"For larger values, {advice.all_integer.format(next(iter(continuous)))}."
        )
        for domain in continuous.values():
            domain.narrow(0, 1)
        return
    names = list(continuous)
    verb, they = ("is", "it") if len(names) == 1 else ("are", "they")
    cause = (
        f"{list_in_words(names)} {verb} continuous: {they} {verb} not declared binary or integer, so {they} "
        "may take fractional values"
    )
    remedy = f"Check the spelling. To declare {names[0]}, {advice.declare.format(names[0])}"
    raise InputError(f"{cause}. {_ONLY_INTEGERS}. {remedy}", domains[names[0]].place)


def _decide_signs(
    domains: Domains, constraints: list[Constraint], stages: Sequence[Number], notices: list[str]
) -> None:
    """Decide whether each integer that was declared with no lower bound may be negative, and add notices.

    It may if its upper bound is 0 or less. It also may if the constraints imply a negative lower bound, and either
    the integer was declared with ∈ ℤ or a constraint on it alone bounds it from below. Otherwise it is at least 0.
    """
    integers = {name: d for name, d in domains.items() if d.kind == "integer"}
    undecided = [name for name, d in integers.items() if d.sign != "default" and not d.has_lower]
    if not undecided:
        return
    inequalities = as_inequalities(constraints, stages)
    implied = {name: replace(d, lower=None if name in undecided else d.lower) for name, d in domains.items()}
    _, no_upper = _without_bounds(implied)
    sources = bound_by_constraints(implied, inequalities, set(undecided), no_upper)
    single_terms = [inequality.terms for inequality in inequalities if len(inequality.terms) == 1]
    bounded_directly = {name for terms in single_terms for name in terms if terms[name] < 0}
    negative = []
    assumed = []
    for name in undecided:
        domain, lowest = domains[name], implied[name].lower
        if lowest is not None and lowest >= 0:
            continue
        if domain.upper is not None and domain.upper <= 0:
            # Nobody writes x <= 0 and means only 0. If x has no lower bound, it is refused later.
            domain.lower = lowest
        elif lowest is not None and (domain.sign == "any" or name in bounded_directly):
            domain.lower = lowest
            negative.append((name, "≥", lowest))
        else:
            assumed.append(name)
    if negative:
        notices.append(
            f"Negative values are allowed for {list_in_words(name for name, _, _ in negative)}. "
            f"{bounds_text(negative, sources)} To forbid negative values, add a bound such as {negative[0][0]} >= 0."
        )
    if assumed:
        each = "it" if len(assumed) == 1 else "each"
        fact = f"No lower bound is given for {list_in_words(assumed)}, so {each} is taken to be at least 0"
        notices.append(f"{fact}. To allow negative values, add a bound such as {assumed[0]} >= -10.")


def _add_implied_bounds(domains: Domains, inequalities: list[Inequality], notices: list[str]) -> None:
    """Fill in missing bounds from the inequalities, with a notice. Then make a workbook's continuous variables 0-1."""
    cells = _continuous_cells(domains)
    no_lower, no_upper = _without_bounds(domains)
    sources = bound_by_constraints(domains, inequalities, no_lower | cells.keys(), no_upper | cells.keys())
    _make_cells_binary(cells, notices)
    found = []
    for name, d in domains.items():
        if name not in cells and d.lower is not None and d.upper is not None and d.lower <= d.upper:
            sides = [("≥", d.lower), ("≤", d.upper)]
            found += [(name, sign, value) for sign, value in sides if (name, sign) in sources]
    if found:
        notices.append(
            "The search needs a lower and an upper bound for each integer variable, so the missing bounds were "
            f"calculated from the constraints. {bounds_text(found, sources)}"
        )


def _make_cells_binary(cells: Domains, notices: list[str]) -> None:
    outside = [
        name for name, d in cells.items() if d.lower is None or d.upper is None or d.lower < 0 or d.upper > 1
    ]
    if outside:
        verb, them = ("is", "it") if len(outside) == 1 else ("are", "them")
        cause = (
            f"{list_in_words(outside)} {verb} continuous in Solver, and the constraints do not keep {them} "
            "between 0 and 1"
        )
        remedy = f"To declare {outside[0]}, {SOLVER.declare.format(outside[0])}"
        raise InputError(f"{cause}. {_ONLY_INTEGERS}. {remedy}", cells[outside[0]].place)
    for domain in cells.values():
        domain.declare("binary")
        domain.round_inwards()
    if cells:
        notices.append(
            f"Solver's model lets {list_in_words(cells)} take fractional values between 0 and 1, but "
            "balasviz allows only 0 or 1. So Solver may find a better objective value than balasviz does."
        )


def _add_cost_bounds(
    domains: Domains, inequalities: list[Inequality], costs: Terms, notices: list[str]
) -> list[str]:
    """Fill in missing upper bounds with bounds that keep every optimum, and add a notice.

    Return the names of the variables that lacked a bound, or an empty list if no upper bound was missing.
    """
    no_lower, no_upper = _without_bounds(domains)
    if not no_upper:
        return []
    bound_by_cost(domains, inequalities, costs)
    bound_by_constraints(domains, inequalities, no_lower, no_upper)  # The new bounds may imply others.
    found = [f"{name} ≤ {d.upper}" for name, d in domains.items() if name in no_upper]
    notices.append(
        f"The problem does not give every variable an upper bound. The search uses {list_in_words(found)}, "
        "because no optimal solution has larger values."
    )
    return [name for name in domains if name in no_upper or name in no_lower]
