"""Every sum that an explanation writes out must add up, and must start from the state of the run.

Each method's own sentence tests recalculate its figures in full. This test holds for any wording, and any method.
"""

import re
from fractions import Fraction

import pytest
from helpers import random_problem
from pictures import replay_of

from balasviz.methods import CATALOGUE

NUMBER = r"-?\d+(?:\.\d+)?(?:/\d+)?"
NOTE = r"(?: \([^()]*\))?"  # A term may be followed by its source in brackets.
SUM = re.compile(rf"(?<![\w.:/′])({NUMBER}){NOTE}((?: [-+] {NUMBER}{NOTE})+) = ({NUMBER})(?![\w/])")
TERM = re.compile(rf" ([-+]) ({NUMBER}){NOTE}")
SLACK = re.compile(r"[Cc]onstraint (\d+) has slack (-?\d+)")
RUNS = [
    *((f"--algorithm {method.name}", False) for method in CATALOGUE.methods),
    ("--tests bf-rows,pair,gz,p1", False),
    ("--find feasible", True),
    ("", True),
]


def sums_in(text):
    """Yield the terms and the total of each sum in the text."""
    for first, rest, total in SUM.findall(text):
        terms = [Fraction(term) if sign == "+" else -Fraction(term) for sign, term in TERM.findall(rest)]
        yield [Fraction(first), *terms], Fraction(total)


def combination_of(step):
    """Return the variables that are 1 in the combination that the step examines, under any method."""
    if hasattr(step, "examination"):
        return step.examination.combination
    return step.combination.units if hasattr(step, "combination") else step.state.branch.ones


def test_the_reader_of_sums_finds_a_wrong_one():
    text = "The slack is -5 - 1 (x4 = 0) + 5 (x3 = 1) = -2, with x1 = 1, and 3 + 4 = 7."
    assert [sum(terms) == total for terms, total in sums_in(text)] == [False, True]


@pytest.mark.parametrize(("flags", "staged"), RUNS)
def test_each_sum_adds_up_and_each_slack_is_that_of_the_step(flags, staged):
    sums = slacks_checked = 0
    for seed in range(80):
        replay = replay_of(random_problem(seed, staged), flags)
        run, story = replay.run, replay.story
        labels = [constraint.label for constraint in run.form.constraints]
        for step in map(replay.timeline.step, range(replay.timeline.count)):
            used = run.form.a[:, list(combination_of(step))].sum(axis=1).tolist()
            slacks = [side - amount for side, amount in zip(run.rhs, used, strict=True)]
            lag = getattr(step, "lag", [0] * len(slacks))
            for caption in story.summary(step), *story.details(step):
                for terms, total in sums_in(caption.text):
                    assert sum(terms) == total, (seed, caption.text)
                    sums += 1
                for label, stated in SLACK.findall(caption.text):
                    i = labels.index(label)
                    assert int(stated) in (slacks[i], slacks[i] - lag[i]), (seed, caption.text)
                    slacks_checked += 1
    assert sums > 30 and slacks_checked > 10
