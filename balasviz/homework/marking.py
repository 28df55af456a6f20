"""Mark the files that a class hands in. No file can stop the marking of the others, or take a long time."""

import os
from collections.abc import Hashable, Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from balasviz.explain.words import Words, capital
from balasviz.formats.decode import decode, read_bytes
from balasviz.formats.load import Source, from_text, open_source
from balasviz.formats.work import count_search_lines, find_work
from balasviz.homework.proof.checker import Checker
from balasviz.homework.proof.wording import explain_mark
from balasviz.homework.proof.work import Status, keyword_in, mark, read_claims
from balasviz.problem.errors import InputError, fault_of
from balasviz.problem.model import Problem, Terms, model_of, with_fixing_constraints
from balasviz.problem.numbers import Number
from balasviz.teach.by_hand import form_for_hand

MOST_BYTES, MOST_PROBLEM_CHARACTERS = 1_000_000, 50_000
_NO_WORK = (
    "the file has no search to mark. After the problem, write the line 'work', and then one line for each closed "
    "node, such as 'x1=1 x2=0: bound'"
)


class MarkedFile(NamedTuple):
    file: str
    status: Status
    why: str
    line: int | None = None
    objective: Number | None = None
    problem: Problem | None = None  # This is None if even the problem could not be read.


def _visible_entries(path: str) -> list[str]:
    try:
        return [os.path.join(path, name) for name in sorted(os.listdir(path)) if not name.startswith(".")]
    except (OSError, ValueError):
        return []


def files_in(path: str) -> list[str]:
    """Return the files in a folder and its subfolders. If `path` is a file or an empty folder, return only `path`."""
    files = []
    for one in _visible_entries(path):
        files += [one] if os.path.islink(one) else files_in(one)  # A link could lead round in a circle.
    return files or [path]


def _open_work_file(file: Path, encoding: str | None) -> Source:
    if os.path.isdir(file):
        raise InputError("this folder contains no file that can be read")
    if os.path.exists(file) and not os.path.isfile(file):  # Reading a pipe would never end.
        raise InputError("this is not an ordinary file, so it cannot be marked. Save the work as a text file")
    if len(data := read_bytes(file)) > MOST_BYTES:
        cause = f"the file is larger than {MOST_BYTES // 10**6} MB, which is too large to mark"
        raise InputError(f"{cause}. Hand in a text file with only the problem and the search")
    text = decode(data, encoding)[0]
    work = find_work(text)
    if not work and count_search_lines(text):
        raise InputError("the line 'work' is missing. Write it between the problem and the first node")
    if work and not work.problem.strip():
        raise InputError("there is no problem above the line 'work'. Copy the problem to the top of the file")
    if len(work.problem if work else text) > MOST_PROBLEM_CHARACTERS:
        cause = f"the problem has more than {MOST_PROBLEM_CHARACTERS:,} characters, which is too long to mark"
        raise InputError(f"{cause}. Remove any long comments above the line 'work'")
    return from_text(text, file.stem)


def mark_file(file: str, with_relaxation: bool, encoding: str | None = None) -> MarkedFile:
    """Check the search in a student's file. With `with_relaxation`, a linear relaxation may also close a node."""
    problem = None
    try:
        source = _open_work_file(Path(file), encoding)
        problem = source.problem
        if not source.work:
            raise InputError(_NO_WORK)
        checker = Checker(form := form_for_hand(problem), with_relaxation)
        if not (claims := read_claims(form, source.work)):
            raise InputError(_NO_WORK)
        result = mark(checker, claims)
        why = explain_mark(checker, Words(form), result, keyword_in(claims.values()))
    except InputError as error:
        cause, place, _ = fault_of(error)
        sentence = capital(cause) + ("" if cause.endswith((".", "?")) else ".")
        return MarkedFile(file, "unreadable", sentence, place.line if place else None, problem=problem)
    objective = None if result.best is None else form.user_objective(result.best)
    return MarkedFile(file, result.status, why, min(result.faults, default=None), objective, problem)


def canonical_form(problem: Problem) -> Hashable:
    """Return a value that is equal for two problems that differ only in order, letter case, or negated constraints."""
    model = with_fixing_constraints(model_of(problem))
    # If a problem has both x1 and X1, they are two variables, and then letter case matters.
    case_matters = len({name.casefold() for name in problem.variables}) < len(problem.variables)
    spelling = {name: name if case_matters else name.casefold() for name in problem.variables}

    def terms(given_terms: Terms, sign: int = 1) -> Hashable:
        return frozenset((spelling[name], sign * value) for name, value in given_terms.items() if value)

    variables = frozenset((spelling[name], lower, upper) for name, lower, upper in model.variables)
    halves = [(one, sign) for one in model.constraints for sign in one.signs]  # An equation has two.
    constraints = frozenset((terms(one.terms, sign), sign * one.rhs) for one, sign in halves)
    return model.maximize, terms(model.objective), model.constant, variables, constraints, model.stages


def problems_set(given: Iterable[str], encoding: str | None = None) -> Mapping[Hashable, str]:
    """Return the name of each problem in the given files, folders or examples, keyed by its `canonical_form`."""
    return {canonical_form(one): one.name for where in given for one in _problems_at(where, encoding)}


def _problems_at(where: str, encoding: str | None) -> list[Problem]:
    if not os.path.isdir(where):
        return [open_source(where, encoding=encoding).problem]
    problems = []
    for file in filter(os.path.isfile, _visible_entries(where)):
        with suppress(InputError):  # A folder of worksheets also holds the sheets to print.
            problems.append(open_source(file, encoding=encoding).problem)
    if not problems:
        cause = "this folder contains no problem that can be read. Give --problems the files that the class was given"
        raise InputError(cause, source=where)
    return problems
