"""Stepping, seeking, holding and answering, with no screen."""

import threading

import highspy
from helpers import LONG, run_of

from balasviz.methods import CATALOGUE
from balasviz.methods.enumeration.bg import WHAT_IF
from balasviz.methods.enumeration.sbg import ADD_STAGE
from balasviz.scene.cursor import Cursor
from balasviz.scene.playback import Playback
from balasviz.scene.replay import Replay
from balasviz.teach.lessons.file import read_lesson
from balasviz.teach.lessons.playing import play
from balasviz.teach.lessons.reading import Reading
from balasviz.tui.runner import Runner


def opened(problem, flags=""):
    told = []
    playback = Playback(Replay(run_of(problem, flags)), detail=False, tell=told.append)
    playback.open(playback.replay)
    return playback, told


def test_a_seek_waits_for_the_search():
    playback, _ = opened(LONG, "--tests none")
    playback.go(3000)
    assert playback.seek and playback.cursor.number < 3000
    playback.replay.timeline.advance(playback.steps_wanted)
    assert playback.poll() and (playback.cursor.number, playback.seek) == (3000, None)


def test_a_seek_past_the_end_says_so():
    playback, told = opened("balas2")
    playback.go(99)
    assert playback.cursor.final and told == ["There is no such step. The run ends with step 5."]


def test_hold_shows_the_starting_state_first():
    cursor, seen = Cursor(Replay(run_of("balas2")), hold=True), []
    cursor.go(2)
    for _ in range(3):
        seen.append((cursor.number, cursor.frame().caption.held, cursor.frame().scores.best))
        cursor.forward()
    assert seen == [(2, True, None), (2, False, 6), (3, True, 6)]
    assert cursor.back() and cursor.back() and (cursor.number, cursor.frame().caption.held) == (2, False)


def test_two_what_ifs_keep_the_original():
    playback, _ = opened("first")
    original = playback.replay
    assert playback.offer(ADD_STAGE) is None
    for name in "x1", "x4":
        playback.try_out(WHAT_IF, playback.offer(WHAT_IF).read(name))
        playback.forward()
    assert playback.cursor.frame().step.state.branch.ones == (1, 4)
    playback.switch_runs()
    assert (playback.replay, playback.cursor.number, playback.is_what_if) == (original, 0, False)


def test_a_lesson_is_read_with_no_screen():
    reading = Reading(play(CATALOGUE, read_lesson("staging")), number=2)
    reading.submit("")
    reading.submit("4")
    assert (reading.number, reading.scene().frame.number) == (2, 0)
    reading.submit("-3")
    assert (reading.number, reading.scene().frame.number) == (2, 1)
    reading.turn(99)
    reading.submit("")
    assert reading.finished and "0 of 1 question" in reading.final_message()


def test_a_lesson_shows_what_restarting_costs_without_claiming_it(command, tmp_path):
    (tmp_path / "mine.md").write_text("# Mine\n## One\n<!-- problem: parametric; step: end; show: result -->")
    assert "total 8 6" in " ".join(command("lesson", "--print", tmp_path / "mine.md").stdout.split())


def test_the_search_thread_stops_the_workers_of_highs(monkeypatch):
    threads, reset, ended = [], highspy.Highs.resetGlobalScheduler, threading.Event()

    def noted(blocking):
        reset(blocking)
        threads.append(threading.current_thread())
        ended.set()

    monkeypatch.setattr(highspy.Highs, "resetGlobalScheduler", noted)
    replay = Replay(run_of("balas2", "--tests surrogate"))
    Runner(replay).search_up_to(100)
    assert ended.wait(60) and replay.timeline.finished and threading.current_thread() not in threads
