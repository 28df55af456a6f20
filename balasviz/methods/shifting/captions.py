"""What to say about a step of shifting units."""

from dataclasses import dataclass, replace
from typing import assert_never

from balasviz.explain.caption import Caption
from balasviz.explain.words import Words, braces, capital, sentences, verb
from balasviz.methods.shifting.algorithm import Step
from balasviz.methods.shifting.lost_set import Line, Trial
from balasviz.methods.shifting.vectors import Setup
from balasviz.problem.errors import some

PSEUDOCODE = (
    "1 too dear? (Test I)",
    "2 record if feasible",
    "3 list the free units",
    "4 move just one? (Test II)",
    "5 or move each free unit",
)
_TEST_I, _RECORD, _FREE, _TEST_II, _BRANCH = range(5)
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


def _recording(words: Words, step: Step) -> str:
    if not step.recorded:
        return ""
    *others, last = step.recorded
    answer = "" if words.numbered else f" (that is, {words.solution(last.units)})"
    where = "" if step.recorded == (step.vector,) else f"In class {step.state.p}, "
    more = f", with {len(others)} more" if others else ""
    return f"{where}{braces(last.units)}{answer} is feasible, with z = {words.z(last.z)}: record it{more}."


def _free_units(setup: Setup, words: Words, step: Step) -> str:
    decision = step.decision
    if not decision.free:
        return "No unit has an empty place on its right."
    free, dear = decision.free, decision.too_dear
    listed = f"Free {verb(free, 'unit', 'units')}: {some(map(str, free))}"
    if 0 in free:
        listed += " (0 brings in a new one)"
    best = step.after.scores.best
    if not dear or best is None:
        return f"{listed}."
    strictly = setup.limit(step.after.scores) < best
    return (
        f"{listed}. Moving {'any of them' if dear == free and dear[1:] else some(map(str, dear))} "
        f"would break z {words.no_worse(strictly)} {words.z(best)}."
    )


def _verdict(words: Words, trial: Trial) -> str:
    if trial.form == "inherited":
        return f"Unit {trial.unit} inherits Test II from the parent (Addition 2b)."
    line = trial.lines[-1]
    stays = f"If unit {trial.unit} stays" if trial.unit else "Without a new unit"
    return (
        f"{stays}, {words.row(line.row)} cannot hold: at best u = {line.least} > d = {line.room} (Test II)."
    )


def _children(step: Step) -> str:
    def told(units: list[tuple[int, ...]]) -> str:
        return some(map(braces, units), 4)

    new = [child.units for child in step.children if not child.duplicate]
    twins = [child.units for child in step.children if child.duplicate]
    parts, p = [], step.state.p + 1
    if new:
        parts.append(f"{told(new)} {verb(new, 'drops', 'drop')} into class {p}.")
    if twins:
        parts.append(f"{told(twins)} {verb(twins, 'is', 'are')} in class {p} already: the copies merge.")
    return sentences(*parts)


def why_moving(words: Words, step: Step) -> str:
    decision, x, best = step.decision, step.vector, step.after.scores.best
    match decision.move:
        case "discard":
            assert best is not None
            compared = "no better than" if x.z == best else "worse than"
            return (
                f"{braces(x.units)} has z = {words.z(x.z)}, {compared} the best, "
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
            return "Test II cannot show that any one move is enough, so each moves in turn."
        case _:
            assert_never(decision.move)


def _move(words: Words, step: Step) -> TrialCaption:
    decision, text = step.decision, why_moving(words, step)
    title, line = _TITLES[decision.move]
    lines = len(decision.trials[-1].lines) if decision.trials else 0
    ending = "The next class is empty: the search is over." if step.after.done else ""
    text = sentences(text, _children(step), ending)
    return TrialCaption(title, text, line, moved=True, trial=len(decision.trials) - 1, lines=lines)


def _listed(step: Step) -> bool:
    return step.move not in ("discard", "table rule", "dominated")


def summary(setup: Setup, words: Words, step: Step) -> TrialCaption:
    move = _move(words, step)
    free = _free_units(setup, words, step) if _listed(step) else ""
    return replace(move, text=sentences(_recording(words, step), free, move.text))


def _line(words: Words, trial: Trial, k: int) -> str:
    line: Line = trial.lines[k]
    placed = (
        f"Their best places, {braces(sorted(line.chosen))}, add"
        if line.chosen
        else "None is left to place, so"
    )
    text = (
        f"{capital(words.row(line.row))} leaves d = {line.room} for the "
        f"units to the right of {trial.unit}. {placed} u = {line.least}."
    )
    if line.least > line.room:
        return f"{text} That is too much, so nothing worth finding is lost by moving unit {trial.unit}: satisfied."
    before = trial.lines[k - 1] if k else None
    news = [
        f"{braces(fresh)} {must} hold a unit ({name})"
        for name, must, now, old in (
            ("F", "must", line.forced, before and before.forced),
            ("G", "cannot", line.excluded, before and before.excluded),
        )
        if (fresh := [j for j in now if j not in (old or ())])
    ]
    last = "The rows have nothing more to add: not satisfied." if k + 1 == len(trial.lines) else ""
    return sentences(text, "That fits" + (f", but {' and '.join(news)}." if news else "."), last)


def details(setup: Setup, words: Words, step: Step) -> list[TrialCaption]:
    """For a step in which Test II ran."""
    opening = sentences(
        _recording(words, step),
        _free_units(setup, words, step)
        if _listed(step)
        else "Another vector of this class may cover this one.",
    )
    captions = [
        TrialCaption(
            "Free units", f"{opening} Test II looks for a unit that can move alone with nothing lost.", _FREE
        )
    ]
    for number, trial in enumerate(step.decision.trials):
        name = "Static Test II" if trial.form == "static" else "Test II"
        for k in range(len(trial.lines)):
            title = f"{name} · unit {trial.unit} · line {k + 1} of {len(trial.lines)}"
            captions.append(TrialCaption(title, _line(words, trial, k), _TEST_II, trial=number, lines=k + 1))
    return [*captions, _move(words, step)]
