"""The home screen. What it opens is imported only then, so that it appears at once."""

from typing import TYPE_CHECKING

from textual.app import ComposeResult
from textual.binding import Binding
from textual.widgets import OptionList, Static
from textual.widgets.option_list import Option

from balasviz.formats.examples import EXAMPLES, describe, example_text, suggested
from balasviz.methods import CATALOGUE
from balasviz.problem.errors import InputError
from balasviz.teach.lessons.progress import Progress
from balasviz.teach.lessons.shelf import BUILT_IN, cover
from balasviz.tui.base import BaseScreen

if TYPE_CHECKING:
    from balasviz.formats.load import Source

_WHICH_FILE = "Open a problem. Type a path, or choose below."
_OWN = {
    "type": "Type a problem",
    "open": "Open a file: LP, MPS, LINDO, OPB, CSV or .xlsx",
    "practice": "Practise on a fresh problem",
    "hand": "Search by hand: you choose, and each claim is checked",
}
_BY_HAND = {
    "first": "The first example",
    "fresh": "A fresh problem",
    "file": "A file: a problem, or a search that you saved",
}


class HomeScreen(BaseScreen[None]):
    BINDINGS = [
        Binding("q", "app.quit"),
        Binding("question_mark", "app.help"),
        Binding("t", "app.switch_theme"),
    ]
    AUTO_FOCUS = "OptionList"

    def compose(self) -> ComposeResult:
        yield Static(
            self.text("balasviz · Balas's additive algorithm for 0-1 programs, step by step"),
            classes="heading",
        )
        yield OptionList()
        yield self.keys(
            [("↑ ↓", "choose"), ("Enter", "open"), ("t", "light or dark"), ("?", "help"), ("q", "quit")]
        )

    def on_screen_resume(self) -> None:
        menu, progress = self.query_one(OptionList), Progress()
        if progress.trouble:
            self.host.tell(progress.trouble)
        lessons = {}
        for name, title, minutes, pages in map(cover, BUILT_IN):
            state = progress.describe(name, pages) or f"{minutes} min"
            lessons[name] = f"{title} ({state})"
        groups = {
            "own": ("Your own", _OWN),
            "lesson": ("Lessons", lessons),
            "example": ("Examples", {name: describe(name) for name in EXAMPLES}),
        }
        options = []
        for kind, (title, entries) in groups.items():
            options.append(Option(title, disabled=True))
            options += [
                Option(self.text(f"  {name:<17}{about}"), f"{kind} {name}") for name, about in entries.items()
            ]
        place, done = menu.highlighted, [name for name in BUILT_IN if progress.done(name)]
        menu.set_options(options)
        if place is None:  # the lesson after the furthest one finished
            following = BUILT_IN[(BUILT_IN.index(done[-1]) + 1) % len(BUILT_IN)] if done else BUILT_IN[0]
            place = menu.get_option_index(f"lesson {following}")
        menu.highlighted = place

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        if self.app.screen is not self:
            return
        kind, name = str(event.option_id).split()
        if kind == "lesson":
            from balasviz.teach.lessons.file import read_lesson
            from balasviz.teach.lessons.playing import play

            self.host.teach(play(CATALOGUE, read_lesson(name)))
        elif kind == "example":
            from balasviz.formats.load import from_text

            self._step_through(from_text(example_text(name), name), suggested(name))
        else:
            {"type": self._type, "open": self._open, "practice": self._practise, "hand": self._hand}[name]()

    def _step_through(self, source: "Source | None", flags: str = "") -> None:

        try:
            if source:
                self.host.step_through(source, CATALOGUE.prepare(source.problem, CATALOGUE.read_flags(flags)))
        except InputError as error:
            self.host.tell(str(error))

    def _type(self) -> None:
        from balasviz.tui.editor import EditorScreen

        self.app.push_screen(EditorScreen(), self._step_through)

    def _open(self) -> None:
        from balasviz.formats.load import open_source
        from balasviz.tui.dialogs import FileDialog

        self.app.push_screen(FileDialog(_WHICH_FILE, open_source), self._step_through)

    def _practise(self) -> None:
        from balasviz.teach.generator import fresh_problem

        source = fresh_problem(CATALOGUE)
        self.host.practise(source, CATALOGUE.prepare(source.problem))

    def _hand(self) -> None:
        self.host.pick("Search which problem by hand?", _BY_HAND, self._by_hand)

    def _by_hand(self, which: str) -> None:
        from balasviz.formats.load import from_text, open_source
        from balasviz.teach.generator import fresh_problem
        from balasviz.teach.hand.desk import Desk
        from balasviz.tui.dialogs import FileDialog

        if which == "file":
            self.app.push_screen(
                FileDialog(_WHICH_FILE, lambda path: Desk(CATALOGUE, open_source(path))),
                lambda desk: self.host.search_by_hand(desk) if desk else None,
            )
        else:
            source = fresh_problem(CATALOGUE) if which == "fresh" else from_text(example_text(which), which)
            self.host.search_by_hand(Desk(CATALOGUE, source))
