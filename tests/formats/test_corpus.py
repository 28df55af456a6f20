"""Files that other people wrote. They are not part of the project, so these tests skip without them."""

import csv
import os
from fractions import Fraction
from pathlib import Path

import pytest
from helpers import ROOT

import balasviz

CORPUS = Path(os.environ.get("BALASVIZ_CORPUS", ROOT.parent / "shared" / "corpus"))
if not (CORPUS / "expected.tsv").exists():
    pytest.skip("there is no corpus", allow_module_level=True)
EXPECTED = {
    row["file"]: row
    for row in csv.DictReader((CORPUS / "expected.tsv").read_text().splitlines(), delimiter="\t")
}
CAUSES = {
    "bare_numbers.txt": "only numbers",
    "continuous_exmip1.mps": "COL01.*continuous",
    "lpsolve_products.lp": ":2:13: there is no [+] or - between x1 and y1",
    "no_capacity.csv": "no max or min.*no constraint.*right-hand side",
    "products.opb": "multiplies variables together",
    "quadratic_cplex.lp": "quadratic",
    "typo_stray_continuous.lp": "x20.3x3 is continuous: it is not declared binary or integer",
}


def optimum(name):
    return None if EXPECTED[name]["optimum"] == "infeasible" else Fraction(EXPECTED[name]["optimum"])


@pytest.mark.parametrize("name", EXPECTED)
def test_each_file_is_solved_or_refused(name):
    expected = EXPECTED[name]
    if expected["optimum"].startswith("refuse"):
        with pytest.raises(balasviz.InputError, match=CAUSES[name]):
            balasviz.load(CORPUS / name)
        return
    problem = balasviz.load(CORPUS / name)
    assert len(problem.variables) == int(expected["variables"])
    assert balasviz.solve(problem, find="one").objective == optimum(name)
    if expected["optimal_solutions"]:
        assert len(balasviz.solve(problem).solutions) == int(expected["optimal_solutions"])


@pytest.mark.parametrize("algorithm", ["sbg", "shift"])
@pytest.mark.parametrize("name", ["balas1.lp", "balas3.lp", "petersen1.lp", "petersen2.lp", "petersen3.lp"])
def test_the_other_algorithms(name, algorithm):
    assert balasviz.solve(CORPUS / name, algorithm=algorithm).objective == optimum(name)


@pytest.mark.parametrize("stratify", [False, True])
def test_within_two_percent(stratify):
    assert len(balasviz.solve(CORPUS / "petersen3.lp", within="2%", stratify=stratify).solutions) == 15


def test_the_folded_tree_of_petersen3_shows_its_optimum(command, tmp_path):
    assert command("export", CORPUS / "petersen3.lp", "-o", path := tmp_path / "tree.svg").exit_code == 0
    assert "★ z = 4015" in path.read_text("utf-8")
