"""The built-in lessons, taken by keyboard as a student would."""

import re
import shlex
from functools import cache

import pytest
from helpers import wrong_answer
from screens import app_with, synchronous, using

from balasviz.cli.teaching import practice
from balasviz.methods import CATALOGUE
from balasviz.scene.layout import Box
from balasviz.scene.panels import Window
from balasviz.scene.replay import Replay
from balasviz.scene.spans import text_of
from balasviz.teach.generator import Shape, fresh_problem
from balasviz.teach.lessons.file import read_lesson
from balasviz.teach.lessons.layout import layout
from balasviz.teach.lessons.playing import play
from balasviz.teach.lessons.progress import Progress
from balasviz.teach.lessons.reading import Reading
from balasviz.teach.lessons.shelf import BUILT_IN
from balasviz.teach.lessons.terms import Vocabulary, used_in
from balasviz.teach.practice import Practice

RELEASED = """enumeration test-bf optimising staging parametric shifting-units textbook pair-tests surrogates
cutting-stock"""


@cache
def played(name):
    return play(CATALOGUE, read_lesson(name))


def lesson_app(name, title=None):
    if title:
        Progress().save(name, [page.title for page in played(name).pages].index(title))
    return app_with(lambda app: app.teach(played(name)))


@pytest.mark.parametrize("name", BUILT_IN)
@synchronous
async def test_a_lesson_from_first_page_to_last(name):
    async with using(lesson_app(name)) as user:
        reading, pages, asked = user.app.screen.reading, set(), 0
        while not reading.finished:
            pages.add(int(re.search("page ([0-9]+) of", user.screen)[1]))
            if attempt := reading.open_question:
                is_in_a_whole_problem = len(reading.page.beats) > 1
                mistakes, asked = 0 if is_in_a_whole_problem and asked > 12 else asked % 3, asked + 1
                for reply in ["Not quite", "The answer is"][:mistakes]:
                    await user.enter(wrong_answer(attempt.question))
                    assert reply in user.screen
                if mistakes < 2:
                    await user.enter(attempt.question.shown)
                    assert "✓ Right" in user.screen
            else:
                await user.press("pagedown" if reading.awaits_hand else "enter")
        await user.sees("You have finished the lesson.")
    assert len(pages) == len(played(name).pages) and asked >= 3 and Progress().done(name)


@pytest.mark.parametrize("name", BUILT_IN)
def test_a_small_screen_shows_each_question_with_its_hint_and_then_the_start_of_its_worked_answer(name):
    reading = Reading(played(name))

    def text_on_screen():
        box, _ = layout(reading.lesson, reading.beat, reading.scene(), Box(0, 1, 80, 22))
        window = Window(78, box.height - (3 if reading.open_question else 2))
        return "".join("".join(map(text_of, reading.text(window).draw(window).lines)).split())

    while not reading.finished:
        if attempt := reading.open_question:
            question = text_of(reading.beat.before.lines[-1])
            reading.submit(wrong_answer(attempt.question))
            assert f"{question}✗{attempt.reply}".replace(" ", "") in text_on_screen()
            reading.submit(wrong_answer(attempt.question))
            assert attempt.question.stated_answer.replace(" ", "") in text_on_screen()
        elif reading.awaits_hand:
            reading.turn(1)
        else:
            reading.submit("")


def test_the_released_names_are_kept():
    assert set(RELEASED.split()) <= set(BUILT_IN)


@pytest.mark.parametrize("name", BUILT_IN)
def test_a_lesson_opens_with_a_thing_to_try_and_ends_with_a_whole_problem(name):
    first, *_, whole_problem, _ = played(name).pages
    assert len(whole_problem.beats) > 5 or whole_problem.beats[0].is_by_hand
    assert first.beats[0].options
    assert all(BUILT_IN.index(other) < BUILT_IN.index(name) for other in played(name).file.assumes)


@pytest.mark.parametrize("name", BUILT_IN)
def test_the_practice_that_a_lesson_ends_with_asks_only_in_terms_that_were_taught(name):
    commands = re.findall(
        "^balasviz practice(.*)", played(name).pages[-1].beats[0].before.markdown, re.MULTILINE
    )
    taught = Vocabulary.of_lessons([name])
    assert commands
    for command in commands:
        given = practice.make_context("practice", shlex.split(command)).params
        shape = Shape(given.pop("variables"), given.pop("rows"))
        options = CATALOGUE.read({name: given[name] for name in given.keys() - {"problem", "seed"}})
        for seed in range(3):
            run = CATALOGUE.prepare(fresh_problem(CATALOGUE, seed, options, shape).problem, options)
            session = Practice(Replay(run))
            while not session.cursor.final:
                question = session.waiting[0].question if session.waiting else None
                assert not question or not used_in(question.prompt, taught.unexplained(run.method))
                session.submit(question.shown if question else "")


@synchronous
async def test_a_lesson_resumes_and_can_be_left_to_explore():
    async with using(lesson_app("staging")) as user:
        await user.press("right", "right", "ctrl+e", "right", "right")
        await user.sees("step 1")
        await user.press("escape")
        await user.sees("page 3 of")
    async with using(lesson_app("staging")) as user:
        assert "page 3 of" in user.screen


@synchronous
async def test_a_stored_page_that_no_longer_exists_resumes_at_the_last(data_folder):
    data_folder.mkdir()
    (data_folder / "progress.json").write_text(
        '{"version": 1, "lessons": {"textbook": {"page": 99, "done": true}}}'
    )
    async with using(lesson_app("textbook")) as user:
        count = len(played("textbook").pages)
        assert f"page {count} of {count}" in user.screen
        await user.press("left")
    assert (Progress().page("textbook"), Progress().done("textbook")) == (count - 2, True)


@synchronous
async def test_closing_a_gap_wrongly_loses_a_solution_on_the_map():
    async with using(lesson_app("staging", "Not now, but later")) as user:
        assert "!" not in user.screen
        await user.press("1")
        assert user.screen.count("!") > 1 and "Closing has lost a solution" in user.screen
        await user.press("2")
        assert "!" not in user.screen and "The branch waits" in user.screen


@synchronous
async def test_a_wrong_reason_gets_its_own_reply():
    async with using(lesson_app("staging", "Why it is safe")) as user:
        await user.enter("7")
        assert "a number from 1 to 3" in user.screen
        await user.enter("1")
        assert "That leaves a gap" in user.screen


@synchronous
async def test_the_help_fades_out_of_a_whole_problem():
    async with using(lesson_app("enumeration", "On your own")) as user:
        reading, reminded = user.app.screen.reading, []
        while len(reminded) < 4:
            attempt = reading.open_question
            if attempt and attempt.question.kind == "move":
                reminded.append("Go down while some variable is free" in user.screen)
            await (user.enter(attempt.question.shown) if attempt else user.press("enter"))
        assert reminded == [True, True, False, False]


@synchronous
async def test_a_search_by_hand_within_a_lesson():
    async with using(lesson_app("by-hand", "With help")) as user:
        await user.press("enter")
        desk = user.app.screen.desk
        await user.press("1", "escape")
        await user.sees("Enter starts")
        await user.press("enter", "2", "s")
        assert user.app.screen.desk is desk and desk.tree.open_nodes()
        await user.press(*"r14ni", "escape")
        await user.sees("That is a whole proof")
