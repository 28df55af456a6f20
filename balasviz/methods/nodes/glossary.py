"""The glossary's terms for the searches that examine one node at a time."""

from balasviz.engine.method import Term

_TERMS = [
    Term(
        "node",
        "A node fixes some variables at 0 or 1, and leaves the others free. It contains every combination that has "
        "those fixed values.",
        "node",
    ),
    Term(
        "best completion",
        "The combination with the best z in a node, if the constraints are ignored. Each free variable takes the "
        "value that is better for z, or 0 if it has no effect on z.",
        "best completion",
    ),
    Term(
        "change",
        "To change a free variable is to give it its other value: 1 instead of 0, or 0 instead of 1.",
    ),
    Term(
        "bound",
        "A value of z that no feasible solution in the node can beat. A node is closed if its bound is no better "
        "than the best solution so far.",
        "bound",
    ),
    Term("z ≥ 5", "The tree shows each node's bound like this. When we maximise, it shows z ≤ 5 instead."),
    Term(
        "!", "In a search by hand, this marks on the map a feasible solution that your wrong move would lose."
    ),
]
NODES = {"Nodes: best completion, look-ahead and searching by hand": _TERMS}
