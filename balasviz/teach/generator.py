"""Fresh problems of like difficulty, for practice and worksheets."""

import random
from collections.abc import Iterator
from itertools import islice

from balasviz.engine.catalogue import Catalogue
from balasviz.engine.method import Method
from balasviz.engine.options import ALGORITHM, STAGES, Options
from balasviz.engine.run import Run
from balasviz.formats.load import Source, from_text
from balasviz.formats.writers import linear
from balasviz.problem.model import model_of
from balasviz.teach.drill import Drill

FEWEST_STEPS, MOST_STEPS = 6, 15


def _text(rng: random.Random, drill: Drill) -> str:
    def between(low: int, high: int) -> int:
        # Python promises the same sequence on every version for random() alone.
        return low + int(rng.random() * (high - low + 1))

    names = [f"x{j}" for j in range(1, drill.variables + 1)]
    costs = [between(1, 9) for _ in names]
    if drill.sorts_costs:
        costs.sort()
    lines = [f"minimize {' '.join(linear(zip(names, costs, strict=True)))}", "subject to"]
    for i in range(drill.rows):
        terms = [(name, value) for name in names if (value := between(-6, 3))]
        rhs = sum(min(value, 0) for _, value in terms) * between(3, 6) // 10
        per_t = between(2, 3)  # drawn for every row, or a seed would give other problems than it did
        moving = f" + {per_t}t" if drill.staged and i == 0 else ""
        if drill.states_needs:
            lines.append(f"  {' '.join(linear((name, -value) for name, value in terms))} >= {-rhs}")
        else:
            lines.append(f"  {' '.join(linear(terms))} <= {rhs}{moving}")
    lines.append("all variables binary")
    if drill.staged:
        lines.append("stages t = 0, 1")
    return "\n".join(lines) + "\n"


def _instructive(run: Run, drill: Drill) -> bool:
    steps = list(islice(run.steps(), MOST_STEPS + 1))
    right_length = FEWEST_STEPS <= len(steps) <= MOST_STEPS
    return right_length and any(step.scored for step in steps) and drill.instructive(steps)


def _shaping_method(catalogue: Catalogue, options: Options) -> Method:
    if options[STAGES]:  # the problem needs a t, whichever method then runs it
        return catalogue.choose(Options(), has_stages=True)
    method = catalogue.choose(options, has_stages=False)
    other = method.parts().quiz.drill.borrowed_from(options)
    return catalogue.method(other) if other else method


def fresh_problems(catalogue: Catalogue, seed: int, options: Options) -> Iterator[Source]:
    """All different. Only the method shapes them, under its defaults, so no linear program is involved."""
    method = _shaping_method(catalogue, options)
    drill, defaults = method.parts().quiz.drill, Options({ALGORITHM.name: method.name})
    rng, seen = random.Random(seed), set()
    while True:
        text = _text(rng, drill)
        source = from_text(text, f"practice-{seed}")
        if (
            text not in seen
            and all(len(row.terms) > 2 for row in model_of(source.problem).rows)
            and _instructive(catalogue.prepare(source.problem, defaults), drill)
        ):
            seen.add(text)
            yield source


def fresh_problem(catalogue: Catalogue, seed: int | None = None, options: Options | None = None) -> Source:
    seed = random.randrange(10_000) if seed is None else seed
    return next(fresh_problems(catalogue, seed, options or Options()))
