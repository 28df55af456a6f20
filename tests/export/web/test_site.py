"""`balasviz site`: which pages it writes, and what it refuses."""

import re
from urllib.parse import unquote

import pytest

from balasviz.formats.examples import EXAMPLES, example_text
from balasviz.methods import CATALOGUE
from balasviz.teach.lessons.shelf import BUILT_IN


def names_in(folder):
    links = re.findall(r'<a href="\./([^"]+)"', (folder / "index.html").read_text(encoding="utf-8"))
    assert sorted(path.name for path in folder.iterdir()) == sorted(["index.html", *map(unquote, links)])
    return [unquote(link).removesuffix(".html") for link in links]


def test_with_no_items_it_writes_everything(command, tmp_path):
    assert command("site", "-o", tmp_path / "new" / "site").exit_code == 0
    examples = [f"{name}-example" if name in BUILT_IN else name for name in EXAMPLES]
    practice = [f"practice-{method.name}" for method in CATALOGUE.methods]
    assert names_in(tmp_path / "new" / "site") == [*BUILT_IN, *examples, *practice]
    assert max((tmp_path / "new" / "site" / f"{name}.html").stat().st_size for name in BUILT_IN) < 400_000


def test_no_page_replaces_another(command, tmp_path):
    files = [tmp_path / name for name in ("index.txt", "First.txt", "a #b%.txt", "first.lp")]
    for path in files:
        path.write_text(example_text("first"))
    assert command("site", "-o", tmp_path / "site", "first", "first", *files).exit_code == 0
    assert names_in(tmp_path / "site") == [
        "first",
        "index-example",
        "First-example",
        "a #b%",
        "first-example-2",
    ]


def test_the_options_are_for_the_problems(command, tmp_path):
    command("site", "-o", tmp_path / "site", "first", "textbook", "--algorithm", "shift")
    assert "<title>first · Shifting units" in (tmp_path / "site" / "first.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("first stagign", "Did you mean staging?"),
        ("first balas2 --tests none", "balas2: the run is too long for a web page"),
        ("--find one", "and you named none"),
        ("first bad.md", "bad.md:1:1: a lesson needs"),
        ("first bad.txt", "bad.txt:1:"),
    ],
)
def test_one_bad_item_writes_nothing(command, tmp_path, monkeypatch, words, message):
    monkeypatch.chdir(tmp_path)
    for name in "bad.md", "bad.txt":
        (tmp_path / name).write_text("max a +")
    result = command("site", "-o", "site", *words.split())
    assert (result.exit_code, (tmp_path / "site").exists()) == (2, False) and message in result.stderr


def test_pages_are_not_replaced_without_force(command, tmp_path):
    (tmp_path / "index.html").write_text("mine")
    assert (
        "use --force" in command("site", "-o", tmp_path, "first").stderr
        and not (tmp_path / "first.html").exists()
    )
    assert command("site", "-o", tmp_path, "first", "--force").exit_code == 0
