"""Read answers as people type them."""

import re
from collections.abc import Sequence

from balasviz.explain.words import Words
from balasviz.formats.tokens import LOOKALIKES
from balasviz.problem.errors import InputError
from balasviz.problem.numbers import Number, read_number
from balasviz.proof.reading import LineReader

_NOTHING = {"none", "nothing", "empty", "no", "∅", "ø", "{}", "()", "[]", "-"}
_SETS = {"F", "G", "F̄", "Ḡ", "Γ"}  # "F = 1" gives a set, where "x6 = 1" gives a variable
_SYNONYMS = {
    "down": "down d ibl forward",
    "back": "back b dbl backtrack up",
    "close": "close closed c cdbl",
    "gap": "gap g open o odbl",
    "bound": "bound bounded better beaten worse",
    "solution": "solution feasible s",
    "infeasible": "infeasible row i",
    "branch": "branch open split expand",
    "yes": "yes y true",
    "no": "no n false",
}


def tidy(text: str) -> str:
    """Plain signs, and no 'F =' in front."""
    text = text.translate(LOOKALIKES).replace("'", "′").replace("’", "′").strip().removesuffix(".")
    return (
        re.sub(r"^\S+ ?= ?(?=\S)", "", text)
        if text.count("=") == 1 and not re.search(r"= ?1$", text)
        else text
    )


def number(text: str) -> Number:
    """A comma is a decimal point, unless it parts thousands as the screen does."""
    text = re.sub(r"^.*=", "", tidy(text)).replace(" ", "")
    has_thousands = re.fullmatch(r"[-+]?[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]+)?", text)
    return read_number(text.replace(",", "" if has_thousands else "."))


def word(text: str, allowed: Sequence[str]) -> str:
    said = set(re.findall(r"\w+", text.lower()))
    meant = [one for one in allowed if said & set(_SYNONYMS[one].split())]
    # "No better" is a reason, but "no solution" must not be read as "solution".
    if len(meant) != 1 or (said & {"no", "not", "never", "isn"} and meant[0] not in ("bound", "no")):
        raise InputError(f"answer {', '.join(allowed[:-1])} or {allowed[-1]}")
    return meant[0]


def items(text: str, names: Sequence[str] = ()) -> list[str]:
    text = tidy(text)
    if "=" in text and text.partition("=")[0].strip().upper() in _SETS - {name.upper() for name in names}:
        text = text.partition("=")[2].strip()
    text = re.sub(r" ?= ?1\b", "", text)
    if text.lower().replace(" ", "") in _NOTHING:
        return []
    if text[:1] + text[-1:] in ("{}", "()", "[]"):
        text = text[1:-1]
    odd = [re.escape(name) for name in sorted(names, key=len, reverse=True) if re.search("[ ,;]", name)]
    found = re.findall(rf"(?i)(?:[-+~] ?)?(?:{'|'.join([*odd, '[^ ,;]+'])})", text)
    return [re.sub("^([-+~]?) ", r"\1", item) for item in found if item.strip().lower() != "and"]


def variable(words: Words, item: str) -> int:
    columns = words.form.columns
    for fold in str, str.casefold:
        for j in range(1, len(columns)):
            if any(fold(tidy(name)) == fold(item) for name in (columns[j].label, columns[j].name)):
                return j
    if re.fullmatch("[0-9]{1,5}", item := item.rstrip("′")) and 1 <= int(item) < len(columns):
        return int(item)
    raise InputError(
        f"there is no variable {item}. Use names such as {words.name(min(1, words.form.n))}, or none"
    )


def _labels(words: Words) -> list[str]:
    return [column.label for column in words.form.columns[1:]]


def variables(words: Words, text: str) -> frozenset[int]:
    return frozenset(variable(words, item) for item in items(text, _labels(words)))


def positions(text: str) -> frozenset[int]:
    numbers = [read_number(item.lstrip("xX")) for item in items(text)]
    if any(one.denominator != 1 for one in numbers):
        raise InputError("positions are whole numbers, with commas between them")
    return frozenset(map(int, numbers))


def gamma(words: Words, text: str) -> tuple[int, ...]:
    entries, n = [], words.form.n
    for item in items(text, _labels(words)):
        if re.fullmatch("-[0-9]{1,5}", item) and n < -int(item) <= 2 * n:
            entries.append(int(item))
            continue
        j = variable(words, item.lstrip("-+~"))
        entries.append({"-": -j, "~": -n - j}.get(item[0], j))
    return tuple(entries)


def node(words: Words, text: str) -> frozenset[int]:
    """As in a work file, or as the entries of Γ."""
    if "=" in text:
        return frozenset(LineReader(words.form).node(text))
    return frozenset(gamma(words, text))


def one_of(text: str, count: int) -> int:
    """Of a numbered list."""
    if (typed := text.strip(" .)")) not in map(str, range(1, count + 1)):
        raise InputError(f"answer with a number from 1 to {count}")
    return int(typed)
