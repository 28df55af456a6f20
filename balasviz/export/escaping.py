"""Users' text stays text, in every format."""

import re
import unicodedata

_LATEX = {char: f"\\{char}" for char in "&%$#_{}"}
_LATEX |= {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
_LATEX |= {
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
}
_LATEX |= {'"': r"\textquotedbl{}", "`": r"\textasciigrave{}", "'": r"\textquotesingle{}", "’": "'"}
_LATEX |= {"-": r"\ensuremath{-}", "…": r"\ldots{}", "\N{NO-BREAK SPACE}": "~"}
# The other small Greek letters go by their Unicode names.
_MATH = {"Γ": r"\Gamma", "Φ": r"\Phi", "Ψ": r"\Psi", "φ": r"\varphi"}
_MATH |= {"ȳ": r"\bar{y}", "Ḡ": r"\bar{G}", "F̄": r"\bar{F}", "′": "'"}
_MATH |= {"∅": r"\emptyset", "≤": r"\leq", "≥": r"\geq", "→": r"\to", "·": r"\cdot", "×": r"\times", "−": "-"}
_MATH |= {"•": r"\bullet", "★": r"\star", "✗": r"\times", "○": r"\circ", "r̄": r"\bar{r}", "✓": r"\surd"}
_MATH |= {"▶": r"\triangleright", "▮": r"\mid", "▪": r"\bullet", "↓": r"\downarrow", "↑": r"\uparrow"}
_INDEXED = r"(?<![\w\\])([a-z])([0-9]+)(?!\w)(′?)"  # such as x12
_PDFLATEX_KNOWS = re.compile("[ -~À-ÖØ-öø-ĥĨ-ķĹ-ľŁ-ňŊ-ťŨ-ž]")


def latex(text: str) -> str:
    """x1 gets a subscript. A letter that pdflatex has no font for is written as its code point."""

    def spelt(found: re.Match[str]) -> str:
        char = found[0]
        if found[1]:
            return rf"\ensuremath{{{found[1]}{found[3] and chr(39)}_{{{found[2]}}}}}"
        if char in _MATH:
            return rf"\ensuremath{{{_MATH[char]}}}"
        if char == "-" and text[found.start() - 1 : found.start()].isalnum():
            return "-{}"
        if char in _LATEX or _PDFLATEX_KNOWS.match(char):
            return _LATEX.get(char, char)
        greek = re.fullmatch(r"GREEK SMALL LETTER (?!OMICRON)(\w+)", unicodedata.name(char, ""))
        if greek and "α" <= char <= "ω":
            return rf"\ensuremath{{\{greek[1].lower().replace('lamda', 'lambda')}}}"
        return f"{{[}}U+{ord(char):04X}{{]}}"

    return re.sub(f"{_INDEXED}|[Fr]\u0304|.", spelt, text)


def markdown(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|&~$#!@]|(?<=\w):(?=//)|(?<=www)\.", r"\\\g<0>", text)


def fenced(text: str) -> str:
    fence = "`" * max(3, *(len(run) + 1 for run in re.findall("`*", text)))
    return f"{fence}text\n{text.rstrip()}\n{fence}"


def csv_cell(cell: str | int) -> str | int:
    """A spreadsheet would run text that starts like a formula."""
    risky = isinstance(cell, str) and cell.lstrip()[:1] in tuple("=+-@")
    return f"'{cell}" if risky and not re.fullmatch(r"-[0-9]+(\.[0-9]+)?", str(cell)) else cell


def dot(text: str) -> str:
    return (
        '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;").replace("\n", "\\n") + '"'
    )
