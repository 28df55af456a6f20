"""Give a problem's variables the kinds and bounds that its declarations state."""

import re

from balasviz.formats.declarations import GENERIC_NAME, Declaration
from balasviz.formats.expressions import ExpressionParser
from balasviz.formats.phrases import DOTS
from balasviz.problem.declared import Declared
from balasviz.problem.draft import PARAMETER, Draft
from balasviz.problem.errors import InputError, Place, list_in_words
from balasviz.problem.limits import MAX_VARIABLES
from balasviz.problem.numbers import infinity_in, read_number

_NUMBERED = re.compile(r"(.*?)([0-9]{1,6})")


def apply_declaration(parser: ExpressionParser, declaration: Declaration) -> None:
    facts, place = declaration.facts, parser.tokens.place(declaration.offset)
    parser.draft.notice(*facts.notices)
    for declared in _variables_named(parser, declaration, place):
        if facts.kind:
            declared.declare(facts.kind)
        if facts.kind == "integer" and declared.sign != "any":
            declared.sign = "any" if facts.may_be_negative else "unstated"
        for relation, value in facts.bounds:
            declared.tighten(relation, infinity_in(value) or read_number(value, place))


def refuse_unclear_kind(draft: Draft, declaration: Declaration, place: Place) -> None:
    """Refuse `x >= 0, y >= 0 and integer`, unless another line gives the kind of x."""
    earlier = [name for name in declaration.maybe_also_for if name in draft.variables]
    if unclear := [name for name in earlier if not draft.variables[name].kind]:
        kind, names = declaration.facts.kind, ", ".join([*unclear, *declaration.names])
        cause = f"it is not clear whether '{kind}' also applies to {list_in_words(unclear)}"
        otherwise = (
            "If it does not, the problem has continuous variables (which may take fractional values), and "
            "balasviz cannot solve it"
        )
        raise InputError(f"{cause}. If it does, write '{names} >= 0 and {kind}'. {otherwise}", place)


def _variables_named(parser: ExpressionParser, declaration: Declaration, place: Place) -> list[Declared]:
    """Return the variables that a declaration names, with "all", dots and "xj" expanded. Create any new ones."""
    draft, names = parser.draft, declaration.names
    if len(names) == 1 and names[0].lower() == "all" and names[0] not in draft.variables:
        parameter = PARAMETER if draft.stages else None
        return [declared for name, declared in draft.variables.items() if name != parameter]
    variables = []
    for name in _expand_dots(names, place):
        name = parser.spelling(name[1:-1].replace("``", "`") if name.startswith("`") else name)
        is_known = name in draft.variables
        numbered = [] if is_known else _numbered_variables(draft, name, declaration.facts.indices, place)
        variables += numbered or [draft.variable(name, place)]
    return variables


def _numbered_variables(draft: Draft, name: str, indices: list[str], place: Place) -> list[Declared]:
    """Return the variables x1, x2, … that a name such as xj, x_j or x stands for. `indices` may narrow the list."""
    generic = GENERIC_NAME.fullmatch(name)
    member = re.compile(re.escape(generic[1] if generic else name) + r"[_({\[]*([0-9][0-9_,]*)[)}\]]?")
    wanted = _expand_dots(indices, place) if indices and "n" not in indices else None
    matches = filter(None, map(member.fullmatch, draft.variables))
    return [draft.variables[found[0]] for found in matches if wanted is None or found[1] in wanted]


def _expand_dots(items: list[str], place: Place) -> list[str]:
    """Expand x1, …, x4 to x1, x2, x3, x4. The numbers may decrease, or have leading zeros as in x01."""
    expanded: list[str] = []
    for k, item in enumerate(items):
        if not re.fullmatch(DOTS, item):
            expanded.append(item)
            continue
        first = _NUMBERED.fullmatch(items[k - 1]) if k else None
        last = _NUMBERED.fullmatch(items[k + 1]) if k + 1 < len(items) else None
        if not first or not last or first[1] != last[1] or abs(int(last[2]) - int(first[2])) > MAX_VARIABLES:
            raise InputError(
                "balasviz cannot tell which variables the dots stand for. Write the same name with a "
                "number on each side of the dots, as in x1, ..., x5",
                place,
            )
        start, end, digits = int(first[2]), int(last[2]), min(len(first[2]), len(last[2]))
        between = range(start + 1, end) if start < end else range(start - 1, end, -1)
        expanded += [f"{first[1]}{number:0{digits}}" for number in between]
    return expanded
