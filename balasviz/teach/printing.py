"""A lesson as plain text, for paper and for screen readers. The answers come last."""

from collections.abc import Iterator

from balasviz.scene.panels import Window
from balasviz.scene.spans import Line, text_of, wrap
from balasviz.teach.lesson import Lesson, Page

_WIDTH = 78


def _wrapped(lines: list[Line]) -> Iterator[str]:
    return (text_of(part).rstrip() for line in lines for part in wrap(line, _WIDTH))


def _panels(page: Page) -> Iterator[str]:
    window, slots = Window(_WIDTH - 4, 24), page.opening.replay.view.slots(page.opening)
    for name in page.panels:
        if name != "why" or not page.question:
            panel = slots[name].panel(window)
            yield f"    [{panel.title}]"
            yield from (f"    {text_of(line)}".rstrip() for line in panel.draw(window).lines)


def lesson_lines(lesson: Lesson) -> Iterator[str]:
    yield lesson.title.upper()
    for number, page in enumerate(lesson.pages, 1):
        yield from ("", f"{number}. {page.title}", "", *_panels(page), "", *_wrapped(page.before))
    yield from ("", "ANSWERS")
    for number, page in enumerate(lesson.pages, 1):
        if page.question:
            yield from ("", f"{number}. {page.question.shown}", *_wrapped(page.after))
