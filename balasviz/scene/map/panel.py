"""The map of all combinations: a cell for each where they fit, and otherwise one strip drawn to scale."""

from collections.abc import Iterator
from functools import cache
from itertools import groupby

from balasviz.explain.cells import cell_of, ones_of
from balasviz.explain.ledger import Ledger, MapState
from balasviz.explain.words import Words
from balasviz.scene.frame import Frame
from balasviz.scene.map.cell_kinds import (
    ASKED,
    HERE,
    JUST_OUT,
    KINDS,
    LOST,
    OUT,
    SOLUTION,
    TO_DO,
    WAITING,
    Kind,
    amounts,
    counts_line,
    kinds_in_legend,
    kinds_of_cells,
    title_of,
    with_wrong_closing,
)
from balasviz.scene.map.grid import LEGEND_WIDTH, Grid, best_grid, corner
from balasviz.scene.panels import Drawing, Window
from balasviz.scene.spans import Line, Span, cells, fit, width_of


@cache
def _pair(upper: Kind, lower: Kind) -> Span:
    kind = min(upper, lower, key=KINDS.index)
    if kind in (OUT, JUST_OUT) and not {upper, lower} <= {OUT, JUST_OUT}:
        return Span("▀" if upper is kind else "▄", kind.role)
    return Span(kind.block, kind.role)


def _legend(kinds: list[Kind], as_blocks: bool) -> list[Line]:
    return [
        [
            Span(kind.block if as_blocks else kind.mark, _role(kind, as_blocks)),
            Span(f" {kind.meaning}", "quiet"),
        ]
        for kind in kinds
    ]


def without_legend(text: str) -> str:
    """What is left of a screen's text holds a mark only where some cell or node has it."""
    for kind in *KINDS, HERE._replace(meaning="next"), LOST:
        text = text.replace(f"{kind.mark} {kind.meaning}", "").replace(f"{kind.block} {kind.meaning}", "")
    return text


def _role(kind: Kind, as_block: bool) -> str:
    """Two kinds share the mark ✗, so one is underlined."""
    return f"{kind.role} changed" if kind is JUST_OUT and not as_block else kind.role


def _in_a_line(legend: list[Line], width: int) -> Line:
    line: Line = []
    for entry in legend:
        if width_of([*line, *entry]) + 2 <= width:
            line += [Span("  " if line else " "), *entry]
    return line


def _head(words: Words, grid: Grid) -> Line:
    n, (down, across) = words.form.n, corner(words, grid.down)
    if grid.cell < 3:
        parts = [
            f"{way} {words.short_name(a)}" + (f"…{words.short_name(b)}" if a < b else "")
            for way, a, b in (("down", 1, grid.down), ("across", grid.down + 1, n))
            if a <= b
        ]
        return [Span(" " + " · ".join(parts), "quiet")]
    codes = "".join(f"{k:0{n - grid.down}b}".center(grid.cell) for k in range(1 << (n - grid.down)))
    if not grid.has_corner:
        return [Span(" " * grid.left), Span(codes, "quiet")]
    return [
        *fit([Span(f" {down} \\ {across}" if down else f" {across}", "strong")], grid.left),
        Span(codes, "quiet"),
    ]


def _row_label(words: Words, grid: Grid, row: int) -> Span:
    bits = zip(range(1, grid.down + 1), f"{row:0{grid.down}b}", strict=False)
    text = "".join(" " + bit.center(cells(words.short_name(j))) for j, bit in bits) if grid.cell > 2 else ""
    text = text if grid.has_corner else f" {row:0{grid.down}b}" if grid.down else ""
    return Span(text.ljust(grid.left), "quiet")


def _rows(words: Words, grid: Grid, kinds: list[Kind], marked: int | None, mark: Kind) -> Iterator[Line]:
    length, step = 1 << (words.form.n - grid.down), 2 if grid.doubled else 1
    for row in range(0, 1 << grid.down, step):
        part = kinds[row * length : (row + step) * length]
        if grid.doubled:
            spans = list(map(_pair, part[:length], part[length:]))
        elif grid.cell < 3:
            spans = [
                Span(
                    kind.block.ljust(grid.cell)
                    if kind in (SOLUTION, WAITING, TO_DO)
                    else kind.block * grid.cell,
                    kind.role,
                )
                for kind in part
            ]
        else:
            spans = [Span(kind.mark, _role(kind, as_block=False)) for kind in part]
        if marked is not None and 0 <= marked // length - row < step:
            spans[marked % length] = Span(mark.mark.ljust(grid.cell if grid.cell < 3 else 1), mark.role)
        line = [_row_label(words, grid, row)]
        if grid.cell < 3:
            line += [Span(span.text * len(list(run)), span.role) for span, run in groupby(spans)]
        else:
            before, after = Span(" " * ((grid.cell - 1) // 2)), Span(" " * (grid.cell // 2))
            line += [piece for span in spans for piece in (before, span, after)]
        yield line


def _tiles(words: Words, grid: Grid, kinds: list[Kind], marked: int | None, mark: Kind) -> Iterator[Line]:
    length, width = 1 << (words.form.n - grid.down), grid.cell - 1
    for row in range(1 << grid.down):
        upper, lower = [_row_label(words, grid, row)], [Span(" " * grid.left)]
        for cell in range(row * length, (row + 1) * length):
            kind = kinds[cell]
            if cell == marked:
                top, bottom = Span(mark.mark.center(width), mark.role), Span(" " * width, mark.role)
            elif kind in (SOLUTION, WAITING, TO_DO):
                top = Span(f"┌{kind.mark.center(width - 2, '─')}┐", kind.role)
                bottom = Span(f"└{'─' * (width - 2)}┘", kind.role)
            else:
                top = bottom = Span(kind.block * width, kind.role)
            upper += [top, Span(" ")]
            lower += [bottom, Span(" ")]
        if row:
            yield []
        yield from (upper, lower)


def _strip(ledger: Ledger, survey: MapState, width: int) -> Line:
    """Whatever there is some of gets at least a cell."""
    lengths = {kind: max(1, count * width // ledger.total) for kind, count in amounts(ledger, survey).items()}
    lengths[max(lengths, key=lengths.__getitem__)] += width - sum(lengths.values())
    return [Span(kind.block * length, kind.role) for kind, length in lengths.items()]


def map_panel(
    frame: Frame, ledger: Ledger, survey: MapState, window: Window, has_gaps: bool = False
) -> Drawing:
    words, n, ruled_out = frame.words, ledger.n, frame.reply.ruled_out if frame.reply else None
    survey, title, kinds = (
        with_wrong_closing(frame, ledger, survey),
        title_of(ledger),
        kinds_in_legend(frame, has_gaps),
    )
    footer = counts_line(ledger, survey, window.width - 3)
    if not ledger.counts_settled:
        return Drawing(title, [[Span(" "), *footer]])
    grid = best_grid(words, ledger, window.width, window.height)
    if not grid or window.is_bare:
        if window.height == 1 and len(title) + 25 < window.width:
            title += f" · {OUT.block} out {JUST_OUT.block} this step"
        return Drawing(title, _strip_lines(ledger, survey, kinds[1:], window), footer)

    if not grid.has_corner:
        title = f"All {ledger.total:,} · " + " \\ ".join(filter(None, corner(words, grid.down)))
    length = 1 << (n - grid.down)
    row, column = max(0, min(window.down, (1 << grid.down) - 1)), max(0, min(window.right, length - 1))
    chosen = row * length + column if window.chosen and (window.down or window.right) else None
    marked = cell_of(frame.reply.ones, n) if chosen is None and frame.reply else chosen
    states = kinds_of_cells(survey, ledger.total)
    draw_rows = _tiles if grid.tiled else _rows
    mark = LOST if chosen is None and ruled_out is not None else ASKED
    lines = [_head(words, grid), *draw_rows(words, grid, states, marked, mark)]
    if mark is LOST:
        kinds = [LOST, *(kind for kind in kinds if kind is not HERE)]
    legend = _legend(kinds, as_blocks=grid.cell < 3 or grid.tiled)
    if grid.width(n) + LEGEND_WIDTH <= window.width and len(lines) > 4:
        legend = [
            entry
            for entry, kind in zip(legend, kinds, strict=True)
            if kind is not JUST_OUT or len(lines) >= len(kinds)
        ]
        for line, entry in zip(lines, legend, strict=False):
            line[:] = [
                *fit(line, max(grid.width(n) + 2, width_of(lines[0]) if line is lines[0] else 0)),
                *entry,
            ]
    elif len(lines) < window.height:
        lines.append(_in_a_line(legend, window.width))

    def goal_at(x: int, y: int) -> tuple[int, ...] | None:
        column = (x - grid.left) // grid.cell
        if not (0 <= column < length and 0 < y < grid.height):
            return None
        return ones_of(
            min(
                (row * length + column for row in grid.rows_on(y)),
                key=lambda cell: KINDS.index(states[cell]),
            ),
            n,
        )

    goal = None if chosen is None else ones_of(chosen, n)
    return Drawing(title, list(map(window.in_charset, lines)), footer, goal_at, goal, (row, column))


def _strip_lines(ledger: Ledger, survey: MapState, kinds: list[Kind], window: Window) -> list[Line]:
    if window.is_bare:  # there is no border to hold the counts
        counts = counts_line(ledger, survey, window.width - 14)
        strip = _strip(ledger, survey, max(5, window.width - width_of(counts) - 3))
        return [window.in_charset([Span(" "), *strip, Span(" "), *counts])]
    strip = [Span(" "), *_strip(ledger, survey, window.width - 2)]
    legend = [_in_a_line(_legend(kinds, as_blocks=True), window.width)] if window.height > 1 else []
    return list(map(window.in_charset, [*[strip] * min(2, window.height - len(legend)), *legend]))
