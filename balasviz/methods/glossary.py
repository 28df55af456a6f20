"""The glossary's terms that several methods share. The terms of one method are in its own folder."""

from balasviz.engine.method import Term

_SEARCH = [
    Term("Γ", "Gamma: the decisions so far, in order. 3 means x3 = 1, and -3 means x3 = 0.", "Γ"),
    Term("level", "How many variables are 1.", "level"),
    Term(
        "ν", "Nu: how many levels a step back from here gives up. It is above 1 after forced variables.", "ν"
    ),
    Term(
        "y",
        "A row's slack: the room to spare, whichever way it points. Below 0, the row is violated.",
        "y, slack",
    ),
    Term("z", "The objective, in your sense and units. The top row treats it as one more constraint.", "z"),
    Term("r", "Reach: the most that a slack can still become.", "r, reach"),
    Term(
        "v", "The sum of the slacks that would be negative if this variable were 1. Nearest to 0 wins.", "v"
    ),
    Term("IBL", "Go down: set one chosen variable, or all the forced ones, to 1.", "IBL"),
    Term("DBL", "Go back: undo the latest choice, and set that variable to 0.", "DBL"),
    Term("x′", "A complemented variable: 1 - x.", "complement"),
    Term("n:4", "The 0-1 variable that adds 4 to the whole number n."),
]
_MARKS = [
    Term("1  0  ·", "Is 1; is 0; still free (in the matrix, a coefficient of 0).", "free"),
    Term("F", "Forced: it must be 1.", "F, force"),
    Term("G", "Excluded: it must be 0.", "G, exclude"),
    Term("↓", "Chosen to branch on."),
    Term("[-8]", "The coefficient behind a deduction."),
    Term("✗", "A violated row, or a branch that is closed for good."),
    Term("★", "A solution.", "solution"),
    Term("▶ 3", "In the tree: the search is here, at step 3. A dashed branch is still to do."),
    Term("+12", "A folded subtree, with its count and its best solution. Choose it to go there."),
    Term(
        "▪  ·", "On the map: in this branch, or the next; still to do. In small cells ▒ is here, and █ out."
    ),
    Term("»  ↓  ›", "A bar runs off its scale; a panel has more, that way."),
    Term("◆  ┃", "On the timeline: this step; the start of a stage or class."),
]
GENERAL = {"The search": _SEARCH, "Marks": _MARKS}
_TESTS = [
    Term("BF", "Works out each row's reach, and from it F and G, in rounds.", "BF"),
    Term(
        "χ  ω",
        "Row-by-row BF: which rows wait to be searched; the reach above which a row is skipped.",
        "χ, ω",
    ),
    Term("GZ", "Even at the best rate of exchange, a violated row costs more than a budget row has.", "GZ"),
    Term("P1", "The same, but buying help in order of its rate.", "P1"),
    Term("S1  w", "A surrogate row, and the weights with which it adds up the real rows.", "surrogate, w"),
]
TESTS = {"The tests": _TESTS}
