"""SBG in words, as a table, and as JSON."""

from typing import Any, get_args

from balasviz.explain.story import Cell, Story, TableRow
from balasviz.explain.words import sentences
from balasviz.methods.enumeration import phrases
from balasviz.methods.enumeration.gamma import gamma_text
from balasviz.methods.enumeration.options import sets_of
from balasviz.methods.enumeration.sbg import captions, tape_phrases
from balasviz.methods.enumeration.sbg.algorithm import Case, Step
from balasviz.methods.enumeration.sbg.ledger import SbgLedger
from balasviz.methods.enumeration.sbg.report import StagedReport
from balasviz.methods.enumeration.sbg.run import SbgRun
from balasviz.methods.enumeration.sbg.tree import StageTrees
from balasviz.methods.enumeration.sbg.words import StagingWords


class SbgStory(Story[Step, captions.StagedCaption]):
    run: SbgRun
    words: StagingWords
    pseudocode = captions.PSEUDOCODE
    progress_label = "this stage's tree closed"
    move_words = {
        **dict.fromkeys(get_args(Case), "replay"),
        "IBL": "go down",
        "CDBL": "close",
        "ODBL": "leave a gap",
    }
    meanings = {**tape_phrases.MEANINGS, **phrases.MEANINGS}
    blank = captions.StagedCaption()
    room_to_write = {"Γ": 20} | dict.fromkeys(["y", "ȳ", "F", "G", "F̄", "Ḡ", "writes"], 9)

    def __init__(self, run: SbgRun) -> None:
        super().__init__(run)
        self.words = StagingWords(run)
        self.report = StagedReport(run, self.words)

    @property
    def name(self) -> str:
        """Return the paper's name for this variant of SBG. A prime marks a variant that finds only one optimum."""
        if self.run.plan.within:
            return "SBG11"
        if self.run.find == "feasible":
            return "SBG"
        name = "SBG1" if self.run.plan.has_trial_bounds else "SBG2"
        return f"{name}′" if self.run.find == "one" else name

    @property
    def aim(self) -> str:
        return f"all within {self.run.plan.within}" if self.run.plan.within else super().aim

    def preview(self) -> str:
        plan, words = self.run.plan, self.words
        first, last = (words.stage(stage.value) for stage in (plan.stages[0], plan.stages[-1]))
        if len(plan.stages) == 1:
            stages = f"The search has a single stage ({first}), but works as it would with several."
        elif plan.has_trial_bounds:
            stages = (
                f"The search works in stages: the first accepts only solutions with {first}, "
                "and each later stage loosens this bound, until a stage finds a solution."
            )
        else:
            count = len(plan.stages)
            stages = f"We solve the problem in {count} stages, from {first} to {last}, each looser than the one before."
        listing = f"At the end, one more replay lists every solution within {plan.within} of the optimum."
        return sentences(
            stages,
            'The table shows each slack "now" (at this stage) and "ever" (at the last stage).',
            "A branch that can never work is closed, which rules out its combinations "
            "without checking them (implicit enumeration).",
            "A branch that fails only now is noted as a gap on a tape, and the next stage searches only the gaps.",
            listing if plan.within else "",
        )

    def diagram(self) -> StageTrees:
        return StageTrees(self)

    def ledger(self) -> SbgLedger:
        return SbgLedger(self.run)

    def summary(self, step: Step) -> captions.StagedCaption:
        return captions.summary(self.run, self.words, step)

    def details(self, step: Step) -> list[captions.StagedCaption]:
        return captions.details(self.run, self.words, step)

    @property
    def table_note(self) -> str:
        sets = sets_of(self.run.search.tests)
        return sentences(
            "Each row is one step.",
            'A step either replays the note under "reads" from the old tape Φ, or searches a gap.',
            phrases.GAMMA_NOTE,
            "A ~ marks one that is excluded for this stage only.",
            "y lists the slacks at the last stage, and ȳ lists those at this stage.",
            phrases.slack_timing_note(keeps_all=self.run.find == "feasible"),
            "The last pass only lists solutions, and does not tighten it." if self.run.plan.within else "",
            phrases.set_notes(sets),
            "With a bar on its letter, a set is for this stage only." if sets else "",
            'The move says what the step does, and "writes" has the notes that it puts on the new tape Ψ.',
            "z is given where the step records a feasible solution.",
        )

    def headings(self) -> list[str]:
        """Return the headings of the table of steps. Those with a bar, such as ȳ, are for the present stage only."""
        sets = sets_of(self.run.search.tests)
        sets_now = [{"F": "F̄", "G": "Ḡ"}[name] for name in sets]
        return ["step", "stage", "reads", "Γ", "y", "ȳ", *sets, *sets_now, "move", "writes", "z"]

    def cells(self, step: Step) -> list[Cell]:
        words, state = self.words, step.state
        cells: list[Cell] = [state.number, state.stage + 1, words.note(step.note) if step.note else ""]
        cells.append(gamma_text(words, state.branch.gamma))
        cells += [f"({', '.join(map(str, y))})" for y in (step.y, step.ybar)]
        for deductions in step.deductions, step.last_deductions:
            sets = phrases.set_cells(words, deductions, sets_of(self.run.search.tests))
            cells += [cell if step.deductions.findings else "" for cell in sets]
        z = words.z(words.form.z(state.branch.ones)) if step.scored else ""
        return [*cells, step.move, words.notes(step.written), z]

    def table_row(self, step: Step) -> TableRow:
        return super().table_row(step)._replace(has_rule_above=step.begins_stage)

    def record(self, step: Step) -> dict[str, Any]:
        """Return the step's object for `trace --format jsonl`. Its keys and its numbers for notes are the paper's."""
        state, n = step.state, self.run.form.n
        record: dict[str, Any] = {"k": state.stage + 1, "cycle": state.cycle, "r": state.head}
        if step.note:
            record |= {"element": step.note.number(n), "case": step.move}
        else:
            record |= {"s": state.iteration, "move": step.move}
        record |= {"gamma": list(state.branch.gamma), "level": state.branch.level, "y": list(state.branch.y)}
        record |= {"ybar": list(self.run.ybar(state)), "scored": step.scored}
        record["psi"] = [note.number(n) for note in state.psi]
        if step.move == "IBL":
            record |= {"F": list(step.deductions.forced), "G": list(step.deductions.excluded)}
            record |= {"Fbar": list(step.last_deductions.forced), "Gbar": list(step.last_deductions.excluded)}
        return record
