"""A method that the package has never seen works everywhere, once it is in the list."""

import json
import subprocess
import sys

import pytest
from helpers import ROOT, assert_resumes, assert_solves, brute_force, random_problem, run_of
from screens import app_with, source_and_run, stepper, synchronous, using
from toy_method import Counting, CountingQuiz, CountingRun, CountingStory

import balasviz
from balasviz.engine.method import Parts
from balasviz.methods import CATALOGUE
from balasviz.teach.drill import Drill

COUNTING = "--algorithm counting"


@pytest.fixture(autouse=True)
def in_the_list(monkeypatch):
    monkeypatch.setattr(CATALOGUE, "methods", [*CATALOGUE.methods, Counting()])


def test_it_solves_and_resumes():
    for seed in range(40):
        problem = random_problem(seed, most=4)
        for find in "feasible", "optimal", "one":
            assert_solves(run_of(problem, f"{COUNTING} --find {find}"), brute_force(problem))
    assert_resumes(run_of("first", f"{COUNTING} --downwards"))


def test_it_is_traced_and_compared(command):
    lines = command("trace", "first", *COUNTING.split(), "--format", "jsonl").stdout.splitlines()
    assert (len(lines), json.loads(lines[3])) == (16, {"ones": [1, 2], "move": "keep"})
    text = command("trace", "first", *COUNTING.split()).stdout
    assert "{x1} is not feasible." in text
    assert all(
        part in text for part in ("The optimum is z = 8", "There is 1 optimal solution.", "took 16 steps.")
    )
    last = json.loads(command("compare", "first", "--json").stdout)["runs"][-1]
    assert (last["algorithm"], last["objective"], last["nodes"]) == ("counting", 8, 17)


def test_its_option_is_its_own():
    assert next(balasviz.steps("first", algorithm="counting", downwards=True)).as_dict()["ones"] == [
        1,
        2,
        3,
        4,
    ]
    with pytest.raises(balasviz.InputError, match="Remove --downwards, or use --algorithm counting"):
        balasviz.solve("first", downwards=True)
    with pytest.raises(balasviz.InputError, match="--tests cannot be used with --algorithm counting"):
        balasviz.solve("first", algorithm="counting", tests="bf")


def test_the_command_line_offers_it():
    code = (
        "import toy_method, balasviz.methods as methods; methods.METHODS.append(toy_method.Counting()); "
        "from balasviz.cli.main import main; main()"
    )
    shown = subprocess.check_output(
        [sys.executable, "-c", code, "solve", "--help"], cwd=ROOT / "tests", text=True
    )
    assert "|counting" in shown and "--downwards" in shown


@pytest.mark.parametrize(
    ("suffix", "expected"),
    [
        (".svg", "✗ violated"),
        (".md", "{x1, x2} is feasible."),
        (".tex", "tikzpicture"),
        (".slides.tex", "tikzpicture"),
        (".html", '"Check it"'),
    ],
)
def test_it_is_exported(command, tmp_path, suffix, expected):
    path = tmp_path / f"out{suffix}"
    assert command("export", "first", *COUNTING.split(), "-o", path).exit_code == 0
    assert expected in path.read_text(encoding="utf-8")


@synchronous
async def test_it_is_stepped_and_drawn():
    async with using(stepper("first", COUNTING)) as user:
        await user.press("]")
        await user.sees("{x1, x2} is feasible.")
        assert all(
            text in user.screen for text in ("step 3 · best z = 8", "Problem", "slack", "▶ 3", "4 checked")
        )
        assert "Γ" not in user.screen and "what if" not in user.screen
        await user.press("end")
        await user.sees("The optimum is z = 8")


@synchronous
async def test_it_is_practised():
    async with using(app_with(lambda app: app.practise(*source_and_run("first", COUNTING)))) as user:
        await user.press("enter")
        await user.enter("no")
        await user.sees("1/1 right")


@synchronous
async def test_a_method_needs_neither_a_view_nor_a_quiz(monkeypatch, command, tmp_path):
    monkeypatch.setattr(Counting, "parts", lambda self: Parts(CountingRun, CountingStory))
    assert command("export", "first", *COUNTING.split(), "-o", tmp_path / "page.html").exit_code == 0
    async with using(stepper("first", COUNTING)) as user:
        await user.press("]")
        await user.sees("{x1, x2} is feasible.")


def test_why_does_not_claim_that_a_checked_combination_was_skipped(command):
    told = command("why", "first", "x1,x2", *COUNTING.split()).stdout
    assert (
        "Step 3 of the search (method: check every combination) checked this combination, and recorded it"
        in told
    )
    assert (
        "No step recorded this combination as a solution."
        in command("why", "first", "x1", *COUNTING.split()).stdout
    )


def test_it_has_worksheets(command, tmp_path):
    assert command("worksheet", *COUNTING.split(), "--count", 2, "-o", tmp_path / "sheets").exit_code == 0
    assert (tmp_path / "sheets" / "sheet-02.txt").exists()


def test_a_drill_that_no_problem_suits_ends_in_an_error(monkeypatch, command, tmp_path):
    monkeypatch.setattr(CountingQuiz, "drill", Drill(variables=5))
    monkeypatch.setattr("balasviz.teach.generator._MOST_MISSES", 20)
    result = command("worksheet", *COUNTING.split(), "-o", tmp_path / "sheets")
    assert result.exit_code == 2 and "too few problems with 5 variables" in result.stderr
