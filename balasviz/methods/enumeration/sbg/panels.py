"""The panels that only SBG has: the stages and the two tapes."""

from itertools import islice
from typing import Literal, NamedTuple, TypeAlias

from balasviz.methods.enumeration.sbg.algorithm import Step
from balasviz.methods.enumeration.sbg.captions import StagedCaption
from balasviz.methods.enumeration.sbg.levels import counted_path, path_lines
from balasviz.methods.enumeration.sbg.tape import Notes, branches
from balasviz.methods.enumeration.sbg.tape_graphic import Chip, Tapes
from balasviz.methods.enumeration.sbg.words import StagingWords
from balasviz.problem.errors import counted
from balasviz.scene.frame import Frame
from balasviz.scene.panels import Listing, Window, listing
from balasviz.scene.spans import Line, Span, cells, width_of

SbgFrame: TypeAlias = Frame[Step, StagedCaption]

ABOUT_STAGES = "The line of stages has the present stage in brackets, and ✓ after each finished stage."
ABOUT_TAPES = (
    "Each stage reads the old tape Φ, at ▶, and writes the new tape Ψ, at ▮. The note add(x) sets x to 1, and "
    "out(x) sets x to 0. A gap note is a branch to search later, and a sol note is a combination that will be "
    "feasible later. Their numbers count the levels to backtrack afterwards, which are marked on the path."
)
_TITLE = "Tapes"
_PHI_NAME, _PSI_NAME = "old tape Φ", "new tape Ψ"
_GRAPHIC_WIDTH = 96  # The graphic shows as many notes as a window this wide could.
_NOTE_WIDTH = 6  # A note is at least so many characters wide.
_DOTS_WIDTH = 3
_NO_MARK, _READ_HEAD, _ERASED = Span(" ", "violated"), Span("▶", "key"), Span(" ✗", "violated")
_NumberPlace: TypeAlias = Literal["below", "beside", "nowhere"]  # The paper's number of a note goes there.
_ROLES = {"add": "one", "out": "zero", "sol": "solution", "gap": "aside"}


def stages_panel(frame: SbgFrame, words: StagingWords, window: Window) -> Listing:
    state, stages = frame.step.state, words.plan.stages
    name = words.stage
    cycle = Span(
        " " + (frame.term("replaying", "φ") if frame.step.note else frame.term("searching", "ψ")), "key"
    )
    if frame.final:
        cycle = Span(" ✓" if frame.step.after.done else "", "quiet")
    present = words.present_stage(state) if words.plan.has_trial_bounds else name(stages[state.stage].value)
    labels = [name(stage.value) + (" ✓" if k < state.stage else "") for k, stage in enumerate(stages)]
    line = [Span(f" {label} ", "quiet") for label in labels]
    line[state.stage] = Span(f"[stage {state.stage + 1}: {present}]", "changed")
    if width_of(window.in_charset([*line, cycle])) >= window.width:
        line = [Span(f"[stage {state.stage + 1} of {len(stages)}: {present}]", "changed")]
    return listing("Stages", [[*line, cycle]])


class _ShownNote(NamedTuple):
    text: Span
    number: str = ""  # The paper writes this number for the note.
    mark: Span = _NO_MARK  # This stands in front of the text.
    source: tuple[Notes, int] | None = None  # The note is on this tape, at this place.


def _shown(words: StagingWords, tape: Notes, place: int, role: str, mark: Span = _NO_MARK) -> _ShownNote:
    """Return the note at this place on the tape, ready to draw. `role` is a style on top of the note's colour."""
    kind, value = note = tape[place]
    text = f"{kind}({words.short_name(value)})" if kind in ("add", "out") else words.note(note)
    span = Span(text, _ROLES[kind]).plus(role)
    return _ShownNote(span, str(note.number(words.form.n)), mark, (tape, place))


class _Excerpt(NamedTuple):
    """The part of a tape around `notes[focus]`, which must stay in view."""

    notes: list[_ShownNote]
    focus: int
    has_more_before: bool
    has_more_after: bool


def _tape_lines(name: str, excerpt: _Excerpt, width: int, number_place: _NumberPlace) -> list[Line]:
    """Return a line with the tape's name and the notes that fit in `width`. Dots stand for the other notes.

    If `number_place` is "below", a second line gives the paper's number under each note.
    """
    notes, focus, has_more_before, has_more_after = excerpt
    texts = [note.text for note in notes]
    for k, note in enumerate(notes):
        if number_place == "beside" and note.number:
            texts[k] = Span(f"{note.text.text}:{note.number}", note.text.role)
    sizes = [len(note.mark.text) + cells(text.text) for note, text in zip(notes, texts, strict=True)]
    room, first, end = width - cells(name) - 1, 0, len(notes)
    if has_more_before or has_more_after or sum(sizes) > room:
        room -= _DOTS_WIDTH
    while sum(sizes[first : focus + 2]) > room and first < focus:
        first += 1
    while sum(sizes[first:end]) > room and end > focus + 1:
        end -= 1
    line = [Span(name, "strong"), Span("…" if first or has_more_before else "", "quiet")]
    numbers = [Span(""), Span(" " * width_of(line))]
    for note, text in zip(notes[first:end], texts[first:end], strict=True):
        line += [note.mark, text]
        numbers.append(Span(" " * len(note.mark.text) + note.number.center(cells(text.text)), "quiet"))
    line.append(Span(" …" if end < len(notes) or has_more_after else "", "quiet"))
    return [line, numbers] if number_place == "below" else [line]


def _places_around(tape: Notes, middle: int, width: int) -> range:
    """Return the places on the tape around `middle`, with enough on each side to fill `width` characters."""
    return range(max(0, middle - width // _NOTE_WIDTH), min(len(tape), middle + width // _NOTE_WIDTH))


def _phi_excerpt(words: StagingWords, step: Step, scroll: int, width: int) -> _Excerpt:
    """Return the part of the old tape Φ around the note being read, or `scroll` notes further along."""
    phi, head = step.state.phi, step.state.head
    middle = max(0, head + scroll)
    places = _places_around(phi, middle, width)
    notes = [_shown(words, phi, k, "quiet" if k < head else "") for k in places]
    if head in places:
        notes[places.index(head)] = _shown(words, phi, head, "lit", _READ_HEAD)
    return _Excerpt(notes, middle - places.start, places.start > 0, places.stop < len(phi))


def _psi_excerpt(words: StagingWords, frame: SbgFrame, scroll: int, width: int) -> _Excerpt:
    """Return the end of the tape Ψ that is being written, or an earlier part if `scroll` is negative.

    Once the step's move is shown, the notes that it erases appear struck out, before the notes that it writes.
    """
    step, old = frame.step, frame.step.state.psi
    psi, new = (step.moved.psi, step.written_at) if frame.caption.moved else (old, range(len(old), len(old)))
    middle = max(0, len(psi) - 1 + min(scroll, 0))
    places = _places_around(psi, middle, width)
    notes = [_shown(words, psi, k, "changed" if k in new else "") for k in places]
    focus, has_more_after = middle - places.start, places.stop < len(psi)
    if not has_more_after:
        erased = range(new.start, len(old))[-width // _NOTE_WIDTH :]  # No more than these can fit.
        at = max(0, new.start - places.start)
        notes[at:at] = [_shown(words, old, k, "quiet struck", _ERASED) for k in erased]
        notes.append(_ShownNote(Span("▮", "key")))
        if scroll >= 0:
            focus = len(notes) - 1
    return _Excerpt(notes, focus, places.start > 0, has_more_after)


def _shows_numbers(frame: SbgFrame) -> bool:
    return frame.in_lesson and frame.knows("paper's number")


def _footer(frame: SbgFrame) -> Line:
    step, state = frame.step, frame.step.state
    if frame.caption.moved and step.moved.done and step.after.stage > state.stage:
        return [Span("the next stage will read this new tape", "key")]
    return [Span(f"stage {state.stage} wrote this old tape", "key")] if _begins_later_stage(step) else []


def _begins_later_stage(step: Step) -> bool:
    return bool(step.state.stage and step.begins_stage and not step.repeats_stage)


def _path(frame: SbgFrame, words: StagingWords, width: int, height: int) -> list[Line]:
    return path_lines(words, counted_path(words, frame.step, frame.caption.moved), width, height)


def path_panel(frame: SbgFrame, words: StagingWords, window: Window) -> Listing:
    """Return the path with its levels as a panel of its own, for a lesson."""
    return listing("The path from the start", _path(frame, words, window.width - 1, window.height))


def tapes_panel(frame: SbgFrame, words: StagingWords, window: Window) -> Listing:
    """Return the panel of the tape being read (Φ) and the tape being written (Ψ). Scrolling moves along both."""
    step, state = frame.step, frame.step.state
    width = window.width - 2 if window.ascii else window.width
    psi = step.moved.psi if frame.caption.moved else state.psi
    most_back, most_forward = max(state.head, len(psi)), len(state.phi) - 1 - state.head
    scroll = max(-most_back, min(window.down + window.right, most_forward))
    phi_name, psi_name = (_PHI_NAME, _PSI_NAME) if width >= 60 else ("Φ", "Ψ")
    number_place: _NumberPlace = "nowhere"
    if _shows_numbers(frame):
        number_place = "below" if window.height >= 4 else "beside"
    lines = _tape_lines(psi_name, _psi_excerpt(words, frame, scroll, width), width, number_place)
    if not frame.knows("Φ"):  # A lesson has not introduced Φ yet.
        return listing(_TITLE, lines)
    phi, tape_height = _phi_excerpt(words, step, scroll, width), len(lines)
    lines = _tape_lines(phi_name, phi, width, number_place) + lines
    if _begins_later_stage(step) and frame.progress < 1:  # Animate the old Ψ rising into the place of Φ.
        top = tape_height - int(frame.progress * (tape_height + 1))
        lines = [[] for _ in lines]
        lines[top : top + tape_height] = _tape_lines(psi_name if top else phi_name, phi, width, number_place)
    if not frame.in_lesson and (room := window.height - len(lines)) > 0:
        lines += _path(frame, words, width - 1, room)
    progress = f"reading note {state.head + 1:,} of {len(state.phi):,} · {counted(len(psi), 'note')} written"
    panel = listing(f"{_TITLE} · {progress}" if width >= 46 else _TITLE, lines)
    panel.scrolled, panel.footer = scroll, _footer(frame)
    return panel


def _chips(excerpt: _Excerpt, with_numbers: bool) -> list[Chip]:
    """Return a chip (a small box in the graphic) for each note of the excerpt, and dots where the tape goes on."""
    dots = Chip(Span("…", "quiet"), Span(""))
    chips = [dots] if excerpt.has_more_before else []
    for text, number, mark, source in excerpt.notes:
        branch = next(islice(branches(source[0]), source[1], None)) if source else None
        chips.append(Chip(text, Span(mark.text.strip(), mark.role), number if with_numbers else "", branch))
    return [*chips, dots] if excerpt.has_more_after else chips


def tapes_graphic(frame: SbgFrame, words: StagingWords) -> Tapes:
    """Return the tapes Φ and Ψ for a web page or a slide. Leave out Φ if a lesson has not introduced it yet."""
    psi = _chips(_psi_excerpt(words, frame, scroll=0, width=_GRAPHIC_WIDTH), _shows_numbers(frame))
    if not frame.knows("Φ"):
        return Tapes(_TITLE, [], [(_PSI_NAME, psi)])
    phi = _chips(_phi_excerpt(words, frame.step, scroll=0, width=_GRAPHIC_WIDTH), _shows_numbers(frame))
    path = [] if frame.in_lesson else _path(frame, words, _GRAPHIC_WIDTH, height=1)[0]
    return Tapes(_TITLE, _footer(frame), [(_PHI_NAME, phi), (_PSI_NAME, psi)], path)
