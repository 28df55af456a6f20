"""The glossary's terms that several methods share. The terms of one method are in its own folder."""

from balasviz.engine.method import Term

_SEARCH = [
    Term(
        "{x1, x3}", "A combination gives every variable the value 0 or 1. In this one, only x1 and x3 are 1."
    ),
    Term("z", "The value of the objective function, which we want to minimise or maximise.", "z"),
    Term(
        "slack (y)",
        "The amount by which a constraint is satisfied. For ≤, it is the right side minus the left side. For ≥, it "
        "is the left side minus the right side. A negative slack means that the constraint is violated.",
        "y, slack",
    ),
    Term("feasible", "A feasible solution is a combination that satisfies every constraint."),
    Term(
        "best",
        "The best solution so far is the best feasible solution that the search has found. Books call it the "
        "incumbent.",
    ),
    Term(
        "objective",
        "The objective constraint is an extra constraint. It says that z must be at least as good as in the best "
        "solution so far, or better if we want only one optimal solution.",
    ),
    Term(
        "node",
        "A place in the search tree, where some variables have been given values. Its branch is all the "
        "combinations that have those values.",
    ),
    Term(
        "closed",
        "A node is closed when the search has nothing more to find in its branch. Books say that the node is "
        "fathomed or pruned.",
    ),
    Term("checked", "The search has visited this combination, and tested whether it is feasible."),
    Term(
        "ruled out",
        "The search has shown that we do not want this combination, without visiting it. This is why the "
        "enumeration is called implicit.",
    ),
    Term(
        "Γ",
        "The partial solution (Γ, gamma) lists the values chosen so far, in order. Written in numbers, 3 means "
        "x3 = 1, and -3 means x3 = 0.",
        "Γ",
    ),
    Term("level", "The number of variables that are 1 in the partial solution.", "level"),
    Term(
        "reach (r)",
        "The reach of a constraint is the greatest slack that it can still have in this branch. If the reach is "
        "negative, the constraint cannot be satisfied.",
        "r, reach",
    ),
    Term(
        "go down",
        "Set the variable that we branch on to 1, or set all the forced variables to 1. The papers write IBL.",
        "IBL",
    ),
    Term(
        "backtrack",
        "Return to the latest variable that we chose to set to 1, and set it to 0. The papers write DBL.",
        "DBL",
    ),
    Term(
        "v",
        "The sum of the slacks that would be negative if this variable were set to 1. The usual rule branches on "
        "the variable whose v is nearest to 0.",
        "v",
    ),
    Term(
        "ν",
        "The number of levels (ν, nu) that a backtrack from here goes up. It is more than 1 if the backtrack must "
        "also undo forced variables.",
        "ν",
    ),
    Term("x′", "The complement of the variable x, which is 1 - x. So x′ = 1 means x = 0.", "complement"),
    Term(
        "n:4",
        "An integer variable, such as n, is written as a sum of 0-1 variables. The 0-1 variable n:4 adds 4 to n "
        "when it is 1.",
    ),
]
_MARKS = [
    Term(
        "1  0  ·",
        "The variable is 1, is 0, or is free (·), which means that it has no value yet.",
        "free",
    ),
    Term("F", "The variable is forced: a test has shown that it must be 1 in this branch.", "F, force"),
    Term("G", "The variable is excluded: a test has shown that it must be 0 in this branch.", "G, exclude"),
    Term("↓", "In the problem, this marks the variable that the search branches on."),
    Term("[-8]", "Brackets mark the coefficient that forces or excludes a variable."),
    Term("★", "This marks a feasible solution, in the tree and on the map of all combinations.", "solution"),
    Term("●", "On the map, this combination has been checked."),
    Term(
        "✗",
        "On the map, this combination has been ruled out. In the tree, ✗ marks a closed node. In the problem, it "
        "marks a violated constraint.",
    ),
    Term("▪", "On the map, this combination is in the branch that is searched next."),
    Term("○", "This combination, or this branch of the tree, is left for later."),
    Term("·", "On the map, this combination is still to do: it is neither checked nor ruled out."),
    Term("▶ 3", "In the tree, this step starts at this node, to which the search first came at step 3."),
    Term(
        "+12 nodes",
        "In the tree, a branch with 12 more nodes is folded to save room. Choose it to go to that branch.",
    ),
    Term("»", "This bar is too long to be drawn whole."),
    Term("↓  ›", "On the border of a panel, an arrow means that you can scroll that way to see more."),
    Term("◆  ┃", "On the line of all the steps, ◆ is this step, and ┃ is the start of a stage or a class."),
]
GENERAL = {"The search": _SEARCH, "Marks": _MARKS}
_TESTS = [
    Term(
        "Test BF",
        "This test calculates the reach of each constraint, and closes the branch if a reach is negative. It also "
        "uses the reaches to force or exclude variables, and then repeats. Each repetition is a round.",
        "BF",
    ),
    Term(
        "χ  ω",
        "These are used when Test BF examines one constraint at a time. χ (chi) marks the constraints that wait to "
        "be examined. A constraint is skipped if its reach is at least ω (omega), since it can then force or "
        "exclude nothing.",
        "χ, ω",
    ),
    Term(
        "Test GZ",
        "To satisfy a violated constraint, we must use up some slack of a second constraint. This test closes the "
        "branch if that slack is too small, even at the rate of the most efficient variable.",
        "GZ",
    ),
    Term(
        "Test P1",
        "This test is like Test GZ, but it uses each variable only once, and takes the most efficient first.",
        "P1",
    ),
    Term(
        "S1  w",
        "A surrogate constraint, such as S1, is made by multiplying each constraint by a weight (w) and adding "
        "them up. Every solution that we want must satisfy it.",
        "surrogate, w",
    ),
]
TESTS = {"The tests": _TESTS}
