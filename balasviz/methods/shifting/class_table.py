"""The class table, after the paper's Table 2, with its animation. units.js draws it on the web."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, islice
from operator import itemgetter
from textwrap import wrap

from balasviz.export.paper.slide_pictures import latex_cell, latex_line, latex_stack
from balasviz.methods.shifting.algorithm import Step
from balasviz.methods.shifting.class_columns import Columns, columns_for
from balasviz.methods.shifting.classes import Classes, dead_end
from balasviz.methods.shifting.combinations import Combination
from balasviz.methods.shifting.legend import TableWithLegend, legend_lines
from balasviz.methods.shifting.panels import ShiftFrame
from balasviz.problem.standard import Integers
from balasviz.scene.graphics import MOST_LINES, UNBOUNDED, OwnGraphic
from balasviz.scene.panels import Table, Window
from balasviz.scene.spans import Line, Span

_WAITING_SHOWN = 2  # So many waiting rows stay in view above a fold.
_SHIFT_SHARE = 0.5  # The unit moves right in this share of a child's animation. In the rest, the child drops.
_MOST_CLASS_ROWS = 13  # A slide has room for this many.
_MOST_NAMED = 40  # The key to the positions names at most this many variables.
_NARROW = 50  # A narrower table has a shorter title and a shorter legend.

_TARGET = (
    "•0"  # A shift moves a unit to this position. The 0 stays in view, or the dot would look like a unit.
)
_WHAT_A_SHIFT_IS = "A shift moves a 1 one place right, or adds a 1 at position 1."
# Each mark has a meaning for a narrow table, and one for a wide table.
_MEANINGS = {
    _TARGET: ("a shift fills it", "a shift puts a unit on this 0"),
    "*": ("forced shift", "one shift is forced"),
    "★": ("feasible", "feasible solution"),
    "✗": ("no shift", "no shift is made"),
    "=": ("copy", "copy of a line above"),
}
_MARKS_WITHOUT_WORDS = {
    "▶": "this step",
    _TARGET: _MEANINGS[_TARGET][1],
}  # Pages and slides need a legend only for these.


class _ClassTable:
    """The lines of the class table in one frame.

    Rows are numbered through all classes, with duplicates, and on into the next class so far. A line is what is
    drawn: either a row, or the one line that stands for a fold of hidden waiting rows.
    """

    def __init__(self, frame: ShiftFrame, classes: Classes, columns: Columns, window: Window) -> None:
        """Find the rows of the present combination and of its children. Fold the rows in between, unless zoomed."""
        self.frame, self.step, self.classes, self.columns = frame, frame.step, classes, columns
        self.asterisk = "!" if window.ascii else "*"  # In ASCII, * already stands for ★.
        self.is_unfolded, state = frame.is_zoomed or window.has_focus, frame.step.state
        present = classes.reached[state.p]
        self.here = present.first_row + present.rows[state.place]
        self.next_class = present.first_row + len(state.table)
        self.first_child = self.next_class + len(state.following)
        self.children = frame.step.children if frame.caption.moved else ()
        # So far, `landed` children have dropped into their class, and the next has gone `share` of its way.
        self.landed, self.share = divmod(frame.progress * len(self.children), 1)
        end = self.first_child + len(self.children)
        fold = range(self.here + 1 + _WAITING_SHOWN, self.first_child - 1)
        self.fold = fold if len(fold) > 3 and not self.is_unfolded else range(end, end)
        self.count = end - len(self.fold) + 1 if self.fold else end
        self._rows: dict[int, Line] = {}

    @cached_property
    def recorded(self) -> set[tuple[int, ...]]:
        return {found.ones for found in self.frame.scores.log}

    def line_of(self, row: int) -> int:
        """Return the number of the line that shows this row. All rows hidden in the fold share one line."""
        return row if row < self.fold.start else max(self.fold.start, row - len(self.fold) + 1)

    def still_line(self, k: int) -> Line:
        """Return the cells of line k, which shows a row or the fold's summary."""
        if self.fold and k == self.fold.start:
            return [*self.blank(Span(" …", "quiet"))[:-1], self.remark(" ", f"{len(self.fold):,} more lines")]
        if k not in self._rows:
            self._rows[k] = self.row(k if k < self.fold.start else k + len(self.fold) - 1)
        return self._rows[k]

    def line(self, k: int) -> Line:
        """Return the cells of line k, with any moving units of the animation on top."""
        line = self.still_line(k)
        return self.with_moving_unit(k, line) if self.landed < len(self.children) else line

    def blank(self, label: Span) -> Line:
        form = self.frame.words.form
        return [label, *[Span("")] * (form.n + len(form.constraints) + 1)]

    def remark(self, mark: str, text: str, role: str = "quiet") -> Span:
        """Return the last cell of a line. A narrow table shows only the `mark`, and a wide one the `text` too."""
        width = self.columns.remark_width
        return Span(f" {mark} {text}".ljust(width)[:width], role)

    def row(self, row: int) -> Line:
        """Return the cells of a row, which holds a child of this step, or a combination that was made earlier."""
        state = self.step.state
        if row - self.first_child >= self.landed:  # This child has not dropped into its row yet.
            return self.blank(Span(""))
        if row >= self.next_class:
            is_new = row >= self.first_child
            x = self.children[row - self.first_child] if is_new else state.following[row - self.next_class]
            return self.cells(x, None, "changed" if is_new else "quiet")
        location = self.classes.at_row(row)
        x = location.table[row - location.first_row]
        examined_by = None
        if not x.duplicate and (row < self.here or (row == self.here and self.frame.caption.moved)):
            examined_by = self.classes.timeline.step(location.first_step + x.rank - 1)
        if row == self.here and not self.frame.final:
            return [cell.plus("cross") for cell in self.cells(x, examined_by, "", "▶")]
        return self.cells(x, examined_by, "quiet" if row > self.here else "")

    def cells(self, x: Combination, examined_by: Step | None, role: str, mark: str = " ") -> Line:
        """Return the cells that show `x`: its class, its units, its slacks, its z and a remark.

        `examined_by` is the step that examined `x`, or None if that is not shown yet. `role` is the line's style.
        """
        words = self.frame.words
        arrivals = [unit + 1 for unit in examined_by.decision.moving] if examined_by else []
        struck = x.duplicate or (examined_by is not None and examined_by.move in ("discard", "dominated"))
        remark = self.remark_on(x, examined_by, is_waiting=bool(role))
        if struck:
            role = "quiet struck"
        line = [Span(f"{mark}{sum(x.units)}", "strong" if mark == " " else "key")]
        for j in range(1, words.form.n + 1):
            if j in x.units:
                line.append(Span("1", f"one {role}"))
            elif j in arrivals:
                line.append(Span(_TARGET, f"forced {role}"))
            else:
                line.append(Span("0", f"faint {role}" if struck else "faint"))
        number_role = "" if role == "changed" else role  # In a new child, only the units stand out.
        line += [Span(str(y), "violated" if y < 0 else "").plus(number_role) for y in x.y]
        return [*line, Span(words.z(x.z), number_role), remark]

    def remark_on(self, x: Combination, examined_by: Step | None, is_waiting: bool) -> Span:
        if x.duplicate:
            return self.remark("=", _MEANINGS["="][1])
        if x.feasible and x.units in self.recorded:
            return self.remark("★", _MEANINGS["★"][1], "solution")
        if not examined_by:
            return self.remark(" ", "waiting" if is_waiting else "")
        if examined_by.move == "simple":
            return self.remark(self.asterisk, _MEANINGS["*"][1], "strong")
        reason = dead_end(examined_by.move, self.classes.run.find)
        return self.remark("✗" if reason else " ", reason)

    def legend(self, lines: Sequence[int], is_narrow: bool) -> dict[str, str]:
        """Return the meaning of each mark in these lines, unless the table has words beside that mark."""
        last = -1 if self.columns.has_words else None
        shown = {cell.text.strip() for k in lines for cell in self.still_line(k)[1:last]}
        meanings = {self.asterisk if mark == "*" else mark: texts for mark, texts in _MEANINGS.items()}
        return {
            mark: short if is_narrow else long for mark, (short, long) in meanings.items() if mark in shown
        }

    def with_moving_unit(self, k: int, line: Line) -> Line:
        """Return line k with the animation drawn on it, if the animation is on that line now.

        First a unit moves right in the present combination's line. Then the child drops, line by line, to its row.
        """
        here, n, number = self.line_of(self.here), self.frame.words.form.n, int(self.landed)
        child, moving = self.children[number], self.step.decision.moving[number]
        if self.share < _SHIFT_SHARE:
            if k != here:
                return line
            widths = self.columns.position_widths
            ends = [0, *accumulate(widths)]  # The unit at position j stands in cell ends[j] of the track.
            track = [" "] * (ends[-1] + 1)
            for j in {*self.step.combination.units, moving}:  # Unit 0 shows only while it moves.
                track[ends[j] + (1 + int(self.share / _SHIFT_SHARE * widths[j]) if j == moving else 0)] = "1"
            places = ["".join(track[ends[j] + 1 : ends[j + 1] + 1]) for j in range(n)]
            return [line[0], *(Span(text, "one strong cross") for text in places), *line[n + 1 :]]
        row, first_copies = self.first_child + number, self.step.state.following.first_copies()
        if child.duplicate:  # It lands on the row of its first copy.
            row = self.next_class + next(islice(first_copies, child.rank - 1, None))
        if k != here + 1 + int((self.share - _SHIFT_SHARE) / (1 - _SHIFT_SHARE) * (self.line_of(row) - here)):
            return line
        falling = [Span("1" if j in child.units else "", "one changed") for j in range(1, n + 1)]
        return [line[0], *falling, *line[n + 1 :]]


def _title(frame: ShiftFrame, is_narrow: bool) -> str:
    if not frame.knows("unit"):
        return "Combinations"
    return "Units by position" if is_narrow else "Combinations, with their units (1s) by position"


def _key_to_positions(frame: ShiftFrame) -> dict[str, str]:
    """Return the name of the variable at each position, unless the positions are the variables' own numbers."""
    words = frame.words
    return (
        {}
        if words.numbered
        else {f"{j}:": words.name(j) for j in range(1, min(words.form.n, _MOST_NAMED) + 1)}
    )


@dataclass(frozen=True)
class UnitRow:
    label: Span
    places: Line
    figures: Line  # These are the slacks, and z.
    remark: Span
    fixed: Integers | None  # This lists j where x_j = 1, and -j where x_j = 0.
    is_here: bool = False
    arrival: int = 0  # In a child of the present step, a unit has been shifted to this position.


@dataclass(frozen=True)
class Units(OwnGraphic):
    title: str
    footer: Line
    headings: Sequence[str]  # These head the columns of `UnitRow.figures`.
    rows: Sequence[UnitRow]

    def latex(self) -> str:
        """Return the LaTeX for a slide: the table's last rows, always with the present combination and its children.

        The slacks are left out, because the problem's table shows them.
        """
        here = next((k for k, row in enumerate(self.rows) if row.is_here), len(self.rows))
        rows = self.rows[min(here, max(0, len(self.rows) - _MOST_CLASS_ROWS)) :]
        numbers = [Span(str(j), "strong") for j in range(1, len(rows[0].places) + 1)]
        lines = [[Span("class", "strong"), *numbers, Span("z", "strong"), Span("")]]
        lines += [[row.label, *row.places, row.figures[-1], row.remark] for row in rows]
        widths = [8, *[3.8] * len(numbers), 7, 30]  # The columns are class, positions, z and remark.

        def cell(k: int, span: Span, is_head: bool) -> str:
            """Return the LaTeX for a cell in column k. A unit (a 1 at a position) is drawn as a disc."""
            is_unit = span.text == "1" and 0 < k <= len(numbers) and not is_head
            disc = rf"\unit{{{'faint' if 'quiet' in span.role else 'one'}}}" if is_unit else ""
            return latex_cell(span, widths[k], "l" if k in (0, len(widths) - 1) else "c", disc)

        drawn = ["".join(cell(k, span, i == 0) for k, span in enumerate(row)) for i, row in enumerate(lines)]
        return latex_stack([*drawn, latex_line(legend_lines(_MARKS_WITHOUT_WORDS, UNBOUNDED.width)[0])])


def class_table_graphic(frame: ShiftFrame, classes: Classes) -> Units:
    """Return the last lines of the class table, for a web page or a slide."""
    table = _ClassTable(frame, classes, columns_for(frame, UNBOUNDED.width), UNBOUNDED)
    n, rows = frame.words.form.n, []
    first_child = table.line_of(table.first_child)
    arrivals = {k: unit + 1 for k, unit in enumerate(frame.step.decision.moving, first_child)}
    for k in range(max(0, table.count - MOST_LINES), table.count):
        label, *rest, remark = (Span(text.strip(), role) for text, role in table.line(k))
        places, figures, fixed = rest[:n], rest[n:], None
        if figures[-1].text:  # Only a line that shows a combination has a z.
            fixed = tuple(j if place.text == "1" else -j for j, place in enumerate(places, 1))
        is_here = k == table.line_of(table.here) and not frame.final
        arrival = 0 if frame.final else arrivals.get(k, 0)
        rows.append(UnitRow(label, places, figures, remark, fixed, is_here, arrival))
    legend = _MARKS_WITHOUT_WORDS | _key_to_positions(frame)
    headings = [*(f"slack {name}" for name in table.columns.slack_names), "z"]
    return Units(_title(frame, is_narrow=False), legend_lines(legend, UNBOUNDED.width)[0], headings, rows)


def class_table_panel(frame: ShiftFrame, classes: Classes, window: Window) -> Table:
    """Return the class table for the terminal, with as many columns as fit, and a legend of the marks in view."""
    columns, is_narrow = columns_for(frame, window.width), window.width < _NARROW
    table, kept = _ClassTable(frame, classes, columns, window), itemgetter(*columns.kept)
    here = table.line_of(table.here)
    last = here if table.is_unfolded else table.count - 1
    top = min(here, last + 1 - window.height) + window.down
    near = range(table.count)[
        max(0, min(top, table.count - window.height)) : max(0, here + window.down) + window.height
    ]
    legend = table.legend(near, is_narrow)
    if not columns.names and (frame.in_lesson or not is_narrow):
        legend |= _key_to_positions(frame)
    complemented = next((column for column in frame.words.form.columns[1:] if column.complemented), None)
    if complemented and not is_narrow:
        legend[complemented.label] = f"is 1 when {complemented.name} is left out"
    notes = legend_lines(legend, window.width)
    definition = [[Span(line, "quiet")] for line in wrap(_WHAT_A_SHIFT_IS, max(1, window.width - 1))]
    # The definition must leave room for the lines from this step's combination to its last child.
    needed = len(columns.head) + table.count - here + len(definition) + len(notes)
    if not frame.in_lesson and needed <= window.height:
        notes = [*definition, *notes]
    return TableWithLegend(
        _title(frame, is_narrow),
        list(kept(columns.widths)),
        [list(kept(line)) for line in columns.head],
        count=table.count,
        row=lambda k: list(kept(table.line(k))),
        pinned=(1, 2 if columns.has_z else 1),
        focus=(here, last),
        focus_column=max(frame.step.combination.units, default=0) + 1,
        footer=[] if frame.final else [Span("▶ ", "key"), Span("this step", "quiet")],
        notes=notes,
    )
