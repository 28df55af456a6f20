"""The feasible solutions that a run has recorded."""

from typing import NamedTuple

from balasviz.engine.options import Find
from balasviz.engine.shared_list import EMPTY, SharedList

MAX_TIES = 10_000  # A run lists at most this many optima.
MAX_LISTED = 100_000  # A run that looks for every feasible solution lists at most this many.


class Solution(NamedTuple):
    ones: tuple[int, ...]  # These are the columns that are 1.
    z: int
    step: int  # This is the number of the step that found the solution.


class Scores(NamedTuple):
    log: SharedList[Solution] = EMPTY  # It lists the solutions in the order in which they were found.
    best: int | None = None  # This is the least z so far.
    ties: int = 0  # This many solutions have that z.
    total: int = 0  # This many solutions have been found, including any that the log had no room for.

    def plus(self, found: Solution, keep_all: bool = False) -> "Scores":
        """Return the scores with one more solution. With `keep_all`, the log's limit is on its length, not on ties."""
        best, ties = self.best, self.ties
        if best is None or found.z < best:
            best, ties = found.z, 1
        elif found.z == best:
            ties += 1
        has_room = len(self.log) < MAX_LISTED if keep_all else ties <= MAX_TIES
        return Scores(self.log.plus(found) if has_room else self.log, best, ties, self.total + 1)

    def margin(self, find: Find) -> int:
        """Return 0 if a new solution may tie with the best z, or −1 (the papers' −ε) if it must be better."""
        return -1 if find == "one" or self.ties > MAX_TIES else 0

    def limit(self, find: Find) -> int | None:
        """Return the greatest z that is still wanted, or None if no feasible solution has been found yet."""
        return None if self.best is None else self.best + self.margin(find)

    def optima(self) -> list[Solution]:
        return [found for found in self.log if found.z == self.best]
