"""What `why` says about one combination, in the command and in the stepper."""

import json
import shlex

import pytest
from screens import stepper, synchronous, using

FIXED = "minimize x1 + x2\nx2 = 1\nx1 + x2 >= 2\n"


@pytest.mark.parametrize(
    ("words", "ending"),
    [
        ("x1,x3", "z = 3 + 6 = 9. An optimal solution has z = 8, which is better."),
        ("x3,x4", "z = 6 + 4 = 10. An optimal solution has z = 8, which is better."),
        ("x1,x2", "z = 3 + 5 = 8. No feasible solution has a better z, so this solution is optimal."),
        ("x1,x3 --max-steps 3", "z = 3 + 6 = 9. No solution found so far has a better z."),
        ("x3,x4 --max-steps 4", "z = 6 + 4 = 10. The best solution so far has z = 9, which is better."),
    ],
)
def test_a_value_is_called_the_optimum_only_once_it_is_proved(command, words, ending):
    result = command("why", "first", *words.split())
    assert (result.exit_code, f"{ending} Step " in result.stdout) == (0, True), result.stdout


def test_a_long_search_is_not_finished_just_for_the_comparison(command, monkeypatch):
    monkeypatch.setattr("balasviz.cli.solving._SECONDS_TO_FINISH", 0)
    assert "No solution found so far has a better z" in command("why", "first", "x1,x3").stdout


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
    assert told("x1").startswith("What happened to the combination {x1}?")
    assert json.loads(told("x2", "--json"))["rows"] == ["2"]
    assert json.loads(told("x1,x2", "--json"))["fate"] == "solution"


def test_a_variable_that_bounds_fix_or_keep_from_0(command):
    text = "min a + b + n\nst\na + n >= 1\nbounds\nb = 0\n2 <= n <= 3\nbinary a b\ngeneral n"
    result = command("why", "-", "a,b", input=text)
    assert "requires b = 0, but this combination has b = 1" in result.stdout
    assert "is violated" not in result.stdout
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
            ("none", "checked this combination, but did not record"),
        ):
            await user.press("w")
            await user.enter(combination)
            await user.sees(answer)
            assert ("Step 0 of the search" in user.screen) == (combination == "none")
            assert "step 2 · no solution yet" in user.screen
            assert "optimal" not in user.screen
            await user.press("escape")
            assert user.screen == before
        await user.press("right", "w")
        await user.enter("x1,x3")
        await user.sees("checked this combination, and recorded")
        assert "Step 2 of the search" in user.app.screen.cursor.reply.text
        assert "No solution found so far has a better z." in user.app.screen.cursor.reply.text


@synchronous
async def test_esc_returns_from_the_step_that_settles_a_combination():
    async with using(stepper("first", step=1), (120, 36)) as user:
        await user.press("d", "right")
        before = user.screen
        await user.press("w")
        await user.enter("{x3, x4}")
        await user.sees("Step 3 of the search")
        assert (
            "Step 3 of the search (method: implicit enumeration) ruled out"
            in user.app.screen.cursor.reply.text
        )
        assert "= 10. An optimal solution has" in user.app.screen.cursor.reply.text
        assert "step 3" in user.screen
        await user.press("escape")
        assert user.screen == before


def test_figures_under_stages_are_said_to_be_for_the_last_one(command):
    told = command("why", "hike", "tent,lamp,rope").stdout
    assert "This answer is for the last stage, t = 3." in told


@pytest.mark.parametrize("method", ["bg", "additive", "shift"])
def test_a_sum_has_the_terms_that_were_typed(command, method):
    text = "max 2 a - 3 b + 0.5 n + 10\nst\na + b + n <= 9\nbounds\n2 <= n <= 5\nbinary a b\ngeneral n"
    told = command("why", "-", "a,b,n=3", "--algorithm", method, input=text).stdout
    assert "z = 2 - 3 + 1.5 + 10 = 10.5." in told


def test_a_complemented_variable_is_given_as_it_was_typed(command):
    told = command("why", "knapsack", "camera", "--algorithm", "additive").stdout
    assert "no combination with tent = 0 and book = 0 is" in told and "′" not in told


def test_a_binary_digit_of_an_integer_is_explained(command):
    told = command(
        "why", "-", "b", input="max 4a + 7b\na + b <= 5\n3a + 8b <= 29\nall variables integer"
    ).stdout
    assert " a:4 = 0" in told and " b:2 = 0" in told
    assert "The search writes each integer with 0-1 variables. For example, a:4 = 1 adds 4 to a." in told


def test_the_command_for_seeing_the_step_repeats_the_options(command, tmp_path):
    path = tmp_path / "my problem.txt"
    path.write_text(command("examples", "first").stdout)
    options = ["--find", "one", "--tests", "bf,gz", "--encoding", "utf-8"]
    step = json.loads(command("why", path, "x4", *options, "--json").stdout)["step"]
    advice = command("why", path, "x4", *options).stdout.splitlines()[-1].partition("run: ")[2]
    assert shlex.split(advice) == ["balasviz", "run", str(path), *options, "--step", str(step)]


def test_a_combination_that_is_dropped_from_the_tape_was_checked_first(command):
    text = "min 5 a + 2 b\nst\na + b >= 1\n3 a + b <= 1 + t\nstages t = 0, 2"
    told = command("why", "-", "a", "--tests", "none", "--branch", "first", input=text).stdout
    assert (
        "Step 2 of the search (method: staging) checked this" in told and "kept it for a later stage" in told
    )
    assert "dropped it, because a solution at least as good had been found" in told


@synchronous
async def test_an_experiment_after_an_answer_starts_at_the_step_on_the_screen():
    async with using(stepper("first", step=5), (120, 36)) as user:
        await user.press("w")
        await user.enter("x1,x3")
        await user.sees("Step 2 of the search")
        shown = user.app.screen.cursor
        assert "Step 2 of the search (method: implicit enumeration) checked" in shown.reply.text
        shown.show_reply(shown.reply, 1)  # Step 1 has a choice of variable, and step 2 has none.
        await user.press("b")
        assert shown.number == 1
