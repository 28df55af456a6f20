"""What was released keeps working: programs written against it, and the files that users stored with it."""

import json
import shutil
from pathlib import Path

import pytest
from observe import observations

import balasviz

RELEASE = Path(__file__).parent / "a9a44c4"
SEEN = dict(map(json.loads, (RELEASE / "seen.jsonl").read_text(encoding="utf-8").splitlines()))
OBSERVATIONS = observations(RELEASE)


def without_new_keys(now, then):
    """A solution is data, and not a record: a new key there is another solution."""
    if isinstance(now, dict) and isinstance(then, dict):
        return {
            key: now[key] if key == "solutions" else without_new_keys(now[key], then[key])
            for key in then
            if key in now
        }
    if isinstance(now, list) and isinstance(then, list) and len(now) == len(then):
        return list(map(without_new_keys, now, then))
    return now


@pytest.mark.parametrize("name", SEEN)
def test_as_released(name):
    look, *arguments = OBSERVATIONS[name]
    assert without_new_keys(look(*arguments), SEEN[name]) == SEEN[name]


def test_only_new_keys_are_forgiven():
    then = {"a": [{"b": 1}], "solutions": [{"x": 1}]}
    assert without_new_keys({"a": [{"b": 1, "c": 2}], "d": 3, "solutions": [{"x": 1}]}, then) == then
    for changed in {"a": [{"b": 2}]}, {"a": [{}]}, {"a": [{"b": 1}] * 2}, {"solutions": [{"x": 1, "y": 1}]}:
        assert without_new_keys(then | changed, then) != then


def test_the_public_names():
    names = ["InputError", "Problem", "Result", "Step", "build", "load", "parse", "solve", "steps", "tree"]
    assert all(name in balasviz.__all__ and getattr(balasviz, name) for name in names)
    assert issubclass(balasviz.InputError, ValueError)
    built = balasviz.build({"a": 0.1, "b": "1/3"}, [({"a": 1, "b": 1}, "<=", 1)], maximize=True)
    result = balasviz.solve(built)
    assert isinstance(built, balasviz.Problem) and isinstance(result, balasviz.Result)
    assert (str(result.objective), result.solutions, result.notices) == ("1/3", [{"b": 1}], ())
    assert isinstance(next(balasviz.steps(built)), balasviz.Step)


@pytest.mark.parametrize("path", sorted((RELEASE / "examples").iterdir()), ids=lambda path: path.stem)
def test_an_example_keeps_its_numbers(command, path):
    def numbers(text):
        return [line for line in text.splitlines() if not line.startswith("#")]

    assert numbers(command("examples", path.stem).stdout) == numbers(path.read_text(encoding="utf-8"))


def test_stored_progress_opens(command, data_folder):
    data_folder.mkdir()
    shutil.copy(RELEASE / "progress.json", data_folder)
    result = command("lesson")
    lines = {line.split()[0]: line for line in result.stdout.splitlines()}
    assert [name for name, line in lines.items() if " done " in line] == ["enumeration", "test-bf"]
    assert "page 5 of" in lines["staging"] and not result.stderr
    assert (data_folder / "progress.json").read_bytes() == (RELEASE / "progress.json").read_bytes()
