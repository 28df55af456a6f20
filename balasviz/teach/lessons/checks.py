"""The faults that a lesson of format 2 cannot ship with. Each page is drawn at 80×24, and read back."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from balasviz.problem.errors import InputError, Place
from balasviz.scene.canvas import Canvas
from balasviz.scene.frame import Frame
from balasviz.scene.layout import Box
from balasviz.scene.spans import text_of
from balasviz.teach.drawn_screen import DrawnScreen
from balasviz.teach.lessons.layout import layout, lines_needed
from balasviz.teach.lessons.pages import Beat, Claim, Lesson, Scene, Text
from balasviz.teach.lessons.terms import used_in
from balasviz.teach.quiz import quiz_on

WIDTH, HEIGHT = 80, 24
_MARKS = "○★✗▶▮▪↓•"
_CODE_AND_CLAIMS = re.compile(
    r"```.*?```|`[^`]*`|\[[^\]]*\]\([=~][^)]*\)|^ *[0-9]\. ", re.DOTALL | re.MULTILINE
)
_NAMED = (
    r"(?:stage|round|step|row|class|place|unit|node|page|level|test)s? [0-9]+(?:(?:,| and| or| to) [0-9]+)*"
)
_NUMBER = re.compile(rf"{_NAMED}|((?<![\w(.-])-?[0-9]+(?:\.[0-9]+)?(?!\w))", re.IGNORECASE)

Fault = tuple[int, str]  # (the line, the cause)


class _View(NamedTuple):
    """One state of one page."""

    page: int
    text: Text
    sight: DrawnScreen


def faults_of(lesson: Lesson) -> list[InputError]:
    faults: list[Fault] = []
    seen: list[_View] = []
    for number, page in enumerate(lesson.pages if lesson.file.version > 1 else (), 1):
        for beat in page.beats:
            for text, scene in beat.views():
                sight, room = _drawn(lesson, beat, scene)
                seen.append(view := _View(number, text, sight))
                found = [
                    *_not_on_screen(view, scene),
                    *_too_early(view, page.title, beat),
                    *_too_long(text, room),
                ]
                if text is beat.before and beat.asks:
                    found += _given_away(beat, seen)
                faults += [(line or beat.before.line, cause) for line, cause in found]
    errors = [InputError(cause, Place(line), lesson.file.source) for line, cause in dict.fromkeys(faults)]
    return lesson.false_claims + errors


def _drawn(lesson: Lesson, beat: Beat, scene: Scene) -> tuple[DrawnScreen, Box]:
    canvas, slots = Canvas(WIDTH, HEIGHT), scene.frame.replay.view.slots(scene.frame)
    text, panels = layout(lesson, beat, scene, Box(0, 1, WIDTH, HEIGHT - 2))
    for name, box in panels.items():
        window = canvas.window(box)
        canvas.draw(name, box, slots[name].panel(window), window)
    return DrawnScreen(scene.frame, canvas), text


def _too_long(text: Text, room: Box) -> Iterator[Fault]:
    if lines_needed([line for line in text.lines if line], room.width - 2) > room.height - 2:
        yield text.line, f"this text does not fit at {WIDTH}×{HEIGHT}. Split the page"


def _in_its_place(fact: tuple[str, ...], about: Frame, sight: DrawnScreen) -> str | None:
    """What the screen has where it keeps this fact."""
    place = quiz_on(about).places().get(fact[0])
    return place(sight, *fact[1:]) if place else None


def _claim_fault(claim: Claim, sight: DrawnScreen) -> str:
    name, figure = ":".join(claim.fact), claim.figure
    shown = _in_its_place(claim.fact, claim.frame, sight)
    if shown is not None and shown != figure:
        return f"the text gives {name} as {figure}, but the screen shows {shown} there"
    has_a_place = claim.fact[0] in quiz_on(claim.frame).places()
    if claim.is_pointed_at and shown is None and (has_a_place or not sight.has_figure(figure)):
        return f"{name}, which is {figure}, is not on this page's screen. If the text works it out, write (~{name})"
    return ""


def _not_on_screen(view: _View, scene: Scene) -> Iterator[Fault]:
    text, sight = view.text, view.sight
    slots = scene.frame.replay.view.slots(scene.frame)
    for name in scene.panels:
        if not sight.shows([name]) or (name in sight.is_cut and not slots[name].follows_step):
            yield text.line, f"the panel {name} does not fit at {WIDTH}×{HEIGHT}"
    yield from ((claim.line, cause) for claim in text.claims if (cause := _claim_fault(claim, sight)))
    prose = _CODE_AND_CLAIMS.sub(" ", text.markdown).replace("−", "-")
    for mark in _MARKS:
        if mark in prose and not sight.has_mark(mark):
            yield text.line, f"the text speaks of {mark}, and there is none on this page's screen"
    for figure in _NUMBER.findall(" ".join(prose.split())):
        if figure not in ("", "0", "1") and not sight.has_figure(figure):
            yield (
                text.line,
                f"the text has {figure}, which is not on this page's screen. Set a sum in `backticks`",
            )


def _too_early(view: _View, title: str, beat: Beat) -> Iterator[Fault]:
    frame, question = view.sight.frame, beat.question
    said = [title, *(text_of(line) for line in view.text.lines), *(option.label for option in beat.options)]
    if question and view.text is beat.before:
        said += [beat.hint, question.form, question.shown, question.reason]
    form = frame.words.form
    own = {column.name for column in form.columns} | {row.label for row in form.constraints}
    text = re.sub(r"balasviz .*", "", "\n".join(said))  # a command is not prose
    for where, words in ("the text", text), ("a panel", view.sight.text):
        for term in used_in(words, frame.unexplained - own):
            yield (
                view.text.line,
                f"{where} uses '{term}' before it is explained. Explain it, and set it in **bold**",
            )


def _run_of(frame: Frame) -> object:
    run = frame.replay.run
    return run.form.model, run.options.as_flags()


def _given_away(beat: Beat, seen: list[_View]) -> Iterator[Fault]:
    """On this page, or on any before it."""
    assert beat.question
    asked, (kind, *arguments) = beat.opening.frame, beat.asks
    unveiling = quiz_on(asked).reveals.get(kind)
    fact = (unveiling.fact, *arguments) if unveiling else tuple(arguments)
    about = beat.closing.frame if unveiling and unveiling.moment == "next" else asked
    answer = quiz_on(about).fact(*fact) if fact and fact[0] else beat.question.shown
    for page, text, sight in seen:
        frame = sight.frame
        if _run_of(frame) != _run_of(asked):
            continue
        if unveiling and unveiling.panels:
            is_past = frame.position > asked.number or (frame.number == asked.number and frame.caption.moved)
            is_shown = is_past and sight.shows(unveiling.panels.split())
        else:
            is_shown = (
                bool(fact) and frame.number == about.number and _in_its_place(fact, about, sight) == answer
            )
        about_it = [claim for claim in text.claims if claim.frame.number in (asked.number, about.number)]
        # A bare number may be some other figure, so it counts only if it is of the same row or variable.
        is_told = any(
            claim.figure == answer and (claim.fact[1:2] == fact[1:2] or not re.fullmatch("[-0-9.]+", answer))
            for claim in about_it
        )
        if is_shown or is_told:
            yield (
                beat.before.line,
                f"the answer, {answer}, is on the screen before it is asked, on page {page}",
            )
            return
