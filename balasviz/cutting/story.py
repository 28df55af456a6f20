"""A cutting plan, drawn and judged."""

from collections.abc import Iterator, Sequence

from balasviz.cutting.plan import CuttingPlan, Order
from balasviz.problem.errors import counted

_DRAWN = 50  # characters for a whole roll


def _roll(roll: int, orders: Sequence[Order], pattern: Sequence[int]) -> str:
    picture, used = "", 0
    for order, pieces in zip(orders, pattern, strict=True):
        for _ in range(pieces):
            used += order.width
            if (room := round(used * _DRAWN / roll) - len(picture) - 1) >= 0:
                picture += (str(order.width) if len(str(order.width)) <= room else "").center(room) + "│"
    return "│" + picture.ljust(_DRAWN, "░")


def _pieces(orders: Sequence[Order], pattern: Sequence[int]) -> str:
    return " + ".join(
        f"{pieces}×{order.width}" for order, pieces in zip(orders, pattern, strict=True) if pieces
    )


def plan_lines(roll: int, orders: Sequence[Order], plan: CuttingPlan) -> Iterator[str]:
    yield f"{counted(len(plan.patterns), 'pattern')} for a roll of {roll}:"
    yield from (f"  p{k}: {_pieces(orders, pattern)}" for k, pattern in enumerate(plan.patterns, 1))
    yield ""
    for pattern, rolls in plan.uses.items():
        waste = roll - sum(order.width * pieces for order, pieces in zip(orders, pattern, strict=True))
        yield f"{rolls:>4} × {f'p{plan.patterns.index(pattern) + 1}':<4}{_roll(roll, orders, pattern)}  waste {waste}"
    yield ""
    made = [sum(pattern[k] * rolls for pattern, rolls in plan.uses.items()) for k in range(len(orders))]
    if any(spare := [count - order.wanted for count, order in zip(made, orders, strict=True)]):
        yield f"Spare pieces: {_pieces(orders, spare)}."
    total, gap = counted(plan.rolls, "roll"), plan.rolls - plan.bound
    if not gap:
        yield f"{total}. This is optimal: it meets the LP bound of {plan.bound}."
    else:
        search = (
            "The search was stopped by its limit" if plan.stopped else "No plan on these patterns does better"
        )
        yield f"{total}. The LP bound is {plan.bound}, so the gap is {counted(gap, 'roll')}. {search}."
