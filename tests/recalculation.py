"""Shared tools for the tests that recalculate a run and compare the product with the result.

The module has four parts:

1. `Example` is a random problem that does its own arithmetic.
2. `Wording` finds key phrases in a text, and reads the names and numbers that stand in them.
3. `Product` and the functions after it hold the access to the product's internals.
4. `recalculate_bg` and `recalculate_sbg` are plain, slow versions of the two algorithms. They follow the
   papers, and use no code of the product.

Variables are numbered from 1. Constraint 0 is the objective constraint, and every constraint is read as ≤.
"""

import itertools
import random
import re
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property

from helpers import run_of

import balasviz
from balasviz.explain.ledger import Revealed
from balasviz.explain.why import Why
from balasviz.methods.enumeration.sbg.tape import branches
from balasviz.scene.replay import Replay
from balasviz.teach.practice import cursor_for_practice
from balasviz.teach.question import Attempt
from balasviz.teach.quiz import quiz_on

# Part 1: random problems.


@dataclass(frozen=True)
class Example:
    """Minimise a[0]·x subject to a[i]·x ≤ b[i] + t·per_stage[i]. Column 0 is all zeros."""

    text: str
    a: list
    b: list
    per_stage: list
    names: list  # A complemented variable has a prime after its name.
    maximize: bool
    constant: int
    stages: tuple
    typed_as_at_least: frozenset

    @cached_property
    def problem(self):
        return balasviz.parse(self.text)

    @property
    def n(self):
        return len(self.names) - 1

    @property
    def costs(self):
        return self.a[0]

    @property
    def variables(self):
        return range(1, self.n + 1)

    @property
    def constraints(self):
        return range(1, len(self.a))

    @property
    def largest_z(self):
        return sum(cost for cost in self.costs if cost > 0)

    def z(self, ones):
        return sum(self.costs[j] for j in ones)

    def shown(self, z):
        """Convert a value of z to the objective as it was typed."""
        return self.constant + (-z if self.maximize else z)

    def sign(self, strictly=False):
        """Return the sign that means "at least as good as", or "better than"."""
        return {(0, 0): "≤", (0, 1): "<", (1, 0): "≥", (1, 1): ">"}[self.maximize, strictly]

    def slacks(self, ones, bound=None, t=None):
        """Return the slacks under the objective constraint z ≤ bound. The default t is the last stage."""
        t = max(self.stages, default=0) if t is None else t
        sides = [self.b[i] + t * self.per_stage[i] for i in self.constraints]
        sides.insert(0, self.largest_z if bound is None else bound)
        return [side - sum(row[j] for j in ones) for side, row in zip(sides, self.a, strict=True)]

    def is_feasible(self, ones):
        return min(self.slacks(ones)) >= 0

    def combinations(self):
        return subsets(self.variables)

    def with_no_negative_cost(self):
        """Substitute x′ = 1 - x for each variable of negative cost."""
        turned = [j for j in self.variables if self.costs[j] < 0]
        return replace(
            self,
            a=[[-value if j in turned else value for j, value in enumerate(row)] for row in self.a],
            b=self.slacks(turned),
            names=[name + "′" if j in turned else name for j, name in enumerate(self.names)],
            constant=self.shown(self.z(turned)),
        )

    def sorted_by_cost(self):
        order = sorted(range(self.n + 1), key=self.costs.__getitem__)
        return replace(
            self, a=[[row[j] for j in order] for row in self.a], names=[self.names[j] for j in order]
        )

    def typed_names(self, js):
        return " ".join(self.names[j] for j in js) or "none"

    def typed_node(self, node):
        return " ".join(f"{self.names[abs(j)]}={int(j > 0)}" for j in node) or "all"


def example_from(costs, constraints, maximize=False, constant=0, stages=(), typed_as_at_least=()):
    """Each constraint is (coefficients, right-hand side), with its change per stage as a third item."""

    def terms(coefficients, sign):
        return " ".join(f"{sign * value:+} x{j}" for j, value in enumerate(coefficients, 1))

    objective = terms(costs, -1 if maximize else 1) + (f" {constant:+}" if constant else "")
    lines = [f"{'maximize' if maximize else 'minimize'} {objective}", "subject to"]
    a, b, per_stage = [[0, *costs]], [None], [0]
    for i, (coefficients, side, *change) in enumerate(constraints, 1):
        a.append([0, *coefficients])
        b.append(side)
        per_stage.append(sum(change))
        sign, relation = (-1, ">=") if i in typed_as_at_least else (1, "<=")
        moving = f" {sign * per_stage[i]:+} t" if per_stage[i] else ""
        lines.append(f"c{i}: {terms(coefficients, sign)} {relation} {sign * side}{moving}")
    names = ["", *(f"x{j}" for j in range(1, len(costs) + 1))]
    lines.append(f"binary {' '.join(names)}")
    if stages:
        lines.append(f"stages t = {', '.join(map(str, stages))}")
    text = "\n".join(lines) + "\n"
    return Example(text, a, b, per_stage, names, maximize, constant, stages, frozenset(typed_as_at_least))


def random_example(seed, variables=(3, 6), constraints=(1, 3), staged=False):
    """Draw a problem with small numbers, so that ties and slacks of exactly 0 are common."""
    rng = random.Random(seed)
    n, largest = rng.randint(*variables), rng.choice([2, 4, 7])
    has_negative_costs = rng.random() < 0.35
    costs = [rng.randint(-largest if has_negative_costs else 0, largest) for _ in range(n)]
    rows = []
    for i in range(rng.randint(*constraints)):
        low, high = rng.choice([(-largest, largest), (-largest, 1), (-largest, 0), (0, largest)])
        # A constraint on a single variable would be read as a bound, so each has at least two.
        coefficients = [0] * n
        while sum(map(bool, coefficients)) < 2:
            coefficients = [rng.randint(low, high) for _ in range(n)]
        side = sum(coefficients) // 2 + rng.randint(-1, 2)
        change = rng.randint(1, 2) if staged and (i == 0 or rng.random() < 0.4) else 0
        rows.append((coefficients, side - change, change))
    return example_from(
        costs,
        rows,
        maximize=rng.random() < 0.3,
        constant=rng.choice([0, 0, 3]),
        stages=rng.choice([(0, 1), (0, 1, 2), (0, 1, 3)]) if staged else (),
        typed_as_at_least=[i for i in range(1, len(rows) + 1) if rng.random() < 0.4],
    )


def subsets(items):
    return [list(chosen) for size in range(len(items) + 1) for chosen in itertools.combinations(items, size)]


def negatives(slacks):
    """Return the indices of the negative slacks."""
    return [i for i, slack in enumerate(slacks) if slack < 0]


def ones_in(gamma):
    return sorted(j for j in gamma if j > 0)


def lies_in(node, ones):
    return all((abs(j) in ones) == (j > 0) for j in node)


# Part 2: key phrases.

NUMBER = r"(?<![\w.-])-?\d+(?:\.\d+)?(?:/\d+)?"
VARIABLE = r"x\d+′?"
CONSTRAINT = r"(?:the |surrogate constraint )?\b(?:[cS]\d+|objective|cost|value)\b(?: constraints?)?"
SET = r"(?:\{[^}]*\}|∅)"
NOTE = r"(?:add|out|sol|gap)\(\w+′?\)"
SINGLE_SLOTS = {
    "number": NUMBER,
    "variable": VARIABLE,
    "constraint": CONSTRAINT,
    "combination": SET,  # It lists the user's variables that are 1.
    "set": SET,  # It lists numbers.
    "note": NOTE,
    "sum": rf"{NUMBER}(?:(?: [-+] \d+)+(?: = -?\d+)?)?",
}
SLOTS = SINGLE_SLOTS | {
    **{f"{kind}s": rf"{one}(?:(?:, | and | or )(?:\d+ more|{one}))*" for kind, one in SINGLE_SLOTS.items()},
    "sign": "[<>≤≥]",
    "node": rf"(?:all\b|{VARIABLE}=[01](?: {VARIABLE}=[01])*)",
    "gamma": r"(?:∅|[-~]?\d+(?:, [-~]?\d+)*)",
}


class ShortenedList:
    """A list such as "x1, x2 and 3 more". It equals any list of that length with those first items."""

    def __init__(self, first_items, more):
        self.first_items, self.length = first_items, len(first_items) + more

    def __eq__(self, other):
        return len(other) == self.length and list(other)[: len(self.first_items)] == self.first_items

    def __repr__(self):
        return f"{self.first_items} of {self.length}"


def read_slot(kind, text, example):
    """Convert the words in a slot to plain numbers, or to lists of them."""
    if kind.removesuffix("s") != kind:
        shortened = re.fullmatch(r"(.*) and (\d+) more", text)
        found = re.findall(SLOTS[kind[:-1]], shortened[1] if shortened else text, re.IGNORECASE)
        items = [read_slot(kind[:-1], item, example) for item in found]
        return ShortenedList(items, int(shortened[2])) if shortened else items
    match kind:
        case "number":
            return Fraction(text)
        case "variable":
            return example.names.index(text)
        case "constraint":
            label = re.search(r"\b([cS])(\d+)", text)
            return 0 if not label else int(label[2]) + (len(example.constraints) if label[1] == "S" else 0)
        case "combination":
            listed, names = re.findall(VARIABLE, text), example.names
            return [
                j for j in example.variables if (names[j].rstrip("′") in listed) != names[j].endswith("′")
            ]
        case "set":
            return [int(number) for number in re.findall(r"\d+", text)]
        case "note":
            name, value = text.lower().rstrip(")").split("(")
            return name, int(value) if value.isdigit() else example.names.index(value)
        case "sum":
            left, _, total = text.partition(" = ")
            terms = [int(term) for term in re.findall(r"-?\d+", left.replace("- ", "-"))]
            assert not total or sum(terms) == int(total), text
            return terms
        case "node":
            values = re.findall(rf"({VARIABLE})=([01])", text)
            return [example.names.index(name) * (1 if value == "1" else -1) for name, value in values]
        case "gamma":
            entries = re.findall(r"[-~]?\d+", text)
            return [-example.n - int(entry[1:]) if entry[0] == "~" else int(entry) for entry in entries]
    return text


def says(case, **facts):
    """State that a text must tell this case, with these facts in the slots of its phrase."""
    return [(case, facts)]


def says_if(condition, case, **facts):
    return says(case, **facts) if condition else []


class Wording:
    """A table of key phrases, each of which tells one case. Letter case is ignored. In a phrase:

    - `…` stands for any words within one sentence;
    - `[is|are]` stands for either word;
    - `{variable}` is a slot of a kind in `SLOTS`, and `{partner:variable}` is one with a name of its own;
    - a slot with any other name, such as `{reach}`, holds a number.

    A fact that has no slot in its phrase is not checked.
    """

    def __init__(self, phrases):
        self.phrases = {case: self._compile(phrase) for case, phrase in phrases.items()}
        self.cases_never_told = set(phrases)

    @staticmethod
    def _compile(phrase):
        pattern, kinds, longest_words = "", {}, ""
        for part in re.split(r"(\{.*?\}|\[.*?\]|…)", phrase):
            if part == "…":
                pattern += r"(?:(?!\. ).)*?"
            elif part.startswith("["):
                pattern += f"(?:{'|'.join(map(re.escape, part[1:-1].split('|')))})"
            elif part.startswith("{"):
                name, _, kind = part[1:-1].partition(":")
                kinds[name] = kind or (name if name in SLOTS else "number")
                pattern += f"(?P<{name}>{SLOTS[kinds[name]]})"
            else:
                pattern += re.escape(part)
                longest_words = max(longest_words, part.lower(), key=len)
        return re.compile(pattern, re.IGNORECASE), kinds, longest_words

    def read(self, text, example):
        """List the cases that the text tells, each with its facts."""
        found, lowered = [], text.lower()
        for case, (pattern, kinds, longest_words) in self.phrases.items():
            for match in pattern.finditer(text) if longest_words in lowered else ():
                facts = {name: read_slot(kind, match[name], example) for name, kind in kinds.items()}
                found.append((case, facts))
        return found

    def check(self, text, example, expected):
        """Assert that the text tells the expected cases with the right facts, and tells no other case."""
        found = self.read(text, example)
        for case, facts in expected:
            wanted = (case, {name: facts[name] for name in self.phrases[case][1]})
            assert wanted in found, f"{text}\nshould tell {wanted}, but tells {found}\n{example.text}"
            found.remove(wanted)
            self.cases_never_told.discard(case)
        assert not found, f"{text}\nshould not tell {found}\n{example.text}"


# Part 3: access to the product's internals.


class Product:
    """One run of the product. The options are those of `balasviz.steps`."""

    def __init__(self, example, **options):
        flags = [
            f"--{name.replace('_', '-')}" + ("" if value is True else f"={value}")
            for name, value in options.items()
        ]
        self._replay = Replay(run_of(example.problem, " ".join(flags)))
        self._story = self._replay.story

    def _step(self, number):
        assert self._replay.timeline.has(number)
        return self._replay.timeline.step(number)

    def summary(self, number):
        """Return the caption of a step. It has a title, a text, and fields that say what is highlighted."""
        return self._story.summary(self._step(number))

    def details(self, number):
        return self._story.details(self._step(number))

    def pseudocode(self, caption):
        """Return the line of the pseudocode that is highlighted with this caption."""
        return self._story.pseudocode[caption.line]

    def table_line(self, number):
        return list(zip(self._story.headings(), self._story.cells(self._step(number)), strict=True))

    def surrogate_weights(self, number, on_this_stage=False):
        """Return the source and the weights of each surrogate constraint. A linear program proposes them."""
        verdict = self._step(number).deductions_now if on_this_stage else self._step(number).deductions
        return [(one.source, list(one.weights)) for one in verdict.findings if hasattr(one, "weights")]

    def quiz(self, number):
        """Return the step as lessons see it, with the methods `ask`, `fact`, `moment` and `practice`."""
        return quiz_on(cursor_for_practice(self._replay, number).frame())

    def share_done(self, number):
        """Return what the progress bar shows after this step."""
        return self._replay.run.share_done(self._step(number).after)

    def chapters(self, count):
        """List those of the first steps at which a new stage or class begins."""
        ruled = [
            number for number in range(count) if self._story.table_row(self._step(number)).has_rule_above
        ]
        # The table of steps and the timeline each mark these steps, and they must agree.
        assert [number for number in self._replay.timeline.landmarks if number < count] == ruled
        return ruled

    def _ledger(self, count):
        ledger = self._story.ledger()
        for number in range(count):
            ledger.add(self._step(number))
        return ledger

    def settled_count(self, count):
        """List how many combinations have been checked, and how many are settled, after each step."""
        ledger = self._ledger(count)
        return [tuple(ledger.after(number)[:2]) for number in range(count)]

    def map_at_each_start(self, count):
        """Yield how many combinations are unsettled, are in the present branch, and wait for a later stage."""
        ledger = self._ledger(count)
        for number in range(count):
            survey = ledger.map_state(self._step(number), Revealed(scored=False, moved=False))
            yield ledger.total - survey.now.settled, survey.here, survey.waiting

    def positions_filled(self, number):
        """List the position that each shift filled, on the way from the empty vector to this step's vector."""
        return list(self._step(number).combination.route)

    def map_of_a_vector(self, count, number, scored):
        """Return the numbers of checked and settled combinations, and of those marked as present, in a step."""
        survey = self._ledger(count).map_state(self._step(number), Revealed(scored=scored, moved=False))
        return survey.now.checked, survey.now.settled, survey.here_cells.bit_count()

    def class_table(self, number):
        """List the vectors of this step's class as the table shows them, each with whether it is a duplicate."""
        return [(list(vector.units), vector.duplicate) for vector in self._step(number).state.table]

    def shown_as_zero(self, number):
        return sorted(self._step(number).state.branch.zeros(self._replay.run.form.n))

    def branches_of_the_notes(self, number):
        """List the branch that the screen links with each note of the tape that this step reads."""
        return [list(branch) for branch in branches(self._step(number).state.phi)]

    def fate_of(self, ones):
        """Return the step that `why` names for a combination, and how that step settles it."""
        why = Why(self._story, tuple(ones))
        for step in self._replay.run.steps():
            why.tracker.see(step)
            if why.tracker.is_final:
                break
        return why.tracker.settled[:2]

    def options_in_effect(self):
        return self._replay.run.options_in_effect()

    def is_instructive(self):
        """Say whether this run has what the method asks of a problem for practice."""
        return self.quiz(0).drill.is_instructive(list(self._replay.run.steps()))

    def worksheet_instructions(self):
        return self.quiz(0).drill.instructions(self._replay.run)


def reply_to(question, typed):
    """Return the verdict on a first answer, and the reply that the student reads."""
    attempt = Attempt(question)
    attempt.answer(str(typed))
    return attempt.result, attempt.reply


def hint_for(question, typed):
    verdict, reply = reply_to(question, typed)
    assert verdict == "wrong", (question.prompt, typed, reply)
    return reply


def assert_accepts(question, typed):
    assert reply_to(question, typed)[0] == "right", (question.prompt, typed, question.shown)


def check_mistakes(wording, example, question, right, mistakes, otherwise):
    """Check a question whose hints name the mistake that led to an answer.

    `mistakes` lists (a typed answer, what its hint must say). If two mistakes lead to the same answer, the first
    one is named. Any other answer for which the product has prepared a hint must get the hint `otherwise`.
    """
    assert_accepts(question, right)
    tried = [question.read(str(right))]
    for typed, expected in mistakes:
        if question.read(str(typed)) not in tried:
            tried.append(question.read(str(typed)))
            wording.check(hint_for(question, typed), example, expected)
    unexplained = 987 if question.pad.kind == "number" else (question.pad.keys[0].value,) * 9
    for answer in [*question.pad.foreseen, unexplained]:
        if answer not in tried:
            wording.check(question.hint(answer), example, otherwise)


# Part 4: the algorithms BG and SBG.


@dataclass
class Finding:
    """One round of Test BF, or one result of another test. `forced` maps a variable to its constraint."""

    test: str
    forced_before: list
    excluded_before: list
    forced: dict
    excluded: dict
    closed: bool
    facts: dict

    def __getattr__(self, name):
        try:
            return self.facts[name]
        except KeyError:
            raise AttributeError(name) from None


@dataclass
class Verdict:
    """Run the tests on one branch, and keep what they find."""

    example: Example
    y: list
    free: list
    forced: list = field(default_factory=list)
    excluded: list = field(default_factory=list)
    findings: list = field(default_factory=list)
    closed: bool = False

    def run(self, tests, pairs=None, surrogate_weights=()):
        self.surrogates, self.pairs, self.surrogate_weights = [], pairs, surrogate_weights
        for test in ("reach", "bf", "bf-rows", "pair", "surrogate", "gz", "p1", "candidates"):
            if test in tests and not self.closed:
                getattr(self, "_run_" + test.replace("-", "_"))()
        return self

    @property
    def available(self):
        """List the variables that may still become 1."""
        return [j for j in self.free if j not in self.excluded]

    @property
    def undecided(self):
        return [j for j in self.available if j not in self.forced]

    @property
    def rounds(self):
        return [finding for finding in self.findings if finding.test in ("reach", "bf")]

    def _reach(self, row, slack):
        return slack - sum(row[j] for j in self.forced) - sum(min(row[j], 0) for j in self.undecided)

    def _reaches(self):
        return [self._reach(row, slack) for row, slack in zip(self.example.a, self.y, strict=True)]

    def _note(self, test, closed=False, forced=None, excluded=None, **facts):
        forced, excluded = dict(sorted((forced or {}).items())), dict(sorted((excluded or {}).items()))
        self.findings.append(Finding(test, self.forced, self.excluded, forced, excluded, closed, facts))
        self.forced, self.excluded = sorted([*self.forced, *forced]), sorted([*self.excluded, *excluded])
        self.closed = closed

    def _deduce(self, constraints):
        """Each constraint is (index, coefficients, reach). The first one that decides a variable is its reason."""
        forced, excluded = {}, {}
        for j in self.undecided:
            if needing := [i for i, row, reach in constraints if reach + row[j] < 0]:
                forced[j] = needing[0]
            elif refusing := [i for i, row, reach in constraints if reach - row[j] < 0]:
                excluded[j] = refusing[0]
        return {"forced": forced, "excluded": excluded}

    def _run_reach(self):
        reach = self._reaches()
        self._note("reach", min(reach) < 0, reach=reach, constraint=min(negatives(reach), default=None))

    def _run_bf(self):
        while not negatives(reach := self._reaches()):
            deduced = self._deduce([(i, row, reach[i]) for i, row in enumerate(self.example.a)])
            self._note("bf", reach=reach, **deduced)
            if not any(deduced.values()):
                return
        self._note("bf", closed=True, reach=reach, constraint=negatives(reach)[0])

    def _run_bf_rows(self):
        for newest in range(len(self.y)):
            waiting = {newest}
            while waiting and not self.closed:
                reach = self._reaches()[: newest + 1]
                i = min(waiting & set(negatives(reach)) or waiting)
                row = self.example.a[i]
                largest = max((abs(row[j]) for j in self.undecided), default=0)
                deduced = self._deduce([(i, row, reach[i])] if reach[i] >= 0 else [])
                facts = {"constraint": i, "reach": reach, "largest": largest, "waiting": sorted(waiting)}
                self._note("bf-rows", reach[i] < 0, **deduced, **facts)
                waiting = waiting - {i} | {k for k, old in enumerate(reach) if self._reaches()[k] != old}

    def _run_pair(self):
        a, free, failures = self.example.a, self.available, []
        price = {j: max(a[0][j], 0) for j in free}
        refund = sum(min(a[0][j], 0) for j in free)
        for j in free:
            for i in self.example.constraints:
                partner = min((k for k in free if k != j and a[i][k] < 0), key=price.get, default=None)
                cost = refund + price[j] + price.get(partner, 0)
                if self.y[i] < a[i][j] and (partner is None or cost > self.y[0]):
                    failures.append({"variable": j, "constraint": i, "partner": partner, "cost": cost})
                    break
        if fatal := [failure for failure in failures if failure["variable"] in self.forced]:
            self._note("pair", closed=True, failures=fatal[:1])
        else:
            self._note(
                "pair", excluded={one["variable"]: one["constraint"] for one in failures}, failures=failures
            )

    def _run_surrogate(self):
        for source, weights in self.surrogate_weights:
            assert not self.closed and min(weights) >= 0
            row = [weighted_sum(weights, column) for column in zip(*self.example.a, strict=True)]
            slack, i = weighted_sum(weights, self.y), len(self.y) + len(self.surrogates)
            reach = self._reach(row, slack)
            self.surrogates.append((row, slack))
            facts = {
                "source": source,
                "weights": weights,
                "coefficients": row,
                "slack": slack,
                "reach": reach,
            }
            deduced = self._deduce([(i, row, reach)] if reach >= 0 else [])
            self._note("surrogate", reach < 0, constraint=i, **deduced, **facts)

    def _pairs_of_constraints(self):
        """Yield each pair of a budget p and a need q. A helper is (variable, its cost in p, its gain in q)."""
        rows, y = zip(*zip(self.example.a, self.y, strict=True), *self.surrogates, strict=True)
        free = self.available
        budgets = [p for p, row in enumerate(rows) if y[p] >= 0 and all(row[j] >= 0 for j in free)]
        needs = negatives(y)
        for group in (budgets, needs) if self.pairs else ():
            group.sort(key=lambda i: Fraction(y[i], sum(abs(rows[i][j]) for j in free) or 1))
        for tried, (p, q) in enumerate(list(itertools.product(budgets, needs))[: self.pairs], 1):
            helpers = [(j, rows[p][j], -rows[q][j]) for j in free if rows[q][j] < 0]
            helpers.sort(key=lambda helper: Fraction(helper[1], helper[2]))
            least_cost = min((rows[p][j] for j in free), default=0)
            facts = {"p": p, "q": q, "budget": y[p], "need": -y[q], "least_cost": least_cost}
            yield facts | {"helpers": helpers, "tried": tried}

    def _run_gz(self):
        pair, closed = {"tried": 0}, False
        for pair in self._pairs_of_constraints():
            if closed := all(
                cost * pair["need"] > gain * pair["budget"] for _, cost, gain in pair["helpers"]
            ):
                break
        self._note("gz", closed, **pair)

    def _run_p1(self):
        pair, closed, bought = {"tried": 0}, False, []
        for pair in self._pairs_of_constraints():
            bought, spent, gained = [], 0, 0
            for j, cost, gain in pair["helpers"]:
                if spent <= pair["budget"] and gained < pair["need"]:
                    bought, spent, gained = [*bought, (j, cost, gain)], spent + cost, gained + gain
            pair |= {"spent": spent, "gained": gained}
            if closed := gained < pair["need"] or (gained == pair["need"] and spent > pair["budget"]):
                break
        self._note("p1", closed, bought=bought, **pair)

    def _run_candidates(self):
        a, violated = self.example.a, [i for i in negatives(self.y) if i > 0]
        helpful = [j for j in self.free if any(a[i][j] < 0 for i in violated)]
        candidates = [j for j in helpful if a[0][j] <= self.y[0]]
        gains = {i: sum(max(-a[i][j], 0) for j in candidates) for i in violated}
        hopeless = [(i, gain) for i, gain in gains.items() if self.y[i] + gain < 0]
        useless = [j for j in self.free if j not in helpful]
        expensive = [j for j in helpful if j not in candidates]
        facts = {"candidates": candidates, "useless": useless, "expensive": expensive, "hopeless": hopeless}
        self._note("candidates", not candidates or bool(hopeless), **facts)


def weighted_sum(weights, values):
    return sum(weight * value for weight, value in zip(weights, values, strict=True))


class Choice:
    """Choose the variable to branch on. `tied` lists the candidates that lose only by the rule for ties."""

    def __init__(self, example, y, candidates, options, preferred=()):
        default_rule = "first" if options.get("tests") == "reach" else "paper"
        self.rule, self.candidates = options.get("branch", default_rule), candidates
        self.shortfalls = {
            j: [slack - row[j] for slack, row in zip(y, example.a, strict=True) if slack < row[j]]
            for j in candidates
        }
        self.v = {j: sum(self.shortfalls[j]) for j in candidates}
        self.preferred = [j for j in candidates if j in preferred]
        self.breaks_ties_by_cost = self.rule == "paper" and options.get("ties") != "first"
        merit = {"paper": self.v.get, "cheapest": lambda j: -example.costs[j], "first": lambda j: -j}[
            self.rule
        ]
        pool = self.preferred or candidates
        best = [j for j in pool if merit(j) == max(map(merit, pool))]
        self.variable = min(best, key=example.costs.__getitem__) if self.breaks_ties_by_cost else best[0]
        self.tied = [j for j in best if j != self.variable]


class SearchStep:
    """One step of BG or SBG. The functions that recalculate a run fill in the fields."""

    scored = closing = False
    choice = note = None
    now = None  # This is the verdict of the second mode of SBG, if that mode ran.
    next_gamma = None  # It stays None if the step ends the search of its tree.
    added = ()

    def __init__(self, example, number, gamma, nu, best):
        self.number, self.gamma, self.nu, self.best_before = number, list(gamma), list(nu), best
        self.ones = ones_in(gamma)
        self.z = example.z(self.ones)
        self.free = self.free_now = [j for j in example.variables if j not in gamma and -j not in gamma]
        self.ever = Verdict(example, [], [])

    @property
    def last_verdict(self):
        return self.now or self.ever


def backtrack(gamma, levels):
    """Return Γ after backtracking, or None if fewer than `levels` variables are 1."""
    places = [k for k, j in enumerate(gamma) if j > 0]
    return [*gamma[: places[-levels]], -gamma[places[-levels]]] if levels <= len(places) else None


def run_tests(verdict, options, number, product, on_this_stage=False):
    """The weights of surrogate constraints are the only numbers that are taken from the product."""
    is_additive = options.get("algorithm") == "additive"
    tests = ["candidates"] if is_additive else options.get("tests", "bf").split(",")
    weights = product.surrogate_weights(number, on_this_stage) if "surrogate" in tests else ()
    return verdict.run(tests, options.get("pairs"), weights)


def recalculate_bg(example, options, product=None):
    """Yield the steps of BG. For the additive form, pass an example that has no negative cost."""
    is_additive = options.get("algorithm") == "additive"
    find = "one" if is_additive else options.get("find", "optimal")
    gamma = [example.names.index(name) for name in options["start"].split(",")] if "start" in options else []
    preferred = gamma if options.get("two_phase") else []
    nu, seen, best = [1] * (len(gamma) + 1), [], None
    bound = example.z(gamma) if gamma and example.is_feasible(gamma) and find != "feasible" else None
    for number in itertools.count():
        step = SearchStep(example, number, gamma, nu, best)
        step.y_before = example.slacks(step.ones, bound)
        step.scored = step.ones not in seen and min(step.y_before) >= 0
        seen.append(step.ones)
        if step.scored:
            best = step.z if best is None else min(best, step.z)
            bound = {"feasible": None, "optimal": step.z, "one": step.z - 1}[find]
        step.y = step.ybar = example.slacks(step.ones, bound)
        verdict = step.ever = Verdict(example, step.y, step.free)
        if step.free:
            run_tests(verdict, options, number, product)
        if verdict.closed or not verdict.available:
            step.move, step.levels = "DBL", nu[-1]
            gamma, nu = backtrack(gamma, nu[-1]), nu[: -nu[-1]]
        else:
            step.move, step.added = "IBL", verdict.forced
            if verdict.forced:
                nu = nu + [nu[-1] + k for k in range(1, len(verdict.forced) + 1)]
            else:
                candidates = verdict.findings[0].candidates if is_additive else verdict.available
                step.choice = Choice(example, step.y, candidates, options, preferred)
                step.added, nu = [step.choice.variable], [*nu, 1]
            gamma = [*gamma, *(-j for j in verdict.excluded), *step.added]
        step.next_gamma = gamma
        yield step
        if gamma is None:
            return


def recalculate_sbg(example, options, product=None):
    """Yield the steps of SBG. An example with no stages needs the option `bounds`."""
    return StagedSearch(example, options, product).steps()


def erase_closed_branch(psi, levels):
    """Return Ψ after a closed backtrack (CDBL), and the number of its notes that are unchanged."""
    for place in reversed(range(len(psi))):
        kind, value = psi[place]
        if kind in ("sol", "gap"):
            return [*psi[:place], (kind, value + levels)], place
        if kind == "add":
            levels -= 1
            if levels == 0:
                return [*psi[:place], ("out", value)], place
    return [], 0


class StagedSearch:
    """A note on a tape is a pair such as ("add", 3). A stage is a value of t, or a trial bound on z."""

    def __init__(self, example, options, product):
        self.example, self.options, self.product = example, options, product
        self.find, self.has_trial_bounds = options.get("find", "optimal"), not example.stages
        self.stages = example.stages
        if self.has_trial_bounds:
            typed = map(int, options["bounds"].split(","))
            self.stages = [
                *sorted((z - example.constant) * (-1 if example.maximize else 1) for z in typed),
                None,
            ]
        self.stage, self.phi, self.best = 0, [("gap", 1)], None
        self.is_last = self.is_capped = False
        self.listing_bound = None  # Under the option `within`, the last stage runs again with this bound.
        self._begin_stage(None)

    def _begin_stage(self, bound):
        self.gamma, self.nu, self.psi, self.head, self.bound = [], [1], [], 0, bound
        self.in_gap = self.is_new = self.closing = False

    def _slacks(self):
        """Return the slacks at the last stage (y) and at this stage (ȳ)."""
        example, ones, stage = self.example, ones_in(self.gamma), self.stages[self.stage]
        y = example.slacks(ones, self.bound)
        if not self.has_trial_bounds:
            return y, example.slacks(ones, self.bound, t=stage)
        if self.is_last or stage is None:
            return y, y
        smallest_z = sum(cost for cost in example.costs if cost < 0)
        return y, example.slacks(ones, max(smallest_z - 1, min(stage, example.largest_z)))

    def steps(self):
        for number in itertools.count():
            step = SearchStep(self.example, number, self.gamma, self.nu, self.best)
            step.stage, step.head, step.phi, step.psi = self.stage, self.head, self.phi, list(self.psi)
            step.stage_value = None if self.is_capped else self.stages[self.stage]
            step.listing_bound, step.unchanged_notes = self.listing_bound, len(self.psi)
            step.y_before, step.ybar_before = self._slacks()
            (self._search if self.in_gap else self._replay)(step)
            step.next_gamma, step.next_psi = self.gamma, list(self.psi)
            step.written = self.psi[step.unchanged_notes :]
            step.next_y, step.next_ybar = (None, None) if self.gamma is None else self._slacks()
            step.ending = self._change_stage()
            step.next_listing_bound = self.listing_bound
            yield step
            if step.ending in ("stopped at the cap", "finished", "nothing left"):
                return

    def _score_if(self, is_allowed, step):
        step.scored = is_allowed and min(step.ybar_before) >= 0
        if step.scored:
            self.best = step.z if self.best is None else min(self.best, step.z)
            self.is_last = self.has_trial_bounds
            if self.find != "feasible" and self.listing_bound is None:
                self.bound = step.z - (self.find == "one")
        step.y, step.ybar = self._slacks()

    def _enter_gap(self, levels):
        self.nu = [*self.nu[:-1], levels]
        self.in_gap, self.nu_now, self.entry_level, self.iteration = True, self.nu, len(self.nu), 0

    def _replay(self, step):
        kind, value = step.note = self.phi[self.head]
        self._score_if(kind == "sol", step)
        if kind == "add":
            step.move, self.gamma, self.nu = "1", [*self.gamma, value], [*self.nu, 1]
        elif kind == "out":
            step.move, self.gamma = "2", [*self.gamma, -value]
        elif kind == "gap":
            step.move, self.is_new = "4", self.stage == 0
            self._enter_gap(value)
        elif step.scored or (step.y[0] < 0 and not self.has_trial_bounds):
            step.move, self.closing = ("3a2", True) if value else ("3a1", False)
            if value:
                self._enter_gap(value)
        elif value == 0:
            step.move = "3b1"
        else:
            self.gamma, self.nu = backtrack(self.gamma, value), self.nu[:-value]
            step.move = "3b2" if self.gamma is None else "3b3"
        if step.move not in ("3a1", "3a2", "4"):
            self.psi.append(step.note)
        if not self.in_gap:
            self.head += 1

    def _note_if_feasible_only_later(self):
        y, ybar = self._slacks()
        if min(y) >= 0 > min(ybar):
            self.psi.append(("sol", 0))

    def _search(self, step):
        step.iteration, step.closing, step.is_new = self.iteration, self.closing, self.is_new
        step.entry_level = self.entry_level
        self._score_if(self.is_new, step)
        if self.is_new and self.iteration == 0:
            self._note_if_feasible_only_later()
        step.free_now = [j for j in step.free if -self.example.n - j not in self.gamma]
        step.free = step.free_now if self.is_last else step.free
        step.move = self._test(step)
        self.iteration, self.closing, self.is_new = self.iteration + 1, False, step.move == "IBL"
        if step.move == "IBL":
            self._go_down(step)
        else:
            self._backtrack(step)

    def _test(self, step):
        if step.closing or not step.free:
            return "CDBL"
        if not step.free_now:
            return "ODBL"
        ever = step.ever = Verdict(self.example, step.y, step.free)
        run_tests(ever, self.options, step.number, self.product)
        if ever.closed or not ever.available:
            return "CDBL"
        if step.y == step.ybar:
            return "IBL"
        if not set(ever.forced) <= set(step.free_now):
            return "ODBL"
        step.now = Verdict(self.example, step.ybar, step.free_now, ever.forced, ever.excluded)
        run_tests(step.now, self.options, step.number, self.product, on_this_stage=True)
        return "ODBL" if step.now.closed or not step.now.available else "IBL"

    def _go_down(self, step):
        ever, now = step.ever, step.last_verdict
        only_now = [j for j in now.forced if j not in ever.forced]
        if not now.forced:
            step.choice = Choice(self.example, step.ybar, now.available, self.options)
            only_now = [step.choice.variable]
        step.added = ever.forced + only_now
        self.gamma = [*self.gamma, *(-j for j in ever.excluded), *ever.forced]
        self.psi += [("out", j) for j in ever.excluded] + [("add", j) for j in ever.forced]
        if ever.forced:
            self._note_if_feasible_only_later()
        self.gamma += [-self.example.n - j for j in now.excluded if j not in ever.excluded]
        for j in only_now:
            self.gamma.append(j)
            self.psi.append(("add", j))
            self._note_if_feasible_only_later()
        self.nu = self.nu + [self.nu[-1] + k + 1 for k in range(len(ever.forced))] + [1] * len(only_now)
        first = self.nu_now[-1] + 1 if now.forced else 1
        self.nu_now = self.nu_now + list(range(first, first + len(step.added)))

    def _backtrack(self, step):
        levels = step.levels = self.nu[-1] if step.move == "CDBL" else self.nu_now[-1]
        if step.move == "CDBL":
            self.psi, unchanged = erase_closed_branch(self.psi, levels)
            step.unchanged_notes = min(step.unchanged_notes, unchanged)
        else:
            counted = 0
            while counted < levels:
                self.psi.append(("gap", self.nu[-1 - counted]))
                counted += self.nu[-1 - counted]
        self.gamma = backtrack(self.gamma, levels) if self.psi else None
        self.nu, self.nu_now = self.nu[:-levels], self.nu_now[:-levels]
        if len(self.nu) < self.entry_level:
            self.in_gap, self.head = False, self.head + 1

    def _change_stage(self):
        """End the stage if it is over or Ψ is near its cap, and say what has happened."""
        is_last = self.is_last or self.stage == len(self.stages) - 1
        if self.gamma is not None:
            if is_last or len(self.psi) + 2 * self.example.n < self.options.get("psi_cap", 10**6):
                return None
            if not self.has_trial_bounds:
                return "stopped at the cap"
            self.is_last = self.is_capped = True
            self._begin_stage(None)
            return "repeated at the cap"
        if "within" in self.options and self.best is not None and self.listing_bound is None:
            self.listing_bound = min(self.best + self.options["within"], self.example.largest_z)
            self.best = None
            self._begin_stage(self.listing_bound)
            return "repeated for the list"
        if is_last or not self.psi:
            return "finished" if is_last else "nothing left"
        self.stage, self.phi = self.stage + 1, self.psi
        self._begin_stage(self.bound)
        return "next stage"


def search_cases(option_sets, count, staged=False, **sizes):
    """Yield (example, options, product, recalculated steps) for `count` problems with each set of options."""
    for options in option_sets:
        first_seed = random.Random(str(options)).randrange(10**6)
        for seed in range(first_seed, first_seed + count):
            example = random_example(seed, staged=staged, **sizes)
            product = Product(example, **options)
            if options.get("algorithm") == "additive":
                example = example.with_no_negative_cost()
            recalculate = recalculate_sbg if staged or "bounds" in options else recalculate_bg
            yield example, options, product, list(recalculate(example, options, product))
