"""The parser of linear expressions and constraints, which all the algebraic formats share."""

import re
from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TypeAlias

from balasviz.formats.keywords import SENSES
from balasviz.formats.remarks import HOW_TO_DECLARE, kinds_named
from balasviz.formats.tokens import RELATIONS, Token, Tokens, is_term, quote, read_relation, times_used
from balasviz.problem.declared import Declared
from balasviz.problem.draft import Draft
from balasviz.problem.errors import InputError
from balasviz.problem.limits import TOO_MANY_DIGITS
from balasviz.problem.model import Constraint, Relation, Terms
from balasviz.problem.numbers import INFINITY, Number, int_if_whole, is_within_digit_limit, read_number

Comparison: TypeAlias = tuple[Terms, Relation, Number]  # The number is the right-hand side.
FLIPPED: dict[Relation, Relation] = {"<=": ">=", ">=": "<=", "=": "="}
_MAX_DEPTH = 8
SECOND_OBJECTIVE = (
    "this line starts a second objective, but a problem can have only one. Remove one of the objectives"
)
CONSTRAINT_EXAMPLE = "An example of a constraint is 2 x1 + 3 x2 <= 4"
_ONLY_LINEAR = (
    "balasviz solves only linear problems, in which each term is a number times one variable, such as 3 x1"
)
# This matches a term such as "+ 3 x1" if another sign follows. A large file consists mostly of such terms.
_PLAIN_TERM = r"([-+]) *+([0-9]{0,15}+)(?:(?<=[0-9]) *+\*|(?![eE])) *+([A-Za-z]\w*+)GAP*+(?=[-+](?!>))"
_PLAIN_TERM_IN_LINE = re.compile(_PLAIN_TERM.replace("GAP", " "))
_PLAIN_TERM_ANYWHERE = re.compile(_PLAIN_TERM.replace("GAP", r"\s"))


@dataclass
class Sum:
    terms: dict[str, Number] = field(default_factory=dict)
    constant: Number = 0

    def add(self, other: "Sum", factor: Number) -> "Sum":
        for name, value in other.terms.items():
            self.terms[name] = self.terms.get(name, 0) + factor * value
        self.constant += factor * other.constant
        return self


class ExpressionParser:
    """A parser that fills `draft`. A format says where its statements end by overriding `at_boundary`."""

    fold_case = False  # If True, x and X are the same variable.
    lines_matter = True  # If True, a right-hand side ends with its line.
    tilde_negates = False  # If True, ~x means 1 - x. Otherwise ~ is part of a name.
    needs_signs = True  # If False, the + between two terms may be left out.

    def __init__(self, original: str, cleaned: str) -> None:
        self.tokens = Tokens(original, cleaned)
        self.draft = Draft()
        self.variables_read = 0  # A variable counts each time that it occurs.
        self.uses: Counter[str] = Counter()  # A name does not count where it looks like a unit: "<= 4 kg".
        self.alone_on_line: set[str] = set()  # These names have a line to themselves.
        self._spellings: dict[str, str] = {}  # This maps a name in upper case to its first spelling.
        self._variable_of: dict[str, str] = {}  # This maps each unquoted spelling to its variable.
        self._exponents: dict[str, Token] = {}  # This maps "e1" to a number such as 3e1, which may mean 3 e1.

    def at_boundary(self) -> bool:
        """Return whether a new statement or section starts at the current token."""
        return False

    def spelling(self, name: str) -> str:
        """Return the variable's name. If letter case is ignored, the first spelling of the name is always used."""
        return self._spellings.setdefault(name.upper(), name) if self.fold_case else name

    def variable(self) -> str:
        token = self._name_token()
        self.variables_read += 1
        name = self.spelling(token.text)
        if token.kind == "name":
            self._variable_of[token.text] = name
        if token.starts_line and self.tokens.now.starts_line and self.tokens.starts_original_line(token):
            self.alone_on_line.add(name)
        self.uses[name] += 1
        if name not in self.draft.variables:
            self.draft.variable(name, self.tokens.place(token.offset))
        return name

    def _name_token(self) -> Token:
        """Take the token of a name. A ~ that touches the name becomes part of it."""
        tokens, first = self.tokens, self.tokens.now
        has_tilde = first.kind == "~" and tokens.peek().offset == first.offset + 1
        if has_tilde:
            tokens.take()
        if not tokens.now.is_name:
            raise tokens.expected("a variable's name, such as x1")
        return first._replace(text=f"~{tokens.take().text}") if has_tilde else tokens.take()

    def declared(self) -> Declared:
        return self.draft.variables[self.variable()]

    def label(self) -> str:
        """Read a label such as "wood:" or "2)" and return its name. Return "" if no label stands here."""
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
        value = self._read_literal()
        return self._read_divisor(value) if self.tokens.now.kind == "/" else value

    def signed_number(self) -> Number:
        return self.sign() * self.number()

    def _read_divisor(self, value: Number) -> Number:
        slash = self.tokens.take()
        divisor = self._read_literal()
        if not divisor:
            raise self.tokens.error("this divides by zero. Change the number after the /", slash)
        return int_if_whole(Fraction(value, divisor))

    def _read_literal(self) -> Number:
        """Read one unsigned number. Record any exponent, so that `finish` can warn if it is also a variable's name."""
        tokens = self.tokens
        if tokens.now.kind != "number":
            raise tokens.expected("a number")
        token = tokens.take()
        value = read_number(token.text, tokens.place(token.offset))
        if exponent := not token.text.isdigit() and re.search("[eE][0-9]*", token.text):
            self._exponents.setdefault(exponent[0], token)
        after = tokens.peek() if tokens.now.kind == "," else None
        if after and after.kind == "number" and after.offset == token.offset + len(token.text) + 1:
            advice = (
                f"Write {token.text}.{after.text} for a decimal, or {token.text}{after.text} if the comma "
                "separates thousands"
            )
            raise tokens.error(f"the comma in {token.text},{after.text} can be read in two ways. {advice}")
        return value

    def expression(self, ends_with_line: bool = False, depth: int = 0) -> Sum:
        """Read a sum of terms. `depth` is the number of brackets that are open around the sum."""
        tokens, total = self.tokens, Sum()
        while True:
            self._add_term(total, ends_with_line, depth)
            kind = tokens.now.kind
            continues = kind in ("+", "-") or (kind == "number" and not self.needs_signs)
            if not continues or (ends_with_line and tokens.now.starts_line):
                return total
            self._plain_terms(total, _PLAIN_TERM_IN_LINE if ends_with_line else _PLAIN_TERM_ANYWHERE)

    def _plain_terms(self, total: Sum, plain_term: re.Pattern[str]) -> None:
        """Add terms such as "+ 3 x1" to `total`, like `_add_term` but ten times faster. Stop at any other term."""
        # A variable that is new, or that is in `total` already, is also left to `_add_term`.
        text, offset, terms, names = self.tokens.cleaned, self.tokens.now.offset, total.terms, []
        while (found := plain_term.match(text, offset)) and (name := self._variable_of.get(found[3])):
            if name in terms:
                break
            terms[name] = int(found[1] + (found[2] or "1"))
            names.append(name)
            offset = found.end()
        if names:
            self.variables_read += len(names)
            self.uses.update(names)
            self.tokens.jump(offset)

    def _add_term(self, total: Sum, ends_with_line: bool, depth: int) -> None:
        """Read one term and add it to `total`. A term is a product of numbers and at most one variable or sum."""
        tokens = self.tokens
        factor: Number = self.sign()
        first, factor_count = tokens.now, 0
        name, group = "", None  # The term has a variable called `name`, or a sum `group`, or neither.
        while True:
            now = tokens.now
            if now.kind == "[":
                raise tokens.error(
                    f"'[' starts a quadratic term, which multiplies two variables. {_ONLY_LINEAR}. To group "
                    "terms, use round brackets"
                )
            if now.kind == "number":
                factor *= self.number()
            elif now.word in ("inf", "infinity") or now.kind == "∞":
                factor *= INFINITY
                tokens.take()
            elif now.kind == "~" or (now.is_name and not (now.starts_line and self.at_boundary())):
                if name or group:
                    raise tokens.error(f"this term is a product of variables. {_ONLY_LINEAR}")
                if self.tilde_negates and tokens.skip("~"):
                    group = Sum({self.variable(): -1}, 1)
                else:
                    name = self.variable()
            elif now.kind == "(" and depth < _MAX_DEPTH:
                if factor_count and tokens.peek().is_name and tokens.peek(2).kind in (")", "name"):
                    advice = (
                        "If it belongs to the term, remove the brackets. If it is a remark, put # before it"
                    )
                    raise tokens.error(
                        f"the text in brackets could be part of this term, or a remark. {advice}"
                    )
                tokens.take()
                inner = self.expression(depth=depth + 1)
                if not tokens.skip(")"):
                    raise tokens.expected("+, - or a closing bracket", "Check that each ( has a matching )")
                if not inner.terms:
                    factor *= inner.constant
                elif name or group:
                    raise tokens.error(f"this term is a product of variables. {_ONLY_LINEAR}", now)
                else:
                    group = inner
            else:
                raise tokens.expected(
                    "a number or a variable",
                    "Check for a + or - that has no term after it. An example of a term is 3 x1",
                )
            factor_count += 1
            if tokens.now.kind == "/":
                factor = self._read_divisor(factor)
            if factor_count > 2 and not is_within_digit_limit(factor):
                raise tokens.error(TOO_MANY_DIGITS, first)
            if tokens.skip("*"):
                factor *= self.sign()
            elif not self._term_continues(name, bool(name or group), ends_with_line):
                break
        if name:
            total.terms[name] = total.terms.get(name, 0) + factor
            changed = [total.terms[name]]
        else:
            group = group or Sum(constant=1)
            total.add(group, factor)
            changed = [total.constant, *(total.terms[key] for key in group.terms)]
        if not all(map(is_within_digit_limit, changed)):
            raise tokens.error(TOO_MANY_DIGITS, first)

    def _term_continues(self, name: str, has_variable: bool, ends_with_line: bool) -> bool:
        """Return whether another factor follows with no *, as x does in "3 x". Refuse a power or a second name."""
        now = self.tokens.now
        if now.kind in ("^", "²", "³"):
            advice = _ONLY_LINEAR if has_variable else "Write the value of the power as a plain number"
            if name:
                advice = f"If {name} is 0 or 1, write just {name}, because squaring or cubing it does not change it"
            raise self.tokens.error(f"this term has a power, and balasviz cannot read powers. {advice}")
        starts_factor = now.kind in ("name", "quoted", "(", "~")
        if not starts_factor or (ends_with_line and now.starts_line) or self.at_boundary():
            return False
        if has_variable and now.is_name:
            raise self._missing_operator(name)
        return now.kind != "(" or not has_variable

    def _missing_operator(self, before: str) -> InputError:
        """Return the error for a name that directly follows the variable `before`, with no operator between them."""
        word = self.tokens.now.text
        looks_like_variable = len(word) == 1 or any(map(str.isdigit, word))
        if looks_like_variable or word in self.draft.variables or is_term(word, self.tokens.cleaned):
            cause = f"there is no + or - between {before or 'the previous term'} and {word}"
            advice = "Add + or -, or start a new line if another constraint begins here"
            return self.tokens.error(
                f"{cause}. {advice}. balasviz cannot solve a problem that multiplies variables together"
            )
        if self.tokens.now.starts_line and self.tokens.now.word in SENSES:
            return self.tokens.error(SECOND_OBJECTIVE)
        if kinds_named(word):
            advice = f"Move it to its own line, after the variables that it describes, as in 'x1, x2 {word}'"
            return self.tokens.error(
                f"{quote(word)} says which values variables may take, but here it stands inside an "
                f"expression. {advice}"
            )
        cause = f"{quote(word.rstrip('.'))} is not a word that balasviz knows"
        advice = f"If it says which values a variable may take, {HOW_TO_DECLARE.format(before or 'x')}"
        return self.tokens.error(f"{cause}. {advice}. If it is another variable, put + or - before it")

    def relation(self) -> Relation:
        if self.tokens.now.kind != "relation":
            raise self.tokens.expected("+, -, <=, >= or =", self._relation_advice())
        return read_relation(self.tokens.take().text, self.draft)

    def _relation_advice(self) -> str:
        """Say how to correct a constraint whose left side is followed by something other than <=, >= or =."""
        now = self.tokens.now
        if self.tokens.rest_of_line().startswith(("!=", "≠")):
            return "A linear constraint cannot say 'not equal'. Use <=, >= or = instead"
        place = self.tokens.place(now.offset)
        before = place.text[: place.column - 1].strip()
        if now.kind == "number" and before.isidentifier() and times_used(before, self.tokens.cleaned) == 1:
            return f"If {before} is the name of the constraint, put a colon after it: '{before}:'"
        return CONSTRAINT_EXAMPLE

    def comparisons(self) -> list[Comparison]:
        """Read a constraint. Return one comparison for `a <= b`, and two for `1 <= a <= 3`."""
        tokens = self.tokens
        left = Sum() if tokens.now.kind == "relation" else self.expression()
        relation = self.relation()
        first = tokens.now
        number_stands_apart = first.kind == "number" and tokens.peek().offset > first.offset + len(first.text)
        middle = self.expression(self.lines_matter)
        if number_stands_apart and len(middle.terms) == 1 and not middle.constant:
            self.uses.subtract(middle.terms.keys())  # The name may be a unit, as in "<= 4 kg".
        comparisons = [_comparison(left, relation, middle)]
        if tokens.now.kind == "relation" and not (self.lines_matter and tokens.now.starts_line):
            if left.terms or relation == "=" or RELATIONS[tokens.now.text] != relation:
                raise tokens.error(
                    "this constraint has a second <=, >= or =. If it began on an earlier line, check that "
                    "line for a missing right-hand side. Otherwise write two separate constraints, or a range "
                    "such as 1 <= x + y <= 3"
                )
            comparisons.append(_comparison(middle, self.relation(), self.expression(self.lines_matter)))
        if tokens.now.kind in ("->", ":") and not tokens.now.starts_line:
            raise tokens.error(
                "'->' or ':' after a constraint marks an indicator (if-then) constraint or a special "
                "ordered set (SOS), and balasviz supports neither. Write ordinary linear constraints, one "
                "on each line"
            )
        return comparisons

    def add_constraints(self, label: str, comparisons: list[Comparison], start: Token) -> None:
        for comparison in comparisons:
            self.draft.add_constraint(Constraint(label, *comparison, place=self.tokens.place(start.offset)))

    def add_bounds(self, comparisons: list[Comparison], start: Token, keep_tighter: bool = False) -> None:
        """Apply each comparison as a bound. It replaces an earlier bound, unless `keep_tighter` is True."""
        for terms, relation, rhs in comparisons:
            if len(terms) != 1 or not all(terms.values()):
                raise self.tokens.error(
                    "a bound must have exactly one variable, as in x1 <= 5. Move this line to the "
                    "constraints, above the bounds",
                    start,
                )
            ((name, coefficient),) = terms.items()
            relation = FLIPPED[relation] if coefficient < 0 else relation
            if not -INFINITY < rhs < INFINITY:
                coefficient = 1 if coefficient > 0 else -1
            declared, value = self.draft.variables[name], int_if_whole(Fraction(rhs, coefficient))
            if keep_tighter:
                declared.tighten(relation, value)
                continue
            if (declared.has_lower and relation != "<=") or (declared.has_upper and relation != ">="):
                self.draft.notice(
                    f"{name} has two bounds on the same side. The later bound replaces the earlier one, "
                    "as the LP format requires. Remove the bound that you do not want."
                )
            declared.set_bound(relation, value)

    def set_objective(self, total: Sum) -> None:
        self.draft.objective, self.draft.constant = total.terms, total.constant

    def finish(self) -> Draft:
        """Return the draft. Add a notice for each number such as 3e1 if the problem also has a variable called e1."""
        for name, token in self._exponents.items():
            if name in self.draft.variables:
                fact = (
                    f"{token.text} on line {self.tokens.place(token.offset).line} is read as one number in "
                    "scientific notation"
                )
                self.draft.notice(
                    f"{fact}. If you mean a number times the variable {name}, put a space before {name}."
                )
        return self.draft


def _comparison(left: Sum, relation: Relation, right: Sum) -> Comparison:
    if right.terms and not left.terms:
        left, relation, right = right, FLIPPED[relation], left
    total = Sum(dict(left.terms), left.constant).add(right, -1)
    return total.terms, relation, -total.constant
