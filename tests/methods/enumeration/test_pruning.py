import random

import pytest
from helpers import (
    MIXES_OF_TESTS,
    assert_resumes,
    assert_solves,
    brute_force,
    from_rows,
    random_problem,
    run_of,
)

from balasviz.engine.driver import Driver
from balasviz.engine.options import FINDS
from balasviz.explain.story import story_of
from balasviz.methods.enumeration import search
from balasviz.methods.enumeration.pruning import surrogate
from balasviz.problem import linear
from balasviz.problem.relaxation import relaxation_bound


@pytest.mark.parametrize("find", FINDS)
def test_every_set_of_tests_agrees_with_brute_force(find):
    for number, tests in enumerate(MIXES_OF_TESTS):
        for seed in range(number * 100, number * 100 + (8 if "," in tests else 100)):
            problem = random_problem(seed, most=6)
            pairs = "--pairs 2" if "gz" in tests and seed % 3 == 0 else ""
            assert_solves(run_of(problem, f"--find {find} --tests {tests} {pairs}"), brute_force(problem))


def test_row_by_row_bf_equals_bf():
    for seed in range(400):
        runs = [run_of(random_problem(seed), f"--tests {test}") for test in ("bf", "bf-rows")]
        whole, by_rows = ([story_of(run).record(step) for step in run.steps()] for run in runs)
        assert whole == by_rows


@pytest.mark.parametrize("test", ["gz", "p1", "pair", "surrogate"])
def test_each_example_prunes_what_bf_leaves(test):
    alone, both = (Driver(run_of(test, f"--tests {tests}")).finish() for tests in ("bf", f"bf,{test}"))
    assert both.best == alone.best and both.state.number < alone.state.number


def test_the_pair_test_counts_refunds():
    # x1 needs x2, and together they cost 10, but x3 pays 10 of that back.
    problem = from_rows([5, 5, -10], [([1, -1, 0], 0), ([-1, 0, 1], 0)])
    assert len(assert_solves(run_of(problem, "--tests pair"), brute_force(problem)).solutions) == 2


def test_surrogates_repeat_exactly_after_a_rewind():
    for seed in range(3):
        rng = random.Random(seed)
        rows = [[rng.randint(0, 3) for _ in range(22)] for _ in range(5)]
        problem = from_rows([-rng.randint(1, 4) for _ in range(22)], [(row, sum(row) // 3) for row in rows])
        assert_resumes(run_of(problem, "--find one"), every=17)


@pytest.mark.parametrize("method", ["bg", "sbg"])
def test_rows_used_again_agree_with_brute_force(monkeypatch, method):
    """The way of large problems, on problems that brute force can check."""
    monkeypatch.setattr(search, "CLASSROOM_VARIABLES", 0)
    monkeypatch.setattr(surrogate, "_FEW_UNDECIDED", 1)
    monkeypatch.setattr(surrogate, "_DECIDED_SINCE", 2)
    told = set()
    for seed in range(150):
        problem = random_problem(seed)
        run = run_of(problem, f"--algorithm {method} --tests {'bf,' if seed % 2 else ''}surrogate")
        assert_solves(run, brute_force(problem))
        if seed < 40:
            assert_resumes(run, every=7)
            story = story_of(run)
            for step in run.steps():
                told |= {getattr(one, "source", "") for one in step.deductions.findings}
                assert all(caption.text for caption in [story.summary(step), *story.details(step)])
    assert "earlier" in told


def test_a_failed_lp_cuts_nothing(monkeypatch):
    monkeypatch.setattr(linear, "solve", lambda solver: "Unknown")
    assert Driver(run_of("balas2", "--tests surrogate")).finish().state.number == 2047


def test_nonsense_weights_never_change_the_answer(monkeypatch):
    rng = random.Random(0)
    monkeypatch.setattr(
        surrogate, "_paper_weights", lambda a, y, *_: tuple(rng.randint(-1, 2**70) for _ in y)
    )
    for seed in range(100):
        problem = random_problem(seed, most=5)
        assert_solves(run_of(problem, "--tests surrogate,gz,p1"), brute_force(problem))


def test_the_relaxation_never_overstates():
    for seed in range(400):
        run = run_of(random_problem(seed))
        bound, best = relaxation_bound(run.form.a, run.rhs), Driver(run).finish().best
        assert best is None or bound <= best
    run = run_of("bounds")
    assert relaxation_bound(run.form.a, run.rhs) == 9


def test_numbers_beyond_a_float_still_get_surrogates():
    problem = from_rows([10**330, 3, 10**320], [([-(10**340), -1, -5], -4), ([1, 10**310, 1], 1)])
    assert (
        assert_solves(run_of(problem, "--tests surrogate --algorithm sbg"), brute_force(problem)).best
        == 10**320
    )


@pytest.mark.parametrize(("gain", "price"), [(20, "0.05"), (21, "about 0.048")])
def test_gz_rounds_a_price_only_if_its_denominator_is_above_20(gain, price):
    problem = from_rows([1], [([-gain], -1)])
    run = run_of(problem, "--tests gz")
    details = story_of(run).details(next(run.steps()))
    assert f" = {price}," in " ".join(caption.text for caption in details)
