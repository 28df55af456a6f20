"""What the screen says to a student who searches by hand."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from balasviz.engine.catalogue import Catalogue
from balasviz.engine.method import runs_stages
from balasviz.engine.options import ALGORITHM, FIND, MAX_STEPS
from balasviz.explain.caption import Bar
from balasviz.explain.story import story_of
from balasviz.explain.words import Words, sentences
from balasviz.homework.hand.notebook import Notebook
from balasviz.homework.proof.claims import ByConstraint, CheckedClaim
from balasviz.homework.proof.wording import explain_claim, typed_reason
from balasviz.methods.nodes.node_text import node_text
from balasviz.methods.nodes.story import NodeCaption, gain_bars
from balasviz.problem.errors import counted
from balasviz.problem.model import Problem
from balasviz.problem.standard import Integers

_MOST_STEPS = 5_000  # of each algorithm, so that the ending comes at once


@dataclass(frozen=True)
class Remark(NodeCaption):
    tone: str = ""  # the role of its text
    prompt: str = ""  # about the node that is now in view
    lost: Integers | None = None


WELCOME = Remark(
    "You are the algorithm",
    "Find the best solution, and prove it: split each node by branching on a variable, or close it with a "
    "reason, until none is open.",
)


def lit_by(remark: Remark, words: Words, ruling: CheckedClaim) -> Remark:
    """With the row of the ruling's argument lit up, and drawn."""
    if not isinstance(argument := ruling.argument, ByConstraint) or not argument.constraint:
        return remark
    row = argument.constraint
    bars = (gain_bars(words, row, argument.slack, argument.gains),) if argument.slack < 0 else ()
    return replace(
        remark, lit_constraints=(row,), cells=frozenset((row, j) for j in argument.gains), figures=bars
    )


def refusal(notebook: Notebook, ruling: CheckedClaim) -> Remark:
    text = explain_claim(notebook.checker, notebook.words, ruling)
    if ruling.lost is not None:
        return Remark(
            "✗ That would lose a solution", text, tone="violated", point=ruling.lost, lost=ruling.lost
        )
    if ruling.status == "wrong":
        return Remark("✗ That is not a solution", text, tone="violated", point=ruling.point)
    return lit_by(Remark("✗ That reason does not show it", text, tone="aside"), notebook.words, ruling)


def about(notebook: Notebook, node: Integers) -> Remark:
    """Of a node that the student has turned to."""
    tree, words = notebook.tree, notebook.words
    name = f"Node {tree.numbers[node]}"
    if ruling := tree.closed.get(node):
        remark = Remark(
            f"{name} is closed: {typed_reason(words, ruling.claim)}",
            explain_claim(notebook.checker, words, ruling),
        )
        if ruling.claim.node != node:
            return replace(remark, text=f"It lies in {node_text(words, ruling.claim.node)}. {remark.text}")
        return replace(lit_by(remark, words, ruling), point=ruling.point)
    if j := tree.branched_on.get(node):
        left = counted(len(tree.open_nodes(node)), "open node")
        return Remark(name, f"You branched here on {words.name(j)}. It has {left} below it.")
    return Remark(name)


def prompt(notebook: Notebook, node: Integers) -> str:
    words, point = notebook.words, notebook.checker.completions.best(node)
    number, z = notebook.tree.numbers[node], words.z(words.form.z(point))
    completion = words.combination(point) if point else "all 0"
    return f"Node {number}: its best completion, {completion}, has z = {z}. Branch, or close it?"


def algorithms_nodes(catalogue: Catalogue, problem: Problem) -> Iterator[Bar]:
    """Each method that grows one branch tree, when it looks for one optimum as the student does."""
    for method in catalogue.methods:
        options = catalogue.read({ALGORITHM.name: method.name, FIND.name: "one", MAX_STEPS.name: _MOST_STEPS})
        if runs_stages(method):  # with one stage it would only repeat the method that it builds on
            continue
        diagram = story_of(catalogue.prepare(problem, options)).diagram()
        if diagram.is_tree:
            diagram.timeline.advance()
            yield Bar(f"{method.name}, over" if diagram.timeline.answer().stop else method.name, diagram.size)


def ending(notebook: Notebook, others: list[Bar], slips: int, hints: int, is_resumed: bool) -> Remark:
    tree, words = notebook.tree, notebook.words
    optimum = next(iter(tree.scores.optima()), None)
    result = "There is no solution."
    if optimum:
        result = f"{words.combination(optimum.ones)} is optimal, with z = {words.z(optimum.z)}."
    title = f"✓ Proved, with {counted(slips, 'slip')} and {counted(hints, 'hint')}"
    return Remark(
        f"{title} since resuming" if is_resumed else title,
        sentences(result, "Your nodes, and each algorithm's:"),
        tone="strong",
        point=optimum.ones if optimum else None,
        figures=((Bar("you", len(tree.numbers)), *others),),
    )
