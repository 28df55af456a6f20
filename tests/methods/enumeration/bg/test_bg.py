import itertools
import random

import pytest
from helpers import assert_resumes, assert_solves, brute_force, fixture, from_rows, random_problem, run_of

from balasviz.engine import scores
from balasviz.engine.driver import Driver
from balasviz.engine.options import FINDS
from balasviz.explain.story import story_of
from balasviz.methods.enumeration.options import BRANCH_RULES


@pytest.mark.parametrize("find", FINDS)
def test_balas2_matches_the_reference_run(find):
    run = run_of("balas2", f"--find {find}")
    assert [story_of(run).record(step) for step in run.steps()] == fixture(f"balas2.{find}")


def test_balas2_counts():
    answer = Driver(run_of("balas2")).finish()
    assert (answer.best, [found.ones for found in answer.solutions]) == (6, [(1, 6), (1, 3, 4)])
    assert answer.state.number == 6
    assert Driver(run_of("balas2", "--tests none")).finish().state.number == 2047


@pytest.mark.parametrize("find", FINDS)
def test_agrees_with_brute_force(find):
    for seed in range(400):
        problem = random_problem(seed)
        feasible = brute_force(problem)
        for flags in ["--tests none", *(f"--branch {rule}" for rule in BRANCH_RULES)]:
            assert_solves(run_of(problem, f"--find {find} {flags}"), feasible)


def test_resumes_from_any_step():
    for seed in range(90):
        assert_resumes(run_of(random_problem(seed, most=5), f"--find {list(FINDS)[seed % 3]}"))


def test_any_start_agrees_with_brute_force():
    for seed in range(400):
        problem, rng = random_problem(seed), random.Random(seed)
        start = ",".join(
            f"{v.name}={rng.randint(int(v.lower), int(v.upper))}" for v in problem._model.variables
        )
        feasible = brute_force(problem)
        for form, phases in itertools.product(
            [*(f"--find {f}" for f in FINDS), "--textbook"], ["", "--two-phase"]
        ):
            assert_solves(run_of(problem, f"--start {start} {form} {phases}"), feasible)


def test_a_start_scores_its_shorter_prefixes():
    assert [found.ones for found in Driver(run_of("min x1", "--start x1")).finish().solutions] == [()]


def test_a_start_is_a_bound_only_if_it_is_feasible():
    assert run_of("balas2", "--start x1,x6").start.branch.y[0] == 0
    run = run_of("balas2", "--start x6")
    assert run.start.branch.y[0] == 47
    assert "violates constraints 2, 3 and 5" in run.notices[0]


def test_any_what_if_choice_agrees_with_brute_force():
    changed = 0
    for seed in range(300):
        problem, rng, latest = random_problem(seed), random.Random(seed), -1
        run = run_of(problem, rng.choice([*(f"--find {find}" for find in FINDS), "--textbook"]))
        for _ in range(3):
            if later := [s for s in run.steps() if s.choice and s.state.number > latest]:
                step = rng.choice(later)
                wish = rng.choice([j for j in step.free if j not in step.deductions.excluded])
                latest = step.state.number
                run = run.with_choice(latest, wish)
                changed += wish != step.choice.variable
        assert_solves(run, brute_force(problem))
    assert changed > 100


@pytest.mark.parametrize("algorithm", ["bg", "sbg", "shift"])
def test_too_many_ties_cut_the_list_but_not_the_proof(algorithm):
    answer = Driver(
        run_of(
            from_rows([0] * 60 + [-1], []),
            f"--algorithm {algorithm}" + " --tests bf" * (algorithm != "shift"),
        )
    ).finish()
    assert (answer.status, answer.cut_short, len(answer.solutions)) == ("optimal", True, scores.MAX_TIES)


def test_the_closed_share_only_grows():
    run = run_of("balas2", "--find feasible")
    shares = [run.share_done(step.after) for step in run.steps()]
    assert shares == sorted(shares) and shares[0] == 0 and shares[-1] == 1
