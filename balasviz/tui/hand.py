"""The screen of a search by hand: its keys, its clicks and its dialogs."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from textual import events
from textual.binding import Binding

from balasviz.explain.words import capital
from balasviz.homework.hand.desk import Desk
from balasviz.homework.proof.claims import Reason
from balasviz.methods.nodes.node_text import node_text
from balasviz.problem.errors import InputError
from balasviz.scene.canvas import Canvas
from balasviz.scene.layout import Box
from balasviz.scene.panels import Cell, Goal
from balasviz.scene.spans import Span
from balasviz.teach.recovery import Work
from balasviz.tui.base import Keys
from balasviz.tui.dialogs import Confirm, Picker, typed_path
from balasviz.tui.panel_screen import PanelScreen
from balasviz.tui.reader import BY_HAND


class HandScreen(PanelScreen):
    BINDINGS = [
        Binding("right,space", "turn(1)"),
        Binding("left", "turn(-1)"),
        Binding("b", "choose_variable"),
        *(Binding(str(j), f"branch({j})") for j in range(1, 10)),
        Binding("s", "close('solution')"),
        Binding("w", "choose_changes"),
        Binding("n", "close('bound')"),
        Binding("r", "choose_row"),
        Binding("i", "close('infeasible')"),
        Binding("u,ctrl+z", "undo"),
        Binding("h", "hint"),
        Binding("z", "zoom"),
        Binding("enter", "follow"),
        Binding("ctrl+s", "save"),
        Binding("escape", "leave"),
        Binding("q", "app.quit"),
    ]
    own_keys = BY_HAND
    drop_question = "Your search is not saved. Drop it? To keep it, answer no and press Ctrl-S."

    def __init__(self, desk: Desk, is_in_a_lesson: bool = False) -> None:
        """A lesson keeps the desk, so going back to it loses nothing."""
        super().__init__()
        self.desk, self.zoomed, self._is_in_a_lesson = desk, False, is_in_a_lesson

    def on_mount(self) -> None:
        notices, file = list(self.desk.source.problem.notices), self.desk.file
        is_new = not (file.path or self.desk.is_unsaved or self._is_in_a_lesson)
        if is_new and os.path.isfile(file.suggestion):
            notices.append(f"This is a new search. To go on with the saved one, open {file.suggestion}.")
        if notices:
            self.host.tell("\n".join(notices))

    @property
    def unsaved(self) -> bool:
        return self.desk.is_unsaved and not self._is_in_a_lesson

    def work_to_keep(self) -> list[Work]:
        if not self.unsaved:
            return []
        desk = self.desk
        file = os.path.abspath(desk.file.path or desk.file.suggestion)
        details = {"file": file, "relaxation": bool(desk.notebook.checker.relaxation)}
        return [Work("hand", desk.source.problem.name.removesuffix(".work"), desk.notebook.text(), details)]

    @property
    def parting_words(self) -> str:
        path = self.desk.file.path
        return f"Your search is in {path}." if path and not self.desk.is_unsaved else ""

    def paint(self, canvas: Canvas) -> None:
        desk, frame, box = self.desk, self.desk.frame(), Box(0, 1, canvas.width, canvas.height - 3)
        title = f"{desk.source.problem.name} · by hand"
        if desk.notebook.checker.relaxation:
            title += ", with relaxations"
        status = [Span("not saved · " if self.unsaved else "", "quiet"), Span(desk.status(), "strong")]
        canvas.heading(Span(title, "strong"), status)
        boxes = desk.replay.view.layout(frame, box)
        if self.zoomed:
            why = box.bottom(boxes["why"].height)
            boxes = {self._zoomed_panel(): box.top(box.height - why.height), "why": why}
        self.place_all(canvas, replace(frame, roomy=self.zoomed), boxes)
        self.offer_keys(canvas, canvas.height - 2, self._moves(canvas.width))
        others = [("←", "previous"), ("→", "next node"), ("u", "undo"), ("h", "hint"), ("Ctrl-S", "save")]
        leaving = ("Esc", "lesson") if self._is_in_a_lesson else ("q", "quit")
        zoom = ("z", "unzoom" if self.zoomed else "zoom")
        self.offer_keys(canvas, canvas.height - 1, [*others, zoom, ("?", "help"), leaving])

    def _zoomed_panel(self) -> str:
        return "tree" if self.chosen == self.home_panel else self.chosen

    def panel_order(self) -> list[str]:
        return ["why", "problem", "map", "solutions"] if self.zoomed else super().panel_order()

    def _moves(self, width: int) -> Keys:
        bound = ("n", "no better (bound)" if width >= 80 else "bound")
        return [("b", "branch"), ("s", "solution"), ("w", "with…"), bound, ("r", "row"), ("i", "infeasible")]

    @contextmanager
    def _move(self) -> Iterator[None]:
        """One that cannot be made is refused with the reason."""
        self.host.hush()
        try:
            yield
        except InputError as error:
            self.host.tell(f"{capital(str(error))}.")
        self.show_anew()

    def action_turn(self, direction: int) -> None:
        with self._move():
            self.desk.turn(direction)

    def action_branch(self, j: int) -> None:
        with self._move():
            self.desk.branch(j)

    def action_close(self, reason: Reason, row: int = 0, changes: tuple[int, ...] = ()) -> None:
        with self._move():
            self.desk.close(reason, row, changes)

    def action_undo(self) -> None:
        with self._move():
            self.desk.undo()

    def action_hint(self) -> None:
        with self._move():
            self.desk.hint()

    def _pick(
        self, question: str, choices: dict[int, str], then: Callable[[list[int]], None], several: bool = False
    ) -> None:
        numbered = {str(number): f"{number:>2}  {text}" for number, text in choices.items()}
        self.app.push_screen(
            Picker(question, numbered, several=several),
            lambda picked: None if picked is None else then(list(map(int, picked))),
        )

    def action_choose_variable(self) -> None:
        with self._move():
            names = {j: self.desk.words.name(j) for j in self.desk.free_variables()}
            self._pick("Branch on which variable?", names, lambda picked: self.action_branch(picked[0]))

    def action_choose_changes(self) -> None:
        desk = self.desk
        with self._move():
            values = {j: node_text(desk.words, [desk.completions.changed(j)]) for j in desk.free_variables()}
            self._pick(
                "Tick the changes that make the best completion a solution. "
                "This closes the node only if nothing in it can be better.",
                values,
                lambda picked: self.action_close("solution", changes=tuple(picked)),
                several=True,
            )

    def action_choose_row(self) -> None:
        with self._move():
            rows = self.desk.constraints_to_name()
            self._pick(
                "Which row cannot hold, even with all the help that is left?",
                {number: text for number, (_, text) in enumerate(rows, 1)},
                lambda picked: self.action_close("row", rows[picked[0] - 1][0]),
            )

    def action_zoom(self) -> None:
        self.zoomed, self.chosen = not self.zoomed, self.home_panel if self.zoomed else self.chosen
        self.show_anew()

    def action_follow(self) -> None:
        _, page = self.board.canvas.pages.get(self.chosen, (None, None))
        if page and page.chosen is not None:
            self._follow(page.chosen)
        else:
            self.desk.turn_to(self.desk.node)
            self.show_anew()

    def _follow(self, goal: Goal | None) -> None:
        """A node of the tree, or a cell of the map."""
        if isinstance(goal, int):
            self.desk.turn_to_number(goal)
        elif goal is not None:
            self.desk.turn_to(self.desk.tree.leaf_holding(goal))
        self.show_anew()

    def _use(self, cell: Cell | None) -> None:
        """A variable's name branches on it, and a row is the reason to close the node."""
        if cell is None:
            return
        if cell.row is not None:
            self.action_close("row" if cell.row else "bound", cell.row)
        elif 1 <= cell.column <= self.desk.words.form.n:
            self.action_branch(cell.column)

    def on_mouse_down(self, event: events.MouseDown) -> None:
        if name := self.panel_at(event):
            box, page = self.board.canvas.pages[name]
            x, y = event.screen_x - box.x - 1, event.screen_y - box.y - 1
            if page.goal_at:
                self._follow(page.goal_at(x, y))
            elif page.cell_at and x >= 0 and y < box.height - 2:
                self._use(page.cell_at(x, y))

    def action_leave(self) -> None:
        if self.zoomed:
            self.action_zoom()
        else:
            self.host.leave(self)

    def action_save(self) -> None:
        if path := self.desk.file.path:
            self._save(path)
        else:
            self._ask_where("Save your search as:")

    def _ask_where(self, question: str) -> None:
        self.host.prompt(question, typed_path, self._save, self.desk.file.suggestion)

    def _save(self, path: Path) -> None:
        if objection := self.desk.file.objection(path):
            self.app.push_screen(
                Confirm(objection),
                lambda yes: self._write(path) if yes else self._ask_where("Then save it as:"),
            )
        else:
            self._write(path)

    def _write(self, path: Path) -> None:
        try:
            self.desk.file.save(path, self.desk.notebook.text())
        except InputError as error:
            self._ask_where(f"{error}\nSave it as:")
            return
        self.host.tell(f"Saved {path}", replace=True)
        self.board.redraw()
