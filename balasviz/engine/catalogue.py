"""The catalogue of methods, which reads a user's options and prepares a run of the method that they choose."""

import shlex
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, NamedTuple

from balasviz.engine.method import Method, clash_error, runs_stages
from balasviz.engine.options import ALGORITHM, COMMON, FIND, STAGES, Option, Options, as_text, flag, one_of
from balasviz.problem.errors import InputError, suggestion
from balasviz.problem.model import Problem, model_of, with_stages

if TYPE_CHECKING:
    from balasviz.engine.run import Run


def needs_staging(problem: Problem, options: Options) -> bool:
    if values := options[STAGES]:
        return len(set(values)) > 1
    return bool(model_of(problem).stages)


class Alias(NamedTuple):
    """A flag that means the same as --algorithm with the name of `method`."""

    option: Option[bool]
    method: str
    may_accompany: str  # The flag may also stand beside --algorithm with this name, and then overrides it.


@dataclass
class Catalogue:
    """The methods that a user can choose from, with their options."""

    methods: list[Method]
    help: str  # This is the help text of --algorithm.
    default_method: Callable[[Options, bool], str]  # It is given the options, and whether there are stages.
    aliases: Sequence[Alias] = ()
    summaries: Mapping[str, str] = field(
        default_factory=dict
    )  # These say what each method does, by its name.
    meanings: Mapping[str, str] = field(default_factory=dict)  # These say it in a few words, for an error.

    def options(self) -> dict[str, Option[Any]]:
        """Return the options of all the methods by name, in the order in which they are shown."""
        names = {method.name: method.title or method.name for method in self.methods}
        algorithm = one_of(ALGORITHM.name, "Method", self.help, names, self.summaries)
        listed: list[Option[Any]] = [replace(algorithm, meanings=self.meanings), FIND]
        for method in self.methods:
            listed += method.options
            listed += [alias.option for alias in self.aliases if alias.method == method.name]
        listed += [option for option in COMMON if option is not ALGORITHM]
        return {option.name: option for option in listed}

    def methods_taking(self, name: str) -> list[str]:
        return [m.name for m in self.methods if any(option.name == name for option in (*COMMON, *m.options))]

    def read(self, given: Mapping[str, object]) -> Options:
        """Check and convert options that are given by name, as text or as Python values. None and False mean unset."""
        known, values = self.options(), {}
        for name, value in given.items():
            if name not in known:
                advice = suggestion(flag(name), map(flag, known))
                raise InputError(f"there is no option {flag(name)}.{advice}")
            if value is None or value is False:
                continue
            if known[name].read:
                try:
                    values[name] = known[name].read_value(as_text(value).strip())
                except InputError as error:
                    raise InputError(f"{flag(name)}: {error}") from None
            elif value and str(value).strip().lower() not in ("false", "no", "off", "0"):
                values[name] = True
        return Options({name: values[name] for name in known if name in values})

    def read_flags(self, text: str) -> Options:
        """Read options that are written as on a command line, such as "--find one --textbook"."""
        try:
            words = iter(shlex.split(text))
        except ValueError as error:
            raise InputError(
                f"cannot read the options ({error}). Check their quotation marks and backslashes."
            ) from None
        known = self.options()
        given: dict[str, object] = {}
        for word in words:
            name, equals, value = word.removeprefix("--").partition("=")
            name = name.replace("-", "_")
            takes_value = name in known and known[name].read
            if not equals and takes_value:
                value = next(words, "")
            given[name] = value if equals or takes_value else True
        return self.read(given)

    def _without_aliases(self, options: Options) -> Options:
        for alias in self.aliases:
            if alias.option.name in options.given:
                if options[ALGORITHM] not in (None, alias.method, alias.may_accompany):
                    why = f"{alias.option.flag} means --algorithm {alias.method}"
                    chosen = f"--algorithm {options[ALGORITHM]}"
                    raise clash_error(alias.option.flag, chosen, why, "Remove one of the two options.")
                replaced = (ALGORITHM.name, alias.option.name)
                given = {name: value for name, value in options.given.items() if name not in replaced}
                options = Options({ALGORITHM.name: alias.method, **given})
        return options

    def choose(self, options: Options, has_stages: bool) -> Method:
        name = self._without_aliases(options)[ALGORITHM] or self.default_method(options, has_stages)
        return next(method for method in self.methods if method.name == name)

    def prepare(self, problem: Problem, options: Options | None = None) -> "Run":
        """Return a run that is ready to step through. Raise InputError if the options cannot be used together."""
        options = self._without_aliases(options or Options())
        if values := options[STAGES]:
            problem = with_stages(problem, values)
        has_stages = bool(model_of(problem).stages)
        method = self.choose(options, has_stages)
        for name in options.given:
            if method.name not in self.methods_taking(name):
                default = "" if options[ALGORITHM] else " (the default for this problem)"
                why = "that method has no such option"
                remedy = f"Remove {flag(name)}, or use --algorithm {' or '.join(self.methods_taking(name))}."
                raise clash_error(flag(name), f"{method.flags}{default}", why, remedy)
        if needs_staging(problem, options) and not runs_stages(method):
            able = " or ".join(other.name for other in self.methods if runs_stages(other))
            why = "that method solves the problem for only one value of the parameter t"
            remedy = f"Use --algorithm {able}, or give --stages a single value of t."
            raise clash_error(method.flags, stages_source(options), why, remedy)
        if method.finds_one_only and options[FIND] not in (None, "one"):
            why = "that method finds only one optimal solution"
            remedy = "Remove --find, or choose another method with --algorithm."
            raise clash_error(method.flags, f"--find {options[FIND]}", why, remedy)
        method.check(options, has_stages)
        return method.parts().run(method, problem, options)


def stages_source(options: Options) -> str:
    """Name what gave the run its stages, for an error message."""
    return f"--stages {as_text(options[STAGES])}" if options[STAGES] else "a problem that has stages"
