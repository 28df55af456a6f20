"""The look-ahead method, which takes the cheapest variables first and whose bound looks one variable further."""

from balasviz.engine.method import Method, Parts, Term
from balasviz.methods.glossary import GENERAL
from balasviz.methods.nodes.glossary import NODES

_TERMS = [
    Term(
        "trial",
        "The trial point is the best completion. Where that is known to fail, the next variable is changed too.",
        "trial point",
    ),
    Term("expand", "Judge both children of an open node, the changed one first.", "expand"),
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
