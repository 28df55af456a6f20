"""The map of all combinations as a graphic."""

from balasviz.explain.cells import cell_of
from balasviz.explain.ledger import Ledger, MapState
from balasviz.scene.frame import Frame
from balasviz.scene.graphics import UNBOUNDED, CellKind, Map
from balasviz.scene.map import cell_kinds


def map_graphic(frame: Frame, ledger: Ledger, survey: MapState, has_gaps: bool) -> Map:
    survey, n = cell_kinds.with_wrong_closing(frame, ledger, survey), ledger.n
    title, footer = cell_kinds.title_of(ledger), cell_kinds.counts_line(ledger, survey, UNBOUNDED.width)
    kinds = cell_kinds.kinds_in_legend(frame, has_gaps)
    if not ledger.counts_settled:
        return Map(title, footer, legend=[])
    if not ledger.is_mapped:
        strip = [
            (kind.code, count / ledger.total) for kind, count in cell_kinds.amounts(ledger, survey).items()
        ]
        return Map(title, footer, _legend(kinds[1:]), strip=strip)
    codes = [kind.code for kind in cell_kinds.kinds_of_cells(survey, ledger.total)]
    if frame.reply and frame.reply.ruled_out is not None:
        codes[cell_of(frame.reply.ones, n)], kinds = cell_kinds.LOST.code, [cell_kinds.LOST, *kinds]
    names, length = [frame.words.short_name(j) for j in range(1, n + 1)], 1 << (n - n // 2)
    rows = ["".join(codes[start : start + length]) for start in range(0, ledger.total, length)]
    return Map(title, footer, _legend(kinds), names[: n // 2], names[n // 2 :], rows)


def _legend(kinds: list[cell_kinds.Kind]) -> list[CellKind]:
    return [CellKind(kind.code, kind.mark, kind.meaning) for kind in kinds]
