"""What a student is told about the order of the nodes in best completion. The questions are in nodes/questions.py."""

from balasviz.methods.nodes.questions import NodeQuiz, node_drill


class BestCompletionQuiz(NodeQuiz):
    drill = node_drill(
        "One line a node, depth first. Its best completion gives each free variable the value that the "
        "objective prefers. Branch on the first free variable, with 1 before 0."
    )

    def order_rule(self) -> str:
        if self.step.move == "branch":
            return "Go down on the first free variable, and try 1 before 0."
        return "Find the latest variable that is fixed at 1. Set it to 0, and free those after it."
