"""Check the list of marks that a teacher gets, and which problems count as the ones that were set."""

import csv
import json

import pytest

PHRASES = {
    "not set": "NOT ONE OF THE ASSIGNED PROBLEMS",
    "count of not set": " of them, the problem is not one of the assigned",
    "empty folder": "contains no file",
}
PROBLEM = "min 3a + 5b\nst\n2a + 4b >= 2\na + b <= 1\n"
RIGHT_WORK = "work\na=1 b=0: solution\na=0: bound\na=1 b=1: row 2\n"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """Hand in two right files, a wrong one, one on another problem, and one that cannot be read."""
    monkeypatch.chdir(tmp_path)
    files = {
        "sheet.txt": PROBLEM,
        "in/a.txt": PROBLEM + RIGHT_WORK,
        "in/b.txt": PROBLEM + RIGHT_WORK,
        "in/c-wrong.txt": PROBLEM + "work\nall: bound\n",
        "in/d.txt": PROBLEM.replace("5b", "6b") + RIGHT_WORK,
        "in/e.txt": "???",
    }
    (tmp_path / "in").mkdir()
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    return tmp_path


def test_each_line_names_its_sheet_only_if_problems_were_given(command, folder):
    plain, compared = command("mark", "in"), command("mark", "in", "--problems", "sheet.txt")
    for result, has_sheets in (plain, False), (compared, True):
        lines = result.stdout.splitlines()
        assert [line.split()[1] for line in lines] == ["right", "right", "wrong", "right", "unreadable"]
        assert ["(problem: sheet)" in line for line in lines] == [has_sheets] * 3 + [False] * 2
        assert [PHRASES["not set"] in line for line in lines] == [False] * 3 + [has_sheets, False]
        assert [" 6:" in line for line in lines[:4]] == [False, False, True, False]
        assert all(count in result.stderr for count in ("5 files", "3 right", "1 wrong", "1 unreadable"))
        assert ("In 1" + PHRASES["count of not set"] in result.stderr) == has_sheets
    assert (
        PHRASES["count of not set"]
        not in command("mark", "in/a.txt", "in/e.txt", "--problems", "sheet.txt").stderr
    )


def test_the_statuses_line_up_unless_a_name_is_very_long(command, folder):
    def columns(*names):
        for name in names:
            (folder / name).write_text(PROBLEM + RIGHT_WORK)
        return [line.index("right") for line in command("mark", *names).stdout.splitlines()]

    assert columns("a", "b" * 12) == [14, 14]
    assert columns("a", "b" * 45) == [42, 47]


def test_csv_and_json_hold_the_same_marks(command, folder):
    words = ["mark", "in", "--problems", "sheet.txt"]
    records = json.loads(command(*words, "--json").stdout)
    assert [(one["set"], one["sheet"]) for one in records] == [(True, "sheet")] * 3 + [(False, None)] * 2
    assert [one["objective"] for one in records] == [3, 3, None, 3, None]
    rows = list(csv.DictReader(command(*words, "--csv").stdout.splitlines()))
    assert [(row["set"], row["sheet"]) for row in rows] == [("true", "sheet")] * 3 + [("false", "")] * 2
    assert [(row["file"], row["status"]) for row in rows] == [(one["file"], one["status"]) for one in records]


@pytest.mark.parametrize(
    ("problem", "is_set"),
    [
        ("min 5B + 3A\nst\nA + B <= 1\n-2A - 4B <= -2\n", True),
        ("min 3a + 5b\nst\n2a + 4b >= 2\na + b <= 1\na + b <= 1\n", True),
        ("max 3a + 5b\nst\n2a + 4b >= 2\na + b <= 1\n", False),
        ("min 3a + 5b + 1\nst\n2a + 4b >= 2\na + b <= 1\n", False),
        ("min 3a + 5b\nst\n2a + 4b <= 2\na + b <= 1\n", False),
        ("min 3a + 5b\nst\n2a + 4b >= 2\na + b = 1\n", False),
        ("min 3a + 5b\nst\n2a + 4b >= 2\n", False),
        ("min 3a + 5b + 0c\nst\n2a + 4b >= 2\na + b <= 1\n", False),
    ],
)
def test_only_the_same_problem_counts_as_set(command, folder, problem, is_set):
    (folder / "again.txt").write_text(problem + "work\nall\n")
    assert (
        json.loads(command("mark", "again.txt", "--problems", "sheet.txt", "--json").stdout)[0]["set"]
        == is_set
    )


def test_two_variables_that_differ_only_in_letter_case_are_told_apart(command, folder):
    (folder / "twins.txt").write_text("min a + 2A\nst\n3a + 4A >= 1\n")
    (folder / "swapped.txt").write_text("min a + 2A\nst\n4a + 3A >= 1\nwork\nall\n")
    assert not json.loads(command("mark", "swapped.txt", "--problems", "twins.txt", "--json").stdout)[0][
        "set"
    ]


def test_a_folder_of_problems_may_hold_other_files_too(command, folder):
    (folder / "set").mkdir()
    (folder / "set" / "a-notes.txt").write_text("???")
    (folder / "set" / "week5.txt").write_text(PROBLEM)
    assert (
        json.loads(command("mark", "in/a.txt", "--problems", "set", "--json").stdout)[0]["sheet"] == "week5"
    )


def test_an_empty_folder_gets_a_line_of_its_own(command, folder):
    (folder / "in" / "nothing").mkdir()
    last = json.loads(command("mark", "in", "--json").stdout)[-1]
    assert last["file"].endswith("nothing") and PHRASES["empty folder"] in last["why"]
