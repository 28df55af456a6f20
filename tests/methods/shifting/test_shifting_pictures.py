"""The class table and the side panels of shifting units."""

import re
from dataclasses import replace

import pytest
from pictures import drawn, frame_at, frames, replay_of, text

from balasviz.scene.panels import Window
from balasviz.scene.spans import text_of, width_of


def panel_of(frame, name):
    return frame.replay.view.slots(frame)[name].panel(Window(76, 10))


def test_units_move_one_at_a_time():
    replay = replay_of("balas2", "--algorithm shift --additions 1")
    frame = next(
        frame
        for frame in frames(replay)
        if len(frame.step.children) == 2 and 0 not in frame.step.decision.moving
    )

    def units(progress):
        (line,) = [
            line for line in text(replace(frame, progress=progress), "classes").split("\n") if "▶" in line
        ]
        return {found.start() for found in re.finditer("1", line[8:39])}

    still = units(1)
    assert all(len(still - units(k / 40)) <= 1 for k in range(40))
    assert still - units(0.1) and still - units(0.6) and still - units(0.1) != still - units(0.6)

    def lines_of_next_class(progress):
        lines = text(replace(frame, progress=progress), "classes").split("\n")
        return sum(line.startswith(f" {frame.step.state.p + 1} ") for line in lines)

    assert lines_of_next_class(0.55) == lines_of_next_class(0.4) + 1


def test_shifting_units_speak_of_the_combination_under_the_cursor():
    replay = replay_of("knapsack", "--algorithm shift")
    for frame in list(frames(replay))[:-1]:
        units = frame.step.combination.units
        written = "".join("1" if j in units else "0" for j in range(1, 6))
        assert frame.caption.text.startswith(f"The combination {written} ")
        assert f"combination {written} " in text_of(panel_of(frame, "problem").footer)
    assert "book′ is 1 when book is left out" in text(frame, "classes")
    assert re.search(r"class 5: +2 of 3 █+░", text(frame, "sizes"))  # {5}, {1, 4} and {2, 3}


@pytest.mark.parametrize("width", [30, 44, 76, 116])
def test_each_position_has_its_true_number_above_its_units(width):
    frame = frame_at(replay_of("balas2", "--algorithm shift"), 10)
    head, *lines = text(frame, "classes", width).split("\n")
    ends = {found.end(): int(found[0]) for found in re.finditer(r"(?<= )\d+\b", head)}
    assert list(ends.values()) == list(range(1, 11))
    (line,) = [line for line in lines if line.startswith("▶")]
    assert tuple(j for end, j in ends.items() if line[end - 1] == "1") == frame.step.combination.units


@pytest.mark.parametrize("ascii", [False, True])
@pytest.mark.parametrize(("width", "height"), [(23, 8), (30, 12), (76, 10)])
def test_every_mark_in_view_has_words_beside_it_and_one_meaning(width, height, ascii):
    marks, meanings = ["o0", *"!*x="] if ascii else ["•0", *"*★✗="], {}
    for frame in frames(replay_of("knapsack", "--algorithm shift --additions 2a")):
        window = Window(width, height, ascii=ascii)
        page = frame.replay.view.slots(frame)["classes"].panel(window).draw(window)
        shown = "\n".join(map(text_of, page.lines))
        assert len(page.lines) <= height and all(width_of(line) <= width for line in page.lines)
        for mark in set(marks) & set(shown.split()):
            (meaning,) = set(re.findall(rf" {re.escape(mark)} ([a-z]{{2,}}|a(?= shift))", shown))
            meanings.setdefault(mark, set()).add(meaning)
    # A wide table gives the reason for each dead end, so the words beside that mark vary.
    assert set(meanings) == set(marks) and all(len(meanings[mark]) == 1 for mark in marks if mark not in "x✗")


def test_the_table_of_test_two_explains_its_letters():
    for frame in frames(replay_of("balas2", "--algorithm shift"), detail=True):
        if frame.caption.lines:
            shown = text(frame, "test", 78, 7)
            letters = set(re.findall(r"\b[A-Z]\b", shown))
            assert (
                {"P", "J", "E"} <= letters == set(re.findall(r"\b([A-Z]) [a-z]{2,}", shown)) | letters & {"Q"}
            )


def test_the_table_of_test_two_shows_the_best_slack_as_d_minus_u():
    lines = [
        found
        for frame in frames(replay_of("balas2", "--algorithm shift"), detail=True)
        if frame.caption.lines
        for found in re.findall(r"(-?\d+) +[≤>] +(-?\d+) +(-?\d+)", text(frame, "test", 78, 7))
    ]
    assert lines and all(int(d) - int(u) == int(slack) for u, d, slack in lines)


def test_the_class_sizes_are_not_cut_off_beside_a_half_empty_table():
    shown = drawn(frame_at(replay_of("balas2", "--algorithm shift"), 12), (200, 50))
    assert not shown["sizes"][2].more and not shown["classes"][2].more


def test_the_legend_says_what_a_shift_is_only_if_this_step_and_its_children_stay_in_view():
    frame = frame_at(replay_of("balas2", "--algorithm shift"), 8)
    for height, is_defined in (10, True), (7, False):
        shown = text(frame, "classes", 28, height)
        assert ("A shift moves a 1" in shown) == is_defined
        assert "▶7" in shown and "\n 8 " in shown
