"""Seeded problems, and the brute force that every algorithm is held against."""

import itertools
import json
import operator
import random
from fractions import Fraction
from pathlib import Path

import highspy

from balasviz.engine.driver import Driver
from balasviz.formats.load import from_text, open_source
from balasviz.methods import CATALOGUE
from balasviz.methods.enumeration.options import TEST_NAMES
from balasviz.problem.draft import Draft
from balasviz.problem.model import Constraint
from balasviz.teach.question import Attempt

ROOT = Path(__file__).parent.parent
NAMES = ["</script>", "=1+1", "a_b&c%", '"q"', "<b>|*x*", "東京\x1b"]
HOLDS = {"<=": operator.le, ">=": operator.ge, "=": operator.eq}


def fixture(name):
    return [json.loads(line) for line in (ROOT / "tests" / "data" / f"{name}.jsonl").read_text().splitlines()]


def run_of(problem, flags=""):
    if isinstance(problem, str):
        problem = (from_text(problem) if " " in problem else open_source(problem)).problem
    return CATALOGUE.prepare(problem, CATALOGUE.read_flags(flags))


def from_rows(costs, rows, stages=()):
    """Rows are (coefficients, b) or (coefficients, b, d), all of the form ≤."""
    names = [f"x{j}" for j in range(1, len(costs) + 1)]
    draft = Draft(objective=dict(zip(names, costs, strict=True)), stages=stages)
    for name in names + ["t"] * bool(stages):
        draft.variable(name).declare("binary")
    for a, b, *d in rows:
        draft.add_constraint(
            Constraint("", dict(zip(names, a, strict=True)) | ({"t": -d[0]} if d else {}), "<=", b)
        )
    return draft.finish("rows")


def random_problem(seed, staged=False, most=7, integers=True):
    """Any signs, zero costs, equations, fractions, no rows, one variable, and numbers near 2^63."""
    rng = random.Random(seed)
    style = rng.choice(["small", "small", "small", "cover", "cover", "fractions", "huge"])

    def number(low=-5, high=5):
        value = rng.choice([0, *[rng.randint(low, high)] * 4])
        if style == "huge":
            return value * 2**61 + rng.randint(-1, 1)
        return Fraction(value, rng.choice([1, 2, 3, 10])) if style == "fractions" else value

    names = [f"x{j}" for j in range(1, rng.randint(1, most) + 1)]
    cover = style == "cover"
    draft = Draft(maximize=not cover and rng.random() < 0.5, constant=number())
    for name in names:
        draft.variable(name).declare("binary")
        draft.objective[name] = number(0 if cover else -5)
    if integers and rng.random() < 0.15:
        whole = draft.variables["x1"]
        whole.kind, whole.lower, whole.upper = "integer", rng.randint(-2, 0), rng.randint(0, 3)
    direction = rng.choice([1, 1, -1])
    for i in range(rng.randint(int(staged), 4)):
        terms = {name: number(0 if cover else -5) for name in names}
        moving = staged and (i == 0 or rng.random() < 0.4)
        relation = ">=" if cover else rng.choice(["<=", "<=", ">=", ">="] + ["="] * (not moving))
        rhs = sum(a for a in terms.values() if rng.random() < 0.5) + (
            number(-2, 2) if rng.random() < 0.6 else 0
        )
        if moving:
            draft.variable("t")
            terms["t"] = (abs(number(1, 3)) or 1) * direction * (-1 if relation == "<=" else 1)
        draft.add_constraint(Constraint("", terms, relation, rhs))
    if staged:
        draft.stages = rng.sample([-1, 0, Fraction(1, 2), 1, 2, 3], rng.randint(1, 4))
    return draft.finish(f"seed{seed}")


def brute_force(problem, t=0):
    """Every feasible solution, as {sorted non-zero items: objective}, straight from the user's model."""
    model = problem._model
    ranges = [[v.lower + k for k in range(int(v.upper - v.lower) + 1)] for v in model.variables]
    feasible = {}
    for values in itertools.product(*ranges):
        x = dict(zip(problem.variables, values, strict=True))
        if all(
            HOLDS[row.relation](sum(a * x[name] for name, a in row.terms.items()), row.rhs + t * row.per_t)
            for row in model.constraints
        ):
            feasible[key(x)] = model.constant + sum(c * x[name] for name, c in model.objective.items())
    return feasible


def meaning(problem):
    """What two readings of one problem share, whatever they call the variables."""
    numbers = {name: j for j, name in enumerate(problem.variables)}
    feasible = {
        frozenset((numbers[name], x) for name, x in one): z for one, z in brute_force(problem).items()
    }
    return problem._model.maximize, feasible


def said(problem):
    return "\n".join(problem.notices)


def key(solution):
    return tuple(sorted((name, value) for name, value in solution.items() if value))


def optimum(problem, feasible):
    return (max if problem._model.maximize else min)(feasible.values(), default=None)


def assert_right(run, best, solutions, feasible):
    found = sorted(key(run.form.user_solution(one.ones)) for one in solutions)
    value = optimum(run.problem, feasible)
    optima = sorted(x for x, z in feasible.items() if z == value)
    context = (run.problem.name, run.options.as_flags())
    assert (None if best is None else run.form.user_objective(best)) == value, context
    if run.find == "one":
        assert len(found) == min(len(optima), 1) and set(found) <= set(optima), context
    else:
        assert found == (sorted(feasible) if run.find == "feasible" else optima), context


def assert_solves(run, feasible):
    answer = Driver(run).finish()
    assert_right(run, answer.best, answer.solutions, feasible)
    return answer


def assert_resumes(run, every=1):
    steps = list(run.steps())
    for k in range(0, len(steps), every):
        assert list(run.steps_from(steps[k].state)) == steps[k:], (run.problem.name, k)
    assert not list(run.steps_from(steps[-1].after))


def wrong_answer(question):
    for text in "down back close bound branch yes no none all 1 2 gap(9) 987".split():  # noqa: SIM905
        attempt = Attempt(question)
        attempt.answer(text)
        if attempt.result == "wrong":
            return text
    raise AssertionError(question.prompt)


LONG = (
    "min "
    + " + ".join(f"x{j}" for j in range(1, 41))
    + "\nst\n"
    + " + ".join(f"x{j}" for j in range(1, 41))
    + " >= 20"
)


MIXES_OF_TESTS = [
    ",".join(chosen)
    for size in range(1, len(TEST_NAMES) + 1)
    for chosen in itertools.combinations(TEST_NAMES, size)
]


def highs_optimum(path):
    solver = highspy.Highs()
    solver.silent()
    solver.setOptionValue("mip_rel_gap", 0)
    assert solver.readModel(str(path)) != highspy.HighsStatus.kError
    solver.run()
    return (
        solver.getObjectiveValue() if solver.getModelStatus() == highspy.HighsModelStatus.kOptimal else None
    )
