"""Which of the papers' symbols and names a person sees. Every sentence, panel and table asks `Words.notation`."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Notation:
    everyday_symbols: frozenset[str]  # Any other symbol, such as r or IBL, appears only in detail mode.

    def shows(self, symbol: str, detail: bool = False) -> bool:
        return detail or symbol in self.everyday_symbols

    def term(self, word: str, symbol: str, detail: bool = False) -> str:
        """Return the word with its symbol beside it, as in "slack (y)", or alone if the symbol is not shown."""
        return f"{word} ({symbol})" if self.shows(symbol, detail) else word

    def name(self, in_words: str, in_papers: str) -> str:
        """Choose between two names for one thing, such as "backtrack" and "DBL", where there is room for only one."""
        return in_papers if self.shows(in_papers) else in_words


# The Greek capitals that name a method's main lists are shown in every notation, so nothing asks about them.
PLAIN = Notation(frozenset({"z", "y", "ȳ", "F", "G"}))
