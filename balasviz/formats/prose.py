"""Remove what people write around a problem: a title, headings, bullets and punctuation.

Each is blanked out, so that every other character keeps its offset. A notice names whatever might have mattered.
"""

import re
from functools import cache
from itertools import islice, pairwise

from balasviz.formats import keywords
from balasviz.formats.keywords import LETTER, SENSE, SENSES, is_maximize
from balasviz.formats.remarks import TWO_WORDS
from balasviz.formats.tokens import NAME, blank, is_term, padded, quote, times_used
from balasviz.problem.errors import list_in_words

HEAD_LENGTH = 20_000  # A typed problem is shorter than this, and any objective must begin before it.
DASH_IS_MINUS = (
    "The dash before each constraint is read as a minus sign. If the dashes only mark a list, remove them."
)
_INEQUALITY = re.compile(r"(?<!-)[<>≤≥]")
_SENSE_WORD = re.compile(rf"(?i)(?<![\w.`])({SENSE})\.?(?:(?!{LETTER}|[0-9(])|(?=[zfw] *=|\())")
_ARROW = re.compile(rf"(?im)(?:-+>|=>|[→⟶⇒])[ \t]*({SENSE})[!.]?(?!\w)")
_OBJECTIVE_NAME = re.compile(rf"[ \t]*(?:{LETTER}+[ \t]+){{1,5}}(?={NAME}[ \t]*[=:])")
_SUBJECT_TO = re.compile(
    rf"(?i)(?<![\w.`]){keywords.pattern('subject_to')}(?!{LETTER}|\.\w|(?<!\.)(?<!{keywords.CHINESE})[0-9])"
)
_ENGLISH = keywords.LANGUAGES["English"].subject_to.split("|")
_CONSTRAINT_END = r"([<>=≤≥][ ]*-?[0-9][0-9./]*)"
_KIND = f"(?:{keywords.pattern('binary')}|{keywords.pattern('integer')})"
_DASHED_DECLARATION = re.compile(rf"(?m)^[ \t]*+- +\w+(?:, *\w+ *[,>≥∈]|[\w ,]*(?:∈| {_KIND}\b))")
_ARGUMENTS = re.compile(r"[ \t:]*\w{1,20} ?\([\w ,.…]*\) *=")
_OBJECTIVE_WORDS = re.compile(rf"\s*+((?:{LETTER}{{2,}}+\s++){{1,5}})(?=[0-9][^\n<>=≤≥]*+(?:\n|\Z))")
_DASHED_LABEL = re.compile(r"(?m)^[ \t]*+- +[^\W\d][\w ]*:")
_DASHED_SIGN = re.compile(r"- +\w+ *(?:>=|≥) *0\W*")
_DASHED_KEYWORD = re.compile(
    rf"(?im)^[ \t]*+- +\**(?:{SENSE}|subject to|s\.t\.)(?![\w.]| *[-+<>=≤≥] .*[<>=≤≥]| *[<>=≤≥])"
)
_AND_ANOTHER_CONSTRAINT = re.compile(
    rf"{_CONSTRAINT_END}([,;]? *(?:(?<= )|(?={keywords.CHINESE}))((?i:{keywords.pattern('and_')}))"
    rf"(?: +|(?<={keywords.CHINESE})))(?=.{{0,500}}[<>=≤≥∈])"
)


def without_list_marks(text: str, notices: list[str]) -> str:
    """Close up spaced dots, and blank out bullets, the marks of a quotation, and the asterisks around bold words."""
    if ". . ." in text or "* * *" in text:
        text = re.sub(r"[.*] [.*] [.*]", "...  ", text)
    if text.lstrip().startswith("> "):
        text = re.sub(r"(?m)^[ \t]*+>(?=\s)", blank, text)
    if "**" in text:
        text = re.sub(r"(?<!\S)\*\*([^\W\d][^*\n]*)\*\*", r"  \1  ", text)
    if _has_dashes_for_bullets(text):
        if re.search(r"(?m)^[ \t]*+- +[0-9.]* *\w+ *[-+<>=≤≥]", text):
            notices.append(
                "The dash at the start of each line is read as the mark of a list, not as a minus sign. "
                "For a minus sign, leave no space after the dash, as in -3x."
            )
        text = re.sub(r"(?m)^[ \t]*+-(?= )", blank, text)
    return re.sub(r"(?m)^[ \t]*+[*◦▪●](?= +(?i:subject|s\.t)| .*(?:[<>=≤≥∈]|binary|integer))", blank, text)


def _has_dashes_for_bullets(text: str) -> bool:
    # They are bullets if one of them stands before something that cannot be negated, such as a keyword or a label.
    if _DASHED_DECLARATION.search(text) or _DASHED_KEYWORD.search(text, 0, HEAD_LENGTH):
        return True
    if _is_from_a_program(text):
        return False
    # Alone, "- x >= 0" may be the end of a constraint that began on the line above.
    lines = [line.strip() for line in text.split("\n") if _INEQUALITY.search(line)]
    is_list = len(lines) > 1 and all(line.startswith("- ") for line in lines)
    return bool(_DASHED_LABEL.search(text)) or (is_list and any(map(_DASHED_SIGN.fullmatch, lines)))


def _is_from_a_program(text: str) -> bool:
    return len(text) > HEAD_LENGTH or bool(re.search(r"(?im)^\s*+end\s*$", text))


def one_constraint_per_line(text: str) -> str:
    """Replace an "and" between two constraints by a line break. Every other character keeps its offset."""
    is_variable = cache(lambda word: word.lower() not in ("and", "with", "where") and is_term(word, text))

    def new_line(found: re.Match[str]) -> str:
        follows = text[found.end()]
        if is_variable(found[3]) or (len(found[3]) < 3 and not follows.isalnum()):
            return found[0]  # This is a variable, like the y in "x <= 2 y".
        return found[1] + "\n".ljust(len(found[2]))

    return _AND_ANOTHER_CONSTRAINT.sub(new_line, text)


def note_ambiguities(text: str, notices: list[str]) -> None:
    """Add a notice for each thing that a person may mean in one way, but that the LP format reads in another."""
    if _is_from_a_program(text):
        return
    lines = [line.strip() for line in text.split("\n") if _INEQUALITY.search(line)]
    objective_has_dash = text.lstrip().startswith("- ")  # Then the author puts a space after a minus sign.
    if lines and all(line.startswith("- ") for line in lines) and not objective_has_dash:
        notices.append(DASH_IS_MINUS)
    if found := re.search(r"(?<![\w.])[1-9][0-9]{0,2}\.[0-9]{2}0(?![0-9])", text):
        notices.append(
            f"The dot in {found[0]} is read as a decimal point. If it separates thousands, write "
            f"{found[0].replace('.', '')}."
        )
    if found := re.search(r"(?im)^[ \t]*+((?:optimal )?solution|answer|optimum) *:", text):
        heading = quote(found[1])
        notices.append(
            f"The text after {heading} is read as more constraints. If it is the problem's answer, put # "
            "before each of its lines."
        )


def with_english_subject_to(text: str) -> str:
    """Replace "subject to" in another language by "st", if it stands between the objective and any inequality."""
    sense = _SENSE_WORD.search(text, 0, HEAD_LENGTH)
    if not sense:
        return text
    for found in islice(_SUBJECT_TO.finditer(text, sense.end(), 10 * HEAD_LENGTH), 20):
        word, before = " ".join(found[0].lower().split()), text[: found.start()]
        after_sense = before.rpartition((_SENSE_WORD.findall(before[:HEAD_LENGTH]) or [sense[0]])[-1])[2]
        if word in _ENGLISH or _INEQUALITY.search(after_sense):
            break
        starts_line = not before.rpartition("\n")[2].strip()
        is_operand = re.match(r"[ \t]*[,∈+*<>=≤≥]", text[found.end() : found.end() + 20])
        # A single plain word could be a variable, so it must start a line and be used nowhere else.
        if not word.isalpha() or (starts_line and not is_operand and times_used(found[0], text) == 1):
            return before + padded("st", found) + text[found.end() :]
    return text


def without_heading(text: str, notices: list[str]) -> tuple[str, bool | None, int]:
    """Blank out all before the objective's terms.

    Return the text, then True for max, False for min or else None, and then the offset at which any title ends.
    """
    inequality = _INEQUALITY.search(text, 0, HEAD_LENGTH)
    head = text[: inequality.start() if inequality else HEAD_LENGTH]
    if arrow := _ARROW.search(text, 0, len(head) + 20):
        # The sense follows the objective, as in "z = 3x + 2y -> max".
        start = end = text.rfind("\n", 0, len(text[: arrow.start()].rstrip())) + 1
        if label := re.match(r".*:", text[start : arrow.start()]):
            start = end = start + label.end()
        maximize, text = is_maximize(arrow[1]), text[: arrow.start()] + blank(arrow) + text[arrow.end() :]
    elif found := _find_sense_word(head):
        start, end, maximize = found.start(), found.end(), is_maximize(found[1])
        end = _after_objective_name(text, end, notices)
    else:
        return text, None, 0
    title = text[:start]
    if any("=" in line and not TWO_WORDS.search(line) for line in title.split("\n")):
        return text, None, 0  # The supposed title holds an equation.
    if not re.fullmatch(rf"(?i)\W*(?:{keywords.pattern('objective')}\W*)?", title):
        lines = [quote(line) for line in title.splitlines() if line.strip()]
        notices.append(
            "The text above the objective is taken to be a title, so it does not affect the answer: "
            f"{list_in_words(lines)}."
        )
    return re.sub(".", " ", text[:end]) + text[end:], maximize, start


def _after_objective_name(text: str, start: int, notices: list[str]) -> int:
    """Return the offset after the objective's name, such as "the profit", "f(x, y) =" or "cost", or else `start`."""
    if (name := _OBJECTIVE_NAME.match(text, start)) and not _SUBJECT_TO.search(name[0]):
        return name.end()
    if name := _ARGUMENTS.match(text, start):
        return name.end()
    name = _OBJECTIVE_WORDS.match(text, start)
    if name and not _SUBJECT_TO.search(name[0]):
        words = name[1].split()
        if all(times_used(word, text) == 1 and word.lower() not in SENSES for word in words):
            notices.append(
                f"{quote(' '.join(words))} is taken to be the name of the objective, and not a variable."
            )
            return name.end()
    return start


def _find_sense_word(head: str) -> re.Match[str] | None:
    """Find the "max" or "min" that starts the objective. Skip any in a title such as "Maximum coverage of a town"."""
    found = list(_SENSE_WORD.finditer(head))
    for word, following in pairwise(found):
        rest = head[word.end() : following.start()]
        line, before = rest.partition("\n")[0], head[: word.start()].rpartition("\n")[2]
        words_follow = TWO_WORDS.search(head[word.end() :].partition("\n")[0])
        in_sentence = words_follow or re.search(rf"{LETTER}{{2}}[ (,]+$", before) or line.strip()[:1] == ")"
        starts_sum = re.match(r"[ \t:]*[-+]?[0-9]", line) and not before.strip()
        if not in_sentence or starts_sum or re.search("[+=]", line) or _SUBJECT_TO.search(rest):
            return word
    return found[-1] if found else None
