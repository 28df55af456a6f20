"""Read the lines of a work file, as students type them."""

import re
from collections.abc import Iterator

from balasviz.formats.tokens import LOOKALIKES, NUMBER, quote
from balasviz.problem.errors import InputError, Place, closest, fault_of, some
from balasviz.problem.numbers import read_number
from balasviz.problem.standard import StandardForm, Vector
from balasviz.proof.claims import Claim
from balasviz.search.completion import free_in

_LONGEST_LINE = 2_000
_REASONS = ("solution", "row", "infeasible", "bound", "branch")
_EXPECTED = "solution, row NAME, infeasible, bound or branch"
_VALUE = rf"[-+]? ?{NUMBER}(?:/[0-9]+)?"
# The value of z in a remark: "z = 8", "cost 8", or "z = 3 + 5 = 8". A remark such as "old z = 9" gives none.
_STATED_VALUE = re.compile(
    rf"(?i)(?:(?<=[(,;])\s*|\b(?:with|so|new|total)\s+)(?:z\*?|value|cost|profit|objective)\s*(?:[:=]|is|of)?\s*"
    rf"(?:[-+*0-9. ]++=\s*)?({_VALUE})(?![\w.]|\s*[-+*/=])"
)
_BETWEEN = r"(?:[\s,;&]|and\b)*"
_A_REASON = r"(?:solution|feasible|row|constraint|infeasible|bound|branch)(?![^\W\d])(?!\w*\s*=\s*[01]\b)"


def _folded(name: str) -> str:
    return re.sub(r"[_{}]", "", name.translate(LOOKALIKES)).casefold()


def _any_of(names: list[str]) -> str:
    """A name in backticks, or one of these, or else any word, so that the error can name it."""
    known = (re.escape(name.translate(LOOKALIKES)) for name in sorted(names, key=len, reverse=True))
    return "|".join([r"`(?:[^`]|``)+`", *(rf"{name}(?![\w\[(']|\.\w)" for name in known), r"[^\s=,;:#]+"])


def _look_up(typed: str, names: list[str]) -> list[int]:
    """As typed, or else in any letter case and with or without the marks of a subscript."""
    if re.fullmatch("`.+`", typed):
        typed = typed[1:-1].replace("``", "`")
    for fold in (lambda name: name.translate(LOOKALIKES)), str.casefold, _folded:
        if found := [k for k, name in enumerate(names) if k and fold(name) == fold(typed)]:
            return found
    return []


class _Scanner:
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


def _with_value(claim: Claim, line: _Scanner, value: re.Match[str]) -> Claim:
    try:
        return claim._replace(value=read_number(value[1].replace(" ", "")))
    except InputError as error:
        raise line.error(str(error), value.start(1)) from None


class LineReader:
    def __init__(self, form: StandardForm) -> None:
        self._form, self._variables = form, [column.name for column in form.columns]
        self._variable = _any_of(self._variables[1:])
        self._row_names = ["", *(row.typed_label for row in form.rows[1:])]
        self._row_name = _any_of(self._row_names[1:])

    def claims(self, body: str, first_number: int) -> Iterator[tuple[int, Claim]]:
        """Each with the number of its line."""
        for number, text in enumerate(body.split("\n"), first_number):
            if claim := self.claim(text, number):
                yield number, claim

    def claim(self, text: str, number: int = 1) -> Claim | None:
        """None for a blank line or a comment."""
        if text.lstrip()[:1] in ("", "#"):
            return None
        if len(text) > _LONGEST_LINE:
            raise InputError(f"this line has more than {_LONGEST_LINE:,} characters", Place(number))
        line = _Scanner(text, number)
        line.take(r"(?:[-*]|[0-9]+[.):]?)\s(?!\s*=)")  # the mark of a list, or a step's number
        node = self._node(line)
        line.take(r":|-+>|→|,")
        claim = self._reason(line, Claim(node))
        if not line.take(r"(?:\([^#]*\))?[.;,:]?\s*(?:#.*)?$"):
            raise line.expected("the end of the line", ". Put # before a remark")
        return claim

    def node(self, text: str) -> Vector:
        """For an answer that is typed on the screen."""
        line = _Scanner(text, 1)
        try:
            node = self._node(line)
            if not line.take(r"\.?$"):
                raise line.expected("values alone, such as x1=1")
        except InputError as error:
            raise InputError(fault_of(error).cause) from None
        return node

    def _node(self, line: _Scanner) -> Vector:
        if line.take(r"(?:all|root)\b(?!\S*\s*=)"):
            return ()
        if not line.sees(rf"[({{\[]?\s*(?:{self._variable})\s*="):
            name = self._variables[1][:20]
            raise line.expected(f"a node, such as '{name}=1: bound' or 'all'", ". Put # before a remark")
        return self._values(line, taken=())

    def _values(self, line: _Scanner, taken: Vector) -> Vector:
        """Such as x1 = 1, x2 = x3 = 0."""
        values: dict[int, None] = {}
        bracket = line.take(r"[({\[]")
        while not values or line.take(rf"{_BETWEEN}(?!{_A_REASON}|\()(?=(?:{self._variable})\s*=)"):
            start, js = line.at, [self._variable_in(line)]
            while line.take("==?") and line.sees(rf"(?![01]\b)(?:{self._variable})\s*="):
                js.append(self._variable_in(line))
            if not (digit := line.take(r"([01])(?![0-9/]|\.[0-9])")):
                raise line.expected("0 or 1")
            for j in js:
                decision, name = j if digit[1] == "1" else -j, self._variables[j]
                if -decision in values:
                    raise line.error(f"this gives {name} both values", start)
                if j in taken or -j in taken:
                    raise line.error(f"'with' may name only free variables, and the node fixes {name}", start)
                values[decision] = None
        if bracket and not line.take(r"[)}\]]"):
            raise line.expected("a closing bracket")
        return tuple(values)

    def _variable_in(self, line: _Scanner) -> int:
        if not (name := line.take(f"({self._variable})")):
            raise line.expected("a variable")
        found = _look_up(name[1], self._variables)
        if len(found) != 1:
            choice = some([self._variables[j] for j in found] or self._variables[1:])
            cause = f"{quote(name[1])} is not a variable. The problem has {choice}"
            raise line.error(f"{quote(name[1])} could be any of {choice}" if found else cause, name.start(1))
        return found[0]

    def _reason(self, line: _Scanner, claim: Claim) -> Claim:
        if line.sees(r"[.;]?\s*(?:#|$)"):
            return claim
        if line.take(r"branch\b"):
            names_one = line.take(rf"(?:on\s+)?(?=(?:{self._variable}))(?![.;,#])")
            return claim._replace(variable=self._variable_in(line)) if names_one else claim
        if line.take(r"(?:feasible\s+solution|solution|feasible)(?![^\W\d])"):
            return self._solution(line, claim._replace(reason="solution"))
        if line.take(r"bound(?:ed)?(?![^\W\d])"):
            line.take(r"(?![^\W\d]{2})[^#]*")  # the student's own figures, which are not checked
            return claim._replace(reason="bound")
        is_infeasible = line.take(r"infeasible\b(?:[\s:,(]*(?:by\s+)?(?=row|constraint))?")
        if line.take(r"(?:row|constraint)(?![^\W\d])"):
            claim = claim._replace(reason="row", rows=self._rows(line))
            line.take(r"\)")
            return claim
        if is_infeasible:
            return claim._replace(reason="infeasible")
        meant = closest(line.text[line.at :].strip().partition(" ")[0].lower(), _REASONS)
        raise line.expected(_EXPECTED, f". Did you mean {meant}?" if meant else "")

    def _listed_point(self, line: _Scanner, claim: Claim) -> Claim:
        """Such as {x1, x3}, which is how the screen writes a solution."""
        start, ones = line.at, set()
        while not line.take(r"\}"):
            ones.add(self._variable_in(line))
            line.take(_BETWEEN)
        if clashing := [j for j in claim.node if (abs(j) in ones) != (j > 0)]:
            raise line.error(
                f"this gives {self._variables[abs(clashing[0])]} another value than the node does", start
            )
        free = free_in(claim.node, self._form.n)
        return claim._replace(given=tuple(j if j in ones else -j for j in free))

    def _solution(self, line: _Scanner, claim: Claim) -> Claim:
        if line.take(r"\{"):
            claim = self._listed_point(line, claim)
        if value := line.take(rf"[,:]?\s*(?:z?\s*=)?\s*({_VALUE})"):
            claim = _with_value(claim, line, value)
        if not claim.given and line.take(r",?\s*with\b"):
            claim = claim._replace(given=self._values(line, taken=claim.node))
        if bracket := line.take(r"(?=\(([^#]*)\))"):
            claim = self._bracketed(line, claim, bracket)
        return claim

    def _bracketed(self, line: _Scanner, claim: Claim, bracket: re.Match[str]) -> Claim:
        """A remark in brackets after a solution is not read, except for a value of z that it states."""
        stated = _STATED_VALUE.search(line.text, *bracket.span(1))
        if not stated and claim.value is None:
            stated = re.compile(rf"\s*({_VALUE})\s*").fullmatch(line.text, *bracket.span(1))
        if not stated:
            return claim
        with_value = _with_value(claim, line, stated)
        if claim.value not in (None, with_value.value):
            raise line.error("this line gives two different values of z. Keep one of them", stated.start(1))
        return with_value

    def _rows(self, line: _Scanner) -> Vector:
        """The halves of an equation, or the one row. A name wins over a number."""
        name = line.take(rf"(?:#(?=[0-9]))?([0-9]+(?![\w≤≥])|{self._row_name})[≤≥]?")
        if not name:
            raise line.expected("a row's name or number")
        found = _look_up(name[1], self._row_names)
        if not found and re.fullmatch("[0-9]{1,6}", name[1]):
            numbers = [row.number for row in self._form.model.rows for _ in row.signs]
            found = [i for i, number in enumerate(numbers, 1) if number == int(name[1])]
        if not found:
            rows = some(dict.fromkeys(self._row_names[1:])) or "none"
            raise line.error(f"there is no row {quote(name[1])}. The problem has {rows}", name.start(1))
        return tuple(found)
