"""Addition 2b: a child inherits a satisfied test, if the unit's new column helps none of the rows behind it."""

from balasviz.methods.shifting.combinations import Combination, Inheritance, Setup
from balasviz.methods.shifting.lost_set import Trial


def inheritance_for_child(setup: Setup, x: Combination, trial: Trial) -> Inheritance | None:
    if trial.form == "inherited" and x.inheritance:
        rows = x.inheritance.rows
    else:  # the paper looks at the last row only, which can lose the optimum
        rows = frozenset(
            {trial.lines[-1].constraint, *(line.constraint for line in trial.lines if line.enlarged)}
        )
    arrival = trial.unit + 1
    still_free = arrival < setup.form.n and arrival + 1 not in x.units
    if still_free and all(setup.constraints[row - 1][arrival] >= 0 for row in rows):
        return Inheritance(arrival, rows)
    return None
