"""Draw a cutting plan in text, and say how close it is to the optimum."""

from collections.abc import Iterator, Sequence

from balasviz.cutting.plan import CuttingPlan, Order, Pattern, surplus
from balasviz.problem.errors import counted

_PICTURE_WIDTH = 50  # A whole roll is drawn with this many characters.


def _draw_roll(roll: int, orders: Sequence[Order], pattern: Pattern) -> str:
    """Draw a roll of width `roll` to scale, cut in `pattern`. Label each piece if the label fits. Shade the waste."""
    picture, used = "", 0
    for order, pieces in zip(orders, pattern, strict=True):
        label = str(order.width)
        for _ in range(pieces):
            used += order.width
            if (room := round(used * _PICTURE_WIDTH / roll) - len(picture) - 1) >= 0:
                picture += (label if len(label) <= room else "").center(room) + "│"
    return "│" + picture.ljust(_PICTURE_WIDTH, "░")


def _pieces_text(orders: Sequence[Order], counts: Sequence[int]) -> str:
    """Write the number of pieces of each order with its width, as in "2×45 + 1×14". Leave out counts of 0."""
    return " + ".join(f"{count}×{order.width}" for order, count in zip(orders, counts, strict=True) if count)


def plan_lines(roll: int, orders: Sequence[Order], plan: CuttingPlan) -> Iterator[str]:
    """Yield lines that list the patterns, draw those that are used, and compare the plan with its lower bound."""
    yield f"A pattern is one way to cut a roll of width {roll}."
    yield f"The search chooses from {counted(len(plan.patterns), 'pattern')}, written as number of pieces × width:"
    yield from (f"  p{k}: {_pieces_text(orders, pattern)}" for k, pattern in enumerate(plan.patterns, 1))
    yield ""
    yield "Cut this many rolls in each pattern. The shaded part of a roll is waste."
    for pattern, rolls in plan.uses.items():
        name = f"p{plan.patterns.index(pattern) + 1}"
        waste = roll - sum(order.width * pieces for order, pieces in zip(orders, pattern, strict=True))
        yield f"{rolls:>4} × {name:<4}{_draw_roll(roll, orders, pattern)}  waste {waste}"
    yield ""
    if any(extra := surplus(orders, plan.uses)):
        yield f"This also cuts some pieces that were not ordered: {_pieces_text(orders, extra)}."
    yield f"The cutting plan uses {counted(plan.rolls, 'roll')}."
    yield f"The linear relaxation, which allows fractions of a roll, shows that we need at least {plan.bound}."
    if plan.rolls == plan.bound:
        yield "So this cutting plan is optimal."
        return
    saving = f"up to {counted(plan.rolls - plan.bound, 'roll')}"
    if plan.stopped:
        yield f"The search was stopped at its limit (--max-steps). A better plan might save {saving}."
    else:
        yield f"No plan with these patterns is better, but other patterns might save {saving}."
