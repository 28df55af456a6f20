"""Check one claim about a node, in exact arithmetic. docs/homework.md states the rules."""

from functools import cached_property

from balasviz.homework.proof.claims import Argument, ByBound, ByConstraint, ByRelaxation, CheckedClaim, Claim
from balasviz.homework.proof.relaxation import NodeRelaxation
from balasviz.homework.proof.solutions import FeasibleSolutions
from balasviz.methods.nodes.completion import Completions
from balasviz.problem.standard import Integers, StandardForm


def closes(argument: Argument, best: int | None) -> bool:
    """Return whether the argument proves that its node has no feasible solution better than z = `best`."""
    if isinstance(argument, ByConstraint):
        return argument.reach < 0
    return argument.z is None or (best is not None and argument.z >= best)


def _difficulty(checked: CheckedClaim) -> int:
    """Rank a claim: 0 if it needs no relaxation, 1 if the relaxation is infeasible, and 2 if it gives a bound."""
    if not isinstance(checked.argument, ByRelaxation):
        return 0
    return 1 if checked.claim.reason == "infeasible" else 2


class Checker:
    """Checks claims about one problem. `best` is always the z of the best solution so far, or None."""

    def __init__(self, form: StandardForm, with_relaxation: bool) -> None:
        self.form, self.completions = form, Completions(form, form.rhs())
        self.relaxation = NodeRelaxation(form) if with_relaxation else None

    @cached_property
    def solutions(self) -> FeasibleSolutions:
        """Return all feasible solutions. A right claim needs them only if it leaves its solution to be found."""
        return FeasibleSolutions(self.form)

    def check(self, claim: Claim, best: int | None) -> CheckedClaim:
        """Check a claim, where `best` is the z of the best solution so far.

        The claim is "wrong" if it states a false solution or loses a better one. It is "unproved" if it loses nothing,
        but its reason does not close the node.
        """
        if claim.reason == "branch":
            return CheckedClaim(claim, "right", best)
        ones = None
        if claim.reason == "solution":
            ones = self._claimed_combination(claim)
            if not self._is_as_claimed(claim, ones):
                return CheckedClaim(claim, "wrong", best, combination=ones)
            best = self.form.z(ones) if best is None else min(best, self.form.z(ones))
        argument = self._argument(claim, best)
        checked = CheckedClaim(claim, "right", best, argument, ones)
        if closes(argument, best) and (best is not None or claim.reason != "bound"):
            return checked
        found = self.solutions.best_in(claim.node)
        if found is not None and (best is None or self.form.z(found) < best):
            return checked._replace(status="wrong", lost=found)
        return checked._replace(status="unproved")

    def closing(self, node: Integers, best: int | None) -> CheckedClaim | None:
        """Return the simplest right claim that closes the node, or None if the node must be branched on."""
        claims = [Claim(node, "bound"), Claim(node, "solution"), Claim(node, "infeasible")]
        right = [checked for claim in claims if (checked := self.check(claim, best)).status == "right"]
        return min(right, key=_difficulty, default=None)

    def _claimed_combination(self, claim: Claim) -> Integers:
        """Return the ones of the combination that a "solution" claim means.

        That is the best completion. If it does not fit the claim and relaxations are allowed, it is the best feasible
        solution in the node that does fit, if there is one.
        """
        within = (*claim.node, *claim.given)
        ones = self.completions.best(within)
        if self.relaxation is None or self._is_as_claimed(claim, ones):
            return ones
        z = None if claim.value is None else self.form.standard_objective(claim.value)
        found = self.solutions.best_in(within, z)
        return ones if found is None else found

    def _is_as_claimed(self, claim: Claim, ones: Integers) -> bool:
        has_value = claim.value in (None, self.form.user_objective(self.form.z(ones)))
        return has_value and min(self.completions.slacks(ones)) >= 0

    def _argument(self, claim: Claim, best: int | None) -> Argument:
        """Return the argument that tests the claim's reason. Use the relaxation, if allowed, only where others fail."""
        if claim.reason == "row":
            return self._by_constraint(claim.node, claim.constraints, best)
        plain: Argument  # This argument needs no linear program.
        if claim.reason == "infeasible":
            # If there are no constraints, use the objective constraint, which is always satisfied here.
            constraints = tuple(range(1, len(self.form.constraints))) or (0,)
            plain = self._by_constraint(claim.node, constraints, best)
        else:
            plain = self._by_bound(claim.node, best)
        if self.relaxation is None or closes(plain, best):
            return plain
        relaxed = self.relaxation.of(claim.node)
        return relaxed if claim.reason != "infeasible" or relaxed.bound is None else plain

    def _by_bound(self, node: Integers, best: int | None) -> ByBound:
        """Return a bound on z in the node: the z of its best completion.

        If that completion is infeasible and better than `best`, add the price of the cheapest free variable's change.
        """
        ones, free = self.completions.best(node), self.completions.free(node)
        z = self.form.z(ones)
        if (best is not None and z >= best) or not free or min(self.completions.slacks(ones)) >= 0:
            return ByBound(z)
        cheapest = min(free, key=self.completions.prices.__getitem__)
        return ByBound(z + self.completions.prices[cheapest], cheapest)

    def _by_constraint(self, node: Integers, constraints: Integers, best: int | None) -> ByConstraint:
        """Return the argument from the reach of whichever of these constraints comes nearest to closing the node."""
        completions = self.completions
        ones, free = completions.best(node), completions.free(node)
        z, slacks = self.form.z(ones), completions.slacks(ones)
        affordable = [j for j in free if best is None or z + completions.prices[j] < best]
        reach, full_reach = completions.reach(slacks, affordable), completions.reach(slacks, free)
        i = min(constraints, key=lambda i: (full_reach[i] >= 0, reach[i] >= 0, slacks[i] >= 0, reach[i]))
        gains, is_infeasible = completions.gains(i, ones, node), full_reach[i] < 0
        counted = {j: gain for j, gain in gains.items() if is_infeasible or j in affordable}
        too_expensive = tuple(j for j in gains if j not in counted)
        return ByConstraint(i, slacks[i], counted, too_expensive, is_infeasible)
