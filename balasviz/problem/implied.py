"""Find bounds that a file does not give: those that the constraints imply, and those that no optimum exceeds."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from balasviz.problem.declared import Declared
from balasviz.problem.errors import counted, list_in_words
from balasviz.problem.model import Constraint, Terms
from balasviz.problem.numbers import Number, int_if_whole, is_within_digit_limit, show_number

Domains: TypeAlias = Mapping[str, Declared]  # It holds each variable's kind and bounds, by name.
_MOST_REPAIR_ROUNDS = 200
_MOST_SHOWN = 6  # A notice shows at most this many calculated bounds.


class Inequality(NamedTuple):
    """The sum of `terms` is at most a right-hand side, which moves from `tightest` to `loosest` over the stages."""

    terms: Terms
    tightest: Number
    loosest: Number
    label: str  # This is the label of the user's constraint.


class Source(NamedTuple):
    """The inequality that gave a bound, and the values that were taken for its variables."""

    inequality: Inequality
    values: Mapping[str, Number | None]


Sources: TypeAlias = dict[tuple[str, str], Source]  # A key is a variable's name, with "≥" or "≤".


def bounds_text(bounds: Sequence[tuple[str, str, Number]], sources: Sources) -> str:
    """Say which constraint gave each bound, as in "Constraint 1 gives x ≥ -5 (because y ≤ 3)."

    A bound is a variable's name, "≥" or "≤", and a value. A long list is cut short.
    """
    by_label: dict[str, list[str]] = {}
    for name, sign, value in bounds[:_MOST_SHOWN]:
        inequality, values = sources[name, sign]
        used = [
            f"{other} {'≥' if inequality.terms[other] > 0 else '≤'} {show_number(bound)}"
            for other, bound in values.items()
            if bound and other != name
        ]
        because = f" (because {list_in_words(used, most=3)})" if used else ""
        by_label.setdefault(inequality.label, []).append(f"{name} {sign} {value}{because}")
    told = [
        f"{f'Constraint {label}' if label[0].isdigit() else f'The {label} constraint'} gives {list_in_words(found)}."
        for label, found in by_label.items()
    ]
    if more := bounds[_MOST_SHOWN:]:
        told.append(f"The constraints give {counted(len(more), 'more bound')} in the same way.")
    return " ".join(told)


def as_inequalities(constraints: Sequence[Constraint], stages: Sequence[Number]) -> list[Inequality]:
    """Return the constraints as ≤ inequalities with no zero coefficients. An equation gives two inequalities."""
    inequalities = []
    for constraint in constraints:
        for sign in constraint.signs:
            sides = [sign * (constraint.rhs + t * constraint.per_t) for t in stages or [0]]
            terms = constraint.terms
            if sign < 0 or not all(terms.values()):
                terms = {name: sign * value for name, value in terms.items() if value}
            inequalities.append(Inequality(terms, min(sides), max(sides), constraint.label))
    return inequalities


def _extreme_values(terms: Terms, domains: Domains, least: bool) -> dict[str, Number | None]:
    """Return each variable's bound that makes its term least, or greatest if not `least`. None is infinite."""
    return {
        name: domains[name].lower if (coefficient > 0) == least else domains[name].upper
        for name, coefficient in terms.items()
    }


def bound_by_constraints(
    domains: Domains, inequalities: Sequence[Inequality], lowers: Collection[str], uppers: Collection[str]
) -> Sources:
    """Tighten the lower bounds of the variables in `lowers`, and the upper bounds of those in `uppers`.

    An inequality is used again only after one of its variables has got a bound that it lacked. Return the
    constraint that gave each new bound.
    """
    sources: Sources = {}
    waiting = inequalities
    original_lower = {name: domain.lower for name, domain in domains.items()}
    while waiting:
        newly_bounded: set[str] = set()
        for inequality in waiting:
            newly_bounded.update(_bound_by_inequality(domains, inequality, lowers, uppers, sources))
        waiting = [other for other in inequalities if not newly_bounded.isdisjoint(other.terms)]
        if all(domain.lower == original_lower[name] for name, domain in domains.items()):
            # If all the coefficients are positive, only a new lower bound can imply anything new.
            waiting = [other for other in waiting if min(other.terms.values()) < 0]
    return sources


def _bound_by_inequality(
    domains: Domains,
    inequality: Inequality,
    lowers: Collection[str],
    uppers: Collection[str],
    sources: Sources,
) -> Iterator[str]:
    """Bound each variable by the slack that is left when all the other terms are as small as possible.

    Only the lower bounds of `lowers` and the upper bounds of `uppers` change. Yield the name of each variable whose
    bound was infinite before, and add each new bound to `sources`.
    """
    terms = inequality.terms
    at_least = _extreme_values(terms, domains, least=True)
    infinite = [name for name, value in at_least.items() if value is None]
    if len(infinite) > 1:
        return
    slack = inequality.loosest - sum([terms[name] * value for name, value in at_least.items() if value])
    for name in infinite or terms:  # If one term can fall without limit, only its own variable is bounded.
        coefficient, domain, start = terms[name], domains[name], at_least[name] or 0
        old, may_change = (domain.upper, uppers) if coefficient > 0 else (domain.lower, lowers)
        if name not in may_change or (old is not None and coefficient * (old - start) <= slack):
            continue
        new = int_if_whole(Fraction(slack, coefficient) + start)
        if is_within_digit_limit(int(new)):
            domain.narrow(lower=new if coefficient < 0 else None, upper=new if coefficient > 0 else None)
            sources[name, "≤" if coefficient > 0 else "≥"] = Source(inequality, at_least)
            if domain.is_integer:
                domain.round_inwards()
            if old is None:
                yield name


def bound_by_cost(domains: Domains, inequalities: Sequence[Inequality], costs: Terms) -> None:
    """Try to bound each integer that has a positive cost and no upper bound. Keep every optimum of every stage."""
    with_cost = {name: domain for name, domain in domains.items() if costs.get(name, 0) > 0}
    unbounded = [name for name, d in with_cost.items() if d.upper is None and d.lower is not None]
    while bounded := _bound_by_need(domains, inequalities, unbounded):
        unbounded = [name for name in unbounded if name not in bounded]
    cheapest = _extreme_values({name: cost for name, cost in costs.items() if cost}, domains, least=True)
    if not unbounded or None in cheapest.values():
        return
    if solution := _greedy_solution(domains, inequalities, costs):
        extra_cost = sum(costs[name] * (solution[name] - (value or 0)) for name, value in cheapest.items())
        for name in unbounded:  # With any greater value, this variable alone would cost more than `solution`.
            domains[name].narrow(upper=(cheapest[name] or 0) + extra_cost // costs[name])


def _bound_by_need(domains: Domains, inequalities: Sequence[Inequality], names: Sequence[str]) -> set[str]:
    """Bound each of `names` by the value at which it alone satisfies every inequality whose slack it raises.

    These variables have positive costs, so no optimum needs a greater value. Return the names that got a bound.
    """
    enough = {name: domains[name].lower or 0 for name in names}
    for terms, rhs, *_ in inequalities:
        if raisers := [name for name in terms.keys() & enough.keys() if terms[name] < 0]:
            worst = _extreme_values(terms, domains, least=False)
            excess = sum(terms[name] * value for name, value in worst.items() if value) - rhs
            is_infinite = None in worst.values()
            for name in raisers:
                if is_infinite:
                    del enough[name]
                else:
                    enough[name] = max(enough[name], (worst[name] or 0) - excess // terms[name])
    for name, most in enough.items():
        domains[name].narrow(upper=most)
    return set(enough)


def _greedy_solution(domains: Domains, inequalities: Sequence[Inequality], costs: Terms) -> Terms | None:
    """Return values that are feasible at every stage, or None if none are found, although some may exist.

    Start with low values. For each violated inequality, increase the variable that raises its slack most cheaply.
    """
    values = {name: min(0, d.upper or 0) if d.lower is None else d.lower for name, d in domains.items()}
    for _ in range(_MOST_REPAIR_ROUNDS):
        is_feasible = True
        for terms, rhs, *_rest in inequalities:
            excess = sum(coefficient * values[name] for name, coefficient in terms.items()) - rhs
            if excess > 0:
                is_feasible = False
                raisers = [name for name in terms if terms[name] < 0 and values[name] != domains[name].upper]
                if not raisers or not is_within_digit_limit(excess):
                    return None
                name = min(raisers, key=lambda raiser: Fraction(costs.get(raiser, 0), -terms[raiser]))
                needed, upper = values[name] - excess // terms[name], domains[name].upper
                values[name] = needed if upper is None else min(needed, upper)
        if is_feasible:
            return values
    return None
