"""Generate random problems of similar difficulty, for practice and worksheets."""

import random
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from balasviz.engine.catalogue import Catalogue
from balasviz.engine.method import Method, runs_stages
from balasviz.engine.options import ALGORITHM, STAGES, Options
from balasviz.engine.run import Run
from balasviz.formats.load import Source, from_text
from balasviz.formats.writers import signed_terms
from balasviz.problem.errors import InputError, counted
from balasviz.teach.drill import Drill
from balasviz.teach.quiz import quiz_class

FEWEST_STEPS, MOST_STEPS, MOST_ON_PAPER = 6, 15, 200
_MISSES_BEFORE_LONGER_RUNS = 200  # After so many unsuitable problems in a row, longer runs are accepted.
_MOST_MISSES = 3_000  # After so many in a row, the generator gives up, unless it knows that more exist.
_FEWEST_TERMS = 3  # A constraint with fewer is of no interest.


class Shape(NamedTuple):
    """The size and the sense of the problems that a teacher asks for. The method's drill decides the rest."""

    variables: int | None = None
    constraints: int | None = None
    maximize: bool = False


class _Constraint(NamedTuple):
    """The constraint coefficients · x ≤ rhs + per_t · t, where t is 0 unless the problem has stages."""

    coefficients: list[int]
    rhs: int
    per_t: int


def _draw(rng: random.Random, drill: Drill, n: int, m: int) -> tuple[list[int], list[_Constraint]] | None:
    """Draw the n costs and m constraints of a problem that minimises. Return None if a constraint is too short."""
    # Every try uses as many random numbers, even if it ends early, or a seed would give other problems than it did.
    # Python promises the same sequence on every version for random() alone.
    numbers = iter([rng.random() for _ in range(n + m * (n + 2))])

    def between(low: int, high: int) -> int:
        """Return a random integer from `low` to `high` inclusive, using the next of the drawn numbers."""
        return low + int(next(numbers) * (high - low + 1))

    costs = [between(1, 9) for _ in range(n)]
    constraints = []
    for i in range(m):
        coefficients = [between(-6, 3) for _ in costs]
        if n - coefficients.count(0) < _FEWEST_TERMS:
            return None
        rhs = sum(value for value in coefficients if value < 0) * between(3, 6) // 10
        per_t = between(2, 3)
        constraints.append(_Constraint(coefficients, rhs, per_t if drill.staged and i == 0 else 0))
    return sorted(costs) if drill.sorts_costs else costs, constraints


def _is_feasible(constraints: list[_Constraint]) -> bool:
    """Return whether any combination is feasible at the last stage. Trying them all is much quicker than a search."""
    feasible = set(range(2 ** len(constraints[0].coefficients)))
    for coefficients, rhs, per_t in constraints:
        sums = [0]
        for value in coefficients:
            sums += [total + value for total in sums]
        feasible = {k for k in feasible if sums[k] <= rhs + per_t}
    return bool(feasible)


def _problem_text(costs: list[int], constraints: list[_Constraint], drill: Drill, maximize: bool) -> str:
    """Write the drawn problem as a user would type it. With `maximize`, every x is replaced by 1 - x."""
    names = [f"x{j}" for j in range(1, len(costs) + 1)]
    sense = "maximize" if maximize else "minimize"
    lines = [f"{sense} {' '.join(signed_terms(zip(names, costs, strict=True)))}", "subject to"]
    for coefficients, rhs, per_t in constraints:
        terms = [(name, value) for name, value in zip(names, coefficients, strict=True) if value]
        growth = f" + {per_t}t" if per_t else ""
        negated = " ".join(signed_terms((name, -value) for name, value in terms))
        if maximize:
            lines.append(f"  {negated} <= {rhs - sum(coefficients)}{growth}")
        elif drill.writes_at_least:
            lines.append(f"  {negated} >= {-rhs}")
        else:
            lines.append(f"  {' '.join(signed_terms(terms))} <= {rhs}{growth}")
    lines.append("all variables binary")
    if drill.staged:
        lines.append("stages t = 0, 1")
    return "\n".join(lines) + "\n"


def _is_instructive(run: Run, drill: Drill, shape: Shape, most_steps: int) -> bool:
    steps = list(islice(run.steps(), most_steps + 1))
    fewest = min(FEWEST_STEPS, run.form.n + 1) if shape.variables else FEWEST_STEPS
    right_length = fewest <= len(steps) <= most_steps
    return right_length and any(step.scored for step in steps) and drill.is_instructive(steps)


def _method_for_drill(catalogue: Catalogue, options: Options) -> Method:
    """Return the method whose drill decides what the problems for these options look like."""
    if options[STAGES]:  # The problem needs a t, whichever method then runs it.
        return catalogue.choose(Options(), has_stages=True)
    method = catalogue.choose(options, has_stages=False)
    if runs_stages(method) and catalogue.default_method(options, False) == method.name:
        # These options make stages of their own, such as trial bounds, so the problem must have none.
        return catalogue.choose(Options(), has_stages=False)
    return method


def fresh_problems(
    catalogue: Catalogue, seed: int, options: Options, shape: Shape | None = None
) -> Iterator[Source]:
    """Yield different random problems, each of which shows what the method has to teach.

    A problem is tried under the method's default options, so no linear program affects which problems a seed gives.
    """
    method, shape = _method_for_drill(catalogue, options), shape or Shape()
    drill, defaults = quiz_class(method).drill, Options({ALGORITHM.name: method.name})
    n, m = shape.variables or drill.variables, shape.constraints or drill.constraints
    is_sized = bool(shape.variables or shape.constraints)  # If so, the teacher chose the size.
    rng, tries, misses, most_steps = random.Random(seed), 0, 0, MOST_STEPS
    seen: set[str] = set()
    while misses < _MOST_MISSES or (seen and not is_sized):
        if not (drawn := _draw(rng, drill, n, m)):
            continue
        costs, constraints = drawn
        tries += 1
        text = _problem_text(costs, constraints, drill, shape.maximize) if _is_feasible(constraints) else ""
        if text and text not in seen:
            source = from_text(text, f"practice-{seed}")
            if _is_instructive(catalogue.prepare(source.problem, defaults), drill, shape, most_steps):
                seen.add(text)
                misses = 0
                yield source
                continue
        misses += 1
        if misses % _MISSES_BEFORE_LONGER_RUNS == 0 and is_sized:
            most_steps = min(most_steps + most_steps // 2, MOST_ON_PAPER)  # Larger problems need longer runs.
    size = f"{n} variables and {counted(m, 'constraint')}"
    cause = f"too few problems with {size} are suitable for practising {method.flags}"
    count = f"The generator tried {counted(tries, 'problem')}, and could use {len(seen)} of them"
    advice = (
        f"Use --variables {drill.variables} --rows {drill.constraints}, or give a problem file of your own"
    )
    raise InputError(f"{cause}. {count}. {advice}")


def fresh_problem(
    catalogue: Catalogue, seed: int | None = None, options: Options | None = None, shape: Shape | None = None
) -> Source:
    seed = random.randrange(10_000) if seed is None else seed
    return next(fresh_problems(catalogue, seed, options or Options(), shape))
