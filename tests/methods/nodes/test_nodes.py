"""Best completion and look-ahead, and the search that they share."""

import json

import pytest
from helpers import ROOT, assert_right, brute_force, fixture, random_problem, run_of

from balasviz.formats.examples import example_options
from balasviz.methods.nodes.search import both_children_first, depth_first, search_nodes

BY_NODES = ["best-completion", "look-ahead"]


@pytest.mark.parametrize("name", BY_NODES)
def test_the_reference_run(command, name):
    printed = command(
        "trace", ROOT / "tests" / "data" / f"{name}.txt", "--algorithm", name, "--format", "jsonl"
    )
    assert list(map(json.loads, printed.stdout.splitlines())) == fixture(f"{name}.one")
    assert not printed.stderr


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


def breadth_first(task):
    return (0 if task.is_open else 1,)


def best_bound_first(task):
    return (1, task.examination.z) if task.is_open else (0,)


@pytest.mark.parametrize("name", BY_NODES)
@pytest.mark.parametrize("order", [depth_first, both_children_first, breadth_first, best_bound_first])
def test_any_order_of_the_nodes_finds_the_optimum(name, order):
    for seed in range(100):
        problem = random_problem(seed)
        run = run_of(problem, f"--algorithm {name}")
        *_, last = search_nodes(run, order, run.start)
        scores = last.after.scores
        assert_right(run, scores.best, scores.optima(), brute_force(problem))


def test_the_order_decides_which_node_is_next():
    run = run_of("min a + b + c\nst\na + b + c >= 3", "--algorithm best-completion")

    def first_nodes(order):
        return [step.state.node for step in search_nodes(run, order, run.start)][:4]

    assert first_nodes(depth_first) == [(), (1,), (1, 2), (1, 2, 3)]
    assert first_nodes(breadth_first) == [(), (1,), (-1,), (1, 2)]
