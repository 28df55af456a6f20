"""The panels of BG, and where they go."""

from balasviz.engine.method import Experiment
from balasviz.explain.caption import SearchCaption
from balasviz.methods.bg.algorithm import Step
from balasviz.methods.bg.run import BgRun
from balasviz.problem.errors import InputError
from balasviz.scene.frame import Frame
from balasviz.scene.layout import Box
from balasviz.scene.search_view import SearchView
from balasviz.scene.view import Offer
from balasviz.teach.answers import variables

BgFrame = Frame[Step, SearchCaption]


class BgView(SearchView[Step, SearchCaption]):
    run: BgRun

    def layout(self, frame: BgFrame, box: Box) -> dict[str, Box]:
        if box.is_wide:
            return self.wide_layout(frame, box, ["gamma", "rows", "why"])
        height = min(max(len(self.run.rhs) + 8, 13), box.height - 6)
        rows, tree = box.top(height).below(3).split(max(17, min(self.beside_rows(frame, box), 40)))
        return {"why": box.below(height), "gamma": box.top(3), "rows": rows, "tree": tree}

    def offer(self, experiment: Experiment, frame: BgFrame) -> Offer | None:
        step = frame.step
        if frame.final or not step.choice:
            return None
        allowed = [j for j in step.free if j not in step.verdict.excluded]
        listed = self.words.names(allowed, 20)

        def read(text: str) -> BgRun:
            chosen = variables(self.words, text)
            if len(chosen) != 1 or not chosen <= set(allowed):
                raise InputError(f"name one of {listed}")
            return self.run.with_choice(frame.number, min(chosen))

        return Offer(f"Branch on which variable? Free: {listed}.", read)
