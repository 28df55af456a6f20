"""How a lesson's Markdown is split into pages."""

import pytest

from balasviz.teach.lessons.file import read_lesson
from balasviz.teach.lessons.shelf import BUILT_IN, cover


@pytest.fixture
def pages(tmp_path):
    def split(text):
        (tmp_path / "mine.md").write_text(f"# Mine\n{text}", encoding="utf-8")
        return read_lesson(str(tmp_path / "mine.md")).pages

    return split


@pytest.mark.parametrize(
    ("text", "titles"),
    [
        ("## One ##\n## C#", ["One", "C#"]),
        ("## One\n```\n## code\n`````\n## Two", ["One", "Two"]),
        ("## One\n````\n```\n## code\n```\n````\n## Two", ["One", "Two"]),
        ("## One\n  ~~~\n## code\n  ~~~\n## Two", ["One", "Two"]),
        ("## One\n<!-- for later\n\n## hidden\n-->\n## Two", ["One", "Two"]),
        ("## One\nNot a page\n---\n> ## quoted\n\n### small", ["One"]),
        ("## One\n- item\n## Two\n<div>\n## Three", ["One", "Two", "Three"]),
        ("## One\n```\nnever closed\n## Two\n<!-- nor this\n## Three", ["One", "Two", "Three"]),
    ],
)
def test_what_starts_a_page(pages, text, titles):
    assert [page.title for page in pages(text)] == titles


@pytest.mark.parametrize("before", ["Some text\n", "- item\n  ", "Some text\n      ", "> Which?\n", "\n\t"])
def test_a_direction_holds_wherever_it_starts_a_line(pages, before):
    (page,) = pages(f"## One\n{before}<!-- step: 2\nask: F --> then\nthis")
    assert {key: (one.line, one.text) for key, one in page.directions.items()} == {
        "step": (4, "2"),
        "ask": (5, "F"),
    }
    assert [(one.line, one.text.split()) for one in page.after] == [(5, ["then", "this"])]


def test_a_comment_in_code_or_within_a_line_is_text(pages):
    (page,) = pages("## One\n```\n<!-- step: 2 -->\n````\nWrite <!-- ask: F -->\n> <!-- step: 3 -->")
    assert not page.directions and "".join(one.text for one in page.before).count("<!--") == 3


def test_a_problem_block_with_a_longer_closing_fence(pages):
    (page,) = pages("## One\n```problem\nmax a\n````\nText")
    assert (page.directions["text"].line, page.directions["text"].text) == (3, "max a\n")


@pytest.mark.parametrize("name", BUILT_IN)
def test_a_cover_agrees_with_the_parser(name):
    file = read_lesson(name)
    assert cover(name) == (name, file.front.title, file.front.directions["minutes"].text, len(file.pages))


@pytest.mark.parametrize(
    ("page", "cause"),
    [
        ("<!-- ask: why -->\n### A\n<!-- right: no -->\nYes.", "right: yes"),
        ("<!-- ask: try -->\nLost.\n### A\nSeen.", "never be shown"),
        ("<!-- ask: try -->\n### A\n<!-- ask: move -->\nLost.", "cannot ask"),
    ],
)
def test_what_would_be_ignored_is_refused(command, tmp_path, page, cause):
    (tmp_path / "a.md").write_text(f"# T\n<!-- format: 2; problem: first -->\n## P\nWell?\n{page}\n")
    assert cause in command("lesson", "--check", tmp_path / "a.md").stderr


def test_a_step_before_the_first_page_holds(command, tmp_path):
    (tmp_path / "a.md").write_text("# T\n<!-- format: 2; problem: first; step: 3 -->\n## P\nAt [0](~step).\n")
    assert "At 3." in command("lesson", "--print", tmp_path / "a.md").stdout
