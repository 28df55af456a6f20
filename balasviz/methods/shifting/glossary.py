"""The glossary of the symbols that shifting units uses."""

from balasviz.engine.method import Term

_TERMS = [
    Term(
        "position",
        "The place of a variable, once the variables are sorted by cost. Position 1 is the cheapest.",
    ),
    Term(
        "unit",
        "A 1 in a combination. The combination 1010 has units at positions 1 and 3, so it is also written {1, 3}. "
        "The 1972 paper calls a combination a vector.",
        "unit, vector",
    ),
    Term(
        "shift",
        "Move one unit to the next position on its right. The unit is movable if that position exists and is empty. "
        "Imagine that a position 0 always holds a unit: shifting that unit adds a new unit at position 1.",
    ),
    Term(
        "class",
        "The sum of the positions of a combination's units. Each shift adds 1 to it. All copies of a combination are "
        "in one class, so the search finds repeats there. In the table of steps, 7/2 is the second "
        "combination of class 7.",
        "class",
    ),
    Term(
        "•",
        "This position holds a 0. A shift moves a unit to it, and so makes a combination of the next class.",
    ),
    Term(
        "Test I", "Make no shift from a combination whose z is too bad already, because no shift improves z."
    ),
    Term(
        "Test II",
        "Suppose that one unit is never shifted. If some constraint must then be violated, shift that unit and no "
        "other. The paper calls this a simple transfer, and marks it with *.",
        "simple transfer, Test I, Test II",
    ),
    Term(
        "P  Q", "In Test II, P has the positions up to the tested unit, and Q has those on its right.", "P, Q"
    ),
    Term(
        "J  E",
        "J lists the units in Q that Test II has still to place. E lists those that it has used to fill the positions "
        "that are forced to 1 (F).",
        "J, E",
    ),
    Term(
        "N  K",
        "N marks the positions that the units in J can move to. K marks those that give the constraint its greatest "
        "slack.",
        "N, K",
    ),
    Term(
        "u  d",
        "d is the greatest slack of the constraint without the units in J, and u is how much they lower it at the "
        "positions K. If u > d, the constraint must be violated, so the tested unit must be shifted.",
        "u, d",
    ),
]
SHIFTING = {"Shifting units": _TERMS}
