"""A stray word or cell leaves the optimum alone, or else it is mentioned. It never changes it in silence."""

import random

import pytest
from openpyxl.utils import get_column_letter
from workbooks import book_of, saved, set_solver

from balasviz import InputError, load, solve

WORDS = [
    "note",
    "s.a.",
    "ehdoilla",
    "min",
    "Minimum",
    "kg",
    "Total",
    "draft2",
    "y",
    "x9",
    "итого",
    "bin",
    "end",
]
TEXTS = [
    "maximize 5 x1 + 4 x2 + 3 x3\nsubject to\n2 x1 + 3 x2 + x3 <= 4\n- x1 + x2 >= 0\n",
    "min 5 tea + 4 cake + 3 jam\n2 tea + 3 cake + jam >= 4\ntea + jam <= 1\n",
    "Maximize\n obj: 5 a + 4 b + 3 c\nSubject To\n r: 2 a + 3 b + c <= 4\n"
    "Bounds\n c <= 2\nBinary\n a b\nGeneral\n c\nEnd\n",
    "max: 5 a + 4 b + 3 c;\nr: 2 a + 3 b + c <= 4;\nc <= 2;\nbin a, b;\nint c;\n",
    "* opb\nmin: +5 x1 +4 x2 +3 x3 ;\n+2 x1 +3 x2 +1 x3 >= 4 ;\n",
    "\\max 5 x_1 + 4 x_2 + 3 x_3 \\\\\n\\text{s.t.} 2 x_1 + 3 x_2 + x_3 \\le 4 \\\\\n- x_1 + x_2 \\ge 0\n",
]
TABLES = [
    [["", "a", "b", "c"], ["max", 5, 4, 3], ["r", 2, 3, 1, "<=", 4], ["s", 1, -1, 2, "<=", 2]],
    [["Plan"], [], ["", "", "a", "b", "c", "Total"], ["", "Profit", 5, 4, 3], ["", "r", 2, 3, 1, 0, "<=", 4]],
    [["Item", "Value", "Weight"], ["a", 5, 2], ["b", 4, 3], ["c", 3, 1], [], ["Capacity", "", 4]],
]
WITH_FORMULAS = [
    ["", "a", "b", "c"],
    ["Take", 0, 0, 0],
    ["Profit", 5, 4, 3, "=SUMPRODUCT(B2:D2,B3:D3)"],
    [],
    ["r", 2, 3, 1, "=SUMPRODUCT(B2:D2,B5:D5)", "<=", 4],
]


def outcome(path):
    """The optimum, and all that was said."""
    try:
        result = solve(load(path))
    except InputError as error:
        return "refused", {str(error)}
    return result.objective, set(result.notices)


def assert_not_silent(clean, changed, marks, context):
    assert clean[0] != "refused", clean
    if changed[0] not in (clean[0], "refused"):
        news = " ".join(changed[1] - clean[1])
        assert any(mark in news for mark in marks), (context, changed)


@pytest.mark.parametrize("text", TEXTS)
def test_a_stray_word_anywhere(tmp_path, text):
    (path := tmp_path / "problem.txt").write_text(text, "utf-8")
    clean, rng = outcome(path), random.Random(text)
    for at in [0, *(k for k, char in enumerate(text) if char in " \n")]:
        for word in rng.sample(WORDS, 6):
            changed = text[:at] + rng.choice([" {} ", "\n{}\n", "\n{} ", " {}\n"]).format(word) + text[at:]
            path.write_text(changed, "utf-8")
            assert_not_silent(clean, outcome(path), [word], changed)


def with_strays(rows, rng, count):
    """Copies of the table with one more cell, and what a message about it would hold."""
    for _ in range(count):
        grid = [[*row, *[""] * (10 - len(row))] for row in [*rows, [], [], []]]
        row, column = rng.choice(
            [(r, c) for r, line in enumerate(grid) for c, cell in enumerate(line) if cell == ""]
        )
        grid[row][column] = stray = rng.choice([*WORDS, 0, 1, 7, 2026, -3, "<=", "<= 3"])
        yield grid, [str(stray), f"{get_column_letter(column + 1)}{row + 1}", f"Row {row + 1}"]


@pytest.mark.parametrize("rows", TABLES)
def test_a_stray_cell_in_a_table(tmp_path, rows):
    def read(grid):
        (path := tmp_path / "table.csv").write_text(
            "\n".join(",".join(map(str, row)) for row in grid), "utf-8"
        )
        return outcome(path)

    clean = read(rows)
    for grid, marks in with_strays(rows, random.Random(1), 600):
        assert_not_silent(clean, read(grid), marks, grid)


@pytest.mark.parametrize("solver", [True, False])
def test_a_stray_cell_in_a_workbook(tmp_path, solver):
    def read(grid):
        book = book_of(Plan=[[None if cell == "" else cell for cell in row] for row in grid])
        if solver:
            set_solver(book.active, "B2:D2", "E3", [("E5", "<=", "G5"), ("B2:D2", "bin")])
        return outcome(saved(book, tmp_path))

    clean = read(WITH_FORMULAS)
    for grid, marks in with_strays(WITH_FORMULAS, random.Random(2), 120):
        assert_not_silent(clean, read(grid), marks, grid)
