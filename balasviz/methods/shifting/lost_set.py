"""Test II (§ 2): can anything worth finding be lost by moving this unit and no other?"""

from itertools import count
from typing import Literal, NamedTuple

from balasviz.methods.shifting.combinations import Combination, Setup
from balasviz.methods.shifting.p_part import PConstraint
from balasviz.methods.shifting.parts import Part
from balasviz.problem.standard import Integers


class TrialLine(NamedTuple):
    """One step i of the test: a line of Table 3. The sets are as the step leaves them."""

    i: int
    constraint: int
    unspent: Integers  # J
    places: Integers  # N
    room: int  # d
    chosen: Integers  # K
    least: int  # u
    forced: Integers  # F, with F̃ under 2d and 2e
    excluded: Integers  # G, with G̃
    spent: Integers  # E
    enlarged: bool = False

    @property
    def reach(self) -> int:
        """The most that the row's slack can become while the unit stays."""
        return self.room - self.least


class Trial(NamedTuple):
    units: Integers
    unit: int
    satisfied: bool
    lines: tuple[TrialLine, ...] = ()
    form: Literal["full", "static", "inherited"] = "full"  # static is 2a, and inherited 2b


def run_test_two(setup: Setup, x: Combination, unit: int, limit: float) -> Trial:
    rows, m = setup.constraints, len(setup.constraints)
    q_part = _q_part(setup, x, unit, limit)
    parts = [q_part]
    if setup.additions & {"2d", "2e"}:
        left = [0, *(j for j in x.units if j <= unit)]
        parts.append(Part(left, range(unit + 1), setup.form.costs, limit - x.z))
    lines: list[TrialLine] = []
    decided, last_round, quiet = sum(part.decided for part in parts), 0, 0
    for i in count(1) if m else ():
        row = rows[(i - 1) % m]
        p_row = PConstraint(parts[1], row, "2d" in setup.additions) if parts[1:] else None
        line = _line(setup, i, q_part, p_row.least if p_row else _least_in_p(row, unit), lines, parts)
        if line.least > line.room:  # (2.6)
            return Trial(x.units, unit, satisfied=True, lines=(*lines, line))
        q_part.force(q_part.deduce(row, line.places, line.chosen, line.reach))
        if p_row:
            p_row.deduce(line.reach)

        before, decided = decided, sum(part.decided for part in parts)
        quiet = 0 if decided > before else quiet + 1
        if not quiet:
            for part in parts:
                part.update()
            forced, excluded, spent = _sets(parts)
            line = line._replace(forced=forced, excluded=excluded, spent=spent, enlarged=True)
        lines.append(line)
        if "2c" in setup.additions:  # the feedback: stop after m quiet rows, or else after a quiet round
            if quiet == m:
                break
        elif i % m == 0:
            if decided == last_round:
                break
            last_round = decided
    return Trial(x.units, unit, satisfied=False, lines=tuple(lines))


def run_static_test(setup: Setup, x: Combination, unit: int, limit: float) -> Trial:
    """Addition 2a: one pass over the violated rows, with no deductions."""
    q_part = _q_part(setup, x, unit, limit)
    lines: list[TrialLine] = []
    for i, (row, slack) in enumerate(zip(setup.constraints, x.y, strict=True), 1):
        if slack < 0:
            lines.append(_line(setup, i, q_part, _least_in_p(row, unit), lines, [q_part]))
            if lines[-1].least > lines[-1].room:
                return Trial(x.units, unit, satisfied=True, lines=tuple(lines), form="static")
    return Trial(x.units, unit, satisfied=False, lines=tuple(lines), form="static")


def counted_places(setup: Setup, trial: Trial, k: int) -> list[int]:
    """The places whose entries line k counts, for telling it. Addition 2d counts more finely than this."""
    line, row = trial.lines[k], setup.constraints[trial.lines[k].constraint - 1]
    # A line holds the sets as it leaves them. What it adds to them does not change its own best case.
    left = [j for j in range(1, trial.unit + 1) if row[j] < 0 and j not in line.excluded]
    return sorted({*left, *line.forced, *line.chosen})


def _q_part(setup: Setup, x: Combination, unit: int, limit: float) -> Part:
    right = [j for j in x.units if j > unit]
    return Part(
        right, range(right[0], setup.form.n + 1) if right else range(0), setup.form.costs, limit - x.z
    )


def _least_in_p(row: list[int], unit: int) -> int:
    """(1.7)"""
    return sum([a for a in row[: unit + 1] if a < 0])


def _sets(parts: list[Part]) -> tuple[Integers, Integers, Integers]:
    forced = sorted(j for part in parts for j in part.forced if j)
    return (
        tuple(forced),
        tuple(sorted(j for part in parts for j in part.excluded)),
        tuple(sorted(parts[0].spent)),
    )


def _line(
    setup: Setup, i: int, q_part: Part, least_in_p: int, lines: list[TrialLine], parts: list[Part]
) -> TrialLine:
    index = (i - 1) % len(setup.constraints)
    row, unspent = setup.constraints[index], q_part.unspent
    room = setup.b[index] - least_in_p - sum([row[k] for k in q_part.forced])
    chosen = q_part.place(row, unspent)
    sets = (lines[-1].forced, lines[-1].excluded, lines[-1].spent) if lines else _sets(parts)
    places = tuple(q_part.reachable(unspent))
    return TrialLine(
        i, index + 1, tuple(unspent), places, room, tuple(chosen), sum([row[k] for k in chosen]), *sets
    )
