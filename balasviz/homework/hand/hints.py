"""Hints on request: first where to look, and then what to do."""

from balasviz.explain.words import Words
from balasviz.homework.hand.remarks import Remark, lit_by
from balasviz.homework.proof.checker import Checker
from balasviz.homework.proof.claims import ByConstraint, ByRelaxation, CheckedClaim
from balasviz.homework.proof.wording import explain_claim, typed_reason, with_details
from balasviz.problem.standard import Integers


def hints(checker: Checker, words: Words, node: Integers, best: int | None) -> tuple[Remark, Remark]:
    ruling = checker.closing(node, best)
    if ruling is None:
        return _to_branch(checker, words, node)
    rows = (ruling.argument.constraint,) if isinstance(ruling.argument, ByConstraint) else ()
    reason = typed_reason(words, with_details(checker, ruling))
    answer = Remark(f"Hint: close it with '{reason}'", explain_claim(checker, words, ruling))
    return Remark("Hint", _where_to_look(words, ruling), lit_constraints=rows), lit_by(answer, words, ruling)


def _where_to_look(words: Words, ruling: CheckedClaim) -> str:
    argument = ruling.argument
    assert argument
    if isinstance(argument, ByRelaxation):
        return "Let the free variables take fractions too, and solve that linear program. What does it prove?"
    if isinstance(argument, ByConstraint):
        dear = " Count only the changes that leave z better than the best." if argument.too_expensive else ""
        return (
            f"Look at {words.constraint(argument.constraint)}, which is at {argument.slack}. "
            f"How much can the free variables still bring it?{dear}"
        )
    if argument.change:
        return "The best completion breaks a row, so some variable must change. What is z after the cheapest change?"
    if ruling.claim.reason == "solution":
        return "Look at the slacks. Does the best completion break any row?"
    return "Nothing in this node beats its best completion. Compare that z with the best so far."


def _to_branch(checker: Checker, words: Words, node: Integers) -> tuple[Remark, Remark]:
    completions = checker.completions
    broken = tuple(i for i, slack in enumerate(completions.slacks(completions.best(node))) if slack < 0)

    def shortfall(j: int) -> int:
        slacks = completions.slacks(completions.best((*node, completions.changed(j))))
        return -sum(min(slack, 0) for slack in slacks)

    j = min(completions.free(node), key=lambda j: (shortfall(j), completions.prices[j]))
    effect = f"leaves the rows {shortfall(j)} short in all" if shortfall(j) else "makes every row hold"
    return (
        Remark(
            "Hint",
            f"Branch. Which free variable would do most for {words.constraints(broken)}?",
            lit_constraints=broken,
        ),
        Remark(
            f"Hint: branch on {words.name(j)}",
            f"Changing {words.name(j)} {effect}, and no other change does better. "
            "Any free variable is allowed, but a good one keeps the tree small.",
            lit_constraints=broken,
            cells=frozenset(
                (i, j) for i in broken if j in completions.gains(i, completions.best(node), node)
            ),
        ),
    )
