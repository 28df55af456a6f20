import csv
import io
import itertools
import os
from xml.etree import ElementTree

import networkx
import pytest
from helpers import highs_optimum, random_problem, run_of
from markdown_it import MarkdownIt

import balasviz
from balasviz.export.by_suffix import export
from balasviz.export.drawing import place_on_paper
from balasviz.scene.replay import Replay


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
    assert "✗ worse than the best" in svg_texts(exported("balas2", ".svg"))
    assert "x1, x3, x4 = 1" not in svg_texts(exported("balas2", ".svg", "--step", 3))
    assert "to do" in svg_texts(exported("balas2", ".svg", "--step", 1))
    folded = svg_texts(exported("balas2 --tests none", ".svg"))
    assert len(folded) < 300 and "… 126 more" in folded and "★ z = 6" in folded


def test_boxes_never_overlap_in_an_svg():
    for seed in range(60):
        run = run_of(random_problem(seed, staged=seed % 2, most=5), "--find feasible")
        rectangles = ElementTree.fromstring(export(Replay(run), ".svg")).findall("{*}rect[@rx]")
        boxes = [[float(one.get(name)) for name in ("y", "x", "width")] for one in rectangles]
        assert boxes
        for (y, x, width), (next_y, next_x, _) in itertools.pairwise(sorted(boxes)):
            assert y != next_y or x + width <= next_x


def test_boxes_never_overlap_on_paper():
    for seed in range(60):
        tree = balasviz.tree(random_problem(seed, staged=seed % 2, most=5), find="feasible")
        boxes = place_on_paper(tree).values()
        for a, b in itertools.combinations(boxes, 2):
            is_above = a.y + a.height < b.y or b.y + b.height < a.y
            assert is_above or abs(a.x - b.x) >= (a.width + b.width) / 2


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
