"""Carry out a student's moves in a search by hand. The screen only passes keys and clicks on to `Desk`."""

from dataclasses import replace
from functools import cached_property

from balasviz.engine.catalogue import Catalogue
from balasviz.engine.options import Options
from balasviz.explain.caption import Bar
from balasviz.explain.words import sentences, verb
from balasviz.formats.load import Source
from balasviz.homework.hand import remarks
from balasviz.homework.hand.method import ByHand, HandRun
from balasviz.homework.hand.notebook import Notebook
from balasviz.homework.hand.remarks import Remark
from balasviz.homework.hand.saving import WorkFile
from balasviz.homework.hand.tree import HandTree
from balasviz.homework.hand.view import HandView
from balasviz.homework.proof.claims import Claim, Reason
from balasviz.homework.proof.wording import explain_claim
from balasviz.methods.nodes.node_text import node_text
from balasviz.methods.nodes.search import State, Task
from balasviz.problem.errors import InputError, counted, list_in_words, with_source
from balasviz.problem.standard import Integers
from balasviz.scene.frame import Frame, Reply
from balasviz.scene.replay import Replay


class Desk:
    """A search by hand. `node` is the node in view, or None for the summary that follows a finished proof."""

    def __init__(self, catalogue: Catalogue, source: Source, with_relaxation: bool = False) -> None:
        self._catalogue, self.source = catalogue, source
        try:
            self.notebook = Notebook(source, with_relaxation)
        except InputError as error:
            raise with_source(error, str(source.path or source.problem.name)) from None
        self.words, self.completions = self.notebook.words, self.notebook.checker.completions
        self.file = WorkFile(source, self.notebook.text())
        self.replay = Replay(HandRun(ByHand(), source.problem, Options()))
        self.mistakes = self.hints_taken = 0
        self._is_resumed = bool(self.tree.branched_on or self.tree.closed)
        self._tree_changed(())
        if self.notebook.faults:
            self._show_first_fault()
        elif len(self.tree.numbers) == 1 and self.node is not None:
            self.remark = remarks.WELCOME

    @property
    def tree(self) -> HandTree:
        return self.notebook.tree

    @property
    def is_unsaved(self) -> bool:
        return self.notebook.text() != self.file.saved_text

    def status(self) -> str:
        best = self.tree.scores.best
        found = "no solution yet" if best is None else f"best z = {self.words.z(best)}"
        nodes, still_open = counted(len(self.tree.numbers), "node"), len(self.tree.open_nodes())
        return f"{nodes}, {still_open} open · {found}" if still_open else f"{nodes} · proof complete"

    def frame(self) -> Frame:
        """Return the frame to draw: the node in view with the current remark, or the summary at the optimum's node."""
        remark, node = self.remark, self.node
        if node is None:
            node = () if remark.combination is None else self.tree.leaf_holding(remark.combination)
        elif remark.combination is None:
            remark = replace(remark, combination=self.completions.best(node))
        if self.tree.is_open(node) and self._shows_prompt:
            remark = replace(remark, prompt=remarks.prompt(self.notebook, node))
        state = State(self.tree.numbers[node], (Task(node),), self.tree.scores)
        reply = None if remark.lost is None else Reply(remark.lost, remark.title, remark.text, ruled_out=node)
        step = next(self.replay.run.steps_from(state))
        return Frame(self.replay, step, remark, final=self.node is None, reply=reply)

    # These change which node is in view.

    def turn_to(self, node: Integers | None) -> None:
        """Bring the node into view, with a remark about it. None shows the summary of the finished proof."""
        self.node, self._hints_here, self._shows_prompt = node, 0, True
        if node is None:
            self.remark = remarks.ending(
                self.notebook, self._node_counts, self.mistakes, self.hints_taken, self._is_resumed
            )
        else:
            self.remark = remarks.about_node(self.notebook, node)

    def turn_to_number(self, number: int) -> None:
        self.turn_to(list(self.tree.numbers)[number])

    def turn(self, direction: int) -> None:
        """View the next open node, or the previous one for -1. If none is open, go round the leaves and the summary."""
        still_open = self.tree.open_nodes()
        stops: list[Integers | None] = [*still_open] if still_open else [None, *self.tree.leaves()]
        if self.node in stops:
            self.turn_to(stops[(stops.index(self.node) + direction) % len(stops)])
        else:
            self.turn_to(self.tree.nearest_open(self.node or ()))

    @cached_property
    def _node_counts(self) -> list[Bar]:
        return list(remarks.node_counts(self._catalogue, self.source.problem))

    def _say(self, remark: Remark) -> None:
        """Show a remark about the node in view, without the usual prompt to branch or close."""
        self.remark, self._shows_prompt = remark, False

    def _tree_changed(self, near: Integers, remark: Remark | None = None) -> None:
        """Redraw the tree, and view the open node nearest to `near`. Show `remark`, unless the proof is finished."""
        assert isinstance(self.replay.view, HandView)
        self.replay.view.show(self.tree)
        self.turn_to(self.tree.nearest_open(near))
        if remark and self.node is not None:
            self.remark = remark

    def _show_first_fault(self) -> None:
        (line, checked), *others = self.notebook.faults.items()
        later = [str(number) for number, _ in others]
        lines = f"{verb(later, 'Line', 'Lines')} {list_in_words(later)}"
        also = (
            f" {lines} {verb(later, 'has a mistake, and is', 'have mistakes, and are')} ignored too."
            if later
            else ""
        )
        if (node := self.tree.nearest_open(checked.claim.node)) is not None:
            self.turn_to(node)
        why = explain_claim(self.notebook.checker, self.words, checked)
        remark = remarks.refusal(self.notebook, checked) if node == checked.claim.node else Remark(text=why)
        title = f"✗ Line {line} of the file has a mistake"
        self._say(
            replace(
                remark,
                title=title,
                text=f"{why} Line {line} is ignored, and saving turns it into a comment.{also}",
            )
        )

    # These are the student's moves, and what the moves need. Each raises InputError if the move is impossible.

    def open_node(self) -> Integers:
        if not self.tree.open_nodes():
            raise InputError(
                "no node is open, because the proof is complete. To undo your last move, press u"
            )
        if self.node is None or not self.tree.is_open(self.node):
            raise InputError(
                "you have already closed this node or branched on it. Press → to go to an open node"
            )
        return self.node

    def free_variables(self) -> Integers:
        if not (free := self.completions.free(self.open_node())):
            raise InputError("this node has no free variable. Close it with s, n, r or i")
        return free

    def constraints_to_name(self) -> list[tuple[int, str]]:
        """Return the number and a description of each constraint. An equation is listed by its half with less slack."""
        slacks = self.completions.slacks(self.completions.best(self.open_node()))
        worse = dict.fromkeys(min(self._halves(i), key=slacks.__getitem__) for i in range(1, len(slacks)))
        if not worse:
            raise InputError("the problem has no constraints. Close the node with s or n")
        return [(i, f"{self.words.constraint(i)}, which has slack {slacks[i]}") for i in worse]

    def branch(self, j: int) -> None:
        if j not in self.free_variables():
            if j > self.words.form.n:
                count = counted(self.words.form.n, "variable")
                raise InputError(f"the problem has only {count}. Press b to choose a free variable")
            raise InputError(
                f"this node already fixes {self.words.name(j)}. Press b to choose a free variable"
            )
        node, name = self.open_node(), self.words.name(j)
        self.notebook.write(self.notebook.check(Claim(node, variable=j)))
        one, zero = (self.tree.numbers[child] for child in self.tree.children(node))
        text = (
            f"The new node {one} has {name} = 1, and the new node {zero} has {name} = 0. "
            "You may work on the open nodes in any order: press → to go to the next one."
        )
        self._tree_changed(node, Remark(f"You branched on {name}", text))

    def close(self, reason: Reason, constraint: int = 0, changes: Integers = ()) -> None:
        """Close the open node in view if the reason is right. Otherwise count a mistake, and explain it.

        For a solution, `changes` are the variables in which it differs from the node's best completion.
        """
        node, given = self.open_node(), tuple(map(self.completions.changed, changes))
        constraints = self._halves(constraint) if constraint else ()
        checked = self.notebook.check(Claim(node, reason, given=given, constraints=constraints))
        if checked.status != "right":
            self.mistakes += 1
            remark = remarks.refusal(self.notebook, checked)
            if remark.combination not in (None, self.completions.best(node)):
                remark = replace(
                    remark, prompt='The line "try" shows this combination. Press Enter to continue.'
                )
            self._say(remark)
            return
        self.notebook.write(checked)
        why = explain_claim(self.notebook.checker, self.words, checked)
        name = f"Node {self.tree.numbers[node]}"
        # The table moves on to another node, so the remark gives the values of the closed one.
        values = list_in_words((f"{self.words.name(abs(j))} = {int(j > 0)}" for j in node), len(node) + 1)
        fixed = f"{name} has {values}." if node else ""
        self._tree_changed(node, Remark(f"✓ {name} is closed", sentences(fixed, why)))

    def _halves(self, constraint: int) -> Integers:
        """Return the numbers of both halves if the constraint comes from an equation, or else only its own."""
        labels = [one.typed_label for one in self.words.form.constraints]
        return tuple(i for i in range(1, len(labels)) if labels[i] == labels[constraint])

    def undo(self) -> None:
        if not (claim := self.notebook.undo()):
            raise InputError("there is no move to undo")
        move = "branched on a variable in" if claim.reason == "branch" else "closed"
        node = f"the node {node_text(self.words, claim.node)}" if claim.node else "node 0"
        text = f"Your last move {move} {node}. That move is now undone."
        self._tree_changed(claim.node, Remark("Move undone", text))

    def hint(self) -> None:
        """Show a hint for the open node in view: first where to look, and on the next request what to do."""
        first, second = remarks.two_hints(self.notebook, self.open_node())
        if self._hints_here < 2:
            self._hints_here += 1
            self.hints_taken += 1
        self._say(
            replace(first, prompt="Press h again to see the answer.") if self._hints_here == 1 else second
        )
