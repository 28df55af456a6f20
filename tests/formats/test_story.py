"""A problem's story is the prose at the top of its file. It is never algebra, or a header that a program wrote."""

import pytest

from balasviz import load, parse
from balasviz.formats.examples import EXAMPLES, example_description, example_text
from balasviz.formats.for_solvers import write_lp, write_mps
from balasviz.problem.model import model_of, story_of_problem, with_stages
from balasviz.tui.editor import TEMPLATE

STORY = "A baker buys mixers, and has little money."
FIRST, SECOND = "A baker buys mixers,", "and has little money."
TYPED = "max 3x + 2y\nsubject to\nx + y <= 1\n"
LATEX = "\\begin{align*}\n\\max\\ & 3x + 2y \\\\\n& x + y \\le 1\n\\end{align*}\n"
LP_SOLVE = "max: 3x + 2y;\nc: x + y <= 1;\nbin x, y;\n"
LINDO = "MAX 3 X + 2 Y\nST\nX + Y <= 1\nEND\nINT 2\n"
OPB = "min: +3 x1 +2 x2;\n+1 x1 +1 x2 >= 1;\n"
MPS = "NAME p\nROWS\n N z\n G c\nCOLUMNS\n x z 3 c 1\n y z 2 c 1\nRHS\n R c 1\nENDATA\n"
TABLE = ",x,y\nmax,3,2\nc,1,1,<=,1\n"

WITH_STORY = {
    "typed": f"# {FIRST}\n# {SECOND}\n{TYPED}",
    "after blank lines": f"\n\n  # {STORY}\n{TYPED}",
    "first paragraph": f"# {STORY}\n#\n# She is in a hurry.\n{TYPED}",
    "after a name": f"# Exercise 3\n\n# {STORY}\n{TYPED}",
    "in a frame": f"##########\n# {STORY}\n# ----------\n{TYPED}",
    "above old algebra": f"# {STORY}\n# max 3 chairs + 2 tables\n{TYPED}",
    "below old algebra": f"# wood: 3x + 2y <= 4\n# {STORY}\n{TYPED}",
    "below options": f"# --tests gz\n# {STORY}\n{TYPED}",
    "LP": f"\\ {FIRST}\n\\{SECOND}\n{TYPED}",
    "LP block": f"\\* {FIRST}\n   {SECOND} *\\\n{TYPED}",
    "LP with an encoding": f"\\ENCODING=ISO-8859-1\n\\ {STORY}\n{TYPED}",
    "lp_solve": f"// {FIRST}\n// {SECOND}\n{LP_SOLVE}",
    "lp_solve block": f"/*\n * {FIRST}\n * {SECOND}\n */\n\n/* Objective function */\n{LP_SOLVE}",
    "LINDO": f"! {FIRST}\n! {SECOND}\n{LINDO}",
    "LINDO title": f"TITLE {STORY}\n{LINDO}",
    "OPB": f"* #variable= 2 #constraint= 1\n* {STORY}\n{OPB}",
    "MPS": f"*SENSE:Minimize\n*\n* {FIRST}\n* {SECOND}\n{MPS}",
    "table title": f'"{STORY}",,\n{TABLE}',
    "table comment": f"# {STORY}\n{TABLE}",
    "title": f"{FIRST}\n{SECOND}\n\nObjective:\n{TYPED}",
    "title before an arrow": f"{STORY}\nz = 3x + 2y -> max\nx + y <= 1",
    "Markdown": f"## Exercise 3\n\n**{STORY}**\n\n```\n{TYPED}```\n",
    "Markdown fence": f"```\n# {STORY}\n{TYPED}```\n",
    "LaTeX comment": f"% !TEX program = pdflatex\n% {STORY}\n{LATEX}",
    "LaTeX text": f"\\documentclass{{article}}\n\\begin{{document}}\n\\textbf{{{FIRST}}} {SECOND}\n{LATEX}",
    "homework": f"# {STORY}\n{TYPED}work\n# I did this alone.\nx=1 y=0: solution 3\n",
}
WITHOUT_STORY = {
    "no comment": TYPED,
    "a later comment": f"max 3x + 2y\n# {STORY}\nx + y <= 1",
    "old algebra": f"# max 3x\n# subject to\n# x <= 1\n{TYPED}",
    "old declaration": f"// int chairs, tables;\n{LP_SOLVE}",
    "heading": f"/* Objective function */\n{LP_SOLVE}",
    "CPLEX": f"\\ENCODING=ISO-8859-1\n\\Problem name: my model\n{TYPED}",
    "Gurobi": f"\\ Model my model\n\\ LP format - for model browsing.\n{TYPED}",
    "HiGHS": f"\\ File written by HiGHS .lp file handler\n{TYPED}",
    "SCIP": f"\\ SCIP STATISTICS\n\\   Constraints : 8\n{TYPED}",
    "PuLP": f"\\* My_model *\\\n{TYPED}",
    "Pyomo": f"\\* Source Pyomo model name=unknown *\\\n{TYPED}",
    "MIPLIB": f"*NAME: p\n*BEST SOLN: 2 (opt)\n*\n*COMMENTS: pure binary problem\n{MPS}",
    "lp_solve's MPS": f"*<meta creator='lp_solve v5.5'>\n*<meta rows=1>\n{MPS}",
    "OPB header": f"* #variable= 2 #constraint= 1\n{OPB}",
    "table": TABLE,
    "headings after #": "# item name,value,weight\na,3,1\nb,2,1\nCapacity,,1",
    "LaTeX commands": f"\\section*{{My first problem}}\n{LATEX}",
    "the editor's template": TEMPLATE,
}


def story(text):
    return story_of_problem(parse(text))


@pytest.mark.parametrize("case", WITH_STORY)
def test_the_story_is_the_prose_at_the_top(case):
    assert story(WITH_STORY[case]) == STORY


@pytest.mark.parametrize("case", WITHOUT_STORY)
def test_what_is_not_a_story(case):
    assert story(WITHOUT_STORY[case]) == ""


@pytest.mark.parametrize(
    "lines",
    [
        ["Let x = 1 if we buy the oven", "and let y = 1 if we buy the pan"],
        ["We must satisfy both", "constraints."],
        ["The lathe is in (constraint", "2)."],
        ["Maximum coverage of a town"],
        ["Buy a van"],
        ["面包师购买搅拌机"],
    ],
)
def test_prose_that_resembles_something_else_is_kept(lines):
    assert story("".join(f"# {line}\n" for line in lines) + TYPED) == " ".join(lines)


def test_a_title_is_kept_as_it_was_typed():
    assert story(f"Mixers — a choice (part one)\n{TYPED}") == "Mixers — a choice (part one)"


def test_a_long_story_is_cut_after_a_word():
    assert story(f"# {'mixers ' * 200}\n{TYPED}") == "mixers " * 85 + "…"


def test_a_story_cannot_control_the_terminal():
    assert story(f"# A red \x1b[31m baker\n{TYPED}") == "A red \\x1b[31m baker"


def test_the_story_stays_when_the_stages_change():
    problem = parse(f"# {STORY}\nmax x + y\nx + y <= t\nstages t = 1, 2")
    assert story_of_problem(with_stages(problem, [0, 1])) == STORY


@pytest.mark.parametrize("write", [write_lp, write_mps])
@pytest.mark.parametrize(
    "text", ["max `red wine`", "max x + 2", "max 1/3 x", "max x\nx <= t\nstages t = 0, 1"]
)
def test_the_comments_of_an_export_are_not_a_story(write, text):
    written = write(model_of(parse(text)))
    assert written[0] in "\\*" and story(written) == ""


def test_the_instructions_on_a_worksheet_are_not_a_story(command, tmp_path):
    command("worksheet", "--algorithm", "best-completion", "--count", 1, "-o", tmp_path)
    (path,) = tmp_path.glob("sheet-*.txt")
    assert "hand in" in path.read_text("utf-8") and story_of_problem(load(path)) == ""


@pytest.mark.parametrize("name", EXAMPLES)
def test_each_example_has_a_story_and_a_description(name):
    paragraph = example_text(name).partition("\n#\n")[0]
    assert story_of_problem(load(name)) == " ".join(paragraph.replace("#", "").split())
    assert paragraph.endswith(".") and example_description(name)
