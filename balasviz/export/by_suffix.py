"""Choose an export by the file's extension, and refuse a run that is too long for it."""

import os
from pathlib import Path

from balasviz.export import drawing
from balasviz.export.paper.handout import STYLES, worked_solution
from balasviz.export.paper.pdf import NotCompiled, compile_pdf
from balasviz.export.paper.slides import slides
from balasviz.export.web.replay import replay_page
from balasviz.formats.files import write_file
from balasviz.formats.for_solvers import MAXIMISING_MPS_NOTICE, write_lp, write_mps
from balasviz.problem.errors import InputError, no_such_step
from balasviz.scene.replay import Replay
from balasviz.scene.views import OVERVIEW

# A file of each format can show at most this many steps.
_GRAPH_STEPS = {".svg": 1_000_000, ".dot": 20_000, ".graphml": 20_000}
MOST_STEPS = _GRAPH_STEPS | {".md": 2_000, ".tex": 500, ".slides.tex": 200, ".html": 1_000}
_PROBLEM_WRITERS = {".lp": write_lp, ".mps": write_mps}
WITH_VIEWS = (".html", ".slides.tex", ".slides.pdf")
GRAPHS = tuple(_GRAPH_STEPS)
_FROM_LATEX = {".pdf": ".tex", ".slides.pdf": ".slides.tex"}
_MOST_DRAWN_UNFOLDED = 500  # A diagram that cannot fold is drawn for at most this many steps.
SUFFIXES = (*MOST_STEPS, *_FROM_LATEX, *_PROBLEM_WRITERS)


class TooLong(InputError):
    """The run has more steps than a file of this format can show."""


def suffix_of(path: Path) -> str:
    """Return the longest known ending of the file's name, such as ".slides.tex", or else its plain extension."""
    matching = [suffix for suffix in SUFFIXES if path.name.lower().endswith(suffix)]
    return max(matching, key=len, default=path.suffix.lower())


def check_suffix(suffix: str) -> None:
    if suffix not in SUFFIXES:
        known = ", ".join(SUFFIXES)
        cause = f"balasviz cannot write a '{suffix}' file." if suffix else "the file's name has no extension."
        raise InputError(f"{cause} End the name with one of these: {known}")


def save(replay: Replay, path: Path, text: str, overwrite: bool) -> list[str]:
    """Write `text`, which `export` made, to the file, compiling it first for a PDF. Return notices for the user."""
    suffix = suffix_of(path)
    if suffix not in _FROM_LATEX:
        write_file(path, text, overwrite)
        return [MAXIMISING_MPS_NOTICE] if suffix == ".mps" and replay.run.form.model.maximize else []
    try:
        write_file(path, compile_pdf(text), overwrite)
    except NotCompiled as cause:
        remark = _keep_latex(path.with_suffix(".tex"), text)
        raise InputError(f"{cause}, so no PDF was made. {remark}", source=str(path)) from None
    return []


def _keep_latex(source: Path, latex: str) -> str:
    if os.path.lexists(source):  # --force covers only the PDF, and this file may be the user's own.
        return f"The LaTeX source was not saved, because {source} already exists. To get it, export to a new .tex file"
    try:
        write_file(source, latex)
    except InputError as error:
        return f"The LaTeX source could not be saved either: {error}"
    return f"The LaTeX source was saved in {source}, so that you can compile it yourself"


def _steps_to_export(replay: Replay, suffix: str, first: int, last: int | None) -> range:
    """Run the search far enough, and return the steps `first` to `last`. Raise TooLong if they are too many."""
    timeline, most = replay.timeline, MOST_STEPS[_FROM_LATEX.get(suffix, suffix)]
    if not replay.view.diagram.is_tree and suffix == ".svg":
        most = _MOST_DRAWN_UNFOLDED
    last = first + most if last is None else min(last, first + most)
    timeline.advance(last + 1)
    steps = range(first, min(last + 1, timeline.count))
    if not steps:
        raise no_such_step(first, timeline.count)
    if len(steps) > most:
        option = f"--step {most - 1}" if suffix in GRAPHS else f"--steps {first}-{first + most - 1}"
        cause = f"the run is too long for a {suffix} file, which can show at most {most:,} steps."
        raise TooLong(f"{cause} Export a part of the run, for example with {option}")
    return steps


def export(
    replay: Replay, suffix: str, first: int | None = None, last: int | None = None, view: str = OVERVIEW
) -> str:
    """Return the text of a `suffix` file for steps `first` to `last`, by default the whole run.

    A tree is drawn as it is after step `last`. For a PDF the text is LaTeX, which `save` compiles.
    Slides show the `view`, and a web page starts in it. A method that does not have this view gets the overview.
    """
    check_suffix(suffix)
    if suffix in _PROBLEM_WRITERS:
        if first is not None or last is not None:
            cause = f"--step and --steps cannot be used for a {suffix} file, which contains only the problem."
            raise InputError(f"{cause} Remove the option, or export to another format")
        return _PROBLEM_WRITERS[suffix](replay.run.form.model)
    if suffix in GRAPHS and first:
        cause = f"a {suffix} file shows the tree from step 0, so it cannot start at step {first}."
        raise InputError(f"{cause} Replace --steps with --step N, which draws the tree as it is after step N")
    kind = _FROM_LATEX.get(suffix, suffix)
    steps = _steps_to_export(replay, suffix, first or 0, last)
    if kind == ".svg":
        return drawing.svg(replay.view.diagram, steps[-1])
    if kind in GRAPHS:
        whole = replay.story.diagram()  # The API's diagram may differ from the one on the screen.
        whole.timeline.advance(steps.stop)
        graph = whole.graph(steps[-1])
        return drawing.dot(graph) if kind == ".dot" else drawing.graphml(graph)
    has_ending = replay.timeline.finished and steps.stop == replay.timeline.count
    if kind == ".slides.tex":
        return slides(replay, steps, has_ending, view)
    if kind == ".html":
        return replay_page(replay, steps, has_ending, view=view)
    style = STYLES[kind]
    parts = worked_solution(replay, steps, style, has_ending)
    return style.document([style.page(replay.story.heading, parts)])
