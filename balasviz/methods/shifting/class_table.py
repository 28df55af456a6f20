"""The class table, in the layout of the paper's Table 2, with its animation. units.js draws it on the web."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from operator import itemgetter

from balasviz.explain.words import Words
from balasviz.export.paper.slide_pictures import latex_cell, latex_stack
from balasviz.methods.shifting.algorithm import Step
from balasviz.methods.shifting.classes import DEAD_ENDS, Classes, combination_label
from balasviz.methods.shifting.combinations import Combination
from balasviz.methods.shifting.panels import ShiftFrame
from balasviz.problem.standard import Integers
from balasviz.scene.graphics import MOST_LINES, UNBOUNDED, OwnGraphic
from balasviz.scene.panels import Table, Window
from balasviz.scene.spans import Line, Span, cells, shortened

_WAITING_SHOWN = 2  # So many waiting rows stay in view above a fold.
_SHIFT_SHARE = 0.5  # The unit moves right in this share of a child's animation. In the rest, the child drops.
_REMARK_WIDTH = 10
_LABEL_WIDTH = 5
_MOST_CLASS_ROWS = 13  # A slide has room for this many.


def least_width(n: int) -> int:
    """Return the least width for the class table: room for a label, n positions and a short remark, at most 44."""
    return min(_LABEL_WIDTH + 2 * n + 4, 44)


class _ClassTable:
    """The lines of the class table in one frame.

    Rows are numbered through all classes, with duplicates, and on into the next class so far. A line is what is
    drawn: either a row, or the one line that stands for a fold of hidden waiting rows.
    """

    def __init__(self, frame: ShiftFrame, classes: Classes, roomy: bool, width: int) -> None:
        """Find the rows of the present combination and of its children. Unless `roomy`, fold the rows in between."""
        self.frame, self.step, self.classes = frame, frame.step, classes
        n, state = frame.words.form.n, frame.step.state
        has_room = n < 13 and (frame.in_lesson or _LABEL_WIDTH + 3 * n + 8 <= width)
        self.position_width, self.remark_width = 3 if has_room or n > 99 else 2, _REMARK_WIDTH
        present = classes.reached[state.p]
        self.here = present.first_row + present.rows[state.place]
        self.next_class = present.first_row + len(state.table)
        self.first_child = self.next_class + len(state.following)
        self.children = frame.step.children if frame.caption.moved else ()
        # So far, `landed` children have dropped into their class, and the next has gone `share` of its way.
        self.landed, self.share = divmod(frame.progress * len(self.children), 1)
        end = self.first_child + len(self.children)
        fold = range(self.here + 1 + _WAITING_SHOWN, self.first_child - 1)
        self.fold = fold if len(fold) > 3 and not roomy else range(end, end)
        self.count = end - len(self.fold) + 1 if self.fold else end

    @cached_property
    def recorded(self) -> set[tuple[int, ...]]:
        return {found.ones for found in self.frame.scores.log}

    def padded(self, text: str) -> str:
        return text.rjust(2).ljust(self.position_width)

    def line_of(self, row: int) -> int:
        """Return the number of the line that shows this row. All rows hidden in the fold share one line."""
        return row if row < self.fold.start else max(self.fold.start, row - len(self.fold) + 1)

    def line(self, k: int) -> Line:
        """Return the cells of line k: a row or the fold's summary, with any moving units of the animation on top."""
        if self.fold and k == self.fold.start:
            line = self.blank(Span(" …", "quiet"))
            line[-1] = self.remark(f"{len(self.fold):,} wait" if self.remark_width > 1 else "", "quiet")
        else:
            line = self.row(k if k < self.fold.start else k + len(self.fold) - 1)
        return self.with_moving_unit(k, line) if self.landed < len(self.children) else line

    def blank(self, label: Span) -> Line:
        form = self.frame.words.form
        return [label, *[Span("")] * (form.n + len(form.constraints) + 2)]

    def remark(self, text: str, role: str) -> Span:
        """Return the last cell of a line, with `text` in the style `role`. A narrow table shows one character."""
        return Span(f" {text:<{_REMARK_WIDTH - 1}}" if self.remark_width == _REMARK_WIDTH else text[:1], role)

    def row(self, row: int) -> Line:
        """Return the cells of a row, which holds a child of this step, or a combination that was made earlier."""
        state = self.step.state
        if row - self.first_child >= self.landed:  # This child has not dropped into its row yet.
            return self.blank(Span(""))
        if row >= self.next_class:
            is_new = row >= self.first_child
            x = self.children[row - self.first_child] if is_new else state.following[row - self.next_class]
            return self.cells(x, f"{state.p + 1}/{x.rank}", None, "changed" if is_new else "quiet")
        location = self.classes.at_row(row)
        x = location.table[row - location.first_row]
        examined_by = None
        if not x.duplicate and (row < self.here or (row == self.here and self.frame.caption.moved)):
            examined_by = self.classes.timeline.step(location.first_step + x.rank - 1)
        label = combination_label(location.p, x.rank, len(location.rows))
        if row == self.here and not self.frame.final:
            return [cell.plus("cross") for cell in self.cells(x, label, examined_by, "", "▶")]
        return self.cells(x, label, examined_by, "quiet" if row > self.here else "")

    def cells(self, x: Combination, label: str, examined_by: Step | None, role: str, mark: str = " ") -> Line:
        """Return the cells that show `x`: its label, its units, the * of a simple transfer, slacks, z and a remark.

        `examined_by` is the step that examined `x`, or None if that is not shown yet. `role` is the line's style.
        """
        words = self.frame.words
        arrivals = [unit + 1 for unit in examined_by.decision.moving] if examined_by else []
        struck = x.duplicate or (examined_by is not None and examined_by.move in ("discard", "dominated"))
        if struck:
            role = "quiet struck"
        first_cell = mark + label
        if x.duplicate:  # The remark names the first copy, if it has the room.
            first_cell = f"={label}" if self.remark_width == 1 else mark
        line = [Span(first_cell, "strong" if mark == " " else "key")]
        for j in range(1, words.form.n + 1):
            if j in x.units:
                line.append(Span(self.padded("1"), f"one {role}"))
            elif j in arrivals:
                line.append(Span(self.padded("•"), f"forced {role}"))
            else:
                line.append(Span(self.padded("·"), f"faint {role}" if struck else "faint"))
        line.append(Span("*" if examined_by and examined_by.move == "simple" else "", "strong"))
        number_role = "" if role == "changed" else role  # In a new child, only the units stand out.
        line += [Span(str(y), "violated" if y < 0 else "").plus(number_role) for y in x.y]
        line.append(Span(words.z(x.z), number_role))
        if x.duplicate:
            return [*line, self.remark(f"= {label}", "quiet")]
        if x.feasible and x.units in self.recorded:
            return [*line, self.remark("★", "solution")]
        dead_end = DEAD_ENDS.get(examined_by.move) if examined_by else None
        return [*line, self.remark(f"✗{dead_end}" if dead_end else "", "quiet")]

    def with_moving_unit(self, k: int, line: Line) -> Line:
        """Return line k with the animation drawn on it, if the animation is on that line now.

        First a unit moves right in the present combination's line. Then the child drops, line by line, to its row.
        """
        here, n, number = self.line_of(self.here), self.frame.words.form.n, int(self.landed)
        child, moving = self.children[number], self.step.decision.moving[number]
        if self.share < _SHIFT_SHARE:
            if k != here:
                return line
            width = self.position_width
            offset = 1 + int(self.share / _SHIFT_SHARE * width)
            track = [" "] * (width * (n + 2))
            for j in {*self.step.combination.units, moving}:  # Unit 0 shows only while it moves.
                track[j * width + 1 + (offset if j == moving else 0)] = "1"
            places = ["".join(track[j * width : (j + 1) * width]) for j in range(1, n + 1)]
            return [line[0], *(Span(text, "one strong cross") for text in places), *line[n + 1 :]]
        row, first_copies = self.first_child + number, self.step.state.following.first_copies()
        if child.duplicate:  # It lands on the row of its first copy.
            row = self.next_class + next(islice(first_copies, child.rank - 1, None))
        if k != here + 1 + int((self.share - _SHIFT_SHARE) / (1 - _SHIFT_SHARE) * (self.line_of(row) - here)):
            return line
        falling = [Span(self.padded("1" if j in child.units else ""), "one changed") for j in range(1, n + 1)]
        return [line[0], *falling, *line[n + 1 :]]


def _slack_names(words: Words) -> list[str]:
    """Return a short heading for the slack of each constraint but the objective's."""
    return [shortened(name, 11) for name in words.slack_names()[1:]]


def _key_to_places(frame: ShiftFrame) -> Line:
    """Return a footer that names the variable at each position. Only a lesson with named variables has one."""
    words = frame.words
    if words.numbered or not frame.in_lesson:
        return []
    return [Span("  ".join(f"{j} {words.name(j)}" for j in range(1, min(words.form.n, 40) + 1)), "quiet")]


@dataclass(frozen=True)
class UnitRow:
    label: Span
    places: Line
    figures: Line  # These are the mark of a simple transfer, the slacks, and z.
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
        lines = [[Span("class", "strong"), *numbers, Span(""), Span("z", "strong"), Span("")]]
        lines += [[row.label, *row.places, row.figures[0], row.figures[-1], row.remark] for row in rows]
        widths = [9, *[3.8] * len(numbers), 3, 7, 15]  # The columns are label, positions, *, z and remark.

        def cell(k: int, span: Span, is_head: bool) -> str:
            """Return the LaTeX for a cell in column k. A unit (a 1 at a position) is drawn as a disc."""
            is_unit = span.text == "1" and 0 < k <= len(numbers) and not is_head
            disc = rf"\unit{{{'faint' if 'quiet' in span.role else 'one'}}}" if is_unit else ""
            return latex_cell(span, widths[k], "l" if k in (0, len(widths) - 1) else "c", disc)

        drawn = ["".join(cell(k, span, i == 0) for k, span in enumerate(row)) for i, row in enumerate(lines)]
        return latex_stack(drawn)


def class_table_graphic(frame: ShiftFrame, classes: Classes) -> Units:
    """Return the last lines of the class table, for a web page or a slide."""
    table = _ClassTable(frame, classes, roomy=False, width=UNBOUNDED.width)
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
    return Units("Classes", _key_to_places(frame), ["", *_slack_names(frame.words), "z"], rows)


def class_table_panel(frame: ShiftFrame, classes: Classes, window: Window) -> Table:
    """Return the class table for the terminal. To fit the window, drop the slacks, shorten remarks, then drop z."""
    roomy = frame.is_zoomed or window.has_focus
    table, words = _ClassTable(frame, classes, roomy, window.width), frame.words
    form, state = words.form, table.step.state
    numbers = [j if table.position_width == 3 else j % 10 for j in range(1, form.n + 1)]
    positions = [Span(table.padded(str(number)), "strong") for number in numbers]
    slacks = [Span(name, "strong") for name in _slack_names(words)]
    head = [Span("class", "strong"), *positions, Span(""), *slacks, Span("z", "strong"), Span("")]
    z_width = max(len(words.z(z)) for z in (0, 1, form.largest_z, form.largest_z - 1)) + 1
    label_width = max(_LABEL_WIDTH, len(f" {state.p + 1}/{len(state.table) + len(state.following)}"))
    slack_widths = [max(frame.replay.measures.slack_width, cells(name.text)) + 1 for name in slacks]
    widths = [label_width, *[table.position_width] * form.n, 1, *slack_widths, z_width, _REMARK_WIDTH]
    kept = list(range(len(widths)))
    if not frame.in_lesson and sum(widths) > window.width:  # The Problem panel has the slacks too.
        kept = [*kept[: form.n + 2], *kept[-2:]]
        if sum(widths[k] for k in kept) > window.width:
            table.remark_width = widths[-1] = 1
        if sum(widths[k] for k in kept) > window.width:
            del kept[-2]
    here = table.line_of(table.here)
    return Table(
        "Classes",
        [widths[k] for k in kept],
        [[head[k] for k in kept]],
        count=table.count,
        row=lambda k: list(itemgetter(*kept)(table.line(k))),
        pinned=(1, 2),
        focus=(here, here if roomy else table.count - 1),
        focus_column=max(frame.step.combination.units, default=0) + 1,
        footer=_key_to_places(frame),
    )
