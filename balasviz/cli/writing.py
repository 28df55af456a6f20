"""trace, export and site."""

import contextlib
import sys
from itertools import islice
from pathlib import Path
from typing import Any

import click

from balasviz.cli.flags import ascii_option, example, force_option, output_option, problem_options
from balasviz.cli.helping import Command
from balasviz.cli.progress import progress_bar
from balasviz.cli.shared import STOPPED, load, prepare, remark, say, step_range, write_utf8
from balasviz.formats.files import check_folder_writable, check_writable, write_folder
from balasviz.methods import CATALOGUE
from balasviz.problem.errors import InputError, counted, no_such_step, printable

_steps = click.option("--steps", metavar="FIRST-LAST", help="Only these steps, such as 10-40.")


@click.command(cls=Command, epilog=example("trace balas2 --format markdown"))
@click.argument("problem")
@click.option(
    "--format",
    type=click.Choice(["text", "jsonl", "csv", "markdown", "latex"]),
    default="text",
    help="Default: text.",
)
@_steps
@problem_options
@ascii_option
def trace(problem: str, format: str, steps: str | None, **given: Any) -> None:
    """Print every step, with its reason."""
    from balasviz.engine.driver import Driver
    from balasviz.explain.story import story_of
    from balasviz.export.trace import trace_lines

    first, last = step_range(steps)
    run = prepare(problem, given)
    driver, story = Driver(run), story_of(run)
    if format != "text":
        write_utf8()
    stopped = True
    with contextlib.suppress(KeyboardInterrupt):
        say(trace_lines(story, islice(driver, first, None if last is None else last + 1), format))
        stopped = last is None or driver.state.number <= last
    answer = driver.answer()
    if first and driver.state.number <= first and not answer.stop:
        raise no_such_step(first, driver.state.number)
    if answer.stop and stopped:
        remark(story.report.stop_reason(answer))
        sys.exit(STOPPED)
    if format == "text" and not answer.stop:
        say(["", *story.report.answer_lines(answer)])


@click.command(
    cls=Command, epilog=example("export balas2 -o tree.svg --step 3", "export parametric -o replay.html")
)
@click.argument("problem")
@output_option("FILE", "The extension chooses the format.")
@click.option("--step", type=click.IntRange(min=0), metavar="N", help="The run as of this step.")
@_steps
@force_option
@problem_options
def export(
    problem: str, output: Path, step: int | None, steps: str | None, force: bool, **given: Any
) -> None:
    """Write a picture, a handout, slides, a web replay or the problem.

    \b
    .svg .dot .graphml  the branch tree
    .pdf .tex .md       a handout
    .slides.pdf         slides, or .slides.tex for their LaTeX
    .html               a replay with practice, which works offline
    .lp .mps            the problem, for a full-size solver
    """
    from balasviz.export.by_suffix import check_suffix, save, suffix_of
    from balasviz.export.by_suffix import export as exported
    from balasviz.scene.replay import Replay

    if step is not None and steps:
        raise InputError("--step does not go with --steps: give one of them")
    first, last = step_range(steps) if steps else (None, step)
    replay = Replay(prepare(problem, given))
    suffix, timeline = suffix_of(output), replay.timeline
    check_suffix(suffix)
    check_writable(output, force)
    with progress_bar(lambda: (None, f"Making {output.name}: {timeline.count:,} steps searched")):
        text = exported(replay, suffix, first, last)
        if step is not None and step >= timeline.count:
            raise no_such_step(step, timeline.count)
        caveats = save(replay, output, text, force)
    say([f"Wrote {printable(str(output))}"], err=True)
    remark(*caveats)
    reaches_the_end = timeline.finished and (last is None or last + 1 >= timeline.count)
    if reaches_the_end and timeline.answer().stop:
        remark(replay.story.report.stop_reason(timeline.answer()))
        sys.exit(STOPPED)


@click.command(
    cls=Command, epilog=example("site -o course", "site -o week5 staging my-lesson.md homework.txt")
)
@click.argument("items", nargs=-1, metavar="[LESSON|PROBLEM]...")
@output_option("FOLDER", "It is made if need be.")
@force_option
@problem_options
def site(items: tuple[str, ...], output: Path, force: bool, **given: Any) -> None:
    """Write lessons and runs as web pages, with nothing to install.

    With no items: every built-in lesson and example, and some practice. The options are for the problems.
    """
    from balasviz.export.web.site import Site

    options = CATALOGUE.read(given)
    if options.as_flags() and not items:
        raise InputError(f"{options.as_flags()} is for a PROBLEM, and none is given")
    pages = Site(CATALOGUE, options, lambda name: load(name, options))
    check_folder_writable(output)
    with progress_bar(lambda: (None, "Making the pages")):
        for item in dict.fromkeys(items):
            pages.add(item)
        if not items:
            pages.add_everything()
        files = pages.files()
    write_folder(output, files, force)
    say([f"Wrote {counted(len(files), 'page')}. Open {printable(str(output / 'index.html'))}"], err=True)
