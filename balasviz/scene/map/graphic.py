"""The map of all combinations as a graphic, for the web and for slides."""

from balasviz.explain.cells import cell_of
from balasviz.explain.ledger import Ledger, MapState
from balasviz.scene.frame import Frame
from balasviz.scene.graphics import UNBOUNDED, CellKind, Map
from balasviz.scene.map import cell_kinds


def map_graphic(frame: Frame, ledger: Ledger, state: MapState, has_gaps: bool) -> Map:
    """Return the map as a grid with a cell for each combination, or as a strip drawn to scale if there are too many."""
    state, n = cell_kinds.with_wrong_closing(frame, ledger, state), ledger.n
    title, footer = cell_kinds.title_of(ledger), cell_kinds.counts_line(ledger, state, UNBOUNDED.width)
    kinds = cell_kinds.kinds_in_legend(frame, has_gaps)
    if not ledger.counts_settled:
        return Map(title, footer, legend=[])
    if not ledger.is_mapped:
        counts = cell_kinds.counts_by_kind(ledger, state)
        strip = [(kind.code, count / ledger.total) for kind, count in counts.items()]
        return Map(title, footer, _legend(kinds[1:]), strip=strip)  # A strip shows no solutions.
    codes = [kind.code for kind in cell_kinds.kinds_of_cells(state, ledger.total)]
    if frame.reply and frame.reply.ruled_out is not None:
        codes[cell_of(frame.reply.ones, n)], kinds = cell_kinds.LOST.code, [cell_kinds.LOST, *kinds]
    names, columns = [frame.words.short_name(j) for j in range(1, n + 1)], 1 << (n - n // 2)
    rows = ["".join(codes[start : start + columns]) for start in range(0, ledger.total, columns)]
    return Map(title, footer, _legend(kinds), down=names[: n // 2], across=names[n // 2 :], rows=rows)


def _legend(kinds: list[cell_kinds.Kind]) -> list[CellKind]:
    """Return the entries of the graphic's legend for these kinds of cell."""
    return [CellKind(kind.code, kind.mark, kind.meaning) for kind in kinds]
