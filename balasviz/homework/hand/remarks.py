"""Word what the screen says to a student who searches by hand, with the hints that they ask for."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from balasviz.engine.catalogue import Catalogue
from balasviz.engine.method import runs_stages
from balasviz.engine.options import ALGORITHM, FIND, MAX_STEPS
from balasviz.explain.caption import Bar
from balasviz.explain.story import story_of
from balasviz.explain.words import Words
from balasviz.homework.hand.notebook import Notebook
from balasviz.homework.proof.checker import Checker
from balasviz.homework.proof.claims import ByConstraint, ByRelaxation, CheckedClaim
from balasviz.homework.proof.wording import explain_claim, typed_reason, with_details
from balasviz.methods.nodes.node_text import node_text
from balasviz.methods.nodes.story import NodeCaption, gain_bars
from balasviz.problem.errors import counted
from balasviz.problem.model import Problem
from balasviz.problem.standard import Integers

_MOST_STEPS = 5_000  # Each algorithm stops after so many steps, so that the summary appears at once.


@dataclass(frozen=True)
class Remark(NodeCaption):
    tone: str = ""  # The style in which the text is drawn.
    prompt: str = ""  # A last line, about the node that is now in view.
    lost: Integers | None = None  # The feasible solution that a wrong closing would lose.


WELCOME = Remark(
    "You are the algorithm",
    "Find the best solution, and prove it: split each node by branching on a variable, or close it with a "
    "reason, until none is open.",
)


def with_highlights(remark: Remark, words: Words, checked: CheckedClaim) -> Remark:
    if not isinstance(argument := checked.argument, ByConstraint) or not argument.constraint:
        return remark
    i = argument.constraint
    bars = (gain_bars(words, i, argument.slack, argument.gains),) if argument.slack < 0 else ()
    cells = frozenset((i, j) for j in argument.gains)
    return replace(remark, lit_constraints=(i,), cells=cells, figures=bars)


def refusal(notebook: Notebook, checked: CheckedClaim) -> Remark:
    text = explain_claim(notebook.checker, notebook.words, checked)
    if (lost := checked.lost) is not None:
        return Remark("✗ That would lose a solution", text, tone="violated", combination=lost, lost=lost)
    if checked.status == "wrong":
        return Remark("✗ That is not a solution", text, tone="violated", combination=checked.combination)
    remark = Remark("✗ That reason does not show it", text, tone="aside")
    return with_highlights(remark, notebook.words, checked)


def about_node(notebook: Notebook, node: Integers) -> Remark:
    tree, words = notebook.tree, notebook.words
    name = f"Node {tree.numbers[node]}"
    if checked := tree.closed.get(node):
        title = f"{name} is closed: {typed_reason(words, checked.claim)}"
        remark = Remark(title, explain_claim(notebook.checker, words, checked))
        if checked.claim.node != node:
            return replace(remark, text=f"It lies in {node_text(words, checked.claim.node)}. {remark.text}")
        return replace(with_highlights(remark, words, checked), combination=checked.combination)
    if j := tree.branched_on.get(node):
        left = counted(len(tree.open_nodes(node)), "open node")
        return Remark(name, f"You branched here on {words.name(j)}. It has {left} below it.")
    return Remark(name)


def prompt(notebook: Notebook, node: Integers) -> str:
    words, ones = notebook.words, notebook.checker.completions.best(node)
    number, z = notebook.tree.numbers[node], words.z(words.form.z(ones))
    completion = words.combination(ones) if ones else "all 0"
    return f"Node {number}: its best completion, {completion}, has z = {z}. Branch, or close it?"


def node_counts(catalogue: Catalogue, problem: Problem) -> Iterator[Bar]:
    """Yield a bar with the number of nodes that each tree search needs to find one optimum, as the student does."""
    for method in catalogue.methods:
        options = catalogue.read({ALGORITHM.name: method.name, FIND.name: "one", MAX_STEPS.name: _MOST_STEPS})
        if runs_stages(method):  # With one stage, it would only repeat the method that it builds on.
            continue
        diagram = story_of(catalogue.prepare(problem, options)).diagram()
        if diagram.is_tree:
            diagram.timeline.advance()
            yield Bar(f"{method.name}, over" if diagram.timeline.answer().stop else method.name, diagram.size)


def ending(notebook: Notebook, others: list[Bar], mistakes: int, hints: int, is_resumed: bool) -> Remark:
    """Return the summary of a finished proof. `others` are the bars with each algorithm's number of nodes."""
    tree, words = notebook.tree, notebook.words
    result, ones = "There is no solution.", None
    if optimum := next(iter(tree.scores.optima()), None):
        ones = optimum.ones
        result = f"{words.combination(ones)} is optimal, with z = {words.z(optimum.z)}."
    since = " since resuming" if is_resumed else ""
    title = f"✓ Proved, with {counted(mistakes, 'slip')} and {counted(hints, 'hint')}{since}"
    text, bars = f"{result} Your nodes, and each algorithm's:", (Bar("you", len(tree.numbers)), *others)
    return Remark(title, text, tone="strong", combination=ones, figures=(bars,))


def two_hints(notebook: Notebook, node: Integers) -> tuple[Remark, Remark]:
    """Return two hints for an open node: where to look, and what to do."""
    checker, words = notebook.checker, notebook.words
    checked = checker.closing(node, notebook.tree.scores.best)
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
        look = f"Look at {words.constraint(argument.constraint)}, which is at {argument.slack}."
        return f"{look} How much can the free variables still bring it?{limit}"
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
    advice = "Any free variable is allowed, but a good one keeps the tree small."
    text = f"Changing {words.name(j)} {effect}, and no other change does better. {advice}"
    cells = frozenset((i, j) for i in violated if j in completions.gains(i, ones, node))
    answer = Remark(f"Hint: branch on {words.name(j)}", text, lit_constraints=violated, cells=cells)
    return Remark("Hint", question, lit_constraints=violated), answer
