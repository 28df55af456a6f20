"""The labels and the size of the Problem panel, and what gives way where it does not fit."""

from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from balasviz.problem.numbers import show_number
from balasviz.scene.frame import Frame
from balasviz.scene.problem.marks import Extra, Figures, Marks
from balasviz.scene.problem.notes import notes_on
from balasviz.scene.spans import Line, cells, wrap

LONGEST_LABEL = 22
_SHORTEST_BAR, _LONGEST_BAR = 2, 8  # each side of zero
_MOST_SPELT_OUT = 600  # entries, in a problem whose fractions are shown beside their scaled rows


class Fit(NamedTuple):
    """What gives way in a narrow panel."""

    loose: bool = True  # there is room for brackets round an entry
    bar: int = _LONGEST_BAR
    sides: bool = True
    extra: bool = True


TIGHT = Fit(loose=False, bar=_SHORTEST_BAR, extra=False)
BARE = TIGHT._replace(bar=0)
_LOOSE = [Fit(bar=bar) for bar in range(_LONGEST_BAR, _SHORTEST_BAR - 1, -1)]
_FITS = [
    *_LOOSE,
    Fit(loose=False, bar=3),
    Fit(loose=False, bar=_SHORTEST_BAR),
    TIGHT,
    TIGHT._replace(bar=1),
    BARE,
]
# A lesson's text may point at a bracket or at the reach, so the bars go first.
_LESSON_FITS = [
    *_LOOSE,
    Fit(bar=0),
    Fit(bar=0, sides=False),
    Fit(loose=False, bar=0),
    Fit(loose=False, bar=0, sides=False),
]


class ProblemShape:
    """`fit` is the one that was last measured."""

    def __init__(self, frame: Frame, marks: Marks, standard: bool, first_row: int = 0) -> None:
        self.frame, self.marks, self.standard = frame, marks, standard
        self.words, self.form, self.measures = frame.words, frame.words.form, frame.replay.measures
        self.columns = range(1, self.form.n + 1)
        self.lit_rows = {*marks.lit_constraints, *(row for row, _ in marks.cells)}
        self.lit_columns = {j for _, j in marks.cells}
        self.rows = range(first_row, len(self.form.constraints))
        self.is_flipped = not standard and any(column.complemented for column in self.form.columns)
        is_small = self.form.a.size <= _MOST_SPELT_OUT
        # A row with fractions has two lines if there is room: as typed, and then scaled, as the search counts it.
        self.scaled = (
            [i for i in self.rows if abs(self.form.constraints[i].factor) > 1]
            if is_small and not standard
            else []
        )
        self.fit = Fit()

    def name(self, j: int) -> str:
        if self.frame.in_lesson and cells(self.words.name(j)) <= LONGEST_LABEL // 2:
            return self.words.name(j) if self.standard else self.form.columns[j].name
        return self.words.short_name(j) if self.standard else self.words.short_names[j]

    def label(self, i: int, as_typed: bool = False) -> str:
        if self.standard or i >= len(self.form.constraints):
            return self.words.constraint_label(i)
        label, factor = self.form.constraints[i].label, abs(self.form.constraints[i].factor)
        label = self.words.short_constraint(i, as_typed=True) if self.fit.loose else label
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
        slacks = [max(measures.slack_width + gap + 1, cells(self.heading(one)) + gap) for one in marks.slacks]
        extra = [max(measures.slack_width, 5 if fit.loose else 3) + 1] if self.extra else []
        side = measures.side_widths[self.standard] + 3 if fit.sides else 1
        return [
            min(label, LONGEST_LABEL) + gap,
            *columns,
            side,
            *slacks,
            *extra,
            2 * fit.bar + gap if fit.bar else 0,
        ]

    def _column_widths(self, gap: int) -> list[int]:
        entries = self.measures.entry_widths[self.standard]
        for i in self.scaled:
            entries = list(map(max, entries, map(len, self.typed_entries(i))))
        return [max(cells(self.name(j)) + 1, entries[j] + gap, gap + 1) for j in self.columns]

    @property
    def extra(self) -> Extra | None:
        """A surrogate's weights never give way."""
        return self.marks.extra if self.fit.extra or self.marks.extra_rows else None

    def heading(self, slacks: Figures) -> str:
        """In a narrow table, a lone slack's word stands over its bar, or is left out."""
        return (
            slacks.words
            if self.fit.loose or self.frame.in_lesson or self.extra or len(self.marks.slacks) > 1
            else ""
        )

    def width(self, fit: Fit) -> int:
        """Borders included, as in `height`."""
        return sum(self.widths(fit)) + 2

    def height(self, width: int) -> int:
        more = self.is_flipped, self.marks.numbers_places, self.marks.point is not None
        head = 2 + more.count(True)
        wrapped = [line for note in self.notes for line in wrap(note, width - 4)]
        return head + len(self.rows) + len(self.scaled) + self.marks.lines_for_extra_rows + len(wrapped) + 2

    @cached_property
    def notes(self) -> list[Line]:
        return notes_on(
            self.words,
            [j for j in self.columns if self.name(j).rstrip("′") != self.form.columns[j].name],
            self.standard,
        )

    def best_fit(self, width: int) -> Fit:
        fits = _LESSON_FITS if self.frame.in_lesson else _FITS
        if sum(self.widths(fits[-1])) > width:  # the columns must scroll in any case
            return fits[-1] if self.frame.in_lesson else TIGHT
        return next(fit for fit in fits if sum(self.widths(fit)) <= width)

    def typed_entries(self, i: int) -> list[str]:
        factor = abs(self.form.constraints[i].factor)
        return [show_number(Fraction(entry, factor)) for entry in self.measures.typed[i].tolist()]
