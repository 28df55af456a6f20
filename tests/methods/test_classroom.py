"""The forms that courses teach: additive with either rule for ties, best completion, and look-ahead."""

import pytest
from helpers import assert_resumes, assert_solves, brute_force, random_problem, run_of

from balasviz.explain.story import story_of

FORMS = ["--algorithm best-completion", "--algorithm look-ahead", "--algorithm additive --ties first"]


@pytest.mark.parametrize("flags", FORMS)
def test_it_agrees_with_brute_force(flags):
    for seed in range(400):
        problem = random_problem(seed)
        assert_solves(run_of(problem, flags), brute_force(problem))


@pytest.mark.parametrize("flags", FORMS)
def test_it_resumes_from_any_state(flags):
    for seed in range(40):
        assert_resumes(run_of(random_problem(seed, most=5), flags))


@pytest.mark.parametrize("flags", [*FORMS, "--tests none"])
def test_a_table_has_only_the_columns_of_its_method(flags):
    assert not {"F", "G"} & set(story_of(run_of("first", flags)).headings())
    assert {"F", "G"} <= set(story_of(run_of("first")).headings())


@pytest.mark.parametrize(
    "flags, cause",
    [
        ("--algorithm look-ahead --find optimal", "finds only one optimal solution"),
        ("--algorithm best-completion --tests bf", "--tests cannot be used with"),
        ("--ties first", "or use --algorithm additive"),
    ],
)
def test_an_option_that_a_form_cannot_use_is_refused(command, flags, cause):
    result = command("solve", "first", *flags.split())
    assert result.exit_code == 2 and cause in result.stderr
