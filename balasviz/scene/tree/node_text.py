"""The text of a node of the tree, in each style from the roomiest to the tightest."""

from collections.abc import Callable, Mapping
from functools import lru_cache
from textwrap import wrap
from typing import Any, NamedTuple, TypeAlias

from balasviz.explain.diagram import Graph
from balasviz.explain.folding import edge_label
from balasviz.problem.errors import counted
from balasviz.problem.standard import Integers
from balasviz.scene.spans import Span, cells, shortened

Facts: TypeAlias = Mapping[str, Any]  # These are the attributes that `Folding` gives a node in its graph.


class Style(NamedTuple):
    pitch: int  # Each level takes this many lines, one of which is for the branches.
    gap: int  # Neighbouring subtrees stand this many cells apart.
    reason_width: int  # The reason for closing a node is wrapped to this width.
    most_names: int = 4  # A label lists at most this many variables.

    @property
    def is_tight(self) -> bool:
        """Return whether nodes stand so close together that their text should drop its spaces."""
        return self.gap < 2


AIRY = Style(pitch=4, gap=5, reason_width=18)
ROOMY = Style(pitch=3, gap=2, reason_width=13)
NARROW = Style(pitch=3, gap=1, reason_width=13, most_names=3)
FLAT = Style(pitch=2, gap=1, reason_width=13, most_names=3)
STYLES = (
    AIRY._replace(pitch=6, gap=12),
    AIRY._replace(pitch=5, gap=8),
    AIRY,
    ROOMY._replace(pitch=4),
    ROOMY,
    ROOMY._replace(pitch=5),  # A leaf's reason then ends above the next level, so less width is needed.
    NARROW._replace(pitch=5),
    FLAT._replace(gap=2, reason_width=18),
    NARROW,
    FLAT,
)
_LONGEST_NAME = 12


@lru_cache(maxsize=512)
def _reason_lines(reason: str, width: int) -> list[str]:
    """Wrap "✗" and the reason for closing a node to this width. A word is never broken."""
    lines = wrap(f"✗ {reason}".strip(), width, break_long_words=False, break_on_hyphens=False)
    if lines[0] == "✗" and len(lines) > 1:
        lines[:2] = [f"✗ {lines[1]}"]
    if lines[-1].isdigit():  # Alone on its line, a constraint's number would read as the number of a step.
        lines[-2:] = [" ".join(lines[-2:])]
    return lines


def decision_text(fixed: Integers, name: Callable[[int], str], style: Style) -> str:
    """Return a decision such as "x1, x3 = 1". In `fixed`, j means x_j = 1, and -j means x_j = 0."""
    text = edge_label(lambda j: shortened(name(j), _LONGEST_NAME), fixed, style.most_names)
    return text.replace(" = ", "=").replace(", ", ",") if style.is_tight else text


def label(facts: Facts, name: Callable[[int], str], style: Style) -> str:
    """Return the decision that leads to a node, and say if it was forced. A root gets ""."""
    if not facts["fixed"]:
        return ""
    text = decision_text(facts["fixed"], name, style)
    return f"{text} forced" if facts["forced"] else text


def label_role(facts: Facts) -> str:
    """Return the role that styles a node's label. It is dim if the search has not reached the node, or has left it."""
    is_placeholder = facts["outcome"] == "to do" and not facts["unfinished"]
    if is_placeholder or (facts["is_done"] and not facts["is_best"]):
        return "quiet"
    role = "one" if facts["fixed"] and facts["fixed"][0] > 0 else ""
    if facts["forced"]:
        role = "forced"
    return f"{role} strong" if facts["on_path"] else role


def endings(facts: Facts, style: Style, is_here: bool, shows_z: bool) -> list[Span]:
    """Return the lines that give a node's outcome: how many nodes it hides, its solution, its bound, and its state."""
    outcome, z, unfinished = facts["outcome"], facts["objective"], facts["unfinished"]
    lines = [Span("(new)", "changed")] if facts["is_new"] else []
    if outcome == "folded":
        lines.append(Span(f"+{counted(facts['folded'], 'node')}{':' if z else ''}", "quiet"))
    if z:
        role = "solution strong" if facts["is_best"] else "quiet"
        star = f"★ z={z}" if style.is_tight else f"★ z = {z}"
        lines.append(Span(star, role) if shows_z else Span("★", "solution"))
    if facts["bound"] and outcome != "folded":
        lines.append(Span(facts["bound"].replace(" ", "") if style.is_tight else facts["bound"], "quiet"))
    if outcome == "to do":
        lines.append(Span(f"○ {unfinished}", "aside") if unfinished else Span("to do", "quiet"))
    elif outcome == "open":
        lines.append(Span("○ reopened", "aside lit"))
    elif outcome == "gap" or (outcome == "folded" and unfinished):
        lines.append(Span(f"○ {facts['waiting_note'] or unfinished}", "aside"))
    elif outcome == "closed":
        role = "quiet" if z or (facts["is_done"] and not is_here) else "violated"
        # Beside a feasible solution, a bare ✗ would seem to say that the solution has failed.
        reason = f"closed: {facts['reason']}".removesuffix(": ") if z else facts["reason"]
        lines += [Span(text, role) for text in _reason_lines(reason, style.reason_width)]
    return lines


def lines_of(
    graph: Graph, node: int, name: Callable[[int], str], style: Style, shows_z: bool, here: int, lit: int
) -> list[Span]:
    """Return a node's text from the top down, with one span for each line: its label, step number and outcome.

    A node with children has no room under it, so its outcome joins its last line.
    The present step starts at the node `here`, and `lit` is a node to highlight.
    """
    facts, is_top = graph.nodes[node], node == next(iter(graph))
    outcome = endings(facts, style, node == here, shows_z)
    pointer, here_role = ("▶", "key") if node == here else ("", "")
    number = "" if facts["step"] is None else str(facts["step"])
    text, role = label(facts, name, style), label_role(facts) + (" lit" if node == lit else "")
    if is_top or style.pitch == FLAT.pitch:  # The label and the number must share one line.
        text = f"{text} ({number})" if text and number else text or number
        head = [Span(f"{pointer}{'' if facts['fixed'] else ' '}{text}".strip(), here_role or role)]
    else:
        number_role = "quiet" if facts["is_done"] else ""
        head = [Span(text, role), Span(f"{pointer} {number}".strip(), here_role or number_role)]
    if not graph.succ[node]:
        return [line for line in head if line.text] + outcome
    if outcome:
        brief = " ".join(line.text.replace(" ", "") if line.text[0] == "★" else line.text for line in outcome)
        if facts["bound"] and number:  # Without a colon, the two numbers would read as a product.
            head[-1] = Span(f"{head[-1].text}: {brief}", here_role or outcome[0].role)
        else:
            head[-1] = Span(f"{head[-1].text} {brief}".strip(), outcome[0].role)
    return head


def widths_by_level(lines: list[Span], is_top: bool, style: Style) -> list[int]:
    """Return the width of a node's lines on the node's own level of the tree, and on each lower level they reach."""
    own = 1 if is_top else style.pitch - 1  # This many of the lines are on the node's own level.
    levels = [lines[:own], *(lines[k : k + style.pitch] for k in range(own, len(lines), style.pitch))]
    return [max([cells(line.text) for line in level], default=1) for level in levels]
