"""What people write around a problem: a title, headings, remarks and punctuation.

Each is blanked out, so that every other character keeps its position. Whatever might have mattered is named.
"""

import re
from itertools import islice, pairwise

from balasviz.formats import keywords
from balasviz.formats.keywords import LETTER, SENSE, SENSES, is_maximize
from balasviz.formats.tokens import NAME, QUOTED, blank, padded, quote
from balasviz.problem.errors import some

_HEAD = 20_000  # characters in which the objective must begin
_INEQUALITY = re.compile(r"(?<!-)[<>≤≥]")
_SENSE_WORD = re.compile(rf"(?i)(?<![\w.`])({SENSE})\.?(?:(?!{LETTER}|[0-9(])|(?=[zfw] *=|\())")
_ARROW = re.compile(rf"(?im)(?:-+>|=>|[→⟶⇒])[ \t]*({SENSE})[!.]?(?!\w)")
_TWO_WORDS = re.compile(rf"{LETTER}{{2}}[,.]? +{LETTER}{{2}}|[\u4e00-\u9fff]{{4}}")
_OBJECTIVE_NAME = re.compile(rf"[ \t]*(?:{LETTER}+[ \t]+){{1,5}}(?={NAME}[ \t]*[=:])")
_SUBJECT_TO = re.compile(
    rf"(?i)(?<![\w.`]){keywords.pattern('subject_to')}(?!{LETTER}|\.\w|(?<!\.)(?<!{keywords.CHINESE})[0-9])"
)
_ENGLISH = keywords.LANGUAGES["English"].subject_to.split("|")
_ROW_END = r"([<>=≤≥][ ]*-?[0-9][0-9./]*)"
_KIND = f"(?:{keywords.pattern('binary')}|{keywords.pattern('integer')})"
_DASHED_DECLARATION = re.compile(rf"(?m)^[ \t]*+- +\w+(?:, *\w+ *[,>≥∈]|[\w ,]*(?:∈| {_KIND}\b))")
_ARGUMENTS = re.compile(r"[ \t:]*\w{1,20} ?\([\w ,.…]*\) *=")
_OBJECTIVE_WORDS = re.compile(rf"\s*+((?:{LETTER}{{2,}}+\s++){{1,5}})(?=[0-9][^\n<>=≤≥]*+(?:\n|\Z))")
_BRACKETED = re.compile(r"(?m)[(\[](?<=[ \t][(\[])([^()\[\]\n]*)[)\]](?:[,.;]?[ \t]*$|(?=:))")
_FULL_STOP = re.compile(r"(?m)([<>=≤≥][^\n<>=≤≥]*\w *)\.(?=[ \t]*$)")


def in_plain_lines(text: str) -> str:
    """Close up spaced dots, and start a line at each row or declaration that follows another in a sentence."""
    if ". . ." in text or "* * *" in text:
        text = re.sub(r"[.*] [.*] [.*]", "...  ", text)
    text = _without_bullets(text)
    text = re.sub(rf"{_ROW_END}([,;]? +(?i:and|with|where) +)(?=.{{0,500}}[<>=≤≥∈])", _new_line, text)
    return re.sub(rf"{_ROW_END}( *+[,;] +)(?=[\w ,.…]*(?:∈|= *0 +or|\w +(?:- )?{_KIND}))", _new_line, text)


def _without_bullets(text: str) -> str:
    """A dash is a bullet only where a declaration has one too: before a row alone, it may be a minus."""
    if _DASHED_DECLARATION.search(text):
        text = re.sub(r"(?m)^[ \t]*+-(?= )", blank, text)
    return re.sub(r"(?m)^[ \t]*+[*◦▪●](?= .*(?:[<>=≤≥∈]|binary|integer))", blank, text)


def remark_on_doubts(text: str, notices: list[str]) -> None:
    """What a person may mean in one way, and the LP format means in another."""
    if len(text) > _HEAD or re.search(r"(?im)^\s*+end\s*$", text):
        return  # a program wrote it
    rows = [line.strip() for line in text.split("\n") if _INEQUALITY.search(line)]
    writes_signs_so = text.lstrip().startswith("- ")  # as the objective's first term shows
    if rows and all(row.startswith("- ") for row in rows) and not writes_signs_so:
        notices.append("The dash before each row is read as a minus sign. If it is a bullet, leave it out.")
    if found := re.search(r"(?<![\w.])[1-9][0-9]{0,2}\.[0-9]{2}0(?![0-9])", text):
        notices.append(f"The dot in {found[0]} is read as a decimal point. Write thousands without one.")
    if found := re.search(r"(?im)^[ \t]*+((?:optimal )?solution|answer|optimum) *:", text):
        notices.append(
            f"What follows {quote(found[1])} is read as rows. If it is the answer, put # before it."
        )


def _new_line(found: re.Match[str]) -> str:
    return found[1] + "\n".ljust(len(found[2]))


def with_english_subject_to(text: str) -> str:
    """A plain word counts only at the start of a line, and if it is used nowhere else: it could be a variable."""
    sense = _SENSE_WORD.search(text, 0, _HEAD)
    if not sense:
        return text
    for found in islice(_SUBJECT_TO.finditer(text, sense.end(), 10 * _HEAD), 20):
        word, before = " ".join(found[0].lower().split()), text[: found.start()]
        objective_on = before.rpartition((_SENSE_WORD.findall(before[:_HEAD]) or [sense[0]])[-1])[2]
        if word in _ENGLISH or _INEQUALITY.search(objective_on):
            break
        starts_line = not before.rpartition("\n")[2].strip()
        is_operand = re.match(r"[ \t]*[,∈+*<>=≤≥]", text[found.end() : found.end() + 20])
        if not word.isalpha() or (starts_line and not is_operand and times_used(found[0], text) == 1):
            return before + padded("st", found) + text[found.end() :]
    return text


def times_used(word: str, text: str) -> int:
    """As a whole word, or after its coefficient."""
    return len(re.findall(rf"(?<![^\W\d]){re.escape(word)}(?!\w)", text))


def without_heading(text: str, notices: list[str]) -> tuple[str, bool | None]:
    """Blank out what comes before the objective's terms. The flag is the sense, if it was found."""
    first_row = _INEQUALITY.search(text, 0, _HEAD)
    head = text[: first_row.start() if first_row else _HEAD]
    if arrow := _ARROW.search(text, 0, len(head) + 20):
        start = end = text.rfind("\n", 0, len(text[: arrow.start()].rstrip())) + 1
        if label := re.match(r".*:", text[start : arrow.start()]):
            start = end = start + label.end()
        maximize, text = is_maximize(arrow[1]), text[: arrow.start()] + blank(arrow) + text[arrow.end() :]
    elif found := _objective_word(head):
        start, end, maximize = found.start(), found.end(), is_maximize(found[1])
        end = _after_objective_name(text, end, notices)
    else:
        return text, None
    title = text[:start]
    if any("=" in line and not _TWO_WORDS.search(line) for line in title.split("\n")):
        return text, None  # that is an equation, and no title
    if not re.fullmatch(rf"(?i)\W*(?:{keywords.pattern('objective')}\W*)?", title):
        notices.append(
            f"Taken for a title, and not read: {some(map(quote, filter(str.strip, title.splitlines())))}."
        )
    return re.sub(".", " ", text[:end]) + text[end:], maximize


def _after_objective_name(text: str, start: int, notices: list[str]) -> int:
    """Pass over the words of 'maximize the profit z = …', 'max f(x, y) = …' and 'min cost 3x + …'."""
    if (name := _OBJECTIVE_NAME.match(text, start)) and not _SUBJECT_TO.search(name[0]):
        return name.end()
    if name := _ARGUMENTS.match(text, start):
        return name.end()
    name = _OBJECTIVE_WORDS.match(text, start)
    if (
        name
        and not _SUBJECT_TO.search(name[0])
        and all(times_used(word, text) == 1 and word.lower() not in SENSES for word in name[1].split())
    ):
        notices.append(f"{quote(' '.join(name[1].split()))} is taken for the objective's name.")
        return name.end()
    return start


def _objective_word(head: str) -> re.Match[str] | None:
    """The first 'max' or 'min' that is not part of a sentence, such as 'Maximum coverage of a town'."""
    found = list(_SENSE_WORD.finditer(head))
    for word, following in pairwise(found):
        rest = head[word.end() : following.start()]
        line, before = rest.partition("\n")[0], head[: word.start()].rpartition("\n")[2]
        in_words = (
            _TWO_WORDS.search(head[word.end() :].partition("\n")[0])
            or re.search(rf"{LETTER}{{2}}[ (,]+$", before)
            or line.strip()[:1] == ")"
        )
        starts_sum = re.match(r"[ \t:]*[-+]?[0-9]", line) and not before.strip()
        if not in_words or starts_sum or re.search("[+=]", line) or _SUBJECT_TO.search(rest):
            return word
    return found[-1] if found else None


def without_remarks(text: str, notices: list[str]) -> str:
    """A remark in brackets at the end of a line, an equation's number, and the full stop after a row."""
    remarks: list[str] = []
    names: set[str] = set()
    if _BRACKETED.search(text):
        names = set(re.findall(f"{NAME}|{QUOTED}", _BRACKETED.sub(blank, text)))

    def remark(found: re.Match[str]) -> str:
        before, inside = text[max(0, found.start() - 200) : found.start()].rstrip(" \t"), found[1]
        words = re.findall(NAME, inside)
        is_number = re.fullmatch(r"[0-9][0-9.]*[a-z]?", inside) and inside[-1] not in names
        is_prose = words and (
            _TWO_WORDS.search(inside) or (names.isdisjoint(words) and not re.search("[+*]", inside))
        )
        if not (is_number or is_prose) or not re.search(r"[\w)\]},.]\Z", before):
            return found[0]
        remarks.append(quote(inside))
        return blank(found)

    cleaned = _BRACKETED.sub(remark, text)
    if remarks:
        notices.append(f"Taken for remarks, and not read: {some(remarks)}.")
    return _FULL_STOP.sub(r"\1 ", cleaned)
