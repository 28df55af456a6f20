"""What a student is told about the order of the nodes in best completion. The questions are in nodes/questions.py."""

from balasviz.methods.nodes.questions import NodeQuiz, node_drill


class BestCompletionQuiz(NodeQuiz):
    drill = node_drill(
        "A node's best completion keeps the fixed variables, and gives each free variable the value that is better "
        "for z (0 if neither is). Branch on the first free variable, and finish searching with that variable "
        "at 1 before you try 0."
    )

    def order_rule(self) -> str:
        if self.step.move == "branch":
            return "We branch: keep the fixed variables, and fix the first free variable at 1."
        return "We backtrack: find the last variable that is fixed at 1, set it to 0, and free the variables after it."
