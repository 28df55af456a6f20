"""The Textual app, which holds the settings, opens the screens and keeps recovery copies of unsaved work."""

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

from rich.segment import Segment
from textual import events
from textual.app import App
from textual.binding import Binding
from textual.color import Color
from textual.filter import LineFilter
from textual.theme import Theme

from balasviz.explain.ascii import to_ascii
from balasviz.problem.errors import printable
from balasviz.teach.recovery import RecoveryKeeper
from balasviz.tui.base import Action, BaseScreen, Parser, is_too_small
from balasviz.tui.recovering import RecoveryOffer, Wanted

if TYPE_CHECKING:
    from balasviz.engine.run import Run
    from balasviz.formats.load import Source
    from balasviz.homework.hand.desk import Desk
    from balasviz.teach.lessons.pages import Lesson

T = TypeVar("T")
_SECONDS_BETWEEN_COPIES = 0.2
_BORDERS_TO_ASCII = str.maketrans("╭╮╰╯─│├└┃━▼▲▶…▐▌▊▎▔▁▂▃▄▅▆▇█", "++++-|+`|=v^>~" + " " * 13)
_COLOURS: dict[str, Any] = {
    "primary": {"dark": "#3d7fd1", "light": "#0b57b0"},
    "error": {"dark": "#e5534b", "light": "#b3261e"},
    "foreground": {"dark": "#e6e9ee", "light": "#1c2026"},
    "background": {"dark": "#15181d", "light": "#ffffff"},
    "surface": {"dark": "#1d222a", "light": "#f3f5f8"},
    "panel": {"dark": "#29313c", "light": "#e3e9f2"},
}


class _AsciiBorders(LineFilter):
    def apply(self, segments: list[Segment], background: Color) -> list[Segment]:
        return [Segment(text.translate(_BORDERS_TO_ASCII), style, code) for text, style, code in segments]


class BalasvizApp(App[None]):
    """The `Host` of every screen. A screen is imported only when it opens, so that home need not wait for NumPy."""

    CSS_PATH = "styles.tcss"
    TITLE = "balasviz"
    ENABLE_COMMAND_PALETTE = False
    BINDINGS = [Binding("ctrl+c", "quit")]

    def __init__(self, ascii: bool = False, light: bool = False, motion: bool = True) -> None:
        """Take the display settings. `light` chooses the light theme, and `motion` allows animations."""
        super().__init__()
        self.ascii, self.motion = ascii, motion and self.animation_level != "none"
        self._quitting = self._has_messages = False
        self._exit_messages: list[str] = []  # These are printed after the app has ended.
        self.opening: Action = self.go_home  # This opens the first screen.
        self.wanted: Wanted | None = None  # These recovery copies are offered before the first screen.
        self._keeper = RecoveryKeeper()
        for theme in "dark", "light":
            colours = {role: by_theme[theme] for role, by_theme in _COLOURS.items()}
            self.register_theme(Theme(theme, dark=theme == "dark", **colours))
        self.theme = "light" if light else "dark"

    def get_line_filters(self) -> Sequence[LineFilter]:
        filters = super().get_line_filters()
        return [*filters, _AsciiBorders()] if self.ascii else filters

    def start(self, opening: Action | None = None, wanted: Wanted | None = None) -> None:
        """Run the app until the user quits, and then print the screens' exit messages.

        `opening` opens the first screen, which by default is the home screen. `wanted` says which recovery copies
        of unsaved work to offer first.
        """
        self.opening, self.wanted = opening or self.go_home, wanted
        self.run()
        for message in map(printable, self._exit_messages):
            print(to_ascii(message) if self.ascii else message)
        if self.return_code:
            raise SystemExit(self.return_code)

    def on_mount(self) -> None:
        self.set_interval(_SECONDS_BETWEEN_COPIES, self._keep_work)
        if self.wanted:
            self._offer(self.wanted, otherwise=self.opening)
            return
        self.opening()
        if self.opening == self.go_home:
            self._offer(Wanted(includes_left_practice=False))

    def on_unmount(self) -> None:
        """Unlock the recovery copies that remain, but keep their files, so that a later start can offer them."""
        self._keeper.close(delete=False)

    def offer_recovery(self) -> None:
        self._offer(Wanted())

    def _offer(self, wanted: Wanted, otherwise: Action = lambda: None) -> None:
        RecoveryOffer(self, self._keeper, self.push_screen, wanted, otherwise).ask()

    def _base_screens(self) -> list[BaseScreen[Any]]:
        """Return the open screens, without the blank one that Textual keeps below them."""
        return [screen for screen in self.screen_stack if isinstance(screen, BaseScreen)]

    def _keep_work(self) -> None:
        # The screens are taken down when the app ends, and their work must not then count as dropped.
        if self._quitting or not self.is_running or self.return_code is not None:
            return
        had_trouble = bool(self._keeper.trouble)
        self._keeper.keep([work for screen in self._base_screens() for work in screen.work_to_keep()])
        if self._keeper.trouble and not had_trouble:
            self.tell(self._keeper.trouble)

    def go_home(self) -> None:
        from balasviz.tui.home import HomeScreen

        self.push_screen(HomeScreen())

    def step_through(
        self,
        source: "Source",
        run: "Run",
        step: int | None = None,
        detail: bool = False,
        hold: bool = False,
        view: str = "overview",
    ) -> None:
        """Open the stepper at `step` of the run, or else at its opening screen, in the named `view`.

        `detail` and `hold` switch on the stepper's modes of those names.
        """
        from balasviz.tui.stepper import StepperScreen

        stepper = StepperScreen(source, run, step, detail, hold, view=view)
        stepper.confirms_leaving = len(self.screen_stack) == 1  # If so, the command line set up the run.
        self.push_screen(stepper)

    def teach(self, lesson: "Lesson") -> None:
        from balasviz.tui.lesson import LessonScreen

        self.push_screen(LessonScreen(lesson))

    def practise(self, source: "Source", run: "Run") -> None:
        from balasviz.tui.practice import PracticeScreen

        self.push_screen(PracticeScreen(source, run))

    def search_by_hand(self, desk: "Desk") -> None:
        from balasviz.tui.hand import HandScreen

        self.push_screen(HandScreen(desk))

    def leave(self, screen: BaseScreen[Any], confirmed: bool = False) -> None:
        """Close `screen`, and show the one below it or else the home screen. Ask first if work would be lost."""
        if self.screen is not screen:
            return
        if screen.unsaved and not confirmed:
            self.confirm(screen.discard_question, lambda: self.leave(screen, confirmed=True))
            return
        self._keep_work()
        self.pop_screen()
        if len(self.screen_stack) == 1:
            self.go_home()
        if message := screen.exit_message:
            self.tell(message)

    def tell(self, message: str, replace: bool = False) -> None:
        """Show a pop-up message for long enough to read it. With `replace`, first remove the earlier messages."""
        if replace:
            self.clear_messages()
        self._has_messages = True
        message = "\n".join(map(printable, message.split("\n")))
        seconds_to_read = min(2 + len(message) / 25, 12)
        self.notify(to_ascii(message) if self.ascii else message, markup=False, timeout=seconds_to_read)

    def clear_messages(self) -> None:
        """Remove the pop-up messages. Skip this if there are none, because it would still cost a repaint."""
        if self._has_messages:
            self._has_messages = False
            self.clear_notifications()

    def prompt(self, question: str, read: Parser[T], then: Callable[[T], None], value: str = "") -> None:
        from balasviz.tui.dialogs import Prompt

        self.push_screen(Prompt(question, read, value), lambda got: None if got is None else then(got))

    def pick(self, question: str, choices: Mapping[str, str], then: Callable[[str], None]) -> None:
        from balasviz.tui.dialogs import Picker

        self.push_screen(Picker(question, choices), lambda picked: then(picked[0]) if picked else None)

    def confirm(self, question: str, then: Action, otherwise: Action = lambda: None) -> None:
        from balasviz.tui.dialogs import Confirm

        self.push_screen(Confirm(question), lambda yes: then() if yes else otherwise())

    async def action_quit(self) -> None:
        if unsaved := [screen for screen in self._base_screens() if screen.unsaved]:
            self.confirm(unsaved[0].discard_question, self._quit)
        else:
            self._quit()

    def _quit(self, keep_copies: bool = False) -> None:
        self._keep_work()
        self._keeper.close(delete=not keep_copies)
        self._quitting = True
        self._exit_messages = [screen.exit_message for screen in self._base_screens() if screen.exit_message]
        self.exit()

    async def on_event(self, event: events.Event) -> None:
        """Pass an event on to Textual. Ignore input while quitting, and all but the quit keys in too small a window."""
        # Keys that follow q in a burst would open screens while the app is being taken down.
        if isinstance(event, events.InputEvent) and self._quitting:
            return
        if isinstance(event, events.InputEvent | events.Paste) and is_too_small(self.size):
            if isinstance(event, events.Key) and event.key in ("q", "ctrl+c", "ctrl+q"):
                self._quit(keep_copies=True)  # There is no room to ask about unsaved work.
            return
        await super().on_event(event)

    def on_key(self, event: events.Key) -> None:
        """Pass a character that no widget has taken to the top screen, which may not have been ready for it."""
        if event.is_printable and event.character and isinstance(screen := self.screen, BaseScreen):
            screen.type_ahead(event.character)
            if self.screen is not screen:  # The key has answered a dialog, and is not for the screen below.
                event.prevent_default()

    def action_help(self) -> None:
        from balasviz.tui.reader import HelpScreen

        if isinstance(screen := self.screen, BaseScreen):
            self.push_screen(HelpScreen(screen.about(), screen.help_section))

    def action_switch_theme(self) -> None:
        self.theme = "light" if self.theme == "dark" else "dark"
