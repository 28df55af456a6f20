"""A run of BG, set up from the user's options."""

from collections.abc import Iterator
from dataclasses import replace

from balasviz.engine.method import Method
from balasviz.engine.options import Options
from balasviz.explain.words import Words
from balasviz.methods.enumeration.bg import START, TWO_PHASE, algorithm
from balasviz.methods.enumeration.bg.algorithm import State, Step
from balasviz.methods.enumeration.run import SearchRun
from balasviz.problem.combination import read_combination
from balasviz.problem.errors import InputError
from balasviz.problem.model import Problem


class BgRun(SearchRun[State, Step]):
    def __init__(self, method: Method, problem: Problem, options: Options) -> None:
        super().__init__(method, problem, options)
        items = options[START]
        try:
            ones = None if items is None else read_combination(self.form, items)
        except InputError as error:
            raise InputError(f"{START.flag}: {error}") from None
        preferred = ones if ones and options[TWO_PHASE] else ()
        self.search = replace(self.make_search(), preferred=frozenset(preferred))
        self.start = algorithm.start(self.search, self.rhs, ones)
        violated = [i for i, slack in enumerate(self.start.branch.y) if i and slack < 0]
        if ones is not None and violated:
            self.notices.append(
                f"The combination given with --start violates {Words(self.form).constraints(violated)}. "
                "It is not feasible, so it does not count as the best solution so far."
            )

    def steps_from(self, state: State) -> Iterator[Step]:
        return algorithm.bg(self.search, state)
