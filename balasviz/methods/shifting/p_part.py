"""Additions 2d and 2e, which extend Test II to the P part: the positions up to the tested unit."""

from collections.abc import Sequence

from balasviz.methods.shifting.parts import Part


class PConstraint:
    """The best case of one constraint in the P part, which new units may enter from position 0."""

    def __init__(self, part: Part, coefficients: Sequence[int], track_units: bool) -> None:
        """Find `least`, the least that the positions of `part` can add to the constraint's left-hand side.

        With `track_units` (Addition 2d), the present units must stand somewhere. Otherwise (2e), they are ignored.
        """
        self._part, self._coefficients = part, coefficients
        units = _covering_units(part, coefficients) if track_units else []
        self._places = part.reachable(units)  # Ñ_ν has the positions that these units can reach.
        self._chosen = part.best_positions(coefficients, units)  # The paper calls this set K̃.
        # Each position further left (Ñ_0 − Ñ_ν) may be filled or left empty, whatever the others do.
        self._loose = part.undecided[: len(part.undecided) - len(self._places)]
        from_loose = sum(min(coefficients[j], 0) for j in self._loose)
        self.least = from_loose + sum(coefficients[k] for k in (*part.forced, *self._chosen))

    def deduce(self, reach: int) -> None:
        """Exclude or force each position whose other value would cost more than `reach`, the best possible slack."""
        part, coefficients = self._part, self._coefficients
        part.excluded.update(j for j in self._loose if coefficients[j] > reach)
        forced = part.deduce(coefficients, self._places, self._chosen, reach)
        part.force(forced + [k for k in self._loose if -coefficients[k] > reach])


def _covering_units(part: Part, coefficients: Sequence[int]) -> list[int]:
    """Return the rightmost unspent units that cannot all move to coefficients ≤ 0 (ν and beyond, in Addition 2d).

    They could cover every undecided coefficient ≤ 0 that they reach, and one would still be on a positive one.
    Take as many units as this holds for, or return [] if it holds for none.
    """
    units = part.unspent[1:]
    ends = [*units[1:], part.positions.stop]
    for first, start in enumerate(units):
        nonpositive = [j for j in part.undecided if j >= start and coefficients[j] <= 0]
        if all(sum(j < end for j in nonpositive) <= t for t, end in enumerate(ends[first:])):
            return units[first:]
    return []
