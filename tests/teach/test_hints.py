"""Each usual mistake gets a hint of its own, with the student's figure in it."""

import pytest
from helpers import run_of

from balasviz.scene.cursor import Cursor
from balasviz.scene.replay import Replay
from balasviz.teach.question import Attempt
from balasviz.teach.quiz import quiz_on

RUNS = {
    "bg": ("min 7x1+3x2+8x3+7x4\nst\n-x1+x2+6x3+2x4<=8\n4x1+6x2+6x3-2x4>=9", "--find feasible"),
    "sbg": ("min 9x1+3x2+5x3+6x4\nst\n3x1+6x2+4x3+5x4<=9+4t\n3x1+5x2+5x3+2x4>=7\nstages t=0,1", ""),
    "reach": (
        "min 2x1+5x2+7x3+3x4\nst\n6x1+x2+x3+3x4<=5+3t\n6x1+5x2+x3+x4>=5\nstages t=0,1",
        "--find feasible --tests reach",
    ),
    "shift": (
        "min x1+2x2+3x3+5x4\nst\n2x1+6x2+x3+4x4>=7\nx1+x2+4x3+3x4>=4",
        "--algorithm shift --additions 2a",
    ),
    "nodes": ("best-completion", "--algorithm best-completion"),
    "gz": ("min 4x1+5x2+5x3+2x4+5x5\nst\n3x1+6x2+2x3+6x4+4x5>=11", "--tests bf,gz"),
    "p1": ("min x1+8x2+7x3+6x4+4x5\nst\nx1+2x2+x3+x4+x5>=3", "--tests bf,p1"),
    "pair": (
        "min 6x1+9x2+9x3+9x4+6x5\nst\n6x1+4x2+6x3+3x4+2x5>=9\n2x1+6x2+5x3+3x4+3x5>=10",
        "--tests bf,pair",
    ),
}
# (the run, the step, the question) → each wrong answer, with a part of its hint. 987 matches no mistake.
MISTAKES = {
    ("bg", 9, "slack 1"): {
        "8": "Your answer (8) is the slack before the move",
        "13": "(13) changes the slack in the wrong direction",
        "-5": "(-5) is only the change in the slack. Add it to the slack before the move, which is 8",
        "2": "(2) leaves out x1. Here x1 raises the slack by 1",
        "-3": "(-3) has the wrong sign",
        "987": "the slack is 8. In this move, x1 raises the slack by 1 and x3 lowers it by 6",
    },
    ("sbg", 2, "slack-now 1"): {"4": "(4) starts from 7, the slack at the last stage (y). Start from 3"},
    ("sbg", 2, "reach-now 1"): {"7": "(7) starts from 7, the slack at the last stage (y). Start from 3"},
    ("sbg", 2, "reach 1"): {"3": "(3) starts from 3, the slack at this stage (ȳ). Start from 7"},
    ("bg", 1, "reach 2"): {
        "10": "(10) is only the change in the slack. Add it to the present slack, which is -3",
        "-3": "(-3) is the present slack",
        "13": "(13) starts from 3, but the present slack is -3",
        "5": "(5) counts x4, which lowers the slack",
        "1": "(1) leaves out x3. But x3 can raise the slack by 6",
        "-7": "(-7) has the right size, but the wrong sign",
        "987": "slack is -3. In the best case, x1 raises the slack by 4 and x3 raises it by 6",
    },
    ("bg", 7, "reach 1 2"): {"2": "(2) counts x1. But x1 is not free"},
    ("bg", 9, "reach 1 2"): {"9": "(9) leaves out x3. But x3 is forced to 1, so it lowers the slack by 6"},
    ("bg", 0, "value v x3"): {
        "-1": "(-1) includes a positive slack",
        "-9": "(-9) adds up the negative slacks as they are now",
        "0": "(0) leaves out constraint 2, which has slack -3 when x3 = 1",
        "3": "(3) has the wrong sign. v is a sum of negative slacks, so type it with a minus sign",
        "987": "With x3 = 1, the slacks are 2 and -3",
    },
    ("bg", 7, "F"): {
        "none": "setting x3 to 1 raises this slack to -3 + 6 = 3. Without which free variable would this slack stay",
        "1": "x1 is not free",
        "4": "Constraint 1 can be satisfied only with x4 at 0",
    },
    ("bg", 7, "G"): {"none": "only with x3 at 1. Then constraint 1 has slack 7 - 6 = 1"},
    ("bg", 1, "F"): {"3": "Even with x3 = 0, setting x1 to 1 raises this slack to -3 + 4 = 1"},
    ("sbg", 2, "Fbar"): {"none": "has slack -2 at this stage (ȳ)"},
    ("bg", 1, "branch"): {"2": "x2 is not free", "4": "total violation is 5", "1 3": "exactly one variable"},
    ("bg", 6, "gamma"): {
        "2": "(2) leaves out x1. Keep it in Γ as -1",
        "-2": "(-2) backtracks too far",
        "2 -1 -3": "keeps the variables that came after x1",
        "1": "Γ is 2, 1, -3. This means x2 = 1, x1 = 1 and x3 = 0. "
        "The search backtracks to the nearest branch that is still to do, which is x1 = 0",
    },
    ("bg", 7, "gamma"): {
        "-4 3": "has only what this step adds",
        "2 -1 3": "leaves out x4. Write each variable that must be 0 with a minus sign: -4",
        "2 -1 3 -4": "in the wrong order",
    },
    ("sbg", 2, "gamma"): {
        "2 1": "leaves out x3 and x4. Write a variable that must be 0 only at this stage with the sign ~: ~3, ~4",
        "2 -3 -4 1": "with the sign ~: ~3, ~4",
    },
    ("bg", 8, "gamma"): {"2 -1 -4 -3": "tries x3 = 0, but x3 was forced to 1"},
    ("reach", 2, "move"): {
        "close": "The slack of constraint 1 is -1 at this stage (ȳ), but 2 at the last stage (y)",
        "down": "Constraint 1 has slack -1 at this stage (ȳ)",
    },
    ("reach", 6, "move"): {"down": "Is any variable still free", "gap": "no variable is free"},
    ("reach", 11, "move"): {"gap": "Look at constraint 2, whose slack is -5 at that stage"},
    ("reach", 1, "psi"): {
        "add(1)": 'Your answer "add(x1)" lacks a sol(0). After add(x1)',
        "sol(0) add(1)": "in the wrong order",
    },
    ("reach", 3, "psi"): {"add(2) sol(0)": "too many. After add(x2), the combination is already feasible"},
    ("reach", 2, "psi"): {
        "out(1)": '"out(x1)" tells later stages to keep x1 at 0, so they would skip this branch. '
        "But the slack of constraint 1 grows from -1 now to 2 at the last stage",
        "gap(2)": '"gap(2)" would backtrack 2 levels. This step backtracks 1 level, to set x1 back to 0',
    },
    ("reach", 7, "psi"): {
        "gap(1)": "keeps the branch for a later stage",
        "none": "does not show that the branch is closed",
        "out(2)": "2 levels",
    },
    ("reach", 12, "psi"): {"none": "does not copy add(x1)"},
    ("reach", 13, "psi"): {"sol(0)": "so its sol note is not copied"},
    ("reach", 14, "psi"): {"gap(2)": "the note is no longer needed, and is not copied"},
    ("sbg", 2, "psi"): {
        "out(3) out(4) add(1)": "only this stage needs that, so write no out note for x3 and x4"
    },
    ("sbg", 3, "psi"): {
        "gap(2)": "would make a later stage skip a branch. Only this stage needed x1 to be 1",
        "gap(1)": '"gap(1)" has only the first gap note',
    },
    ("sbg", 4, "psi"): {"add(3) add(4)": "lacks a note for x1, which must be 0 even at the last stage"},
    ("sbg", 5, "psi"): {
        "out(3)": '"out(x3)" would erase gap(1), but a gap note is never erased',
        "gap(1)": '"gap(1)" is the old note, unchanged',
        "gap(3)": '"gap(3)" would backtrack 4 levels. This step backtracks 3 levels',
    },
    ("shift", 4, "held-reach 1"): {
        "-4": "(-4) is the slack of this combination",
        "6": "(6) is only the change that the units make",
        "-5": "(-5) leaves out position 4",
        "987": "the slack is -7. In the best case, x1 raises the slack by 2 and x4 raises it by 4",
    },
    ("shift", 3, "child-slack 1"): {
        "1": "(1) is the slack before the shift",
        "6": "(6) changes the slack in the wrong direction",
        "2": "(2) leaves out one change: the unit leaves position 2",
        "-5": "(-5) leaves out one change: a unit arrives at position 3",
        "987": "the slack is 1. x2 becomes 0, which lowers the slack by 6",
    },
    ("shift", 2, "free"): {
        "2": "Include 0 in your answer",
        "0 1 2": "no unit (no 1) at position 1",
        "0": "left out a movable unit",
    },
    ("shift", 2, "moving"): {"0 2": "we never add a unit. Can constraint 1 still be satisfied"},
    ("nodes", 3, "reach 2"): {
        "-2": "(-2) is the present slack",
        "6": "(6) leaves out the present slack",
        "0": "(0) leaves out x3",
        "987": "Start from the slack, -2",
    },
    ("gz", 3, "value price"): {
        "5": "(5) is the whole cost of x5",
        "20/3": "uses the rate of x1. Another variable raises the slack more cheaply",
        "4": "(4) has the rate upside down",
    },
    ("p1", 4, "value spent"): {"5": "(5) stops one variable too soon", "3": "(3) is the rise in the slack"},
    ("pair", 3, "value with-partner x1"): {"6": "(6) is the cost of", "15": "must be the cheapest other"},
}


def reply(run, step, asked, answer):
    cursor = Cursor(Replay(run_of(*RUNS[run])))
    cursor.go(step)
    attempt = Attempt(quiz_on(cursor.frame()).ask(*asked.split()))
    attempt.answer(answer)
    assert attempt.result == "wrong", answer
    return attempt.reply


@pytest.mark.parametrize(("run", "step", "asked"), MISTAKES)
def test_each_mistake_gets_its_own_hint(run, step, asked):
    for answer, hint in MISTAKES[run, step, asked].items():
        assert hint in reply(run, step, asked, answer)
