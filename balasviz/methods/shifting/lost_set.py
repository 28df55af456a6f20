"""Test II (§ 2 of the paper), which asks whether shifting one unit and no other can lose a solution worth finding."""

from itertools import count
from typing import Literal, NamedTuple

from balasviz.methods.shifting.combinations import Combination, Setup
from balasviz.methods.shifting.p_part import PConstraint
from balasviz.methods.shifting.parts import Part
from balasviz.problem.standard import Integers


class TrialLine(NamedTuple):
    """Step i of Test II, which is a line of the paper's Table 3. F, G and E are as the step leaves them."""

    i: int
    constraint: int
    unspent: Integers  # J has the units right of the held unit that are still to be placed.
    places: Integers  # N has the positions that those units can reach.
    allowed_sum: int  # d is the most that those units may add to the constraint's left-hand side.
    chosen: Integers  # K has their best positions for this constraint.
    least_sum: int  # u is what they add at those positions.
    forced: Integers  # F has the positions that must hold a unit. Under 2d and 2e it includes F̃.
    excluded: Integers  # G has the positions that cannot hold a unit. Under 2d and 2e it includes G̃.
    spent: Integers  # E has the units that are needed to fill F.
    enlarged: bool = False  # This step added to F or G.

    @property
    def reach(self) -> int:
        """Return the greatest slack that the constraint can have while the tested unit is not shifted."""
        return self.allowed_sum - self.least_sum


class Trial(NamedTuple):
    """One run of Test II on the combination `units`. If the test is `satisfied`, only `unit` needs to be shifted."""

    units: Integers
    unit: int
    satisfied: bool
    lines: tuple[TrialLine, ...] = ()
    form: Literal["full", "static", "inherited"] = "full"  # The last two are Additions 2a and 2b.


def run_test_two(setup: Setup, x: Combination, unit: int, limit: float) -> Trial:
    """Test whether the unit of `x` at position `unit` must be shifted to reach a feasible solution with z ≤ `limit`.

    Hold that unit still and take the constraints in turn, again and again. The test is satisfied if a constraint is
    violated even with the other units at their best positions. Otherwise each constraint may force or exclude
    positions, and the test fails once a whole round of constraints has deduced nothing new.
    """
    m = len(setup.constraints)
    parts = _parts(setup, x, unit, limit)
    q_part, p_part = parts[0], parts[1] if parts[1:] else None
    lines: list[TrialLine] = []
    decided, decided_last_round, idle_steps = sum(part.decided_count for part in parts), 0, 0
    for i in count(1) if m else ():
        a = setup.constraints[(i - 1) % m]
        in_p = PConstraint(p_part, a, track_units="2d" in setup.additions) if p_part else None
        line = _next_line(setup, i, parts, in_p.least if in_p else _least_in_p(a, unit), lines)
        if line.least_sum > line.allowed_sum:  # This is inequality (2.6).
            return Trial(x.units, unit, satisfied=True, lines=(*lines, line))
        q_part.force(q_part.deduce(a, line.places, line.chosen, line.reach))
        if in_p:
            in_p.deduce(line.reach)

        before, decided = decided, sum(part.decided_count for part in parts)
        idle_steps = 0 if decided > before else idle_steps + 1
        if decided > before:
            for part in parts:
                part.update()
            forced, excluded, spent = _deduced_sets(parts)
            line = line._replace(forced=forced, excluded=excluded, spent=spent, enlarged=True)
        lines.append(line)
        if "2c" in setup.additions:  # Addition 2c need not wait for the end of a round.
            if idle_steps == m:
                break
        elif i % m == 0:
            if decided == decided_last_round:
                break
            decided_last_round = decided
    return Trial(x.units, unit, satisfied=False, lines=tuple(lines))


def run_static_test(setup: Setup, x: Combination, unit: int, limit: float) -> Trial:
    """Run the quick form of Test II (Addition 2a), which checks each violated constraint once and deduces nothing.

    The test is satisfied if a constraint stays violated while the unit of `x` at position `unit` is not shifted.
    """
    q_part = _q_part(setup, x, unit, limit)
    lines: list[TrialLine] = []
    for i, (a, slack) in enumerate(zip(setup.constraints, x.y, strict=True), 1):
        if slack < 0:
            lines.append(_next_line(setup, i, [q_part], _least_in_p(a, unit), lines))
            if lines[-1].least_sum > lines[-1].allowed_sum:
                return Trial(x.units, unit, satisfied=True, lines=tuple(lines), form="static")
    return Trial(x.units, unit, satisfied=False, lines=tuple(lines), form="static")


def starting_sets(setup: Setup, trial: Trial, limit: float) -> tuple[Integers, Integers]:
    """Return the positions that were forced (F) and excluded (G) before the first line of this run of Test II."""
    x = Combination(trial.units, sum(setup.form.costs[j] for j in trial.units), ())
    parts = _parts(setup, x, trial.unit, limit)
    return _deduced_sets(parts[:1] if trial.form == "static" else parts)[:2]


def _parts(setup: Setup, x: Combination, unit: int, limit: float) -> list[Part]:
    """Return the Q part for Test II. Under Additions 2d and 2e, the P part follows it."""
    parts = [_q_part(setup, x, unit, limit)]
    if setup.additions & {"2d", "2e"}:
        left = [0, *(j for j in x.units if j <= unit)]
        parts.append(Part(left, range(unit + 1), setup.form.costs, limit - x.z))
    return parts


def _q_part(setup: Setup, x: Combination, unit: int, limit: float) -> Part:
    """Return the Q part for Test II: the units of `x` right of position `unit`, and the positions they can reach."""
    right = [j for j in x.units if j > unit]
    positions = range(right[0], setup.form.n + 1) if right else range(0)
    return Part(right, positions, setup.form.costs, limit - x.z)


def _least_in_p(coefficients: list[int], unit: int) -> int:
    """Return the least that positions 0 to `unit` (the P part) can add to a constraint's left-hand side (1.7)."""
    return sum([a for a in coefficients[: unit + 1] if a < 0])


def _deduced_sets(parts: list[Part]) -> tuple[Integers, Integers, Integers]:
    """Return the positions that Test II has forced (F) and excluded (G), and the units that fill forced ones (E)."""
    forced = sorted(j for part in parts for j in part.forced if j)
    excluded = sorted(j for part in parts for j in part.excluded)
    return tuple(forced), tuple(excluded), tuple(sorted(parts[0].spent))


def _next_line(setup: Setup, i: int, parts: list[Part], least_in_p: int, lines: list[TrialLine]) -> TrialLine:
    """Return step i of Test II before its deductions: the best positions of the units for one constraint.

    `parts[0]` has the positions right of the tested unit. The other positions add at least `least_in_p` to the
    constraint's left-hand side. `lines` has the test's lines so far.
    """
    q_part, index = parts[0], (i - 1) % len(setup.constraints)
    a, unspent = setup.constraints[index], q_part.unspent
    room = setup.b[index] - least_in_p - sum([a[k] for k in q_part.forced])
    places, chosen = tuple(q_part.reachable(unspent)), tuple(q_part.best_positions(a, unspent))
    sets = (lines[-1].forced, lines[-1].excluded, lines[-1].spent) if lines else _deduced_sets(parts)
    return TrialLine(i, index + 1, tuple(unspent), places, room, chosen, sum([a[k] for k in chosen]), *sets)
