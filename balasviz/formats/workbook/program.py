"""A compiled formula is a program: a list of operations for a stack machine."""

from typing import Literal, NamedTuple, TypeVar

from balasviz.formats.workbook.book import Area

T = TypeVar("T")


class Op(NamedTuple):
    """One operation, which pushes a value. A "call" of a function or operator first pops `arity` arguments.

    `text` is the function's name or the operand as it was written. For a "refused" operand, it is the reason.
    """

    kind: Literal["number", "text", "truth", "error", "refused", "empty", "area", "call"]
    text: str = ""
    arity: int = 0
    area: Area | None = None
    in_named_formula: bool = False


def areas_in(program: list[Op]) -> list[Area]:
    return [op.area for op in program if op.area]


def pop_arguments(stack: list[T], op: Op) -> list[T]:
    """Remove the operation's arguments from the top of the stack, and return them in order."""
    start = len(stack) - op.arity
    arguments = stack[start:]
    del stack[start:]
    return arguments
