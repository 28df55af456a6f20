"""The stepper's graphics in LaTeX, in colour. They use the macros and the colours of slides.py."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from balasviz.export import escaping
from balasviz.scene.graphics import Graphic, Grid, List, Map, OwnGraphic, Text, Tree, TreeNode
from balasviz.scene.spans import Line, Span, cells

COLOURS = {
    **{"one": "0A6B35", "forced": "0B57B0", "key": "0B57B0", "excluded": "8B2F9E", "aside": "9A4F00"},
    **{"violated": "B3261E", "solution": "7A5B00", "zero": "5C646E", "quiet": "5C646E", "faint": "8A93A0"},
    **{"pale": "E3E9F2", "gold": "FFD95E", "out": "AEB6C1", "amber": "F3DFC8"},
}
# These are the colours of the map's cells, by the one-letter codes of their kinds.
_CELL_COLOURS = {"t": "pale", "o": "out", "j": "violated", "h": "key", "w": "amber", "s": "gold"}
_NODE_STYLES = {
    "done": "fill=pale",
    "to-do": "densely dashed",
    "closed": "draw=violated, fill=pale",
    "waiting": "draw=aside, very thick",
    "solution": "draw=solution, very thick",
    "best": "draw=solution, fill=gold",
}
_CHAR, _BAR, _MAP_WIDTH, _MAP_HEIGHT, _MAP_LABEL = 1.4, 6, 50, 16, 5  # These are in millimetres.
_MOST_MARKED_CELLS, _MOST_SOLUTIONS = 64, 8


def latex_span(span: Span) -> str:
    """Return the span's text in LaTeX, in the colour and weight of its roles. A run of █ becomes a solid bar."""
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


def latex_column(boxes: Iterable[str]) -> str:
    """Return one LaTeX box that stacks these boxes from top to bottom, with no space between them."""
    return r"\vbox{\offinterlineskip" + "\n".join(boxes) + "}"


def latex_stack(lines: Sequence[str]) -> str:
    """Return one LaTeX box that stacks these lines, which are in LaTeX already."""
    return latex_column(rf"\hbox{{\strut {line}}}" for line in lines)


def latex_cell(span: Span, width: float, side: str, content: str = "") -> str:
    """Return a table cell, `width` millimetres wide, that is shaded if the span is highlighted.

    `side` is its alignment, "l" or "c". `content` is LaTeX to show in place of the span's text.
    """
    shade = "pale" if {"cross", "point"} & {*span.role.split()} else "white"
    content = content or latex_span(span._replace(text=span.text.strip()))
    return rf"\cell{{{shade}}}{{{width:.1f}mm}}{{{side}}}{{{content}}}"


def _slack_bar(share: float) -> str:
    """Draw a slack as a bar beside a zero line, on the left if negative. A `share` of ±1 gives the full length."""
    length = min(abs(share), 1) * _BAR
    bar = rf"\textcolor{{{'violated' if share < 0 else 'one'}}}{{\rule{{{length:.2f}mm}}{{1.4ex}}}}"
    return rf"\llap{{{bar if share < 0 else ''}}}\rule[-.5ex]{{.6pt}}{{2.4ex}}\rlap{{{bar if share > 0 else ''}}}"


def _column_widths(grid: Grid) -> list[float]:
    """Return the width of each column of the table in millimetres. A last pinned column has room for a bar."""
    rows = [*grid.head, *grid.rows]
    widths = [_CHAR * max(size, *(cells(row[k].text) for row in rows)) for k, size in enumerate(grid.widths)]
    if grid.pinned:
        first = len(widths) - grid.pinned - 1  # Signs are wider in mathematics, so these columns grow.
        widths[1:first] = [width + _CHAR for width in widths[1:first]]
        widths[first:] = [*(width + _CHAR for width in widths[first:-1]), 2 * _BAR + 2]
    else:  # The last column may be a list of any length, so it is only as wide as its text.
        widths[-1] = _CHAR * max(cells(row[-1].text.strip()) for row in rows)
        widths = [width + _CHAR for width in widths]
    return widths


def _grid(grid: Grid) -> str:
    """Return a table as one LaTeX box, with any slack bars in its last column and its notes beneath it."""
    lines, widths, bars = [], _column_widths(grid), dict(enumerate(grid.bars, len(grid.head)))
    for i, row in enumerate([*grid.head, *grid.rows]):
        parts = [latex_cell(span, widths[k], "c" if k and grid.pinned else "l") for k, span in enumerate(row)]
        if (share := bars.get(i)) is not None:
            parts[-1] = latex_cell(row[-1], widths[-1], "c", _slack_bar(share))
        lines.append("".join(parts))
    under = r"\par ".join(latex_line(line) for line in [*grid.notes, grid.footer] if line)
    return latex_stack([*lines, rf"\parbox[t]{{{sum(widths):.1f}mm}}{{\raggedright\strut {under}}}"])


def _node(node: TreeNode) -> Iterator[str]:
    """Yield the TikZ commands for a node: the edge to it, its circle, its number and label, and its outcome."""
    x, y = node.x, node.y
    if node.parent:
        off_path = "quiet" if node.number else "quiet, densely dashed"
        style = "key, very thick" if node.is_on_path else off_path
        start = f"({node.parent[0]},{node.parent[1] + 11})"
        yield rf"\draw[{style}] {start} .. controls +(0,18) and +(0,-18) .. ({x},{y - 27});"
    yield rf"\draw[quiet, {_NODE_STYLES.get(node.look, '')}] ({x},{y}) circle[radius=11];"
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
    """Draw the tree in TikZ. Its bounding box is that of the whole run, so every slide has the same scale."""
    opening = r"\begin{tikzpicture}[x=0.65pt, y=-0.65pt, every node/.style={anchor=base, inner sep=0pt}]"
    box = rf"\useasboundingbox (0,0) rectangle ({tree.width},{tree.height});"
    commands = (command for node in tree.nodes for command in _node(node))
    return "\n".join([opening, box, *commands, r"\end{tikzpicture}"])


def _block(code: str, width: float, height: float) -> str:
    """Return a plain rectangle, sized in millimetres, in the colour of the map's kind of cell `code`."""
    return rf"\textcolor{{{_CELL_COLOURS[code]}}}{{\rule{{{width:.3f}mm}}{{{height:.3f}mm}}}}"


def _tile(code: str, mark: str, width: float, height: float) -> str:
    """Return a cell of the map, sized in millimetres, that shows `mark` on the colour of the kind of cell `code`."""
    fill, ink = _CELL_COLOURS[code], "white" if code in "jh" else "black"
    return rf"\tile{{{fill}}}{{{width:.2f}mm}}{{{height:.2f}mm}}{{\color{{{ink}}}{escaping.latex(mark)}}}"


def _axis_label(place: int, variables: int, width: float, height: float) -> str:
    """Return the label of row or column number `place` of the map: its `variables` binary digits, such as 01."""
    digits = f"{place:0{variables}b}" if variables else ""
    return rf"\tile{{white}}{{{width:.2f}mm}}{{{height:.2f}mm}}{{\color{{quiet}}{digits}}}"


def _map_rows(shown: Map) -> Iterator[str]:
    """Yield the map's rows in LaTeX: labelled tiles if it is small, plain blocks if it is large, or one strip."""
    marks = {kind.code: kind.mark for kind in shown.legend}
    if shown.strip:
        yield "".join(_block(code, max(0.4, _MAP_WIDTH * share), 5) for code, share in shown.strip)
    for i, row in enumerate(shown.rows):
        width, height = min(9, _MAP_WIDTH / len(row)), min(4, _MAP_HEIGHT / len(shown.rows))
        if len(row) * len(shown.rows) <= _MOST_MARKED_CELLS:
            if not i:
                heads = (_axis_label(k, len(shown.across), width, 2) for k in range(len(row)))
                yield _axis_label(0, 0, _MAP_LABEL, 2) + "".join(heads)
            tiles = (_tile(code, marks[code], width, height) for code in row)
            yield _axis_label(i, len(shown.down), _MAP_LABEL, height) + "".join(tiles)
        else:
            yield "".join(_block(code, width * len(list(run)), height) for code, run in groupby(row))


def _map(shown: Map) -> str:
    grid = latex_column(rf"\hbox{{{row}}}" for row in _map_rows(shown))
    legend = [f"{_tile(one.code, one.mark, 3, 2)} {one.meaning}" for one in shown.legend]
    axes = " \\ ".join(filter(None, [" ".join(shown.down), " ".join(shown.across)]))
    heading = latex_span(Span(f"{shown.title}{': ' if axes else ''}{axes}", "quiet"))
    return r"\tiny" + latex_stack([heading, rf"{grid}\quad{latex_stack(legend)}", latex_line(shown.footer)])


def _text(text: Text, width: int) -> str:
    """Return an explanation as a paragraph `width` millimetres wide. The lines after its first list solutions."""
    first, *solutions = text.lines
    if len(solutions) > _MOST_SOLUTIONS:
        solutions[_MOST_SOLUTIONS:] = [[Span("…")]]
    rest = r"\qquad ".join(latex_line(line) for line in [*solutions, text.footer] if line)
    body = rf"\small {latex_line(first)}\par\smallskip\footnotesize {rest}"
    return rf"\parbox{{{width}mm}}{{\raggedright{body}}}"


def picture(graphic: Graphic, width: int) -> str:
    """Return any graphic as one LaTeX box. Text wraps at `width` millimetres."""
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
