"""The parts of a problem that the reader of a file collects, and the checks that turn them into a Problem."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial

from balasviz.problem import limits
from balasviz.problem.advice import TYPED, Advice
from balasviz.problem.declared import Declared
from balasviz.problem.domains import decide_domains
from balasviz.problem.errors import InputError, Place, list_in_words, printable
from balasviz.problem.model import Constraint, Model, Problem, Terms
from balasviz.problem.numbers import INFINITY, Number

PARAMETER = "t"
_NUMBERED = re.compile(r"(.*?)([0-9]{1,18})[\])]?")  # It splits x12, x[12] or x(12) into a stem and a number.
_LONGEST_NUMBERED_NAME = 255
_MOST_LOOKALIKE_NOTICES = 3
# This table turns Cyrillic and Greek letters into their Latin lookalikes, and removes the marks of a subscript.
_LOOKALIKES = str.maketrans("аеорсухχ", "aeopcyxx", "_{}")


@dataclass
class Draft:
    """A problem that is still being read, and has not been checked."""

    maximize: bool = False
    objective: dict[str, Number] = field(default_factory=dict)
    constant: Number = 0
    variables: dict[str, Declared] = field(default_factory=dict)
    constraints: list[Constraint] = field(default_factory=list)
    stages: Sequence[Number] = ()
    notices: dict[str, None] = field(default_factory=dict)
    has_infinity: bool = True  # If so, a constraint such as x + y <= 1e30 is no limit, and is left out.
    advice: Advice = TYPED  # This tells the user what to write, in the format of their file.
    title: str = ""  # This is the text above the problem, if there is any.

    def notice(self, *texts: str) -> None:
        """Record messages for the user. A repeated message is kept only once."""
        self.notices |= dict.fromkeys(map(printable, texts))

    def variable(self, name: str, place: Place | None = None) -> Declared:
        """Return the named variable, and create it if it is new. The parameter t is exempt from the limit."""
        if name not in self.variables:
            may_be_parameter = name == PARAMETER or PARAMETER in self.variables
            if len(self.variables) >= limits.MAX_VARIABLES + (1 if may_be_parameter else 0):
                raise InputError(limits.TOO_MANY_VARIABLES, place)
            self.variables[name] = Declared(place)
        return self.variables[name]

    def add_constraint(self, constraint: Constraint) -> None:
        if len(self.constraints) >= limits.MAX_CONSTRAINTS:
            raise InputError(limits.TOO_MANY_CONSTRAINTS, constraint.place)
        self.constraints.append(constraint)

    def finish(self, name: str, stages: Sequence[Number] | None = None) -> Problem:
        """Check the draft, and return it as a Problem called `name`. If given, `stages` replaces the values of t."""
        stages = self.stages if stages is None else stages
        declared = dict(self.variables)
        typed = [constraint._replace(number=number) for number, constraint in enumerate(self.constraints, 1)]
        if self.has_infinity:
            typed = [c for c in typed if (c.relation, c.rhs) not in (("<=", INFINITY), (">=", -INFINITY))]
        if stages:
            typed = self._move_parameter_to_rhs(typed)
            parameter = declared.pop(PARAMETER)
            if parameter.has_upper or (parameter.has_lower and parameter.lower):
                self.notice(
                    f"The bounds on {PARAMETER} are ignored, because the list of stages gives the values of "
                    f"{PARAMETER}."
                )
            stages = _tightest_first(typed, stages)
        notices = [*self.notices, *_lookalike_notices(declared)]
        costs = {key: -value if self.maximize else value for key, value in self.objective.items() if value}
        variables, kept, bounded_by_cost = decide_domains(
            declared, typed, costs, stages, notices, self.advice
        )
        shown = {key: printable(key) for key in _in_order(declared)}
        if len(set(shown.values())) < len(shown):
            raise InputError(
                "two variables have names that look the same on the screen, because one has an invisible "
                "control character. Rename one of them"
            )

        def printable_terms(terms: Terms) -> Terms:
            return {shown[key]: value for key, value in terms.items() if value}

        def printable_constraint(original: Constraint) -> Constraint:
            return original._replace(name=printable(original.name), terms=printable_terms(original.terms))

        kept_numbers = {constraint.number for constraint in kept}
        model = Model(
            maximize=self.maximize,
            objective=printable_terms(self.objective),
            constant=self.constant,
            variables=tuple(variables[key]._replace(name=shown[key]) for key in shown),
            constraints=tuple(map(printable_constraint, kept)),
            stages=tuple(stages),
            bounded_by_cost=tuple(shown[key] for key in bounded_by_cost),
            fixing_equations=tuple(printable_constraint(c) for c in typed if c.number not in kept_numbers),
        )
        return Problem(printable(name), tuple(map(printable, notices)), model, partial(self.finish, name))

    def _move_parameter_to_rhs(self, constraints: list[Constraint]) -> list[Constraint]:
        if self.objective.get(PARAMETER):
            place = self.variables[PARAMETER].place
            raise InputError(
                "the objective uses t, but in a problem with stages t may appear only in the constraints. "
                "Remove t from the objective. If t is meant as a variable, give that variable another name",
                place,
            )
        if not any(constraint.terms.get(PARAMETER) for constraint in constraints):
            raise InputError(
                "values are given for the parameter t (by --stages, or by a line that starts with 'stages'), but "
                "no constraint uses t. Remove these values, or add t to a right-hand side, as in the example "
                "3x + 2y <= 4 + 2t"
            )
        moved = []
        for constraint in constraints:
            terms = dict(constraint.terms)
            per_t = -terms.pop(PARAMETER, 0)
            moved.append(constraint._replace(terms=terms, per_t=per_t))
        return moved


def _tightest_first(constraints: list[Constraint], stages: Sequence[Number]) -> list[Number]:
    """Return the distinct values of t, sorted so that each one loosens the constraints, or raise InputError."""
    loosens = next((c for c in constraints if any(sign * c.per_t > 0 for sign in c.signs)), None)
    tightens = next((c for c in constraints if any(sign * c.per_t < 0 for sign in c.signs)), None)
    if loosens and tightens and len(set(stages)) > 1:
        label = loosens.label
        cause = (
            f"as t grows, constraint {label} becomes easier to satisfy, but constraint {tightens.label} "
            "becomes harder"
        )
        advice = "Remove t from one of them, or change its sign there"
        if loosens is tightens:
            advice = "Write <= or >= in place of =, or remove t from the equation"
            cause = (
                f"constraint {label} is an equation that uses t, so a solution of one stage does not "
                "satisfy it at the next stage"
            )
        raise InputError(
            f"{cause}. Each stage must keep every feasible solution of the stage before it. {advice}",
            tightens.place,
        )
    return sorted(set(stages), reverse=loosens is None)


def _in_order(names: Iterable[str]) -> list[str]:
    """Sort names with the same stem by number, as in x1, x2, x10. Stems and other names stay in order of appearance."""
    stem_position: dict[tuple[str, bool], int] = {}
    sort_key = {}
    for name in names:
        numbered = _NUMBERED.fullmatch(name) if len(name) <= _LONGEST_NUMBERED_NAME else None
        stem, number = (numbered[1], int(numbered[2])) if numbered else (name, 0)
        sort_key[name] = (stem_position.setdefault((stem, bool(numbered)), len(stem_position)), number)
    return sorted(sort_key, key=lambda name: sort_key[name])


def _lookalike_notices(names: Iterable[str]) -> list[str]:
    """Return a warning for each of the first few groups of names that are easily confused, such as x1, X1 and x_1."""
    groups: dict[str, list[str]] = {}
    for name in names:
        groups.setdefault(name.casefold().translate(_LOOKALIKES), []).append(name)
    notices = []
    for alike in [group for group in groups.values() if len(group) > 1][:_MOST_LOOKALIKE_NOTICES]:
        how = "differ only in letter case" if len(set(map(str.casefold, alike))) == 1 else "look alike"
        notices.append(
            f"The names {list_in_words(alike)} {how}, but they are read as different variables. If you mean "
            "one variable, spell it the same way everywhere."
        )
    return notices
