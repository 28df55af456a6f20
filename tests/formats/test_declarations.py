"""The ways in which people say what kind of variables a problem has."""

import pytest

from balasviz import InputError, parse, solve

# The optimum is 11 in 0-1 variables, and 33 in non-negative integers.
PROBLEM = "max 6x1 + 5x2\n2x1 + 3x2 <= 17\n4x1 + x2 <= 15\n"


def bounds(text):
    return [(variable.lower, variable.upper) for variable in parse(text)._model.variables]


@pytest.mark.parametrize(
    "line",
    [
        "x1, x2 >= 0 (integer)",
        "x1, x2 >= 0 [integers]",
        "x1, x2 >= 0, and integer",
        "x1, x2 >= 0; integer.",
        "x1, x2 >= 0 and integral",
        "x1, x2 >= 0 and integer-valued",
        "x1, x2 >= 0, whole numbers",
        "x1, x2 >= 0 (must be whole numbers)",
        "x1, x2 >= 0 and both are integers",
        "x1, x2 >= 0, all integer",
        "x1, x2 >= 0 (x1 and x2 integer)",
        "x1, x2 >= 0, x1, x2 integer",
        "x1, x2 >= 0 and x1, x2 ∈ Z",
        "x1, x2 >= 0, int",
        "x1, x2 >= 0\nand integer",
        "x1, x2 >= 0\ninteger",
        "x1 >= 0\nand all variables ∈ N",
        "x1, x2 >= 0\n(integer)",
        "x1, x2 >= 0 (non-negativity)\nx1, x2 integer (we cannot sell halves)",
        "x1 >= 0, x2 >= 0, and integer",
        "x1 >= 0, x2 >= 0 (integer)",
        "x1 >= 0, x2 >= 0, x1 integer, x2 integer",
        "x1 >= 0 (integer)\nx2 >= 0 (integer)",
        "x1 >= 0 and integer, x2 >= 0 and integer",
        "x1, x2 integer and >= 0",
        "x1, x2 integer, non-negative",
        "x1, x2, integer",
        "x1, x2: integer",
        "x1 and x2 are non-negative integers",
        "x1, x2 are natural numbers",
        "x1, x2 = 0, 1, 2, ...",
        "x1, x2 ∈ {0, 1, 2, …}",
        "x1, x2 ∈ {0, ..., 9}",
        "x1, x2 in Z+",
        "x1, x2 ∈ ℕ",
        "x ∈ ℤ₊²",
        "xj >= 0 and integer, j = 1, 2",
        "xj >= 0 and integer (j = 1, ..., n)",
        "for all j, xj integer",
        "xi integer for 1 <= i <= 2",
        "xi ∈ Z ∀ i ∈ I",
        "Integer: x1, x2 >= 0",
        "Integer variables: x1, x2",
        "Integrality: x1, x2 >= 0",
        "all variables are integer",
        "All decision variables must be non-negative integers.",
        "where x1, x2 are integers",
        "x1, x2 >= 0 y enteras",
        "x1, x2 >= 0 et entiers",
        "x1, x2 entiers positifs",
        "x1, x2 entiers positifs ou nuls",
        "x1 ≥ 0, x2 ≥ 0 and integers",
        "x1, x2 >= 0 & integer",
        "(x1, x2) ∈ ℤ²₊",
        "(iii) x ≥ 0, x integer",
        "Both variables must be whole numbers.",
        "Let x1 and x2 be non-negative integers.",
        "integers only",
        r"$x1, x2 \ge 0 \quad x1, x2 \in Z$",
        "(i) x1 + x2 <= 9    x1, x2 integer",
        r"$x1, x2 \ge 0 \tag{integer}$",
        r"$\boxed{x1, x2 \in \mathbb{Z}_0^+}$",
        "x1, x2 >= 0 und ganzzahlig",
        "x1, x2 - целые",
        "x1, x2 ≥ 0，且均为整数",
        "x1, x2为非负整数",
        r"$x_1, x_2 \ge 0 \quad \text{(integer)}$".replace("_", ""),
        r"$x1, x2 \in \Z_{\geq 0}$",
        r"$x1, x2 \in \mathds{N}$",
        r"$x1, x2 \ge 0$ and $x1, x2$ integer",
    ],
)
def test_ways_to_say_integer(line):
    assert solve(parse(PROBLEM + line)).objective == 33


@pytest.mark.parametrize(
    "line",
    [
        "x1, x2 (binary)",
        "x1, x2 >= 0 (binary)",
        "x1, x2 are 0-1 variables",
        "x1, x2 are 0-1 integer variables",
        "x1, x2 boolean",
        "x1 = 0/1\nx2 = 0/1",
        "x1, x2 must be either 0 or 1",
        "x1 binary, x2 binary",
        "x1 ∈ {0,1}; x2 ∈ {0;1}",
        "xi E {0,1}",
        "x1, x2 ∈ {{0,1}}",
        "xj = {1 if we build it; 0 otherwise}",
        "x1, x2 = 0或1",
        r"$x1, x2 \in \\{0, 1\\}$",
    ],
)
def test_ways_to_say_binary(line):
    problem = parse(PROBLEM + line)
    assert bounds(PROBLEM + line) == [(0, 1), (0, 1)]
    assert len(problem._model.constraints) == 2
    assert not any("each is taken to be 0 or 1" in notice for notice in problem.notices)


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("x1 ∈ {1, 2, 3}, x2 ∈ {-1, 0, 1}", [(1, 3), (-1, 1)]),
        ("x1, x2 ∈ Z_++", [(1, 3), (1, 5)]),
        ("x1, x2 ∈ ℕ⁺", [(1, 3), (1, 5)]),
        ("x1, x2 integers between 0 and 2", [(0, 2), (0, 2)]),
        ("x1, x2 integer (at most 2 each)", [(0, 2), (0, 2)]),
        ("integer x1, binary x2", [(0, 3), (0, 1)]),
        ("x1, x2 are positive integers", [(1, 3), (1, 5)]),
        ("x1 binary and x2 >= 0 and integer", [(0, 1), (0, 5)]),
        ("x1, x2 >= 0 and integer (x2 binary)", [(0, 3), (0, 1)]),
        ("xj >= 0, j = 1\nall integer", [(0, 3), (0, 5)]),
        ("1 <= x1, x2 <= 2, integer", [(1, 2), (1, 2)]),
        ("xi binary, 1 <= i <= 1\nx2 ∈ N", [(0, 1), (0, 5)]),
    ],
)
def test_each_variable_gets_its_own_values(line, expected):
    assert bounds(PROBLEM + line) == expected


def test_conditions_may_share_a_line_with_constraints():
    for text in (
        "max 6a + 5b s.t. 2a + 3b <= 17, 4a + b <= 15, a, b >= 0, a, b integer",
        "max 6a + 5b s.t. a, b integer, 2a + 3b <= 17 and 4a + b <= 15",
        "max 6a + 5b\n2a + 3b <= 17 und 4a + b <= 15 (a and b are whole numbers)",
        "max 6a + 5b\n2a + 3b <= 17且4a + b <= 15\na, b取整数",
    ):
        assert solve(parse(text)).objective == 33, text


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (PROBLEM + "x1, x2 >= 0 (heltall)", r"4:14: 'heltall' may say which values"),
        (PROBLEM + "x1, x2 >= 0 og heltall", r"4:13: .*x1 and x2.*does not understand 'og heltall'"),
        (PROBLEM + "x1, x2 binær", r"does not understand 'binær'"),
        (PROBLEM + "x1 binær\nx2 binær", r"4:4: 'binær' is not a word"),
        (PROBLEM + "x1, x2 ∈ {0, 2, 5}", r"does not understand '∈ \{0, 2, 5\}'"),
        (PROBLEM + "x1 ∈ [0, 1]", r"does not understand '∈ \[0, 1\]'"),
        (PROBLEM + "x1, x2 >= 0 (real)", "x1 and x2 are continuous"),
        (PROBLEM + "x1 >= 0, x2 >= 0 and integer", "not clear whether 'integer' also applies to x1"),
        (PROBLEM + "x1, x2 >= 0  # integer", "4:16: .*a title or comment cannot declare"),
        ("## Integer Linear Program\n" + PROBLEM + "x1, x2 >= 0", "a title or comment cannot declare"),
        ("Solve the following ILP:\n" + PROBLEM + "x1, x2 >= 0", "a title or comment cannot declare"),
        (
            "max x + y\n- x + y <= 3\n- 2x + y <= 4\nx, y ∈ ℕ",
            "no upper bound.*If the dashes only mark a list",
        ),
        ("min x + 2y\nx + y >= -3\nx <= 0 and integer\ny ∈ ℕ", "x has no lower bound"),
        ("Find non-negative integers that\n" + PROBLEM, "a title or comment cannot declare"),
        (PROBLEM + "Solve by branch and bound.", "4:1: .*understand 'Solve by .* is not a constraint"),
        (PROBLEM + "x1 + x2 <= 9 (we want an integer answer)", "4:15: .*mentions integer variables"),
        (PROBLEM + "x1, x2 >= 0 (tables and chairs, in whole numbers)", "mentions integer variables"),
        (PROBLEM + "Sign and integrality: x1, x2 >= 0", "mentions integer variables"),
        (PROBLEM + "x1 >= 0\nx2 >= 0\ninteger", "6:1: 'integer' mentions integer variables"),
        (PROBLEM + "x1 >= 0\nx2 >= 0\nand integer", "6:1: balasviz does not understand 'and integer'"),
        ("Solve this integer program\n" + PROBLEM + "x1, x2 >= 0", "1:1: .*mentions integer variables"),
        ("$\\max x + y$\n$x + y \\le 3$ \\unknown{x, y integer}", "mentions integer variables"),
    ],
)
def test_what_could_state_a_kind_is_never_dropped(text, cause):
    with pytest.raises(InputError, match=cause) as raised:
        parse(text)
    assert "product" not in str(raised.value) and "multiplies" not in str(raised.value)


@pytest.mark.parametrize(
    "text",
    [
        "Knapsack (0-1)\n" + PROBLEM,
        "Integer programming, sheet 3\n" + PROBLEM,
        "An integer program\n" + PROBLEM + "x1, x2 binary",
        PROBLEM + "x1 + x2 <= 2 (the whole budget)",
        PROBLEM + "x1 + x2 <= 2 (a binary choice each)",
        PROBLEM + "x1, x2 >= 0 (sign restrictions)",
    ],
)
def test_a_remark_that_changes_nothing_is_only_named(text):
    assert parse(text).variables == ("x1", "x2")
    assert solve(parse(text)).objective == 11


def test_a_variable_may_have_the_name_of_a_keyword():
    assert solve(parse("max 3 skim + whole\nskim <= 2 whole\nskim, whole >= 0")).objective == 4
    assert solve(parse("max 3x + y\nx <= 2 y, y integer, x integer\ny <= 4")).objective == 28
    assert solve(parse("max 3x + y\nx + y <= 4\nx, y >= 0 y enteros")).objective == 12
    assert solve(parse("max x + i\nx binary, 1 <= i <= 3\ni integer")).objective == 4


@pytest.mark.parametrize(
    ("text", "optimum", "notice"),
    [
        ("min x + y\nx + y >= -2\nx <= 3\ny <= 3\nx, y ∈ ℤ", -2, "Negative values are allowed"),
        ("min x\n-3 <= x <= 3\nx integer", -3, "Negative values are allowed"),
        ("min x\nx + y <= 3\nx, y ∈ ℤ", 0, "x and y, so each is taken to be at least 0"),
        ("min x + y\nx + y >= -2\nx <= 3\ny <= 3\nx, y integer", 0, "taken to be at least 0"),
        ("min x + 2y\nx + y >= -3\ny <= 2\nx <= 0 and integer\ny ∈ ℕ", -3, None),
        ("min x\nx <= 3\nx >= 0\nx ∈ ℤ", 0, None),
        ("min x\nx <= 3\nx ∈ ℕ", 0, None),
        ("min x\nst\n-3 <= x <= 3\ngeneral\nx\nend", 0, None),
    ],
)
def test_the_sign_of_an_integer_is_never_assumed_in_silence(text, optimum, notice):
    problem = parse(text)
    assert solve(problem).objective == optimum
    said = [one for one in problem.notices if "negative" in one]
    assert [notice in one for one in said] == ([True] if notice else [])


@pytest.mark.parametrize(
    "text",
    [
        "```\nmax 7x1 + 4x2 + 6x3\n5x1 + 3x2 + 4x3 <= 8\n```",
        "~~~text\nmax: 7x1 + 4x2 + 6x3;\nc: 5x1 + 3x2 + 4x3 <= 8;\nbin x1, x2, x3;\n~~~\n",
        "## Exercise\n\n```lp\nmax 7x1 + 4x2 + 6x3\nst\n5x1 + 3x2 + 4x3 <= 8\nend\n```\n",
        "- max 7x1 + 4x2 + 6x3\n- subject to\n  - 5x1 + 3x2 + 4x3 <= 8",
        "> max 7x1 + 4x2 + 6x3\n>\n> 5x1 + 3x2 + 4x3 <= 8",
        "* max 7x1 + 4x2 + 6x3\n* subject to\n  * 5x1 + 3x2 + 4x3 <= 8",
        "+ max 7x1 + 4x2 + 6x3\n+ 5x1 + 3x2 + 4x3 <= 8",
        "**Maximize** 7x1 + 4x2 + 6x3\n\n**Subject to:**\n\n* 5x1 + 3x2 + 4x3 <= 8",
        "- **Maximize** $7x_1 + 4x_2 + 6x_3$\n- **Subject to** $5x_1 + 3x_2 + 4x_3 \\le 8$",
        r"$$\\max 7x\_1 + 4x\_2 + 6x\_3 \\\\ 5x\_1 + 3x\_2 + 4x\_3 \\leq 8 \\\\ x\_i \\in \\{0,1\\}$$",
    ],
)
def test_markdown(text):
    assert solve(parse(text)).objective == 11


def test_a_kind_in_a_comment_is_pointed_out():
    assert any(
        "'An integer program' mentions integer variables" in one
        for one in parse("# An integer program\n" + PROBLEM).notices
    )


@pytest.mark.parametrize(
    ("sense", "optimum"),
    [
        (r"\max_{x \in \mathbb{Z}^2_+}", 33),
        (r"\max\limits_{x_1, x_2 \in \{0,1,2\}}", 22),
        (r"\underset{x \in \mathbb{N}^2}{\text{maximize}}", 33),
        (r"\max_{x \ge 0}", 11),
        (r"\max_{x}", 11),
    ],
)
def test_a_condition_under_max_is_read(sense, optimum):
    text = rf"\[ {sense} 6x_1 + 5x_2 \\ 2x_1 + 3x_2 \le 17 \\ 4x_1 + x_2 \le 15 \]"
    assert solve(parse(text)).objective == optimum


@pytest.mark.parametrize(
    ("constraints", "optimum"),
    [
        ("Subject to:\n- 5x + 3y + 2z ≤ 5\n- x ≥ 0\n- y ≥ 0", 9),
        ("st\n- **Labour:** 5x + 3y + 2z ≤ 5", 9),
        ("st\n1. **Labour**: 5x + 3y + 2z ≤ 5\n2. Wood: x + y ≤ 1", 9),
        # In these, the dash is a minus sign.
        ("Subject to:\n- 5x + 3y + 2z ≤ 5", 15),
        ("Subject to:\n- 5x - 3y ≤ -5\n- x + y ≤ 0", 15),
        ("Subject to:\n- 5x + 3y + 2z ≤ 5\nx + y + z ≤ 3", 15),
        ("Subject To\n - 5x + 3y + 2z <= 5\n - x + y <= 1\nEnd", 15),
    ],
)
def test_a_dash_is_a_bullet_only_where_a_minus_sign_would_be_odd(constraints, optimum):
    assert solve(parse(f"Maximize 6x + 5y + 4z\n{constraints}")).objective == optimum
