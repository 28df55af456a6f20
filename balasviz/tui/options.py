"""The options dialog, made from the same table as the command line."""

from typing import Any

from textual import events
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, Vertical, VerticalScroll
from textual.widget import Widget
from textual.widgets import Input, Label, Select, Static

from balasviz.engine.options import Option, Options, as_text
from balasviz.engine.run import Run
from balasviz.methods import CATALOGUE
from balasviz.problem.errors import InputError
from balasviz.problem.model import Problem
from balasviz.tui.dialogs import Dialog


class OptionsDialog(Dialog[Run]):
    """Options that the chosen algorithm has no use for are hidden, and left out."""

    BINDINGS = [
        Binding("enter", "apply", priority=True),
        Binding("down", "move(1)", priority=True),
        Binding("up", "move(-1)", priority=True),
    ]
    AUTO_FOCUS = "#algorithm"

    def __init__(self, heading: str, problem: Problem, options: Options) -> None:
        super().__init__()
        self._heading, self._problem, self._options = heading, problem, options
        # A flag that only names a method is left out, since the method is in the list.
        self._offered = {name: one for name, one in CATALOGUE.options().items() if CATALOGUE.takers(name)}

    def _field(self, option: Option[Any]) -> Widget:
        name, value = option.name, self._options[option]
        if not option.read:
            return Select([("on", True)], prompt="off", value=value or Select.NULL, id=name, compact=True)
        if option.choices:
            choices = [(choice, choice) for choice in option.choices]
            return Select(choices, prompt="default", value=value or Select.NULL, id=name, compact=True)
        return Input("" if value is None else as_text(value), id=name, compact=True)

    def compose(self) -> ComposeResult:
        with Vertical():
            yield Static(self.text(self._heading), classes="heading")
            with VerticalScroll(can_focus=False):
                for name, option in self._offered.items():
                    yield Horizontal(Label(option.flag), self._field(option), id=f"row-{name}")
            yield Static(id="about", classes="help")
            yield Static(classes="fault")
            yield self.keys([("↑ ↓", "move"), ("Space", "choose"), ("Enter", "run"), ("Esc", "cancel")])

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "apply" and isinstance(self.focused, Input):
            return False  # it submits itself, after the characters typed before Enter
        return super().check_action(action, parameters) and not any(
            select.expanded for select in self.query(Select)
        )

    def on_input_submitted(self) -> None:
        self.action_apply()

    def action_move(self, direction: int) -> None:
        if direction > 0:
            self.focus_next()
        else:
            self.focus_previous()

    def on_mount(self) -> None:
        self.on_select_changed()

    def _applies(self, name: str) -> bool:
        return self.query_one("#algorithm", Select).selection in (None, *CATALOGUE.takers(name))

    def on_select_changed(self) -> None:
        for name in self._offered:
            self.query_one(f"#row-{name}").display = self._applies(name)

    def on_descendant_focus(self, event: events.DescendantFocus) -> None:
        if option := self._offered.get(event.widget.id or ""):
            form = f"  ({option.metavar})" if isinstance(event.widget, Input) else ""
            self.query_one("#about", Static).update(self.text(option.help + form))

    def action_apply(self) -> None:
        given: dict[str, object] = {}
        for name in self._offered:
            field = self.query_one(f"#{name}")
            if self._applies(name):
                assert isinstance(field, Select | Input)
                given[name] = field.selection if isinstance(field, Select) else field.value or None
        try:
            self.finish(CATALOGUE.prepare(self._problem, CATALOGUE.read(given)))
        except InputError as error:
            self.complain(error)
