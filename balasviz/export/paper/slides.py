"""A Beamer deck: the problem, a frame for each step, and the answer. Each picture keeps its place."""

from balasviz.export import escaping
from balasviz.export.paper import mathematics
from balasviz.export.paper.slide_pictures import COLOURS, picture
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
_WIDTH, _HEIGHT, _HALF, _GAP = 150, 78, 73, 1.5  # millimetres
_TOLD, _LIST, _MAP = 17, 3.5, 24  # their heights
_CHARACTERS = 120  # of the problem's mathematics, before its rows are broken
_ENLARGED = 1.25  # where there is room


def _is_main_picture(graphic: Graphic) -> bool:
    """Return whether the graphic stands on the right of a slide, as a tree does."""
    return isinstance(graphic, Tree) or (isinstance(graphic, OwnGraphic) and not graphic.band_height)


def _slot(graphic: Graphic, width: int, height: float) -> str:
    drawn, side = picture(graphic, width), "c" if isinstance(graphic, Tree) else "l"
    if isinstance(graphic, Grid) or _is_main_picture(graphic):
        drawn = rf"\scalebox{{{_ENLARGED}}}{{{drawn}}}"
    return rf"\slot{{{width}mm}}{{{height:.1f}mm}}{{{side}}}{{{drawn}}}"


def _column(slots: list[str]) -> str:
    return r"\vbox{\offinterlineskip" + "\n".join(slots) + "}"


def _frame(frame: Frame) -> str:
    """As in the terminal: the problem over the map, the tree beside them, and the explanation below."""
    slots = frame.replay.view.slots(frame).values()
    graphics = [
        slot.as_graphic() for slot in slots if slot.on_web and not (slot.lessons_only or slot.is_extra)
    ]
    last = {type(one): one for one in graphics}  # so a method's result takes the place of the problem
    own_bands: dict[type[Graphic], float] = {
        kind: kind.band_height for kind in last if issubclass(kind, OwnGraphic) and kind.band_height
    }
    wanted: dict[type[Graphic], float] = {List: _LIST, **own_bands, Text: _TOLD}
    bands = {kind: height for kind, height in wanted.items() if kind in last}
    height = _HEIGHT - sum(bands.values()) - _GAP * len(bands)
    left = [
        _slot(last[kind], _HALF, own)
        for kind, own in ((Grid, height - _MAP - _GAP), (Map, _MAP))
        if kind in last
    ]
    right = [_slot(one, _HALF, height) for one in last.values() if _is_main_picture(one)]
    parts = [rf"\hbox to {_WIDTH}mm{{{_column(left)}\hss{_column(right)}}}"]
    for kind, own in bands.items():
        parts.insert(0 if kind is List else len(parts), _slot(last[kind], _WIDTH, own))
    status = (
        rf"\hskip0pt plus1filll\normalfont\footnotesize\color{{quiet}}{escaping.latex(common.status(frame))}"
    )
    return _beamer_frame(escaping.latex(last[Text].title) + status, parts)


def _beamer_frame(title: str, parts: list[str]) -> str:
    return f"\\begin{{frame}}{{\\strut {title}}}\n\\vbox to 0pt{{\\vskip-4mm{_column(parts)}\\vss}}\n\\end{{frame}}"


def _opening(replay: Replay) -> str:
    statement = mathematics.as_typed(replay.run.form.model)
    width, body = 2 * min(statement.width, _CHARACTERS) + 10, mathematics.aligned(statement, _CHARACTERS)
    page = rf"\normalsize\scalebox{{{_ENLARGED}}}{{\begin{{minipage}}{{{width}mm}}{body}\end{{minipage}}}}"
    return _beamer_frame(
        escaping.latex(replay.story.heading), [rf"\slot{{{_WIDTH}mm}}{{72mm}}{{l}}{{{page}}}"]
    )


def slides(replay: Replay, steps: range) -> str:
    cursor, frames = Cursor(replay), [_opening(replay)]
    has_ending = replay.timeline.finished and steps.stop == replay.timeline.count
    if has_ending:
        replay.finish_slow_work()
    for number in range(steps.start, steps.stop + 1 if has_ending else steps.stop):
        cursor.go(number)
        frames.append(_frame(cursor.frame()))
    colours = "\n".join(rf"\definecolor{{{name}}}{{HTML}}{{{code}}}" for name, code in COLOURS.items())
    return "\n\n".join([_PREAMBLE, colours, r"\begin{document}", *frames, "\\end{document}\n"])
