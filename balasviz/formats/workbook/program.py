"""One operation of a compiled formula. A formula is a list of these, for a stack machine."""

from typing import Literal, NamedTuple

from balasviz.formats.workbook.book import Area


class Op(NamedTuple):
    """A `call` takes `arity` values off the stack, and an operator is a call too.

    `text` is as it was written. For an operand that is `refused`, it is the reason.
    """

    kind: Literal["number", "text", "truth", "error", "refused", "empty", "area", "call"]
    text: str = ""
    arity: int = 0
    area: Area | None = None
    in_named_formula: bool = False
