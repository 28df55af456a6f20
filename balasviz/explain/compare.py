"""Solve one problem by several methods, and compare their work."""

import textwrap
import time
from collections.abc import Iterator
from itertools import groupby
from statistics import median_low
from typing import Any, NamedTuple

from balasviz.engine.catalogue import Catalogue, needs_staging
from balasviz.engine.options import FIND, MAX_STEPS, Options
from balasviz.engine.run import Answer, Run
from balasviz.engine.timeline import Timeline
from balasviz.explain.story import Story, story_of
from balasviz.explain.words import verb
from balasviz.problem.errors import InputError, counted, list_in_words
from balasviz.problem.model import Problem
from balasviz.problem.numbers import json_number

STEP_LIMIT = 20_000
_BAR_LENGTH, _TEXT_WIDTH = 13, 79
_HEADINGS_NOTE = (
    '"best z" is the best value of the objective that the run found, "nodes" is the size of its search tree or '
    'graph, and "ms" is its time in milliseconds. The bar shows the number of steps.'
)
_OFF_THE_SCALE = 5  # A run with more than this many times the median number of steps gets a cut bar.


class FinishedRun(NamedTuple):
    story: Story
    answer: Answer
    nodes: int
    seconds: float

    def record(self) -> dict[str, Any]:
        """Return the run's object for `compare --json`."""
        run, answer = self.story.run, self.answer
        label = run.label()
        return {
            "algorithm": label.algorithm,
            "tests": list(label.tests),
            "status": answer.status,
            "objective": None if answer.best is None else json_number(run.form.user_objective(answer.best)),
            "iterations": answer.state.number,
            "nodes": self.nodes,
            "seconds": round(self.seconds, 6),
            "method": run.method.name,
        }


def runs_to_compare(catalogue: Catalogue, problem: Problem, options: Options) -> list[Run]:
    """Return a run for each variant of each method that accepts the user's options, which apply to all of them."""
    given = {MAX_STEPS.name: STEP_LIMIT, **options.given}
    runs: dict[str, Run] = {}
    for method in catalogue.methods:
        for flags in method.flags_to_compare(options, needs_staging(problem, options)):
            try:
                merged = {**catalogue.read_flags(flags).given, **given}
                run = catalogue.prepare(problem, catalogue.read(merged))
            except InputError:
                continue
            runs.setdefault(run.options.as_flags(), run)
    # If no variant is left, prepare the default method, whose error says what is wrong with the options.
    return list(runs.values()) or [catalogue.prepare(problem, catalogue.read(given))]


class Contest:
    """Runs the methods one after another. `entries` holds the runs that have finished."""

    def __init__(self, catalogue: Catalogue, problem: Problem, options: Options) -> None:
        self.runs = runs_to_compare(catalogue, problem, options)
        self.entries: list[FinishedRun] = []
        self._current: Timeline | None = None

    @property
    def steps_of_current_run(self) -> int:
        return self._current.count if self._current else 0

    def finish(self) -> None:
        for run in self.runs:
            next(run.steps())  # Do the method's imports before the clock starts.
            story = story_of(run)
            diagram, began = story.diagram(), time.perf_counter()
            self._current = diagram.timeline
            diagram.timeline.advance()
            answer, seconds = diagram.timeline.answer(), time.perf_counter() - began
            self.entries.append(FinishedRun(story, answer, diagram.size, seconds))


def table(entries: list[FinishedRun], options: Options) -> Iterator[str]:
    """Yield a line for each run, and then notes on how to read them. A method with several runs gets a heading."""
    counts = [entry.answer.state.number for entry in entries]
    # One huge run would flatten all the other bars, so it is left out of the scale.
    most = max(count for count in counts if count <= _OFF_THE_SCALE * median_low(counts))
    yield f"{'method':<31}{'best z':>8}{'nodes':>8}{'ms':>8}{'steps':>10}"
    for title, group in groupby(entries, lambda entry: entry.story.title):
        runs = list(group)
        if len(runs) > 1:
            yield title
        for entry in runs:
            yield _line(f"{title if len(runs) == 1 else ' '} {entry.story.run.label().variant}", entry, most)
    yield ""
    for note in _notes(entries, options, most):
        yield from textwrap.wrap(note, _TEXT_WIDTH, break_on_hyphens=False)


def _line(name: str, entry: FinishedRun, most: int) -> str:
    """Return a run's line of the table. A bar of full length stands for `most` steps."""
    steps, z = entry.answer.state.number, entry.record()["objective"]
    count = f">{steps:,}" if entry.answer.stop else f"{steps:,}"
    bar = "█" * _BAR_LENGTH + "»" if steps > most else "█" * max(1, round(steps / most * _BAR_LENGTH))
    return f"{name:<31}{'none' if z is None else z:>8}{entry.nodes:>8,}{entry.seconds * 1000:>8.1f}{count:>10} {bar}"


def _notes(entries: list[FinishedRun], options: Options, most: int) -> Iterator[str]:
    yield _HEADINGS_NOTE
    yield from dict.fromkeys(entry.story.run.label().note for entry in entries)
    if any(entry.answer.state.number > most for entry in entries):
        yield f"» marks a bar that is too long to draw. A full bar is {counted(most, 'step')}."
    if any(entry.answer.stop for entry in entries):
        yield "> marks a run that a limit stopped before it had finished. Its best z may not be the optimum."
    for_one = list(dict.fromkeys(entry.story.title for entry in entries if entry.story.run.find == "one"))
    if for_one and options[FIND] != "one":
        looks = verb(for_one, "looks", "look")
        yield f"{list_in_words(for_one)} {looks} for only one optimal solution, which can take fewer steps."


def first_difference(first: Timeline, second: Timeline, most: int) -> int | None:
    """Return the number of the first step at which two runs differ, or None if their first `most` steps agree."""
    for number in range(most):
        has = [timeline.has(number) for timeline in (first, second)]
        if not all(has):
            return number if any(has) else None
        if first.run.action(first.step(number)) != second.run.action(second.step(number)):
            return number
    return None
