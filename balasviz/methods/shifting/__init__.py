"""The method of shifting units (Hrouda 1972)."""

from balasviz.engine.method import Method, Parts, clash_error
from balasviz.engine.options import FIND, Option, Options, read_count, read_items, read_words
from balasviz.methods.glossary import GENERAL
from balasviz.methods.shifting.glossary import SHIFTING
from balasviz.problem.errors import InputError, list_in_words

_ADDITIONS = {
    "1": "compare z with the best early (1)",
    "2a": "use a quick form of Test II (2a)",
    "2b": "reuse Test II after a shift (2b)",
    "2c": "end Test II once it finds nothing new (2c)",
    "2d": "as 2e, and place the units there too (2d)",
    "2e": "fix variables left of the tested unit (2e)",
    "3": "drop combinations that others cover (3)",
}
ADDITION_NAMES = tuple(_ADDITIONS)
DEFAULT_ADDITIONS = ("1", "2c", "2e")
MOST_VECTORS = 2_000_000


def _read_additions(text: str) -> tuple[str, ...]:
    """Read the value of --additions, a list such as "1,2c" that names the paper's improvements to switch on."""
    if {"4", "5"} & set(read_items(text)):
        raise InputError(
            "additions 4 and 5 cannot be listed. For Addition 4, use --find one. "
            "Addition 5, which drops repeated combinations, is always on"
        )
    if unknown := [item for item in read_items(text) if item.lower() not in ADDITION_NAMES]:
        raise InputError(
            f"there is no choice '{unknown[0]}'. The choices are {list_in_words(ADDITION_NAMES, len(ADDITION_NAMES))}. "
            "Each is an optional rule that can speed up the method. To read about them, see section 3 of Hrouda's "
            "1972 paper on shifting units. Put commas between several choices, as in --additions 1,2c, "
            "or write --additions none."
        )
    return read_words(text, ADDITION_NAMES)


ADDITIONS = Option(
    "additions",
    "Choose which of the 1972 paper's improvements to shifting units are used: none, or a list from "
    f"{','.join(ADDITION_NAMES)}. Default: {','.join(DEFAULT_ADDITIONS)}.",
    _read_additions,
    "LIST",
    _ADDITIONS,
    label="Additions",
    allows_several=True,
    is_rare=True,
)

_AS_PRINTED_HELP = (
    "Shift units exactly as in Table 2 of the 1972 paper. This can miss optimal solutions that tie."
)
AS_PRINTED: Option[bool] = Option("as_printed", _AS_PRINTED_HELP, label="As printed in 1972", is_rare=True)

_MAX_VECTORS_HELP = f"Stop shifting units after it has examined N combinations. Default: {MOST_VECTORS:,}."
MAX_VECTORS = Option(
    "max_vectors", _MAX_VECTORS_HELP, read_count, "N", label="Most combinations", is_rare=True
)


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
            why = "that method finds only optimal solutions. To list every feasible solution, use --algorithm bg"
            raise clash_error(self.flags, "--find feasible", why)
        if options[AS_PRINTED] and options[ADDITIONS] is not None:
            why = "the table in the 1972 paper uses only Addition 1. Remove one of the two options"
            raise clash_error("--as-printed", "--additions", why)
        if options[AS_PRINTED] and options[FIND] == "one":
            why = "the table in the 1972 paper also records solutions that tie. Remove one of the two options"
            raise clash_error("--as-printed", "--find one", why)
        additions = options[ADDITIONS] or ()
        for extension in "2d", "2e":
            if "2b" in additions and extension in additions:
                why = (
                    f"Addition 2b reuses the result of Test II after a shift. With Addition {extension}, that result "
                    f"may no longer be true, so the search could lose the optimum. Remove 2b or {extension}"
                )
                raise clash_error("--additions 2b", extension, why)
