"""Best completion: implicit enumeration as many textbooks have it."""

from balasviz.engine.method import Method, Parts
from balasviz.methods.glossary import GENERAL, NODES


class BestCompletion(Method):
    name = "best-completion"
    title = "implicit enumeration by best completions"
    finds_one_only = True
    glossary = GENERAL | NODES

    def parts(self) -> Parts:
        from balasviz.methods.nodes.best_completion import algorithm, questions, story
        from balasviz.methods.nodes.view import NodeView

        return Parts(
            algorithm.BestCompletionRun, story.BestCompletionStory, NodeView, questions.BestCompletionQuiz
        )
