"""The glossary of the symbols that staging uses."""

from balasviz.engine.method import Term

_TERMS = [
    Term("t", "The parameter. Each value is a stage, and the rows only loosen.", "t, stage"),
    Term(
        "y  ȳ", "The slacks at the last stage (could it ever work?) and at this one (does it work now?).", "ȳ"
    ),
    Term("F̄  Ḡ", "Forced and excluded at this stage. They include F and G.", "F̄, Ḡ"),
    Term("~3", "x3 is set aside: 0 for this stage only. The paper writes -(n + 3).", "~, set aside"),
    Term(
        "Φ  ▶", "Phi: the record of the stage before, and its read head. Replaying it is the φ-cycle.", "Φ, φ"
    ),
    Term(
        "Ψ  ▮", "Psi: the record being written, and its write head. Searching a gap is the ψ-cycle.", "Ψ, ψ"
    ),
    Term(
        "number", "With detail on, each note has the number that the paper writes for it.", "paper's number"
    ),
    Term("add(j)", "Set x_j = 1. The paper writes j.", "add("),
    Term("out(j)", "x_j = 1 is closed for good. The paper writes n + j.", "out("),
    Term(
        "sol(c)", "Feasible at the last stage but not yet; then go back c levels. The paper writes -c.", "sol"
    ),
    Term("gap(c)", "Search on from here; then go back c levels. The paper writes -(n + c).", "gap"),
    Term("CDBL  ✗", "Go back, and close the branch for good.", "CDBL"),
    Term("ODBL  ○", "Go back, and leave a gap open for a later stage.", "ODBL"),
    Term("○ sol", "In the tree: its combination waits in the record. ○ open is a gap being searched again."),
    Term("✗add(j)", "A note that this step rubs out of Ψ."),
]
STAGING = {"Staging": _TERMS}
