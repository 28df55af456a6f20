"""Find the faults of a lesson. In format 2, each page is drawn at 80×24 and read back."""

import re
from collections.abc import Iterator

from balasviz.problem.errors import InputError, Place
from balasviz.scene.canvas import Canvas
from balasviz.scene.frame import Frame
from balasviz.scene.layout import Box
from balasviz.scene.spans import text_of
from balasviz.teach.drawn_screen import DrawnScreen
from balasviz.teach.lessons.layout import layout, least_height
from balasviz.teach.lessons.pages import Beat, Claim, Lesson, Scene, Text
from balasviz.teach.lessons.terms import used_in
from balasviz.teach.quiz import quiz_on

WIDTH, HEIGHT = 80, 24
_DOES_NOT_FIT = f"does not fit on a screen of {WIDTH}×{HEIGHT} characters"
_MARKS = "○●★✗▶▮▪↓•"
_CODE_AND_CLAIMS = re.compile(r"(?ms)```.*?```|`[^`]*`|\[[^\]]*\]\([=~][^)]*\)|^ *[0-9]\. ")
_THINGS = "stage|round|step|row|constraint|class|place|position|unit|node|page|level|test"
_NUMBERED_THING = rf"(?:{_THINGS})s? [0-9]+(?:(?:,| and| or| to) [0-9]+)*"
# The group captures a number, unless the number only names something, as in "step 3".
_NUMBER = re.compile(rf"{_NUMBERED_THING}|((?<![\w(.-])-?[0-9]+(?:\.[0-9]+)?(?!\w))", re.IGNORECASE)
# A panel may say that a shift is forced. That is ordinary English, and not the term for a variable that must be 1.
_FORCED_SHIFT = re.compile(r"forced shift|shift is forced|constraints force")

Fault = tuple[int, str]  # A fault is a line of the lesson's file, and a message.


def faults_of(lesson: Lesson) -> list[InputError]:
    """Return the lesson's false claims, and for format 2 also the faults that show when each page is drawn."""
    faults: list[Fault] = []
    seen: list[tuple[int, Text, DrawnScreen]] = []
    for number, page in enumerate(lesson.pages if lesson.file.version > 1 else (), 1):
        for beat in page.beats:
            for text, scene in beat.views():
                screen, room = _drawn(lesson, beat, scene)
                seen.append((number, text, screen))
                found = list(_not_on_screen(text, screen, scene))
                found += _unexplained_terms(text, screen, page.title, beat)
                if least_height(text.lines, room.width) > room.height:
                    found.append((text.line, f"this text {_DOES_NOT_FIT}. Split the page into two pages."))
                if text is beat.before and beat.asks:
                    found += _answer_given_away(beat, seen)
                faults += [(line or beat.before.line, cause) for line, cause in found]
    errors = [InputError(cause, Place(line), lesson.file.source) for line, cause in dict.fromkeys(faults)]
    return lesson.false_claims + errors


def _drawn(lesson: Lesson, beat: Beat, scene: Scene) -> tuple[DrawnScreen, Box]:
    """Draw the scene's panels at 80×24. Return the screen, and the box that is left for the lesson's text."""
    canvas, slots = Canvas(WIDTH, HEIGHT), scene.frame.replay.view.slots(scene.frame)
    text, panels = layout(lesson, beat, scene, Box(0, 1, WIDTH, HEIGHT - 2))
    for name, box in panels.items():
        window = canvas.window(box)
        canvas.draw(name, box, slots[name].panel(window), window)
    return DrawnScreen(scene.frame, canvas), text


def _shown_value(fact: tuple[str, ...], about: Frame, screen: DrawnScreen) -> str | None:
    """Return what the screen shows in the place of a fact (a name and its arguments) about a frame, or None."""
    place = quiz_on(about).places().get(fact[0])
    return place(screen, *fact[1:]) if place else None


def _claim_fault(claim: Claim, screen: DrawnScreen) -> str:
    name, figure = ":".join(claim.fact), claim.figure
    shown = _shown_value(claim.fact, claim.frame, screen)
    if shown is not None and shown != figure:
        advice = "Use 'step:' and 'at:' to show the moment that the text describes."
        return f"the text says that {name} is {figure}, but this page's screen shows {shown} for it. {advice}"
    has_a_place = claim.fact[0] in quiz_on(claim.frame).places()
    if claim.must_be_on_screen and shown is None and (has_a_place or not screen.has_figure(figure)):
        advice = (
            f"Show a panel that has this value. If the text calculates the value, write (~{name}) instead."
        )
        return f"the text says that {name} is {figure}, but this page's screen does not show that. {advice}"
    return ""


def _not_on_screen(text: Text, screen: DrawnScreen, scene: Scene) -> Iterator[Fault]:
    """Yield a fault for each panel that does not fit, and each claim, mark or number of the text that is not shown."""
    slots = scene.frame.replay.view.slots(scene.frame)
    for name in scene.panels:
        if not screen.shows([name]) or (name in screen.cut_off_panels and not slots[name].follows_step):
            yield text.line, f"the panel '{name}' {_DOES_NOT_FIT}. Show fewer panels, or shorten the text."
    yield from ((claim.line, cause) for claim in text.claims if (cause := _claim_fault(claim, screen)))
    prose = _CODE_AND_CLAIMS.sub(" ", text.markdown).replace("−", "-")
    for mark in _MARKS:
        if mark in prose and not screen.has_mark(mark):
            advice = "Show a panel that has this mark, or remove the mark from the text."
            yield (
                text.line,
                f"the text mentions the mark {mark}, but this page's screen does not show it. {advice}",
            )
    for figure in _NUMBER.findall(" ".join(prose.split())):
        if figure not in ("", "0", "1") and not screen.has_figure(figure):
            cause = (
                f"the text mentions the number {figure}, but this page's screen does not show it. "
                "Show a panel that has this number. If the number is part of a calculation, put it in `backticks`."
            )
            yield text.line, cause


def _unexplained_terms(text: Text, screen: DrawnScreen, title: str, beat: Beat) -> Iterator[Fault]:
    """Yield a fault for each glossary term that the page's text or panels use before the lesson explains it."""
    frame, question = screen.frame, beat.question
    texts = [title, *(text_of(line) for line in text.lines), *(option.label for option in beat.options)]
    if question and text is beat.before:
        texts += [beat.hint, question.answer_format, question.shown, question.reason]
    form = frame.words.form
    own_names = {column.name for column in form.columns} | {one.label for one in form.constraints}
    prose = re.sub(r"balasviz .*", "", "\n".join(texts))  # A command is not prose.
    panels = screen.text.replace(
        "slack", ""
    )  # Every problem's table has this heading, whatever a lesson calls it.
    for where, words in ("the text", prose), ("a panel", panels):
        for term in used_in(_FORCED_SHIFT.sub("", words), frame.unexplained - own_names):
            advice = (
                f"Explain the term on this page or an earlier one, and write it there in bold: **{term}**"
            )
            yield text.line, f"{where} uses '{term}' before the lesson explains it. {advice}"


def _answer_given_away(beat: Beat, seen: list[tuple[int, Text, DrawnScreen]]) -> Iterator[Fault]:
    """Yield a fault if the answer to the beat's question is in a (page number, text, screen) already `seen`."""
    assert beat.question
    asked, (kind, *arguments) = beat.opening.frame, beat.asks
    reveal = quiz_on(asked).reveals.get(kind)
    fact = (reveal.fact, *arguments) if reveal else tuple(arguments)
    about = beat.closing.frame if reveal and reveal.moment == "next" else asked
    answer = quiz_on(about).fact(*fact) if fact and fact[0] else beat.question.shown
    is_number = re.fullmatch("[-0-9.]+", answer)
    asked_run = asked.replay.run
    for page, text, screen in seen:
        frame, run = screen.frame, screen.frame.replay.run
        if run.form.model != asked_run.form.model or run.options.as_flags() != asked_run.options.as_flags():
            continue
        if reveal and reveal.panels:
            is_past = frame.position > asked.number or (frame.number == asked.number and frame.caption.moved)
            is_shown = is_past and screen.shows(reveal.panels.split())
        else:
            is_same_step = frame.number == about.number
            is_shown = bool(fact) and is_same_step and _shown_value(fact, about, screen) == answer
        claims = [claim for claim in text.claims if claim.frame.number in (asked.number, about.number)]
        if is_number:  # An equal number counts only if it is about the same constraint or variable.
            claims = [claim for claim in claims if claim.fact[1:2] == fact[1:2]]
        if is_shown or any(claim.figure == answer for claim in claims):
            cause = (
                f"page {page} shows the answer to this question ({answer}) before the student has answered. "
                "Change that page's text or panels, or ask about another step."
            )
            yield beat.before.line, cause
            return
