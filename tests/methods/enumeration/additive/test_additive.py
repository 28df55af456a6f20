"""The additive algorithm as courses teach it."""

from helpers import assert_solves, brute_force, from_rows, random_problem, run_of

from balasviz.methods.enumeration.options import BRANCH_RULES


def test_textbook_agrees_with_brute_force():
    for seed in range(600):
        problem = random_problem(seed)
        assert_solves(
            run_of(problem, f"--textbook --branch {list(BRANCH_RULES)[seed % 3]}"), brute_force(problem)
        )


def test_textbook_follows_balas_first_example():
    rows = [([-1, 3, -5, -1, 4], -2), ([2, -6, 3, 2, -2], 0), ([0, 1, -2, 1, 1], -1)]
    steps = run_of(from_rows([5, 7, 10, 3, 1], rows), "--textbook").steps()
    assert [step.state.branch.gamma for step in steps] == [(), (3,), (3, 2), (3, -2), (-3,)]


def test_the_rules_for_ties_part_at_the_first_step():
    cheapest, first = (
        list(run_of("ties", f"--textbook --ties {rule}").steps()) for rule in ("cheapest", "first")
    )
    assert (cheapest[0].after.branch.gamma, len(cheapest)) == ((4,), 5)
    assert (first[0].after.branch.gamma, len(first)) == ((1,), 9)
    assert list(run_of("ties", "--textbook").steps()) == cheapest
