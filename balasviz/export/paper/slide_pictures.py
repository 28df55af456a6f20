"""The stepper's graphics in LaTeX, in colour. They use the macros and the colours of slides.py."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from balasviz.export import escaping
from balasviz.scene.graphics import Graphic, Grid, List, Map, OwnGraphic, Text, Tree, TreeNode
from balasviz.scene.spans import Line, Span, cells

COLOURS = {
    **{"one": "0A6B35", "forced": "0B57B0", "key": "0B57B0", "excluded": "8B2F9E", "aside": "9A4F00"},
    **{"violated": "B3261E", "solution": "7A5B00", "zero": "5C646E", "quiet": "5C646E", "faint": "8A93A0"},
    **{"pale": "E3E9F2", "gold": "FFD95E", "out": "AEB6C1", "amber": "F3DFC8"},
}
_CELLS = {"t": "pale", "o": "out", "j": "violated", "h": "key", "w": "amber", "s": "gold"}  # by their codes
_DISCS = {
    "done": "fill=pale",
    "to-do": "densely dashed",
    "closed": "draw=violated, fill=pale",
    "waiting": "draw=aside, very thick",
    "solution": "draw=solution, very thick",
    "best": "draw=solution, fill=gold",
}
_CHAR, _BAR, _MAP_WIDTH, _MAP_HEIGHT, _MAP_LABEL = 1.4, 6, 50, 16, 5  # millimetres
_MOST_MARKED_CELLS, _MOST_SOLUTIONS = 64, 8


def latex_span(span: Span) -> str:
    roles, text = span.role.split(), escaping.latex(span.text).replace("  ", r"\quad ")
    if blocks := re.fullmatch("(█+) *", span.text):
        text = rf"\rule{{{0.6 * len(blocks[1]):.1f}mm}}{{1.5ex}}"
    if not text:
        return ""
    if "struck" in roles:
        text = rf"\struck{{{text}}}"
    colour = next((rf"\color{{{role}}}" for role in reversed(roles) if role in COLOURS), "")
    weight = r"\bfseries\boldmath{}" if {"strong", "changed", "key", "lit"} & {*roles} else ""
    return f"{{{colour}{weight}{text}}}"


def latex_line(line: Line) -> str:
    return "".join(map(latex_span, line))


def latex_stack(lines: Sequence[str]) -> str:
    return r"\vbox{\offinterlineskip" + "\n".join(rf"\hbox{{\strut {line}}}" for line in lines) + "}"


def latex_cell(span: Span, width: float, side: str, content: str = "") -> str:
    shade = "pale" if {"cross", "point"} & {*span.role.split()} else "white"
    content = content or latex_span(span._replace(text=span.text.strip()))
    return rf"\cell{{{shade}}}{{{width:.1f}mm}}{{{side}}}{{{content}}}"


def _slack(share: float) -> str:
    length = min(abs(share), 1) * _BAR
    bar = rf"\textcolor{{{'violated' if share < 0 else 'one'}}}{{\rule{{{length:.2f}mm}}{{1.4ex}}}}"
    return rf"\llap{{{bar if share < 0 else ''}}}\rule[-.5ex]{{.6pt}}{{2.4ex}}\rlap{{{bar if share > 0 else ''}}}"


def _grid(grid: Grid) -> str:
    rows = [*grid.head, *grid.rows]
    widths = [
        _CHAR * max(width, *(cells(row[k].text) for row in rows)) for k, width in enumerate(grid.widths)
    ]
    if grid.pinned:
        first = len(widths) - grid.pinned - 1  # signs are wider in mathematics
        widths[1:first] = [width + _CHAR for width in widths[1:first]]
        widths[first:] = [*(width + _CHAR for width in widths[first:-1]), 2 * _BAR + 2]
    else:  # the last column may be a list of any length
        widths[-1] = _CHAR * max(cells(row[-1].text.strip()) for row in rows)
        widths = [width + _CHAR for width in widths]
    lines, bars = [], dict(enumerate(grid.bars, len(grid.head)))
    for i, row in enumerate(rows):
        parts = [latex_cell(span, widths[k], "c" if k and grid.pinned else "l") for k, span in enumerate(row)]
        if (share := bars.get(i)) is not None:
            parts[-1] = latex_cell(row[-1], widths[-1], "c", _slack(share))
        lines.append("".join(parts))
    under = r"\par ".join(latex_line(line) for line in [*grid.notes, grid.footer] if line)
    return latex_stack([*lines, rf"\parbox[t]{{{sum(widths):.1f}mm}}{{\raggedright\strut {under}}}"])


def _node(node: TreeNode) -> Iterator[str]:
    x, y = node.x, node.y
    if node.parent:
        style = "key, very thick" if node.is_on_path else "quiet" if node.number else "quiet, densely dashed"
        start = f"({node.parent[0]},{node.parent[1] + 11})"
        yield rf"\draw[{style}] {start} .. controls +(0,18) and +(0,-18) .. ({x},{y - 27});"
    yield rf"\draw[quiet, {_DISCS.get(node.look, '')}] ({x},{y}) circle[radius=11];"
    if node.is_here:
        yield rf"\draw[key, ultra thick] ({x},{y}) circle[radius=13];"
    yield rf"\node at ({x},{y + 4}) {{{node.number}}}; \node at ({x},{y - 16}) {{{latex_span(node.label)}}};"
    for k, line in enumerate(node.endings):
        if node.is_leaf:
            yield rf"\node at ({x},{y + 26 + 13 * k}) {{{latex_span(line)}}};"
        else:
            beside = f"({x + 16},{y + 4 + 13 * k - 6 * (len(node.endings) - 1)})"
            yield rf"\node[anchor=base west] at {beside} {{{latex_span(line)}}};"


def _tree(tree: Tree) -> str:
    """Its box is that of the whole run, so the slide's scale is the same at every step."""
    return "\n".join(
        [
            r"\begin{tikzpicture}[x=0.65pt, y=-0.65pt, every node/.style={anchor=base, inner sep=0pt}]",
            rf"\useasboundingbox (0,0) rectangle ({tree.width},{tree.height});",
            *(part for node in tree.nodes for part in _node(node)),
            r"\end{tikzpicture}",
        ]
    )


def _block(code: str, width: float, height: float) -> str:
    return rf"\textcolor{{{_CELLS[code]}}}{{\rule{{{width:.3f}mm}}{{{height:.3f}mm}}}}"


def _tile(code: str, mark: str, width: float, height: float) -> str:
    ink = "white" if code in "jh" else "black"
    return rf"\tile{{{_CELLS[code]}}}{{{width:.2f}mm}}{{{height:.2f}mm}}{{\color{{{ink}}}{escaping.latex(mark)}}}"


def _values(place: int, variables: int, width: float, height: float) -> str:
    """The label of a row or a column of the map, such as 01."""
    digits = f"{place:0{variables}b}" if variables else ""
    return rf"\tile{{white}}{{{width:.2f}mm}}{{{height:.2f}mm}}{{\color{{quiet}}{digits}}}"


def _map_rows(shown: Map) -> Iterator[str]:
    marks = {kind.code: kind.mark for kind in shown.legend}
    if shown.strip:
        yield "".join(_block(code, max(0.4, _MAP_WIDTH * share), 5) for code, share in shown.strip)
    for i, row in enumerate(shown.rows):
        width, height = min(9, _MAP_WIDTH / len(row)), min(4, _MAP_HEIGHT / len(shown.rows))
        if len(row) * len(shown.rows) <= _MOST_MARKED_CELLS:
            if not i:
                heads = (_values(k, len(shown.across), width, 2) for k in range(len(row)))
                yield _values(0, 0, _MAP_LABEL, 2) + "".join(heads)
            tiles = (_tile(code, marks[code], width, height) for code in row)
            yield _values(i, len(shown.down), _MAP_LABEL, height) + "".join(tiles)
        else:
            yield "".join(_block(code, width * len(list(run)), height) for code, run in groupby(row))


def _map(shown: Map) -> str:
    cells = r"\vbox{\offinterlineskip" + "\n".join(rf"\hbox{{{row}}}" for row in _map_rows(shown)) + "}"
    legend = [f"{_tile(one.code, one.mark, 3, 2)} {one.meaning}" for one in shown.legend]
    axes = " \\ ".join(filter(None, [" ".join(shown.down), " ".join(shown.across)]))
    heading = latex_span(Span(f"{shown.title}{': ' if axes else ''}{axes}", "quiet"))
    return r"\tiny" + latex_stack([heading, rf"{cells}\quad{latex_stack(legend)}", latex_line(shown.footer)])


def _text(text: Text, width: int) -> str:
    first, *solutions = text.lines
    listed = [*solutions[:_MOST_SOLUTIONS], *([[Span("…")]] if solutions[_MOST_SOLUTIONS:] else [])]
    rest = r"\qquad ".join(latex_line(line) for line in [*listed, text.footer] if line)
    return (
        rf"\parbox{{{width}mm}}{{\raggedright\small {latex_line(first)}\par\smallskip\footnotesize {rest}}}"
    )


def picture(graphic: Graphic, width: int) -> str:
    """One box. Text wraps at `width` millimetres."""
    match graphic:
        case Text():
            return _text(graphic, width)
        case List():
            return latex_stack([r"\enspace ".join(map(latex_span, line)) for line in graphic.lines])
        case Grid():
            return _grid(graphic)
        case Tree():
            return _tree(graphic)
        case Map():
            return _map(graphic)
        case OwnGraphic():
            return graphic.latex()
