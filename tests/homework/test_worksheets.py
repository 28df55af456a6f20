"""Worksheets for a class: what students get gives nothing away, and the keys are right."""

import re
import shutil
import subprocess

import pytest
from screens import stepper, synchronous, using
from students import Paper

import balasviz
from balasviz.methods import CATALOGUE


@pytest.fixture
def sheets(command, tmp_path):
    def write(*words):
        result = command("worksheet", *words, "-o", tmp_path / "sheets")
        assert result.exit_code == 0, result.stderr
        return tmp_path / "sheets"

    return write


def read(path):
    return path.read_text(encoding="utf-8")


def table(text):
    return [
        [cell.strip() for cell in line.split("|")[1:-1]] for line in text.splitlines() if line[:2] == "| "
    ]


def test_worksheets(command, tmp_path):
    folder = tmp_path / "sheets"
    assert command("worksheet", "--seed", 2, "--count", 30, "-o", folder, "--textbook").exit_code == 0
    problems = sorted(folder.glob("*.txt"))
    assert len({path.read_text().partition("\n")[2] for path in problems}) == 30
    for path in problems:
        answer = f"The optimum is z = {balasviz.solve(path).objective}:"
        assert answer in (folder / "keys" / f"{path.stem}-key.md").read_text(encoding="utf-8")
        assert "The optimum" not in path.with_suffix(".md").read_text(encoding="utf-8")
    assert command("worksheet", "-o", folder).exit_code == 2


def test_the_class_gets_one_document_and_no_command(sheets):
    folder = sheets("--count", 4, "--algorithm", "look-ahead")
    for path in folder.glob("*.*"):
        assert "balasviz" not in read(path)
    assert read(folder / "all-sheets.md").count("Name: ") == 4
    for number, (_, z, _, _) in enumerate(table(read(folder / "keys" / "answers.md"))[1:], 1):
        assert int(z) == Paper(balasviz.load(folder / f"sheet-0{number}.txt")).optimum()
        assert read(folder / f"sheet-0{number}.md") in read(folder / "all-sheets.md")
        assert read(folder / "keys" / f"sheet-0{number}-key.md") in read(folder / "keys" / "all-keys.md")
    assert number == 4


@pytest.mark.parametrize("method", [method.name for method in CATALOGUE.methods])
def test_the_size_and_the_sense_are_the_teachers(sheets, method):
    folder = sheets("--count", 3, "--variables", 7, "--rows", 1, "--maximize", "--algorithm", method)
    models = [balasviz.load(path)._model for path in folder.glob("*.txt")]
    assert [(len(one.variables), len(one.constraints), one.maximize) for one in models] == [(7, 1, True)] * 3


def test_the_teachers_own_problems(sheets, tmp_path):
    (tmp_path / "mine.txt").write_text(
        "# the answer is 17\nmax 9a + 8b + 7c\nst\n 3a + 2b + 4c <= 5\nbinary a b c\n"
    )
    folder = sheets(tmp_path / "mine.txt", "parametric")
    assert not [path for path in folder.glob("*.*") if "answer is" in read(path)]
    assert balasviz.solve(folder / "sheet-01.txt").solutions == [{"a": 1, "b": 1}]
    assert [row[1] for row in table(read(folder / "keys" / "answers.md"))] == ["best z", "17", "15 → 9 → 6"]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("first --seed 0", "--seed cannot be used with a problem that you name"),
        ("first --maximize", "--maximize cannot be used with a problem that you name"),
        ("balas2 --tests none --find feasible", "balas2: the search takes more than 200 steps"),
        ("--variables 3 --algorithm shift", "Use --variables 5 --rows 3"),
    ],
)
def test_a_refusal_writes_nothing(command, tmp_path, monkeypatch, words, cause):
    monkeypatch.setattr("balasviz.teach.generator._MOST_MISSES", 50)
    result = command("worksheet", *words.split(), "-o", tmp_path / "sheets")
    assert result.exit_code == 2 and cause in result.stderr and not (tmp_path / "sheets").exists()


@synchronous
async def test_sheet_key_and_screen_show_a_slack_at_the_same_moment(sheets):
    folder = sheets("--seed", 7)
    key = read(folder / "keys" / "sheet-01-key.md")
    step_3 = table(key)[4]
    assert step_3[:3] == ["3", "-4, 3, 2, 1", "0"] and "z ≤ 11" in step_3[-1]
    moment = "after any new best solution has tightened"
    assert moment in key and moment in read(folder / "sheet-01.md")
    async with using(stepper(folder / "sheet-01.txt", step=3)) as user:
        assert "z ≤ 11" in user.screen and re.search(r"cost .*≤ 11 +0 ", user.screen)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="there is no pdflatex on PATH")
def test_each_sheet_and_the_answers_take_one_page(sheets):
    folder = sheets("--count", 130, "--format", "latex", "--algorithm", "best-completion")
    for path, pages in (folder / "all-sheets.tex", 130), (folder / "keys" / "answers.tex", 1):
        line = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", path.name]
        log = subprocess.run(line, cwd=path.parent, capture_output=True, text=True, check=True).stdout
        assert f"({pages} page" in log and "Overfull" not in log


@pytest.mark.parametrize(("method", "invites"), [("additive", True), ("bg", False), ("shift", False)])
def test_a_sheet_asks_for_a_work_file_only_if_its_key_could_be_marked(command, tmp_path, method, invites):
    command("worksheet", "--algorithm", method, "-o", tmp_path)
    for name in "sheet-01.txt", "sheet-01.md":
        assert ("To hand i" in (tmp_path / name).read_text(encoding="utf-8")) == invites
