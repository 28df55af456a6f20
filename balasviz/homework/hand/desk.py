"""What a student can do in a search by hand. The screen only passes keys and clicks on to this."""

from dataclasses import replace
from functools import cached_property

from balasviz.engine.catalogue import Catalogue
from balasviz.engine.options import Options
from balasviz.explain.caption import Bar
from balasviz.explain.words import capital, verb
from balasviz.formats.load import Source
from balasviz.homework.hand import remarks
from balasviz.homework.hand.hints import hints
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
from balasviz.problem.errors import InputError, counted, in_source, list_in_words
from balasviz.problem.standard import Integers
from balasviz.scene.frame import Frame, Reply
from balasviz.scene.replay import Replay


class Desk:
    """`node` is the one in view. Once the proof is whole, None stands for the ending."""

    def __init__(self, catalogue: Catalogue, source: Source, with_relaxation: bool = False) -> None:
        self._catalogue, self.source = catalogue, source
        try:
            self.notebook = Notebook(source, with_relaxation)
        except InputError as error:
            raise in_source(error, str(source.path or source.problem.name)) from None
        self.words, self.completions = self.notebook.words, self.notebook.checker.completions
        self.file = WorkFile(source, self.notebook.text())
        self.replay = Replay(HandRun(ByHand(), source.problem, Options()))
        self.mistakes = self.hints_taken = 0
        self._is_resumed = bool(self.tree.branched_on or self.tree.closed)
        self._changed(())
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
        return f"{nodes}, {still_open} open · {found}" if still_open else f"{nodes} · proved"

    def frame(self) -> Frame:
        remark, node = self.remark, self.node
        if node is None:
            node = () if remark.point is None else self.tree.leaf_holding(remark.point)
        elif remark.point is None:
            remark = replace(remark, point=self.completions.best(node))
        if self.tree.is_open(node) and self._prompts:
            remark = replace(remark, prompt=remarks.prompt(self.notebook, node))
        state = State(self.tree.numbers[node], (Task(node),), self.tree.scores)
        reply = None if remark.lost is None else Reply(remark.lost, remark.title, remark.text, ruled_out=node)
        return Frame(
            self.replay, next(self.replay.run.steps_from(state)), remark, final=self.node is None, reply=reply
        )

    # Looking.

    def turn_to(self, node: Integers | None) -> None:
        self.node, self._hints_here, self._prompts = node, 0, True
        if node is None:
            self.remark = remarks.ending(
                self.notebook, self._algorithms_nodes, self.mistakes, self.hints_taken, self._is_resumed
            )
        else:
            self.remark = remarks.about(self.notebook, node)

    def turn_to_number(self, number: int) -> None:
        self.turn_to(list(self.tree.numbers)[number])

    def turn(self, direction: int) -> None:
        """To the next open node. With none left, go round the closed ones and the ending."""
        still_open = self.tree.open_nodes()
        ring: list[Integers | None] = [*still_open] if still_open else [None, *self.tree.leaves()]
        if self.node in ring:
            self.turn_to(ring[(ring.index(self.node) + direction) % len(ring)])
        else:
            self.turn_to(self.tree.nearest_open(self.node or ()))

    @cached_property
    def _algorithms_nodes(self) -> list[Bar]:
        return list(remarks.algorithms_nodes(self._catalogue, self.source.problem))

    def _say(self, remark: Remark) -> None:
        """About the node in view, which therefore needs no introduction."""
        self.remark, self._prompts = remark, False

    def _changed(self, near: Integers, remark: Remark | None = None) -> None:
        assert isinstance(self.replay.view, HandView)
        self.replay.view.show(self.tree)
        self.turn_to(self.tree.nearest_open(near))
        if remark and self.node is not None:
            self.remark = remark

    def _show_first_fault(self) -> None:
        (line, ruling), *others = self.notebook.faults.items()
        later = [str(number) for number, _ in others]
        also = f" So {verb(later, 'is line', 'are lines')} {list_in_words(later)}." if later else ""
        if (node := self.tree.nearest_open(ruling.claim.node)) is not None:
            self.turn_to(node)
        why = explain_claim(self.notebook.checker, self.words, ruling)
        remark = remarks.refusal(self.notebook, ruling) if node == ruling.claim.node else Remark(text=why)
        self._say(
            replace(
                remark,
                title=f"✗ Line {line} of the file does not hold",
                text=f"{why} The line is set aside.{also}",
            )
        )

    # Doing. Each of these raises InputError where it cannot be done.

    def open_node(self) -> Integers:
        if not self.tree.open_nodes():
            raise InputError("no node is open: the proof is whole. u takes back the last move")
        if self.node is None or not self.tree.is_open(self.node):
            raise InputError("this node is not open. → goes to one that is")
        return self.node

    def free_variables(self) -> Integers:
        if not (free := self.completions.free(self.open_node())):
            raise InputError("every variable is fixed here, so the node can only be closed")
        return free

    def constraints_to_name(self) -> list[tuple[int, str]]:
        """Each row as typed, with its slack. An equation stands once, by the side that is worse off."""
        slacks = self.completions.slacks(self.completions.best(self.open_node()))
        worse = dict.fromkeys(min(self._halves(i), key=slacks.__getitem__) for i in range(1, len(slacks)))
        if not worse:
            raise InputError("the problem has no rows")
        return [(i, f"{self.words.constraint(i)}, whose slack is now {slacks[i]}") for i in worse]

    def branch(self, j: int) -> None:
        if j not in self.free_variables():
            n = self.words.form.n
            raise InputError(
                f"this node has fixed {self.words.name(j)} already"
                if j <= n
                else f"the problem has only {counted(n, 'variable')}"
            )
        node = self.open_node()
        self.notebook.write(self.notebook.check(Claim(node, variable=j)))
        one, zero = (self.tree.numbers[child] for child in self.tree.children(node))
        name = self.words.name(j)
        text = f"Node {one} has {name} = 1, and node {zero} has {name} = 0. Take them in any order."
        self._changed(node, Remark(f"Branched on {name}", text))

    def close(self, reason: Reason, row: int = 0, changes: Integers = ()) -> None:
        node, given = self.open_node(), tuple(map(self.completions.changed, changes))
        ruling = self.notebook.check(
            Claim(node, reason, given=given, constraints=self._halves(row) if row else ())
        )
        if ruling.status != "right":
            self.mistakes += 1
            remark = remarks.refusal(self.notebook, ruling)
            is_elsewhere = remark.point not in (None, self.completions.best(node))
            self._say(
                replace(remark, prompt="Enter shows the node's best completion again.")
                if is_elsewhere
                else remark
            )
            return
        self.notebook.write(ruling)
        why = explain_claim(self.notebook.checker, self.words, ruling)
        self._changed(node, Remark(f"✓ Node {self.tree.numbers[node]} is closed", why))

    def _halves(self, row: int) -> Integers:
        """Either side of an equation counts."""
        rows = self.words.form.constraints
        return tuple(i for i in range(1, len(rows)) if rows[i].typed_label == rows[row].typed_label)

    def undo(self) -> None:
        if not (claim := self.notebook.undo()):
            raise InputError("there is nothing to take back")
        deed = "branching" if claim.reason == "branch" else "closing"
        self._changed(
            claim.node,
            Remark("Undone", capital(f"the {deed} of {node_text(self.words, claim.node)} is taken back.")),
        )

    def hint(self) -> None:
        both = hints(self.notebook.checker, self.words, self.open_node(), self.tree.scores.best)
        if self._hints_here < len(both):
            self._hints_here += 1
            self.hints_taken += 1
        first, second = both
        self._say(replace(first, prompt="h again says more.") if self._hints_here == 1 else second)
