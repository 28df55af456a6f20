"""Choose an export by the file's extension, and refuse a run that is too long for it."""

from balasviz.export import drawing
from balasviz.export.handout import handout
from balasviz.formats.for_solvers import MAXIMISING_MPS, write_lp, write_mps
from balasviz.problem.errors import InputError, no_such_step
from balasviz.publish.web.replay import replay_page
from balasviz.scene.frame import Replay

MOST_STEPS = {
    ".svg": 1_000_000,
    ".dot": 20_000,
    ".graphml": 20_000,
    ".md": 2_000,
    ".tex": 500,
    ".html": 1_000,
}
_PROBLEMS = {".lp": write_lp, ".mps": write_mps}
GRAPHS = (".svg", ".dot", ".graphml")
_UNFOLDED_NODES = 60
_MOST_DRAWN_UNFOLDED = 500  # steps
SUFFIXES = (*MOST_STEPS, *_PROBLEMS)


class TooLong(InputError):
    """The run has more steps than the format holds."""


def caveats(replay: Replay, suffix: str) -> list[str]:
    """What the user should know about the file that `export` makes."""
    return [MAXIMISING_MPS] if suffix == ".mps" and replay.run.form.model.maximize else []


def export(replay: Replay, suffix: str, first: int | None = None, last: int | None = None) -> str:
    """Steps `first` to `last`; by default the whole run. A tree is drawn as of `last`."""
    if suffix not in SUFFIXES:
        raise InputError(
            f"cannot tell the format from '{suffix}'. The file's name must end in {', '.join(SUFFIXES)}"
        )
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
    most = _MOST_DRAWN_UNFOLDED if suffix == ".svg" and not diagram.folds else MOST_STEPS[suffix]
    timeline.advance(min(first + most, first + most if last is None else last) + 1)
    steps = range(first, timeline.count if last is None else min(last + 1, timeline.count))
    if not steps:
        raise no_such_step(first, timeline.count)
    if len(steps) > most:
        option = f"--step {most - 1}" if suffix in GRAPHS else f"--steps {first}-{first + most - 1}"
        raise TooLong(
            f"the run is too long for {suffix}, which holds {most:,} steps. Choose some, as in {option}"
        )
    if suffix == ".svg":
        graph = diagram.picture(steps[-1], _UNFOLDED_NODES)
        return drawing.svg(graph, diagram.legend(graph))
    if suffix in GRAPHS:
        whole = replay.story.diagram()  # as in the API
        whole.timeline.advance(steps.stop)
        graph = whole.graph(steps[-1])
        return drawing.dot(graph) if suffix == ".dot" else drawing.graphml(graph)
    return replay_page(replay, steps) if suffix == ".html" else handout(replay, steps, suffix)
