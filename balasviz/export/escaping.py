"""Escape text for each output format, so that a user's names are never read as markup."""

import re
import unicodedata

_LATEX = {char: f"\\{char}" for char in "&%$#_{}"}
_LATEX |= {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
_LATEX |= {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}"}
_LATEX |= {char: f"{{{char}}}" for char in "[]*"}
_LATEX |= {'"': r"\textquotedbl{}", "`": r"\textasciigrave{}", "'": r"\textquotesingle{}", "’": "'"}
_LATEX |= {"-": r"\ensuremath{-}", "…": r"\ldots{}", "\N{NO-BREAK SPACE}": "~"}
_LATEX |= {"▪": r"\rule[.15ex]{.45em}{.45em}", "─": r"\rule[.5ex]{.6em}{.4pt}", "–": r"\textendash{}"}
_LATEX |= {"“": r"\textquotedblleft{}", "”": r"\textquotedblright{}", "‘": r"\textquoteleft{}"}
# The commands for the other small Greek letters are made from their Unicode names.
_MATH = {"Γ": r"\Gamma", "Φ": r"\Phi", "Ψ": r"\Psi", "φ": r"\varphi"}
_MATH |= {"ȳ": r"\bar{y}", "Ḡ": r"\bar{G}", "F̄": r"\bar{F}", "′": "'"}
_MATH |= {"∅": r"\emptyset", "≤": r"\leq", "≥": r"\geq", "→": r"\to", "·": r"\cdot", "×": r"\times", "−": "-"}
_MATH |= {"•": r"\bullet", "★": r"\star", "✗": r"\times", "○": r"\circ", "r̄": r"\bar{r}", "✓": r"\surd"}
_MATH |= {"▶": r"\triangleright", "▮": r"\mid", "●": r"\bullet", "↓": r"\downarrow", "↑": r"\uparrow"}
_MATH |= {"←": r"\leftarrow", "∈": r"\in", "◀": r"\triangleleft", "▲": r"\triangle", "│": r"\mid"}
# On a slide these marks are larger, so that nobody takes them for signs of multiplication.
_ON_SLIDES = {"★": r"\ding{72}", "✗": r"\ding{55}", "✓": r"\ding{51}", "●": r"\ding{108}"}
_ON_SLIDES |= {
    "▶": r"\ensuremath{\blacktriangleright}",
    "▲": r"\ding{115}",
    "′": r"\textit{\textquotesingle}",
}
_INDEXED = r"(?<![\w\\])([a-z])([0-9]+)(?!\w)(′?)"  # This matches a name such as x12.
_CHARACTER = "[Fr]\u0304|."  # A letter with a bar over it counts as one character.
_PDFLATEX_KNOWS = re.compile("[ -~À-ÖØ-öø-ĥĨ-ķĹ-ľŁ-ňŊ-ťŨ-ž]")


def latex(text: str) -> str:
    """Escape text for LaTeX. A name such as x1 gets a subscript."""
    return re.sub(f"{_INDEXED}|{_CHARACTER}", _latex_of_match, text)


def slide_latex(text: str) -> str:
    """Escape text for a slide, where a subscript would be too small. It needs the packages pifont and amssymb."""
    return re.sub(_CHARACTER, lambda found: _ON_SLIDES.get(found[0]) or _latex_of_match(found), text)


def _latex_of_match(found: re.Match[str]) -> str:
    """Return LaTeX for one character, or for a name such as x12. What pdflatex cannot print becomes a code point."""
    char = found[0]
    if found.lastindex:
        letter, index, prime = found.groups()
        base = f"{letter}'" if prime else letter
        return rf"\ensuremath{{{base}_{{{index}}}}}"
    if char in _MATH:
        return rf"\ensuremath{{{_MATH[char]}}}"
    if char == "-" and found.string[found.start() - 1 : found.start()].isalnum():
        return "-{}"  # This is a hyphen, and not a minus sign.
    if char in _LATEX or _PDFLATEX_KNOWS.match(char):
        return _LATEX.get(char, char)
    greek = re.fullmatch(r"GREEK SMALL LETTER (?!OMICRON)(\w+)", unicodedata.name(char, ""))
    if greek and "α" <= char <= "ω":
        return rf"\ensuremath{{\{greek[1].lower().replace('lamda', 'lambda')}}}"
    return f"{{[}}U+{ord(char):04X}{{]}}"


def markdown(text: str) -> str:
    """Put a backslash before each character that Markdown would read as markup, or as part of a web address."""
    return re.sub(r"[\\`*_\[\]<>|&~$#!@]|(?<=\w):(?=//)|(?<=www)\.", r"\\\g<0>", text)


def fenced(text: str) -> str:
    """Return the text as a Markdown code block, whose fence is longer than any run of backticks in the text."""
    fence = "`" * max(3, *(len(run) + 1 for run in re.findall("`*", text)))
    return f"{fence}text\n{text.rstrip()}\n{fence}"


def csv_cell(cell: str | int) -> str | int:
    """Put an apostrophe before text that a spreadsheet would run as a formula. Negative numbers are left alone."""
    risky = isinstance(cell, str) and cell.lstrip()[:1] in tuple("=+-@")
    return f"'{cell}" if risky and not re.fullmatch(r"-[0-9]+(\.[0-9]+)?", str(cell)) else cell


def dot(text: str) -> str:
    escaped = text.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;").replace("\n", "\\n")
    return f'"{escaped}"'
