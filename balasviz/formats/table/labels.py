"""Interpret the words in a table's labels."""

import re
from typing import NamedTuple

from balasviz.formats.keywords import SENSE, SENSES
from balasviz.formats.table.cells import address
from balasviz.formats.tokens import LOOKALIKES, quote
from balasviz.problem.declared import Kind
from balasviz.problem.draft import Draft
from balasviz.problem.errors import InputError, Place
from balasviz.problem.model import Relation

TOTALS = re.compile(
    r"(?i)(?:(?:sub|grand )?totals?|sum|sumproduct|lhs|used|usage|actual|left[- ]hand side)(?: .*)?|.* (?:used|total)"
)
# These words name totals too, but they could also name a variable.
MAYBE_TOTALS = re.compile(
    r"(?i)(?:achieved|spent|consumed|obtained|result|covered|supplied|amount|value)\b.*"
)
DECISIONS = re.compile(
    r"(?i)(?:solution|decisions?|changing cells|chosen|selected|choose|select|pick|take|x)\b.*|.*\?"
)
_LOWER = re.compile(r"(?i)lower(?: bounds?)?|lb")
_UPPER = re.compile(r"(?i)upper(?: bounds?)?|ub")
GAINS = re.compile(
    r"(?i)\b(?:profit|value|npv|revenue|benefit|return|score|utility|gain|payoff|income|worth|point"
    r"|saving|impact|vote|priority|importance|rating|valor|valeur|valore|wert|beneficio|lucro|gewinn)s?\b"
)
LOSSES = re.compile(r"(?i)\b(?:cost|price|expense|distance|loss|waste)s?\b")
_AT_MOST = re.compile(
    r"(?i)(?:\w+ ){0,2}(?:capacity|limit|available|availability|budget|supply|on hand)|knapsack size"
    r"|capacidad|capacidade|capacité|capacità|kapazität|presupuesto|(?:max|maximum|at most|available)(?: \w+){0,2}"
)
_AT_LEAST = re.compile(
    r"(?i)(?:\w+ ){0,2}(?:required|requirement|demand|need|needed)|(?:min|minimum|at least)(?: \w+){0,2}"
)
_KINDS: dict[str, Kind] = {"continuous": "continuous", "real": "continuous"}
_KINDS |= dict.fromkeys(["binary", "bin", "0-1", "0/1", "0 or 1", "{0,1}", "{0, 1}", "yes/no"], "binary")
_KINDS |= dict.fromkeys(["integer", "int", "whole"], "integer")
_SENSE = re.compile(rf"(?i)(?<![^\W_])(?:{SENSE}|(?:max|min)imi[sz]ation)(?![^\W_])")
_SENSE_NAMES = {True: "maximised", False: "minimised"}
_LIMIT_OR_MINUTES = re.compile(rf"(?i){SENSE}\.?:? *(?:of )?[$€£]?[0-9]|(?:\b(?:in|per)|[0-9/]) ?min\b")
_SUBSCRIPTS = {code: digit for code, digit in LOOKALIKES.items() if str(digit).isdigit()}


def as_name(cell: str) -> str:
    """Return a label as a variable's name, with subscript digits replaced: x₁ becomes x1."""
    return cell.translate(_SUBSCRIPTS)


def kind_in(cell: str) -> Kind | None:
    return _KINDS.get(cell.lower())


def bound_in(label: str) -> Relation | None:
    if _LOWER.fullmatch(label):
        return ">="
    return "<=" if _UPPER.fullmatch(label) else None


def limit_in(label: str) -> Relation | None:
    """Return "<=" for a label such as "Capacity (kg)", ">=" for one such as "Demand", and otherwise None."""
    words = re.sub(r"\(.*\)|[:=]", "", label).replace("_", " ").strip()
    if _AT_LEAST.fullmatch(words):
        return ">="
    return "<=" if _AT_MOST.fullmatch(words) else None


class SenseCell(NamedTuple):
    """A cell that holds a word such as "max" or "min", and so may give the objective's sense."""

    text: str
    place: Place
    maximize: bool
    is_verb: bool  # A word such as "maximize" can mean nothing but the sense.
    is_doubtful: bool  # The word more probably marks a limit, or means minutes.

    def __str__(self) -> str:
        return f"{quote(self.text)} in {address(self.place)}"


def sense_in(text: str, place: Place, may_be_limit: bool = False) -> SenseCell | None:
    """Return a record of the cell's "max" or "min", or None. `may_be_limit` says that limits stand near the cell."""
    found = _SENSE.search(text)
    if not found:
        return None
    word = found[0].lower()
    is_verb = len(word) > len("maximum")
    is_doubtful = not is_verb and (may_be_limit or bool(_LIMIT_OR_MINUTES.search(text)))
    return SenseCell(text, place, SENSES.get(word, word.startswith("max")), is_verb, is_doubtful)


def has_sense(text: str) -> bool:
    return bool(_SENSE.search(text))


def set_sense(draft: Draft, label: str, own: list[SenseCell], elsewhere: list[SenseCell]) -> bool:
    """Set whether the draft is maximised. Return False if nothing gives the sense.

    The cells `own`, beside the objective, count first, and then those `elsewhere`. Next comes a word such as
    "profit" or "cost" in the objective's `label`. Cells that may mean something else count last.
    """
    gains, losses = bool(GAINS.search(label)), bool(LOSSES.search(label))
    for cells in own, elsewhere:
        likely = [cell for cell in cells if cell.is_verb] or [cell for cell in cells if not cell.is_doubtful]
        if likely:
            is_obvious = cells is own and not gains and not losses and bool(_SENSE.match(likely[0].text))
            _apply_sense(draft, likely, elsewhere, is_obvious)
            return True
    if gains != losses:
        draft.maximize = gains
        guess = (
            "The table does not clearly say whether to maximise or minimise. The objective is "
            f"{_SENSE_NAMES[gains]}, because its label is {quote(label)}."
        )
        draft.notice(f"{guess} To choose for yourself, start that label with max or min.")
        draft.notice(
            *(
                f"The text {cell} may be a title, a limit or a unit, so its max or min is not applied "
                "to the objective."
                for cell in [*own, *elsewhere][:3]
            )
        )
        return True
    if doubtful := own or elsewhere:
        _apply_sense(draft, doubtful, others=[], is_obvious=False)
    return bool(doubtful)


def _apply_sense(draft: Draft, cells: list[SenseCell], others: list[SenseCell], is_obvious: bool) -> None:
    """Take the sense from `cells`, which must agree. Add a notice unless it is obvious and no other disagrees."""
    first = cells[0]
    if any(cell.maximize != first.maximize for cell in cells):
        raise InputError(
            "the table says both max and min, so balasviz cannot tell whether to maximise or minimise. "
            "Keep only one of these words, in the objective's label",
            cells[-1].place,
        )
    draft.maximize = first.maximize
    against = [cell for cell in others if cell.is_verb and cell.maximize != first.maximize]
    if against or not is_obvious:
        despite = f" {against[0]} says the opposite, and is ignored." if against else ""
        sense = _SENSE_NAMES[first.maximize]
        draft.notice(f"The objective is {sense}, because of {first}.{despite}")
