"""Check what is said about a run as a whole: its count of solutions, and whether it suits practice."""

import itertools
import json
import re

import pytest
from recalculation import Product, Wording, example_from, random_example, says

import balasviz

PHRASES = {"count": "There [is|are] {count} feasible [solution. It|solutions. The best] has z = {z}"}
STANDARD_FORM = "multiplies each ≥ constraint by -1"
NO_TESTS = "no tests"


def set_limit(monkeypatch, name, value):
    """Lower a limit on the list of solutions, which would take too long to reach."""
    monkeypatch.setattr(f"balasviz.engine.scores.{name}", value)


def test_the_answer_counts_every_feasible_solution(command):
    for seed in range(10):
        example = random_example(seed)
        values = [example.z(ones) for ones in example.combinations() if example.is_feasible(ones)]
        printed = command("solve", "-", "--find", "feasible", input=example.text).stdout
        expected = says("count", count=len(values), z=example.shown(min(values))) if values else []
        Wording(PHRASES).check(" ".join(printed.split()), example, expected)


def test_the_answer_gives_the_optimum_and_counts_the_optimal_solutions(command):
    senses = set()
    for seed in range(20):
        example = random_example(seed)
        values = [example.z(ones) for ones in example.combinations() if example.is_feasible(ones)]
        printed = command("solve", "-", input=example.text).stdout
        if not values:
            assert printed.startswith("The problem is infeasible")
            continue
        senses.add(better := "higher" if "max" in example.text else "lower")
        optimum = f"The optimum is z = {example.shown(min(values))}: no feasible solution has a {better} z."
        assert printed.startswith(optimum)
        assert re.search(f"There (is|are) {values.count(min(values))} optimal solution", printed)
        near = command("solve", "-", "--within", 2, input=example.text).stdout
        assert f" {sum(value <= min(values) + 2 for value in values)} feasible solution" in near
    assert senses == {"higher", "lower"}


def test_each_stage_gives_its_optimum_and_counts_its_new_solutions(command):
    text = "max 5a + 4b + 3c\n3a + 2b + c <= 1 + 2t\na + b + c <= 1 + t"
    lines = command("solve", "-", "--find", "feasible", "--stages", "0,1,2", input=text).stdout.splitlines()
    expected, earlier = [], 0
    for t in range(3):
        values = [
            5 * a + 4 * b + 3 * c
            for a, b, c in itertools.product((0, 1), repeat=3)
            if 3 * a + 2 * b + c <= 1 + 2 * t and a + b + c <= 1 + t
        ]
        new, earlier = len(values) - earlier, len(values)
        expected.append(
            f"Stage {t + 1} (t = {t}) has {new} new feasible solutions. Its optimum is z = {max(values)}."
        )
    assert [line for line in lines if line.startswith("Stage")] == expected


def test_a_staged_answer_says_what_its_steps_did(command):
    trace = command("trace", "parametric", "--format", "jsonl").stdout.splitlines()
    cycles = [json.loads(line)["cycle"] for line in trace]
    shares = (
        f"{cycles.count('psi')} to search branches, and {cycles.count('phi')} to read notes from the tape"
    )
    assert f"The search took {len(trace)} steps: {shares}." in " ".join(
        command("solve", "parametric").stdout.split()
    )


@pytest.mark.parametrize("limit", [2, 3, 4, 5])
def test_the_list_of_optima_is_cut_short_only_beyond_its_limit(monkeypatch, limit):
    # The search meets a worse solution first, and then four that tie. The worse one must not count.
    example = example_from([5, 1, 1, 1, 1], [([-1] * 5, -1)])
    set_limit(monkeypatch, "MAX_TIES", limit)
    result = balasviz.solve(example.problem, tests="none", branch="first")
    assert (result.objective, len(result.solutions)) == (1, min(limit, 4))
    # Once the limit is passed, the search wants only better solutions, and so it records no more ties.
    steps = [step.as_dict() for step in balasviz.steps(example.problem, tests="none", branch="first")]
    assert sum(step["scored"] for step in steps) == 1 + min(limit + 1, 4)


@pytest.mark.parametrize("limit", [6, 7, 8])
def test_the_list_of_feasible_solutions_is_cut_short_only_beyond_its_limit(monkeypatch, limit):
    set_limit(monkeypatch, "MAX_LISTED", limit)
    result = balasviz.solve(example_from([1, 2, 3], [([-1] * 3, -1)]).problem, find="feasible")
    assert (len(result.solutions), result.as_dict()["cut_short"]) == (min(limit, 7), limit < 7)


def shows_what_the_method_teaches(algorithm, trace):
    """A backtrack or a shift at the last step teaches nothing, since the run ends there."""
    earlier_moves = {step.get("move") for step in trace[:-1]}
    forces = any(step.get("F") for step in trace)
    match algorithm:
        case "bg":
            return forces and "DBL" in earlier_moves
        case "additive":
            return "DBL" in earlier_moves
        case "sbg":
            return forces and {"CDBL", "ODBL"} <= earlier_moves
        case "shift":
            return any(step["asterisk"] for step in trace[:-1]) and any(
                len(s["dots"]) > 1 for s in trace[:-1]
            )
    return {step["outcome"] for step in trace} == {"bound", "solution", "infeasible", "branch"}


@pytest.mark.parametrize("algorithm", ["bg", "additive", "sbg", "shift", "best-completion"])
def test_a_problem_suits_practice_only_if_it_shows_each_kind_of_step(algorithm):
    verdicts = set()
    for seed in range(60):
        example = random_example(seed, variables=(3, 5), staged=algorithm == "sbg")
        trace = [step.as_dict() for step in balasviz.steps(example.problem, algorithm=algorithm)]
        verdicts.add(verdict := Product(example, algorithm=algorithm).is_instructive())
        assert verdict == shows_what_the_method_teaches(algorithm, trace), example.text
    assert verdicts == {False, True}


@pytest.mark.parametrize(
    ("flags", "variables", "constraints", "has_stages"),
    [
        ("--algorithm sbg", 4, 2, True),
        ("--bounds 5", 5, 3, False),
        ("--within 1", 5, 3, False),
        ("--algorithm look-ahead", 5, 2, False),
        ("--algorithm shift", 5, 3, False),
    ],
)
def test_a_worksheet_has_a_problem_that_suits_its_method(
    command, tmp_path, flags, variables, constraints, has_stages
):
    command("worksheet", "--count", 1, "--seed", 1, "-o", tmp_path / "sheets", *flags.split())
    problem = balasviz.load(tmp_path / "sheets" / "sheet-01.txt")
    first_step = next(balasviz.steps(problem)).as_dict()
    assert (len(problem.variables), len(first_step["y"]) - 1, "ybar" in first_step) == (
        variables,
        constraints,
        has_stages,
    )
    if "look-ahead" in flags or "shift" in flags:  # These methods take the variables in order of cost.
        objective = next(
            line
            for line in (tmp_path / "sheets" / "sheet-01.txt").read_text().splitlines()
            if line.startswith("min")
        )
        costs = [int(cost or 1) for cost in re.findall(r"(\d*) ?x\d", objective)]
        assert costs == sorted(costs)


@pytest.mark.parametrize(
    ("algorithm", "uses_standard_form", "numbers_its_lines"),
    [
        ("bg", True, True),
        ("shift", True, False),
        ("best-completion", False, True),
        ("look-ahead", False, True),
    ],
)
def test_a_worksheet_follows_the_conventions_of_its_method(
    command, tmp_path, algorithm, uses_standard_form, numbers_its_lines
):
    command("worksheet", "first", "--algorithm", algorithm, "--format", "markdown", "-o", tmp_path / "sheets")
    sheet = (tmp_path / "sheets" / "sheet-01.md").read_text(encoding="utf-8")
    is_converted = STANDARD_FORM in sheet or "standard form" in sheet.lower()
    last_line_of_table = [line for line in sheet.splitlines() if line.startswith("|")][-1]
    assert (is_converted, bool(re.search(r"\d", last_line_of_table))) == (
        uses_standard_form,
        numbers_its_lines,
    )


def test_a_comparison_names_the_tests_of_each_run(command):
    _, title, *lines = command("compare", "first").stdout.splitlines()
    assert title == "Implicit enumeration (BG)" and NO_TESTS in lines[0]
    assert [line.split()[1] for line in lines[1:4]] == ["bf", "bf-rows", "bf,gz"]
