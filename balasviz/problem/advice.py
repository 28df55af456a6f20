"""What a message tells the user to write. Each format has its own way to declare a variable, and to bound it."""

from typing import NamedTuple


class Advice(NamedTuple):
    """Instructions for one format. Each completes a sentence such as "To declare x, …"."""

    all_integer: str  # It is short, so that its notice fits in two lines. {0} stands for a variable's name.
    declare: str  # {0} stands for a variable's name.
    bound: str  # {0} stands for a variable's name, {1} for <= or >=, and {2} for a number.


_ADD_CONSTRAINT = "add a constraint such as {0} {1} {2}"

TYPED = Advice(
    "add the line 'all variables integer'",
    "add the line '{0} binary' or '{0} integer'",
    _ADD_CONSTRAINT,
)
LP_SOLVE = Advice(
    "end the file with lines such as 'int {0};'",
    "add the statement 'bin {0};' or 'int {0};' at the end",
    "add a statement such as '{0} {1} {2};'",
)
LINDO = Advice(
    "add lines such as 'GIN {0}' after END",
    "add the line 'INT {0}' (0 or 1) or 'GIN {0}' (integer) after END",
    _ADD_CONSTRAINT,
)
MPS = Advice(
    "add upper bounds such as 'UI BND {0} 5'",
    "add a line under BOUNDS such as 'BV BND {0}' (0 or 1) or 'UI BND {0} 5' (integer, at most 5)",
    "add a line under BOUNDS (UP for an upper bound, LO for a lower one) that means {0} {1} {2}",
)
TABLE = Advice(
    "add a row or column that says 'integer'",
    "add a row or column that says 'binary' or 'integer' for it",
    _ADD_CONSTRAINT,
)
SOLVER = Advice(
    "add an 'int' constraint in Solver",
    "add a 'bin' or 'int' constraint on its cell in Solver",
    "add a constraint such as {0} {1} {2} in Solver",
)
