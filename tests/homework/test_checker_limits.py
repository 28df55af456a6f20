"""Check the limits of a work file at their exact values, and how each line of it is read."""

import json

import pytest
from recalculation import example_from

import balasviz
from balasviz.formats.load import open_source
from balasviz.homework.hand.desk import Desk
from balasviz.homework.proof import relaxation
from balasviz.homework.proof.reading import LineReader
from balasviz.methods import CATALOGUE
from balasviz.problem.errors import InputError, fault_of
from balasviz.teach.by_hand import form_for_hand

PHRASES = {
    "too many variables": "at most 16 variables",
    "too many constraints": "at most 100 constraints",
    "too many lines": "10,000 lines",
    "line too long": "2,000 characters",
    "problem too long": "50,000 characters",
    "file too large": "than 1 MB",
    "too many programs": "need a linear program",
    "unknown variable": "is not a variable",
    "ambiguous variable": "could be any of",
    "both values": "both values",
    "not free": "free variables may follow 'with'",
    "other value": "but the set disagrees",
    "two values of z": "two different values",
    "unknown constraint": "no constraint",
    "expected a node": "a node, such as",
    "expected a value": "the value 0 or 1",
    "expected a bracket": "closing bracket",
    "expected a constraint": "name or number",
    "expected the end": "xpected the end of the line",
    "line ends early": "found the end of the line",
    "suggestion": "Did you mean",
    "no work": "no search to mark",
    "heading missing": "'work' is missing",
    "no problem": "no problem above",
}
PROBLEM = example_from([3, 5, 6], [([-2, -4, -5], -6), ([1, 1, 1], 2)]).text
FIRST_LINE_OF_WORK = PROBLEM.count("\n") + 2


def allow_programs(monkeypatch, count):
    """Lower the limit of 2,000 linear programs, which would take too long to reach."""
    monkeypatch.setattr(relaxation, "MOST_PROGRAMS", count)


def error_in_hand(path):
    """Return the place of the error that `balasviz hand` reports when it opens this file."""
    with pytest.raises(balasviz.InputError) as raised:
        Desk(CATALOGUE, open_source(path))
    return fault_of(raised.value)[1]


@pytest.fixture
def mark(command, tmp_path):
    def mark_text(text, *flags):
        (tmp_path / "work.txt").write_bytes(text.encode())
        return json.loads(command("mark", tmp_path / "work.txt", "--json", *flags).stdout)[0]

    return mark_text


def cases_in(text):
    return {case for case, phrase in PHRASES.items() if phrase in text}


def padded(text, length):
    return text + "#" * (length - len(text) - 1) + "\n"


FILES_OF_A_SIZE = {
    "too many variables": (16, lambda n: example_from([1] * n, [([-1] * n, -1)]).text + "work\nall\n"),
    "too many constraints": (100, lambda m: example_from([1, 1], [([-1, -1], -1)] * m).text + "work\nall\n"),
    "too many lines": (10_000, lambda count: PROBLEM + "work\nall\n" + "#\n" * (count - 1)),
    "line too long": (2_000, lambda length: PROBLEM + "work\n" + padded("all ", length + 1)),
    "problem too long": (50_000, lambda length: padded(PROBLEM, length) + "work\nall\n"),
    "file too large": (1_000_000, lambda size: padded(PROBLEM + "work\nall\n", size)),
}


@pytest.mark.parametrize("case", FILES_OF_A_SIZE)
def test_a_file_at_a_limit_is_marked_and_one_beyond_it_is_refused(mark, case):
    limit, file_of = FILES_OF_A_SIZE[case]
    assert mark(file_of(limit))["status"] == "unfinished"
    beyond = mark(file_of(limit + 1))
    assert (beyond["status"], cases_in(beyond["why"])) == ("unreadable", {case})
    lines = {"too many lines": FIRST_LINE_OF_WORK + 10_000, "line too long": FIRST_LINE_OF_WORK}
    assert beyond["line"] == lines.get(case)


def test_each_node_counts_once_towards_the_limit_on_linear_programs(mark, monkeypatch):
    work = f"{PROBLEM}work\nx1=1: bound\nx2=1: bound\nx1=1: bound\n"
    allow_programs(monkeypatch, 2)
    assert mark(work, "--relaxation")["status"] == "wrong"
    allow_programs(monkeypatch, 1)
    assert cases_in(mark(work, "--relaxation")["why"]) == {"too many programs"}


@pytest.mark.parametrize(
    ("text", "case"),
    [
        (PROBLEM, "no work"),
        (PROBLEM + "x1=1: bound\nx1=0: bound\n", "heading missing"),
        ("\nwork\nx1=1: bound\n", "no problem"),
    ],
)
def test_a_file_that_lacks_a_part_is_told_which(mark, text, case):
    assert cases_in(mark(text)["why"]) == {case}


# In each line, the sign ^ stands before the place that the error must point at.
FAULTY_LINES = {
    "x1=1 ^x9=1: bound": {"unknown variable"},
    "x1=1 x2=^2: bound": {"expected a value"},
    "x1=1 x2=^": {"expected a value", "line ends early"},
    "x1=1 ^x1=0: bound": {"both values"},
    "x1=0, ^x2=x1=1: bound": {"both values"},
    "(x1=1 x2=1^: bound": {"expected a bracket"},
    "^hello": {"expected a node"},
    "x1=1: solution with ^x1=0": {"not free"},
    "x1=0: solution with ^x1=0": {"not free"},
    "x1=1: solution {^x2, x3}": {"other value"},
    "x1=0: solution {^x1, x2}": {"other value"},
    "x1=1 x2=1: solution 8 (z = ^9)": {"two values of z"},
    "x1=1 x2=1: solution ^1/0": set(),
    "x1=1: row ^3": {"unknown constraint"},
    "x1=1: row ^0": {"unknown constraint"},
    "x1=1: row ^cost": {"unknown constraint"},
    "x1=1: row^": {"expected a constraint", "line ends early"},
    "x1=1: row 1 ^of course": {"expected the end"},
    "x1=1: ^buond 8": {"suggestion"},
    "x1=1: ^zzz": set(),
    "x1=1: branch on ^x9": {"unknown variable"},
}


@pytest.mark.parametrize("line", FAULTY_LINES)
def test_an_unreadable_line_is_reported_with_its_cause_and_its_place(mark, tmp_path, line):
    marked = mark(f"{PROBLEM}work\nall\n{line.replace('^', '')}\n")
    assert (marked["status"], marked["line"]) == ("unreadable", FIRST_LINE_OF_WORK + 1)
    assert cases_in(marked["why"]) == FAULTY_LINES[line]
    assert marked["why"][-1] in ".?" and marked["why"][-2] not in ".?"
    error = error_in_hand(tmp_path / "work.txt")
    assert error.line == FIRST_LINE_OF_WORK + 1
    assert line.replace("^", "")[error.column - 1 :].lstrip() == line.partition("^")[2]


@pytest.mark.parametrize(
    ("line", "named"),
    [
        ("x9=1: bound", ["'x9'", "x1, x2 and x3"]),
        ("x1=1: row c9", ["'c9'", "c1 and c2"]),
        ("hello", ["'x1=1", "'hello'"]),
        ("x2=0 x1=1: solution {x2}", ["x2"]),
        ("x1=1: buond 8", ["bound?"]),
    ],
)
def test_an_error_names_what_was_typed_and_what_the_problem_has(mark, line, named):
    why = mark(f"{PROBLEM}work\nall\n{line}\n")["why"]
    assert [words for words in named if words not in why] == []


@pytest.mark.parametrize(
    ("line", "status", "objective"),
    [
        ("x1=x2=1, x3=0: solution", "unfinished", 8),
        ("x1=1 x2==1: solution", "unfinished", 8),
        ("x1=1: solution 8 with x2=1", "unfinished", 8),
        ("x1=1 x3=0: solution with x2=1", "unfinished", 8),
        ("x2=1 x3=0: solution {x1, x2}", "unfinished", 8),
        ("x1=1 x2=1: solution (8)", "unfinished", 8),
        ("x1=1 x2=1: solution 8 (3)", "unfinished", 8),
        ("x1=1 x2=1: solution (9)", "wrong", None),
        ("x1=1 x2=1: solution - 8", "wrong", None),
        ("x1=0 x2=0: infeasible (row c1)", "unfinished", None),
        ("x1=0 x2=0: infeasible by constraint 2", "unproved", None),
        ("x1=0 x2=0: row 1", "unfinished", None),
        ("x1=0 x2=0: row 2", "unproved", None),
        ("x1=0 x2=0: row C1", "unfinished", None),
        ("x1=1 x2=1 x3=1: row #2", "unfinished", None),
        ("root: branch on x2", "unfinished", None),
        ("x1=1: branch.", "unfinished", None),
        ("`x1`=1 `x2`=1: solution", "unfinished", 8),
    ],
)
def test_a_line_means_what_it_says(mark, line, status, objective):
    marked = mark(f"{PROBLEM}work\nall\n{line}\n")
    assert (marked["status"], marked["objective"]) == (status, objective), marked["why"]


def test_the_exact_spelling_of_a_name_wins_and_a_doubtful_one_is_refused(mark):
    problem = "min 1 ab + 2 AB + 4 `a b` + 8 `a b c`\nst\nab + AB + `a b` + `a b c` >= 0\nwork\nall\n"
    values = [mark(f"{problem}{name}=1: solution")["objective"] for name in ("ab", "AB", "a b", "A B C")]
    assert values == [1, 2, 4, 8]
    why = mark(f"{problem}Ab=1: solution")["why"]
    assert cases_in(why) == {"ambiguous variable"} and "'Ab'" in why and "ab and AB" in why


def test_either_side_of_an_equation_can_close_a_node(mark):
    problem = "min a + b + c\nst\nfirst: a + c >= 0\nsecond: a + b = 1\nwork\n"
    for name in "second", "2":
        work = f"a=0 b=0: row {name}\na=1 b=1: row {name}\na=1 b=0: solution\na=0 b=1: bound"
        assert mark(problem + work)["status"] == "right"


def test_an_unreadable_value_of_a_solution_is_pointed_at():
    line = "x1=1: solution z = 1/0"
    with pytest.raises(InputError) as caught:
        LineReader(form_for_hand(open_source("first").problem)).claim(line, 1)
    assert fault_of(caught.value).place.column == line.index("1/0") + 1
