"""From the user's options to a run of BG."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from balasviz.engine.method import Method
from balasviz.engine.options import Options
from balasviz.methods.bg import START, TWO_PHASE, algorithm
from balasviz.methods.bg.algorithm import State, Step
from balasviz.problem.errors import InputError, some, suggestion
from balasviz.problem.model import Problem
from balasviz.problem.numbers import read_number, show_number
from balasviz.problem.standard import Vector
from balasviz.search.run import SearchRun


class BgRun(SearchRun[State, Step]):
    def __init__(
        self, method: Method, problem: Problem, options: Options, what_if: Mapping[int, int] | None = None
    ) -> None:
        super().__init__(method, problem, options)
        items = options[START]
        ones = None if items is None else self._known_solution(items)
        preferred = ones if ones and options[TWO_PHASE] else ()
        self.search = replace(self.make_search(), preferred=frozenset(preferred), what_if=what_if or {})
        self.start = algorithm.start(self.search, self.rhs, ones)
        if ones is not None:
            self._remark_on_start()

    def steps_from(self, state: State) -> Iterator[Step]:
        return algorithm.bg(self.search, state)

    def with_choice(self, number: int, variable: int) -> "BgRun":
        """The same run up to this step, which then branches on the user's variable."""
        earlier = {k: j for k, j in self.search.what_if.items() if k < number}
        return type(self)(self.method, self.problem, self.options, earlier | {number: variable})

    def _remark_on_start(self) -> None:
        slacks = zip(self.form.rows, self.start.branch.y, strict=True)
        if broken := [row.label for row, slack in slacks if slack < 0]:
            rows = "row" if len(broken) == 1 else "rows"
            self.notices.append(
                f"The start is not feasible: it breaks {rows} {some(broken)}. It gives no bound."
            )

    def _known_solution(self, items: Sequence[str]) -> Vector:
        variables = {variable.name: variable for variable in self.form.model.variables}
        values = {name: min(max(0, v.lower), v.upper) for name, v in variables.items()}
        for item in items:
            name, text = item, "1"
            if "=" in item and item not in variables:
                name, _, text = item.rpartition("=")
            if (name := name.strip()) not in variables:
                raise InputError(f"--start: there is no variable {name}.{suggestion(name, variables)}")
            _, lower, upper = variables[name]
            value = values[name] = read_number(text)
            if not lower <= value <= upper or (value - lower).denominator != 1:
                raise InputError(
                    f"--start: {name} is a whole number from {show_number(lower)} to {show_number(upper)}"
                )
        return self.form.ones(values)
