"""The usual slips in the figures that a lesson on a tree search may ask for, and the first line of each sum."""

from collections.abc import Sequence

from balasviz.explain.words import Words
from balasviz.methods.enumeration.pruning.gz import GzFinding
from balasviz.methods.enumeration.pruning.p1 import P1Finding
from balasviz.methods.enumeration.pruning.pair import PairFinding
from balasviz.methods.enumeration.pruning.surrogate import Surrogate
from balasviz.problem.errors import list_in_words
from balasviz.teach.mistakes import Mistake, Working


def v(words: Words, y: Sequence[int], j: int) -> Working:
    after = [slack - entry for slack, entry in zip(y, words.form.a[:, j].tolist(), strict=True)]
    short, name = [slack for slack in after if slack < 0], words.name(j)
    # The objective's slack counts only if it is negative, like any other.
    listed = after if after[0] < 0 else after[1:]
    slips: list[Mistake] = [
        (sum(listed), "counts a slack that is positive. Only the negative ones count."),
        *(
            (sum(short) - slack, f"leaves out {words.constraint(i)}.")
            for i, slack in enumerate(after)
            if slack < 0
        ),
        (sum(min(slack, 0) for slack in y), f"adds up the slacks as they are. First set {name} to 1."),
    ]
    return Working(slips, f"With {name} at 1, the slacks would be {list_in_words(map(str, listed))}.")


def price(words: Words, found: GzFinding) -> Working:
    assert found.pair
    need, best = found.pair.need, min(found.pair.helpers, key=lambda helper: helper.rate)
    name = words.name(best.variable)
    slips: list[Mistake] = [
        (best.cost, f"is the price of all of {name}, which gives {best.gain} and not {need}.")
    ]
    slips += [
        (one.rate * need, f"uses the rate of {words.name(one.variable)}, which is not the best.")
        for one in found.pair.helpers
    ]
    if best.rate:
        slips.append((need / best.rate, "has the rate upside down: it is the cost for each 1 of help."))
    return Working(
        slips, f"{name} gives {best.gain} for {best.cost}, so each 1 costs {best.cost}/{best.gain}."
    )


def spent(words: Words, found: P1Finding) -> Working:
    first, last = found.taken[0], found.taken[-1]
    slips: list[Mistake] = [
        (sum(one.cost for one in found.taken[:-1]), "stops one purchase too soon: the need is not met yet."),
        (sum(one.gain for one in found.taken), "is the help that is gained, and not its price."),
    ]
    if first is not last:
        slips.append(
            (
                first.rate * sum(one.gain for one in found.taken),
                f"buys {words.name(first.variable)} more than once.",
            )
        )
    return Working(
        slips,
        f"The best rate is that of {words.name(first.variable)}: {first.gain} for {first.cost}. Buy that first.",
    )


def with_partner(words: Words, found: PairFinding, j: int) -> Working:
    _, row, partner, cost = next(one for one in found.failed if one.variable == j)
    own, name = words.form.costs[j], words.name(j)
    slips: list[Mistake] = [(cost - own, f"is the partner alone. Add {name}."), (own, f"is {name} alone.")]
    if partner:
        slips += [
            (own + other, f"takes {words.name(k)}, which is not the cheapest that could help.")
            for k, other in enumerate(words.form.costs)
            if k and k != j
        ]
    return Working(
        slips, f"{name} costs {own}. Which other free variable helps {words.constraint(row)} for the least?"
    )


def weighted(found: Surrogate, figures: Sequence[int]) -> Working:
    """One column of a surrogate row: a variable's entries, or the slacks."""
    terms = [(weight, figure) for weight, figure in zip(found.weights, figures, strict=False) if weight]
    slips: list[Mistake] = [
        (sum(figure for _, figure in terms), "adds up the rows without their weights."),
        (sum(weight * abs(figure) for weight, figure in terms), "drops the minus signs."),
    ]
    return Working(
        slips, "Start with " + " + ".join(f"{weight} × ({figure})" for weight, figure in terms) + "."
    )
