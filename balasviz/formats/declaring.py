"""Give a problem's variables the kinds and bounds that its declarations state."""

import re
from collections.abc import Callable

from balasviz.formats.declarations import GENERIC_NAME, Declaration
from balasviz.formats.phrases import DOTS
from balasviz.problem.declared import Declared
from balasviz.problem.draft import PARAMETER, Draft
from balasviz.problem.errors import InputError, Place, some
from balasviz.problem.limits import MAX_VARIABLES
from balasviz.problem.numbers import infinity_in, read_number

_NUMBERED = re.compile(r"(.*?)([0-9]{1,6})")


def apply_declaration(
    draft: Draft, declaration: Declaration, place: Place, spelling: Callable[[str], str]
) -> None:
    facts = declaration.facts
    for notice in facts.notices:
        draft.notice(notice)
    for declared in _meant(draft, declaration, place, spelling):
        if facts.kind:
            declared.declare(facts.kind)
        if facts.kind == "integer" and declared.sign != "any":
            declared.sign = "any" if facts.in_z else "unstated"
        for relation, value in facts.bounds:
            declared.tighten(relation, infinity_in(value) or read_number(value, place))


def refuse_unclear_kind(draft: Draft, declaration: Declaration, place: Place) -> None:
    """Refuse `x >= 0, y >= 0 and integer`, unless another line gives the kind of x."""
    unclear = [
        name
        for name in declaration.perhaps_also
        if name in draft.variables and not draft.variables[name].kind
    ]
    if unclear:
        kind, names = declaration.facts.kind, ", ".join([*unclear, *declaration.names])
        raise InputError(
            f"it is not clear whether '{kind}' also applies to {some(unclear)}. If it does, write "
            f"'{names} >= 0 and {kind}'. If it does not, the problem has continuous variables, which cannot be solved",
            place,
        )


def _meant(
    draft: Draft, declaration: Declaration, place: Place, spelling: Callable[[str], str]
) -> list[Declared]:
    names = declaration.names
    if len(names) == 1 and names[0].lower() == "all" and names[0] not in draft.variables:
        return [d for name, d in draft.variables.items() if not (draft.stages and name == PARAMETER)]
    meant = []
    for name in _filled_in(names, place):
        name = spelling(name[1:-1].replace("``", "`") if name.startswith("`") else name)
        family = [] if name in draft.variables else _family(draft, name, declaration.facts.indices, place)
        meant += family or [draft.variable(name, place)]
    return meant


def _family(draft: Draft, name: str, indices: list[str], place: Place) -> list[Declared]:
    """xj, x_j and plain x stand for x1, x2, …"""
    generic = GENERIC_NAME.fullmatch(name)
    member = re.compile(re.escape(generic[1] if generic else name) + r"[_({\[]*([0-9][0-9_,]*)[)}\]]?")
    wanted = _filled_in(indices, place) if indices and "n" not in indices else None
    return [
        declared
        for other, declared in draft.variables.items()
        if (found := member.fullmatch(other)) and (wanted is None or found[1] in wanted)
    ]


def _filled_in(items: list[str], place: Place) -> list[str]:
    """x1, …, x4 becomes x1, x2, x3, x4. The numbers may fall, or be padded as in x01."""
    filled: list[str] = []
    for k, item in enumerate(items):
        if not re.fullmatch(DOTS, item):
            filled.append(item)
            continue
        first = _NUMBERED.fullmatch(items[k - 1]) if k else None
        last = _NUMBERED.fullmatch(items[k + 1]) if k + 1 < len(items) else None
        if not first or not last or first[1] != last[1] or abs(int(last[2]) - int(first[2])) > MAX_VARIABLES:
            raise InputError("dots need a numbered name on each side, as in x1, ..., x5", place)
        start, end, digits = int(first[2]), int(last[2]), min(len(first[2]), len(last[2]))
        between = range(start + 1, end) if start < end else range(start - 1, end, -1)
        filled += [f"{first[1]}{number:0{digits}}" for number in between]
    return filled
