"""The commands for doing, setting and marking homework: hand, worksheet and mark."""

import json
import os
from pathlib import Path
from typing import Any

import click

from balasviz.cli import flags, shared
from balasviz.cli.help_layout import command
from balasviz.cli.progress import progress_bar
from balasviz.cli.shared import make_app, print_lines, print_notes, use_utf8
from balasviz.engine.options import Options
from balasviz.formats.files import check_folder_writable, write_folder
from balasviz.methods import CATALOGUE
from balasviz.problem.errors import InputError, counted, printable

_SUFFIXES = {"markdown": ".md", "latex": ".tex"}
_PROBLEMS_HELP = "The problems that were set. Other work is flagged."
_relaxation_option = click.option(
    "--relaxation", is_flag=True, help="Accept bounds from linear programs too, for a course that uses them."
)


@command("hand first", "hand sheet-03.work.txt")
@click.argument("problem", required=False, metavar="[PROBLEM|WORKFILE]")
@_relaxation_option
@flags.seed_option
@flags.file_options
@flags.screen_options
def hand(problem: str | None, relaxation: bool, seed: int | None) -> None:
    """Search by hand: you choose each move, and it is checked at once.

    With no PROBLEM it makes a fresh one. Ctrl-S saves a work file, which this resumes and `mark` marks.
    """
    from balasviz.homework.hand.desk import Desk
    from balasviz.tui.recovering import Wanted

    desk = Desk(CATALOGUE, shared.load_or_generate(problem, Options(), seed=seed), relaxation)
    app = make_app("Write your search in a file, and check it with `balasviz mark`.")
    name = desk.source.problem.name.removesuffix(".work") if problem or seed is not None else None
    app.start(lambda: app.search_by_hand(desk), Wanted("hand", name))


@command("worksheet --seed 7 --count 30 -o week5 --format latex", "worksheet mine.txt -o week6")
@click.argument("problems", nargs=-1, metavar="[PROBLEM]...")
@flags.integer_option("--seed", "The same seed gives the same sheets. Default: 1.")
@flags.integer_option("--count", "How many sheets. Default: 1.", least=1, most=500, metavar="K")
@flags.size_options
@click.option("--maximize", "--maximise", is_flag=True, help="Set problems that maximise.")
@flags.output_option("FOLDER", "Keys go into FOLDER/keys.")
@click.option("--format", type=click.Choice(list(_SUFFIXES)), default="markdown", help="Default: markdown.")
@flags.force_option
@flags.problem_options
def worksheet(problems: tuple[str, ...], output: Path, format: str, force: bool, **given: Any) -> None:
    """Write worksheets, with worked keys and a table of answers.

    There is a sheet for each PROBLEM. With none, the problems are fresh ones.
    """
    from balasviz.homework.worksheets import fresh_sheets, own_sheets, warnings, worksheet_files
    from balasviz.teach.generator import Shape

    fresh = {name: given.pop(name) for name in ("seed", "count", "variables", "rows", "maximize")}
    options = CATALOGUE.read(given)
    check_folder_writable(output)
    if problems:
        shared.refuse_if_given(fresh)
        loaded = [shared.load(problem, options).problem for problem in problems]
        print_notes(*(f"{problem.name}: {notice}" for problem in loaded for notice in problem.notices))
        sheets = own_sheets(CATALOGUE, loaded, options)
    else:
        seed = 1 if fresh["seed"] is None else fresh["seed"]
        shape = Shape(fresh["variables"], fresh["rows"], fresh["maximize"])
        with progress_bar(lambda: (None, "Looking for instructive problems")):
            sheets = fresh_sheets(CATALOGUE, seed, fresh["count"] or 1, options, shape)
    write_folder(output, worksheet_files(sheets, options, _SUFFIXES[format]), force)
    print_lines([f"Wrote {counted(len(sheets), 'worksheet')} to {printable(str(output))}"], err=True)
    print_notes(*warnings(sheets))


@command("mark handed-in --problems week5 --csv")
@click.argument("files", nargs=-1, required=True, metavar="FILE...")
@_relaxation_option
@click.option("--problems", multiple=True, metavar="FILE|FOLDER", help=_PROBLEMS_HELP)
@click.option("--json", "as_json", is_flag=True, help="Print a JSON list.")
@click.option("--csv", "as_csv", is_flag=True, help="Print a table for a spreadsheet.")
@flags.encoding_option
@flags.ascii_option
def mark(
    files: tuple[str, ...], relaxation: bool, problems: tuple[str, ...], as_json: bool, as_csv: bool
) -> None:
    """Mark searches that were done by hand, in any book's form.

    A FILE holds a problem, the line `work`, and then one closed node a line, as in `x1=1 x2=0: row 2`.
    A folder stands for its files.
    """
    from balasviz.homework.mark_list import MarkList
    from balasviz.homework.marking import MarkedFile, files_in, mark_file, problems_set

    if as_json and as_csv:
        raise InputError("--json does not go with --csv: give one of them")
    encoding = flags.setting("encoding")
    known = problems_set(problems, encoding)
    print_notes(*(f"there is no file or folder called {path}" for path in files if not os.path.lexists(path)))
    handed_in = [file for path in files for file in files_in(path)]
    marks: list[MarkedFile] = []
    total = len(handed_in)
    with progress_bar(lambda: (len(marks) / total, f"{len(marks)} of {total} files marked")):
        for file in handed_in:
            marks.append(mark_file(file, relaxation, encoding))
    listed = MarkList(marks, known)
    if as_json:
        print_lines([json.dumps(listed.records())])
    elif as_csv:
        use_utf8()
        print_lines(listed.csv_lines())
    else:
        print_lines(listed.text_lines())
        if len(marks) > 1:
            print_lines([listed.summary()], err=True)
