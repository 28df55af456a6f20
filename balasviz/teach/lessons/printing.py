"""Write a lesson as plain text, for paper and for screen readers. The answers come last."""

from collections.abc import Iterator, Sequence

from balasviz.scene.panels import Window
from balasviz.scene.spans import Line, Span, text_of, wrap
from balasviz.teach.lessons.pages import Lesson, Page, Scene

_WIDTH = 78


def _wrapped(lines: Sequence[Line]) -> Iterator[str]:
    return (text_of(part).rstrip() for line in lines for part in wrap(line, _WIDTH))


def _panels(scene: Scene, is_asking: bool = False) -> Iterator[str]:
    """Yield the scene's panels as indented text. With `is_asking`, leave out the explanation, which has the answer."""
    window, slots = Window(_WIDTH - 4, 24), scene.frame.replay.view.slots(scene.frame)
    for name in scene.panels:
        if name != "why" or not is_asking:
            panel = slots[name].panel(window)
            yield f"    [{panel.title}]"
            yield from (f"    {text_of(line)}".rstrip() for line in panel.draw(window).lines)


def _page(page: Page) -> Iterator[str]:
    beat, *whole_problem = page.beats
    yield from (*_panels(beat.opening, bool(beat.question)), "", *_wrapped(beat.before.lines))
    for option in beat.options:
        yield from ("", f"Try: {option.label}", "", *_panels(option.scene), "", *_wrapped(option.text.lines))
    if whole_problem:
        yield from ("", "Do every step on paper. The answers at the end show each step.")


def _answers(number: int, page: Page) -> Iterator[str]:
    beat, *whole_problem = page.beats
    if beat.question:
        yield from ("", f"{number}. {beat.question.shown}", *_wrapped(beat.after.lines))
    elif whole_problem:
        yield from ("", f"{number}. {page.title}")
    for one in whole_problem:
        assert one.question
        yield from _wrapped([[*one.before.lines[-1], Span(f" {one.question.shown}")]])


def lesson_lines(lesson: Lesson) -> Iterator[str]:
    yield lesson.title.upper()
    if lesson.prerequisites:
        yield f"This lesson {lesson.prerequisites}."
    for number, page in enumerate(lesson.pages, 1):
        yield from ("", f"{number}. {page.title}", "", *_page(page))
    yield from ("", "ANSWERS")
    for number, page in enumerate(lesson.pages, 1):
        yield from _answers(number, page)
