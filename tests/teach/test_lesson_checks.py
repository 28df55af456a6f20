"""`lesson --check` passes a sound lesson of format 2, and fails each copy of it that has one fault."""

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
    assert check(LESSON).stdout.endswith("3 pages, 1 question, 2 claims\n")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        # What the text points at is not on the screen.
        (
            "[-7](=y:food)",
            "[-3](=y:food@1)",
            ":12:1: the text gives y:food as -3, but the screen shows -7 there",
        ),
        (
            "[-7](=y:food)",
            "[-3](~y:food@1)",
            ":12:1: the text gives y:food as -3, but the screen shows -7 there",
        ),
        ("[-7](=y:food)", "[5](=reach:cash)", ":12:1: reach:cash, which is 5, is not on this page's screen"),
        ("Each ★", "In [9](=steps) steps, each ★", ":22:1: steps, which is 9, is not on this page's screen"),
        ("the oven costs 7", "the oven costs 17", "the text has 17, which is not on this page's screen"),
        ("Each ★", "Each ○", "the text speaks of ○, and there is none"),
        ("step: end;", "step: 1;", "the text speaks of ★, and there is none"),  # the legend's does not count
        # The answer is on the screen before it is asked.
        (
            "step: 1 ",
            "step: 1; at: reach food ",
            "the answer, 4, is on the screen before it is asked, on page 2",
        ),
        ("What is that", "It is [4](~reach:food). What is that", "the answer, 4, is on the screen"),
        ("costs 7.", "costs 7. It will get to [4](~reach:food@1).", "before it is asked, on page 1"),
        # A term is used before it is explained.
        ("Food has", "Mind the reach. Food has", "the text uses 'reach' before it is explained"),
        ("**slack**", "slack", "the text uses 'slack' before it is explained"),
        ("## The end", "## The end of Γ", "the text uses 'Γ' before it is explained"),
        ("show: map", "show: map | gamma", "a panel uses 'Γ' before it is explained"),
        # It does not fit.
        ("costs 7.", "costs 7." + " And so on." * 150, "this text does not fit at 80×24"),
        ("show: limits", "show: limits / problem / code / map", "does not fit at 80×24"),
        # Its directions are wrong.
        ("format: 2", "format: 3", ":2:1: this lesson has format 3, and this balasviz reads formats 1 and 2"),
        ("format: 2", "format: 2; assumes: stagign", "Did you mean staging?"),
        (
            "step: 1 ",
            "step: 1; detail: 2 ",
            ":15:1: there is no direction called detail. That is in format 1",
        ),
        ("step: 1 ", "step: 1; at: mvoe ", "no moment called mvoe"),
        ("step: end;", "choose: urn; step: end;", "step 1 cannot branch on urn"),
        ("show: limits", "show: limits |", "expected panels"),
        ("ask: reach food", "ask: try", "1 to 9 parts"),
        ("ask: reach food", "ask: value level", "no hint is built in for level"),
        ("<!-- ask: reach food -->\n", WHY.replace("right: yes", "note"), "mark exactly one"),
        ("<!-- ask: reach food -->\n", "<!-- ask: all -->\n### record\n", "never asks about 'record'"),
    ],
)
def test_each_fault_is_found(check, old, new, message):
    assert LESSON.count(old) == 1
    result = check(LESSON.replace(old, new))
    assert result.exit_code == 2 and message in result.stderr


def test_a_move_that_an_earlier_picture_shows_is_given_away(check):
    asked = LESSON + "## Which way?\n<!-- step: 2; show: limits -->\nDown, or back?\n<!-- ask: move -->\n"
    assert "the answer, back, is on the screen before it is asked, on page 3" in check(asked).stderr
    assert check(asked.replace("show: map", "show: limits").replace("★", "one")).exit_code == 0


def test_a_term_may_come_from_a_lesson_that_an_assumed_one_assumes(check):
    using_gamma = LESSON.replace("show: map", "show: map | gamma")
    assert check(using_gamma.replace("format: 2", "format: 2; assumes: test-bf")).exit_code == 0
    assert "'Γ'" in check(using_gamma.replace("format: 2", "format: 2; assumes: staging")).stderr


def test_a_figure_that_the_text_works_out_need_not_be_shown(check):
    assert check(LESSON.replace("Each ★", "In [9](~steps) steps, or `20 - 11`, each ★")).exit_code == 0


def test_format_1_is_not_held_to_these_checks(check):
    old = LESSON.replace("format: 2", "format: 1").replace("**slack**", "slack, ○ or 17")
    assert check(old).exit_code == 0
