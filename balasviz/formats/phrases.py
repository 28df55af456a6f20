"""The phrases that can follow a list of variables, such as `>= 0`, `and integer` or `for j = 1, ..., 5`."""

import re
from dataclasses import dataclass, field
from itertools import pairwise

from balasviz.formats import keywords
from balasviz.formats.keywords import CHINESE, LETTER
from balasviz.formats.tokens import RELATIONS, STRICT_NOTICE, quote
from balasviz.problem.declared import Kind
from balasviz.problem.model import Relation

DOTS = r"(?:\.\.\.?|…|⋯)"
VALUE = r"-?(?:[0-9]+(?:\.[0-9]+)?(?:e[-+]?[0-9]+)?(?:/[0-9]+)?|inf\b)"
FOR_ALL = rf"(?:(?:for|{keywords.pattern('all_')})[ ]+|∀[ ]*)"

# Text that is copied from a PDF often has a look-alike in the place of ∈.
_IN = r"(?:[∈∊ϵε€]|in\b|E\b)[ ]*"
_POWER = r"(?:[ ]*\^[ ]*(?:n|[0-9]+)|[ⁿ⁰¹²³⁴-⁹]+)?"
_PLUS = r"(?:[ ]*[_^]?[ ]*(?:[+⁺₊]|(?:>=|≥)[ ]*0|0)){1,2}"
_LEAD_IN = rf"(?:[-:][ ]+|=[ ]*|{_IN})?"
_OR = keywords.pattern("or_")
_MEMBER = rf"(?:-?[0-9]{{1,15}}|{DOTS})"
_CASE = r"[01][ :]+[^\W\d][^{};\n]*"

# The first pattern that matches is taken, so the order matters.
_PATTERNS = {
    "listed": rf"(?:{_IN}|[=:][ ]*)?\{{+(?:[ ,;]*+{_MEMBER})++[ ]*\}}+{_POWER}|=[ ]*0,[ ]*1(?:,[ ]*{_MEMBER})*",
    "two_cases": rf"[=:][ ]*\{{[ ]*(?=0.*[;,][ ]*1|1.*[;,][ ]*0){_CASE}[;,][ ]*{_CASE}\}}",
    "binary": rf"(?:{_IN}|=[ ]*)\([ ]*0[ ]*,[ ]*1[ ]*\){_POWER}|{_IN}[B𝔹]{_POWER}"
    rf"|{_LEAD_IN}(?:0[ ]*{_OR}[ ]*1|1[ ]*{_OR}[ ]*0|{keywords.pattern('binary')})",
    "from_one": rf"{_IN}(?:[Nℕ][ ]*[_^]?[ ]*[+⁺₊*](?![ _]*0)|[ZℤNℕ]{_POWER}[ ]*_?[ ]*(?:>[ ]*0|\+\+)){_POWER}",
    "natural": rf"{_IN}(?:[Zℤ]{_POWER}{_PLUS}|[Nℕ]{_POWER}(?:{_PLUS})?){_POWER}|natural[ ]numbers?",
    "signed": rf"{_IN}[Zℤ]{_POWER}",
    "integer": rf"{_LEAD_IN}{keywords.pattern('integer')}",
    "continuous": rf"continuous|real(?:[- ]valued)?|{_IN}[Rℝ]{_POWER}(?:{_PLUS})?",
    "bound": rf"(?P<relation>[<>]=?|[≤≥=])[ ]*(?P<value>{VALUE})",
    "between": rf"(?:between|from)[ ]+(?P<least>{VALUE})[ ]+(?:to|and)[ ]+(?P<most>{VALUE})",
    "each": rf"at[ ](?P<end>least|most)[ ]+(?P<limit>{VALUE})[ ]+each",
    "non_negative": rf"{_LEAD_IN}{keywords.pattern('non_negative')}",
    "positive": r"(?:strictly[ ])?positive",
    "free": r"free|urs|unrestricted(?:[ ]in[ ]sign)?|(?:may|can)[ ]be[ ]negative",
    "indices": rf"{FOR_ALL}?[ijk][ ]*(?:=|∈[ ]*\{{)[ ]*(?P<numbers>[0-9](?:[, ]*+[0-9n.…⋯])*)[ ]*\}}?",
    "index_range": rf"{FOR_ALL}?(?P<first>[0-9]+)[ ]*(?:<=|≤)[ ]*(?P<letter>[ijk])[ ]*(?:<=|≤)[ ]*(?P<last>[0-9]+|n)",
    "every_index": rf"{FOR_ALL}[ijk](?:[ ]*,[ ]*[ijk])?(?:[ ]*∈[ ]*(?P<index_set>[A-Z]))?",
    "and": keywords.pattern("and_") + "|&",
    "filler": keywords.pattern("filler"),
}
_WORD_ENDS = rf"(?:(?<={CHINESE})|(?<!\w)|(?!{LETTER}|[0-9]))"
PHRASE = re.compile(
    "(?:" + "|".join(f"(?P<{name}>{pattern})" for name, pattern in _PATTERNS.items()) + f"){_WORD_ENDS}",
    re.IGNORECASE,
)
CONNECTIVES = ("and", "filler")
# These give the kind and the lower bound that a phrase implies, by the name of its pattern.
_KINDS: dict[str | None, Kind] = {"two_cases": "binary", "binary": "binary", "continuous": "continuous"}
_KINDS |= dict.fromkeys(["from_one", "natural", "signed", "integer"], "integer")
_LOWER_BOUNDS = {"from_one": "1", "positive": "1", "natural": "0", "non_negative": "0", "free": "-inf"}


@dataclass
class Facts:
    """What the phrases of one declaration say about its variables."""

    kind: Kind | None = None
    bounds: list[tuple[Relation, str]] = field(default_factory=list)
    indices: list[str] = field(default_factory=list)
    may_be_negative: bool = False  # This is True after "∈ ℤ", which includes the negative integers.
    notices: list[str] = field(default_factory=list)

    def add_phrase(self, phrase: re.Match[str]) -> bool:
        """Record the facts that a match of PHRASE states. Return False for a set of values that cannot be solved."""
        if phrase.lastgroup in _KINDS:
            self._declare(_KINDS[phrase.lastgroup])
        if phrase.lastgroup in _LOWER_BOUNDS:
            self.bounds.append((">=", _LOWER_BOUNDS[phrase.lastgroup]))
        match phrase.lastgroup:
            case "listed":
                return self._add_value_set(re.findall(_MEMBER, phrase[0].partition("}")[0]))
            case "two_cases":
                self.notices.append(
                    f"{quote(phrase[0].lstrip('=: '))} is taken to mean that the variable is binary (0 or 1)."
                )
            case "signed":
                self.may_be_negative = True
            case "bound":
                self.bounds.append((RELATIONS[phrase["relation"]], phrase["value"]))
                if phrase["relation"] in ("<", ">"):
                    self.notices.append(STRICT_NOTICE)
            case "between":
                self.bounds += [(">=", phrase["least"]), ("<=", phrase["most"])]
            case "each":
                self.bounds.append((">=" if phrase["end"].lower() == "least" else "<=", phrase["limit"]))
            case "positive":
                self.notices.append(
                    "'positive' is taken to mean at least 1. To allow 0 as well, write 'non-negative'."
                )
            case "indices":
                self.indices = re.findall(rf"[0-9]+|n|{DOTS}", phrase["numbers"])
            case "index_range":
                self.indices = [phrase["first"], "...", phrase["last"]]
            case "every_index" if phrase["index_set"]:
                self.notices.append(
                    f"balasviz does not know the members of the set {phrase['index_set']}, so the line that "
                    "uses this set is applied to every index."
                )
        return True

    def _declare(self, kind: Kind) -> None:
        """Set the kind, unless it is binary already: a "0-1 integer" is binary, whichever word comes first."""
        self.kind = "binary" if self.kind == "binary" else kind

    def _add_value_set(self, members: list[str]) -> bool:
        """Record the kind and bounds of a set such as {0, ..., 5}. Return False unless it is a range of integers."""
        numbers = [None if re.fullmatch(DOTS, member) else int(member) for member in members]
        if len(numbers) < 2 or numbers[0] is None:
            return False
        if numbers in ([0, 1], [1, 0]):
            self._declare("binary")
            return True
        if any(a is not None and b is not None and b != a + 1 for a, b in pairwise(numbers)):
            return False
        self._declare("integer")
        self.bounds.append((">=", members[0]))
        if numbers[-1] is not None:
            self.bounds.append(("<=", members[-1]))
        return True


def kind_stated_by(words: str) -> Kind | None:
    """Return the kind that words such as "Integer variables" state, or None if they also say anything else."""
    facts, rest = Facts(), words.strip()
    while phrase := PHRASE.match(rest):
        facts.add_phrase(phrase)
        rest = rest[phrase.end() :].lstrip(" ,")
    return None if rest else facts.kind
