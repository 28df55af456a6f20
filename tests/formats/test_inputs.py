"""Small inputs of the kinds that people make. Each gives its optimum, or a message that expected.tsv allows."""

import csv
import re
from fractions import Fraction

import pytest
from helpers import ROOT

from balasviz import InputError, solve

INPUTS = ROOT / "tests" / "data" / "inputs"
EXPECTED = list(csv.DictReader((INPUTS / "expected.tsv").read_text("utf-8").splitlines(), delimiter="\t"))


@pytest.mark.parametrize("case", EXPECTED, ids=lambda case: case["file"])
def test_an_input_is_read_rightly_or_says_why_not(case, tmp_path, monkeypatch):
    # Under another name, so that no message can match by quoting it.
    monkeypatch.chdir(tmp_path)
    source = INPUTS / case["file"]
    (tmp_path / f"p{source.suffix}").write_bytes(source.read_bytes())
    try:
        result = solve(f"p{source.suffix}")
        objective, messages = result.objective, "\n".join(result.notices)
    except InputError as error:
        objective, messages = None, str(error)
    is_right = case["optimum"] and objective == Fraction(case["optimum"])
    assert is_right or (case["or_says"] and re.search(case["or_says"], messages, re.I)), (objective, messages)
