"""The options dialog, made from the same table as the command line."""

from typing import Any

from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Vertical
from textual.widgets import OptionList, Static

from balasviz.engine.options import Option, as_text
from balasviz.engine.run import Run
from balasviz.methods import CATALOGUE
from balasviz.problem.errors import InputError
from balasviz.problem.model import Problem
from balasviz.scene.settings import Settings
from balasviz.tui.dialogs import Dialog, Picker

_LABEL = 23


class OptionsDialog(Dialog[Run]):
    BINDINGS = [Binding("space", "change")]

    def __init__(self, heading: str, problem: Problem, run: Run) -> None:
        super().__init__()
        self._heading, self.settings = heading, Settings(CATALOGUE, problem, run)

    def compose(self) -> ComposeResult:
        with Vertical():
            yield Static(self.text(self._heading), classes="heading")
            yield _Rows(compact=True)
            yield Static(id="about", classes="help")
            yield Static(classes="fault")
            yield self.keys([("↑ ↓", "move"), ("Space", "change"), ("Enter", "run"), ("Esc", "cancel")])

    def on_mount(self) -> None:
        self._show()

    def _show(self) -> None:
        rows, settings = self.query_one(_Rows), self.settings
        place = rows.highlighted or 0
        rows.set_options(
            self.text(f"{option.label or option.flag:<{_LABEL}}{settings.wording(option)}")
            for option in settings.offered()
        )
        rows.highlighted = min(place, rows.option_count - 1)
        self.query_one(".fault", Static).update(self.text(settings.fault))

    @property
    def _option(self) -> Option[Any]:
        return self.settings.offered()[self.query_one(_Rows).highlighted or 0]

    def on_option_list_option_highlighted(self) -> None:
        self.query_one("#about", Static).update(self.text(f"{self._option.flag}: {self._option.help}"))

    def on_option_list_option_selected(self) -> None:
        """A click. Enter runs."""
        if self.app.screen is self:
            self.action_change()

    def action_change(self) -> None:
        option, settings = self._option, self.settings

        def take(text: str | bool) -> None:
            settings.change(option, text)
            self._show()

        def checked(text: str) -> str:
            CATALOGUE.read({option.name: text or None})
            return text

        def take_picked(picked: list[str] | None) -> None:
            if picked is not None:
                take(as_text(picked))

        if not option.read:
            take(not settings.value(option))
        elif option.choices:
            picked = as_text(settings.value(option) or "").split(",")
            self.app.push_screen(
                Picker(option.label or option.flag, option.choices, picked, option.several), take_picked
            )
        else:
            given = settings.given.get(option.name)
            question = f"{option.help} Write {option.metavar}, or nothing:"
            self.host.prompt(question, checked, take, "" if given is None else as_text(given))

    def action_apply(self) -> None:
        if self.settings.fault:
            self.complain(InputError(self.settings.fault))
        else:
            self.finish(self.settings.run)


class _Rows(OptionList):
    BINDINGS = [Binding("enter", "screen.apply")]
