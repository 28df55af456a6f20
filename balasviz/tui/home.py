"""The home screen, which is a menu. It imports each screen only on opening it, so that the menu appears at once."""

from typing import TYPE_CHECKING

from textual.app import ComposeResult
from textual.widgets import OptionList, Static
from textual.widgets.option_list import Option

from balasviz.formats.examples import EXAMPLES, example_description, example_options, example_text
from balasviz.methods import CATALOGUE
from balasviz.problem.errors import InputError
from balasviz.teach.lessons.progress import Progress
from balasviz.teach.lessons.shelf import BUILT_IN, cover
from balasviz.teach.recovery import left_behind
from balasviz.tui.base import BaseScreen

if TYPE_CHECKING:
    from balasviz.formats.load import Source

_WHICH_FILE = "Which file has the problem? Type its path, or choose it from the list."
_FEATURED = {
    "first": "Start here: watch a whole search with four variables",
    "balas2": "See how a search solves a problem with 1,024 combinations",
    "hike": "See how one search is reused as a weight limit grows",
}
_HOMEWORK = {
    "type": "Type your own problem, and watch the search solve it",
    "open": "Open a problem file: text, LP, MPS, LINDO, OPB, CSV or Excel",
    "hand": "Do a search yourself, and have each move checked",
}
_TEACHING = {
    "worksheet": "Make a worksheet for each student, and mark their work",
    "export": "Make slides, a handout or a website for your course",
}
_HOW_TO = {
    "worksheet": """Quit balasviz, and type these commands in your terminal. To see the options
of a command, add --help.

Write 30 different worksheets, with answer keys, into the folder week5:
    balasviz worksheet --count 30 --algorithm best-completion -o week5

Each student does the search on paper, or on the screen with this command:
    balasviz hand sheet-01.txt

Put the students' files into a folder called handed-in, and mark them. The
students may have branched on the variables in any order:
    balasviz mark handed-in --problems week5""",
    "export": """Quit balasviz, and type these commands in your terminal. To see the options
of a command, add --help. While you watch a search, the key x exports too.

Make a slide for each step of the example called first, and then a handout:
    balasviz export first -o first.slides.pdf
    balasviz export first -o first.pdf

Make a website with every lesson and example. Students need only a browser:
    balasviz site -o course

Pause before each step, so that the class can predict it:
    balasviz run first --hold --theme light""",
}
_BY_HAND = {
    "first": "The first example",
    "fresh": "A random problem",
    "file": "A problem from a file, or a search that you saved earlier",
}


def _with_names(entries: dict[str, str]) -> dict[str, str]:
    return {name: f"{name:<17}{about}" for name, about in entries.items()}


class HomeScreen(BaseScreen[None]):
    purpose = (
        "This is the home screen. Choose a lesson to learn a method, an example to watch a search, or a problem "
        "of your own."
    )
    BINDINGS = [("q", "app.quit"), ("question_mark", "app.help"), ("t", "app.switch_theme")]
    AUTO_FOCUS = "OptionList"

    def compose(self) -> ComposeResult:
        title = "balasviz · Learn implicit enumeration (Balas's algorithm), step by step"
        keys = [("↑ ↓", "choose"), ("Enter", "open"), ("t", "light or dark"), ("?", "help"), ("q", "quit")]
        yield Static(self.plain(title), classes="heading")
        yield OptionList()
        yield self.key_line(keys)

    def on_screen_resume(self) -> None:
        """Fill the menu each time that it comes to the top, so that it shows the current progress and unsaved work."""
        menu, progress = self.query_one(OptionList), Progress()
        if progress.trouble:
            self.host.tell(progress.trouble)
        self._lesson_labels = {}
        for name, title, minutes, pages in map(cover, BUILT_IN):
            self._lesson_labels[name] = f"{title} ({progress.describe(name, pages) or f'{minutes} min'})"
        done = [name for name in BUILT_IN if progress.done(name)]
        last_done = BUILT_IN.index(done[-1]) if done else -1
        self._next_lesson = BUILT_IN[(last_done + 1) % len(BUILT_IN)]
        groups = {
            "Watch": _FEATURED | {"examples": f"Choose from all {len(EXAMPLES)} example problems"},
            "Learn": {
                "next": self._lesson_labels[self._next_lesson],
                "lessons": f"Choose from all {len(BUILT_IN)} lessons (you have finished {len(done)})",
                "practice": "Choose a method, and predict its steps on a random problem",
            },
            "Do homework": _HOMEWORK,
            "Teach a class": _TEACHING,
        }
        if left_behind()[0]:
            groups["Do homework"] = _HOMEWORK | {"recover": "Continue your unfinished work"}
        options: list[Option] = []
        for title, entries in groups.items():
            options += [Option(" ", disabled=True), Option(title, disabled=True)]
            options += [Option(self.plain(f"  {name:<12}{about}"), name) for name, about in entries.items()]
        highlighted = menu.highlighted
        menu.set_options(options[1:])  # The first group needs no blank line above it.
        menu.highlighted = highlighted or menu.get_option_index("next" if done else "first")

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        if self.app.screen is not self:
            return
        name = str(event.option_id)
        if name in _FEATURED:
            self._watch_example(name)
        elif name in _HOW_TO:
            from balasviz.tui.reader import ReaderScreen

            self.app.push_screen(ReaderScreen({_TEACHING[name]: _HOW_TO[name]}))
        elif name == "examples":
            descriptions = {example: example_description(example) for example in EXAMPLES}
            self.host.pick("Which example?", _with_names(descriptions), self._watch_example)
        elif name == "recover":
            self.host.offer_recovery()
        elif name == "next":
            self._teach(self._next_lesson)
        elif name == "lessons":
            self.host.pick("Which lesson?", _with_names(self._lesson_labels), self._teach)
        elif name == "practice":
            self._choose_method_to_practise()
        elif name == "hand":
            self.host.pick("Which problem do you want to solve by hand?", _BY_HAND, self._search_by_hand)
        elif name == "open":
            from balasviz.formats.load import open_source
            from balasviz.tui.dialogs import FileDialog

            self.app.push_screen(FileDialog(_WHICH_FILE, open_source), self._step_through)
        else:  # The user will type a new problem.
            from balasviz.tui.editor import EditorScreen

            self.app.push_screen(EditorScreen(), self._step_through)

    def _watch_example(self, name: str) -> None:
        from balasviz.formats.load import from_text

        self._step_through(from_text(example_text(name), name), example_options(name))

    def _teach(self, name: str) -> None:
        from balasviz.teach.lessons.file import read_built_in
        from balasviz.teach.lessons.playing import play

        self.host.teach(play(CATALOGUE, read_built_in(name)))

    def _step_through(self, source: "Source | None", flags: str = "") -> None:
        """Open the stepper on a problem, with the command-line options `flags`. None means that the user cancelled."""
        try:
            if source:
                self.host.step_through(source, CATALOGUE.prepare(source.problem, CATALOGUE.read_flags(flags)))
        except InputError as error:
            self.host.tell(str(error))

    def _choose_method_to_practise(self) -> None:
        from balasviz.tui.dialogs import Picker

        titles = {method.name: method.title for method in CATALOGUE.methods}
        picker = Picker(
            "Which method do you want to practise?", _with_names(titles), explanations=CATALOGUE.summaries
        )
        self.app.push_screen(picker, lambda picked: self._practise(picked[0]) if picked else None)

    def _practise(self, method: str) -> None:
        from balasviz.teach.generator import fresh_problem

        options = CATALOGUE.read({"algorithm": method})
        source = fresh_problem(CATALOGUE, options=options)
        self.host.practise(source, CATALOGUE.prepare(source.problem, options))

    def _search_by_hand(self, which: str) -> None:
        """Start a search by hand. `which` is "file" (ask for one), "fresh" (a new problem) or an example's name."""
        from balasviz.formats.load import from_text, open_source
        from balasviz.homework.hand.desk import Desk
        from balasviz.teach.generator import fresh_problem
        from balasviz.tui.dialogs import FileDialog

        if which == "file":
            dialog = FileDialog(_WHICH_FILE, lambda path: Desk(CATALOGUE, open_source(path)))
            self.app.push_screen(dialog, lambda desk: self.host.search_by_hand(desk) if desk else None)
        else:
            source = fresh_problem(CATALOGUE) if which == "fresh" else from_text(example_text(which), which)
            self.host.search_by_hand(Desk(CATALOGUE, source))
