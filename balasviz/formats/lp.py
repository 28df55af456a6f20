"""Read LINDO and CPLEX LP. With most of its keywords optional, LP is also the syntax for typing a problem."""

import re
from collections import Counter

from balasviz.formats import keywords
from balasviz.formats.cleaning import CleanedText
from balasviz.formats.declaring import apply_declaration, refuse_unclear_kind
from balasviz.formats.expressions import CONSTRAINT_EXAMPLE, SECOND_OBJECTIVE, ExpressionParser
from balasviz.formats.keywords import LETTER, SENSES
from balasviz.formats.remarks import HOW_TO_DECLARE, Remark, check_titles_and_comments, refuse_unread_kinds
from balasviz.formats.suspect_names import check_suspect_names, note_stray_names
from balasviz.formats.tokens import BLOCK_COMMENT, RELATION, Token, quote, times_used
from balasviz.problem.advice import LINDO, TYPED
from balasviz.problem.declared import Kind
from balasviz.problem.draft import Draft
from balasviz.problem.errors import InputError, closest, list_in_words
from balasviz.problem.numbers import read_number

COMMENT = rf"{BLOCK_COMMENT}|\\.*|#(?<!\S#).*"
_SECTIONS = {
    "constraints": keywords.LANGUAGES["English"].subject_to + "|lazy constraints|user cuts",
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
_WORDS_ALONE = re.compile(rf"(?:{LETTER}|[\u4e00-\u9fff.' ])+")
_PROSE = re.compile(r"([^\W\d_]{3,})\b[^+*<>=≤≥]*")  # Prose starts with a word and has no operator.
_NUMBER_AND_LABEL = re.compile(r"[0-9]+\. +[^\W\d][\w ]*:")
_GLPK_SLACK = re.compile(r"~r_[0-9]+")


class LpParser(ExpressionParser):
    comment = COMMENT
    advice = TYPED

    def __init__(self, text: str) -> None:
        self._cleaned = CleanedText(text, self.comment, self.fold_case)
        self._text = self._cleaned.algebra
        super().__init__(text, self._text)
        self.draft.advice, self.draft.title = self.advice, self._cleaned.title
        self.draft.notice(*self._cleaned.notices)
        self._section = "objective"

    def _section_here(self) -> tuple[str, int]:
        """Return the section that starts at the current token and the length of its keyword in tokens, or ("", 0)."""
        tokens = self.tokens
        word = tokens.now.word
        if word not in _FIRST_WORDS:
            return "", 0
        if (pair := f"{word} {tokens.peek().word}") in KEYWORDS and not tokens.peek().starts_line:
            return KEYWORDS[pair], 2
        section, after = KEYWORDS.get(word, ""), tokens.peek()
        if section == "constraints":
            return (section, 1) if self._section == "objective" else ("", 0)
        if word == "semi" and after.kind == "-" and tokens.peek(2).word == "continuous":
            return section, 3
        if not section or not tokens.now.starts_line:
            return "", 0
        if tokens.now.text in self.draft.variables and self._section in ("binary", "integer"):
            is_listed = self.draft.variables[tokens.now.text].kind is None and after.kind != "end"
            return ("", 0) if is_listed else (section, 1)
        is_label = after.kind == ":" and self._line_has_relation()
        in_constraint = is_label or after.kind in ("+", "-", "*", "relation")
        return ("", 0) if in_constraint and not after.starts_line and section != "stages" else (section, 1)

    def _at_section(self) -> bool:
        return self._section_here()[0] != ""

    def _line_has_relation(self) -> bool:
        return bool(re.search(RELATION, self.tokens.rest_of_line()))

    def at_boundary(self) -> bool:
        return self._at_section() or self.tokens.peek().kind == ":"

    def parse(self) -> Draft:
        tokens = self.tokens
        self._read_objective()
        while tokens.now.kind != "end":
            section, keyword_length = self._section_here()
            if section:
                self._start_section(section, keyword_length)
            elif not tokens.skip(";", ",", "."):
                start = tokens.now.offset
                try:
                    self._read_statement()
                except InputError as error:
                    raise self._clearer_error(error, start) from None
        listed = {name for name, declared in self.draft.variables.items() if declared.kind}
        listed.update(name for declaration in self._cleaned.declarations for name in declaration.names)
        self._apply_declarations()
        _remove_glpk_slacks(self.draft)
        check_suspect_names(self.draft, listed, self.uses)
        note_stray_names(self.draft, listed, self.alone_on_line)
        return self.finish()

    def _start_section(self, section: str, keyword_length: int) -> None:
        """Take the tokens of a section's heading. For "stages" and "end", also read what follows."""
        tokens, keyword = self.tokens, self.tokens.now
        for _ in range(keyword_length):
            tokens.take()
        if section == "constraints" and tokens.now.word == "the" and tokens.peek().is_name:
            while tokens.now.word in ("the", "following", "constraints", "conditions"):
                tokens.take()
        tokens.skip(":")
        self._section = section
        if section == "integer" and tokens.now.kind == "end" and keyword.word.startswith("int"):
            self._cleaned.remarks.append(Remark(keyword.offset, keyword.text))  # No variables are listed.
        if section == "stages":
            self._read_stages()
        elif section == "end":
            self.after_end()

    def _apply_declarations(self) -> None:
        draft, tokens, cleaned = self.draft, self.tokens, self._cleaned
        for declaration in cleaned.declarations:
            apply_declaration(self, declaration)
        refuse_unread_kinds(draft, cleaned.remarks, tokens)
        for declaration in cleaned.declarations:
            refuse_unclear_kind(draft, declaration, tokens.place(declaration.offset))
        check_titles_and_comments(draft, cleaned.titles_and_comments, cleaned.head, tokens)

    def after_end(self) -> None:
        if self.tokens.now.kind != "end":
            raise self.tokens.expected(
                "nothing after 'end'", "Move this text above 'end', or put # before it"
            )

    def _read_statement(self) -> None:
        tokens, start = self.tokens, self.tokens.now
        if self._section in ("objective", "constraints", "stages"):
            is_first, self._section = self._section == "objective", "constraints"
            if start.is_name and tokens.peek().word == "free" and tokens.peek(2).starts_line:
                self._read_bound()
            elif not self._skip_heading(is_first):
                self._read_constraint()
        elif self._section == "bounds":
            self._read_bound()
        elif self._section in ("binary", "integer"):
            other = KEYWORDS.get(start.word, "")
            is_keyword = other in ("binary", "integer") and start.text not in self.draft.variables
            if is_keyword and not tokens.peek().starts_line:
                self._section = other  # This is the second half of "integer a, binary b".
                tokens.take()
                return
            self.declared().declare("binary" if self._section == "binary" else "integer")
        else:
            raise tokens.error(
                f"balasviz does not support {self._section}. Remove this section, or say the same with "
                "linear constraints"
            )

    def _read_bound(self) -> None:
        tokens, start = self.tokens, self.tokens.now
        if tokens.peek(2 if start.kind == "~" else 1).word == "free":
            self.declared().make_unbounded()
            tokens.take()
        else:
            self.add_bounds(self.comparisons(), start)

    def _clearer_error(self, error: InputError, start: int) -> InputError:
        """Return a clearer error if the statement at `start` is prose or part of a declaration, or else `error`."""
        line_end = start + len(self._text[start : start + 2000].partition("\n")[0])
        for declaration in self._cleaned.incomplete:
            if start <= declaration.offset <= min(line_end, self.tokens.now.offset):
                names, rest = declaration.names, self._text[declaration.end : line_end].strip(" .)")
                subject = f"this line seems to say which values {list_in_words(names)} may take"
                cause = f"{subject}, but balasviz does not understand {quote(rest)}"
                advice = f"Instead, {HOW_TO_DECLARE.format(', '.join(names[:3]))}"
                place = self.tokens.place(declaration.end)
                return InputError(
                    f"{cause}. {advice}. If those words are only a remark, put # before them", place
                )
        line = self._text[start:line_end].strip()
        prose_line = _PROSE.fullmatch(line) if self._section == "constraints" else None
        if prose_line and prose_line[1] not in self.draft.objective and prose_line[1].lower() not in SENSES:
            cause = (
                f"balasviz does not understand {quote(line)}, which has no <=, >= or = and so is not a "
                "constraint"
            )
            advice = (
                f"If it says which values the variables may take, {HOW_TO_DECLARE.format('all variables')}"
            )
            place = self.tokens.place(start)
            return InputError(f"{cause}. {advice}. If it is a remark, put # before it", place)
        return error

    def _read_objective(self) -> None:
        """Read the objective into the draft. Its word for "max" or "min" has been blanked out already."""
        tokens, maximize = self.tokens, self._cleaned.maximize
        if maximize is None:
            meant = closest(tokens.now.word, ["maximize", "minimize"])
            advice = "Start the problem with its objective, as in 'maximize 3x1 + 2x2'"
            raise tokens.expected("'maximize' or 'minimize'", f"Did you mean {meant}?" if meant else advice)
        self.draft.maximize = maximize
        tokens.skip(":")
        if tokens.peek().kind == ":" and SENSES.get(tokens.now.word, maximize) != maximize:
            raise tokens.error(
                "the objective has a word for 'maximize' and a word for 'minimize'. Remove one of them"
            )
        if tokens.now.word == "multi" and tokens.peek().kind == "-":
            raise tokens.error(
                "this file has several objectives, but balasviz can use only one. Keep one objective, and "
                "remove 'multi-objectives'"
            )
        if not self._at_section() and not self.label() and tokens.now.is_name and tokens.peek().text == "=":
            tokens.take()  # Skip the "z =" of "max z = 3x".
            tokens.take()
        if tokens.now.kind in ("end", ";") or self._at_section():
            return
        # If the text has no "subject to", the objective continues only through lines that hold no relation.
        by_line = not _SUBJECT_TO.search(self._text)
        total = self.expression(by_line)
        while by_line and tokens.now.kind in ("+", "-") and not self._line_has_relation():
            total.add(self.expression(by_line), 1)
        self.set_objective(total)
        at_end = self._at_section() or tokens.now.kind in ("end", ";", ",")
        if not at_end and not (by_line and tokens.now.starts_line):
            raise tokens.expected(
                "+, - or 'subject to'",
                "Join the objective's terms with + or -, and write 'subject to' before the constraints",
            )
        if tokens.now.kind == "," and not tokens.peek().starts_line and not self._line_has_relation():
            comma = tokens.take()
            if not self._at_section():
                raise tokens.error(
                    "this comma ends the objective, but more text follows on the line. Remove the comma, "
                    "and join the terms with + or -",
                    comma,
                )

    def _skip_heading(self, is_first: bool) -> bool:
        """Skip the current line if it is a heading, made of words used nowhere else. Return whether it was skipped.

        If `is_first`, no constraint has been read yet, and the heading is taken for "subject to" in some language.
        """
        tokens, line = self.tokens, self.tokens.rest_of_line().rstrip()
        if not tokens.now.starts_line or tokens.now.word in SENSES or not _WORDS_ALONE.fullmatch(line):
            return False
        after = tokens.peek(len(line.split()))
        if after.kind in (":", "+"):
            return False
        if line.lower() not in keywords.forms("and_") or line in self.draft.variables:
            ends_here = after.kind in ("name", "number", "(")  # A sum could not continue with these.
            if not (is_first or ends_here) or any(times_used(word, self._text) > 1 for word in line.split()):
                return False
            meaning = " that means 'subject to'" if is_first else ", so it is ignored"
            self.draft.notice(f"The line {quote(line)} is taken to be a heading{meaning}.")
            self._cleaned.remarks.append(Remark(tokens.now.offset, line))
        tokens.jump(tokens.now.offset + len(line))
        return True

    def _read_constraint(self) -> None:
        tokens, start = self.tokens, self.tokens.now
        if start.word in SENSES and (tokens.peek().is_name or tokens.peek().kind == "number"):
            raise tokens.error(SECOND_OBJECTIVE)
        if start.kind == "(" and tokens.peek(2).kind == ")" and self._is_list_mark(tokens.peek()):
            tokens.take()
        number = self._list_number()
        label = self._long_label() or self.label() or number
        looks_like_more_terms = not label and start.kind in ("+", "-") and not self._line_has_relation()
        if looks_like_more_terms and self.draft.constraints:
            line = tokens.place(start.offset).line
            self.draft.notice(
                f"Line {line} is read as the start of a new constraint, because a right-hand side cannot "
                "continue on the next line. If it belongs to the constraint above, join the two lines."
            )
        if tokens.now.word in ("s1", "s2") and tokens.peek().kind == ":":
            raise tokens.error(
                "'S1:' or 'S2:' starts a special ordered set (SOS), which balasviz does not support. Write "
                "a linear constraint instead: for 0-1 variables, x + y + z <= 1 allows at most one of them "
                "to be 1"
            )
        if tokens.now.kind == "relation" and not label:
            raise tokens.expected("the left side of a constraint", CONSTRAINT_EXAMPLE)
        self.add_constraints(label, self.comparisons(), start)
        if not (tokens.now.starts_line or tokens.now.kind in (";", ",", ".") or self.at_boundary()):
            raise tokens.expected(
                "+, - or the end of the constraint",
                "Remove this bracket, or add a matching ("
                if tokens.now.kind == ")"
                else "Start each constraint on a new line, and put # before a remark",
            )

    def _is_list_mark(self, token: Token) -> bool:
        """Return whether the token is the 2 of (2), or the ii of (ii)."""
        is_letter = re.fullmatch("[a-z]|[ivx]{2,4}", token.text) and token.text not in self.draft.variables
        return token.kind == "number" or bool(is_letter and self.tokens.peek(3).kind in ("number", "name"))

    def _list_number(self) -> str:
        """Read the "2." that numbers a constraint in a list, and return "2". Return "" if there is no such number."""
        rows, token = self.draft.constraints, self.tokens.now
        previous = rows[-1].name if rows else "0"
        is_next = previous.isascii() and previous.isdigit() and token.text == f"{int(previous[:9]) + 1}."
        has_label = token.kind == "number" and _NUMBER_AND_LABEL.match(self.tokens.rest_of_line())
        is_apart = self.tokens.peek().offset > token.offset + len(token.text)
        return self.tokens.take().text[:-1] if is_apart and (is_next or has_label) else ""

    def _long_label(self) -> str:
        """Read a label of two to eight words, such as "first shift:", and return it. Return "" if there is none."""
        tokens = self.tokens
        for words in range(1, 9):
            after = tokens.peek(words)
            if after.kind not in ("name", "number") or after.starts_line:
                break
        if words == 1 or tokens.now.kind != "name" or after.kind != ":":
            return ""
        return " ".join([tokens.take().text for _ in range(words + 1)][:-1])

    def _read_stages(self) -> None:
        tokens = self.tokens
        if tokens.now.text != "t" or tokens.peek().text != "=" or self.draft.stages:
            raise tokens.error(
                "the stages must be given once, on one line, as values of t. Write them as in 'stages t = "
                "0, 1, 2'"
            )
        tokens.take()
        offset = tokens.take().offset + 1
        values = []
        for item in self._text[offset:].partition("\n")[0].rstrip(" \t;").split(","):
            values.append(read_number(item.strip(), tokens.place(offset + len(item) - len(item.lstrip()))))
            offset += len(item) + 1
        self.draft.stages = values
        while not tokens.now.starts_line:
            tokens.take()


class LindoParser(LpParser):
    """LINDO's format is like LP, but ! starts a comment, names ignore case, and declarations follow END."""

    comment = r"!.*|^[ \t]*(?i:title)\b(?![ \t]*[-+<>=)]).*"
    fold_case = True
    advice = LINDO

    def after_end(self) -> None:
        """Read the commands after END: INT (binary), GIN (integer), SUB and SLB (upper and lower bound), and FREE."""
        tokens = self.tokens
        while tokens.now.kind != "end":
            command = tokens.now.word
            if command not in ("int", "inte", "integer", "gin", "sub", "slb", "free"):
                raise tokens.expected(
                    "INT, GIN, SUB, SLB or FREE",
                    "In a LINDO file, only these commands may follow END. Move any constraint above END",
                )
            tokens.take()
            kind: Kind = "integer" if command == "gin" else "binary"
            if command in ("sub", "slb"):
                self.declared().set_bound("<=" if command == "sub" else ">=", self.signed_number())
            elif command == "free":
                self.declared().make_unbounded()
            elif tokens.now.kind == "number":  # "INT 3" means the first three variables.
                for declared in list(self.draft.variables.values())[: int(self.number())]:
                    declared.declare(kind)
            else:
                self.declared().declare(kind)


def _remove_glpk_slacks(draft: Draft) -> None:
    """Turn each equation with a bounded slack such as ~r_1, as GLPK writes it, back into two inequalities."""
    slacks = {name for name, d in draft.variables.items() if _GLPK_SLACK.fullmatch(name) and not d.kind}
    if not slacks:
        return
    uses = Counter(name for row in draft.constraints for name in row.terms.keys() & slacks)
    rows, draft.constraints = draft.constraints, []
    for row in rows:
        own_slacks = (key for key in row.terms.keys() & slacks if uses[key] == 1 and row.terms[key] == -1)
        name = next(own_slacks, None)
        if name is None or row.relation != "=" or draft.objective.get(name):
            draft.add_constraint(row)
            continue
        slack = draft.variables.pop(name)
        terms = {key: value for key, value in row.terms.items() if key != name}
        draft.objective.pop(name, None)
        if slack.lower is not None:
            draft.add_constraint(row._replace(terms=terms, relation=">=", rhs=row.rhs + slack.lower))
        if slack.upper is not None:
            draft.add_constraint(row._replace(terms=terms, relation="<=", rhs=row.rhs + slack.upper))
        draft.notice(
            "GLPK writes a constraint with two limits as an equation with an extra variable, such as ~r_1. "
            "Each such equation is read as inequalities again, without that variable."
        )
