"""Whole documents, in Markdown or LaTeX: a handout, a blank worksheet, its key, and a table of answers."""

from collections.abc import Iterable, Sequence
from math import isqrt

from balasviz.explain.diagram import Graph, Legend
from balasviz.explain.opening import opening_of
from balasviz.explain.standard import column_changes, differs_in_more_than_signs, signs_turned, standard_lines
from balasviz.explain.story import Story, TableRow
from balasviz.export import drawing, escaping, trace
from balasviz.export.paper import mathematics
from balasviz.formats.writers import write_text
from balasviz.problem.standard import StandardForm
from balasviz.scene.replay import Replay

_MOST_ANSWER_LINES = 60
_PAGE_WIDTH = 150  # So many characters of mathematics fit across a page.
_MOST_LINES_SIDE_BY_SIDE = 20  # Two forms that stand side by side cannot break across pages.
_MOST_BESIDE_A_TASK, _ROOM_FOR_A_MOVE = 60, 12  # These widths are in characters.
_PREAMBLE = r"""\documentclass[10pt,fleqn]{article}
\usepackage[T1]{fontenc}
\usepackage[utf8]{inputenc}
\usepackage{amsmath,mathptmx,courier,textcomp,array,booktabs,longtable,graphicx,tikz}
\usepackage[a4paper,landscape,margin=15mm,footskip=8mm]{geometry}
\setlength{\parindent}{0pt}
\setlength{\mathindent}{0pt}
\allowdisplaybreaks
\begin{document}"""
_ANSWERS_IN_A_COLUMN = 32
_SHRINK_TO_FIT = r"""\ifdim\wd0>\linewidth\sbox0{\resizebox{\linewidth}{!}{\usebox0}}\fi
\ifdim\dp0>0.85\textheight\sbox0{\resizebox*{!}{0.85\textheight}{\usebox0}}\fi
\usebox0"""


class Markdown:
    """Writes the parts of a document in Markdown. The subclass `Latex` writes the same parts in LaTeX."""

    name_line = "Name: " + "\\_" * 40

    def page(self, title: str, parts: Iterable[str]) -> str:
        """Return a titled page made of `parts`, which are Markdown already."""
        return "\n\n".join([f"# {escaping.markdown(title)}", *parts])

    def document(self, pages: Iterable[str]) -> str:
        return '\n\n<div style="break-after: page"></div>\n\n'.join(pages) + "\n"

    def one_page_table(self, head: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
        return "\n".join(trace.markdown_lines(head, rows))

    def section(self, title: str, body: str) -> str:
        return f"## {title}\n\n{body}"

    def side_by_side(self, left: str, right: str, left_share: float) -> str:
        """Put two parts in columns, of which the left has this share of the width. Markdown has no columns."""
        return f"{left}\n\n{right}"

    def problem(self, form: StandardForm, with_standard_form: bool) -> str:
        binary = all(v.is_binary for v in form.model.variables)
        text = write_text(form.model, declare=False) + ("all variables binary" if binary else "")
        parts = [self.section("The problem", self.verbatim(text))]
        if with_standard_form:
            parts.append(self.section("Standard form", self.verbatim("\n".join(standard_lines(form)))))
        return "\n\n".join(parts)

    def prose(self, text: str) -> str:
        return escaping.markdown(text)

    def verbatim(self, text: str) -> str:
        return escaping.fenced(text)

    def table(self, head: Sequence[str], rows: Iterable[TableRow], room: trace.Widths | None = None) -> str:
        """Return the table of steps. `room` gives the least widths of a worksheet's columns, which Markdown ignores."""
        return "\n".join(trace.markdown_table(head, rows))

    def tree(self, title: str, tree: Graph, legend: Legend) -> str:
        """Return a section that shows the tree as indented text, which needs no legend."""
        return self.section(title, escaping.fenced(drawing.outline(tree)))


class Latex(Markdown):
    name_line = r"\vspace{-\baselineskip}\hfill Name: \rule{80mm}{0.4pt}"

    def page(self, title: str, parts: Iterable[str]) -> str:
        return "\n\n".join([rf"{{\LARGE {escaping.latex(title)}}}", *parts])

    def document(self, pages: Iterable[str]) -> str:
        """Join the pages into one LaTeX document. Each begins on a new sheet, with its own page numbers."""
        body = "\n\n\\clearpage\\setcounter{page}{1}\n".join(pages)
        return f"{_PREAMBLE}\n\n{body}\n\n\\end{{document}}\n"

    def one_page_table(self, head: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
        """Return a table that fits on one page: it is split into blocks side by side, and shrunk if need be."""
        length, tables = max(_ANSWERS_IN_A_COLUMN, isqrt(12 * len(rows))), []
        opening = rf"\begin{{tabular}}[t]{{{'l' * len(head)}}}\toprule"
        heading, *lines = (trace.latex_row(row) + r" \\" for row in [head, *rows])
        for start in range(0, len(lines), length):
            body = lines[start : start + length]
            tables.append("\n".join([opening, heading, r"\midrule", *body, r"\bottomrule\end{tabular}"]))
        return "\\medskip\\sbox0{" + "\\quad\n".join(tables) + "}\n" + _SHRINK_TO_FIT

    def section(self, title: str, body: str) -> str:
        return f"\\subsection*{{{title}}}\n{body}"

    def side_by_side(self, left: str, right: str, left_share: float) -> str:
        parts = [(left, left_share), (right, 0.98 - left_share)]
        boxes = (
            f"\\begin{{minipage}}[t]{{{share:.2f}\\linewidth}}\n{part}\n\\end{{minipage}}"
            for part, share in parts
        )
        return "\\bigskip" + "\\hfill\n".join(boxes) + "\\medskip"

    def problem(self, form: StandardForm, with_standard_form: bool) -> str:
        """State the problem as mathematics. Its standard form, if asked for, goes beside it where both fit."""
        typed = mathematics.as_typed(form.model)
        parts = [self.section("The problem", mathematics.aligned(typed, _PAGE_WIDTH))]
        if not with_standard_form:
            return parts[0]
        standard = mathematics.in_standard_form(form)
        parts.append(self.section("Standard form", mathematics.aligned(standard, _PAGE_WIDTH)))
        is_wide = max(typed.width, standard.width) > _PAGE_WIDTH // 2
        if is_wide or max(len(typed.rows), len(standard.rows)) > _MOST_LINES_SIDE_BY_SIDE:
            return "\n\n".join(parts)
        return self.side_by_side(parts[0], parts[1], left_share=0.49)

    def prose(self, text: str) -> str:
        return rf"\smallskip {escaping.latex(text)}"

    def verbatim(self, text: str) -> str:
        lines = [(r"\quad " if line.startswith(" ") else "", line.strip()) for line in text.splitlines()]
        body = "\\par\n".join(indent + escaping.latex(words) for indent, words in lines)
        return f"{{\\raggedright {body}\\par}}"

    def table(self, head: Sequence[str], rows: Iterable[TableRow], room: trace.Widths | None = None) -> str:
        """Return the table of steps. With `room`, the least widths of its columns, it is one to fill in by hand."""
        return "\n".join(trace.latex_table(head, rows, room))

    def tree(self, title: str, tree: Graph, legend: Legend) -> str:
        """Return a section that draws the tree with its legend, and is never split across pages."""
        body = self.section(title, f"\\centering\n{drawing.tikz(tree, legend)}")
        return f"\\par\\bigskip\\begin{{minipage}}{{\\linewidth}}\n{body}\n\\end{{minipage}}"


STYLES = {".md": Markdown(), ".tex": Latex()}


def _has_two_forms(story: Story) -> bool:
    return story.in_standard_form and differs_in_more_than_signs(story.run.form)


def _statement(style: Markdown, story: Story) -> list[str]:
    """Return the parts that state the problem. A standard form that differs only in signs gets just a remark."""
    form, has_two_forms = story.run.form, _has_two_forms(story)
    remark = signs_turned(form) if story.in_standard_form and not has_two_forms else ""
    return [style.problem(form, has_two_forms), *([style.prose(remark)] if remark else [])]


def worked_solution(replay: Replay, steps: range, style: Markdown, has_ending: bool) -> list[str]:
    """Return the parts of a worked solution: the opening, the steps, the diagram and, with `has_ending`, the answer."""
    story, timeline, diagram = replay.story, replay.timeline, replay.view.diagram
    opening = opening_of(story)
    parts = [style.prose(opening.story)] if opening.story else []
    parts += _statement(style, story)
    parts += map(style.prose, [*opening.paragraphs, *(f"Note: {notice}" for notice in opening.notices)])
    table = style.table(story.headings(), (story.table_row(timeline.step(number)) for number in steps))
    note = f"{style.prose(story.table_note)}\n\n" if story.table_note else ""
    parts.append(style.section(story.table_title, note + table))
    if diagram.is_tree or steps.stop <= 2 * drawing.MOST_NODES:
        graph = drawing.marked_picture(diagram, steps[-1])
        parts.append(style.tree(diagram.title, graph, drawing.legend_for(diagram, [graph])))
    if has_ending:
        lines = list(story.report.answer_lines(timeline.answer()))
        if len(lines) > _MOST_ANSWER_LINES:
            lines[_MOST_ANSWER_LINES:] = [
                f"… and {len(lines) - _MOST_ANSWER_LINES:,} more lines, which balasviz solve prints"
            ]
        parts.append(style.section("The answer", style.verbatim("\n".join(lines))))
    return parts


def blank_worksheet(replay: Replay, style: Markdown, instructions: str, rows: int) -> list[str]:
    """Return the parts of a blank worksheet: a line for a name, the problem, and a table with `rows` empty rows.

    It leaves out the problem's story, because that comes from a comment in the file, which may give the answer away.
    """
    story, head, form = replay.story, replay.story.headings(), replay.run.form
    statement = _statement(style, story)
    if story.in_standard_form and (changes := column_changes(form)):
        statement.append(style.prose(changes))
    top = ["\n\n".join(statement), style.section("Your steps", style.prose(instructions))]
    typed = mathematics.as_typed(form.model)
    is_small = typed.width <= _MOST_BESIDE_A_TASK and len(typed.rows) <= _MOST_LINES_SIDE_BY_SIDE
    if is_small and not _has_two_forms(story):  # This leaves room for the whole table on the same page.
        top = [style.side_by_side(top[0], top[1], left_share=0.36)]

    numbered = head[0] == "step"
    blank = [TableRow([k if numbered else "", *[""] * (len(head) - 1)], "") for k in range(rows)]
    table = style.table(head, blank, {"move": _ROOM_FOR_A_MOVE, **story.room_to_write})
    note = [style.prose(story.table_note)] if story.table_note else []
    return [style.name_line, *top, *note, table, style.prose("Your answer: z =")]
