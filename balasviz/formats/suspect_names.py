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
            cause = f"can be read two ways. Write 1/{quotient[2]} {quotient[1]}"
        elif halves and halves[1] in variables and halves[2] in variables:
            cause = "looks like a product of variables, which cannot be solved"
        elif re.match(r"\$[0-9]", name):
            cause = "looks like an amount. Leave out the $"
        elif name.endswith(".") and name[:-1] in variables:
            cause = f"looks like {name[:-1]}. Leave out the full stop"
        elif uses.get(name) == 0 and name != PARAMETER:
            cause = "would be read as a variable. If it is a unit, leave it out"
        else:
            if name[0] == "~" and name[1:] in variables:
                draft.notice(f"{name} is read as a variable of its own, not as 1 - {name[1:]}.")
            if len(name) == 2 and name[0] in variables and name[1] in variables:
                draft.notice(f"{name} is read as a variable of its own, not as {name[0]} times {name[1]}.")
            continue
        raise InputError(f"{name} {cause}. If it is a name, list it under 'binary'", declared.place)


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
                draft.notice(f"{name} stands alone{line}, and is read as a term. {advice}.")
            elif meant:
                draft.notice(f"{name}{line} is read as a variable of its own. Is it a slip for {meant}?")
            elif draft.constraints and (in_constraints[name] <= 1 or _is_word_among_numbered(name, draft)):
                once.append(name)
    if once:
        doubt = "it is missing from the objective or from every row"
        draft.notice(f"Read as a variable, although {doubt}: {list_in_words(once)}.")
    if unused:
        draft.notice(f"Declared, but used nowhere: {list_in_words(unused)}.")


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
