"""MPS, and seeded problems written in every format."""

import random

import openpyxl
import pytest
from helpers import brute_force, highs_optimum, optimum, random_problem

from balasviz import InputError, load, parse, solve
from balasviz.formats.for_solvers import write_lp, write_mps
from balasviz.formats.writers import write_text
from balasviz.problem.numbers import show_number
from balasviz.problem.standard import standard_form


def terms(coefficients, names):
    return " ".join(
        f"{'-' if coefficients.get(n, 0) < 0 else '+'}{show_number(abs(coefficients.get(n, 0)))} {n}"
        for n in names
    )


def algebra(model, head, row, tail):
    names = [v.name for v in model.variables]
    rows = [
        row.format(i=i, terms=terms(r.terms, names), relation=r.relation, rhs=show_number(r.rhs))
        for i, r in enumerate(model.constraints)
    ]
    first = head.format(sense="max" if model.maximize else "min", terms=terms(model.objective, names))
    return "\n".join([first, *rows, *(tail.format(name) for name in names)])


def cells(model):
    names = [v.name for v in model.variables]
    objective = ["max" if model.maximize else "min", *(model.objective.get(name, 0) for name in names)]
    return [
        ["A title"],
        [],
        ["", *names],
        objective,
        ["kind", *["binary"] * len(names)],
        *(
            [f"r{i}", *(r.terms.get(name, "") for name in names), r.relation, r.rhs]
            for i, r in enumerate(model.constraints)
        ),
    ]


def delimited(model, delimiter, mark="."):
    return "\n".join(
        delimiter.join(c if isinstance(c, str) else show_number(c).replace(".", mark) for c in row)
        for row in cells(model)
    )


def fixed_mps(model):
    def line(words):
        kind = words.pop(0) if len(words[0]) <= 2 and words[0].isupper() else ""
        return " {:<2} {:<8}  {:<8}  {}".format(
            kind, *[w.replace("c", "c ", 1) if w[0] == "c" else w for w in words], "", ""
        )

    return "\n".join(
        line(text.split()) if text[0] == " " and "MA" not in text and "MIN" not in text else text
        for text in write_mps(model).splitlines()
    )


WRITERS = {
    "text": write_text,
    "lp": write_lp,
    "mps": write_mps,
    "fixed mps": fixed_mps,
    "lpsolve": lambda m: algebra(m, "{sense}: {terms};", "r{i}: {terms} {relation} {rhs};", "bin {};"),
    "lindo": lambda m: algebra(
        m, "! x\n{sense} {terms}\nST", "R{i}) {terms} {relation} {rhs}", "INT {}"
    ).replace("INT", "END\nINT", 1),
    "opb": lambda m: algebra(m, "* x\n{sense}: {terms};", "{terms} {relation} {rhs};", ""),
    "csv": lambda m: delimited(m, ","),
    "tsv": lambda m: delimited(m, "\t"),
    "semicolons": lambda m: delimited(m, ";", ","),
}


def plain_problems(count):
    """Those that every format can hold: small decimals, a row at least, and no constant."""
    for seed in range(count):
        model = random_problem(seed, most=5, integers=False)._model._replace(constant=0)
        values = [
            *model.objective.values(),
            *(v for row in model.constraints for v in [*row.terms.values(), row.rhs]),
        ]
        if model.constraints and all(abs(v) < 1000 and v.denominator % 3 for v in values):
            yield parse(write_text(model)), model


@pytest.mark.parametrize("format", WRITERS)
def test_problems_read_back_the_same(format):
    for problem, model in plain_problems(200):
        again = parse(WRITERS[format](model))
        assert (again._model.maximize, brute_force(again)) == (model.maximize, brute_force(problem))


def test_the_typing_syntax_holds_any_problem():
    for seed in range(300):
        problem = random_problem(seed, staged=seed % 2, most=4)
        again = parse(write_text(problem._model))
        assert again._model.stages == problem._model.stages
        assert brute_force(again, 1) == brute_force(problem, 1)


@pytest.mark.parametrize("suffix", ["lp", "mps"])
def test_highs_agrees_on_the_optimum(tmp_path, suffix):
    path = tmp_path / f"problem.{suffix}"
    for seed in range(150):
        problem = random_problem(seed)
        if standard_form(problem._model).a.dtype != object and abs(problem._model.constant) < 100:
            path.write_text(WRITERS[suffix](problem._model))
            best = optimum(problem, brute_force(problem))
            expected = None if best is None else pytest.approx(float(best))
            assert highs_optimum(path) == expected
            assert solve(path, find="one").as_dict()["objective"] == expected


def workbook(path, rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append([cell if isinstance(cell, str) else float(cell) for cell in row])
    book.save(path)
    return path


def test_workbooks_read_back_the_same(tmp_path):
    for problem, model in plain_problems(40):
        assert brute_force(load(workbook(tmp_path / "p.xlsx", cells(model)))) == brute_force(problem)


@pytest.mark.parametrize("format", [*WRITERS, "xlsx"])
def test_mangled_files_give_a_problem_or_a_message(tmp_path, format):
    rng, path, refused = random.Random(format), tmp_path / "mangled", 0
    for _, model in plain_problems(60):
        whole = (
            workbook(path, cells(model)).read_bytes() if format == "xlsx" else WRITERS[format](model).encode()
        )
        for _ in range(2 if format == "xlsx" else 25):
            lines, data = whole.split(b"\n"), bytearray(whole)
            rng.shuffle(lines)
            for _ in range(rng.randint(1, 4)):
                data[rng.randrange(len(data))] = rng.choice([rng.randrange(256), *b' \n:;,.-+*/()[]<=`"0e'])
            path.write_bytes(rng.choice([whole[: rng.randrange(len(whole))], b"\n".join(lines), data, data]))
            try:
                standard_form(load(path)._model)
            except InputError as error:
                assert str(error).startswith(str(path))
                refused += 1
    assert refused


MPS = """*SENSE:Maximize
NAME test
ROWS
 N obj
 N spare
 E e
 G g
 L l
COLUMNS
 M 'MARKER' 'INTORG'
 a obj 1 e 1
 b obj 2 g 1
 c obj 1 l 1
 d obj 1 spare 9
RHS
 obj -10 e 3
 g -2 l 1
RANGES
 R e {range} g -3
 R l 2
BOUNDS
 FR B a
 MI B b
 UI B b 7
 LI B c -4
 PL B c
ENDATA
"""


@pytest.mark.parametrize(("spread", "values"), [(2, {3, 4, 5}), (-2, {1, 2, 3})])
def test_mps_ranges_bounds_and_constant(spread, values):
    result = solve(parse(MPS.format(range=spread)), find="feasible")
    taken = {name: {solution.get(name, 0) for solution in result.solutions} for name in "abcd"}
    assert taken == {"a": values, "b": {-2, -1, 0, 1}, "c": {-1, 0, 1}, "d": {0, 1}}
    assert result.objective == max(values) + 14
    assert any("marks d as integer, but gives no bounds" in notice for notice in result.notices)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("c obj 1 l", "c obj 1 nope", "13:10: the row nope is not listed"),
        ("ENDATA", "", "must end with the line ENDATA"),
        ("ENDATA", "SOS", "SOS"),
        ("PL B c", "SC B c 4", "semi-continuous"),
        ("ENDATA", "INDICATORS", "indicator"),
    ],
)
def test_mps_refusals(old, new, message):
    with pytest.raises(InputError, match=message):
        parse(MPS.format(range=2).replace(old, new))


def test_a_solver_sheet_with_formulas(tmp_path):
    rows = [
        ["Maximise the profit"],
        ["", "a", "b", "Spent"],
        ["Decision", 0, 0],
        ["Profit", 3, 2, "=SUMPRODUCT(B3:C3,B4:C4)"],
        ["cash", 2, 1, "=SUMPRODUCT(B3:C3,B5:C5)", "<=", 2],
    ]
    assert solve(workbook(tmp_path / "s.xlsx", rows)).solutions == [{"a": 1}]
