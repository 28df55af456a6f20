"""Read the branch and the reason that `why` gives, and check them against every combination in that branch."""

import itertools
import random
import re

import pytest
from helpers import run_of

from balasviz.explain.story import story_of
from balasviz.explain.why import Best, Why

NAMES = [f"x{j}" for j in range(1, 6)]
EVERY = [dict(zip(NAMES, values, strict=True)) for values in itertools.product((0, 1), repeat=len(NAMES))]
RUNS = [
    "",
    "--find one",
    "--find feasible --tests gz,p1",
    "--tests none",
    "--tests bf-rows,pair,surrogate",
    "--within 3",
    "--stages 0,2,4",
    "--stages 0,2,4 --stratify --find one",
    "--algorithm additive",
    "--algorithm best-completion",
    "--algorithm look-ahead",
]


def value_of(coefficients, x):
    return sum(a * x[name] for a, name in zip(coefficients, NAMES, strict=True))


def values_in(text):
    return [(name, int(value)) for name, value in re.findall(r"(x\d) = ([01])", text)]


def random_problem(rng, is_staged):
    """Return the text, 1 to minimise or -1 to maximise, the objective, and the ≤ constraints of the last stage."""

    def written(coefficients):
        return " ".join(f"{a:+} {name}" for a, name in zip(coefficients, NAMES, strict=True))

    sense, costs = rng.choice([1, -1]), [rng.randint(-3, 9) for _ in NAMES]
    constraints = [
        ([sense * -rng.randint(-3, 7) for _ in NAMES], sense * -rng.randint(3, 8)) for _ in range(3)
    ]
    lines = [f"{written(a)} <= {f'{b - 4} + t' if is_staged else b}" for a, b in constraints]
    return (
        "\n".join([f"{'min' if sense > 0 else 'max'} {written(costs)}", "st", *lines]),
        sense,
        costs,
        constraints,
    )


def explanations(run):
    """Map the index of each combination in EVERY to what `why` says of it, and to the step that first checks it."""
    story, steps, told = story_of(run), list(run.steps()), {}
    for index, x in enumerate(EVERY):
        why = Why(story, run.form.ones(x))
        for step in steps:
            why.see(step)
        told[index] = why.text(Best(why.best_z, is_optimal=True)), why.tracker.checked_at
    return told


@pytest.mark.parametrize("flags", RUNS)
def test_the_reason_is_true_of_every_combination_that_it_speaks_of(flags):
    rng, claims = random.Random(flags), 0
    for _ in range(30):
        problem, sense, costs, constraints = random_problem(rng, "--stages" in flags)
        told = explanations(run_of(problem, flags))
        feasible = [x for x in EVERY if all(value_of(a, x) <= b for a, b in constraints)]
        for index, (text, _) in told.items():
            found = re.search(r"found that (.*?)\.", text)
            if not found:
                continue
            reason = found[1]
            values = values_in(reason)
            meant = {k: x for k, x in enumerate(EVERY) if all(x[name] == value for name, value in values)}
            assert index in meant, text
            claims += 1
            if violated := re.search(r"violates constraint (\d)", reason):
                a, b = constraints[int(violated[1]) - 1]
                assert all(value_of(a, x) > b for x in meant.values()), text
                continue
            rivals = [x for x in meant.values() if "feasible" not in reason or x in feasible]
            if "unchecked" in reason:
                rivals = [x for x in rivals if told[EVERY.index(x)][1] is None]
            if not (limit := re.search(r"\(z [=≤≥] (-?\d+)\)", reason)):
                assert not rivals, text
                continue
            z, ties_allowed = int(limit[1]), "better than" in reason
            assert all(sense * (value_of(costs, x) - z) >= (0 if ties_allowed else 1) for x in rivals), text
            if "z = " in reason:  # The solution that has this z is named.
                name = re.search(r"(\{.*\}|every variable at 0) \(z = ", reason)[1]
                best = {one: int(one in name) for one in NAMES}
                assert best in feasible and value_of(costs, best) == z, text
    assert claims > 100
