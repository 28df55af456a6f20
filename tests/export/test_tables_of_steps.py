"""Tables of steps: people get words and notes, and programs get the cells unchanged."""

import csv
import json

import pytest
from helpers import run_of

from balasviz.explain.standard import column_changes
from balasviz.explain.story import story_of
from balasviz.export.escaping import csv_cell
from balasviz.export.paper.handout import STYLES, blank_worksheet, worked_solution
from balasviz.export.trace import trace_lines
from balasviz.scene.replay import Replay

NOTE = "This note explains the headings."
STORY = "A walker packs a bag."
PROBLEM = f"# {STORY}\nmax 5 tent + 4 lamp + 3 rope\nst\n weight: 4 tent + 3 lamp + 2 rope <= 5"


@pytest.fixture
def plain_words(monkeypatch):
    story = type(story_of(run_of("first")))
    monkeypatch.setattr(story, "move_words", {"IBL": "descend", "DBL": "retreat", "0": "not a move"})
    monkeypatch.setattr(story, "table_note", NOTE)


def traced(run, format):
    return list(trace_lines(story_of(run), run.steps(), format))


@pytest.mark.parametrize("format", ["text", "markdown", "latex"])
def test_people_get_the_moves_in_words_and_the_note(plain_words, format):
    lines, moves = traced(run_of("first"), format), [step.move for step in run_of("first").steps()]
    text = "\n".join(lines)
    assert (text.count("descend"), text.count("retreat")) == (moves.count("IBL"), moves.count("DBL"))
    assert lines[:2] == [NOTE, ""] and "not a move" not in text


def test_programs_get_the_cells_unchanged(plain_words):
    run = run_of("first")
    story, (head, *rows) = story_of(run), csv.reader(traced(run, "csv"))
    assert head == [*story.headings(), "why"]
    assert [row[:-1] for row in rows] == [
        [str(csv_cell(one)) for one in story.cells(step)] for step in run.steps()
    ]
    assert {json.loads(line)["move"] for line in traced(run, "jsonl")} >= {"IBL", "DBL"}


def test_a_text_trace_explains_complemented_variables():
    run = run_of(PROBLEM, "--algorithm additive")
    assert "′" in column_changes(run.form)
    assert " ".join(traced(run, "text")).startswith(column_changes(run.form))


@pytest.mark.parametrize("suffix", [".md", ".tex"])
def test_a_handout_begins_with_the_opening_and_a_worksheet_hides_the_story(plain_words, suffix):
    replay, style = Replay(run_of(PROBLEM)), STYLES[suffix]
    replay.timeline.advance()
    handout = "\n".join(worked_solution(replay, range(replay.timeline.count), style, has_ending=True))
    places = [handout.index(text) for text in (STORY, "The problem", "8 combinations", NOTE, "descend")]
    assert places == sorted(places)
    worksheet = "\n".join(blank_worksheet(replay, style, "Solve it.", 5))
    assert NOTE in worksheet and STORY not in worksheet


@pytest.mark.parametrize("suffix", [".md", ".tex"])
def test_a_handout_and_a_worksheet_explain_complemented_variables_once(suffix):
    replay, style = Replay(run_of(PROBLEM, "--algorithm additive")), STYLES[suffix]
    replay.timeline.advance()
    sentence = style.prose(column_changes(replay.run.form)).removeprefix(r"\smallskip ")
    for parts in worked_solution(replay, range(1), style, False), blank_worksheet(replay, style, "", 5):
        assert "\n".join(parts).count(sentence) == 1
