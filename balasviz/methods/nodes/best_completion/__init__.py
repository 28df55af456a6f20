"""The best completion method, which is implicit enumeration as many textbooks present it."""

from balasviz.engine.method import Method, Parts
from balasviz.methods.glossary import GENERAL
from balasviz.methods.nodes.glossary import NODES


class BestCompletion(Method):
    name = "best-completion"
    title = "best completion"
    finds_one_only = True
    glossary = GENERAL | NODES

    def parts(self) -> Parts:
        """Return the method's run, story, view and quiz classes. Import them only now, to keep start-up fast."""
        from balasviz.methods.nodes.best_completion import algorithm, questions, story
        from balasviz.methods.nodes.view import NodeView

        return Parts(
            algorithm.BestCompletionRun, story.BestCompletionStory, NodeView, questions.BestCompletionQuiz
        )
