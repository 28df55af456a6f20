"""The two sides of the unit under Test II: the Q part to its right, and the P part up to it."""

from collections.abc import Iterable, Sequence

from balasviz.problem.standard import Integers


class Part:
    """F, G and E on a range of positions, with the units that can move within it."""

    def __init__(self, units: Sequence[int], positions: range, costs: Integers, room: float) -> None:
        """`room` is how much z may still rise."""
        self.units, self.positions = units, positions
        self.forced: set[int] = set()
        self.excluded: set[int] = set()
        for j in reversed(positions):  # a run of units at the right end cannot move
            if j not in units:
                break
            self.forced.add(j)
        self.spent = set(self.forced)
        nearest = 0
        for j in positions:
            if j in units:
                nearest = j
            elif costs[j] - costs[nearest] > room:
                self.excluded.add(j)
        self.update()

    def update(self) -> None:
        """(2.3), (2.4): J and N."""
        self.unspent = [j for j in self.units if j not in self.spent]
        self.open = [j for j in self.positions if j not in self.forced and j not in self.excluded]

    def reachable(self, units: Sequence[int]) -> list[int]:
        return [j for j in self.open if j >= units[0]] if units else []

    def place(self, row: Sequence[int], units: Sequence[int]) -> list[int]:
        """(2.5): K, the places that make the row's sum least, from the rightmost unit down."""
        chosen: list[int] = []
        ranked = sorted(self.open, key=row.__getitem__) if units else []
        for unit in reversed(units):
            chosen.append(next(j for j in ranked if j >= unit and j not in chosen))
        return chosen

    def deduce(
        self, row: Sequence[int], places: Sequence[int], chosen: Sequence[int], spare: int
    ) -> list[int]:
        """(2.7) and (2.8): enlarge G, and return the positions that are now forced."""
        if not chosen:
            return []
        worst = max(row[k] for k in chosen)
        others = [j for j in places if j not in chosen]
        self.excluded.update(j for j in others if row[j] - worst > spare)
        second = min((row[j] for j in others if j not in self.excluded), default=None)
        return [k for k in chosen if second is None or second - row[k] > spare]

    def force(self, positions: Iterable[int]) -> None:
        """Each forced position spends the nearest unspent unit on its left. The unit at 0 never runs out."""
        for k in positions:
            self.forced.add(k)
            if unit := max((j for j in self.unspent if j <= k and j not in self.spent), default=0):
                self.spent.add(unit)

    @property
    def decided(self) -> int:
        return len(self.forced) + len(self.excluded)
