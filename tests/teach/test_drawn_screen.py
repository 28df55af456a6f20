"""`lesson --check` reads figures back from the screen. Check that it finds each figure where a student would."""

from dataclasses import replace

from recalculation import Product, example_from, search_cases

from balasviz.scene.canvas import Canvas
from balasviz.scene.layout import Box
from balasviz.teach.drawn_screen import DrawnScreen


def draw(frame, panel="problem", width=100, height=20):
    """Draw one panel as a lesson does, and return what the check can see of it."""
    frame = replace(frame, in_lesson=True)
    canvas, box = Canvas(width, height), Box(0, 0, width, height)
    window = canvas.window(box)
    canvas.draw(panel, box, frame.replay.view.slots(frame)[panel].panel(window), window)
    return DrawnScreen(frame, canvas)


def read(quiz, sight, fact, *arguments):
    return quiz.places()[fact](sight, *arguments)


def spelt(variables):
    return "{" + ", ".join(map(str, variables)) + "}" if variables else None


def test_the_slacks_the_reaches_and_the_sets_of_bg_are_found():
    for example, _, product, steps in search_cases([{"find": "feasible"}], 6, variables=(3, 4)):
        for step in (step for step in steps if step.free):
            quiz = product.quiz(step.number)
            start, first_round = draw(quiz.moment("start")), draw(quiz.moment("round"))
            for i in example.constraints:
                assert read(quiz, start, "y", f"c{i}") == str(step.y[i])
                assert read(quiz, start, "reach", f"c{i}") is None
                assert read(quiz, first_round, "reach", f"c{i}") == str(step.ever.rounds[0].reach[i])
            assert read(quiz, start, "ones") == spelt([f"x{j}" for j in step.ones])
            assert read(quiz, first_round, "F") == spelt(step.ever.rounds[0].forced)
            assert read(quiz, first_round, "G") == spelt(step.ever.rounds[0].excluded)
            for j, v in step.choice.v.items() if step.choice else ():
                assert read(quiz, draw(quiz.moment("choice")), "v", f"x{j}") == str(v)


def test_the_two_slacks_and_the_tapes_of_sbg_are_found():
    for _, _, product, steps in search_cases([{}], 4, staged=True, variables=(3, 4)):
        for step in steps:
            quiz = product.quiz(step.number)
            start = draw(quiz.moment("start"))
            assert read(quiz, start, "y", "c1") == str(step.y_before[1])
            assert read(quiz, start, "ybar", "c1") == str(step.ybar_before[1])
            assert read(quiz, start, "phi") is None
    quiz = Product(example_from([1, 2], [([-1, -1], -2, 1)], stages=(0, 1))).quiz(0)
    assert read(quiz, draw(quiz.moment("start"), "tapes"), "phi") == "gap(1)"


def test_a_figure_counts_only_where_the_panel_has_room_for_it():
    example = example_from([1, 2], [([-1, -1], -side) for side in range(1, 7)])
    quiz = Product(example, tests="reach").quiz(0)
    for height in range(6, 14):
        sight = draw(quiz.moment("start"), height=height)
        for i in example.constraints:
            is_drawn = any(f"c{i}" in line for line in sight.text.splitlines())
            assert read(quiz, sight, "y", f"c{i}") == (str(-i) if is_drawn else None)


def test_the_reach_while_a_unit_stays_is_found():
    example = example_from([1, 2, 3, 5], [([-2, -6, -1, -4], -7), ([-1, -1, -4, -3], -4)])
    quiz = Product(example, algorithm="shift", additions="none").quiz(5)
    for line, reach in ("1", "0"), ("2", "1"):
        sight = draw(quiz.moment("held-reach", "0", line))
        assert read(quiz, sight, "held-reach", "0", line) == reach
