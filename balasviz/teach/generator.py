"""Fresh problems of like difficulty, for practice and worksheets."""

import random
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from balasviz.engine.catalogue import Catalogue
from balasviz.engine.method import Method
from balasviz.engine.options import ALGORITHM, STAGES, Options
from balasviz.engine.run import Run
from balasviz.formats.load import Source, from_text
from balasviz.formats.writers import linear
from balasviz.problem.errors import InputError
from balasviz.teach.drill import Drill

FEWEST_STEPS, MOST_STEPS, MOST_ON_PAPER = 6, 15, 200
_PATIENCE, _MOST_MISSES = 200, 3_000  # tries in a row, before longer runs will do, and before giving up


class Shape(NamedTuple):
    """What a teacher asks for. The method decides the rest."""

    variables: int | None = None
    rows: int | None = None
    maximize: bool = False

    @property
    def is_sized(self) -> bool:
        return bool(self.variables or self.rows)


def _text(rng: random.Random, drill: Drill, shape: Shape) -> str | None:
    """None, where a row has too few terms to be of interest."""

    def between(low: int, high: int) -> int:
        # Python promises the same sequence on every version for random() alone.
        return low + int(rng.random() * (high - low + 1))

    names = [f"x{j}" for j in range(1, (shape.variables or drill.variables) + 1)]
    costs = [between(1, 9) for _ in names]
    if drill.sorts_costs:
        costs.sort()
    sense, is_full = "maximize" if shape.maximize else "minimize", True
    lines = [f"{sense} {' '.join(linear(zip(names, costs, strict=True)))}", "subject to"]
    for i in range(shape.rows or drill.rows):
        terms = [(name, value) for name in names if (value := between(-6, 3))]
        rhs = sum(min(value, 0) for _, value in terms) * between(3, 6) // 10
        per_t = between(2, 3)  # drawn for every row, or a seed would give other problems than it did
        moving = f" + {per_t}t" if drill.staged and i == 0 else ""
        turned = " ".join(linear((name, -value) for name, value in terms))
        if shape.maximize:  # the same row, with 1 - x in the place of each x
            lines.append(f"  {turned} <= {rhs - sum(value for _, value in terms)}{moving}")
        elif drill.states_needs:
            lines.append(f"  {turned} >= {-rhs}")
        else:
            lines.append(f"  {' '.join(linear(terms))} <= {rhs}{moving}")
        is_full = is_full and len(terms) > 2
    lines.append("all variables binary")
    if drill.staged:
        lines.append("stages t = 0, 1")
    return "\n".join(lines) + "\n" if is_full else None


def _instructive(run: Run, drill: Drill, shape: Shape, most: int) -> bool:
    steps = list(islice(run.steps(), most + 1))
    fewest = min(FEWEST_STEPS, run.form.n + 1) if shape.variables else FEWEST_STEPS
    right_length = fewest <= len(steps) <= most
    return right_length and any(step.scored for step in steps) and drill.instructive(steps)


def _shaping_method(catalogue: Catalogue, options: Options) -> Method:
    if options[STAGES]:  # the problem needs a t, whichever method then runs it
        return catalogue.choose(Options(), has_stages=True)
    method = catalogue.choose(options, has_stages=False)
    other = method.parts().quiz.drill.borrowed_from(options)
    return catalogue.method(other) if other else method


def fresh_problems(
    catalogue: Catalogue, seed: int, options: Options, shape: Shape | None = None
) -> Iterator[Source]:
    """All different. Only the method shapes them, under its defaults, so no linear program is involved."""
    method, shape = _shaping_method(catalogue, options), shape or Shape()
    drill, defaults = method.parts().quiz.drill, Options({ALGORITHM.name: method.name})
    rng, seen, misses, most = random.Random(seed), set(), 0, MOST_STEPS
    while misses < _MOST_MISSES or not shape.is_sized:
        if (text := _text(rng, drill, shape)) is None:
            continue
        source = from_text(text, f"practice-{seed}")
        if text not in seen and _instructive(catalogue.prepare(source.problem, defaults), drill, shape, most):
            seen.add(text)
            misses = 0
            yield source
        elif (misses := misses + 1) % _PATIENCE == 0 and shape.is_sized:
            most = min(most + most // 2, MOST_ON_PAPER)  # larger problems need longer runs
    raise InputError(
        f"few problems of this size show what {method.flags} has to teach: {len(seen)} turned up. "
        "Try other --variables or --rows, or set a problem of your own"
    )


def fresh_problem(
    catalogue: Catalogue, seed: int | None = None, options: Options | None = None, shape: Shape | None = None
) -> Source:
    seed = random.randrange(10_000) if seed is None else seed
    return next(fresh_problems(catalogue, seed, options or Options(), shape))
