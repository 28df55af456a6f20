"""Explain what the checker has found, with the student's own figures."""

from fractions import Fraction

from balasviz.explain.why import violation_text
from balasviz.explain.words import Words, capital, sentences, verb
from balasviz.formats.writers import typed_name
from balasviz.homework.proof.checker import Checker, closes
from balasviz.homework.proof.claims import Argument, ByBound, ByConstraint, ByRelaxation, CheckedClaim, Claim
from balasviz.homework.proof.work import Mark
from balasviz.methods.nodes.node_text import node_text
from balasviz.methods.nodes.story import reach_sum
from balasviz.problem.errors import list_in_words
from balasviz.problem.numbers import show_number
from balasviz.problem.standard import Integers


def typed_node(words: Words, node: Integers) -> str:
    """Write a node as a work file does, such as "x1=1 x3=0". The root is "all"."""
    return " ".join(f"{typed_name(words.name(abs(j)))}={1 if j > 0 else 0}" for j in node) or "all"


def typed_reason(words: Words, claim: Claim) -> str:
    """Write the claim's reason as a work file does, such as "row 2", "bound" or "solution 8 with x2=1"."""
    if claim.reason == "row":
        label = words.form.constraints[claim.constraints[0]].typed_label
        return f"row {label if label.isdigit() else typed_name(label)}"
    value = "" if claim.value is None else show_number(claim.value)
    return sentences(claim.reason, value, f"with {typed_node(words, claim.given)}" if claim.given else "")


def with_details(checker: Checker, checked: CheckedClaim) -> Claim:
    """Return a right claim with what the checker found: the constraint, or the solution's z and changed variables."""
    claim, argument, ones = checked.claim, checked.argument, checked.combination
    if isinstance(argument, ByConstraint):
        return claim._replace(reason="row", constraints=(argument.constraint,))
    if ones is None:
        return claim
    changes = sorted(set(ones).symmetric_difference(checker.completions.best(claim.node)))
    value = checker.form.user_objective(checker.form.z(ones))
    return claim._replace(value=value, given=tuple(map(checker.completions.changed, changes)))


def _z_of(words: Words, ones: Integers) -> str:
    return words.z(words.form.z(ones))


def _explain_reach(words: Words, argument: ByConstraint) -> str:
    if not argument.constraint:
        return "The problem has no rows, so every combination is feasible."
    name, total = words.constraint(argument.constraint), reach_sum(argument.slack, argument.gains)
    if argument.slack >= 0:
        return f"{capital(name)} holds already, with {argument.slack} to spare."
    if argument.reach >= 0:
        return f"With {words.names(argument.gains)} changed, the slack of {name} can still reach {total}."
    if argument.is_infeasible:
        return f"Even with all the help that is left, {name} reaches only {total}: the node is infeasible."
    expensive = argument.too_expensive
    names, them = words.names(expensive).replace(" and ", " or "), verb(expensive, "it", "them")
    without = f"Without {them}, {name} reaches only {total}: there is no better solution here."
    return f"Changing {names} would leave z no better than the best. {without}"


def _compared_with_best(words: Words, argument: Argument, best: int | None) -> str:
    if best is None:
        return "There is no solution yet to compare that with."
    return f"That is {'no ' if closes(argument, best) else ''}better than {words.z(best)}."


def _explain_bound(words: Words, argument: ByBound, best: int | None) -> str:
    z, j = argument
    if not j:
        return f"The best completion has z = {words.z(z)}. {_compared_with_best(words, argument, best)}"
    before, change = words.z(z - abs(words.form.costs[j])), f"the cheapest change ({words.name(j)})"
    bound = f"The best completion, z = {before}, is infeasible, and {change} makes it {words.z(z)}."
    return f"{bound} {_compared_with_best(words, argument, best)}"


def _explain_relaxation(words: Words, argument: ByRelaxation, best: int | None) -> str:
    if argument.bound is None or argument.z is None:
        return "The relaxation has no solution."
    near = round(Fraction(words.form.user_objective(argument.bound)), 3)
    rounded = words.z(argument.z)
    rounding = "" if show_number(near) == rounded else f", which rounds to {rounded}"
    return f"The relaxation gives {show_number(near)}{rounding}. {_compared_with_best(words, argument, best)}"


def _explain_argument(words: Words, checked: CheckedClaim) -> str:
    """Give the arithmetic by which the claim's reason closes its node, or fails to close it."""
    argument, reason, best = checked.argument, checked.claim.reason, checked.best
    assert argument
    if reason == "bound" and best is None:
        return "A bound needs a solution to compare with, and none has been found yet."
    if isinstance(argument, ByBound):
        return _explain_bound(words, argument, best)
    if isinstance(argument, ByRelaxation):
        return _explain_relaxation(words, argument, best)
    reach = _explain_reach(words, argument)
    if reason == "infeasible" and checked.status != "right":
        return "Every row holds already." if argument.slack >= 0 else f"No row is out of reach. {reach}"
    return reach


def _no_such_solution(checker: Checker, words: Words, claim: Claim, ones: Integers) -> str:
    if checker.relaxation:
        found = checker.solutions.best_in((*claim.node, *claim.given))
        if found is None or claim.value is None:
            return "There is no solution there."
        return f"No solution there has z = {show_number(claim.value)}. The best has {_z_of(words, found)}."
    violated = [i for i, slack in enumerate(checker.completions.slacks(ones)) if slack < 0]
    if violated or claim.value is None:
        why = violation_text(words.form, words.form.rhs(), ones, violated[0])
        return f"{words.combination(ones)} is not a solution. {why}"
    return f"{words.combination(ones)} has z = {_z_of(words, ones)}, and not {show_number(claim.value)}."


def explain_claim(checker: Checker, words: Words, checked: CheckedClaim) -> str:
    """Say why a claim that closes a node is right, wrong or unproved. The claim must not be a branching."""
    ones, lost = checked.combination, checked.lost
    if ones is not None and checked.argument is None:  # The solution is false, so no argument was tried.
        return _no_such_solution(checker, words, checked.claim, ones)
    arithmetic = _explain_argument(words, checked)
    found = "" if ones is None else f"{words.combination(ones)} is a solution, with z = {_z_of(words, ones)}."
    if lost is not None:
        better = "" if checked.best is None else f", which beats {words.z(checked.best)}"
        loss = f"{words.combination(lost)}, a solution with z = {_z_of(words, lost)}{better}"
        return sentences(found, f"This throws away {loss}.", arithmetic)
    if checked.status == "right":
        is_best_here = ones is not None and checked.argument == ByBound(words.form.z(ones))
        return sentences(found, "Nothing in the node is better." if is_best_here else arithmetic)
    return sentences(found, arithmetic, _advice(checker, words, checked))


def _advice(checker: Checker, words: Words, checked: CheckedClaim) -> str:
    if checked.combination is not None:
        return "So the node may hold a better one: branch, and record it further down."
    if other := checker.closing(checked.claim.node, checked.best):
        reason = typed_reason(words, with_details(checker, other))
        return f"Nothing is lost, but the reason that shows it is '{reason}'."
    return "Nothing is lost, but no reason shows that yet: branch further."


def explain_mark(checker: Checker, words: Words, mark: Mark) -> str:
    if mark.faults:
        first, *later = mark.faults
        lines = f"{verb(later, 'Line', 'Lines')} {list_in_words(map(str, later))}"
        also = f"{lines} {verb(later, 'fails', 'fail')} too." if later else ""
        return sentences(explain_claim(checker, words, mark.faults[first]), also)
    if mark.left_open is not None:
        return f"Every line holds, but {node_text(words, mark.left_open)} is still open."
    return "There is no solution." if mark.best is None else f"The optimum is z = {words.z(mark.best)}."
