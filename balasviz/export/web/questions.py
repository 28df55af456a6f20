"""Record a question for a web page, with the terminal's own reply to every answer that the page's keys can give."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import permutations
from typing import Any, TypeAlias

from balasviz.export.web.scenes import Data
from balasviz.teach.pad import Key, Pad
from balasviz.teach.question import Attempt, Question

MOST_KEYS_IN_FULL = 10  # With more keys to choose a set from, only the first wrong key decides the hint.
ReplyTo: TypeAlias = Callable[[Any], Data]  # Such a function returns the reply to an answer.
FollowTie: TypeAlias = Callable[[Any], int | None]
Choice: TypeAlias = Data | tuple[int, "Choice", "Choice"]


def _every_set(keys: Sequence[int], reply: ReplyTo, down: frozenset[int] = frozenset(), k: int = 0) -> Choice:
    """Return a decision tree with the reply to every subset of `keys`. `down` holds those chosen before key k.

    A leaf is a reply. Any other node is (k, the tree if key k is not chosen, the tree if it is).
    """
    if k == len(keys):
        return reply(down)
    without = _every_set(keys, reply, down, k + 1)
    with_it = _every_set(keys, reply, down | {keys[k]}, k + 1)
    return without if without == with_it else (k, without, with_it)


def _answer_text(answer: Any) -> str:
    """Write an answer as the page's script does: a list with commas, or a number as a fraction in lowest terms."""
    return ",".join(map(str, answer)) if isinstance(answer, tuple) else str(Fraction(answer))


def _replies(question: Question, reply: ReplyTo) -> Data:
    """Return the table in which the page looks up the reply to an answer. Its shape depends on the kind of pad.

    A number or a list has its own reply only if it is right or foreseen. One sample stands for all the others.
    """
    pad, values = question.pad, [key.value for key in question.pad.keys]
    right: Any = question.value
    if pad.kind == "one":
        return {"each": list(map(reply, values))}
    if pad.kind == "some" and len(values) <= MOST_KEYS_IN_FULL:
        return {"choice": _every_set(values, reply)}
    if pad.kind == "some":
        # Each check is a key, whether it should be chosen, and the reply if only that key is wrong.
        extra_keys_first = sorted(enumerate(values), key=lambda key: key[1] in right)
        checks = [(k, value in right, reply(right ^ {value})) for k, value in extra_keys_first]
        return {"checks": checks, "otherwise": reply(right)}
    known = [right, *pad.foreseen]
    replies: Data = {"known": list({_answer_text(answer): reply(answer) for answer in known}.items())}
    if pad.kind == "number":
        return replies | {"otherwise": reply(max(known) + 1)}
    orders = (order for order in permutations(right) if order not in known)
    if shuffled := next(orders, None):
        replies["shuffled"] = (_answer_text(tuple(sorted(right))), reply(shuffled))
    too_long = tuple(values[:1] * (1 + max(map(len, known))))
    return replies | {"otherwise": reply(too_long)}


def _key_data(pad: Pad, key: Key) -> tuple[str, int, int]:
    """Return a key's label, its value if the answer is a list, and the index of the key that it excludes, or -1."""
    rival = -1 if key.rival is None else [other.value for other in pad.keys].index(key.rival)
    return key.label, key.value if pad.kind == "list" else 0, rival


def question_data(question: Question, hint: str = "", follow: FollowTie | None = None) -> Data:
    """Return a question with its keys and all its replies, as data for a page. `hint` is added after a mistake.

    `follow` takes another answer to a tie, records the path from there, and returns its index, or None if too long.
    """

    def reply(given: Any) -> Data:
        """Return the reply to a first try with the answer `given`, and the path that it leads to after a tie."""
        is_tie = bool(follow and question.follow and given != question.value and question.allow(given))
        run = follow(given) if follow and is_tie else None
        attempt = Attempt(question, hint, follows=run is not None)
        attempt.check(given)
        note = (
            f" This page cannot follow your choice, so it goes on with {question.answer_in_words}."
            if is_tie and run is None
            else ""
        )
        return {"isRight": attempt.result == "right", "text": attempt.reply + note, "run": run}

    return {
        "kind": question.kind,
        "topic": question.topic,
        "prompt": question.prompt,
        "reminder": question.reminder,
        "shown": question.answer_in_words,
        "stated": question.stated_answer,
        "worked": question.worked_answer,
        "pad": question.pad.kind,
        "keys": [[_key_data(question.pad, key) for key in row] for row in question.pad.rows],
        "replies": _replies(question, reply),
    }
