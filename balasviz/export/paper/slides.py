"""A Beamer deck: the problem, a frame for each step, and the answer. Each picture keeps its place."""

from collections.abc import Collection

from balasviz.export import escaping
from balasviz.export.paper import mathematics
from balasviz.export.paper.slide_pictures import COLOURS, latex_column, picture
from balasviz.scene import common
from balasviz.scene.cursor import Cursor
from balasviz.scene.frame import Frame
from balasviz.scene.graphics import Graphic, Grid, List, Map, OwnGraphic, Text, Tree
from balasviz.scene.replay import Replay

_PREAMBLE = r"""\documentclass[aspectratio=169,t,fleqn]{beamer}
\usepackage[T1]{fontenc}
\usepackage[utf8]{inputenc}
\usepackage{helvet,textcomp,tikz}
\setbeamertemplate{navigation symbols}{}
\setbeamersize{text margin left=5mm, text margin right=5mm}
\setbeamerfont{frametitle}{size=\normalsize, series=\bfseries}
\setbeamercolor{frametitle}{fg=key}
\setlength{\fboxsep}{0pt}
\setlength{\fboxrule}{0.1mm}
\setlength{\mathindent}{0pt}
\newsavebox{\fitted}
% \slot{width}{height}{side}{picture}: the picture is shrunk if it must be, and never moves its neighbours.
\newcommand{\slot}[4]{\sbox{\fitted}{\scriptsize #4}%
  \ifdim\wd\fitted>#1\sbox{\fitted}{\resizebox{#1}{!}{\usebox{\fitted}}}\fi
  \ifdim\dimexpr\ht\fitted+\dp\fitted\relax>#2\sbox{\fitted}{\resizebox*{!}{#2}{\usebox{\fitted}}}\fi
  \vbox to #2{\hbox{\makebox[#1][#3]{\usebox{\fitted}}}\vss}\vskip1.5mm}
\newcommand{\cell}[4]{\colorbox{#1}{\makebox[#2][#3]{\strut\smash{#4}}}}
\newcommand{\tile}[4]{\fcolorbox{white}{#1}{\parbox[b][#3][c]{#2}{\centering\leavevmode #4}}}
\newcommand{\unit}[1]{\tikz[baseline=-.6ex]\node[circle,fill=#1,text=white,inner sep=.4pt]{\tiny\bfseries 1};}
\newcommand{\struck}[1]{\sbox0{#1}\rlap{\rule[0.5ex]{\wd0}{0.4pt}}\usebox0}"""
_WIDTH, _HEIGHT, _HALF_WIDTH, _GAP = 150, 78, 73, 1.5  # These lengths and the next are in millimetres.
_TEXT_HEIGHT, _LIST_HEIGHT, _MAP_HEIGHT = 17, 3.5, 24
_CHARACTERS = 120  # A problem that is wider than this has its long sums broken into lines.
_ENLARGED = 1.25  # Pictures grow by this factor where there is room.


def _is_main_picture(graphic: Graphic) -> bool:
    """Return whether the graphic stands on the right of a slide, as a tree does."""
    return isinstance(graphic, Tree) or (isinstance(graphic, OwnGraphic) and not graphic.band_height)


def _slot(graphic: Graphic, width: int, height: float) -> str:
    """Return LaTeX that draws the graphic in a box of `width` by `height` millimetres, shrunk if it must be."""
    drawn, side = picture(graphic, width), "c" if isinstance(graphic, Tree) else "l"
    if isinstance(graphic, Grid) or _is_main_picture(graphic):
        drawn = rf"\scalebox{{{_ENLARGED}}}{{{drawn}}}"
    return rf"\slot{{{width}mm}}{{{height:.1f}mm}}{{{side}}}{{{drawn}}}"


def _band_heights(kinds: Collection[type[Graphic]]) -> dict[type[Graphic], float]:
    """Return the height in millimetres of each of these kinds of graphic that spans the whole slide."""
    own = [(kind, kind.band_height) for kind in kinds if issubclass(kind, OwnGraphic) and kind.band_height]
    heights = [(List, _LIST_HEIGHT), *own, (Text, _TEXT_HEIGHT)]
    return {kind: height for kind, height in heights if kind in kinds}


def _step_slide(frame: Frame) -> str:
    """Lay out one frame as in the terminal: the problem over the map, the tree beside them, and the text below."""
    slots = frame.replay.view.slots(frame).values()
    shown = [slot for slot in slots if slot.on_web and not (slot.lessons_only or slot.is_extra)]
    # Only the last graphic of each kind is kept, so a method's result takes the place of the problem.
    graphics = {type(graphic): graphic for graphic in (slot.as_graphic() for slot in shown)}
    bands = _band_heights(graphics)
    height = _HEIGHT - sum(bands.values()) - _GAP * len(bands)
    left_heights = {Grid: height - _MAP_HEIGHT - _GAP, Map: _MAP_HEIGHT}
    left = [_slot(graphics[kind], _HALF_WIDTH, own) for kind, own in left_heights.items() if kind in graphics]
    right = [_slot(one, _HALF_WIDTH, height) for one in graphics.values() if _is_main_picture(one)]
    parts = [rf"\hbox to {_WIDTH}mm{{{latex_column(left)}\hss{latex_column(right)}}}"]
    for kind, own in bands.items():
        parts.insert(0 if kind is List else len(parts), _slot(graphics[kind], _WIDTH, own))
    status = escaping.latex(common.status(frame))
    corner = rf"\hskip0pt plus1filll\normalfont\footnotesize\color{{quiet}}{status}"
    return _beamer_frame(escaping.latex(graphics[Text].title) + corner, parts)


def _beamer_frame(title: str, parts: list[str]) -> str:
    """Return a slide with this title, on which the `parts` are stacked. Both are in LaTeX already."""
    body = rf"\vbox to 0pt{{\vskip-4mm{latex_column(parts)}\vss}}"
    return f"\\begin{{frame}}{{\\strut {title}}}\n{body}\n\\end{{frame}}"


def _problem_slide(replay: Replay) -> str:
    statement = mathematics.as_typed(replay.run.form.model)
    width, body = 2 * min(statement.width, _CHARACTERS) + 10, mathematics.aligned(statement, _CHARACTERS)
    page = rf"\normalsize\scalebox{{{_ENLARGED}}}{{\begin{{minipage}}{{{width}mm}}{body}\end{{minipage}}}}"
    slot = rf"\slot{{{_WIDTH}mm}}{{72mm}}{{l}}{{{page}}}"
    return _beamer_frame(escaping.latex(replay.story.heading), [slot])


def slides(replay: Replay, steps: range, has_ending: bool) -> str:
    """Return a Beamer document: the problem, a slide for each of the steps, and, with `has_ending`, the answer."""
    cursor, frames = Cursor(replay), [_problem_slide(replay)]
    if has_ending:
        replay.finish_slow_work()
    for number in range(steps.start, steps.stop + 1 if has_ending else steps.stop):
        cursor.go(number)
        frames.append(_step_slide(cursor.frame()))
    colours = "\n".join(rf"\definecolor{{{name}}}{{HTML}}{{{code}}}" for name, code in COLOURS.items())
    return "\n\n".join([_PREAMBLE, colours, r"\begin{document}", *frames, "\\end{document}\n"])
