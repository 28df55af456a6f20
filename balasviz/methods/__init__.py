"""Private: the methods, one to a folder, and the one list of them."""

from balasviz.engine.catalogue import Catalogue
from balasviz.methods.best_completion import BestCompletion
from balasviz.methods.bg import Bg
from balasviz.methods.classroom import Additive
from balasviz.methods.look_ahead import LookAhead
from balasviz.methods.sbg import Sbg
from balasviz.methods.shifting import ShiftingUnits

METHODS = [Bg(), Additive(), BestCompletion(), LookAhead(), Sbg(), ShiftingUnits()]
CATALOGUE = Catalogue(
    METHODS,
    help="bg is implicit enumeration, sbg staging and shift shifting units. The others are textbooks' forms. "
    "Default: sbg for a problem with stages, otherwise bg.",
)
