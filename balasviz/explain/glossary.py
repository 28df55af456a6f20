"""The symbols that the methods share, in words. A method's own are in its folder."""

GENERAL = {
    "The search": [
        ("Γ", "Gamma: the decisions so far, in order. 3 means x3 = 1, and -3 means x3 = 0."),
        ("level", "How many variables are 1."),
        ("ν", "Nu: how many levels a step back from here gives up. It is above 1 after forced variables."),
        ("y", "A row's slack: the room to spare, whichever way it points. Below 0, the row is violated."),
        ("z", "The objective, in your sense and units. The top row treats it as one more constraint."),
        ("r", "Reach: the most that a slack can still become."),
        ("v", "The sum of the slacks that would be negative if this variable were 1. Nearest to 0 wins."),
        ("IBL", "Go down: set one chosen variable, or all the forced ones, to 1."),
        ("DBL", "Go back: undo the latest choice, and set that variable to 0."),
        ("x′", "A complemented variable: 1 - x."),
        ("n:4", "The 0-1 variable that adds 4 to the whole number n."),
    ],
    "Marks": [
        ("1  0  ·", "Is 1; is 0; still free (in the matrix, a coefficient of 0)."),
        ("F", "Forced: it must be 1."),
        ("G", "Excluded: it must be 0."),
        ("↓", "Chosen to branch on."),
        ("[-8]", "The coefficient behind a deduction."),
        ("✗", "A violated row, or a branch that is closed for good."),
        ("★", "A solution."),
        ("▶ 3", "In the tree: the search is here, at step 3. A dashed branch is still to do."),
        ("+12", "A folded subtree, with its count and its best solution. Choose it to go there."),
        (
            "▪  ·",
            "On the map: in this branch, or the next; still to do. In small cells ▒ is here, and █ out.",
        ),
        ("»  ↓  ›", "A bar runs off its scale; a panel has more, that way."),
        ("◆  ┃", "On the timeline: this step; the start of a stage or class."),
    ],
}
NODES = {
    "Nodes, in the classroom forms and by hand": [
        ("node", "It fixes some variables, and holds every combination that agrees. The others are free."),
        ("try", "The best completion: each free variable at the value that the objective prefers."),
        ("change", "Give a free variable its other value. The price is the size of its cost."),
        ("z ≥ 5", "In the tree, the node's bound: no solution in it is better than this."),
        ("bound", "The reason to close a node whose bound is no better than the best solution so far."),
        ("!", "On the map: the solution that a wrong closing would throw away."),
    ],
}
TESTS = {
    "The tests": [
        ("BF", "Works out each row's reach, and from it F and G, in rounds."),
        ("χ  ω", "Row-by-row BF: which rows wait to be searched; the reach above which a row is skipped."),
        ("GZ", "Even at the best rate of exchange, a violated row costs more than a budget row has."),
        ("P1", "The same, but buying help in order of its rate."),
        ("S1  w", "A surrogate row, and the weights with which it adds up the real rows."),
    ],
}
