"""The Problem panel: the constraints as typed or in standard form, the status of each variable, and the slacks."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import partial

from balasviz.explain.words import SIGNS, capital
from balasviz.problem.numbers import show_number
from balasviz.scene.bars import slack_bar
from balasviz.scene.frame import Frame
from balasviz.scene.graphics import UNBOUNDED, Grid
from balasviz.scene.panels import Table, Window
from balasviz.scene.problem.marks import ExtraColumn, ExtraRow, Marks, SlackColumn, digit
from balasviz.scene.problem.shape import COMPLEMENT_LABEL, LONGEST_LABEL, NO_BARS, Fit, ProblemShape
from balasviz.scene.spans import Line, Span, joined, shortened, width_of

_BLANK = Span("")
_LONGEST_BAR = Fraction(11, 10)  # A graphic cuts its bars to this length. A bar above 1 runs off its scale.
_FOOTER_MARGINS = 8


class _RowWriter:
    """Writes the rows of the problem's table for one fit, with a span for each cell. Constraint 0 is the objective."""

    def __init__(self, shape: ProblemShape, fit: Fit) -> None:
        self.shape, self.fit, self.extra = shape, fit, shape.extra_column(fit)
        self.frame, self.marks, self.form = shape.frame, shape.marks, shape.form
        self.lit_constraints = {*self.marks.lit_constraints, *(i for i, _ in self.marks.lit_coefficients)}
        self.lit_variables = {j for _, j in self.marks.lit_coefficients}
        self.near_view = shape.variables  # To save time, only these variables' coefficients are written.

    def _highlighted(self, cell: Span, i: int = -1, j: int = -1) -> Span:
        """Highlight a cell of constraint i and variable j (-1 for none), if the frame points at it or it is lit."""
        rows, columns = self.frame.pointed_constraints, self.frame.pointed_columns
        if (rows or columns) and (not rows or i in rows) and (not columns or j in columns):
            return cell.plus("point")
        return cell.plus("cross") if i in self.lit_constraints or j in self.lit_variables else cell

    def _spaced(self, text: str) -> str:
        """In a loose table, add a space after the text, so that it lines up with a coefficient in brackets."""
        return f"{text} " if self.fit.loose else text

    def _coefficient(self, i: int, j: int, value: int | str) -> Span:
        """Return the cell for variable j in constraint i. It has brackets if the step uses it."""
        text = str(value)
        if (i, j) in self.marks.lit_coefficients:
            return Span(f"[{value}]", "strong cross") if self.fit.loose else Span(text, "changed cross")
        role = "one" if j in self.marks.ones else ""
        if text == "0" or j in self.marks.zeros:
            role = "quiet"
        return self._highlighted(Span(self._spaced(text), role), i, j)

    def _row(self, i: int, label: str, coefficients: Sequence[int | str], right: Line) -> Line:
        """Put together the row of constraint i. `right` has the cells that follow the coefficients."""
        pointer = "›" if i in self.frame.pointed_constraints else " "
        row = [self._highlighted(Span(pointer + shortened(label, LONGEST_LABEL), "strong"), i)]
        for j in self.shape.variables:
            row.append(self._coefficient(i, j, coefficients[j]) if j in self.near_view else _BLANK)
        return row + [self._highlighted(cell, i) for cell in self._filled_up(right)]

    def _filled_up(self, right: Line) -> Line:
        """Add blanks to the cells after the coefficients, up to one each for the side, slacks, extra column and bar."""
        count = len(self.marks.slacks) + (3 if self.extra else 2)
        return right + [_BLANK] * (count - len(right))

    def _slack(self, value: int) -> Span:
        mark = " ✗" if self.fit.loose else "✗"
        return Span(f"{value}{mark}", "violated") if value < 0 else Span(f"{value}{' ' * len(mark)}")

    def _right_hand_side(self, i: int, unscaled: bool) -> Span:
        """Return the cell with the sign and the right-hand side of constraint i, or a rule if there is no room."""
        if not self.fit.sides:
            return Span("│", "border")
        shape, form, words = self.shape, self.form, self.shape.words
        side = self.marks.slacks[0].values[i] + sum(form.a[i, list(self.marks.ones)].tolist())
        if shape.standard:
            sign, text = "≤", str(side)
        elif i == 0 and (unscaled or shape.scale(0) == 1):
            sign, text = words.no_worse_sign(), words.z(side)
        else:
            sign = SIGNS[form.constraints[i].relation] if i else words.no_worse_sign()
            text = show_number(Fraction(form.typed_side(i, side), shape.scale(i) if unscaled else 1))
        return Span(f" {sign} {text:>{shape.measures.rhs_widths[shape.standard]}}")

    def _objective_value(self, z: Span, unscaled: bool) -> Span:
        """Return the cell "= z". As z is in the user's units, it is blank unless the objective is shown as typed."""
        if not z.text or self.shape.standard or not (unscaled or self.shape.scale(0) == 1):
            return _BLANK
        return Span(f" = {z.text:>{self.shape.measures.rhs_widths[False]}}", z.role)

    def _slack_cells(self, i: int) -> Line:
        """Return the last cells of constraint i: its slacks, its value in the extra column, and its bar."""
        cells = [self._slack(slacks.values[i]) for slacks in self.marks.slacks]
        if self.extra:
            value = self.extra.values[i] if i < len(self.extra.values) else None
            role = "violated" if value is not None and value < 0 else "quiet"
            cells.append(Span("" if value is None else str(value), role))
        slack, half = self.marks.slacks[0].values[i], self.fit.bar
        bar = slack_bar(slack, self.shape.measures.bar_scales[i], half, half) if half else ""
        return [*cells, Span(bar, "violated" if slack < 0 else "one")]

    def constraint_row(self, i: int, unscaled: bool) -> Line:
        """Return the row of constraint i. With `unscaled`, it has the fractions that were typed, and no slacks."""
        shape, marks = self.shape, self.marks
        is_highlighted = i in self.lit_constraints or i in self.frame.pointed_constraints
        right = []
        if i == 0 and marks.objective:
            right = [self._objective_value(marks.objective, unscaled)]
        elif i > 0 or marks.is_bounded or shape.standard or is_highlighted or marks.extra_rows:
            right = [self._right_hand_side(i, unscaled)]
            if not unscaled and not marks.hides_slacks:
                right += self._slack_cells(i)
        coefficients = shape.unscaled_coefficients(i) if unscaled else shape.coefficients[i].tolist()
        return self._row(i, shape.label(i, self.fit, unscaled), coefficients, right)

    def derived_row(self, derived: ExtraRow) -> Line:
        """Return the row of a constraint that the method has derived, in the same form as the other constraints."""
        coefficients = list(derived.coefficients)
        side = derived.slack + sum(coefficients[j] for j in self.marks.ones)
        if not self.shape.standard:
            for j in self.form.complemented_columns:  # Undo the substitution x′ = 1 - x.
                coefficients[j], side = -coefficients[j], side - coefficients[j]
        right = [Span(f"≤ {side}" if self.fit.sides else ""), *[_BLANK] * self.marks.extra_slack_column]
        label = self.shape.label(derived.number, self.fit)
        return self._row(derived.number, label, coefficients, [*right, self._slack(derived.slack)])

    def variables_row(self, label: str, cell_of: Mapping[int, Span], right: Sequence[Span] = ()) -> Line:
        """Return a row of the head or foot. `cell_of` maps variables to their cells, and `right` follows them."""
        cells = [cell_of.get(j, _BLANK) for j in self.shape.variables]
        spaced = [Span(self._spaced(text), role) for text, role in cells]
        return [Span(f" {label}", "quiet"), *spaced, *self._filled_up(list(right))]

    def _symbol(self, column: SlackColumn | ExtraColumn) -> str:
        return f"({column.symbol})" if self.frame.shows_symbol(column.symbol[0]) else ""

    def _right_headings(self) -> tuple[Line, Line]:
        """Return two lines of headings for the columns after the coefficients: their words, and their symbols."""
        slacks = self.marks.slacks
        words = [_BLANK, *(Span(self._spaced(column.words), "strong") for column in slacks)]
        symbols = [_BLANK, *(Span(self._spaced(self._symbol(column)), "quiet") for column in slacks)]
        if extra := self.extra:
            words.append(Span(extra.words if extra.values else "", "strong"))
            symbols.append(Span(self._symbol(extra) if extra.values else "", "quiet"))
        return words, symbols

    def head(self) -> list[Line]:
        """Return the rows above the constraints: the variables' names, their statuses, and any further values."""
        shape, marks, variables = self.shape, self.marks, self.shape.variables
        words, symbols = self._right_headings()
        names = {j: self._highlighted(Span(shape.name(j), "strong"), j=j) for j in variables}
        statuses = {j: marks.statuses.get(j, Span("·", "quiet")) for j in variables}
        head = [self.variables_row("", names, words)]
        if marks.numbers_variables:
            head.append(self.variables_row("position", {j: Span(str(j), "quiet") for j in variables}))
        if marks.point is not None:
            head.append(self.variables_row(marks.status_label, statuses, symbols))
            return [*head, self.variables_row(marks.point_label, marks.point)]
        head.append(
            self.variables_row(COMPLEMENT_LABEL if shape.shows_complements else "x", statuses, symbols)
        )
        if shape.shows_complements:
            values = {j: digit((j in marks.ones) != self.form.columns[j].complemented) for j in variables}
            head.append(self.variables_row("x", values))
        return head


class ProblemTable:
    """The Problem panel of one frame. Its `shape` says how much room the panel needs."""

    def __init__(self, frame: Frame, marks: Marks, standard: bool, first_row: int = 0) -> None:
        """Show the constraints in `standard` form, or as typed. With `first_row=1`, leave out the objective."""
        self.frame, self.marks = frame, marks
        self._shape_with = partial(ProblemShape, frame, marks, standard, first_row)
        self.shape = self._shape_with(full_names=frame.in_lesson)

    def _title(self) -> str:
        shape, in_lesson = self.shape, self.frame.in_lesson
        title = "Constraints" if in_lesson else "Problem in standard form"
        if not shape.standard and 0 in shape.constraints:
            sense = "maximise" if shape.words.maximize else "minimise"
            title = f"Problem · {sense} {shape.form.constraints[0].label}"
            if self.frame.knows("z") and not title.endswith(" z"):
                title += " (z)"
        if self.marks.title_note and not in_lesson:
            return f"{capital(title.removeprefix('Problem · '))} · {self.marks.title_note}"
        return title

    def _footer(self, writer: _RowWriter, width: int, shows_all_values: bool) -> Line:
        """Return the lower border's text: the key figures that the table has no room for, then the method's text."""
        marks, parts = self.marks, []
        if marks.focus_variable in marks.values and not shows_all_values:
            parts.append([Span(f"{marks.values_label} = {marks.values[marks.focus_variable].text}", "one")])
        if marks.extra and marks.extra.values and not writer.extra and writer.lit_constraints:
            i = min(writer.lit_constraints)
            label = self.shape.words.short_constraint(i)
            parts.append([Span(f"reach of {label}: {marks.extra.values[i]}", "key")])
        room = width - sum(width_of(part) + len(" · ") for part in parts) - _FOOTER_MARGINS
        return joined([*parts, marks.footer(room)])

    def _focus(self, row_ids: list[int], lit: set[int]) -> tuple[int, int]:
        """Return the first and last row to keep in view, where `row_ids` gives the constraint in each row.

        These rows have the constraints that are pointed at, or else the `lit` ones, or else the first violated one.
        """
        violated = [i for i in row_ids if self.marks.slacks[0].values[i] < 0]
        wanted = (self.frame.pointed_constraints or lit).intersection(row_ids) or violated[:1]
        rows = [k for k, i in enumerate(row_ids) if i in wanted] or [0]
        return rows[0], rows[-1]

    def panel(self, window: Window) -> Table:
        """Return the table for this window, with as many of its optional columns and rows as there is room for."""
        shape, marks = self.shape, self.marks
        if (
            self.frame.is_zoomed
            and (in_full := self._shape_with(full_names=True)).width(NO_BARS) <= window.width
        ):
            shape = in_full
        fit = shape.best_fit(window.width - 1 if window.ascii else window.width)
        writer, widths = _RowWriter(shape, fit), shape.widths(fit)
        height = shape.height(window.width + 2) - marks.lines_for_extra_rows + len(marks.extra_rows)
        spare_lines = window.height + 2 - height

        rows = []  # Each is a constraint's number, and whether it is shown unscaled.
        for i in shape.constraints:
            rows += [(i, True), (i, False)] if i in shape.shown_twice and spare_lines >= 0 else [(i, False)]
        row_ids = [i for i, _ in rows]

        foot, widened = [writer.derived_row(derived) for derived in marks.extra_rows], list(widths)
        for j, value in marks.values.items():
            widened[j] = max(widths[j], len(value.text) + 1)
        values_fit = spare_lines > 0 and (widened == widths or sum(widened) <= window.width)
        shows_values = bool(marks.values) and (values_fit or self.frame.in_lesson)
        if shows_values:
            widths = widened
            foot.append(writer.variables_row(marks.values_label, marks.values))

        table = Table(
            self._title(),
            widths,
            head=writer.head(),
            count=len(rows),
            row=lambda k: writer.constraint_row(*rows[k]),
            foot=foot,
            pinned=(1, len(widths) - 1 - shape.form.n),
            focus=self._focus(row_ids, writer.lit_constraints),
            focus_column=min(self.frame.pointed_columns or writer.lit_variables or [marks.focus_variable]),
            footer=self._footer(writer, window.width, shows_values and sum(widths) <= window.width),
            notes=shape.notes,
            row_ids=row_ids,
        )
        in_view = [j for j in table.columns_in_view(widths, window)[0] if j in shape.variables]
        if in_view and window is not UNBOUNDED:
            writer.near_view = range(in_view[0] - 2, in_view[-1] + 3)
        return table

    def graphic(self) -> Grid:
        """Return the whole table for the web and for slides, with each bar as a number in place of its text."""
        table, slacks = self.panel(UNBOUNDED), self.marks.slacks[0].values
        rows, scales = [*map(table.row, range(table.count)), *table.foot], self.shape.measures.bar_scales
        bars: list[float | None] = []
        for i, row in zip(table.row_ids, rows, strict=False):
            length = max(-_LONGEST_BAR, min(_LONGEST_BAR, Fraction(slacks[i], scales[i])))
            bars.append(round(float(length), 3) if row[-1].text else None)
        rows = [[*row[:-1], Span("", row[-1].role)] for row in rows]
        pinned = table.pinned[1] - 1  # In a graphic, the right-hand sides scroll with the coefficients.
        return Grid(table.title, table.footer, table.head, rows, table.notes, table.widths, pinned, bars)
