import random
import re

import pytest
from helpers import LONG
from screens import app_with, source_and_run, stepper, synchronous, using
from textual.widgets import OptionList

from balasviz.homework.hand.desk import Desk
from balasviz.methods import CATALOGUE
from balasviz.teach.lessons.file import read_lesson
from balasviz.teach.lessons.playing import play
from balasviz.teach.lessons.progress import Progress

VIEWS = {
    "bg": ("balas2", ""),
    "sbg": ("parametric", ""),
    "shift": ("balas2", "--algorithm shift --additions 1"),
}


@pytest.mark.parametrize("size", [(80, 24), (120, 36)], ids=str)
@pytest.mark.parametrize(
    ("view", "step", "keys"),
    [("bg", 4, "d right right"), ("sbg", 12, ""), ("sbg", 22, ""), ("shift", 8, "d right right")],
)
def test_snapshot(snap_compare, view, step, keys, size):
    assert snap_compare(stepper(*VIEWS[view], step), press=keys.split(), terminal_size=size)


def test_snapshot_light(snap_compare):
    assert snap_compare(stepper("knapsack", step=1, light=True))


def test_snapshot_home(snap_compare):
    assert snap_compare(app_with())


def test_snapshot_lesson(snap_compare):
    assert snap_compare(
        app_with(lambda app: app.teach(play(CATALOGUE, read_lesson("staging")))), press=["pagedown"] * 9
    )


@pytest.mark.parametrize("view", VIEWS)
@synchronous
async def test_going_back_restores_the_screen(view):
    async with using(stepper(*VIEWS[view], detail=view == "bg")) as user:
        seen = []
        for _ in range(18):
            seen.append(list(user.strips))
            await user.press("right")
        assert len({"".join(strip.text for strip in strips) for strips in seen}) == 18
        for strips in reversed(seen):
            await user.press("pageup")
            assert list(user.strips) == strips


@synchronous
async def test_events_jumps_and_the_answer():
    async with using(stepper("balas2")) as user:
        for keys, expected in [
            ("]", "step 2"),
            ("]", "step 5"),
            ("[", "step 2"),
            ("end", "The optimum is z = 6"),
            ("home", "step 0"),
        ]:
            await user.press(keys)
            await user.sees(expected)
        await user.press("g")
        await user.enter("x")
        await user.sees("expected a number")
        await user.enter("4")
        await user.sees("step 4")
        await user.press("+", "+", "+", "+", "p")
        await user.sees("The answer")


@synchronous
async def test_the_tree_and_the_timeline_lead_to_steps():
    async with using(stepper("balas2", step=5), (120, 36)) as user:
        await user.pilot.click(offset=user.find("x1=0"))
        await user.sees("step 3")
        await user.press("up", "up", "enter")
        await user.sees("step 1")
        await user.pilot.click(offset=(118, 34))
        await user.sees("the end")


@synchronous
async def test_keys_answer_while_end_runs():
    async with using(stepper(LONG, "--tests none")) as user:
        await user.press("end")
        await user.sees("Searching")
        await user.press("home", "right")
        await user.sees("step 1 ")
        await user.press("end", "o", "end", "up", " ")
        await user.enter("7")
        await user.sees("Step limit              7")
        await user.press("enter", "end")
        await user.sees("limit of 7 steps")


@synchronous
async def test_options_change_the_run_and_refuse_bad_mixes():
    async with using(stepper("balas2", "--tests bf")) as user:
        await user.press("o")
        await user.sees("Solutions to find       every optimum")
        await user.press("down", "down", "down", " ")
        await user.enter("2")
        await user.sees("--pairs applies only")
        await user.press("enter", "up", " ")
        await user.sees("[x] Test BF")
        await user.press("down", "down", " ", "enter")
        await user.until(
            lambda: "Test BF + Test GZ" in user.screen and "--pairs applies" not in user.screen, "both tests"
        )
        await user.press("home", " ", "end", "enter")
        await user.until(
            lambda: "Additions" in user.screen and "Branch on" not in user.screen, "the options of shift"
        )
        await user.press("enter")
        await user.sees("· Shifting units")


@synchronous
async def test_what_if_and_back_to_the_original():
    async with using(stepper("balas2")) as user:
        await user.press("b")
        await user.sees("x6  (leaves a total violation of 3), which the search itself chose")
        await user.press("down", "enter")
        await user.sees("branch on (↓): x2")
        await user.press("end")
        await user.sees("{x1, x3, x4}")
        await user.press("escape")
        await user.sees("you lose the choices that you made")
        await user.press("n", "u")
        await user.sees("branch on (↓): x6")


@synchronous
async def test_escape_asks_before_it_drops_a_prepared_run():
    async with using(stepper("balas2", "--find one", step=2)) as user:
        await user.press("escape")
        await user.sees("If you leave this run")
        await user.press("escape")
        await user.sees("step 2")
        await user.press("escape", "y")
        await user.sees("Learn")


@synchronous
async def test_hold_shows_the_start_of_a_step_first():
    async with using(stepper("first", step=2)) as user:
        await user.press("h")
        assert "step 2 · no solution yet" in user.screen and "★" not in user.screen.replace(
            "★ feasible solution", ""
        )
        await user.press("right")
        assert "step 2 · best z = 9" in user.screen
        await user.press("right")
        assert "step 3" in user.screen and "(F)" not in user.screen
        await user.press("right")
        assert "step 3" in user.screen and "forced to 1 (F): x4" in user.screen


@synchronous
async def test_why_not_this_one_by_key_by_click_and_by_cursor():
    async with using(stepper("first"), (80, 26)) as user:
        await user.press("w")
        await user.enter("x9")
        await user.sees("there is no variable x9")
        await user.enter("x3")
        await user.sees("Step 3")
        assert "step 3" in user.screen and "the combination {x3}?" in user.screen
        x, y = user.find("1  1  │      ▪")
        await user.pilot.click(offset=(x + 13, y))
        await user.sees("{x1, x2} is a feasible solution")
        await user.press("down", "enter")
        await user.sees("the combination {x2}?")
        await user.press("escape")
        assert "What happened" not in user.screen and "you leave" not in user.screen


@synchronous
async def test_what_is_typed_before_a_prompt_has_opened_is_kept():
    async with using(stepper("first")) as user:
        user.burst(*"wx3,x4")
        await user.sees(" x3,x4")
        await user.press("enter")
        await user.sees("the combination {x3, x4}?")


@synchronous
async def test_why_can_be_asked_and_given_up_in_a_long_run():
    async with using(stepper(LONG, "--tests none")) as user:
        await user.press("w")
        await user.enter("x40")
        await user.sees("Looking for that combination")
        await user.press("escape", "w")
        await user.enter(",".join(f"x{j}" for j in range(1, 21)))
        await user.sees("Esc return to your step")
        assert "step 20 " in user.screen


@synchronous
async def test_s_turns_the_problem_into_its_standard_form_and_back():
    async with using(stepper("first", step=3)) as user:
        before = user.screen
        await user.press("s")
        assert "-2 -4 -5 -1 ≤ -6" in " ".join(user.screen.split()) and "Branch tree" in user.screen
        await user.press("s")
        assert user.screen == before


@synchronous
async def test_adding_a_stage():
    async with using(stepper("parametric", step=2)) as user:
        await user.press("a")
        await user.enter("7")
        await user.sees("between 0 and 2")
        await user.enter("1/2")
        await user.sees("stage 1 of 4")
        assert "step 2" in user.screen
        await user.press("end")
        await user.sees("constraint 2 ≤ -3 ")


@synchronous
async def test_two_runs_side_by_side():
    async with using(stepper("balas2")) as user:
        await user.press("c")
        await user.press("down", "down", " ", " ", "enter")
        await user.sees("Tests                   none")
        await user.press("enter")
        await user.sees("The two runs first differ at this step")
        assert "then backtrack" in user.screen and "then go down" in user.screen


@synchronous
async def test_names_are_never_markup():
    async with using(
        stepper("max 2 x[i] + x[/] + `[b]\x1b`\nst\nr[bold]: x[i] + x[/] <= 1"), (120, 36)
    ) as user:
        for key in "right", "s", "n", "escape", "e":
            await user.press(key)
            assert all(name in user.screen for name in ("x[i]", "x[/]", "r[bold]", "[b]\\x1b"))
            assert "\x1b" not in user.screen


@synchronous
async def test_a_small_window_says_so():
    async with using(stepper("balas2"), (50, 12)) as user:
        await user.sees("too small: 50×12")
        await user.pilot.resize_terminal(80, 24)
        await user.sees("Branch tree")
        assert "too small" not in user.screen


@synchronous
async def test_animation_never_holds_up_a_key():
    async with using(stepper(*VIEWS["shift"], motion=True)) as user:
        screen = user.app.screen
        screen.action_forward()
        screen.action_forward()
        assert (screen.cursor.number, screen.motion.frame.number) == (2, 2)
        screen.action_back()
        assert (screen.cursor.number, screen.motion.frame.number, screen.motion.backwards) == (1, 2, True)
        await user.press("m", "right")
        assert screen.motion is None


@synchronous
async def test_the_editor_checks_runs_and_saves(tmp_path):
    path, other = tmp_path / "mine.txt", tmp_path / "other"
    path.write_text("max a + b\nst\na + b <= 1\nall variables binary\n")
    other.write_text(mps := "NAME x\nROWS\n N obj\nCOLUMNS\n a obj 1\nENDATA\n")
    async with using(stepper(path)) as user:
        await user.press("e", "end", " ", "+")
        await user.sees("Line 2, column 1: expected a number or a variable")
        await user.press("3", "c")
        await user.sees("minimize -a - b - 3 c")
        await user.press("escape")
        await user.sees("Do you want to lose them?")
        await user.press("n", "ctrl+s")
        await user.enter(str(other))
        await user.sees("in a different")
        await user.enter(str(path))
        await user.sees("Replace it?")
        assert "3c" not in path.read_text()
        await user.press("y", "ctrl+r", "end")
        await user.sees("The optimum is z = 4")
    assert "3c" in path.read_text() and other.read_text() == mps


@synchronous
async def test_unsaved_text_is_not_lost_on_quitting():
    async with using(app_with()) as user:
        await user.pilot.click(offset=user.find("Type your own problem"))
        await user.press("#", "ctrl+r")
        await user.sees("not saved")
        await user.press("q")
        await user.sees("Do you want to lose them?")


@synchronous
async def test_a_picked_file_reloads_when_it_changes(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.txt").write_text("max apple\nall variables binary")
    async with using(app_with()) as user:
        await user.pilot.click(offset=user.find("Open a problem file"))
        await user.sees("mine.txt")
        await user.press("tab", "down", "enter")
        await user.sees("apple")
        (tmp_path / "mine.txt").write_text("max pear + \n")
        await user.sees("cannot be read")
        (tmp_path / "mine.txt").write_text("max banana\nall variables binary")
        await user.sees("banana")


@synchronous
async def test_exporting_the_screen_and_the_tree(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    async with using(stepper("balas2", step=2)) as user:
        for name, expected in ("a.screen.svg", "Branch&#160;tree"), ("a.dot", "1 -> 2"):
            await user.press("x")
            await user.enter(name)
            await user.sees(f"Wrote {name}")
            assert expected in (tmp_path / name).read_text()
    assert "1 -> 3" not in (tmp_path / "a.dot").read_text()


KEYS = (
    "right right right left up down home end tab enter enter escape escape pagedown "
    "shift+right ctrl+e ctrl+r ctrl+s backspace ] [ + - ? a b c d e g h i m n o p r s t u v w x z 1 2"
)


def lesson_at(app, name, page):
    Progress().save(name, page)
    app.teach(play(CATALOGUE, read_lesson(name)))


OPENINGS = {
    **{view: lambda app, view=view: app.step_through(*source_and_run(*VIEWS[view])) for view in VIEWS},
    "home": None,
    "long": lambda app: app.step_through(*source_and_run(LONG, "--algorithm sbg --tests bf")),
    "lesson": lambda app: app.teach(play(CATALOGUE, read_lesson("parametric"))),
    "practice": lambda app: app.practise(*source_and_run("budget")),
    "hand": lambda app: app.search_by_hand(Desk(CATALOGUE, source_and_run("knapsack")[0])),
    "best completion": lambda app: app.step_through(*source_and_run("cover", "--algorithm best-completion")),
    "look-ahead practice": lambda app: app.practise(*source_and_run("look-ahead", "--algorithm look-ahead")),
    "lesson by hand": lambda app: lesson_at(app, "by-hand", 4),
    "whole problem": lambda app: lesson_at(app, "staging", 25),
}


@pytest.mark.parametrize("opening", OPENINGS)
@synchronous
async def test_random_keys_and_resizes(opening, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rng = random.Random(opening)
    async with using(app_with(OPENINGS[opening], motion=True)) as user:
        for _ in range(150):
            if rng.random() < 0.06:
                await user.pilot.resize_terminal(rng.randint(55, 140), rng.randint(16, 45))
            await user.press(rng.choice(KEYS.split()))
            assert user.app.is_running


@pytest.mark.parametrize(
    ("entry", "keys", "shown"),
    [
        ("one search is reused", "", "hike · Staging (SBG)"),
        (" examples ", "down down enter", "knapsack · Implicit enumeration (BG)"),
        ("Enumeration", "", "page 1 of"),
        (" lessons ", "down down down enter", "Raise the budget"),
        ("predict its steps", "end enter enter", "Your turn"),
        ("Make a worksheet", "", "balasviz mark"),
        ("Make slides", "", "balasviz site"),
    ],
)
@synchronous
async def test_the_home_screen_leads_everywhere_and_survives_random_keys(
    entry, keys, shown, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "enumeration").write_text("A student's notes, and no lesson.")
    monkeypatch.setattr("random.randrange", lambda _: 3160)  # the fresh problem's seed
    async with using(app_with()) as user:
        await user.pilot.click(offset=user.find(entry))
        await user.drawn()
        await user.press(*keys.split())
        await user.sees(shown)
        await user.press(*random.Random(entry).choices(KEYS.split(), k=8))
        assert user.app.is_running


@pytest.mark.parametrize("key", "ocen?gxwb")
@synchronous
async def test_a_screen_can_be_closed_as_soon_as_it_is_opened(key, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    async with using(stepper("balas2")) as user:
        for closing in "escape", "enter":
            user.burst(key, closing, key, "down", closing)
            await user.pilot.pause(0.2)
            await user.drawn()
            assert user.app.is_running


@synchronous
async def test_keys_after_quit_open_nothing(monkeypatch):
    async with using(stepper("balas2")) as user:
        monkeypatch.setattr(user.app, "exit", lambda: None)
        user.burst("q", "q", "o", "e")
        await user.pilot.pause(0.2)
        assert len(user.app.screen_stack) == 2


@pytest.mark.parametrize("width", [*range(76, 84), *range(116, 124)])
@synchronous
async def test_the_key_line_is_whole_in_ascii(width):
    async with using(stepper("first", step=2, ascii=True), (width, 30)) as user:
        await user.drawn()
        assert user.screen.rstrip().endswith("q quit")


@synchronous
async def test_a_title_that_gives_way_says_so():
    async with using(
        app_with(lambda app: app.practise(*source_and_run("best-completion", "--algorithm best-completion")))
    ) as user:
        await user.press("enter")
        await user.sees("… 0/0 right")


@synchronous
async def test_a_window_that_is_too_small_takes_no_key_but_quit():
    async with using(app_with(), (80, 4)) as user:
        await user.press("pagedown", "down", "end", "enter", "?")
        await user.pilot.resize_terminal(80, 24)
        await user.sees("Do homework")
        assert user.app.screen.query_one("OptionList").highlighted_option.id == "first"
        await user.pilot.resize_terminal(80, 4)
        user.burst("q")
        await user.until(lambda: user.app.return_code == 0, "the end")


@pytest.mark.parametrize("typed", ['"{}"', "'{}'", "escaped", "address"])
@synchronous
async def test_the_open_dialog_takes_a_path_as_a_file_manager_gives_it(tmp_path, typed):
    (path := tmp_path / "my plan (2).txt").write_text("max a + b\na + b <= 1")
    special = {"escaped": re.sub(r"([ ()])", r"\\\1", str(path)), "address": path.as_uri()}
    async with using(app_with()) as user:
        menu = user.app.screen.query_one(OptionList)
        menu.highlighted = next(
            k for k, one in enumerate(menu.options) if "Open a problem file" in str(one.prompt)
        )
        await user.press("enter")
        await user.sees("Which file has the problem?")
        await user.enter(special.get(typed) or typed.format(path))
        await user.sees("my plan (2) ·")


@synchronous
async def test_a_run_opens_on_its_problem_and_can_return_there():
    async with using(stepper("first", step=None)) as user:
        opening = user.screen
        assert "A baker can buy" in opening and "Branch tree" not in opening
        await user.press("right")
        assert "step 0" in user.screen and "Branch tree" in user.screen
        await user.press("left")
        assert user.screen == opening
        await user.press("enter", "right")
        assert "step 1" in user.screen


@synchronous
async def test_a_notice_stands_on_the_opening_screen_and_covers_nothing():
    async with using(stepper("max a + b\na + b <= 1", step=None)) as user:
        assert "Note: " in user.screen and not user.app._notifications


@synchronous
async def test_v_goes_round_the_views_and_stepping_goes_on_in_each():
    titles = ["Tree (all stages)", "Maximise value", "All 16 combinations", "new tape Ψ"]
    async with using(stepper("hike"), (120, 36)) as user:
        for number, title in enumerate(titles, 1):
            await user.press("v", "right")
            others = [one for one in titles if one != title and (title, one) != (titles[3], titles[0])]
            assert title in user.screen and not any(one in user.screen for one in others)
            assert f"step {number} " in user.screen
        await user.press("v")
        assert all(title in user.screen for title in titles)


@synchronous
async def test_a_view_that_the_method_lacks_gives_the_overview():
    async with using(
        app_with(lambda app: app.step_through(*source_and_run("first"), 2, view="method"))
    ) as user:
        await user.sees("All 16 combinations")
        assert "Branch tree" in user.screen


@synchronous
async def test_the_help_begins_with_the_panels_on_the_screen():
    async with using(stepper("hike", step=3), (120, 36)) as user:
        await user.press("v", "?")
        assert user.screen.index("What this screen shows") < user.screen.index("The branch tree shows")
        assert user.screen.index("The branch tree shows") < user.screen.index("Keys for stepping")
        assert "The problem is a table" not in user.screen


@synchronous
async def test_a_stage_marks_the_nodes_that_it_adds_and_keeps_the_numbers_of_the_others():
    async with using(stepper("hike", step=14), (120, 36)) as user:
        await user.sees("forced (new)")
        assert user.screen.count("(new)") == 2  # One is in the legend.
        await user.press("right", "right")  # Stage 3 now replays the way to the node of step 2.
        assert "forced (new)" not in user.screen and re.search(r"▶ 2 ├ tent = 1", user.screen)
