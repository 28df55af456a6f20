"""What a node of the tree says, in each style from the roomiest to the tightest."""

from collections.abc import Callable, Mapping
from functools import lru_cache
from textwrap import wrap
from typing import Any, NamedTuple

from balasviz.explain.folding import edge_label
from balasviz.scene.spans import Span, cells, shortened


class Style(NamedTuple):
    pitch: int  # lines for each level, one of them for the branches
    gap: int
    reason_width: int  # 0 leaves the reasons out
    most_names: int = 4

    @property
    def is_tight(self) -> bool:
        return self.gap < 2


AIRY, ROOMY = Style(pitch=4, gap=5, reason_width=18), Style(pitch=3, gap=2, reason_width=13)
NARROW, FLAT = (
    Style(pitch=3, gap=1, reason_width=7, most_names=3),
    Style(pitch=2, gap=1, reason_width=9, most_names=3),
)
STYLES = (
    AIRY._replace(pitch=6, gap=12),
    AIRY._replace(pitch=5, gap=8),
    AIRY,
    ROOMY._replace(pitch=4),
    ROOMY,
    ROOMY._replace(pitch=5),  # a leaf's reason then ends above the next level, so less width will do
    NARROW._replace(pitch=5),
    NARROW,
    FLAT,
    NARROW._replace(most_names=2),
    Style(3, 1, 0, 2),
    Style(2, 1, 0, 2),
)
_LONGEST_NAME = 12


class Node(NamedTuple):
    """The attributes that `Folding` gives it, and its part in the present step."""

    facts: Mapping[str, Any]
    is_top: bool = False
    is_inner: bool = False
    is_here: bool = False
    is_lit: bool = False
    shows_z: bool = True


@lru_cache(maxsize=512)
def _reason(mark: str, reason: str, width: int) -> list[str]:
    if not width:
        return [mark]
    lines = wrap(f"{mark} {reason}".strip(), width, break_long_words=False, break_on_hyphens=False)
    if lines[0] == mark and len(lines) > 1:
        lines[:2] = [f"{mark} {lines[1]}"]
    return [shortened(line, width + 4) for line in lines[:3]]


def label(facts: Mapping[str, Any], name: Callable[[int], str], style: Style) -> str:
    text = edge_label(lambda j: shortened(name(j), _LONGEST_NAME), facts["fixed"], style.most_names)
    text = text.replace(" = ", "=").replace(", ", ",") if style.is_tight else text
    return f"{text} {facts['forced']}" if facts["forced"] and style.reason_width else text


def label_role(node: Node) -> str:
    facts = node.facts
    is_stub = facts["outcome"] == "to do" and not facts["unfinished"]
    if is_stub or (facts["is_done"] and not facts["is_best"]):
        return "quiet"
    role = "forced" if facts["forced"] else "one" if facts["fixed"] and facts["fixed"][0] > 0 else ""
    return f"{role} strong" if facts["on_path"] else role


def endings_of(node: Node, style: Style) -> list[Span]:
    """The lines under a leaf."""
    facts, lines = node.facts, []
    outcome, z = facts["outcome"], facts["objective"]
    if outcome == "folded":
        lines.append(Span(f"+{facts['folded']:,}" + ("" if style.is_tight else " more"), "quiet"))
    if z:
        star = f"★ z={z}" if style.is_tight else f"★ z = {z}"
        lines.append(
            Span(star, "solution strong" if facts["is_best"] else "quiet")
            if node.shows_z
            else Span("★", "solution")
        )
    if facts["bound"] and outcome != "folded":
        lines.append(Span(facts["bound"].replace(" ", "") if style.is_tight else facts["bound"], "quiet"))
    if outcome == "to do":
        lines.append(
            Span(f"○ {facts['unfinished']}", "aside") if facts["unfinished"] else Span("to do", "quiet")
        )
    elif outcome == "open":
        lines.append(Span("○ open", "aside lit"))
    elif outcome == "gap" or (outcome == "folded" and facts["unfinished"]):
        lines.append(Span(f"○ {facts['waiting_note'] or facts['unfinished']}", "aside"))
    elif outcome == "closed" and z and style.pitch > 2 and style.reason_width:
        lines.append(Span("✗ end" if style.is_tight else "✗ closed", "quiet"))
    elif outcome == "closed" and not z:
        role = "quiet" if facts["is_done"] and not node.is_here else "violated"
        lines += [Span(text, role) for text in _reason("✗", facts["reason"], style.reason_width)]
    return lines


def lines_of(node: Node, name: Callable[[int], str], style: Style) -> list[Span]:
    """From the top down, each to be centred. An inner node has only the lines that its level has room for."""
    facts, endings = node.facts, endings_of(node, style)
    pointer = "▶" if node.is_here else ""
    number = "" if facts["step"] is None else str(facts["step"])
    text, role = label(facts, name, style) if facts["fixed"] else "", label_role(node)
    number_role = "key" if node.is_here else "quiet" if facts["is_done"] else ""
    if node.is_lit:
        role += " lit"
    if node.is_top or style.pitch == 2:
        text = f"{text} ({number})" if text and number else text or number
        head = [
            Span(f"{pointer}{'' if facts['fixed'] else ' '}{text}".strip(), "key" if node.is_here else role)
        ]
    else:
        head = [Span(text, role), Span(f"{pointer} {number}".strip(), number_role)]
    if not node.is_inner:
        return [line for line in head if line.text] + endings
    if endings:
        brief = " ".join(line.text.replace(" ", "") if line.text[0] == "★" else line.text for line in endings)
        if facts["bound"] and number:  # or the two figures would read as a product
            head[-1] = Span(f"{head[-1].text}: {brief}", "key" if node.is_here else endings[0].role)
        else:
            head[-1] = Span(f"{head[-1].text} {brief}".strip(), endings[0].role)
    return head


def claims(lines: list[Span], is_top: bool, style: Style) -> list[int]:
    """The width that they take on the node's own level, and on those below."""
    own = 1 if is_top else style.pitch - 1
    parts = [lines[:own], *(lines[k : k + style.pitch] for k in range(own, len(lines), style.pitch))]
    return [max([cells(line.text) for line in part], default=1) for part in parts]
