"""The replay in a browser: its values, its links, its pictures and their movement."""

import csv
import io
import json
import re

import pytest
from browser import LAPTOP, PHONE
from helpers import NAMES, ROOT, random_problem, run_of

from balasviz.explain.cells import ones_of
from balasviz.formats.writers import write_text
from balasviz.methods.enumeration.sbg.tape import branches
from balasviz.scene.inquiry import Inquiry
from balasviz.scene.replay import Replay

RUNS = ["balas2", "parametric", "balas2 --algorithm shift"]
AXE = ROOT / "node_modules" / "axe-core" / "axe.min.js"
ODD = """max 3/7 a + 2.5 b + 4 n + 3
st
 cap: a + 1/3 b + 2n <= 7.5
 a - b = 0
bounds
1 <= n <= 3
integer n
binary a b"""


def test_the_replay_is_small(exported):
    assert exported("balas2", ".html").stat().st_size < 150_000


@pytest.mark.parametrize("run", RUNS)
def test_each_step_has_the_values_of_the_trace(visit, exported, command, run):
    records = list(map(json.loads, command("trace", *run.split(), "--format", "jsonl").stdout.splitlines()))
    reasons = [
        row[-1] for row in csv.reader(io.StringIO(command("trace", *run.split(), "--format", "csv").stdout))
    ]
    path = exported(run, ".html")
    visitor = visit(path, "#step=0")
    page = visitor.page

    def shows(number):
        page.locator("#status", has_text=f" {number} ·").wait_for()
        record, rows = records[number], visitor.seen()["rows"]
        assert page.text_content("#why .body p") == reasons[number + 1]
        symbols = page.locator("#problem thead tr + tr > *").all_text_contents()
        slacks = record["y"] if "vector" in record else record["y"][1:]
        assert [int(row[symbols.index("(y)")].split()[0]) for row in rows[1:] if row[0] != "v"] == slacks
        if "gamma" in record:
            gamma = page.text_content("#problem footer").split("(Γ): ")[1]
            entries = [(int(j), int(value)) for j, value in re.findall(r"x([0-9]+)\W+?([01])", gamma)]
            assert entries == [(abs(j), int(j > 0)) for j in record["gamma"]]
        else:
            assert page.locator(".vector.present .unit").count() == len(record["vector"])

    for number in range(len(records)):
        shows(number)
        page.keyboard.press("ArrowRight")
    assert "optimum is z = " in page.text_content("#why")
    page.tap("#back")
    shows(len(records) - 1)
    page.fill("#slider", "3")
    shows(3)
    assert page.url.endswith("#step=3")
    page.goto("about:blank")
    page.goto(f"{path.as_uri()}#step=4")
    shows(4)
    if "gamma" in records[0]:
        page.locator("#tree a").first.tap()
        shows(0)
        page.fill("#slider", "4")
    page.keyboard.press("d")
    assert page.url.endswith("#step=4&detail=0")
    page.set_viewport_size({"width": 320, "height": 700})
    page.keyboard.press("ArrowRight")
    visitor.seen()


def test_hold_shows_the_start_of_a_step_first(visit, exported):
    page, titles = visit(exported("first", ".html"), "#step=2").page, []
    page.tap("#hold")
    for _ in range(3):
        titles.append((page.text_content("#status"), page.text_content("#why h2")))
        page.tap("#next")
    assert titles == [
        ("step 2 · no solution yet", "Your turn"),
        ("step 2 · best z = 9", "Record a solution, then backtrack"),
        ("step 3 · best z = 9", "Your turn"),
    ]


def test_a_part_of_a_long_run(visit, exported):
    visitor = visit(exported("balas2 --tests none", ".html", "--steps", "1500-1505"), "#step=1503")
    assert visitor.seen()["status"].startswith("step 1,503") and not visitor.page.is_visible("#ask-me")
    visitor.page.locator(".cell").first.tap()
    assert visitor.page.text_content("#why-not p").startswith(
        "Constraint 1 is violated: its left side is 0, but must be at most -2."
    )


@pytest.mark.parametrize(
    ("problem", "flags"),
    [("first", ""), ("hike", ""), ("knapsack", "--algorithm shift"), (ODD, "--textbook"), (7, "")],
)
def test_every_cell_answers_as_the_terminal_does(visit, exported, tmp_path, monkeypatch, problem, flags):
    if problem == 7:  # with numbers near 2^63
        problem = next(
            text
            for seed in range(99)
            if "2305843009" in (text := write_text(random_problem(seed, most=4)._model))
        )
    replay = Replay(run_of(problem, flags))
    replay.timeline.advance()
    if " " in problem:
        (problem := tmp_path / "mine.txt").write_text(write_text(replay.run.form.model))
    page, n = (
        visit(exported(problem, ".html", *flags.split()), "#step=0", width=LAPTOP).page,
        replay.run.form.n,
    )
    page.focus("#map .body")
    for cell in range(1 << n):
        page.keyboard.press("ArrowRight" if cell else "Enter")
        (inquiry := Inquiry(replay, ones_of(cell, n))).advance(60)
        assert tuple(page.locator("#why-not :is(h2, p)").all_text_contents()) == inquiry.reply()[1:3]


def test_under_hold_a_cell_gives_no_later_step_away(visit, exported):
    page = visit(exported("first", ".html"), "#step=2&hold=0", width=LAPTOP).page
    page.focus("#map .body")
    for cell in range(16):
        page.keyboard.press("ArrowRight" if cell else "Enter")
        assert not re.search(r"[Ss]tep [2-9]|optimum", page.text_content("#why-not"))


def test_pointing_lights_the_partners(visit, exported):
    page = visit(exported("hike", ".html"), "#step=15", width=LAPTOP).page

    def lit(selector):
        return page.locator(f"{selector}.partner").evaluate_all(
            "(all) => all.map((one) => one.dataset.fixed)"
        )

    page.hover(".note:has-text('gap(1)')")
    assert (lit(".node"), lit(".cell")) == (
        ["", "1", "1 2"],
        ["1 2 -3 -4", "1 2 -3 4", "1 2 3 -4", "1 2 3 4"],
    )
    page.hover(".node[data-fixed='1 -2']")
    assert len(lit(".cell")) == 4 and page.locator(".note.partner").last.text_content() == "add(tent)"
    assert "gap(2)" in page.locator(".note.partner").all_text_contents()
    page.hover(".cell >> nth=7")
    assert (lit(".node"), lit(".note")) == (["", "-1", "-1 2 3 4"], [])


def test_a_note_speaks_of_the_branch_in_which_it_is_read():
    read = 0
    for seed in range(150):
        for step in run_of(random_problem(seed, staged=True, most=5)).steps():
            if step.note:
                branch, read = list(branches(step.state.phi))[step.state.head], read + 1
                assert (
                    branch[:-1] if step.note.kind in ("add", "out") else branch
                ) == step.state.branch.gamma
    assert read > 500


@pytest.mark.parametrize(("run", "moving"), [("first", ".node"), ("balas2 --algorithm shift", ".unit")])
def test_things_move_unless_the_reader_prefers_not(visit, exported, run, moving):
    path, next_step = (
        exported(run, ".html"),
        """(moving) => {
      document.getElementById("next").click();
      return document.getAnimations().map(({ effect }) => effect.target.matches(moving));
    }""",
    )
    assert any(visit(path, "#step=0", reduced_motion="no-preference").page.evaluate(next_step, moving))
    assert visit(path, "#step=0", reduced_motion="reduce").page.evaluate(next_step, moving) == []


def test_the_tree_of_a_short_run_keeps_still(visit, exported):
    page, places = visit(exported("hike", ".html"), "#step=0", width=LAPTOP).page, {}
    centres = "(all) => all.map((one) => [one.parentNode.dataset.fixed, one.getAttribute('cx')])"
    for _ in range(27):
        for node, x in page.locator(".node circle").evaluate_all(centres):
            assert places.setdefault(node, x) == x
        page.keyboard.press("ArrowRight")
    assert len(places) > 6


def test_names_stay_text(visit, exported, awkward):
    page = visit(exported(awkward, ".html"), "#step=2").page
    assert page.locator("#problem thead th").all_text_contents()[:5] == NAMES[:5]
    assert "</script> = 1" in page.locator("#tree text").all_text_contents()


@pytest.mark.skipif(not AXE.exists(), reason="axe-core is not installed: run `npm install`")
@pytest.mark.parametrize(("theme", "width"), [("light", PHONE), ("dark", LAPTOP)])
def test_axe_finds_no_serious_fault(visit, command, tmp_path, theme, width):
    command("site", "-o", tmp_path, "staging", "by-hand", "shifting-units", "first", "parametric")
    states = {
        "index": [""],
        "staging": ["#page=4", "#page=9 1", "#page=13 1 Enter", "#page=22 1", "#page=23 ?"],
        "by-hand": ["#page=5"],
        "shifting-units": ["#page=1 1"],
        "first": [
            "#start ?",
            "#step=3 v",
            "#step=3 v",
            "#step=3 v",
            "#step=3&detail=1&view=overview",
            "#ask 1 2",
            "#step=9",
        ],
        "parametric-example": ["#step=20", "#step=20&view=method", "#step=4&detail=1"],
    }
    for name, links in states.items():
        page = visit(tmp_path / f"{name}.html", before=AXE.read_text(), color_scheme=theme, width=width).page
        for link, *keys in (state.split(" ") for state in links):
            page.evaluate(
                "(link) => new Promise((done) => { location.hash = link; setTimeout(done, 50); })", link
            )
            for key in keys:
                page.keyboard.press(key)
            found = page.evaluate("axe.run({resultTypes: ['violations'], preload: false})")["violations"]
            serious = [
                (one["id"], one["nodes"][0]["html"])
                for one in found
                if one["impact"] in ("serious", "critical")
            ]
            assert not serious, (name, link)
