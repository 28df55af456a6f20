"""The glossary of the symbols that staging uses."""

from balasviz.engine.method import Term

_TERMS = [
    Term(
        "stage, t",
        "Staging solves a problem several times, with looser constraints each time. Each time is a stage. A stage "
        "has its own value of the parameter t, or its own trial bound on z.",
        "t, stage",
    ),
    Term(
        "y  ȳ",
        "y is a constraint's slack at the last stage, and shows whether the constraint is ever satisfied. "
        "ȳ (y bar) is its slack at this stage, and shows whether it is satisfied now.",
        "ȳ",
    ),
    Term(
        "F̄  Ḡ",
        "F̄ is the set of variables that are forced to 1 at this stage, and Ḡ is the set of those that are excluded "
        "at this stage. They include F and G, which apply at every stage.",
        "F̄, Ḡ",
    ),
    Term(
        "~3",
        "The variable x3 is set aside: it is 0 at this stage, but may be 1 at a later stage. The paper writes "
        "-(n + 3), where n is the number of variables.",
        "~, set aside",
    ),
    Term(
        "tape",
        "A list of notes that describes the search of one stage, so that the next stage need not repeat it. The "
        "paper calls it a sequence of elements.",
    ),
    Term(
        "Φ  ▶",
        "Φ (phi) is the tape that this stage reads, and ▶ marks the note that is being read. The stage before wrote "
        "this tape. The paper calls reading it the φ-cycle.",
        "Φ, φ",
    ),
    Term(
        "Ψ  ▮",
        "Ψ (psi) is the tape that this stage writes, and ▮ marks where the next note goes. The paper calls the "
        "search of a gap the ψ-cycle.",
        "Ψ, ψ",
    ),
    Term(
        "number",
        "The paper writes each note as one number, which detail mode shows. Below, j is the number of the variable "
        "x, and n is the number of variables.",
        "paper's number",
    ),
    Term("add(x)", "This note says: set the variable x to 1. The paper writes j.", "add("),
    Term(
        "out(x)",
        "This note says: set the variable x to 0, because the branch with x = 1 is closed at every stage. The paper "
        "writes n + j.",
        "out(",
    ),
    Term(
        "sol(c)",
        "This note says: the combination here is not feasible yet, but will be at the last stage. Check it again, "
        "and then backtrack c levels. The paper writes -c.",
        "sol",
    ),
    Term(
        "gap(c)",
        "A gap is a branch that is left for a later stage. This note says: search the branch here, and then "
        "backtrack c levels. The paper writes -(n + c).",
        "gap",
    ),
    Term(
        "close ✗",
        "Backtrack, and never return to this branch, because no stage can find anything new in it. The paper writes "
        "CDBL.",
        "CDBL",
    ),
    Term(
        "leave ○",
        "Backtrack, and leave this branch as a gap for a later stage. The paper writes ODBL.",
        "ODBL",
    ),
    Term(
        "○ sol", "In the tree, this node's combination is kept on the tape as a sol note, for a later stage."
    ),
    Term("○ open", "In the tree, this node is a gap that the present stage is searching again."),
    Term(
        "new", "In the tree, the present stage has added this node. The other nodes come from earlier stages."
    ),
    Term("✗add(x)", "This step erases the note add(x) from the tape Ψ."),
]
STAGING = {"Staging": _TERMS}
