"""What the map shows, however it is drawn: the kind of each cell, and the counts. A cell is one combination."""

from collections.abc import Iterator
from typing import NamedTuple

from balasviz.explain.cells import agreeing
from balasviz.explain.ledger import Ledger, MapState
from balasviz.scene.frame import Frame
from balasviz.scene.spans import Line, Span, width_of

_MOST_WRITTEN_OUT = 20  # With more variables, the number of combinations is written as a power of 2.
_MOST_EXACT = 10**30  # A greater count is always written as a percentage.
_LEAST_ROUNDED = 100_000  # A smaller count is always written in full.


class Kind(NamedTuple):
    meaning: str
    mark: str
    role: str
    code: str  # A graphic uses this letter.


SOLUTION = Kind("feasible solution", "★", "solution", "s")
CHECKED = Kind("checked", "●", "strong", "c")
RULED_OUT = Kind("ruled out", "✗", "faint", "o")
HERE = Kind("searched next", "▪", "key", "h")
WAITING = Kind("left for a later stage", "○", "aside", "w")
TO_DO = Kind("still to do", "·", "quiet", "t")

# What this step has changed is highlighted. It keeps its mark, and has no entry of its own in the legend.
JUST_CHECKED = CHECKED._replace(role="strong changed")
JUST_RULED_OUT = RULED_OUT._replace(role="violated changed", code="j")

WAITING_BRIEFLY = WAITING._replace(meaning="left for later")
ASKED = Kind("chosen combination", "?", "cursor strong", "a")
LOST = Kind("lost solution", "!", "solution lit", "l")
IN_LEGENDS = (SOLUTION, CHECKED, RULED_OUT, HERE, WAITING, WAITING_BRIEFLY, TO_DO, ASKED, LOST)


class Counts(NamedTuple):
    """How many combinations are checked, ruled out and left. These three add up to the total."""

    total: int
    checked: int
    ruled_out: int | None  # This is None if the ledger cannot count them.
    just_ruled_out: int

    @property
    def left(self) -> int:
        return self.total - self.checked - (self.ruled_out or 0)


def state_to_draw(frame: Frame) -> MapState:
    """Return the frame's map. If a reply is about a node that a student wrongly closed, show it as just ruled out."""
    ledger, state = frame.replay.view.ledger, frame.replay.view.map_state(frame)
    if not frame.reply or frame.reply.ruled_out is None or not ledger.is_mapped:
        return state
    now = state.now._replace(
        settled_cells=state.now.settled_cells | agreeing(frame.reply.ruled_out, ledger.n)
    )
    return state._replace(before=state.now, now=now._replace(ruled_out=now.ruled_out_cells.bit_count()))


def counts_of(ledger: Ledger, state: MapState) -> Counts:
    before, now = state.before, state.now
    if ledger.counts_settled:
        return Counts(ledger.total, now.checked, now.ruled_out, now.ruled_out - before.ruled_out)
    # Once the search is complete, every combination that it has not checked is ruled out.
    return Counts(ledger.total, now.checked, now.ruled_out if now.settled == ledger.total else None, 0)


def total_text(ledger: Ledger) -> str:
    return f"{ledger.total:,}" if ledger.n <= _MOST_WRITTEN_OUT else f"2^{ledger.n}"


def _amount(count: int, total: int, rounded: bool) -> str:
    """Write the count in full, or as a percentage of the total if it is large and may be `rounded`."""
    if count < (_LEAST_ROUNDED if rounded else _MOST_EXACT):
        return f"{count:,}"
    if 100 * count < total:
        return "under 1%"
    return "over 99%" if 100 * count > 99 * total else f"{(200 * count + total) // (2 * total)}%"


def _parts(counts: Counts, rounded: bool, with_step: bool = False) -> list[Span]:
    """Return the counts as phrases, such as "3 checked". With `with_step`, also say what this step ruled out."""

    def amount(count: int) -> str:
        return _amount(count, counts.total, rounded)

    checked = Span(f"{counts.checked:,} checked", "strong")
    if counts.ruled_out is None:
        return [checked, Span(f"{amount(counts.left)} not checked")]
    step = f" ({amount(counts.just_ruled_out)} in this step)" if with_step and counts.just_ruled_out else ""
    return [checked, Span(f"{amount(counts.ruled_out)} ruled out{step}"), Span(f"{amount(counts.left)} left")]


def _joined(parts: list[Span], separator: str) -> Line:
    return [span for part in parts for span in (Span(separator), part)][1:]


def _forms(counts: Counts, openings: list[str], separator: str) -> Iterator[Line]:
    """Yield the ways to write the counts after one of the `openings`, from the fullest to the shortest."""
    for rounded in False, True:
        yield [Span(openings[0]), *_joined(_parts(counts, rounded, with_step=True), separator)]
        for opening in openings:
            yield [Span(opening), *_joined(_parts(counts, rounded), separator)]
    parts = _parts(counts, rounded=True)
    for length in range(len(parts), 0, -1):
        yield _joined(parts[:length], ", ")


def _first_that_fits(forms: Iterator[Line], width: int) -> Line:
    for line in forms:
        if width_of(line) <= width:
            break
    return line


def counts_line(counts: Counts, width: int) -> Line:
    """Return the counts for the map's lower border, such as "3 checked · 5 ruled out · 8 left", to fit `width`."""
    return _first_that_fits(_forms(counts, [""], " · "), width)


def counts_sentence(frame: Frame, width: int) -> Line:
    """Return the counts with their total, such as "16 combinations: 3 checked, 5 ruled out, 8 left", to fit `width`."""
    ledger = frame.replay.view.ledger
    total = total_text(ledger)
    openings = [f"{total} combination{'s' if ledger.n else ''}: ", f"{total} in all: ", f"Of {total}: "]
    return _first_that_fits(_forms(counts_of(ledger, state_to_draw(frame)), openings, ", "), width)


def final_counts_text(frame: Frame) -> str:
    """Say how many combinations the whole run checked, and how many it ruled out. This is for the last screen."""
    ledger = frame.replay.view.ledger
    counts, total = counts_of(ledger, frame.replay.view.map_state(frame)), total_text(ledger)
    if counts.checked == counts.total:
        checked = f"all {total} combinations" if ledger.n else "the only combination"
        return f"The search checked {checked}, so it ruled out none without checking."
    checked = f"{counts.checked:,} of the {total} combinations"
    if counts.ruled_out is None:
        return (
            f"The search checked {checked} before it stopped. "
            "There are too many combinations to count how many it had ruled out."
        )
    if counts.left:
        rounded = ledger.n > _MOST_WRITTEN_OUT
        ruled_out, left = (_amount(count, counts.total, rounded) for count in (counts.ruled_out, counts.left))
        return (
            f"The search stopped early. Of the {total} combinations, "
            f"it had checked {counts.checked:,} and ruled out {ruled_out}, which left {left}."
        )
    if counts.ruled_out == 1:
        others = "the other one without checking it"
    elif ledger.n <= _MOST_WRITTEN_OUT:
        others = f"the other {counts.ruled_out:,} without checking them"
    else:
        others = "all the others without checking them"
    return f"The search checked {checked}. It ruled out {others}, which is why the enumeration is called implicit."


def kinds_of_cells(state: MapState, total: int) -> list[Kind]:
    before, now = state.before, state.now
    layers = {  # In each set, bit k stands for cell k. If a cell is in several sets, the last one wins.
        WAITING: state.waiting_cells,
        HERE: state.here_cells,
        RULED_OUT: now.settled_cells,
        JUST_RULED_OUT: now.settled_cells & ~before.settled_cells,
        CHECKED: now.checked_cells,
        JUST_CHECKED: now.checked_cells & ~before.checked_cells,
        SOLUTION: now.solution_cells,
    }
    kinds = [TO_DO] * total
    for kind, layer in layers.items():
        if layer:
            bits = f"{layer:0{total}b}"[::-1]
            kinds = [kind if bit == "1" else old for bit, old in zip(bits, kinds, strict=True)]
    return kinds


def counts_by_kind(counts: Counts, state: MapState) -> dict[Kind, int]:
    """Divide all the combinations among the kinds that occur, for a strip. It counts the solutions as checked."""
    here = min(state.here, counts.left)
    waiting = min(state.waiting, counts.left - here)
    by_kind = {
        CHECKED: counts.checked,
        RULED_OUT: (counts.ruled_out or 0) - counts.just_ruled_out,
        JUST_RULED_OUT: counts.just_ruled_out,
        HERE: here,
        WAITING: waiting,
        TO_DO: counts.left - here - waiting,
    }
    return {kind: count for kind, count in by_kind.items() if count > 0}


def legend_of(ledger: Ledger, knows_stage: bool = True) -> tuple[Kind, ...]:
    """Return each kind of cell that can occur in the run, with one entry for each mark."""
    here = (HERE,) if ledger.has_branches else ()
    waiting = (WAITING if knows_stage else WAITING_BRIEFLY,) if ledger.has_waiting else ()
    return SOLUTION, CHECKED, RULED_OUT, *here, *waiting, TO_DO
