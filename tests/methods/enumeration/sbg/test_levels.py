"""The path that is drawn beside the tapes, with the levels that a note counts."""

import pytest
from helpers import random_problem
from pictures import replay_of

from balasviz.methods.enumeration.sbg.levels import CountedPath, counted_path, path_lines
from balasviz.methods.enumeration.sbg.tape import branches
from balasviz.scene.spans import text_of, width_of


@pytest.mark.parametrize("flags", ["", "--find feasible", "--tests bf,pair"])
def test_the_highest_level_that_is_counted_is_the_variable_that_becomes_0(flags):
    moves = set()
    for seed in range(150):
        replay = replay_of(random_problem(seed, True), flags)
        for step in map(replay.timeline.step, range(replay.timeline.count)):
            assert not counted_path(replay.words, step, is_move_shown=False).numbers
            path = counted_path(replay.words, step, is_move_shown=True)
            notes = [step.note] if step.note else step.written
            assert len(path.numbers) == sum(note.value for note in notes if note.kind in ("gap", "sol"))
            if not path.numbers:
                continue

            moves.add(step.move)
            if step.note:  # The path is the one that the old tape describes at this note.
                branch = list(branches(step.state.phi))[step.state.head]
                assert path.ones == tuple(j for j in branch if j > 0)
            elif len(path.numbers) > len(path.ones):
                assert step.moved.done and len(path.numbers) == len(path.ones) + 1
            else:
                assert step.moved.branch.gamma[-1] == -path.ones[-len(path.numbers)]
    assert {"CDBL", "ODBL", "4"} <= moves


def test_each_number_stands_under_its_level():
    words, path = replay_of("budget").words, CountedPath((1, 3), (1, 2, 3), "sol(1) → sol(3)")
    assert list(map(text_of, path_lines(words, path, 70, 2))) == [
        "path       start ─ oven=1 ─ grill=1",
        "levels       3       2         1     sol(1) → sol(3)",
    ]
    (line,) = path_lines(words, path, 58, 1)
    assert (
        text_of(line) == "path       … ─ oven=1 [2] ─ grill=1 [1]  sol(1) → sol(3)" and width_of(line) <= 58
    )
