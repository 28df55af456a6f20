"""The panels that only SBG has: the stages and the two tapes."""

from typing import Literal, NamedTuple, TypeAlias

from balasviz.methods.sbg.algorithm import Step
from balasviz.methods.sbg.captions import StagedCaption
from balasviz.methods.sbg.record import Element, Record
from balasviz.methods.sbg.words import StagingWords
from balasviz.scene.frame import Frame
from balasviz.scene.panels import Listing, Window, listing
from balasviz.scene.spans import Line, Span, cells, width_of

SbgFrame: TypeAlias = Frame[Step, StagedCaption]

_ROLES = {"add": "one", "out": "zero", "sol": "solution", "gap": "aside"}


def stages_panel(frame: SbgFrame, words: StagingWords, window: Window) -> Listing:
    state, stages = frame.step.state, words.plan.stages
    name = words.stage if frame.in_lesson else words.change
    doing, symbol = ("replaying", "φ") if frame.step.element else ("searching", "ψ")
    cycle = Span(f" {doing} ({symbol})" if frame.knows(symbol) else f" {doing}", "key")
    present = words.present_stage(state) if words.plan.trial else name(stages[state.stage].value)
    line = [
        Span(f" {name(stage.value)}{' ✓' if k < state.stage else ''} ", "quiet")
        for k, stage in enumerate(stages)
    ]
    line[state.stage] = Span(f"[stage {state.stage + 1}: {present}]", "changed")
    if width_of(window.spelt([*line, cycle])) >= window.width:
        line = [Span(f"[stage {state.stage + 1} of {len(stages)}: {present}]", "changed")]
    return listing("Stages", [[*line, cycle]])


class _Room(NamedTuple):
    width: int
    numbers: Literal["below", "beside", "nowhere"]  # the paper's


class _Note(NamedTuple):
    text: Span
    number: str = ""  # as the paper writes it
    mark: str = " "


def _note(words: StagingWords, element: Element, role: str = "", mark: str = " ") -> _Note:
    kind, value = element
    text = f"{kind}({words.short(value)})" if kind in ("add", "out") else words.element(element)
    return _Note(Span(text, _ROLES[kind]).plus(role), str(element.number(words.form.n)), mark)


def _tape(name: str, notes: list[_Note], focus: int, cut: tuple[bool, bool], room: _Room) -> list[Line]:
    """In words, and as the paper's numbers. Note `focus` is in view, and dots stand for any that are not."""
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
    for text, number, mark in notes[first:end]:
        texts += [Span(mark, "key" if mark == "▶" else "violated"), text]
        numbers.append(Span(" " * len(mark) + number.center(cells(text.text)), "quiet"))
    texts.append(Span(" …" if end < len(notes) or cut[1] else "", "quiet"))
    return [texts, numbers] if room.numbers == "below" else [texts]


def _around(record: Record, middle: int, width: int) -> tuple[range, tuple[bool, bool]]:
    """More places than can fit, and whether the record goes on before and after them."""
    places = range(max(0, middle - width // 6), min(len(record), middle + width // 6))
    return places, (places.start > 0, places.stop < len(record))


def _read(words: StagingWords, step: Step, name: str, shift: int, room: _Room) -> list[Line]:
    phi, head = step.state.phi, step.state.head
    middle = max(0, head + shift)
    places, cut = _around(phi, middle, room.width)
    notes = [
        _note(words, phi[k], "lit", "▶") if k == head else _note(words, phi[k], "quiet" if k < head else "")
        for k in places
    ]
    return _tape(name, notes, middle - places.start, cut, room)


def _written(words: StagingWords, step: Step, moved: bool, name: str, shift: int, room: _Room) -> list[Line]:
    """What a closing rubs out is shown once more, struck out, before what takes its place."""
    old = step.state.psi
    psi, new = (step.moved.psi, step.written_at) if moved else (old, range(len(old), len(old)))
    middle = max(0, len(psi) - 1 + min(shift, 0))
    places, cut = _around(psi, middle, room.width)
    notes = [_note(words, psi[k], "changed" if k in new else "") for k in places]
    focus = middle - places.start
    if not cut[1]:
        rubbed = [
            _note(words, old[k], "quiet struck", " ✗") for k in range(new.start, len(old))[-room.width // 6 :]
        ]
        at = max(0, new.start - places.start)
        notes[at:at] = rubbed
        notes.append(_Note(Span("▮", "key")))
        focus = focus if shift < 0 else len(notes) - 1
    return _tape(name, notes, focus, cut, room)


def tapes_panel(frame: SbgFrame, words: StagingWords, window: Window) -> Listing:
    """Scrolling, either way, moves both windows along their tapes."""
    step, state, moved = frame.step, frame.step.state, frame.caption.moved
    width = window.width - 2 if window.ascii else window.width
    psi = step.moved.psi if moved else state.psi
    shift = max(-max(state.head, len(psi)), min(window.down + window.right, len(state.phi) - 1 - state.head))
    read, written = ("Φ read   ", "Ψ written") if width >= 60 else ("Φ", "Ψ")
    room = _Room(width, "nowhere")
    if (frame.detail or frame.in_lesson) and frame.knows("paper's number"):
        room = _Room(width, "below" if window.height >= 4 else "beside")
    if not frame.knows("Φ"):
        return listing("The tree, written down", _written(words, step, moved, written, shift, room))
    lines = _read(words, step, read, shift, room) + _written(words, step, moved, written, shift, room)
    each = len(lines) // 2
    arriving = state.stage and step.begins_stage and not step.repeats_stage
    if arriving and frame.progress < 1:  # the old Ψ rises into Φ's place
        top = each - int(frame.progress * (each + 1))
        lines = [[] for _ in lines]
        lines[top : top + each] = _read(words, step, written if top else read, shift, room)
    title = f"Φ is read ({state.head + 1:,} of {len(state.phi):,}) · Ψ is written ({len(psi):,})"
    panel = listing(f"The tree, written down: {title}" if width >= 72 else title, lines)
    panel.scrolled = shift
    if moved and step.moved.done and step.after.stage > state.stage:
        panel.footer = [Span("↑ this Ψ becomes the next Φ", "key")]
    elif arriving:
        panel.footer = [Span(f"Φ was the Ψ of stage {state.stage}", "key")]
    return panel
