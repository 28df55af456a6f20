"""Detect a text's format from its content."""

import re
from typing import Literal, TypeAlias

from balasviz.formats import latex, lp, lpsolve
from balasviz.formats.table.cells import delimiter_of, relation_in
from balasviz.formats.table.number_reader import is_number
from balasviz.formats.tokens import blank, line_at, without_comments
from balasviz.problem.errors import InputError, Place

Format: TypeAlias = Literal["lp", "lindo", "lpsolve", "opb", "mps", "table", "xlsx"]

_SAMPLE_LENGTH = 100_000  # Of a longer text, only this many characters at each end are examined.
_MPS = re.compile(r"(?im)^[ \t]*+ROWS[ \t]*+\n(?:[ \t]*+(?:\*.*)?\n)*+[ \t]*+(?:[NLGE][ \t]|COLUMNS)")
_MPS_HEADING = re.compile(r"(?:\s*+\*.*+)*+\s*+NAME(?:[ \t][^,;\n]*+)?\n(?:ROWS|OBJSENS)")
_OPB = re.compile(r"\s*+(?:min:)?(?:\s*+[+-]?\s*+\d++\s++~?x\d++)++\s*+(?:[<>]?=\s*+[+-]?\d++\s*+)?;")
_SENSE = r"(?:max|min)(?:imi[sz]e|imum)?"
_SECTION = re.compile(r"(?im)^[ \t]*+(?:subject\s+to|such\s+that|s\.t\.|st\b|stages\b|end[ \t]*$)")
_LINDO = re.compile(r"(?im)^[ \t]*+(?:!|title[ \t])|[ \t]!(?!=)|^[ \t]*+end\s++(?:int\w*|gin|sub|slb|free)\s")
_UNSIGNED_TERMS = re.compile(r"x\d+\s+\d+\s+~?x\d")
# Algebra has terms such as "+ 3x", whereas a table's numbers stand alone.
_ALGEBRA = re.compile(r"^[-+] ?[0-9.]* ?[^\W\d]|[\w)] ?[-+] ?[0-9.]+ ?[^\W\d]|\w ?[<>]=? ?-?\d")
_LINGO = re.compile(
    r"(?im)^[ \t]*+(?:(?:model|sets)[ \t]*:[ \t]*$(?=[^@]*;)"
    r"|(?:\[\w+\] *)?m(?:ax|in)[ \t]*=[^;<>]*;)|@(?:bin|gin|for|sum) *\("
)
_MATHPROG = re.compile(
    r"(?m)^[ \t]*+(?:var|param|set)[ \t]+[A-Za-z_]\w*+(?:[ \t]*[{;,]|[ \t]*:?=|[ \t]*[<>]=|[ \t]+\w)[^;]*+;"
)
_OTHER_LANGUAGES = {
    _LINGO: "this looks like a LINGO model, and balasviz cannot read that language. In LINGO, choose File, "
    "then Export File, then MPS Format, and give balasviz the exported file. Or edit the text: write "
    "'max:' for 'MAX =', write 'bin x;' for '@BIN(x);', and remove MODEL: and END",
    _MATHPROG: "this looks like a MathProg or AMPL model, and balasviz cannot read those languages. Convert it to "
    "an LP file with GLPK, and give balasviz that file. If your file is model.mod, run: glpsol --check "
    "-m model.mod --wlp problem.lp",
}


def detect(text: str, suffix: str = "") -> Format:
    """Return the format of a problem's text. `suffix` is the file's extension, which only decides doubtful cases."""
    if not text.strip():
        raise InputError(
            "the problem is empty. Write an objective such as 'maximize 3x1 + 2x2', and below it "
            "constraints such as 'x1 + x2 <= 1'"
        )
    sample = text if len(text) < 2 * _SAMPLE_LENGTH else f"{text[:_SAMPLE_LENGTH]}\n{text[-_SAMPLE_LENGTH:]}"
    if _MPS.search(sample) or _MPS_HEADING.match(sample):
        return "mps"
    if _is_table(sample, suffix):
        return "table"
    # An asterisk opens a comment in OPB, but in Markdown it is a bullet or starts a bold word.
    is_markdown = "**" in sample or re.match(rf"(?i)\s*+\* +\$?\\?{_SENSE}\b", sample)
    has_opb_comment = re.match(r"\s*+\*", sample) and (";" in sample or not is_markdown)
    if latex.is_latex(sample) and not has_opb_comment and not re.match(r"\s*+(?:/[/*]|!)", sample):
        return "lp"
    may_be_opb = _OPB.match(sample) and not re.search(r"(?m)^\s*+(?:int|bin)\b", sample)
    is_not_lpsolve = "~" in sample or suffix == ".opb" or "min:" not in sample
    if has_opb_comment or (may_be_opb and (is_not_lpsolve or _UNSIGNED_TERMS.search(sample))):
        return "opb"
    uncommented = without_comments(sample, f"{lpsolve.COMMENT}|{lp.COMMENT}")
    for pattern, cause in _OTHER_LANGUAGES.items():
        if ";" in uncommented and (found := pattern.search(re.sub("!.*", blank, uncommented))):
            line = line_at(uncommented, found.start())
            raise InputError(cause, Place(line, 1, sample.split("\n")[line - 1]))
    has_statements = re.match(rf"(?i)\s*+{_SENSE}\s*+:[^;<>=]*+(?:;|\Z)", uncommented) and ";" in uncommented
    if re.match(r"\s*+/[/*]", sample) or (has_statements and not _SECTION.search(uncommented)):
        return "lpsolve"
    if re.fullmatch(r"[-+0-9.,;\s]++", uncommented):
        unknown = "balasviz cannot tell which of them form the objective and which form the constraints"
        advice = (
            "Write the objective as in 'maximize 3x1 + 2x2', and below it each constraint as in 'x1 + x2 "
            "<= 1'"
        )
        place = Place(1, 1, text[:200].partition("\n")[0])
        raise InputError(f"the file holds only numbers, so {unknown}. {advice}", place)
    return "lindo" if _LINDO.search(uncommented) else "lp"


def _is_table(sample: str, suffix: str) -> bool:
    """Return whether the text is a delimited table, and not algebra that happens to contain commas."""
    delimiter = delimiter_of(sample)
    if delimiter is None:
        return suffix in (".csv", ".tsv") and not re.search(rf"(?i)\b{_SENSE}\b", sample)
    lines = [line for line in sample.split("\n") if line.strip()][:200]
    cells = [cell.strip(' "') for line in lines for cell in line.split(delimiter)]
    algebra_cells = sum(1 for cell in cells if _ALGEBRA.search(cell) and not is_number(cell))
    if suffix in (".csv", ".tsv"):
        return algebra_cells < len(cells) / 4
    if algebra_cells:
        return False
    has_words = any(re.search(r"[^\W\d]", cell) for cell in cells)
    return (has_words and not _SECTION.search(sample)) or (any(map(relation_in, cells)) and "+" not in cells)
