"""The screens that only show text, such as the help and the standard form."""

from functools import partial

from textual.binding import Binding

from balasviz.methods import CATALOGUE
from balasviz.problem.errors import printable
from balasviz.scene.canvas import Canvas
from balasviz.scene.layout import Box
from balasviz.scene.panels import Prose, Window
from balasviz.scene.spans import Line, Span, cells, text_of, wrap
from balasviz.tui.panel_screen import PanelScreen

BY_HAND, IN_LESSONS = "Keys in a search by hand", "Keys in lessons and practice"
KEYS = {
    "Keys in the stepper": {
        "→  ←": "Next and back. Space and Page Down go on too, and Page Up goes back.",
        "]  [": "Next and previous event: a solution, a stage or a class.",
        "Home End": "First step; the answer. g goes to a step by its number.",
        "p  +  -": "Play or pause; faster; slower. m switches the animations off and on.",
        "d": "Detail: stop at each round of a test, and draw it.",
        "h": "Hold: → first shows where a step starts, and only the next → what it does.",
        "w": "Why not this one? Name a combination, or click its cell on the map.",
        "s  n": "The standard form in place of the problem; both in full, with the reader's notes.",
        "Tab  z": "Choose a panel; zoom it. Zoomed, Tab also reaches the panels that do not fit.",
        "↑  ↓": "Scroll the chosen panel, or move in its tree or map. Shift scrolls faster, and with ← → sideways.",
        "Enter": "Go to the chosen node, or ask about the chosen cell. A click does too, also on the timeline.",
        "o  e": "Options; edit the problem.",
        "b  u": "What if: choose the branching variable; switch between the original run and yours.",
        "a": "Add a stage between this one and the last.",
        "c  x": "Compare with a second run; export.",
        "t  Esc  q": "Light or dark; back; quit.",
    },
    BY_HAND: {
        "←  →": "Turn to another open node. A click on the tree or the map turns to any node.",
        "b  1…9": "Branch: choose a variable, or give its number. Or click its name.",
        "s": "Close the node, since its best completion (the line 'try') is a solution.",
        "w": "Close it, since that is a solution with some changes, and nothing here is better.",
        "n": "Close it, since z cannot beat the best so far: the reason 'bound'. Or click the objective.",
        "r  i": "Close it, since a row cannot reach 0: name the row or click it; or say only that one exists.",
        "u  h": "Undo; a hint, and then the answer.",
        "Ctrl-S": "Save a work file. `balasviz hand FILE` goes on from it, and `balasviz mark FILE` marks it.",
    },
    IN_LESSONS: {
        "Enter": "Give your answer, or go on. In a lesson, Page Down and Page Up turn the page.",
        "1…9": "On a page with things to try: try that one.",
        "Ctrl-E": "Explore this step in the full stepper. Esc comes back.",
    },
}
_TERM_WIDTH = 11
_SIDE_BY_SIDE_WIDTH = 110


class ReaderScreen(PanelScreen):
    BINDINGS = [
        Binding("escape,q,n,enter", "dismiss"),
        Binding("question_mark", "dismiss", priority=True),
        Binding("pagedown,space", "scroll_panel(15, 0)"),
        Binding("pageup", "scroll_panel(-15, 0)"),
    ]

    def __init__(self, pages: dict[str, str]) -> None:
        """Show one panel for each of `pages`, which maps titles to texts. The first panel has the focus."""
        super().__init__()
        self._pages = pages
        self.chosen = self.default_panel = next(iter(pages))

    def lines(self, text: str, width: int) -> list[Line]:
        """Return the lines that show a page's `text`. Only a subclass that wraps its own lines needs the `width`."""
        return [[Span(printable(line.expandtabs(4)))] for line in text.split("\n")]

    def paint(self, canvas: Canvas) -> None:
        count = len(self._pages)
        for k, title in enumerate(self._pages):
            if canvas.width >= _SIDE_BY_SIDE_WIDTH:
                width = canvas.width // count
                box = Box(k * width, 0, width, canvas.height - 1)
            else:
                height = (canvas.height - 1) // count
                box = Box(0, k * height, canvas.width, height)
            self.draw_panel(canvas, title, box, partial(self._panel, title))
        tab = [("Tab", "other panel")] if count > 1 else []
        self.draw_keys(canvas, canvas.height - 1, [("↑ ↓", "scroll"), *tab, ("Esc", "back")])

    def _panel(self, title: str, window: Window) -> Prose:
        return Prose(title, self.lines(self._pages[title], window.width - 2))


class HelpScreen(ReaderScreen):
    def __init__(self, first_section: str = "") -> None:
        """Set up the help. `first_section` is the title of the list of keys that is moved to the top."""
        super().__init__({"Keys and symbols": ""})
        self._keys = {first_section: KEYS[first_section], **KEYS} if first_section else KEYS

    def lines(self, text: str, width: int) -> list[Line]:
        """Return the help in two columns, wrapped to `width`: the keys, and then the glossaries. `text` is not used."""
        in_charset, lines = self.board.canvas.in_charset, []
        glossary = {title: terms for method in CATALOGUE.methods for title, terms in method.glossary.items()}
        keys = [(title, meanings.items()) for title, meanings in self._keys.items()]
        for title, entries in [*keys, *glossary.items()]:
            lines.append([Span(title, "strong")])
            for term, meaning, *_ in entries:
                term = text_of(in_charset([Span(term)]))
                for part in wrap(in_charset([Span(meaning)]), width - _TERM_WIDTH):
                    lines.append([Span(term + " " * (_TERM_WIDTH - cells(term)), "key"), *part])
                    term = ""
            lines.append([])
        return lines
