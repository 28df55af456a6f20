"""Tables as people lay them out."""

import re
from fractions import Fraction

import pytest
from helpers import brute_force, meaning, said
from workbooks import book_of, saved

import balasviz
from balasviz import InputError, load, parse

PICNIC = meaning(parse("max 5a + 4b + 3c st 2a + 3b + c <= 4"))
LAYOUTS = [
    (
        "Item,Value,Weight\ntea,5,2\ncake,4,3\njam,3,1\nCapacity,,4",
        "total Weight of the chosen items must be at most 4",
    ),
    (
        "Item,Weight,Value\ntea,2,5\ncake,3,4\njam,1,3\n\nCapacity,4",
        "column Value is taken to be the objective",
    ),
    ("Knapsack capacity:,4\n\nItem,Weight (kg),Profit\ntea,2,5\ncake,3,4\njam,1,3", "maximised.*'Profit'"),
    ("item,value,weight,capacity\n1,5,2,4\n2,4,3,\n3,3,1,", "list of 3 items"),
    ("Item,Weight,Value,,Max weight,4\ntea,2,5\ncake,3,4\njam,1,3\nTotal,6,12", "ignores B5 .6. and C5"),
    (
        "Project,NPV,Year 1,Year 2\nA,5,2,1\nB,4,3,1\nC,3,1,1\nBudget,,4,3",
        "Year 2 of the chosen items must be at most 3",
    ),
    ("Project,max NPV,Cost,Chosen?\nA,5,2,1\nB,4,3,0\nC,3,1,0\n,,<=\n,,4", "Chosen.*are ignored"),
    (
        "Project\tReturn\tCost\n1\t$5.00\t$2.00\n2\t$4.00\t$3.00\n3\t$3.00\t$1.00\nAvailable\t\t$4.00",
        "x1, x2 and x3",
    ),
    ("Project,1,2,3,,\nNPV,5,4,3,,\nYear 1,2,3,1,<=,4", "row 1 are taken to be headings"),
    (",a,b,c,limit,sign\nmax,5,4,3\nweight,2,3,1,4,<=", "column just before these signs"),
    (
        ",a,b,c,Reached,,\nmax,5,4,3,8\nplan,1,0,1\nweight,2,3,1,3,<=,4",
        r"E \(Reached\) is taken to hold the total of each row",
    ),
    (
        "Packed in 5 min,,,\n,a,b,c\nProfit,5,4,3\nweight,2,3,1,<=,4",
        "'Packed in 5 min' in A1 may be a title.*not applied",
    ),
    (
        "Maximise the fun,,,\n,a,b,c\nFun,5,4,3\nweight,2,3,1,<=,4",
        "maximised, because of 'Maximise the fun' in A1",
    ),
    (",a,b,c\nmax,5,4,3\nweight,2,3,1,<=,4,,17", r"ignores H3 \(17\)"),
]


@pytest.mark.parametrize(("text", "notice"), LAYOUTS)
def test_layouts_and_what_is_said_of_them(tmp_path, text, notice):
    rows = [
        [int(cell) if cell.isdigit() else cell or None for cell in re.split("[,\t]", line)]
        for line in text.split("\n")
    ]
    for problem in parse(text), load(saved(book_of(Sheet=rows), tmp_path)):
        assert meaning(problem) == PICNIC
        assert re.search(notice, said(problem))


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ("$1,500", 1500),
        (" $ 1,234,567.50 ", Fraction("1234567.5")),
        ("$ (1,500)", -1500),
        ("-£12", -12),
        (" $ -   ", 0),
        ("1.234,50 €", Fraction("1234.5")),
        ("12 500 Kč", 12500),
        ("1 1/2", Fraction(3, 2)),
        ("-2½", Fraction(-5, 2)),
        ("15%", Fraction(3, 20)),
        ("0.6666666666666666", Fraction(2, 3)),
        ("0.6667", Fraction("0.6667")),
    ],
)
def test_numbers_as_a_spreadsheet_shows_them(cell, value):
    assert parse(f',a,b\nmax,"{cell}",1\nr,1,1,<=,1')._model.objective.get("a", 0) == value


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (",a,b,Total\nmax,1,2,0\nr,1,1,0,<=,1\ns,,,0,>=,1", "4:4: this row has a total but no coefficients"),
        (",a,b,c,Total\nplan,1,1,0\nmin,,,,2\nr,1,1,0,2,>=,1", "objective has a total but no coefficients"),
        (",a,b,c\nplan,1,1,0\nmin,2\nr,1,1,1,>=,1", "objective has a total but no coefficients"),
        (",a,b\nmax,1,2\nr,TRUE,1,<=,1", "3:2: expected a number"),
        (",a,b\nmax,1,2\nr,2-Jan,1,<=,1", "3:2: expected a number"),
        (",p,q\nA,4,1\nB,2,7\nA,0,0,0,=,1\nB,0,0,0,=,1\n,0,0\n,=,=\n,1,1", "grid"),
        ("Item,Left,Right,Depth\na,1,2,3\nb,3,4,5\nCapacity,,,4", "which column is the objective"),
    ],
)
def test_what_cannot_be_told_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        parse(text)


def test_a_number_in_merged_cells_is_refused(tmp_path):
    book = book_of(Sheet=[[None, "a", "b"], ["max", 1, 2], ["r", 3, None, "<=", 4]])
    book.active.merge_cells("B3:C3")
    with pytest.raises(InputError, match=r"3:3: .*merged with B3"):
        load(saved(book, tmp_path))


@pytest.mark.parametrize(
    "text",
    [
        "Plan (maximise),,,,\n\n,a,b,Total,,Limit\nProfit,3,2.5,0\nChosen,0,0\n\ncash,2,1,0,<=,2\n",
        ",a,b,,,\nMax,3,2.5,,,\ncash,2,1,3,≤,2\n",
        "sep=;\n;a;b;Spent;;\nSolution;1;1\nmax;3;2,5;5,5\ncash;2;1;3;<=;2\n",
        ",a,b,Spent,,\nmax,3,2.5,0\ncash,2,1,0,<=,2\n",
        ",a,b,\nmax,3,2.5\ncash,2,1,<= 2\n",
        "a,b,sign,rhs\n3,2.5,max,\n2,1,<=,2\n",
        ",a,b\nmax,$3.00,$2.50\ncash,(2),-1,>=,−2\nkind,binary,bin\n",
        '"",a,b\n"max","3","2,5"\ncash,"2 000","1 000",<=,2000\n',
        ",a,b,,\nmax z,3,2.5,,\n1,2,1,<=,2\n",
    ],
)
def test_table_layouts(text):
    assert brute_force(parse(text)) == {(): 0, (("a", 1),): 3, (("b", 1),): 2.5}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            ',a,b\nmax,"1,500",2\nr,1,1,<=,1',
            "2:2: the mark ',' in 1,500 .* two ways. Write 1500 .* or 1,5000",
        ),
        (",a,b\nmax,1,2\nr,1,x,<=,1\ns,1,1,<=,1", "3:3: expected a number"),
        (",a,b\nmax,1,2\nr,x,1,<=,1", "3:2: expected a number"),
        (",a,b\nmax,1,2\nr,1,1,<=,1\ns,1,1,<=,", "4:5: this constraint has no right-hand side"),
        (",a,b\nmax,1,2\nr,1,1,<=,1\ns,1,1,,2", "4:4: .*this cell must hold <="),
        (",a,a\nmax,1,2\nr,1,1,<=,1", "two columns are called a"),
        (",a,b\nmax,1,2\nmin,3,4\nr,1,1,<=,1", "which row is the objective"),
    ],
)
def test_table_refusals(text, message):
    with pytest.raises(InputError, match=message):
        parse(text)


def test_a_capacity_with_its_relation_limits_the_weight():
    problem = parse("Item,Value,Weight\na,5,2\nb,4,3\nCapacity,<=,4")
    assert brute_force(problem) == {(): 0, (("a", 1),): 5, (("b", 1),): 4}


@pytest.mark.parametrize(
    "text",
    [
        "Item,Weight,Value,Volume\na,1,5,2\nb,1,4,3\n\nMax weight,9\nMax volume,4",
        "Item,Weight,Value,Value/Weight\na,2,5,2.5\nb,2,4,2\nCapacity,9\nMax items,1",
        "Project,2025,2026,NPV\na,1,2,5\nb,1,3,4\nSubtotal,2,5,9\nAvailable funds,9,4,",
        "Item,a,b\nValue,5,4\nWeight,2,3\nCapacity,4",
        "Project,a,b,Available\nNPV,5,4,\nYear 1,1,1,9\nYear 2,2,3,4",
    ],
)
def test_more_lists_of_items(text):
    assert brute_force(parse(text)) == {(): 0, (("a", 1),): 5, (("b", 1),): 4}


def test_an_item_may_be_called_total():
    assert parse("Job,Cost,Profit\nTotal refit,1,2\npaint,1,1\nBudget,1,").variables == (
        "Total refit",
        "paint",
    )


@pytest.mark.parametrize("cell", ["10 L", "choose at most 2"])
def test_words_that_hold_an_amount_are_named(cell):
    assert cell in said(parse(f"Item,Weight,Value,Volume\na,1,5,2\nb,1,4,3\nCapacity,1,,{cell}"))


def test_a_table_of_nothing_but_limits():
    with pytest.raises(InputError, match="every column of numbers has a heading that means a limit"):
        balasviz.parse("item,capacity,budget\na,5,3\nb,5,3")


def test_a_limit_that_is_an_equation_is_told_as_one():
    problem = balasviz.parse("item,value,weight\na,3,2\nb,4,3\nCapacity,,=3\nx,,")
    assert any("exactly 3" in notice for notice in problem.notices)
