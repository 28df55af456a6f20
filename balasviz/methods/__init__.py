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


def _default_method(options: Options, has_stages: bool) -> str:
    """Return the name of the method that runs when the user gives no --algorithm."""
    asks_for_stages = BOUNDS.name in options.given or WITHIN.name in options.given
    return Sbg.name if has_stages or asks_for_stages else Bg.name


CATALOGUE = Catalogue(
    METHODS,
    help="bg is implicit enumeration, sbg staging and shift shifting units. The others are textbooks' forms. "
    "Default: sbg for a problem with stages, otherwise bg.",
    default_method=_default_method,
    aliases=[Alias(TEXTBOOK, method=Additive.name, may_accompany=Bg.name)],
)
