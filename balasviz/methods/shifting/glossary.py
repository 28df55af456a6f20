"""The glossary of the symbols that shifting units uses."""

from balasviz.engine.method import Term

_TERMS = [
    Term(
        "unit",
        "A 1 in a vector. It is free if the place on its right is empty. Unit 0 brings in a new one.",
        "unit, vector",
    ),
    Term(
        "class p",
        "The vectors whose units' positions add up to p. 7/2 is the second vector of class 7.",
        "class",
    ),
    Term("•", "A unit arrives here in a child."),
    Term(
        "*",
        "A simple transfer: Test II showed that moving one unit is enough.",
        "simple transfer, Test I, Test II",
    ),
    Term("P  Q", "The positions up to the unit under test, and those to its right.", "P, Q"),
    Term("J  E", "The units in Q that are still to be placed, and those spent on filling F.", "J, E"),
    Term("N  K", "The positions that they can reach, and the best of those for this row.", "N, K"),
    Term(
        "u  d",
        "The least that they add to the row, and the most that it allows. u > d satisfies the test.",
        "u, d",
    ),
]
SHIFTING = {"Shifting units": _TERMS}
