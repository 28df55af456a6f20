"""The look-ahead method, which takes the cheapest variables first and whose bound looks one variable further."""

from balasviz.engine.method import Method, Parts, Term
from balasviz.methods.glossary import GENERAL
from balasviz.methods.nodes.glossary import NODES

_TERMS = [
    Term(
        "trial combination",
        "The combination that is checked in a node, also called the trial point. It is usually the best completion. "
        "But if the variable fixed last has the value that is better for z, the best completion has already failed, "
        "so the free variable that affects z least is changed.",
        "trial point",
    ),
    Term(
        "expand",
        "To expand an open node is to branch on one free variable, and examine both new nodes. The node in which "
        "that variable has the worse value for z comes first.",
        "expand",
    ),
]


class LookAhead(Method):
    name = "look-ahead"
    title = "look-ahead"
    finds_one_only = True
    glossary = GENERAL | NODES | {"Look-ahead": _TERMS}

    def parts(self) -> Parts:
        from balasviz.methods.nodes.look_ahead import algorithm, questions, story
        from balasviz.methods.nodes.view import NodeView

        return Parts(algorithm.LookAheadRun, story.LookAheadStory, NodeView, questions.LookAheadQuiz)
