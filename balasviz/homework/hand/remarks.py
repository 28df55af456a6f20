"""Word what the screen says to a student who searches by hand, with the hints that they ask for."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from balasviz.engine.catalogue import Catalogue
from balasviz.engine.method import runs_stages
from balasviz.engine.options import ALGORITHM, FIND, MAX_STEPS
from balasviz.explain.caption import Bar
from balasviz.explain.story import story_of
from balasviz.explain.words import Words, capital, verb
from balasviz.homework.hand.notebook import Notebook
from balasviz.homework.proof.checker import Checker
from balasviz.homework.proof.claims import ByConstraint, ByRelaxation, CheckedClaim
from balasviz.homework.proof.wording import completion_text, explain_claim, typed_reason, with_details
from balasviz.methods.nodes import phrases
from balasviz.methods.nodes.node_text import node_text
from balasviz.methods.nodes.story import NodeCaption
from balasviz.problem.errors import counted
from balasviz.problem.model import Problem
from balasviz.problem.standard import Integers

_MOST_STEPS = 5_000  # Each algorithm stops after so many steps, so that the summary appears at once.
_KEYS = {"solution": "s", "bound": "n", "row": "r", "infeasible": "i"}


@dataclass(frozen=True)
class Remark(NodeCaption):
    tone: str = ""  # The style in which the text is drawn.
    prompt: str = ""  # A last line, about the node that is now in view.
    lost: Integers | None = None  # The feasible solution that a wrong closing would lose.


WELCOME = Remark(
    "You choose each move",
    "Find the best feasible solution, and prove that it is the best. A node fixes some variables at 0 or 1, and "
    "leaves the others free. Split a node in two by branching on a free variable, or close it by giving a reason. "
    "You have finished when no node is open. Press ? to see the reasons.",
)


def with_highlights(remark: Remark, words: Words, checked: CheckedClaim) -> Remark:
    if not isinstance(argument := checked.argument, ByConstraint) or not argument.constraint:
        return remark
    i = argument.constraint
    bars = (phrases.gain_bars(words, i, argument.slack, argument.gains),) if argument.slack < 0 else ()
    cells = frozenset((i, j) for j in argument.gains)
    return replace(remark, lit_constraints=(i,), cells=cells, figures=bars)


def refusal(notebook: Notebook, checked: CheckedClaim) -> Remark:
    text = explain_claim(notebook.checker, notebook.words, checked)
    if (lost := checked.lost) is not None:
        return Remark(
            "✗ Closing this node would lose a solution", text, tone="violated", combination=lost, lost=lost
        )
    if checked.status == "wrong":
        return Remark(
            "✗ That is not a feasible solution", text, tone="violated", combination=checked.combination
        )
    remark = Remark("✗ That reason does not close this node", text, tone="aside")
    return with_highlights(remark, notebook.words, checked)


def about_node(notebook: Notebook, node: Integers) -> Remark:
    tree, words = notebook.tree, notebook.words
    name = f"Node {tree.numbers[node]}"
    if checked := tree.closed.get(node):
        title = f"{name} was closed with the reason '{typed_reason(words, checked.claim)}'"
        remark = Remark(title, explain_claim(notebook.checker, words, checked))
        if checked.claim.node != node:
            closed = f"{name} is part of the node {node_text(words, checked.claim.node)}, which was closed as follows."
            return replace(remark, text=f"{closed} {remark.text}")
        return replace(with_highlights(remark, words, checked), combination=checked.combination)
    if j := tree.branched_on.get(node):
        left = counted(len(tree.open_nodes(node)), "open node")
        return Remark(name, f"You branched here on {words.name(j)}. This part of the tree has {left}.")
    return Remark(name)


def prompt(notebook: Notebook, node: Integers) -> str:
    checker, words = notebook.checker, notebook.words
    z = phrases.z_sum(words, checker.completions.best(node))
    moves = "Branch, close it," if checker.completions.free(node) else "Close the node,"
    completion = completion_text(checker, words, node)
    place = f"You are at node {notebook.tree.numbers[node]}"
    return f"{place}, where {completion} has z = {z}. {moves} or press h for a hint."


def node_counts(catalogue: Catalogue, problem: Problem) -> Iterator[Bar]:
    """Yield a bar with the number of nodes that each tree search needs to find one optimum, as the student does."""
    for method in catalogue.methods:
        options = catalogue.read({ALGORITHM.name: method.name, FIND.name: "one", MAX_STEPS.name: _MOST_STEPS})
        if runs_stages(method):  # With one stage, it would only repeat the method that it builds on.
            continue
        story = story_of(catalogue.prepare(problem, options))
        if (diagram := story.diagram()).is_tree:
            diagram.timeline.advance()
            yield Bar(story.title, diagram.size, "stopped early" if diagram.timeline.answer().stop else "")


def ending(notebook: Notebook, others: list[Bar], mistakes: int, hints: int, is_resumed: bool) -> Remark:
    """Return the summary of a finished proof. `others` are the bars with each algorithm's number of nodes."""
    tree, words = notebook.tree, notebook.words
    result, ones = "The problem has no feasible solution.", None
    if optimum := next(iter(tree.scores.optima()), None):
        ones, combination = optimum.ones, phrases.combination_text(words, optimum.ones, "The combination")
        result = f"{combination} is optimal, and has z = {words.z(optimum.z)}."
    since = " since you resumed" if is_resumed else ""
    title = f"✓ Proof complete, with {counted(mistakes, 'mistake')} and {counted(hints, 'hint')}{since}"
    text = f"{result} The bars show how many nodes you needed, and how many each method needs."
    bars = (Bar("Your search", len(tree.numbers)), *others)
    return Remark(title, text, tone="strong", combination=ones, figures=(bars,))


def two_hints(notebook: Notebook, node: Integers) -> tuple[Remark, Remark]:
    """Return two hints for an open node: where to look, and what to do."""
    checker, words = notebook.checker, notebook.words
    checked = checker.closing(node, notebook.tree.scores.best)
    if checked is None:
        return _branching_hints(checker, words, node)
    lit = (checked.argument.constraint,) if isinstance(checked.argument, ByConstraint) else ()
    claim = with_details(checker, checked)
    title = f"Hint: close the node with the reason '{typed_reason(words, claim)}'"
    press = f"Press {_KEYS[claim.reason]}" + (f", and choose {words.constraint(*lit)}." if lit else ".")
    answer = Remark(title, explain_claim(checker, words, checked), prompt=press)
    first = Remark("Hint", _where_to_look(checker, words, checked), lit_constraints=lit)
    return first, with_highlights(answer, words, checked)


def _where_to_look(checker: Checker, words: Words, checked: CheckedClaim) -> str:
    """Return a hint that points to the argument by which the node can be closed, without giving its result."""
    argument, completion = checked.argument, completion_text(checker, words, checked.claim.node)
    assert argument
    if isinstance(argument, ByRelaxation):
        return (
            "Let the free variables be fractions from 0 to 1, and solve that linear program. Does it have a feasible "
            "solution? If so, what is its best z?"
        )
    if isinstance(argument, ByConstraint):
        fact = f"In {completion}, {words.constraint(argument.constraint)} has slack {argument.slack}."
        only = " Count only the changes after which z still beats the best solution so far."
        return f"{fact} Can any free variables raise this slack to 0 or more?{only if argument.too_expensive else ''}"
    if argument.change:
        return (
            f"{capital(completion)} is infeasible, so a free variable must change. Take the change that affects z "
            "least. Can z then still beat the best solution so far?"
        )
    if checked.claim.reason == "solution":
        return f"Look at the slacks of {completion}. If no slack is negative, that combination is feasible."
    return f"Look at z for {completion}. That z is the node's bound. Does it beat the best solution so far?"


def _branching_hints(checker: Checker, words: Words, node: Integers) -> tuple[Remark, Remark]:
    """Return two hints for a node that cannot be closed: to branch, and which variable leaves the least violation."""
    completions = checker.completions
    ones = completions.best(node)
    violated = tuple(i for i, slack in enumerate(completions.slacks(ones)) if slack < 0)

    def negative_slacks(j: int) -> dict[int, int]:
        """Map each constraint that is violated, once x_j is changed in the best completion, to its slack."""
        slacks = completions.slacks(completions.best((*node, completions.changed(j))))
        return {i: slack for i, slack in enumerate(slacks) if slack < 0}

    j = min(completions.free(node), key=lambda j: (-sum(negative_slacks(j).values()), completions.prices[j]))
    question = (
        f"This node cannot be closed yet, so branch. {capital(completion_text(checker, words, node))} violates "
        f"{words.constraints(violated)}. Which free variable, if changed, comes nearest to satisfying every constraint?"
    )
    change = f"Changing {phrases.changes_text(words, [j], ones)}"
    effect = f"{change} satisfies every constraint."
    if left := negative_slacks(j):
        total = verb(list(left), "slack", "a total slack of")
        effect = (
            f"{change} leaves {words.constraints(list(left))} violated, with {total} "
            f"{phrases.sum_text(list(left.values()))}. No other single change leaves a smaller total violation."
        )
    text = f"{effect} You may branch on any free variable, but a good choice keeps the tree small."
    cells = frozenset((i, j) for i in violated if j in completions.gains(i, ones, node))
    answer = Remark(f"Hint: branch on {words.name(j)}", text, lit_constraints=violated, cells=cells)
    return Remark("Hint", question, lit_constraints=violated), answer
