"""Read lp_solve's LP format and linear OPB. In both, every statement ends in a semicolon."""

import re

from balasviz.formats.expressions import ExpressionParser
from balasviz.formats.keywords import SENSES
from balasviz.formats.oversize import refuse_oversize
from balasviz.formats.suspect_names import note_stray_names
from balasviz.formats.tokens import without_comments
from balasviz.problem.advice import LP_SOLVE
from balasviz.problem.declared import Kind
from balasviz.problem.draft import Draft

COMMENT = r"/\*[\s\S]*?(?:\*/|\Z)|//.*"
OPB_COMMENT = r"^[ \t]*\*.*"
# This finds a name that has no coefficient, or that follows the right-hand side.
_OPB_OUT_OF_PLACE = re.compile(r"(?:[;:+-]|=\s*+[+-]?[0-9]++)\s*+(x[0-9]+)")
_KINDS: dict[str, Kind] = {"int": "integer", "bin": "binary", "binary": "binary"}
_REFUSED = dict.fromkeys(["sec", "sin"], "semi-continuous variables")
_REFUSED |= dict.fromkeys(["sos", "sos1", "sos2"], "special ordered sets (SOS)")


class _StatementParser(ExpressionParser):
    lines_matter = False
    tilde_negates = True

    def __init__(self, text: str, comment: str) -> None:
        cleaned = without_comments(text, comment)
        refuse_oversize(cleaned, semicolons=True)
        super().__init__(text, cleaned)

    def end_statement(self) -> None:
        if self.tokens.now.kind == "end":
            self.draft.notice(
                "The last statement does not end with a semicolon. Check that the end of the file is not "
                "missing."
            )
        elif not self.tokens.skip(";"):
            raise self.tokens.expected("+, - or ;", "In this format, every statement ends with a semicolon")

    def objective(self) -> bool:
        """Read an objective such as "max: 3x + 2y;" if one stands here. Return whether one was read."""
        tokens = self.tokens
        if tokens.now.word not in SENSES or tokens.peek().kind != ":":
            return False
        self.draft.maximize = SENSES[self.label().lower()]
        if tokens.now.kind != ";":
            self.set_objective(self.expression())
        self.end_statement()
        return True


def read_lpsolve(text: str) -> Draft:
    parser = _StatementParser(text, COMMENT)
    parser.draft.advice = LP_SOLVE
    tokens = parser.tokens
    if not parser.objective():
        # lp_solve's default was to maximise up to version 5.1 and to minimise since.
        raise tokens.expected("'max:' or 'min:' before the objective", "Write it as in 'max: 3x + 2y;'")
    while tokens.now.kind != "end":
        word = tokens.now.word if tokens.peek().is_name else ""
        if word in _REFUSED:
            raise tokens.error(
                f"balasviz does not support {_REFUSED[word]}. Remove this statement, or say the same with "
                "linear constraints"
            )
        if word in _KINDS or word == "free":
            tokens.take()
            while tokens.now.is_name:
                if tokens.now.word in _KINDS and tokens.now.text not in parser.draft.variables:
                    raise tokens.error(
                        "a new list of variables starts here, but the list before it has no semicolon. End "
                        "each list with one, as in 'bin x, y;'"
                    )
                declared = parser.declared()
                if word == "free":
                    declared.make_unbounded()
                else:
                    declared.declare(_KINDS[word])
                tokens.skip(",")
        elif tokens.now.kind != ";":
            _read_constraint(parser)
        parser.end_statement()
    listed = [name for name, declared in parser.draft.variables.items() if declared.kind]
    note_stray_names(parser.draft, listed)
    return parser.finish()


def _read_constraint(parser: _StatementParser) -> None:
    """Read one lp_solve constraint. An unlabelled inequality with a single variable becomes a bound."""
    tokens, start = parser.tokens, parser.tokens.now
    label = parser.label()
    if tokens.now.kind == "relation":  # "name: >= 2" gives an earlier constraint its other side.
        rows = enumerate(parser.draft.constraints, 1)
        earlier = next((row for i, row in rows if label == (row.name or f"R{i}")), None)
        if earlier is None:
            raise tokens.error(
                "this constraint has no left side, and no earlier constraint has the same name. Write the "
                "left side, as in 'wood: 2x + y >= 1;'",
                start,
            )
        parser.add_constraints(label, [(earlier.terms, parser.relation(), parser.signed_number())], start)
        return
    before = parser.variables_read
    sides = parser.comparisons()
    is_bound = all(len(terms) == 1 and all(terms.values()) and sign != "=" for terms, sign, _ in sides)
    if is_bound and not label and parser.variables_read == before + 1:
        parser.add_bounds(sides, start, keep_tighter=True)
    else:
        parser.add_constraints(label, sides, start)


def read_opb(text: str) -> Draft:
    parser = _StatementParser(text, OPB_COMMENT)
    parser.needs_signs = False
    parser.draft.has_infinity = False
    tokens = parser.tokens
    parser.objective()
    while tokens.now.kind != "end":
        if tokens.now.word == "soft" or tokens.now.kind == "[":
            raise tokens.error(
                "balasviz does not support soft constraints (the WBO format), which may be violated at a "
                "cost. Use an OPB file with only ordinary constraints"
            )
        start = tokens.now
        parser.add_constraints(parser.label(), parser.comparisons(), start)
        parser.end_statement()
    for declared in parser.draft.variables.values():
        declared.declare("binary")
    usual = [name for name in parser.draft.variables if re.fullmatch("x[0-9]+", name)]
    out_of_place = _OPB_OUT_OF_PLACE.findall(f";{tokens.cleaned}")
    note_stray_names(parser.draft, set(usual).difference(out_of_place), parser.alone_on_line)
    return parser.finish()
