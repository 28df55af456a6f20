"""A formula means here what it means in Excel, or it is refused by name."""

import pytest
from helpers import said
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula
from workbooks import book_of, picnic, saved, set_solver

from balasviz import InputError, load, solve

NAMES = {
    "Pick": "Plan!$D$2:$D$4",
    "Cost": "Plan!$C$2:$C$4",
    "Spending": "Plan!$C$2:$C$4*Plan!$D$2:$D$4",
    "CostHere": "Plan!$C1",
    "TwoLeft": "Plan!XFC1",
    "PickAbove": "Plan!$D1048576",
}
# The formula stands in E3. Each gives the coefficients of a, b and c, and then a constant.
MEANINGS = {
    # A name with a relative reference.
    "=CostHere*D3": (0, 3, 0, 0),
    "=TwoLeft*D2": (3, 0, 0, 0),
    "=PickAbove*7": (7, 0, 0, 0),
    # A range that is used as one value.
    "=Cost*Pick": (0, 3, 0, 0),
    "=SUM(Cost*Pick)": (0, 3, 0, 0),
    "=SUM(Pick)*Cost": (3, 3, 3, 0),
    "=C:C*D2": (3, 0, 0, 0),
    "=D2*D7:F7": (20, 0, 0, 0),
    "=ABS(-Cost)*D4": (0, 0, 3, 0),
    "=IF(Cost>4,D2,D4)": (0, 0, 1, 0),
    "=SUMIF(B2:B4,B2:B4,Pick)": (0, 1, 0, 0),
    "=SUMPRODUCT(Cost*Pick)": (6, 3, 5, 0),
    "=SUMPRODUCT(ABS(-Cost),Pick)": (6, 3, 5, 0),
    "=SUM(Spending)": (6, 3, 5, 0),
    "=SUMPRODUCT(TRANSPOSE(A7:C7),Pick)": (1, 2, 4, 0),
    "{=SUM(Cost*Pick)}": (6, 3, 5, 0),
    "{=SUM(IF(Cost>4,Pick))}": (1, 0, 1, 0),
    "{=SUM(_xlfn.SINGLE(Cost)*Pick)}": (3, 3, 3, 0),
    # Several sheets.
    "=SUM(Jan:Mar!B2)*D2": (111, 0, 0, 0),
    "=SUM('Jan:Feb 29'!B2:B3)*D2": (2011, 0, 0, 0),
    "=AVERAGE(Jan:Mar!B2)*D2": (37, 0, 0, 0),
    "=SUM(Plan!D2:Plan!D3)": (1, 1, 0, 0),
    # A guard.
    "=IF(G1=0,0,D2/G1)+D3": (0, 1, 0, 0),
    "=IF(C2=0,0,12*D2/C2)": (2, 0, 0, 0),
    '=IF(OR(G2="",G1=0),D4,D2/G1)': (0, 0, 1, 0),
    "=IF(AND(ISNUMBER(G1),NOT(ISBLANK(G2))),D2/G1,D3)": (0, 1, 0, 0),
    "=IFERROR(D2/G1,5)+D3": (0, 1, 0, 5),
    "=IF(ISERROR(1/G1),D4,D2*D3)": (0, 0, 1, 0),
    "=SUM(IF(G1=0,5,Pick))+D2": (1, 0, 0, 5),
    "{=SUM(IF(Cost=3,0,Pick*6/(Cost-3)))}": (2, 0, 3, 0),
    # Conditions.
    '=SUMIFS(Pick,B2:B4,"red")': (1, 0, 1, 0),
    '=SUMIFS(Pick,B2:B4,"RED",Cost,">"&C4)': (1, 0, 0, 0),
    '=SUMIFS(Cost,Pick,1,B2:B4,"<>blue")': (6, 0, 5, 0),
    '=SUMIF(Pick,">0",Cost)': (6, 3, 5, 0),
    '=SUMIF(B1:B4,"red",D1)': (1, 0, 1, 0),
    '=COUNTIFS(Pick,1,Cost,">=5")': (1, 0, 1, 0),
    "=COUNTIF(Pick,0)": (-1, -1, -1, 3),
    "=COUNTIF(D2:D5,1)": (1, 1, 1, 0),
    '=SUMIF(H2:H4,"red",Pick)': (1, 0, 0, 0),
    '=SUMIF(H2:H4,"<>",Pick)': (1, 1, 0, 0),
    "=SUMIF(I2:I4,TRUE,Pick)": (1, 0, 0, 0),
    "=SUMIF(I2:I4,1,Pick)": (0, 1, 0, 0),
    "=SUMPRODUCT((I2:I4=1)*Pick)": (0, 1, 0, 0),
    "=PRODUCT(G2:G3)+D2": (1, 0, 0, 0),
}


def shop(formula, kind="bin"):
    book = book_of(
        Plan=[
            ["Item", "Team", "Cost", "Pick", None, None, 0],
            ["a", "red", 6, 1, None, None, None, "red", True],
            ["b", "blue", 3, 0, None, None, None, "red ", 1],
            ["c", "red", 5, 1, None, None, None, None, False],
            [],
            [],
            [1, 2, 4, 10, 20, 30],
        ],
        **{"Jan": {"B2": 1}, "Feb 29": {"B2": 10, "B3": 2000}, "Mar": {"B2": 100}, "Apr": {"B2": 5}},
    )
    book["Plan"]["E3"] = ArrayFormula("E3", formula[1:-1]) if formula.startswith("{") else formula
    for name, text in NAMES.items():
        book.defined_names.add(DefinedName(name, attr_text=text))
    set_solver(book["Plan"], "D2:D4", "E3", [("D2:D4", kind), ("D2:D4", "<=", 1 if kind == "bin" else 2)])
    return book


def objective_of(path):
    model = load(path)._model
    return (*(model.objective.get(variable.name, 0) for variable in model.variables), model.constant)


@pytest.mark.parametrize("formula", MEANINGS)
def test_a_formula_means_what_it_means_in_excel(tmp_path, formula):
    assert objective_of(saved(shop(formula), tmp_path)) == MEANINGS[formula]


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("=SUM(A7:C7*D2)", "E3 uses the range A7:C7 where one value is needed.*#VALUE!"),
        ("=SUMPRODUCT(IF(Cost>4,1,0),Pick)", "E3 gives the range C2:C4 to IF.*array formula"),
        ("=SUMPRODUCT(Jan:Mar!B2,Pick)", "several ranges or sheets"),
        ("=SUM(Jan:Dec!B2)*D2", "refers to Jan:Dec!B2"),
        ("=IFERROR(D2*D3,0)", "multiplies variables"),
        ("=IFERROR(VLOOKUP(A2,A2:C4,3),0)*D2", "uses VLOOKUP"),
        ("=IFERROR([1]Prices!A1,0)*D2", "another workbook"),
        ("=IF(G1=0,D2/G1,0)", "divides by zero"),
        ('=SUMIFS(Pick,B2:B4,"r*")', r"the pattern 'r\*'"),
        ('=SUMIF(Cost,">=1/2/2025",Pick)', "plain number"),
        ("=SUMIF(D2:D3,1,D3:D4)", "one variable to add up or test another"),
        ('=IFERROR(__xludf.DUMMYFUNCTION("SUM(FILTER(D2:D4,C2:C4>4))"),2)', "applies FILTER to variables"),
    ],
)
def test_a_formula_that_cannot_be_followed_is_refused_by_name(tmp_path, formula, message):
    with pytest.raises(InputError, match=message):
        load(saved(shop(formula), tmp_path, stored={"E3": 2}))


def test_libreoffice_gives_if_a_whole_range_within_sumproduct(tmp_path):
    book = shop("=SUMPRODUCT(IF(Cost>4,1,0),Pick)")
    assert objective_of(saved(book, tmp_path, by="LibreOffice/7.4")) == (1, 0, 1, 0)


def test_only_a_binary_variable_can_be_counted(tmp_path):
    with pytest.raises(
        InputError, match=r"D2 is a variable that COUNTIF tests.*only if the variable is 0 or 1"
    ):
        load(saved(shop("=COUNTIF(Pick,1)", kind="int"), tmp_path))


@pytest.mark.parametrize("total", ["=SUMIF(B2:D2,1,B4:D4)", '=SUMIFS(B4:D4,B2:D2,">0",B3:D3,">1")'])
def test_tested_cells_are_found_to_be_variables_with_no_saved_model(tmp_path, total):
    problem = load(saved(picnic({"E4": total}, solver=False), tmp_path))
    assert problem._model.constraints[0].terms == {"tea": 2, "cake": 3, "jam": 1}


ZEROS = dict.fromkeys(["B3", "E3", "E4", "G4", "H1"], 0)


@pytest.mark.parametrize("solver", [True, False])
@pytest.mark.parametrize(
    ("stored", "is_calculated"),
    [(ZEROS, False), (ZEROS, True), (ZEROS | {"G4": 1}, True), (dict.fromkeys(ZEROS, 1), False)],
    ids=["as XlsxWriter saves it", "saved again with the zeros", "one input is out of date", "all are"],
)
def test_values_that_were_never_calculated_are_not_believed(tmp_path, solver, stored, is_calculated):
    book = picnic({"B3": "=12-7", "G4": "=H1+1", "H1": "=6/2"}, solver)
    result = solve(saved(book, tmp_path, stored, is_calculated=is_calculated))
    assert result.objective == 8 and "saved without up-to-date results" in said(result)


def test_a_plain_table_that_was_never_calculated(tmp_path):
    book = book_of(Plan=[[None, "a", "b"], ["max", "=2+3", 4], ["weight", 2, 3, "<=", "=2*2"]])
    assert solve(saved(book, tmp_path, {"B2": 0, "E3": 0})).objective == 5


def test_a_zero_that_cannot_be_checked(tmp_path):
    book = picnic({"G4": "=SQRT(16)"})
    with pytest.raises(InputError, match=r"G4 uses SQRT\(16\).*Recalculate"):
        load(saved(book, tmp_path, ZEROS))
    assert "calculate G4, so it uses the value 0" in said(
        load(saved(book, tmp_path, ZEROS, is_calculated=True))
    )
    assert not load(saved(book, tmp_path, {"E3": 4, "E4": 3, "G4": 0}, is_calculated=True)).notices


def test_a_total_that_differs_from_the_workbooks_own_is_named(tmp_path):
    problem = load(saved(picnic(), tmp_path, {"E3": 4, "E4": 7}, is_calculated=True))
    assert "For E4, balasviz calculates a different value" in said(problem)


def with_opensolver(*columns):
    book = picnic(solver=False)
    hidden = book.create_sheet("__OpenSolver__")
    hidden.sheet_state = "hidden"
    for column, entries in enumerate(columns, 1):
        for row, entry in enumerate(entries.split(), 1):
            hidden.cell(row, column, f"={entry}")
    return book


MODEL = (
    "ModelSheet=Plan!A:Z OpenSolver_AdjNum=2 solver_adj=Plan!B2 solver_adj1=Plan!C2:D2 solver_num=2 "
    "solver_opt=Plan!E3 solver_lhs1=Plan!E4 solver_rel1=1 solver_rhs1=Plan!G4 "
    "solver_lhs2=Plan!B2:D2 solver_rel2=4 solver_rhs2=integer"
)


@pytest.mark.parametrize(
    ("columns", "optimum"),
    [
        ([f"{MODEL} solver_typ=1"], 12),
        ([MODEL], 0),
        (["ModelSheet=Other!A:Z solver_num=0", f"{MODEL} solver_typ=1"], 12),
        ([MODEL.replace("s2", "s0").replace("l2", "l0").replace("_opt", "_obj") + " solver_typ=1"], 12),
        (["ModelSheet=Plan!A:Z solver_num=0 solver_typ=2"], 8),
    ],
    ids=["maximise", "minimise by default", "second column", "old version", "no model yet"],
)
def test_the_model_of_opensolver_for_google_sheets(tmp_path, columns, optimum):
    assert solve(saved(with_opensolver(*columns), tmp_path)).objective == optimum


def test_an_opensolver_model_that_has_lost_its_formulas_is_refused(tmp_path):
    with pytest.raises(InputError, match="the model that OpenSolver saved"):
        load(saved(with_opensolver("#NAME?"), tmp_path))


def test_solvers_options_about_integers(tmp_path):
    result = solve(saved(picnic(constraints=[("E4", "<=", "G4")], int=1), tmp_path))
    assert result.objective == 12 and "Assume variables as integer" in said(result)
    assert "Ignore Integer Constraints" in said(load(saved(picnic(rlx=1), tmp_path)))
