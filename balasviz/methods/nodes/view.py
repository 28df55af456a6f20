"""The panels of a search that examines one node at a time: the problem, the tree and the map."""

from balasviz.methods.nodes.run import NodeRun
from balasviz.methods.nodes.search import Step
from balasviz.methods.nodes.story import NodeCaption, NodeStory
from balasviz.scene.frame import Frame
from balasviz.scene.problem.marks import ExtraColumn, Marks, SlackColumn, digit
from balasviz.scene.spans import Line, Span
from balasviz.scene.tree_view import TreeView
from balasviz.scene.view import Slot

NodeFrame = Frame[Step, NodeCaption]


class NodeView(TreeView[Step, NodeCaption]):
    run: NodeRun
    story: NodeStory

    def own_slots(self, frame: NodeFrame) -> dict[str, Slot]:
        slots = super().own_slots(frame)
        about = (
            'The line "fixed" shows the values that the present node fixes, with a dot for each free variable. '
            f'The line "try" shows the {self.story.combination_name}, and z and the slacks belong to that combination. '
            "A negative slack means that the constraint is violated, and the reach is the greatest slack that "
            "changing free variables can give."
        )
        return slots | {"problem": slots["problem"]._replace(about=about)}

    def marks(self, frame: NodeFrame) -> Marks:
        """Return what to write on the problem's table: the node's fixed values, and the combination being tried.

        That combination comes with its z, slacks and reaches, as far as the frame's caption reveals them. Values that
        differ from the node's best completion are marked as changed.
        """
        caption, node, completions = frame.caption, frame.step.state.node, self.run.completions
        ones = caption.combination or ()
        values = {}
        if caption.combination is not None:
            changes = set(ones).symmetric_difference(completions.best(node))
            for j in range(1, self.run.form.n + 1):
                values[j] = digit(j in ones).plus("changed" if j in changes else "")
        shows_z = caption.combination is not None and caption.shows_z
        return Marks(
            ones,
            {abs(j): digit(j > 0).plus("strong") for j in node},
            [SlackColumn("slack", "y", completions.slacks(ones))],
            is_bounded=False,
            extra=ExtraColumn("reach", "r", caption.reach),
            zeros={-j for j in node if j < 0},
            lit_constraints=caption.lit_constraints,
            lit_coefficients=caption.cells,
            status_label="fixed",
            point=values,
            point_label="try",
            objective=Span(self.words.z(self.run.form.z(ones)) if shows_z else "", "strong"),
            hides_slacks=caption.combination is None,
            footer=lambda width: self.problem_footer(frame, width),
        )

    def problem_footer(self, frame: NodeFrame, width: int) -> Line:
        """Explain the lines "fixed" and "try", as fully as `width` allows."""
        tried = f"try: {self.story.combination_name}"
        in_full = f"· is a free variable   {tried}"
        return [Span(in_full if len(in_full) <= width else tried, "quiet")]
