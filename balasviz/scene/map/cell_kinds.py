"""What the map shows, however it is drawn: the kind of each cell, and the counts."""

from decimal import Decimal
from typing import NamedTuple

from balasviz.explain.cells import agreeing
from balasviz.explain.ledger import Ledger, MapState
from balasviz.scene.frame import Frame
from balasviz.scene.spans import Line, Span, width_of


class Kind(NamedTuple):
    meaning: str
    mark: str
    block: str  # for small cells, and the strip
    role: str
    code: str  # in a graphic


SOLUTION = Kind("solution", "★", "★", "solution", "s")
JUST_OUT = Kind("this step", "✗", "▓", "violated strong", "j")
OUT = Kind("out", "✗", "█", "faint", "o")
HERE = Kind("here", "▪", "▒", "key", "h")
WAITING = Kind("in a gap", "○", "○", "aside", "w")
TO_DO = Kind("to do", "·", "·", "quiet", "t")
ASKED = Kind("asked about", "?", "?", "cursor strong", "a")
LOST = Kind("lost", "!", "!", "solution lit", "l")
KINDS = (SOLUTION, JUST_OUT, OUT, HERE, WAITING, TO_DO)  # where several apply, the first wins


def _amount(count: int, digits: int) -> str:
    return f"{count:,}" if count < 10**digits else f"{Decimal(count):.1e}".replace("+", "")


def counts_line(ledger: Ledger, survey: MapState, width: int) -> Line:
    now = survey.now
    if not ledger.counts_settled:
        return [Span(f"looked at {now.checked:,}")]
    for digits, between, looked in (
        (30, " · ", "looked at"),
        (6, " · ", "looked at"),
        (6, " ", "looked at"),
        (4, " ", "saw"),
    ):
        settled, left = _amount(now.settled, digits), _amount(ledger.total - now.settled, digits)
        line = [
            Span(f"{looked} {_amount(now.checked, digits)}"),
            Span(f"{between}settled {settled}", "strong"),
        ]
        line.append(Span(f"{between}left {left}"))
        if width_of(line) <= width:
            break
    return line


def kinds_of_cells(survey: MapState, total: int) -> list[Kind]:
    now = survey.now
    just_out = now.settled_cells & ~survey.before.settled_cells
    layers = now.solution_cells, just_out, now.settled_cells, survey.here_cells, survey.waiting_cells
    kinds = [TO_DO] * total
    for kind, layer in reversed(list(zip(KINDS, layers, strict=False))):
        if layer:
            bits = f"{layer:0{total}b}"[::-1]
            kinds = [kind if bit == "1" else old for bit, old in zip(bits, kinds, strict=True)]
    return kinds


def amounts(ledger: Ledger, survey: MapState) -> dict[Kind, int]:
    """For a strip. Only the kinds that there is some of."""
    before, now = survey.before.settled, survey.now.settled
    to_do = ledger.total - now - survey.here - survey.waiting
    counts = {OUT: before, JUST_OUT: now - before, HERE: survey.here, WAITING: survey.waiting, TO_DO: to_do}
    return {kind: count for kind, count in counts.items() if count > 0}


def title_of(ledger: Ledger) -> str:
    return f"All {ledger.total:,} combinations" if ledger.n <= 20 else f"All 2^{ledger.n} combinations"


def kinds_in_legend(frame: Frame, has_gaps: bool) -> list[Kind]:
    kinds = [kind for kind in KINDS if has_gaps or kind is not WAITING]
    if frame.caption.moved:  # the search has left the step's own branch
        kinds[kinds.index(HERE)] = HERE._replace(meaning="next")
    return kinds


def with_wrong_closing(frame: Frame, ledger: Ledger, survey: MapState) -> MapState:
    """Where the frame shows what a student's closing would throw away."""
    if not frame.reply or frame.reply.ruled_out is None or not ledger.is_mapped:
        return survey
    settled = survey.now.settled_cells | agreeing(frame.reply.ruled_out, ledger.n)
    return survey._replace(before=survey.now, now=survey.now._replace(settled_cells=settled))
