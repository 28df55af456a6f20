"""The parts of an iteration that BG and SBG share: scoring, testing, choosing a variable, and the two moves.

Equation numbers are those of Hrouda 1971, "A contribution to Balas' algorithm".
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from operator import add, neg, sub
from typing import Literal, NamedTuple, TypeAlias

from balasviz.engine.options import Find
from balasviz.engine.scores import Scores, Solution
from balasviz.methods.enumeration.matrix import Bits, Matrix, bits_of, contains, members, without
from balasviz.methods.enumeration.options import BranchRule
from balasviz.methods.enumeration.pruning.bf import bf
from balasviz.methods.enumeration.pruning.bf_rows import bf_rows
from balasviz.methods.enumeration.pruning.gz import gz
from balasviz.methods.enumeration.pruning.p1 import p1
from balasviz.methods.enumeration.pruning.pair import pair
from balasviz.methods.enumeration.pruning.reach import reach
from balasviz.methods.enumeration.pruning.subproblem import Deductions, SavedSurrogate, Subproblem, Test
from balasviz.methods.enumeration.pruning.surrogate import SurrogateTest
from balasviz.problem.limits import CLASSROOM_VARIABLES
from balasviz.problem.standard import Integers, StandardForm

ChoiceRule: TypeAlias = BranchRule | Literal["two-phase", "what-if"]


class Branch(NamedTuple):
    """The place of the search in its tree. The last three fields are carried from step to step only to save time."""

    gamma: Integers  # This is the partial solution Γ. See gamma.py for the meaning of its entries.
    y: Integers  # These are the slacks. y[0] is the slack of the objective constraint.
    nu: Integers  # A backtrack from level l goes up nu[l] levels.
    free: Bits  # This is N: the variables that Γ does not mention, or only sets aside.
    possible_gains: Integers  # Together, the free variables could raise each slack by this much.
    saved_surrogates: tuple[SavedSurrogate | None, ...] = (None,)  # Each level keeps its latest one.

    @property
    def level(self) -> int:
        """Return how many variables are 1."""
        return len(self.nu) - 1

    @property
    def ones(self) -> Integers:
        return tuple(sorted([j for j in self.gamma if j > 0]))

    def decisions(self, n: int) -> Integers:
        """Return the entries of Γ without those that only set one of the `n` variables aside (−n − j)."""
        return tuple([j for j in self.gamma if j >= -n])

    def zeros(self, n: int) -> set[int]:
        """Return the variables, out of `n`, that Γ sets to 0 (an entry −j) or sets aside for now (−n − j)."""
        return {-j if j >= -n else -j - n for j in self.gamma if j < 0}

    def with_objective_slack(self, slack: int) -> "Branch":
        """Return a copy of the branch in which y[0], the slack of the objective constraint, is `slack`."""
        return self._replace(y=(slack, *self.y[1:]))


class Choice(NamedTuple):
    """The variable to branch on, the rule that chose it, and the candidates from which it was chosen."""

    variable: int
    rule: ChoiceRule
    candidates: Integers
    values: Integers  # Each candidate has its v_j here.
    by_cost: bool = True  # If so, a tie for v goes to the cheapest variable, and otherwise to the first.

    @property
    def v(self) -> dict[int, int]:
        """Map each candidate j to v_j, the sum of the slacks that would be negative with x_j = 1."""
        return dict(zip(self.candidates, self.values, strict=True))


@dataclass(frozen=True, eq=False)
class Search:
    """A problem and the settings of its search. Each method is one part of an iteration, and changes nothing."""

    form: StandardForm
    find: Find
    tests: tuple[str, ...]
    pairs: int | None = None  # Tests GZ and P1 try at most this many pairs of constraints.
    rule: BranchRule = "paper"
    cheapest_wins_ties: bool = True  # If not, the variable with the least index wins.
    preferred: frozenset[int] = frozenset()  # Under --two-phase, these variables are branched on first.
    what_if: Mapping[int, int] = field(default_factory=dict)  # It maps step numbers to the user's choices.

    @cached_property
    def matrix(self) -> Matrix:
        return Matrix(self.form.a)

    def root(self, rhs: Integers) -> Branch:
        """Return the root of the tree, where every variable is free and the slacks equal the right-hand sides."""
        variables = bits_of(range(1, self.form.n + 1))
        return Branch(gamma=(), y=rhs, nu=(1,), free=variables, possible_gains=self.matrix.total_gains)

    def score(self, branch: Branch, scores: Scores, number: int, keep_all: bool) -> tuple[Branch, Scores]:
        """Record the branch's combination as a feasible solution of step `number`. Return the new branch and scores.

        Unless `keep_all` is set, also tighten the objective constraint, so that worse solutions violate it.
        """
        ones = branch.ones
        scores = scores.plus(Solution(ones, self.form.z(ones), number), keep_all)
        if not keep_all:
            branch = branch.with_objective_slack(scores.margin(self.find))
        return branch, scores

    def make_tests(self) -> list[Test]:
        """Return the chosen tests, fastest first. GZ and P1 come last, since they also use the surrogate constraints.

        Each generator of steps makes its own list, so that no LP solver is shared between threads.
        """
        tests: dict[str, Test] = {"reach": reach, "bf": bf, "bf-rows": bf_rows, "pair": pair}
        if "surrogate" in self.tests:
            is_large = self.form.n > CLASSROOM_VARIABLES
            tests["surrogate"] = SurrogateTest(self.matrix, self.tests, is_large)
        tests |= {"gz": partial(gz, limit=self.pairs), "p1": partial(p1, limit=self.pairs)}
        return [test for name, test in tests.items() if name in self.tests]

    def subproblem(self, branch: Branch) -> Subproblem:
        """Return a new working copy of the branch, in which the tests can force and exclude variables."""
        surrogate = branch.saved_surrogates[-1]
        return Subproblem(self.matrix, branch.y, branch.free, branch.possible_gains, surrogate)

    def candidates(self, free: Bits, deductions: Deductions) -> Integers:
        """Return the variables that may be branched on: the free ones that no test has excluded (N − G)."""
        return members(without(free, deductions.excluded_bits))

    def choose(self, y: Integers, candidates: Integers, users_choice: int | None = None) -> Choice:
        """Choose the candidate to branch on, given the slacks `y`. The user's choice, if any, overrides the rule.

        The rule "paper" takes the greatest v_j, then the least cost, then the least j (equations 2.5 and 2.6).
        The rule "cheapest" ignores v_j, and the rule "first" ignores the cost too.
        """
        values = self.matrix.shortfalls(y, candidates)
        if users_choice:
            return Choice(users_choice, "what-if", candidates, values)
        rule: ChoiceRule = self.rule
        best, v = list(candidates), values
        if self.preferred and not self.preferred.isdisjoint(candidates):
            rule, best = "two-phase", [j for j in candidates if j in self.preferred]
            v = self.matrix.shortfalls(y, tuple(best))
        if self.rule == "paper":
            greatest = max(v)
            if v.count(greatest) == 1:
                return Choice(best[v.index(greatest)], rule, candidates, values, self.cheapest_wins_ties)
            best = [j for j, value in zip(best, v, strict=True) if value == greatest]
        by_cost = self.rule == "cheapest" or (self.rule == "paper" and self.cheapest_wins_ties)
        variable = min(best, key=self.form.costs.__getitem__) if by_cost else best[0]
        return Choice(variable, rule, candidates, values, self.cheapest_wins_ties)

    def tied_candidates(self, choice: Choice) -> Integers:
        """Return the other candidates that the branching rule rates as highly as the chosen variable."""
        if self.rule == "first":
            return ()
        rating = choice.v if self.rule == "paper" else self.form.costs
        ranks = {j: (j in self.preferred, rating[j]) for j in choice.candidates}
        return tuple(j for j in ranks if ranks[j] == ranks[choice.variable] and j != choice.variable)

    def go_down(
        self,
        branch: Branch,
        zeros: Sequence[int],
        ones: Sequence[int],
        forced: bool,
        surrogate: SavedSurrogate | None = None,
    ) -> Branch:
        """Return the branch in which `zeros` are set to 0 and `ones` to 1 (IBL, equations 2.1 to 2.4).

        If the ones are `forced`, they have no other value to try, so a single backtrack will undo them all.
        A `surrogate` constraint is saved for the present level and the new ones.
        """
        gamma, y, nu, free, possible_gains, saved = branch
        matrix, gains = self.matrix, list(possible_gains)
        for j in ones:
            y = tuple(map(sub, y, matrix.columns[j]))
            nu += (nu[-1] + 1 if forced else 1,)
        for j in (*zeros, *ones):
            if contains(free, j):  # SBG passes n + j to set x_j aside, which leaves x_j free.
                free ^= 1 << j  # Remove x_j from the set.
                for i, amount in matrix.raises[j]:
                    gains[i] -= amount
        saved = saved[:-1] + (surrogate or saved[-1],) * (len(ones) + 1)
        return Branch((*gamma, *map(neg, zeros), *ones), y, nu, free, tuple(gains), saved)

    def backtrack(self, branch: Branch, levels: int) -> Branch | None:
        """Undo the last `levels` ones of Γ, and set the earliest of them to 0 (DBL, equations 2.7 and 2.8).

        The variables after it in Γ become free. Return None if fewer than `levels` variables are 1: the search is over.
        """
        gamma, y, nu, free, possible_gains, saved = branch
        if levels >= len(nu):
            return None
        matrix, end, gains = self.matrix, len(gamma), list(possible_gains)
        for _ in range(levels):
            end -= 1
            while gamma[end] < 0:
                end -= 1
            y = tuple(map(add, y, matrix.columns[gamma[end]]))
        for j in map(abs, gamma[end + 1 :]):
            if j <= matrix.n:  # A greater number only set a variable aside, and that variable is still free.
                free |= 1 << j  # Add x_j to the set.
                for i, amount in matrix.raises[j]:
                    gains[i] += amount
        return Branch((*gamma[:end], -gamma[end]), y, nu[:-levels], free, tuple(gains), saved[:-levels])
