"""The commands that write out a run: trace, export and site."""

import contextlib
import re
import sys
from itertools import islice
from pathlib import Path
from typing import Any

import click

from balasviz.cli import flags
from balasviz.cli.help_layout import command
from balasviz.cli.progress import progress_bar
from balasviz.cli.shared import STOPPED, load, prepare_run, print_lines, print_notes, use_utf8
from balasviz.engine.method import clash_error
from balasviz.formats.files import check_folder_writable, check_writable, write_folder
from balasviz.methods import CATALOGUE
from balasviz.problem.errors import InputError, counted, no_such_step, printable

_STEPS_HELP = "Include only this range of steps, such as 10-40. The first step of a search is 0."
_FORMAT_HELP = "Print the steps in this format. The default is text."
_VIEW_HELP = (
    "In a web page or slides, show one large picture: the search tree, the problem, the map of all combinations, or "
    "the method's own picture. The default is overview, which shows them together."
)
_steps_option = click.option("--steps", metavar="FIRST-LAST", help=_STEPS_HELP)
_FORMATS = {
    "text": "plain text",
    "jsonl": "one line of JSON for each step",
    "csv": "a table for a spreadsheet",
    "markdown": "a Markdown document",
    "latex": "a LaTeX document",
}


def _step_range(text: str | None) -> tuple[int | None, int | None]:
    """Return the first and last step of a range such as 10-40, 10-, -40 or 10. The last is None if it is left out."""
    if text is None:
        return None, None
    first, last = text.split("-", 1) if "-" in text else (text, text)
    is_well_formed = re.fullmatch("[0-9]{0,18}(-[0-9]{0,18})?", text) and (first or last)
    if not is_well_formed or (first and last and int(first) > int(last)):
        raise InputError(
            f"--steps: cannot read '{text}'. Write the first step and then the last, as in 10-40."
        )
    return int(first or 0), int(last) if last else None


@command("trace balas2 --format markdown")
@click.argument("problem")
@click.option("--format", type=flags.Choice(_FORMATS), default="text", help=_FORMAT_HELP)
@_steps_option
@flags.problem_options
@flags.ascii_option
def trace(problem: str, format: str, steps: str | None, **given: Any) -> None:
    """Print every step of the search, with an explanation.

    PROBLEM is the name of a file, or of a built-in example.
    """
    from balasviz.engine.driver import Driver
    from balasviz.explain.story import story_of
    from balasviz.export.trace import trace_lines

    first, last = _step_range(steps)
    run = prepare_run(problem, given)
    driver, story = Driver(run), story_of(run)
    if format != "text":
        use_utf8()
    is_incomplete = True  # This stays True unless the last step that the user asked for is printed.
    with contextlib.suppress(KeyboardInterrupt):
        print_lines(trace_lines(story, islice(driver, first, None if last is None else last + 1), format))
        is_incomplete = last is None or driver.state.number <= last
    answer = driver.answer()
    if first and driver.state.number <= first and not answer.stop:
        raise no_such_step(first, driver.state.number)
    if answer.stop and is_incomplete:
        print_notes(story.report.stop_reason(answer))
        sys.exit(STOPPED)
    if format == "text" and not answer.stop:
        print_lines(["", *story.report.answer_lines(answer)])


@command("export balas2 -o tree.svg --step 3", "export parametric -o replay.html")
@click.argument("problem")
@flags.output_option("FILE", "Write to this file. The ending of its name chooses the format.")
@flags.integer_option("--step", help="Show the search only up to this step.")
@_steps_option
@flags.view_option(_VIEW_HELP)
@flags.force_option
@flags.problem_options
def export(
    problem: str,
    output: Path,
    step: int | None,
    steps: str | None,
    view: str | None,
    force: bool,
    **given: Any,
) -> None:
    """Save a search as a picture, handout, slides or web page.

    PROBLEM is the name of a file, or of a built-in example. The ending of the output file's name chooses what is
    written:

    \b
    .svg .dot .graphml  the search tree
    .pdf .tex .md       a handout with a table of the steps
    .slides.pdf         slides (.slides.tex gives their LaTeX source)
    .html               an interactive web page, which works offline
    .lp .mps            only the problem, for another solver to read
    """
    from balasviz.export import by_suffix
    from balasviz.scene.replay import Replay
    from balasviz.scene.views import OVERVIEW

    if step is not None and steps:
        raise clash_error(
            "--step", "--steps", "both choose the steps to export", "Remove one of the two options."
        )
    first, last = _step_range(steps) if steps else (None, step)
    replay = Replay(prepare_run(problem, given))
    suffix, timeline = by_suffix.suffix_of(output), replay.timeline
    by_suffix.check_suffix(suffix)
    if view and suffix not in by_suffix.WITH_VIEWS:
        raise InputError(
            f"--view applies only to web pages and slides, and not to a {suffix} file. Remove --view"
        )
    check_writable(output, force)
    with progress_bar(lambda: (None, f"Making {output.name}: {timeline.count:,} steps searched")):
        text = by_suffix.export(replay, suffix, first, last, view or OVERVIEW)
        if step is not None and step >= timeline.count:
            raise no_such_step(step, timeline.count)
        caveats = by_suffix.save(replay, output, text, force)
    print_lines([f"Wrote {printable(str(output))}"], err=True)
    print_notes(*caveats)
    reaches_the_end = timeline.finished and (last is None or last + 1 >= timeline.count)
    if reaches_the_end and timeline.answer().stop:
        print_notes(replay.story.report.stop_reason(timeline.answer()))
        sys.exit(STOPPED)


@command("site -o course", "site -o week5 staging my-lesson.md homework.txt")
@click.argument("items", nargs=-1, metavar="[LESSON|PROBLEM]...")
@flags.output_option(
    "FOLDER", "Write the pages into this folder. The folder is created if it does not exist."
)
@flags.force_option
@flags.problem_options
def site(items: tuple[str, ...], output: Path, force: bool, **given: Any) -> None:
    """Make a website from lessons and problems.

    Students need only a browser to use the pages. If you name no LESSON or PROBLEM, the website has every built-in
    lesson and example, and some practice problems. The options of the method apply only to the problems that you name.
    """
    from balasviz.export.web.site import Site

    options = CATALOGUE.read(given)
    if options.as_flags() and not items:
        raise InputError(
            f"{options.as_flags()} applies only to a problem that you name, and you named none. "
            f"Name a problem, or remove {options.as_flags()}."
        )
    pages = Site(CATALOGUE, options, lambda name: load(name, options))
    check_folder_writable(output)
    with progress_bar(lambda: (None, "Making the pages")):
        for item in dict.fromkeys(items):
            pages.add(item)
        if not items:
            pages.add_everything()
        files = pages.files()
    write_folder(output, files, force)
    index = printable(str(output / "index.html"))
    print_lines(
        [f"Wrote {counted(len(files), 'page')}. To see the website, open this file in a browser: {index}"],
        err=True,
    )
