"""The dialog that changes a run's options. It is built from the same table of options as the command line."""

from typing import Any

from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Vertical
from textual.widgets import Static

from balasviz.engine.options import Option, as_text
from balasviz.engine.run import Run
from balasviz.methods import CATALOGUE
from balasviz.problem.model import Problem
from balasviz.scene.settings import Settings
from balasviz.tui.dialogs import ChoiceList, Dialog, Picker

_LABEL_WIDTH = 24
_LINES_AROUND_THE_LIST = 10  # These hold the border, the heading, the help and the keys.


class OptionsDialog(Dialog[Run]):
    BINDINGS = [Binding("space", "change")]
    DEFAULT_CSS = "OptionsDialog #option-help { min-height: 3; margin-top: 1; }"

    def __init__(self, heading: str, problem: Problem, run: Run) -> None:
        """Start from the options of `run`. The dialog's result is a new run of `problem` with the changed options."""
        super().__init__()
        self._heading, self.settings = heading, Settings(CATALOGUE, problem, run)

    def compose(self) -> ComposeResult:
        with Vertical():
            yield Static(self.plain(self._heading), classes="heading")
            yield ChoiceList(compact=True)
            yield Static(id="option-help", classes="help")
            yield Static(classes="fault")
            yield self.key_line([("↑ ↓", "move"), ("Space", "change"), ("Enter", "run"), ("Esc", "cancel")])

    def on_mount(self) -> None:
        self._show_options()

    def _show_options(self) -> None:
        menu, settings = self.query_one(ChoiceList), self.settings
        highlighted = menu.highlighted or 0
        menu.set_options(
            self.plain(f"{option.label or option.flag:<{_LABEL_WIDTH}}{settings.wording(option)}")
            for option in settings.offered()
        )
        menu.highlighted = min(highlighted, menu.option_count - 1)
        menu.styles.max_height = self.app.size.height - _LINES_AROUND_THE_LIST
        self.query_one("#option-help").display = not settings.fault  # An error takes the place of the help.
        self.show_error(settings.fault)

    @property
    def _highlighted_option(self) -> Option[Any]:
        return self.settings.offered()[self.query_one(ChoiceList).highlighted or 0]

    def on_option_list_option_highlighted(self) -> None:
        option = self._highlighted_option
        self.query_one("#option-help", Static).update(self.plain(f"{option.flag}: {option.help}"))

    def on_option_list_option_selected(self) -> None:
        """Change the option that was clicked. Enter does not come here, because it accepts the dialog."""
        if self.app.screen is self:
            self.action_change()

    def action_change(self) -> None:
        """Change the highlighted option: flip a yes-or-no option, offer a list of choices, or ask for a value."""
        option, settings = self._highlighted_option, self.settings

        def apply(text: str | bool) -> None:
            settings.change(option, text)
            self._show_options()

        def validate(text: str) -> str:
            """Return `text` unchanged, but raise an InputError if it is not a valid value of the option."""
            CATALOGUE.read({option.name: text or None})
            return text

        if not option.read:
            apply(not settings.value(option))
        elif option.choices:
            picked = as_text(settings.value(option) or "").split(",")
            title = option.label or option.flag
            picker = Picker(title, option.choices, picked, option.allows_several, option.explanations)
            self.app.push_screen(picker, lambda chosen: None if chosen is None else apply(as_text(chosen)))
        else:
            given = settings.given.get(option.name)
            # A placeholder in capitals, such as N, stands for a number. Any other is an example.
            wanted = "a number" if option.metavar.isupper() else f"a value such as {option.metavar}"
            question = f"{option.help}\nType {wanted}, or leave the box empty to remove this option:"
            self.host.prompt(question, validate, apply, "" if given is None else as_text(given))

    def action_accept(self) -> None:
        if not self.settings.fault:
            self.action_finish(self.settings.run)
