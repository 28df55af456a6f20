"""The glossary's terms for the searches that examine one node at a time."""

from balasviz.engine.method import Term

_TERMS = [
    Term(
        "node",
        "It fixes some variables, and holds every combination that agrees. The others are free.",
        "node",
    ),
    Term(
        "try",
        "The best completion: each free variable at the value that the objective prefers.",
        "best completion",
    ),
    Term("change", "Give a free variable its other value. The price is the size of its cost."),
    Term("z ≥ 5", "In the tree, the node's bound: no solution in it is better than this."),
    Term(
        "bound", "The reason to close a node whose bound is no better than the best solution so far.", "bound"
    ),
    Term("!", "On the map: the solution that a wrong closing would throw away."),
]
NODES = {"Nodes, in the classroom forms and by hand": _TERMS}
