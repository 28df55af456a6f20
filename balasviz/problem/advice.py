"""What a message tells the user to write. Each format has its own way to declare a variable, and to bound it."""

from typing import NamedTuple


class Advice(NamedTuple):
    """Instructions for one format. Each completes a sentence such as "To declare x, …"."""

    declare_all: str
    declare: str  # {0} stands for a variable's name.
    bound: str  # {0} stands for a variable's name, {1} for <= or >=, and {2} for a number.


_ADD_CONSTRAINT = "add a constraint such as {0} {1} {2}"

TYPED = Advice(
    "add the line 'all variables binary' (0 or 1) or 'all variables integer'",
    "add the line '{0} binary' or '{0} integer'",
    _ADD_CONSTRAINT,
)
LP_SOLVE = Advice(
    "list them in a last statement such as 'bin x, y;' (0 or 1) or 'int x, y;' (integer)",
    "add the statement 'bin {0};' or 'int {0};' at the end",
    "add a statement such as '{0} {1} {2};'",
)
LINDO = Advice(
    "add a line after END for each variable, such as 'INT x' (0 or 1) or 'GIN x' (integer)",
    "add the line 'INT {0}' (0 or 1) or 'GIN {0}' (integer) after END",
    _ADD_CONSTRAINT,
)
MPS = Advice(
    "add a line under BOUNDS for each variable, such as 'BV BND x' (0 or 1) or 'UI BND x 5' (integer, at most 5)",
    "add a line under BOUNDS such as 'BV BND {0}' (0 or 1) or 'UI BND {0} 5' (integer, at most 5)",
    "add a line under BOUNDS (UP for an upper bound, LO for a lower one) that means {0} {1} {2}",
)
TABLE = Advice(
    "add a row or column that says 'binary' (0 or 1) or 'integer' for each variable",
    "add a row or column that says 'binary' or 'integer' for it",
    _ADD_CONSTRAINT,
)
SOLVER = Advice(
    "add a 'bin' (0 or 1) or 'int' (integer) constraint on the variable cells in Solver",
    "add a 'bin' or 'int' constraint on its cell in Solver",
    "add a constraint such as {0} {1} {2} in Solver",
)
