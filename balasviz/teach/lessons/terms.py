"""Track which glossary terms a lesson has explained. A term counts as explained once the lesson sets it in bold."""

import re
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from balasviz.engine.method import Method
from balasviz.teach.lessons.file import Passage, read_built_in

_BOLD = re.compile(r"\*\*(.+?)\*\*", re.DOTALL)


@cache
def _pattern(term: str) -> re.Pattern[str]:
    """Return a pattern that finds a word with any usual ending, or a symbol by itself: x does not match x̄."""
    if re.fullmatch("[a-z' ]{3,}", term):
        stem = term.removesuffix("e").replace(" ", r"\s+")
        return re.compile(rf"\b{stem}(?:e|e?s|ed|ing)?\b", re.IGNORECASE)
    if term[-1].isalnum():
        return re.compile(rf"(?<![\w'-]){re.escape(term)}(?![\w\u0304])")
    return re.compile(re.escape(term))


def used_in(text: str, terms: Iterable[str]) -> list[str]:
    return sorted(term for term in terms if _pattern(term).search(text))


class Vocabulary(NamedTuple):
    in_bold: str = ""

    @staticmethod
    def of_lessons(names: Iterable[str]) -> "Vocabulary":
        """Return the vocabulary that the named built-in lessons explain, with all the lessons that they assume."""
        vocabulary, waiting, seen = Vocabulary(), list(names), set()
        while waiting:
            if (name := waiting.pop()) not in seen:
                seen.add(name)
                waiting += (other := read_built_in(name)).assumes
                for page in other.pages:
                    answers = [part for part in page.parts if "right" in part.directions]
                    for one in page, *answers:
                        vocabulary = vocabulary.with_bold_words([*one.before, *one.after])
        return vocabulary

    def with_bold_words(self, passages: Iterable[Passage]) -> "Vocabulary":
        found = [bold for passage in passages for bold in _BOLD.findall(passage.text)]
        return Vocabulary(" · ".join([self.in_bold, *found]))

    def unexplained(self, method: Method) -> frozenset[str]:
        """Return the terms that the method's glossary wants taught, and that have not yet been set in bold."""
        entries = [entry for group in method.glossary.values() for entry in group if entry.taught_as]
        terms = {term for entry in entries for term in entry.taught_as.split(", ")}
        return frozenset(terms.difference(used_in(self.in_bold, terms)))
