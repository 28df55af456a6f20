"""Fresh problems of like difficulty, for practice and worksheets."""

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
_PATIENCE, _MOST_MISSES = 200, 3_000  # tries in a row, before longer runs will do, and before giving up
_FEWEST_TERMS = 3  # A constraint with fewer is of no interest.


class Shape(NamedTuple):
    """What a teacher asks for. The method decides the rest."""

    variables: int | None = None
    constraints: int | None = None
    maximize: bool = False

    @property
    def is_sized(self) -> bool:
        return bool(self.variables or self.constraints)


class _Row(NamedTuple):
    """coefficients · x ≤ rhs + per_t · t, where t is 0 unless the problem has stages."""

    coefficients: list[int]
    rhs: int
    per_t: int


def _draw(rng: random.Random, drill: Drill, shape: Shape) -> tuple[list[int], list[_Row]] | None:
    """Draw the costs and the constraints of a problem that minimises. Return None if a constraint is too short."""
    n, m = shape.variables or drill.variables, shape.constraints or drill.constraints
    # Every try uses as many random numbers, even if it ends early, or a seed would give other problems than it did.
    # Python promises the same sequence on every version for random() alone.
    numbers = iter([rng.random() for _ in range(n + m * (n + 2))])

    def between(low: int, high: int) -> int:
        return low + int(next(numbers) * (high - low + 1))

    costs = [between(1, 9) for _ in range(n)]
    rows = []
    for i in range(m):
        coefficients = [between(-6, 3) for _ in costs]
        if n - coefficients.count(0) < _FEWEST_TERMS:
            return None
        rhs = sum(value for value in coefficients if value < 0) * between(3, 6) // 10
        per_t = between(2, 3)
        rows.append(_Row(coefficients, rhs, per_t if drill.staged and i == 0 else 0))
    return sorted(costs) if drill.sorts_costs else costs, rows


def _is_feasible(rows: list[_Row]) -> bool:
    """Try every combination, at the last stage. That is much quicker than reading the problem and searching."""
    feasible = set(range(2 ** len(rows[0].coefficients)))
    for coefficients, rhs, per_t in rows:
        sums = [0]
        for value in coefficients:
            sums += [total + value for total in sums]
        feasible = {k for k in feasible if sums[k] <= rhs + per_t}
    return bool(feasible)


def _text(costs: list[int], rows: list[_Row], drill: Drill, maximize: bool) -> str:
    names = [f"x{j}" for j in range(1, len(costs) + 1)]
    sense = "maximize" if maximize else "minimize"
    lines = [f"{sense} {' '.join(signed_terms(zip(names, costs, strict=True)))}", "subject to"]
    for coefficients, rhs, per_t in rows:
        terms = [(name, value) for name, value in zip(names, coefficients, strict=True) if value]
        moving = f" + {per_t}t" if per_t else ""
        turned = " ".join(signed_terms((name, -value) for name, value in terms))
        if maximize:  # the same row, with 1 - x in the place of each x
            lines.append(f"  {turned} <= {rhs - sum(coefficients)}{moving}")
        elif drill.writes_at_least:
            lines.append(f"  {turned} >= {-rhs}")
        else:
            lines.append(f"  {' '.join(signed_terms(terms))} <= {rhs}{moving}")
    lines.append("all variables binary")
    if drill.staged:
        lines.append("stages t = 0, 1")
    return "\n".join(lines) + "\n"


def _instructive(run: Run, drill: Drill, shape: Shape, most: int) -> bool:
    steps = list(islice(run.steps(), most + 1))
    fewest = min(FEWEST_STEPS, run.form.n + 1) if shape.variables else FEWEST_STEPS
    right_length = fewest <= len(steps) <= most
    return right_length and any(step.scored for step in steps) and drill.is_instructive(steps)


def _shaping_method(catalogue: Catalogue, options: Options) -> Method:
    if options[STAGES]:  # the problem needs a t, whichever method then runs it
        return catalogue.choose(Options(), has_stages=True)
    method = catalogue.choose(options, has_stages=False)
    if runs_stages(method) and catalogue.default_method(options, False) == method.name:
        # These options make stages of their own, such as trial bounds, so the problem must have none.
        return catalogue.choose(Options(), has_stages=False)
    return method


def fresh_problems(
    catalogue: Catalogue, seed: int, options: Options, shape: Shape | None = None
) -> Iterator[Source]:
    """All different. Only the method shapes them, under its defaults, so no linear program is involved."""
    method, shape = _shaping_method(catalogue, options), shape or Shape()
    drill, defaults = quiz_class(method).drill, Options({ALGORITHM.name: method.name})
    rng, tries, misses, most = random.Random(seed), 0, 0, MOST_STEPS
    seen: set[str] = set()
    while misses < _MOST_MISSES or not shape.is_sized:
        if not (drawn := _draw(rng, drill, shape)):
            continue
        costs, rows = drawn
        tries += 1
        if _is_feasible(rows) and (text := _text(costs, rows, drill, shape.maximize)) not in seen:
            source = from_text(text, f"practice-{seed}")
            if _instructive(catalogue.prepare(source.problem, defaults), drill, shape, most):
                seen.add(text)
                misses = 0
                yield source
                continue
        misses += 1
        if misses % _PATIENCE == 0 and shape.is_sized:
            most = min(most + most // 2, MOST_ON_PAPER)  # larger problems need longer runs
    size = f"{shape.variables or drill.variables} variables and {counted(shape.constraints or drill.constraints, 'constraint')}"
    raise InputError(
        f"too few problems with {size} show what {method.flags} has to teach: {len(seen)} turned up in "
        f"{tries:,} tries. Use --variables {drill.variables} --rows {drill.constraints}, or set a problem of your own"
    )


def fresh_problem(
    catalogue: Catalogue, seed: int | None = None, options: Options | None = None, shape: Shape | None = None
) -> Source:
    seed = random.randrange(10_000) if seed is None else seed
    return next(fresh_problems(catalogue, seed, options or Options(), shape))
