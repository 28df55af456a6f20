"""Addition 2b, by which a child inherits its parent's satisfied Test II."""

from balasviz.methods.shifting.combinations import Combination, Inheritance, Setup
from balasviz.methods.shifting.lost_set import Trial


def inheritance_for_child(setup: Setup, x: Combination, trial: Trial) -> Inheritance | None:
    """Return the Test II result that the child of `x` inherits from the satisfied `trial`, or None (Addition 2b).

    The shifted unit must be movable again, and its new position must raise the slack of no constraint that the
    test relied on. The paper checks only the test's last constraint, which can lose the optimum.
    """
    if trial.form == "inherited" and x.inheritance:
        relied_on = x.inheritance.constraints
    else:
        deducing = [line.constraint for line in trial.lines if line.enlarged]
        relied_on = frozenset([trial.lines[-1].constraint, *deducing])
    arrival = trial.unit + 1
    is_movable = arrival < setup.form.n and arrival + 1 not in x.units
    if is_movable and all(setup.constraints[i - 1][arrival] >= 0 for i in relied_on):
        return Inheritance(arrival, relied_on)
    return None
