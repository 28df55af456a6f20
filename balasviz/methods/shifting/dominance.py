"""Addition 3, which removes a combination whose useful descendants all descend from another of its class."""

from collections.abc import Collection, Sequence

from balasviz.methods.shifting.combinations import Combination, Setup, shifted
from balasviz.methods.shifting.lost_set import Trial, run_test_two


def dominator(
    setup: Setup, x: Combination, same_class: Sequence[Combination], removed: Collection[int], limit: float
) -> tuple[Combination | None, tuple[Trial, ...]]:
    """Return a combination of the same class that makes `x` needless, or None, and the runs of Test II that show it.

    The other combination has as many units as `x`, and just one is further right. Test II must show that this unit
    of `x` has to move all that way to reach a feasible solution with z ≤ `limit`. The combinations whose ranks
    are in `removed` do not count, or two combinations could remove each other.
    """
    # For each k, keep the nearest of the combinations in which only the k-th unit is further right than in x.
    nearest: dict[int, Combination] = {}
    for other in same_class:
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
