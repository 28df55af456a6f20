"""Handouts, slides and pictures of single steps."""

import re
import shutil
import subprocess
from xml.etree import ElementTree

import pytest

needs_latex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="there is no pdflatex on PATH")
SVG = "{http://www.w3.org/2000/svg}"
ODD = """max 3/7 a + 2.5 b_1 + 4 n + 3 # secret
st
 cap: a + 2n <= 9
 a - b_1 = 0
bounds
1 <= n <= 3
integer n
binary a b_1"""
LONG = (
    "max "
    + " + ".join(f"{k} a_rather_long_name_{k}" for k in range(1, 9))
    + "\nst\na_rather_long_name_1 <= 0"
)


def text(path):
    return path.read_text(encoding="utf-8")


@pytest.fixture
def typed(tmp_path):
    def write(problem):
        (tmp_path / "mine.txt").write_text(problem)
        return tmp_path / "mine.txt"

    return write


def test_the_problem_is_aligned_mathematics(exported):
    handout = text(exported("first", ".tex"))
    assert r"3x_{1} & {}+{} & x_{2} & {}+{} & 2x_{3} & {}+{} & 4x_{4} & {}\ge{} & 4" in handout
    assert handout.count(r"\begin{alignat*}") == 1 and "multiplies each" in handout
    assert not re.search(r"\bx[0-9]", handout)


def test_a_standard_form_that_differs_is_set_too_with_no_comment(exported, typed):
    handout = text(exported(typed(ODD), ".tex", "--textbook"))
    assert handout.count(r"\begin{alignat*}") == 2 and r"\#" not in handout and "secret" not in handout
    assert r"\tfrac{3}{7}a & {}+{} & 2.5b_{1}" in handout and "$n$ is an integer from $1$ to $3$" in handout
    assert r"z = \tfrac{307}{14} -\tfrac{1}{14}w" in handout


@needs_latex
@pytest.mark.parametrize("suffix", [".tex", ".slides.tex"])
@pytest.mark.parametrize(
    "run", ["parametric", "balas2 --algorithm shift", "awkward", ODD, LONG], ids=range(5)
)
def test_latex_compiles_and_fits_its_page(exported, awkward, typed, tmp_path, run, suffix):
    if run in (ODD, LONG):
        run = f"{typed(run)} --textbook"
    run = awkward if run == "awkward" else run
    path = exported(
        run, suffix, *(["--steps", "20-"] if (run, suffix) == ("parametric", ".slides.tex") else [])
    )
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", path]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout[-1500:]
    assert run == awkward or not ("Overfull" in done.stdout or "U+" in text(path))


@needs_latex
def test_a_pdf_is_compiled_and_leaves_nothing_else(command, tmp_path):
    for name in "a.pdf", "b.slides.PDF":
        assert command("export", "first", "-o", tmp_path / name, "--step", 0).exit_code == 0
    assert {path.name: path.read_bytes()[:4] for path in tmp_path.iterdir()} == {
        "a.pdf": b"%PDF",
        "b.slides.PDF": b"%PDF",
    }


def test_without_pdflatex_the_latex_is_kept(command, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    result = command("export", "first", "-o", tmp_path / "a.slides.pdf")
    assert (
        result.exit_code == 2
        and "pdflatex is not installed" in result.stderr
        and "a.slides.tex" in result.stderr
    )
    assert [path.name for path in tmp_path.iterdir()] == ["a.slides.tex"] and "beamer" in text(
        tmp_path / "a.slides.tex"
    )
    (tmp_path / "b.tex").write_text("mine")
    assert "was not saved" in command("export", "first", "-o", tmp_path / "b.pdf", "--force").stderr
    assert text(tmp_path / "b.tex") == "mine"


@needs_latex
def test_a_failure_of_pdflatex_is_quoted(command, tmp_path, monkeypatch):
    monkeypatch.setattr("balasviz.export.paper.handout._PREAMBLE", r"\documentclass{absent}")
    assert "absent.cls' not found" in command("export", "first", "-o", tmp_path / "a.pdf").stderr
    assert (tmp_path / "a.tex").exists()


@pytest.mark.parametrize(("run", "steps"), [("first", 6), ("hike", 27), ("knapsack --algorithm shift", 10)])
def test_pictures_of_one_run_share_a_canvas(exported, run, steps):
    pictures = [
        ElementTree.parse(exported(run, ".svg", "--step", step)).getroot()
        for step in (1, steps // 2, steps - 1)
    ]
    assert len({picture.get("viewBox") for picture in pictures}) == 1
    labels = [
        {
            (one.text, one.get("x"), one.get("y"))
            for one in picture.iter(f"{SVG}text")
            if one.get("font-weight")
        }
        for picture in pictures
    ]
    assert labels[0] <= labels[1] < labels[2]
    texts = [[one.text for one in picture.iter(f"{SVG}text")] for picture in pictures]
    assert "(0)" in texts[0] and ["optimum" in one for one in texts] == [False, False, True]


def test_a_stopped_run_marks_no_optimum_and_an_early_step_of_it_is_no_stop(command, tmp_path):
    words = ["export", "first", "--max-steps", 4, "-o", tmp_path / "a.svg", "--force"]
    assert command(*words, "--step", 2).exit_code == 0
    assert command(*words).exit_code == 3 and ">optimum<" not in text(tmp_path / "a.svg")
