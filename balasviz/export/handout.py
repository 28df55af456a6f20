"""Whole documents, in Markdown or LaTeX: a handout, a blank worksheet, and its key."""

from collections.abc import Iterable, Mapping, Sequence

from balasviz.explain.diagram import Graph, Legend
from balasviz.explain.standard import standard_text
from balasviz.explain.story import TableRow
from balasviz.export import drawing, escaping, trace
from balasviz.formats.writers import write_text
from balasviz.problem.standard import StandardForm
from balasviz.scene.frame import Replay

_MOST_NODES = 60
_MOST_ANSWER_LINES = 60
_PREAMBLE = r"""\documentclass[10pt]{article}
\usepackage[T1]{fontenc}
\usepackage[utf8]{inputenc}
\usepackage{mathptmx,courier,textcomp,array,booktabs,longtable,multicol,graphicx,tikz}
\usepackage[a4paper,landscape,margin=15mm,footskip=8mm]{geometry}
\setlength{\parindent}{0pt}
\begin{document}"""


class Markdown:
    def whole(self, title: str, parts: Iterable[str]) -> str:
        return "\n\n".join([f"# {escaping.markdown(title)}", *parts]) + "\n"

    def section(self, title: str, body: str) -> str:
        return f"## {title}\n\n{body}"

    def beside(self, left: str, right: str) -> str:
        return f"{left}\n\n{right}"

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
    def whole(self, title: str, parts: Iterable[str]) -> str:
        return "\n\n".join([_PREAMBLE, rf"{{\LARGE {escaping.latex(title)}}}", *parts, "\\end{document}\n"])

    def section(self, title: str, body: str) -> str:
        return f"\\subsection*{{{title}}}\n{body}"

    def beside(self, left: str, right: str) -> str:
        return "\n".join(
            [r"\begin{multicols}{2}\raggedcolumns", left, r"\columnbreak", right, r"\end{multicols}"]
        )

    def prose(self, text: str) -> str:
        return escaping.latex(text)

    def verbatim(self, text: str) -> str:
        lines = (line.replace(" <= ", " ≤ ").replace(" >= ", " ≥ ") for line in text.splitlines())
        body = "\\par\n".join(
            (r"\quad " if line.startswith(" ") else "") + escaping.latex(line.strip()) for line in lines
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


def _statement(style: Markdown, form: StandardForm) -> list[str]:
    model = form.model
    binary = all((v.lower, v.upper) == (0, 1) for v in model.variables)
    text = write_text(model, declare=False) + ("all variables binary" if binary else "")
    standard = style.section("Standard form", style.verbatim(standard_text(form)))
    return [style.beside(style.section("The problem", style.verbatim(text)), standard)]


def handout(replay: Replay, steps: range, suffix: str, title: str = "") -> str:
    style, story, timeline, diagram = STYLES[suffix], replay.story, replay.timeline, replay.view.diagram
    parts = _statement(style, replay.run.form) + [style.prose(notice) for notice in replay.run.notices]
    table = style.table(story.headings(), story.table_rows(map(timeline.step, steps)))
    parts.append(style.section(story.table_title, table))
    if diagram.folds or steps.stop <= 2 * _MOST_NODES:
        graph = diagram.picture(steps[-1], _MOST_NODES)
        parts.append(style.tree(diagram.title, graph, diagram.legend(graph)))
    if timeline.finished and steps.stop == timeline.count:
        lines = list(story.answer_lines(timeline.answer()))
        if len(lines) > _MOST_ANSWER_LINES:
            lines[_MOST_ANSWER_LINES:] = [f"… and {len(lines) - _MOST_ANSWER_LINES:,} more lines"]
        parts.append(style.section("The answer", style.verbatim("\n".join(lines))))
    return style.whole(title or story.heading, parts)


def worksheet(replay: Replay, suffix: str, title: str, instructions: str, rows: int) -> str:
    style, story = STYLES[suffix], replay.story
    head, numbered = story.headings(), story.numbers_its_lines
    blank = [TableRow([k if numbered else "", *[""] * (len(head) - 1)], "") for k in range(rows)]
    task = style.prose(instructions) + "\n\n" + style.table(head, blank, story.room_to_write)
    parts = [style.section("Your steps", task), style.prose("Your answer: z =")]
    return style.whole(title, _statement(style, replay.run.form) + parts)
