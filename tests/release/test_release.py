"""What was released keeps working: programs written against it, and the files that users stored with it."""

import json
import shutil
from pathlib import Path

import pytest
from observe import OBSERVERS

import balasviz
from balasviz.formats.load import open_source
from balasviz.homework.hand.desk import Desk
from balasviz.methods import CATALOGUE

HERE = Path(__file__).parent
OBSERVATIONS = {release: observe(HERE / release) for release, observe in OBSERVERS.items()}
SEEN = {
    (release, name): value
    for release in OBSERVERS
    for name, value in map(json.loads, (HERE / release / "seen.jsonl").read_text("utf-8").splitlines())
}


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


@pytest.mark.parametrize(("release", "name"), SEEN)
def test_as_released(release, name):
    look, *arguments = OBSERVATIONS[release][name]
    assert without_new_keys(look(*arguments), SEEN[release, name]) == SEEN[release, name]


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


@pytest.mark.parametrize(
    "path", sorted(HERE.glob("*/examples/*")), ids=lambda path: str(path.relative_to(HERE))
)
def test_an_example_keeps_its_numbers(command, path):
    def numbers(text):
        return [line for line in text.splitlines() if not line.startswith("#")]

    assert numbers(command("examples", path.stem).stdout) == numbers(path.read_text(encoding="utf-8"))


@pytest.mark.parametrize("release", OBSERVERS)
def test_stored_progress_opens(command, data_folder, release):
    data_folder.mkdir()
    shutil.copy(HERE / release / "progress.json", data_folder)
    result = command("lesson")
    lines = {line.split()[0]: line for line in result.stdout.splitlines()}
    assert [name for name, line in lines.items() if " done " in line] == ["enumeration", "test-bf"]
    assert "page 5 of" in lines["staging"] and not result.stderr
    assert (data_folder / "progress.json").read_bytes() == (HERE / release / "progress.json").read_bytes()


@pytest.mark.parametrize("name", ["saved-by-hand", "typed", "loosely-typed", "named-rows"])
def test_stored_work_can_be_continued_by_hand(name):
    path = HERE / "c624195" / "work" / f"{name}.txt"
    notebook = Desk(CATALOGUE, open_source(path)).notebook
    assert not notebook.faults and notebook.text() == path.read_text(encoding="utf-8")


def test_progress_stored_by_a_web_page_opens(command, visit, tmp_path):
    stored = json.loads((HERE / "c624195" / "local-storage.json").read_text(encoding="utf-8"))
    assert command("site", "-o", tmp_path, "textbook", "staging").exit_code == 0
    restore = f"Object.assign(localStorage, {json.dumps(stored)})"
    assert visit(tmp_path / "staging.html", before=restore).seen()["status"].startswith("page 5 of")
    assert "✓ You have finished" in visit(tmp_path / "index.html", before=restore).page.text_content("main")
