"""The sentences about SBG's tapes: what a note means, what a step writes or erases, and how a stage ends."""

from balasviz.explain.words import sentences, verb
from balasviz.methods.enumeration import phrases
from balasviz.methods.enumeration.goal import costs
from balasviz.methods.enumeration.sbg.algorithm import Step
from balasviz.methods.enumeration.sbg.tape import NOT_YET, Note
from balasviz.methods.enumeration.sbg.words import StagingWords
from balasviz.problem.errors import counted, list_in_words

_MOST_LISTED = 4  # A sentence lists at most this many notes.
_LEVEL = "a level is one variable that is set to 1"
_COPY = "copy the note to the new tape Ψ"


def _listed(words: StagingWords, notes: list[Note]) -> str:
    return list_in_words(map(words.note, notes), _MOST_LISTED)


def _sol_meaning(words: StagingWords) -> str:
    if words.plan.has_trial_bounds:
        return "a feasible solution that is outside this stage's bound"
    return "a combination that will be feasible only at a later stage"


def _notes_own_combination(step: Step) -> bool:
    """Return whether the step first writes sol(0) for its own combination, as the first step of a search may."""
    return step.state.is_new and not step.state.iteration and min(step.y) >= 0 > min(step.ybar)


def writing(words: StagingWords, step: Step) -> str:
    """Say how a step that goes down, closes its branch or leaves a gap changes the tape Ψ."""
    written = step.written
    if step.move == "IBL":
        meaning = f"A sol(0) note marks {_sol_meaning(words)}." if NOT_YET in written else ""
        if len(written) > _MOST_LISTED:
            return sentences(f"Write this move on the tape Ψ, as {len(written)} notes.", meaning)
        notes = f"the {verb(written, 'note', 'notes')} {_listed(words, written)}"
        return sentences(f"Write {notes} on the tape Ψ.", meaning)
    if step.move == "CDBL":
        return _closing(words, step, written)
    gaps = [note for note in written if note.kind == "gap"]
    first = f"Write sol(0) on the tape Ψ, to mark {_sol_meaning(words)}." if NOT_YET in written else ""
    others = ", and also tries 0 for each variable that only this stage forced" if len(gaps) > 1 else ""
    return sentences(
        first, f"Write {_listed(words, gaps)} on the tape Ψ, so that the next stage returns here{others}."
    )


def _closing(words: StagingWords, step: Step, written: list[Note]) -> str:
    """Say which notes a closed branch erases from the tape Ψ, and which note it changes."""
    if _notes_own_combination(step):
        return f"Write {words.note(written[0])} on the tape Ψ, to mark {_sol_meaning(words)}."
    old = step.state.psi
    if not written:
        return "Erase the whole tape Ψ, because every branch is closed." if old else ""
    changed, *erased = (old[k] for k in range(step.written_at.start, len(old)))
    erase = f"erase {_listed(words, erased) if len(erased) == 1 else f'the last {len(erased)} notes'}, and "
    change = f"change {words.note(changed)} to {words.note(written[0])}"
    if written[0].kind != "out":
        more = counted(written[0].value - changed.value, "more level")
        purpose = f", so that a replay backtracks {more}, past this branch"
    else:
        purpose = (
            ", so that a replay skips this branch" if step.state.stage + 1 < len(words.plan.stages) else ""
        )
    return f"On the tape Ψ, {erase if erased else ''}{change}{purpose}."


def backtracking(words: StagingWords, step: Step) -> str:
    """Say how far the step backtracks and which variable it sets to 0. Return "" if the stage ends instead."""
    if step.moved.done:
        return ""
    passed, move = phrases.passed_variables(step), phrases.new_zero(words, step)
    if not passed:
        return f"Backtrack 1 level: {move}."
    # A variable that was set in this gap is passed only if it was forced. A note's count can pass older ones.
    if not step.note and step.moved.branch.level + 1 >= step.state.entry_level:
        why = f"{verb(passed, 'was', 'were')} forced"
    else:
        why = f"{verb(passed, 'has', 'have')} no other value left to try"
    return f"Backtrack {len(passed) + 1} levels, past {words.names(passed, 3)}, which {why}: {move}."


def stage_change(words: StagingWords, step: Step) -> str:
    """Say why the stage ends, or that the tape Ψ is nearly full, and what comes next. Otherwise return ""."""
    state, after, plan = step.state, step.after, words.plan
    if after.hit_tape_cap and not state.hit_tape_cap:
        full = f"The tape Ψ is close to its greatest allowed length, {counted(plan.cap, 'note')}"
        if plan.has_trial_bounds:
            return f"{full}. So erase Ψ, and run this stage again with no bound on z."
        return f"{full}, so the run stops."
    if not step.moved.done:
        return ""
    over = f"Stage {state.stage + 1} has no branch left, so it ends."
    if after.z_limit is not None and state.z_limit is None:
        again = (
            f"Now replay the old tape Φ once more, to list every solution with {words.present_stage(after)}."
        )
        return f"{over} The best solution so far is optimal. {again}"
    if not after.done:
        following = f"stage {after.stage + 1} ({words.present_stage(after)})"
        return f"Stage {state.stage + 1} has no branch left, so {following} will replay this tape, as Φ."
    if state.z_limit is not None:
        return "No other branch is left, so the list is complete, and the search is over."
    if state.stage + 1 == len(plan.stages) or state.hit_tape_cap:
        return f"{over} It is the last stage, so the search is over."
    if step.moved.is_last_stage:
        return f"{over} It has found the optimum, so no later stage is needed."
    return f"{over} The tape Ψ is empty, so later stages can find nothing new, and the search is over."


def replaying(words: StagingWords, step: Step, note: Note, recording: str) -> str:
    """Say what the replayed `note` means, and what the step does with it. `recording` announces a solution."""
    start = f"The note {words.note(note)}"
    if note.kind == "add":
        name = words.name(note.value)
        return (
            f"{start} on the old tape Φ says that an earlier stage went down with {name} = 1. "
            f"Set {name} = 1 again, without repeating the tests, and {_COPY}."
        )
    if note.kind == "out":
        name = words.name(note.value)
        return (
            f"{start} on the old tape Φ says that the branch with {name} = 1 has nothing new at any stage. "
            f"Set {name} = 0, without repeating the tests, and {_COPY}."
        )
    if note.kind == "gap":
        return _entering_gap(words, step, note)
    meaning = f"{start} on the old tape Φ marks a combination that an earlier stage could not accept yet."
    return sentences(meaning, _fate_of_sol(words, step, recording), _count_of_sol(words, step, note))


def _entering_gap(words: StagingWords, step: Step, note: Note) -> str:
    state = step.state
    if not state.stage:
        start = "The search starts again" if step.repeats_stage else "Nothing has been searched yet"
        return (
            f"{start}, so the old tape Φ has a single note, gap(1). A gap is a branch that still has to be "
            f"searched, and this gap is the whole tree. Stage 1 ({words.present_stage(state)}) starts to search it."
        )
    count = f"The count {note.value} says to backtrack {counted(note.value, 'level')} afterwards ({_LEVEL})."
    level = state.branch.level
    past = f"This branch is at level {level}, so the stage will then end." if note.value > level else ""
    return sentences(
        f"The note {words.note(note)} on the old tape Φ marks a branch that an earlier stage left unfinished.",
        f"This stage is looser ({words.present_stage(state)}), so search the branch now.",
        count,
        past,
    )


def _fate_of_sol(words: StagingWords, step: Step, recording: str) -> str:
    """Say whether the combination of a sol note is recorded, dropped, or kept for a later stage."""
    if step.scored:
        return f"{recording} The note is no longer needed, so do not copy it."
    ones = step.state.branch.ones
    subject, price = phrases.subject(words, ones), costs(words, words.form.z(ones))
    if step.move.startswith("3a"):
        best = step.state.scores.best
        assert best is not None
        miss = "only ties with" if words.form.z(ones) == best else "is worse than"
        reason = f"{subject} {price}, which {miss} the best solution so far (z = {words.z(best)})."
        return f"{reason} So do not copy the note."
    if words.plan.has_trial_bounds:
        return f"{subject} {price}, which is not good enough at this stage. So only {_COPY}."
    i = next(i for i, slack in enumerate(step.ybar) if slack < 0)
    return f"{subject} still violates {words.constraint(i)}, whose slack is {step.ybar[i]} at this stage. So {_COPY}."


def _count_of_sol(words: StagingWords, step: Step, note: Note) -> str:
    if not note.value:
        return "The count 0 means that we do not backtrack."
    if step.moved.must_close:
        return f"The count {note.value} is not 0, so nothing else is left in this branch, and the next step closes it."
    count = f"The count {note.value} says to backtrack {counted(note.value, 'level')} ({_LEVEL})"
    return f"{count}." if step.moved.done else f"{count}: {phrases.new_zero(words, step)}."
