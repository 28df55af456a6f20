"""The hints for the numbers that a lesson may ask for.

Each function returns the wrong answers to which the usual mistakes lead, and the first line of the right calculation.
"""

from collections.abc import Sequence

from balasviz.explain.words import Words, verb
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
        (sum(listed), "includes a positive slack. Add up only the negative slacks."),
        *(
            (right - slack, f"leaves out {words.constraint(i)}, which has slack {slack} when {name} = 1.")
            for i, slack in negative.items()
        ),
        (
            sum(min(slack, 0) for slack in y),
            f"adds up the negative slacks as they are now. First set {name} to 1, and work out the new slacks.",
        ),
        (-right, "has the wrong sign. v is a sum of negative slacks, so type it with a minus sign."),
    ]
    slacks = (
        f"With {name} = 1, the {verb(listed, 'slack is', 'slacks are')} {list_in_words(map(str, listed))}."
    )
    return Diagnosis(mistakes, f"{slacks} Add up only the negative slacks, and keep the minus sign.")


def price(words: Words, finding: GzFinding) -> Diagnosis:
    """Return the usual mistakes and a first hint for Test GZ's price: the need times the best cost per unit of gain."""
    assert finding.pair
    need, best = finding.pair.need, finding.pair.best_raiser
    name, cost, gain = words.name(best.variable), best.cost, best.gain
    whole = f"is the whole cost of {name}. But {name} raises the slack by {gain}, and the slack must rise by {need}."
    mistakes: list[Mistake] = [(cost, whole)]
    for raiser in finding.pair.raisers:
        hint = (
            f"uses the rate of {words.name(raiser.variable)}. Another variable raises the slack more cheaply."
        )
        mistakes.append((raiser.rate * need, hint))
    if best.rate:
        hint = f"has the rate upside down. Divide the cost ({cost}) by the rise in the slack ({gain})."
        mistakes.append((need / best.rate, hint))
    rate = f"{name} costs {cost} and raises the slack by {gain}, so a rise of 1 costs {cost}/{gain}."
    return Diagnosis(mistakes, f"{rate} The slack must rise by {need}.")


def spent(words: Words, finding: P1Finding) -> Diagnosis:
    """Return the usual mistakes and a first hint for the total cost of the variables that Test P1 takes."""
    first, name = finding.taken[0], words.name(finding.taken[0].variable)
    mistakes: list[Mistake] = [
        (
            finding.spent - finding.taken[-1].cost,
            "stops one variable too soon. The slack is still negative at that point.",
        ),
        (finding.gained, "is the rise in the slack. The question asks what that rise costs."),
    ]
    if len(finding.taken) > 1:
        mistakes.append(
            (
                first.rate * finding.gained,
                f"uses the rate of {name} for the whole rise. But {name} can be used only once.",
            )
        )
    first_line = f"{name} costs {first.cost} and raises the slack by {first.gain}."
    return Diagnosis(
        mistakes, f"{first_line} No variable raises the slack more cheaply, so take {name} first."
    )


def with_partner(words: Words, finding: PairFinding, j: int) -> Diagnosis:
    """Return the usual mistakes and a first hint for the cost of x_j plus its cheapest partner (two-variable test)."""
    _, i, partner, total = next(one for one in finding.failed if one.variable == j)
    own, name = words.form.costs[j], words.name(j)
    raiser = f"free variable that raises the slack of {words.constraint(i)}"
    mistakes: list[Mistake] = [
        (total - own, f"is the cost of the partner alone. Add the cost of {name}, which is {own}."),
        (own, f"is the cost of {name} alone. Add the cost of its cheapest partner."),
    ]
    for k, cost in enumerate(words.form.costs):
        if partner and k not in (0, j):
            hint = f"takes {words.name(k)} as the partner. The partner must be the cheapest other {raiser}."
            mistakes.append((own + cost, hint))
    first_line = f"{name} costs {own}. Add the cost of its partner, which is the cheapest other {raiser}."
    return Diagnosis(mistakes, first_line)


def weighted(surrogate: Surrogate, column: Sequence[int]) -> Diagnosis:
    """Return the usual mistakes and a first hint for the weighted sum of a column of coefficients, or of slacks."""
    terms = [(weight, number) for weight, number in zip(surrogate.weights, column, strict=False) if weight]
    mistakes: list[Mistake] = [
        (
            sum(number for _, number in terms),
            "adds up the numbers without their weights. Multiply each number by the weight of its constraint first.",
        ),
        (
            sum(weight * abs(number) for weight, number in terms),
            "ignores the minus signs. A negative number stays negative when it is multiplied by its weight.",
        ),
    ]
    products = " + ".join(f"{weight} × ({number})" for weight, number in terms)
    return Diagnosis(
        mistakes, f"Multiply each number by the weight of its constraint, and add up the results: {products}."
    )
