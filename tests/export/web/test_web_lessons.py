"""Lessons in a browser, held against the terminal's on the same path."""

import random

import pytest
from browser import LAPTOP, PHONE, some_answer
from helpers import NAMES, ROOT

from balasviz.methods import CATALOGUE
from balasviz.scene.spans import text_of
from balasviz.teach.lessons.file import read_lesson
from balasviz.teach.lessons.playing import play
from balasviz.teach.lessons.reading import Reading

BLOCKED = (
    "Object.defineProperty(window, 'localStorage', {get() { throw new DOMException('', 'SecurityError'); }})"
)
EVIL = "</script><img src=x onerror=alert(1)>{{DATA}}"
MINE = f"""# {EVIL}
<!-- format: 2; options: --algorithm sbg -->
## {EVIL}
<!-- step: 1; at: move; show: problem / tapes / tree | map -->
```problem
max 3 `{NAMES[0]}` + 2 b
st
 `<b>`: 2 `{NAMES[0]}` + b <= 2
```
{EVIL}
<!-- ask: why -->
### {EVIL}
<!-- right: yes -->
Yes.
"""


@pytest.fixture
def lesson_page(command, tmp_path):
    def write(name):
        assert command("site", "-o", tmp_path / "site", name).exit_code == 0
        return next(path for path in (tmp_path / "site").iterdir() if path.name != "index.html")

    return write


def take(visitor, name, seed):
    reading, rng, verdicts = Reading(play(CATALOGUE, read_lesson(str(name)))), random.Random(seed), set()
    while not reading.finished:
        scene, attempt = reading.scene(), reading.open_question
        seen = visitor.sees_the_same_as(scene.frame, scene.panels)
        assert seen["status"] == f"page {reading.number + 1} of {len(reading.lesson.pages)}"
        assert all(text_of(line).strip() in seen["words"] for line in reading.beat.before.lines[:1])
        if not attempt:
            visitor.do("#next", "Enter")
            reading.submit("")
            continue
        answer = some_answer(attempt.question, rng)
        visitor.answer(attempt.question, answer)
        reading.submit(answer.typed)
        assert text_of(attempt.reply_line()).strip() in visitor.seen()["words"]
        verdicts.add((attempt.result, attempt.mistakes))
    assert reading.final_message().startswith(visitor.seen()["words"][-1])
    return verdicts


@pytest.mark.parametrize("width", [PHONE, LAPTOP])
def test_staging_from_first_page_to_last(visit, lesson_page, width):
    verdicts = take(visit(lesson_page("staging"), width=width), "staging", seed=width)
    assert verdicts == {("right", 0), ("right", 1), ("wrong", 1), ("wrong", 2)}


def test_a_lesson_of_format_1(visit, lesson_page):
    path = ROOT / "tests" / "release" / "a9a44c4" / "lessons" / "test-bf.md"
    assert take(visit(lesson_page(path), width=LAPTOP), path, seed=1)


def test_progress_stays_in_the_browser(visit, lesson_page):
    path = lesson_page("textbook")
    page = visit(path).page
    page.select_option("#pages", index=4)
    page.goto(path.with_name("index.html").as_uri())
    assert "at page 5" in page.text_content("main")
    page.click("[data-lesson]")
    assert page.text_content("#status") == "page 5 of 11"
    page.select_option("#pages", index=10)
    page.click("#next")
    page.goto(path.with_name("index.html").as_uri())
    assert "You have finished this lesson." in page.text_content("main")


@pytest.mark.parametrize(
    ("before", "status"),
    [
        (BLOCKED, "page 2 of 11"),
        ("localStorage.setItem('balasviz:textbook', '[{')", "page 2 of 11"),
        (
            """localStorage.setItem('balasviz:textbook', '{"version": 1, "page": 99, "done": false}')""",
            "page 11 of 11",
        ),
    ],
    ids=["blocked", "damaged", "beyond the end"],
)
def test_trouble_with_storage_never_stops_a_lesson(visit, lesson_page, before, status):
    visitor = visit(lesson_page("textbook"), before=before, width=LAPTOP)
    visitor.page.keyboard.press("PageDown")
    assert visitor.seen()["status"] == status


def test_a_search_by_hand_is_said_to_need_the_terminal(visit, lesson_page):
    words = visit(lesson_page("by-hand"), "#page=5").seen()["words"]
    assert "cannot search by hand in a browser" in words[0] and words[0].endswith("balasviz lesson by-hand")


def test_a_teachers_text_stays_text(visit, lesson_page, tmp_path):
    (tmp_path / "mine.md").write_text(MINE, encoding="utf-8")
    path = lesson_page(tmp_path / "mine.md")
    visitor = visit(path)
    page = visitor.page
    assert [page.text_content(one) for one in ("h1", "#heading", "#words p", ".reasons button")] == [EVIL] * 4
    assert (
        "</script> = 1 forced" in page.locator("#tree text").all_text_contents()
        and "<b>" in visitor.seen()["rows"][1]
    )
    assert not page.locator("img").count() and str(tmp_path) not in path.read_text(encoding="utf-8")
    page.goto(path.with_name("index.html").as_uri())
    assert page.text_content("[data-lesson] b") == EVIL


def test_typing_a_label_presses_its_key(visit, lesson_page):
    page = visit(lesson_page("staging"), "#page=13", width=LAPTOP).page
    page.keyboard.type("gap(2) sol(9)")
    assert page.text_content("output") == "gap(2)" and "No button begins with" in page.text_content(
        ".pad .code"
    )
    for _ in range(len("sol(9)") + 1):
        page.keyboard.press("Backspace")
    page.keyboard.type("Out(urn)\n")
    assert page.text_content(".reply") == "✓ Right: out(urn)."


def test_a_reload_loses_no_answer(visit, lesson_page):
    visitor = visit(lesson_page("staging"), "#page=13")
    visitor.page.tap(".pad .none")
    before = visitor.seen()
    visitor.page.reload()
    assert visitor.seen() == before and any(words.startswith("✗") for words in before["words"])


def test_a_question_below_the_pictures_is_pointed_out(visit, lesson_page):
    page = visit(lesson_page("staging"), "#page=13").page
    page.set_viewport_size({"width": PHONE, "height": 450})
    page.tap("#down")
    page.wait_for_selector("#next")
    box = page.locator(".pad").bounding_box()
    assert 0 <= box["y"] < box["y"] + box["height"] <= page.locator("#next").bounding_box()["y"]


def test_only_an_index_that_was_seen_is_linked(visit, lesson_page):
    path = lesson_page("textbook")
    page = visit(path).page
    assert page.is_hidden("#index")
    page.goto(path.with_name("index.html").as_uri())
    page.click("[data-lesson]")
    page.click("#index")
    assert page.url.endswith("index.html")
