"""What `why` says about one combination, in the command and in the stepper."""

import json

import pytest
from screens import stepper, synchronous, using

FIXED = "minimize x1 + x2\nx2 = 1\nx1 + x2 >= 2\n"


@pytest.mark.parametrize(
    ("words", "ending"),
    [
        ("x1,x3", "z = 9. The optimum, z = 8, is better."),
        ("x3,x4", "z = 10. The optimum, z = 8, is better."),
        ("x1,x2", "z = 8. That is the optimum."),
        ("x1,x3 --max-steps 3", "z = 9. That is the best value so far."),
        ("x3,x4 --max-steps 4", "z = 10. The best solution so far, with z = 9, is better."),
    ],
)
def test_a_value_is_called_the_optimum_only_once_it_is_proved(command, words, ending):
    result = command("why", "first", *words.split())
    assert (result.exit_code, result.stdout.endswith(ending + "\n")) == (0, True), result.stdout


def test_a_long_search_is_not_finished_just_for_the_comparison(command, monkeypatch):
    monkeypatch.setattr("balasviz.cli.solving._SECONDS_TO_FINISH", 0)
    assert "best value so far" in command("why", "first", "x1,x3").stdout


@pytest.mark.parametrize(
    ("typed", "plain"), [("{x1, x3}", "x1,x3"), (" { x4 } ", "x4"), ("∅", "none"), ("{}", "none")]
)
def test_the_notation_that_is_printed_can_be_typed(command, typed, plain):
    assert command("why", "first", typed).stdout == command("why", "first", plain).stdout != ""
    assert command("solve", "first", "--start", typed).exit_code == 0


@pytest.mark.parametrize("method", ["bg", "sbg", "shift", "best-completion"])
def test_a_fixed_variable_is_not_added_in_silence(command, method):
    def told(*words):
        return command("why", "-", *words, "--algorithm", method, input=FIXED).stdout

    record = json.loads(told("x1", "--json"))
    assert (record["fate"], record["rows"]) == ("infeasible", ["1", "2"])
    assert told("x1").startswith("Why not {x1}?")
    assert json.loads(told("x2", "--json"))["rows"] == ["2"]
    assert json.loads(told("x1,x2", "--json"))["fate"] == "solution"


def test_a_variable_that_bounds_fix_or_keep_from_0(command):
    text = "min a + b + n\nst\na + n >= 1\nbounds\nb = 0\n2 <= n <= 3\nbinary a b\ngeneral n"
    result = command("why", "-", "a,b", input=text)
    assert "requires b = 0, but this combination has b = 1" in result.stdout
    assert "Row" not in result.stdout
    assert "nearest to 0: n = 2" in result.stderr


def test_a_constraint_has_the_same_number_everywhere(command, tmp_path):
    text = "minimize a + b + c\nc = 1\na + b <= 1e30\nneed: a + c >= 1\na + b + c >= 3\n"
    assert json.loads(command("why", "-", "c", "--json", input=text).stdout)["rows"] == ["4"]
    assert "y(need)  y4" in command("trace", "-", input=text).stdout
    (tmp_path / "w.txt").write_text(
        f"{text}work\na=0: row 4\nb=0: row 4\nc=0: row 1\na=0 c=0: row 3\na=1 b=1 c=1: solution"
    )
    assert json.loads(command("mark", tmp_path / "w.txt", "--json").stdout)[0]["status"] == "right"


@synchronous
async def test_under_hold_an_answer_reveals_nothing_and_keeps_the_place():
    async with using(stepper("first", step=2), (120, 36)) as user:
        await user.press("h")
        before = user.screen
        for combination, answer in (
            ("x1,x3", "no step has"),
            ("x1,x2", "no step has"),
            ("none", "no step has"),
        ):
            await user.press("w")
            await user.enter(combination)
            await user.sees(answer)
            assert "step 2 · no solution yet" in user.screen
            assert "optimum," not in user.screen
            await user.press("escape")
            assert user.screen == before
        await user.press("right", "w")
        await user.enter("x1,x3")
        await user.sees("Step 2 recorded it")
        assert "best value so far" in user.screen


@synchronous
async def test_esc_returns_from_the_step_that_settles_a_combination():
    async with using(stepper("first", step=1), (120, 36)) as user:
        await user.press("d", "right")
        before = user.screen
        await user.press("w")
        await user.enter("{x3, x4}")
        await user.sees("z = 10. The optimum,")
        assert "step 3" in user.screen
        await user.press("escape")
        assert user.screen == before


def test_figures_under_stages_are_said_to_be_for_the_last_one(command):
    assert "At the last stage: Every row holds" in command("why", "hike", "tent,lamp,rope").stdout


@synchronous
async def test_an_experiment_after_an_answer_starts_at_the_step_on_the_screen():
    async with using(stepper("first", step=5), (120, 36)) as user:
        await user.press("w")
        await user.enter("x1,x3")
        await user.sees("Step 2 recorded it")
        shown = user.app.screen.cursor
        shown.show_reply(shown.reply, 1)  # Step 1 has a choice of variable, and step 2 has none.
        await user.press("b")
        assert shown.number == 1
