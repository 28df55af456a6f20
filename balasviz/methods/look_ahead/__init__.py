"""Look-ahead: the variables in order of price, and a bound that looks one variable further."""

from balasviz.engine.method import Method, Parts, Term
from balasviz.explain.glossary import GENERAL, NODES

_TERMS = {
    "Look-ahead": [
        Term(
            "trial",
            "The trial point is the best completion. Where that is known to fail, the next variable is changed too.",
            "trial point",
        ),
        Term("expand", "Judge both children of an open node, the changed one first.", "expand"),
    ]
}


class LookAhead(Method):
    name = "look-ahead"
    title = "the cheapest variables first, looking one ahead"
    default_find = "one"
    finds_one_only = True
    can_be_marked = True
    glossary = GENERAL | NODES | _TERMS

    def parts(self) -> Parts:
        from balasviz.methods.look_ahead import algorithm, questions, story
        from balasviz.scene.node_view import NodeView

        return Parts(algorithm.LookAheadRun, story.LookAheadStory, NodeView, questions.LookAheadQuiz)
