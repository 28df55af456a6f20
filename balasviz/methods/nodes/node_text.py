"""Write a node as text, such as "x1=1 x3=0", and read a node as students type it."""

import re
from collections.abc import Iterable

from balasviz.explain.words import Words
from balasviz.formats.tokens import LOOKALIKES, quote
from balasviz.problem.errors import InputError, Place, fault_of, list_in_words
from balasviz.problem.standard import Integers, StandardForm
from balasviz.teach import answers

SEPARATORS = r"(?:[\s,;&]|and\b)*"
COMMENT_ADVICE = ". If that is a comment, put # before it"
_CLOSING_REASON = (
    r"(?:solution|feasible|row|constraint|infeasible|bound|branch)(?![^\W\d])(?!\w*\s*=\s*[01]\b)"
)


def _simplified(name: str) -> str:
    """Return the name in lower case, with plain characters and no subscript marks, so that X_{1} matches x1."""
    return re.sub(r"[_{}]", "", name.translate(LOOKALIKES)).casefold()


def name_pattern(names: list[str]) -> str:
    """Return a regex for a name in backticks, one of `names`, or else any word, so that an error can quote it."""
    known = (re.escape(name.translate(LOOKALIKES)) for name in sorted(names, key=len, reverse=True))
    return "|".join([r"`(?:[^`]|``)+`", *(rf"{name}(?![\w\[(']|\.\w)" for name in known), r"[^\s=,;:#]+"])


def look_up_name(typed: str, names: list[str]) -> list[int]:
    """Return the indices of the `names` that match `typed`, never index 0.

    Prefer an exact match, then one that ignores letter case, and then one that also ignores subscript marks.
    """
    if re.fullmatch("`.+`", typed):
        typed = typed[1:-1].replace("``", "`")
    for normalise in (lambda name: name.translate(LOOKALIKES), str.casefold, _simplified):
        if found := [k for k, name in enumerate(names) if k and normalise(name) == normalise(typed)]:
            return found
    return []


class Scanner:
    """Reads one line of text from left to right. `at` is the position of the next character."""

    def __init__(self, text: str, number: int) -> None:
        """Start at the beginning of `text`, with look-alike characters made plain. `number` is its line number."""
        self._place = Place(number, 1, text)
        self.text, self.at = text.translate(LOOKALIKES), 0

    def take(self, pattern: str) -> re.Match[str] | None:
        """Skip spaces and consume the regex `pattern`, in any letter case. With no match, stay and return None."""
        found = re.compile(rf"\s*(?:{pattern})", re.IGNORECASE).match(self.text, self.at)
        self.at = found.end() if found else self.at
        return found

    def is_next(self, pattern: str) -> bool:
        """Return whether the regex `pattern` comes next, without consuming it. Spaces before a match are skipped."""
        return self.take(rf"(?={pattern})") is not None

    def error(self, cause: str, at: int | None = None) -> InputError:
        """Return an error that points at position `at` of the line, or by default at the current position."""
        return InputError(cause, self._place._replace(column=(self.at if at is None else at) + 1))

    def expected(self, what: str, advice: str = "") -> InputError:
        """Return an error that says `what` was expected here and quotes the rest of the line. `advice` is appended."""
        self.take("")
        rest = self.text[self.at :]
        return self.error(
            f"expected {what}, but found {quote(rest) if rest else 'the end of the line'}{advice}"
        )


class NodeReader:
    def __init__(self, form: StandardForm) -> None:
        self.variable_names = [column.name for column in form.columns]
        self.variable_pattern = name_pattern(self.variable_names[1:])

    def take_node(self, line: Scanner) -> Integers:
        """Read a node from `line`, and return its decisions. The words "all" and "root" mean the node with none."""
        if line.take(r"(?:all|root)\b(?!\S*\s*=)"):
            return ()
        if not line.is_next(rf"[({{\[]?\s*(?:{self.variable_pattern})\s*="):
            name = self.variable_names[1][:20]
            raise line.expected(f"a node, such as '{name}=1' or 'all'", COMMENT_ADVICE)
        return self.take_values(line, taken=())

    def take_values(self, line: Scanner, taken: Integers) -> Integers:
        """Read values such as "x1 = 1, x2 = x3 = 0", perhaps in brackets, and return them as decisions: (1, −2, −3).

        Refuse a variable that is given both values, or that the decisions `taken` fix already.
        """
        values: dict[int, None] = {}  # The keys are the decisions, in order and without repeats.
        bracket = line.take(r"[({\[]")
        before_next_value = rf"{SEPARATORS}(?!{_CLOSING_REASON}|\()(?=(?:{self.variable_pattern})\s*=)"
        while not values or line.take(before_next_value):
            start, variables = line.at, [self.take_variable(line)]
            while line.take("==?") and line.is_next(rf"(?![01]\b)(?:{self.variable_pattern})\s*="):
                variables.append(self.take_variable(line))
            if not (digit := line.take(r"([01])(?![0-9/]|\.[0-9])")):
                raise line.expected("the value 0 or 1")
            for j in variables:
                decision, name = j if digit[1] == "1" else -j, self.variable_names[j]
                if -decision in values:
                    raise line.error(f"{name} is given both values, 0 and 1. Keep one of them", start)
                if j in taken or -j in taken:
                    cause = f"only free variables may follow 'with', but the node already fixes {name}"
                    raise line.error(f"{cause}. Remove {name} from the values after 'with'", start)
                values[decision] = None
        if bracket and not line.take(r"[)}\]]"):
            raise line.expected("a closing bracket")
        return tuple(values)

    def take_variable(self, line: Scanner) -> int:
        if not (name := line.take(f"({self.variable_pattern})")):
            raise line.expected("a variable's name")
        found = look_up_name(name[1], self.variable_names)
        if len(found) == 1:
            return found[0]
        names = list_in_words([self.variable_names[j] for j in found] or self.variable_names[1:])
        cause = f"is not a variable of this problem. Its variables are {names}"
        if found:
            cause = f"could be any of the variables {names}. Type the name exactly as the problem has it"
        raise line.error(f"{quote(name[1])} {cause}", name.start(1))


def node_text(words: Words, node: Iterable[int]) -> str:
    """Write a node's decisions as in "x1=1 x3=0". The root, which has none, is written "all"."""
    return " ".join(f"{words.name(abs(j))}={1 if j > 0 else 0}" for j in node) or "all"


def read_node(words: Words, text: str) -> frozenset[int]:
    """Return the decisions of a node that is typed as "x1=1 x3=0", or as "1, -3". An error gives no line or column."""
    if "=" not in text:
        items = answers.items(text, answers.labels(words))
        return frozenset(answers.signed_variable(words, item) for item in items)
    line = Scanner(text, 1)
    try:
        node = NodeReader(words.form).take_node(line)
        if not line.take(r"\.?$"):
            raise line.expected("only the values of variables, such as x1=1")
    except InputError as error:
        raise InputError(fault_of(error).cause) from None
    return frozenset(node)
