"""The map of all combinations: its counts, its marks, its labels and its legend. It is drawn here without the app."""

import itertools
import re
from dataclasses import replace

import pytest
from pictures import KITCHEN, frame_at, frames, replay_of

from balasviz.explain.ascii import to_ascii
from balasviz.scene.frame import Reply
from balasviz.scene.map.cell_kinds import counts_sentence, final_counts_text
from balasviz.scene.map.grid import wanted_height
from balasviz.scene.map.panel import without_legend
from balasviz.scene.panels import Window
from balasviz.scene.spans import cells, text_of

LEGEND = ["★ feasible solution", "● checked", "✗ ruled out", "▪ searched next", "· still to do"]
MARKS = dict(zip("scojhwt", "★●✗✗▪○·", strict=True))
CAMPUS = """max 16 Library + 22 Stadium + 12 Solar + 8 Parking + 11 Dormitory + 19 Laboratory + 7 Cafeteria
st
5 Library + 7 Stadium + 4 Solar + 3 Parking + 4 Dormitory + 6 Laboratory + 2 Cafeteria <= 14
Library + Laboratory <= 1"""
RUNS = [
    ("first", ""),
    ("first", "--algorithm shift"),
    ("first", "--within 20% --tests none"),
    ("hike", ""),
    ("knapsack", "--algorithm look-ahead"),
    ("balas2", ""),
    (CAMPUS, ""),
    ("min a\nst\na >= 1", ""),
]
WINDOWS = [(w, h) for w in (30, 38, 40, 44, 60, 78, 118, 198) for h in (1, 2, 3, 5, 6, 8, 11, 16, 24, 44)]
each_run = pytest.mark.parametrize(("problem", "flags"), RUNS, ids=lambda value: value[:20])


def panel_of(frame, width, height, **more):
    return frame.replay.view.slots(frame)["map"].panel(Window(width, height, **more))


def graphic_of(frame):
    return frame.replay.view.slots(frame)["map"].as_graphic()


def lines_of(panel):
    return [text_of(line).rstrip() for line in panel.lines]


def last_frame(problem, flags=""):
    return list(frames(replay_of(problem, flags)))[-1]


def at_least_one(n):
    terms = [f"x{j}" for j in range(1, n + 1)]
    return f"min {' + '.join(f'{j} {x}' for j, x in enumerate(terms, 1))}\nst\n{' + '.join(terms)} >= 1"


def drawn_cells(panel):
    """Map each combination that a click can reach to the place and the mark of its cell."""
    found = {}
    for y, line in enumerate(lines_of(panel)):
        for mark in re.finditer("[★●✗▪○·?!]", line):
            if (ones := panel.goal_at(mark.start(), y)) is not None:
                assert ones not in found
                found[ones] = mark.start(), y, mark[0]
    return found


def read_labels(panel, names, x, y):
    """Work out the combination at (x, y) as a reader would, from nothing but the names and digits on the screen."""
    lines, values = lines_of(panel), {}
    words = [[(word.start(), word.end(), word[0]) for word in re.finditer(r"\S+", line)] for line in lines]
    is_titled = not any(name in line for name in names for line in lines)
    if (
        is_titled or "\\" in lines[0]
    ):  # The digits of a row, and those of a column, are in the order of the names.
        assert [word for word in (panel.title if is_titled else lines[0]).split() if word in names] == names
        above = next(word for start, end, word in words[0] if start <= x < end)
        digits = "".join(re.findall("[01]", lines[y][:x])) + above
        return tuple(j for j, (_, digit) in enumerate(zip(names, digits, strict=True), 1) if digit == "1")
    for line, found in zip(lines, words, strict=True):
        for k, (start, end, name) in enumerate(found):
            if name in names:
                heads_columns = k + 1 < len(found) and found[k + 1][2].isdigit()
                values[name] = line[x] if heads_columns else lines[y][start:end].strip()
    return tuple(j for j, name in enumerate(names, 1) if {"0": False, "1": True}[values[name]])


def test_first_at_step_3_in_detail():
    panel = panel_of(frame_at(replay_of("first"), 3, 2), 44, 7)
    assert [" ".join(without_legend(line).split()) for line in lines_of(panel)] == [
        *("x3 0 0 1 1", "x4 0 1 0 1", "x1 x2"),
        *("0 0 ● · ● ▪", "0 1 · · ✗ ✗", "1 0 · · ★ ✗", "1 1 · · ✗ ✗"),
    ]
    assert text_of(panel.footer) == "3 checked · 5 ruled out · 8 left"


def test_what_a_step_rules_out_is_highlighted_and_counted():
    frame = frame_at(replay_of("first"), 3)
    panel = panel_of(frame, 60, 7)
    # Step 2 found {x1, x3} and closed its branch. Step 3 closes the rest of x3 = 1, and x3 = 0 is next.
    crosses = [span for line in panel.lines for span in line if "✗" in span.text and "changed" in span.role]
    assert len(crosses) == 3 and text_of(panel.footer) == "3 checked · 6 ruled out (3 in this step) · 7 left"
    graphic = graphic_of(frame)
    assert graphic.rows == ["chcj", "hhjj", "hhso", "hhoo"]
    assert [f"{kind.mark} {kind.meaning}" for kind in graphic.legend] == LEGEND


@each_run
def test_every_grid_has_the_same_marks_and_its_labels_name_each_cell(problem, flags):
    replay = replay_of(problem, flags)
    frame, n = frame_at(replay, replay.timeline.count // 2), replay.run.form.n
    combinations = [
        tuple(itertools.compress(range(1, n + 1), x)) for x in itertools.product((0, 1), repeat=n)
    ]
    expected = dict(zip(combinations, map(MARKS.get, "".join(graphic_of(frame).rows)), strict=True))
    grids = [panel for size in WINDOWS if (panel := panel_of(frame, *size)).goal_at]
    assert grids
    for panel in grids:
        found, shown = drawn_cells(panel), " ".join([panel.title, *lines_of(panel)]).split()
        assert {ones: mark for ones, (_, _, mark) in found.items()} == expected, lines_of(panel)
        names = [replay.words.name(j) for j in range(1, n + 1)]
        names = names if set(names) <= set(shown) else [replay.words.short_name(j) for j in range(1, n + 1)]
        for ones, (x, y, _) in list(found.items())[:: 1 if n < 8 else 37]:
            assert read_labels(panel, names, x, y) == ones, lines_of(panel)


@each_run
def test_a_picture_has_its_whole_legend_or_only_the_counts_are_shown(problem, flags):
    every_frame = list(frames(replay_of(problem, flags), detail=True))
    codes = {code for frame in every_frame for row in graphic_of(frame).rows for code in row}
    for size in WINDOWS:
        panel = panel_of(every_frame[len(every_frame) // 2], *size)
        lines = lines_of(panel)
        assert len(lines) <= size[1] and max(map(cells, lines)) <= size[0], lines
        assert cells(text_of(panel.footer)) <= size[0] - 3 and not re.search("[█▓▒▀▄]", "".join(lines))
        if not panel.footer:
            assert len(lines) == 1 and "checked" in lines[0] and not re.search("[★●✗▪○]", lines[0])
            continue
        assert cells(panel.title) <= size[0] - 3 and (panel.goal_at or "to scale" in panel.title)
        for code in codes if panel.goal_at else codes - {"s"}:
            assert len(re.findall(f"{MARKS[code]} [a-z]{{4}}", "\n".join(lines))) == 1, (code, lines)


@each_run
def test_the_counts_are_those_of_the_marks_and_add_up(problem, flags):
    for frame in frames(replay_of(problem, flags), detail=True):
        graphic = graphic_of(frame)
        count = "".join(graphic.rows).count
        step = f" ({count('j')} in this step)" if count("j") else ""
        checked, ruled_out, left = (sum(map(count, codes)) for codes in ("sc", "oj", "hwt"))
        parts = [f"{checked} checked", f"{ruled_out:,} ruled out{step}", f"{left:,} left"]
        assert text_of(graphic.footer) == " · ".join(parts)
        total = 2**frame.words.form.n
        assert text_of(counts_sentence(frame, 200)) == f"{total:,} combinations: {', '.join(parts)}"
        short = text_of(counts_sentence(frame, 50))
        assert len(short) <= 50 and f"{total:,}" in short and short.endswith(parts[2])


@each_run
def test_the_wanted_height_is_just_what_the_best_form_needs(problem, flags):
    frame = frame_at(replay_of(problem, flags), 0)
    for width, height in WINDOWS:
        wanted = wanted_height(frame.words, frame.replay.view.ledger, width + 2, height + 2)
        best = panel_of(frame, width, height)
        assert (wanted == 1) == (not best.footer) and wanted <= height + 2
        if wanted > 1:
            given = panel_of(frame, width, wanted - 2)
            assert len(given.lines) == wanted - 2 and given.title == best.title
            assert not best.goal_at or given.lines == best.lines


@pytest.mark.parametrize(
    ("problem", "size"),
    [
        *((problem, (width, 5)) for problem in ("first", "hike", KITCHEN) for width in (38, 40, 78)),
        (CAMPUS, (78, 11)),
        ("balas2", (118, 24)),
    ],
    ids=lambda value: str(value)[:12],
)
def test_a_lesson_and_a_whole_screen_get_a_grid(problem, size):
    frame = frame_at(replay_of(problem), 1)
    assert len(drawn_cells(panel_of(frame, *size))) == 2**frame.words.form.n


def test_a_tall_window_draws_tiles_that_can_be_clicked_anywhere():
    panel = panel_of(frame_at(replay_of("first"), 3), 118, 24)
    x, y, mark = drawn_cells(panel)[1, 3]
    assert mark == "★" and {panel.goal_at(x + dx, y + dy) for dx in (-5, 5) for dy in (-1, 1)} == {(1, 3)}


def test_a_strip_is_drawn_to_scale():
    panel = panel_of(frame_at(replay_of("balas2"), 2), 78, 11)
    assert text_of(panel.footer) == "3 checked · 255 ruled out (255 in this step) · 766 left"
    bar = lines_of(panel)[0].strip()
    assert len(bar) == 76 and (bar.count("●"), bar.count("✗")) == (1, 76 * 255 // 1024)
    assert len(panel.lines) == 11


def test_a_bare_map_is_the_sentence_alone():
    panel = panel_of(frame_at(replay_of("first"), 3, 2), 50, 1, is_bare=True)
    assert lines_of(panel) == [" 16 combinations: 3 checked, 5 ruled out, 8 left"]


def test_huge_counts_become_percentages():
    frame = frame_at(replay_of(at_least_one(80), "--max-steps 2"), 1)
    assert text_of(counts_sentence(frame, 60)) == "2^80 combinations: 2 checked, 50% ruled out, 50% left"
    assert f"{2**79 - 1:,} ruled out" in text_of(counts_sentence(frame, 200))
    assert all(len(text_of(counts_sentence(frame, width))) <= width for width in range(10, 200))
    assert sum(share for _, share in graphic_of(frame).strip) == pytest.approx(1)


def test_ascii_keeps_the_marks_distinct():
    assert len(set(to_ascii("★●✗▪○·?!"))) == 8
    frame = frame_at(replay_of("hike"), 12)
    for size in WINDOWS:
        lines = lines_of(panel_of(frame, *size, ascii=True))
        assert "".join(lines).isascii() and max(map(len, lines)) <= size[0]


@pytest.mark.parametrize(
    ("problem", "flags"),
    [("balas2", ""), ("hike", ""), ("first", "--algorithm shift"), ("knapsack", "--algorithm look-ahead")],
)
def test_a_held_step_gives_nothing_away(problem, flags):
    replay, before = replay_of(problem, flags), ""
    for frame in frames(replay, hold=True):
        codes = "".join(graphic_of(frame).rows)
        if frame.caption.held:
            assert "j" not in codes and codes.count("o") == before.count("o") + before.count("j")
            assert codes.count("s") == frame.step.state.scores.total
            assert codes.count("c") <= before.count("c") + 1
        before = codes


@pytest.mark.parametrize("size", [(38, 5), (78, 11)], ids=str)
@pytest.mark.parametrize(("closed", "entry"), [(None, "? chosen combination"), ((1,), "! lost solution")])
def test_the_mark_of_a_reply_is_explained_and_moves_no_cell(size, closed, entry):
    frame = frame_at(replay_of("first"), 0)
    panel = panel_of(replace(frame, reply=Reply((1, 2), "", "", closed)), *size)
    x, y, _ = drawn_cells(panel_of(frame, *size))[1, 2]
    assert drawn_cells(panel)[1, 2] == (x, y, entry[0])
    shown = "\n".join([*lines_of(panel), text_of(panel.footer)])
    assert all(one in shown for one in [*LEGEND, entry]) and without_legend(shown).count(entry[0]) == 1


def test_the_legend_names_no_stage_before_a_lesson_explains_it():
    frame = replace(frame_at(replay_of("hike"), 3), unexplained=frozenset({"stage"}))
    shown = "\n".join(lines_of(panel_of(frame, 78, 11)))
    assert "○ left for later" in shown and "stage" not in shown


IMPLICIT = "without checking them, which is why the enumeration is called implicit."


@pytest.mark.parametrize(
    ("problem", "flags", "expected"),
    [
        ("first", "", f"The search checked 4 of the 16 combinations. It ruled out the other 12 {IMPLICIT}"),
        (
            "first",
            "--max-steps 4",
            "The search stopped early. Of the 16 combinations, it had checked 3 and ruled out 6, which left 7.",
        ),
        (
            "first",
            "--find feasible --tests none",
            "The search checked all 16 combinations, so it ruled out none without checking.",
        ),
        (
            at_least_one(17),
            "--algorithm shift --additions none --max-steps 1",
            "The search checked 1 of the 131,072 combinations before it stopped. "
            "There are too many combinations to count how many it had ruled out.",
        ),
        (
            at_least_one(17),
            "--algorithm shift",
            f"The search checked 2 of the 131,072 combinations. It ruled out the other 131,070 {IMPLICIT}",
        ),
        (
            at_least_one(30),
            "--algorithm shift",
            f"The search checked 2 of the 2^30 combinations. It ruled out all the others {IMPLICIT}",
        ),
    ],
    ids=lambda value: value[:16],
)
def test_the_last_screen_counts_the_whole_run(problem, flags, expected):
    assert final_counts_text(last_frame(problem, flags)) == expected


def test_a_ledger_that_cannot_count_says_only_what_is_checked():
    frame = frame_at(replay_of(at_least_one(17), "--algorithm shift"), 0)
    assert lines_of(panel_of(frame, 78, 11)) == [" 131,072 combinations: 1 checked, 131,071 not checked"]
