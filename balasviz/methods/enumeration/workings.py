"""The hints for the numbers that a lesson may ask for.

Each function returns the wrong answers to which the usual mistakes lead, and the first line of the right calculation.
"""

from collections.abc import Sequence

from balasviz.explain.words import Words
from balasviz.methods.enumeration.pruning.gz import GzFinding
from balasviz.methods.enumeration.pruning.p1 import P1Finding
from balasviz.methods.enumeration.pruning.pair import PairFinding
from balasviz.methods.enumeration.pruning.surrogate import Surrogate
from balasviz.problem.errors import list_in_words
from balasviz.teach.mistakes import Diagnosis, Mistake


def v(words: Words, y: Sequence[int], j: int) -> Diagnosis:
    """Return the usual mistakes and a first hint for v_j: the sum of the slacks that are negative once x_j is 1."""
    after = [slack - a for slack, a in zip(y, words.form.a[:, j].tolist(), strict=True)]
    negative = {i: slack for i, slack in enumerate(after) if slack < 0}
    right, name = sum(negative.values()), words.name(j)
    listed = after if after[0] < 0 else after[1:]  # The objective's slack is listed only if it is negative.
    mistakes: list[Mistake] = [
        (sum(listed), "counts a slack that is positive. Only the negative ones count."),
        *((right - slack, f"leaves out {words.constraint(i)}.") for i, slack in negative.items()),
        (sum(min(slack, 0) for slack in y), f"adds up the slacks as they are. First set {name} to 1."),
    ]
    return Diagnosis(mistakes, f"With {name} at 1, the slacks would be {list_in_words(map(str, listed))}.")


def price(words: Words, finding: GzFinding) -> Diagnosis:
    """Return the usual mistakes and a first hint for Test GZ's price: the need times the best cost per unit of gain."""
    assert finding.pair
    need, best = finding.pair.need, finding.pair.best_raiser
    name, cost, gain = words.name(best.variable), best.cost, best.gain
    mistakes: list[Mistake] = [(cost, f"is the price of all of {name}, which gives {gain} and not {need}.")]
    for raiser in finding.pair.raisers:
        hint = f"uses the rate of {words.name(raiser.variable)}, which is not the best."
        mistakes.append((raiser.rate * need, hint))
    if best.rate:
        mistakes.append((need / best.rate, "has the rate upside down: it is the cost for each 1 of help."))
    return Diagnosis(mistakes, f"{name} gives {gain} for {cost}, so each 1 costs {cost}/{gain}.")


def spent(words: Words, finding: P1Finding) -> Diagnosis:
    """Return the usual mistakes and a first hint for the total cost of the variables that Test P1 takes."""
    first, name = finding.taken[0], words.name(finding.taken[0].variable)
    mistakes: list[Mistake] = [
        (finding.spent - finding.taken[-1].cost, "stops one purchase too soon: the need is not met yet."),
        (finding.gained, "is the help that is gained, and not its price."),
    ]
    if len(finding.taken) > 1:
        mistakes.append((first.rate * finding.gained, f"buys {name} more than once."))
    first_line = f"The best rate is that of {name}: {first.gain} for {first.cost}. Buy that first."
    return Diagnosis(mistakes, first_line)


def with_partner(words: Words, finding: PairFinding, j: int) -> Diagnosis:
    """Return the usual mistakes and a first hint for the cost of x_j plus its cheapest partner (two-variable test)."""
    _, i, partner, total = next(one for one in finding.failed if one.variable == j)
    own, name = words.form.costs[j], words.name(j)
    mistakes: list[Mistake] = [
        (total - own, f"is the partner alone. Add {name}."),
        (own, f"is {name} alone."),
    ]
    for k, cost in enumerate(words.form.costs):
        if partner and k not in (0, j):
            hint = f"takes {words.name(k)}, which is not the cheapest that could help."
            mistakes.append((own + cost, hint))
    first_line = f"{name} costs {own}. Which other free variable helps {words.constraint(i)} for the least?"
    return Diagnosis(mistakes, first_line)


def weighted(surrogate: Surrogate, column: Sequence[int]) -> Diagnosis:
    """Return the usual mistakes and a first hint for the weighted sum of a column of coefficients, or of slacks."""
    terms = [(weight, number) for weight, number in zip(surrogate.weights, column, strict=False) if weight]
    mistakes: list[Mistake] = [
        (sum(number for _, number in terms), "adds up the rows without their weights."),
        (sum(weight * abs(number) for weight, number in terms), "drops the minus signs."),
    ]
    products = " + ".join(f"{weight} × ({number})" for weight, number in terms)
    return Diagnosis(mistakes, f"Start with {products}.")
