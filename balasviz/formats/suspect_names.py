"""Find names that the LP format accepts as variables, but that are probably typing mistakes."""

import re
from collections import Counter
from collections.abc import Collection, Mapping
from difflib import get_close_matches

from balasviz.problem.draft import PARAMETER, Draft
from balasviz.problem.errors import InputError, list_in_words

_MAX_SUSPECTS = 20


def check_suspect_names(draft: Draft, listed: Collection[str], uses: Mapping[str, int]) -> None:
    """Refuse a variable whose name looks like a mistake, such as x/2, x1x2 or $5. A milder case gets a notice.

    The names in `listed` are declared, so they are trusted. `uses` counts a name except where it looks like a unit.
    """
    variables = draft.variables
    for name, declared in variables.items():
        if name in listed or len(name) > 64:
            continue
        halves = re.fullmatch(r"(\D+[0-9]+)(\D+[0-9]+)", name)
        if quotient := re.fullmatch(r"(.+)/([0-9.]+)", name):
            cause = (
                f"could be a division or a variable's name. For a division, write 1/{quotient[2]} "
                f"{quotient[1]}"
            )
        elif halves and halves[1] in variables and halves[2] in variables:
            cause = (
                f"looks like {halves[1]} times {halves[2]}, but balasviz cannot solve a problem that "
                "multiplies variables together. Check for a missing + or -"
            )
        elif re.match(r"\$[0-9]", name):
            cause = "looks like an amount of money, but would be read as a variable's name. Remove the $"
        elif name.endswith(".") and name[:-1] in variables:
            cause = f"looks like the variable {name[:-1]} with a full stop after it. Remove the full stop"
        elif uses.get(name) == 0 and name != PARAMETER:
            cause = (
                "follows a number and is used in no other way, so it looks like a unit. If it is a unit, "
                "remove it"
            )
        else:
            if name[0] == "~" and name[1:] in variables:
                draft.notice(
                    f"{name} is read as a separate variable, not as 1 - {name[1:]}. If you mean 'not "
                    f"{name[1:]}', write (1 - {name[1:]})."
                )
            if len(name) == 2 and name[0] in variables and name[1] in variables:
                draft.notice(
                    f"{name} is read as a separate variable, not as {name[0]} times {name[1]}. Check for a "
                    "missing + or -."
                )
            continue
        raise InputError(
            f"{name} {cause}. If {name} really is a variable, declare it with a line such as 'binary {name}'",
            declared.place,
        )


def note_stray_names(draft: Draft, listed: Collection[str], alone_on_line: Collection[str] = ()) -> None:
    """Add notices about variables that are missing from the objective or from every constraint.

    Such a name may be misspelt, or a stray word. The names in `listed` are declared, and so are trusted if used.
    """
    in_constraints = Counter(name for row in draft.constraints for name in row.terms)
    unused, once, suspects = [], [], 0
    for name, declared in draft.variables.items():
        in_objective = name in draft.objective
        if not in_objective and not in_constraints[name]:
            unused.append(name)
        elif name not in listed and name != PARAMETER and not (in_objective and in_constraints[name]):
            suspects += 1
            line = f" on line {declared.place.line}" if declared.place else ""
            meant = _similar_name(name, draft) if suspects <= _MAX_SUSPECTS else None
            if meant and in_objective and meant not in draft.objective and meant not in listed:
                continue  # The similar name is the likelier mistake, and gets the notice.
            if name in alone_on_line:
                advice = "If it is a heading, put # before it"
                draft.notice(f"The word {name} stands alone{line}, and is read as a variable. {advice}.")
            elif meant:
                draft.notice(f"{name}{line} is read as a separate variable. Did you mean {meant}?")
            elif draft.constraints and (in_constraints[name] <= 1 or _is_word_among_numbered(name, draft)):
                once.append(name)
    if once:
        draft.notice(
            f"Check the spelling of {list_in_words(once)}. A name that appears only in the objective, or "
            "only in the constraints, may be a typing mistake, but is still read as a variable."
        )
    if unused:
        draft.notice(
            f"The problem declares {list_in_words(unused)}, which neither the objective nor any constraint "
            "uses. Check the spelling."
        )


def _similar_name(name: str, draft: Draft) -> str | None:
    # Two names are meant to differ if only their digits differ, or if they stand in the same sum.
    all_sums = [draft.objective, *(row.terms for row in draft.constraints)]
    sums = [terms for terms in all_sums if name in terms][:3]
    stem = re.sub("[0-9]", "", name)
    others = [other for other in draft.variables if re.sub("[0-9]", "", other) != stem and len(other) < 64]
    apart = [other for other in others if not any(other in terms for terms in sums)]
    return next(iter(get_close_matches(name[:64], apart, n=1, cutoff=0.74)), None)


def _is_word_among_numbered(name: str, draft: Draft) -> bool:
    return not re.search("[0-9]", name) and all(re.search("[0-9]", other) for other in draft.objective)
