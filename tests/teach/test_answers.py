"""Typed answers are read as they were meant, or refused."""

from fractions import Fraction

import pytest
from helpers import run_of

from balasviz.explain.story import story_of
from balasviz.methods.enumeration.gamma import SET_NAMES, read_gamma
from balasviz.methods.enumeration.sbg.tape_question import what_is_written
from balasviz.methods.nodes.questions import OUTCOMES
from balasviz.methods.shifting.questions import read_positions
from balasviz.problem.errors import InputError
from balasviz.teach import answers
from balasviz.teach.question import Attempt


@pytest.mark.parametrize(
    ("typed", "value"),
    [("1,024", 1024), ("-12,345.5", Fraction(-24691, 2)), ("1,5", Fraction(3, 2)), ("0,125", Fraction(1, 8))],
)
def test_a_comma_in_a_number(typed, value):
    assert answers.number(typed) == value


@pytest.mark.parametrize("typed", ["not feasible", "no solution", "it isn't a solution"])
def test_a_denial_is_not_read_as_its_opposite(typed):
    with pytest.raises(InputError):
        answers.word(typed, OUTCOMES)


def test_a_denial_that_is_an_answer():
    assert (
        answers.word("no better", OUTCOMES) == "bound"
        and answers.word("no", [answers.YES, answers.NO]) == "no"
    )


def test_a_set_of_the_first_variable():
    words = story_of(run_of("first")).words
    assert answers.variables(words, "F = 1", SET_NAMES) == {1} and read_gamma(words, "Γ = 1") == (1,)
    assert answers.variables(words, "x3 = 1", SET_NAMES) == {3}


def test_a_position_is_an_integer():
    assert read_positions("1,3") == {1, 3}
    with pytest.raises(InputError, match="as an integer"):
        read_positions("1.3")


@pytest.mark.parametrize(("typed", "verdict"), [("gap(1)", "right"), ("-5", "right"), ("sol(5)", "wrong")])
def test_two_notes_with_one_number_are_told_apart(typed, verdict):
    run = run_of("hike")
    attempt = Attempt(what_is_written(story_of(run).words, list(run.steps())[3]))
    attempt.answer(typed)
    assert attempt.result == verdict
