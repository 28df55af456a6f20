"""Bounds that a file does not give: those that the rows imply, and those that no optimum passes."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from balasviz.problem.declared import Declared
from balasviz.problem.model import Constraint, Terms
from balasviz.problem.numbers import Number, tidy, within_limit

_MOST_REPAIRS = 200


class Limit(NamedTuple):
    """terms ≤ a right-hand side, which moves between these two as t does."""

    terms: Terms
    tightest: Number
    loosest: Number


def as_limits(rows: Sequence[Constraint], stages: Sequence[Number]) -> Iterator[Limit]:
    for row in rows:
        for sign in row.signs:
            sides = [sign * (row.rhs + t * row.per_t) for t in stages or [0]]
            terms = row.terms
            if sign < 0 or not all(terms.values()):
                terms = {name: sign * value for name, value in terms.items() if value}
            yield Limit(terms, min(sides), max(sides))


def _ends(terms: Terms, domains: Mapping[str, Declared], least: bool) -> dict[str, Number | None]:
    """For each term, the variable's bound that makes it least, or greatest."""
    return {
        name: domains[name].lower if (value > 0) == least else domains[name].upper
        for name, value in terms.items()
    }


def bound_by_constraints(
    domains: Mapping[str, Declared], limits: Sequence[Limit], lowers: Collection[str], uppers: Collection[str]
) -> None:
    """Tighten these variables' bounds. A row is read again only when one of its variables gets a first bound."""
    waiting = list(limits)
    at_first = {name: domain.lower for name, domain in domains.items()}
    while waiting:
        bounded: set[str] = set()
        for limit in waiting:
            bounded.update(_bound_by_row(limit, domains, lowers, uppers))
        any_raised = any(domain.lower != at_first[name] for name, domain in domains.items())
        # A row of positive terms depends on lower bounds alone.
        waiting = [
            limit
            for limit in limits
            if not bounded.isdisjoint(limit.terms) and (any_raised or min(limit.terms.values()) < 0)
        ]


def _bound_by_row(
    limit: Limit, domains: Mapping[str, Declared], lowers: Collection[str], uppers: Collection[str]
) -> Iterator[str]:
    terms, ends = limit.terms, _ends(limit.terms, domains, least=True)
    endless = [name for name, end in ends.items() if end is None]
    if len(endless) > 1:
        return
    room = limit.loosest - sum([terms[name] * end for name, end in ends.items() if end])
    for name in endless or terms:
        value, domain, end = terms[name], domains[name], ends[name] or 0
        old = domain.upper if value > 0 else domain.lower
        if name not in (uppers if value > 0 else lowers) or (old is not None and value * (old - end) <= room):
            continue
        new = tidy(Fraction(room, value) + end)
        if within_limit(int(new)):
            domain.narrow(*((None, new) if value > 0 else (new, None)))
            if domain.is_integer:
                domain.round_inwards()
            if old is None:
                yield name


def bound_by_cost(domains: Mapping[str, Declared], limits: Sequence[Limit], costs: Terms) -> None:
    """Give an upper bound to whole numbers that only add to the cost. It keeps every optimum, at every stage."""
    dear = [
        name
        for name, d in domains.items()
        if d.upper is None and d.lower is not None and costs.get(name, 0) > 0
    ]
    while bounded := _bound_by_need(domains, limits, dear):
        dear = [name for name in dear if name not in bounded]
    ends = _ends({name: cost for name, cost in costs.items() if cost}, domains, least=True)
    if dear and None not in ends.values() and (solution := _some_solution(domains, limits, costs)):
        spare = sum(costs[name] * (solution[name] - (end or 0)) for name, end in ends.items())
        for name in dear:  # any more of it alone would cost more than this solution does
            domains[name].narrow(upper=(ends[name] or 0) + spare // costs[name])


def _bound_by_need(
    domains: Mapping[str, Declared], limits: Sequence[Limit], names: Sequence[str]
) -> set[str]:
    """Once a variable meets by itself every row that it helps, one less is as feasible, and cheaper."""
    enough = {name: domains[name].lower or 0 for name in names}
    for terms, rhs, _ in limits:
        if helpers := [name for name in terms.keys() & enough.keys() if terms[name] < 0]:
            ends = _ends(terms, domains, least=False)
            excess = sum(terms[name] * end for name, end in ends.items() if end) - rhs
            endless = None in ends.values()
            for name in helpers:
                if endless:
                    del enough[name]
                else:
                    enough[name] = max(enough[name], (ends[name] or 0) - excess // terms[name])
    for name, most in enough.items():
        domains[name].narrow(upper=most)
    return set(enough)


def _some_solution(
    domains: Mapping[str, Declared], limits: Sequence[Limit], costs: Terms
) -> dict[str, Number] | None:
    """Start low, and mend each broken row with its cheapest help. It may fail where there is a solution."""
    values = {name: min(0, d.upper or 0) if d.lower is None else d.lower for name, d in domains.items()}
    for _ in range(_MOST_REPAIRS):
        mended = False
        for terms, rhs, _loosest in limits:
            excess = sum(value * values[name] for name, value in terms.items()) - rhs
            if excess > 0:
                helpers = [
                    name for name, value in terms.items() if value < 0 and values[name] != domains[name].upper
                ]
                if not helpers or not within_limit(excess):
                    return None
                name = min(helpers, key=lambda one: Fraction(costs.get(one, 0), -terms[one]))
                wanted, upper = values[name] - excess // terms[name], domains[name].upper
                values[name], mended = wanted if upper is None else min(wanted, upper), True
        if not mended:
            return values
    return None
