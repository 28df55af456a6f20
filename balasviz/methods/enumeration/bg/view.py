"""The view of BG: that of every search, and "what if?"."""

from balasviz.engine.method import Experiment
from balasviz.methods.enumeration.bg.algorithm import Step
from balasviz.methods.enumeration.bg.run import BgRun
from balasviz.methods.enumeration.caption import SearchCaption
from balasviz.methods.enumeration.view import SearchView
from balasviz.scene.frame import Frame
from balasviz.scene.view import Offer

BgFrame = Frame[Step, SearchCaption]


class BgView(SearchView[Step, SearchCaption]):
    run: BgRun

    def offer(self, experiment: Experiment, frame: BgFrame) -> Offer | None:
        step = frame.step
        if frame.final or not step.choice:
            return None
        allowed = [j for j in step.free if j not in step.deductions.excluded]
        values = dict(zip(step.choice.candidates, step.choice.values, strict=True))
        choices = {}
        for j in allowed:
            figure = f"  (v = {values[j]})" if j in values else ""
            remark = ", the run's own choice" if j == step.choice.variable else ""
            name = self.words.name(j)
            choices[name] = name if frame.caption.held else f"{name}{figure}{remark}"
        columns = {self.words.name(j): j for j in allowed}
        return Offer(
            "Branch on which variable?",
            lambda name: self.run.with_choice(frame.number, columns[name]),
            choices,
        )
