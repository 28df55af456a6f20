"""Linear expressions and rows: the parser that all the algebraic formats share."""

import re
from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from balasviz.formats.remarks import HOW_TO_DECLARE, kinds_named
from balasviz.formats.tokens import RELATIONS, Token, Tokens, is_term, quote, read_relation
from balasviz.problem.declared import Declared
from balasviz.problem.draft import Draft
from balasviz.problem.errors import InputError, fault_of
from balasviz.problem.limits import TOO_MANY_DIGITS
from balasviz.problem.model import Relation, Row
from balasviz.problem.numbers import INFINITY, Number, read_number, size, tidy, within_limit

FLIPPED: dict[Relation, Relation] = {"<=": ">=", ">=": "<=", "=": "="}
_MAX_DEPTH = 8
_ONLY_LINEAR = "Only linear problems can be solved"
# A sign, a short whole number and a name, with another sign after them. A large file is little else.
_PLAIN_TERM = r"([-+]) *+([0-9]{0,15}+)(?:(?<=[0-9]) *+\*|(?![eE])) *+([A-Za-z]\w*+)GAP*+(?=[-+](?!>))"
_PLAIN_TERM_IN_LINE, _PLAIN_TERM_ANYWHERE = (
    re.compile(_PLAIN_TERM.replace("GAP", gap)) for gap in (" ", r"\s")
)


@dataclass
class Sum:
    terms: dict[str, Number] = field(default_factory=dict)
    constant: Number = 0

    def add(self, other: "Sum", factor: Number) -> "Sum":
        for name, value in other.terms.items():
            self.terms[name] = self.terms.get(name, 0) + factor * value
        self.constant += factor * other.constant
        return self


class Comparison(NamedTuple):
    terms: dict[str, Number]
    relation: Relation
    rhs: Number


class ExpressionParser:
    """Reads into `draft`. A format says where its statements end by overriding `at_boundary`."""

    fold_case = False
    lines_matter = True  # a right-hand side ends with its line
    tilde_negates = False  # ~x is 1 - x. Otherwise ~ is part of a name
    needs_signs = True  # between the terms of a sum

    def __init__(self, original: str, cleaned: str) -> None:
        self.tokens = Tokens(original, cleaned)
        self.draft = Draft()
        self.mentions = 0  # how many times a variable has been read
        self.uses: Counter[str] = Counter()  # by name, leaving out any that is written like a unit: <= 4 kg
        self.alone: set[str] = set()  # names with a line to themselves
        self._spellings: dict[str, str] = {}
        self._seen_as: dict[str, str] = {}  # a name as it was written, unquoted → its variable
        self._exponents: dict[str, Token] = {}

    def at_boundary(self) -> bool:
        """Does a new statement or section start at this token?"""
        return False

    def spelling(self, name: str) -> str:
        return self._spellings.setdefault(name.upper(), name) if self.fold_case else name

    def variable(self) -> str:
        token = self._name()
        self.mentions += 1
        name = self.spelling(token.text)
        if token.kind == "name":
            self._seen_as[token.text] = name
        if token.starts_line and self.tokens.now.starts_line and self.tokens.opens_its_line(token):
            self.alone.add(name)
        self.uses[name] += 1
        if name not in self.draft.variables:
            self.draft.variable(name, self.tokens.place(token.offset))
        return name

    def _name(self) -> Token:
        tokens = self.tokens
        tilde = (
            tokens.take()
            if tokens.now.kind == "~" and tokens.peek().offset == tokens.now.offset + 1
            else None
        )
        if not tokens.now.is_name:
            raise tokens.expected("a variable's name")
        return tilde._replace(text=f"~{tokens.take().text}") if tilde else tokens.take()

    def declared(self) -> Declared:
        return self.draft.variables[self.variable()]

    def label(self) -> str:
        if self.tokens.now.kind in ("name", "quoted", "number") and self.tokens.peek().kind in (":", ")"):
            name = self.tokens.take().text
            self.tokens.take()
            return name
        return ""

    def sign(self) -> int:
        sign = 1
        while self.tokens.now.kind in ("+", "-"):
            sign *= -1 if self.tokens.take().kind == "-" else 1
        return sign

    def number(self) -> Number:
        """An unsigned number, or a quotient of two."""
        value = self._literal()
        return self._divided(value) if self.tokens.now.kind == "/" else value

    def signed_number(self) -> Number:
        return self.sign() * self.number()

    def _divided(self, value: Number) -> Number:
        slash = self.tokens.take()
        divisor = self._literal()
        if not divisor:
            raise self.tokens.error("this divides by zero", slash)
        return tidy(Fraction(value, divisor))

    def _literal(self) -> Number:
        tokens = self.tokens
        if tokens.now.kind != "number":
            raise tokens.expected("a number")
        token = tokens.take()
        try:
            value = read_number(token.text)
        except InputError as error:
            raise tokens.error(fault_of(error).cause, token) from None
        if exponent := not token.text.isdigit() and re.search("[eE][0-9]*", token.text):
            self._exponents.setdefault(exponent[0], token)
        if tokens.now.kind == ",":
            self._check_comma(token)
        return value

    def _check_comma(self, before: Token) -> None:
        after = self.tokens.peek()
        if after.kind == "number" and after.offset == before.offset + len(before.text) + 1:
            whole, rest = before.text, after.text
            raise self.tokens.error(
                f"{whole},{rest} can be read two ways. Write {whole}.{rest} for a decimal, "
                "and large numbers without commas"
            )

    def expression(self, ends_with_line: bool = False, depth: int = 0) -> Sum:
        tokens, total = self.tokens, Sum()
        while True:
            self._term(total, ends_with_line, depth)
            goes_on = tokens.now.kind in ("+", "-") or (tokens.now.kind == "number" and not self.needs_signs)
            if not goes_on or (ends_with_line and tokens.now.starts_line):
                return total
            self._plain_terms(total, _PLAIN_TERM_IN_LINE if ends_with_line else _PLAIN_TERM_ANYWHERE)

    def _plain_terms(self, total: Sum, plain_term: re.Pattern[str]) -> None:
        """Read what `_term` would, ten times faster, for as long as the terms are plain and their names known."""
        text, at, terms, names = self.tokens.cleaned, self.tokens.now.offset, total.terms, []
        while (found := plain_term.match(text, at)) and (name := self._seen_as.get(found[3])):
            if name in terms:
                break
            terms[name] = int(found[1] + (found[2] or "1"))
            names.append(name)
            at = found.end()
        if names:
            self.mentions += len(names)
            self.uses.update(names)
            self.tokens.jump(at)

    def _term(self, total: Sum, ends_with_line: bool, depth: int) -> None:
        tokens = self.tokens
        factor: Number = self.sign()
        first, name, group, factors = tokens.now, "", None, 0
        while True:
            now = tokens.now
            if now.kind == "[":
                raise tokens.error(f"this is a quadratic term: a product of variables. {_ONLY_LINEAR}")
            if now.kind == "number":
                factor *= self.number()
            elif now.word in ("inf", "infinity") or now.kind == "∞":
                factor *= INFINITY
                tokens.take()
            elif now.kind == "~" or (now.is_name and not (now.starts_line and self.at_boundary())):
                if name or group:
                    raise tokens.error(f"this is a product of variables. {_ONLY_LINEAR}")
                if self.tilde_negates and tokens.skip("~"):
                    group = Sum({self.variable(): -1}, 1)
                else:
                    name = self.variable()
            elif now.kind == "(" and depth < _MAX_DEPTH:
                if factors and tokens.peek().is_name and tokens.peek(2).kind in (")", "name"):
                    raise tokens.error(
                        "this can be read as a factor or as a remark. Drop the brackets, or put # before it"
                    )
                inner = self._bracketed(depth)
                if not inner.terms:
                    factor *= inner.constant
                elif name or group:
                    raise tokens.error(f"this is a product of variables. {_ONLY_LINEAR}", now)
                else:
                    group = inner
            else:
                raise tokens.expected("a number or a variable")
            factors += 1
            if tokens.now.kind == "/":
                factor = self._divided(factor)
            if factors > 2 and not within_limit(factor):
                raise tokens.error(TOO_MANY_DIGITS, first)
            if tokens.skip("*"):
                factor *= self.sign()
            elif not self._term_goes_on(name, bool(name or group), ends_with_line):
                break
        if name:
            total.terms[name] = total.terms.get(name, 0) + factor
        else:
            total.add(group or Sum(constant=1), factor)
        changed = (
            [total.terms[name]]
            if name
            else [total.constant, *map(total.terms.__getitem__, group.terms if group else ())]
        )
        if not all(map(within_limit, changed)):
            raise tokens.error(TOO_MANY_DIGITS, first)

    def _term_goes_on(self, name: str, has_variable: bool, ends_with_line: bool) -> bool:
        now = self.tokens.now
        if now.kind in ("^", "²", "³"):
            raise self.tokens.error(f"a power is a product of variables. {_ONLY_LINEAR}")
        if now.kind not in ("name", "quoted", "(", "~") or (ends_with_line and now.starts_line):
            return False
        if self.at_boundary():
            return False
        if has_variable and now.is_name:
            raise self._missing_operator(name)
        return now.kind != "(" or not has_variable

    def _missing_operator(self, before: str) -> InputError:
        """Explain a name that directly follows the variable `before`. It is a second variable or an unknown word."""
        word = self.tokens.now.text
        looks_like_variable = len(word) == 1 or any(map(str.isdigit, word))
        if looks_like_variable or word in self.draft.variables or is_term(word, self.tokens.cleaned):
            return self.tokens.error(
                f"there is no operator between {before or 'the term before'} and {word}. Add + or -, "
                "or start a new line if another constraint begins here. A product of variables cannot be solved"
            )
        if kinds_named(word):
            return self.tokens.error(
                f"{quote(word)} must follow a list of variables. On a line of its own, "
                f"write the variables and then their kind, as in 'x1, x2 {word}'"
            )
        return self.tokens.error(
            f"{quote(word.rstrip('.'))} is not a word that balasviz knows. If it gives the kind of a variable, "
            f"{HOW_TO_DECLARE.format(before or 'x')}. If it is another variable, put + or - before it"
        )

    def _bracketed(self, depth: int) -> Sum:
        self.tokens.take()
        inner = self.expression(depth=depth + 1)
        if not self.tokens.skip(")"):
            raise self.tokens.expected("+, - or )")
        return inner

    def relation(self) -> Relation:
        if self.tokens.now.kind != "relation":
            raise self.tokens.expected("+, -, <=, >= or =")
        return read_relation(self.tokens.take().text, self.draft)

    def comparisons(self) -> list[Comparison]:
        """`a <= b`, or the two halves of `1 <= a <= 3`."""
        tokens = self.tokens
        left = Sum() if tokens.now.kind == "relation" else self.expression()
        relation = self.relation()
        amount = tokens.now.kind == "number" and tokens.peek().offset > tokens.now.offset + len(
            tokens.now.text
        )
        middle = self.expression(self.lines_matter)
        if amount and len(middle.terms) == 1 and not middle.constant:
            self.uses.subtract(middle.terms.keys())
        found = [_compare(left, relation, middle)]
        if tokens.now.kind == "relation" and not (self.lines_matter and tokens.now.starts_line):
            if left.terms or relation == "=" or RELATIONS[tokens.now.text] != relation:
                raise tokens.error("a row has one relation, or the form 1 <= x + y <= 3")
            found.append(_compare(middle, self.relation(), self.expression(self.lines_matter)))
        if tokens.now.kind in ("->", ":") and not tokens.now.starts_line:
            raise tokens.error("indicator constraints and special ordered sets (SOS) cannot be solved")
        return found

    def add_rows(self, label: str, found: list[Comparison], start: Token) -> None:
        for comparison in found:
            self.draft.add_row(Row(label, *comparison, place=self.tokens.place(start.offset)))

    def add_bounds(self, found: list[Comparison], start: Token, keep_tighter: bool = False) -> None:
        for terms, relation, rhs in found:
            if len(terms) != 1 or not all(terms.values()):
                raise self.tokens.error("a bound has exactly one variable", start)
            ((name, coefficient),) = terms.items()
            relation = FLIPPED[relation] if coefficient < 0 else relation
            if size(rhs) >= INFINITY:
                coefficient = 1 if coefficient > 0 else -1
            declared, value = self.draft.variables[name], tidy(Fraction(rhs, coefficient))
            if keep_tighter:
                declared.tighten(relation, value)
                continue
            if (declared.has_lower and relation != "<=") or (declared.has_upper and relation != ">="):
                self.draft.notice(f"A second bound on {name} replaces the first, as in the LP format.")
            declared.bound(relation, value)

    def set_objective(self, total: Sum) -> None:
        self.draft.objective, self.draft.constant = total.terms, total.constant

    def finish(self) -> Draft:
        for name, token in self._exponents.items():
            if name in self.draft.variables:
                self.draft.notice(
                    f"{token.text} on line {self.tokens.place(token.offset).line} is read as one number. "
                    f"For a multiple of {name}, put a space before it."
                )
        return self.draft


def _compare(left: Sum, relation: Relation, right: Sum) -> Comparison:
    if right.terms and not left.terms:
        left, relation, right = right, FLIPPED[relation], left
    total = Sum(dict(left.terms), left.constant).add(right, -1)
    return Comparison(total.terms, relation, -total.constant)
