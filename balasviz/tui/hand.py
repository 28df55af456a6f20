"""The screen of a search by hand, on which the student makes each move and the program checks it."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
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
from balasviz.tui.dialogs import Picker, typed_path
from balasviz.tui.panel_screen import PanelScreen
from balasviz.tui.reader import BY_HAND

# These label the keys b, s, w, n, r and i, on a screen of at least this width.
_MOVES = {
    100: ("branch", "solution", "solution with changes", "no better (bound)", "constraint", "infeasible"),
    80: ("branch", "solution", "solution with…", "bound", "constraint", "infeasible"),
}
_SHORT_MOVES = ("branch", "solution", "with…", "bound", "constraint", "infeasible")


class HandScreen(PanelScreen):
    purpose = (
        "You are doing the search yourself. At each open node, either branch on a variable or close the node for "
        "a reason. The program checks each move."
    )
    BINDINGS = [
        Binding("right,space", "switch_node(1)"),
        Binding("left", "switch_node(-1)"),
        Binding("b", "choose_variable"),
        *(Binding(str(j), f"branch({j})") for j in range(1, 10)),
        Binding("s", "close_node('solution')"),
        Binding("w", "choose_changes"),
        Binding("n", "close_node('bound')"),
        Binding("r", "choose_constraint"),
        Binding("i", "close_node('infeasible')"),
        Binding("u,ctrl+z", "undo"),
        Binding("h", "hint"),
        Binding("z", "zoom"),
        Binding("enter", "follow"),
        Binding("ctrl+s", "save"),
    ]
    help_section = BY_HAND
    discard_question = "Your search is not saved. Discard it? To keep it, answer no and press Ctrl-S."

    def __init__(self, desk: Desk, is_in_a_lesson: bool = False) -> None:
        """Show the search that `desk` holds. A lesson keeps its own desk, so going back to the lesson loses nothing."""
        super().__init__()
        self.desk, self._is_in_a_lesson = desk, is_in_a_lesson

    def on_mount(self) -> None:
        notices, file = list(self.desk.source.problem.notices), self.desk.file
        is_new = not (file.path or self.desk.is_unsaved or self._is_in_a_lesson)
        if is_new and os.path.isfile(file.suggestion):
            notices.append(f"This is a new search. To continue your saved search, open {file.suggestion}.")
        if notices:
            self.host.tell("\n".join(notices))

    @property
    def unsaved(self) -> bool:
        """Return whether leaving would lose moves. In a lesson it would not, because the lesson keeps the search."""
        return self.desk.is_unsaved and not self._is_in_a_lesson

    def work_to_keep(self) -> list[Work]:
        if not self.unsaved:
            return []
        desk = self.desk
        file = os.path.abspath(desk.file.path or desk.file.suggestion)
        details = {"file": file, "relaxation": bool(desk.notebook.checker.relaxation)}
        return [Work("hand", desk.source.problem.name.removesuffix(".work"), desk.notebook.text(), details)]

    @property
    def exit_message(self) -> str:
        path = self.desk.file.path
        return f"Your search is saved in {path}." if path and not self.desk.is_unsaved else ""

    def paint(self, canvas: Canvas) -> None:
        desk, frame, box = self.desk, self.desk.frame(), Box(0, 1, canvas.width, canvas.height - 3)
        title = f"{desk.source.problem.name} · by hand"
        if desk.notebook.checker.relaxation:
            title += ", with linear relaxations"
        status = [Span("not saved · " if self.unsaved else "", "quiet"), Span(desk.status(), "strong")]
        canvas.heading(Span(title, "strong"), status)
        boxes = desk.replay.view.layout(frame, box)
        if self.zoomed:
            why = box.bottom(boxes["why"].height)
            zoomed_panel = "tree" if self.chosen == self.default_panel else self.chosen
            boxes = {zoomed_panel: box.top(box.height - why.height), "why": why}
        self.draw_panels(canvas, replace(frame, is_zoomed=self.zoomed), boxes)
        moves = next((keys for width, keys in _MOVES.items() if canvas.width >= width), _SHORT_MOVES)
        self.draw_keys(canvas, canvas.height - 2, list(zip("bswnri", moves, strict=True)))
        others = [("←", "previous"), ("→", "next node"), ("u", "undo"), ("h", "hint"), ("Ctrl-S", "save")]
        leaving = ("Esc", "lesson") if self._is_in_a_lesson else ("q", "quit")
        zoom = ("z", "unzoom" if self.zoomed else "zoom")
        self.draw_keys(canvas, canvas.height - 1, [*others, zoom, ("?", "help"), leaving])

    def panel_order(self) -> list[str]:
        """Return the names of the panels that Tab visits. When zoomed, these include panels that are not drawn."""
        return ["why", "problem", "map", "solutions"] if self.zoomed else super().panel_order()

    @contextmanager
    def _making_move(self) -> Iterator[None]:
        """Wrap one of the student's moves: clear old messages, show any InputError as a message, and then redraw."""
        self.host.clear_messages()
        try:
            yield
        except InputError as error:
            self.host.tell(f"{capital(str(error))}.")
        self.redraw_unscrolled()

    def action_switch_node(self, direction: int) -> None:
        """Show the next open node (`direction` 1) or the previous one (−1). With none open, show closed nodes."""
        with self._making_move():
            self.desk.turn(direction)

    def action_branch(self, j: int) -> None:
        with self._making_move():
            self.desk.branch(j)

    def action_close_node(self, reason: Reason, constraint: int = 0, changes: tuple[int, ...] = ()) -> None:
        """Claim that the current node can be closed for `reason`. The node closes only if the claim is right.

        The reason "row" needs the number of the `constraint` that cannot be satisfied. With the reason "solution",
        `changes` lists the free variables to flip in the node's best completion.
        """
        with self._making_move():
            self.desk.close(reason, constraint, changes)

    def action_undo(self) -> None:
        with self._making_move():
            self.desk.undo()

    def action_hint(self) -> None:
        with self._making_move():
            self.desk.hint()

    def _pick(
        self, question: str, choices: dict[int, str], then: Callable[[list[int]], None], several: bool = False
    ) -> None:
        """Ask for one of the numbered `choices`, or for `several`. Unless cancelled, call `then` with their numbers."""
        numbered = {str(number): f"{number:>2}  {text}" for number, text in choices.items()}
        picker = Picker(question, numbered, several=several)
        self.app.push_screen(picker, lambda picked: None if picked is None else then(list(map(int, picked))))

    def action_choose_variable(self) -> None:
        with self._making_move():
            names = {j: self.desk.words.name(j) for j in self.desk.free_variables()}
            self._pick("Branch on which variable?", names, lambda picked: self.action_branch(picked[0]))

    def action_choose_changes(self) -> None:
        def close_with(changes: list[int]) -> None:
            self.action_close_node("solution", changes=tuple(changes))

        question = "Choose the changes that make the best completion feasible."
        warning = "The node closes only if its bound then shows that it has no better solution."
        with self._making_move():
            desk = self.desk
            values = {j: node_text(desk.words, [desk.completions.changed(j)]) for j in desk.free_variables()}
            self._pick(f"{question} {warning}", values, close_with, several=True)

    def action_choose_constraint(self) -> None:
        question = "Which constraint cannot be satisfied in this node?"
        with self._making_move():
            listed = self.desk.constraints_to_name()
            if self.desk.tree.scores.best is not None:
                question += " Count only the changes after which z still beats the best solution so far."
            texts = {number: text for number, (_, text) in enumerate(listed, 1)}
            self._pick(
                question, texts, lambda picked: self.action_close_node("row", listed[picked[0] - 1][0])
            )

    def action_zoom(self) -> None:
        if self.zoomed:
            self.chosen = self.default_panel
        super().action_zoom()

    def action_follow(self) -> None:
        """Show the node that is selected in the focused tree or map. With none, show the current node afresh."""
        if (goal := self.selected_goal()) is None:
            self.desk.turn_to(self.desk.node)
        self._show_node(goal)

    def _show_node(self, goal: Goal | None) -> None:
        """Show node number `goal`. If `goal` is a combination, show the leaf of the tree that contains it."""
        if isinstance(goal, int):
            self.desk.turn_to_number(goal)
        elif goal is not None:
            self.desk.turn_to(self.desk.tree.leaf_holding(goal))
        self.redraw_unscrolled()

    def _click_cell(self, cell: Cell) -> None:
        """Act on a click in the problem's table.

        A constraint's line claims that the constraint cannot be satisfied, and the objective's line (row 0) claims
        that the node's bound is no better than the best solution. A variable's name in the heading branches on it.
        """
        if cell.row is not None:
            self.action_close_node("row" if cell.row else "bound", cell.row)
        elif 1 <= cell.column <= self.desk.words.form.n:
            self.action_branch(cell.column)

    def on_mouse_down(self, event: events.MouseDown) -> None:
        """Show the node that was clicked in the tree or the map. A click in the problem's table makes a move."""
        if name := self.panel_at(event):
            box, page = self.board.canvas.pages[name]
            x, y = event.screen_x - box.x - 1, event.screen_y - box.y - 1
            if page.goal_at:
                self._show_node(page.goal_at(x, y))
            elif page.cell_at and x >= 0 and y < box.height - 2 and (cell := page.cell_at(x, y)):
                self._click_cell(cell)

    def action_leave(self) -> None:
        if self.zoomed:
            self.action_zoom()
        else:
            self.host.leave(self)

    def action_save(self) -> None:
        if path := self.desk.file.path:
            self._save(path)
        else:
            self._ask_save_path("Save your search as:")

    def _ask_save_path(self, question: str) -> None:
        self.host.prompt(question, typed_path, self._save, self.desk.file.suggestion)

    def _save(self, path: Path) -> None:
        if objection := self.desk.file.overwrite_question(path):
            ask_again = partial(self._ask_save_path, "Save your search under another name:")
            self.host.confirm(objection, partial(self._write, path), otherwise=ask_again)
        else:
            self._write(path)

    def _write(self, path: Path) -> None:
        try:
            self.desk.file.save(path, self.desk.notebook.text())
        except InputError as error:
            self._ask_save_path(f"{error}\nSave your search as:")
            return
        self.host.tell(f"Saved your search in {path}", replace=True)
        self.board.redraw()
