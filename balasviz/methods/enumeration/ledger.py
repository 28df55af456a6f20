"""Which combinations each step of a search checks or rules out, for the map.

A step checks its own combination, in which every free variable is 0. It rules out only combinations that agree with
its partial solution Γ. A combination is settled once it is recorded, or once no open branch contains it.
"""

from typing import Any, NamedTuple

from balasviz.engine.run import Run
from balasviz.explain import cells
from balasviz.explain.compact_list import CompactList
from balasviz.explain.grounds import Grounds
from balasviz.explain.ledger import Ledger, MapState, Revealed, Settlement, Tally, Tracker
from balasviz.explain.words import Words
from balasviz.methods.enumeration.run import SearchStepT
from balasviz.methods.enumeration.search import Branch
from balasviz.problem.standard import Integers


class Effect(NamedTuple):
    """What a step does that no later step undoes."""

    decisions: Integers  # This is Γ, without the variables that are only set aside.
    checks: bool = False  # If so, the step checks its own combination.
    closes: bool = False
    forced: Integers = ()
    excluded: Integers = ()
    postpones: tuple[Integers, ...] = ()  # These combinations wait to be recorded at a later stage.
    ends_postponement: bool = (
        False  # If so, its own combination was postponed, and is now recorded or dropped.
    )


class SearchLedger(Ledger[SearchStepT]):
    has_branches = True

    def __init__(self, run: Run[Any, SearchStepT]) -> None:
        super().__init__(run)
        # These combinations are recorded or postponed, and lie in open branches. Closing must not count them.
        self.counted_apart: set[Integers] = set()
        # For each step, this says whether its own combination was in that set.
        self._was_counted_apart: CompactList[bool] = CompactList()
        # For each step, this says whether it is the first to check its own combination.
        self._is_first_check: CompactList[bool] = CompactList()

    def effect(self, step: SearchStepT) -> Effect:
        """Return what the step checks, closes, forces, excludes or postpones, so that the ledger can count it."""
        state, found, closes = step.state, step.deductions, not step.added
        return Effect(state.branch.gamma, state.is_new, closes, found.forced, found.excluded)

    def note_check(self, step: SearchStepT, effect: Effect) -> bool:
        """Return whether the step is the first to check its own combination. This is called once for each step."""
        return effect.checks

    def checked_among_dismissed(self, step: SearchStepT, effect: Effect) -> int:
        """Count the checked combinations that `effect` removes from the search. These are not ruled out."""
        return 1 if effect.closes or effect.forced else 0  # This is the step's own combination.

    def first_open_level(self, step: SearchStepT, moved: bool) -> int | None:
        """Return the first level of the tree whose choices this stage will still reverse, before or after the move.

        The map shows all other unsettled combinations as waiting for a later stage. None means that all of them wait.
        """
        return 1

    def tracker(self, ones: Integers) -> Tracker[SearchStepT]:
        return SearchTracker(self, ones)

    def tally_after(self, tally: Tally, step: SearchStepT) -> Tally:
        """Return the tally after the step. Also update the set of recorded or postponed combinations in open branches.

        A later step that closes such a branch must not count those combinations as ruled out.
        """
        effect, is_counted_apart = self.effect(step), False
        self.counted_apart.update(effect.postpones)
        self._is_first_check.append(self.note_check(step, effect))
        if self.counted_apart or step.scored:
            ones = step.state.branch.ones
            is_counted_apart = ones in self.counted_apart
            if effect.closes or effect.forced:
                self.counted_apart.discard(ones)
            elif step.scored and not effect.ends_postponement:
                self.counted_apart.add(ones)
        self._was_counted_apart.append(is_counted_apart)
        return self._plus(tally, step, effect, step.scored)

    def _plus(self, tally: Tally, step: SearchStepT, effect: Effect, scored: bool) -> Tally:
        """Return `tally` plus the combinations that `effect` checks, settles and rules out.

        The step's own combination has every free variable at 0. `scored` says that it is recorded as a solution.
        """
        in_branch = self.total >> len(effect.decisions)  # Each decided variable halves the number.
        left = 0 if effect.closes else in_branch >> (len(effect.forced) + len(effect.excluded))
        settled = tally.settled + in_branch - left
        if (effect.closes or effect.forced) and (scored or self._was_counted_apart[step.state.number]):
            settled -= 1  # The step's own combination is recorded or postponed, and so is counted apart.
        if scored or effect.ends_postponement:
            settled += 1
        checked = tally.checked + 1 if self._is_first_check[step.state.number] else tally.checked
        ruled_out = tally.ruled_out + in_branch - left - self.checked_among_dismissed(step, effect)
        if not self.is_mapped:
            return Tally(checked, settled, ruled_out)

        # Do the same with the cells of the map. A set of cells is an integer with one bit for each combination.
        n, own = self.n, cells.single_cell(step.state.branch.ones, self.n)
        postponed = tally.postponed_cells | sum(cells.single_cell(ones, n) for ones in effect.postpones)
        newly_settled = cells.agreeing(effect.decisions, n)
        if not effect.closes:
            newly_settled &= ~cells.agreeing([*effect.forced, *(-j for j in effect.excluded)], n)
        if scored or effect.ends_postponement:
            newly_settled, postponed = newly_settled | own, postponed & ~own
        settled_cells = tally.settled_cells | (newly_settled & ~postponed)
        solution_cells = tally.solution_cells | own if scored else tally.solution_cells
        checked_cells = tally.checked_cells | own if effect.checks else tally.checked_cells
        return Tally(checked, settled, ruled_out, checked_cells, settled_cells, solution_cells, postponed)

    def _tally_so_far(self, step: SearchStepT, seen: Revealed) -> Tally:
        """Return the tally in the middle of a step, counting only the solution and the deductions that are `seen`."""
        number, whole = step.state.number, self.effect(step)
        so_far = Effect(whole.decisions, whole.checks)
        if whole.closes or whole.forced or whole.excluded:
            so_far = so_far._replace(forced=seen.forced, excluded=seen.excluded)
            own = (step.state.branch.ones,)
            if seen.scored and self._was_counted_apart[number] and whole.postpones[:1] == own:
                so_far = so_far._replace(postpones=own)
        return self._plus(self.before(number), step, so_far, step.scored and seen.scored)

    def map_state(self, step: SearchStepT, seen: Revealed) -> MapState:
        """Return what the map shows when the part `seen` of the step has been explained.

        Of the unsettled combinations, those in the current branch are "here", and those in no open branch are
        "waiting" for a later stage.
        """
        number = step.state.number
        now = self.after(number) if seen.moved else self._tally_so_far(step, seen)
        state = step.moved if seen.moved else step.state
        level = self.first_open_level(step, seen.moved)
        open_branches = [] if state.done or level is None else self._open_branches(state.branch, level)
        sizes = [self.total >> len(decisions) for decisions in open_branches]
        left = self.total - now.settled
        here, waiting = min(sum(sizes[:1]), left), max(0, left - sum(sizes))
        if not self.is_mapped:
            return MapState(self.before(number), now, here, waiting)
        open_cells = [cells.agreeing(decisions, self.n) for decisions in open_branches]
        outside_cells = cells.all_cells(self.n) & ~sum(open_cells)
        waiting_cells = (outside_cells | now.postponed_cells) & ~now.settled_cells
        here_cells = sum(open_cells[:1]) & ~now.settled_cells & ~waiting_cells
        return MapState(self.before(number), now, here, waiting, here_cells, waiting_cells)

    def _open_branches(self, branch: Branch, first_level: int) -> list[Integers]:
        """List the current branch, and then the untried 0 side of each choice in it from `first_level` on.

        A branch is given by its decisions: j means x_j = 1, and −j means x_j = 0.
        """
        decisions = branch.decisions(self.n)
        others, level = [], 0
        for k, j in enumerate(decisions):
            if j > 0:
                level += 1
                if level >= first_level and branch.nu[level] == 1:  # A forced variable has a greater ν.
                    others.append((*decisions[:k], -j))
        return [decisions, *others]


class SearchTracker(Tracker[SearchStepT]):
    """Finds the steps of a search that check, record or rule out one combination."""

    def __init__(self, ledger: SearchLedger[SearchStepT], ones: Integers) -> None:
        super().__init__(ledger.run, ones)
        self._effect, self._members = ledger.effect, set(ones)
        self.is_postponed = False

    def is_checked_by(self, step: SearchStepT) -> bool:
        branch = step.state.branch
        return branch.level == len(self.ones) and branch.ones == self.ones and self._effect(step).checks

    def settled_by(self, step: SearchStepT) -> Settlement | None:
        """Return how the step settles the tracked combination, or None if it does not."""
        effect, number, members = self._effect(step), step.state.number, self._members
        if not cells.agrees(effect.decisions, members):
            return None
        if (step.scored or effect.ends_postponement) and step.state.branch.ones == self.ones:
            return Settlement(number, "recorded" if step.scored else "dropped")
        self.is_postponed = self.is_postponed or self.ones in effect.postpones
        if self.is_postponed or not (effect.closes or effect.forced or effect.excluded):
            return None
        deduced: list[int] = []
        for finding in step.deductions.findings:  # The screen explains the findings in this order too.
            values = [*finding.forced, *((-j, i) for j, i in finding.excluded)]
            for j, i in values:
                if (abs(j) in members) != (j > 0):
                    grounds = self._grounds(step, effect.decisions, deduced, refused=-j, cited=i)
                    return Settlement(number, "forced" if j > 0 else "excluded", grounds)
            deduced += [j for j, _ in values if j not in deduced]
        if not effect.closes:
            return None
        return Settlement(number, "closed", self._grounds(step, effect.decisions, deduced))

    def _grounds(
        self, step: SearchStepT, branch: Integers, deduced: list[int], refused: int = 0, cited: int = 0
    ) -> Grounds:
        """Return why the step refused a value, or else closed its branch, after it had `deduced` some other values.

        Name a constraint only if it alone rules out all those combinations. The one that a test `cited` comes first.
        """
        form, rhs = self.run.form, list(self.run.rhs)
        rhs[0] = form.z(step.state.branch.ones) + step.y[0]
        limit = rhs[0] if rhs[0] < form.largest_z else None
        grounds = Grounds(branch, refused=refused, best=step.moved.scores.best, limit=limit)
        for i in sorted(range(len(rhs)), key=lambda i: i != cited):
            coefficients = form.a[i].tolist()
            for relied_on in [], [j for j in deduced if j * coefficients[abs(j)] > 0]:
                if _least_sum(coefficients, [*branch, *relied_on, refused]) > rhs[i]:
                    return grounds._replace(deduced=tuple(relied_on), constraint=i)
        return grounds

    def reason(self, settled: Settlement, step: str, words: Words) -> str:
        if settled.how == "dropped":
            return (
                "The combination was not yet feasible, so the search kept it for a later stage. "
                f"{step} dropped it, because a solution at least as good had been found by then."
            )
        return super().reason(settled, step, words)


def _least_sum(coefficients: list[int], values: list[int]) -> int:
    """Return the least left side of a constraint when `values` are fixed: j means x_j = 1, and −j means x_j = 0."""
    fixed = set(values)
    return sum(a if j in fixed else min(a, 0) for j, a in enumerate(coefficients) if -j not in fixed)
