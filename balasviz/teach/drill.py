"""Describe a method's practice problems and worksheets."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple


class Drill(NamedTuple):
    """A seed must give the same problems in every release, so never change a drill that has been released."""

    # This is given the run, and returns the instructions for a worksheet.
    instructions: Callable[[Any], str] = lambda run: "Write one line of the table for each step."
    # This is given all the steps of a run, and returns whether they show what the method has to teach.
    is_instructive: Callable[[Sequence[Any]], bool] = lambda steps: True
    variables: int = 5
    constraints: int = 3
    sorts_costs: bool = False  # If so, the variables are numbered in ascending order of cost.
    writes_at_least: bool = False  # If so, the constraints of a minimum are written with ≥.
    staged: bool = False  # If so, the first right-hand side grows with t, and there are two stages.
    can_be_marked: bool = False  # If so, `balasviz mark` accepts all the method's reasons to close a node.
