import functools
import itertools
import random

from balasviz.cutting.plan import Order, cut
from balasviz.cutting.story import plan_lines
from balasviz.engine.options import Options


def fewest_rolls(roll, orders):
    patterns = [
        p
        for p in itertools.product(*(range(o.wanted + 1) for o in orders))
        if 0 < sum(k * o.width for k, o in zip(p, orders, strict=True)) <= roll
    ]

    @functools.cache
    def best(rest):
        smaller = (tuple(r - k for r, k in zip(rest, p, strict=True)) for p in patterns)
        return 1 + min(best(left) for left in smaller if min(left) >= 0) if any(rest) else 0

    return best(tuple(order.wanted for order in orders))


def test_plans_are_valid_and_bounds_are_true():
    for seed in range(120):
        rng = random.Random(seed)
        roll = rng.randint(10, 40)
        orders = [Order(width, rng.randint(1, 4)) for width in rng.sample(range(2, roll), rng.randint(1, 4))]
        plan = cut(roll, orders, Options({"find": "one", "max_steps": 2000}))
        assert all(sum(k * o.width for k, o in zip(p, orders, strict=True)) <= roll for p in plan.uses)
        assert all(sum(p[k] * n for p, n in plan.uses.items()) >= o.wanted for k, o in enumerate(orders))
        assert plan.bound <= fewest_rolls(roll, orders) <= plan.rolls


def test_optimal_is_said_only_at_the_bound():
    orders = [Order(45, 4), Order(36, 6), Order(31, 4), Order(14, 2)]
    plan = cut(100, orders, Options({"find": "one"}))
    uses, bound, verdict = list(plan_lines(100, orders, plan))[-3:]
    assert fewest_rolls(100, orders) == 6 and "uses 6 rolls" in uses and bound.endswith("at least 6.")
    assert verdict == "So this cutting plan is optimal."
    for stopped in False, True:
        short = "\n".join(plan_lines(100, orders, plan._replace(bound=5, stopped=stopped)))
        assert "might save up to 1 roll." in short and "optimal" not in short
        assert ("was stopped" in short) == stopped


def test_bad_orders(command):
    for order, cause in [
        ("200:1", "does not fit"),
        ("4x2", "width:count"),
        ("4:0", "greater than 0"),
        (",".join(f"{width}:1" for width in range(1, 32)), "31 different widths, and the limit is 30"),
        ("4:60000,5:40001", "100,001 pieces, and the limit is 100,000"),
    ]:
        result = command("cut", "--roll", 100, "--order", order)
        assert result.exit_code == 2 and cause in result.stderr
