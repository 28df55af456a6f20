"""What the words in a table's labels mean."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from balasviz.formats.keywords import SENSE, SENSES
from balasviz.formats.tokens import LOOKALIKES, quote
from balasviz.problem.declared import Kind
from balasviz.problem.errors import InputError, Place
from balasviz.problem.model import Relation

TOTALS = re.compile(
    r"(?i)(?:(?:sub|grand )?totals?|sum|sumproduct|lhs|used|usage|actual|left[- ]hand side)(?: .*)?|.* (?:used|total)"
)
# These name totals too, but may as well name a variable.
MAYBE_TOTALS = re.compile(
    r"(?i)(?:achieved|spent|consumed|obtained|result|covered|supplied|amount|value)\b.*"
)
DECISIONS = re.compile(
    r"(?i)(?:solution|decisions?|changing cells|chosen|selected|choose|select|pick|take|x)\b.*|.*\?"
)
LOWER = re.compile(r"(?i)lower(?: bounds?)?|lb")
UPPER = re.compile(r"(?i)upper(?: bounds?)?|ub")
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
_KINDS: dict[str, Kind] = {
    **dict.fromkeys(["binary", "bin", "0-1", "0/1", "0 or 1", "{0,1}", "{0, 1}", "yes/no"], "binary"),
    **dict.fromkeys(["integer", "int", "whole"], "integer"),
    **dict.fromkeys(["continuous", "real"], "continuous"),
}
_SENSE = re.compile(rf"(?i)(?<![^\W_])(?:{SENSE}|(?:max|min)imi[sz]ation)(?![^\W_])")
_LIMIT_OR_MINUTES = re.compile(rf"(?i){SENSE}\.?:? *(?:of )?[$€£]?[0-9]|(?:\b(?:in|per)|[0-9/]) ?min\b")
_SUBSCRIPTS = {code: plain for code, plain in LOOKALIKES.items() if str(plain).isdigit()}


def as_name(cell: str) -> str:
    return cell.translate(_SUBSCRIPTS)


def kind_in(cell: str) -> Kind | None:
    return _KINDS.get(cell.lower())


def limit_in(label: str) -> Relation | None:
    """The relation that a label such as 'Capacity (kg)' stands for."""
    words = re.sub(r"\(.*\)|[:=]", "", label).replace("_", " ").strip()
    if _AT_LEAST.fullmatch(words):
        return ">="
    return "<=" if _AT_MOST.fullmatch(words) else None


class Mention(NamedTuple):
    """A cell that holds 'max' or 'min'."""

    text: str
    address: str
    place: Place
    maximize: bool
    is_verb: bool  # 'maximize' can mean nothing else
    is_doubtful: bool  # it is more likely a limit, or minutes


def mention_in(text: str, address: str, place: Place, heads_limits: bool = False) -> Mention | None:
    found = _SENSE.search(text)
    if not found:
        return None
    word = found[0].lower()
    is_verb = len(word) > len("maximum")
    is_doubtful = not is_verb and (heads_limits or bool(_LIMIT_OR_MINUTES.search(text)))
    return Mention(text, address, place, SENSES.get(word, word.startswith("max")), is_verb, is_doubtful)


def has_sense(text: str) -> bool:
    return bool(_SENSE.search(text))


def choose_sense(
    label: str, own: Sequence[Mention], elsewhere: Sequence[Mention]
) -> tuple[bool, list[str]] | None:
    """Whether to maximise, and a notice of where that came from. `own` stand beside the objective."""
    for mentions in own, elsewhere:
        likely = [one for one in mentions if one.is_verb] or [one for one in mentions if not one.is_doubtful]
        if likely:
            plainly_said = mentions is own and not GAINS.search(label) and not LOSSES.search(label)
            return _agreed(likely, plainly_said and bool(_SENSE.match(likely[0].text)), elsewhere)
    gains, losses = GAINS.search(label), LOSSES.search(label)
    if bool(gains) != bool(losses):
        guess = f"No cell gives the sense, so {quote(label)} is taken to be {_done(bool(gains))}."
        notices = [f"{guess} To be sure, start its label with max or min."]
        notices += [
            f"{quote(one.text)} in {one.address} is not taken for the sense." for one in (*own, *elsewhere)
        ][:3]
        return bool(gains), notices
    doubtful = own or elsewhere
    return _agreed(doubtful, plainly_said=False, others=()) if doubtful else None


def _agreed(
    mentions: Sequence[Mention], plainly_said: bool, others: Sequence[Mention]
) -> tuple[bool, list[str]]:
    first = mentions[0]
    if any(one.maximize != first.maximize for one in mentions):
        raise InputError("the table says both max and min", mentions[-1].place)
    against = [one for one in others if one.is_verb and one.maximize != first.maximize]
    if plainly_said and not against:
        return first.maximize, []
    despite = f", and not from {quote(against[0].text)}" if against else ""
    source = f"The sense comes from {quote(first.text)} in {first.address}{despite}"
    return first.maximize, [f"{source}: the objective is {_done(first.maximize)}."]


def _done(maximize: bool) -> str:
    return "maximised" if maximize else "minimised"
