import csv
import io
import itertools
import json
import os
import shutil
import subprocess
from xml.etree import ElementTree

import networkx
import pytest
from helpers import random_problem
from markdown_it import MarkdownIt
from test_formats import highs_optimum

import balasviz
from balasviz.export.drawing import place

NAMES = ["</script>", "=1+1", "a_b&c%", '"q"', "<b>|*x*", "東京\x1b"]
RUNS = ["balas2", "parametric", "balas2 --algorithm shift"]


@pytest.fixture
def awkward(tmp_path):
    rows = [
        ["", *NAMES],
        ["max", 5, 4, 3, 2, 1, 1],
        ["=1+1", 4, 3, 2, 2, 1, 1, "<=", 6],
        ["</script>", 1, 1, 0, 0, 1, 0, ">=", 1],
    ]
    with (tmp_path / "awkward.csv").open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)
    return tmp_path / "awkward.csv"


@pytest.fixture
def exported(command, tmp_path):
    numbers = itertools.count()

    def export(problem, suffix, *more):
        path = tmp_path / f"out{next(numbers)}{suffix}"
        result = command("export", *str(problem).split(), "-o", path, *more)
        assert result.exit_code == 0, result.stderr
        return path

    return export


def test_graphml_reads_back(exported, awkward):
    for problem in "parametric", awkward:
        graph, tree = (
            networkx.read_graphml(exported(problem, ".graphml"), node_type=int),
            balasviz.tree(problem),
        )
        assert list(graph.edges) == list(tree.edges)
        assert dict(graph.nodes(data="label")) == dict(tree.nodes(data="label"))


def svg_texts(path):
    return [element.text for element in ElementTree.parse(path).iter("{http://www.w3.org/2000/svg}text")]


def test_svg_has_names_reasons_and_a_step(exported, awkward):
    assert "</script> = 1" in svg_texts(exported(awkward, ".svg"))
    assert "✗ not good enough" in svg_texts(exported("balas2", ".svg"))
    assert "x1, x3, x4 = 1" not in svg_texts(exported("balas2", ".svg", "--step", 3))
    assert "to do" in svg_texts(exported("balas2", ".svg", "--step", 1))
    folded = svg_texts(exported("balas2 --tests none", ".svg"))
    assert len(folded) < 300 and "… 126 more" in folded and "★ z = 6" in folded


def test_boxes_never_overlap():
    for seed in range(60):
        boxes = place(balasviz.tree(random_problem(seed, staged=seed % 2, most=5), find="feasible")).values()
        for a, b in itertools.combinations(boxes, 2):
            assert a.y != b.y or abs(a.x - b.x) >= (a.width + b.width) / 2


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
def test_solver_files_keep_the_optimum(exported, awkward, suffix):
    for problem in "balas2", "parametric", awkward:
        assert highs_optimum(exported(problem, suffix)) == pytest.approx(balasviz.solve(problem).objective)


@pytest.mark.parametrize("algorithm", ["bg", "sbg", "shift"])
def test_no_csv_cell_is_a_formula(command, awkward, algorithm):
    text = command("trace", awkward, "--format", "csv", "--algorithm", algorithm).stdout
    rows = list(csv.reader(io.StringIO(text)))
    assert len({len(row) for row in rows}) == 1 and "=1+1" in text and "\x1b" not in text
    assert all(cell.lstrip("-").isdigit() for row in rows for cell in row if cell[:1] in ("=", "+", "-", "@"))


def test_markdown_keeps_names_as_text(exported, awkward):
    page = MarkdownIt().enable("table").render(exported(awkward, ".md").read_text(encoding="utf-8"))
    assert "&lt;b&gt;|*x*" in page.partition("<table>")[2]
    assert not any(tag in page for tag in ("</script>", "<b>", "<em>"))


def test_dot_quotes_names(exported, awkward):
    assert '\\"q\\"' in exported(f"{awkward} --find feasible", ".dot").read_text(encoding="utf-8")


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="there is no pdflatex")
def test_latex_compiles(exported, awkward, command, tmp_path):
    command("worksheet", "-o", tmp_path, "--format", "latex", "--algorithm", "sbg")
    for path in [*(exported(run, ".tex") for run in [*RUNS, awkward]), tmp_path / "sheet-01.tex"]:
        done = subprocess.run(
            ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", path],
            cwd=tmp_path,
            capture_output=True,
        )
        assert done.returncode == 0, done.stdout[-1500:]


def test_files_are_not_replaced_without_force(command, tmp_path):
    path = tmp_path / "tree.svg"
    path.write_text("mine")
    assert (command("export", "first", "-o", path).exit_code, path.read_text()) == (2, "mine")
    assert command("export", "first", "-o", path, "--force").exit_code == 0
    assert os.listdir(tmp_path) == ["tree.svg"] and path.read_text(encoding="utf-8").startswith("<svg")


def test_a_failed_write_leaves_the_old_file(command, tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    (tmp_path / "tree.svg").write_text("mine")
    monkeypatch.setattr(os, "fsync", full)
    assert "No space left" in command("export", "first", "-o", tmp_path / "tree.svg", "--force").stderr
    assert os.listdir(tmp_path) == ["tree.svg"] and (tmp_path / "tree.svg").read_text() == "mine"


def test_a_long_run_is_refused_with_the_way_out(command, exported, tmp_path):
    result = command("export", "balas2", "--tests", "none", "-o", tmp_path / "long.html")
    assert result.exit_code == 2 and "--steps 0-999" in result.stderr
    assert (
        exported("balas2 --tests none", ".md", "--steps", "2040-").read_text(encoding="utf-8").count("| 204")
        == 7
    )


def test_the_replay_is_small(exported):
    assert exported("balas2", ".html").stat().st_size < 100_000


@pytest.fixture
def page():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        pytest.skip("there is no Chromium on PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        page, trouble = playwright.chromium.launch(executable_path=chromium).new_page(), []
        page.on("console", lambda message: trouble.append(message.text))
        page.on("pageerror", lambda error: trouble.append(error))
        page.on("request", lambda request: request.is_navigation_request() or trouble.append(request.url))
        yield page
    assert not trouble


@pytest.mark.parametrize("run", RUNS)
def test_the_replay_in_a_browser(page, exported, command, run):
    records = [
        json.loads(line) for line in command("trace", *run.split(), "--format", "jsonl").stdout.splitlines()
    ]
    reasons = [
        row[-1] for row in csv.reader(io.StringIO(command("trace", *run.split(), "--format", "csv").stdout))
    ][1:]

    def shows(number):
        page.locator("#status", has_text=f" {number} ·").wait_for()
        record = records[number]
        assert page.text_content("#why .body") == reasons[number]
        if "vector" in record:
            cells = page.locator("#classes tr", has_text="▶").locator("td").all_text_contents()
            assert [int(cell) for cell in cells[11:18]] == record["y"]
        else:
            gamma = page.text_content("#problem footer").removeprefix("Γ = ").split(" · ")[0]
            assert gamma.split(", ") == (list(map(str, record["gamma"])) or ["∅"])
            symbols = [text.strip() for text in page.locator("#problem thead tr + tr th").all_text_contents()]
            column = page.locator(
                f"#problem tbody td:nth-child({symbols.index('(y)') + 1})"
            ).all_text_contents()
            assert [int(cell.split()[0]) for cell in column[1 : len(record["y"])]] == record["y"][1:]

    url = exported(run, ".html").as_uri()
    page.goto(url)
    for number in range(len(records)):
        shows(number)
        page.keyboard.press("ArrowRight")
    assert "Optimum" in page.text_content("#why")
    page.click("#back")
    shows(len(records) - 1)
    page.fill("#slider", "3")
    shows(3)
    assert page.url.endswith("#step=3")
    page.goto("about:blank")
    page.goto(f"{url}#step=4")
    shows(4)
    if "gamma" in records[0]:
        page.locator("#tree a").first.click()
        shows(0)
        page.fill("#slider", "4")
    page.keyboard.press("d")
    assert page.url.endswith("#step=4&detail=0")
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_names_stay_text_in_the_browser(page, exported, awkward):
    page.goto(exported(awkward, ".html").as_uri())
    assert [name.strip() for name in page.locator("#problem thead th").all_text_contents()[1:6]] == NAMES[:5]
