"""Which combinations a step of BG checks or rules out."""

from balasviz.methods.enumeration.bg.algorithm import Step
from balasviz.methods.enumeration.ledger import Effect, SearchLedger


class BgLedger(SearchLedger[Step]):
    def effect(self, step: Step) -> Effect:
        """Return the step's partial solution, whether it checks a new combination, and what it rules out."""
        state, closes = step.state, step.move == "DBL"
        forced, excluded = step.deductions.forced, step.deductions.excluded
        return Effect(state.branch.gamma, state.is_new, closes, forced, excluded)
