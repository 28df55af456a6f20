"""Find the textbook lines about variables: `x1, x2 ∈ {0,1}`, `xj = 0 or 1`, `x, y >= 0 and integer`.

Such a declaration is a list of names and then some phrases. It is cut out before the constraints are parsed.
"""

import re
from collections import Counter
from collections.abc import Sequence
from copy import deepcopy
from functools import cache, cached_property
from typing import NamedTuple

from balasviz.formats import keywords
from balasviz.formats.phrases import CONNECTIVES, DOTS, FOR_ALL, PHRASE, VALUE, Facts, kind_stated_by
from balasviz.formats.tokens import NAME, QUOTED, is_term
from balasviz.problem.errors import list_in_words

_AND = keywords.pattern("and_")
# A declaration starts a line, or follows a constraint or "subject to". This pattern finds such places. It skips
# a line that starts with a sum, because a large file consists mostly of such lines.
_START = re.compile(
    rf"""^[ \t]*+(?=\S)(?!\+|(?:\w+:[ ]*)?-?[ ]*[0-9.]*+[ ]*+[^\s,]++(?:[ ]\+[ ]|[ ]-[ ][0-9])|-[ ]?[0-9.]++[ ]\S++$)
    |[<>=≤≥][^\n<>=≤≥,;(]{{1,200}}?(?P<separator>[,;][ ]*|[ ]\([ ]*|[ ](?={_AND}[ ])|(?<=[0-9])[ ]{{2,}}+)
    |s(?:ubject[ ]to|\.t\.):?[ ]+""",
    re.IGNORECASE | re.MULTILINE | re.VERBOSE,
)
_LABEL = re.compile(
    r"(?i)(?:-|\(?[0-9]{1,3}[.)]|\(?(?:[a-z]|[ivx]{2,4})\)"
    r"|(?!(?:bounds?|bin|int|gen)\b|max|min|s\.?t\b|subject)(?P<words>[\w -]{1,30}):)[ ]+"
)
_LEAD_IN = re.compile(
    rf"(?i)(?:{_AND}[ ]+(?=\w)|(?:and|with|where|let|(?:assume|suppose)(?:[ ]that)?)[ ]+)?(?:{FOR_ALL}[ijk][ ,]+)?"
)
_SECTION_WORD = re.compile(r"(?i)(?:bin|binary|binaries|int|integers?|gen|generals?|max|min|st|s\.t\.)[ ]")
_LOWER_BOUND = re.compile(rf"(?i)({VALUE})[ ]*(?:<=|≤)[ ]*")
_EVERY_VARIABLE = re.compile(
    r"(?i)(?:all(?:[ ]+the)?|the|each|every|both)(?:[ ]+decision)?[ ]+variables?\b|(?=integers[ ]only\b)"
)
_TUPLE_OPENS = re.compile(r"\((?=[\w, .…]{1,200}\)[ ]*∈)")  # This is the bracket of (x, y) ∈ ℤ².
_ALL = re.compile(r"(?i)all[ ]+")
_ITEM = re.compile(rf"{QUOTED}|{NAME}|{DOTS}")
_BEFORE_CHINESE = re.compile(rf"[A-Za-z][A-Za-z0-9_]*+(?={keywords.CHINESE})")
_BETWEEN_NAMES = re.compile(r"(?:[ ]*,)?[ ]+and[ ]+|[ ]*,[ ]*")
_PUNCTUATION = re.compile(r"[ \t,;()\[\]]*+(?:\.(?!\.)[ \t]*+|-[ ]+(?=[∈=]))?")
_NEXT_LINE = re.compile(r"\s+")
_REST_OF_LINE = re.compile(r".{0,500}")
_SINGLE_BOUNDS = re.compile(r"[ ]*(?:\w+[ ]*(?:>=|≥)[ ]*0[ ]*,[ ]*)+")
GENERIC_NAME = re.compile(r"(.+?)_?[({\[]?[ijk](?:,?[ijk])?[)}\]]?")
_MAX_PHRASES = 20


class Declaration(NamedTuple):
    offset: int
    names: list[str]
    facts: Facts
    label: str  # These are the words before a colon. They are not read.
    end: int  # This is the offset at which the understood text ends.
    is_complete: bool  # This is False if the line continues with something that was not understood.
    maybe_also_for: Sequence[str] = ()  # The kind may also apply to these earlier variables on the line.


class DeclarationFinder:
    """Find the declarations in a text. `rest` is the text with each of them blanked out."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._is_term = cache(lambda word: is_term(word, text))
        self.found: list[Declaration] = []
        # These lines stay in the text. They are kept to explain the error, if the parser cannot read them either.
        self.incomplete: list[Declaration] = []
        pieces, copied, offset = [], 0, 0
        while start := _START.search(text, offset):
            offset = start.end()
            while (declaration := self._declaration_at(offset)) and declaration.is_complete:
                self.found.append(self._with_earlier_names(declaration))
                begin = max(copied, start.start("separator") if start["separator"] else start.end())
                # The line break ends whatever stood before the declaration.
                pieces += [text[copied:begin], "\n".ljust(declaration.end - begin)]
                copied = offset = declaration.end
            if declaration:
                self.incomplete.append(declaration)
            offset = max(offset, start.start() + 1)
        self.rest = "".join(pieces) + text[copied:]

    def _declaration_at(self, offset: int) -> Declaration | None:
        """Return the declaration at `offset`, or None. A complete declaration is preferred to an incomplete one."""
        # The first word may be a label, an "and" in some language or a variable, so try each of these readings.
        starts = [(offset, "")]
        if label := _LABEL.match(self._text, offset):
            starts.append((label.end(), label["words"] or ""))
        incomplete = None
        for start, words in starts:
            after = _skip(_LEAD_IN, self._text, start)
            is_variable = after > start and self._is_term(self._text[start:after].strip())
            for begin in [start, after] if is_variable else [after]:
                declaration = self._read_declaration(begin, words)
                if declaration and declaration.is_complete:
                    return declaration
                incomplete = declaration or incomplete
        return incomplete

    def _read_declaration(self, offset: int, label: str) -> Declaration | None:
        """Read names and then phrases at `offset`. Return None if they do not form even part of a declaration."""
        text, facts = self._text, Facts()
        if _SECTION_WORD.match(text, offset) and not _EVERY_VARIABLE.match(text, offset):
            return None
        if lower := _LOWER_BOUND.match(text, offset):
            facts.bounds.append((">=", lower[1]))
            offset = lower.end()
        names, end = self._read_names(offset)
        if not names:
            return None
        facts, stop, is_complete = self._read_phrases(end, names, facts)
        is_several = len(names) > 1 or (not label and self._is_generic(names[0], facts))
        if is_several and is_complete and not facts.kind:
            stop = self._kind_on_next_line(stop, names, facts)
            # A bare "Integer: x, y" starts a section, which may have more lines.
            if stop > end or " " in label:
                facts.kind = facts.kind or kind_stated_by(label)
        declaration = Declaration(offset, names, facts, label, stop, is_complete)
        if not is_complete:
            return declaration if len(names) > 1 or facts.kind or text[stop] == "∈" else None
        return declaration if self._is_declaration(declaration, text[end:stop], is_several) else None

    def _is_declaration(self, declaration: Declaration, phrases: str, is_several: bool) -> bool:
        """Return whether the names and the text `phrases` after them are a declaration, not a constraint or title."""
        facts = declaration.facts
        if not facts.kind:
            # An equation, or a bound on one variable, is an ordinary constraint.
            if not phrases.strip() or any(relation == "=" for relation, _ in facts.bounds):
                return False
            return bool(facts.bounds) and (is_several or not re.search("[<>≤≥]|free", phrases))
        # A title such as "Knapsack (0-1)" has the form of a declaration, but names no variable.
        is_plain = facts.bounds or re.fullmatch(r"\s*(?:(?:is|are|-) +)?(?:[\w-]+[\s.;,]*|.*[∈=].*)", phrases)
        return bool(is_plain) or any(map(self._is_known, declaration.names))

    def _read_names(self, offset: int) -> tuple[list[str], int]:
        """Read a list of names. Return the names, and the offset at which the list ends."""
        text = self._text
        if every := _EVERY_VARIABLE.match(text, offset):
            return ["all"], every.end()
        word = _ALL.match(text, offset)
        if word and _ITEM.match(text, word.end()) and not self._phrase_at(word.end()):
            offset = word.end()
        offset = _skip(_TUPLE_OPENS, text, offset)
        names: list[str] = []
        end = offset
        while item := _ITEM.match(text, offset):
            if (short := _BEFORE_CHINESE.match(text, offset)) and PHRASE.match(text, short.end()):
                item = short
            if names and self._ends_the_list(item):
                break
            names.append(item[0])
            end = item.end()
            if not (between := _BETWEEN_NAMES.match(text, end)):
                break
            offset = between.end()
        return names, end

    def _ends_the_list(self, item: re.Match[str]) -> bool:
        """Return whether `item` starts a phrase and so is not a name, like "integer" in `x, y, integer`."""
        phrase = self._phrase_at(item.start())
        return bool(phrase and (phrase.lastgroup not in CONNECTIVES or item[0].lower() in ("all", "both")))

    def _phrase_at(self, offset: int) -> re.Match[str] | None:
        """Return the match of PHRASE at `offset`, or None if there is none or if the word is a variable here."""
        phrase = PHRASE.match(self._text, offset)
        if phrase and phrase[0].isalpha() and self._is_term(phrase[0]):
            # A variable may be called "y" or "a", but these are keywords in ">= 0 y enteros" and "is a binary".
            before = self._text[max(0, offset - 20) : offset]
            follows_keyword = re.search(r"(?:[>≥]=? *0| is| be) +\Z", before)
            return phrase if phrase.lastgroup in CONNECTIVES and follows_keyword else None
        return phrase

    def _read_phrases(self, offset: int, names: list[str], facts: Facts) -> tuple[Facts, int, bool]:
        """Read the phrases after `names`. Return the facts, their end, and whether the declaration is complete."""
        text = self._text
        last_break = None  # Another condition may begin at the last comma or "and". This is (facts, offset).
        for _ in range(_MAX_PHRASES):
            start = _skip(_PUNCTUATION, text, offset)
            if text[start : start + 1] in ("", "\n"):
                return facts, start, True
            if re.search("[,;(]|  ", text[offset:start]):
                last_break = (deepcopy(facts), start)
            phrase = self._phrase_at(start)
            if not phrase or _is_constraint_on_index(phrase, names) or not facts.add_phrase(phrase):
                break
            offset = phrase.end()
            if phrase.lastgroup == "and":
                last_break = (deepcopy(facts), _skip(_PUNCTUATION, text, offset))
        if last_break and self._condition_starts_at(last_break[1]):
            return *last_break, True
        return facts, start, False

    def _condition_starts_at(self, offset: int) -> bool:
        """Return whether the line continues at `offset` with a constraint or with another declaration."""
        rest = self._text[offset : _skip(_REST_OF_LINE, self._text, offset)]
        if re.search("[<>=≤≥∈]", rest[1:]) and not re.search(r"^[^(]*\)[ .]*$", rest):
            return True
        names, end = self._read_names(offset)
        phrase = self._phrase_at(_skip(_PUNCTUATION, self._text, end))
        return bool(names and phrase and self._is_known(names[0]))

    def _kind_on_next_line(self, offset: int, names: list[str], facts: Facts) -> int:
        """If the next line only gives a kind, like "and integer", add it to `facts`. Return where the facts end."""
        start = _skip(_NEXT_LINE, self._text, offset)
        more, end, is_complete = self._read_phrases(start, names, Facts())
        # With names below it, a line that says only "integer" is the heading of a section.
        is_heading = self._text[start:end].strip(": ").isalpha() and self._text[end : end + 200].strip()
        if not facts.bounds or not more.kind or not is_complete or is_heading:
            return offset
        if (separate := self._declaration_at(start)) and separate.is_complete:  # An example is "all integer".
            return offset
        facts.kind = more.kind
        facts.bounds += more.bounds
        return end

    def _with_earlier_names(self, declaration: Declaration) -> Declaration:
        """Extend the kind in `x >= 0, y >= 0, and integer` to x, which stands earlier on the line.

        The last comma, or a plural such as "integers", shows that the kind is meant for both variables. Without
        either, books differ, so x is only recorded in `maybe_also_for`.
        """
        text, facts = self._text, declaration.facts
        before = text[max(0, declaration.offset - 500) : declaration.offset].rpartition("\n")[2]
        bound = re.match(r"\w+ *(?:>=|≥) *0(.*)", text[declaration.offset : declaration.end])
        if not (facts.kind and bound and _SINGLE_BOUNDS.fullmatch(before)):
            return declaration
        earlier = re.findall(r"(\w+) *[>≥]", before)
        if not re.search(r"^ *[,(]|s\W*$", bound[1]):
            return declaration._replace(maybe_also_for=earlier)
        names = earlier + declaration.names
        facts.notices.append(
            f"The word '{facts.kind}' at the end of the line is taken to apply to all of "
            f"{list_in_words(names)}."
        )
        return declaration._replace(names=names)

    def _is_generic(self, name: str, facts: Facts) -> bool:
        """Return whether `name` stands for several variables, as xj and x do in a text that has x1."""
        if name == "all":
            return not self._is_term(name)
        # A bare x may be a variable of its own, so it stands for the others only in x >= 0.
        form = r"[a-z](?:_?[ij])?" if facts.bounds == [(">=", "0")] else r"[a-z]_?[ij]"
        return bool(re.fullmatch(form, name)) and name[0] in self._numbered_stems and not self._is_term(name)

    def _is_known(self, name: str) -> bool:
        """Return whether `name` stands for one or more of the variables that the text uses."""
        generic = GENERIC_NAME.fullmatch(name)
        is_family = (generic[1] if generic else name) in self._numbered_stems
        return name.lower() == "all" or name[-1].isdigit() or self._word_counts[name] > 1 or is_family

    @cached_property
    def _word_counts(self) -> Counter[str]:
        return Counter(re.findall(r"[^\W\d]\w*", self._text))

    @cached_property
    def _numbered_stems(self) -> set[str]:
        """Return the names that the text uses with a number, such as the x of x1, x_2 and x[3]."""
        return set(re.findall(r"(?<![^\W\d])([^\W\d_]++)[_({\[]*+[0-9]", self._text))


def _skip(pattern: re.Pattern[str], text: str, offset: int) -> int:
    found = pattern.match(text, offset)
    return found.end() if found else offset


def _is_constraint_on_index(phrase: re.Match[str], names: list[str]) -> bool:
    """Return whether a phrase such as `1 <= i <= 3` constrains a variable i, because no name has the index i."""
    return phrase.lastgroup == "index_range" and not any(phrase["letter"] in name[1:] for name in names)
