"""What a step's summary says about the tests: only the deductions that decide the move, as far as there is room."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from balasviz.explain.words import Words, capital, sentences, verb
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
from balasviz.methods.enumeration.pruning.bf import Round
from balasviz.methods.enumeration.pruning.bf_rows import ConstraintVisit
from balasviz.methods.enumeration.pruning.pair import PairFinding
from balasviz.methods.enumeration.pruning.surrogate import Surrogate

C = TypeVar("C", bound=SearchCaption)
SUMMARY_LENGTH = 430  # A summary tries to keep to this many characters, which fill six lines.
_EXTRA_LINE = 85  # A summary may run this much longer, if it can then explain its whole chain.
_EXCLUDED = "excluded"
_MOST_EXPLAINED = 5  # A summary explains only the last links of a longer chain, and names the others.


@dataclass
class Reasoning:
    """The `chain` of links that decides a step's move, and the links that only exclude variables `besides`."""

    words: Words
    runs: Sequence[Tested]
    chain: list[Link]
    besides: list[Link]
    given: Sequence[int] = ()  # The reader already knows that these variables are forced to 1.
    excluded_is: str = _EXCLUDED

    def text(self, room: int, states_goal: bool = True) -> str:
        """Tell the reasoning in about `room` characters. Unless `states_goal`, the goal has been stated already."""
        chain, besides = self.chain, self.besides
        arguments = [self._argument(link) for link in chain[-_MOST_EXPLAINED:]]
        if len(besides) == 1 and len(arguments) == len(chain):
            text = self._joined([*chain, *besides], [*arguments, self._argument(besides[0])], states_goal)
            if len(text) <= room:
                return text
        while True:
            first = len(chain) - len(arguments)
            ending = "" if first else self._named(besides, "Also, " if chain else "")
            text = sentences(
                self._named(chain[:first]), self._joined(chain[first:], arguments, states_goal), ending
            )
            if len(text) <= room + (0 if first else _EXTRA_LINE) or len(arguments) <= 1:
                return text
            del arguments[0]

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
            known = values_before(self.chain, link.time, self.given)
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
        return prefaces + [surrogate_definition(one, self.words) for one in surrogates]

    def _joined(self, links: Sequence[Link], arguments: Sequence[str], states_goal: bool) -> str:
        parts: list[str] = []
        for link, argument in zip(links, arguments, strict=True):
            parts += [preface for preface in self._prefaces(link, states_goal) if preface not in parts]
            parts.append(argument)
        return sentences(*parts)

    def _named(self, links: Sequence[Link], opening: str = "") -> str:
        """Name the variables that these links decide, with no numbers. Name their constraints too if that is brief."""
        clauses = []
        for value, status in (1, "forced to 1"), (0, self.excluded_is):
            if alike := [link for link in links if link.value == value]:
                variables = sorted(j for link in alike for j in link.variables)
                when = " for this stage" if all(link.tested.on_this_stage for link in alike) else ""
                clauses.append(
                    f"{self.words.names(variables, 4)} {verb(variables, 'is', 'are')} {status}{when}"
                )
        if not clauses:
            return ""
        constraints = sorted({link.constraint for link in links})
        is_brief = len(clauses) == 1 and len(constraints) <= 2 and self.excluded_is == _EXCLUDED
        cause = (
            f" by {self.words.constraints(constraints)}" if is_brief and all(map(_is_plain, links)) else ""
        )
        return f"{opening}{', and '.join(clauses)}{cause} (detail mode shows why)."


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
