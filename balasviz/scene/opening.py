"""The panel with which a run opens: the problem as inequalities, its story, and what the method will do."""

from balasviz.explain.opening import Formula, Opening
from balasviz.scene.panels import Prose, Window
from balasviz.scene.spans import Line, Span, cells, shortened, text_of, wrap

_LONGEST_LINE = 100
_LONGEST_LABEL = 24


def _formula_lines(formula: Formula, indent: int, label_width: int, width: int, window: Window) -> list[Line]:
    """Return the formula after its label. It breaks between terms, and later lines start under its first term."""
    label = shortened(formula.label, _LONGEST_LABEL)
    margin = indent + label_width + 2
    lines = [[Span(" " * indent + label + " " * (margin - indent - cells(label)), "strong")]]
    used = margin
    for term in window.in_charset([Span(f"{text} ") for text in formula.terms]):
        if used + cells(term.text) > width and used > margin:
            lines.append([Span(" " * margin)])
            used = margin
        lines[-1].append(term)
        used += cells(term.text)
    return lines


def opening_panel(opening: Opening, window: Window) -> Prose:
    width = min(window.width - 2, _LONGEST_LINE)

    def paragraph(text: str, role: str = "") -> list[Line]:
        return wrap(window.in_charset([Span(text, role)]), width)

    problem = _formula_lines(opening.objective, 2, cells(opening.objective.label), width, window)
    if opening.constraints:
        problem.append([Span("  subject to", "strong")])
    label_width = min(max((cells(one.label) for one in opening.constraints), default=0), _LONGEST_LABEL)
    for constraint in opening.constraints:
        problem += _formula_lines(constraint, 4, label_width, width, window)

    blocks = [paragraph(opening.story)] if opening.story else []
    blocks += [problem, *map(paragraph, opening.paragraphs)]
    if opening.notices:
        blocks.append([line for notice in opening.notices for line in paragraph(f"Note: {notice}", "quiet")])

    lines = [line for block in blocks for line in ([], *block)]
    # Blank lines are given up, from the last to the first, if that lets all the text fit the window.
    excess, blanks = len(lines) - window.height, [k for k, line in enumerate(lines) if not text_of(line)]
    if excess > 0:
        dropped = [0, *blanks[:0:-1]][: excess if excess <= len(blanks) else 1]
        lines = [line for k, line in enumerate(lines) if k not in dropped]
    return Prose("The problem", lines)
