"""Make a set of worksheets. Every file that gives an answer away goes into the folder keys/."""

from collections.abc import Sequence
from itertools import islice
from math import ceil
from pathlib import Path
from typing import NamedTuple

from balasviz.engine.catalogue import Catalogue
from balasviz.engine.options import Options
from balasviz.export.paper.handout import STYLES, blank_worksheet, worked_solution
from balasviz.formats.writers import write_text
from balasviz.problem.errors import InputError, list_in_words, printable, with_source
from balasviz.problem.model import Problem
from balasviz.scene.replay import Replay
from balasviz.teach.generator import MOST_ON_PAPER, MOST_STEPS, Shape, fresh_problems
from balasviz.teach.quiz import quiz_class

_TO_HAND_IN = """\
# To hand in your search, add the line "work" at the end of this file. Under it, write one line for each
# node that you close. Give the node's fixed values, a colon, and the reason, as in these examples:
#   x1=1 x2=1: solution 8      (a feasible solution with z = 8, and nothing in the node is better)
#   x1=1 x2=0: bound           (the node cannot beat the best solution so far)
#   x1=0 x2=1: constraint 2    (constraint 2 cannot be satisfied in the node)
#   x1=0 x2=0: infeasible      (some constraint cannot be satisfied in the node)
"""


class Sheet(NamedTuple):
    label: str  # This follows "Worksheet" in the sheet's title.
    text: str  # The problem as a file that students can load.
    replay: Replay


def fresh_sheets(catalogue: Catalogue, seed: int, count: int, options: Options, shape: Shape) -> list[Sheet]:
    sheets = []
    for number, source in enumerate(islice(fresh_problems(catalogue, seed, options, shape), count), 1):
        replay = Replay(catalogue.prepare(source.problem, options))
        replay.timeline.advance()
        sheets.append(Sheet(f"{seed}-{number}", source.text, replay))
    return sheets


def own_sheets(catalogue: Catalogue, problems: Sequence[Problem], options: Options) -> list[Sheet]:
    """Return a solved sheet for each of a teacher's problems. Their comments are dropped: they may give answers."""
    sheets = []
    for number, problem in enumerate(problems, 1):
        try:
            replay = Replay(catalogue.prepare(problem, options))
            replay.timeline.advance(MOST_ON_PAPER)
            if not replay.timeline.finished:
                cause = f"the search takes more than {MOST_ON_PAPER} steps, which is too many for a worksheet"
                raise InputError(
                    f"{cause}. Use a smaller problem, or ask for only the first steps with --max-steps"
                )
        except InputError as error:
            raise with_source(error, problem.name) from None
        sheets.append(Sheet(f"{number}: {problem.name}", write_text(replay.run.form.model), replay))
    return sheets


def warnings(sheets: Sequence[Sheet]) -> list[str]:
    stopped = [sheet for sheet in sheets if sheet.replay.timeline.answer().stop]
    if not stopped:
        return []
    labels = ("sheet " if len(stopped) == 1 else "sheets ") + list_in_words(sheet.label for sheet in stopped)
    cause = f"For {labels}, the search stops early, so the answer key does not prove an optimum."
    notices = [
        f"{cause} For complete answer keys, leave out --max-steps and any other option that stops the search."
    ]
    if unsolved := list_in_words(one.label for one in stopped if one.replay.timeline.answer().best is None):
        notices.append(
            f"On these sheets, the search stops before it finds any feasible solution: {unsolved}."
        )
    return notices


def _answer_cells(sheet: Sheet) -> list[str]:
    story, answer = sheet.replay.story, sheet.replay.timeline.answer()
    optima = answer.optima
    solution = story.words.combination(optima[0].ones) if optima else ""
    others = f" and {len(optima) - 1} more" if len(optima) > 1 else ""
    steps = f"{sheet.replay.timeline.count}{', stopped early' if answer.stop else ''}"
    return [sheet.label, story.report.z_in_brief(answer), solution + others, steps]


def worksheet_files(sheets: Sequence[Sheet], options: Options, suffix: str) -> dict[Path, str]:
    """Return the contents of every sheet and key, by path within the output folder. `suffix` selects the format."""
    style, files = STYLES[suffix], {}
    pages, keys, digits = [], [], max(2, len(str(len(sheets))))
    for number, sheet in enumerate(sheets, 1):
        replay, title = sheet.replay, f"Worksheet {sheet.label}"
        run, story, name = replay.run, replay.story, f"sheet-{number:0{digits}}"
        drill = quiz_class(run.method).drill
        task = f"Method: {story.title}. Aim: {story.aim}. {drill.instructions(run)}"
        to_hand_in = ""
        if drill.can_be_marked and not run.form.model.stages:
            task, to_hand_in = (
                f"{task} To hand in your search as a file, follow the instructions in {name}.txt.",
                _TO_HAND_IN,
            )
        command = f"To watch this search, run: balasviz run {name}.txt {options.as_flags()}".rstrip()
        solution = worked_solution(replay, range(replay.timeline.count), style, has_ending=True)
        rows = max(MOST_STEPS, ceil(replay.timeline.count / 5) * 5)  # Rounding up hides the number of steps.
        pages.append(style.page(title, blank_worksheet(replay, style, task, rows)))
        keys.append(style.page(f"{title}: answer key", [style.prose(command), *solution]))
        files[Path(f"{name}.txt")] = f"# {printable(title)}\n{sheet.text}{to_hand_in}"
        files[Path(name + suffix)] = style.document(pages[-1:])
        files[Path("keys", f"{name}-key{suffix}")] = style.document(keys[-1:])
    table = style.one_page_table(
        ["sheet", "best z", "best solution", "steps"], list(map(_answer_cells, sheets))
    )
    files[Path(f"all-sheets{suffix}")] = style.document(pages)
    files[Path("keys", f"all-keys{suffix}")] = style.document(keys)
    files[Path("keys", f"answers{suffix}")] = style.document([style.page("Answers", [table])])
    return files
