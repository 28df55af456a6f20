"""Private: the methods, grouped by family, and the one list of them."""

from balasviz.engine.catalogue import Alias, Catalogue
from balasviz.engine.options import Options
from balasviz.methods.enumeration.additive import TEXTBOOK, Additive
from balasviz.methods.enumeration.bg import Bg
from balasviz.methods.enumeration.sbg import BOUNDS, WITHIN, Sbg
from balasviz.methods.nodes.best_completion import BestCompletion
from balasviz.methods.nodes.look_ahead import LookAhead
from balasviz.methods.shifting import ShiftingUnits

METHODS = [
    Bg(),
    Additive(),
    BestCompletion(),
    LookAhead(),
    Sbg(),
    ShiftingUnits(),
]
_SUMMARIES = {
    Bg.name: "Implicit enumeration (BG) sets variables to 1 in turn, and backtracks when a test shows that a branch "
    "has no solution that we want.",
    Additive.name: "Balas's additive algorithm is implicit enumeration with his own simpler tests, as many "
    "textbooks teach it.",
    BestCompletion.name: "Best completion is branch and bound. It gets a bound by giving each undecided variable "
    "the value that is best for the objective.",
    LookAhead.name: "Look-ahead is branch and bound that takes the cheapest variables first. Its bound can "
    "include the cost of the next variable too.",
    Sbg.name: "Staging (SBG) solves a series of problems whose constraints get looser. Each stage reuses the "
    "search of the stage before.",
    ShiftingUnits.name: "Shifting units makes each new combination from an earlier one, by shifting a 1 one "
    "position to the right.",
}
_MEANINGS = {
    Bg.name: "implicit enumeration",
    Additive.name: "Balas's additive algorithm",
    BestCompletion.name: "simple branch and bound",
    LookAhead.name: "branch and bound that looks one variable ahead",
    Sbg.name: "implicit enumeration for a series of problems",
    ShiftingUnits.name: "a search that moves the 1s of a 0-1 combination to the right",
}


def _default_method(options: Options, has_stages: bool) -> str:
    """Return the name of the method that runs when the user gives no --algorithm."""
    asks_for_stages = BOUNDS.name in options.given or WITHIN.name in options.given
    return Sbg.name if has_stages or asks_for_stages else Bg.name


CATALOGUE = Catalogue(
    METHODS,
    help="Choose the method that solves the problem. The default is sbg if the problem has stages, and otherwise bg.",
    default_method=_default_method,
    aliases=[Alias(TEXTBOOK, method=Additive.name, may_accompany=Bg.name)],
    summaries=_SUMMARIES,
    meanings=_MEANINGS,
)
