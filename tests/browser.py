"""Use a web page as a student would: by taps on a phone, or by keys on a laptop."""

import re
from typing import NamedTuple

from balasviz.methods.enumeration.sbg.tape_graphic import Tapes
from balasviz.problem.numbers import show_number
from balasviz.scene.graphics import Grid, Map, Tree
from balasviz.scene.panels import Window
from balasviz.scene.spans import text_of

PHONE, LAPTOP = 375, 1366
_WIDE = Window(160, 1000)
_SEEN = """() => {
  const all = (selector, read) => [...document.querySelectorAll(selector)].map(read);
  const text = (element) => element.textContent.trim();
  const inView = (cell) => cell.getBoundingClientRect().left >= 0 && cell.getBoundingClientRect().right <= innerWidth;
  return {
    status: text(document.getElementById("status")),
    words: all("#words p", text),
    rows: all(".Grid tbody tr", (row) => [...row.cells].map(text)),
    notes: all(".note", text),
    nodes: all(".node .number", text),
    cells: all(".cell", (cell) => cell.getAttribute("class").match(/kind-(.)/)[1]).join(""),
    fits: document.documentElement.scrollWidth <= innerWidth && all(".pinned", inView).every(Boolean),
  };
}"""


class Answer(NamedTuple):
    keys: list[int] | None  # None for a number
    typed: str  # in the terminal


def answer_with(question, value):
    pad = question.pad
    if pad.kind == "number":
        return Answer(None, show_number(value))
    values = [key.value for key in pad.keys]
    keys = [values.index(one) for one in ([value] if pad.kind == "one" else value)]
    typed = str(value) if question.kind == "why" else " ".join(pad.keys[k].label for k in keys)
    return Answer(keys, typed or "none")


def some_answer(question, rng):
    """Right half of the time. Otherwise a usual mistake, the right keys in another order, or anything."""
    pad, right = question.pad, question.value
    values = [key.value for key in pad.keys]
    if rng.random() < 0.5:
        return answer_with(question, right)
    if pad.kind == "one":
        return answer_with(question, rng.choice(values))
    if pad.kind == "number":
        return answer_with(question, rng.choice([*pad.foreseen, 987]))
    anything = rng.sample(values, rng.randint(0, min(3, len(values))))
    if pad.kind == "some":
        return answer_with(question, {abs(value): value for value in anything}.values())
    mistakes = [one for one in pad.foreseen if set(one) <= set(values)]
    return answer_with(question, rng.choice([*mistakes, right[::-1], anything]))


class Visitor:
    def __init__(self, chromium, url, width=PHONE, before="", **settings):
        self.taps, self.trouble = width == PHONE, []
        settings = {"reduced_motion": "reduce", "has_touch": self.taps} | settings
        self.page = page = chromium.new_page(viewport={"width": width, "height": 700}, **settings)
        page.on("console", lambda message: self.trouble.append(message.text))
        page.on("pageerror", lambda error: self.trouble.append(error))
        page.on(
            "request", lambda request: request.is_navigation_request() or self.trouble.append(request.url)
        )
        if before:
            page.add_init_script(before)
        page.goto(url)

    def do(self, selector, key):
        if self.taps:
            self.page.locator(selector).first.tap()
        else:
            self.page.keyboard.press(key)

    def _press_key(self, number):
        if self.taps:
            self.page.locator(".pad .keys button").nth(number).tap()
        elif number < 9 and not self.page.locator(".pad .keys button").first.text_content().isdigit():
            self.page.keyboard.press(str(number + 1))
        else:
            is_there = "(k) => document.activeElement === document.querySelectorAll('.pad .keys button')[k]"
            for _ in range(100):
                if self.page.evaluate(is_there, number):
                    return self.page.keyboard.press("Space")
                self.page.keyboard.press("ArrowRight")
            raise AssertionError(f"the arrows never reach key {number}")

    def answer(self, question, answer):
        if answer.keys is None:
            for char in answer.typed:
                self.do(f".digits button:text-is('{char}')", char)
        for number in answer.keys or ():
            self._press_key(number)
        if answer.keys == []:
            self.do(".pad .none", "n")
        elif question.pad.kind != "one":
            self.do(".pad .check", "Enter")

    def seen(self):
        seen = self.page.evaluate(_SEEN)
        assert seen["fits"], "the page scrolls sideways, or a slack is out of view"
        return seen

    def sees_the_same_as(self, frame, names):
        """The tables are held against the terminal's own panels. Returns all that is seen."""
        seen, slots = self.seen(), frame.replay.view.slots(frame)
        graphics = {name: slots[name].as_graphic() for name in names}
        rows = [
            [re.sub("[█░┃▌▐«»]", "", cell.text).strip() for cell in table.row(k)]
            for table in (slots[name].panel(_WIDE) for name in names if isinstance(graphics[name], Grid))
            for k in range(table.count)
        ]
        assert [row for row in rows if row not in seen["rows"]] == []
        for graphic in graphics.values():
            if isinstance(graphic, Tree):
                assert seen["nodes"] == [node.number for node in graphic.nodes]
            if isinstance(graphic, Map):
                assert seen["cells"] == "".join(graphic.rows)
            if isinstance(graphic, Tapes):
                notes = [note for _, tape in graphic.tapes for note in tape if note.fixed is not None]
                assert seen["notes"] == [text_of([note.mark, note.text]) for note in notes]
        return seen
