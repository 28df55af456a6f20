"""The partial solution Γ as text: how it is written, and how a student's answer is read.

An entry j of Γ means x_j = 1, and −j means x_j = 0. SBG also has −(n + j), which sets x_j aside for one stage.
"""

import re
from collections.abc import Iterable

from balasviz.explain.words import Words
from balasviz.problem.standard import Integers
from balasviz.teach import answers

SET_NAMES = ("F", "G", "F̄", "Ḡ", "Γ")  # An answer may start with one of these names and "=".
_PREFIXES = {"one": "", "zero": "-", "aside": "~"}


def variable_and_status(entry: int, n: int) -> tuple[int, str]:
    """Return the variable that an entry of Γ stands for, and its status. The problem has `n` variables."""
    if entry > 0:
        return entry, "one"
    return (-entry, "zero") if entry >= -n else (-entry - n, "aside")


def entry_text(words: Words, entry: int, short: bool = False) -> str:
    """Write an entry of Γ as 3, -3 or ~3. With `short`, a variable that has a long name is abbreviated."""
    j, status = variable_and_status(entry, words.form.n)
    name = words.short_name if short and not words.numbered else words.number_or_name
    return _PREFIXES[status] + name(j)


def gamma_text(words: Words, gamma: Iterable[int]) -> str:
    return ", ".join(entry_text(words, j) for j in gamma) or "∅"


def read_gamma(words: Words, text: str) -> Integers:
    """Read a typed Γ, such as "3, -x2, ~lamp". A variable that is set aside may also be typed as −(n + j)."""
    entries, n = [], words.form.n
    for item in answers.items(text, answers.labels(words), SET_NAMES):
        if re.fullmatch("-[0-9]{1,5}", item) and n < -int(item) <= 2 * n:
            entries.append(int(item))
        elif item.startswith("~"):
            entries.append(-n - answers.variable(words, item.lstrip("-+~")))
        else:
            entries.append(answers.signed_variable(words, item))
    return tuple(entries)
