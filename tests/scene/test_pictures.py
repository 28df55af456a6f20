"""The pictures, at every step and in windows of several sizes. They are drawn here without the app."""

import re
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from helpers import ROOT
from pictures import KITCHEN, drawn, frame_at, frames, replay_of, text

from balasviz.explain.abbreviations import abbreviated
from balasviz.export.by_suffix import export
from balasviz.formats.examples import EXAMPLES, example_options
from balasviz.formats.load import open_source
from balasviz.scene.layout import Box
from balasviz.scene.panels import Drawing, Table, Window
from balasviz.scene.spans import cells, text_of

SIZES = [(80, 24), (120, 36), (200, 50)]
LONG_NAMES = open_source(ROOT / "tests" / "data" / "long-names.txt").problem
BY_NODES = ("best-completion", "look-ahead")
RUNS = [
    *((name, example_options(name)) for name in EXAMPLES),
    *((name, f"--algorithm {method}") for name in ("balas2", "knapsack") for method in ("additive", "shift")),
    *((name, f"--algorithm {method}") for name in ("cover", "knapsack") for method in BY_NODES),
    (LONG_NAMES, "--algorithm look-ahead"),
    (LONG_NAMES, ""),
    (LONG_NAMES, "--algorithm shift --max-steps 25"),
    (KITCHEN, "--find feasible"),
    ("first", "--within 20% --tests none"),
    ("max 2.5 a + 1/3 b + n\nst\n0.5 a + b + n = 3\nbounds\n2 <= n <= 4\ngeneral n\nbinary a b\nend", ""),
]


@pytest.mark.parametrize("size", SIZES, ids=str)
@pytest.mark.parametrize(
    ("problem", "flags"), RUNS, ids=lambda value: str(getattr(value, "name", value))[:20]
)
def test_nothing_is_cut_off_without_a_mark(problem, flags, size):
    replay = replay_of(problem, flags)
    for frame in [*frames(replay), *frames(replay, detail=True)]:
        boxes = replay.view.layout(frame, Box(0, 1, size[0], size[1] - 3)).values()
        covered = [
            (x, y)
            for box in boxes
            for x in (box.x, box.x + box.width - 1)
            for y in range(box.y, box.y + box.height)
        ]
        assert len(covered) == len(set(covered)) and sum(box.width * box.height for box in boxes) == size[
            0
        ] * (size[1] - 3)
        for name, (panel, window, page, lines) in drawn(frame, size).items():
            where = (name, frame.position, frame.detail, "\n".join(lines))
            assert all(cells(text_of(line).rstrip()) <= window.width for line in page.lines), where
            assert len(page.lines) <= window.height or "↓" in page.more, where
            assert "‹" not in page.more or isinstance(panel, Table), where  # a table scrolls by whole columns
            assert not (page.more and window.is_bare), where
            if isinstance(panel, Drawing) or name == "problem":
                assert window.is_bare or text_of(panel.footer) in lines[-1], where
            if isinstance(panel, Table) and len(page.lines) - len(panel.head) < panel.count:
                assert page.more, where


@pytest.mark.parametrize("size", SIZES[:2], ids=str)
@pytest.mark.parametrize("detail", [False, True])
def test_long_names_cost_no_column(size, detail):
    for frame in frames(replay_of(LONG_NAMES), detail):
        _, _, page, lines = drawn(frame, size)["problem"]
        assert "›" not in page.more
        if (
            page.more
        ):  # Only a long explanation, which has no line to give, may push some constraints out of view.
            _, window, explained, _ = drawn(frame, size)["why"]
            assert size == SIZES[0] and not explained.more
            assert detail or len(explained.lines) == window.height
            continue
        assert all(name in "\n".join(lines) for name in LONG_NAMES.variables)
        slacks = (1, 1, 0, 3) if frame.final else frame.step.y[1:]  # the end shows the optimum
        for row, slack in zip(LONG_NAMES._model.constraints, slacks, strict=True):
            (line,) = [line for line in lines if line.startswith(f"│ {row.name} ")]
            assert re.search(rf"[≤≥] +{row.rhs} +{slack}\b.*┃", line), line


def test_short_labels_are_distinct():
    names = [
        "solar_roof_panels",
        "sand_rock_pit",
        "srp1",
        "warehouse",
        "warden",
        "x1",
        "Schicht_12",
        "倉庫の建設計画",
    ]
    assert abbreviated(names) == ["srp2", "srp3", "srp1", "war1", "war2", "x1", "S12", "倉庫の"]


@pytest.mark.parametrize("flags", ["", "--algorithm shift", "--algorithm additive"])
def test_the_problem_is_shown_as_typed(flags):
    frame = frame_at(replay_of("max 3 a - 4 b\nst\nneed: 2 a - 5 b >= -3\nhalf: 0.5 a + b <= 1", flags), 0)
    words = " ".join(re.sub(r"[][]", " ", text(frame, "problem")).split())
    assert "value 3 -4" in words and "need 2 -5 ≥ -3" in words
    assert "half 0.5 1 ≤ 1 half×2 1 2 ≤ 2" in words
    assert "need -2 5 ≤ 3" in " ".join(
        text(replace(frame_at(replay_of(frame.replay.run.problem), 0), standard=True), "problem").split()
    )


def test_the_objective_has_no_slack_until_it_has_a_bound():
    replay = replay_of("first")
    assert "cost 3 5 6 4 constraint 1" in " ".join(text(frame_at(replay, 1), "problem").split())
    assert "cost 3 5 6 4 ≤ 9 3" in " ".join(text(frame_at(replay, 3), "problem").split())


@pytest.mark.parametrize("flags", ["", "--algorithm shift"])
def test_the_end_shows_the_answer_and_not_the_last_step(flags):
    words = " ".join(text(list(frames(replay_of("first", flags)))[-1], "problem").split())
    assert "≤ 8 0" in words and "≥ 6 0" in words and "✗" not in words


def test_a_tie_is_broken_for_the_reason_that_is_given():
    told = frame_at(replay_of("max a + 2 b + 2 c\nst\na + b + c <= 5", "--tests none"), 0).caption.text
    assert "a and c, but b is the first of those that are worth the most" in told


def test_first_at_step_3_in_detail():
    shown = {
        name: " ".join(" ".join(one[3]).split())
        for name, one in drawn(frame_at(replay_of("first"), 3, 2), (80, 24)).items()
    }
    assert (
        "0 G 1 F" in shown["problem"]
        and "(2) 3 1 2 [4] ≥ 4 -2 ✗" in shown["problem"]
        and "(Γ): x3=1, x1=0" in shown["problem"]
    )
    for bar in (
        "constraint 2: slack -2 ████┃",
        "reach 3 ┃██████",
        "reach if x4=0 -1 ██┃ ✗",
        "forced to 1 (F): x4",
        "excluded (G): x2",
    ):
        assert bar in shown["why"]
    assert all(part in shown["tree"] for part in ("to do", "▶ 3", "★ z=9"))


def test_p1_is_a_budget_that_fills_up():
    told = [text(frame, "why") for frame in frames(replay_of("p1", example_options("p1")), detail=True)]
    assert any(re.search(r"fall in cost +[█▒]+┃[█▒]+ +\d+ of \d+ ✗", one) for one in told)


@pytest.mark.parametrize("size", SIZES, ids=str)
@pytest.mark.parametrize("name", ["first", "balas2"])
def test_in_a_short_run_a_node_keeps_its_place(name, size):
    seen = {}
    for frame in frames(replay_of(name), hold=True):
        for y, line in enumerate(drawn(frame, size)["tree"][3]):
            for found in re.finditer(r"x\d+ ?= ?[01]", line):
                seen.setdefault((found[0], y), set()).add(found.start())
    assert len(seen) >= 4 and all(len(places) == 1 for places in seen.values())


def knapsack(n):
    values, weights = [11 + (7 * j) % 23 for j in range(n)], [9 + (5 * j) % 17 for j in range(n)]
    objective, row = (" + ".join(f"{a} x{j}" for j, a in enumerate(line, 1)) for line in (values, weights))
    return f"max {objective}\nst\n{row} <= {sum(weights) // 2}"


@pytest.mark.parametrize("flags", ["--tests bf", "--algorithm sbg --tests bf"])
def test_folding_hides_neither_the_present_node_nor_the_best_value(flags):
    replay = replay_of(knapsack(13), flags)
    assert replay.timeline.count > 300
    for number in range(0, replay.timeline.count, 7):
        frame = frame_at(replay, number)
        for size in SIZES[1:] if "sbg" in flags else SIZES:  # At 80×24, the tapes leave no room for the tree.
            _, _, page, lines = drawn(frame, size)["tree"]
            tree = "\n".join(lines)
            assert "▶" in tree
            if (
                page.more or "above" in lines[-1]
            ):  # The heading has the best value when its node is out of view.
                continue
            assert frame.scores.best is None or re.search(
                rf"★ ?(z ?= ?)?{replay.words.z(frame.scores.best)}\b", tree
            ), tree


def test_a_folded_subtree_shows_its_best_in_an_export():
    replay = replay_of(knapsack(13), "--tests bf")
    last, diagram = replay.timeline.count - 1, replay.view.diagram
    whole, graph = diagram.graph(last), diagram.picture(last, 20)
    folded = [node for node in graph if graph.nodes[node]["folded"]]
    assert len(graph) < len(whole) / 4 and sum(1 + graph.nodes[node]["folded"] for node in graph) == len(
        whole
    )
    for node in folded:
        below = range(node, node + graph.nodes[node]["folded"] + 1)
        values = [int(whole.nodes[one]["objective"]) for one in below if whole.nodes[one]["objective"]]
        assert graph.nodes[node]["objective"] == str(max(values, default=""))
    labels = [element.text for element in ElementTree.fromstring(export(replay, ".svg")).iter()]
    assert f"★ z = {replay.words.z(replay.timeline.answer().best)}" in labels


@pytest.mark.parametrize(("problem", "flags"), [("balas2", ""), ("hike", "")])
def test_a_held_step_gives_nothing_away(problem, flags):
    replay = replay_of(problem, flags)
    for frame in frames(replay, hold=True):
        if frame.caption.held:
            assert text(frame, "tree", 150, 40).count("★") == frame.step.state.scores.total
            assert not re.search(r"\b[FG↓]\b", text(frame, "problem"))


def test_a_long_solution_is_wrapped_and_still_leads_to_its_step():
    replay = replay_of(LONG_NAMES)
    frame = frame_at(replay, 16)
    window = Window(70, 20)
    panel = replay.view.slots(frame)["solutions"].panel(window)
    assert not panel.draw(window).more and panel.count > len(frame.scores.log)
    assert text_of(panel.line(panel.count - 1)).endswith("lecture_theatre_upgrade}")
    assert panel.target(panel.count - 1) == panel.target(panel.count - 2) == 4


@pytest.mark.parametrize("width", [26, 30, 34, 40, 78])
def test_values_of_v_never_run_together(width):
    frame = frame_at(
        replay_of("min x1 + x2 + x3\nst\n5 x1 + 6 x2 + 7 x3 >= 9\n" + "x1 + x2 + x3 >= 2\n" * 12), 0, detail=3
    )
    window = Window(width, 30)
    panel = frame.replay.view.slots(frame)["problem"].panel(window)
    shown = text(frame, "problem", width)
    assert not re.search(r"\d-\d", shown)
    assert re.search(r"(?m)^ v +-16 +-15 +-14", shown) or (width < 78 and "v = -14" in text_of(panel.footer))
