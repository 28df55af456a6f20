"""Check one claim, in whole numbers. docs/homework.md states the rules."""

from functools import cached_property

from balasviz.homework.proof.claims import Argument, ByBound, ByConstraint, ByRelaxation, CheckedClaim, Claim
from balasviz.homework.proof.relaxation import NodeRelaxation
from balasviz.homework.proof.solutions import FeasibleSolutions
from balasviz.methods.nodes.completion import Completions
from balasviz.problem.standard import Integers, StandardForm


def closes(argument: Argument, best: int | None) -> bool:
    if isinstance(argument, ByConstraint):
        return argument.reach < 0
    bound = argument.z if isinstance(argument, ByBound) else argument.rounded
    return bound is None or (best is not None and bound >= best)


def _effort(ruling: CheckedClaim) -> int:
    if not isinstance(ruling.argument, ByRelaxation):
        return 0
    return 1 if ruling.claim.reason == "infeasible" else 2


class Checker:
    """`best` is always z of the best solution that the lines before have recorded."""

    def __init__(self, form: StandardForm, with_relaxation: bool) -> None:
        self.form, self.completions = form, Completions(form, form.rhs())
        self.relaxation = NodeRelaxation(form) if with_relaxation else None

    @cached_property
    def solutions(self) -> FeasibleSolutions:
        """A right line never needs these, unless it leaves its solution to be found."""
        return FeasibleSolutions(self.form)

    def check(self, claim: Claim, best: int | None) -> CheckedClaim:
        if claim.reason == "branch":
            return CheckedClaim(claim, "right", best)
        point = None
        if claim.reason == "solution":
            point = self._claimed_point(claim)
            if not self._is_as_claimed(claim, point):
                return CheckedClaim(claim, "wrong", best, point=point)
            best = self.form.z(point) if best is None else min(best, self.form.z(point))
        argument = self._argument(claim, best)
        ruling = CheckedClaim(claim, "right", best, argument, point, is_recorded=point is not None)
        if closes(argument, best) and (best is not None or claim.reason != "bound"):
            return ruling
        found = self.solutions.best_in(claim.node)
        if found is not None and (best is None or self.form.z(found) < best):
            return ruling._replace(status="wrong", lost=found)
        return ruling._replace(status="unproved")

    def closing(self, node: Integers, best: int | None) -> CheckedClaim | None:
        """The plainest claim that closes the node, if there is one."""
        claims = [Claim(node, "bound"), Claim(node, "solution"), Claim(node, "infeasible")]
        rulings = (self.check(claim, best) for claim in claims)
        return min((ruling for ruling in rulings if ruling.status == "right"), key=_effort, default=None)

    def _claimed_point(self, claim: Claim) -> Integers:
        within = (*claim.node, *claim.given)
        point = self.completions.best(within)
        if self.relaxation is None or self._is_as_claimed(claim, point):
            return point
        z = None if claim.value is None else self.form.standard_objective(claim.value)
        found = self.solutions.best_in(within, z)
        return point if found is None else found

    def _is_as_claimed(self, claim: Claim, point: Integers) -> bool:
        has_value = claim.value in (None, self.form.user_objective(self.form.z(point)))
        return has_value and min(self.completions.slacks(point)) >= 0

    def _argument(self, claim: Claim, best: int | None) -> Argument:
        if claim.reason == "row":
            return self._by_row(claim.node, claim.constraints, best)
        plain: Argument
        if claim.reason == "infeasible":
            # With no rows, row 0 stands in. It has no bound here, and so always holds.
            plain = self._by_row(claim.node, tuple(range(1, len(self.form.constraints))) or (0,), best)
        else:
            plain = self._by_bound(claim.node, best)
        if self.relaxation is None or closes(plain, best):
            return plain
        relaxed = self.relaxation.of(claim.node)
        return relaxed if claim.reason != "infeasible" or relaxed.bound is None else plain

    def _by_bound(self, node: Integers, best: int | None) -> ByBound:
        point, free = self.completions.best(node), self.completions.free(node)
        z = self.form.z(point)
        if (best is not None and z >= best) or not free or min(self.completions.slacks(point)) >= 0:
            return ByBound(z)
        cheapest = min(free, key=self.completions.prices.__getitem__)
        return ByBound(z + self.completions.prices[cheapest], cheapest)

    def _by_row(self, node: Integers, rows: Integers, best: int | None) -> ByConstraint:
        """The one of these rows that makes the strongest case."""
        completions = self.completions
        point, free = completions.best(node), completions.free(node)
        z, slacks = self.form.z(point), completions.slacks(point)
        allowed = [j for j in free if best is None or z + completions.prices[j] < best]
        reach, with_all = completions.reach(slacks, allowed), completions.reach(slacks, free)
        row = min(rows, key=lambda i: (with_all[i] >= 0, reach[i] >= 0, slacks[i] >= 0, reach[i]))
        gains = completions.gains(row, point, node)
        if with_all[row] < 0:
            return ByConstraint(row, slacks[row], gains, too_expensive=(), is_infeasible=True)
        counted = {j: gain for j, gain in gains.items() if j in allowed}
        too_dear = tuple(j for j in gains if j not in counted)
        return ByConstraint(row, slacks[row], counted, too_dear, is_infeasible=False)
