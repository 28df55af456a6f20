"""The public API. `balasviz` re-exports all of it."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Any, TypeAlias

from balasviz.engine import run
from balasviz.engine.driver import Driver
from balasviz.engine.options import STAGES
from balasviz.explain.story import Story, story_of
from balasviz.formats.load import from_text, open_source
from balasviz.formats.tokens import RELATIONS
from balasviz.methods import CATALOGUE
from balasviz.problem.draft import Draft
from balasviz.problem.errors import InputError
from balasviz.problem.model import Constraint, Problem
from balasviz.problem.numbers import Number, as_typed, read_number

if TYPE_CHECKING:
    from networkx import DiGraph

_Value: TypeAlias = int | float | Fraction | str
_Given: TypeAlias = Problem | str | os.PathLike[str]


@dataclass(frozen=True)
class Result:
    """The answer of a run. `status` is optimal, feasible, infeasible or stopped. Numbers are int or Fraction."""

    status: str
    objective: int | Fraction | None
    solutions: list[dict[str, int | Fraction]]
    iterations: int
    notices: tuple[str, ...]
    _record: dict[str, Any] = field(repr=False)

    def as_dict(self) -> dict[str, Any]:
        """Return what `balasviz solve --json` prints."""
        return deepcopy(self._record)


@dataclass(frozen=True)
class Step:
    """One step of a run, counted from 0."""

    number: int
    _story: Story = field(repr=False, compare=False)
    _step: run.Step = field(repr=False)

    @property
    def explanation(self) -> str:
        """Say what happened in this step, and why. The wording may change between releases."""
        return self._story.summary(self._step).text

    def as_dict(self) -> dict[str, Any]:
        """Return what `balasviz trace --format jsonl` prints for this step."""
        return self._story.record(self._step)


def load(
    source: str | os.PathLike[str],
    *,
    stages: Sequence[_Value] | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Problem:
    """Read a file in any supported format, or a built-in example by name.

    >>> load("first").variables
    ('x1', 'x2', 'x3', 'x4')
    """
    return open_source(source, CATALOGUE.read({"stages": stages})[STAGES], encoding, sheet).problem


def parse(text: str, *, stages: Sequence[_Value] | None = None) -> Problem:
    """Read a problem from text.

    >>> parse("max 3a + 2b subject to a + b <= 1").variables
    ('a', 'b')
    """
    return from_text(text, stages=CATALOGUE.read({"stages": stages})[STAGES]).problem


def build(
    objective: Mapping[str, _Value],
    rows: Iterable[tuple[Mapping[str, _Value], str, _Value]] = (),
    *,
    maximize: bool = False,
) -> Problem:
    """Build a 0-1 problem from coefficients. Each constraint in `rows` is (terms, relation, right-hand side).

    >>> solve(build({"a": 3, "b": 2}, [({"a": 1, "b": 1}, "<=", 1)], maximize=True)).objective
    3
    """
    draft = Draft(maximize)

    def read_terms(terms: Mapping[str, _Value]) -> dict[str, Number]:
        """Declare each named variable binary, and return the coefficients as exact numbers."""
        for name in terms:
            if not isinstance(name, str) or not name:
                raise InputError(f"a variable's name must be a string that is not empty, but found {name!r}.")
            draft.variable(name).declare("binary")
        return {name: read_number(as_typed(value)) for name, value in terms.items()}

    draft.objective = read_terms(objective)
    for number, (terms, relation, rhs) in enumerate(rows, 1):
        if relation not in ("<=", ">=", "=", "=="):
            raise InputError(
                f"constraint {number}: expected the relation <=, >= or =, but found {relation!r}."
            )
        coefficients = read_terms(terms)
        draft.add_constraint(Constraint("", coefficients, RELATIONS[relation], read_number(as_typed(rhs))))
    return draft.finish("problem")


def _prepare(problem: _Given, given: Mapping[str, object]) -> run.Run:
    """Return a run with the `given` options. `problem` is a Problem, a path, or the name of a built-in example."""
    options = CATALOGUE.read(given)
    if not isinstance(problem, Problem):
        problem = open_source(problem, options[STAGES]).problem
    return CATALOGUE.prepare(problem, options)


def solve(problem: _Given, **options: object) -> Result:
    """Solve the problem, and return the answer. The options are those of the command line, with _ in place of -.

    >>> solve("balas2", find="one").solutions
    [{'x1': 1, 'x6': 1}]
    """
    prepared = _prepare(problem, options)
    answer, form = Driver(prepared).finish(), prepared.form
    return Result(
        status=answer.status,
        objective=None if answer.best is None else form.user_objective(answer.best),
        solutions=[form.user_solution(found.ones) for found in answer.solutions],
        iterations=answer.state.number,
        notices=(*prepared.problem.notices, *prepared.notices),
        _record=story_of(prepared).report.answer_record(answer),
    )


def steps(problem: _Given, **options: object) -> Iterator[Step]:
    """Return an iterator over the steps of a run. Each step is calculated only when it is asked for.

    >>> [step.as_dict()["move"] for step in steps("balas2")]
    ['IBL', 'IBL', 'DBL', 'DBL', 'IBL', 'DBL']
    """
    story = story_of(_prepare(problem, options))
    return (Step(step.state.number, story, step) for step in Driver(story.run))


def tree(problem: _Given, **options: object) -> "DiGraph[int]":
    """Run the search, and return its tree. SBG gives a tree for each stage, and shifting units a graph of shifts.

    >>> sorted(tree("balas2").successors(0))
    [1, 4]
    """
    diagram = story_of(_prepare(problem, options)).diagram()
    diagram.timeline.advance()
    return diagram.graph(diagram.timeline.count - 1)
