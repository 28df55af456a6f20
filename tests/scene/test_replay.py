"""The timeline, the tree, and the panels of every frame."""

import random
from dataclasses import replace

import networkx
import pytest
from helpers import from_rows, random_problem, run_of

import balasviz
from balasviz.engine.shared_list import EMPTY
from balasviz.engine.timeline import Timeline
from balasviz.explain.compact_list import CompactList
from balasviz.formats.examples import EXAMPLES, example_options
from balasviz.methods.enumeration.sbg.tape import Note
from balasviz.scene.canvas import Canvas
from balasviz.scene.cursor import Cursor
from balasviz.scene.layout import Box
from balasviz.scene.panels import Window
from balasviz.scene.replay import Replay
from balasviz.scene.spans import Span, text_of, width_of, wrap

RUNS = [
    "",
    "--find feasible --tests none",
    "--tests bf-rows,gz,p1,pair,surrogate",
    "--tests gz,pair --find one",
    "--textbook",
    "--start x1 --two-phase",
    "--within 3 --stratify --psi-cap 11",
    "--bounds=-3,0,3 --tests pair,surrogate,p1",
    "--algorithm shift",
    "--algorithm shift --additions 2a,2b,2c,3",
    "--algorithm shift --as-printed",
]


def frames(run, detail):
    cursor = Cursor(Replay(run), detail)
    yield cursor.frame()
    while cursor.forward():
        yield cursor.frame()


def panel_of(frame, name, window):
    return frame.replay.view.slots(frame)[name].panel(window)


def drawn(frame, width=80, height=21, ascii=False):
    canvas = Canvas(width, height, ascii)
    for name, box in frame.replay.view.layout(frame, Box(0, 0, width, height)).items():
        canvas.draw(name, box, panel_of(frame, name, canvas.window(box)), canvas.window(box))
    return canvas


@pytest.mark.parametrize(
    "flags",
    ["--tests none", "--algorithm sbg --tests none --bounds 3,5", "--algorithm shift --additions none"],
)
def test_random_access_gives_the_same_steps(flags):
    run = run_of(from_rows([0] * 10, [([-1] * 10, -5)]), flags)
    steps, timeline = list(run.steps()), Timeline(run)
    assert len(steps) > 500
    for number in random.Random(0).choices(range(len(steps)), k=60):
        assert timeline.step(number) == steps[number]
    assert not timeline.has(len(steps))


def test_the_tree_of_balas2():
    tree = balasviz.tree("balas2")
    assert list(tree.edges) == [(0, 1), (0, 4), (1, 2), (1, 3), (4, 5)]
    leaves = {
        data["label"]: data["reason"] for node, data in tree.nodes(data=True) if not tree.out_degree(node)
    }
    assert leaves == {
        "x1 = 1": "no variable left",
        "x1 = 0": "worse than the best",
        "x1, x3, x4 = 1": "no variable left",
    }


def test_every_leaf_has_a_reason_and_every_path_is_its_combination():
    for seed in range(200):
        run = run_of(random_problem(seed, staged=seed % 2, most=4, integers=False))
        tree, steps = balasviz.tree(run.problem), list(run.steps())
        assert networkx.is_branching(tree)
        for node, data in tree.nodes(data=True):
            if not tree.out_degree(node):
                labels = [
                    tree.nodes[k]["label"]
                    for k in {node} | networkx.ancestors(tree, node)
                    if tree.in_degree(k)
                ]
                ones = {name for label in labels if label.endswith("1") for name in label[:-4].split(", ")}
                assert ones == {run.form.columns[j].name for j in steps[data["step"]].state.branch.ones}
                assert data["reason"]


@pytest.mark.parametrize("flags", [*RUNS, "staged", "staged --find feasible --tests gz,surrogate"])
def test_every_frame_can_be_told_and_drawn(flags):
    for seed in range(14):
        problem = random_problem(seed, "staged" in flags, most=4, integers="start" not in flags)
        if "start" in flags and problem._model.variables[0].upper < 1:
            continue
        for frame in frames(run_of(problem, flags.removeprefix("staged")), detail=seed % 2):
            assert frame.caption.text.endswith(".")
            width, height = [(70, 17), (80, 21), (120, 33)][seed % 3]
            lines = drawn(
                replace(frame, progress=[0.3, 0.7, 1][seed % 3]), width, height, ascii=seed > 8
            ).lines()
            assert all(width_of(line) in (0, width) for line in lines)
            assert seed <= 8 or all(text_of(line).isascii() for line in lines)


@pytest.mark.parametrize("flags", ["", "--algorithm shift", "--algorithm sbg", "--textbook"])
def test_a_problem_with_nothing_to_decide(flags):
    for frame in frames(run_of("max x\nbounds\nx = 1", flags), detail=True):
        assert all(
            panel_of(frame, name, Window(60, 9)).draw(Window(60, 9))
            for name in frame.replay.view.slots(frame)
        )


@pytest.mark.parametrize("name", EXAMPLES)
def test_examples_fit_80_by_24(name):
    for detail in False, True:
        boxes = set()
        for frame in frames(run_of(name, example_options(name)), detail):
            pages = drawn(frame).pages
            assert not pages["why"][1].more, (frame.number, frame.caption.text)
            if not frame.final:
                assert {"problem", "tree"} <= set(pages)
                assert detail or not pages["problem"][1].more
                boxes.add(tuple(box for box, _ in pages.values()))
        assert len(boxes) == 1


def test_a_slide_has_frames_between_its_ends():
    frame = list(frames(run_of("balas2", "--algorithm shift --additions 1"), False))[4]
    pictures = [
        tuple(map(text_of, drawn(replace(frame, progress=p)).lines())) for p in (0, 0.25, 0.6, 0.9, 1)
    ]
    assert len(set(pictures)) == len(pictures)


def test_the_class_table_shows_the_duplicate():
    frame = list(frames(run_of("balas2", "--algorithm shift --as-printed"), False))[11]
    assert sum("0 =│" in text_of(line) for line in drawn(frame).lines()) == 1
    assert sum("= copy of a line above" in text_of(line) for line in drawn(frame, 160, 33).lines()) == 1


def test_a_long_tape_draws_only_what_is_in_view(monkeypatch):
    frame = next(frames(run_of("parametric"), False))
    tape = EMPTY.extended([Note("gap", 1)] * 100_000)
    step = frame.step._replace(
        state=replace(frame.step.state, phi=tape, psi=tape, head=50_000),
        moved=replace(frame.step.moved, psi=tape),
    )
    monkeypatch.setattr(type(tape), "__reversed__", None)  # walking a whole tape would now fail
    panel = panel_of(replace(frame, step=step), "tapes", Window(50, 4, -30_000))
    assert "note 50,001 of 100,000" in panel.title and text_of(panel.line(1)).startswith("Ψ… gap(1)")


def test_wrapping_keeps_every_character_and_its_role():
    line = [Span("so z = 6 and ", "a"), Span("東京" * 9, "b"), Span(" ends it", "c")]
    lines = wrap(line, 11)
    assert all(width_of([Span(text_of(part).rstrip())]) <= 11 for part in lines)
    assert [(c, r) for part in lines for t, r in part for c in t] == [(c, r) for t, r in line for c in t]


def test_a_pool_holds_more_values_than_two_bytes_can_number():
    pool, values = CompactList(), [7, *range(70_000), 7]
    for value in values:
        pool.append(value)
    assert [pool[k] for k in range(len(values))] == values
