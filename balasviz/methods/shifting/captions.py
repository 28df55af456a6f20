"""What to say about a step of shifting units."""

from dataclasses import dataclass, replace
from typing import assert_never

from balasviz.explain.caption import Caption
from balasviz.explain.words import Words, braces, capital, sentences, verb
from balasviz.methods.shifting.algorithm import Step
from balasviz.methods.shifting.combinations import Setup
from balasviz.methods.shifting.lost_set import Trial, TrialLine
from balasviz.problem.errors import list_in_words

PSEUDOCODE = (
    "1 too dear? (Test I)",
    "2 record if feasible",
    "3 list the free units",
    "4 move just one? (Test II)",
    "5 or move each free unit",
)
_TEST_I, _RECORD, _FREE, _TEST_II, _BRANCH = range(5)
_QUESTION = (
    "Test II holds each still in turn, and asks if units up to it (P) and beyond it (Q) can mend every row."
)
_TITLES = {
    "discard": ("Discard (Test I)", _TEST_I),
    "table rule": ("Not transferred, as printed", _RECORD),
    "dominated": ("Remove (Addition 3)", _FREE),
    "stuck": ("No transfer", _FREE),
    "only": ("One free unit", _FREE),
    "simple": ("Simple transfer *", _TEST_II),
    "branching": ("Branching transfer", _BRANCH),
}


@dataclass(frozen=True)
class TrialCaption(Caption):
    trial: int = -1  # which of the step's runs of Test II is on show
    lines: int = 0  # how many of its lines
    lit_constraints: tuple[int, ...] = ()  # to light up
    in_problem: bool = False  # the last of those lines is worked in the Problem panel too


def _opening(words: Words, step: Step) -> str:
    """The vector under the cursor, and then any others that the step records."""
    x = step.combination
    meaning = "" if words.numbered else f" (that is, {words.combination(x.units)})"
    if broken := [i for i, slack in enumerate(x.y, 1) if slack < 0]:
        text = f"{braces(x.units)} breaks {words.constraints(broken) if len(broken) < 4 else f'{len(broken)} rows'}."
    else:
        text = f"{braces(x.units)}{meaning} is feasible, with z = {words.z(x.z)}"
        text += ": record it." if x in step.recorded else "."
    if others := [one for one in step.recorded if one != x]:
        more = f", and {len(others) - 1} more" if others[1:] else ""
        last = others[-1]
        text += (
            f" In its class, {braces(last.units)} is feasible, with z = {words.z(last.z)}: record that{more}."
        )
    return text


def _free_units(setup: Setup, words: Words, step: Step) -> str:
    decision = step.decision
    if not decision.movable:
        return "No unit has an empty place on its right."
    free, dear = decision.movable, decision.too_expensive
    listed = f"Free {verb(free, 'unit', 'units')}: {list_in_words(map(str, free))}"
    if 0 in free:
        listed += " (0 brings in a new one)"
    best = step.after.scores.best
    if not dear or best is None:
        return f"{listed}."
    strictly = setup.limit(step.after.scores) < best
    return (
        f"{listed}. Moving {'any of them' if dear == free and dear[1:] else list_in_words(map(str, dear))} "
        f"would break z {words.no_worse_sign(strictly)} {words.z(best)}."
    )


def _verdict(words: Words, trial: Trial) -> str:
    if trial.form == "inherited":
        return f"Unit {trial.unit} inherits Test II from the parent (Addition 2b)."
    stays = f"If unit {trial.unit} stays" if trial.unit else "With no new unit"
    return f"{stays}, can the other units still mend {words.constraint(trial.lines[-1].constraint)}? No (Test II)."


def _children(step: Step) -> str:
    def told(units: list[tuple[int, ...]]) -> str:
        return list_in_words(map(braces, units), 4)

    new = [child.units for child in step.children if not child.duplicate]
    twins = [child.units for child in step.children if child.duplicate]
    parts, p = [], step.state.p + 1
    if new:
        parts.append(f"{told(new)} {verb(new, 'drops', 'drop')} into class {p}.")
    if twins:
        parts.append(f"{told(twins)} {verb(twins, 'is', 'are')} in class {p} already: the copies merge.")
    return sentences(*parts)


def why_moving(words: Words, step: Step) -> str:
    decision, x, best = step.decision, step.combination, step.after.scores.best
    match decision.move:
        case "discard":
            assert best is not None
            compared = "no better than" if x.z == best else "worse than"
            return (
                f"{braces(x.units)} is {compared} the best, "
                f"{words.z(best)}. Shifting never improves z, so discard it."
            )
        case "table rule":
            return "It ties with the best, and the printed table stops there. That rule can miss optima."
        case "dominated":
            assert decision.dominator
            return (
                f"By Test II, all that is worth finding below {braces(x.units)} "
                f"also lies below {braces(decision.dominator.units)}. Remove it."
            )
        case "stuck":
            return "No unit moves, so it has no child."
        case "only":
            return "With one unit to move, no test is needed."
        case "simple":
            return f"{_verdict(words, decision.trials[-1])} So only unit {decision.moving[0]} moves."
        case "branching":
            return "Whichever stays, the others might still mend the rows (Test II), so each moves in turn."
        case _:
            assert_never(decision.move)


def _move(words: Words, step: Step) -> TrialCaption:
    decision, text = step.decision, why_moving(words, step)
    title, line = _TITLES[decision.move]
    lines = len(decision.trials[-1].lines) if decision.trials else 0
    rows = (decision.trials[-1].lines[-1].constraint,) if lines and decision.move == "simple" else ()
    ending = "The next class is empty: the search is over." if step.after.done else ""
    text = sentences(text, _children(step), ending)
    return TrialCaption(
        title, text, line, moved=True, trial=len(decision.trials) - 1, lines=lines, lit_constraints=rows
    )


def _listed(step: Step) -> bool:
    return step.move not in ("discard", "table rule", "dominated")


def summary(setup: Setup, words: Words, step: Step) -> TrialCaption:
    move = _move(words, step)
    free = _free_units(setup, words, step) if _listed(step) else ""
    return replace(move, text=sentences(_opening(words, step), free, move.text))


def _line(words: Words, trial: Trial, k: int) -> str:
    line: TrialLine = trial.lines[k]
    placed = (
        f"In their best places (K), {braces(sorted(line.chosen))}, they use"
        if line.chosen
        else "None is left to place, so they use"
    )
    text = (
        f"{capital(words.constraint(line.constraint))} leaves room (d) of {line.room} "
        f"for the units (J) to the right of {trial.unit}, with the best help from its left. {placed} (u) {line.least}."
    )
    if line.least > line.room:
        return f"{text} That is too much: the row cannot be mended while unit {trial.unit} stays."
    before = trial.lines[k - 1] if k else None
    news = [
        f"{braces(fresh)} {must} hold a unit ({name})"
        for name, must, now, old in (
            ("F", "must", line.forced, before and before.forced),
            ("G", "cannot", line.excluded, before and before.excluded),
        )
        if (fresh := [j for j in now if j not in (old or ())])
    ]
    last = "No row rules it out, so the unit may stay." if k + 1 == len(trial.lines) else ""
    return sentences(text, "That fits" + (f", but {' and '.join(news)}." if news else "."), last)


def details(setup: Setup, words: Words, step: Step) -> list[TrialCaption]:
    """For a step in which Test II ran."""
    opening = sentences(
        _opening(words, step),
        _free_units(setup, words, step)
        if _listed(step)
        else "Another vector of this class may cover this one.",
    )
    captions = [
        TrialCaption(
            "Free units",
            sentences(opening, _QUESTION),
            _FREE,
        )
    ]
    for number, trial in enumerate(step.decision.trials):
        name = "Static Test II" if trial.form == "static" else "Test II"
        for k in range(len(trial.lines)):
            title = f"{name} · unit {trial.unit} · line {k + 1} of {len(trial.lines)}"
            captions.append(
                TrialCaption(
                    title,
                    _line(words, trial, k),
                    _TEST_II,
                    trial=number,
                    lines=k + 1,
                    lit_constraints=(trial.lines[k].constraint,),
                )
            )
    return [*captions, _move(words, step)]
