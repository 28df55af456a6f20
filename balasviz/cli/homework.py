"""The commands for doing, setting and marking homework: hand, worksheet and mark."""

import json
import os
from pathlib import Path
from typing import Any

import click

from balasviz.cli import flags, shared
from balasviz.cli.help_layout import command
from balasviz.cli.progress import progress_bar
from balasviz.cli.shared import make_app, print_lines, print_notes, start_app, use_utf8
from balasviz.engine.method import clash_error
from balasviz.engine.options import Options
from balasviz.formats.files import check_folder_writable, write_folder
from balasviz.methods import CATALOGUE
from balasviz.problem.errors import counted, printable

_SUFFIXES = {"markdown": ".md", "latex": ".tex"}
_FORMATS = {name: f"{suffix} files" for name, suffix in _SUFFIXES.items()}
_PROBLEMS_HELP = (
    "Name the file or folder with the problems that you gave the class. Work on any other problem is then pointed "
    "out. You can give this option more than once."
)
_RELAXATION_HELP = (
    "Also allow a node to be closed by its linear relaxation, in which the variables may be fractions. "
    "Use this option if your course teaches such bounds."
)
_SHEET_SEED_HELP = (
    "Choose the random problems by a number. The same number gives the same worksheets. The default is 1."
)
_COUNT_HELP = "Write this many worksheets, from 1 to 500, each with its own random problem. The default is 1."
_MAXIMIZE_HELP = "Make random problems that maximise the objective. By default they minimise it."
_FORMAT_HELP = "Write the worksheets in this format. The default is markdown."
_relaxation_option = click.option("--relaxation", is_flag=True, help=_RELAXATION_HELP)


@command("hand first", "hand sheet-03.work.txt")
@click.argument("problem", required=False, metavar="[PROBLEM|WORKFILE]")
@_relaxation_option
@flags.seed_option
@flags.file_options
@flags.screen_options
def hand(problem: str | None, relaxation: bool, seed: int | None) -> None:
    """Do a search yourself, and have each move checked.

    Name a PROBLEM, or name none to get a random problem. Press Ctrl-S to save your search in a work file. To continue
    later, give that WORKFILE to this command. To have the search marked, give the file to `balasviz mark`.
    """
    from balasviz.homework.hand.desk import Desk
    from balasviz.tui.recovering import Wanted

    desk = Desk(CATALOGUE, shared.load_or_generate(problem, Options(), seed=seed), relaxation)
    app = make_app("You can also write your search in a file, and check that file with `balasviz mark`.")
    name = desk.source.problem.name.removesuffix(".work") if problem or seed is not None else None
    start_app(app, lambda: app.search_by_hand(desk), Wanted("hand", name))


@command("worksheet --seed 7 --count 30 -o week5 --format latex", "worksheet mine.txt -o week6")
@click.argument("problems", nargs=-1, metavar="[PROBLEM]...")
@flags.integer_option("--seed", help=_SHEET_SEED_HELP)
@flags.integer_option("--count", help=_COUNT_HELP, least=1, most=500, metavar="K")
@flags.size_options
@click.option("--maximize", "--maximise", is_flag=True, help=_MAXIMIZE_HELP)
@flags.output_option("FOLDER", "Write the worksheets into this folder, and the answer keys into FOLDER/keys.")
@click.option("--format", type=flags.Choice(_FORMATS), default="markdown", help=_FORMAT_HELP)
@flags.force_option
@flags.problem_options
def worksheet(problems: tuple[str, ...], output: Path, format: str, force: bool, **given: Any) -> None:
    """Write worksheets for a class, with answer keys.

    Each PROBLEM that you name gets one worksheet. If you name none, the worksheets have random problems. Each answer
    key shows every step of the search, and one table lists all the final answers.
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
        with progress_bar(lambda: (None, "Looking for random problems that suit the method")):
            sheets = fresh_sheets(CATALOGUE, seed, fresh["count"] or 1, options, shape)
    write_folder(output, worksheet_files(sheets, options, _SUFFIXES[format]), force)
    print_lines([f"Wrote {counted(len(sheets), 'worksheet')} to {printable(str(output))}"], err=True)
    print_notes(*warnings(sheets))


@command("mark handed-in --problems week5 --csv")
@click.argument("files", nargs=-1, required=True, metavar="FILE...")
@_relaxation_option
@click.option("--problems", multiple=True, metavar="FILE|FOLDER", help=_PROBLEMS_HELP)
@click.option("--json", "as_json", is_flag=True, help="Print the marks as JSON, for another program to read.")
@click.option("--csv", "as_csv", is_flag=True, help="Print the marks as a CSV table, for a spreadsheet.")
@flags.encoding_option
@flags.ascii_option
def mark(
    files: tuple[str, ...], relaxation: bool, problems: tuple[str, ...], as_json: bool, as_csv: bool
) -> None:
    """Mark the searches that students have done by hand.

    A student may branch on the variables in any order. Each FILE has a problem, then a line with the word `work`,
    and then one line for each closed node. For example, the line `x1=1 x2=0: constraint 2` says that constraint 2
    cannot be satisfied if x1 = 1 and x2 = 0.

    If you name a folder, the files in that folder are marked.
    """
    from balasviz.homework.mark_list import MarkList
    from balasviz.homework.marking import MarkedFile, files_in, mark_file, problems_set

    if as_json and as_csv:
        raise clash_error(
            "--json", "--csv", "the marks are printed in only one format", "Remove one of the two options."
        )
    encoding = flags.setting("encoding")
    known = problems_set(problems, encoding)
    print_notes(
        *(f"There is no file or folder called {path}." for path in files if not os.path.lexists(path))
    )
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
