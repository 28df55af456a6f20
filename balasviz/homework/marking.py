"""Mark the files that a class hands in. No file can stop the others, or take long."""

import os
from collections.abc import Hashable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from balasviz.explain.words import Words, capital
from balasviz.formats.decode import decode, read_bytes
from balasviz.formats.load import Source, from_text, open_source
from balasviz.formats.work import count_search_lines, find_work
from balasviz.homework.proof.checker import Checker
from balasviz.homework.proof.wording import explain_mark
from balasviz.homework.proof.work import Status, mark, read_claims
from balasviz.problem.errors import InputError, fault_of
from balasviz.problem.model import Problem, Terms, model_of, with_fixing_constraints
from balasviz.problem.numbers import Number
from balasviz.teach.by_hand import form_for_hand

MOST_BYTES, MOST_PROBLEM_CHARACTERS = 1_000_000, 50_000
_NO_WORK = "there is no work. Under the problem, write the line 'work', and then a line for each closed node"


class Marked(NamedTuple):
    file: str
    status: Status
    why: str
    line: int | None = None
    objective: Number | None = None
    problem: Problem | None = None  # if that much could be read


def _listed(path: str) -> list[str]:
    """What a folder holds, without the hidden entries. Anything else holds nothing."""
    try:
        return [os.path.join(path, name) for name in sorted(os.listdir(path)) if not name.startswith(".")]
    except (OSError, ValueError):
        return []


def files_in(path: str) -> list[str]:
    """A folder's files, with those of its subfolders. Anything else stands for itself."""
    files = []
    for one in _listed(path):
        files += [one] if os.path.islink(one) else files_in(one)  # a link could lead round in a circle
    return files or [path]


def _opened(file: Path, encoding: str | None) -> Source:
    if os.path.isdir(file):
        raise InputError("this folder holds no file that can be read")
    if os.path.exists(file) and not os.path.isfile(file):  # reading a pipe would wait for ever
        raise InputError("this is not an ordinary file")
    if len(data := read_bytes(file)) > MOST_BYTES:
        raise InputError(f"the file is larger than {MOST_BYTES // 10**6} MB, which is the limit")
    text = decode(data, encoding)[0]
    work = find_work(text)
    if not work and count_search_lines(text):
        raise InputError("the line 'work' is missing. Write it between the problem and the first node")
    if work and not work.problem.strip():
        raise InputError("there is no problem above the line 'work'. Type it in, or paste it")
    if len(work.problem if work else text) > MOST_PROBLEM_CHARACTERS:
        raise InputError(
            f"the problem has more than {MOST_PROBLEM_CHARACTERS:,} characters, which is the limit"
        )
    return from_text(text, file.stem)


def mark_file(file: str, with_relaxation: bool, encoding: str | None = None) -> Marked:
    problem = None
    try:
        source = _opened(Path(file), encoding)
        problem = source.problem
        if not source.work:
            raise InputError(_NO_WORK)
        checker = Checker(form := form_for_hand(problem), with_relaxation)
        if not (claims := read_claims(form, source.work)):
            raise InputError(_NO_WORK)
        result = mark(checker, claims)
        why = explain_mark(checker, Words(form), result)
    except InputError as error:
        cause, place, _ = fault_of(error)
        sentence = capital(cause) + ("" if cause.endswith((".", "?")) else ".")
        return Marked(file, "unreadable", sentence, place.line if place else None, problem=problem)
    objective = None if result.best is None else form.user_objective(result.best)
    return Marked(file, result.status, why, min(result.faults, default=None), objective, problem)


def canonical_form(problem: Problem) -> Hashable:
    """What stays when a problem is typed again: in another order or letter case, or with a row turned round."""
    model = with_fixing_constraints(model_of(problem))
    # If a problem has both x1 and X1, they are two variables, and then letter case matters.
    has_twins = len({name.casefold() for name in problem.variables}) < len(problem.variables)
    spelling = {name: name if has_twins else name.casefold() for name in problem.variables}

    def terms(of: Terms, sign: int = 1) -> Hashable:
        return frozenset((spelling[name], sign * value) for name, value in of.items() if value)

    variables = frozenset((spelling[name], lower, upper) for name, lower, upper in model.variables)
    rows = frozenset(
        (terms(row.terms, sign), sign * row.rhs) for row in model.constraints for sign in row.signs
    )
    return model.maximize, terms(model.objective), model.constant, variables, rows, model.stages


def problems_set(given: Iterable[str], encoding: str | None = None) -> Mapping[Hashable, str]:
    """Each one's name, by its essence."""
    return {canonical_form(one): one.name for where in given for one in _problems_at(where, encoding)}


def _problems_at(where: str, encoding: str | None) -> Iterator[Problem]:
    if not os.path.isdir(where):
        yield open_source(where, encoding=encoding).problem
        return
    problems = []
    for file in filter(os.path.isfile, _listed(where)):
        try:
            problems.append(open_source(file, encoding=encoding).problem)
        except InputError:
            continue  # a folder of worksheets holds the sheets to print too
    if not problems:
        raise InputError("this folder holds no problem that can be read", source=where)
    yield from problems
