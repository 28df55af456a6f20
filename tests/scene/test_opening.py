"""The opening screen: the problem as inequalities, its story, and what the method is about to do."""

import re

import pytest
from helpers import ROOT, random_problem
from pictures import replay_of

import balasviz
from balasviz.formats.examples import EXAMPLES, example_options
from balasviz.formats.load import open_source
from balasviz.methods import CATALOGUE
from balasviz.problem.model import model_of
from balasviz.scene.opening import opening_panel
from balasviz.scene.panels import Window
from balasviz.scene.spans import text_of

CAMPUS, TOWN = (open_source(ROOT / "tests" / "data" / f"{name}.txt").problem for name in ("campus", "town"))
ONE_STAGE_METHODS = [method.name for method in CATALOGUE.methods if method.name != "sbg"]


def opening_page(problem, flags="", width=80, height=22):
    window = Window(width, height, is_bare=True)
    return opening_panel(replay_of(problem, flags).opening, window).draw(window)


def opening_text(problem, flags=""):
    return " ".join(" ".join(map(text_of, opening_page(problem, flags, height=200).lines)).split())


def test_campus_opens_with_its_story_and_its_inequalities():
    shown = opening_text(CAMPUS)
    assert shown.startswith("A campus chooses which buildings to fund, with a budget for each of two years.")
    assert "maximise z = 16 Library + 22 Stadium + 12 Solar" in shown
    assert "Year2 3 Library + 6 Stadium + Solar + 2 Parking" in shown and "3 Cafeteria ≤ 11" in shown
    assert "NeedsParking Stadium ≤ Parking" in shown
    assert "Each variable is 0 (no) or 1 (yes), so there are 128 combinations." in shown


@pytest.mark.parametrize(
    ("problem", "flags"),
    [
        *((name, example_options(name)) for name in EXAMPLES if name != "balas2"),
        *(("first", f"--algorithm {method}") for method in ONE_STAGE_METHODS),
        (CAMPUS, ""),
        (TOWN, ""),
    ],
    ids=lambda value: getattr(value, "name", value),
)
def test_the_opening_fits_a_small_window_and_says_what_the_method_will_do(problem, flags):
    assert not opening_page(problem, flags).more
    preview = replay_of(problem, flags).story.preview()
    assert preview and " ".join(preview.split()) in opening_text(problem, flags)


@pytest.mark.parametrize("staged", [False, True])
def test_the_inequalities_on_show_are_the_problem(staged):
    for seed in range(60):
        problem = random_problem(seed, staged)
        replay = replay_of(problem)
        objective, constraints = replay.opening.objective, replay.opening.constraints
        lines = [f"{objective.label} {' '.join(objective.terms[1:])}", "subject to"]
        lines += [("stages " if one.label == "stages" else "") + " ".join(one.terms) for one in constraints]
        lines.append(f"binary {' '.join(replay.run.problem.variables)}")

        before, after = model_of(replay.run.problem), model_of(balasviz.parse("\n".join(lines)))
        assert essentials(after) == essentials(before), lines


def essentials(model):
    """Return what a model means, whichever side of an inequality its terms were typed on."""

    def nonzero(terms):
        return {name: value for name, value in terms.items() if value}

    rows = [(nonzero(one.terms), one.relation, one.rhs, one.per_t) for one in model.constraints]
    rows = [row for row in rows if row[0]]  # A constraint with no variable has no left side to keep.
    return model.maximize, nonzero(model.objective), model.constant, rows, model.stages


def test_integers_and_fixed_variables_are_described():
    problem = "max 2 a + n + b\nst\na + n + b <= 5\nbounds\n1 <= n <= 4\nb = 1\ngeneral n\nbinary a\nend"
    shown = opening_text(problem)
    assert "n is an integer from 1 to 4" in shown and "b is fixed at 1" in shown
    assert "Every other variable is 0 (no) or 1 (yes)." in shown and "8 combinations" in shown


def test_a_huge_problem_is_shown_in_part():
    total = " + ".join(f"x{j}" for j in range(1, 101))
    problem = f"min {total}\nst\n" + "".join(f"x{j} + x{j + 1} >= 0\n" for j in range(1, 51))
    shown = opening_text(problem, "--max-steps 1")
    assert "(40 more terms)" in shown and "and 10 more constraints" in shown
    assert re.search(r"about 1\.3 × 10\^30 combinations", shown)
