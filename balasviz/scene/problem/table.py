"""The Problem panel: the rows as typed or in standard form, what is known of each variable, and the slacks."""

from collections.abc import Container, Sequence
from dataclasses import replace
from fractions import Fraction

from balasviz.explain.words import SIGNS
from balasviz.problem.numbers import show_number
from balasviz.scene.bars import slack_bar
from balasviz.scene.graphics import UNBOUNDED, Grid, grid_of
from balasviz.scene.panels import Table, Window
from balasviz.scene.problem.marks import Extra, Figures
from balasviz.scene.problem.shape import LONGEST_LABEL, ProblemShape
from balasviz.scene.spans import Line, Span, joined, shortened, width_of

_UNSEEN = Span("")
_LONGEST_BAR = Fraction(11, 10)  # in a graphic, where a bar above 1 runs off its scale


class ProblemTable(ProblemShape):
    _near_view: Container[int] = ()  # the variables whose entries are worth writing

    def _marked(self, cell: Span, row: int = -1, column: int = -1) -> Span:
        rows, columns = self.frame.pointed_constraints, self.frame.pointed_columns
        in_row, in_column = row in rows, column in columns
        if (in_row and in_column) or (in_row and not columns) or (in_column and not rows):
            return cell.plus("point")
        return cell.plus("cross") if row in self.lit_rows or column in self.lit_columns else cell

    def _spaced(self, text: str) -> str:
        return f"{text} " if self.fit.loose else text

    def _line(self, i: int, label: str, entries: Sequence[int | str], right: Line) -> Line:
        pointer = "›" if i in self.frame.pointed_constraints else " "
        line = [self._marked(Span(pointer + shortened(label, LONGEST_LABEL), "strong"), i)]
        for j in self.columns:
            if j not in self._near_view:
                line.append(_UNSEEN)
                continue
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
        count = len(self.marks.slacks) + (3 if self.extra else 2)
        return [*cells, *[Span("")] * (count - len(cells))]

    def _slack(self, value: int) -> Span:
        mark = " ✗" if self.fit.loose else "✗"
        return Span(f"{value}{mark}", "violated") if value < 0 else Span(f"{value}{' ' * len(mark)}")

    def _side(self, i: int, as_typed: bool) -> Span:
        form, row = self.form, self.form.constraints[i]
        if not self.fit.sides:
            return Span("│", "border")
        side = self.marks.slacks[0].values[i] + sum(form.a[i, list(self.marks.ones)].tolist())
        if self.standard:
            sign, text = "≤", str(side)
        elif not i and (as_typed or abs(row.factor) == 1):
            sign, text = self.words.no_worse_sign(), self.words.z(side)
        else:
            sign = SIGNS[row.relation] if i else self.words.no_worse_sign()
            text = show_number(Fraction(form.typed_side(i, side), abs(row.factor) if as_typed else 1))
        return Span(f" {sign} {text:>{self.measures.side_widths[self.standard]}}")

    def _value(self, z: Span, as_typed: bool) -> Span:
        """z is in the user's sense and units, so it stands only beside the objective as typed."""
        if not z.text or self.standard or not (as_typed or abs(self.form.constraints[0].factor) == 1):
            return Span("")
        return Span(f" = {z.text:>{self.measures.side_widths[False]}}", z.role)

    def _row(self, i: int, as_typed: bool) -> Line:
        marks, is_pointed = self.marks, i in self.lit_rows or i in self.frame.pointed_constraints
        has_slack = bool(i or marks.is_bounded or self.standard or is_pointed or marks.extra_rows)
        right = [self._side(i, as_typed)] if has_slack else []
        if marks.objective and not i:
            has_slack, right = False, [self._value(marks.objective, as_typed)]
        if as_typed:
            return self._line(i, self.label(i, as_typed), self.typed_entries(i), right)
        if has_slack and not marks.hides_slacks:
            right += [self._slack(one.values[i]) for one in marks.slacks]
            if extra := self.extra:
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

    def _symbol(self, figures: Figures | Extra) -> str:
        return f"({figures.symbol})" if self.frame.knows(figures.symbol[0]) else ""

    def _head(self) -> list[Line]:
        marks, columns = self.marks, self.form.columns
        words = [Span(""), *(Span(self._spaced(self.heading(one)), "strong") for one in marks.slacks)]
        symbols = [Span(""), *(Span(self._spaced(self._symbol(one)), "quiet") for one in marks.slacks)]
        if extra := self.extra:
            words.append(Span(extra.words if extra.values and self.fit.loose else "", "strong"))
            symbols.append(Span(self._symbol(extra) if extra.values else "", "quiet"))
        if self.fit.bar and not self.heading(marks.slacks[0]):
            words.append(Span(marks.slacks[0].words.center(2 * self.fit.bar + 1), "strong"))
        names = [self._marked(Span(self.name(j), "strong"), column=j) for j in self.columns]
        statuses = [marks.statuses.get(j, Span("·", "quiet")) for j in self.columns]
        head = [self._across("", names, words)]
        if marks.numbers_places:
            head.append(self._across("no.", [Span(str(j), "quiet") for j in self.columns]))
        if marks.point is not None:
            values = [marks.point.get(j, Span("")) for j in self.columns]
            return [
                *head,
                self._across(marks.status_label, statuses, symbols),
                self._across(marks.point_label, values),
            ]
        head.append(self._across("x′" if self.is_flipped else "", statuses, symbols))
        if self.is_flipped:
            taken = [(j in marks.ones) != columns[j].complemented for j in self.columns]
            head.append(
                self._across("x", [Span("1", "one") if is_one else Span("0", "zero") for is_one in taken])
            )
        return head

    def _foot(self) -> list[Line]:
        lines = []
        for one in self.marks.extra_rows:
            entries, side = (
                list(one.coefficients),
                one.slack + sum(one.coefficients[j] for j in self.marks.ones),
            )
            for j in () if self.standard else self.form.typed_zero:
                entries[j], side = -entries[j], side - entries[j]
            right = [
                Span(f"≤ {side}" if self.fit.sides else ""),
                *[Span("")] * self.marks.tested,
                self._slack(one.slack),
            ]
            lines.append(self._line(one.number, self.label(one.number), entries, right))
        return lines

    def _title(self) -> str:
        if not self.standard and 0 in self.rows:
            return f"Problem · {'maximise' if self.words.maximize else 'minimise'} {self.form.constraints[0].label}"
        return "Rows" if self.frame.in_lesson else "Standard form"

    def panel(self, window: Window) -> Table:
        marks, frame, widths = (
            self.marks,
            self.frame,
            self.widths(self.best_fit(window.width - 1 if window.ascii else window.width)),
        )
        spare = (
            window.height
            + 2
            - self.height(window.width + 2)
            + marks.lines_for_extra_rows
            - len(marks.extra_rows)
        )
        twice = self.scaled if spare >= 0 else []
        shown = [(i, as_typed) for i in self.rows for as_typed in ((True, False) if i in twice else (False,))]
        self._near_view = self.columns
        foot = self._foot()
        footer: list[Line] = []
        with_values = list(widths)
        for j, value in marks.values.items():
            with_values[j] = max(widths[j], len(value.text) + 1)
        has_room = spare > 0 and (with_values == widths or sum(with_values) <= window.width)
        if has_line := bool(marks.values) and (has_room or frame.in_lesson):
            widths = with_values
            foot.append(
                self._across(marks.values_label, [marks.values.get(j, Span("")) for j in self.columns])
            )
        if marks.column in marks.values and (not has_line or sum(widths) > window.width):
            footer.append([Span(f"{marks.values_label} = {marks.values[marks.column].text}", "one")])
        violated = [i for i in self.rows if marks.slacks[0].values[i] < 0]
        wanted = {i for i in frame.pointed_constraints or self.lit_rows if i in self.rows} or set(
            violated[:1]
        )
        lines = [k for k, (i, _) in enumerate(shown) if i in wanted] or [0]
        if marks.extra and marks.extra.values and not self.extra and self.lit_rows:
            row = min(self.lit_rows)
            footer.append(
                [Span(f"{self.words.short_constraint(row)} can reach {marks.extra.values[row]}", "key")]
            )
        table = Table(
            " · ".join(filter(None, [self._title(), "" if frame.in_lesson else marks.moment])),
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
            notes=self.notes,
            row_ids=[i for i, _ in shown],
        )
        in_view = [j for j in table.columns_in_view(widths, window)[0] if j in self.columns]
        if in_view and window is not UNBOUNDED:
            self._near_view = range(in_view[0] - 2, in_view[-1] + 3)
        return table

    def graphic(self) -> Grid:
        table, slacks = self.panel(UNBOUNDED), self.marks.slacks[0].values
        grid, scales = grid_of(table), self.measures.bar_scales
        bars = [
            max(-_LONGEST_BAR, min(_LONGEST_BAR, Fraction(slacks[i], scales[i]))) if row[-1].text else None
            for i, row in zip(table.row_ids, grid.rows, strict=False)
        ]
        return replace(
            grid,
            rows=[[*row[:-1], Span("", row[-1].role)] for row in grid.rows],
            pinned=table.pinned[1] - 1,  # the right-hand sides scroll with the entries
            bars=[None if bar is None else round(float(bar), 3) for bar in bars],
        )
