"""`lesson --check` passes a sound lesson of format 2, and fails each copy of it that has one fault."""

import re

import pytest

LESSON = """# Mine
<!-- format: 2; options: --find feasible --tests reach -->

## Room to spare
<!-- show: limits -->
```problem
minimize urn + oven + pan
subject to
 cash: 3urn + 7oven + 2pan <= 5
 food: 4urn + 4oven + 3pan >= 7
```
A row's **slack** is what it has to spare. Food has [-7](=y:food), and the oven costs 7.

## The best case
<!-- step: 1 -->
The **reach** (**r**) adds all that could be given. What is that of food?
<!-- ask: reach food -->
It is [4](=reach:food).

## The end
<!-- step: end; show: map -->
Each ★ is a **solution**, once no variable is **free**.
"""
WHY = """<!-- ask: why -->
### One
No.
### Two
<!-- right: yes -->
"""


@pytest.fixture
def check(command, tmp_path):
    def run(text):
        (tmp_path / "mine.md").write_text(text, encoding="utf-8")
        return command("lesson", "--check", tmp_path / "mine.md")

    return run


def test_the_sound_lesson_passes(check):
    assert check(LESSON).stdout.endswith(
        "3 pages and 1 question. The solver confirms 2 claims in the text.\n"
    )


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        # What the text points at is not on the screen.
        (
            "[-7](=y:food)",
            "[-3](=y:food@1)",
            ":12:1: the text says that y:food is -3, but this page's screen shows -7 for it",
        ),
        (
            "[-7](=y:food)",
            "[-3](~y:food@1)",
            ":12:1: the text says that y:food is -3, but this page's screen shows -7 for it",
        ),
        (
            "[-7](=y:food)",
            "[5](=reach:cash)",
            ":12:1: the text says that reach:cash is 5, but this page's screen does not",
        ),
        (
            "Each ★",
            "In [9](=steps) steps, each ★",
            ":22:1: the text says that steps is 9, but this page's screen does not",
        ),
        (
            "the oven costs 7",
            "the oven costs 17",
            "mentions the number 17, but this page's screen does not show it",
        ),
        ("Each ★", "Each ○", "mentions the mark ○, but this page's screen does not"),
        ("step: end;", "step: 1;", "mentions the mark ★, but"),  # The legend's does not count.
        # The answer is on the screen before it is asked.
        (
            "step: 1 ",
            "step: 1; at: reach food ",
            "page 2 shows the answer to this question (4) before",
        ),
        ("What is that", "It is [4](~reach:food). What is that", "shows the answer to this question (4)"),
        ("costs 7.", "costs 7. It will get to [4](~reach:food@1).", "page 1 shows the answer"),
        # A term is used before it is explained.
        ("Food has", "Mind the reach. Food has", "the text uses 'reach' before the lesson explains it"),
        ("**slack**", "slack", "the text uses 'slack' before the lesson explains it"),
        ("## The end", "## The end of Γ", "the text uses 'Γ' before the lesson explains it"),
        ("show: map", "show: map | gamma", "a panel uses 'Γ' before the lesson explains it"),
        # It does not fit.
        ("costs 7.", "costs 7." + " And so on." * 150, "this text does not fit on a screen of 80×24"),
        ("show: limits", "show: limits / problem / code / map", "does not fit on a screen of 80×24"),
        # Its directions are wrong.
        (
            "format: 2",
            "format: 3",
            ":2:1: this lesson has format 3, but this version of balasviz reads only formats 1 and 2",
        ),
        ("format: 2", "format: 2; assumes: stagign", "Did you mean staging?"),
        (
            "step: 1 ",
            "step: 1; detail: 2 ",
            ":15:1: the direction 'detail:' works only in format 1, but this lesson has format 2",
        ),
        ("step: 1 ", "step: 1; at: mvoe ", "no moment called mvoe"),
        ("step: end;", "choose: urn; step: end;", "step 1 cannot branch on urn"),
        ("show: limits", "show: limits |", "cannot read the list of panels"),
        ("ask: reach food", "ask: try", "1 to 9 parts, but this page has 0"),
        ("Each ★", "### More\nEach ★", "can have ### headings"),
        ("ask: reach food", "ask: value level", "no hint of its own for a question about level"),
        ("<!-- ask: reach food -->\n", WHY.replace("right: yes", "note"), "exactly one right answer"),
        (
            "<!-- ask: reach food -->\n",
            "<!-- ask: all -->\n### record\n",
            "'### record' is not a kind of question",
        ),
    ],
)
def test_each_fault_is_found(check, old, new, message):
    assert LESSON.count(old) == 1
    result = check(LESSON.replace(old, new))
    assert result.exit_code == 2 and message in result.stderr


def test_a_move_that_an_earlier_picture_shows_is_given_away(check):
    asked = LESSON + "## Which way?\n<!-- step: 2; show: limits -->\nDown, or back?\n<!-- ask: move -->\n"
    assert re.search(r"page 3 shows the answer to this question \(back(track)?\)", check(asked).stderr)
    assert check(asked.replace("show: map", "show: limits").replace("★", "one")).exit_code == 0


def test_a_term_may_come_from_a_lesson_that_an_assumed_one_assumes(check):
    using_gamma = LESSON.replace("show: map", "show: map | gamma")
    assert check(using_gamma.replace("format: 2", "format: 2; assumes: test-bf")).exit_code == 0
    assert "'Γ'" in check(using_gamma.replace("format: 2", "format: 2; assumes: staging")).stderr


def test_a_figure_that_the_text_works_out_need_not_be_shown(check):
    assert check(LESSON.replace("Each ★", "In [9](~steps) steps, or `20 - 11`, each ★")).exit_code == 0


def test_the_number_of_a_constraint_need_not_be_shown(check):
    assert check(LESSON.replace("costs 7.", "costs 7. So says constraint 17.")).exit_code == 0


def test_format_1_is_not_held_to_these_checks(check):
    old = LESSON.replace("format: 2", "format: 1").replace("**slack**", "slack, ○ or 17")
    assert check(old).exit_code == 0


def test_a_forced_move_needs_no_explanation_but_a_forced_variable_does(check):
    lesson = """# Mine
<!-- format: 2; assumes: shifting-units; problem: balas2; options: --algorithm shift --additions 2a -->

## A shift
<!-- step: 3; at: move; show: classes -->
The table marks a forced shift.
"""
    assert check(lesson).exit_code == 0
    assert "the text uses 'force'" in check(lesson.replace("forced shift", "forced variable")).stderr
