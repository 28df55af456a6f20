"""What to say about a step of SBG."""

from dataclasses import dataclass, replace

from balasviz.explain.words import capital, sentences
from balasviz.methods.enumeration import phrases
from balasviz.methods.enumeration.caption import SearchCaption
from balasviz.methods.enumeration.sbg.algorithm import Step
from balasviz.methods.enumeration.sbg.run import SbgRun
from balasviz.methods.enumeration.sbg.words import StagingWords
from balasviz.problem.errors import counted, list_in_words
from balasviz.problem.standard import Integers

PSEUDOCODE = (
    "φ replay Φ up to a gap",
    "ψ 1 score if feasible now",
    "  2 test on y: ever?",
    "  3 test on ȳ: now?",
    "  4 go down (IBL)",
    "  5 or close (CDBL)",
    "  6 or leave a gap (ODBL)",
)
_REPLAY, _SCORE, _EVER, _NOW, _DOWN, _CLOSE, _OPEN = range(7)
_MOVES = {
    "IBL": ("Go down (IBL)", _DOWN),
    "CDBL": ("Close for good (CDBL)", _CLOSE),
    "ODBL": ("Leave a gap (ODBL)", _OPEN),
}


@dataclass(frozen=True)
class StagedCaption(SearchCaption):
    forced_now: Integers = ()  # F̄ and Ḡ
    excluded_now: Integers = ()
    second_mode: bool = False  # it is about the tests on ȳ


def _stage_change(words: StagingWords, step: Step) -> str:
    state, after, plan = step.state, step.after, words.plan
    if after.capped and not state.capped:
        if plan.has_trial_bounds:
            return f"Ψ is near its cap of {plan.cap:,}, so it is dropped, and this stage runs again with no bound."
        return f"Ψ is near its cap of {plan.cap:,}, so the run stops."
    if not step.moved.done:
        return ""
    if after.z_limit is not None and state.z_limit is None:
        return f"The same Φ is now replayed for all z {words.no_worse_sign()} {words.z(after.z_limit)}."
    if not after.done:
        return "Ψ becomes the next Φ."
    if not step.moved.is_last_stage and state.stage + 1 < len(plan.stages):
        return "Ψ is empty, so later stages have nothing new."
    return ""


def _back(words: StagingWords, step: Step, move: str) -> str:
    if step.moved.done:
        return f"{move}. Stage {step.state.stage + 1} is over."
    return f"{move}: {words.name(-step.moved.branch.gamma[-1])} becomes 0."


def _replaying(run: SbgRun, words: StagingWords, step: Step) -> StagedCaption:
    assert step.note
    case, value = step.move, step.note.value
    if case == "1":
        text = f"an earlier stage set {words.name(value)} = 1 here. Do the same and copy it to Ψ; no test is needed."
    elif case == "2":
        text = (
            f"an earlier stage closed {words.name(value)} = 1 for good. "
            f"Set {words.name(value)} = 0 and copy it to Ψ; no test is needed."
        )
    elif case == "4" and not step.state.stage:
        text = "nothing has been searched yet, so the record is a single gap: the whole tree. Search it (the ψ-cycle)."
    elif case == "4":
        text = (
            "a gap opens again. An earlier stage left it only for the time being. "
            f"Now that {words.what_changes(step.state)}, search it (the ψ-cycle), "
            f"and then go back {counted(value, 'level')}."
        )
    elif step.scored:
        text = f"it was waiting in the record, and works now. {_opening(run, words, step)} It is not copied."
    elif case.startswith("3a"):
        text = (
            f"{words.combination(step.state.branch.ones)} was waiting in the record, "
            "but a better solution has beaten it. It is dropped."
        )
    elif step.y[0] < 0:
        text = f"{words.combination(step.state.branch.ones)} is beyond the bound, so it is only copied."
    else:
        short = [i for i, slack in enumerate(step.ybar) if slack < 0]
        text = (
            f"{words.combination(step.state.branch.ones)} is feasible at the last stage but not yet "
            f"({words.constraint(short[0])} has ȳ = {step.ybar[short[0]]}), so it stays in the record."
        )
    back = _back(words, step, f"Go back {counted(value, 'level')}") if case in ("3b2", "3b3") else ""
    title = f"Replay {words.note(step.note)}"
    text = text if text.startswith("{") else capital(text)
    return StagedCaption(title, sentences(text, back, _stage_change(words, step)), _REPLAY, moved=True)


def _opening(run: SbgRun, words: StagingWords, step: Step) -> str:
    if step.scored:
        return phrases.scoring(
            words, step, keeps_all=run.find == "feasible" or step.state.z_limit is not None
        )
    return phrases.not_scoring(words, run.ybar(step.state))


def why_back(step: Step) -> str:
    if step.state.must_close:
        return "The record says that nothing else lies below."
    if step.move == "ODBL" and not step.deductions_now:
        if step.free_now:
            return "What is needed here is set aside for this stage."
        return "Every free variable is set aside for this stage."
    return phrases.nothing_left(step.last_deductions, step.free)


def _move(words: StagingWords, step: Step, base: StagedCaption) -> StagedCaption:
    title, line = _MOVES[step.move]
    if step.move == "IBL":
        text = f"{title} with {phrases.ones_set(words, step.added)}."
        if any(element.kind == "sol" for element in step.written):
            text += " sol(0) in Ψ marks what works later, but not yet."
    else:
        move = title
        if step.move == "ODBL":
            move += f", writing {list_in_words(map(words.note, step.written), 4)}"
        text = sentences(why_back(step), _back(words, step, move))
    text = sentences(text, _stage_change(words, step))
    return replace(base, title=title, text=text, line=line, moved=True, choice=step.choice)


def _known(step: Step, base: StagedCaption) -> StagedCaption:
    ever, now = step.deductions, step.last_deductions
    return replace(
        base, forced=ever.forced, excluded=ever.excluded, forced_now=now.forced, excluded_now=now.excluded
    )


def _at_any_stage(words: StagingWords, step: Step) -> str:
    sets = (step.deductions.forced, 1), (step.deductions.excluded, 0)
    decided = [f"{words.names(js, 3)} must be {value}" for js, value in sets if js]
    return f"At any stage (y), {'; '.join(decided)}." if decided else ""


def summary(run: SbgRun, words: StagingWords, step: Step) -> StagedCaption:
    if step.note:
        return _replaying(run, words, step)
    lit = phrases.test_summary(words, step.deductions, StagedCaption())
    tests = f"At any stage (y): {lit.text}" if lit.text and step.ybar != step.y else lit.text
    if step.deductions_now:
        now = phrases.test_summary(words, step.deductions_now, StagedCaption(second_mode=True))
        if now.text:
            lit, tests = now, sentences(_at_any_stage(words, step), f"For now (ȳ): {now.text}")
    if not tests and step.deductions.findings:
        tests = phrases.nothing_decided(run.search.tests)
    opening = _opening(run, words, step) if step.scored or (not lit.text and step.move == "IBL") else ""
    move = _move(words, step, _known(step, lit))
    choosing = phrases.choosing(words, step.choice, step.free_now) if step.choice else ""
    return replace(move, text=sentences(opening, tests, choosing, move.text))


def _second_mode(words: StagingWords, step: Step) -> list[StagedCaption]:
    """It starts from F and G, and what it adds belongs to F̄ and Ḡ alone."""
    forced, excluded = step.deductions.forced, step.deductions.excluded
    base = StagedCaption("Now? (ȳ) · ", line=_NOW, forced=forced, excluded=excluded, second_mode=True)
    return [
        replace(one, forced=forced, excluded=excluded, forced_now=one.forced, excluded_now=one.excluded)
        for one in phrases.test_captions(words, step.last_deductions, base, step.ybar, step.free_now)
    ]


def details(run: SbgRun, words: StagingWords, step: Step) -> list[StagedCaption]:
    if step.note:
        told = summary(run, words, step)
        return [replace(told, title=f"{told.title} · case {step.move}")]
    if step.state.must_close:
        return [summary(run, words, step)]
    title = phrases.scoring_title(step)
    captions = [StagedCaption(title, _opening(run, words, step), _SCORE)]
    captions += phrases.test_captions(
        words, step.deductions, StagedCaption("Ever? (y) · ", line=_EVER), step.y, step.free
    )
    if step.deductions_now:
        captions += _second_mode(words, step)
    known = _known(step, StagedCaption())
    if step.choice:
        captions.append(
            phrases.choice_caption(words, step.choice, step.ybar, step.free_now, replace(known, line=_DOWN))
        )
    move = _move(words, step, known)
    reason = {
        "CDBL": "No stage will find anything more here.",
        "ODBL": "Nothing here works now, but a later stage may differ.",
    }
    return [*captions, replace(move, text=sentences(reason.get(step.move, ""), move.text))]
