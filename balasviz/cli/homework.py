"""hand and mark."""

import json

import click

from balasviz.cli.flags import (
    ascii_option,
    encoding_option,
    example,
    file_options,
    screen_options,
    seed_option,
    setting,
)
from balasviz.cli.shared import given_or_fresh, make_app, say, write_utf8
from balasviz.engine.options import Options
from balasviz.methods import CATALOGUE
from balasviz.problem.errors import InputError

_relaxation = click.option(
    "--relaxation", is_flag=True, help="Accept bounds from linear programs too, for a course that uses them."
)


@click.command(epilog=example("hand first", "hand sheet-03.work.txt"))
@click.argument("problem", required=False, metavar="[PROBLEM|WORKFILE]")
@_relaxation
@seed_option
@file_options
@screen_options
def hand(problem: str | None, relaxation: bool, seed: int | None) -> None:
    """Search by hand: you choose each move, and it is checked at once.

    With no PROBLEM it makes a fresh one. Ctrl-S saves a work file, which this resumes and `mark` marks.
    """
    from balasviz.teach.hand.desk import Desk

    desk = Desk(CATALOGUE, given_or_fresh(problem, seed, Options()), relaxation)
    app = make_app("Write your search in a file, and check it with `balasviz mark`.")
    app.start(lambda: app.search_by_hand(desk))


@click.command(epilog=example("mark handed-in --problems week5 --csv"))
@click.argument("files", nargs=-1, required=True, metavar="FILE...")
@_relaxation
@click.option(
    "--problems",
    multiple=True,
    metavar="FILE|FOLDER",
    help="The problems that were set. Other work is flagged.",
)
@click.option("--json", "as_json", is_flag=True, help="Print a JSON list.")
@click.option("--csv", "as_csv", is_flag=True, help="Print a table for a spreadsheet.")
@encoding_option
@ascii_option
def mark(
    files: tuple[str, ...], relaxation: bool, problems: tuple[str, ...], as_json: bool, as_csv: bool
) -> None:
    """Mark searches that were done by hand, in any book's form.

    A FILE holds a problem, the line `work`, and then one closed node a line, as in `x1=1 x2=0: row 2`.
    A folder stands for its files.
    """
    from balasviz.teach.mark_list import MarkList
    from balasviz.teach.marking import files_in, mark_file, problems_set

    if as_json and as_csv:
        raise InputError("--json does not go with --csv: give one of them")
    encoding = setting("encoding")
    known = problems_set(problems, encoding)
    marks = [mark_file(file, relaxation, encoding) for path in files for file in files_in(path)]
    listed = MarkList(marks, known)
    if as_json:
        say([json.dumps(listed.records())])
    elif as_csv:
        write_utf8()
        say(listed.csv_lines())
    else:
        say(listed.text_lines())
        if len(marks) > 1:
            say([listed.summary()], err=True)


COMMANDS = [hand, mark]
