"""Statements as they are copied from course notes: LaTeX, other languages, titles and remarks."""

import re

import pytest
from helpers import brute_force, meaning, said

import balasviz
from balasviz import InputError, parse, solve
from balasviz.formats.keywords import LANGUAGES

OBJECTIVE, ROWS = "5x1 + 4x2 + 3x3", "2x1 + 3x2 + x3 <= 4\nx1 - x3 >= 0"
PLAIN = meaning(parse(f"max {OBJECTIVE}\nst\n{ROWS}"))

LATEX = [
    r"""\[ \begin{aligned} \max \quad & 5x_1 + 4x_2 + 3x_3 \\
    \text{s.t.} \quad & 2x_1 + 3x_2 + x_3 \le 4 \\ & x_1 - x_3 \geq 0 \\
    & x_1, x_2, x_3 \in \{0,1\} \end{aligned} \]""",
    r"""$$\begin{array}{lrcrcrcl}
    \mbox{maximize} & 5x_{1} &+& 4x_{2} &+& 3x_{3} \\[2pt]
    \mbox{subject to} & 2x_{1} &+& 3x_{2} &+& x_{3} &\leq& 4, \\
    & x_{1} & & &-& x_{3} &\geqslant& 0, \\
    \end{array}$$""",
    "Maximize $z = 5x_1 + 4x_2 + 3x_3$\nsubject to\n$2x_1 + 3x_2 + x_3 <= 4$\n$x_1 - x_3 >= 0$",
    r"Maximize $z = 5x_1 + 4x_2 + 3x_3$ subject to $2x_1 + 3x_2 + x_3 \le 4$, $x_1 - x_3 \ge 0$.",
    r"Maximize \(5x_1 + 4x_2 + 3x_3\) subject to \(2x_1 + 3x_2 + x_3 \le 4\) and \(x_1 - x_3 \ge 0\).",
    r"""\begin{align*} \max\ z &= 5 \cdot x_1 + 4 \cdot x_2 + 3 \times x_3 \\
    \text{subject to: } \frac{1}{2} x_1 + \dfrac34 x_2 + \frac{x_3}{4} &\le 1 \\
    x_1 &\ge x_3 \\ x_j &\in \left\{0, 1\right\} \quad \forall j \end{align*}""",
    r"""\begin{alignat}{2} & \underset{x}{\text{maximize}} & \quad & 5x_1 + 4x_2 + 3x_3 \label{eq:z} \\
    & \text{s.t.} && 2\left(x_1 + x_2\right) + x_2 + x_3 \le 4 \tag{1} \\ % the budget
    &&& x_1 - x_3 \ge 0 \nonumber \\ &&& x \in \{0,1\}^3 \end{alignat}""",
    r"""\[ \max_{x} \; 5\,x_1 + 4\,x_2 + 3\,x_3 \]
    \[ \mathrm{s.t.}\ 2x_1 + 3x_2 + x_3 \le 4 \quad \text{(budget)} \]
    \[ x_1 - x_3 \ge 0 \qquad \text{order of work} \]
    \[ x_i \in \{0, 1\}, \quad i = 1, \dots, 3 \]""",
    r"""$F = 5x_1 + 4x_2 + 3x_3 \to \max$
    $\begin{cases} 2x_1 + 3x_2 + x_3 \le 4 \\ x_1 - x_3 \ge 0 \end{cases}$""",
    r"""\begin{equation} \max \{ 5x_1 + 4x_2 + 3x_3 \} \end{equation}
    \begin{equation} \left\{ \begin{array}{l} 2x_1 + 3x_2 + x_3 \le 4 \\ x_1 - x_3 \ge 0 \\
    x_1, \ldots, x_3 \text{ binary} \end{array} \right. \end{equation}""",
    r"""\begin{eqnarray*} \textbf{Max } Z & = & 5x_1 + 4x_2 + 3x_3 \\
    2x_1 + 3x_2 + x_3 & \leq & 4 \\ x_1 - x_3 & \geq & 0 \\ x_1, x_2, x_3 & = & 0 \text{ or } 1 \end{eqnarray*}""",
    r"$\max\{5x_1 + 4x_2 + 3x_3 : 2x_1 + 3x_2 + x_3 \le 4,\ x_1 - x_3 \ge 0,\ x \in \{0,1\}^3\}$",
    r"""\section*{Exercise 2}
    \begin{align} \operatorname{maximize}~ & 5x_1 + 4x_2 + 3x_3 \\ \text{s.\,t.}~ & 2x_1 + 3x_2 + x_3 \le 4 \\
    & x_1 - x_3 \ge 0 \\ & x_1, x_2, x_3 \in \mathbb{B} \end{align}""",
]


@pytest.mark.parametrize("text", LATEX)
def test_latex(text):
    problem = parse(text)
    assert meaning(problem) == PLAIN
    assert "read as LaTeX" in said(problem)


def test_a_backslash_opens_a_comment_unless_a_command_follows_at_once():
    problem = parse(f"\\ le grand prix: 2 + 2\nmax {OBJECTIVE} \\text2 + 9 x1\nst\n{ROWS} \\ max 3")
    assert meaning(problem) == PLAIN


def test_a_comment_within_latex_is_named_if_it_holds_a_number():
    assert "own x_1 <= 0' on line 3" in said(parse("max x_1 + x_2\nst x_1 + x_2 \\le 1\n\\own x_1 <= 0"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\\max x_1\n\\sum_{j=1}^n a_j x_j \\le b", r"2:1: \\sum stands for many terms"),
        ("\\max x_1 + x_2\nx_1 \\neq x_2", "2:5: .*a linear constraint cannot say"),
        ("\\max x_1 + x_2\nx_1 \\cdot x_2 \\le 1", "2:11: .*product of variables"),
        ("\\max x_1 + x_2\n\\frac{1}{x_2} \\le 1", "2:.*expected a number"),
        ("MODEL:\nMAX = 3*a + 2*b;\na + b <= 1;\n@BIN(a); @BIN(b);\nEND", "LINGO.*MPS"),
        ("MAX = 3*a + 2*b;\na + b <= 1;", "LINGO"),
        ("var a binary;\nmaximize z: 3*a;\ns.t. c: a <= 1;\nend;", "MathProg.*glpsol"),
        ("max 3a, + 2b\nst a + b <= 1", "1:7: this comma"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        parse(text)


@pytest.mark.parametrize("name", LANGUAGES)
def test_every_keyword_of_every_language(name):
    words = {meaning: forms.split("|") for meaning, forms in LANGUAGES[name]._asdict().items()}
    texts = [f"{word} z = {OBJECTIVE}\nst\n{ROWS}" for word in words["maximize"]]
    texts += [
        f"max {OBJECTIVE}\n{word}{end}{ROWS}" for word in words["subject_to"] for end in ("\n", ":\n", " ")
    ]
    texts += [f"max {OBJECTIVE}\nst\n{ROWS}\nx1, x2, x3 {word}" for word in words["binary"]]
    texts += [f"max {OBJECTIVE}\nst\n{ROWS}\n0 <= xj <= 1\nx1, x2, x3 {word}" for word in words["integer"]]
    texts += [f"max {OBJECTIVE}\nst\n{ROWS}\nx1, x2, x3 {word}" for word in words["non_negative"]]
    texts += [f"max {OBJECTIVE}\nst\n{ROWS}\nx1, x2, x3 {word} binary" for word in words["filler"]]
    texts += [f"max {OBJECTIVE}\nst\n{ROWS}\nxj = 0 {word} 1" for word in words["or_"]]
    texts += [f"max {OBJECTIVE}\nst\n{ROWS}\n{word} x1, x2, x3 ∈ {{0,1}}" for word in words["and_"]]
    texts += [f"max {OBJECTIVE}\nst\n{ROWS}\nxj ∈ {{0,1}} {word} j" for word in words["all_"]]
    texts += [f"{word}: max {OBJECTIVE}\nst\n{ROWS}" for word in words["objective"]]
    for text in texts:
        problem = parse(text)
        assert meaning(problem) == PLAIN, text
        assert all("each is taken to be 0 or 1" in notice for notice in problem.notices), text
    for word in words["minimize"]:
        assert solve(parse(f"{word.capitalize()} {OBJECTIVE}\nst x1 + x2 >= 1")).objective == 4, word


@pytest.mark.parametrize(
    ("text", "notice"),
    [
        (f"Exercise 4.2: the picnic\nmax {OBJECTIVE}\nst\n{ROWS}", "title.*'Exercise 4.2: the picnic'"),
        (f"Minimum effort, maximum fun\n\nMaximize {OBJECTIVE}\nst\n{ROWS}", "title.*Minimum effort"),
        (f"F = {OBJECTIVE} → max\n{ROWS}", ""),
        (f"Task 1\nF(x) = {OBJECTIVE} -> max,\n{ROWS}", "title.*Task 1"),
        (f"Maximize the total profit z = {OBJECTIVE}\nst\n{ROWS}", ""),
        (f"max {OBJECTIVE} (profit)\nst\n{ROWS} (do the first one first)", "remark.*'profit' and 'do the"),
        (f"max {OBJECTIVE}\nst\n2x1 + 3x2 + x3 <= 4 (budget in 1000s)\nx1 >= x3 [order]", "budget in 1000s"),
        (f"max {OBJECTIVE}\nst\n{ROWS}\nx1, . . . , x3 ∈ {{0, 1}}", ""),
        (f"max {OBJECTIVE}\nst\n{ROWS}\nxj ∈ {{0, 1}}, j = 1, · · · , 3", ""),
        (f"max {OBJECTIVE}\nunder villkoren\n{ROWS}", "'under villkoren' is taken to be a heading"),
        (
            "picnic:\nMAXIMIZE\n5*x1 + 4*x2 + 3*x3 + 0\nSUBJECT TO\n_C1: 2 x1 + 3 x2 + x3 <= 4\n\n"
            "_C2: x1 - x3 >= 0\n\nVARIABLES\n0 <= x1 <= 1 Integer\n0 <= x2 <= 1 Integer\n0 <= x3 <= 1 Integer\n",
            "picnic",
        ),
    ],
)
def test_what_stands_around_a_problem(text, notice):
    problem = parse(text)
    assert meaning(problem) == PLAIN
    assert re.search(notice, said(problem))


@pytest.mark.parametrize(
    ("text", "notice"),
    [
        ("max 3 tables + 2 chairs\nst tables + chiars <= 1", "chiars on line 2 .* Did you mean chairs"),
        ("max 3 tabels + 2 chairs\nst tables + chairs <= 1\ntables <= 1", "Did you mean tab"),
        ("max 3x1 + 2x2\nst x1 <= 1\nstaff\n+ x1 + x2 <= 1", "staff stands alone on line 3"),
        ("max 3x1 + 2x2\nst x1 + х2 <= 1", "look alike"),
    ],
)
def test_a_doubtful_name_is_pointed_out(text, notice):
    assert re.search(notice, said(parse(text)))


def test_a_plain_problem_draws_no_remark():
    assert parse("max a\nst\na + b1 <= 1\nb1 + b2 <= 1\nbinary a b1 b2").notices == ()
    assert "alone" not in said(parse("max a\nst b <= 1"))


def test_a_foreign_keyword_may_still_be_a_variable():
    assert solve(parse("max 2 sa + nb\nst\nsa + nb <= 1")).solutions == [{"sa": 1}]


@pytest.mark.parametrize(
    ("text", "variables"),
    [
        ("min 3 a\nr: a = 1\nsa, a ∈ {0,1}", ("a", "sa")),
        ("max 2sa + 5b\nr: b = 0\nbinary\nsa b\nend", ("sa", "b")),
        ("min 5 tables + 5 desks\nchairs\n + 2 desks = 2", ("tables", "desks", "chairs")),
    ],
)
def test_a_variable_is_not_taken_for_a_heading(text, variables):
    assert parse(text).variables == variables


@pytest.mark.parametrize(
    "text",
    [
        "**Problem 2.**\nMaximize $Z = 5x + 8y$\nsubject to\n- $x + y \\le 1$",
        "max 5x + 8y\nsubject to\n• x + y ≤ 1\n• x, y ∈ {0,1}",
        "max 5x + 8y\nsubject to\n- x + y ≤ 1\n- x, y ∈ {0,1}",
        "max f(x, y) = 5x + 8y\nWood (feet): x + y ≤ 1\nIntegrality: x, y integer",
        "Maximize total profit\n5x + 8y\nsubject to\nLabour\n(1) x + y ≤ 1\n(2) x, y ≥ 0, integer",
        "max 5x + 8y\nst x + y ≤ 1\nwhere x and y are integers",
        "max 5x + 8y\nst x + y ≤ 1\nx, y ∈ {0, 1, 2, ...}",
        "F = 5x + 8y → max\nx + y ≤ 1,\nx, y ≥ 0, x, y - целые.",
    ],
)
def test_lists_labels_and_words_around_a_problem(text):
    assert brute_force(parse(text)) == {(): 0, (("x", 1),): 5, (("y", 1),): 8}


@pytest.mark.parametrize(
    ("rows", "notice"),
    [
        ("- x + y <= 1\n- 2x + y <= 2", "If the dashes only mark a list"),
        ("1.500x + 2.000y <= 3000", "1.500 is read as a decimal"),
        ("x + y <= 1\nSolution: x = 1", "'Solution' is read as more constraints"),
    ],
)
def test_what_may_be_meant_otherwise_is_said(rows, notice):
    assert notice in said(parse(f"max 5x + 8y\nsubject to\n{rows}"))


@pytest.mark.parametrize(
    ("a", "b", "c", "dots"), [("x1", "x2", "x3", "x3, ..., x1"), ("x08", "x09", "x10", "x08, ..., x10")]
)
def test_dots_may_fall_or_be_padded(a, b, c, dots):
    problem = balasviz.parse(f"max {a} + 5{b} + {c}\nst\n{a} + {b} + {c} <= 5\n{dots} <= 1\nall integer")
    assert (balasviz.solve(problem).objective, list(problem.variables)) == (7, [a, b, c])


@pytest.mark.parametrize(
    ("heading", "best"), [("MİN Z = 3a + 2b", 2), ("MAXİMİZE 3a + 2b", 5), ("3a + 2b -> mın", 2)]
)
def test_a_turkish_i_in_the_sense(heading, best):
    assert balasviz.solve(balasviz.parse(f"{heading}\nst\na + b >= 1\nbinary a b")).objective == best


def test_bounds_on_the_parameter_are_named():
    problem = balasviz.parse("max x + y\nst\nx + y <= t\nbounds\nt <= 1\nstages t = 0, 2\nbinary x y")
    assert any("bounds on t" in notice for notice in problem.notices)
