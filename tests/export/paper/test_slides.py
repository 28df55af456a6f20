"""Slides: their opening, their views, and the real size and place of their type."""

import re
import shutil
import subprocess
import zlib
from dataclasses import replace
from math import hypot

import pytest
from helpers import ROOT, from_rows, run_of

from balasviz.export.by_suffix import export
from balasviz.export.paper.slide_map import map_pictures
from balasviz.export.paper.slide_pictures import line_picture, line_width, wrapped
from balasviz.export.paper.slide_tree import tree_pictures
from balasviz.scene.cursor import Cursor
from balasviz.scene.graphics import CellKind, Map
from balasviz.scene.replay import Replay
from balasviz.scene.spans import Span, text_of

needs_latex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="there is no pdflatex on PATH")
LONG_NAMES = (ROOT / "tests" / "data" / "long-names.txt").read_text(encoding="utf-8")
CAMPUS = """# A campus chooses which buildings to fund.
maximize 16 Library + 22 Stadium + 12 Solar + 8 Parking + 11 Dormitory + 19 Laboratory + 7 Cafeteria
subject to
 Year1: 5 Library + 7 Stadium + 4 Solar + 3 Parking + 4 Dormitory + 6 Laboratory + 2 Cafeteria <= 14
 Year2: 3 Library + 6 Stadium + 1 Solar + 2 Parking + 5 Dormitory + 4 Laboratory + 3 Cafeteria <= 11
 NeedsParking: Stadium <= Parking
 OneOf: Library + Laboratory <= 1"""
TOWN = """maximize 16 Library + 22 Stadium + 12 Solar + 8 Parking + 11 Clinic + 19 School
subject to
 Budget: 5 Library + 7 Stadium + 4 Solar + 3 Parking + 4 Clinic + 6 School <= 8 + 4t
 Staff: 3 Library + 2 Stadium + 1 Solar + 1 Parking + 4 Clinic + 4 School <= 8
stages t = 0, 1, 2"""
LARGE = from_rows(range(1, 41), [([-((i * j) % 7) for j in range(40)], -9) for i in range(1, 31) if i % 7])
PROBLEMS = {"campus": CAMPUS, "town": TOWN, "long names": LONG_NAMES, "large": LARGE, "first": "first"}


def replay_of(problem, method="bg", length=0):
    """With `length`, each explanation is repeated up to that many characters, and then ends with the word END."""
    replay = Replay(run_of(PROBLEMS[problem], f"--algorithm {method}"))
    summary = replay.story.summary
    if length:
        replay.story.summary = lambda step: replace(
            summary(step), text=(f"{summary(step).text} " * 99)[:length] + " END"
        )
    return replay


def frames(deck):
    return deck.split(r"\begin{frame}")[1:]


def type_sizes(pdf):
    """Return the size in points of each run of text in the PDF, after every scaling."""
    sizes = []
    for stream in re.findall(rb"/FlateDecode\s*>>\s*stream\n(.*?)\nendstream", pdf, re.DOTALL):
        content = zlib.decompress(stream).decode("latin-1")
        if " Tf " not in content:
            continue
        words, scales = re.sub(r"\((?:\\.|[^\\)])*\)", "", content, flags=re.DOTALL).split(), [1.0]
        for k, word in enumerate(words):
            if word == "q":
                scales.append(scales[-1])
            elif word == "Q":
                scales.pop()
            elif word == "cm":
                scales[-1] *= hypot(float(words[k - 4]), float(words[k - 3]))
            elif word == "Tf":
                sizes.append(float(words[k - 1]) * scales[-1])
    return sizes


def compiled(deck, folder):
    (folder / "deck.tex").write_text(deck, encoding="utf-8")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "deck.tex"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout[-1500:]
    return (folder / "deck.pdf").read_bytes(), done.stdout


@needs_latex
def test_the_measuring_sees_shrunken_type_and_a_picture_that_overflows(tmp_path):
    faults = r"\slide{\area{5}{3}{\scalebox{0.5}{This text is too small and too wide.}}"
    pdf, log = compiled(
        export(replay_of("first"), ".slides.tex", 0, 0).replace("\n\\slide{", faults), tmp_path
    )
    assert min(type_sizes(pdf)) == pytest.approx(4, abs=0.1) and "Overfull" in log


@needs_latex
@pytest.mark.parametrize(
    ("problem", "method", "view", "steps"),
    [
        ("campus", "bg", "overview", (12, None)),
        ("campus", "additive", "tree", (20, 23)),
        ("campus", "look-ahead", "problem", (5, 7)),
        ("campus", "shift", "overview", (8, 10)),
        ("town", "sbg", "overview", (44, None)),
        ("town", "sbg", "method", (13, 16)),
        ("long names", "bg", "map", (5, 6)),
        ("long names", "best-completion", "overview", (70, 72)),
        ("long names", "shift", "method", (19, None)),
        ("large", "bg", "overview", (1, 2)),
    ],
)
def test_no_type_is_smaller_than_8_pt_and_nothing_overflows(tmp_path, problem, method, view, steps):
    deck = export(replay_of(problem, method, length=600), ".slides.tex", *steps, view=view)
    pdf, log = compiled(deck, tmp_path)
    sizes = type_sizes(pdf)
    assert len(sizes) > 50 and min(sizes) >= 8
    assert "Overfull" not in log and "U+" not in deck
    assert ("too large" in deck) == (problem == "large") and "too wide" not in deck


def test_the_first_slide_is_the_opening():
    first = frames(export(replay_of("campus", "additive"), ".slides.tex", 3, 3))[0]
    wanted = [
        "A campus chooses which",
        "16~Library",
        r"Stadium~\ensuremath{\leq}~Parking",
        "128 combinations",
    ]
    places = [first.index(text) for text in wanted]
    assert places == sorted(places)


def pictures_on(frame):
    marks = {"problem": "{}Year2}", "tree": "[slide]", "map": r"\tile{"}
    return {name for name, mark in marks.items() if mark in frame.replace(r"\boldmath", "")}


@pytest.mark.parametrize("view", ["tree", "problem", "map"])
def test_a_view_has_one_picture_and_the_explanation(view):
    for frame in frames(export(replay_of("campus", length=50), ".slides.tex", 2, 4, view=view))[1:]:
        assert pictures_on(frame) == {view} and "END" in frame


def test_a_method_that_lacks_the_view_gets_the_overview():
    overview = export(replay_of("first", "shift"), ".slides.tex")
    assert export(replay_of("first", "shift"), ".slides.tex", view="tree") == overview
    assert export(replay_of("first", "shift"), ".slides.tex", view="method") != overview


def test_pictures_that_do_not_fit_together_get_a_second_slide():
    *_, first, second = frames(export(replay_of("long names", "shift", 450), ".slides.tex", 6, 6))
    assert "slide 1 of 2" in first and "housing" in first and r"\unit{" not in first
    assert "slide 2 of 2" in second and r"\unit{" in second and "END" in second


def test_a_very_long_explanation_goes_on_to_the_next_slide():
    _, *pages = frames(export(replay_of("first", length=2000), ".slides.tex", 1, 1))
    assert len(pages) > 1 and ["END" in page for page in pages] == [False] * (len(pages) - 1) + [True]


def test_the_tree_of_a_short_run_keeps_still():
    deck = export(replay_of("first"), ".slides.tex", view="tree")
    assert len(frames(deck)) == 1 + 6 + 1 and len(set(re.findall(r"\\useasboundingbox.*", deck))) == 1
    edges = [set(re.findall(r"\([0-9.,]+\) -- \([0-9.,]+\)", frame)) for frame in frames(deck)[1:]]
    assert all(now <= edges[-1] for now in edges) and edges[0] < edges[-1]


@pytest.mark.parametrize("size", [(150, 50), (55, 50), (55, 22)])
def test_a_tree_is_folded_until_it_fits_and_keeps_the_present_node(size):
    cursor, trees, numbers = Cursor(replay_of("long names", "additive")), [], range(0, 60, 3)
    for number in numbers:
        cursor.go(number)
        trees.append(cursor.replay.view.slots(cursor.frame())["tree"].as_graphic())
    pictures = tree_pictures(trees, *size)
    for number, picture in zip(numbers, pictures, strict=True):
        assert picture.fits(*size) and f"({number})}}" in picture.latex
    assert any("more nodes" in picture.latex for picture in pictures)


def test_an_outline_lists_each_branch_under_its_own_node():
    cursor = Cursor(replay_of("campus"))
    cursor.go(9)
    tree = cursor.replay.view.slots(cursor.frame())["tree"].as_graphic()
    (picture,) = tree_pictures([tree], 55, 120)
    assert " |- " in picture.latex
    assert re.findall(r"\(([0-9]+)\)\}", picture.latex) == list(map(str, range(11)))


@needs_latex
def test_no_text_is_wider_than_the_layout_assumes(tmp_path):
    texts = [char * 10 for char in "…★✗●▪○▶✓∅≤≥→←·×−-′ȳḠΓΦΨψωíÉß_~─↓東"] + ["F̄" * 10, "rt" * 10, "a  b  c"]
    pictures = [line_picture([Span(text, role)]) for text in texts for role in ("", "strong")]
    boxes = "".join(rf"\sbox0{{{one.padded(one.width, one.height).latex}}}" + "\n" for one in pictures)
    deck = export(replay_of("first"), ".slides.tex", 0, 0).replace("\n\\slide{", "\n\\slide{" + boxes, 1)
    assert "Overfull" not in compiled(deck, tmp_path)[1]


def test_a_checked_cell_and_a_cell_just_ruled_out_have_their_marks_in_the_grid_and_the_legend():
    legend = [CellKind("c", "●", "checked"), CellKind("t", "·", "left")]
    shown = Map("All 4 combinations", [Span("1 checked")], legend, ["a"], ["b"], ["cj", "tt"])
    (grid,), (counts,) = map_pictures([shown], 100, 40), map_pictures([shown], 100, 4)
    assert (grid.latex.count(r"\ding{108}"), grid.latex.count(r"\ding{55}")) == (2, 2)
    assert "ruled out in this step" in grid.latex
    assert "1 checked" in counts.latex and r"\tile" not in counts.latex


def test_wrapping_loses_no_character():
    line = [Span("The best has z = 12, and "), Span("a_very_long_name_" * 6, "strong"), Span(" follows it.")]
    lines = wrapped(line, 30)
    assert max(map(line_width, lines)) <= 30 and any("z = 12" in text_of(one) for one in lines)
    assert "".join(map(text_of, lines)).replace(" ", "") == text_of(line).replace(" ", "")
