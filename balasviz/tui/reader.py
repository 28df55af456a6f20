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
    "Keys for stepping through a run": {
        "→  ←": "Go to the next step, or to the previous one. Space, Page Down and Page Up also do this.",
        "]  [": "Jump to the next or the previous step that finds a feasible solution, or starts a stage or a class.",
        "Home End": "Go to step 0, or to the answer. Before step 0 comes the opening screen.",
        "g": "Go to a step by its number.",
        "v": "Change the view. The overview has several panels. Each other view has one large picture.",
        "d": "Switch detail mode on or off. It shows every deduction of a step, one at a time.",
        "h": "Switch hold mode on or off. It stops at the start of each step, so that you can predict the move.",
        "w": "Ask why a combination is not the answer. You can also click the combination on the map.",
        "p  +  -": "Play or pause the run. + plays it faster, and - plays it more slowly.",
        "m": "Switch the animations off or on.",
        "s": "Show the problem in standard form (minimise, with only ≤ constraints), or as it was typed.",
        "n": "Show both forms in full, with any notes on how the problem's file was read.",
        "Tab  z": "Tab chooses a panel, and z enlarges it. Tab then also reaches panels that were not on the screen.",
        "↑  ↓": "Scroll the chosen panel, or move in its tree or map. Shift with ← or → scrolls sideways.",
        "Enter": "Go to the chosen node of the tree, or ask about the chosen combination. A click does the same.",
        "o  e": "Change the options, such as the method, or edit the problem.",
        "b  u": "b lets you choose the variable to branch on. u then switches between your run and the original.",
        "a": "Under staging, add a stage between this stage and the last one.",
        "c  x": "Compare this run with a second one, or export it to a file.",
        "t": "Switch between the light and the dark theme.",
        "Esc  q": "Leave this screen, or quit.",
    },
    BY_HAND: {
        "←  →": "Move to another open node. A click on the tree or on the map moves to any node.",
        "b  1…9": "Branch on a variable. Choose it from a list, type its number, or click its name.",
        "s": "Close the node, because its best completion is a feasible solution.",
        "w": "Close the node, because a few changes make its best completion feasible, and nothing in it is better.",
        "n": "Close the node, because nothing in it is better than the best solution so far.",
        "r": "Close the node, because a constraint that you name cannot be satisfied. You can also click it.",
        "i": "Close the node as infeasible, without naming a constraint.",
        "u  h": "Undo your last move, or get a hint. A second h gives the answer.",
        "Ctrl-S": "Save your search in a file. `balasviz hand FILE` continues it, and `balasviz mark FILE` marks it.",
    },
    IN_LESSONS: {
        "Enter": "Give your answer, or continue. In a lesson, Page Down and Page Up turn the page.",
        "1…9": "On a page that lists things to try, try the one with this number.",
        "Ctrl-E": "Explore this step with all the keys for stepping. Esc brings you back.",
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
        self.draw_keys(canvas, canvas.height - 1, [("↑ ↓", "scroll"), *tab, ("Esc", "close")])

    def _panel(self, title: str, window: Window) -> Prose:
        return Prose(title, self.lines(self._pages[title], window.width - 2))


class HelpScreen(ReaderScreen):
    def __init__(self, about: list[str], first_section: str = "") -> None:
        """Begin the help with the paragraphs `about`. The list of keys with the title `first_section` follows them."""
        super().__init__({"Help": ""})
        self._about = about
        self._keys = {first_section: KEYS[first_section], **KEYS} if first_section else KEYS

    def lines(self, text: str, width: int) -> list[Line]:
        """Return the help, wrapped to `width`: what the screen shows, the keys and the glossaries."""
        in_charset, lines = self.board.canvas.in_charset, []
        glossary = {title: terms for method in CATALOGUE.methods for title, terms in method.glossary.items()}
        keys = [(title, meanings.items()) for title, meanings in self._keys.items()]
        if self._about:
            lines.append([Span("What this screen shows", "strong")])
        for paragraph in self._about:
            lines += [[Span(paragraph)], []]

        for title, entries in [*keys, *glossary.items()]:
            lines.append([Span(title, "strong")])
            for term, meaning, *_ in entries:
                term = text_of(in_charset([Span(term)]))
                for part in wrap(in_charset([Span(meaning)]), width - _TERM_WIDTH):
                    lines.append([Span(term + " " * (_TERM_WIDTH - cells(term)), "key"), *part])
                    term = ""
            lines.append([])
        return lines
