"""Which combinations a step of BG settles."""

from balasviz.methods.enumeration.bg.algorithm import Step
from balasviz.methods.enumeration.ledger import Effect, SearchLedger


class BgLedger(SearchLedger[Step]):
    def effect(self, step: Step) -> Effect:
        state, verdict = step.state, step.deductions
        return Effect(state.branch.gamma, state.is_new, step.move == "DBL", verdict.forced, verdict.excluded)
