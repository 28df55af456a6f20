"""A question, with the terminal's own reply to every answer that its keys can give."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import permutations
from typing import Any, TypeAlias

from balasviz.export.web.scenes import Data
from balasviz.teach.question import Attempt, Question

MOST_KEYS_IN_FULL = 10  # of a set. With more, only the first wrong key chooses the hint
Judge: TypeAlias = Callable[[Any], Data]
Choice: TypeAlias = (
    Data | tuple[int, "Choice", "Choice"]
)  # a reply; or a key, and what follows if it is up or down


def _every_set(
    values: Sequence[int], judge: Judge, down: frozenset[int] = frozenset(), key: int = 0
) -> Choice:
    if key == len(values):
        return judge(down)
    without = _every_set(values, judge, down, key + 1)
    with_it = _every_set(values, judge, down | {values[key]}, key + 1)
    return without if without == with_it else (key, without, with_it)


def _first_wrong_key(
    values: Sequence[int], judge: Judge, right: frozenset[int]
) -> list[tuple[int, bool, Data]]:
    """Each key, whether it should be down, and the reply if it is not so. A key too many comes first."""
    keys = sorted(enumerate(values), key=lambda key: key[1] in right)
    return [(key, value in right, judge(right ^ {value})) for key, value in keys]


def _spelt(answer: Any) -> str:
    """As the script spells it: a list with commas, and a number as a fraction in its lowest terms."""
    return ",".join(map(str, answer)) if isinstance(answer, tuple) else str(Fraction(answer))


def _replies(question: Question, judge: Judge) -> Data:
    pad, values = question.pad, [key.value for key in question.pad.keys]
    right: Any = question.value
    if pad.kind == "one":
        return {"each": list(map(judge, values))}
    if pad.kind == "some" and len(values) <= MOST_KEYS_IN_FULL:
        return {"choice": _every_set(values, judge)}
    if pad.kind == "some":
        return {"checks": _first_wrong_key(values, judge, right), "otherwise": judge(right)}
    known = [right, *pad.foreseen]
    replies: Data = {"known": list({_spelt(answer): judge(answer) for answer in known}.items())}
    if pad.kind == "number":
        return replies | {"otherwise": judge(max(known) + 1)}
    orders = (order for order in permutations(right) if order not in known)
    if shuffled := next(orders, None):
        replies["shuffled"] = (_spelt(tuple(sorted(right))), judge(shuffled))
    return replies | {"otherwise": judge(tuple(values[:1] * (1 + max(map(len, known)))))}


def question_data(
    question: Question, hint: str = "", follow: Callable[[Any], int | None] | None = None
) -> Data:
    """`follow` records the run that goes on from a tie, and gives its number; or None, if there is no room for it."""

    def judge(given: Any) -> Data:
        is_tie = bool(follow and question.follow and given != question.value and question.allow(given))
        run = follow(given) if follow and is_tie else None
        attempt = Attempt(question, hint, follows=run is not None)
        attempt.check(given)
        text = (
            f"{attempt.reply} This page follows {question.shown}."
            if is_tie and run is None
            else attempt.reply
        )
        return {"isRight": attempt.result == "right", "text": text, "run": run}

    pad, values = question.pad, [key.value for key in question.pad.keys]
    rows = [
        [
            (
                key.label,
                key.value if pad.kind == "list" else 0,
                -1 if key.rival is None else values.index(key.rival),
            )
            for key in row
        ]
        for row in pad.rows
    ]
    return {
        "topic": question.kind,
        "prompt": question.prompt,
        "shown": question.shown,
        "worked": question.worked,
        "pad": pad.kind,
        "keys": rows,
        "replies": _replies(question, judge),
    }
