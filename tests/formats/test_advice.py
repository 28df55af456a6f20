"""A message tells the user what to write in the format of their own file, and writing that has the promised effect."""

import re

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
    binary, integer = re.findall("'(.*?)'", notice)
    assert optimum(format, binary, binary.replace("x", "y")) == 2
    assert optimum(format, integer, integer.replace("x", "y")) == 3


@pytest.mark.parametrize("format", PROBLEMS)
def test_the_advice_for_a_continuous_variable(format):
    with pytest.raises(InputError, match="x is continuous") as raised:
        optimum(format, Y_IS_BINARY[format])
    binary, integer = re.findall("'(.*?)'", str(raised.value))
    assert [optimum(format, Y_IS_BINARY[format], line) for line in (binary, integer)] == [2, 3]


def test_the_advice_for_a_table():
    table = ",x,y\nmax,1,1\nc,1,1,<=,3\n"
    (notice,) = parse(table).notices
    assert "add a row or column that says 'binary'" in notice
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
