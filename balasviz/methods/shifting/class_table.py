"""The class table of shifting units, in the layout of the paper's Table 2, with its animation."""

from functools import cached_property
from itertools import islice

from balasviz.explain.words import Words
from balasviz.methods.shifting.algorithm import Step
from balasviz.methods.shifting.class_graphic import UnitRow, Units
from balasviz.methods.shifting.classes import DEAD_ENDS, Classes, combination_label
from balasviz.methods.shifting.combinations import Combination
from balasviz.methods.shifting.panels import ShiftFrame
from balasviz.scene.graphics import MOST_LINES, UNBOUNDED
from balasviz.scene.panels import Table, Window
from balasviz.scene.spans import Line, Span, cells, shortened

_WAITING_SHOWN = 2
_SLIDE = 0.5  # the share of the animation in which the unit slides; in the rest the child drops
_REMARK = 10
_LABEL = 5


def least_width(n: int) -> int:
    """Of a box that shows the positions, and a mark for the remark."""
    return min(_LABEL + 2 * n + 4, 44)


class _ClassTable:
    """Rows are numbered through all classes, duplicates included, and on into the next class so far."""

    def __init__(self, frame: ShiftFrame, classes: Classes, roomy: bool, width: int) -> None:
        step = frame.step
        self.frame, self.step, self.classes = frame, step, classes
        n = frame.words.form.n
        self.cell = 3 if (n < 13 and (frame.in_lesson or _LABEL + 3 * n + 8 <= width)) or n > 99 else 2
        self.remark_width = _REMARK
        state = step.state
        self.present = classes.passed[state.p]
        self.here = self.present.first_row + self.present.rows[state.place]
        self.next_class = self.present.first_row + len(state.table)
        self.first_child = self.next_class + len(state.following)
        self.children = step.children if frame.caption.moved else ()
        # One child at a time: `landed` have dropped into their class, and the next has gone `share` of its way.
        self.landed, self.share = divmod(frame.progress * len(self.children), 1)
        end = self.first_child + len(self.children)
        fold = range(self.here + 1 + _WAITING_SHOWN, self.first_child - 1)
        self.fold = fold if len(fold) > 3 and not roomy else range(end, end)
        self.count = end - len(self.fold) + 1 if self.fold else end

    @cached_property
    def recorded(self) -> set[tuple[int, ...]]:
        return {found.ones for found in self.frame.scores.log}

    def placed(self, text: str) -> str:
        return text.rjust(2).ljust(self.cell)

    def line_of(self, row: int) -> int:
        return row if row < self.fold.start else max(self.fold.start, row - len(self.fold) + 1)

    def line(self, k: int) -> Line:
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
        return Span(f" {text:<{_REMARK - 1}}" if self.remark_width == _REMARK else text[:1], role)

    def row(self, row: int) -> Line:
        state = self.step.state
        if row >= self.first_child:
            if row - self.first_child >= self.landed:
                return self.blank(Span(""))
            x = self.children[row - self.first_child]
            return self.cells(x, f"{state.p + 1}/{x.rank}", None, "changed")
        if row >= self.next_class:
            x = state.following[row - self.next_class]
            return self.cells(x, f"{state.p + 1}/{x.rank}", None, "quiet")
        group = self.classes.at_row(row)
        x = group.table[row - group.first_row]
        taken = None
        if not x.duplicate and (row < self.here or (row == self.here and self.frame.caption.moved)):
            taken = self.classes.timeline.step(group.first_step + x.rank - 1)
        label = combination_label(group.p, x.rank, len(group.rows))
        if row == self.here and not self.frame.final:
            return [cell.plus("cross") for cell in self.cells(x, label, taken, "", "▶")]
        return self.cells(x, label, taken, "quiet" if row > self.here else "")

    def cells(self, x: Combination, label: str, taken: Step | None, role: str, mark: str = " ") -> Line:
        words = self.frame.words
        arrivals = [unit + 1 for unit in taken.decision.moving] if taken else []
        struck = x.duplicate or (taken is not None and taken.move in ("discard", "dominated"))
        if struck:
            role = "quiet struck"
        line = [
            Span(
                f"={label}"
                if x.duplicate and self.remark_width == 1
                else mark + ("" if x.duplicate else label),
                "key" if mark != " " else "strong",
            )
        ]
        for j in range(1, words.form.n + 1):
            if j in x.units:
                line.append(Span(self.placed("1"), f"one {role}"))
            elif j in arrivals:
                line.append(Span(self.placed("•"), f"forced {role}"))
            else:
                line.append(Span(self.placed("·"), f"faint {role}" if struck else "faint"))
        line.append(Span("*" if taken and taken.move == "simple" else "", "strong"))
        number_role = "" if role == "changed" else role  # of a new child, only the units stand out
        line += [Span(str(y), "violated" if y < 0 else "").plus(number_role) for y in x.y]
        line.append(Span(words.z(x.z), number_role))
        if x.duplicate:
            return [*line, self.remark(f"= {label}", "quiet")]
        if x.feasible and x.units in self.recorded:
            return [*line, self.remark("★", "solution")]
        dead_end = DEAD_ENDS.get(taken.move) if taken else None
        return [*line, self.remark(f"✗{dead_end}" if dead_end else "", "quiet")]

    def with_moving_unit(self, k: int, line: Line) -> Line:
        here, n, number = self.line_of(self.here), self.frame.words.form.n, int(self.landed)
        child, moving = self.children[number], self.step.decision.moving[number]
        if self.share < _SLIDE:
            if k != here:
                return line
            offset = 1 + int(self.share / _SLIDE * self.cell)
            track = [" "] * (self.cell * (n + 2))
            for j in {*self.step.combination.units, moving}:  # unit 0 shows only while it moves
                track[j * self.cell + 1 + (offset if j == moving else 0)] = "1"
            places = ["".join(track[j * self.cell : (j + 1) * self.cell]) for j in range(1, n + 1)]
            return [line[0], *(Span(text, "one strong cross") for text in places), *line[n + 1 :]]
        # A duplicate falls onto its twin.
        landing = self.line_of(self.twin_row(child) if child.duplicate else self.first_child + number)
        if k != here + 1 + int((self.share - _SLIDE) / (1 - _SLIDE) * (landing - here)):
            return line
        falling = [Span(self.placed("1" if j in child.units else ""), "one changed") for j in range(1, n + 1)]
        return [line[0], *falling, *line[n + 1 :]]

    def twin_row(self, child: Combination) -> int:
        return self.next_class + next(islice(self.step.state.following.first_copies(), child.rank - 1, None))


def _slack_names(words: Words) -> list[str]:
    return [shortened(name, 11) for name in words.slack_names()[1:]]


def _key_to_places(frame: ShiftFrame) -> Line:
    words = frame.words
    if words.numbered or not frame.in_lesson:
        return []
    return [Span("  ".join(f"{j} {words.name(j)}" for j in range(1, min(words.form.n, 40) + 1)), "quiet")]


def class_table_graphic(frame: ShiftFrame, classes: Classes) -> Units:
    table, n, rows = _ClassTable(frame, classes, False, UNBOUNDED.width), frame.words.form.n, []
    arrivals = dict(
        enumerate((unit + 1 for unit in frame.step.decision.moving), table.line_of(table.first_child))
    )
    for k in range(max(0, table.count - MOST_LINES), table.count):
        label, *rest, remark = (Span(text.strip(), role) for text, role in table.line(k))
        places = rest[:n]
        fixed = (
            tuple(j if place.text == "1" else -j for j, place in enumerate(places, 1))
            if rest[-1].text
            else None
        )
        is_here = k == table.line_of(table.here) and not frame.final
        rows.append(
            UnitRow(label, places, rest[n:], remark, fixed, is_here, 0 if frame.final else arrivals.get(k, 0))
        )
    return Units("Classes", _key_to_places(frame), ["", *_slack_names(frame.words), "z"], rows)


def class_table_panel(frame: ShiftFrame, classes: Classes, window: Window) -> Table:
    roomy = frame.roomy or window.chosen
    table, words = _ClassTable(frame, classes, roomy, window.width), frame.words
    form, state = words.form, table.step.state
    positions = [
        Span(table.placed(str(j if table.cell == 3 else j % 10)), "strong") for j in range(1, form.n + 1)
    ]
    slacks = [Span(name, "strong") for name in _slack_names(words)]
    head = [Span("class", "strong"), *positions, Span(""), *slacks, Span("z", "strong"), Span("")]
    z_width = max(len(words.z(z)) for z in (0, 1, form.largest_z, form.largest_z - 1)) + 1
    label_width = max(_LABEL, len(f" {state.p + 1}/{len(state.table) + len(state.following)}"))
    slack_widths = [max(frame.replay.measures.slack_width, cells(name.text)) + 1 for name in slacks]
    widths = [label_width, *[table.cell] * form.n, 1, *slack_widths, z_width, _REMARK]
    kept = list(range(len(widths)))
    if not frame.in_lesson and sum(widths) > window.width:  # the Problem panel has these figures too
        kept = [*kept[: form.n + 2], *kept[-2:]]
        if sum(widths[k] for k in kept) > window.width:
            table.remark_width = widths[-1] = 1
        if sum(widths[k] for k in kept) > window.width:
            del kept[-2]
    here = table.line_of(table.here)
    focus = (here, here if roomy else table.count - 1)
    column = max((*table.step.combination.units, 0)) + 1
    return Table(
        "Classes",
        [widths[k] for k in kept],
        [[head[k] for k in kept]],
        count=table.count,
        row=lambda k: list(map(table.line(k).__getitem__, kept)),
        pinned=(1, 2),
        focus=focus,
        focus_column=column,
        footer=_key_to_places(frame),
    )
