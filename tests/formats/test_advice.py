"""A message tells the user what to write in the format of their own file, and writing that has the promised effect."""

import re
import textwrap

import pytest

from balasviz import InputError, parse, solve

# Each problem maximises x + y subject to x + y <= 3. {} marks the place for declarations.
PROBLEMS = {
    "typed": "max x + y\nx + y <= 3\n{}",
    "lp_solve": "max: x + y;\nc: x + y <= 3;\n{}",
    "LINDO": "! LINDO\nmax x + y\nst\nx + y <= 3\nend\n{}",
    "MPS": "NAME p\nOBJSENSE MAX\nROWS\n N z\n L c\nCOLUMNS\n x z 1 c 1\n y z 1 c 1\nRHS\n R c 3\nBOUNDS\n{}\nENDATA",
}
Y_IS_BINARY = {"typed": "y binary", "lp_solve": "bin y;", "LINDO": "INT y", "MPS": " BV BND y"}


def optimum(format, *lines):
    return solve(parse(PROBLEMS[format].format("\n".join(f" {line}" for line in lines)))).objective


@pytest.mark.parametrize("format", PROBLEMS)
def test_the_advice_for_a_problem_that_declares_nothing(format):
    (notice,) = parse(PROBLEMS[format].format("")).notices
    (integer,) = re.findall("'(.*?)'", notice)
    assert "each is taken to be 0 or 1" in notice and optimum(format) == 2
    assert len(textwrap.wrap(f"Note: {notice}", 76)) == 2
    assert optimum(format, integer, integer.replace("x", "y")) == 3


@pytest.mark.parametrize("format", PROBLEMS)
def test_the_advice_for_a_continuous_variable(format):
    with pytest.raises(InputError, match="x is continuous") as raised:
        optimum(format, Y_IS_BINARY[format])
    binary, integer = re.findall("'(.*?)'", str(raised.value))
    assert [optimum(format, Y_IS_BINARY[format], line) for line in (binary, integer)] == [2, 3]


def test_a_calculated_bound_names_its_constraint_and_the_bounds_that_it_relies_on():
    negative, missing = parse("min 3a + b\na + b >= -2\na <= 3\ntop: b <= 4\na, b ∈ ℤ").notices
    assert f"Constraint 1 gives a ≥ {-2 - 4} (because b ≤ 4) and b ≥ {-2 - 3} (because a ≤ 3)." in negative
    assert missing.endswith("Constraint 2 gives a ≤ 3. The top constraint gives b ≤ 4.")
    total = " + ".join(f"{j} x{j}" for j in range(1, 9))
    notice = parse(f"max {total}\n{total} <= 20\nall variables integer").notices[-1]
    assert re.findall(r"x(\d) ≤ (\d+)", notice) == [(str(j), str(20 // j)) for j in range(1, 7)]
    assert "give 2 more bounds" in notice


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("max 3 a^2 + b\na + b <= 1", "If a is 0 or 1, write just a,"),
        ("max 2^3 a + b\na + b <= 1", "as a plain number"),
        ("max (a + b)^2\na + b <= 1", "only linear problems"),
        ("max a + b\nst\ncash 2 a + b <= 1", "put a colon after it: 'cash:'"),
        ("max a + b\nst\na 2 + b <= 1", "An example of a constraint"),
        ("max a + b\nst\na + b != 1", "cannot say 'not equal'"),
        ("max a + b\nst\na + b <= 1)", "Remove this bracket"),
        ("max a + b\nmin a\nst\na + b <= 1", "second objective"),
    ],
)
def test_the_advice_fits_the_mistake(text, advice):
    with pytest.raises(InputError, match=re.escape(advice)):
        parse(text)


def test_the_advice_for_a_table():
    table = ",x,y\nmax,1,1\nc,1,1,<=,3\n"
    (notice,) = parse(table).notices
    assert "add a row or column that says 'integer'" in notice
    assert solve(parse(table + ",integer,integer")).objective == 3


@pytest.mark.parametrize(
    ("text", "reading"),
    [
        (";a;b\nmax;1,500;2\nc;1;1;<=;1", "1,500 means 1.500"),
        (',a,b\nmax,"$1,500","1,250"\nc,1,1,<=,1', "1,250 means 1250"),
    ],
)
def test_a_doubtful_comma_is_shown_with_its_meaning(text, reading):
    problem = parse(text)
    assert any(reading in notice for notice in problem.notices)
    assert float(reading.split()[-1]) in problem._model.objective.values()
