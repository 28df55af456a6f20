"""A run's options while the user changes them, each with its present value in words."""

from typing import Any

from balasviz.engine.catalogue import Catalogue
from balasviz.engine.options import ALGORITHM, STAGES, Option, as_text
from balasviz.engine.run import Run
from balasviz.problem.errors import InputError
from balasviz.problem.model import Problem, model_of

_MOST_IN_WORDS = 44  # characters


class Settings:
    """`run` is what the options make, unless there is a `fault`. Then it is the last that they made."""

    def __init__(self, catalogue: Catalogue, problem: Problem, run: Run) -> None:
        self._catalogue, self._problem = catalogue, problem
        self.given: dict[str, object] = dict(run.options.given)
        self.run, self.fault = catalogue.prepare(problem, run.options), ""

    def offered(self) -> list[Option[Any]]:
        """Those that the method has a use for."""
        method, takers = self.given.get(ALGORITHM.name, self.run.method.name), self._catalogue.methods_taking
        options = [option for name, option in self._catalogue.options().items() if method in takers(name)]
        has_t = model_of(self._problem).stages or STAGES.name in self.given or "t" in self._problem.variables
        return [option for option in options if has_t or option is not STAGES]

    def change(self, option: Option[Any], value: str | bool) -> None:
        """An empty value leaves it to the default."""
        self.given[option.name] = value
        offered = {one.name for one in self.offered()}
        self.given = {
            name: given for name, given in self.given.items() if name in offered and given not in ("", False)
        }
        try:
            self.run, self.fault = (
                self._catalogue.prepare(self._problem, self._catalogue.read(self.given)),
                "",
            )
        except InputError as error:
            self.fault = str(error)

    def value(self, option: Option[Any]) -> object:
        if self.fault and (option.name in self.given or option.name in self.run.options.given):
            return self.given.get(option.name)
        return self.run.options_in_effect().get(option.name)

    def wording(self, option: Option[Any]) -> str:
        value = self.value(option)
        if not option.read:
            return "yes" if value else "no"
        if value is None:
            return "not set"
        text = as_text(value)
        in_words = (
            "; ".join(option.choices.get(item, item) for item in text.split(",")) if option.choices else text
        )
        return text.replace(",", ", ") if option.several and len(in_words) > _MOST_IN_WORDS else in_words
