"""The tree, the tapes and the last panel of SBG."""

import re

import pytest
from helpers import random_problem
from pictures import KITCHEN, drawn, frame_at, frames, replay_of, text

from balasviz.explain.tree_index import Moment


@pytest.mark.parametrize(
    ("flags", "staged"),
    [
        ("--find feasible", True),
        ("", True),
        ("--tests none", True),
        ("--within 30%", False),
        ("--bounds=-2,0,3", False),
    ],
)
def test_the_one_tree_of_staging_follows_the_search(flags, staged):
    for seed in range(120):
        replay = replay_of(random_problem(seed, staged), flags)
        index = replay.view.diagram.index
        for number in range(replay.timeline.count):
            step, now = replay.timeline.step(number), Moment(number)
            decided = [j for node in index.path_to(index.node_at(number)) for j in index.edges[node].fixed]
            ones = {j for j in decided if j > 0}
            # While Φ adds the variables of one F, the tree is at their node already.
            assert ones == set(step.state.branch.ones) or (
                step.move == "1" and ones > set(step.state.branch.ones)
            )
            if step.moved.done and not step.moved.is_last_stage:
                notes = [element.kind for element in step.moved.psi]
                graph = replay.view.diagram.new_graph()
                replay.view.diagram.folding(now).fill(graph, range(len(index.first_step)))
                ends = [index.summary(node, now).outcome for node in graph if node >= 0]
                assert min(graph) >= 0, seed  # nothing is left to do
                assert sum(one.end == "gap" for one in ends) == notes.count("gap"), seed
                assert sum(one.waiting_note == "feasible later" for one in ends) == notes.count("sol"), seed


def test_the_kitchen_at_step_10():
    shown = {
        name: " ".join(" ".join(one[3]).split())
        for name, one in drawn(frame_at(replay_of(KITCHEN, "--find feasible"), 10), (80, 24)).items()
    }
    assert "cash ≤ 7 ✓ [stage 2: cash ≤ 8] cash ≤ 9" in shown["stages"]
    assert re.search(r"cash 6 2 4 \[7\] ≤ 8 2 3", shown["problem"]) and re.search(
        r"≥ 8 -3 ?✗ -3 ?✗", shown["problem"]
    )
    assert "out(grill) add(oven)▶gap(1) gap(1)" in shown["tapes"]
    assert "out(grill) add(oven) out(hob) add(urn) ▮" in shown["tapes"]
    assert all(part in shown["tree"] for part in ("○ reopened", "○ gap", "★ z=6", "urn=1 forced"))


def test_notes_are_seen_struck_out_before_they_go():
    replay = replay_of(KITCHEN, "--find feasible")
    steps = map(replay.timeline.step, range(replay.timeline.count))
    number = next(
        step.state.number for step in steps if step.move == "CDBL" and step.written[0].kind == "out"
    )
    assert "✗add(grill)" in text(frame_at(replay, number), "tapes")
    assert "add(grill)" not in text(frame_at(replay, number + 1), "tapes")


@pytest.mark.parametrize(
    ("name", "verdict"),
    [
        ("hike", "take 24 steps of searching. Staging saved 10"),
        ("parametric", "took 2 steps more than restarting"),
    ],
)
def test_the_result_says_what_staging_saved(name, verdict):
    assert verdict in " ".join(text(list(frames(replay_of(name)))[-1], "result").split())
