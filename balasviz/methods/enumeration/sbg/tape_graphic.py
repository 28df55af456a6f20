"""The two tapes as a graphic, with a chip for each note. tapes.js draws it on the web."""

from collections.abc import Sequence
from dataclasses import dataclass

from balasviz.export.paper.slide_pictures import latex_line, latex_span, latex_stack
from balasviz.problem.standard import Integers
from balasviz.scene.graphics import OwnGraphic
from balasviz.scene.spans import Line, Span


@dataclass(frozen=True)
class Chip:
    text: Span
    mark: Span  # This stands in front of the text.
    number: str = ""
    fixed: Integers | None = None  # The note refers to the branch with these fixed variables.


def _labelled(name: str, latex: str) -> str:
    label = latex_span(Span(name, "strong"))
    return rf"\makebox[18mm][l]{{{label}}}\parbox[t]{{127mm}}{{\raggedright\strut {latex}}}"


@dataclass(frozen=True)
class Tapes(OwnGraphic):
    band_height = 12

    title: str
    footer: Line
    tapes: Sequence[tuple[str, Sequence[Chip]]]
    path: Sequence[Span] = ()  # This is a label, and then the path with the levels that a note counts.

    def latex(self) -> str:
        lines = []
        for name, notes in self.tapes:
            chips = " ".join(rf"\mbox{{{latex_line([note.mark, note.text])}}}" for note in notes)
            lines.append(_labelled(name, chips))
        if self.path:
            lines.append(_labelled(self.path[0].text.strip(), latex_line(list(self.path[1:]))))
        return latex_stack(lines)
