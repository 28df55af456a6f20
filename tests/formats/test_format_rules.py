"""Rules that belong to one format, and bounds that the file leaves to be worked out."""

import itertools
import random

import pytest
from helpers import HOLDS, brute_force, key, said

from balasviz import InputError, parse, solve
from balasviz.formats.expressions import ExpressionParser


def bounds(problem):
    return {name: (lower, upper) for name, lower, upper in problem._model.variables}


def test_a_second_bound_keeps_the_tighter_in_lp_solve_and_replaces_the_first_in_lp():
    assert bounds(parse("max: a; a <= 2; a <= 5; a >= 1; a >= -3; int a;")) == {"a": (1, 2)}
    replaced = parse("max a\nbounds\na <= 2\na <= 5\nint a")
    assert bounds(replaced) == {"a": (0, 5)} and "replaces the earlier one" in said(replaced)


def test_a_tilde_is_part_of_a_name_in_lp_and_negates_in_opb():
    problem = parse("max a + 2 ~a + b~1\nst a + ~a + b~1 <= 3")
    assert problem.variables == ("a", "~a", "b~1") and "not as 1 - a" in said(problem)
    assert brute_force(parse("* opb\nmin: +1 x1 +2 ~x1;")) == {(): 2, (("x1", 1),): 1}


def test_glpk_writes_a_two_sided_row_with_a_slack():
    text = "Maximize\n z: a + b + c\nSubject To\n r: a + b + c - ~r_1 = 1\nBounds\n 0 <= ~r_1 <= 1\nBinary\n a b c\nEnd"
    assert sorted(brute_force(parse(text)).values()) == [1, 1, 1, 2, 2, 2]


def test_opb_needs_no_signs_and_has_no_infinity():
    assert solve(parse("min: 3 x1 2 x2;\n1 x1 1 x2 >= 1;")).objective == 2
    huge = 10**30
    assert solve(parse(f"* opb\nmin: -1 x1 -1 x2;\n-{huge} x1 -{huge} x2 >= -{huge};")).objective == -1


FIXED = """{first}
NAME          test
ROWS
 N  cost
 G  one
 G  two
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    a         cost      3              one       1
    b         cost      2              one       1
              two       1
    c         cost      4              two       1
RHS
    RHS       one       2
              two       2              cost      10
ENDATA
"""


def test_a_blank_name_field_repeats_the_name_above():
    assert list(brute_force(parse(FIXED.format(first="*")))) == [(("a", 1), ("b", 1), ("c", 1))]


@pytest.mark.parametrize(("first", "constant"), [("*", -10), ("*<meta creator='lp_solve v5.5'>", 10)])
def test_the_sign_of_the_constant_depends_on_who_wrote_the_mps(first, constant):
    result = solve(parse(FIXED.format(first=first)))
    assert result.objective == 9 + constant
    assert f"adds the constant {constant} to" in " ".join(result.notices)


@pytest.mark.parametrize("huge", ["1e20", "1e+30", "1e25"])
def test_a_huge_bound_is_none(huge):
    assert bounds(parse(f"max a\nst 2a <= 7\nbounds\na <= {huge}\nint a")) == {"a": (0, 3)}
    with pytest.raises(InputError, match="a has no upper bound"):
        parse(f"max a\nbounds\na <= {huge}\nint a")


def covering(seed):
    rng = random.Random(seed)
    costs = {name: rng.randint(1, 6) for name in "abc"}
    rows = [
        (
            {name: rng.choice([0, 1, 2, 3, 5, -1]) for name in costs},
            rng.choice([">=", ">=", ">=", "="]),
            rng.randint(0, 7),
        )
        for _ in range(rng.randint(1, 3))
    ]
    return costs, rows


def test_bounds_from_the_costs_keep_every_optimum():
    bounded = 0
    for seed in range(150):
        costs, rows = covering(seed)
        lines = [
            "".join(f" {a:+} {name}" for name, a in terms.items()) + f" {how} {b}" for terms, how, b in rows
        ]
        try:
            problem = parse(
                "\n".join([f"min {costs['a']}a + {costs['b']}b + {costs['c']}c st", *lines, "int a b c"])
            )
        except InputError as error:
            assert "has no upper bound" in str(error)
            continue
        bounded += "no optimal solution has larger values" in said(problem)
        points = (dict(zip(costs, values, strict=True)) for values in itertools.product(range(16), repeat=3))
        feasible = {
            key(x): sum(costs[name] * x[name] for name in x)
            for x in points
            if all(HOLDS[how](sum(a * x[name] for name, a in terms.items()), b) for terms, how, b in rows)
        }
        best = min(feasible.values(), default=None)
        result = solve(problem)
        assert result.objective == best, seed
        assert sorted(map(key, result.solutions)) == sorted(x for x, z in feasible.items() if z == best), seed
    assert bounded > 50


@pytest.mark.parametrize(
    "options", [{"find": "feasible"}, {"within": "50%"}, {"within": 3, "stratify": True}]
)
def test_bounds_from_the_costs_never_cut_a_list_of_solutions(options):
    with pytest.raises(InputError, match="a and b"):
        solve(parse("min 3a + 2b st 2a + b >= 3\nint a b"), **options)


def test_the_quick_way_through_a_long_sum_reads_what_the_slow_way_does(monkeypatch):
    def read(text):
        try:
            problem = parse(text)
        except InputError as error:
            return str(error)
        return problem._model, problem.notices

    rng = random.Random(1)
    pieces = [
        "+ a",
        "- b",
        "+3 e1",
        "+2e1",
        "-4*c",
        "+ 0 b",
        "+ 12a",
        "\n+ c",
        "+\nb",
        "- -a",
        "+ 2",
        "+ 1.5 c",
        "+ *a",
    ]
    sums = [" ".join(rng.choices(pieces, k=rng.randint(1, 5))) for _ in range(900)]
    forms = "max a + b + c + e1\nst\n{} <= {}\nc + {} >= 0", "max: a + b + c + e1;\n{} <= {};\nc + {} >= 0;"
    texts = [forms[k % 2].format(*sums[3 * k : 3 * k + 3]) for k in range(300)]
    quick = list(map(read, texts))
    monkeypatch.setattr(ExpressionParser, "_plain_terms", lambda *_: None)
    assert quick == list(map(read, texts))
