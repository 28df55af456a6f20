"""Long work shows its progress, can be interrupted, and does not start if its result could not be written."""

import errno
import random
import signal
from itertools import islice

import pytest
from real_terminal import Terminal

from balasviz.methods import CATALOGUE
from balasviz.teach.generator import Shape, fresh_problems


@pytest.fixture
def hard(tmp_path):
    """With even coefficients and an odd right-hand side, a search without a relaxation never ends."""
    rng = random.Random(1)
    weights = [2 * rng.randint(500, 1000) for _ in range(60)]
    total = " + ".join(f"{weight} x{j}" for j, weight in enumerate(weights))
    (tmp_path / "hard.txt").write_text(f"max {total}\n{total} <= {sum(weights) // 2 | 1}\nall binary\n")
    return "hard.txt"


@pytest.mark.parametrize(
    ("words", "progress"),
    [
        ("solve", "steps"),
        ("why {} x59", "steps"),
        ("export {} -o tree.svg", "steps searched"),
        ("compare {} --max-steps 100000000", "run 1 of"),
    ],
)
def test_progress_is_shown_and_ctrl_c_exits_with_3(tmp_path, hard, words, progress):
    arguments = (words if "{}" in words else words + " {}").format(hard).split()
    with Terminal(tmp_path, *arguments, *([] if "compare" in words else ["--tests", "bf"])) as terminal:
        terminal.sees(progress)
        terminal.process.send_signal(signal.SIGINT)
        terminal.sees("by Ctrl-C")
        assert terminal.exit_status() == 3
    assert [path.name for path in tmp_path.iterdir()] == [hard]


def test_marking_counts_its_files(tmp_path):
    (tmp_path / "w.txt").write_text("max a + b\na + b <= 1\nwork\na=1 b=1: row 1\n")
    with Terminal(tmp_path, "mark", *["w.txt"] * 20_000) as terminal:
        terminal.sees("of 20000 files marked")


@pytest.mark.parametrize(
    ("target", "cause"),
    [("nowhere/tree.svg", "cannot write the file"), ("hard.txt/a.md", "cannot write"), ("a.md", "exists")],
)
def test_export_checks_its_file_before_it_searches(command, tmp_path, hard, target, cause, monkeypatch):
    (tmp_path / "a.md").write_text("mine")
    monkeypatch.setattr("balasviz.engine.timeline.Timeline.advance", lambda *_: pytest.fail("it searched"))
    result = command("export", tmp_path / hard, "-o", tmp_path / target)
    assert (result.exit_code, cause in result.stderr) == (2, True)


def test_a_fault_of_the_system_is_never_silent(command, monkeypatch):
    def fail(*_):
        raise OSError(errno.EINVAL, "Invalid argument", "some file")

    monkeypatch.setattr("balasviz.engine.driver.Driver.finish", fail)
    result = command("solve", "first")
    assert (result.exit_code, "Invalid argument (some file)" in result.stderr) == (2, True)


@pytest.mark.parametrize("method", CATALOGUE.methods, ids=lambda method: method.name)
def test_the_size_that_a_refusal_suggests_gives_a_full_class_its_problems(method):
    drill, options = method.parts().quiz.drill, CATALOGUE.read({"algorithm": method.name})
    problems = fresh_problems(CATALOGUE, 1, options, Shape(drill.variables, drill.constraints))
    assert len(list(islice(problems, 30))) == 30


def test_a_key_that_a_limit_cuts_short_gets_a_warning(command, tmp_path):
    assert "does not prove an optimum" in command("worksheet", "--max-steps", 2, "-o", tmp_path / "a").stderr
    assert "note" not in command("worksheet", "--max-steps", 50, "-o", tmp_path / "b").stderr
