"""Best completion: implicit enumeration as many textbooks have it."""

from balasviz.engine.method import Method, Parts
from balasviz.explain.glossary import GENERAL, NODES


class BestCompletion(Method):
    name = "best-completion"
    title = "implicit enumeration by best completions"
    default_find = "one"
    finds_one_only = True
    can_be_marked = True
    glossary = GENERAL | NODES

    def parts(self) -> Parts:
        from balasviz.methods.best_completion import algorithm, questions, story
        from balasviz.scene.node_view import NodeView

        return Parts(
            algorithm.BestCompletionRun, story.BestCompletionStory, NodeView, questions.BestCompletionQuiz
        )
