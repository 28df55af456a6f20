"""The app: its settings, and the way from one screen to another."""

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

from textual import events
from textual.app import App
from textual.binding import Binding
from textual.filter import LineFilter
from textual.screen import Screen
from textual.theme import Theme

from balasviz.explain.ascii import to_ascii
from balasviz.problem.errors import printable
from balasviz.teach.recovery import Keeper
from balasviz.tui.ascii import AsciiBorders
from balasviz.tui.base import BaseScreen, is_too_small
from balasviz.tui.recovering import Offer, Wanted

if TYPE_CHECKING:
    from balasviz.engine.run import Run
    from balasviz.formats.load import Source
    from balasviz.homework.hand.desk import Desk
    from balasviz.teach.lessons.pages import Lesson

T = TypeVar("T")
_SECONDS_BETWEEN_COPIES = 0.2
_DARK = Theme(
    "dark",
    "#3d7fd1",
    error="#e5534b",
    foreground="#e6e9ee",
    background="#15181d",
    surface="#1d222a",
    panel="#29313c",
)
_LIGHT = Theme(
    "light",
    "#0b57b0",
    error="#b3261e",
    foreground="#1c2026",
    background="#ffffff",
    surface="#f3f5f8",
    panel="#e3e9f2",
    dark=False,
)


def _drop_question(screen: Screen[Any]) -> str:
    """Empty, unless leaving would lose something."""
    return screen.drop_question if isinstance(screen, BaseScreen) and screen.unsaved else ""


def _parting_words(screen: Screen[Any]) -> str:
    return screen.parting_words if isinstance(screen, BaseScreen) else ""


class BalasvizApp(App[None]):
    """Each screen is imported when it opens: the home screen must not wait for NumPy."""

    CSS_PATH = "styles.tcss"
    TITLE = "balasviz"
    ENABLE_COMMAND_PALETTE = False
    BINDINGS = [Binding("ctrl+c", "quit")]

    def __init__(self, ascii: bool = False, light: bool = False, motion: bool = True) -> None:
        super().__init__()
        self.ascii, self.motion = ascii, motion and self.animation_level != "none"
        self._quitting = self._has_told = False
        self.last_words: list[str] = []  # to print, once the screen is gone
        self.opening: Callable[[], None] = self.go_home
        self.wanted: Wanted | None = None  # The recovery copies to offer before the opening screen.
        self._keeper = Keeper()
        self.register_theme(_DARK)
        self.register_theme(_LIGHT)
        self.theme = "light" if light else "dark"

    def get_line_filters(self) -> Sequence[LineFilter]:
        filters = super().get_line_filters()
        return [*filters, AsciiBorders()] if self.ascii else filters

    def start(self, opening: Callable[[], None] | None = None, wanted: Wanted | None = None) -> None:
        self.opening, self.wanted = opening or self.go_home, wanted
        self.run()
        for words in map(printable, self.last_words):
            print(to_ascii(words) if self.ascii else words)
        if self.return_code:
            raise SystemExit(self.return_code)

    def on_mount(self) -> None:
        self.set_interval(_SECONDS_BETWEEN_COPIES, self._keep_work)
        if self.wanted:
            self._offer(self.wanted, otherwise=self.opening)
            return
        self.opening()
        if self.opening == self.go_home:
            self._offer(Wanted(left=False))

    def on_unmount(self) -> None:
        self._keeper.close(delete=False)

    def offer_recovery(self) -> None:
        self._offer(Wanted())

    def _offer(self, wanted: Wanted, otherwise: Callable[[], None] = lambda: None) -> None:
        Offer(self, self._keeper, self.push_screen, wanted, otherwise).make()

    def _keep_work(self) -> None:
        # The screens are taken down when the app ends, and their work must not then count as dropped.
        if self._quitting or not self.is_running or self.return_code is not None:
            return
        screens = [screen for screen in self.screen_stack if isinstance(screen, BaseScreen)]
        had_trouble = bool(self._keeper.trouble)
        self._keeper.keep([work for screen in screens for work in screen.work_to_keep()])
        if self._keeper.trouble and not had_trouble:
            self.tell(self._keeper.trouble)

    def go_home(self) -> None:
        from balasviz.tui.home import HomeScreen

        self.push_screen(HomeScreen())

    def step_through(
        self, source: "Source", run: "Run", step: int = 0, detail: bool = False, hold: bool = False
    ) -> None:
        from balasviz.tui.stepper import StepperScreen

        self.push_screen(
            StepperScreen(source, run, step, detail, hold, is_prepared=len(self.screen_stack) == 1)
        )

    def teach(self, lesson: "Lesson") -> None:
        from balasviz.tui.lesson import LessonScreen

        self.push_screen(LessonScreen(lesson))

    def practise(self, source: "Source", run: "Run") -> None:
        from balasviz.tui.practice import PracticeScreen

        self.push_screen(PracticeScreen(source, run))

    def search_by_hand(self, desk: "Desk") -> None:
        from balasviz.tui.hand import HandScreen

        self.push_screen(HandScreen(desk))

    def leave(self, screen: Screen[Any], sure: bool = False) -> None:
        """Back to the screen before, or else to the home screen."""
        if self.screen is not screen:
            return
        if (question := _drop_question(screen)) and not sure:
            self.confirm(question, lambda: self.leave(screen, sure=True))
            return
        self._keep_work()
        self.pop_screen()
        if len(self.screen_stack) == 1:
            self.go_home()
        if words := _parting_words(screen):
            self.tell(words)

    def tell(self, message: str, replace: bool = False) -> None:
        if replace:
            self.hush()
        self._has_told = True
        message = "\n".join(map(printable, message.split("\n")))
        self.notify(
            to_ascii(message) if self.ascii else message, markup=False, timeout=min(2 + len(message) / 25, 12)
        )

    def hush(self) -> None:
        """Put the messages away. Doing so costs a repaint, even with none on show."""
        if self._has_told:
            self._has_told = False
            self.clear_notifications()

    def prompt(
        self, question: str, read: Callable[[str], T], then: Callable[[T], None], value: str = ""
    ) -> None:
        from balasviz.tui.dialogs import Prompt

        self.push_screen(
            Prompt(question, read, value), lambda result: None if result is None else then(result)
        )

    def pick(self, question: str, choices: Mapping[str, str], then: Callable[[str], None]) -> None:
        from balasviz.tui.dialogs import Picker

        self.push_screen(Picker(question, choices), lambda picked: then(picked[0]) if picked else None)

    def confirm(self, question: str, then: Callable[[], None]) -> None:
        from balasviz.tui.dialogs import Confirm

        self.push_screen(Confirm(question), lambda yes: then() if yes else None)

    async def action_quit(self) -> None:
        if question := next(filter(None, map(_drop_question, self.screen_stack)), ""):
            self.confirm(question, self._quit)
        else:
            self._quit()

    def _quit(self, keep_copies: bool = False) -> None:
        self._keep_work()
        self._keeper.close(delete=not keep_copies)
        self._quitting = True
        self.last_words = list(filter(None, map(_parting_words, self.screen_stack)))
        self.exit()

    async def on_event(self, event: events.Event) -> None:
        # Keys that follow q in a burst would open screens while the app is being taken down.
        if isinstance(event, events.InputEvent) and self._quitting:
            return
        if isinstance(event, events.InputEvent | events.Paste) and is_too_small(self.size):
            if isinstance(event, events.Key) and event.key in ("q", "ctrl+c", "ctrl+q"):
                self._quit(keep_copies=True)  # There is no room to ask about unsaved work.
            return
        await super().on_event(event)

    def on_key(self, event: events.Key) -> None:
        """Only a key that no widget has taken gets here."""
        if event.is_printable and event.character and isinstance(screen := self.screen, BaseScreen):
            screen.type_ahead(event.character)
            if self.screen is not screen:  # it has answered a dialog, and is not for the screen below
                event.prevent_default()

    def action_help(self) -> None:
        from balasviz.tui.reader import HelpScreen

        self.push_screen(HelpScreen(self.screen.own_keys if isinstance(self.screen, BaseScreen) else ""))

    def action_switch_theme(self) -> None:
        self.theme = "light" if self.theme == "dark" else "dark"
