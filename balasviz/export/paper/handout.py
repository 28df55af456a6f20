"""Whole documents, in Markdown or LaTeX: a handout, a blank worksheet, its key, and a table of answers."""

from collections.abc import Iterable, Mapping, Sequence
from math import isqrt

from balasviz.explain.diagram import Graph, Legend
from balasviz.explain.standard import differs_in_more_than_signs, signs_turned, standard_text
from balasviz.explain.story import Story, TableRow
from balasviz.explain.words import sentences
from balasviz.export import drawing, escaping, trace
from balasviz.export.paper import mathematics
from balasviz.formats.writers import write_text
from balasviz.problem.standard import StandardForm
from balasviz.scene.replay import Replay

_MOST_ANSWER_LINES = 60
_PAGE_WIDTH = 150  # characters of mathematics
_MOST_ROWS_ABREAST = 20  # two forms that stand side by side cannot break across pages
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
_SHRUNK = r"""\ifdim\wd0>\linewidth\sbox0{\resizebox{\linewidth}{!}{\usebox0}}\fi
\ifdim\dp0>0.85\textheight\sbox0{\resizebox*{!}{0.85\textheight}{\usebox0}}\fi
\usebox0"""


class Markdown:
    name_line = "Name: " + "\\_" * 40

    def page(self, title: str, parts: Iterable[str]) -> str:
        return "\n\n".join([f"# {escaping.markdown(title)}", *parts])

    def whole(self, pages: Iterable[str]) -> str:
        """Each begins on a new sheet of paper."""
        return '\n\n<div style="break-after: page"></div>\n\n'.join(pages) + "\n"

    def one_page_table(self, head: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
        lines = [trace.markdown_row(head), "|" + "---|" * len(head), *map(trace.markdown_row, rows)]
        return "\n".join(lines)

    def section(self, title: str, body: str) -> str:
        return f"## {title}\n\n{body}"

    def problem(self, form: StandardForm, with_standard_form: bool) -> str:
        binary = all(v.is_binary for v in form.model.variables)
        text = write_text(form.model, declare=False) + ("all variables binary" if binary else "")
        parts = [self.section("The problem", self.verbatim(text))]
        if with_standard_form:
            parts.append(self.section("Standard form", self.verbatim(standard_text(form))))
        return "\n\n".join(parts)

    def prose(self, text: str) -> str:
        return escaping.markdown(text)

    def verbatim(self, text: str) -> str:
        return escaping.fenced(text)

    def table(
        self, head: Sequence[str], rows: Iterable[TableRow], room: Mapping[str, int] | None = None
    ) -> str:
        return "\n".join(trace.markdown_table(head, rows))

    def tree(self, title: str, tree: Graph, legend: Legend) -> str:
        return self.section(title, escaping.fenced(drawing.outline(tree)))


class Latex(Markdown):
    name_line = r"\vspace{-\baselineskip}\hfill Name: \rule{80mm}{0.4pt}"

    def page(self, title: str, parts: Iterable[str]) -> str:
        return "\n\n".join([rf"{{\LARGE {escaping.latex(title)}}}", *parts])

    def whole(self, pages: Iterable[str]) -> str:
        body = "\n\n\\clearpage\\setcounter{page}{1}\n".join(pages)
        return f"{_PREAMBLE}\n\n{body}\n\n\\end{{document}}\n"

    def one_page_table(self, head: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
        """In several columns, and shrunk if it must be."""

        def line(row: Sequence[str]) -> str:
            return " & ".join(map(escaping.latex, row)) + r" \\"

        length, tables = max(_ANSWERS_IN_A_COLUMN, isqrt(12 * len(rows))), []
        for start in range(0, len(rows), length):
            opening = [rf"\begin{{tabular}}[t]{{{'l' * len(head)}}}\toprule", line(head), r"\midrule"]
            lines = [*opening, *map(line, rows[start : start + length]), r"\bottomrule\end{tabular}"]
            tables.append("\n".join(lines))
        return "\\medskip\\sbox0{" + "\\quad\n".join(tables) + "}\n" + _SHRUNK

    def section(self, title: str, body: str) -> str:
        return f"\\subsection*{{{title}}}\n{body}"

    def problem(self, form: StandardForm, with_standard_form: bool) -> str:
        statements = {"The problem": mathematics.as_typed(form.model)}
        if with_standard_form:
            statements["Standard form"] = mathematics.in_standard_form(form)
        parts = [
            self.section(title, mathematics.aligned(one, _PAGE_WIDTH)) for title, one in statements.items()
        ]
        if with_standard_form and all(
            one.width <= _PAGE_WIDTH // 2 and len(one.rows) <= _MOST_ROWS_ABREAST
            for one in statements.values()
        ):
            halves = (
                f"\\begin{{minipage}}[t]{{0.48\\linewidth}}\n{part}\n\\end{{minipage}}" for part in parts
            )
            return "\\bigskip" + "\\hfill\n".join(halves)
        return "\n\n".join(parts)

    def prose(self, text: str) -> str:
        return escaping.latex(text)

    def verbatim(self, text: str) -> str:
        body = "\\par\n".join(
            (r"\quad " if line.startswith(" ") else "") + escaping.latex(line.strip())
            for line in text.splitlines()
        )
        return f"{{\\raggedright {body}\\par}}"

    def table(
        self, head: Sequence[str], rows: Iterable[TableRow], room: Mapping[str, int] | None = None
    ) -> str:
        return "\n".join(trace.latex_table(head, rows, room))

    def tree(self, title: str, tree: Graph, legend: Legend) -> str:
        body = self.section(title, f"\\centering\n{drawing.tikz(tree, legend)}")
        return f"\\par\\bigskip\\begin{{minipage}}{{\\linewidth}}\n{body}\n\\end{{minipage}}"


STYLES = {".md": Markdown(), ".tex": Latex()}


def _statement(style: Markdown, story: Story) -> list[str]:
    form = story.run.form
    has_two_forms = story.in_standard_form and differs_in_more_than_signs(form)
    remark = signs_turned(form) if story.in_standard_form and not has_two_forms else ""
    return [style.problem(form, has_two_forms), *([style.prose(remark)] if remark else [])]


def handout(replay: Replay, steps: range, suffix: str) -> str:
    style = STYLES[suffix]
    return style.whole([style.page(replay.story.heading, worked(replay, steps, style))])


def worked(replay: Replay, steps: range, style: Markdown) -> list[str]:
    story, timeline, diagram = replay.story, replay.timeline, replay.view.diagram
    parts = _statement(style, story) + [style.prose(notice) for notice in replay.run.notices]
    table = style.table(story.headings(), (story.table_row(timeline.step(number)) for number in steps))
    note = f"{style.prose(story.table_note)}\n\n" if story.table_note else ""
    parts.append(style.section(story.table_title, note + table))
    if diagram.is_tree or steps.stop <= 2 * drawing.MOST_NODES:
        graph = drawing.pictured(diagram, steps[-1])
        parts.append(style.tree(diagram.title, graph, drawing.legend_for(diagram, [graph])))
    if timeline.finished and steps.stop == timeline.count:
        lines = list(story.report.answer_lines(timeline.answer()))
        if len(lines) > _MOST_ANSWER_LINES:
            lines[_MOST_ANSWER_LINES:] = [f"… and {len(lines) - _MOST_ANSWER_LINES:,} more lines"]
        parts.append(style.section("The answer", style.verbatim("\n".join(lines))))
    return parts


def to_fill_in(replay: Replay, style: Markdown, instructions: str, rows: int) -> list[str]:
    story = replay.story
    instructions = sentences(instructions, story.table_note)
    head = story.headings()
    numbered = head[0] == "step"
    blank = [TableRow([k if numbered else "", *[""] * (len(head) - 1)], "") for k in range(rows)]
    task = style.prose(instructions) + "\n\n" + style.table(head, blank, story.room_to_write)
    parts = [style.section("Your steps", task), style.prose("Your answer: z =")]
    return [style.name_line, *_statement(style, story), *parts]
