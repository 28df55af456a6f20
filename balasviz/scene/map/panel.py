"""Draws the map of all combinations: a labelled cell for each if they fit, or else a strip, or only the counts."""

from dataclasses import replace

from balasviz.explain.cells import cell_of, ones_of
from balasviz.explain.ledger import Ledger, MapState
from balasviz.scene.frame import Frame
from balasviz.scene.graphics import UNBOUNDED, CellKind, Map
from balasviz.scene.map import cell_kinds
from balasviz.scene.map.cell_kinds import ASKED, LOST, Counts, Kind
from balasviz.scene.map.grid import Form, MapGrid, best_form, strip_titles
from balasviz.scene.map.grid_lines import grid_lines
from balasviz.scene.map.legend import entries_line, place_legend, without_legend
from balasviz.scene.panels import Drawing, Window
from balasviz.scene.spans import Line, Span, width_of, wrap

__all__ = ["ABOUT", "map_graphic", "map_panel", "without_legend"]

ABOUT = (
    "The map has one cell for each combination, and the 0s and 1s beside its row and above its column give the "
    "values of its variables. A combination is checked (●, or ★ if it was recorded as a feasible solution) once "
    "the search has examined it, and ruled out (✗) once the search has shown, without checking it, that it cannot "
    "be part of the answer. If the cells do not fit, the map is a bar drawn to scale, or only the counts."
)
_ABOUT_STRIP = (
    "There is no room to draw a cell for each combination. "
    "The width of each part of the bar shows its share of all the combinations."
)
_FOOTER_MARGIN = 3
_THICKEST_STRIP = 10


def _title(ledger: Ledger) -> str:
    return f"All {cell_kinds.total_text(ledger)} combinations"


def _legend(frame: Frame) -> tuple[Kind, ...]:
    return cell_kinds.legend_of(frame.replay.view.ledger, frame.knows("stage"))


def _strip(counts: Counts, state: MapState, width: int) -> Line:
    """Draw all the combinations as one bar, divided to scale by kind. Each kind that occurs gets at least a cell."""
    by_kind = cell_kinds.counts_by_kind(counts, state)
    lengths = {kind: max(1, count * width // counts.total) for kind, count in by_kind.items()}
    lengths[max(lengths, key=lengths.__getitem__)] += width - sum(lengths.values())
    return [Span(" "), *(Span(kind.mark * length, kind.role) for kind, length in lengths.items())]


def _strip_lines(strip: Line, form: Form, window: Window) -> list[Line]:
    """Return the strip and its legend. In a tall window the strip is thicker, and a note says how to read it."""
    note = [[], *([Span(" "), *line] for line in wrap([Span(_ABOUT_STRIP, "quiet")], window.width - 2))]
    extra = window.height - form.legend.height - len(note)
    if extra < 0:
        return form.legend.added_to([strip] * form.strip_height)
    return form.legend.added_to([strip] * min(form.strip_height + extra, _THICKEST_STRIP)) + note


def _grid_panel(
    frame: Frame, state: MapState, form: Form, grid: MapGrid, footer: Line, window: Window
) -> Drawing:
    """Draw the grid, and mark the cell that the user has chosen or that a reply is about."""
    n, reply = len(grid.names), frame.reply
    kinds, legend = cell_kinds.kinds_of_cells(state, 1 << n), form.legend
    row, column = max(0, min(window.down, grid.rows - 1)), max(0, min(window.right, grid.columns - 1))
    chosen = None
    if window.has_focus and (window.down or window.right):  # Scrolling moves a cursor over the cells.
        chosen = ones_of(row * grid.columns + column, n)
    marked = reply.ones if reply and chosen is None else chosen
    if marked is not None:
        mark = LOST if chosen is None and reply and reply.ruled_out is not None else ASKED
        kinds[cell_of(marked, n)] = mark
        entries = (*(kind for line in legend.rows for kind in line), mark)
        if longer := place_legend(entries, (grid.width, grid.height), (window.width, window.height)):
            legend = longer
        else:  # The grid must not move, so the mark is explained in the lower border.
            entry = entries_line((mark,))
            both = [*entry, Span(" · "), *footer]
            footer = both if width_of(both) <= window.width - _FOOTER_MARGIN else entry
    lines = legend.added_to(grid_lines(grid, kinds))

    def goal_at(x: int, y: int) -> tuple[int, ...] | None:
        cell = grid.cell_at(x, y)
        return None if cell is None else ones_of(cell, n)

    return Drawing(form.title, list(map(window.in_charset, lines)), footer, goal_at, chosen, (row, column))


def map_panel(frame: Frame, window: Window) -> Drawing:
    """Draw the map for the terminal, in the clearest form that fits with its labels and its whole legend."""
    ledger = frame.replay.view.ledger
    form = (
        None
        if window.is_bare
        else best_form(frame.words, ledger, _legend(frame), window.width, window.height)
    )
    if not (form and form.grid):  # With no cell for the lost solution, a refused move would seem accepted.
        frame = replace(frame, reply=None)
    if not form:
        sentence = cell_kinds.counts_sentence(frame, window.width)
        margin = [Span(" ")] if width_of(sentence) < window.width else []
        return Drawing(_title(ledger), [window.in_charset(margin + sentence)])
    state = cell_kinds.state_to_draw(frame)
    counts = cell_kinds.counts_of(ledger, state)
    footer = cell_kinds.counts_line(counts, window.width - _FOOTER_MARGIN)
    if form.grid:
        return _grid_panel(frame, state, form, form.grid, footer, window)
    lines = _strip_lines(_strip(counts, state, window.width - 2), form, window)
    return Drawing(form.title, list(map(window.in_charset, lines)), footer)


def map_graphic(frame: Frame) -> Map:
    """Return the map for the web and for slides: as a grid, or as a strip if there are too many combinations."""
    ledger, state = frame.replay.view.ledger, cell_kinds.state_to_draw(frame)
    counts, n = cell_kinds.counts_of(ledger, state), ledger.n
    footer = cell_kinds.counts_line(counts, UNBOUNDED.width)
    if not ledger.counts_settled:
        return Map(_title(ledger), footer, legend=[])
    legend = [CellKind(kind.code, kind.mark, kind.meaning) for kind in _legend(frame)]
    if not ledger.is_mapped:
        by_kind = cell_kinds.counts_by_kind(counts, state)
        strip = [(kind.code, count / ledger.total) for kind, count in by_kind.items()]
        return Map(strip_titles(ledger)[0], footer, legend[1:], strip=strip)  # A strip shows no solutions.
    codes = [kind.code for kind in cell_kinds.kinds_of_cells(state, ledger.total)]
    if frame.reply and frame.reply.ruled_out is not None:
        codes[cell_of(frame.reply.ones, n)] = LOST.code
        legend.append(CellKind(LOST.code, LOST.mark, LOST.meaning))
    names, columns = [frame.words.short_name(j) for j in range(1, n + 1)], 1 << (n - n // 2)
    rows = ["".join(codes[start : start + columns]) for start in range(0, ledger.total, columns)]
    return Map(_title(ledger), footer, legend, down=names[: n // 2], across=names[n // 2 :], rows=rows)
