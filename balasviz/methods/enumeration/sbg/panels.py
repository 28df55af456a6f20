"""The panels that only SBG has: the stages and the two tapes."""

from itertools import islice
from typing import Literal, NamedTuple, TypeAlias

from balasviz.methods.enumeration.sbg.algorithm import Step
from balasviz.methods.enumeration.sbg.captions import StagedCaption
from balasviz.methods.enumeration.sbg.tape import Notes, branches
from balasviz.methods.enumeration.sbg.tape_graphic import Chip, Tapes
from balasviz.methods.enumeration.sbg.words import StagingWords
from balasviz.scene.frame import Frame
from balasviz.scene.panels import Listing, Window, listing
from balasviz.scene.spans import Line, Span, cells, width_of

SbgFrame: TypeAlias = Frame[Step, StagedCaption]

_TITLE = "The tree, written down"
_GRAPHIC_WIDTH = 96  # it shows as many notes as a window this wide could
_ROLES = {"add": "one", "out": "zero", "sol": "solution", "gap": "aside"}


def stages_panel(frame: SbgFrame, words: StagingWords, window: Window) -> Listing:
    state, stages = frame.step.state, words.plan.stages
    name = words.stage if frame.in_lesson else words.change
    doing, symbol = ("replaying", "φ") if frame.step.note else ("searching", "ψ")
    cycle = Span(f" {doing} ({symbol})" if frame.knows(symbol) else f" {doing}", "key")
    if frame.final:
        cycle = Span(" ✓" if frame.step.after.done else "", "quiet")
    present = words.present_stage(state) if words.plan.has_trial_bounds else name(stages[state.stage].value)
    line = [
        Span(f" {name(stage.value)}{' ✓' if k < state.stage else ''} ", "quiet")
        for k, stage in enumerate(stages)
    ]
    line[state.stage] = Span(f"[stage {state.stage + 1}: {present}]", "changed")
    if width_of(window.in_charset([*line, cycle])) >= window.width:
        line = [Span(f"[stage {state.stage + 1} of {len(stages)}: {present}]", "changed")]
    return listing("Stages", [[*line, cycle]])


class _Room(NamedTuple):
    width: int
    numbers: Literal["below", "beside", "nowhere"]  # the paper's


class _Note(NamedTuple):
    text: Span
    number: str = ""  # as the paper writes it
    mark: str = " "
    source: tuple[Notes, int] | None = None  # its tape, and its place on it


def _note(words: StagingWords, record: Notes, place: int, role: str = "", mark: str = " ") -> _Note:
    kind, value = element = record[place]
    text = f"{kind}({words.short_name(value)})" if kind in ("add", "out") else words.note(element)
    return _Note(
        Span(text, _ROLES[kind]).plus(role), str(element.number(words.form.n)), mark, (record, place)
    )


class _Stretch(NamedTuple):
    """The part of a tape round the note that must be in view."""

    notes: list[_Note]
    focus: int
    cut: tuple[bool, bool]


def _tape(name: str, stretch: _Stretch, room: _Room) -> list[Line]:
    """In words, and as the paper's numbers. Dots stand for any notes that are not in view."""
    notes, focus, cut = stretch
    if room.numbers == "beside":
        notes = [
            note._replace(text=Span(f"{note.text.text}:{note.number}", note.text.role))
            if note.number
            else note
            for note in notes
        ]
    sizes = [len(note.mark) + cells(note.text.text) for note in notes]
    width, first, end = room.width - cells(name) - 1, 0, len(notes)
    if any(cut) or sum(sizes) > width:
        width -= 3  # for the dots
    while sum(sizes[first : focus + 2]) > width and first < focus:
        first += 1
    while sum(sizes[first:end]) > width and end > focus + 1:
        end -= 1
    texts, numbers = [Span(name, "strong"), Span("…" if first or cut[0] else "", "quiet")], [Span("")]
    numbers.append(Span(" " * width_of(texts)))
    for text, number, mark, _ in notes[first:end]:
        texts += [Span(mark, "key" if mark == "▶" else "violated"), text]
        numbers.append(Span(" " * len(mark) + number.center(cells(text.text)), "quiet"))
    texts.append(Span(" …" if end < len(notes) or cut[1] else "", "quiet"))
    return [texts, numbers] if room.numbers == "below" else [texts]


def _around(record: Notes, middle: int, width: int) -> tuple[range, tuple[bool, bool]]:
    """More places than can fit, and whether the record goes on before and after them."""
    places = range(max(0, middle - width // 6), min(len(record), middle + width // 6))
    return places, (places.start > 0, places.stop < len(record))


def _read(words: StagingWords, step: Step, shift: int, width: int) -> _Stretch:
    phi, head = step.state.phi, step.state.head
    middle = max(0, head + shift)
    places, cut = _around(phi, middle, width)
    notes = [
        _note(words, phi, k, "lit", "▶") if k == head else _note(words, phi, k, "quiet" if k < head else "")
        for k in places
    ]
    return _Stretch(notes, middle - places.start, cut)


def _written(words: StagingWords, step: Step, moved: bool, shift: int, width: int) -> _Stretch:
    """What a closing rubs out is shown once more, struck out, before what takes its place."""
    old = step.state.psi
    psi, new = (step.moved.psi, step.written_at) if moved else (old, range(len(old), len(old)))
    middle = max(0, len(psi) - 1 + min(shift, 0))
    places, cut = _around(psi, middle, width)
    notes = [_note(words, psi, k, "changed" if k in new else "") for k in places]
    focus = middle - places.start
    if not cut[1]:
        rubbed = [
            _note(words, old, k, "quiet struck", " ✗") for k in range(new.start, len(old))[-width // 6 :]
        ]
        at = max(0, new.start - places.start)
        notes[at:at] = rubbed
        notes.append(_Note(Span("▮", "key")))
        focus = focus if shift < 0 else len(notes) - 1
    return _Stretch(notes, focus, cut)


def _shows_numbers(frame: SbgFrame) -> bool:
    return (frame.detail or frame.in_lesson) and frame.knows("paper's number")


def _footer(frame: SbgFrame) -> Line:
    step, state = frame.step, frame.step.state
    if frame.caption.moved and step.moved.done and step.after.stage > state.stage:
        return [Span("↑ this Ψ becomes the next Φ", "key")]
    return [Span(f"Φ was the Ψ of stage {state.stage}", "key")] if _is_arriving(step) else []


def _is_arriving(step: Step) -> bool:
    return bool(step.state.stage and step.begins_stage and not step.repeats_stage)


def tapes_panel(frame: SbgFrame, words: StagingWords, window: Window) -> Listing:
    """Scrolling, either way, moves both windows along their tapes."""
    step, state, moved = frame.step, frame.step.state, frame.caption.moved
    width = window.width - 2 if window.ascii else window.width
    psi = step.moved.psi if moved else state.psi
    shift = max(-max(state.head, len(psi)), min(window.down + window.right, len(state.phi) - 1 - state.head))
    read, written = ("Φ read   ", "Ψ written") if width >= 60 else ("Φ", "Ψ")
    room = _Room(width, "nowhere")
    if _shows_numbers(frame):
        room = _Room(width, "below" if window.height >= 4 else "beside")
    lines = _tape(written, _written(words, step, moved, shift, width), room)
    if not frame.knows("Φ"):
        return listing(_TITLE, lines)
    phi, each = _read(words, step, shift, width), len(lines)
    lines = _tape(read, phi, room) + lines
    if _is_arriving(step) and frame.progress < 1:  # the old Ψ rises into Φ's place
        top = each - int(frame.progress * (each + 1))
        lines = [[] for _ in lines]
        lines[top : top + each] = _tape(written if top else read, phi, room)
    title = f"Φ is read ({state.head + 1:,} of {len(state.phi):,}) · Ψ is written ({len(psi):,})"
    panel = listing(f"{_TITLE}: {title}" if width >= 72 else title, lines)
    panel.scrolled, panel.footer = shift, _footer(frame)
    return panel


def tapes_graphic(frame: SbgFrame, words: StagingWords) -> Tapes:
    def drawn(stretch: _Stretch) -> list[Chip]:
        dots, notes = Chip(Span("…", "quiet"), Span("")), []
        for text, number, mark, source in stretch.notes:
            fixed = next(islice(branches(source[0]), source[1], None)) if source else None
            marked = Span(mark.strip(), "key" if mark == "▶" else "violated")
            notes.append(Chip(text, marked, number if _shows_numbers(frame) else "", fixed))
        return [*([dots] if stretch.cut[0] else []), *notes, *([dots] if stretch.cut[1] else [])]

    written = ("Ψ written", drawn(_written(words, frame.step, frame.caption.moved, 0, _GRAPHIC_WIDTH)))
    if not frame.knows("Φ"):
        return Tapes(_TITLE, [], [written])
    return Tapes(
        _TITLE, _footer(frame), [("Φ read", drawn(_read(words, frame.step, 0, _GRAPHIC_WIDTH))), written]
    )
