"""Practice in a browser, held against the terminal's practice on the same answers."""

import random

import pytest
from browser import LAPTOP, PHONE, Answer, answer_with, some_answer
from helpers import run_of

from balasviz.export.web import practice as recording
from balasviz.scene.replay import Replay
from balasviz.scene.spans import text_of
from balasviz.teach.practice import Practice

TWELVE = (
    "min " + " + ".join(f"{j} x{j}" for j in range(1, 13)) + "\nst\n x1 + x2 >= 2\n x1 + x3 + x4 + x5 <= 1"
)


def give(visitor, terminal, answer):
    attempt = terminal.waiting[0]
    visitor.answer(attempt.question, answer)
    terminal.submit(answer.typed)
    assert attempt.result != "unread", answer
    seen = visitor.sees_the_same_as(terminal.frame(), ["problem"])
    assert seen["words"][0] == text_of(attempt.reply_line()).strip()
    if terminal.waiting:  # The reminder and the definitions follow the question.
        assert seen["words"] == [text_of(line) for line in terminal.dialogue(80).lines]
    assert seen["status"].startswith(
        f"{terminal.right.total()}/{terminal.asked.total()} right · step {terminal.cursor.number} "
    )


def practise(visitor, terminal, choose):
    while not terminal.cursor.final:
        if terminal.waiting:
            give(visitor, terminal, choose(terminal.waiting[0].question))
        else:
            visitor.do("#answer .check", "Enter")
            terminal.submit("")
    assert visitor.seen()["words"] == [terminal.first_mistake or "Every answer was right."]
    assert visitor.page.text_content("#score") == f"Right at the first try: {terminal.score()}"


@pytest.mark.parametrize(
    ("problem", "method", "width"),
    [
        ("first", "bg", PHONE),
        ("first", "additive", LAPTOP),
        ("best-completion", "best-completion", LAPTOP),
        ("look-ahead", "look-ahead", LAPTOP),
        ("parametric", "sbg", LAPTOP),
        ("knapsack", "shift", PHONE),
    ],
)
def test_each_method_to_the_end(visit, exported, problem, method, width):
    visitor, rng = (
        visit(exported(problem, ".html", "--algorithm", method), width=width),
        random.Random(method),
    )
    visitor.do("#ask-me", "a")
    terminal = Practice(Replay(run_of(problem, f"--algorithm {method}")))
    practise(visitor, terminal, lambda question: some_answer(question, rng))
    assert 0 < terminal.right.total() < terminal.asked.total()


def test_a_term_is_defined_under_a_question_that_uses_it(visit, exported):
    visitor = visit(exported("first", ".html", "--algorithm", "additive"), "#ask", width=LAPTOP)
    terminal, defined = Practice(Replay(run_of("first", "--algorithm additive"))), []

    def choose(question):
        defined.extend(visitor.page.locator("#words .meanings").all_text_contents())
        return answer_with(question, question.value)

    practise(visitor, terminal, choose)
    assert any("candidate" in text for text in defined)


def with_every_tie(question):
    ties = [
        key.value
        for key in question.pad.keys
        if question.follow and key.value != question.value and question.allow(key.value)
    ]
    return answer_with(question, ties[-1] if ties else question.value)


def test_a_tie_is_followed(visit, exported):
    visitor, terminal = (
        visit(exported("first", ".html"), "#ask", width=LAPTOP),
        Practice(Replay(run_of("first"))),
    )
    practise(visitor, terminal, with_every_tie)
    assert terminal.cursor.replay.run.search.what_if and not terminal.first_mistake


def test_with_no_room_a_tie_is_accepted_and_not_followed(visit, exported, monkeypatch):
    monkeypatch.setattr(recording, "MOST_STEPS_AFTER_TIES", 2)
    visitor, terminal = (
        visit(exported("first", ".html"), "#ask", width=LAPTOP),
        Practice(Replay(run_of("first"))),
    )
    while not terminal.waiting or (terminal.cursor.number, terminal.waiting[0].question.kind) != (
        1,
        "variable",
    ):
        if terminal.waiting:
            give(
                visitor,
                terminal,
                answer_with(terminal.waiting[0].question, terminal.waiting[0].question.value),
            )
        else:
            visitor.do("", "Enter")
            terminal.submit("")
    visitor.page.keyboard.press("4")
    reply, prompt, *_ = visitor.seen()["words"]
    assert (
        reply.startswith("✓ Right: x4 ties")
        and reply.endswith("so it goes on with x1.")
        and "sets x1 to 1" in prompt
    )


def test_a_set_of_more_than_ten_is_judged_by_its_first_wrong_key(visit, exported, tmp_path):
    (tmp_path / "twelve.txt").write_text(TWELVE)
    visitor, terminal = (
        visit(exported(tmp_path / "twelve.txt", ".html"), "#ask"),
        Practice(Replay(run_of(TWELVE))),
    )
    for keys, typed in (
        ([0], "down"),
        ([0, 1, 11], "1 2 12"),
        ([1, 0], "1 2"),
        ([2, 3], "3 4"),
        ([2, 3, 4], "3 4 5"),
    ):
        give(visitor, terminal, Answer(keys, typed))
    assert terminal.score() == "move 1/1 · forced 0/1 · excluded 0/1"


def test_numbers_as_people_type_them_and_keys_that_would_give_the_step_away(visit, exported):
    visitor = visit(exported("first", ".html"), "#ask", width=LAPTOP)
    for key in "End", "Enter", "]", "1", "n", "n", "3":
        visitor.page.keyboard.press(key)
    for typed, reply in (
        ("1/0", "? That is not a number."),
        ("x", "? That is not a number."),
        ("y = −2,0 / 2", "✓ Right: -1"),
    ):
        visitor.page.fill(".pad input", typed)
        visitor.page.keyboard.press("Enter")
        assert visitor.seen()["words"][0].startswith(reply)
    assert visitor.seen()["status"].startswith("5/5 right · step 0")


def test_a_reload_keeps_the_score(visit, exported):
    visitor = visit(exported("first", ".html"), "#ask", width=LAPTOP)
    terminal = Practice(Replay(run_of("first")))
    for _ in range(3):
        question = terminal.waiting[0].question
        give(visitor, terminal, answer_with(question, question.value))
        visitor.page.reload()
    practise(visitor, terminal, lambda question: answer_with(question, question.value))
