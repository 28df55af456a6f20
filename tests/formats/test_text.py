"""Problems as people type them."""

import gzip
from fractions import Fraction

import pytest
from helpers import brute_force

from balasviz import InputError, load, parse, solve
from balasviz.problem.standard import standard_form

PLAIN = "maximize 3 x1 + 2 x2 - x3\nsubject to\n 2 x1 + x2 <= 2\n x2 - x3 >= 0\n"


def meaning(problem):
    return problem._model.maximize, brute_force(problem)


@pytest.mark.parametrize(
    "text",
    [
        "max z = 3x₁ + 2x₂ − x₃\ns.t. 2·x₁ + x₂ ≤ 2\n x₂ – x₃ ≥ 0\n x₁, x₂, x₃ ∈ {0,1}",
        "MAXIMISE Z = 3*x1 + 2×x2 - x3\nSubject To:\n2x1+x2<=2,\nx2>=x3,\nxj = 0 or 1, j = 1,...,3",
        "Max 3𝑥1 + 2𝑥2 − 𝑥3\nsuch that\n2𝑥1 + 𝑥2 ⩽ 2     (1)\n𝑥2 − 𝑥3 ⩾ 0     (2)\n𝑥𝑗 ∈ {0, 1} for all 𝑗",
        "max 3x1 + 2x2 - x3\nSubject to the constraints:\nshift 1 hours: 2x1 + x2 \\le 2\n-x3 >= -x2.",
        "max 3x1 + 2x2 - x3\nst\n1. 2x1 + x2 <= 2\n2. x2 >= 1 x3",
        "max: 3x1 + 2x2\n - x3\n2x1 + x2 <= 2\n-x3 + x2 >= 0",
        "max 3x1 + 2x2 - x3 # why\nst\n(1) x1 + 1/2 x2 <= 1\n2) 1 + x2 => x3 + 1\nx1, ..., x3 binary",
        "max 3x1\u00a0+ 2x2 - x3\rst\r x1 + x1 + x2 - 2 <= 0\r 2(x3 - x2) <= 0\rall variables binary",
        "max 3x1 + 2x2 - x3 subject to a: x1 + ½x2 <= 1 b: 0 <= x2 - x3 <= 1",
        (
            "\\* a\nb *\\\nMaximize\n obj: 3 x1\n + 2 x2 - x3\nSubject To\n c1: 2 x1\n + x2\n <= 2\n"
            " c2: x2 - x3 >= -0\nBounds\n x1 <= 1\n -inf <= x2 <= +inf\nBin\n x1 x2\n x3\nEnd"
        ),
        (
            "/* c */ max: +3 x1 +2 x2 -x3;\nc1: 2 x1 + x2 >= -5;\nc1: "
            "<= 2; x2 >= x3; // c\nx1<=1; x2<=1; -x3>=-1;\nint x1,x2 x3;"
        ),
        (
            "! LINDO\nTITLE a + b\nMAX 3 x1 + 2 x2 - x3\nST\n"
            "2) 2 X1 + X2 < 2\nTWO) x2 - X3 > 0\nEND\nINT 2\nGIN X3\nSUB x3 1"
        ),
        "max 3x1 + 2x2 - x3\nst\n2x1 + x2 <= 2\nx2 - x3 >= 0\n0 <= xj <= 1\nx1, x2, x3 >= 0 and integer",
        "max: 3x1 + 2x2 - x3;\nsubject to: 2x1 + x2 <= 2; x2 - x3 >= 0;\nbinary: x1, x2, x3;",
        "max 3x1 + 2x2 - x3\nst\n2x1 + x2 <= 2\nx2 - x3 >= 0\nx1 + x2 <= 1e30\nx ∈ {0,1}^3",
        "max\t3x1\t+\t2x2\t-\tx3\nsubject to\n\t2x1\t+\tx2\t\t\t<=\t2\n\t\t\tx2\t-\tx3\t>=\t0\n",
    ],
)
def test_the_same_problem_in_other_words(text):
    assert meaning(parse(text)) == meaning(parse(PLAIN))


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_encodings_and_line_endings(tmp_path, encoding, ending):
    data = "max 2 café – thé\nst\ncafé <= thé\n".replace("\n", ending).encode(encoding)
    for name, content in ("plain.mps", data), ("packed", gzip.compress(data)):
        (tmp_path / name).write_bytes(content)
        result = solve(tmp_path / name)
        assert result.solutions == [{"café": 1, "thé": 1}]
        assert any("Windows-1252" in notice for notice in result.notices) == (encoding == "cp1252")


def test_a_named_code_page(tmp_path):
    (tmp_path / "p").write_bytes("max řeka".encode("cp1250"))
    assert load(tmp_path / "p", encoding="cp1250").variables == ("řeka",)


def test_names_and_their_order():
    problem = parse("max x10 + 東京 + x2 + x[/] + y(1,_2)#3 + हिन्दी + `a b` + bin + end\nst\nbin + end <= 1")
    assert problem.variables == ("x2", "x10", "東京", "x[/]", "y(1,_2)#3", "हिन्दी", "a b", "bin", "end")


def test_numbers_are_exact():
    assert solve(parse("max 0.1a + 0.2b st 0.1a + 0.2b <= 0.3")).objective == Fraction(3, 10)
    form = standard_form(
        parse("max 4a + 6b st a/1 + b/1 = 2\n".replace("a/1 + b/1", "2a + 4b") + "0.5a + 1/3 b >= 0.5")._model
    )
    assert (form.a[:, 1:].tolist(), form.b) == ([[-4, -6], [2, 4], [-2, -4], [-3, -2]], (0, 2, -2, -3))


def test_t_is_a_parameter_only_with_stages():
    text = "max a + b st a + b <= 1/2 - t"
    assert parse(text).variables == ("a", "b", "t")
    stages = solve(parse(text + "\nstages t = -3/2, -0.5, 1")).as_dict()["stages"]
    assert [(stage["t"], stage["objective"]) for stage in stages] == [(1, None), (-0.5, 1), (-1.5, 2)]
    assert solve(parse(text), stages=[-2], algorithm="shift").objective == 2


def test_integers_have_one_spelling_each():
    result = solve(
        parse("max n + m st 2n <= 11 - m\nbounds\n-2 <= n <= inf\nm = 0.5\nint n"), find="feasible"
    )
    assert sorted(solution.get("n", 0) for solution in result.solutions) == list(range(-2, 6))
    assert result.objective == Fraction(11, 2)


@pytest.mark.parametrize(
    ("text", "notice"),
    [
        ("max a st a < 1", "read as ≤ and ≥"),
        ("max x1 + X1", "x1 and X1 differ only in letter case"),
        ("max 2e1 + e1", "2e1 on line 1 is read as one number"),
        ("min 3e-2f + e", "3e-2 on line 1 is read as one number"),
        ("max a st a <= 1\n + b\n - a >= 0", "Line 2 is read as the start of a new constraint"),
        ("max x + y + xy", "not as x times y"),
        ("max a", "each is taken to be 0 or 1"),
        ("max a + b st 2b = 3", "fixes b = 1.5"),
        ("max a st a + b <= 3\nint a b", "Constraint 1 gives a ≤ 3 and b ≤ 3"),
    ],
)
def test_notices(text, notice):
    assert sum(notice in one for one in parse(text).notices) == 1


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "max a\nst\n a + <= 1",
            r"problem:3:6: expected a number or a variable, but found '<='.*\n   a \+ <= 1\n       \^",
        ),
        ("maximze a", "Did you mean maximize"),
        ("max a st 1,500 a <= 2", "1:11: the comma in 1,500 can be read in two ways. Write 1.500 .* or 1500"),
        ("max a st a <= 1,5", "1,5 can be read in two ways"),
        ("max a st a <= 1 500", "expected .* the end of the constraint"),
        ("max a*b", "product of variables"),
        ("max a^2", "cannot read powers"),
        ("max a(b + c)", "expected|product"),
        ("max x1 + x2 + x1x2", "x1x2 looks like x1 times x2"),
        ("max a/2", "For a division, write 1/2 a"),
        ("max $3a + b", r"Remove the \$"),
        ("max a + b.\nst a + b <= 1", "full stop"),
        ("max a + b st a <= 1 (b)", "part of this term, or a remark"),
        ("min a st a >= 60 seats\n2a <= 90 seats", "1:18: seats follows a number .* looks like a unit"),
        ("max a st a <= 4 kg\nall variables binary", "If it is a unit"),
        ("max a st a <= 1 (only one) + 2", "part of this term, or a remark"),
        ("max 1/0 a", "divides by zero"),
        ("max a + b\nbin a", "1:9: b is continuous"),
        ("max a\nbounds\na <= 4", "a is continuous"),
        ("max a\nint a", "a has no upper bound"),
        ("max a st a <= 1\nsos\ns1: S1:: a:1", "SOS"),
        ("max a st c: b = 1 -> a <= 0", "indicator"),
        ("max a st a <= 1\nsemi-continuous\n a", "semi-continuous"),
        ("max: a; c: a <= 1;\nsos2\ns: a:1;", "SOS"),
        ("/* */ a + b; a <= 1;", "'max:' or 'min:'"),
        ("max 1e999999 a", "1:5: .*100 digits"),
        ("max 1e99(1e99 a)", "100 digits"),
        ("max t + a st a <= t\nstages t = 1", "the objective uses t"),
        ("max a st a <= 1\nstages t = 1", "no constraint uses t"),
        ("max a st a <= t\nstages t = 1, x", "2:15: expected a number"),
        ("max a\nmin b", "a second objective"),
        ("max a\nend\na <= 0", "nothing after 'end'"),
        ("max a st a != 1", "expected"),
        ("  \n", "empty"),
        ("max a\x1b[31m", r"found '\\x1b'"),
    ],
)
def test_refusals_name_the_cause_and_the_place(text, message):
    with pytest.raises(InputError, match=message):
        parse(text)


def test_files_that_are_not_problems(tmp_path):
    (tmp_path / "binary").write_bytes(bytes(range(256)))
    (tmp_path / "cut.gz").write_bytes(gzip.compress(PLAIN.encode())[:-9])
    (tmp_path / "bomb.gz").write_bytes(gzip.compress(b" " * 10_000_001))
    (tmp_path / "bad.xlsx").write_bytes(b"PK\x03\x04 and no more")
    for name, cause in {
        "": "folder",
        "gone": "no such file",
        "binary": "not plain text",
        "cut.gz": "damaged or incomplete",
        "bomb.gz": "10 MB",
        "bad.xlsx": "workbook",
    }.items():
        with pytest.raises(InputError, match=cause):
            load(tmp_path / name)


def test_the_limits_are_exact():
    def wide(count):
        return "max " + " + ".join(f"x{j}" for j in range(count))

    def tall(count):
        return "max z = a + b\nst\n" + "".join(
            f"a_rather_long_name_for_row_number_{i}: a + b <= 1\n" for i in range(count)
        )

    assert len(parse(wide(2000)).variables) == 2000
    assert len(parse(tall(5000))._model.constraints) == 5000
    assert solve(parse(f"max {'9' * 100} a")).objective == 10**100 - 1
    expanded = wide(1990) + "\nbounds\nx0 <= 4096\nint x0\nbin " + " ".join(f"x{j}" for j in range(1, 1990))
    for text, cause in (
        (wide(2001), "2,000"),
        (expanded, "2,000"),
        (tall(5001), "5,000"),
        (f"max {'9' * 101} a", "100 digits"),
    ):
        with pytest.raises(InputError, match=cause):
            parse(text)
