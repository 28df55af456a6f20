"""Convert LaTeX into the syntax of a typed problem. Every character keeps its offset, for error messages."""

import re
import unicodedata
from collections.abc import Callable

from balasviz.formats import keywords
from balasviz.formats.remarks import Remark, kinds_named
from balasviz.formats.tokens import BLOCK_COMMENT, QUOTED, Tokens, blank, line_at, padded, quote
from balasviz.problem.errors import InputError, list_in_words

_SYMBOLS = {
    **dict.fromkeys(["le", "leq", "leqq", "leqslant"], "<="),
    **dict.fromkeys(["ge", "geq", "geqq", "geqslant"], ">="),
    **dict.fromkeys(["cdot", "times", "ast"], "*"),
    **dict.fromkeys(["dots", "ldots", "cdots", "dotsc", "dotsb"], "..."),
    **dict.fromkeys(["to", "rightarrow", "longrightarrow", "Rightarrow"], "->"),
    **dict.fromkeys(["item", "newline", "par", "cr", "mid"], "\n"),
    **dict.fromkeys(["land", "wedge"], "and"),
    **{"lt": "<", "gt": ">", "in": "∈", "forall": "∀", "infty": "∞", "colon": ":"},
    **{"max": "max", "min": "min", "lbrace": r"\{", "rbrace": r"\}"},
    **{"Z": "Z", "N": "N", "ZZ": "Z", "NN": "N"},
}
_GREEK = "alpha beta gamma delta epsilon zeta eta theta lambda mu nu xi pi rho sigma tau phi chi psi omega"
_SYMBOLS |= {  # Unicode spells lambda as "lamda".
    name: unicodedata.lookup(f"GREEK SMALL LETTER {name.replace('mb', 'm')}") for name in _GREEK.split()
}
_FONTS = "text|textrm|textbf|textit|texttt|textsf|textnormal|mbox|hbox|emph|operatorname|mathrm|mathbf|mathit|mathsf"
_FONTS += "|textup|mathbb|mathbbm|mathds|Bbb|mathop|boldsymbol|bm"
_LAYOUT = "quad|qquad|enspace|displaystyle|textstyle|limits|nolimits|nonumber|notag|noindent|hline|hfill|boxed|rm|bf|it"
_BRACKETS = "left|right|big|Big|bigl|bigr|Bigl|Bigr"
# These commands are removed together with their argument.
_HIDDEN = "label|tag|hspace|vspace|phantom|hphantom|documentclass|usepackage"
_REFUSED = dict.fromkeys(
    ["sum", "prod"],
    "stands for many terms, and balasviz cannot expand it. Write out each term, as in 3x_1 + 2x_2 + 5x_3",
)
_REFUSED |= dict.fromkeys(
    ["ne", "neq"], "means 'not equal', which a linear constraint cannot say. Use \\le, \\ge or ="
)
_REFUSED |= dict.fromkeys(
    ["sqrt", "log", "ln", "exp", "pm", "lvert", "lfloor", "lceil"],
    "is not linear, so balasviz cannot use it. Write each term as a number times one variable, such as 3x_1",
)
_KNOWN = "|".join([*_SYMBOLS, *_REFUSED, _FONTS, _LAYOUT, _BRACKETS, _HIDDEN, "[dt]?frac|underset|begin|end"])
_MATHEMATICS = r"[\[\]()](?=\s|$|\\)|[\[(](?=[^\n\\]{0,200}[-+=<>][^\n\\]{0,2000}+\\)"  # This is \[ or \(.
_COMMAND = re.compile(rf"\\(?:(?:{_KNOWN})(?![A-Za-z])|{_MATHEMATICS})")
_GROUP = r"\{(?:[^{}]|\{[^{}]*\})*+\}"
# Quoted names and comments are matched too, so that a command inside them does not count as one.
_BACKSLASH = re.compile(
    rf"{QUOTED}|#(?<!\S#).*|{BLOCK_COMMENT}|(?P<command>{_COMMAND.pattern}|\\\\(?=.*[<>≤≥]))|\\.*"
)
_BULLET = re.compile(r"(?m)^[ \t]*+-(?= +(?:\$|\\\())")  # A dash outside the mathematics is not a minus sign.
_DOUBLED_COMMAND = re.compile(r"\\\\(?<!\\\\\\)(?:[lg]eq?|in)\b")
_DOLLARS = re.compile(r"(?<![^\s(])\$\$?[^$`]*[-+=<>][^$`]*(?:(?<=\S)\$|\s\$\$?(?![\w.]))(?!\w)")


def is_latex(text: str) -> bool:
    if "\\" in text and any(found["command"] for found in _BACKSLASH.finditer(text)):
        return True
    return "$" in text and bool(_DOUBLED_COMMAND.search(text) or _DOLLARS.search(_BACKSLASH.sub(blank, text)))


def from_latex(original: str, remarks: list[Remark], notices: list[str]) -> str:
    """Return LaTeX as a typed problem of the same length. Append to `remarks` and `notices` along the way."""
    notices.append("The problem contains LaTeX commands or $ signs, so it is read as LaTeX.")
    text = _BULLET.sub(blank, _without_comments(_without_markdown_escapes(original), remarks, notices))
    text = _expose_conditions(text)
    if found := re.search(rf"\\({'|'.join(_REFUSED)})(?![A-Za-z])", text):
        raise InputError(f"\\{found[1]} {_REFUSED[found[1]]}", Tokens(original, "").place(found.start()))
    layout = (
        rf"\\begin\{{(?:array|tabular|align(?:ed)?at\*?)\}}(?:\[\w\])?{_GROUP}|\\(?:begin|end)\{{[\w*]+\}}"
        rf"|\\(?:{_HIDDEN})\*?(?:\[[^\]\n]*\])?{_GROUP}|\\underset{_GROUP}|\\(?:{_LAYOUT})(?![A-Za-z])"
        rf"|\\(?:{_BRACKETS})(?![A-Za-z])(?:\.|\\\{{(?!\s*0\s*,)|\\\}}(?<![01]\\right\\\}})(?<![01] \\right\\\}}))?"
    )
    text = _replace(r"\\\\\*?(?:\[[^\]\n]*\])?", lambda _: "\n", text)  # \\ ends a line.
    text = re.sub(layout, blank, text)
    text = _replace(r"[0-9]{1,3}(?:\\,[0-9]{3})+", lambda found: found[0].replace("\\,", ""), text)  # 1\,000
    text = re.sub(r"\\[\[\]]|\$\$", " \n", text)
    text = re.sub(r"\\[ ,;:!()]|(?<!\\)[$~]|(?<![\\A-Za-z])&|(?<!\\)&(?![A-Za-z])", blank, text)
    text = _replace(r"\\([A-Za-z]+)", lambda found: _SYMBOLS.get(found[1], found[0]), text)
    for _ in range(3):  # Font commands may be nested.
        text = re.sub(rf"\\(?:{_FONTS})\*? *(?:\{{([^{{}}]*)\}}|(?<= )(\w))", _font_argument, text)
    text = re.sub(rf"(?<=max|min|ize|ise)[ }}]*_(?:{_GROUP}|\w)", blank, text)  # Drop the x of \max_x.
    text = re.sub(r"(?<=max|min)( *)\\\{(.*)\\\}", _split_set_notation, text)
    text = _replace(r"(?<=\w) *_ *(?:\{([\w ,]*)\}|(\w+))", _subscript, text)
    text = re.sub(r"\\[dt]?frac *(?:\{([^{}]*)\}|([0-9])) *(?:\{([^{}]*)\}|([0-9]))", _fraction, text)
    text = _replace(r"(?<![0-9])([0-9]+)\{,\}([0-9]+)", lambda found: f"{found[1]},{found[2]}", text)
    # Remove the remaining braces, except those of {0,1}.
    text = re.sub(r"(?<!\\)[{}](?!\s*0\s*,\s*1\s*\})(?<!,1\})(?<!, 1\})", " ", text)
    return re.sub(r"\\([{}$&%#_])", r" \1", text)


def _replace(pattern: str, replacement: Callable[[re.Match[str]], str], text: str) -> str:
    return re.sub(pattern, lambda found: padded(replacement(found), found), text)


def _expose_conditions(text: str) -> str:
    r"""Move a condition under \max to its own line, and a kind in a \tag to a remark, so that neither is lost."""

    def on_its_own_line(found: re.Match[str]) -> str:
        group = found["under"] or found["set_under"]
        if not re.search(r"\\(?:in|[lg]eq?)(?![A-Za-z])|[∈<>≤≥]", group):
            return found[0]
        return f"\n{group[1:-1]}\n{found['word'] or ''}"

    def as_remark(found: re.Match[str]) -> str:
        return f" ({found[1]})" if kinds_named(found[1]) else found[0]

    word = r"\\(?:max|min)|\\\w+\*?\{(?i:m(?:ax|in)\w*)\}"
    under = rf"(?P<word>{word})(?:\\limits)? *_(?P<under>{_GROUP})|\\underset(?P<set_under>{_GROUP})"
    return _replace(r"\\tag\*?\{([^{}]*)\}", as_remark, _replace(under, on_its_own_line, text))


def _without_markdown_escapes(text: str) -> str:
    """Remove the extra backslashes that Markdown needs before a brace, an underscore or every command."""
    text = re.sub(r"(?<!\\)\\(\\\{[-0-9,; .…a-z\\]*?)\\(\\\})", r" \1 \2", text)
    if _DOUBLED_COMMAND.search(text):
        text = re.sub(r"(\\+)\1", lambda found: found[1].rjust(len(found[0])), text)
    return re.sub(r"(?<=\w)\\_(?=[\w{])", " _", text)


def _without_comments(text: str, remarks: list[Remark], notices: list[str]) -> str:
    """Blank out the comments, which start with %, # or a backslash that begins no known LaTeX command."""
    dropped: list[str] = []  # A backslash comment may be a surprise, so a notice names those with a digit.

    def comment(found: re.Match[str]) -> str:
        if found["kept"]:
            return found[0]
        if found[0][0] == "\\" and re.search("[0-9]", found[0]) and len(dropped) < 10:
            dropped.append(f"{quote(found[0])} on line {line_at(text, found.start())}")
        if re.match(r"\\[A-Za-z]", found[0]):
            remarks.append(Remark(found.start(), found[0]))
        return blank(found)

    # A backslash and a space, within a line, is LaTeX's own space if mathematics follows it.
    space = rf"(?<=[^\n])\\ (?=.*{_COMMAND.pattern}|.*[0-9].*[-+<>=]|.*[-+<>=].*[0-9]|[^\w\n]*\w{{0,3}}\W*$)"
    kept = rf"{QUOTED}|{_COMMAND.pattern}|\\[\\,;:!{{}}$&%#_\[\]()]|{space}"
    cleaned = re.sub(rf"(?m)(?P<kept>{kept})|{BLOCK_COMMENT}|(?:\\|(?<!\S)[%#]).*", comment, text)
    if listed := list_in_words(dropped):
        notices.append(
            "A backslash that starts no known LaTeX command makes the rest of its line a comment, so "
            f"balasviz ignores {listed}."
        )
    return cleaned


def _font_argument(found: re.Match[str]) -> str:
    r"""Replace a command such as \text{wood} by its words. After a right-hand side, bracket them as a remark."""
    words = (found[1] or found[2] or "").strip()
    before = found.string[max(0, found.start() - 60) : found.start()]
    known = "|".join(map(keywords.pattern, ["and_", "or_", "all_", "binary", "integer"]))
    starts_with_keyword = re.match(rf"(?i)\(|(?:for|{known})\b", words)
    is_remark = re.search(r"[<>=] *-?[0-9.]+,?  +\Z", before) and not starts_with_keyword
    if before.rstrip(" ").endswith("_"):
        return padded("{" + words + "}", found)
    return (f"({words})" if is_remark and words else words).rjust(len(found[0]) - 1).ljust(len(found[0]))


def _split_set_notation(found: re.Match[str]) -> str:
    """Replace the braces of `max {objective : constraints}` by spaces, and its colon or bar by a line break."""
    return found[1] + "  " + re.sub("[:|]", "\n", found[2], count=1) + "  "


def _subscript(found: re.Match[str]) -> str:
    """Return a matched subscript as part of a name: _{1, 2} becomes _1_2."""
    return "_" + (found[2] or re.sub("[ ,]+", "_", found[1].strip()))


def _fraction(found: re.Match[str]) -> str:
    r"""Replace a matched \frac{a}{b} by a/b, padded to the same length. A part that is not a number gets brackets."""
    top, bottom = (found[1] or found[2] or "").strip(), (found[3] or found[4] or "").strip()
    # The parser refuses a divisor in brackets.
    top, bottom = (part if re.fullmatch("[0-9.]+", part) else f"({part})" for part in (top, bottom))
    return f"{top}/{bottom}".rjust(len(found[0]) - 1).ljust(len(found[0]))
