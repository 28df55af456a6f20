"""The commands for learning: lesson and practice."""

import sys
from collections.abc import Sequence
from typing import Any

import click

from balasviz.cli import flags
from balasviz.cli.help_layout import command
from balasviz.cli.shared import load_or_generate, make_app, print_lines, print_notes, start_app
from balasviz.engine.method import clash_error
from balasviz.methods import CATALOGUE
from balasviz.problem.errors import InputError, counted, printable

_CHECK_HELP = (
    "Check a lesson that you have written, and report each mistake with its line number. "
    "If you name no lesson, check all the built-in lessons."
)


def _list_lessons() -> None:
    from balasviz.teach.lessons.progress import Progress
    from balasviz.teach.lessons.shelf import BUILT_IN, cover

    progress = Progress()
    if progress.trouble:
        print_notes(progress.trouble)
    for name, title, minutes, pages in map(cover, BUILT_IN):
        status = progress.describe(name, pages) or "not started"
        print_lines([f"{name:<16}{minutes:>3} min  {status:<14} {title}"])


def _check_lessons(names: Sequence[str]) -> bool:
    """Play each named lesson with no screen, and print its faults or its size. Return whether all are faultless."""
    from balasviz.teach.lessons.checks import faults_of
    from balasviz.teach.lessons.file import read_lesson
    from balasviz.teach.lessons.playing import play

    passed = True
    for name in names:
        try:
            played = play(CATALOGUE, read_lesson(name))
            faults = faults_of(played)
        except InputError as error:
            faults = [error]
        if faults:
            passed = False
            print_lines([f"FAIL {printable(name)}"])
            print_lines((f"error: {fault}" for fault in faults), err=True)
        else:
            questions = sum(bool(beat.question) for page in played.pages for beat in page.beats)
            size = f"{counted(len(played.pages), 'page')} and {counted(questions, 'question')}"
            confirmed = f"The solver confirms {counted(played.claims, 'claim')} in the text."
            print_lines([f"ok   {printable(name)}: {size}. {confirmed}"])
    return passed


@command("lesson staging", "lesson --check my-lesson.md")
@click.argument("name", required=False, metavar="[NAME|FILE]")
@click.option("--check", is_flag=True, help=_CHECK_HELP)
@click.option(
    "--print", "printed", is_flag=True, help="Print the lesson as plain text, with the answers at the end."
)
@flags.screen_options
def lesson(name: str | None, check: bool, printed: bool) -> None:
    """Take a guided lesson, or list the lessons.

    Give the NAME of a built-in lesson, or a FILE with a lesson of your own. If you give neither, the command lists
    the built-in lessons and your progress in each.
    """
    from balasviz.teach.lessons.file import read_lesson
    from balasviz.teach.lessons.shelf import BUILT_IN

    if check and printed:
        raise clash_error(
            "--check", "--print", "they are separate tasks", "Run the command once with each option."
        )
    if check:
        sys.exit(0 if _check_lessons([name] if name else BUILT_IN) else 2)
    if name is None:
        if printed:
            raise InputError(
                "--print needs the name of a lesson or a file, as in: balasviz lesson staging --print"
            )
        _list_lessons()
        return
    from balasviz.teach.lessons.playing import play
    from balasviz.teach.lessons.printing import lesson_lines

    played = play(CATALOGUE, read_lesson(name))
    if printed:
        print_lines(lesson_lines(played))
    else:
        from balasviz.tui.recovering import Wanted

        app = make_app("To read the lesson as text, add --print.")
        start_app(app, lambda: app.teach(played), Wanted("lesson", played.file.name))


@command("practice --seed 7", "practice homework.txt --textbook")
@click.argument("problem", required=False)
@flags.seed_option
@flags.size_options
@flags.problem_options
@flags.screen_options
def practice(
    problem: str | None, seed: int | None, variables: int | None, rows: int | None, **given: Any
) -> None:
    """Practise a method by predicting each step.

    Name a PROBLEM, or name none to get a random problem. If you give a wrong answer, you get a hint.
    """
    from balasviz.tui.recovering import Wanted

    options = CATALOGUE.read(given)
    source = load_or_generate(problem, options, seed=seed, variables=variables, rows=rows)
    run = CATALOGUE.prepare(source.problem, options)
    app = make_app(
        "To practise on paper, use `balasviz worksheet`. To check your steps, use `balasviz trace`."
    )
    name = source.problem.name if problem or seed is not None else None
    start_app(app, lambda: app.practise(source, run), Wanted("practice", name))
