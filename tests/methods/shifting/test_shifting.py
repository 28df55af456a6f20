import itertools

import pytest
from helpers import assert_resumes, assert_solves, brute_force, fixture, from_rows, random_problem, run_of

from balasviz import InputError
from balasviz.engine.driver import Driver
from balasviz.explain.story import story_of
from balasviz.methods.shifting import ADDITION_NAMES
from balasviz.methods.shifting.combinations import Combination
from balasviz.methods.shifting.lost_set import run_test_two

MIXES = [
    ",".join(mix) or "none"
    for size in range(8)
    for mix in itertools.combinations(ADDITION_NAMES, size)
    if not ("2b" in mix and {"2d", "2e"} & set(mix))
]


def shift(problem, flags=""):
    return run_of(problem, f"--algorithm shift {flags}")


@pytest.mark.parametrize(("flags", "table"), [("--as-printed", "printed"), ("--additions 1", "complete")])
def test_table_2(flags, table):
    run = shift("balas2", flags)
    for step, expected in zip(run.steps(), fixture(f"table2.{table}"), strict=True):
        assert {name: story_of(run).record(step)[name] for name in expected} == expected


def test_table_3():
    run = shift("balas2", "--as-printed")
    steps = {story_of(run).record(step)["label"]: step for step in run.steps()}
    for row in fixture("table3"):
        step = steps[row["p"]]
        (trial,) = (t for t in step.decision.trials if t.unit == (0, *step.combination.units)[row["sigma"]])
        line = trial.lines[row["i"] - 1]
        assert [list(line.unspent), list(line.places), line.allowed_sum, list(line.chosen)] == [
            row[k] for k in "JNdk"
        ]
        assert (line.least_sum, line.least_sum > line.allowed_sum) == (sum(row["a"]), row["test_satisfied"])
        if row["G"] is not None:
            assert [list(line.excluded), list(line.forced), list(line.spent)] == [row[k] for k in "GFE"]


@pytest.mark.parametrize(
    ("flags", "vectors", "lines"),
    [
        ("none", 23, 153),
        ("1", 19, 103),
        ("2a", 26, 76),
        ("2b", 23, 153),
        ("2c", 23, 139),
        ("2d", 19, 140),
        ("2e", 19, 140),
        ("none --find one", 18, 125),
    ],
)
def test_the_work_on_table_1(flags, vectors, lines):
    steps = list(shift("balas2", f"--additions {flags}").steps())
    assert (len(steps), sum(len(t.lines) for s in steps for t in s.decision.trials)) == (vectors, lines)


def test_addition_3_removes_vectors():
    assert [len(list(shift("balas2", f"--additions {mix}").steps())) for mix in ("3", "1,2c,2d,3")] == [
        21,
        15,
    ]


@pytest.mark.parametrize("find", ["optimal", "one"])
def test_every_allowed_mix_agrees_with_brute_force(find):
    for seed in range(900):
        problem = random_problem(seed)
        feasible = brute_force(problem)
        for mix in MIXES[seed % 10 :: 10]:
            assert_solves(shift(problem, f"--find {find} --additions {mix}"), feasible)


def test_resumes_from_any_step():
    for seed, mix in enumerate(MIXES):
        assert_resumes(shift(random_problem(seed, most=5), f"--additions {mix}"))


COUNTEREXAMPLES = {
    "1 table rule": ([1, 1], [([-1, -1], -1)]),
    "2 spent units in 2d": ([0, 0, 0, 1], [([0, -1, 0, -1], -1), ([1, 1, -1, -1], 0)]),
    "2 empty candidate set": ([0, 0, 0, 0], [([1, -1, 1, -1], 0)]),
    "3 rows behind 2b": ([0, 0, 0, 1, 1], [([-1, 1, -1, -1, 0], -2), ([1, 0, 0, 1, -1], 0)]),
    "3 2b with 2e": ([0, 0, 0, 1], [([-1, 1, 0, -1], -1), ([1, 0, -1, 0], 0)]),
    "4 converse of 2b": ([0, 1, 1, 1, 2], [([0, 0, 0, 0, -1], -1)]),
    "5 mutual removal": ([1] * 6, [([0, -1, 0, 0, -1, 0], -2), ([0, 1, -1, 0, 0, -1], -1)]),
    "6 additions 1 and 4": ([0], [([0], 0)]),
    "7 sums run to rho": ([0, 0, 0], [([0, -1, 0], 0), ([1, 1, -1], -1)]),
    "8 N depends on alpha": ([0, 0, 0, 0], [([-1, -1, 0, 0], -2)]),
    "9 maximum over K tilde": (
        [0, 0, 0, 1, 1, 1],
        [([0, 0, -1, 0, 0, 0], -1), ([2, 1, 0, 0, 0, 0], 2), ([-1, 0, 0, 0, 0, -1], -2)],
    ),
    "distinct units": ([0] * 5, [([1, -1, -1, -2, -2], -5), ([0, 0, 1, 0, 0], 0)]),
}


@pytest.mark.parametrize("name", COUNTEREXAMPLES)
def test_counterexamples_to_the_printed_text(name):
    problem = from_rows(*COUNTEREXAMPLES[name])
    for mix, find in itertools.product(MIXES, ["optimal", "one"]):
        assert_solves(shift(problem, f"--additions {mix} --find {find}"), brute_force(problem))


def test_the_table_rule_misses_an_optimum_and_says_so():
    run = shift(from_rows(*COUNTEREXAMPLES["1 table rule"]), "--as-printed")
    assert [found.ones for found in Driver(run).finish().solutions] == [(1,)]
    assert "can miss other optimal solutions" in run.notices[0]


def test_the_converse_of_2b_is_no_theorem():
    setup = shift(from_rows(*COUNTEREXAMPLES["4 converse of 2b"]), "--additions none").setup
    assert not run_test_two(setup, Combination((1, 4), 1, ()), 1, 2).satisfied
    assert run_test_two(setup, Combination((2, 4), 2, ()), 2, 2).satisfied


def test_unsound_mixes_are_refused():
    with pytest.raises(InputError, match=r"2b .* with 2e.*lose the optimum"):
        shift("balas2", "--additions 2b,2e")
