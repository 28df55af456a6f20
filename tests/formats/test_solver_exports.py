"""Exported LP and MPS, solved by other programs. A test skips if its solver is not installed."""

import re
import shutil
import subprocess

import pytest
from helpers import brute_force, optimum, random_problem, said

from balasviz import load, parse, solve
from balasviz.formats.for_solvers import write_lp, write_mps
from balasviz.problem.standard import standard_form

AWKWARD = [
    "min 3a + 2b + 10 st a + b >= 1",
    "max 3a + 2b - 10 st a + b <= 1",
    "min a - 2b - 2.5",
    "min 2 `žlutý kůň` - e1 - 3 a_very_long_name_indeed + one + 7 st obj: e1 + a_very_long_name_indeed <= 1",
    "min 1/3 a - b + c st 1/3 a + 1/7 b >= 1/5\nbounds\n-3 <= b <= -1\n-2 <= a <= 4\nc = 1.5\nint a b",
    "min a + b st a + b >= 3",
]


def output(*words):
    if not shutil.which(words[0]):
        pytest.skip(f"{words[0]} is not installed")
    return subprocess.run(words, capture_output=True, text=True, timeout=60, stdin=subprocess.DEVNULL).stdout


def answer(text, found, none):
    if re.search(none, text):
        return None
    value = re.search(found, text)
    assert value, text
    return float(value[1])


def glpsol(path):
    text = output("glpsol", "--lp" if path.suffix == ".lp" else "--freemps", path, "-o", "/dev/stdout")
    return answer(text, r"(?s)Status: +(?:INTEGER )?OPTIMAL.*obj = (\S+)", "HAS NO .*FEASIBLE SOLUTION")


def cbc(path):
    text = output("cbc", path, "solve")
    return answer(
        text, r"(?:Objective value:|Optimal - objective value) +(\S+)", "(?i)infeasible(?! *-)|is infeasible"
    )


def lp_solve(path):
    text = output("lp_solve", "-S3", "-fmps", path)
    return answer(text, r"Value of objective function: (\S+)", "infeasible")


def problems():
    yield from map(parse, AWKWARD)
    for seed in range(60):
        problem = random_problem(seed)
        if standard_form(problem._model).a.dtype != object and abs(problem._model.constant) < 100:
            yield problem


@pytest.mark.parametrize(
    ("solver", "suffix", "maximises"),
    [
        (glpsol, "lp", True),
        (cbc, "lp", True),
        (lp_solve, "mps", True),
        (glpsol, "mps", False),
        (cbc, "mps", False),
    ],
)
def test_other_solvers_find_the_same_optimum(tmp_path, solver, suffix, maximises):
    path = tmp_path / f"problem.{suffix}"
    for problem in problems():
        if maximises or not problem._model.maximize:
            path.write_text({"lp": write_lp, "mps": write_mps}[suffix](problem._model))
            best = optimum(problem, brute_force(problem))
            assert solver(path) == (None if best is None else pytest.approx(float(best), abs=1e-6)), (
                path.read_text()
            )


def test_short_names_make_fixed_mps(tmp_path):
    (path := tmp_path / "p.mps").write_text(write_mps(parse(AWKWARD[0])._model))
    assert "obj = 12 " in output("glpsol", "--mps", path, "-o", "/dev/stdout")
    assert "function: 12" in output("lp_solve", "-S3", "-mps", path)


def test_a_maximisation_in_mps_comes_with_a_notice(command, tmp_path):
    for name, text, warned in (
        ("a.mps", AWKWARD[1], True),
        ("b.mps", AWKWARD[0], False),
        ("c.lp", AWKWARD[1], False),
    ):
        assert (
            "export a .lp file" in command("export", "-", "-o", tmp_path / name, input=text).stderr
        ) == warned
    assert "OBJSENSE" in (tmp_path / "a.mps").read_text()


@pytest.mark.parametrize("sense", ["min", "max"])
@pytest.mark.parametrize("flag", ["-wlp", "-wmps", "-wfmps"])
def test_what_lp_solve_writes_is_read_back(tmp_path, sense, flag):
    source, written = tmp_path / "in.lp", tmp_path / "out"
    source.write_text(
        f"{sense}: 3a + 2b - c + 10;\nr: 2 <= a + b + c <= 4;\na <= 3;\nc <= 2;\nint a, c;\nbin b;"
    )
    value = answer(output("lp_solve", "-S3", source, flag, written), r"function: (\S+)", "infeasible")
    negated = "negative of the original" in said(load(written))
    assert negated == (sense == "max" and flag == "-wmps")
    assert solve(source).objective == value
    assert solve(written).objective == (-value if negated else value)


@pytest.mark.parametrize("flag", ["--wlp", "--wmps", "--wfreemps"])
def test_what_glpsol_writes_is_read_back(tmp_path, flag):
    source, written = tmp_path / "in.mod", tmp_path / "out"
    source.write_text(
        "var x{1..3} binary; minimize z: sum{j in 1..3} j * x[j]; r: 2 <= sum{j in 1..3} x[j] <= 3; end;"
    )
    output("glpsol", "--check", "-m", source, flag, written)
    assert solve(written).objective == 3
