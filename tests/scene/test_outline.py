"""The branch tree as an indented outline."""

import re

import pytest
from helpers import random_problem
from pictures import frames, replay_of

from balasviz.explain.tree_index import Moment
from balasviz.scene.panels import Window
from balasviz.scene.spans import text_of, width_of
from balasviz.scene.tree.outline import Outline


def outline_at(frame, width, height):
    folding = frame.replay.view.diagram.folding(Moment(frame.number, frame.caption.moved), frame.final)
    return folding, Outline(folding, frame.words.name, True, Window(width, height), lit=-1)


@pytest.mark.parametrize(
    ("flags", "staged"), [("", False), ("", True), ("--algorithm look-ahead", False), ("--tests none", False)]
)
@pytest.mark.parametrize("size", [(20, 8), (30, 12), (60, 2000)], ids=str)
def test_an_outline_accounts_for_every_node_at_its_depth(flags, staged, size):
    for seed in range(12):
        for frame in frames(replay_of(random_problem(seed, staged), flags)):
            folding, outline = outline_at(frame, *size)
            lines = outline.lines()
            assert all(width_of(line.text) < size[0] for line in lines), [
                text_of(line.text) for line in lines
            ]
            if outline.levels_above:
                continue

            # Each node is either on show, or counted in the "+3 nodes" of a node that is.
            text = " ".join(text_of(line.text[2:]) for line in lines)
            hidden = sum(map(int, re.findall(r"\+(\d+) node", text)))
            shown = {line.node for line in lines if line.node >= 0}
            assert len(shown) + hidden == folding.size_and_best(folding.root)[0]
            assert not hidden or size[1] < 2000

            first_lines = {line.node: line.text for line in reversed(lines)}
            indent = 1 if size[0] < 28 else 2
            for node in shown:
                margin, stem, *_ = first_lines[node]
                assert len(stem.text) == indent * (len(folding.index.path_to(node)) - 1)
                assert margin.text.startswith("▶") == (node == folding.here)


def test_a_deep_path_keeps_its_end_in_view():
    total = " + ".join(f"x{j}" for j in range(1, 21))
    *_, last, _ = frames(replay_of(f"min {total}\nst\n{total} >= 20", "--tests none --max-steps 19"))
    _, outline = outline_at(last, 22, 10)
    assert outline.levels_above > 10
    assert any(re.match(r"▶18 +├x18=1", text_of(line.text).replace("│", " ")) for line in outline.lines())
