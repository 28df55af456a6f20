import json
from itertools import islice

import pytest
from helpers import random_problem, run_of, wrong_answer
from screens import app_with, source_and_run, synchronous, using

from balasviz.engine.options import Options
from balasviz.methods import CATALOGUE
from balasviz.scene.canvas import Canvas
from balasviz.scene.cursor import Cursor
from balasviz.scene.replay import Replay
from balasviz.scene.spans import text_of
from balasviz.teach.generator import fresh_problems
from balasviz.teach.lessons.progress import Progress
from balasviz.teach.lessons.shelf import BUILT_IN
from balasviz.teach.practice import Practice
from balasviz.teach.question import Attempt
from balasviz.teach.quiz import quiz_on

LESSON = """# Mine
<!-- problem: balas2 -->
## One
<!-- step: 4; show: rows -->
Row 1 has [−2](=y:1), and 3*x1 + 5*x2 keeps its stars.
<!-- ask: F -->
"""


def test_check_passes_the_built_in_lessons(command):
    result = command("lesson", "--check")
    assert (result.exit_code, result.stdout.count("ok ")) == (0, len(BUILT_IN))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("−2", "5", ":5:1: the lesson says that y:1 is 5, but the solver gives -2"),
        ("step: 4", "step: 6", ":4:1: there is no step 6"),
        ("ask: F", "ask: branch", ":6:1: this step has no choice"),
        ("=y:1", "=__import__:os", "no fact called"),
        ("=y:1", "=y", "needs an argument"),
        ("show: rows", "show: rows; point: tree", "but this page does not"),
        ("show:", "shwo:", "Did you mean show"),
        ("<!-- problem: balas2 -->", "```problem\nmax a +\n```", ":3:8: expected"),
    ],
)
def test_check_finds_faults_in_format_1(command, tmp_path, old, new, message):
    (tmp_path / "mine.md").write_text(LESSON.replace(old, new))
    result = command("lesson", "--check", tmp_path / "mine.md")
    assert result.exit_code == 2 and "mine.md" in result.stderr and message in result.stderr


def test_figures_come_from_the_solver_and_stars_stay(command, tmp_path):
    (tmp_path / "mine.md").write_text(LESSON.replace("−2", "5"))
    printed = command("lesson", "--print", tmp_path / "mine.md").stdout
    assert "Row 1 has -2, and 3*x1 + 5*x2 keeps" in printed
    assert printed.index("ANSWERS") < printed.index("{1, 3, 4}")


def test_a_misspelt_lesson_gets_a_suggestion(command):
    assert "Did you mean staging?" in command("lesson", "stagign").stderr


def attempt_at(problem, step, kind, text, *arguments):
    cursor = Cursor(Replay(run_of(problem)))
    cursor.go(step)
    attempt = Attempt(quiz_on(cursor.frame()).ask(kind, *arguments))
    attempt.answer(text)
    return attempt


@pytest.mark.parametrize(
    ("problem", "step", "kind", "texts"),
    [
        ("balas2", 4, "F", ["x1, x3, x4", "{4,3,1}", "1 3 4", "F = {X1; x₃ and x4}"]),
        ("balas2", 0, "G", ["none", "{}", "∅", "{ }"]),
        ("balas2", 2, "gamma", ["6, −1", "(x6, -x1)", "Γ = +6 – 1"]),
        ("balas2", 2, "move", ["go back", "DBL", "b", "back", "Backtrack", "close"]),
        ("balas2", 0, "move", ["go down", "down", "IBL"]),
        ("parametric", 2, "move", ["close", "close the branch", "CDBL"]),
        ("parametric", 4, "move", ["leave a gap", "gap", "open", "ODBL"]),
        ("balas2", 0, "branch", ["x6", "6", "x6 = 1"]),
        ("parametric", 4, "psi", ["gap(3)", "Gap 3", "−8"]),
        ("parametric", 2, "psi", ["out(x5)", "out 5", "10"]),
    ],
)
def test_answers_as_people_type_them(problem, step, kind, texts):
    assert [attempt_at(problem, step, kind, text).result for text in texts] == ["right"] * len(texts)


def test_an_answer_that_cannot_be_read_is_no_mistake():
    unread = attempt_at("balas2", 4, "F", "x99")
    assert (unread.result, unread.mistakes) == ("unread", 0)


def test_a_reply_names_the_variables_of_a_set():
    assert attempt_at("balas2", 4, "F", "1 3 4").reply == "Right: x1, x3 and x4."
    assert attempt_at("balas2", 0, "G", "∅").question.worked_answer.startswith('The answer is "none".')


def test_a_tie_is_not_wrong():
    attempt = attempt_at("first", 1, "branch", "x4")
    assert attempt.result == "right" and "usual rule takes x1" in attempt.reply


@pytest.mark.parametrize(
    "flags",
    [
        *("", "--textbook", "--algorithm shift", "--bounds 0,3", "staged"),
        *("--algorithm best-completion", "--algorithm look-ahead"),
    ],
)
def test_the_answer_that_is_shown_can_be_typed_back(flags):
    for seed in range(40):
        practice = Practice(
            Replay(run_of(random_problem(seed, flags == "staged", most=4), flags.removeprefix("staged")))
        )
        while not practice.cursor.final:
            if practice.waiting:
                question = practice.waiting[0].question
                assert wrong_answer(question) if practice.cursor.replay.run.form.n > 1 else True
                practice.submit(question.shown)
                assert practice.done[-1].question is question
            else:
                practice.submit("")
        assert practice.right == practice.asked and not practice.first_mistake


@synchronous
async def test_practice_hides_the_step_and_finds_the_first_mistake():
    async with using(app_with(lambda app: app.practise(*source_and_run("first", "--textbook")))) as user:
        practice = user.app.screen.practice
        await user.press("enter")
        assert "↓" not in user.screen.replace("↑↓ scroll", "")
        while not practice.cursor.final:
            if not practice.waiting:
                await user.press("enter")
                continue
            attempt = practice.waiting[0]
            errs = practice.cursor.number == 3 and not attempt.mistakes
            await user.enter(wrong_answer(attempt.question) if errs else attempt.question.shown)
        assert 'first mistake was at step 3. The question was "Which variables are' in user.screen
        assert "move 8/9" in user.screen


@pytest.mark.parametrize(
    ("problem", "flags"), [("parametric", ""), ("hike", ""), ("balas2", ""), ("knapsack", "--textbook")]
)
@synchronous
async def test_a_small_screen_shows_each_question_whole_with_its_hint(problem, flags):
    async with using(app_with(lambda app: app.practise(*source_and_run(problem, flags)))) as user:
        await user.press("enter")
        assert user.screen.split("\n")[23].startswith(" Enter answer")
        screen, tallest = user.app.screen, 0
        while not screen.practice.cursor.final:
            waiting = screen.practice.waiting
            screen.practice.submit(wrong_answer(waiting[0].question) if waiting else "")
            canvas = Canvas(80, 24)
            screen.paint(canvas)
            box, page = canvas.pages["why"]
            assert not page.more and box.y + box.height == 22, page.lines
            if waiting and waiting[0].result == "wrong":  # The hint needs the terms in the reminder.
                assert waiting[0].question.reminder in " ".join(" ".join(map(text_of, page.lines)).split())
            tallest = max(tallest, len(page.lines))
        assert tallest >= 6


@synchronous
async def test_practice_opens_with_the_story_and_the_problem_as_typed():
    async with using(app_with(lambda app: app.practise(*source_and_run("knapsack")))) as user:
        await user.sees("A camper chooses")
        assert "z = 9 tent + 7 stove" in user.screen and "Your turn" not in user.screen
        await user.press("enter")
        await user.sees("Your turn")
        assert not user.app.screen.practice.submitted and not user.app.screen.work_to_keep()


def dialogue_after(problem, flags, answers):
    practice = Practice(Replay(run_of(problem, flags)))
    for answer in answers:
        practice.submit(answer)
    return practice, " ".join(map(text_of, practice.dialogue(78).lines))


def test_practice_defines_each_term_once_and_only_where_it_is_used():
    _, first = dialogue_after("knapsack", "--textbook", [])
    _, second = dialogue_after("knapsack", "--textbook", ["none", "none"])
    for text in first, second:
        assert text.count("A candidate is a free variable") == 1
        assert text.count('The objective constraint (the line "-value")') == 1
    assert "Backtrack if" in second and "z must beat the best" in second
    assert "objective constraint" not in dialogue_after("first", "", [])[1]


def test_a_recorded_solution_is_shown_once_the_move_is_answered():
    assert not dialogue_after("knapsack", "", [])[0].frame().caption.scored
    caption = dialogue_after("knapsack", "", ["down"])[0].frame().caption
    assert caption.scored and not caption.moved


@pytest.mark.parametrize("flags", ["", "--algorithm sbg", "--algorithm shift", "--textbook"])
def test_fresh_problems_are_short_and_instructive(flags):
    options = CATALOGUE.read_flags(flags)
    for source in islice(fresh_problems(CATALOGUE, 3, options), 5):
        steps = list(CATALOGUE.prepare(source.problem, options).steps())
        assert 6 <= len(steps) <= 15 and any(step.scored for step in steps)
        if not flags:
            assert any(step.deductions.forced for step in steps) and "DBL" in [
                step.move for step in steps[:-1]
            ]


def test_a_seed_always_gives_the_same_problem():
    assert next(fresh_problems(CATALOGUE, 7, Options())).text.splitlines()[:3] == [
        "minimize 2 x1 + 4 x2 + 5 x3 + 4 x4 + 2 x5",
        "subject to",
        "  -3 x1 + x2 - 6 x3 - x4 - 2 x5 <= -4",
    ]


def test_progress_format_1_opens(data_folder, command):
    data_folder.mkdir()
    (data_folder / "progress.json").write_text(
        '{"version": 1, "lessons": {"staging": {"page": 4, "done": false}}}'
    )
    assert "page 5 of" in command("lesson").stdout
    Progress().save("test-bf", 1)
    assert set(json.loads((data_folder / "progress.json").read_text())["lessons"]) == {"staging", "test-bf"}


@pytest.mark.parametrize(
    "content", [b"{", b"[]", b"\xff", b'{"version": 1, "lessons": {"a": {"page": "x"}}}']
)
def test_damaged_progress_is_set_aside(data_folder, content):
    data_folder.mkdir()
    (data_folder / "progress.json").write_bytes(content)
    Progress().save("staging", 2)
    assert (Progress().page("staging"), (data_folder / "progress.damaged-1.json").read_bytes()) == (
        2,
        content,
    )


def test_newer_progress_is_left_alone(data_folder):
    data_folder.mkdir()
    (data_folder / "progress.json").write_text('{"version": 2}')
    Progress().save("staging", 2)
    assert (data_folder / "progress.json").read_text() == '{"version": 2}'


def test_a_folder_that_cannot_be_written_is_tolerated(data_folder):
    data_folder.write_text("a file is in the way")
    progress = Progress()
    progress.save("staging", 2)
    assert progress.page("staging") == 2 and "will not be saved" in progress.trouble


@synchronous
async def test_answers_typed_in_one_burst_stay_apart():
    async with using(app_with(lambda app: app.practise(*source_and_run("first")))) as user:
        await user.press("enter")
        user.burst(*"down", "enter", *"none", "enter")
        await user.sees("2/2 right")


@synchronous
async def test_exploring_from_practice_keeps_the_open_step_hidden():
    async with using(app_with(lambda app: app.practise(*source_and_run("first")))) as user:
        await user.press("enter", "ctrl+e")
        await user.sees("hold")
        assert "What will the step do?" in user.screen and "x3 = 1" not in user.screen
