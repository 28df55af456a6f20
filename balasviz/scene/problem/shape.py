"""The labels and the size of the Problem panel, and what is left out where the panel does not fit."""

from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from balasviz.problem.errors import list_in_words
from balasviz.problem.numbers import show_number
from balasviz.scene.frame import Frame
from balasviz.scene.problem.marks import ExtraColumn, Marks
from balasviz.scene.spans import Line, Span, cells, wrap

LONGEST_LABEL = 22
COMPLEMENT_LABEL = "x′ = 1-x"
_MOST_IN_KEY = 40
_SHORT_BAR, _LONG_BAR = 2, 8
_MOST_SHOWN_TWICE = 600  # With more coefficients than this, a constraint with fractions is shown only scaled.


class Fit(NamedTuple):
    """The parts that the table keeps at some width."""

    loose: bool = True  # If so, there is room for brackets round a coefficient.
    bar: int = _LONG_BAR  # A slack's bar has this many cells on each side of zero.
    sides: bool = True  # If so, the right-hand sides are shown.
    extra: bool = True  # If so, the method's extra column is shown.
    long_labels: bool = (
        True  # If so, a constraint with no name is labelled "constraint 2", and otherwise "(2)".
    )


TIGHT = Fit(loose=False, bar=_SHORT_BAR, extra=False, long_labels=False)
NO_BARS = TIGHT._replace(bar=0)
NO_SIDES = NO_BARS._replace(sides=False)
# Each list runs from the widest fit to the narrowest.
_LOOSE = [Fit(bar=bar) for bar in range(_LONG_BAR, _SHORT_BAR - 1, -1)]
_SHORT_LABELS = Fit(bar=_SHORT_BAR, long_labels=False)
_FITS = [
    *_LOOSE,
    _SHORT_LABELS,
    _SHORT_LABELS._replace(loose=False),
    TIGHT,
    TIGHT._replace(bar=1),
    NO_BARS,
    NO_SIDES,
]
# A lesson's text may point at a bracket or at the reach, so a lesson drops the bars first.
_LESSON_FITS = [*_LOOSE, _SHORT_LABELS]
_LESSON_FITS += [
    Fit(loose, 0, sides, long_labels=False) for loose in (True, False) for sides in (True, False)
]


class ProblemShape:
    """Works out the labels, widths and height of the problem's table. Constraint 0 is the objective."""

    def __init__(self, frame: Frame, marks: Marks, standard: bool, first_row: int, full_names: bool) -> None:
        """Show the constraints from number `first_row` on, either in `standard` form or as they were typed.

        Without `full_names`, the variables' long names are abbreviated, and a key stands under the table.
        """
        self.full_names = full_names
        self.frame, self.marks, self.standard = frame, marks, standard
        self.words, self.form, self.measures = frame.words, frame.words.form, frame.replay.measures
        self.coefficients = self.form.a if standard else self.measures.with_typed_signs
        self.variables = range(1, self.form.n + 1)
        self.constraints = range(first_row, len(self.form.constraints))
        self.shows_complements = not standard and bool(self.form.complemented_columns)
        # These have fractions, and get two lines if there is room: as typed, and scaled to integers for the search.
        may_show_twice = not standard and self.form.a.size <= _MOST_SHOWN_TWICE
        self.shown_twice = [i for i in self.constraints if self.scale(i) > 1] if may_show_twice else []

    def scale(self, i: int) -> int:
        """Return the positive number by which constraint i was multiplied to clear its fractions."""
        return abs(self.form.constraints[i].factor)

    def unscaled_coefficients(self, i: int) -> list[str]:
        return [show_number(Fraction(a, self.scale(i))) for a in self.measures.with_typed_signs[i].tolist()]

    def name(self, j: int) -> str:
        if self.full_names and cells(self.words.name(j)) <= LONGEST_LABEL // 2:
            return self.words.name(j) if self.standard else self.form.columns[j].name
        return self.words.short_name(j) if self.standard else self.words.short_names[j]

    def label(self, i: int, fit: Fit, unscaled: bool = False) -> str:
        """Return the label of constraint i, with its scale ("kg×2") or else the objective's constant ("z+5")."""
        if self.standard or i >= len(self.form.constraints):
            label = self.words.constraint_label(i)
            if label[0].isdigit():
                return f"constraint {label}" if fit.long_labels else f"({label})"
            return label
        label = self.form.constraints[i].label
        if label[0].isdigit():
            label = self.words.short_constraint(i, as_typed=True) if fit.long_labels else f"({label})"
        if self.scale(i) > 1 and not unscaled:
            return f"{label}×{self.scale(i)}"
        constant = self.form.user_objective(self.form.z(self.form.complemented_columns)) if i == 0 else 0
        return f"{label}{'+' if constant > 0 else ''}{show_number(constant)}" if constant else label

    def head_labels(self) -> list[str]:
        """Return the labels of the lines between the variables' names and the constraints."""
        labels = ["position"] if self.marks.numbers_variables else []
        if self.marks.point is not None:
            return [*labels, self.marks.status_label, self.marks.point_label]
        return [*labels, COMPLEMENT_LABEL, "x"] if self.shows_complements else [*labels, "x"]

    def extra_column(self, fit: Fit) -> ExtraColumn | None:
        return self.marks.extra if fit.extra or self.marks.extra_rows else None

    def widths(self, fit: Fit) -> list[int]:
        """Return the column widths: the label, each variable, the right-hand side, slacks, extra column and bar."""
        measures, gap = self.measures, 2 if fit.loose else 1
        may_be_longest = [*self.constraints[:1], *self.shown_twice, *self.constraints[-1:]]
        labels = [*self.head_labels(), *(self.label(i, fit) for i in may_be_longest)]
        label = max(measures.label_width, *map(cells, labels))
        widths = [min(label, LONGEST_LABEL) + gap, *self._variable_widths(gap)]
        widths.append(measures.rhs_widths[self.standard] + len(" ≤ ") if fit.sides else 1)
        for slacks in self.marks.slacks:
            widths.append(max(measures.slack_width + len("✗"), cells(slacks.words)) + gap)
        if extra := self.extra_column(fit):
            widths.append(max(measures.slack_width, len(extra.words)) + 1)
        return [*widths, 2 * fit.bar + gap if fit.bar else 0]

    def _variable_widths(self, gap: int) -> list[int]:
        """Return the width of each variable's column, with `gap` cells between coefficients. The run caches it."""
        cache, key = self.measures.variable_widths, (self.standard, self.full_names, gap)
        if key not in cache:
            extremes = zip(self.coefficients.min(0).tolist(), self.coefficients.max(0).tolist(), strict=True)
            digits = [max(len(str(low)), len(str(high))) for low, high in extremes]
            for i in self.shown_twice:
                digits = list(map(max, digits, map(len, self.unscaled_coefficients(i))))
            cache[key] = [max(cells(self.name(j)) + 1, digits[j] + gap) for j in self.variables]
        return cache[key]

    def width(self, fit: Fit) -> int:
        """Return the width of the whole panel with this fit, borders included."""
        return sum(self.widths(fit)) + 2

    def height(self, width: int) -> int:
        """Return the height that the whole panel needs at this width. Both sizes include the borders."""
        head = 1 + len(self.head_labels())
        body = len(self.constraints) + len(self.shown_twice) + self.marks.lines_for_extra_rows
        return head + body + sum(len(wrap(note, width - 4)) for note in self.notes) + 2

    @cached_property
    def notes(self) -> list[Line]:
        """Return the notes under the table: a key to short names, complements, integer variables and lower bounds."""
        words, form, lines = self.words, self.form, []
        abbreviated = [j for j in self.variables if self.name(j).rstrip("′") != form.columns[j].name]
        key: Line = []
        for j in abbreviated[:_MOST_IN_KEY]:
            meaning = Span(f"={form.columns[j].name} ", "quiet")
            key += [Span(words.short_names[j], "strong"), meaning]
        if key:
            lines.append([*key, Span("…", "quiet")] if len(abbreviated) > _MOST_IN_KEY else key)
        if (complemented := form.complemented_columns) and self.standard:
            lines.append([Span("x′ is 1 - x, so x′ = 1 means x = 0.", "quiet")])
        elif 0 < len(complemented) < form.n:
            names = list_in_words((words.short_names[j] for j in complemented), 4)
            lines.append([Span(f"x′ is 1 - x only for {names}. For the others it is x.", "quiet")])
        if bit := next((column for column in form.columns if column.weight == 2), None):
            lines.append([Span(f"{bit.name} = 1 adds 2 to the integer {bit.variable}, and so on.", "quiet")])
        if shifted := [f"{name} = {show_number(low)}" for name, low, _ in form.model.variables if low]:
            lines.append(
                [
                    Span(
                        f"The search starts from {list_in_words(shifted, 3)}, and the right-hand sides allow for that.",
                        "quiet",
                    )
                ]
            )
        return lines

    def best_fit(self, width: int) -> Fit:
        fits = _LESSON_FITS if self.frame.in_lesson else _FITS
        if sum(self.widths(fits[-1])) > width:  # The columns must scroll in any case.
            return fits[-1] if self.frame.in_lesson else TIGHT
        return next(fit for fit in fits if sum(self.widths(fit)) <= width)
