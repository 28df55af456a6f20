"""Balas's additive algorithm for 0-1 programs, step by step.

The names in `__all__` are the public API. Every submodule is private, and free to change.
"""

from typing import TYPE_CHECKING, Any

from balasviz.problem.errors import InputError
from balasviz.problem.model import Problem

if TYPE_CHECKING:
    from balasviz._api import Result, Step, build, load, parse, solve, steps, tree

__version__ = "0.1.0"
__all__ = ["InputError", "Problem", "Result", "Step", "build", "load", "parse", "solve", "steps", "tree"]


def __getattr__(name: str) -> Any:
    """Import a public name on first use, so that `balasviz --help` and the home screen do not wait for NumPy."""
    if name not in __all__:
        raise AttributeError(f"module 'balasviz' has no attribute {name!r}")
    from balasviz import _api

    return getattr(_api, name)
