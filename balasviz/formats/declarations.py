"""Textbook lines about variables: `x1, x2 ∈ {0,1}`, `xj = 0 or 1`, `x, y >= 0 and integer`."""

import re
from collections.abc import Callable
from typing import NamedTuple

from balasviz.formats import keywords
from balasviz.formats.tokens import NAME, QUOTED, RELATIONS, blank
from balasviz.problem.declared import Declared, Kind
from balasviz.problem.draft import PARAMETER, Draft
from balasviz.problem.errors import InputError, Place
from balasviz.problem.limits import MAX_VARIABLES
from balasviz.problem.model import Relation
from balasviz.problem.numbers import infinity_in, read_number

_DOTS = r"\.\.\.?|…|⋯"
_ITEM = rf"(?-i:{QUOTED}|{NAME}|{_DOTS})"
_POWER = r"(?:[ ]*\^[ ]*(?:n|[0-9]+)|[ⁿ⁰¹²³⁴-⁹]+)?"
_PAIR = rf"(?:\{{[ ]*0[ ]*[,;][ ]*1[ ]*\}}|\([ ]*0[ ]*,[ ]*1[ ]*\)|[B𝔹]){_POWER}"
_WHOLE = rf"[ZNℤℕ]{_POWER}(?:[ ]*[_^]?[ ]*(?:[+⁺₊]|>=[ ]*0|0))?{_POWER}"
_COUNTING = rf"\{{[ ]*0[ ]*,[ ]*1[ ]*,(?:[ ]*[23][ ]*,)*[ ]*(?:{_DOTS})[ ]*\}}"
_LABEL = r"(?:-|\(?[0-9]{1,3}[.)]|(?!(?:bounds?|bin|int|gen)\b|max|min|s\.?t\b|subject)[\w -]{1,30}:)[ ]+"
_VALUE = r"-?(?:[0-9]+(?:\.[0-9]+)?(?:e[-+]?[0-9]+)?|inf\b)"
_AND, _OR, _ALL = map(keywords.pattern, ["and_", "or_", "all_"])
_APART = rf"(?:(?<=[\s,])|(?={keywords.CHINESE}))"  # a new word starts here
_LINE = re.compile(
    rf"""^[ \t]*+(?=\S)(?P<label>{_LABEL})??(?:{_AND}[ ]+(?=\w)|(?:and|with|where)[ ]+)??
    (?!(?:bin|binary|binaries|int|integers?|gen|generals?|max|min|st|s\.t\.)[ ])
    (?:(?P<low>{_VALUE})[ ]*(?:<=|≤)[ ]*)?
    (?P<names>all(?:[ ]+variables)?|(?:all[ ]+)?{_ITEM}(?:[ ]*,[ ]*{_ITEM})*+(?:,?[ ]and[ ]{_ITEM}(?=[ ]are))?)[ \t]*+
    (?:(?P<relation><=|>=|≤|≥|=(?=[^,]*(?:integer|continuous)))[ ]*(?P<value>{_VALUE})[ ,]*(?:{_AND}[ ]*)?
      |(?P<free>free)[ ]+)?
    (?:(?:are|is|-)[ ]+)?(?:all[ ]+)?
    (?:(?P<binary>(?:[∈∊ϵε]|in)[ ]*{_PAIR}|=[ ]*(?![B𝔹]){_PAIR}|(?:=[ ]*)?0[ ]*{_OR}[ ]*1|=[ ]*0,[ ]*1
        |{_APART}{keywords.pattern("binary")})
      |(?P<integer>{_APART}(?:non-?negative[ ]+)?{keywords.pattern("integer")}|∈[ ]*(?:{_WHOLE}|{_COUNTING}))
      |(?P<continuous>(?<=\s)continuous))?
    (?:[ ,(]+(?:(?:{_ALL}[ ]+|∀[ ]*)[ijk](?:[ ]*,[ ]*[ijk])?
       |(?:(?:for|{_ALL})[ ]+|∀[ ]*)?[ijk][ ]*(?:=|∈[ ]*\{{)[ ]*(?P<indices>[0-9][0-9n,.…⋯ ]*+)\}}?)\)?)?[ \t.;,]*$""",
    re.IGNORECASE | re.MULTILINE | re.VERBOSE,
)
_GENERIC = re.compile(r"(.+?)_?[({\[]?[ijk](?:,?[ijk])?[)}\]]?")
_NUMBERED = re.compile(r"(.*?)([0-9]{1,6})")


class Declaration(NamedTuple):
    offset: int
    names: list[str]
    indices: list[str]
    kind: Kind | None
    bounds: list[tuple[Relation, str]]


def cut_declarations(text: str) -> tuple[str, list[Declaration]]:
    """Blank out the lines that declare variables, and return them apart."""
    declarations = []

    def cut(found: re.Match[str]) -> str:
        kinds: tuple[Kind, ...] = ("binary", "integer", "continuous")
        kind = next((kind for kind in kinds if found[kind]), None)
        names = re.findall(_ITEM, found["names"].replace(" and ", ","))
        generic = (
            not found["label"]
            and re.fullmatch(r"[a-z]_?[ij]", names[0])
            and text.count(names[0]) <= 2
            and re.search(rf"{names[0][0]}_?[0-9]", text)
        )
        if not kind and not (found["relation"] and (len(names) > 1 or generic)):
            return found[0]
        bounds: list[tuple[Relation, str]] = [(">=", found["low"])] if found["low"] else []
        if found["relation"]:
            bounds.append((RELATIONS[found["relation"]], found["value"]))
        if found["free"]:
            bounds.append((">=", "-inf"))
        indices = re.findall(rf"[0-9]+|n|{_DOTS}", found["indices"] or "")
        declarations.append(Declaration(found.start("names"), names, indices, kind, bounds))
        return blank(found)

    return _LINE.sub(cut, text), declarations


def apply_declaration(
    draft: Draft, declaration: Declaration, place: Place, spelling: Callable[[str], str]
) -> None:
    for declared in _meant(draft, declaration, place, spelling):
        if declaration.kind:
            declared.declare(declaration.kind)
        for relation, value in declaration.bounds:
            declared.tighten(relation, infinity_in(value) or read_number(value, place))


def _meant(
    draft: Draft, declaration: Declaration, place: Place, spelling: Callable[[str], str]
) -> list[Declared]:
    names = declaration.names
    if names[0].lower() == "all" and names[0] not in draft.variables:
        names = [name for name in names[1:] if name.lower() != "variables"]
        if not names:
            return [d for name, d in draft.variables.items() if not (draft.stages and name == PARAMETER)]
    meant = []
    for name in _filled_in(names, place):
        name = spelling(name[1:-1].replace("``", "`") if name.startswith("`") else name)
        family = [] if name in draft.variables else _family(draft, name, declaration.indices, place)
        meant += family or [draft.variable(name, place)]
    return meant


def _family(draft: Draft, name: str, indices: list[str], place: Place) -> list[Declared]:
    """xj, x_j and plain x stand for x1, x2, …"""
    generic = _GENERIC.fullmatch(name)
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
        if not re.fullmatch(_DOTS, item):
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
