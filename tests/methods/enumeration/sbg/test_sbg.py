import random
from fractions import Fraction

import pytest
from helpers import (
    MIXES_OF_TESTS,
    assert_resumes,
    assert_right,
    assert_solves,
    brute_force,
    fixture,
    from_rows,
    key,
    optimum,
    random_problem,
    run_of,
)

from balasviz import InputError
from balasviz.engine.driver import Driver
from balasviz.engine.options import FINDS
from balasviz.engine.shared_list import EMPTY
from balasviz.explain.story import story_of
from balasviz.methods.enumeration.sbg.tape import Note


def variants(seed):
    """Test BF, then another set of tests, each with or without stratification."""
    return [
        f"--tests {tests} {'--stratify' * ((seed + k) % 2)}"
        for k, tests in enumerate(["bf", ["none", *MIXES_OF_TESTS][seed // 2 % (len(MIXES_OF_TESTS) + 1)]])
    ]


def assert_scored_once(run):
    scored = [step.state.branch.ones for step in run.steps() if step.scored and step.state.z_limit is None]
    assert len(scored) == len(set(scored))


@pytest.mark.parametrize(
    ("name", "flags", "trace"),
    [
        ("parametric", "", "optimal"),
        ("parametric", "--find feasible", "feasible"),
        ("bounds", "--bounds 6,8,10", "optimal"),
    ],
)
def test_matches_the_reference_run(name, flags, trace):
    run = run_of(name, flags)
    assert [story_of(run).record(step) for step in run.steps()] == fixture(f"{name}.{trace}")


def test_parametric_answer():
    run = run_of("parametric")
    stages = story_of(run).report.answer_record(Driver(run).finish())["stages"]
    assert [(stage["t"], stage["objective"]) for stage in stages] == [(0, 15), (1, 9), (2, 6)]
    assert stages[0]["phi"] == [9, 1, 3, 0, 2, -1, -8]


@pytest.mark.parametrize("find", FINDS)
def test_each_stage_agrees_with_brute_force(find):
    for seed in range(384):
        problem = random_problem(seed, staged=True, most=6)
        feasible = [brute_force(problem, t) for t in problem._model.stages]
        for flags in variants(seed):
            run, so_far = run_of(problem, f"--find {find} {flags}"), []
            for stage, expected in zip(
                run.stage_answers(assert_solves(run, feasible[-1]).state), feasible, strict=True
            ):
                so_far = so_far + stage.solutions if find == "feasible" else stage.solutions
                assert_right(run, stage.best, so_far, expected)
            assert_scored_once(run)


def trial_bounds(seed):
    rng = random.Random(seed)
    return (
        f"--bounds={','.join(str(rng.randint(-12, 12)) for _ in range(4))}" if seed % 3 else "--algorithm sbg"
    )


@pytest.mark.parametrize("find", ["optimal", "one"])
def test_trial_bounds_agree_with_brute_force_under_any_cap(find):
    for seed in range(384):
        problem = random_problem(seed, most=6)
        feasible = brute_force(problem)
        for flags in [*variants(seed), f"--psi-cap {2 * len(problem.variables) + seed % 7}"]:
            run = run_of(problem, f"--find {find} {trial_bounds(seed)} {flags}")
            assert_solves(run, feasible)
            assert_scored_once(run)


def test_within_agrees_with_brute_force():
    for seed in range(384):
        problem, amount, percent = random_problem(seed, most=6), seed % 5 * Fraction(3, 2), seed % 7 < 4
        feasible = brute_force(problem)
        best = optimum(problem, feasible)
        margin = amount * abs(best or 0) / 10 if percent else amount
        expected = sorted(x for x, z in feasible.items() if abs(z - best) <= margin)
        for flags in [*variants(seed), f"--psi-cap {2 * len(problem.variables) + 3}"]:
            run = run_of(
                problem, f"--within {f'{amount * 10}%' if percent else amount} {trial_bounds(seed)} {flags}"
            )
            assert (
                sorted(key(run.form.user_solution(f.ones)) for f in Driver(run).finish().solutions)
                == expected
            )


def test_the_cap_reruns_a_trial_stage():
    answer = Driver(run_of("bounds", "--bounds 6,8,10 --psi-cap 16")).finish()
    assert (answer.status, answer.best, answer.state.hit_tape_cap) == ("optimal", 9, True)


def test_the_cap_stops_a_parametric_run_with_its_finished_stages():
    stopped = 0
    for seed in range(300):
        problem = random_problem(seed, staged=True)
        run = run_of(problem, f"--psi-cap {2 * len(problem.variables) + 4}")
        answer = Driver(run).finish()
        stages = run.stage_answers(answer.state)
        assert (answer.status == "stopped") == (len(stages) < len(problem._model.stages))
        stopped += answer.status == "stopped"
        for stage in stages:
            assert_right(run, stage.best, stage.solutions, brute_force(problem, stage.value))
    assert stopped > 20


def test_resumes_from_any_step():
    for seed in range(45):
        assert_resumes(run_of(random_problem(seed, staged=True, most=5), f"--find {list(FINDS)[seed % 3]}"))
        assert_resumes(run_of(random_problem(seed, most=5), f"--within 2 {trial_bounds(seed)} --psi-cap 12"))


def test_perfect_stratification_writes_no_sol():
    for seed in range(200):
        run = run_of(random_problem(seed), "--algorithm sbg --stratify")
        assert all(element.kind != "sol" for step in run.steps() for element in step.moved.psi)


def test_a_stage_added_under_way_leaves_the_past_alone():
    run = run_of("parametric")
    steps = list(run.steps())
    longer = run.with_stage(steps[6].state, Fraction(5, 3))
    assert list(longer.steps())[:14] == steps[:14]
    for stage in longer.stage_answers(Driver(longer).finish().state):
        assert_right(longer, stage.best, stage.solutions, brute_force(run.problem, stage.value))
    with pytest.raises(InputError, match="between 1 and 2"):
        run.with_stage(steps[6].state, Fraction(1, 2))


def stages_of(costs, rows, flags="--find feasible", t=(0, 1)):
    run = run_of(from_rows(costs, rows, t), flags)
    stages = run.stage_answers(Driver(run).finish().state)
    return (
        [sorted(f.ones for f in s.solutions) for s in stages],
        [e.number(len(costs)) for e in stages[0].tape],
        stages,
    )


def test_repair_1_the_empty_combination():
    assert stages_of([1], [([1], -1, 1)])[:2] == ([[], [()]], [-1])


def test_repair_2_part_way_through_the_forced_set():
    assert stages_of([0, 0], [([-1, -1], -2, 1)])[:2] == ([[(1, 2)], [(1,), (2,)]], [1, -1, -3])


def test_repair_3_nubar_on_every_level():
    solutions, phi, _ = stages_of([0, 0, 0], [([-1, -1, 0], -2, 1)])
    assert (solutions[1], phi) == ([(1,), (1, 3), (2,), (2, 3)], [1, 0, 5, -4, -4])


def test_repair_4_gaps_add_up_to_nubar():
    rows = [([0, 1, 2, 1, -2, 0], 0, 1), ([1, -2, 2, -2, 0, 0], -1, 1), ([-1, 1, 0, -2, 0, 2], -2, 0)]
    assert stages_of([-1, 2, 0, 1, 2, -1], rows, "--find one", (0, 1, 2, 4))[0][:2] == [[(1, 4, 5)], [(1, 4)]]


def test_repair_5_sol_is_not_read_as_a_gap():
    solutions, _, stages = stages_of([0], [([1], 0, 1)], "--find feasible --tests none")
    assert (list(stages[0].tape), solutions[1]) == ([Note("add", 1), Note("sol", 2)], [(1,)])


def test_a_long_tape_is_shared_and_indexed():
    tape = EMPTY.extended(range(100_000))
    assert tape.plus(0).before is tape
    assert [tape[k] for k in range(0, 100_000, 997)] == list(range(0, 100_000, 997))


def test_rows_that_move_both_ways_are_refused():
    with pytest.raises(InputError, match="up becomes easier to satisfy, but constraint down becomes harder"):
        run_of("max x + y\nst\nup: x + y <= t\ndown: x - y <= 1 - t\nstages t = 0, 1")


@pytest.mark.parametrize("find", FINDS)
def test_the_search_of_the_staging_lesson_agrees_with_brute_force(find):
    for seed in range(200):
        problem = random_problem(seed, staged=True, most=5)
        run = run_of(problem, f"--find {find} --tests reach")
        assert_solves(run, brute_force(problem, problem._model.stages[-1]))
        for step in (step for step in run.steps() if step.move == "IBL"):
            assert step.added == step.free[:1] and not (step.deductions.forced or step.deductions.excluded)
