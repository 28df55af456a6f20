"""LaTeX into the typing syntax. Every character keeps its position, for error messages."""

import re
import unicodedata

from balasviz.formats import keywords
from balasviz.formats.remarks import Remark, kinds_named
from balasviz.formats.tokens import QUOTED, Tokens, blank, line_at, padded, quote
from balasviz.problem.errors import some

_SYMBOLS = {
    **dict.fromkeys(["le", "leq", "leqq", "leqslant"], "<="),
    **dict.fromkeys(["ge", "geq", "geqq", "geqslant"], ">="),
    **dict.fromkeys(["cdot", "times", "ast"], "*"),
    **dict.fromkeys(["dots", "ldots", "cdots", "dotsc", "dotsb"], "..."),
    **dict.fromkeys(["to", "rightarrow", "longrightarrow", "Rightarrow"], "->"),
    **dict.fromkeys(["item", "newline", "par", "cr", "mid"], "\n"),
    **{
        "lt": "<",
        "gt": ">",
        "in": "∈",
        "forall": "∀",
        "infty": "∞",
        "colon": ":",
        "max": "max",
        "min": "min",
    },
    **dict.fromkeys(["land", "wedge"], "and"),
    **{"Z": "Z", "N": "N", "ZZ": "Z", "NN": "N"},
    **{"lbrace": r"\{", "rbrace": r"\}"},
}
_GREEK = "alpha beta gamma delta epsilon zeta eta theta lambda mu nu xi pi rho sigma tau phi chi psi omega"
_SYMBOLS |= {
    name: unicodedata.lookup(f"GREEK SMALL LETTER {name.replace('mb', 'm')}") for name in _GREEK.split()
}
_FONTS = "text|textrm|textbf|textit|texttt|textsf|textnormal|mbox|hbox|emph|operatorname|mathrm|mathbf|mathit|mathsf"
_FONTS += "|textup|mathbb|mathbbm|mathds|Bbb|mathop|boldsymbol|bm"
_LAYOUT = "quad|qquad|enspace|displaystyle|textstyle|limits|nolimits|nonumber|notag|noindent|hline|hfill|boxed|rm|bf|it"
_BRACKETS = "left|right|big|Big|bigl|bigr|Bigl|Bigr"
_HIDDEN = "label|tag|hspace|vspace|phantom|hphantom|documentclass|usepackage"  # with their argument
_REFUSED = {
    **dict.fromkeys(["sum", "prod"], "stands for many terms. Write each of them out, with its number"),
    **dict.fromkeys(["ne", "neq"], "is not a linear relation. Use \\le, \\ge or ="),
    **dict.fromkeys(["sqrt", "log", "ln", "exp", "pm", "lvert", "lfloor", "lceil"], "is not linear"),
}
_KNOWN = "|".join([*_SYMBOLS, *_REFUSED, _FONTS, _LAYOUT, _BRACKETS, _HIDDEN, "[dt]?frac|underset|begin|end"])
_MATHEMATICS = r"[\[\]()](?=\s|$|\\)|[\[(](?=[^\n\\]{0,200}[-+=<>][^\n\\]{0,2000}+\\)"  # \[ or \(
_COMMAND = re.compile(rf"\\(?:(?:{_KNOWN})(?![A-Za-z])|{_MATHEMATICS})")
_GROUP = r"\{(?:[^{}]|\{[^{}]*\})*+\}"
# From the left, so that a command within a comment or a quoted name is none.
_BACKSLASH = re.compile(
    rf"{QUOTED}|#(?<!\S#).*|\\\*(?:[^\\]|\\(?!\*))*?\*\\|(?P<command>{_COMMAND.pattern}|\\\\(?=.*[<>≤≥]))|\\.*"
)
_BULLET = re.compile(r"(?m)^[ \t]*+-(?= +(?:\$|\\\())")  # a dash outside the mathematics is no minus
_DOUBLED_COMMAND = re.compile(r"\\\\(?<!\\\\\\)(?:[lg]eq?|in)\b")
_DOLLARS = re.compile(r"(?<![^\s(])\$\$?[^$`]*[-+=<>][^$`]*(?:(?<=\S)\$|\s\$\$?(?![\w.]))(?!\w)")


def is_latex(text: str) -> bool:
    if "\\" in text and any(found["command"] for found in _BACKSLASH.finditer(text)):
        return True
    return "$" in text and bool(_DOUBLED_COMMAND.search(text) or _DOLLARS.search(_BACKSLASH.sub(blank, text)))


def from_latex(original: str, remarks: list[Remark], notices: list[str]) -> str:
    notices.append("The text is read as LaTeX.")
    text = _BULLET.sub(blank, _without_comments(_undoubled(original), remarks, notices))
    text = _with_hidden_conditions(text)
    if found := re.search(rf"\\({'|'.join(_REFUSED)})(?![A-Za-z])", text):
        tokens = Tokens(original, " " * found.start() + "?")
        raise tokens.error(f"\\{found[1]} {_REFUSED[found[1]]}")
    layout = (
        rf"\\begin\{{(?:array|tabular|align(?:ed)?at\*?)\}}(?:\[\w\])?{_GROUP}|\\(?:begin|end)\{{[\w*]+\}}"
        rf"|\\(?:{_HIDDEN})\*?(?:\[[^\]\n]*\])?{_GROUP}|\\underset{_GROUP}|\\(?:{_LAYOUT})(?![A-Za-z])"
        rf"|\\(?:{_BRACKETS})(?![A-Za-z])(?:\.|\\\{{(?!\s*0\s*,)|\\\}}(?<![01]\\right\\\}})(?<![01] \\right\\\}}))?"
    )
    text = re.sub(r"\\\\\*?(?:\[[^\]\n]*\])?", lambda found: padded("\n", found), text)
    text = re.sub(layout, blank, text)
    text = re.sub(
        r"[0-9]{1,3}(?:\\,[0-9]{3})+", lambda found: padded(found[0].replace("\\,", ""), found), text
    )
    text = re.sub(r"\\[\[\]]|\$\$", " \n", text)
    text = re.sub(r"\\[ ,;:!()]|(?<!\\)[$~]|(?<![\\A-Za-z])&|(?<!\\)&(?![A-Za-z])", blank, text)
    text = re.sub(r"\\([A-Za-z]+)", lambda found: padded(_SYMBOLS.get(found[1], found[0]), found), text)
    for _ in range(3):  # fonts within fonts
        text = re.sub(rf"\\(?:{_FONTS})\*? *(?:\{{([^{{}}]*)\}}|(?<= )(\w))", _words, text)
    text = re.sub(rf"(?<=max|min|ize|ise)[ }}]*_(?:{_GROUP}|\w)", blank, text)  # the variables under the word
    text = re.sub(r"(?<=max|min)( *)\\\{(.*)\\\}", _set_of_solutions, text)
    text = re.sub(r"(?<=\w) *_ *(?:\{([\w ,]*)\}|(\w+))", _subscript, text)
    text = re.sub(r"\\[dt]?frac *(?:\{([^{}]*)\}|([0-9])) *(?:\{([^{}]*)\}|([0-9]))", _fraction, text)
    text = re.sub(
        r"(?<![0-9])([0-9]+)\{,\}([0-9]+)", lambda found: padded(f"{found[1]},{found[2]}", found), text
    )
    text = re.sub(r"(?<!\\)[{}](?!\s*0\s*,\s*1\s*\})(?<!,1\})(?<!, 1\})", " ", text)
    return re.sub(r"\\([{}$&%#_])", r" \1", text)


def _with_hidden_conditions(text: str) -> str:
    """Bring out a condition that stands under 'max' or in an equation's tag. Both are otherwise left out."""

    def on_its_own_line(found: re.Match[str]) -> str:
        group = found["under"] or found["set_under"]
        if not re.search(r"\\(?:in|[lg]eq?)(?![A-Za-z])|[∈<>≤≥]", group):
            return found[0]
        return padded(f"\n{group[1:-1]}\n{found['word'] or ''}", found)

    def as_remark(found: re.Match[str]) -> str:
        return padded(f" ({found[1]})", found) if kinds_named(found[1]) else found[0]

    word = r"\\(?:max|min)|\\\w+\*?\{(?i:m(?:ax|in)\w*)\}"
    under = rf"(?P<word>{word})(?:\\limits)? *_(?P<under>{_GROUP})|\\underset(?P<set_under>{_GROUP})"
    return re.sub(r"\\tag\*?\{([^{}]*)\}", as_remark, re.sub(under, on_its_own_line, text))


def _undoubled(text: str) -> str:
    """Remove the extra backslashes that Markdown needs before a brace, an underscore or every command."""
    text = re.sub(r"(?<!\\)\\(\\\{[-0-9,; .…a-z\\]*?)\\(\\\})", r" \1 \2", text)
    if _DOUBLED_COMMAND.search(text):
        text = re.sub(r"(\\+)\1", lambda found: found[1].rjust(len(found[0])), text)
    return re.sub(r"(?<=\w)\\_(?=[\w{])", " _", text)


def _without_comments(text: str, remarks: list[Remark], notices: list[str]) -> str:
    """Any other backslash still opens a comment. Here that may be a surprise, so those with a number are named."""
    dropped: list[str] = []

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
    cleaned = re.sub(
        rf"(?m)(?P<kept>{kept})|\\\*(?:[^\\]|\\(?!\*))*?\*\\|(?:\\|(?<!\S)[%#]).*", comment, text
    )
    if dropped:
        notices.append(
            f"No known LaTeX command follows the backslash, so this is a comment: {some(dropped)}."
        )
    return cleaned


def _words(found: re.Match[str]) -> str:
    """Words after a row's right-hand side are a remark, unless they are keywords."""
    words = (found[1] or found[2] or "").strip()
    before = found.string[max(0, found.start() - 60) : found.start()]
    known = "|".join(map(keywords.pattern, ["and_", "or_", "all_", "binary", "integer"]))
    is_remark = re.search(r"[<>=] *-?[0-9.]+,?  +\Z", before) and not re.match(
        rf"(?i)\(|(?:for|{known})\b", words
    )
    if before.rstrip(" ").endswith("_"):
        return padded("{" + words + "}", found)
    return (f"({words})" if is_remark and words else words).rjust(len(found[0]) - 1).ljust(len(found[0]))


def _set_of_solutions(found: re.Match[str]) -> str:
    """max { objective : rows }"""
    return found[1] + "  " + re.sub("[:|]", "\n", found[2], count=1) + "  "


def _subscript(found: re.Match[str]) -> str:
    index = found[2] or re.sub("[ ,]+", "_", found[1].strip())
    return padded(f"_{index}", found)


def _fraction(found: re.Match[str]) -> str:
    top, bottom = (found[1] or found[2] or "").strip(), (found[3] or found[4] or "").strip()
    if not re.fullmatch("[0-9.]+", top):
        top = f"({top})"
    if not re.fullmatch("[0-9.]+", bottom):
        bottom = f"({bottom})"  # the parser refuses that
    return f"{top}/{bottom}".rjust(len(found[0]) - 1).ljust(len(found[0]))
