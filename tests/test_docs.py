"""The docs' examples run, and their references hold."""

import doctest
import pkgutil
import re
import shlex

import pytest
from helpers import ROOT, run_of

import balasviz
from balasviz import _api
from balasviz.methods import CATALOGUE
from balasviz.scene.cursor import Cursor
from balasviz.scene.replay import Replay
from balasviz.teach.quiz import quiz_on


def page(name):
    return (ROOT / "docs" / f"{name}.md").read_text(encoding="utf-8")


def blocks(text, language):
    found = re.findall(rf"^(```+){language}\n(.*?)^\1$", text, re.DOTALL | re.MULTILINE)
    assert found
    return [block for _, block in found]


def test_python_examples():
    in_page = doctest.testfile(str(ROOT / "docs" / "api.md"), module_relative=False, encoding="utf-8")
    for result in in_page, doctest.testmod(_api):
        assert result.attempted and not result.failed


@pytest.mark.parametrize("block", blocks(page("using"), "console"))
def test_commands_print_what_is_shown(command, block):
    line, _, output = block.partition("\n")
    assert command(*shlex.split(line)[2:]).stdout == output


@pytest.mark.parametrize("block", blocks(page("formats"), "problem"))
def test_each_format_shows_the_same_problem(block):
    result = balasviz.solve(balasviz.parse(block), find="feasible")
    assert (result.objective, len(result.solutions)) == (14, 4)


def test_the_sample_work_is_right(command, tmp_path):
    (tmp_path / "sample.txt").write_text(blocks(page("homework"), "work")[0], encoding="utf-8")
    assert command("mark", tmp_path / "sample.txt").stdout.split()[1] == "right"


def test_the_sample_lesson_passes_its_check(command, tmp_path):
    (tmp_path / "sample.md").write_text(blocks(page("lessons"), "markdown")[0], encoding="utf-8")
    assert command("lesson", "--check", tmp_path / "sample.md").exit_code == 0


def test_the_index_names_real_functions():
    references = re.findall(r"`([\w/]+\.py)::(\w+)`", page("algorithms"))
    assert len(references) > 40
    for file, name in references:
        (path,) = ROOT.glob(f"tests/**/{file}" if file.startswith("test_") else f"balasviz/{file}")
        assert re.search(rf"^(def|class) {name}\b", path.read_text(encoding="utf-8"), re.MULTILINE)


def lesson_words():
    for method in CATALOGUE.methods:
        cursor = Cursor(Replay(run_of("first", f"--algorithm {method.name}")))
        cursor.go(1000)
        quiz = quiz_on(frame := cursor.frame())
        yield from [*quiz.facts(), *quiz.questions(), *quiz.moments(), *frame.replay.view.slots(frame)]


def test_everything_that_users_can_name_is_documented():
    for name, words in (
        ("using", [option.flag for option in CATALOGUE.options().values()]),
        ("lessons", lesson_words()),
        ("api", balasviz.__all__),
    ):
        assert [word for word in words if not re.search(f"`{word}[`: (]", page(name))] == []


def test_the_architecture_names_real_things():
    names = re.findall(r"`((?:engine|explain|scene|teach|homework|methods)(?:\.\w+)+)`", page("architecture"))
    assert len(names) > 8 and all(pkgutil.resolve_name(f"balasviz.{name}") for name in names)


def test_ci_runs_the_readme_test_command():
    command = blocks((ROOT / "README.md").read_text(encoding="utf-8"), "sh")[1].strip()
    assert command in (ROOT / ".ci" / "run").read_text()


@pytest.mark.parametrize(
    "path", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda path: path.name
)
def test_each_link_leads_to_a_file_and_a_heading(path):
    for link in re.findall(r"\]\(([^=~)][^)]*)\)", path.read_text(encoding="utf-8")):
        file, _, anchor = link.partition("#")
        target = path.parent / file if file else path
        assert target.exists(), link
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", one).lower().replace(" ", "-") for one in headings], link
