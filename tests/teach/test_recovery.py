"""Work that is not saved outlives the process, and is offered at the next start."""

import os
import signal

import pytest
from helpers import ROOT, run_of
from real_terminal import Terminal
from screens import app_with, source_and_run, stepper, synchronous, using

from balasviz import load
from balasviz.formats.load import open_source
from balasviz.homework.hand.desk import Desk
from balasviz.methods import CATALOGUE
from balasviz.teach.lessons.file import read_built_in
from balasviz.teach.lessons.playing import play
from balasviz.teach.practice import Practice
from balasviz.teach.recovery import (
    RecoveryKeeper,
    Work,
    as_text,
    edited_work,
    left_behind,
    read_work,
    recovery_folder,
)

OFFER = "You have unfinished work"


def copies(folder):
    return [path.read_text("utf-8") for path in sorted(folder.rglob("recovery/*.txt"))]


def kept(terminal, folder, text):
    terminal.until(lambda: any(text in copy for copy in copies(folder)))


@pytest.mark.parametrize("ending", ["SIGKILL", "SIGHUP"])
def test_a_search_by_hand_outlives_its_process(tmp_path, ending):
    with Terminal(tmp_path, "hand", "first") as terminal:
        terminal.sees("by hand")
        terminal.send("12")
        kept(terminal, tmp_path, "x1=1 x2=0")
        terminal.process.send_signal(getattr(signal, ending))
        assert terminal.exit_status() != 0
    with Terminal(tmp_path, "hand", "first") as terminal:
        terminal.sees(OFFER)
        terminal.send("\r", "not saved · 5 nodes, 3 open")
        terminal.send("\x13", "Save your search as")
        terminal.send("\r", "Saved")
        terminal.until(lambda: not copies(tmp_path))
    assert "x1=1 x2=0" in (tmp_path / "first.work.txt").read_text()


def test_text_in_the_editor_outlives_its_process_even_if_it_is_no_problem_yet(tmp_path):
    with Terminal(tmp_path, "run", "first", "--step", 0) as terminal:
        terminal.sees("step 0")
        terminal.send("e", "Standard form")
        terminal.send("3é <= (")
        kept(terminal, tmp_path, "3é <= (")
    with Terminal(tmp_path) as terminal:
        terminal.sees("your changes to first")
        terminal.send("1", "3é <= (")
        terminal.sees("✗ Line 1")


def test_a_search_in_a_lesson_outlives_its_process(tmp_path):
    with Terminal(tmp_path, "lesson", "by-hand") as terminal:
        terminal.sees("page 1 of")
        pages = play(CATALOGUE, read_built_in("by-hand")).pages
        by_hand = next(number for number, page in enumerate(pages, 1) if page.beats[0].is_by_hand)
        for number in range(2, by_hand + 1):
            terminal.send("\x1b[6~", f"page {number} of")
        terminal.sees("Enter search by hand")
        terminal.send("\r", "Esc lesson")
        terminal.send("1")
        kept(terminal, tmp_path, "x1=0")
    with Terminal(tmp_path, "lesson", "by-hand") as terminal:
        terminal.sees("your search in the lesson by-hand")
        terminal.send("\r", "3 nodes, 2 open")
        terminal.sees("Esc lesson")


def test_practice_keeps_its_seed_its_place_and_its_score(tmp_path):
    with Terminal(tmp_path, "practice", "--seed", 1, "--tests", "none") as terminal:
        terminal.sees("start practising")
        terminal.send("\r", "Your turn")
        terminal.send("down\r", "1/1 right")
        kept(terminal, tmp_path, '["down"]')
    with Terminal(tmp_path, "practice") as terminal:
        terminal.sees("your practice on practice-1, at step 0")
        terminal.send("\r", "1/1 right")
        terminal.sees("Which variable does the search branch on?")  # With Test BF, it would ask for F.


def test_two_windows_keep_separate_copies_and_a_copy_in_use_is_not_offered(tmp_path):
    with Terminal(tmp_path, "hand", "first") as one:
        one.sees("by hand")
        one.send("1")
        kept(one, tmp_path, "x1=0")
        with Terminal(tmp_path, "hand", "first") as other:
            other.sees("1 node, 1 open")
            assert OFFER not in other.text
            other.send("4")
            kept(other, tmp_path, "x4=0")
    assert sorted(("x1=0" in copy, "x4=0" in copy) for copy in copies(tmp_path)) == [
        (False, True),
        (True, False),
    ]


def test_work_on_another_problem_is_mentioned_only_once_the_app_has_ended(tmp_path):
    with Terminal(tmp_path, "hand", "first") as terminal:
        terminal.sees("by hand")
        terminal.send("1")
        kept(terminal, tmp_path, "x1=0")
    with Terminal(tmp_path, "hand", "knapsack") as terminal:
        terminal.sees("1 node, 1 open")
        assert "unfinished work" not in terminal.text
        terminal.send("q", "other unfinished work: your search by hand on first")


def test_a_write_that_is_cut_off_leaves_the_earlier_copy_whole(monkeypatch):
    keeper = RecoveryKeeper()
    keeper.keep([Work("editor", "p", "max a")])
    monkeypatch.setattr("os.fsync", lambda _: (_ for _ in ()).throw(OSError(28, "No space left on device")))
    keeper.keep([Work("editor", "p", "max a + b")])
    keeper.close(delete=False)
    assert "No space left" in keeper.trouble
    assert [one.copy.work.text for one in left_behind()[0]] == ["max a"]


def test_any_text_and_name_come_back_unchanged(tmp_path):
    work = Work("editor", 'a\n#\n"b: é', "#\n# kind: 1\n#\n\n東京  ", {"file": "x\u2028y"})
    (tmp_path / "copy.txt").write_text(as_text(work), "utf-8")
    assert read_work(tmp_path / "copy.txt") == work


def leave_behind(name, text):
    recovery_folder().mkdir(parents=True, exist_ok=True)
    (path := recovery_folder() / name).write_text(text, "utf-8")
    return path


@pytest.mark.parametrize(
    ("kind", "shown"),
    [("hand", "5 nodes, 3 open"), ("editor", "# hello"), ("lesson", "3 nodes"), ("practice", "1/1 right")],
)
@synchronous
async def test_stored_copies_of_format_1_open(kind, shown):
    leave_behind("copy.txt", (ROOT / "tests" / "data" / "recovery" / f"{kind}.txt").read_text("utf-8"))
    async with using(app_with()) as user:
        await user.sees(OFFER)
        await user.press("enter")
        await user.sees(shown)


SEARCH = as_text(Work("hand", "mine", "max a + b\na + b <= 1\nwork\nall: branch\na=1\na=0\n"))


@synchronous
async def test_not_now_keeps_a_copy_and_delete_asks_first():
    path = leave_behind("copy.txt", SEARCH)
    async with using(app_with(), (80, 30)) as user:
        await user.sees(OFFER)
        await user.press("down")
        await user.sees("Go to the menu")
        await user.press("n")
        await user.sees("Continue your unfinished work")
        user.app.offer_recovery()
        await user.press("d")
        await user.sees("cannot be undone")
        assert path.exists()
        await user.press("y")
        await user.until(lambda: not list(recovery_folder().iterdir()), "an empty folder")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (SEARCH.replace("format 1", "format 2"), "cannot read copy.txt"),
        (SEARCH[:40], "cannot read copy.txt"),
        (SEARCH.replace("max", "mux"), "cannot be recovered"),
        (SEARCH.replace('"hand"', '"practice"'), "cannot be recovered"),
    ],
)
@synchronous
async def test_a_damaged_or_newer_copy_is_named_and_left_alone(text, message):
    path = leave_behind("copy.txt", text)
    async with using(app_with()) as user:
        if OFFER in user.screen:
            await user.press("enter")
        await user.sees(message)
    assert path.read_text("utf-8") == text


@synchronous
async def test_a_search_from_a_lesson_that_is_gone_opens_by_itself():
    leave_behind("copy.txt", SEARCH.replace('"hand"', '"lesson"\n# page: 3'))
    async with using(app_with()) as user:
        await user.sees(OFFER)
        await user.press("enter")
        await user.sees("not saved · 3 nodes")


def by_hand():
    return app_with(lambda app: app.search_by_hand(Desk(CATALOGUE, open_source("first"))))


@synchronous
async def test_work_that_the_user_drops_is_not_offered_again(data_folder):
    async with using(by_hand()) as user:
        await user.press("1")
        await user.until(lambda: copies(data_folder), "a copy")
        await user.press("q")
        user.burst("y")
        await user.until(lambda: not copies(data_folder), "no copy")


@synchronous
async def test_quitting_a_window_that_is_too_small_to_ask_keeps_the_work(data_folder):
    async with using(by_hand()) as user:
        await user.press("1")
        await user.pilot.resize_terminal(80, 4)
        user.burst("2", "q")
        await user.until(lambda: user.app.return_code == 0, "the end")
    (left,) = left_behind()[0]
    assert left.copy.work.text.endswith("x1=1\n  x1=0\n")


@synchronous
async def test_an_edit_is_still_kept_while_it_runs(data_folder):
    async with using(stepper("first")) as user:
        await user.press("e", "#", "z", "enter")
        await user.until(lambda: copies(data_folder), "a copy")
        await user.press("ctrl+r")
        await user.sees("not saved")
        for _ in range(3):
            user.app._keep_work()
        assert ["\n#z\n" in copy for copy in copies(data_folder)] == [True]


@synchronous
async def test_a_folder_that_cannot_be_written_is_reported_and_stops_nothing(data_folder):
    data_folder.write_text("This file is in the way.")
    async with using(by_hand()) as user:
        await user.press("1")
        await user.sees("cannot keep a copy")


def test_practice_keeps_its_place_if_the_stored_answers_no_longer_fit():
    practice = Practice.resumed(run_of(load("first")), ["what was asked before"], step=3)
    assert (practice.cursor.number, practice.asked.total()) == (3, 0)


@synchronous
async def test_the_latest_practice_that_was_left_is_kept_without_nagging(data_folder):
    for problem in "first", "knapsack":
        async with using(app_with(lambda app, name=problem: app.practise(*source_and_run(name)))) as user:
            await user.press("enter")
            await user.enter("down")
            await user.press("escape")
            await user.until(
                lambda name=problem: (
                    [name in one and "left: true" in one for one in copies(data_folder)] == [True]
                ),
                "one copy",
            )
    async with using(app_with(), (80, 30)) as user:
        await user.sees("Continue your unfinished work")
        assert OFFER not in user.screen
        user.app.offer_recovery()
        await user.press("1")
        practice = user.app.screen.practice
        while not practice.cursor.final:
            practice.submit(practice.waiting[0].question.shown.partition(" (")[0] if practice.waiting else "")
        await user.press("escape")
        assert not copies(data_folder)


@synchronous
async def test_a_file_that_is_newer_than_its_copy_gets_a_warning(tmp_path):
    (file := tmp_path / "m.txt").write_text("max a")
    os.utime(leave_behind("copy.txt", as_text(edited_work("m", "max b", file, None, None))), (1e9, 1e9))
    async with using(app_with(), (200, 24)) as user:
        await user.sees(OFFER)
        await user.press("enter")
        await user.sees("another name")
