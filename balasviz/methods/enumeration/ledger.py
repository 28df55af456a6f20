"""The account of a search over Γ. A step settles only combinations that agree with its Γ."""

from abc import ABC, abstractmethod
from typing import Any, NamedTuple

from balasviz.engine.run import Run
from balasviz.explain import cells
from balasviz.explain.compact_list import CompactList
from balasviz.explain.ledger import Ledger, MapState, Revealed, Settlement, Tally, Tracker
from balasviz.explain.words import Words
from balasviz.methods.enumeration.run import SearchStepT
from balasviz.methods.enumeration.search import Branch
from balasviz.problem.standard import Integers


class Effect(NamedTuple):
    """What a step does for good. The step's own combination is the one with every free variable at 0."""

    decisions: Integers  # Γ, without what is only set aside
    checks: bool = False  # its own combination is new
    closes: bool = False
    forced: Integers = ()
    excluded: Integers = ()
    postpones: tuple[Integers, ...] = ()  # these combinations wait to be scored
    takes_up: bool = False  # its own was waiting, and is now scored or dropped


class SearchLedger(Ledger[SearchStepT], ABC):
    def __init__(self, run: Run[Any, SearchStepT]) -> None:
        super().__init__(run)
        # Recorded or put off, and still inside a branch that is not closed. A closing must not count them.
        self.apart: set[Integers] = set()
        self._was_apart: CompactList[bool] = CompactList()  # for each step, its own combination

    @abstractmethod
    def effect(self, step: SearchStepT) -> Effect: ...

    def first_open_level(self, step: SearchStepT, moved: bool) -> int | None:
        """Choices from this level down are still to do. Whatever else is left waits; all of it, if this is None."""
        return 1

    def tracker(self, ones: Integers) -> Tracker[SearchStepT]:
        return SearchTracker(self, ones)

    def tally_after(self, account: Tally, step: SearchStepT) -> Tally:
        effect = self.effect(step)
        self.apart.update(effect.postpones)
        ones = step.state.branch.ones if self.apart or step.scored else None
        is_apart = ones in self.apart
        self._was_apart.append(is_apart)
        if ones is not None and (effect.closes or effect.forced):
            self.apart.discard(ones)
        elif ones is not None and step.scored and not effect.takes_up:
            self.apart.add(ones)
        return self._after(account, step, effect, step.scored, is_apart)

    def _after(
        self, account: Tally, step: SearchStepT, effect: Effect, scored: bool, is_apart: bool
    ) -> Tally:
        size = self.total >> len(effect.decisions)
        kept = 0 if effect.closes else size >> (len(effect.forced) + len(effect.excluded))
        count = size - kept
        if (effect.closes or effect.forced) and (is_apart or scored):
            count -= 1
        if scored or effect.takes_up:
            count += 1
        looked_at = account.checked + 1 if effect.checks else account.checked
        if not self.is_mapped:
            return Tally(looked_at, account.settled + count)

        n, own = self.n, cells.only(step.state.branch.ones, self.n)
        put_off = account.postponed_cells | sum(cells.only(ones, n) for ones in effect.postpones)
        settled = cells.agreeing(effect.decisions, n)
        if not effect.closes:
            settled &= ~cells.agreeing([*effect.forced, *(-j for j in effect.excluded)], n)
        if scored or effect.takes_up:
            settled, put_off = settled | own, put_off & ~own
        return Tally(
            looked_at,
            settled=account.settled + count,
            settled_cells=account.settled_cells | settled & ~put_off,
            solution_cells=account.solution_cells | own if scored else account.solution_cells,
            postponed_cells=put_off,
        )

    def map_state(self, step: SearchStepT, seen: Revealed) -> MapState:
        number = step.state.number
        before = self.before(number)
        if seen.moved:
            now = self.after(number)
        else:
            whole = self.effect(step)
            so_far = Effect(whole.decisions, whole.checks)
            if whole.closes or whole.forced or whole.excluded:
                puts_off = whole.postpones[:1] if self._was_apart[number] and seen.scored else ()
                own = [ones for ones in puts_off if ones == step.state.branch.ones]
                so_far = so_far._replace(forced=seen.forced, excluded=seen.excluded, postpones=tuple(own))
            now = self._after(before, step, so_far, step.scored and seen.scored, self._was_apart[number])
        state = step.moved if seen.moved else step.state
        level = self.first_open_level(step, seen.moved)
        open_branches = [] if state.done or level is None else self._open_branches(state.branch, level)
        sizes = [self.total >> len(decisions) for decisions in open_branches]
        left = self.total - now.settled
        survey = MapState(before, now, here=min(sum(sizes[:1]), left), waiting=max(0, left - sum(sizes)))
        if not self.is_mapped:
            return survey
        sets = [cells.agreeing(decisions, self.n) for decisions in open_branches]
        waiting = (cells.every(self.n) & ~sum(sets) | now.postponed_cells) & ~now.settled_cells
        return survey._replace(
            here_cells=sum(sets[:1]) & ~now.settled_cells & ~waiting, waiting_cells=waiting
        )

    def _open_branches(self, branch: Branch, first_level: int) -> list[Integers]:
        """The present branch, and then the other side of each choice above it."""
        decisions = tuple(j for j in branch.gamma if j >= -self.n)
        others, level = [], 0
        for k, j in enumerate(decisions):
            if j > 0:
                level += 1
                if level >= first_level and branch.nu[level] == 1:
                    others.append((*decisions[:k], -j))
        return [decisions, *others]


class SearchTracker(Tracker[SearchStepT]):
    def __init__(self, ledger: SearchLedger[SearchStepT], ones: Integers) -> None:
        super().__init__(ledger.run, ones)
        self._effect, self._members = ledger.effect, set(ones)
        self.is_postponed = False

    def settled_by(self, step: SearchStepT) -> Settlement | None:
        effect, number, members = self._effect(step), step.state.number, self._members
        if not cells.agrees(effect.decisions, members):
            return None
        if (step.scored or effect.takes_up) and step.state.branch.ones == self.ones:
            return Settlement(number, "recorded" if step.scored else "dropped")
        self.is_postponed = self.is_postponed or self.ones in effect.postpones
        if self.is_postponed:
            return None
        # In the order in which the tests found them, as the screen tells it.
        for finding in step.deductions.findings if effect.closes or effect.forced or effect.excluded else ():
            for j, _ in finding.forced:
                if j not in members:
                    return Settlement(number, "forced", j)
            for j, _ in finding.excluded:
                if j in members:
                    return Settlement(number, "excluded", j)
        return Settlement(number, "closed") if effect.closes else None

    def sentence(self, settled: Settlement, words: Words) -> str:
        if settled.how == "forced":
            return f"Step {settled.step:,} forced {words.name(settled.variable)}, and this one lacks it."
        if settled.how == "excluded":
            return f"Step {settled.step:,} excluded {words.name(settled.variable)}, and this one has it."
        if settled.how == "dropped":
            return f"It was waiting to be scored, and step {settled.step:,} dropped it."
        return super().sentence(settled, words)
