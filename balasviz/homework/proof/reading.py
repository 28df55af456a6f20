"""Read the lines of a work file, as students type them."""

import re

from balasviz.explain.words import verb
from balasviz.formats.tokens import NUMBER, quote
from balasviz.homework.proof.claims import Claim
from balasviz.methods.nodes.completion import free_variables
from balasviz.methods.nodes.node_text import (
    COMMENT_ADVICE,
    SEPARATORS,
    NodeReader,
    Scanner,
    look_up_name,
    name_pattern,
)
from balasviz.problem.errors import InputError, Place, closest, list_in_words
from balasviz.problem.numbers import read_number
from balasviz.problem.standard import Integers, StandardForm

_LONGEST_LINE = 2_000
_REASONS = ("solution", "constraint", "row", "infeasible", "bound", "branch")
_EXPECTED = "'solution', 'constraint NAME', 'infeasible', 'bound' or 'branch' after the node"
_VALUE = rf"[-+]? ?{NUMBER}(?:/[0-9]+)?"
# The value of z in a remark: "z = 8", "cost 8", or "z = 3 + 5 = 8". A remark such as "old z = 9" gives none.
_STATED_VALUE = re.compile(
    rf"(?i)(?:(?<=[(,;])\s*|\b(?:with|so|new|total)\s+)(?:z\*?|value|cost|profit|objective)\s*(?:[:=]|is|of)?\s*"
    rf"(?:[-+*0-9. ]++=\s*)?({_VALUE})(?![\w.]|\s*[-+*/=])"
)


def _with_value(claim: Claim, line: Scanner, value: re.Match[str]) -> Claim:
    try:
        return claim._replace(value=read_number(value[1].replace(" ", "")))
    except InputError as error:
        raise line.error(str(error), value.start(1)) from None


class LineReader(NodeReader):
    def __init__(self, form: StandardForm) -> None:
        super().__init__(form)
        self._form = form
        self._constraint_names = ["", *(one.typed_label for one in form.constraints[1:])]
        self._constraint_pattern = name_pattern(self._constraint_names[1:])

    def claim(self, text: str, number: int) -> Claim | None:
        """Read one line, such as "x1=1 x2=0: bound". Return None for a blank line or a comment."""
        if text.lstrip()[:1] in ("", "#"):
            return None
        if len(text) > _LONGEST_LINE:
            cause = (
                f"this line has more than {_LONGEST_LINE:,} characters. Write each node on a line of its own"
            )
            raise InputError(cause, Place(number))
        line = Scanner(text, number)
        line.take(r"(?:[-*]|[0-9]+[.):]?)\s(?!\s*=)")  # Skip a bullet, or a step's number.
        node = self.take_node(line)
        line.take(r":|-+>|→|,")
        claim = self._take_reason(line, Claim(node))
        if not line.take(r"(?:\([^#]*\))?[.;,:]?\s*(?:#.*)?$"):
            raise line.expected("the end of the line", COMMENT_ADVICE)
        return claim

    def _take_reason(self, line: Scanner, claim: Claim) -> Claim:
        if line.is_next(r"[.;]?\s*(?:#|$)"):
            return claim
        if line.take(r"branch\b"):
            names_one = line.take(rf"(?:on\s+)?(?=(?:{self.variable_pattern}))(?![.;,#])")
            return claim._replace(variable=self.take_variable(line)) if names_one else claim
        if line.take(r"(?:feasible\s+solution|solution|feasible)(?![^\W\d])"):
            return self._take_solution(line, claim._replace(reason="solution"))
        if line.take(r"bound(?:ed)?(?![^\W\d])"):
            line.take(r"(?![^\W\d]{2})[^#]*")  # Skip the student's own figures, which are not checked.
            return claim._replace(reason="bound")
        is_infeasible = line.take(r"infeasible\b(?:[\s:,(]*(?:by\s+)?(?=row|constraint))?")
        if keyword := line.take(r"(?:(row)|constraint)(?![^\W\d])"):
            claim = claim._replace(keyword="row" if keyword[1] else "constraint")
            claim = claim._replace(reason="row", constraints=self._take_constraint(line))
            line.take(r"\)")
            return claim
        if is_infeasible:
            return claim._replace(reason="infeasible")
        meant = closest(line.text[line.at :].strip().partition(" ")[0].lower(), _REASONS)
        raise line.expected(_EXPECTED, f". Did you mean {meant}?" if meant else "")

    def _take_combination(self, line: Scanner, claim: Claim) -> Claim:
        """Read the rest of a set such as {x1, x3}. Return the claim with a value for each free variable of its node."""
        start, ones = line.at, set()
        while not line.take(r"\}"):
            ones.add(self.take_variable(line))
            line.take(SEPARATORS)
        if clashing := [j for j in claim.node if (abs(j) in ones) != (j > 0)]:
            name = self.variable_names[abs(clashing[0])]
            cause = f"the node fixes {name} = {int(clashing[0] > 0)}, but the set disagrees"
            raise line.error(f"{cause}. Between the braces, list exactly the variables that are 1", start)
        free = free_variables(claim.node, self._form.n)
        return claim._replace(given=tuple(j if j in ones else -j for j in free))

    def _take_solution(self, line: Scanner, claim: Claim) -> Claim:
        """Read what may follow "solution" (a set of ones, z, "with" values, a remark), and add it to the claim."""
        if line.take(r"\{"):
            claim = self._take_combination(line, claim)
        if value := line.take(rf"[,:]?\s*(?:z?\s*=)?\s*({_VALUE})"):
            claim = _with_value(claim, line, value)
        if not claim.given and line.take(r",?\s*with\b"):
            claim = claim._replace(given=self.take_values(line, taken=claim.node))
        if bracket := line.take(r"(?=\(([^#]*)\))"):
            claim = self._with_bracketed_value(line, claim, bracket)
        return claim

    def _with_bracketed_value(self, line: Scanner, claim: Claim, bracket: re.Match[str]) -> Claim:
        """Return the claim with the value of z that a remark in brackets states, if any. The rest is not read."""
        stated = _STATED_VALUE.search(line.text, *bracket.span(1))
        if not stated and claim.value is None:
            stated = re.compile(rf"\s*({_VALUE})\s*").fullmatch(line.text, *bracket.span(1))
        if not stated:
            return claim
        with_value = _with_value(claim, line, stated)
        if claim.value not in (None, with_value.value):
            raise line.error("this line gives two different values of z. Keep one of them", stated.start(1))
        return with_value

    def _take_constraint(self, line: Scanner) -> Integers:
        """Read a constraint's name, or else its number. Return its index, or those of an equation's two halves."""
        name = line.take(rf"(?:#(?=[0-9]))?([0-9]+(?![\w≤≥])|{self._constraint_pattern})[≤≥]?")
        if not name:
            raise line.expected("a constraint's name or number")
        found = look_up_name(name[1], self._constraint_names)
        if not found and re.fullmatch("[0-9]{1,6}", name[1]):
            numbers = [one.number for one in self._form.model.constraints for _ in one.signs]
            found = [i for i, number in enumerate(numbers, 1) if number == int(name[1])]
        if not found:
            names = list(dict.fromkeys(self._constraint_names[1:]))
            known = f"{verb(names, 'constraint', 'constraints')} {list_in_words(names)}" if names else "none"
            cause = f"there is no constraint {quote(name[1])}. The problem has {known}"
            raise line.error(cause, name.start(1))
        return tuple(found)
