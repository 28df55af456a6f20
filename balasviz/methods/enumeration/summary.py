"""What a step's summary says about the tests: only the deductions that decide the move, as far as there is room."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import TypeVar

from balasviz.explain.words import Words, capital, sentences
from balasviz.methods.enumeration.arguments import Argument
from balasviz.methods.enumeration.caption import SearchCaption
from balasviz.methods.enumeration.chain import (
    Link,
    Tested,
    chain_to,
    links_of,
    rests_on_one_constraint,
    values_before,
)
from balasviz.methods.enumeration.findings import describe, failed_constraint, surrogate_definition
from balasviz.methods.enumeration.goal import objective_note
from balasviz.methods.enumeration.pruning.bf import Round
from balasviz.methods.enumeration.pruning.bf_rows import ConstraintVisit
from balasviz.methods.enumeration.pruning.pair import PairFinding
from balasviz.methods.enumeration.pruning.surrogate import Surrogate
from balasviz.problem.standard import Integers

C = TypeVar("C", bound=SearchCaption)
SUMMARY_LENGTH = 430  # A summary tries to keep to this many characters, which fill six lines.
_EXTRA_LINE = 97  # A summary may run this much longer, to show more of the sums that decide its move.
_WEIGHTED_SUM = "a weighted sum of the constraints"
_MOST_EXPLAINED = 5  # A summary shows the sums for only the last links of a longer chain.
_MOST_REASONS = 5  # With more brief reasons than this, a summary only names the variables.


@dataclass
class Reasoning:
    """The `chain` of links that decides a step's move, and the links that only exclude variables `besides`."""

    words: Words
    runs: Sequence[Tested]
    chain: list[Link]
    besides: list[Link]
    given: Sequence[int] = ()  # The reader already knows that these variables are forced to 1.
    excluded_is: str = "excluded"

    def text(self, room: int, states_goal: bool = True) -> str:
        """Tell the reasoning in about `room` characters. Unless `states_goal`, the goal has been stated already."""
        chain, besides = self.chain, self.besides
        arguments = [self._argument(link) for link in chain[-_MOST_EXPLAINED:]]
        if 0 < len(besides) <= 2 and len(arguments) == len(chain):
            text = self._joined([*chain, *besides], [*arguments, *map(self._argument, besides)], states_goal)
            if len(text) <= room:
                return text
        while True:
            first = len(chain) - len(arguments)
            explained = self._joined(chain[first:], arguments, states_goal)
            text = sentences(
                self._briefly(chain[:first]), explained, self._briefly(besides, follows=bool(chain))
            )
            if len(text) <= room + _EXTRA_LINE:
                return text
            if len(arguments) <= 1:  # A step that fixes many variables must still give each its reason.
                return self.in_brief() if besides and first else text
            del arguments[0]

    def in_brief(self) -> str:
        """Tell the reasoning without its sums."""
        links = [link for link in self.chain if link.value is not None]
        text = self._briefly([*links, *self.besides])
        if len(links) == len(self.chain):
            return text
        need = self._need(self.chain[-1])
        return f"{text} Then we cannot satisfy {need}." if text else f"Here we cannot satisfy {need}."

    def told(self, variables: Integers) -> Integers:
        """Return those of the `variables` for whose value the text gives a reason."""
        told = {j for link in (*self.chain, *self.besides) for j in link.variables}
        return tuple(j for j in variables if j in told)

    def conclusion(self, uses_goal: bool = False) -> str:
        """Return what a closed branch lacks: any feasible solution, or one that satisfies the objective constraint.

        Pass `uses_goal` if the tests left out variables because of a bound on z.
        """
        goal = self.chain[-1].tested.goal
        uses_goal |= any(link.constraint == 0 or not _is_plain(link) for link in self.chain)
        return (
            f"no feasible solution with {goal.inequality(self.words)}"
            if goal and uses_goal
            else "no feasible solution"
        )

    def highlighted(self, base: C) -> C:
        """Return the caption `base` with the highlights of the link that decides the move."""
        if not (links := self.chain or self.besides):
            rounds = (f for tested in self.runs[:1] for f in tested.findings if isinstance(f, Round))
            return replace(base, reach=next((one.reach for one in rounds), ()))
        main, constraints = links[-1], len(self.words.form.constraints)
        cells = {
            (link.constraint, j) for link in links if link.constraint < constraints for j in link.variables
        }
        cells |= {(main.constraint, j) for j in main.variables}
        lit: tuple[int, ...] = (main.constraint,)
        if not rests_on_one_constraint(main.finding):
            description = self._description(main)
            cells, lit = cells | description.cells, description.lit_constraints
        reach = main.finding.reach if isinstance(main.finding, Round | ConstraintVisit) else ()
        surrogates = tuple(
            f for f in main.tested.findings if isinstance(f, Surrogate) and f.constraint in lit
        )
        return replace(base, cells=frozenset(cells), lit_constraints=lit, reach=reach, surrogates=surrogates)

    @property
    def is_on_this_stage(self) -> bool:
        """Return whether the link that decides the move comes from SBG's tests on this stage's slacks."""
        return any(link.tested.on_this_stage for link in (self.chain or self.besides)[-1:])

    def _description(self, link: Link) -> SearchCaption:
        finding = link.finding
        if isinstance(finding, PairFinding) and link.variables:
            finding = finding._replace(
                failed=tuple(one for one in finding.failed if one.variable in link.variables)
            )
        return describe(finding, self.words, brief=True)

    def _argument(self, link: Link) -> str:
        if rests_on_one_constraint(link.finding):
            known = values_before(
                [*self.chain, *self.besides] if link in self.besides else self.chain, link.time, self.given
            )
            return Argument(self.words, link, known).text(self.excluded_is)
        return self._description(link).text

    def _prefaces(self, link: Link, states_goal: bool) -> list[str]:
        """Return the sentences that must come before the link's argument: the goal, or a surrogate's definition."""
        tested, prefaces = link.tested, []
        if rests_on_one_constraint(link.finding):
            if link.constraint == 0 and tested.goal and states_goal:
                return [f"{capital(tested.goal.comparison(self.words))}."]
            used: Sequence[int] = [link.constraint]
        else:
            used = self._description(link).lit_constraints
            if tested.other_y and tested.other_y != tested.y:
                prefaces.append(f"Use the slacks at {'this' if tested.on_this_stage else 'the last'} stage.")
        surrogates = (f for f in tested.findings if isinstance(f, Surrogate) and f.constraint in used)
        prefaces += [surrogate_definition(one, self.words) for one in surrogates]
        return prefaces

    def _joined(self, links: Sequence[Link], arguments: Sequence[str], states_goal: bool) -> str:
        parts: list[str] = []
        for link, argument in zip(links, arguments, strict=True):
            prefaces = self._prefaces(link, states_goal)
            if states_goal and link.tested.goal:
                prefaces.insert(
                    0, objective_note(self.words, link.tested.goal, sentences(*prefaces, argument))
                )
            parts += [preface for preface in prefaces if preface not in parts]
            parts.append(argument)
        return sentences(*parts)

    def _need(self, link: Link) -> str:
        """Name what the link sets out to satisfy, such as "the weight constraint at this stage" or "z ≤ 9"."""
        words, tested, finding = self.words, link.tested, link.finding
        objective = tested.goal.inequality(words) if tested.goal else words.constraint(0)
        used = [link.constraint]
        if isinstance(finding, PairFinding):
            used += [0] if tested.goal else []
        elif not rests_on_one_constraint(finding):
            used = list(self._description(link).lit_constraints)
        count = len(words.form.constraints)
        names = [words.constraint(i) if 0 < i < count else _WEIGHTED_SUM if i else objective for i in used]
        return f"{' together with '.join(names)}{' at this stage' if tested.on_this_stage else ''}"

    def _briefly(self, links: Sequence[Link], follows: bool = False) -> str:
        """Give the variables that these links decide, each with its constraint but with no sum.

        `follows` says that the text has decided other variables already.
        """
        groups = [(need, list(alike)) for need, alike in groupby(links, self._need)]
        if len(groups) > _MOST_REASONS:
            groups = [("the constraints", list(links))]
        parts: list[str] = []
        for need, alike in groups:
            clauses = []
            for value in dict.fromkeys(link.value for link in alike):
                variables = sorted(j for link in alike if link.value == value for j in link.variables)
                clauses.append(f"{self.words.names(variables, 4)} must be {value}")
            parts.append(
                f"{'Then, to' if parts or follows else 'To'} satisfy {need}, {', and '.join(clauses)}."
            )
        return sentences(*parts)


def with_room_for(start: str, ending: str, longer_ending: str, room: int = SUMMARY_LENGTH) -> str:
    """Return a summary's text, with the longer form of its ending if there is room for that."""
    return sentences(start, longer_ending if len(start) + len(longer_ending) <= room else ending)


def _is_plain(link: Link) -> bool:
    """Return whether the link rests on a single constraint of the problem itself."""
    return isinstance(link.finding, Round | ConstraintVisit)


def reasoning_of(
    words: Words,
    runs: Sequence[Tested],
    goes_down: bool,
    wanted: Sequence[int] = (),
    given: Sequence[int] = (),
) -> Reasoning:
    """Find the deductions that decide a step's move. `wanted` may name the variables whose values decide it.

    By default these are the forced variables if the step goes down, and the excluded ones if none is left to add.
    The `given` variables were forced to 1 before the runs began.
    """
    links, failure, last = links_of(runs), None, runs[-1]
    if last.findings and (finding := last.findings[-1]).closed:
        time = sum(len(tested.findings) for tested in runs)
        failure = Link(last, finding, time, failed_constraint(finding, last.y), value=None)
    elif not wanted:
        free = set(last.free)
        wanted = [j for link in links if link.value == goes_down for j in link.variables if j in free]
    chain = chain_to(words.form, links, wanted, failure, given)
    told = {j for link in chain for j in link.variables}
    others = [link._replace(variables=tuple(j for j in link.variables if j not in told)) for link in links]
    return Reasoning(words, runs, chain, [link for link in others if link.variables and goes_down], given)
