"""Who gets the room on the screen, and the views that show one picture at a time."""

import pytest
from helpers import ROOT
from pictures import drawn, frames, replay_of

from balasviz.formats.load import open_source
from balasviz.methods import CATALOGUE
from balasviz.scene.layout import Box
from balasviz.scene.views import layout_of_view, views_of

CAMPUS, TOWN = (open_source(ROOT / "tests" / "data" / f"{name}.txt").problem for name in ("campus", "town"))
RUNS = [(TOWN, "sbg"), *((CAMPUS, method.name) for method in CATALOGUE.methods)]


@pytest.mark.parametrize("size", [(80, 24), (120, 36)], ids=str)
@pytest.mark.parametrize(("problem", "method"), RUNS, ids=lambda value: getattr(value, "name", value))
def test_a_teachers_problem_is_whole_at_every_step(problem, method, size):
    replay, layouts = replay_of(problem, f"--algorithm {method}"), set()
    for frame in list(frames(replay))[:-1]:
        shown = {name: (page, "\n".join(lines)) for name, (_, _, page, lines) in drawn(frame, size).items()}
        assert not shown["why"][0].more, frame.number
        assert all(name in shown["problem"][1] for name in problem.variables), frame.number
        assert not shown["problem"][0].more, frame.number

        page, picture = shown["classes" if method == "shift" else "tree"]
        assert "▶" in picture and "›" not in page.more, frame.number
        assert len(page.lines) >= 6 or not page.more, frame.number
        layouts.add(tuple(replay.view.layout(frame, Box(0, 1, size[0], size[1] - 3)).values()))
    assert len(layouts) == 1 or (size == (80, 24) and method not in ("bg", "sbg"))


@pytest.mark.parametrize(
    ("name", "flags", "views"),
    [
        ("first", "", ["overview", "tree", "problem", "map"]),
        ("hike", "", ["overview", "tree", "problem", "map", "method"]),
        ("first", "--algorithm shift", ["overview", "problem", "map", "method"]),
    ],
)
@pytest.mark.parametrize("detail", [False, True])
def test_each_view_gives_the_whole_width_to_its_picture(name, flags, views, detail):
    box = Box(0, 1, 80, 21)
    for frame in frames(replay_of(name, flags), detail):
        assert views_of(frame) == views
        for view in views[1:]:
            boxes = layout_of_view(view, frame, box)
            assert {one.width for one in boxes.values()} == {80}
            assert sum(one.height for one in boxes.values()) == box.height
            assert view == "method" or set(boxes) == {view, "why"}
