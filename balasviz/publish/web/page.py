"""Put a page together from its template, its data, the styles and the scripts, so that it makes no request."""

import re
from collections.abc import Iterable
from functools import cache
from html import escape
from importlib.resources import files

from balasviz.engine.method import Method
from balasviz.publish.web.packing import packed
from balasviz.publish.web.scenes import Data

_STYLES = {
    "index": ["page.css", "index.css"],
    "replay": ["page.css", "pictures.css"],
    "lesson": ["page.css", "pictures.css", "lesson.css"],
}
_IMPORT = re.compile(r'^import \{[^}]*\} from "\./([\w.]+)";\n', re.MULTILINE)
_COMMENT = re.compile(
    r"/\*.*?\*/ ?|(?:^| )// [^\n]*", re.MULTILINE | re.DOTALL
)  # no string of ours holds one


@cache
def _asset(name: str) -> str:
    return (files("balasviz.publish.web") / "assets" / name).read_text(encoding="utf-8")


def _lean(text: str) -> str:
    """On one line. The lint makes every statement end in a semicolon."""
    return re.sub(r"\s*\n\s*", "", _COMMENT.sub("", text))


def _styles(kind: str) -> str:
    return re.sub(r"\s*([{};])\s*|(?<=[:,]) ", r"\1", _lean("".join(map(_asset, _STYLES[kind]))))


def _modules(name: str, found: dict[str, str]) -> dict[str, str]:
    """Each after those that it imports. A page on disk may not import, so they are joined into one."""
    for other in _IMPORT.findall(_asset(name)):
        if other not in found:
            _modules(other, found)
    found[name] = re.sub(r"(?m)^export ", "", _IMPORT.sub("", _asset(name)))
    return found


def glossary(methods: Iterable[Method]) -> str:
    terms = dict.fromkeys(term for method in methods for group in method.glossary.values() for term in group)
    return "".join(f"<dt>{escape(term.symbol)}</dt><dd>{escape(term.meaning)}</dd>" for term in terms)


def page(kind: str, title: str, data: Data, **html: str) -> str:
    """`kind` names the page's body and its script. `html` fills the body's other slots, and is not escaped."""
    parts = {name.upper(): text for name, text in html.items()} | {
        "TITLE": escape(title),
        "DATA": packed(data),
        "STYLE": _styles(kind),
        "SCRIPT": _lean("".join(_modules(f"{kind}.js", {}).values())),
    }
    template = _asset("page.html").replace("{{BODY}}", _asset(f"{kind}.html"))
    return re.sub(r"\{\{([A-Z]+)\}\}", lambda slot: parts[slot[1]], template)
