"""The view of BG, which adds the experiment "what if" to the shared panels."""

from balasviz.engine.method import Experiment
from balasviz.methods.enumeration.bg.algorithm import Step
from balasviz.methods.enumeration.bg.run import BgRun
from balasviz.methods.enumeration.caption import SearchCaption
from balasviz.methods.enumeration.view import SearchView
from balasviz.scene.frame import Frame
from balasviz.scene.view import Offer


class BgView(SearchView[Step, SearchCaption]):
    run: BgRun

    def offer(self, experiment: Experiment, frame: Frame[Step, SearchCaption]) -> Offer | None:
        """Offer to branch on any free variable that is not excluded. Return None if the step chooses no variable."""
        step, choice = frame.step, frame.step.choice
        if frame.final or not choice:
            return None
        variables = {self.words.name(j): j for j in step.free if j not in step.deductions.excluded}
        labels, v = {}, choice.v
        for name, j in variables.items():
            value = f"  (leaves a total violation of {-v[j]})" if j in v else ""
            remark = ", which the search itself chose" if j == choice.variable else ""
            # While the user predicts the step, the labels must not give the answer away.
            labels[name] = name if frame.caption.held else f"{name}{value}{remark}"
        question = "Which variable should the search branch on?"
        return Offer(question, lambda name: self.run.with_choice(frame.number, variables[name]), labels)
