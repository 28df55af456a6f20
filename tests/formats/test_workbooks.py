"""Workbooks, read through Solver's saved model or through their formulas."""

import random
import re
from fractions import Fraction

import pytest
from helpers import meaning, said
from openpyxl.utils import get_column_letter
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.table import Table
from workbooks import book_of, picnic, saved, set_solver

from balasviz import InputError, build, load, parse, solve

PICNIC = meaning(parse("max 5a + 4b + 3c st 2a + 3b + c <= 4"))


def test_names_come_from_the_labels_and_a_plain_model_draws_no_remark(tmp_path):
    problem = load(saved(picnic(), tmp_path))
    assert (meaning(problem), problem.variables, problem.notices) == (PICNIC, ("tea", "cake", "jam"), ())
    assert problem._model.constraints[0].name == "Weight"


@pytest.mark.parametrize("solver", [True, False])
@pytest.mark.parametrize(
    "formula",
    [
        "=B2*B4+C4*C2+D2*D4",
        "=SUMPRODUCT($B$2:$D$2*B4:D4)",
        "=+SUM(B2*B4,C2*C4)--D2*D4",
        "=(SUMPRODUCT(B2:D2,B4:D4)*200%+4)/2-2",
        "=SUMPRODUCT(Plan!B2:D2,'Plan'!B4:D4)",
        "=sumproduct(chosen, B4:D4)",
        "=SUMPRODUCT(B2:D2,{2,3,1})",
        "=SUMPRODUCT(B2:D2,B4:D4,--(B3:D3>0))",
        "=SUMPRODUCT(B2:D2,B4:D4)*IF(G4>1,1,7)*2^0",
        '=2*SUMIF(B1:D1,"tea",B2:D2)+3*SUMIF(B1:D1,C1,B2:D2)+SUMIF(B1:D1,"JAM",B2:D2)',
        ArrayFormula("E4", "=MMULT(B2:D2,TRANSPOSE(B4:D4))"),
        ArrayFormula("E4", "=SUM(B2:D2*B4:D4)"),
    ],
)
def test_ways_to_write_a_total(tmp_path, formula, solver):
    book = picnic({"E4": formula}, solver)
    book.defined_names.add(DefinedName("Chosen", attr_text="Plan!$B$2:$D$2"))
    assert meaning(load(saved(book, tmp_path))) == PICNIC


def test_a_formula_with_no_variable_is_its_stored_value(tmp_path):
    book = picnic({"B4": "=VLOOKUP(B1,J1:K9,2,FALSE)", "G4": "=SQRT(16)"})
    assert meaning(load(saved(book, tmp_path, stored={"B4": 2, "G4": 4}))) == PICNIC
    with pytest.raises(InputError, match=r"G4 uses SQRT.*save the workbook"):
        load(saved(book, tmp_path))


def test_a_formula_that_was_filled_down_is_written_once(tmp_path):
    shared = [
        ("<f>SUMPRODUCT(B2:D2,B3:D3)</f>", '<f t="shared" ref="E3:E4" si="0">SUMPRODUCT(B$2:D$2,B3:D3)</f>'),
        ("<f>SUMPRODUCT(B2:D2,B4:D4)</f>", '<f t="shared" si="0"/>'),
    ]
    assert meaning(load(saved(picnic(), tmp_path, replace=shared))) == PICNIC


def test_columns_by_their_letters_or_by_a_tables_names(tmp_path):
    rows = [["Item", "Take", "Value", "Weight"], ["a", 0, 5, 2], ["b", 0, 4, 3], ["c", 0, 3, 1]]
    book = book_of(Plan=rows)
    book["Plan"].add_table(Table(displayName="Items", ref="A1:D4"))
    book["Plan"]["G1"], book["Plan"]["G2"] = "=SUMPRODUCT(Items[Take],Items[Value])", "=SUMPRODUCT(B:B,D:D)"
    set_solver(book["Plan"], "B2:B4", "G1", [("G2", "<=", 4), ("B2:B4", "bin")])
    problem = load(saved(book, tmp_path))
    assert (meaning(problem), problem.variables) == (PICNIC, ("a", "b", "c"))


@pytest.mark.parametrize(
    ("constraints", "settings", "text", "notice"),
    [
        (
            [("E4", ">=", 3), ("B2:D2", "bin")],
            {"typ": 2},
            "min 5a + 4b + 3c st 2a + 3b + c >= 3",
            "a constraint in F4 that .* does not have",
        ),
        (
            [("B2:D2", "bin")],
            {"typ": 3, "val": 8},
            "min 5a + 4b + 3c st 5a + 4b + 3c = 8",
            "the constraint E3 = 8 is added",
        ),
        (
            [("E4", "<=", "G4"), ("B2:D2", "int")],
            {},
            "max 5a + 4b + 3c st 2a + 3b + c <= 4\nint a b c",
            "calculated from the constraints",
        ),
        (
            [("E4", "<=", 4), ("B2:D2", "<=", 1)],
            {},
            "max 5a + 4b + 3c st 2a + 3b + c <= 4",
            "fractional values.*only 0 or 1",
        ),
        (
            [("B2:D2", "bin"), ("E4", "<=", 4), ("E3", "=", 0)],
            {"num": 2},
            "max 5a + 4b + 3c st 2a + 3b + c <= 4",
            "",
        ),
        (
            [("B2:D2", "bin"), ("B2:C2", "<=", "C2:D2")],
            {},
            "max 5a + 4b + 3c st a <= b\nb <= c",
            "ignores B4:E4, ?|G4",
        ),
        (
            [("B2:D2", "int"), ("B2:D2", "<=", 1), ("B2:C2", ">=", 0), ("E4", ">=", 4)],
            {"neg": 2},
            "max 5a + 4b + 3c st 2a + 3b + c >= 4\nbounds\na <= 1\nb <= 1\n-1 <= c <= 1\nint a b c",
            "gives jam ≥ -1",
        ),
    ],
)
def test_solvers_settings(tmp_path, constraints, settings, text, notice):
    problem = load(saved(picnic(constraints=constraints, **settings), tmp_path))
    assert meaning(problem) == meaning(parse(text))
    assert re.search(notice, said(problem))


@pytest.mark.parametrize(
    ("book", "message"),
    [
        ({"changes": {"E4": "=B2*C2"}}, "4:5: Plan!E4 is not linear, because it multiplies"),
        ({"changes": {"E4": "=H9+1", "H9": "=MAX(B2:D2)"}}, "H9 is not linear"),
        ({"changes": {"E4": "=IF(B2>0,5,0)"}}, "E4 is not linear"),
        ({"changes": {"E4": "=1/B2"}}, "divides by a variable"),
        ({"changes": {"E4": "=ROUND(B2,0)"}}, "E4 applies ROUND to variables"),
        ({"changes": {"E4": '=INDIRECT("B2")'}}, "cannot tell which cells the formula reads"),
        ({"changes": {"E4": "=SUM(B2:D2"}}, "E4 has a formula that balasviz cannot read"),
        ({"changes": {"C4": "#DIV/0!"}}, "C4 cannot be used"),
        ({"changes": {"E4": "=B2+H1", "H1": "=H2", "H2": "=E4"}}, "circular reference"),
        ({"changes": {"E4": "=SUM(E:E)"}}, "circular reference"),
        ({"changes": {"E4": "=SUMPRODUCT((H:H+1)*(I:I+1))+B2"}}, "2,000,000 steps. That is the limit"),
        ({"constraints": [("E4", "<=", "G4")]}, "tea, cake and jam are continuous"),
        ({"constraints": [("B2:D2", "dif")]}, "all different"),
        ({"adj": "B:B"}, "2,000 variables"),
        ({"opt": "Plan!#REF!"}, "solver_opt.*deleted"),
    ],
)
def test_refusals(tmp_path, book, message):
    with pytest.raises(InputError, match=message):
        load(saved(picnic(**book), tmp_path))


@pytest.mark.parametrize("solver", [True, False])
def test_depth_does_not_overflow_the_stack(tmp_path, solver):
    chain = {f"H{k}": f"=H{k + 1}" for k in range(10, 3010)} | {"H3010": "=SUMPRODUCT(B2:D2,B4:D4)"}
    book = picnic(chain | {"E4": "=" + "(" * 2000 + "H10" + ")" * 2000}, solver)
    assert meaning(load(saved(book, tmp_path))) == PICNIC


def test_long_decimals_are_fractions(tmp_path):
    problem = load(saved(picnic({"B4": 2 / 3, "C4": 1, "D4": 1 / 3, "G4": 4 / 3}), tmp_path))
    assert meaning(problem) == PICNIC and "read as 4/3" in said(problem)


@pytest.mark.parametrize("solver", [True, False])
def test_an_assignment_grid(tmp_path, solver):
    rows = [["Cost", "wash", "dry"], ["Ann", 4, 1], ["Bob", 2, 7], [], ["Plan", "wash", "dry"]]
    rows += [[name, 0, 0, f"=SUM(B{k}:C{k})", "=", 1] for k, name in ((6, "Ann"), (7, "Bob"))]
    rows += [[None, "=SUM(B6:B7)", "=SUM(C6:C7)"], [None, "=", "="], [None, 1, 1]]
    book = book_of(Plan=[*rows, ["Total cost", "=SUMPRODUCT(B2:C3,B6:C7)"]])
    if solver:
        set_solver(book["Plan"], "B6:C7", "B11", [("D6:D7", "=", "F6:F7"), ("B8:C8", "=", 1)], typ=2)
    result = solve(saved(book, tmp_path))
    assert (result.objective, result.solutions) == (3, [{"Ann_dry": 1, "Bob_wash": 1}])


def test_with_no_saved_model_every_guess_is_said(tmp_path):
    problem = load(saved(picnic({"H9": 77}, solver=False), tmp_path))
    for words in (
        "variable cells are taken to be B2:D2",
        "objective is taken to be in E3",
        "maximised",
        "ignores H9",
    ):
        assert words in said(problem)


def test_the_choice_of_a_sheet(tmp_path, command):
    book = picnic()
    for title, limit in ("Tight", 1), ("Old", 6):
        sheet = book.copy_worksheet(book["Plan"])
        sheet.title, sheet["G4"] = title, limit
        set_solver(sheet, "B2:D2", "E3", [("E4", "<=", "G4"), ("B2:D2", "bin")])
    book["Old"].sheet_state = "hidden"
    book.move_sheet("Old", -2)
    book.create_sheet("Notes", 0).append(["=A1", "<=", "#REF!", *range(2100)])
    path = saved(book, tmp_path)
    assert solve(
        path
    ).objective == 8 and "not from Notes, Old and Tight. To read another sheet, use --sheet" in said(
        load(path)
    )
    assert [solve(load(path, sheet=name)).objective for name in ("tight", "Old", "4")] == [3, 12, 3]
    assert "z = 3" in command("solve", path, "--sheet", "Tight").stdout
    assert "Did you mean Tight" in command("solve", path, "--sheet", "Tihgt").stderr
    assert "not a workbook" in command("solve", "first", "--sheet", "Plan").stderr


class Scatter:
    """A workbook whose cells are put anywhere on three sheets."""

    def __init__(self, rng):
        self.rng, self.book = rng, book_of(**{"Model": [], "Raw data": [], "Bob's": []})
        self.free = [(sheet, 6 * r + 1, 6 * c + 1) for sheet in self.book for r in range(9) for c in range(9)]
        rng.shuffle(self.free)

    def put(self, values, down=False, home=False):
        """In a row or a column. Gives the range's reference, and each cell's."""
        sheet, top, left = place = next(one for one in self.free if not home or one[0].title == "Model")
        self.free.remove(place)
        top, left = top + self.rng.randrange(2), left + self.rng.randrange(2)
        spots = [(top + k, left) if down else (top, left + k) for k in range(len(values))]
        for (row, column), value in zip(spots, values, strict=True):
            sheet.cell(row, column, float(value) if isinstance(value, Fraction) else value)
        title = "'" + sheet.title.replace("'", "''") + "'!"
        cells = [f"${get_column_letter(column)}${row}" for row, column in spots]
        whole = f"{title}{cells[0]}:{cells[-1]}"
        if not home and self.rng.random() < 0.3:
            name = f"range_{len(self.free)}"
            self.book.defined_names.add(DefinedName(name, attr_text=whole))
            whole = name
        return whole, [title + cell for cell in cells]

    def total(self, groups, coefficients, constant=0):
        """A cell with the sum, written in one of several ways for each group of variables."""
        parts, left = [f"({constant})"], list(coefficients)
        for whole, cells, down in groups:
            mine = [left.pop(0) for _ in cells]
            data, data_cells = self.put(mine, down)
            products = [f"={a}*{x}" for a, x in zip(data_cells, cells, strict=True)]
            ways = [
                f"SUMPRODUCT({data},{whole})",
                f"SUM({self.put(products, not down)[0]})",
                "-(" + "-".join(["0", *(f"{x}*({a})" for a, x in zip(mine, cells, strict=True))]) + ")",
                f"{self.put([f'=4*SUMPRODUCT({whole},{data})'])[1][0]}/4",
            ]
            parts.append(self.rng.choice(ways))
        return self.put(["=" + "+".join(parts)], home=True)[1][0]


def test_random_solver_workbooks_read_back_the_same(tmp_path):
    for seed in range(60):
        rng = random.Random(seed)
        scatter, groups = Scatter(rng), []
        for _ in range(rng.randint(1, 3)):
            down, values = rng.random() < 0.5, rng.choices([0, 1, None], k=rng.randint(1, 3))
            groups.append((*scatter.put(values, down, home=True), down))
        names = [cell.partition("!")[2].replace("$", "") for _, cells, _ in groups for cell in cells]

        def numbers(count, rng=rng):
            return [Fraction(rng.randint(-9, 9), rng.choice([1, 1, 2, 3, 10])) for _ in range(count)]

        costs, maximize = numbers(len(names)), rng.random() < 0.5
        rows = [
            (numbers(len(names)), rng.choice(["<=", ">=", "<=", "="]), *numbers(1))
            for _ in range(rng.randint(0, 3))
        ]
        constraints = [(whole, "bin") for whole, _, _ in groups]
        for terms, relation, rhs in rows:
            shift = rng.randint(-2, 2)
            side = rng.choice([scatter.put([rhs + shift])[1][0], str(rhs + shift)])
            constraints.append((scatter.total(groups, terms, shift), relation, side))
        rng.shuffle(constraints)
        variables = ",".join(whole for whole, _, _ in groups)
        set_solver(
            scatter.book["Model"],
            variables,
            scatter.total(groups, costs),
            constraints,
            typ=1 if maximize else 2,
        )

        def named(values, names=names):
            return dict(zip(names, values, strict=True))

        read = load(saved(scatter.book, tmp_path))._model
        meant = build(
            named(costs), [(named(terms), how, rhs) for terms, how, rhs in rows], maximize=maximize
        )._model
        assert (read.maximize, read.objective, read.constant) == (maximize, meant.objective, 0), seed
        assert sorted(read.variables) == sorted(meant.variables), seed
        assert sorted(map(as_sorted, read.constraints)) == sorted(map(as_sorted, meant.constraints)), seed


def as_sorted(row):
    return sorted(row.terms.items()), row.relation, row.rhs


@pytest.mark.parametrize("side", [None, "4 kg"])
def test_a_relation_with_no_number_after_it_is_refused(tmp_path, side):
    with pytest.raises(InputError, match="F4 holds <=, >= or =, but no number follows it"):
        load(saved(picnic({"G4": side}, solver=False), tmp_path))


def test_a_relation_and_its_number_in_one_cell(tmp_path):
    assert meaning(load(saved(picnic({"F4": "<= 4", "G4": None}, solver=False), tmp_path))) == PICNIC
