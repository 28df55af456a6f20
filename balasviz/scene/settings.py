"""The options of a run while the user changes them, each with its present value in words."""

from typing import Any

from balasviz.engine.catalogue import Catalogue
from balasviz.engine.options import ALGORITHM, STAGES, Option, as_text
from balasviz.engine.run import Run
from balasviz.problem.errors import InputError
from balasviz.problem.model import Problem, model_of

_MOST_IN_WORDS = 44  # If a list of choices takes more characters than this in words, their names are shown.


class Settings:
    """`run` is what the options make. While they are invalid, `fault` says why, and `run` is the last valid run."""

    def __init__(self, catalogue: Catalogue, problem: Problem, run: Run) -> None:
        self._catalogue, self._problem = catalogue, problem
        self.given: dict[str, object] = dict(run.options.given)
        self.run, self.fault = catalogue.prepare(problem, run.options), ""

    def offered(self) -> list[Option[Any]]:
        """Return the options that the chosen method takes. Omit --stages if there is no parameter t to vary."""
        method, takers = self.given.get(ALGORITHM.name, self.run.method.name), self._catalogue.methods_taking
        options = [option for name, option in self._catalogue.options().items() if method in takers(name)]
        has_t = model_of(self._problem).stages or STAGES.name in self.given or "t" in self._problem.variables
        return [option for option in options if has_t or option is not STAGES]

    def change(self, option: Option[Any], value: str | bool) -> None:
        """Set an option, drop those that no longer apply, and make the new run. "" or False restores the default."""
        self.given[option.name] = value
        offered = {one.name for one in self.offered()}
        self.given = {name: v for name, v in self.given.items() if name in offered and v not in ("", False)}
        try:
            self.run = self._catalogue.prepare(self._problem, self._catalogue.read(self.given))
            self.fault = ""
        except InputError as error:
            self.fault = str(error)

    def value(self, option: Option[Any]) -> object:
        """Return the option's value in the run. While the options are invalid, return what the user entered, if any."""
        if self.fault and (option.name in self.given or option.name in self.run.options.given):
            return self.given.get(option.name)
        return self.run.options_in_effect().get(option.name)

    def wording(self, option: Option[Any]) -> str:
        value = self.value(option)
        if not option.read:  # The option is a switch, which takes no value.
            return "yes" if value else "no"
        if value is None:
            return "not set"
        text = in_words = as_text(value)
        if option.choices:
            in_words = " + ".join(option.choices.get(item, item) for item in text.split(","))
        is_too_long = option.allows_several and len(in_words) > _MOST_IN_WORDS
        return text.replace(",", ", ") if is_too_long else in_words
