"""Each usual slip gets a hint of its own, with the student's figure in it."""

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
# (the run, the step, the question) → each wrong answer, with a part of its hint. 987 matches no slip.
SLIPS = {
    ("bg", 9, "slack 1"): {
        "8": "Your 8 is the slack before the move",
        "13": "Your 13 moves the slack the wrong way",
        "-5": "Your -5 forgets the slack that was there. Start from 8",
        "2": "Your 2 leaves out x1",
        "-3": "Your -3 has the wrong sign",
        "987": "Start from 8: x1 gives 1 and x3 takes 6",
    },
    ("sbg", 2, "slack-now 1"): {"4": "Your 4 starts from y, 7. Start from 3"},
    ("sbg", 2, "reach-now 1"): {"7": "Your 7 starts from y, 7. Start from 3"},
    ("sbg", 2, "reach 1"): {"3": "Your 3 starts from ȳ, 3. Start from 7"},
    ("bg", 1, "reach 2"): {
        "10": "Your 10 forgets the slack. Start from -3",
        "-3": "Your -3 is the slack now",
        "13": "Your 13 starts from 3, but the slack is -3",
        "5": "Your 5 lets x4 take from the row",
        "1": "Your 1 leaves out x3, which gives 6",
        "-7": "Your -7 has the wrong sign",
        "987": "Start from the slack, -3: x1 gives 4 and x3 gives 6",
    },
    ("bg", 7, "reach 1 2"): {"2": "Your 2 counts x1, which is not free"},
    ("bg", 9, "reach 1 2"): {"9": "Your 9 leaves out x3. It is forced, so it takes 6"},
    ("bg", 0, "value v x3"): {
        "-1": "Your -1 counts a slack that is positive",
        "-9": "Your -9 adds up the slacks as they are",
        "0": "Your 0 leaves out row 2",
        "3": "Your 3 has the wrong sign",
        "987": "With x3 at 1, the slacks would be 2 and -3",
    },
    ("bg", 7, "F"): {
        "none": "Row 2 has a reach of 3. Which variable gives it more?",
        "1": "x1 is not free",
        "4": "x4 is decided, but the other way",
    },
    ("bg", 7, "G"): {"none": "go round again. In round 2, row 1 has a reach of 1"},
    ("bg", 1, "F"): {"3": "x3 gives 6, and that is not more than the reach of row 2, 7"},
    ("sbg", 2, "Fbar"): {"none": "Your ∅ is what y decides. Now test on ȳ"},
    ("bg", 1, "branch"): {"2": "x2 is not free", "4": "add up to -5", "1 3": "exactly one variable"},
    ("bg", 6, "gamma"): {
        "2": "Your 2 drops x1",
        "-2": "Your -2 goes back too far",
        "2 -1 -3": "keeps what came after x1",
        "1": "Γ is 2, 1, -3. Find the latest 1",
    },
    ("bg", 7, "gamma"): {
        "-4 3": "has only the new entries",
        "2 -1 3": "leaves out x4",
        "2 -1 3 -4": "not their order",
    },
    ("bg", 8, "gamma"): {"2 -1 -4 -3": "goes back 1 level, which is too few: x3 was forced"},
    ("reach", 2, "move"): {
        "close": "The slack of row 1 is -1 at this stage (ȳ), but 2 at the last stage (y)",
        "down": "Row 1 has ȳ = -1",
    },
    ("reach", 6, "move"): {"down": "needs a free variable", "gap": "no variable is free"},
    ("reach", 11, "move"): {"gap": "Test on y first: row 2 has y = -5"},
    ("reach", 1, "psi"): {"add(1)": "Your add(x1) lacks a note. With x1", "sol(0) add(1)": "not their order"},
    ("reach", 3, "psi"): {"add(2) sol(0)": "has a note too many: with x2, every row holds now"},
    ("reach", 2, "psi"): {
        "out(1)": "Your out(x1) closes the branch for good",
        "gap(2)": "Your gap(2) goes back 2 levels, and this step goes back 1",
    },
    ("reach", 7, "psi"): {
        "gap(1)": "leaves the branch open",
        "none": "leaves no trace",
        "out(2)": "2 levels",
    },
    ("reach", 12, "psi"): {"none": "forgets add(x1)"},
    ("reach", 13, "psi"): {"sol(0)": "would check it again"},
    ("reach", 14, "psi"): {"gap(2)": "copies the gap"},
    ("sbg", 2, "psi"): {"out(3) out(4) add(1)": "puts x3 and x4 out for good, but only ȳ excludes that"},
    ("sbg", 3, "psi"): {
        "gap(2)": "Your gap(2) would skip a branch: x1 was forced only for now",
        "gap(1)": "Your gap(1) is the first note only",
    },
    ("sbg", 4, "psi"): {"add(3) add(4)": "lacks a note for x1, which y excludes for good"},
    ("sbg", 5, "psi"): {
        "out(3)": "Your out(x3) would rub out gap(1), which must stay",
        "gap(1)": "Your gap(1) is that note as it was",
        "gap(3)": "Your gap(3) goes back 4 levels, and this step goes back 3",
    },
    ("shift", 4, "held-reach 1"): {
        "-4": "Your -4 is the slack now",
        "6": "Your 6 is the help alone",
        "-5": "Your -5 leaves out place 4",
        "987": "the slack is -7. At best, x1 gives 2 and x4 gives 4",
    },
    ("shift", 3, "child-slack 1"): {
        "1": "Your 1 is the parent's slack",
        "6": "Your 6 has both signs turned",
        "2": "Your 2 forgets that the unit leaves place 2",
        "-5": "Your -5 forgets that the unit arrives at place 3",
        "987": "Start from 1. Leaving, it takes back 6",
    },
    ("shift", 2, "free"): {
        "2": "Position 0 always holds a unit",
        "0 1 2": "no unit at 1",
        "0": "One is missing",
    },
    ("shift", 2, "moving"): {"0 2": "If unit 0 stays, can row 1 hold?"},
    ("nodes", 3, "reach 2"): {
        "-2": "Your -2 is the slack now",
        "6": "Your 6 forgets the slack",
        "0": "Your 0 leaves out x3",
        "987": "Start from the slack, -2",
    },
    ("gz", 3, "value price"): {
        "5": "Your 5 is the price of all of x5",
        "20/3": "uses the rate of x1, which is not the best",
        "4": "Your 4 has the rate upside down",
    },
    ("p1", 4, "value spent"): {"5": "Your 5 stops one purchase too soon", "3": "Your 3 is the help"},
    ("pair", 3, "value with-partner x1"): {"6": "Your 6 is", "15": "which is not the cheapest"},
}


def reply(run, step, asked, answer):
    cursor = Cursor(Replay(run_of(*RUNS[run])))
    cursor.go(step)
    attempt = Attempt(quiz_on(cursor.frame()).ask(*asked.split()))
    attempt.answer(answer)
    assert attempt.result == "wrong", answer
    return attempt.reply


@pytest.mark.parametrize(("run", "step", "asked"), SLIPS)
def test_each_slip_gets_its_own_hint(run, step, asked):
    for answer, hint in SLIPS[run, step, asked].items():
        assert hint in reply(run, step, asked, answer)
