"""Explain what the checker has found, with the student's own figures."""

from fractions import Fraction

from balasviz.explain.why import DEMANDS, typed_amount, typed_left_side, violation_text
from balasviz.explain.words import Words, capital, sentences, verb
from balasviz.formats.writers import typed_name
from balasviz.homework.proof.checker import Checker, closes
from balasviz.homework.proof.claims import ByBound, ByConstraint, ByRelaxation, CheckedClaim, Claim
from balasviz.homework.proof.work import Mark
from balasviz.methods.nodes import phrases
from balasviz.methods.nodes.node_text import node_text
from balasviz.problem.errors import list_in_words
from balasviz.problem.numbers import show_number
from balasviz.problem.standard import Integers

# For these reasons, a lost solution shows the mistake without any more arithmetic.
_REFUTED_BY_LOSS = {
    "infeasible": "So this node is not infeasible.",
    "solution": "A solution closes a node only if the node contains no better solution.",
}


def typed_node(words: Words, node: Integers) -> str:
    """Write a node as a work file does, such as "x1=1 x3=0". The root is "all"."""
    return " ".join(f"{typed_name(words.name(abs(j)))}={1 if j > 0 else 0}" for j in node) or "all"


def typed_reason(words: Words, claim: Claim, keyword: str = "constraint") -> str:
    """Write the claim's reason as a work file may, such as "constraint 2", "bound" or "solution 8 with x2=1".

    `keyword` is the word before a constraint's name. A work file may have "constraint" or "row".
    """
    if claim.reason == "row":
        label = words.form.constraints[claim.constraints[0]].typed_label
        return f"{keyword} {label if label.isdigit() else typed_name(label)}"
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


def completion_text(checker: Checker, words: Words, node: Integers) -> str:
    """Name the node's best completion in a sentence, and say what it is."""
    if not checker.completions.free(node):
        return "the node's only combination"
    return f"the best completion ({phrases.free_values(words, checker.completions, node)})"


def _best_text(words: Words, best: int) -> str:
    return f"the best solution so far (z = {words.z(best)})"


def _sides_text(words: Words, i: int, ones: Integers) -> str:
    """Give the two sides whose difference is the slack of constraint i, on the same scale as that slack."""
    form, constraint = words.form, words.form.constraints[i]
    sides = typed_left_side(form, i, ones), typed_amount(form, i, form.rhs()[i])
    left, right = (show_number(side * abs(constraint.factor)) for side in sides)
    return f"its left side is {left}, but must be {DEMANDS[constraint.relation]} {right}"


def _too_expensive_text(checker: Checker, words: Words, checked: CheckedClaim, argument: ByConstraint) -> str:
    """Say why some changes that would raise the constraint's slack are not counted, or return "" if all are."""
    if not argument.too_expensive:
        return ""
    assert checked.best is not None  # Only a best solution makes a change too expensive.
    names = words.names(argument.too_expensive, words.form.n).replace(" and ", " or ")
    cheapest = min(argument.too_expensive, key=checker.completions.prices.__getitem__)
    subject = "that change" if len(argument.too_expensive) == 1 else f"even {words.name(cheapest)}"
    z = words.form.z(checker.completions.best(checked.claim.node))
    return (
        f"Changing {names} would {'also ' if argument.gains else ''}raise this slack, but {subject} takes z from "
        f"{words.z(z)} to {phrases.changed_z_sum(words, z, cheapest)}, which does not beat "
        f"{_best_text(words, checked.best)}."
    )


def _explain_reach(checker: Checker, words: Words, checked: CheckedClaim, argument: ByConstraint) -> str:
    node, name, slack = checked.claim.node, words.constraint(argument.constraint), argument.slack
    completion, ones = completion_text(checker, words, node), checker.completions.best(node)
    if slack >= 0:
        return f"{capital(completion)} already satisfies {name}, with slack {slack}."
    fact = f"In {completion}, {name} has slack {slack}: {_sides_text(words, argument.constraint, ones)}."
    if argument.is_infeasible:
        return sentences(fact, phrases.reach_text(words, slack, argument.gains, ones), phrases.STAYS_VIOLATED)

    gains, total = argument.gains, phrases.reach_sum(slack, argument.gains)
    counted = f"{phrases.gains_text(words, gains, ones)}, to {total}." if gains else ""
    if argument.reach < 0:
        too_expensive = _too_expensive_text(checker, words, checked, argument)
        return sentences(
            fact, counted, too_expensive, f"So no better solution in this node satisfies {name}."
        )
    result = f"So {name} can still be satisfied." if checked.claim.reason == "row" else ""
    return sentences(fact, counted, result)


def _compared_with_best(words: Words, argument: ByBound | ByRelaxation, best: int | None) -> str:
    """State the node's bound, and say whether it closes the node."""
    assert best is not None  # A bound is explained only if there is a solution to compare it with.
    assert argument.z is not None
    sign, better = ("≤", "higher") if words.maximize else ("≥", "lower")
    bound = f"So every feasible solution in this node has z {sign} {words.z(argument.z)}"
    if closes(argument, best):
        return f"{bound}, and none beats {_best_text(words, best)}."
    return (
        f"{bound}. This bound does not close the node, because it is {better} than {_best_text(words, best)}."
    )


def _explain_bound(checker: Checker, words: Words, checked: CheckedClaim, argument: ByBound) -> str:
    node = checked.claim.node
    ones, comparison = checker.completions.best(node), _compared_with_best(words, argument, checked.best)
    fact = f"{capital(completion_text(checker, words, node))} has z = {phrases.z_sum(words, ones)}"
    if not (j := argument.change):
        return f"{fact}. {comparison}"
    z = phrases.changed_z_sum(words, words.form.z(ones), j)
    change = f"Changing {phrases.changes_text(words, [j], ones)} affects z least, and gives z = {z}."
    return f"{fact}, but it is infeasible, so a free variable must change. {change} {comparison}"


def _explain_relaxation(words: Words, argument: ByRelaxation, best: int | None) -> str:
    fractions = "the free variables may be fractions from 0 to 1 (the linear relaxation)"
    if argument.bound is None or argument.z is None:
        return f"Even if {fractions}, the constraints cannot all be satisfied in this node."
    exact = Fraction(words.form.user_objective(argument.bound))
    near, rounded = round(exact, 3), words.z(argument.z)
    bound = f"If {fractions}, the best z is {'' if near == exact else 'about '}{show_number(near)}."
    rounding = "" if show_number(near) == rounded else f"With only 0 and 1, z is at best {rounded}."
    return sentences(bound, rounding, _compared_with_best(words, argument, best))


def _explain_argument(checker: Checker, words: Words, checked: CheckedClaim) -> str:
    """Give the arithmetic by which the claim's reason closes its node, or fails to close it."""
    argument, reason = checked.argument, checked.claim.reason
    assert argument
    if reason == "bound" and checked.best is None:
        return (
            "A bound can close a node only by comparison with a known solution, "
            "but you have not recorded a solution yet."
        )
    if isinstance(argument, ByBound):
        return _explain_bound(checker, words, checked, argument)
    if isinstance(argument, ByRelaxation):
        return _explain_relaxation(words, argument, checked.best)
    if reason != "infeasible" or checked.status == "right":
        return _explain_reach(checker, words, checked, argument)
    if argument.slack >= 0:
        return f"{capital(completion_text(checker, words, checked.claim.node))} already satisfies every constraint."
    example = _explain_reach(checker, words, checked, argument)
    return f"Each constraint, taken alone, can still be satisfied. {example}"


def _no_such_solution(checker: Checker, words: Words, claim: Claim, ones: Integers) -> str:
    if checker.relaxation:
        found = checker.solutions.best_in((*claim.node, *claim.given))
        where = "with these values" if claim.given else "in this node"
        if found is None or claim.value is None:
            return f"There is no feasible solution {where}."
        claimed = f"No feasible solution {where} has z = {show_number(claim.value)}."
        return f"{claimed} The best one has z = {_z_of(words, found)}."
    combination = phrases.combination_text(words, ones, "The combination")
    violated = [i for i, slack in enumerate(checker.completions.slacks(ones)) if slack < 0]
    if violated or claim.value is None:
        return f"{combination} is not feasible. {violation_text(words.form, words.form.rhs(), ones, violated[0])}"
    return f"{combination} has z = {phrases.z_sum(words, ones)}, and not z = {show_number(claim.value)}."


def explain_claim(checker: Checker, words: Words, checked: CheckedClaim, keyword: str = "constraint") -> str:
    """Say why a claim that closes a node is right, wrong or unproved. The claim must not be a branching.

    Advice to name a constraint puts `keyword` before the name.
    """
    ones, lost, best = checked.combination, checked.lost, checked.best
    if ones is not None and checked.argument is None:  # The solution is false, so no argument was tried.
        return _no_such_solution(checker, words, checked.claim, ones)
    arithmetic, found = _explain_argument(checker, words, checked), ""
    if ones is not None:
        combination = phrases.combination_text(words, ones, "The combination")
        found = f"{combination} is feasible, and has z = {phrases.z_sum(words, ones)}."
    if lost is not None:
        solution = phrases.combination_text(words, lost, "the feasible solution")
        better = "" if best is None else f" and beats {_best_text(words, best)}"
        loss = f"Closing this node would lose {solution}, which has z = {phrases.z_sum(words, lost)}{better}."
        return sentences(found, loss, _REFUTED_BY_LOSS.get(checked.claim.reason, arithmetic))
    if checked.status == "right":
        is_best_here = ones is not None and checked.argument == ByBound(words.form.z(ones))
        return sentences(
            found, "No feasible solution in this node is better." if is_best_here else arithmetic
        )
    return sentences(found, arithmetic, _advice(checker, words, checked, keyword))


def _right_claim(checker: Checker, checked: CheckedClaim) -> CheckedClaim | None:
    """Return a claim that closes the node of an unproved claim, if there is one. A solution needs branching."""
    if checked.status != "unproved" or checked.combination is not None:
        return None
    return checker.closing(checked.claim.node, checked.best)


def _advice(checker: Checker, words: Words, checked: CheckedClaim, keyword: str) -> str:
    """Say what to do about a claim that loses no solution, but does not prove that."""
    if checked.combination is not None:
        return "Branch on a free variable, and record this solution in one of the new nodes."
    wanted = "" if checked.best is None else f" better than z = {words.z(checked.best)}"
    unproved = (
        f"It is true that the node has no feasible solution{wanted}, but your reason does not prove it."
    )
    if other := _right_claim(checker, checked):
        reason = typed_reason(words, with_details(checker, other), keyword)
        return f"{unproved} Use the reason '{reason}' instead."
    return f"{unproved} No other reason proves it yet, so branch on a free variable."


def _opening(checker: Checker, words: Words, fault: CheckedClaim, keyword: str) -> str:
    """Say what a faulty line claims, where the explanation of its fault would not make that plain."""
    claim = fault.claim
    if claim.reason != "solution":
        is_unproved = fault.status == "unproved"
        return (
            f"The reason '{typed_reason(words, claim, keyword)}' does not close this node."
            if is_unproved
            else ""
        )
    free = checker.completions.free((*claim.node, *claim.given))
    if checker.relaxation or not free:
        return ""
    them = verb(free, "it the value that makes", "them the values that make")
    meaning = f"the word 'solution' gives {them} {phrases.best_z_text(words)}"
    return f"This line does not fix {words.names(free)}, so {meaning}."


def explain_mark(checker: Checker, words: Words, mark: Mark, keyword: str) -> str:
    """Explain the first fault, or else the result. `keyword` is the student's word before a constraint's name."""
    if mark.faults:
        first, *later = mark.faults
        fault = mark.faults[first]
        why = explain_claim(checker, words, fault, fault.claim.keyword or keyword)
        why = sentences(_opening(checker, words, fault, fault.claim.keyword or keyword), why)
        if other := _right_claim(checker, fault):
            why += f" That reason works as follows. {explain_claim(checker, words, other)}"
        lines = f"{verb(later, 'Line', 'Lines')} {list_in_words(map(str, later))}"
        also = f"{lines} {verb(later, 'has a mistake', 'have mistakes')} too." if later else ""
        return sentences(why, also)
    if mark.left_open == ():
        return "The search is not finished, because no line closes a node."
    if mark.left_open is not None:
        node = node_text(words, mark.left_open)
        return f"Every line is right, but the search is not finished: the node {node} is still open."
    if mark.best is None:
        return "The search proves that the problem has no feasible solution."
    return f"The search proves that the optimum is z = {words.z(mark.best)}."
