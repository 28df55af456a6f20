import json
import os
import re
import subprocess
import sys

import pytest
from helpers import LONG, fixture

import balasviz
from balasviz.cli.main import cli
from balasviz.formats.examples import EXAMPLES
from balasviz.methods import CATALOGUE
from balasviz.methods.enumeration.bg import algorithm as bg

PROGRAM = [sys.executable, "-m", "balasviz"]


def test_solve_json(command):
    assert json.loads(command("solve", "balas2", "--json").stdout) == {
        "status": "optimal",
        "objective": 6,
        "objective_exact": "6",
        "solutions": [{"x1": 1, "x6": 1}, {"x1": 1, "x3": 1, "x4": 1}],
        "iterations": 6,
        "cut_short": False,
    }
    answer = json.loads(command("solve", "-", "--json", input="max 0.1a + 1/3 b").stdout)
    assert (answer["objective"], answer["objective_exact"]) == (13 / 30, "13/30")


def test_staged_json(command):
    answer = json.loads(command("solve", "bounds", "--bounds", "10,6,8", "--json").stdout)
    assert [(stage["bound"], stage["objective"]) for stage in answer["stages"]] == [
        (6, None),
        (8, None),
        (10, 9),
    ]
    trace = fixture("bounds.optimal")
    assert (answer["iterations"], answer["tested"]) == (len(trace), sum(r["cycle"] == "psi" for r in trace))
    assert (
        "better than 9. So no solution can meet the bounds 6 and 8"
        in command("solve", "bounds", "--bounds", "6,8,10").stderr
    )


def test_trace_jsonl(command):
    lines = command("trace", "balas2", "--format", "jsonl", "--steps", "2-4").stdout.splitlines()
    assert list(map(json.loads, lines)) == fixture("balas2.optimal")[2:5]


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_example_is_listed_and_runs(command, name):
    assert name in command("examples").stdout
    result = command("trace", name)
    assert (result.exit_code, result.stderr) == (0, "")
    assert ("is infeasible" if name == "infeasible" else "optimum is z = ") in result.stdout


@pytest.mark.parametrize(
    ("words", "named"),
    [
        ("balas2 --bounds 6 --find feasible", ["--bounds", "--find feasible"]),
        ("balas2 --within 1 --find one", ["--within", "--find one"]),
        ("parametric --within 1", ["--within", "stages"]),
        ("parametric --algorithm bg", ["--algorithm bg", "--algorithm sbg"]),
        ("parametric --algorithm shift --stages 0,1", ["--algorithm shift", "--stages"]),
        ("balas2 --algorithm shift --find feasible", ["--find feasible", "--algorithm bg"]),
        ("balas2 --algorithm shift --tests bf", ["--tests", "--algorithm shift"]),
        ("balas2 --additions 1", ["--additions", "--algorithm bg"]),
        ("balas2 --textbook --find optimal", ["--textbook", "--find optimal"]),
        ("balas2 --textbook --ties first --branch first", ["first free variable", "Remove --ties"]),
        ("balas2 --two-phase", ["--two-phase", "--start"]),
        ("balas2 --pairs 2", ["--pairs", "--tests"]),
        ("balas2 --stages 1", ["no constraint uses t"]),
        ("balas2 --start x11", ["--start", "x11"]),
        ("balas2 --tests bff", ["--tests", "Did you mean bf"]),
        ("balas2 --find x", ["'one' (find one optimal solution)", "'optimal' (find every optimal solution)"]),
        ("balas2 --algorithm x", ["'bg' (implicit enumeration)", "'look-ahead' (branch and bound that"]),
        (
            "balas2 --tests x",
            [
                "'reach', 'bf', 'bf-rows', 'gz', 'p1', 'pair' and 'surrogate'. Each choice names a test",
                "solve --help",
                "write only 'none'",
            ],
        ),
        ("balas2 --within -1", ["--within", "cannot be negative, but it is -1", "worse than the optimum"]),
        ("balas", ["Did you mean balas2"]),
    ],
)
def test_mixes_with_no_meaning_are_refused(command, words, named):
    result = command("solve", *words.split())
    assert (result.exit_code, result.stdout) == (2, "")
    assert all(name in result.stderr for name in named)


@pytest.mark.parametrize(
    "limit", ["--max-steps 50", "--time-limit 0.01", "--algorithm shift --max-vectors 5"]
)
def test_a_limit_stops_the_run(command, limit):
    result = command("solve", "-", "--json", *limit.split(), input=LONG)
    assert (result.exit_code, json.loads(result.stdout)["status"]) == (3, "stopped")
    assert ("--max-steps" in result.stderr) == ("--max-steps" in limit)
    assert command("trace", "-", *limit.split(), input=LONG).exit_code == 3


def test_an_error_says_what_each_format_means(command):
    result = command("trace", "first", "--format", "json")
    assert result.exit_code == 2 and "Did you mean jsonl?" in result.stderr
    assert "'csv' (a table for a spreadsheet)" in result.stderr


def test_textbook_is_another_name_for_additive(command):
    names = [
        "--algorithm additive",
        "--textbook",
        "--algorithm bg --textbook",
        "--algorithm additive --textbook",
    ]
    traces = {command("trace", "knapsack", *name.split()).stdout for name in names}
    assert len(traces) == 1 and "We may choose among tent′, stove′" in traces.pop()


def test_a_run_that_ends_on_its_limit_is_finished(command):
    assert command("solve", "balas2", "--max-steps", 6).exit_code == 0


def test_ctrl_c_prints_the_best_so_far(command, monkeypatch):
    whole = bg.bg

    def interrupted(search, state):
        for step in whole(search, state):
            if step.state.number == 4:
                raise KeyboardInterrupt
            yield step

    monkeypatch.setattr(bg, "bg", interrupted)
    result = command("solve", "balas2")
    assert result.exit_code == 3 and "The best solution so far has z = 6." in result.stdout


def test_without_a_terminal_run_points_to_trace(command):
    result = command("run", "balas2")
    assert result.exit_code == 2 and "balasviz trace" in result.stderr


def test_a_closed_pipe_ends_a_long_trace_cleanly(tmp_path):
    (tmp_path / "long.txt").write_text(LONG + "\nall variables binary")
    process = subprocess.Popen(
        [*PROGRAM, "trace", tmp_path / "long.txt", "--tests", "none"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
    )
    assert any(line.startswith(b"step ") for line in process.stdout)
    process.stdout.close()
    assert (process.stderr.read(), process.wait(60)) == (b"", 0)


def test_a_cp1252_pipe_gets_stand_ins():
    done = subprocess.run(
        [*PROGRAM, "trace", "parametric"],
        capture_output=True,
        env=os.environ | {"PYTHONIOENCODING": "cp1252"},
    )
    assert (
        (done.returncode, done.stderr) == (0, b"") and b"Gamma" in done.stdout and b"\\u" not in done.stdout
    )


def test_ascii(command):
    for words in [
        "trace parametric",
        "trace knapsack --algorithm shift",
        "lesson staging --print",
        "cut --roll 9 --order 4:3",
    ]:
        assert command(*words.split(), "--ascii").stdout.isascii()


def test_help_and_the_home_screen_import_nothing_heavy():
    code = (
        "import sys, balasviz.cli.main, balasviz.tui.app, balasviz.tui.home; "
        "print({'numpy', 'networkx', 'highspy', 'markdown_it'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_help_is_sorted_by_purpose_and_keeps_rare_options_out_of_the_way(command):
    shown = command("--help").stdout
    places = [
        shown.index(word) for word in ("Watch:", "  run ", "Learn:", "Do homework:", "Teach a", "  mark ")
    ]
    assert places == sorted(places)
    short, whole = (command("run", flag).stdout for flag in ("--help", "--help-all"))
    assert "--algorithm" in short and "--psi-cap" not in short
    assert [one.flag for one in CATALOGUE.options().values() if f"  {one.flag}" not in whole] == []


def test_help_says_what_each_method_and_each_test_is(command):
    shown = command("run", "--help").stdout
    for choice in [*(method.name for method in CATALOGUE.methods), *CATALOGUE.options()["tests"].choices]:
        assert re.search(rf"(?m)^ +{choice} +[A-Z]\S+ ", shown), choice


@pytest.mark.parametrize(
    ("words", "allowed"),
    [("run first --step -1", "of 0 or more"), ("practice --constraints 9", "from 1 to 8")],
)
def test_an_integer_out_of_range_is_refused_in_words(command, words, allowed):
    result = command(*words.split())
    assert result.exit_code == 2 and f"expected an integer {allowed}, but found" in result.stderr


def test_a_problem_with_no_command_is_pointed_to_run(command, awkward):
    for problem in "first", awkward:
        result = command(problem)
        assert result.exit_code == 2 and f"balasviz run {problem}" in result.stderr


@pytest.mark.parametrize("name", cli.commands)
def test_help_has_an_example(command, name):
    assert f"Example:\n    balasviz {name}" in command(name, "--help").stdout


def test_version(command):
    assert command("--version").stdout == f"balasviz {balasviz.__version__}\n"


def test_compare(command):
    runs = json.loads(command("compare", "balas2", "--json", "--max-steps", 1000).stdout)["runs"]
    assert {run["algorithm"] for run in runs} == {"bg", "best-completion", "look-ahead", "sbg", "shift"}
    assert [(run["status"], run["iterations"]) for run in runs[:2]] == [("stopped", 1000), ("optimal", 6)]
    assert {run["objective"] for run in runs} == {6}
    assert ">1,000" in command("compare", "balas2", "--max-steps", 1000).stdout
    assert {
        run["algorithm"] for run in json.loads(command("compare", "parametric", "--json").stdout)["runs"]
    } == {"sbg"}


def test_one_huge_run_does_not_flatten_the_other_bars(command):
    lines = command("compare", "balas2").stdout.splitlines()
    bars = {line.split()[0]: len(line.split()[-1]) for line in lines[3:] if "█" in line}
    assert lines[2].endswith("█»") and 3 < bars["with"] < bars["Additive"] < bars["Shifting"]


def test_a_flag_that_is_said_to_be_off_is_off():
    assert CATALOGUE.read({"textbook": "false"}).given == CATALOGUE.read_flags("--textbook=no").given == {}
    assert CATALOGUE.read({"textbook": "true"}).given == {"textbook": True}


@pytest.mark.parametrize(
    ("words", "told"),
    [
        (
            "balas2 --algorithm additive --branch first",
            "x3, because it is the first variable that we may choose",
        ),
        (
            "hike --stages 0 --algorithm bg --branch cheapest",
            "tent, because it is the choice that is worth the most",
        ),
        ("parametric --stratify", "′ = 1 - x"),
    ],
)
def test_a_reason_is_true_of_its_run(command, words, told):
    assert told in " ".join(command("trace", *words.split()).stdout.split())


def test_a_view_is_chosen_for_slides_and_refused_for_a_picture_of_the_tree(command, tmp_path):
    slides = {}
    for view in "tree", "map":
        assert (
            command("export", "first", "-o", tmp_path / f"{view}.slides.tex", "--view", view).exit_code == 0
        )
        slides[view] = (tmp_path / f"{view}.slides.tex").read_text(encoding="utf-8")
    assert "still to do" in slides["map"] and "still to do" not in slides["tree"]

    refused = command("export", "first", "-o", tmp_path / "tree.svg", "--view", "map")
    assert refused.exit_code == 2 and "--view applies only" in refused.stderr
    assert not (tmp_path / "tree.svg").exists()
