"""The solutions that a run has recorded."""

from typing import NamedTuple

from balasviz.engine.options import Find
from balasviz.engine.shared_list import EMPTY, SharedList

MAX_TIES = 10_000
MAX_LISTED = 100_000  # where every feasible solution is wanted


class Solution(NamedTuple):
    ones: tuple[int, ...]
    z: int
    step: int


class Scores(NamedTuple):
    log: SharedList[Solution] = EMPTY
    best: int | None = None
    ties: int = 0
    total: int = 0

    def plus(self, found: Solution, keep_all: bool = False) -> "Scores":
        better = self.best is None or found.z < self.best
        ties = self.ties
        if better:
            ties = 1
        elif found.z == self.best:
            ties += 1
        room = len(self.log) < MAX_LISTED if keep_all else ties <= MAX_TIES
        log = self.log.plus(found) if room else self.log
        return Scores(log=log, best=found.z if better else self.best, ties=ties, total=self.total + 1)

    def margin(self, find: Find) -> int:
        """0 while ties with the best are wanted, otherwise −ε."""
        return -1 if find == "one" or self.ties > MAX_TIES else 0

    def limit(self, find: Find) -> int | None:
        """The greatest z that is still wanted."""
        return None if self.best is None else self.best + self.margin(find)

    def optima(self) -> list[Solution]:
        return [found for found in self.log if found.z == self.best]
