"""The method of shifting units (Hrouda 1972)."""

from balasviz.engine.method import Method, Parts, clash_error
from balasviz.engine.options import FIND, Option, Options, read_count, read_items, read_words
from balasviz.methods.glossary import GENERAL
from balasviz.methods.shifting.glossary import SHIFTING
from balasviz.problem.errors import InputError

_ADDITIONS = {
    "1": "apply the bound early (1)",
    "2a": "a quick Test II (2a)",
    "2b": "inherit Test II (2b)",
    "2c": "repeat Test II until it is quiet (2c)",
    "2d": "follow the units on the left (2d)",
    "2e": "deduce on the left too (2e)",
    "3": "drop dominated vectors (3)",
}
ADDITION_NAMES = tuple(_ADDITIONS)
DEFAULT_ADDITIONS = ("1", "2c", "2e")
MOST_VECTORS = 2_000_000


def _read_additions(text: str) -> tuple[str, ...]:
    """Read the value of --additions, a list such as "1,2c" that names the paper's improvements to switch on."""
    if {"4", "5"} & set(read_items(text)):
        raise InputError("Addition 4 is --find one, and Addition 5 is always on")
    return read_words(text, ADDITION_NAMES)


ADDITIONS = Option(
    "additions",
    f"none, or some of {','.join(ADDITION_NAMES)}. Default: {','.join(DEFAULT_ADDITIONS)}.",
    _read_additions,
    "LIST",
    _ADDITIONS,
    label="Additions",
    allows_several=True,
    is_rare=True,
)

_AS_PRINTED_HELP = "Reproduce Table 2 of the 1972 paper. This can miss optima."
AS_PRINTED: Option[bool] = Option("as_printed", _AS_PRINTED_HELP, label="As printed in 1972", is_rare=True)

_MAX_VECTORS_HELP = f"Stop shifting units after N steps. Default: {MOST_VECTORS:,}."
MAX_VECTORS = Option("max_vectors", _MAX_VECTORS_HELP, read_count, "N", label="Its own limit", is_rare=True)


class ShiftingUnits(Method):
    name = "shift"
    title = "shifting units"
    options = (ADDITIONS, AS_PRINTED, MAX_VECTORS)
    glossary = GENERAL | SHIFTING

    def parts(self) -> Parts:
        from balasviz.methods.shifting import questions, run, story, view

        return Parts(run.ShiftRun, story.ShiftStory, view.ShiftView, questions.ShiftQuiz)

    def check(self, options: Options, has_stages: bool) -> None:
        if options[FIND] == "feasible":
            raise clash_error(self.flags, "--find feasible", "it only finds optima. Use --algorithm bg")
        if options[AS_PRINTED] and options[ADDITIONS] is not None:
            raise clash_error("--as-printed", "--additions", "Table 2 uses Addition 1 alone")
        if options[AS_PRINTED] and options[FIND] == "one":
            raise clash_error("--as-printed", "--find one", "Table 2 keeps ties")
        additions = options[ADDITIONS] or ()
        for extension in "2d", "2e":
            if "2b" in additions and extension in additions:
                why = f"{extension} counts the moving unit's own column, so its result does not hold for the child"
                risk = "inheriting it can lose the optimum"
                raise clash_error("--additions 2b", extension, f"{why}, and {risk}")
