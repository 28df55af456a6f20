"""Turn a frame's panels into data for a web page."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import Any, TypeAlias

from balasviz.explain.caption import Bar, Gauge
from balasviz.export.views import panels_by_view
from balasviz.problem.numbers import show_number
from balasviz.scene import common
from balasviz.scene.bars import gauge_total
from balasviz.scene.frame import Frame
from balasviz.scene.graphics import Text
from balasviz.scene.spans import Span
from balasviz.scene.views import OVERVIEW

Data: TypeAlias = dict[str, Any]
_Part: TypeAlias = tuple[int | Fraction, int | Fraction, bool]  # Its start, its end, and whether it fails.


def _positions(line: int | Fraction, parts: Iterable[_Part], width: int | Fraction) -> Data:
    """Return where a bar's line and parts lie, as shares of its `width`, rounded to three decimals."""

    def share(amount: int | Fraction) -> float:
        return round(float(Fraction(amount) / width), 3)

    return {"line": share(line), "parts": [(share(start), share(end), fails) for start, end, fails in parts]}


def _bars(bars: tuple[Bar, ...]) -> Iterator[Data]:
    """Yield the bars as data for a page. They share a scale and a zero line."""
    low, high = min(0, *(bar.value for bar in bars)), max(0, *(bar.value for bar in bars))
    for label, value, note, fails in bars:
        texts = {"label": label, "figure": show_number(value), "note": note, "fails": fails}
        part = (min(value, 0) - low, max(value, 0) - low, value < 0)
        yield texts | _positions(-low, [part], width=max(1, high - low))


def _gauge(gauge: Gauge) -> Data:
    """Return a gauge as one bar for a page, with a line at its limit. A part that crosses the limit is split there."""
    ends, limit = [0, *accumulate(gauge.parts)], max(0, gauge.limit)
    parts = [(start, min(end, limit), False) for start, end in pairwise(ends) if start < limit]
    parts += [(max(start, limit), end, gauge.fails) for start, end in pairwise(ends) if end > limit]
    texts = {"label": gauge.label, "figure": gauge_total(gauge), "note": "", "fails": gauge.fails}
    return texts | _positions(limit, parts, width=max(1, ends[-1], limit))


def panels(frame: Frame, names: Iterable[str], pointed: str = "") -> list[Data]:
    """Return the named panels of the frame as data for a page. `pointed` names the panel that a lesson points at."""
    slots, found = frame.replay.view.slots(frame), []
    for name in names:
        graphic = slots[name].as_graphic()
        bars: list[Data] = []
        if isinstance(graphic, Text):
            for figure in graphic.figures:
                bars += [_gauge(figure)] if isinstance(figure, Gauge) else _bars(figure)
            meanings = [[Span(" ".join(graphic.meanings), "quiet meanings")]] if graphic.meanings else []
            graphic = replace(graphic, lines=[*graphic.lines, *meanings], figures=(), meanings=())
        flags = {"isExtra": slots[name].is_extra and not frame.in_lesson, "isPointed": name == pointed}
        found.append({"name": name, "about": slots[name].about, "graphic": graphic, "bars": bars, **flags})
    return found


def scene(frame: Frame) -> Data:
    views = panels_by_view(frame)
    return {"status": common.status(frame), "panels": panels(frame, views[OVERVIEW]), "views": views}
