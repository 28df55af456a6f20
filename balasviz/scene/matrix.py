"""The Rows panel: coefficients, what is known of each variable, and the slacks."""

from dataclasses import dataclass

from balasviz.explain.caption import SearchCaption
from balasviz.problem.standard import Vector
from balasviz.scene.frame import Frame, Replay
from balasviz.scene.panels import Table, Window
from balasviz.scene.spans import Line, Span, cells, shortened
from balasviz.search.run import SearchStep

_LONGEST_NAME = 14


@dataclass(frozen=True)
class Marks:
    """What a search writes around the coefficients."""

    slacks: dict[str, Vector]  # a column for each name
    decided: dict[int, Span]  # by the tests
    tested: str = "y"  # the slacks that the caption is about
    reach_name: str = "r"


def _label_width(replay: Replay) -> int:
    return 1 + min(_LONGEST_NAME, max(cells(replay.words.row_label(i)) for i in range(len(replay.run.rhs))))


def _column_widths(replay: Replay) -> list[int]:
    names = (min(cells(column.label), _LONGEST_NAME) + 1 for column in replay.run.form.columns)
    return [max(name, entry + 2) for name, entry in zip(names, replay.entry_widths, strict=True)][1:]


def natural_width(replay: Replay, slack_columns: int) -> int:
    slacks = (replay.slack_width + 3) * slack_columns + replay.slack_width + 1
    return _label_width(replay) + sum(_column_widths(replay)) + 1 + slacks


def _statuses(frame: Frame[SearchStep, SearchCaption], marks: Marks) -> dict[int, Span]:
    n, known = frame.words.form.n, {}
    for j in frame.step.state.branch.gamma:
        if j > 0:
            known[j] = Span("1", "one")
        elif j >= -n:
            known[-j] = Span("0", "zero")
        else:
            known[-j - n] = Span("~", "aside")
    known |= marks.decided
    if choice := frame.caption.choice:
        known[choice.variable] = Span("↓", "one changed")
    return known


def _slack(value: int) -> Span:
    return Span(f"{value} ✗", "violated") if value < 0 else Span(f"{value}  ")


class _Rows:
    def __init__(self, frame: Frame[SearchStep, SearchCaption], marks: Marks) -> None:
        self.frame, self.caption, self.words = frame, frame.caption, frame.words
        self.marks, self.slacks, self.statuses = marks, marks.slacks, _statuses(frame, marks)
        branch = frame.step.state.branch
        self.ones, self.zeros = set(branch.ones), branch.zeros(frame.words.form.n).difference(marks.decided)
        self.lit_rows = {*self.caption.rows, *(row for row, _ in self.caption.cells)}
        self.lit_columns = {j for _, j in self.caption.cells}
        self.weights = self.caption.surrogates[-1].weights if self.caption.surrogates else ()
        self.columns = range(1, self.words.form.n + 1)

    def marked(self, cell: Span, row: int = -1, column: int = -1) -> Span:
        rows, columns = self.frame.pointed_rows, self.frame.pointed_columns
        in_row, in_column = row in rows, column in columns
        if (in_row and in_column) or (in_row and not columns) or (in_column and not rows):
            return cell.plus("point")
        return cell.plus("cross") if row in self.lit_rows or column in self.lit_columns else cell

    def line(self, i: int, coefficients: list[int] | tuple[int, ...], right: Line) -> Line:
        label = shortened(self.words.row_label(i), _LONGEST_NAME)
        line = [self.marked(Span(("›" if i in self.frame.pointed_rows else " ") + label, "strong"), i)]
        for j in self.columns:
            if (i, j) in self.caption.cells:
                line.append(Span(f"[{coefficients[j]}]", "lit"))
            else:
                role = "quiet" if not coefficients[j] or j in self.zeros else "one" if j in self.ones else ""
                line.append(self.marked(Span(f"{coefficients[j] or '·'} ", role), i, j))
        return [*line, Span("│", "border"), *(self.marked(cell, i) for cell in right)]

    def row(self, i: int) -> Line:
        extra = self.weights or self.caption.reach
        last = Span(str(extra[i]), "violated" if extra[i] < 0 else "") if i < len(extra) else Span("")
        return self.line(
            i, self.words.form.a[i].tolist(), [*(_slack(y[i]) for y in self.slacks.values()), last]
        )

    def across(self, label: str, middle: Line, right: Line | None = None) -> Line:
        right = right or [Span("")] * (len(self.slacks) + 1)
        return [Span(label, "strong"), *middle, Span("│", "border"), *right]

    def head(self) -> list[Line]:
        names = [
            self.marked(Span(shortened(self.words.name(j), _LONGEST_NAME) + " ", "strong"), column=j)
            for j in self.columns
        ]
        statuses = [self.statuses.get(j, Span("·", "quiet")) for j in self.columns]
        extra = "w" if self.weights else self.marks.reach_name if self.caption.reach else ""
        right = [*(Span(f"{name}  ", "strong") for name in self.slacks), Span(extra, "strong")]
        return [
            self.across("", names, right),
            self.across("", [Span(f"{text} ", role) for text, role in statuses]),
        ]

    def foot(self, has_room: bool) -> list[Line]:
        lines = []
        for surrogate in self.caption.surrogates:
            slacks = [
                _slack(surrogate.slack) if name == self.marks.tested else Span("") for name in self.slacks
            ]
            lines.append(self.line(surrogate.row, surrogate.coefficients, [*slacks, Span("")]))
        if (choice := self.caption.choice) and (has_room or self.frame.detail):
            values = dict(zip(choice.candidates, choice.values, strict=True))
            shown = [
                Span(f"{values.get(j, '')} ", "one changed" if j == choice.variable else "")
                for j in self.columns
            ]
            lines.append(self.across(" v", shown))
        return lines


def rows_panel(
    frame: Frame[SearchStep, SearchCaption], marks: Marks, window: Window, first_row: int = 0
) -> Table:
    rows, replay = _Rows(frame, marks), frame.replay
    shown, slack = range(first_row, len(replay.run.rhs)), replay.slack_width
    head, foot = rows.head(), rows.foot(has_room=window.height > len(shown) + 2)
    last = max(slack, len(str(max(rows.weights, default=0)))) + 1
    widths = [_label_width(replay), *_column_widths(replay), 1, *[slack + 3] * len(rows.slacks), last]
    for line in foot:
        needs = (cells(cell.text) + (1 if k in rows.columns else 0) for k, cell in enumerate(line))
        widths = list(map(max, widths, needs))
    if sum(widths) - last <= window.width < sum(widths) and not (frame.detail or rows.weights):
        widths[-1] = 0  # r gives way, so that every variable is in view

    violated = [i for i in shown if rows.slacks["y"][i] < 0]
    wanted = [i for i in frame.pointed_rows or rows.lit_rows if i in shown] or violated[:1] or [first_row]
    choice = [frame.caption.choice.variable] if frame.caption.choice else []
    column = min(frame.pointed_columns or rows.lit_columns or choice or [0])
    focus, pinned = (min(wanted) - first_row, max(wanted) - first_row), (1, len(rows.slacks) + 2)
    return Table("Rows", widths, head, len(shown), lambda k: rows.row(shown[k]), foot, pinned, focus, column)
