"""The class table and the side panels of shifting units."""

import re
from dataclasses import replace

from pictures import drawn, frame_at, frames, replay_of, text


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
        return {found.start() for found in re.finditer("1", line[5:35])}

    still = units(1)
    assert all(len(still - units(k / 40)) <= 1 for k in range(40))
    assert still - units(0.1) and still - units(0.6) and still - units(0.1) != still - units(0.6)
    child = f" {frame.step.state.p + 1}/{frame.step.children[0].rank}"
    assert child not in text(replace(frame, progress=0.4), "classes") and child in text(
        replace(frame, progress=0.55), "classes"
    )


def test_shifting_units_speak_of_the_vector_under_the_cursor():
    replay = replay_of("knapsack", "--algorithm shift")
    for frame in list(frames(replay))[:-1]:
        units = frame.step.combination.units
        assert frame.caption.text.startswith("{" + ", ".join(map(str, units)) + "}" if units else "∅")
    assert "x′ = 1 leaves x out" in text(frame, "problem")
    assert re.search(r"5 +2 of 3 █+░", text(frame, "sizes"))  # {5}, {1, 4} and {2, 3}


def test_the_class_sizes_are_not_cut_off_beside_a_half_empty_table():
    shown = drawn(frame_at(replay_of("balas2", "--algorithm shift"), 12), (200, 50))
    assert not shown["sizes"][2].more and not shown["classes"][2].more
