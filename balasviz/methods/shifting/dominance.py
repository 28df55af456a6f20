"""Addition 3: remove a vector whose useful descendants all descend from another of its class."""

from collections.abc import Collection, Sequence

from balasviz.methods.shifting.combinations import Combination, Setup, shifted
from balasviz.methods.shifting.lost_set import Trial, run_test_two


def dominator(
    setup: Setup, x: Combination, mates: Sequence[Combination], removed: Collection[int], limit: float
) -> tuple[Combination | None, tuple[Trial, ...]]:
    """A vector that was itself removed does not count, or two could remove each other."""
    nearest: dict[int, Combination] = {}
    for other in mates:
        if len(other.units) == len(x.units) and other.rank not in removed:
            ahead = [k for k, (j, h) in enumerate(zip(x.units, other.units, strict=True)) if j < h]
            if len(ahead) == 1:
                k = ahead[0]
                if k not in nearest or other.units[k] < nearest[k].units[k]:
                    nearest[k] = other
    for k, other in sorted(nearest.items()):
        moving, trials = x, []
        for position in range(x.units[k], other.units[k]):
            trials.append(run_test_two(setup, moving, position, limit))
            if not trials[-1].satisfied:
                break
            moving = moving._replace(units=shifted(moving.units, position), z=setup.child_z(moving, position))
        else:
            return other, tuple(trials)
    return None, ()
