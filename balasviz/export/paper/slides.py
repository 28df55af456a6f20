"""A Beamer deck: the problem, the slides of each step, and the answer. No type is smaller than 8 pt."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from balasviz.explain.opening import Formula, Opening, opening_of
from balasviz.export.paper.slide_layout import GAP, arrange
from balasviz.export.paper.slide_pictures import (
    COLOURS,
    LINE,
    NOTHING,
    Picture,
    column,
    in_pages,
    line_picture,
    line_width,
    side_by_side,
    text_lines,
)
from balasviz.export.paper.type_widths import SMALLEST_TYPE
from balasviz.export.views import panels_in_view
from balasviz.scene import common
from balasviz.scene.cursor import Cursor
from balasviz.scene.frame import Frame
from balasviz.scene.graphics import Graphic, Grid, Text
from balasviz.scene.replay import Replay
from balasviz.scene.spans import Line, Span, joined, text_of
from balasviz.scene.views import OVERVIEW

_PREAMBLE = r"""\documentclass[aspectratio=169,t]{beamer}
\usepackage[T1]{fontenc}
\usepackage[utf8]{inputenc}
\usepackage{helvet,pifont,textcomp,tikz}
\setbeamertemplate{navigation symbols}{}
\setbeamersize{text margin left=4mm, text margin right=4mm}
\setlength{\fboxsep}{0pt}
\frenchspacing
\hfuzz=0.2mm \vfuzz=0.2mm
% Everything is set in this type, and larger text is enlarged from it.
\DeclareMathSizes{SIZE}{SIZE}{SIZE}{SIZE}
\newcommand{\smallest}{\fontsize{SIZE}{LINEmm}\selectfont}
% TeX's points are slightly smaller than the points of a PDF, so the whole slide is slightly enlarged.
\newcommand{\slide}[1]{\let\tiny\smallest\let\scriptsize\smallest\smallest
  \vbox to 0pt{\hbox to 0pt{\scalebox{1.005}{#1}\hss}\vss}}
\tikzset{slide/.style={x=1mm, y=-1mm, every node/.style={anchor=base west, inner sep=0pt}}}
% \area{width}{height}{picture} and \tile{fill}{width}{height}{ink}{mark} take their lengths in millimetres.
\newcommand{\area}[3]{\vbox to #2mm{\hbox to #1mm{#3\hfil}\vfil}}
\newcommand{\tile}[5]{\hbox to #2mm{\rlap{\color{#1}\vrule width\dimexpr#2mm-0.2mm height\dimexpr#3mm-0.2mm}%
  \vbox to #3mm{\vss\hbox to #2mm{\hss\color{#4}\strut#5\hss}\vss}\hss}}
\newcommand{\cell}[4]{\colorbox{#1}{\makebox[#2][#3]{\strut\smash{#4}}}}
\newcommand{\unit}[1]{\tikz[baseline=-.7ex]\node[circle,fill=#1,text=white,inner sep=.5pt]{\bfseries 1};}
\newcommand{\struck}[1]{\sbox0{#1}\rlap{\rule[0.5ex]{\wd0}{0.4pt}}\usebox0}"""

# These lengths are in millimetres.
_WIDTH, _HEIGHT = 152, 85
_GOOD_TEXT_HEIGHT, _MOST_TEXT_HEIGHT, _MOST_LABEL_WIDTH = 22, 28, 40
# Text is enlarged by the first of these factors at which it fits. They give 11, 10, 9 and 8 pt.
_FACTORS = (1.375, 1.25, 1.125, 1)
_MOST_SOLUTIONS = 8
_NO_BREAK = "\N{NO-BREAK SPACE}"
_PAGE_NUMBER = " · slide {} of {}"


def _heading(title: str, status: str) -> Picture:
    """Return the top of a slide, with the title on the left and the status on the right."""
    corner = column(text_lines([[Span(status, "quiet")]], _WIDTH / 2, _FACTORS[2]))
    room = _WIDTH - corner.width - 2 * GAP
    factor = next((one for one in _FACTORS if line_width([Span(title, "key")]) * one <= room), 1)
    left = column(text_lines([[Span(title, "key")]], room, factor))
    return side_by_side([left.padded(room, max(left.height, LINE * _FACTORS[0])), corner], 2 * GAP)


def _slide(parts: Sequence[Picture]) -> str:
    body = column(parts, GAP).padded(_WIDTH, _HEIGHT)
    return f"\\begin{{frame}}[plain]\n\\slide{{{body.latex}}}\n\\end{{frame}}"


def _formula_lines(formula: Formula, label_width: float, width: float) -> Iterator[Picture]:
    """Yield the lines of the objective function or of a constraint, which break only between its terms."""
    terms = " ".join(term.replace(" ", _NO_BREAK) for term in formula.terms)
    terms = re.sub(" (?=[≤≥=])", _NO_BREAK, terms)  # The right-hand side stays with the last term.
    lines = text_lines([[Span(terms)]], width - label_width - 2 * GAP)
    labels = text_lines([[Span(formula.label, "strong")]], label_width)
    for k in range(max(len(lines), len(labels))):
        label = column(labels[k : k + 1]).padded(label_width, LINE)
        yield side_by_side([label, column(lines[k : k + 1])], 2 * GAP)


def _opening_lines(opening: Opening, factor: float) -> list[Picture]:
    width, space = _WIDTH / factor, NOTHING.padded(0, GAP)
    formulas = [opening.objective, *opening.constraints]
    label_width = min(_MOST_LABEL_WIDTH, max(line_width([Span(one.label, "strong")]) for one in formulas))
    lines = [*text_lines([[Span(opening.story)]], width), space]
    lines += _formula_lines(opening.objective, label_width, width)
    if opening.constraints:
        lines.append(line_picture([Span("subject to", "quiet")]))
    lines += [line for one in opening.constraints for line in _formula_lines(one, label_width, width)]
    notices = [Span(f"Note: {notice}", "quiet") for notice in opening.notices]
    for paragraph in [*map(Span, opening.paragraphs), *notices]:
        lines += [space, *text_lines([[paragraph]], width)]
    return [line.enlarged(factor) for line in lines]


def _opening_slides(replay: Replay) -> list[str]:
    """Return the slide that states the problem, or several slides if the problem does not fit on one."""
    opening, heading = opening_of(replay.story), _heading(replay.story.heading, "")
    room = _HEIGHT - heading.height - GAP
    tries = [in_pages(_opening_lines(opening, factor), room) for factor in _FACTORS]
    return [_slide([heading, page]) for page in min(tries, key=len)]


def _explanation_lines(text: Text, factor: float) -> list[Picture]:
    """Return the lines of a step's explanation, or of the answer with its first few solutions."""
    first, *others = text.lines
    solutions = [line for line in others if text_of(line).startswith("★")]
    remarks = [line for line in others if not text_of(line).startswith("★")]
    if len(solutions) > _MOST_SOLUTIONS:
        solutions[_MOST_SOLUTIONS:] = [[Span("… and more solutions, which balasviz solve lists", "quiet")]]
    rest: list[Line] = [*remarks, joined(solutions), text.footer]
    return [*text_lines([first], _WIDTH, factor), *text_lines(rest, _WIDTH, min(factor, _FACTORS[2]))]


def _explanations(texts: Sequence[Text]) -> list[list[Picture]]:
    """Return the pages of each explanation, all in the largest type that leaves enough room for the pictures."""
    for factor in _FACTORS[1:]:
        lines = [_explanation_lines(text, factor) for text in texts]
        if all(sum(line.height for line in one) <= _GOOD_TEXT_HEIGHT for one in lines):
            break
    return [in_pages(one, _MOST_TEXT_HEIGHT) for one in lines]


def _graphics(frame: Frame, view: str) -> dict[str, Graphic]:
    """Return the graphics that the view shows with the explanation, by the names of their panels."""
    slots = frame.replay.view.slots(frame)
    names = [name for name in panels_in_view(frame, view) if name != "why" and not slots[name].is_extra]
    graphics = {name: slots[name].as_graphic() for name in names}
    # A slide has only one table, so a method's table of results takes the place of the problem.
    tables = [name for name, graphic in graphics.items() if isinstance(graphic, Grid)]
    return {name: graphic for name, graphic in graphics.items() if name not in tables[:-1]}


def _step_slides(frames: Sequence[Frame], graphics: Sequence[dict[str, Graphic]]) -> Iterator[str]:
    """Yield the slides of frames that have the same panels. These slides all share one layout."""
    texts = [frame.replay.view.slots(frame)["why"].as_graphic() for frame in frames]
    explanations = _explanations([text for text in texts if isinstance(text, Text)])
    text_height = max(page.height for pages in explanations for page in pages)
    titles = [(text.title, common.status(frame)) for text, frame in zip(texts, frames, strict=True)]
    top = max(_heading(title, status + _PAGE_NUMBER.format(1, 2)).height for title, status in titles)
    height = _HEIGHT - top - text_height - 2 * GAP
    arranged = arrange([[step[name] for step in graphics] for name in graphics[0]], _WIDTH, height)

    for k, ((title, status), pages) in enumerate(zip(titles, explanations, strict=True)):
        count = max(len(arranged), len(pages))
        for page in range(count):
            heading = _heading(title, status + (_PAGE_NUMBER.format(page + 1, count) if count > 1 else ""))
            picture, text = arranged[min(page, len(arranged) - 1)][k], pages[min(page, len(pages) - 1)]
            yield _slide([heading.padded(_WIDTH, top), picture.padded(_WIDTH, height), text])


def slides(replay: Replay, steps: range, has_ending: bool, view: str = OVERVIEW) -> str:
    """Return a Beamer document: the problem, each of the steps in this view, and, with `has_ending`, the answer."""
    cursor, shown = Cursor(replay), []
    if has_ending:
        replay.finish_slow_work()
    for number in range(steps.start, steps.stop + 1 if has_ending else steps.stop):
        cursor.go(number)
        shown.append((frame := cursor.frame(), _graphics(frame, view)))

    deck = _opening_slides(replay)
    for _, group in groupby(shown, lambda pair: [(name, type(one)) for name, one in pair[1].items()]):
        deck += _step_slides(*zip(*group, strict=True))
    preamble = _PREAMBLE.replace("SIZE", str(SMALLEST_TYPE)).replace("LINE", str(LINE))
    colours = "\n".join(rf"\definecolor{{{name}}}{{HTML}}{{{code}}}" for name, code in COLOURS.items())
    return "\n\n".join([preamble, colours, r"\begin{document}", *deck, "\\end{document}\n"])
