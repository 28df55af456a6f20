"""Solve one problem by several methods, and compare their work."""

import time
from collections.abc import Iterator
from statistics import median_low
from typing import Any, NamedTuple

from balasviz.engine.catalogue import Catalogue, needs_staging
from balasviz.engine.options import FIND, MAX_STEPS, Options
from balasviz.engine.run import Answer, Run
from balasviz.engine.timeline import Timeline
from balasviz.explain.story import Story, story_of
from balasviz.explain.words import verb
from balasviz.problem.errors import InputError, list_in_words
from balasviz.problem.model import Problem
from balasviz.problem.numbers import json_number

STEP_LIMIT = 20_000
_BAR_LENGTH = 13
_OFF_THE_SCALE = 5  # A run with more than this many times the median number of steps gets a cut bar.


class FinishedRun(NamedTuple):
    story: Story
    answer: Answer
    nodes: int
    seconds: float

    def record(self) -> dict[str, Any]:
        """Return the run's object for `compare --json`."""
        run, answer = self.story.run, self.answer
        algorithm, tests, _ = run.label()
        return {
            "algorithm": algorithm,
            "tests": list(tests),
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
    counts = [entry.answer.state.number for entry in entries]
    # One huge run would flatten all the other bars, so it is left out of the scale.
    most = max(count for count in counts if count <= _OFF_THE_SCALE * median_low(counts))
    yield f"{'method':<30}{'z':>8}{'nodes':>8}{'ms':>8}{'steps':>11}"
    for entry in entries:
        run, steps, z = entry.story.run, entry.answer.state.number, entry.record()["objective"]
        name = f"{run.method.name:<5} {run.label().variant}"
        count = f">{steps:,}" if entry.answer.stop else f"{steps:,}"
        bar = "█" * _BAR_LENGTH + "»" if steps > most else "█" * max(1, round(steps / most * _BAR_LENGTH))
        yield f"{name:<30}{'-' if z is None else z:>8}{entry.nodes:>8,}{entry.seconds * 1000:>8.1f}{count:>11} {bar}"
    if max(counts) > most:
        yield f"» marks a bar that runs off the scale, which ends at {most:,}."
    if any(entry.answer.stop for entry in entries):
        yield "> marks a run that was stopped by the limit: its z is only the best so far."
    for_one = [entry.story.run.method.name for entry in entries if entry.story.run.find == "one"]
    if for_one and options[FIND] != "one":
        yield f"{list_in_words(for_one)} {verb(for_one, 'looks', 'look')} for one optimum only."


def first_difference(first: Timeline, second: Timeline, most: int) -> int | None:
    """Return the number of the first step at which two runs differ, or None if their first `most` steps agree."""
    for number in range(most):
        has = [timeline.has(number) for timeline in (first, second)]
        if not all(has):
            return number if any(has) else None
        if first.run.action(first.step(number)) != second.run.action(second.step(number)):
            return number
    return None
