"""Find the remarks in a typed problem. They are not read, so a remark that may state a variable's kind is refused."""

import re
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from balasviz.formats import keywords
from balasviz.formats.keywords import LETTER
from balasviz.formats.tokens import NAME, QUOTED, Tokens, blank, quote
from balasviz.problem.declared import Kind
from balasviz.problem.draft import Draft
from balasviz.problem.errors import InputError, list_in_words

TWO_WORDS = re.compile(rf"{LETTER}{{2}}[,.]? +{LETTER}{{2}}|[\u4e00-\u9fff]{{4}}")
HOW_TO_DECLARE = "write a line such as '{0} binary' or '{0} >= 0 and integer'"

_BRACKETED = re.compile(r"(?m)[(\[](?<=[ \t][(\[])([^()\[\]\n]*)[)\]](?:[,.;]?[ \t]*$|(?=:))")
_FULL_STOP = re.compile(r"(?m)([<>=≤≥][^\n<>=≤≥]*\w *)\.(?=[ \t]*$)")
_NON_NEGATIVE = r"(?m)(?:^|[,;])[\w ,.…:]*+(?:>=|≥) *0(?![0-9.]*[1-9])"
# These words state a kind after a list of variables, but in a remark they usually mean something else.
_AMBIGUOUS = ("whole", "ganz", "bin")
_OTHER_KIND_WORDS: dict[Kind, str] = {
    "binary": r"\{ *0 *, *1 *\}|0 or 1|(?-i:BIP|BILP)",
    "integer": r"natural numbers?|whole (?:units|items|amounts|quantities)|discrete|ganzzahl\w*|целочисл\w*"
    r"|(?-i:M?ILP|M?IP|IPP|PLNE)|[ℤℕ]|∈ *[ZN]|mathbb *\{?[ZN]",
    "continuous": "continuous|real numbers?|real.valued|ℝ",
}


class Remark(NamedTuple):
    offset: int
    words: str
    # This is True if the remark follows a condition such as x, y >= 0, where a kind is usually given.
    follows_non_negative: bool = False


def without_remarks(text: str, remarks: list[Remark], notices: list[str]) -> str:
    """Blank out bracketed remarks, equation numbers and final full stops. Append each removed remark to `remarks`."""
    dropped: list[Remark] = []
    outside, bracket_count = _BRACKETED.subn(blank, text)
    names = set(re.findall(f"{NAME}|{QUOTED}", outside)) if bracket_count else set()

    def blank_if_remark(found: re.Match[str]) -> str:
        before, inside = text[max(0, found.start() - 200) : found.start()].rstrip(" \t"), found[1]
        words = re.findall(NAME, inside)
        is_number = re.fullmatch(r"[0-9][0-9.]*[a-z]?", inside) and inside[-1] not in names
        has_no_algebra = names.isdisjoint(words) and not re.search("[+*]", inside)
        is_prose = words and (has_no_algebra or TWO_WORDS.search(inside))
        if not (is_number or is_prose) or not re.search(r"[\w)\]},.]\Z", before):
            return found[0]
        after_bound = not is_number and bool(re.search(rf"{_NON_NEGATIVE}[ ,.]*\Z", before))
        dropped.append(Remark(found.start(1), inside, follows_non_negative=after_bound))
        return blank(found)

    cleaned = _BRACKETED.sub(blank_if_remark, text)
    if quoted := [quote(each.words) for each in dropped]:
        notices.append(
            f"Text in brackets is taken to be a remark, so balasviz ignores {list_in_words(quoted)}."
        )
    remarks += dropped
    return _FULL_STOP.sub(r"\1 ", cleaned)


@cache
def _kind_pattern(kind: Kind) -> re.Pattern[str]:
    """Return a pattern that finds any word or symbol for this kind of variable, such as "integer", "ILP" or "ℤ"."""
    words = [] if kind == "continuous" else keywords.forms(kind)
    forms = [re.escape(word) for word in words if word not in _AMBIGUOUS] + [_OTHER_KIND_WORDS[kind]]
    return re.compile(rf"(?i)(?<!{LETTER}|[0-9])(?:{'|'.join(forms)})(?!{LETTER}|[0-9])")


def kinds_named(words: str) -> list[Kind]:
    return [kind for kind in _OTHER_KIND_WORDS if _kind_pattern(kind).search(words)]


def check_titles_and_comments(draft: Draft, remarks: Iterable[Remark], typed: str, tokens: Tokens) -> None:
    """Refuse a problem that declares no kind, if a title or comment says that its variables are integers.

    It would be solved as 0-1. But a 0-1 problem is often called an integer program, so the word alone gets only a
    notice. `typed` is the start of the problem's text, where a condition such as x >= 0 confirms the doubt.
    """
    if any(variable.kind for variable in draft.variables.values()):
        return
    for remark in remarks:
        if kinds_named(remark.words) != ["integer"]:
            continue
        named = draft.variables.keys() & re.findall(r"\w+", remark.words)
        is_about_variables = len(named) > 1 or re.search(r"(?i)\b(?:integers|numbers)\b|\|", remark.words)
        if is_about_variables or re.search(_NON_NEGATIVE, typed):
            cause = (
                f"{quote(remark.words)} mentions integer variables, but a title or comment cannot declare "
                "variables"
            )
            advice = (
                f"To say which values the variables may take, {_how_to_declare(draft)} below the constraints"
            )
            raise InputError(f"{cause}. {advice}", tokens.place(remark.offset))
        advice = "If the variables may be larger than 1, add the line 'all variables integer'"
        draft.notice(
            f"{quote(remark.words)} mentions integer variables, but a title or comment cannot declare "
            f"variables. {advice}."
        )


def _how_to_declare(draft: Draft) -> str:
    names = ", ".join(draft.variables) if 0 < len(draft.variables) < 4 else "all variables"
    return HOW_TO_DECLARE.format(names)


def refuse_unread_kinds(draft: Draft, remarks: Iterable[Remark], tokens: Tokens) -> None:
    """Refuse a remark that may state a kind which no variable has, because ignoring it could change the answer."""
    declared = {variable.kind for variable in draft.variables.values() if variable.kind}
    solved_as = declared or {"binary"}
    for remark in remarks:
        named = kinds_named(remark.words)
        may_state_kind = remark.follows_non_negative and not re.search("(?i)negat|sign|=", remark.words)
        if named and solved_as.isdisjoint(named):
            cause = (
                f"mentions {named[0]} variables, but balasviz cannot tell from it which variables are "
                f"{named[0]}"
            )
        elif may_state_kind and not named and not declared:
            cause = "may say which values the variables can take, but balasviz does not understand it"
        else:
            continue
        advice = (
            f"To declare the variables, {_how_to_declare(draft)}. If the text is only a remark, put # "
            "before it"
        )
        raise InputError(f"{quote(remark.words)} {cause}. {advice}", tokens.place(remark.offset))
