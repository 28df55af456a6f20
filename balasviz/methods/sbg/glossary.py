"""The symbols of staging, in words."""

STAGING = {
    "Staging": [
        ("t", "The parameter. Each value is a stage, and the rows only loosen."),
        ("y  ȳ", "The slacks at the last stage (could it ever work?) and at this one (does it work now?)."),
        ("F̄  Ḡ", "Forced and excluded at this stage. They include F and G."),
        ("~3", "x3 is set aside: 0 for this stage only. The paper writes -(n + 3)."),
        ("Φ  ▶", "Phi: the record of the stage before, and its read head. Replaying it is the φ-cycle."),
        ("Ψ  ▮", "Psi: the record being written, and its write head. Searching a gap is the ψ-cycle."),
        ("add(j)", "Set x_j = 1. The paper writes j."),
        ("out(j)", "x_j = 1 is closed for good. The paper writes n + j."),
        ("sol(c)", "Feasible at the last stage but not yet; then go back c levels. The paper writes -c."),
        ("gap(c)", "Search on from here; then go back c levels. The paper writes -(n + c)."),
        ("CDBL  ✗", "Go back, and close the branch for good."),
        ("ODBL  ○", "Go back, and leave a gap open for a later stage."),
        ("○ sol", "In the tree: its combination waits in the record. ○ open is a gap being searched again."),
        ("✗add(j)", "A note that this step rubs out of Ψ."),
    ],
}
