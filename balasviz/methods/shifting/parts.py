"""The two sides of the unit under Test II: the Q part on its right, and the P part up to and including the unit."""

from collections.abc import Iterable, Sequence

from balasviz.problem.standard import Integers


class Part:
    """What Test II knows of a range of positions: the forced (F), the excluded (G), and the units spent on F (E)."""

    def __init__(self, units: Sequence[int], positions: range, costs: Integers, allowed_rise: float) -> None:
        """Force the positions of the units that cannot move, and exclude those that raise z by over `allowed_rise`."""
        self.units, self.positions = units, positions
        self.forced: set[int] = set()
        self.excluded: set[int] = set()
        for j in reversed(positions):  # Consecutive units at the right end cannot move.
            if j not in units:
                break
            self.forced.add(j)
        self.spent = set(self.forced)
        nearest = 0  # This is the nearest unit on the left of position j.
        for j in positions:
            if j in units:
                nearest = j
            elif costs[j] - costs[nearest] > allowed_rise:
                self.excluded.add(j)
        self.update()

    def update(self) -> None:
        """Recompute the units still to be placed (J, 2.3), and the positions neither forced nor excluded (N, 2.4)."""
        self.unspent = [j for j in self.units if j not in self.spent]
        self.undecided = [j for j in self.positions if j not in self.forced and j not in self.excluded]

    def reachable(self, units: Sequence[int]) -> list[int]:
        """Return the undecided positions that the ascending `units` can reach. Units stay, or move to the right."""
        return [j for j in self.undecided if j >= units[0]] if units else []

    def best_positions(self, coefficients: Sequence[int], units: Sequence[int]) -> list[int]:
        """Return the distinct positions for `units` that give the least sum of these `coefficients` (K, 2.5).

        A unit can only stay or move right, so the rightmost unit chooses first. A tie goes to the lowest position.
        """
        chosen: list[int] = []
        ranked = sorted(self.undecided, key=coefficients.__getitem__) if units else []
        for unit in reversed(units):
            chosen.append(next(j for j in ranked if j >= unit and j not in chosen))
        return chosen

    def deduce(
        self, coefficients: Sequence[int], places: Sequence[int], chosen: Sequence[int], reach: int
    ) -> list[int]:
        """Exclude the positions that a constraint cannot afford (2.7), and return the positions that it forces (2.8).

        The units can reach `places`. At the best of those, `chosen`, they leave the constraint a slack of `reach`.
        """
        if not chosen:
            return []
        worst = max(coefficients[k] for k in chosen)
        others = [j for j in places if j not in chosen]
        self.excluded.update(j for j in others if coefficients[j] - worst > reach)
        best_other = min((coefficients[j] for j in others if j not in self.excluded), default=None)
        return [k for k in chosen if best_other is None or best_other - coefficients[k] > reach]

    def force(self, positions: Iterable[int]) -> None:
        """Mark `positions` as forced. Each uses up the nearest unspent unit at or left of it, but never unit 0."""
        for k in positions:
            self.forced.add(k)
            if unit := max((j for j in self.unspent if j <= k and j not in self.spent), default=0):
                self.spent.add(unit)

    @property
    def decided_count(self) -> int:
        return len(self.forced) + len(self.excluded)
