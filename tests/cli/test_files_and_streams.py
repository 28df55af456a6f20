"""Encodings, closed streams and files that cannot be written."""

import os
import subprocess
import sys

import pytest
from screens import app_with, synchronous, using

import balasviz
from balasviz.formats.load import open_source
from balasviz.methods import CATALOGUE

PROGRAM = [sys.executable, "-m", "balasviz"]
CZECH = "max 3 řepa + 2 žito\nst\nřepa + žito <= 1\n"


@pytest.mark.parametrize(("added", "encoding"), [("č", "cp1250"), ("я", "utf-8-sig")])
@synchronous
async def test_the_editor_saves_what_reloads_under_the_same_encoding(tmp_path, added, encoding):
    (path := tmp_path / "field.txt").write_bytes(CZECH.encode("cp1250"))
    source = open_source(path, encoding="cp1250")
    run = CATALOGUE.prepare(source.problem, CATALOGUE.read({}))
    async with using(app_with(lambda app: app.step_through(source, run, 0, False))) as user:
        await user.press("e", "end", "+", added, "ctrl+s")
        await user.enter(str(path))
        await user.press("y")
        await user.sees("Saved")
    assert added in path.read_bytes().decode(encoding)
    assert balasviz.load(path, encoding="cp1250").variables == ("řepa", "žito", added)


@pytest.mark.parametrize("format", ["csv", "markdown"])
def test_a_file_format_on_standard_output_is_utf8_in_any_locale(format):
    done = subprocess.run(
        [*PROGRAM, "trace", "-", "--format", format],
        input=CZECH.encode(),
        capture_output=True,
        env=os.environ | {"PYTHONIOENCODING": "latin-1", "LC_ALL": "C"},
        check=True,
    )
    assert "řepa" in done.stdout.decode("utf-8")


def test_a_read_only_target_is_kept(command, tmp_path):
    (path := tmp_path / "tree.dot").write_text("mine")
    path.chmod(0o444)
    done = command("export", "first", "-o", path, "--force")
    assert (done.exit_code, path.read_text()) == (2, "mine") and "read-only" in done.stderr


@pytest.mark.skipif(os.name != "posix", reason="it closes a descriptor before the program starts")
@pytest.mark.parametrize(
    ("words", "fault"), [(["solve", "-"], "cannot be read"), (["run", "first"], "is closed")]
)
def test_a_closed_standard_input(words, fault):
    done = subprocess.run([*PROGRAM, *words], preexec_fn=lambda: os.close(0), capture_output=True, text=True)
    assert done.returncode == 2 and f"standard input {fault}" in done.stderr


@pytest.mark.parametrize(
    "use",
    [
        lambda huge: balasviz.build({"a": huge}),
        lambda huge: balasviz.build({"a": 1}, [({"a": 1}, "<=", huge)]),
        lambda huge: balasviz.solve("bounds", bounds=[huge]),
        lambda _: balasviz.parse(f"max {'9' * 5000} a"),
        lambda _: balasviz.solve("first", max_steps="9" * 5000),
    ],
)
def test_a_number_that_python_will_not_print(use):
    with pytest.raises(balasviz.InputError, match=r"digits|integer"):
        use(10**5000)
