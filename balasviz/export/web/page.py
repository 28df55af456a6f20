"""Put a page together from its template, its data, the styles and the scripts, so that it makes no request."""

import re
from collections.abc import Iterable, Sequence
from functools import cache
from html import escape
from importlib.resources import files
from pathlib import Path

from balasviz.engine.method import Method
from balasviz.export.web.packing import Packer
from balasviz.export.web.scenes import Data

_STYLES = {
    "index": ["index.css"],
    "replay": ["pictures.css", "replay.css"],
    "lesson": ["pictures.css", "lesson.css"],
}
_IMPORT = re.compile(r'^import \{[^}]*\} from "\./([\w.]+)";\n', re.MULTILINE)
# No string in the scripts or the styles may contain text that looks like a comment.
_COMMENT = re.compile(r"/\*.*?\*/ ?|(?:^| )// [^\n]*", re.MULTILINE | re.DOTALL)


@cache
def _asset(name: str) -> str:
    return (files("balasviz.export.web") / "assets" / name).read_text(encoding="utf-8")


def _minified(text: str) -> str:
    """Remove the comments and line breaks of a script or style sheet. The linter ensures each statement has a ";"."""
    return re.sub(r"\s*\n\s*", "", _COMMENT.sub("", text))


def _styles(kind: str, own_files: Iterable[Path]) -> str:
    sheets = [_asset("page.css"), *map(_asset, _STYLES[kind]), *_texts(own_files, ".css")]
    return re.sub(r"\s*([{};])\s*|(?<=[:,]) ", r"\1", _minified("".join(sheets)))


def _script(kind: str, own_files: Iterable[Path]) -> str:
    """Join the scripts among `own_files` and the page's own into one, because a page on disk may not import."""
    modules: list[str] = []

    def add(source: str) -> None:
        """Add a module, after the modules that it imports."""
        if source not in modules:
            for name in _IMPORT.findall(source):
                add(_asset(name))
            modules.append(source)

    for source in *_texts(own_files, ".js"), _asset(f"{kind}.js"):
        add(source)
    return _minified(re.sub(r"(?m)^export ", "", _IMPORT.sub("", "".join(modules))))


def _texts(paths: Iterable[Path], suffix: str) -> list[str]:
    return [path.read_text(encoding="utf-8") for path in dict.fromkeys(paths) if path.suffix == suffix]


def glossary(methods: Iterable[Method]) -> str:
    terms = dict.fromkeys(term for method in methods for group in method.glossary.values() for term in group)
    return "".join(f"<dt>{escape(term.symbol)}</dt><dd>{escape(term.meaning)}</dd>" for term in terms)


def page(kind: str, title: str, data: Data, own_files: Sequence[Path] = (), **html: str) -> str:
    """Return a whole page. `kind` names its template and its script, and `own_files` are those of its methods.

    `html` fills the template's other slots, and is not escaped.
    """
    style, script = _styles(kind, own_files), _script(kind, own_files)
    parts = html | {"title": escape(title), "data": Packer(data).as_json(), "style": style, "script": script}
    parts["answering"] = _asset("answering.html")
    template = _asset("page.html").replace("{{BODY}}", _asset(f"{kind}.html"))
    return re.sub(r"\{\{([A-Z]+)\}\}", lambda slot: parts[slot[1].lower()], template)
