"""From the user's options to a run of BG."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from balasviz.engine.method import Method
from balasviz.engine.options import Options
from balasviz.methods.enumeration.bg import START, TWO_PHASE, algorithm
from balasviz.methods.enumeration.bg.algorithm import State, Step
from balasviz.methods.enumeration.run import SearchRun
from balasviz.problem.combination import read_combination
from balasviz.problem.errors import InputError, list_in_words
from balasviz.problem.model import Problem
from balasviz.problem.standard import Integers


class BgRun(SearchRun[State, Step]):
    def __init__(self, method: Method, problem: Problem, options: Options) -> None:
        super().__init__(method, problem, options)
        items = options[START]
        ones = None if items is None else self._known_solution(items)
        preferred = ones if ones and options[TWO_PHASE] else ()
        self.search = replace(self.make_search(), preferred=frozenset(preferred))
        self.start = algorithm.start(self.search, self.rhs, ones)
        if ones is not None:
            self._remark_on_start()

    def steps_from(self, state: State) -> Iterator[Step]:
        return algorithm.bg(self.search, state)

    def _remark_on_start(self) -> None:
        slacks = zip(self.form.constraints, self.start.branch.y, strict=True)
        if broken := [row.label for row, slack in slacks if slack < 0]:
            rows = "row" if len(broken) == 1 else "rows"
            self.notices.append(
                f"The start is not feasible: it breaks {rows} {list_in_words(broken)}. It gives no bound."
            )

    def _known_solution(self, items: Sequence[str]) -> Integers:
        try:
            return read_combination(self.form, items)
        except InputError as error:
            raise InputError(f"{START.flag}: {error}") from None
