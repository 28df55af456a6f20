"""The Problem panel: the rows as typed or in standard form, what is known of each variable, and the slacks."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from balasviz.explain.words import SIGNS
from balasviz.problem.numbers import show_number
from balasviz.problem.standard import Vector
from balasviz.scene.bars import slack_bar
from balasviz.scene.frame import Frame
from balasviz.scene.panels import Table, Window
from balasviz.scene.problem_notes import notes
from balasviz.scene.spans import Line, Span, cells, joined, shortened, width_of, wrap
from balasviz.search.pruning.surrogate import Surrogate

_LONGEST_LABEL = 22
_SHORTEST_BAR, _LONGEST_BAR = 2, 8  # each side of zero
_MOST_SPELT_OUT = 600  # entries, in a problem whose fractions are shown beside their scaled rows


class Figures(NamedTuple):
    """A column with a number for each row."""

    words: str
    symbol: str
    values: Sequence[int]


@dataclass(frozen=True)
class Marks:
    """What a method writes around the coefficients."""

    ones: Vector
    statuses: Mapping[int, Span]
    slacks: Sequence[Figures]  # the first has the bars, and gives the right-hand sides
    is_bounded: bool  # the objective has a bound
    extra: Figures | None = None  # such as the reach. With no values, it only keeps its place
    zeros: Collection[int] = ()
    rows: Collection[int] = ()  # to light up
    cells: Collection[tuple[int, int]] = ()
    surrogates: Sequence[Surrogate] = ()
    surrogate_room: int = 0  # lines that are kept for them
    tested: int = 0  # which of the slacks the surrogates are about
    values: Mapping[int, Span] = field(default_factory=dict)  # v, for each candidate
    column: int = 0  # to keep in view
    numbers_places: bool = False
    footer: Callable[[int], Line] = lambda width: []


class Fit(NamedTuple):
    """What gives way in a narrow panel."""

    loose: bool = True  # there is room for brackets round an entry
    bar: int = _LONGEST_BAR
    sides: bool = True
    extra: bool = True


TIGHT = Fit(loose=False, bar=_SHORTEST_BAR, extra=False)
BARE = TIGHT._replace(bar=0)
_LOOSE = [Fit(bar=bar) for bar in range(_LONGEST_BAR, _SHORTEST_BAR - 1, -1)]
_FITS = [*_LOOSE, Fit(loose=False, bar=3), Fit(loose=False, bar=_SHORTEST_BAR), TIGHT, BARE]
# A lesson's text may point at a bracket or at the reach, so the bars go first.
_LESSON_FITS = [
    *_LOOSE,
    Fit(bar=0),
    Fit(bar=0, sides=False),
    Fit(loose=False, bar=0),
    Fit(loose=False, bar=0, sides=False),
]


class ProblemTable:
    def __init__(self, frame: Frame, marks: Marks, standard: bool, first_row: int = 0) -> None:
        self.frame, self.marks, self.standard = frame, marks, standard
        self.words, self.form, self.measures = frame.words, frame.words.form, frame.replay.measures
        self.columns = range(1, self.form.n + 1)
        self.lit_rows = {*marks.rows, *(row for row, _ in marks.cells)}
        self.lit_columns = {j for _, j in marks.cells}
        self.rows = range(first_row, len(self.form.rows))
        self.is_flipped = not standard and any(column.complemented for column in self.form.columns)
        is_small = self.form.a.size <= _MOST_SPELT_OUT
        # A row with fractions has two lines if there is room: as typed, and then scaled, as the search counts it.
        self.scaled = (
            [i for i in self.rows if abs(self.form.rows[i].factor) > 1] if is_small and not standard else []
        )
        self.fit = Fit()

    def name(self, j: int) -> str:
        if self.frame.in_lesson and cells(self.words.name(j)) <= _LONGEST_LABEL // 2:
            return self.words.name(j) if self.standard else self.form.columns[j].name
        return self.words.short(j) if self.standard else self.words.short_names[j]

    def label(self, i: int, as_typed: bool = False) -> str:
        if self.standard or i >= len(self.form.rows):
            return self.words.row_label(i)
        label, factor = self.form.rows[i].label, abs(self.form.rows[i].factor)
        label = self.words.row_in_brief(i) if self.fit.loose else label
        if factor > 1 and not as_typed:
            return f"{label}×{factor}"
        constant = self.form.user_objective(self.form.z(self.form.typed_zero)) if not i else 0
        return f"{label}{'+' if constant > 0 else ''}{show_number(constant)}" if constant else label

    def widths(self, fit: Fit) -> list[int]:
        measures, marks, self.fit = self.measures, self.marks, fit
        labelled = [self.rows[0], *self.scaled, self.rows[-1]] if self.rows else []
        label = max([measures.longest_row_label, 4, *(cells(self.label(i)) for i in labelled)])
        gap = 2 if fit.loose else 1
        key = (self.standard, self.frame.in_lesson, gap)
        if key not in measures.column_widths:
            measures.column_widths[key] = self._column_widths(gap)
        columns = measures.column_widths[key]
        slacks = [
            max(measures.slack_width + gap + 1, cells(self._heading(one)) + gap) for one in marks.slacks
        ]
        extra = [max(measures.slack_width, 5 if fit.loose else 3) + 1] if self._extra else []
        side = measures.side_widths[self.standard] + 3 if fit.sides else 1
        return [
            min(label, _LONGEST_LABEL) + gap,
            *columns,
            side,
            *slacks,
            *extra,
            2 * fit.bar + gap if fit.bar else 0,
        ]

    def _column_widths(self, gap: int) -> list[int]:
        entries = self.measures.entry_widths[self.standard]
        for i in self.scaled:
            entries = list(map(max, entries, map(len, self._as_typed(i))))
        return [max(cells(self.name(j)) + 1, entries[j] + gap, gap + 1) for j in self.columns]

    @property
    def _extra(self) -> Figures | None:
        """A surrogate's weights never give way."""
        return self.marks.extra if self.fit.extra or self.marks.surrogates else None

    def _heading(self, slacks: Figures) -> str:
        """In a narrow table, a lone slack's word stands over its bar, or is left out."""
        return slacks.words if self.fit.loose or len(self.marks.slacks) > 1 else ""

    def width(self, fit: Fit) -> int:
        """Borders included, as in `height`."""
        return sum(self.widths(fit)) + 2

    def height(self, width: int) -> int:
        head = 2 + len([flag for flag in (self.is_flipped, self.marks.numbers_places) if flag])
        wrapped = [line for note in self._notes() for line in wrap(note, width - 4)]
        return head + len(self.rows) + len(self.scaled) + self.marks.surrogate_room + len(wrapped) + 2

    def _notes(self) -> list[Line]:
        return notes(
            self.words,
            [j for j in self.columns if self.name(j).rstrip("′") != self.form.columns[j].name],
            self.standard,
        )

    def _best_fit(self, width: int) -> Fit:
        fits = _LESSON_FITS if self.frame.in_lesson else _FITS
        return next(
            (fit for fit in fits if sum(self.widths(fit)) <= width),
            fits[-1] if self.frame.in_lesson else TIGHT,
        )

    def _as_typed(self, i: int) -> list[str]:
        factor = abs(self.form.rows[i].factor)
        return [show_number(Fraction(entry, factor)) for entry in self.measures.typed[i].tolist()]

    def _marked(self, cell: Span, row: int = -1, column: int = -1) -> Span:
        rows, columns = self.frame.pointed_rows, self.frame.pointed_columns
        in_row, in_column = row in rows, column in columns
        if (in_row and in_column) or (in_row and not columns) or (in_column and not rows):
            return cell.plus("point")
        return cell.plus("cross") if row in self.lit_rows or column in self.lit_columns else cell

    def _spaced(self, text: str) -> str:
        return f"{text} " if self.fit.loose else text

    def _line(self, i: int, label: str, entries: Sequence[int | str], right: Line) -> Line:
        pointer = "›" if i in self.frame.pointed_rows else " "
        line = [self._marked(Span(pointer + shortened(label, _LONGEST_LABEL), "strong"), i)]
        for j in self.columns:
            entry = "·" if entries[j] in (0, "0") else str(entries[j])
            if (i, j) in self.marks.cells:
                line.append(
                    Span(f"[{entries[j]}]", "strong cross")
                    if self.fit.loose
                    else Span(entry, "changed cross")
                )
            else:
                role = (
                    "quiet"
                    if entry == "·" or j in self.marks.zeros
                    else "one"
                    if j in self.marks.ones
                    else ""
                )
                line.append(self._marked(Span(self._spaced(entry), role), i, j))
        return line + [self._marked(cell, i) for cell in self._right(right)]

    def _right(self, cells: Line) -> Line:
        """The side, the slacks, the extra column and the bar, filled up with blanks."""
        count = len(self.marks.slacks) + (3 if self._extra else 2)
        return [*cells, *[Span("")] * (count - len(cells))]

    def _slack(self, value: int) -> Span:
        mark = " ✗" if self.fit.loose else "✗"
        return Span(f"{value}{mark}", "violated") if value < 0 else Span(f"{value}{' ' * len(mark)}")

    def _side(self, i: int, as_typed: bool) -> Span:
        form, row = self.form, self.form.rows[i]
        if not self.fit.sides:
            return Span("│", "border")
        side = self.marks.slacks[0].values[i] + sum(form.a[i, list(self.marks.ones)].tolist())
        if self.standard:
            sign, text = "≤", str(side)
        elif not i and (as_typed or abs(row.factor) == 1):
            sign, text = self.words.no_worse(), self.words.z(side)
        else:
            sign = SIGNS[row.relation] if i else self.words.no_worse()
            text = show_number(Fraction(form.typed_side(i, side), abs(row.factor) if as_typed else 1))
        return Span(f"{sign} {text:>{self.measures.side_widths[self.standard]}}")

    def _row(self, i: int, as_typed: bool) -> Line:
        marks, is_pointed = self.marks, i in self.lit_rows or i in self.frame.pointed_rows
        has_slack = bool(i or marks.is_bounded or self.standard or is_pointed or marks.surrogates)
        right = [self._side(i, as_typed)] if has_slack else []
        if as_typed:
            return self._line(i, self.label(i, as_typed), self._as_typed(i), right)
        if has_slack:
            right += [self._slack(one.values[i]) for one in marks.slacks]
            if extra := self._extra:
                value = extra.values[i] if i < len(extra.values) else None
                right.append(
                    Span("" if value is None else str(value), "violated" if (value or 0) < 0 else "quiet")
                )
            slack, half = marks.slacks[0].values[i], self.fit.bar
            bar = slack_bar(slack, self.measures.bar_scales[i], half, half) if half else ""
            right.append(Span(bar, "violated" if slack < 0 else "one"))
        entries = (self.form.a if self.standard else self.measures.typed)[i].tolist()
        return self._line(i, self.label(i), entries, right)

    def _across(self, label: str, middle: Sequence[Span], right: Line | None = None) -> Line:
        spaced = [Span(self._spaced(text), role) for text, role in middle]
        return [Span(f" {label}", "quiet"), *spaced, *self._right(right or [])]

    def _head(self) -> list[Line]:
        marks, columns = self.marks, self.form.columns
        words = [Span(""), *(Span(self._spaced(self._heading(one)), "strong") for one in marks.slacks)]
        symbols = [Span(""), *(Span(self._spaced(f"({one.symbol})"), "quiet") for one in marks.slacks)]
        if extra := self._extra:
            words.append(Span(extra.words if extra.values and self.fit.loose else "", "strong"))
            symbols.append(Span(f"({extra.symbol})" if extra.values else "", "quiet"))
        if self.fit.bar and not self._heading(marks.slacks[0]):
            words.append(Span(marks.slacks[0].words.center(2 * self.fit.bar + 1), "strong"))
        names = [self._marked(Span(self.name(j), "strong"), column=j) for j in self.columns]
        statuses = [marks.statuses.get(j, Span("·", "quiet")) for j in self.columns]
        head = [self._across("", names, words)]
        if marks.numbers_places:
            head.append(self._across("no.", [Span(str(j), "quiet") for j in self.columns]))
        head.append(self._across("x′" if self.is_flipped else "", statuses, symbols))
        if self.is_flipped:
            taken = [(j in marks.ones) != columns[j].complemented for j in self.columns]
            head.append(
                self._across("x", [Span("1", "one") if is_one else Span("0", "zero") for is_one in taken])
            )
        return head

    def _foot(self) -> list[Line]:
        lines = []
        for one in self.marks.surrogates:
            right = [Span(""), *[Span("")] * self.marks.tested, self._slack(one.slack)]
            lines.append(self._line(one.row, self.label(one.row), one.coefficients, right))
        return lines

    def panel(self, window: Window) -> Table:
        marks, frame, widths = self.marks, self.frame, self.widths(self._best_fit(window.width))
        spare = (
            window.height + 2 - self.height(window.width + 2) + marks.surrogate_room - len(marks.surrogates)
        )
        twice = self.scaled if spare >= 0 else []
        shown = [(i, as_typed) for i in self.rows for as_typed in ((True, False) if i in twice else (False,))]
        foot = self._foot()
        footer: list[Line] = []
        if marks.values and (spare > 0 or (frame.detail and not self._notes())):
            foot.append(self._across("v", [marks.values.get(j, Span("")) for j in self.columns]))
        elif marks.column in marks.values:
            footer.append([Span(f"v = {marks.values[marks.column].text}", "one")])
        violated = [i for i in self.rows if marks.slacks[0].values[i] < 0]
        wanted = {i for i in frame.pointed_rows or self.lit_rows if i in self.rows} or set(violated[:1])
        lines = [k for k, (i, _) in enumerate(shown) if i in wanted] or [0]
        if marks.extra and marks.extra.values and not self._extra and self.lit_rows:
            row = min(self.lit_rows)
            footer.append(
                [Span(f"{self.words.row_in_brief(row)} can reach {marks.extra.values[row]}", "key")]
            )
        return Table(
            "Standard form"
            if self.standard and not frame.in_lesson
            else "Rows"
            if self.standard
            else "Problem",
            widths,
            self._head(),
            len(shown),
            lambda k: self._row(*shown[k]),
            foot,
            pinned=(1, len(widths) - 1 - self.form.n),
            focus=(lines[0], lines[-1]),
            focus_column=min(frame.pointed_columns or self.lit_columns or [marks.column]),
            footer=joined(
                [*footer, marks.footer(window.width - sum(width_of(part) + 3 for part in footer) - 8)]
            ),
            notes=self._notes(),
        )
