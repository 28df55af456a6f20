"""The opening screen, the views and the help, in a browser."""

from pathlib import Path

import pytest
from browser import LAPTOP, PHONE
from helpers import run_of

from balasviz.explain.opening import opening_of
from balasviz.export.by_suffix import export
from balasviz.scene.cursor import Cursor
from balasviz.scene.replay import Replay

STORY = "A walker packs <b>one</b> bag."
PROBLEM = f"# {STORY}\nmax 5 tent + 4 lamp + 3 rope\nst\n weight: 4 tent + 3 lamp + 2 rope <= 5"


@pytest.fixture
def page_of(tmp_path):
    def write(replay, **settings):
        (tmp_path / "page.html").write_text(export(replay, ".html", **settings), encoding="utf-8")
        return tmp_path / "page.html"

    return write


def panels(page):
    return page.locator("section.panel:visible").evaluate_all("(all) => all.map((one) => one.id)")


@pytest.mark.parametrize("width", [PHONE, LAPTOP])
def test_a_page_opens_on_the_problem(visit, page_of, width):
    replay = Replay(run_of(PROBLEM, "--algorithm additive"))
    visitor, opening = visit(page_of(replay), width=width), opening_of(replay.story)
    page = visitor.page
    assert panels(page) == ["opening"] and visitor.seen()["status"] == "the problem"
    assert [text.strip() for text in page.locator("#opening p").all_text_contents()] == [
        STORY,
        "z = 5 tent + 4 lamp + 3 rope",
        "subject to",
        "4 tent + 3 lamp + 2 rope ≤ 5",
        *opening.paragraphs,
        *(f"Note: {notice}" for notice in opening.notices),
    ]
    visitor.do("#next", "ArrowRight")
    assert "opening" not in panels(page) and page.url.endswith("#step=0")
    visitor.do("#back", "ArrowLeft")
    page.reload()
    assert panels(page) == ["opening"]
    assert "opening" not in panels(visit(page_of(replay), "#step=0", width=width).page)


def test_a_practice_page_states_the_problem_before_and_during_the_questions(visit, command, tmp_path):
    command("site", "-o", tmp_path)
    visitor = visit(tmp_path / "practice-bg.html")
    assert panels(visitor.page) == ["opening"]
    visitor.page.tap("#next")
    assert {"turn", "opening", "problem"} <= {*panels(visitor.page)} and visitor.page.url.endswith("#ask")


@pytest.mark.parametrize(
    ("problem", "flags", "views"),
    [
        ("first", "", {"tree": ["tree"], "problem": ["problem"], "map": ["map"]}),
        ("knapsack", "--algorithm shift", {"problem": ["problem"], "map": ["map"], "method": ["classes"]}),
    ],
)
def test_the_key_v_goes_round_the_views_while_stepping_goes_on(visit, page_of, problem, flags, views):
    page = visit(page_of(Replay(run_of(problem, flags))), "#step=0", width=LAPTOP).page
    overview = panels(page)
    for step, (view, names) in enumerate(views.items(), 1):
        page.keyboard.press("v")
        page.keyboard.press("ArrowRight")
        page.reload()
        assert page.url.endswith(f"#step={step}&view={view}") and panels(page) == ["why", *names]
        assert page.text_content("#views [aria-pressed=true]").lower() == view
        picture, why = (page.locator(f"#{name}").bounding_box() for name in (names[0], "why"))
        assert picture["width"] * picture["height"] > 0.4 * LAPTOP * 700
        assert picture["y"] + picture["height"] <= why["y"] or picture["x"] + picture["width"] <= why["x"]
        assert page.evaluate("document.documentElement.scrollHeight") <= 700
    page.keyboard.press("v")
    assert panels(page) == overview and page.url.endswith("#step=3")


def test_the_first_view_can_be_chosen_and_left(visit, page_of):
    visitor = visit(page_of(Replay(run_of("hike")), view="method"), "#step=9")
    page = visitor.page
    assert panels(page) == ["why", "stages", "tree", "tapes"] and visitor.seen()
    page.locator("#tree a").first.tap()
    page.wait_for_url("**/*#step=0&view=method")
    page.tap("#views button:text-is('Overview')")
    page.reload()
    assert {"problem", "tree", "map"} <= {*panels(page)}


def test_a_view_that_the_method_lacks_becomes_the_overview(visit, page_of):
    path = page_of(Replay(run_of("first")), view="method")
    for link in "#step=1", "#step=1&view=method", "#step=1&view=constructor":
        assert {"problem", "tree", "map"} <= {*panels(visit(path, link).page)}


def test_the_help_begins_with_the_panels_on_the_screen(visit, page_of):
    replay = Replay(run_of("first"))
    slots = replay.view.slots
    replay.view.slots = lambda frame: {
        name: slot._replace(about=f"<i>{name}</i>") for name, slot in slots(frame).items()
    }
    page = visit(page_of(replay), "#step=0&view=map", width=LAPTOP).page
    page.keyboard.press("?")
    assert page.locator("#help h2").first.text_content() == "What the screen shows"
    assert page.locator("#about dd:visible").all_text_contents() == ["<i>why</i>", "<i>map</i>"]
    assert (
        page.locator("#about dt").last.text_content()
        == slots(Cursor(replay).frame())["map"].as_graphic().title
    )


@pytest.mark.parametrize("view", ["map", "method"])
def test_a_long_explanation_does_not_push_the_picture_out_of_the_window(visit, exported, view):
    town = Path(__file__).parents[2] / "data" / "town.txt"
    page = visit(exported(town, ".html"), f"#step=14&view={view}", width=LAPTOP).page
    page.set_viewport_size({"width": 1280, "height": 600})
    assert page.locator("#why p.meanings").count() == 1
    assert page.evaluate("document.documentElement.scrollHeight <= innerHeight")
