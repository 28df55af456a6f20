"""The panel of the branch tree."""

from balasviz.explain.tree import edge_label, fold_label
from balasviz.explain.words import Words
from balasviz.replay.tree import Edge, TreeIndex, TreeNode
from balasviz.scene.frame import Frame
from balasviz.scene.panels import Listing
from balasviz.scene.spans import Line, Span

_UNFOLDED = 40  # nodes
_WORDY = 34  # a tree at least this wide has room for reasons


def _decision(words: Words, edge: Edge, wordy: bool, marks_replays: bool) -> Line:
    if not edge.fixed:
        return [Span(edge_label(words, edge))]
    link = Span("─", "border")
    if marks_replays:
        link = Span("↻", "quiet") if edge.replayed else Span("+", "strong")
    role = "zero" if edge.fixed[0] < 0 else "forced" if edge.forced else "one"
    if not wordy:
        return [link, Span(edge_label(words, edge, tight=True), role)]
    return [link, Span(f" {edge_label(words, edge)} {edge.forced}".rstrip(), role)]


def _marks(words: Words, node: TreeNode, wordy: bool) -> Line:
    if node.folded:
        return [Span(f" ▸ {fold_label(node)}", "quiet")]
    z, end, reason, note = node.outcome
    marks = []
    if z is not None:
        marks.append(Span(f" ★ z = {words.z(z)}" if wordy else f" ★ {words.z(z)}", "solution"))
    if end == "gap":
        marks.append(Span(f" ○ {note}" if wordy or z is None else " ○", "aside"))
    elif end == "closed":
        marks.append(Span(" ✗", "violated"))
        if wordy and z is None:
            marks.append(Span(f" {reason}", "quiet"))
    return marks


def tree_panel(
    frame: Frame, tree: TreeIndex, width: int, chapter: str = "", marks_replays: bool = False
) -> Listing:
    words, wordy, here = frame.words, width >= _WORDY, tree.here(frame.number)
    settled = frame.number if frame.caption.moved else frame.number - 1
    nodes = list(tree.walk(tree.root_of(here), here, settled, 10 * _UNFOLDED if frame.roomy else _UNFOLDED))
    stems: dict[int, str] = {}
    for node in nodes:
        stems[node.id] = stems[node.parent] + ("│ " if node.has_sibling else "  ") if node.parent >= 0 else ""
    # Deep down, the indentation gives way so that the labels stay readable.
    hidden = max(0, len(stems[here]) - max(6, width - 28 if wordy else width // 4 * 2 - 4))

    def line(k: int) -> Line:
        node, spans = nodes[k], []
        if node.parent >= 0:
            stem = stems[node.parent] + ("├" if node.has_sibling else "└")
            spans.append(Span(stem[hidden:] or "‹", "border"))
        spans += _decision(words, node.edge, wordy, marks_replays) + _marks(words, node, wordy)
        if node.id == here and not frame.final:
            spans.append(Span(" ◀", "key"))
        return spans

    title = f"Branch tree · {chapter}" if chapter and wordy else "Branch tree"
    footer = [Span("↻ replayed + new", "quiet")] if marks_replays else []
    return Listing(
        title, len(nodes), line, len(nodes) - 1, footer=footer, target=lambda k: nodes[k].last_step
    )
