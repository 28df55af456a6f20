"""What the map shows, however it is drawn: the kind of each cell, and the counts. A cell is one combination."""

from decimal import Decimal
from typing import NamedTuple

from balasviz.explain.cells import agreeing
from balasviz.explain.ledger import Ledger, MapState
from balasviz.scene.frame import Frame
from balasviz.scene.spans import Line, Span, width_of


class Kind(NamedTuple):
    meaning: str
    mark: str
    block: str  # Small cells, tiles and the strip use this symbol in place of `mark`.
    role: str
    code: str  # A graphic uses this letter.


SOLUTION = Kind("solution", "★", "★", "solution", "s")
JUST_OUT = Kind("this step", "✗", "▓", "violated strong", "j")
OUT = Kind("out", "✗", "█", "faint", "o")
HERE = Kind("here", "▪", "▒", "key", "h")
WAITING = Kind("in a gap", "○", "○", "aside", "w")
TO_DO = Kind("to do", "·", "·", "quiet", "t")
ASKED = Kind("asked about", "?", "?", "cursor strong", "a")
LOST = Kind("lost", "!", "!", "solution lit", "l")
NEXT = HERE._replace(meaning="next")
KINDS = (SOLUTION, JUST_OUT, OUT, HERE, WAITING, TO_DO)  # If several kinds apply to a cell, the first wins.
UNFILLED = (SOLUTION, WAITING, TO_DO)  # A large cell of these kinds shows one symbol, and is not filled in.

# The counts are tried in these formats until one fits: (most digits, separator, the word for checked).
_COUNT_FORMATS = ((30, " · ", "looked at"), (6, " · ", "looked at"), (6, " ", "looked at"), (4, " ", "saw"))


def _count_text(count: int, digits: int) -> str:
    """Write the count in full if it has at most `digits` digits, and otherwise in the form 1.2e9."""
    return f"{count:,}" if count < 10**digits else f"{Decimal(count):.1e}".replace("+", "")


def counts_line(ledger: Ledger, state: MapState, width: int) -> Line:
    """Say how many combinations were checked, are settled (checked or ruled out) and are left, to fit `width`."""
    now = state.now
    if not ledger.counts_settled:
        return [Span(f"looked at {now.checked:,}")]
    for digits, separator, word in _COUNT_FORMATS:
        line = [
            Span(f"{word} {_count_text(now.checked, digits)}"),
            Span(f"{separator}settled {_count_text(now.settled, digits)}", "strong"),
            Span(f"{separator}left {_count_text(ledger.total - now.settled, digits)}"),
        ]
        if width_of(line) <= width:
            break
    return line


def kinds_of_cells(state: MapState, total: int) -> list[Kind]:
    now = state.now
    just_out = now.settled_cells & ~state.before.settled_cells
    # These sets are in the order of KINDS. In each set, bit k stands for cell k.
    layers = now.solution_cells, just_out, now.settled_cells, state.here_cells, state.waiting_cells
    kinds = [TO_DO] * total
    for kind, layer in reversed(list(zip(KINDS, layers, strict=False))):
        if layer:
            bits = f"{layer:0{total}b}"[::-1]
            kinds = [kind if bit == "1" else old for bit, old in zip(bits, kinds, strict=True)]
    return kinds


def counts_by_kind(ledger: Ledger, state: MapState) -> dict[Kind, int]:
    before, now = state.before.settled, state.now.settled
    to_do = ledger.total - now - state.here - state.waiting
    counts = {OUT: before, JUST_OUT: now - before, HERE: state.here, WAITING: state.waiting, TO_DO: to_do}
    return {kind: count for kind, count in counts.items() if count > 0}


def title_of(ledger: Ledger) -> str:
    return f"All {ledger.total:,} combinations" if ledger.n <= 20 else f"All 2^{ledger.n} combinations"


def kinds_in_legend(frame: Frame, has_gaps: bool) -> list[Kind]:
    kinds = [kind for kind in KINDS if has_gaps or kind is not WAITING]
    if frame.caption.moved:  # The search has already left the branch at which the step started.
        kinds[kinds.index(HERE)] = NEXT
    return kinds


def state_to_draw(frame: Frame) -> MapState:
    """Return the frame's map. If a reply is about a node that a student wrongly closed, show it as just ruled out."""
    ledger, state = frame.replay.view.ledger, frame.replay.view.map_state(frame)
    if not frame.reply or frame.reply.ruled_out is None or not ledger.is_mapped:
        return state
    settled = state.now.settled_cells | agreeing(frame.reply.ruled_out, ledger.n)
    return state._replace(before=state.now, now=state.now._replace(settled_cells=settled))
