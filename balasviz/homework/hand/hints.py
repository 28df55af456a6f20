"""Give hints on request: first where to look, and then what to do."""

from balasviz.explain.words import Words
from balasviz.homework.hand.remarks import Remark, with_highlights
from balasviz.homework.proof.checker import Checker
from balasviz.homework.proof.claims import ByConstraint, ByRelaxation, CheckedClaim
from balasviz.homework.proof.wording import explain_claim, typed_reason, with_details
from balasviz.problem.standard import Integers


def hints(checker: Checker, words: Words, node: Integers, best: int | None) -> tuple[Remark, Remark]:
    """Return two hints for an open node: where to look, and what to do. `best` is the z of the best solution so far."""
    checked = checker.closing(node, best)
    if checked is None:
        return _branching_hints(checker, words, node)
    lit = (checked.argument.constraint,) if isinstance(checked.argument, ByConstraint) else ()
    reason = typed_reason(words, with_details(checker, checked))
    answer = Remark(f"Hint: close it with '{reason}'", explain_claim(checker, words, checked))
    first = Remark("Hint", _where_to_look(words, checked), lit_constraints=lit)
    return first, with_highlights(answer, words, checked)


def _where_to_look(words: Words, checked: CheckedClaim) -> str:
    """Return a hint that points to the argument by which the node can be closed, without giving its result."""
    argument = checked.argument
    assert argument
    if isinstance(argument, ByRelaxation):
        return "Let the free variables take fractions too, and solve that linear program. What does it prove?"
    if isinstance(argument, ByConstraint):
        limit = " Count only the changes that leave z better than the best." if argument.too_expensive else ""
        return (
            f"Look at {words.constraint(argument.constraint)}, which is at {argument.slack}. "
            f"How much can the free variables still bring it?{limit}"
        )
    if argument.change:
        return "The best completion breaks a row, so some variable must change. What is z after the cheapest change?"
    if checked.claim.reason == "solution":
        return "Look at the slacks. Does the best completion break any row?"
    return "Nothing in this node beats its best completion. Compare that z with the best so far."


def _branching_hints(checker: Checker, words: Words, node: Integers) -> tuple[Remark, Remark]:
    """Return two hints for a node that cannot be closed: to branch, and which variable leaves the least violation."""
    completions = checker.completions
    ones = completions.best(node)
    violated = tuple(i for i, slack in enumerate(completions.slacks(ones)) if slack < 0)

    def shortfall(j: int) -> int:
        """Return by how much the constraints are violated in total, once x_j is changed in the best completion."""
        slacks = completions.slacks(completions.best((*node, completions.changed(j))))
        return -sum(min(slack, 0) for slack in slacks)

    j = min(completions.free(node), key=lambda j: (shortfall(j), completions.prices[j]))
    effect = f"leaves the rows {shortfall(j)} short in all" if shortfall(j) else "makes every row hold"
    question = f"Branch. Which free variable would do most for {words.constraints(violated)}?"
    answer = Remark(
        f"Hint: branch on {words.name(j)}",
        f"Changing {words.name(j)} {effect}, and no other change does better. "
        "Any free variable is allowed, but a good one keeps the tree small.",
        lit_constraints=violated,
        cells=frozenset((i, j) for i in violated if j in completions.gains(i, ones, node)),
    )
    return Remark("Hint", question, lit_constraints=violated), answer
