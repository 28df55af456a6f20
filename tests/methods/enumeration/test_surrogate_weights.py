"""Check that the weights of surrogate constraints are the best ones, and are worked out when they should be.

Any weights give a valid constraint, so poor weights would leave every answer right and only slow the search.
"""

import math
import random
from fractions import Fraction

import highspy
import pytest
from recalculation import Product, example_from, random_example, recalculate_bg, search_cases

INFINITY = highspy.kHighsInf


def minimise(costs, bounds, constraints):
    """Solve a linear program whose constraints are (coefficients, lower, upper). Return None if it is infeasible."""
    solver = highspy.Highs()
    solver.silent()
    for cost, (lower, upper) in zip(costs, bounds, strict=True):
        solver.addVariable(lower, upper, cost)
    for row, lower, upper in constraints:
        solver.addRow(lower, upper, len(row), list(range(len(row))), list(map(float, row)))
    solver.run()
    return (
        solver.getObjectiveValue() if solver.getModelStatus() == highspy.HighsModelStatus.kOptimal else None
    )


def relaxation_of(example, y, free, forced=(), excluded=()):
    """Return the least amount by which z can rise if the free variables may take fractions."""
    bounds = [(j in forced, j in free and j not in excluded) for j in range(example.n + 1)]
    return minimise(example.costs, bounds, [(example.a[i], -INFINITY, y[i]) for i in example.constraints])


def surrogates_of(step):
    return [finding for finding in step.ever.findings if finding.test == "surrogate"]


def check_duals(example, step, found, tolerance):
    least = relaxation_of(example, step.y, step.free, found.forced_before, found.excluded_before)
    if least is None:
        assert found.closed and found.weights[0] == 0
    else:
        assert found.reach / found.weights[0] == pytest.approx(step.y[0] - least, abs=tolerance)


def test_the_weights_solve_their_linear_programs():
    sources = set()
    for example, _, _, steps in search_cases([{"tests": "surrogate"}], 40, constraints=(2, 3)):
        for step in steps:
            told = [found.source for found in surrogates_of(step)]
            sources.update(told)
            assert told == [source for source in ("need", "budget", "duals") if source in told]
            # The duals are tried whenever the paper's two programs leave the branch open and undecided.
            assert "duals" in told or step.ever.closed or not step.ever.undecided
            for found in surrogates_of(step):
                assert math.gcd(*found.weights) == 1
                if found.source == "duals":
                    check_duals(example, step, found, tolerance=0.01)
            for source, total in ("need", -1), ("budget", 1):
                check_program_of_the_paper(example, step, source, total)
    assert sources == {"need", "budget", "duals"}


def check_program_of_the_paper(example, step, source, total):
    """Program (3.6) minimises σ ≥ -2, with w·a_j + σ ≥ 0 for each free j and with w·y = total."""
    found = next((one for one in surrogates_of(step) if one.source == source), None)
    if not found:
        earlier = surrogates_of(step)[:1] if source == "budget" else []
        was_cut_short = any(
            one.source == "need" and (one.closed or set(one.excluded) == set(step.free)) for one in earlier
        )
        assert was_cut_short or not step.free or all(total * slack <= 0 for slack in step.y)
        return
    free = [j for j in step.free if j not in found.excluded_before]
    constraints = [([row[j] for row in example.a] + [1], 0, INFINITY) for j in free] + [
        ([*step.y, 0], total, total)
    ]
    least = minimise([0] * len(step.y) + [1], [(0, INFINITY)] * len(step.y) + [(-2, INFINITY)], constraints)
    assert found.slack * total > 0
    sigma = max(-2, *(Fraction(-found.coefficients[j], abs(found.slack)) for j in free))
    assert sigma == pytest.approx(least, abs=0.01)


def test_after_test_bf_a_surrogate_combines_at_least_two_constraints():
    for tests in "bf,surrogate", "bf-rows,surrogate":
        steps = [step for *_, run in search_cases([{"tests": tests}], 10) for step in run]
        assert min(sum(map(bool, found.weights)) for step in steps for found in surrogates_of(step)) == 2


def knapsack(n, seed=1):
    rng = random.Random(seed)
    rows = [[rng.randint(1, 60) for _ in range(n)] for _ in range(3)]
    return example_from([-rng.randint(10, 90) for _ in range(n)], [(row, sum(row) // 2) for row in rows])


def first_steps(example, count, **options):
    steps = recalculate_bg(example, {"tests": "bf,surrogate"} | options, Product(example, **options))
    return [step for step, _ in zip(steps, range(count), strict=False)]


def test_surrogates_are_the_default_above_twenty_variables():
    assert Product(knapsack(20)).surrogate_weights(0) == []
    assert [source for source, _ in Product(knapsack(21)).surrogate_weights(0)] == ["duals"]


@pytest.mark.parametrize(
    ("n", "tests", "has_them"),
    [
        (20, "surrogate", True),
        (21, "surrogate", False),
        (21, "surrogate,gz", True),
        (21, "surrogate,p1", True),
    ],
)
def test_a_large_problem_solves_the_programs_of_the_paper_only_for_gz_and_p1(n, tests, has_them):
    sources = [source for source, _ in Product(knapsack(n), tests=tests).surrogate_weights(0)]
    assert ("budget" in sources) == has_them


def test_a_large_problem_reuses_a_surrogate_until_four_more_variables_are_decided():
    example, latest, solved = knapsack(21), {}, 0
    for step in first_steps(example, 400):
        level = len(step.ones)
        inherited, by_bf = latest.get(level), step.ever.rounds[-1] if step.free else None
        found = {one.source: one for one in surrogates_of(step)}
        if by_bf and not by_bf.closed:
            undecided = set(step.free) - {*by_bf.forced_before, *by_bf.excluded_before}
            assert ("earlier" in found) == bool(inherited and undecided)
            if earlier := found.get("earlier"):
                assert earlier.weights == inherited[0]
                undecided -= {*earlier.forced, *earlier.excluded}
            is_stale = not inherited or len(inherited[1] - undecided) >= 4
            is_due = is_stale and len(undecided) > 8 and not (earlier and earlier.closed)
            # A program whose answer weighs only one constraint gives no surrogate.
            totals = [sum(row[j] for j in step.ever.available) for row in example.a]
            all_fit = all(totals[i] <= step.y[i] for i in example.constraints)
            assert ("duals" in found) == is_due or (is_due and all_fit)
            if duals := found.get("duals"):
                check_duals(example, step, duals, tolerance=0.001)
                inherited, solved = (duals.weights, undecided), solved + 1
        if step.move == "IBL":
            latest |= dict.fromkeys(range(level, level + len(step.added) + 1), inherited)
    assert solved > 5


def test_a_small_problem_gets_weights_that_a_student_can_read():
    # At the optimum of the relaxation both variables are 1/3, and the duals are 2/3 and 5/3.
    example = example_from([3, 4], [([-2, -1], -1), ([-1, -2], -1)])
    assert Product(example, tests="surrogate").surrogate_weights(0)[-1] == ("duals", [3, 2, 5])


def test_the_bound_of_the_relaxation_is_its_value_rounded_up():
    for seed in range(60):
        example = random_example(seed)
        least = relaxation_of(example, example.slacks([]), example.variables)
        expected = "none" if least is None else str(example.shown(math.ceil(least - 1e-6)))
        assert Product(example).quiz(0).fact("relaxation") == expected
    example = example_from([-2, 3, 0], [])
    assert Product(example).quiz(0).fact("relaxation") == "-2"
