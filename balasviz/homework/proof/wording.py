"""What the checker has found, in words and with the student's own figures."""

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
    return " ".join(f"{typed_name(words.name(abs(j)))}={1 if j > 0 else 0}" for j in node) or "all"


def typed_reason(words: Words, claim: Claim) -> str:
    if claim.reason == "row":
        label = words.form.constraints[claim.constraints[0]].typed_label
        return f"row {label if label.isdigit() else typed_name(label)}"
    value = "" if claim.value is None else show_number(claim.value)
    return sentences(claim.reason, value, f"with {typed_node(words, claim.given)}" if claim.given else "")


def typed_claim(words: Words, claim: Claim) -> str:
    """As a line of a work file."""
    return f"{typed_node(words, claim.node)}: {typed_reason(words, claim)}"


def with_details(checker: Checker, ruling: CheckedClaim) -> Claim:
    """A right claim, with its row or its solution named."""
    claim, argument, point = ruling.claim, ruling.argument, ruling.point
    if isinstance(argument, ByConstraint):
        return claim._replace(reason="row", constraints=(argument.constraint,))
    if point is None:
        return claim
    changes = sorted(set(point).symmetric_difference(checker.completions.best(claim.node)))
    value = checker.form.user_objective(checker.form.z(point))
    return claim._replace(value=value, given=tuple(map(checker.completions.changed, changes)))


def _by_row(words: Words, argument: ByConstraint) -> str:
    if not argument.constraint:
        return "The problem has no rows, so every combination is feasible."
    row, total = words.constraint(argument.constraint), reach_sum(argument.slack, argument.gains)
    if argument.slack >= 0:
        return f"{capital(row)} holds already, with {argument.slack} to spare."
    if argument.reach >= 0:
        return f"With {words.names(argument.gains)} changed, the slack of {row} can still reach {total}."
    if argument.is_infeasible:
        return f"Even with all the help that is left, {row} reaches only {total}: the node is infeasible."
    dear = argument.too_expensive
    return (
        f"Changing {words.names(dear).replace(' and ', ' or ')} would leave z no better than the best. "
        f"Without {verb(dear, 'it', 'them')}, {row} reaches only {total}: there is no better solution here."
    )


def _against(words: Words, argument: Argument, best: int | None) -> str:
    if best is None:
        return "There is no solution yet to compare that with."
    return f"That is {'no ' if closes(argument, best) else ''}better than {words.z(best)}."


def _by_bound(words: Words, argument: ByBound, best: int | None) -> str:
    z, j = argument
    if not j:
        return f"The best completion has z = {words.z(z)}. {_against(words, argument, best)}"
    before = words.z(z - abs(words.form.costs[j]))
    return (
        f"The best completion, z = {before}, is infeasible, and the cheapest change ({words.name(j)}) "
        f"makes it {words.z(z)}. {_against(words, argument, best)}"
    )


def _by_relaxation(words: Words, argument: ByRelaxation, best: int | None) -> str:
    if argument.bound is None or argument.rounded is None:
        return "The relaxation has no solution."
    near = round(Fraction(words.form.user_objective(argument.bound)), 3)
    rounded = words.z(argument.rounded)
    rounding = "" if show_number(near) == rounded else f", which rounds to {rounded}"
    return f"The relaxation gives {show_number(near)}{rounding}. {_against(words, argument, best)}"


def explain_argument(words: Words, argument: Argument, best: int | None) -> str:
    if isinstance(argument, ByConstraint):
        return _by_row(words, argument)
    if isinstance(argument, ByBound):
        return _by_bound(words, argument, best)
    return _by_relaxation(words, argument, best)


def _no_such_solution(checker: Checker, words: Words, claim: Claim, point: Integers) -> str:
    if checker.relaxation:
        found = checker.solutions.best_in((*claim.node, *claim.given))
        if found is None or claim.value is None:
            return "There is no solution there."
        return f"No solution there has z = {show_number(claim.value)}. The best has {words.z(words.form.z(found))}."
    broken = [i for i, slack in enumerate(checker.completions.slacks(point)) if slack < 0]
    if broken or claim.value is None:
        return f"{words.combination(point)} is not a solution. {violation_text(words.form, words.form.rhs(), point, broken[0])}"
    return f"{words.combination(point)} has z = {words.z(words.form.z(point))}, and not {show_number(claim.value)}."


def explain_claim(checker: Checker, words: Words, ruling: CheckedClaim) -> str:
    """Of a line that claims something."""
    claim, point, lost = ruling.claim, ruling.point, ruling.lost
    if point is not None and not ruling.is_recorded:
        return _no_such_solution(checker, words, claim, point)
    assert ruling.argument
    arithmetic, found = explain_argument(words, ruling.argument, ruling.best), ""
    if ruling.best is None and claim.reason == "bound":
        arithmetic = "A bound needs a solution to compare with, and none has been found yet."
    elif (
        claim.reason == "infeasible"
        and ruling.status != "right"
        and isinstance(ruling.argument, ByConstraint)
    ):
        holds = ruling.argument.slack >= 0
        arithmetic = "Every row holds already." if holds else f"No row is out of reach. {arithmetic}"
    if point is not None:
        found = f"{words.combination(point)} is a solution, with z = {words.z(words.form.z(point))}."
    if lost is not None:
        better = "" if ruling.best is None else f", which beats {words.z(ruling.best)}"
        thrown = f"This throws away {words.combination(lost)}, a solution with z = {words.z(words.form.z(lost))}{better}."
        return sentences(found, thrown, arithmetic)
    if ruling.status == "right":
        is_best_here = point is not None and ruling.argument == ByBound(words.form.z(point))
        return sentences(found, "Nothing in the node is better." if is_best_here else arithmetic)
    return sentences(found, arithmetic, _way_out(checker, words, ruling))


def _way_out(checker: Checker, words: Words, ruling: CheckedClaim) -> str:
    if ruling.point is not None:
        return "So the node may hold a better one: branch, and record it further down."
    if other := checker.closing(ruling.claim.node, ruling.best):
        return f"Nothing is lost, but the reason that shows it is '{typed_reason(words, with_details(checker, other))}'."
    return "Nothing is lost, but no reason shows that yet: branch further."


def explain_mark(checker: Checker, words: Words, mark: Mark) -> str:
    if mark.faults:
        first, *later = mark.faults
        also = f"{verb(later, 'Line', 'Lines')} {list_in_words(map(str, later))} {verb(later, 'fails', 'fail')} too."
        return sentences(explain_claim(checker, words, mark.faults[first]), also if later else "")
    if mark.left_open is not None:
        return f"Every line holds, but {node_text(words, mark.left_open)} is still open."
    return "There is no solution." if mark.best is None else f"The optimum is z = {words.z(mark.best)}."
