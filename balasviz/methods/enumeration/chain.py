"""Trace a conclusion of the tests back to the few deductions that it depends on."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from balasviz.methods.enumeration.goal import Goal
from balasviz.methods.enumeration.pruning.bf import Round
from balasviz.methods.enumeration.pruning.bf_rows import ConstraintVisit
from balasviz.methods.enumeration.pruning.gz import GzFinding
from balasviz.methods.enumeration.pruning.p1 import P1Finding
from balasviz.methods.enumeration.pruning.pair import PairFinding
from balasviz.methods.enumeration.pruning.subproblem import Finding
from balasviz.methods.enumeration.pruning.surrogate import Surrogate
from balasviz.problem.standard import Integers, StandardForm


class Tested(NamedTuple):
    """One run of the tests, and what it started from. A step of SBG may have two: one on y, and then one on ȳ."""

    findings: Sequence[Finding]
    y: Integers
    free: Integers
    goal: Goal | None = None
    on_this_stage: bool = False  # If so, the slacks are SBG's ȳ, and the deductions are only for this stage.
    other_y: Integers = ()  # SBG has a second set of slacks: ȳ beside y, or y beside ȳ.


class Link(NamedTuple):
    """One link of a chain: a constraint gives some variables a value, or it cannot be satisfied."""

    tested: Tested
    finding: Finding
    time: int  # A link may depend only on links with a smaller time.
    constraint: int
    value: int | None  # This is 1 for forced variables, 0 for excluded ones, and None for a failure.
    variables: Integers = ()

    def row(self, form: StandardForm) -> tuple[Sequence[int], int]:
        """Return the coefficients and the slack of the link's constraint."""
        if isinstance(self.finding, Surrogate):
            return self.finding.coefficients, self.finding.slack
        return form.a[self.constraint].tolist(), self.tested.y[self.constraint]


def rests_on_one_constraint(finding: Finding) -> bool:
    """Return whether the finding reasons as Test BF does, from the most that a single slack can still become."""
    return isinstance(finding, Round | ConstraintVisit | Surrogate)


def links_of(runs: Iterable[Tested]) -> list[Link]:
    """Return the deductions in order. Variables share a link if one finding decides them alike, by one constraint."""
    links = []
    findings = [(tested, finding) for tested in runs for finding in tested.findings]
    for time, (tested, finding) in enumerate(findings):
        for value, reasons in (1, finding.forced), (0, finding.excluded):
            groups: dict[int, list[int]] = {}
            for j, i in reasons:
                groups.setdefault(i, []).append(j)
            links += [Link(tested, finding, time, i, value, tuple(js)) for i, js in groups.items()]
    return links


def values_before(links: Iterable[Link], time: int, given: Iterable[int]) -> dict[int, int]:
    """Map each variable that one of the links decides before `time` to its value, and each `given` variable to 1."""
    return dict.fromkeys(given, 1) | {
        j: link.value or 0 for link in links if link.time < time for j in link.variables
    }


def chain_to(
    form: StandardForm,
    links: Sequence[Link],
    wanted: Iterable[int],
    failure: Link | None,
    given: Sequence[int] = (),
) -> list[Link]:
    """Return the links that prove the `failure` and the values of the `wanted` variables, in order.

    Each link keeps only the variables that are wanted, or that a later link depends on, and those that the same
    argument excludes as well. The `given` variables are known to be 1, and need no proof.
    """
    needed, chain = {*wanted, *given}, []
    for link in reversed([*links, failure] if failure else links):
        variables = tuple(j for j in link.variables if j in needed)
        if variables or link is failure:
            known = values_before(links, link.time, given)
            if link.value == 0 and rests_on_one_constraint(link.finding):
                variables = _excluded_alike(form, link, variables) if known else link.variables
            chain.append(link._replace(variables=variables))
            needed |= _premises(form, chain[-1], known, needed)
    return chain[::-1]


def _excluded_alike(form: StandardForm, link: Link, variables: Integers) -> Integers:
    """Return the link's variables that lower its slack at least as much as one of these `variables` does."""
    row, _ = link.row(form)
    least = min(row[j] for j in variables)
    return tuple(j for j in link.variables if row[j] >= least)


def _premises(form: StandardForm, link: Link, known: dict[int, int], needed: set[int]) -> set[int]:
    """Return those of the `known` variables on whose values the link depends. Prefer those that are `needed` anyway."""
    finding = link.finding
    if not known:
        return set()
    if rests_on_one_constraint(finding):
        return _premises_of_reach(form, link, known, needed)
    # The remaining tests ask which variables can raise two slacks. So they depend on the exclusion of any others.
    if isinstance(finding, PairFinding):
        constraints = [0, link.constraint]
    elif isinstance(finding, GzFinding | P1Finding) and finding.pair:
        constraints = [finding.pair.p, finding.pair.q]
    else:
        return set(known)
    premises = {j for j, value in known.items() if not value}
    if max(constraints) < len(form.constraints):
        premises = {j for j in premises if min(form.a[i, j] for i in constraints) < 0}
    if isinstance(finding, PairFinding) and finding.closed:
        premises.add(finding.failed[0].variable)
    return premises


def _premises_of_reach(form: StandardForm, link: Link, known: dict[int, int], needed: set[int]) -> set[int]:
    """Return known variables that lower the reach far enough for the link's conclusion. None of them can be dropped."""
    row, slack = link.row(form)
    free = set(link.tested.free)
    # A forced variable lowers the reach if it lowers the slack, and an excluded one if it would have raised it.
    losses = {
        j: abs(row[j]) for j, value in known.items() if j in free and (row[j] > 0 if value else row[j] < 0)
    }
    reach = slack - sum(row[j] for j in free if row[j] < 0) - sum(losses.values())
    threshold = min((abs(row[j]) for j in link.variables), default=0)  # The reach must stay less than this.
    premises = set()
    # The latest deductions have the longest proofs, so try to do without them first.
    latest_first = reversed(losses)
    for j in sorted(latest_first, key=needed.__contains__):
        if reach + losses[j] < threshold:
            reach += losses[j]
        else:
            premises.add(j)
    return premises
