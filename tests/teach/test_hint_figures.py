"""Give every wrong answer on random problems, and check each figure and comparison in the hint that it gets.

A check is a pattern and a function that recalculates what the matched words claim. A figure that no pattern
matches fails the test, so a new hint needs a check here.
"""

import random
import re
from itertools import combinations, product

import pytest
from helpers import random_problem, run_of

from balasviz import InputError, load
from balasviz.methods.enumeration import workings
from balasviz.methods.enumeration.gamma import gamma_text
from balasviz.problem.numbers import read_number, show_number
from balasviz.scene import common
from balasviz.scene.replay import Replay
from balasviz.teach.practice import Practice, cursor_for_practice
from balasviz.teach.quiz import quiz_on

N = r"(-?\d+)"
Z = r"(-?\d[\d/]*(?:\.\d+)?)"
SUM = r"(-?\d+(?:(?: [-+] \d+)+ = -?\d+)?)"
STAGE = r"(?: at this stage \(ȳ\)| at the last stage \(y\))?"
NAMES = r"V\d+(?:(?:, | and )V\d+)*"
CHECKS = []


def check(pattern):
    return lambda function: CHECKS.append((pattern, function))


class Case:
    """One wrong answer. In the hint, a constraint is written R<index> and a variable V<column>."""

    def __init__(self, quiz, question, given):
        self.quiz, self.step, self.question, self.given = quiz, quiz.step, question, given
        self.words, self.a = quiz.words, quiz.run.form.a.tolist()
        rows = {self.words.constraint(i): f"R{i}" for i in range(len(self.a) + 20)}
        rows |= {name[0].upper() + name[1:]: mark for name, mark in rows.items()}
        marks = rows | {self.words.name(j): f"V{j}" for j in range(1, len(self.a[0]))}
        self._marks = marks
        hint = question.hint(given)
        if question.pad.kind == "number" or question.kind == "next Γ":  # The hint may quote the answer first.
            if question.pad.kind == "number":
                spelt = show_number(given)
            else:
                spelt = gamma_text(self.words, given) if given else "none"
            assert hint.startswith(f"Your answer ({spelt}) ") or not hint.startswith("Your answer (")
            hint = hint.removeprefix(f"Your answer ({spelt}) ")
        self.hint = self.marked(hint)
        asked = (name for name in rows if re.search(rf"{re.escape(name)}(\?| at th)", question.prompt))
        self.asked_row = next((int(rows[name][1:]) for name in asked), None)

    def marked(self, text):
        names = "|".join(map(re.escape, sorted(self._marks, key=len, reverse=True)))
        return re.sub(rf"(?<!\w)(?:{names})(?![\w′])", lambda found: self._marks[found[0]], text)

    def reaches(self, number=None):
        """From the slacks and the coefficients, as they stand before a round of Test BF. The default is the last."""
        testing = self.quiz.last_examined()
        _, forced, excluded = testing.rounds()[-1 if number is None else number - 1]
        undecided = [j for j in testing.free if j not in forced and j not in excluded]
        return [
            slack - sum(row[j] for j in forced) - sum(min(row[j], 0) for j in undecided)
            for slack, row in zip(testing.y, self.a, strict=True)
        ]

    def slack_before(self):
        if hasattr(self.step, "examination"):
            return self.step.examination.slacks[self.asked_row]
        if hasattr(self.step, "combination"):
            return self.quiz.run.rhs[self.asked_row] - sum(
                self.a[self.asked_row][j] for j in self.step.combination.units
            )
        return (self.step.ybar if "ȳ" in self.question.prompt else self.step.y)[self.asked_row]

    def z(self, ones):
        return self.words.z(sum(self.a[0][j] for j in ones))

    def best_on_screen(self):
        frame = self.quiz.frame_with(self.question.given) if self.question.given else self.quiz.frame
        return common.status(frame).partition("best z = ")[2]


def terms_of(text):
    """Return the terms of a sum such as "-3 + 4 = 1", or of a lone number. Check the total."""
    left, _, total = text.partition(" = ")
    terms = [int(term) for term in re.findall(N, left.replace("- ", "-"))]
    assert not total or sum(terms) == int(total)
    return terms


def variables_in(names):
    return [int(j) for j in re.findall(r"V(\d+)", names or "")]


def decided_in(case, text):
    """Return the variables that the text sets to 1 and to 0. Check that the tests have decided them so."""
    deductions, values = case.quiz.last_examined().deductions, {"0": [], "1": []}
    for names, value in re.findall(rf"({NAMES}) at ([01])", text or ""):
        values[value] += variables_in(names)
    assert set(values["1"]) <= set(deductions.forced) and set(values["0"]) <= set(deductions.excluded)
    return values["1"], values["0"]


def slack_and_gains(case, decided, i, slack):
    """Check the slack with the decided variables. Return it, with the gain of each variable that can raise it."""
    testing, row = case.quiz.last_examined(), case.a[int(i)]
    ones, zeros = decided_in(case, decided)
    assert terms_of(slack) == [testing.y[int(i)], *(-row[k] for k in sorted(ones))]
    return sum(terms_of(slack)), {k: -row[k] for k in testing.free if row[k] < 0 and k not in ones + zeros}


SLACK = rf"(?:(only with [^.]*)\. Then )?R(\d+) has slack {SUM}{STAGE}\. "
RISE = rf"setting ({NAMES}) to 1 raises this slack to {SUM}"


@check(
    rf"{SLACK}(?:At best, {RISE}|No (?:other )?free variable can raise this slack)\."
    rf"(?: (Without which)| Which free variable lowers this slack by more than {N}"
    r"|( Each constraint, tested on its own, can still be satisfied)| Can R\2 be satisfied|$)"
)
def _(case, decided, i, slack, raisers, rise, is_needed, most, is_possible):
    (start, gains), row = slack_and_gains(case, decided, i, slack), case.a[int(i)]
    reach = start + sum(gains.values())
    assert variables_in(raisers) == list(gains)
    assert not rise or terms_of(rise) == [start, *gains.values()]
    if is_needed or most:
        sign = -1 if is_needed else 1
        assert any(sign * row[k] > reach for k in case.question.value - case.given)
        assert not most or int(most) == reach
    else:
        assert (reach >= 0) == bool(is_possible)


@check(
    rf"{SLACK}(?:Even with|With) V(\d+) = ([01]), (?:this slack is {SUM})?(?:\. But then )?(?:{RISE})?"
    ", which is not negative"
)
def _(case, decided, i, slack, j, value, after, raisers, rise):
    (start, gains), j, row = slack_and_gains(case, decided, i, slack), int(j), case.a[int(i)]
    assert start + sum(gains.values()) == case.reaches()[int(i)]
    assert row[j] > 0 if value == "1" else row[j] < 0
    terms = [start, -row[j]] if value == "1" else [start]
    gains.pop(j, None)
    assert not after or terms_of(after) == terms
    if rise:
        assert variables_in(raisers) == list(gains) and terms_of(rise) == [sum(terms), *gains.values()]
    assert sum(terms_of(rise or after)) >= 0


@check(rf"Setting V(\d+) to 1 lowers only the slack of R0, to {SUM}, which is not negative")
def _(case, j, after):
    assert terms_of(after) == [case.quiz.last_examined().y[0], -case.a[0][int(j)]]
    assert sum(terms_of(after)) >= 0 and all(row[int(j)] <= 0 for row in case.a[1:])


@check(rf"Setting V(\d+) to 1 raises only the slack of R0\. That slack is {N}, which is not negative")
def _(case, j, slack):
    assert int(slack) == case.quiz.last_examined().y[0] >= 0
    assert case.a[0][int(j)] < 0 and all(row[int(j)] >= 0 for row in case.a[1:])


@check(rf"the slack of R(\d+) grows from {N} now to {N} at the last stage")
def _(case, i, now, last):
    assert case.step.ybar[int(i)] == int(now) < int(last) == case.step.y[int(i)]


@check(r"only with ([^.]*)\.")
def _(case, decided):
    assert any(decided_in(case, decided))


@check(rf"R(\d+) has slack {N}, so it is violated")
def _(case, i, slack):
    assert int(slack) == case.step.y[int(i)] < 0


@check(rf"The slack of R(\d+) is {N} at this stage \(ȳ\), but {N} at the last stage \(y\)")
def _(case, i, now, last):
    assert (int(now), int(last)) == (case.step.ybar[int(i)], case.step.y[int(i)])
    assert int(now) < int(last)


@check(
    rf"(?:After add\(V(\d+)\), the combination|variable at 0) is feasible at the last stage, but R(\d+) has slack {N}"
)
def _(case, j, i, slack):
    added = case.step.added[: case.step.added.index(int(j)) + 1] if j else ()
    i, slack = int(i), int(slack)
    assert all(y - sum(row[k] for k in added) >= 0 for y, row in zip(case.step.y, case.a, strict=True))
    assert slack == case.step.ybar[i] - sum(case.a[i][k] for k in added) < 0


@check(
    rf"After add\(V(\d+)\), the combination is (?:not [\w ]+, where R(\d+) has slack {N}|already feasible)"
)
def _(case, j, i, slack):
    added = case.step.added[: case.step.added.index(int(j)) + 1]
    if i:
        assert int(slack) == case.step.y[int(i)] - sum(case.a[int(i)][k] for k in added) < 0
    else:
        assert all(y - sum(row[k] for k in added) >= 0 for y, row in zip(case.step.ybar, case.a, strict=True))


@check(rf"With V(\d+) = 1, R0 has slack {SUM}, which is negative")
def _(case, j, after):
    assert sum(terms_of(after)) == case.step.y[0] - case.a[0][int(j)] < 0


@check(rf"R(\d+) has slack {N}(?: at this stage)?\. A combination counts")
def _(case, i, slack):
    y = case.quiz.slacks_now() if hasattr(case.quiz, "slacks_now") else (0, *case.step.combination.y)
    assert int(slack) == y[int(i)] < 0


@check(
    rf"R(\d+)(?: has slack|, whose slack is) {N}( at this stage)?"
    r"(?= at the last stage \(y\)\.| at that|\. (?!Ch|No)| \(ȳ\)\.)"
)
def _(case, i, slack, now):
    assert int(slack) == (case.step.ybar if now else case.step.y)[int(i)]


@check(rf"With V(\d+) = 1, [^.]* the negative slacks? ([^.]*?){STAGE}, so the total violation is {SUM}")
def _(case, j, slacks, total):
    def negative(k):
        after = [y - row[k] for y, row in zip(case.quiz.last_examined().y, case.a, strict=True)]
        return [slack for slack in after if slack < 0]

    sums = [terms_of(one) for one in re.split(", | and ", slacks)]
    assert list(map(sum, sums)) == negative(int(j)) == [-term for term in terms_of(total)]
    assert sum(negative(int(j))) < sum(negative(*case.question.value))


@check(rf"record a new solution, with z = {Z}\. That lowers the slack of R0 from {N} to {N}")
def _(case, z, before, after):
    assert z == case.z(case.step.state.branch.ones)
    assert case.step.state.branch.y[0] == int(before) > int(after) == case.step.y[0]


@check(
    rf"This combination has z = {Z}, and the best solution so far has z = {Z}\. "
    r"Can shifting a unit to the right (\w+) z"
)
def _(case, z, best, improve):
    assert (z, best) == (case.z(case.step.combination.units), case.best_on_screen())
    assert case.step.combination.z >= case.step.after.scores.best
    assert improve == ("raise" if case.words.maximize else "lower")


@check(
    rf"If we (?:add a new unit at position 1|shift the unit at position (\d+) to the right), we get z = {Z}, "
    rf"but the best solution so far has z = {Z}"
)
def _(case, unit, z, best):
    child = {*case.step.combination.units, int(unit or 0) + 1} - {int(unit or 0)}
    assert (z, best) == (case.z(child), case.best_on_screen())
    assert sum(case.a[0][j] for j in child) >= case.step.after.scores.best


@check(r"Include 0 in your answer|For each 1,|in the 1972 paper")
def _(case):
    """These words state no figure."""


@check(r"(V\d+) becomes ([01]), which (raises|lowers) the slack by (\d+)")
def _(case, variable, value, verb, amount):
    change = case.a[case.asked_row][int(variable[1:])] * (-1 if value == "1" else 1)
    assert change == int(amount) * (1 if verb == "raises" else -1)


@check(r"V(\d+) becomes [01], which does not change")
def _(case, j):
    assert not case.a[case.asked_row][int(j)]


@check(rf"(?:Before the shift, the slack is|the slack before the shift,) {N}")
def _(case, slack):
    assert int(slack) == case.step.combination.y[case.asked_row - 1]


@check(r"has no unit \(no 1\) at position (\d+)")
def _(case, j):
    assert int(j) not in (0, *case.step.combination.units)


@check(r"The unit at position (\d+) cannot be shifted")
def _(case, j):
    assert int(j) + 1 in (*case.step.combination.units, len(case.a[0]))


@check(r"The answer 0 means a new unit at position 1\. But position 1 already holds a unit")
def _(case):
    assert 1 in case.step.combination.units and 0 in case.given


@check(r"so it leaves position (\d+), and that position becomes 0")
def _(case, j):
    assert {int(j)} == set(case.step.combination.units) - set(case.step.children[0].units)


@check(r"Here we can (.*?)\.")
def _(case, choices):
    units = choices.replace("add a new unit at position 1", "0")
    taken = (*case.step.combination.units, len(case.a[0]))
    assert re.findall(r"\d+", units) == [
        str(j) for j in (0, *case.step.combination.units) if j + 1 not in taken
    ]


@check(rf"starts from {N}, the slack [^.]+\. Start from {N}")
def _(case, wrong, right):
    assert int(wrong) != int(right) == case.slack_before()
    assert case.given - int(wrong) == case.question.value - int(right)


@check(rf"(?:Start from|Start from the slack,) {N}")
def _(case, slack):
    assert int(slack) == case.slack_before()


@check(rf"(?:Before the move, the slack|the slack before the move, which) is {N}")
def _(case, slack):
    assert int(slack) == case.slack_before()


@check(r"V(\d+)( to 0)? (raises|lowers) (?:the slack|it) by (\d+)")
def _(case, j, is_reset, does, amount):
    j, change = int(j), int(amount) * (1 if does == "raises" else -1)
    at_one = j in case.step.examination.combination if hasattr(case.step, "examination") else is_reset
    assert change == case.a[case.asked_row][j] * (1 if at_one else -1)


@check(r"would backtrack (\d+) levels?\.(?= This step backtracks (\d+))")
def _(case, given, right):
    assert int(given) != int(right)


@check(
    rf"(backtracks|must backtrack) (\d+) levels?"
    rf"(?:, past|(?:,|: (\d+)) to set ({NAMES}) back to 0(?:, and (\d+) to end)?)"
)
def _(case, who, levels, count, names, rest):
    branch, gaps = case.step.state.branch, [note.value for note in case.step.written if note.kind == "gap"]
    in_all = sum(gaps) if case.step.move == "ODBL" else branch.nu[-1]
    assert int(levels) == (in_all if who == "backtracks" else gaps[0])
    undone = [j for j in branch.gamma if j > 0][-int(levels) :]
    assert variables_in(names) == undone
    assert not count or (int(count), int(rest)) == (len(undone), int(levels) - len(undone))


@check(rf"is z = {Z} better than the best")
def _(case, z):
    assert z == case.z(case.step.examination.combination)


@check(rf"has z = {Z}, and the best solution so far has z = {Z}\. So this node may contain a better")
def _(case, z, best):
    assert (z, best) == (case.z(case.step.examination.combination), case.best_on_screen())
    assert (read_number(z) > read_number(best)) == case.words.maximize and z != best


@check(r"it violates (.*?), whose slacks? (?:is|are) negative")
def _(case, listed):
    ones, rhs = case.step.examination.combination, case.quiz.run.rhs
    violated = [i for i, row in enumerate(case.a) if i and sum(row[j] for j in ones) > rhs[i]]
    assert listed == case.marked(case.words.constraints(violated))


@check(
    rf"(?:R(\d+) has slack {N}\. )?Changing the free variables? "
    rf"((?:{NAMES} to [01](?:, | and )?)+) raises this slack by ([\d, and]+\d|\d)(?:, to {SUM})?"
)
def _(case, i, slack, changes, amounts, reach):
    row, ones = case.a[int(i or case.asked_row)], case.step.examination.combination
    for names, value in re.findall(rf"({NAMES}) to ([01])", changes):
        assert all(int(value) == (j not in ones) for j in variables_in(names))
    gains = [row[j] if j in ones else -row[j] for j in variables_in(changes)]
    assert list(map(int, re.findall(N, amounts))) == gains
    if i:
        assert int(slack) == case.quiz.run.rhs[int(i)] - sum(row[j] for j in ones)
        assert terms_of(reach) == [int(slack), *gains]


@check(r"Changing V(\d+) to ([01]) raises the slack by (\d+)")
def _(case, j, value, amount):
    j, value = int(j), int(value)
    assert value == (j not in case.step.examination.combination)
    assert int(amount) == case.a[case.asked_row][j] * (-1 if value else 1)


@check(r"This means (V\d+ = [01](?:(?:, | and )V\d+ = [01])*)\.")
def _(case, values):
    entries = [int(j) if value == "1" else -int(j) for j, value in re.findall(r"V(\d+) = ([01])", values)]
    assert entries == list(case.step.state.branch.gamma)


@check(r"still to do, which is V(\d+) = 0")
def _(case, j):
    assert -int(j) == case.question.value[-1]


@check(r"(?:Γ is |Keep the old Γ \()(?!empty)(.*?)(?:\. |\) in front)")
def _(case, gamma):
    assert gamma == case.marked(gamma_text(case.words, case.step.state.branch.gamma))


@check(r"Keep it in Γ as (\S+),")
def _(case, entry):
    assert entry == case.marked(gamma_text(case.words, case.question.value[-1:]))


@check(r"with a minus sign: (.*)\.$")
def _(case, entries):
    assert entries == case.marked(gamma_text(case.words, [-j for j in case.step.deductions.excluded]))


# These words name a value of a variable, a position, a set or a note, and state no figure.
NO_FIGURE = (
    r"[RV]\d+(?: ?= ?[01])?|(?:below|be|to|is|new|latest|so|try|before|each|a|nearer to|at|now|become|above) [01]\b"
    r"|(?i:unit|position|place) \d+|\(.*?\)|\{.*?\}"
)


def wrong_answers(question):
    pad = question.pad
    values = [key.value for key in pad.keys]
    if pad.kind == "one":
        answers = values
    elif pad.kind == "some":
        sizes = range(len(values) + 1) if len(values) <= 6 else range(3)
        answers = [frozenset(chosen) for size in sizes for chosen in combinations(values, size)]
    elif pad.kind == "list":
        answers = [*map(tuple, pad.foreseen), (), question.value[::-1], *product(values)]
    else:
        answers = [*pad.foreseen, question.value + 1000]
    return [one for one in answers if one != question.value and not question.allow(one)]


def checked(case):
    """Run the checks, and return the words that none of them has looked at."""
    rest = case.hint
    for pattern, function in CHECKS:
        for found in re.finditer(pattern, rest):
            function(case, *found.groups())
        rest = re.sub(pattern, "…", rest)
    return re.sub(NO_FIGURE, "", rest)


def cases(run):
    replay = Replay(run)
    replay.timeline.advance(25)
    for number in range(replay.timeline.count):
        quiz = quiz_on(cursor_for_practice(replay, number).frame())
        for question in quiz.whole_problem_questions():
            for given in wrong_answers(question):
                yield Case(quiz, question, given)


PLAIN = [
    "",
    "--find one",
    "--find feasible",
    "--tests none",
    "--tests bf-rows",
    "--tests bf,gz,p1,pair,surrogate",
    "--branch cheapest",
    "--start x1 --two-phase",
    "--algorithm sbg",
    "--algorithm additive",
    "--algorithm best-completion",
    "--algorithm look-ahead",
    "--algorithm shift",
    "--algorithm shift --find one",
    "--algorithm shift --additions none",
    "--algorithm shift --additions 1,2a,2b",
    "--algorithm shift --additions 1,2c,2d,3",
]
STAGED = ["", "--find feasible", "--tests none", "--tests bf,gz,p1,pair,surrogate"]


@pytest.mark.parametrize(("flags", "staged"), [*product(PLAIN, [False]), *product(STAGED, [True])])
def test_every_figure_in_every_hint_is_true(flags, staged):
    first, count = random.Random(flags).randrange(10**6), 0
    for seed in range(first, first + 12):
        try:
            run = run_of(random_problem(seed, staged, most=5, integers=False), flags)
        except InputError as error:
            assert "--start" in str(error)  # x1 may be fixed at 0
            continue
        for case in cases(run):
            count += 1
            assert not re.search(r"\d", checked(case)), case.hint
    assert count > 20


def hint_in_practice(problem, flags, kind, wrong):
    """Answer rightly until the first question of this kind that `wrong` has an answer to. Return the screen."""
    practice = Practice(Replay(run_of(problem, flags)))
    while True:
        if not practice.waiting:
            assert not practice.cursor.final
            practice.submit("")
            continue
        attempt = practice.waiting[0]
        if attempt.question.kind == kind and (answer := wrong(practice.cursor.frame().step)):
            practice.submit(answer)
            return common.status(practice.frame()), attempt.reply
        practice.submit(attempt.question.shown.partition(" (")[0])


def test_a_hint_on_shifting_follows_the_sense_and_agrees_with_the_heading():
    heading, hint = hint_in_practice(
        load("knapsack"), "--algorithm shift", "move", lambda step: step.move == "discard" and "0"
    )
    assert "raise z?" in hint
    assert heading.endswith("best z = " + re.search(r"so far has z = (\d+)", hint)[1])


def test_a_hint_on_staging_compares_slacks_that_differ():
    _, hint = hint_in_practice(
        load("first"), "--algorithm sbg", "move", lambda step: step.move == "ODBL" and "close"
    )
    now, last = map(
        int, re.search(rf"is {N} at this stage \(ȳ\), but {N} at the last stage \(y\)", hint).groups()
    )
    assert now < last


def test_the_slacks_in_a_hint_on_v_include_a_negative_one_of_the_objective():
    words = Replay(run_of(load("first"))).words
    assert workings.v(words, (2, -6, -4), 3).first_line.startswith(
        "With x3 = 1, the slacks are -4, -1 and -2."
    )
    assert workings.v(words, (6, -6, -4), 3).first_line.startswith("With x3 = 1, the slacks are -1 and -2.")
