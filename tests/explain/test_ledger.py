"""Every combination is accounted for: the map, its counts and `why` agree with each other and with brute force."""

import json
import random
import re

import pytest
from helpers import HOLDS, brute_force, key, random_problem, run_of

from balasviz import InputError
from balasviz.engine.driver import Driver
from balasviz.explain import cells
from balasviz.explain import ledger as ledgers
from balasviz.explain.ledger import Revealed
from balasviz.explain.story import story_of
from balasviz.explain.why import Best, Why
from balasviz.methods.enumeration.options import COMPARED_TESTS

PLAIN = [
    *(f"--tests {tests}" for tests in COMPARED_TESTS),
    *(f"--algorithm sbg --tests {tests}" for tests in COMPARED_TESTS),
    "--find feasible",
    "--find one --tests none",
    "--start x1 --two-phase",
    "--algorithm additive",
    "--algorithm best-completion",
    "--algorithm look-ahead",
    "--algorithm sbg --find one --stratify",
    "--bounds=-3,0,4 --tests none",
    "--within 30%",
    "--within 2 --tests none",
    "--within 1 --psi-cap 14 --tests none",
    *(f"--algorithm shift --additions {additions}" for additions in ("none", "1", "1,2a,2b", "1,2c,2d,3")),
    "--algorithm shift --find one",
]
STAGED = [
    *(
        f"--find {find} --tests {tests}"
        for find in ("feasible", "optimal", "one")
        for tests in ("none", "bf")
    ),
    "--find feasible --tests bf-rows,gz,p1,pair,surrogate --stratify",
]
CASES = [(flags, False) for flags in PLAIN] + [(flags, True) for flags in STAGED]
KITCHEN = """min 6oven+2urn+4grill+7hob
st
cash: 6oven + 2urn + 4grill + 7hob <= 7 + t
food: 5oven + 3urn + 5grill + 5hob >= 8
stages t = 0, 1, 2"""


def runs(flags, staged, count):
    first = random.Random(flags).randrange(10**6)
    for seed in range(first, first + count):
        try:
            yield run_of(random_problem(seed, staged, most=5), flags)
        except InputError as error:
            assert "--start" in str(error)  # x1 may be an integer that cannot be 1


def kept(run):
    ledger, steps = story_of(run).ledger(), list(Driver(run))
    for step in steps:
        ledger.add(step)
    return ledger, steps


def asked(run, steps, ones):
    why = Why(story_of(run), ones)
    for step in steps:
        why.tracker.see(step)
    return why


def settling_steps(ledger, steps):
    """For each cell, the step from which it stays settled."""
    found = {}
    for number in range(len(steps)):
        new = ledger.after(number).settled_cells & ~ledger.before(number).settled_cells
        found |= {cell: number for cell in range(ledger.total) if new >> cell & 1}
    return [found[cell] for cell in range(ledger.total)]


def examined_by(step):
    """List the combinations whose slacks the step tests. This reads the step itself, and not its ledger."""
    if hasattr(step, "examination"):
        return [step.examination.combination]
    if hasattr(step, "children"):
        return [x.units for x in (step.combination, *step.recorded)]
    note = getattr(step, "note", None)  # Replaying an add, out or gap note tests nothing.
    return [step.state.branch.ones] if note is None or note.kind == "sol" else []


def sightings(story, step):
    for caption in (story.held(), *story.details(step)):
        sets = getattr(caption, "forced", ()), getattr(caption, "excluded", ())
        yield Revealed(caption.scored, caption.moved, *sets)


@pytest.mark.parametrize(("flags", "staged"), CASES)
def test_the_counts_equal_the_cells_at_every_stop(flags, staged):
    for run in runs(flags, staged, 40):
        (ledger, steps), story = kept(run), story_of(run)
        for step in steps:
            for seen in sightings(story, step):
                before, now, _, _, here, waiting = ledger.map_state(step, seen)
                assert now.settled == now.settled_cells.bit_count(), (run.problem.name, step.state.number)
                assert now.checked == now.checked_cells.bit_count()
                assert now.ruled_out == (now.settled_cells & ~now.checked_cells).bit_count()
                assert not now.solution_cells & ~now.checked_cells
                assert not before.settled_cells & ~now.settled_cells
                assert not now.settled_cells & ~ledger.after(step.state.number).settled_cells
                assert not now.solution_cells & ~now.settled_cells
                assert not (here & waiting or (here | waiting) & now.settled_cells)
        assert ledger.after(len(steps) - 1).settled == 2**run.form.n


@pytest.mark.parametrize(("flags", "staged"), CASES)
def test_a_combination_is_checked_once_and_is_then_never_ruled_out(flags, staged):
    for run in runs(flags, staged, 40):
        (ledger, steps), examined = kept(run), set()
        for number, step in enumerate(steps):
            for ones in examined_by(step):
                assert not ledger.before(number).ruled_out_cells >> cells.cell_of(ones, ledger.n) & 1
                examined.add(ones)
            now = ledger.after(number)
            assert {
                cells.ones_of(k, ledger.n) for k in range(ledger.total) if now.checked_cells >> k & 1
            } == examined
            assert now.checked == len(examined)
        assert now.ruled_out == 2**run.form.n - len(examined)


def test_some_combinations_are_counted_by_branch():
    some = cells.SomeCombinations([(), (1,), (1, 3), (2, 3), (70,)], 70)
    branches = [(), (1,), (-1,), (3, -2), (-1, -3, 70), (1, 2)]
    assert list(map(some.count_agreeing, branches)) == [5, 2, 3, 1, 1, 0]


@pytest.mark.parametrize(("flags", "staged"), CASES)
def test_every_combination_has_one_fate_and_brute_force_agrees(flags, staged):
    for run in runs(flags, staged, 15):
        (ledger, steps), form, model = kept(run), run.form, run.form.model
        t = model.stages[-1] if staged else 0
        feasible, answer = brute_force(run.problem, t), run.answer(steps[-1].after, None)
        optimum = (max if model.maximize else min)(feasible.values(), default=None)
        listed, stars = (
            {found.ones for found in answer.solutions},
            ledger.after(len(steps) - 1).solution_cells,
        )
        for cell, number in enumerate(settling_steps(ledger, steps)):
            ones = cells.ones_of(cell, form.n)
            why, x = asked(run, steps, ones), form.user_solution(ones)
            told = why.record(answer.best)
            assert told["step"] == number, (run.problem.name, ones)
            assert (told["fate"] == "solution") == bool(stars >> cell & 1)
            assert (told["fate"] == "infeasible") == (key(x) not in feasible)
            assert told["fate"] != "open" and (told["fate"] == "solution" or ones not in listed)
            if told["fate"] in ("beaten", "tied"):
                assert run.find != "feasible" and (told["fate"] == "tied") == (feasible[key(x)] == optimum)
                assert told["fate"] == "beaten" or run.find == "one"
            broken = [
                str(row.number)
                for row in model.constraints
                if not HOLDS[row.relation](
                    sum(a * x.get(v, 0) for v, a in row.terms.items()), row.rhs + t * row.per_t
                )
            ]
            assert [row for row in told["rows"] if row.isdigit()] == broken
            text = why.text(Best(answer.best))
            first = next((k for k, step in enumerate(steps) if ones in examined_by(step)), None)
            assert f"Step {number} " in text and why.tracker.checked_at == first
            search = r"of the search \(method: [a-z -]+\)"
            ruled_out = re.search(
                rf"Step {number} {search} ruled out this combination without checking it", text
            )
            assert bool(ruled_out) == (first is None)
            assert first is None or re.search(
                rf"Step {first} {search} (first )?checked this combination", text
            )


@pytest.mark.parametrize(
    ("flags", "staged"),
    [
        *((f"--algorithm {method}", False) for method in ("bg", "shift", "best-completion", "look-ahead")),
        ("--within 2 --tests none", False),
        ("--tests none", True),
    ],
)
def test_the_counts_need_no_cells(flags, staged, monkeypatch):
    for run in runs(flags, staged, 20):
        mapped, steps = kept(run)
        with monkeypatch.context() as patch:
            patch.setattr(ledgers, "MOST_MAPPED", -1)
            patch.setattr(ledgers, "_SPACING", 3)
            counted, _ = kept(run)
            assert all(counted.after(k)[:3] == mapped.after(k)[:3] for k in range(len(steps)))


def test_the_steps_that_settle_first():
    assert settling_steps(*kept(run_of("first"))) == [4, 4, 3, 3, 4, 4, 3, 3, 4, 4, 2, 2, 5, 4, 2, 2]
    ledger, steps = kept(run_of("first"))
    assert ledger.map_state(steps[3], Revealed(moved=False, forced=(4,), excluded=(2,))).now[:3] == (3, 7, 5)


def test_a_few_combinations_settle_balas2():
    ledger, steps = kept(run_of("balas2"))
    settled = settling_steps(ledger, steps)
    assert [settled.count(number) for number in range(6)] == [0, 0, 256, 256, 511, 1]
    assert {step.state.branch.ones for step in steps} == {(), (6,), (1, 6), (1, 3, 4)}
    assert ledger.after(5)[:3] == (4, 1024, 1020)


def test_the_kitchen_at_step_10():
    ledger, steps = kept(run_of(KITCHEN, "--find feasible"))
    survey = ledger.map_state(steps[10], Revealed())
    layers = {"★": survey.now.solution_cells, "✗": survey.now.settled_cells, "▪": survey.here_cells}
    layers["○"] = survey.waiting_cells
    drawn = "".join(next(mark for mark, layer in layers.items() if layer >> cell & 1) for cell in range(16))
    assert drawn == "○○✗✗" + "○○★✗" + "✗✗✗✗" + "▪✗✗✗"


@pytest.mark.parametrize(
    ("words", "expected", "status"),
    [
        ("first x1,x2", {"fate": "solution", "step": 5, "rows": []}, 0),
        ("first none", {"fate": "infeasible", "step": 4, "rows": ["1", "2"]}, 0),
        ("first x3,x4", {"fate": "beaten", "step": 3, "rows": []}, 0),
        ("balas2 x1,x3,x4 --find one", {"fate": "tied", "step": 4, "rows": []}, 0),
        ("first x1,x2 --max-steps 3", {"fate": "open", "step": None, "rows": []}, 3),
    ],
)
def test_the_command(command, words, expected, status):
    done = command("why", *words.split(), "--json")
    assert (json.loads(done.stdout), done.exit_code) == (expected, status)


def test_the_command_tells_the_arithmetic_as_typed(command):
    assert command("why", "first", "x3").stdout.splitlines() == [
        "What happened to the combination {x3}?",
        "Here only x3 is 1. Constraint 1 is violated: its left side is 5, but must be at least 6. "
        "The combination also violates constraint 2. "
        "Step 1 of the search (method: implicit enumeration) checked this combination, "
        "but did not record it as a solution. "
        "Step 3 later closed the part of the search tree that contains this combination.",
        "To see step 3 of the search, run: balasviz run first --step 3",
    ]
    problem = "max n + b\nst\nload: 0.5 n + b = 2.5\nbounds\n2 <= n <= 5\ngeneral n\nbinary b\nend"
    for flags in [], ["--algorithm", "shift"]:
        told = command("why", "-", "n=4,b", *flags, input=problem).stdout
        assert "Here n = 4 and b = 1. " in told
        assert "The load constraint is violated: its left side is 2 + 1 = 3, but must be exactly 2.5." in told
    assert "from 2 to 5" in command("why", "-", "n=9", input=problem).stderr


def test_the_command_needs_no_map(command):
    names = [f"x{j}" for j in range(1, 81)]
    problem = f"min {' + '.join(names)}\nst\n{' + '.join(names)} >= 1"
    for flags in [], ["--algorithm", "shift"]:
        told = json.loads(command("why", "-", "x1,x80", "--json", *flags, input=problem).stdout)
        assert told["fate"] == "beaten" and told["step"] is not None
