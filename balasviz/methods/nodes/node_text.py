"""A node as text, such as "x1=1 x3=0": how it is written, and how it is read as students type it."""

import re
from collections.abc import Iterable

from balasviz.explain.words import Words
from balasviz.formats.tokens import LOOKALIKES, quote
from balasviz.problem.errors import InputError, Place, fault_of, list_in_words
from balasviz.problem.standard import Integers, StandardForm
from balasviz.teach import answers

SEPARATORS = r"(?:[\s,;&]|and\b)*"
_A_REASON = r"(?:solution|feasible|row|constraint|infeasible|bound|branch)(?![^\W\d])(?!\w*\s*=\s*[01]\b)"


def _folded(name: str) -> str:
    return re.sub(r"[_{}]", "", name.translate(LOOKALIKES)).casefold()


def name_pattern(names: list[str]) -> str:
    """A name in backticks, or one of these, or else any word, so that the error can name it."""
    known = (re.escape(name.translate(LOOKALIKES)) for name in sorted(names, key=len, reverse=True))
    return "|".join([r"`(?:[^`]|``)+`", *(rf"{name}(?![\w\[(']|\.\w)" for name in known), r"[^\s=,;:#]+"])


def look_up_name(typed: str, names: list[str]) -> list[int]:
    """As typed, or else in any letter case and with or without the marks of a subscript."""
    if re.fullmatch("`.+`", typed):
        typed = typed[1:-1].replace("``", "`")
    for fold in (lambda name: name.translate(LOOKALIKES)), str.casefold, _folded:
        if found := [k for k, name in enumerate(names) if k and fold(name) == fold(typed)]:
            return found
    return []


class Scanner:
    def __init__(self, text: str, number: int) -> None:
        self._place, self.text, self.at = Place(number, 1, text), text.translate(LOOKALIKES), 0

    def take(self, pattern: str) -> re.Match[str] | None:
        found = re.compile(rf"\s*(?:{pattern})", re.IGNORECASE).match(self.text, self.at)
        self.at = found.end() if found else self.at
        return found

    def sees(self, pattern: str) -> bool:
        return self.take(rf"(?={pattern})") is not None

    def error(self, cause: str, at: int | None = None) -> InputError:
        return InputError(cause, self._place._replace(column=(self.at if at is None else at) + 1))

    def expected(self, what: str, advice: str = "") -> InputError:
        self.take("")
        rest = self.text[self.at :]
        return self.error(f"expected {what}, found {quote(rest) if rest else 'the end of the line'}{advice}")


class NodeReader:
    """Reads nodes, with the names of one problem's variables."""

    def __init__(self, form: StandardForm) -> None:
        self.variable_names = [column.name for column in form.columns]
        self.variable_pattern = name_pattern(self.variable_names[1:])

    def node(self, text: str) -> Integers:
        """For an answer that is typed on the screen."""
        line = Scanner(text, 1)
        try:
            node = self.take_node(line)
            if not line.take(r"\.?$"):
                raise line.expected("values alone, such as x1=1")
        except InputError as error:
            raise InputError(fault_of(error).cause) from None
        return node

    def take_node(self, line: Scanner) -> Integers:
        if line.take(r"(?:all|root)\b(?!\S*\s*=)"):
            return ()
        if not line.sees(rf"[({{\[]?\s*(?:{self.variable_pattern})\s*="):
            name = self.variable_names[1][:20]
            raise line.expected(f"a node, such as '{name}=1: bound' or 'all'", ". Put # before a remark")
        return self.take_values(line, taken=())

    def take_values(self, line: Scanner, taken: Integers) -> Integers:
        """Such as x1 = 1, x2 = x3 = 0."""
        values: dict[int, None] = {}
        bracket = line.take(r"[({\[]")
        while not values or line.take(rf"{SEPARATORS}(?!{_A_REASON}|\()(?=(?:{self.variable_pattern})\s*=)"):
            start, js = line.at, [self.take_variable(line)]
            while line.take("==?") and line.sees(rf"(?![01]\b)(?:{self.variable_pattern})\s*="):
                js.append(self.take_variable(line))
            if not (digit := line.take(r"([01])(?![0-9/]|\.[0-9])")):
                raise line.expected("0 or 1")
            for j in js:
                decision, name = j if digit[1] == "1" else -j, self.variable_names[j]
                if -decision in values:
                    raise line.error(f"this gives {name} both values", start)
                if j in taken or -j in taken:
                    raise line.error(f"'with' may name only free variables, and the node fixes {name}", start)
                values[decision] = None
        if bracket and not line.take(r"[)}\]]"):
            raise line.expected("a closing bracket")
        return tuple(values)

    def take_variable(self, line: Scanner) -> int:
        if not (name := line.take(f"({self.variable_pattern})")):
            raise line.expected("a variable")
        found = look_up_name(name[1], self.variable_names)
        if len(found) != 1:
            choice = list_in_words([self.variable_names[j] for j in found] or self.variable_names[1:])
            cause = f"{quote(name[1])} is not a variable. The problem has {choice}"
            raise line.error(f"{quote(name[1])} could be any of {choice}" if found else cause, name.start(1))
        return found[0]


def node_text(words: Words, node: Iterable[int]) -> str:
    """Write a node's decisions as in "x1=1 x3=0". The root, which has none, is written "all"."""
    return " ".join(f"{words.name(abs(j))}={1 if j > 0 else 0}" for j in node) or "all"


def read_node(words: Words, text: str) -> frozenset[int]:
    """Return the decisions of a node that is typed as "x1=1 x3=0", or as "1, -3"."""
    if "=" in text:
        return frozenset(NodeReader(words.form).node(text))
    return frozenset(
        answers.signed_variable(words, item) for item in answers.items(text, answers.labels(words))
    )
