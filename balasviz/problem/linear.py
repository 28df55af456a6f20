"""Solve linear programs with HiGHS. HiGHS works in floats, so whatever it returns is only a proposal."""

import sys
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np

from balasviz.problem.standard import Array

Solver: TypeAlias = Any
Floats: TypeAlias = Array | Sequence[float]


def program(costs: Floats, a: Array, rows: tuple[Floats, Floats], columns: tuple[Floats, Floats]) -> Solver:
    """Return a solver that minimises costs·x. `rows` holds the lower and upper bounds of a·x, and `columns` of x."""
    import highspy  # It is slow to import, and most runs never need it.

    solver = highspy.Highs()
    solver.silent()
    for option, value in ("presolve", "off"), ("solver", "simplex"), ("simplex_scale_strategy", 0):
        solver.setOptionValue(option, value)
    model = highspy.HighsLp()
    model.num_row_, model.num_col_ = a.shape
    model.col_cost_ = np.asarray(costs, dtype=float)
    model.row_lower_, model.row_upper_ = (np.asarray(side, dtype=float) for side in rows)
    model.col_lower_, model.col_upper_ = (np.asarray(side, dtype=float) for side in columns)
    at_column, at_row = a.T.nonzero()
    model.a_matrix_.start_ = np.searchsorted(at_column, np.arange(a.shape[1] + 1))
    model.a_matrix_.index_ = at_row
    model.a_matrix_.value_ = a[at_row, at_column]
    solver.passModel(model)
    return solver


def solve(solver: Solver) -> str:
    """Solve afresh, uninfluenced by earlier calls. Return the status, such as "Optimal" or "Infeasible"."""
    solver.clearSolver()
    solver.run()
    return str(solver.modelStatusToString(solver.getModelStatus()))


def release_workers() -> None:
    """Stop HiGHS's worker threads. Call this at the end of any thread that may have solved a linear program.

    HiGHS starts workers for each thread that uses it. Leaving them to the thread's exit has deadlocked on
    Windows (HiGHS pull request 1886), so highspy stops them first in its own threads, as this does.
    """
    if "highspy" in sys.modules:
        import highspy

        highspy.Highs.resetGlobalScheduler(False)
