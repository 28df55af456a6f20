"""Choose an export by the file's extension, and refuse a run that is too long for it."""

import os
from pathlib import Path

from balasviz.export import drawing
from balasviz.export.paper.handout import handout
from balasviz.export.paper.pdf import NotCompiled, compiled
from balasviz.export.paper.slides import slides
from balasviz.export.web.replay import replay_page
from balasviz.formats.files import write_file
from balasviz.formats.for_solvers import MAXIMISING_MPS_NOTICE, write_lp, write_mps
from balasviz.problem.errors import InputError, no_such_step
from balasviz.scene.replay import Replay

MOST_STEPS = {
    ".svg": 1_000_000,
    ".dot": 20_000,
    ".graphml": 20_000,
    ".md": 2_000,
    ".tex": 500,
    ".slides.tex": 200,
    ".html": 1_000,
}
_PROBLEMS = {".lp": write_lp, ".mps": write_mps}
GRAPHS = (".svg", ".dot", ".graphml")
_FROM_LATEX = {".pdf": ".tex", ".slides.pdf": ".slides.tex"}
_MOST_DRAWN_UNFOLDED = 500  # steps
SUFFIXES = (*MOST_STEPS, *_FROM_LATEX, *_PROBLEMS)


class TooLong(InputError):
    """The run has more steps than the format holds."""


def suffix_of(path: Path) -> str:
    return max(
        (one for one in SUFFIXES if path.name.lower().endswith(one)), key=len, default=path.suffix.lower()
    )


def check_suffix(suffix: str) -> None:
    if suffix not in SUFFIXES:
        raise InputError(
            f"cannot tell the format from '{suffix}'. The file's name must end in {', '.join(SUFFIXES)}"
        )


def save(replay: Replay, path: Path, text: str, overwrite: bool) -> list[str]:
    """`text` is from `export`. Returns what the user should know about the file."""
    suffix = suffix_of(path)
    if suffix not in _FROM_LATEX:
        write_file(path, text, overwrite)
        return [MAXIMISING_MPS_NOTICE] if suffix == ".mps" and replay.run.form.model.maximize else []
    try:
        write_file(path, compiled(text), overwrite)
    except NotCompiled as cause:
        source = path.with_suffix(".tex")
        raise InputError(f"{cause}, so there is no PDF. {_kept(source, text)}", source=str(path)) from None
    return []


def _kept(source: Path, latex: str) -> str:
    """Leave to replace a PDF is no leave to replace a .tex, which may be the user's own."""
    if os.path.lexists(source):
        return f"The LaTeX could not be kept, since {source} exists. Export to a .tex to get it"
    try:
        write_file(source, latex)
    except InputError as error:
        return f"The LaTeX could not be kept either. {error}"
    return f"The LaTeX is kept in {source}"


def export(replay: Replay, suffix: str, first: int | None = None, last: int | None = None) -> str:
    """Steps `first` to `last`; by default the whole run. A tree is drawn as of `last`, and a PDF is still LaTeX."""
    check_suffix(suffix)
    if suffix in _PROBLEMS:
        if first is not None or last is not None:
            raise InputError(
                f"--step and --steps do not go with {suffix}, which holds the problem and no steps"
            )
        return _PROBLEMS[suffix](replay.run.form.model)
    if suffix in GRAPHS and first:
        raise InputError(f"a tree starts at step 0, so {suffix} takes --step N and not --steps {first}-…")
    first, timeline = first or 0, replay.timeline
    diagram = replay.view.diagram
    kind = _FROM_LATEX.get(suffix, suffix)
    most = _MOST_DRAWN_UNFOLDED if kind == ".svg" and not diagram.is_tree else MOST_STEPS[kind]
    timeline.advance(min(first + most, first + most if last is None else last) + 1)
    steps = range(first, timeline.count if last is None else min(last + 1, timeline.count))
    if not steps:
        raise no_such_step(first, timeline.count)
    if len(steps) > most:
        option = f"--step {most - 1}" if suffix in GRAPHS else f"--steps {first}-{first + most - 1}"
        raise TooLong(
            f"the run is too long for {suffix}, which holds {most:,} steps. Choose some, as in {option}"
        )
    if kind == ".svg":
        return drawing.svg(diagram, steps[-1])
    if kind == ".slides.tex":
        return slides(replay, steps)
    if kind in GRAPHS:
        whole = replay.story.diagram()  # as in the API
        whole.timeline.advance(steps.stop)
        graph = whole.graph(steps[-1])
        return drawing.dot(graph) if kind == ".dot" else drawing.graphml(graph)
    return replay_page(replay, steps) if kind == ".html" else handout(replay, steps, kind)
