"""Read answers as people type them."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from balasviz.explain.words import Words
from balasviz.formats.tokens import LOOKALIKES
from balasviz.problem.errors import InputError
from balasviz.problem.numbers import Number, read_number

_NOTHING = {"none", "nothing", "empty", "no", "∅", "ø", "{}", "()", "[]", "-"}
_NEGATIONS = {"no", "not", "never", "isn"}


class Word(NamedTuple):
    """One of the words that answer a question, with the other words that a student may type for it."""

    text: str
    synonyms: tuple[str, ...]
    allows_negation: bool = False  # "No better" means "bound", but "no solution" does not mean "solution".


YES = Word("yes", ("y", "true"))
NO = Word("no", ("n", "false"), allows_negation=True)


def tidy(text: str) -> str:
    """Return a typed answer with plain signs, without a final full stop, and without a prefix such as "y ="."""
    text = text.translate(LOOKALIKES).replace("'", "′").replace("’", "′").strip().removesuffix(".")
    if text.count("=") != 1 or re.search(r"= ?1$", text):  # In "x6 = 1", the name is the answer.
        return text
    return re.sub(r"^\S+ ?= ?(?=\S)", "", text)


def number(text: str) -> Number:
    """Read a typed number. A comma is a decimal point, unless it separates thousands, as in 12,500."""
    text = re.sub(r"^.*=", "", tidy(text)).replace(" ", "")
    has_thousands = re.fullmatch(r"[-+]?[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]+)?", text)
    return read_number(text.replace(",", "" if has_thousands else "."))


def word(text: str, allowed: Sequence[Word]) -> str:
    """Return the one allowed word that the typed text means. Raise InputError if it means none, or several."""
    typed = set(re.findall(r"\w+", text.lower()))
    meant = [one for one in allowed if typed & {one.text, *one.synonyms}]
    if len(meant) != 1 or (typed & _NEGATIONS and not meant[0].allows_negation):
        raise InputError(f"that is not one of the possible answers. {how_to_type(allowed)}")
    return meant[0].text


def how_to_type(allowed: Sequence[Word]) -> str:
    """Return an instruction such as 'Type "yes" or "no"'."""
    *others, last = (f'"{one.text}"' for one in allowed)
    return f"Type {', '.join(others)} or {last}"


def items(text: str, names: Sequence[str] = (), set_names: Sequence[str] = ()) -> list[str]:
    """Split a typed list into its items. `names` are the variables' names, which may hold spaces or commas.

    If F is among `set_names`, "F = 1" is the list that holds 1. But "x6 = 1" is the list that holds x6.
    """
    text = tidy(text)
    before, equals, after = text.partition("=")
    if equals and before.strip().upper() in set(set_names) - {name.upper() for name in names}:
        text = after.strip()
    text = re.sub(r" ?= ?1\b", "", text)
    if text.lower().replace(" ", "") in _NOTHING:
        return []
    if text[:1] + text[-1:] in ("{}", "()", "[]"):
        text = text[1:-1]
    longest_first = sorted(names, key=len, reverse=True)
    with_separators = [re.escape(name) for name in longest_first if re.search("[ ,;]", name)]
    found = re.findall(rf"(?i)(?:[-+~] ?)?(?:{'|'.join([*with_separators, '[^ ,;]+'])})", text)
    return [re.sub("^([-+~]?) ", r"\1", item) for item in found if item.strip().lower() != "and"]


def variable(words: Words, item: str) -> int:
    """Return the column that a typed name or number means. An exact name wins over one in another letter case."""
    columns = words.form.columns
    for fold in str, str.casefold:
        for j in range(1, len(columns)):
            if any(fold(tidy(name)) == fold(item) for name in (columns[j].label, columns[j].name)):
                return j
    if re.fullmatch("[0-9]{1,5}", item := item.rstrip("′")) and 1 <= int(item) < len(columns):
        return int(item)
    example = words.name(min(1, words.form.n))
    raise InputError(
        f'there is no variable {item}. Type a name such as "{example}", or "none" for no variable'
    )


def signed_variable(words: Words, item: str) -> int:
    j = variable(words, item.lstrip("-+~"))
    return -j if item.startswith("-") else j


def labels(words: Words) -> list[str]:
    return [column.label for column in words.form.columns[1:]]


def variables(words: Words, text: str, set_names: Sequence[str] = ()) -> frozenset[int]:
    """Return the columns of the variables in a typed list. The list may start with one of `set_names` and "="."""
    return frozenset(variable(words, item) for item in items(text, labels(words), set_names))


def one_of(text: str, count: int) -> int:
    if (typed := text.strip(" .)")) not in map(str, range(1, count + 1)):
        raise InputError(f"to choose an answer, type a number from 1 to {count}")
    return int(typed)
