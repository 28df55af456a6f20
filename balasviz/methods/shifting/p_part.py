"""Additions 2d and 2e: Test II extended to the P part, which new units may enter."""

from collections.abc import Sequence

from balasviz.methods.shifting.parts import Part


class PConstraint:
    """What one row makes of the P part. With `track_units` off (2e), any position may be filled or left."""

    def __init__(self, part: Part, row: Sequence[int], track_units: bool) -> None:
        self._part, self._row = part, row
        units = _covering_units(part, row) if track_units else []
        self._places = part.reachable(units)  # Ñ_ν
        self._chosen = part.place(row, units)  # K̃
        self._loose = part.open[: len(part.open) - len(self._places)]  # Ñ_0 − Ñ_ν
        self.least = sum(min(row[j], 0) for j in self._loose) + sum(
            row[k] for k in (*part.forced, *self._chosen)
        )

    def deduce(self, spare: int) -> None:
        part, row = self._part, self._row
        part.excluded.update(j for j in self._loose if row[j] > spare)
        forced = part.deduce(row, self._places, self._chosen, spare)
        part.force(forced + [k for k in self._loose if -row[k] > spare])


def _covering_units(part: Part, row: Sequence[int]) -> list[int]:
    """The units from ν on: they can cover every entry ≤ 0 in reach, with one still left on a positive entry."""
    units = part.unspent[1:]
    ends = [*units[1:], part.positions.stop]
    for first, start in enumerate(units):
        helpful = [j for j in part.open if j >= start and row[j] <= 0]
        if all(sum(j < end for j in helpful) <= t for t, end in enumerate(ends[first:])):
            return units[first:]
    return []
