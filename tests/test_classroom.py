"""The forms that courses teach: additive with either rule for ties, best completion, and look-ahead."""

import json

import pytest
from helpers import ROOT, assert_resumes, assert_solves, brute_force, fixture, random_problem, run_of

from balasviz.explain.story import story_of
from balasviz.formats.examples import example_options

BY_NODES = ["best-completion", "look-ahead"]
FORMS = [*(f"--algorithm {name}" for name in BY_NODES), "--algorithm additive --ties first"]


@pytest.mark.parametrize("name", BY_NODES)
def test_the_reference_run(command, name):
    printed = command(
        "trace", ROOT / "tests" / "data" / f"{name}.txt", "--algorithm", name, "--format", "jsonl"
    )
    assert list(map(json.loads, printed.stdout.splitlines())) == fixture(f"{name}.one")
    assert not printed.stderr


@pytest.mark.parametrize("flags", FORMS)
def test_it_agrees_with_brute_force(flags):
    for seed in range(400):
        problem = random_problem(seed)
        assert_solves(run_of(problem, flags), brute_force(problem))


@pytest.mark.parametrize("flags", FORMS)
def test_it_resumes_from_any_state(flags):
    for seed in range(40):
        assert_resumes(run_of(random_problem(seed, most=5), flags))


@pytest.mark.parametrize("name", BY_NODES)
def test_no_solution_in_a_node_beats_its_bound(name):
    for seed in range(120):
        problem = random_problem(seed, most=5, integers=False)
        run, feasible = run_of(problem, f"--algorithm {name}"), brute_force(problem)
        solutions = [run.form.ones(dict(one)) for one in feasible]
        for step in run.steps():
            inside = [x for x in solutions if all((abs(j) in x) == (j > 0) for j in step.state.node)]
            assert all(run.form.z(x) >= step.examination.z for x in inside), seed


@pytest.mark.parametrize("name", BY_NODES)
def test_its_example_shows_all_four_rules(name):
    moves = {step.move for step in run_of(name, example_options(name)).steps()}
    assert moves == {"bound", "solution", "infeasible", "branch"}


def test_the_rules_for_ties_part_at_the_first_step():
    cheapest, first = (
        list(run_of("ties", f"--textbook --ties {rule}").steps()) for rule in ("cheapest", "first")
    )
    assert (cheapest[0].after.branch.gamma, len(cheapest)) == ((4,), 5)
    assert (first[0].after.branch.gamma, len(first)) == ((1,), 9)
    assert list(run_of("ties", "--textbook").steps()) == cheapest


@pytest.mark.parametrize("flags", [*FORMS, "--tests none"])
def test_a_table_has_only_the_columns_of_its_method(flags):
    assert not {"F", "G"} & set(story_of(run_of("first", flags)).headings())
    assert {"F", "G"} <= set(story_of(run_of("first")).headings())


@pytest.mark.parametrize(
    "flags, cause",
    [
        ("--algorithm look-ahead --find optimal", "it finds one optimum"),
        ("--algorithm best-completion --tests bf", "--tests does not go with"),
        ("--ties first", "It needs --algorithm additive"),
    ],
)
def test_an_option_that_a_form_cannot_use_is_refused(command, flags, cause):
    result = command("solve", "first", *flags.split())
    assert result.exit_code == 2 and cause in result.stderr
