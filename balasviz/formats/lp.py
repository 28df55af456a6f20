"""CPLEX LP with the ceremony optional, which is also the syntax for typing a problem."""

import re

from balasviz.formats.declarations import apply_declaration, cut_declarations
from balasviz.formats.expressions import SENSES, ExpressionParser
from balasviz.formats.oversize import refuse_oversize
from balasviz.formats.slips import check_slips, with_plain_relations, without_punctuation
from balasviz.formats.tokens import RELATION, without_comments
from balasviz.problem.domains import Kind
from balasviz.problem.draft import Draft
from balasviz.problem.errors import closest
from balasviz.problem.numbers import read_number

COMMENT = r"\\\*(?:[^\\]|\\(?!\*))*?\*\\|\\.*|#(?<!\S#).*"
_SECTIONS = {
    "rows": "subject to|such that|st|s.t.|s.t|st.|s. t.|constraints|lazy constraints|user cuts",
    "bounds": "bounds|bound",
    "binary": "binary|binaries|bin",
    "integer": "general|generals|gen|integer|integers|int",
    "semi-continuous variables": "semi|semis",
    "special ordered sets (SOS)": "sos|sos1|sos2",
    "general and indicator constraints": "general constraints|indicators|gencons|pwlobj|pwl",
    "stages": "stages",
    "end": "end",
}
KEYWORDS = {word: section for section, words in _SECTIONS.items() for word in words.split("|")}
_FIRST_WORDS = {keyword.split()[0] for keyword in KEYWORDS}
_SUBJECT_TO = re.compile(r"(?i)(?<![\w.])(?:subject\s+to|such\s+that|s\.\s?t\b|st\b)")


class LpParser(ExpressionParser):
    comment = COMMENT

    def __init__(self, text: str) -> None:
        cleaned = without_comments(with_plain_relations(text), self.comment)
        self._text, self._declarations = cut_declarations(without_punctuation(cleaned))
        refuse_oversize(self._text, self.fold_case)
        super().__init__(text, self._text)
        self._section = "objective"

    def _keyword(self) -> tuple[str, int]:
        """The section that starts here, if one does, and the number of words in its keyword."""
        tokens = self.tokens
        word = tokens.now.word
        if word not in _FIRST_WORDS:
            return "", 0
        if (pair := f"{word} {tokens.peek().word}") in KEYWORDS and not tokens.peek().starts_line:
            return KEYWORDS[pair], 2
        section, after = KEYWORDS.get(word, ""), tokens.peek()
        if section == "rows":
            return (section, 1) if self._section == "objective" else ("", 0)
        if word == "semi" and after.kind == "-" and tokens.peek(2).word == "continuous":
            return section, 3
        if not section or not tokens.now.starts_line:
            return "", 0
        if tokens.now.text in self.draft.variables and self._section in ("binary", "integer"):
            is_listed = self.draft.variables[tokens.now.text].kind is None and after.kind != "end"
            return ("", 0) if is_listed else (section, 1)
        in_row = after.kind in ("+", "-", "*", "relation") or (
            after.kind == ":" and self._line_has_relation()
        )
        return ("", 0) if in_row and not after.starts_line and section != "stages" else (section, 1)

    def _line_has_relation(self) -> bool:
        start = self.tokens.now.offset
        return bool(re.search(RELATION, self._text[start : start + 2000].partition("\n")[0]))

    def at_boundary(self) -> bool:
        return bool(self._keyword()[0]) or self.tokens.peek().kind == ":"

    def parse(self) -> Draft:
        tokens = self.tokens
        self._objective()
        while tokens.now.kind != "end":
            section, words = self._keyword()
            if section:
                for _ in range(words):
                    tokens.take()
                if section == "rows" and tokens.now.word == "the" and tokens.peek().is_name:
                    while tokens.now.word in ("the", "following", "constraints", "conditions"):
                        tokens.take()
                tokens.skip(":")
                self._section = section
                if section == "stages":
                    self._stages()
                elif section == "end":
                    self.after_end()
            elif not tokens.skip(";", ",", "."):
                self._statement()
        listed = {name for name, declared in self.draft.variables.items() if declared.kind}
        listed.update(name for declaration in self._declarations for name in declaration.names)
        for declaration in self._declarations:
            apply_declaration(self.draft, declaration, tokens.place(declaration.offset), self.spelling)
        check_slips(self.draft, listed, self.uses)
        return self.finish()

    def after_end(self) -> None:
        if self.tokens.now.kind != "end":
            raise self.tokens.expected("nothing after 'end'")

    def _statement(self) -> None:
        tokens, start = self.tokens, self.tokens.now
        if self._section in ("objective", "rows", "stages"):
            self._section = "rows"
            self._row()
        elif self._section == "bounds":
            if tokens.peek().word == "free":
                self.declared().free()
                tokens.take()
            else:
                self.add_bounds(self.comparisons(), start)
        elif self._section in ("binary", "integer"):
            kind: Kind = "binary" if self._section == "binary" else "integer"
            self.declared().declare(kind)
        else:
            raise tokens.error(f"{self._section} cannot be solved")

    def _objective(self) -> None:
        tokens = self.tokens
        if tokens.now.word not in SENSES:
            raise tokens.expected(
                "'maximize' or 'minimize'", closest(tokens.now.word, ["maximize", "minimize"])
            )
        self.draft.maximize = SENSES[tokens.take().word]
        tokens.skip(":")
        if tokens.now.word == "multi" and tokens.peek().kind == "-":
            raise tokens.error("a problem with several objectives cannot be solved")
        if not self._keyword()[0] and not self.label() and tokens.now.is_name and tokens.peek().text == "=":
            tokens.take()
            tokens.take()
        if tokens.now.kind in ("end", ";") or self._keyword()[0]:
            return
        # With no "subject to", the objective runs on only through lines that hold no relation.
        by_line = not _SUBJECT_TO.search(self._text)
        total = self.expression(by_line)
        while by_line and tokens.now.kind in ("+", "-") and not self._line_has_relation():
            total.add(self.expression(by_line), 1)
        self.set_objective(total)
        if not (
            self._keyword()[0] or tokens.now.kind in ("end", ";", ",") or (by_line and tokens.now.starts_line)
        ):
            raise tokens.expected("+, - or 'subject to'")

    def _row(self) -> None:
        tokens, start = self.tokens, self.tokens.now
        if start.word in SENSES and (tokens.peek().is_name or tokens.peek().kind == "number"):
            raise tokens.error("a problem has only one objective")
        if start.kind == "(" and tokens.peek().kind == "number" and tokens.peek(2).kind == ")":
            tokens.take()
        label = self._list_number() or self._long_label() or self.label()
        if not label and start.kind in ("+", "-") and self.draft.rows and not self._line_has_relation():
            line = tokens.place(start.offset).line
            self.draft.notice(f"Line {line} starts a new row, because a right-hand side ends with its line.")
        if tokens.now.word in ("s1", "s2") and tokens.peek().kind == ":":
            raise tokens.error("special ordered sets (SOS) cannot be solved")
        if tokens.now.kind == "relation" and not label:
            raise tokens.expected("the left side of a row")
        self.add_rows(label, self.comparisons(), start)
        if not (tokens.now.starts_line or tokens.now.kind in (";", ",", ".") or self.at_boundary()):
            raise tokens.expected("+, - or the end of the row")

    def _list_number(self) -> str:
        """The '2.' of a list whose rows are numbered 1., 2., 3."""
        rows, token = self.draft.rows, self.tokens.now
        previous = rows[-1].name if rows else "0"
        in_step = previous.isascii() and previous.isdigit() and token.text == f"{int(previous[:9]) + 1}."
        return (
            self.tokens.take().text[:-1]
            if in_step and self.tokens.peek().offset > token.offset + len(token.text)
            else ""
        )

    def _long_label(self) -> str:
        """A row's name of several words, such as 'first shift:'."""
        tokens, words = self.tokens, 1
        while (
            tokens.peek(words).kind in ("name", "number") and not tokens.peek(words).starts_line and words < 8
        ):
            words += 1
        if words == 1 or tokens.now.kind != "name" or tokens.peek(words).kind != ":":
            return ""
        return " ".join([tokens.take().text for _ in range(words + 1)][:-1])

    def _stages(self) -> None:
        tokens = self.tokens
        if tokens.now.text != "t" or tokens.peek().text != "=" or self.draft.stages:
            raise tokens.expected("one list of stages, as in: stages t = 0, 1, 2")
        tokens.take()
        at = tokens.take().offset + 1
        values = []
        for item in self._text[at:].partition("\n")[0].rstrip(" \t;").split(","):
            values.append(read_number(item.strip(), tokens.place(at + len(item) - len(item.lstrip()))))
            at += len(item) + 1
        self.draft.stages = values
        while not tokens.now.starts_line:
            tokens.take()


def read_lp(text: str) -> Draft:
    return LpParser(text).parse()
