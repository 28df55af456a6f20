"""Practice marks right work as right. The answers here never come from balasviz's own engine or questions."""

import random

import pytest
from helpers import fixture, from_rows, run_of

from balasviz.scene.replay import Replay
from balasviz.teach.practice import Practice
from balasviz.teach.question import Attempt

ASKS = {
    "go down": "move",
    "must be 1": "F",
    "must be 0": "G",
    "candidates": "candidates",
    "branch on": "branch",
    "what is the slack": "slack",
    "partial solution Γ": "gamma",
    "on the new tape Ψ": "psi",
    "a feasible solution": "feasible",
    "are movable": "free",
    "does this step shift": "moving",
    "Which positions hold": "child",
}


def typed(answer):
    return " ".join(map(str, answer)) or "none" if isinstance(answer, list) else str(answer)


def spoilt(answer):
    if isinstance(answer, list):
        return answer[:-1] if answer else [1]
    if isinstance(answer, int):
        return answer + 1
    return {"down": None, "yes": "no", "no": "yes"}.get(answer, "down")


def hand_in(run, homework):
    """Each step of the homework holds its answers by name. `slack` holds them all, from row 0."""
    practice = Practice(Replay(run))
    for number, answers in enumerate(homework):
        assert practice.cursor.number == number and practice.waiting
        while practice.waiting:
            question = practice.waiting[0].question
            (name,) = (name for words, name in ASKS.items() if words in question.prompt)
            answer = answers[name]
            if name == "slack":
                answer = answer[int(question.prompt.partition(" constraint ")[2][0])]
            if (wrong := spoilt(answer)) is not None:
                attempt = Attempt(question)
                attempt.answer(typed(wrong))
                assert attempt.result == "wrong", (number, question.prompt, wrong)
            answered = len(practice.done)
            practice.submit(typed(answer))
            assert len(practice.done) == answered + 1, (number, question.prompt, answer)
        practice.submit("")
    assert practice.cursor.final and not practice.first_mistake


def by_test_bf(a, y, free):
    """F and G, or None if the branch closes."""
    forced, excluded = [], []
    while True:
        reach = [
            slack - sum(row[j] for j in free if j in forced or (row[j] < 0 and j not in excluded))
            for slack, row in zip(y, a, strict=True)
        ]
        if min(reach) < 0:
            return None
        undecided = [j for j in free if j not in forced + excluded]
        ones = [j for j in undecided if any(r + row[j] < 0 for r, row in zip(reach, a, strict=True))]
        zeros = [j for j in undecided if any(r - row[j] < 0 for r, row in zip(reach, a, strict=True))]
        if not ones + zeros:
            return sorted(forced), sorted(excluded)
        forced += ones
        excluded += [j for j in zeros if j not in ones]


def by_hand(a, b, textbook, pick=min):
    """BG1 with Test BF, or the classroom form, as a student would do it. Column 0 of `a` is unused.

    `pick` chooses among the variables that tie, each given as (cost, index).
    """
    gamma, chosen, bound, fresh = [], [], b[0], True

    def slacks():
        return [
            side - sum(row[j] for j in gamma if j > 0) for side, row in zip([bound, *b[1:]], a, strict=True)
        ]

    while True:
        if fresh and min(slacks()) >= 0:
            bound = sum(a[0][j] for j in gamma if j > 0) - (1 if textbook else 0)
        y, free = slacks(), [j for j in range(1, len(a[0])) if j not in gamma and -j not in gamma]
        if textbook:
            violated = [i for i in range(1, len(a)) if y[i] < 0]
            candidates = [j for j in free if a[0][j] <= y[0] and any(a[i][j] < 0 for i in violated)]
            closed = any(y[i] < sum(min(a[i][j], 0) for j in candidates) for i in violated)
            forced, excluded = [], []
        else:
            sets = by_test_bf(a, y, free)
            closed, (forced, excluded) = sets is None, sets or ([], [])
            candidates = [j for j in free if j not in excluded]
        answers = {"candidates": candidates, "F": forced, "G": excluded}
        fresh = bool(candidates) and not closed
        if fresh:
            shortfall = {j: sum(min(s - row[j], 0) for s, row in zip(y, a, strict=True)) for j in candidates}
            tied = [(a[0][j], j) for j in candidates if shortfall[j] == max(shortfall.values())]
            added = forced or [pick(tied)[1]]
            gamma = gamma + [-j for j in excluded] + added
            chosen += [] if forced else added
            yield answers | {"move": "down", "branch": added, "slack": slacks(), "gamma": gamma}
        elif chosen:
            undone = chosen.pop()
            gamma = [*gamma[: gamma.index(undone)], -undone]
            yield answers | {"move": "back", "gamma": gamma}
        else:
            yield answers | {"move": "back"}
            return


@pytest.mark.parametrize("flags", ["", "--textbook"])
@pytest.mark.parametrize("pick", [min, max])
def test_correct_homework_is_marked_correct(flags, pick):
    for seed in range(80):
        rng = random.Random(seed)
        costs = [rng.randint(0 if flags else -3, 9) for _ in range(5)]
        rows = [([rng.randint(-6, 3) for _ in costs], rng.randint(-7, 1)) for _ in range(3)]
        a = [[0, *costs], *([0, *row] for row, _ in rows)]
        b = [sum(max(cost, 0) for cost in costs), *(side for _, side in rows)]
        hand_in(run_of(from_rows(costs, rows), flags), by_hand(a, b, bool(flags), pick))


# What each step of the reference run writes to Ψ, read off its records by the rules, in the paper's numbers.
STAGE_1 = [[], [9, 1, 3, 0, 2, 0, 5], [10], [-1], [-8]]
STAGE_2 = [[9], [1], [3], [0], [2], [-1], [], [5], [10], [-4]]
STAGE_3 = [[9], [1], [3], [], [2], [], []]


def test_correct_staging_is_marked_correct():
    records, homework = fixture("parametric.optimal"), []
    for record, after, writes in zip(records, [*records[1:], {}], STAGE_1 + STAGE_2 + STAGE_3, strict=True):
        answers = {"psi": writes, "feasible": "yes" if min(record["ybar"]) >= 0 else "no"}
        answers["move"] = {"IBL": "down", "CDBL": "close", "ODBL": "gap"}.get(record.get("move"))
        if record.get("move") == "IBL":
            answers |= {
                "F": record["Fbar"],
                "G": record["Gbar"],
                "branch": after["gamma"][-1:],
                "slack": after["y"],
            }
        homework.append(answers)
    hand_in(run_of("parametric"), homework)


def test_the_papers_table_is_marked_correct():
    records = fixture("table2.complete")
    slacks = {tuple(record["vector"]): [None, *record["y"]] for record in records}
    homework = []
    for record in records:
        units, moving = record["vector"], [dot - 1 for dot in record["dots"]]
        answers = {"free": [j for j in [0, *units] if j < 10 and j + 1 not in units], "moving": moving}
        if moving:
            child = sorted({*units, moving[0] + 1} - {moving[0]})
            answers |= {"child": child, "slack": slacks[tuple(child)]}
        homework.append(answers)
    hand_in(run_of("balas2", "--algorithm shift --additions 1"), homework)


@pytest.mark.parametrize("flags", ["", "--textbook", "--algorithm sbg"])
def test_practice_follows_the_students_variable_on_a_tie(flags):
    problem = from_rows([1, 1, 1], [([-1, -1, -1], -1)])
    practice = Practice(Replay(run_of(problem, flags)))
    while not practice.waiting or "branch on" not in practice.waiting[0].question.prompt:
        assert not practice.cursor.final
        practice.submit(practice.waiting[0].question.shown if practice.waiting else "")
    practice.submit("x3")
    assert not practice.first_mistake
    assert practice.cursor.frame().step.after.branch.ones == (3,)


def test_a_student_who_leaves_part_way_gets_a_score():
    practice = Practice(Replay(run_of("first")))
    assert practice.score_so_far() == ""
    for answer in "back", "down", "none":
        practice.submit(answer)
    assert practice.score_so_far() == (
        "You left practice at step 0. You got 1 of 2 questions right at the first try (move 0/1 · forced 1/1). "
        'Your first mistake was at step 0. The question was "Does the search go down, or backtrack?" '
        'The answer is "go down".'
    )
