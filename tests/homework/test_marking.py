"""`mark` accepts any right search, and gives brute force's verdict on a damaged one."""

import csv
import json
import os
import random
import re
from collections import Counter

import pytest
from helpers import from_rows, meaning, random_problem, run_of
from students import Line, Paper, damaged, work_by_free_choice, work_of_a_run, work_with_linear_programs

import balasviz
from balasviz.formats.examples import example_text
from balasviz.formats.load import from_text
from balasviz.homework.hand.desk import Desk
from balasviz.homework.marking import mark_file
from balasviz.methods import CATALOGUE

# The tests count lines, so the example's story is replaced by a comment of one line.
FIRST = "# first\n" + re.sub(r"(?m)^#.*\n", "", example_text("first")).lstrip()
WORK = """work
  x1=1 x2=1: solution 8
  x1=1 x2=0 x3=1: bound
  x1=1 x2=0 x3=0: row 1
  x1=0 x4=0: row 2
  x1=0 x4=1 x2=1: bound
  x1=0 x4=1 x2=0: bound
"""


@pytest.fixture
def marked(tmp_path):
    def mark(text, relaxation=False):
        (tmp_path / "work.txt").write_text(text, encoding="utf-8")
        return mark_file(str(tmp_path / "work.txt"), relaxation)

    return mark


def papers(count, most=6):
    for seed in range(count):
        problem = random_problem(seed, most=most, integers=False)
        yield seed, problem, Paper(problem)


def integer_paper(seed):
    rng = random.Random(seed)
    costs = [rng.randint(-9, 9) for _ in range(rng.randint(2, 7))]
    rows = [[rng.choice([-7, -5, -3, -2, 1, 2, 4, 6]) for _ in costs] for _ in range(rng.randint(1, 3))]
    return Paper(from_rows(costs, [(row, sum(row) // 2 + rng.randint(-5, 2)) for row in rows]))


@pytest.mark.parametrize("method", ["additive", "additive --ties first", "best-completion", "look-ahead"])
def test_the_work_of_each_classroom_method_is_right(marked, method):
    for seed, problem, paper in papers(150):
        if "additive" in method and any(one.lower == one.upper for one in problem._model.variables):
            continue  # the additive form leaves out a variable that a row fixes
        mark = marked(paper.file(work_of_a_run(paper, run_of(problem, f"--algorithm {method}"))))
        assert (mark.status, mark.objective) == ("right", paper.optimum()), (seed, mark.why)


@pytest.mark.parametrize("relaxation", [False, True])
def test_free_choices_are_right(marked, relaxation):
    for seed, _, paper in papers(200):
        mark = marked(paper.file(work_by_free_choice(paper, random.Random(seed))), relaxation)
        assert (mark.status, mark.objective) == ("right", paper.optimum()), (seed, mark.why)


def test_bounds_from_linear_programs_are_right_only_with_the_flag(marked):
    without = Counter()
    for seed in range(150):
        paper = integer_paper(seed)
        text = paper.file(lines := list(work_with_linear_programs(paper, random.Random(seed))))
        mark = marked(text, relaxation=True)
        assert (mark.status, mark.objective) == ("right", paper.optimum()), (seed, mark.why)
        status = paper.verdict(lines)[0]
        assert marked(text).status == status, seed
        without[status] += 1
    assert without["unproved"] > 10 and without["wrong"] > 10


def test_a_damaged_line_gets_the_verdict_of_brute_force(marked):
    seen = Counter()
    for seed, _, paper in papers(200, most=5):
        rng = random.Random(seed)
        right = list(work_by_free_choice(paper, rng))
        for _ in range(5):
            lines = damaged(paper, right, rng)
            status, place, objective = paper.verdict(lines)
            mark, line = marked(paper.file(lines)), None if place is None else paper.line_number(place)
            assert (mark.status, mark.line, mark.objective) == (status, line, objective), paper.file(lines)
            seen[status] += 1
    assert min(seen[status] for status in ("right", "wrong", "unproved", "unfinished")) > 50


def test_the_relaxation_never_excuses_a_lost_solution(marked):
    seen = Counter()
    for seed in range(150):
        paper, rng = integer_paper(seed), random.Random(seed)
        lines = damaged(paper, list(work_with_linear_programs(paper, rng)), rng)
        best, wrong = None, []
        for place, (node, reason, figure, given) in enumerate(lines):
            if reason == "solution":
                values = [paper.z(x) for x in paper.inside(node | given, paper.solutions)]
                if not (values := [z for z in values if figure in (None, paper.value(z))]):
                    wrong.append(place)
                    continue
                best = min(values if best is None else [*values, best])
            inside = [] if reason == "branch" else paper.inside(node, paper.solutions)
            wrong += [place] if any(best is None or paper.z(x) < best for x in inside) else []
        mark = marked(paper.file(lines), relaxation=True)
        first_wrong = paper.line_number(wrong[0]) if wrong else None
        if mark.status == "unproved":
            assert first_wrong is None or mark.line < first_wrong, seed
        else:
            assert mark.line == first_wrong, seed
        assert mark.objective == (None if best is None else paper.value(best)), seed
        seen[mark.status] += 1
    assert len(seen) == 4


@pytest.mark.parametrize(
    "old, new, status, line, why",
    [
        ("work", "work", "right", None, "the optimum is z = 8."),
        ("solution 8", "solution 9", "wrong", 8, "{x1, x2} has z = 3 + 5 = 8, and not z = 9."),
        ("solution 8", "infeasible", "wrong", 8, "solution {x1, x2}, which has z = 3 + 5 = 8."),
        ("x3=0: row 1", "x3=0: solution", "wrong", 10, "The combination {x1} is not feasible."),
        (
            "row 2",
            "row 1",
            "unproved",
            11,
            "-6 + 4 + 5 = 3. So constraint 1 can still be satisfied. It is true that the node has no feasible "
            "solution better than z = 8, but your reason does not prove it. Use the reason 'row 2' instead.",
        ),
        ("x1=0 x4=0: row 2", "x1=0 x4=0", "unfinished", None, "x1=0 x4=0 is still open"),
        ("row", "constraint", "right", None, "z = 8"),
        ("row 2", "constriant 2", "unreadable", 11, "Did you mean constraint?"),
        ("row 2", "rwo 2", "unreadable", 11, "Did you mean row?"),
        (
            "row 2",
            "row 3",
            "unreadable",
            11,
            "There is no constraint '3'. The problem has constraints 1 and 2.",
        ),
        ("x4=0", "x9=0", "unreadable", 11, "'x9' is not a variable"),
        ("x4=0", "x4=2", "unreadable", 11, "Expected the value 0 or 1"),
        ("x4=0", "x1=1", "unreadable", 11, "both values"),
        ("solution 8", "solution 8 with x1=1", "unreadable", 8, "Only free variables"),
        ("solution 8", "solution {x1, x3}", "unreadable", 8, "fixes x2 = 1, but the set disagrees"),
        ("solution 8", "solution {x1, x2, x3} 8", "wrong", 8, "has z = 3 + 5 + 6 = 14"),
        ("solution 8", "solution {x1", "unreadable", 8, "Expected a variable"),
        ("row 2", "infeasible (x2 and x3 give 3)", "right", None, "z = 8"),
        ("work", "work 2", "unreadable", 7, "format 2"),
        (WORK, "", "unreadable", None, "no search to mark"),
        (WORK, "work\nall\n", "unfinished", None, "no line closes a node"),
    ],
)
def test_each_status_says_where_and_why(marked, old, new, status, line, why):
    mark = marked(FIRST + WORK.replace(old, new))
    assert (mark.status, mark.line) == (status, line) and why in mark.why


@pytest.mark.parametrize(
    "line",
    [
        "x1 = 1, x2 = 1: solution 8",
        "X1=1 X2=1 : SOLUTION",
        "x_1 = 1 and x_2 = 1 -> Solution, z = 8.",
        "1. (x1=1; x2=1) solution 8  # my first",
        "x1 = x2 = 1: solution 8.0",
        "x₁=1, x₂=1：solution 16/2",
        "2 x1=1 x2=1: feasible 8 (both rows hold)",
        "x1=1 x2=1: solution {x1, x2} z=8",
    ],
)
def test_lines_are_taken_as_students_type_them(marked, line):
    assert marked(FIRST + WORK.replace("x1=1 x2=1: solution 8", line)).status == "right"


def test_work_with_no_problem_above_it(marked):
    assert "no problem above" in marked(WORK).why


def test_names_are_the_problems_own(marked):
    text = """max 5 Tent + 4 `gas stove` + 2 row
    st weight: 4 Tent + 3 `gas stove` + 2 row <= 5
    binary Tent `gas stove` row
    Work
    tent=1, gas stove=1: row WEIGHT
    tent=1 `gas stove`=0 row=1: row 1
    tent=0: solution 6
    Tent=1 gas stove=0: bound"""
    assert marked(text)[1:5] == ("right", "The search proves that the optimum is z = 6.", None, 6)


def test_a_limit_by_cost_is_not_called_infeasible(marked):
    mark = marked(FIRST + "work\nx1=1 x2=1: solution\nx1=0 x2=0 x3=0 x4=1: solution")
    assert mark.status == "wrong" and "is not feasible" in mark.why
    paper = Paper(balasviz.load("first"))
    assert paper.row_shows(1, {"x1": 0, "x4": 1}, best=8) and not paper.row_shows(1, {"x1": 0, "x4": 1}, None)
    lines = [Line({"x1": 1, "x2": 1}, "solution"), Line({"x1": 0, "x4": 1}, "row", 1)]
    assert marked(paper.file(lines)).status == "unfinished"
    assert marked(paper.file(lines[::-1])).status == "wrong"
    desk = Desk(CATALOGUE, from_text(paper.file(lines)))
    desk.turn_to((-1, 4))
    assert "no better solution in this node" in desk.remark.text and "infeasible" not in desk.remark.text


@pytest.mark.parametrize(
    "text",
    [
        "max 3 work + 2 rest\nst\n work + rest <= 1\nbinary\n work\n rest\nend",
        "max 3 work + 2 rest\nst\n work + rest <= 1\nbinary\n rest\n work",
        "max 2 rest + 3\nwork\nst\nwork\n + rest <= 1\nbinary work rest",
        "max 3 work + 2 rest\nst\nwork:\n work + rest <= 1\nbinary work rest",
    ],
)
def test_a_variable_may_be_called_work(marked, text):
    assert balasviz.solve(balasviz.parse(text)).solutions == [{"work": 1}]
    lines = "\nwork\nwork=1 rest=1: row 1\nwork=1 rest=0: solution 3\nwork=0: bound\n"
    assert marked(text + lines).status == "right"


def test_every_other_command_opens_a_work_file_as_its_problem(command, tmp_path):
    (tmp_path / "mine.txt").write_text(FIRST + WORK.replace("row 2", "no idea"))
    assert meaning(balasviz.load(tmp_path / "mine.txt")) == meaning(balasviz.load("first"))
    assert command("solve", tmp_path / "mine.txt").stdout == command("solve", "first").stdout


def many(count):
    return "min " + " + ".join(f"x{j}" for j in range(1, count + 1)) + "\nst\nx1 + x2 >= 1\nwork\nall\n"


@pytest.mark.parametrize(
    "text, why",
    [
        (example_text("parametric") + "work\nall\n", "takes no stages"),
        ("max n\nst\nn <= 5\ngeneral n\nwork\nall\n", "only 0-1 variables"),
        (many(17), "at most 16 variables"),
        (FIRST + "work\n" + "x1=1\n" * 10_001, "10,000 lines"),
        (FIRST + "work\nall\n" + "x1=1 " * 1_000, "2,000 characters"),
        ("#\n" * 30_000 + FIRST + WORK, "50,000 characters"),
        (FIRST + WORK + "#" * 10**6, "1 MB"),
    ],
    ids=range(7),
)
def test_what_is_beyond_the_limits_is_refused(marked, text, why):
    mark = marked(text)
    assert mark.status == "unreadable" and why in mark.why
    assert marked(many(16)).status == "unfinished"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    files = {
        "ann.txt": FIRST + WORK,
        "=bo.txt": FIRST + WORK.replace("row 2", "row 1"),
        "cy.txt": FIRST.replace(">= 6", ">= 0").replace(">= 4", ">= 0") + "work\nall: solution 0\n",
        "di.pdf": "%PDF-1.4",
        ".hidden": "",
    }
    os.mkdir("class")
    for name, text in files.items():
        (tmp_path / "class" / name).write_text(text)
    return tmp_path / "class"


def test_json_lists_the_files_in_the_order_given(command, folder):
    result = command("mark", "./class/cy.txt", "missing.txt", "class/=bo.txt", "class/di.pdf", "--json")
    assert result.exit_code == 0
    assert [
        [one[key] for key in ("file", "status", "line", "objective")] for one in json.loads(result.stdout)
    ] == [
        ["./class/cy.txt", "right", None, 0],
        ["missing.txt", "unreadable", None, None],
        ["class/=bo.txt", "unproved", 11, 8],
        ["class/di.pdf", "unreadable", None, None],
    ]
    assert "set" not in json.loads(result.stdout)[0]


def test_work_on_an_easier_problem_is_flagged(command, folder):
    marks = json.loads(command("mark", "class", "--problems", "first", "--json").stdout)
    assert [one["set"] for one in marks] == [True, True, False, False]
    lines = command("mark", "class", "--problems", "first").stdout.splitlines()
    assert (
        len(lines) == 4
        and "NOT ONE OF THE ASSIGNED PROBLEMS" in lines[2]
        and "(problem: first) Line 11:" in lines[0]
    )


def test_a_problem_that_is_typed_again_is_still_the_one_set(command, folder):
    again = "min 4X4 + 3X1 + 5X2 + 6X3\nst\n-3X1 - X2 - 2X3 - 4X4 <= -4\nX4 + 2X1 + 4X2 + 5X3 >= 6\nwork\nall"
    (folder / "ed.txt").write_text(again)
    assert json.loads(command("mark", folder / "ed.txt", "--problems", "first", "--json").stdout)[0]["set"]


def test_csv_runs_no_formula(command, folder, monkeypatch):
    monkeypatch.chdir(folder)
    rows = list(csv.reader(command("mark", "=bo.txt", "ann.txt", "--csv").stdout.splitlines()))
    assert [row[:4] for row in rows] == [
        ["file", "status", "line", "objective"],
        ["'=bo.txt", "unproved", "11", "8"],
        ["ann.txt", "right", "", "8"],
    ]


def test_a_students_text_cannot_drive_the_terminal(command, folder):
    (folder / "\x1b[2J\n.txt").write_text(FIRST + "work\nall\nx1=1: \x1b[31m")
    printed = command("mark", folder).stdout
    assert "\x1b" not in printed and len(printed.splitlines()) == 5


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_pipe_in_the_folder_holds_nothing_up(command, folder):
    os.mkfifo(folder / "pipe")
    assert "not an ordinary file" in command("mark", folder).stdout


@pytest.mark.parametrize("flags", [["--json", "--csv"], ["--problems", "nowhere"], ["--problems", "empty"]])
def test_the_teachers_own_mistakes_stop_the_marking(command, folder, flags):
    os.mkdir("empty")
    result = command("mark", "class", *flags)
    assert result.exit_code == 2 and not result.stdout


def test_a_folder_for_each_student_and_one_that_is_not_there(command, tmp_path):
    problem = "min a + b\nst\n a + b >= 1\n"
    for name, work in ("ann", "work\nall: solution 1 with a=1"), ("bo", "a=1: solution 1"):
        (tmp_path / "in" / name).mkdir(parents=True)
        (tmp_path / "in" / name / "sheet.txt").write_text(problem + work)
    (tmp_path / "in" / "round").symlink_to(tmp_path / "in")
    result = command("mark", tmp_path / "in", tmp_path / "absent", "--json")
    marks = json.loads(result.stdout)
    assert [one["status"] for one in marks] == ["right", "unreadable", "unreadable", "unreadable"]
    assert "'work' is missing" in marks[1]["why"] and "no file or folder" in result.stderr


@pytest.mark.parametrize("heading", ["", "work\n"])
def test_one_huge_line_of_claims_is_refused(command, tmp_path, heading):
    (tmp_path / "huge.txt").write_text(f"min a\nst\na >= 1\n{heading}" + "a=1:bound " * 90_000 + "+\n")
    assert command("mark", tmp_path / "huge.txt").stdout.split()[1] == "unreadable"


BARE_PROBLEM = "minimize 3x1 + 5x2 + 6x3 + 4x4\n2x1 + 4x2 + 5x3 + x4 >= 6\n3x1 + x2 + 2x3 + 4x4 >= 4\n"


@pytest.mark.parametrize(
    ("claim", "status"),
    [
        ("x1=1 x2=1: solution (z = 3)", "wrong"),
        ("x1=1 x2=1: solution (3)", "wrong"),
        ("x1=1 x2=1: feasible (cost 3, the best so far)", "wrong"),
        ("x1=1 x2=1: solution {x1, x2} (z = 3 + 5 = 9)", "wrong"),
        ("x1=1 x2=1: solution with x3=0 (z=3)", "wrong"),
        ("x1=1 x2=1: solution 8 (z = 3)", "unreadable"),
        ("x1=1 x2=1: solution (z = 8)", "unfinished"),
        ("x1=1 x2=1: solution 8 (z = 3 + 5 = 8)", "unfinished"),
        ("x1=1 x2=1: solution 8 (better than z = 9)", "unfinished"),
        ("x1=1 x2=1: solution (node 3)", "unfinished"),
    ],
)
def test_a_value_in_brackets_is_checked(command, tmp_path, claim, status):
    (tmp_path / "w.txt").write_text(f"{BARE_PROBLEM}work\n{claim}\n")
    assert json.loads(command("mark", tmp_path / "w.txt", "--json").stdout)[0]["status"] == status


def test_a_problem_that_mixes_letter_cases_is_not_the_one_that_was_set(command, tmp_path):
    objective, constraints = BARE_PROBLEM.split("\n", 1)
    for name, text in {
        "set": BARE_PROBLEM,
        "upper": BARE_PROBLEM.upper(),
        "mixed": f"{objective}\n{constraints.upper()}",
    }.items():
        (tmp_path / name).write_text(text + ("" if name == "set" else "work\nall: bound\n"))
    marks = command("mark", tmp_path / "upper", tmp_path / "mixed", "--problems", tmp_path / "set", "--json")
    assert [one["set"] for one in json.loads(marks.stdout)] == [True, False]
