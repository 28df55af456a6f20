import csv
import gc
import itertools
import shutil

import pytest
from browser import Visitor
from click.testing import CliRunner
from helpers import NAMES

from balasviz.cli.main import cli

gc.set_threshold(20_000)  # as the command does, and for the same reason


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "chromium" in item.fixturenames:
            item.add_marker("browser")


@pytest.fixture(autouse=True)
def data_folder(tmp_path, monkeypatch):
    """No test touches the real progress file, or depends on the terminal's settings."""
    folder = tmp_path / "data"
    monkeypatch.setattr("platformdirs.user_data_path", lambda *_, **__: folder)
    for name in ("NO_COLOR", "TEXTUAL_ANIMATIONS"):
        monkeypatch.delenv(name, raising=False)
    return folder


@pytest.fixture
def command():
    return lambda *words, input=None: CliRunner().invoke(
        cli, list(map(str, words)), input, catch_exceptions=False
    )


@pytest.fixture
def awkward(tmp_path):
    rows = [
        ["", *NAMES],
        ["max", 5, 4, 3, 2, 1, 1],
        ["=1+1", 4, 3, 2, 2, 1, 1, "<=", 6],
        ["</script>", 1, 1, 0, 0, 1, 0, ">=", 1],
    ]
    with (tmp_path / "awkward.csv").open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)
    return tmp_path / "awkward.csv"


@pytest.fixture
def exported(command, tmp_path):
    numbers = itertools.count()

    def export(problem, suffix, *more):
        path = tmp_path / f"out{next(numbers)}{suffix}"
        result = command("export", *str(problem).split(), "-o", path, *more)
        assert result.exit_code == 0, result.stderr
        return path

    return export


@pytest.fixture(scope="module")
def chromium():
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if not program:
        pytest.skip("there is no Chromium on PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def visit(chromium):
    """Any message on the console, or any request, fails the test."""
    visitors = []

    def open_page(path, link="", **settings):
        visitors.append(Visitor(chromium, path.as_uri() + link, **settings))
        return visitors[-1]

    yield open_page
    for visitor in visitors:
        visitor.page.context.close()
    assert not [one for visitor in visitors for one in visitor.trouble]
