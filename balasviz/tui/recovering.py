"""Offer the work that an earlier window left unsaved, and open it again."""

import os
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from textual.screen import Screen

from balasviz.engine.options import Options
from balasviz.methods import CATALOGUE
from balasviz.problem.errors import InputError, counted, fault_of, list_in_words, printable
from balasviz.teach.recovery import Copy, Keeper, Kind, LeftBehind, Work, left_behind, recovery_folder
from balasviz.tui.host import Host

if TYPE_CHECKING:
    from balasviz.formats.load import Source
    from balasviz.homework.hand.desk import Desk

_QUESTION = "You have unfinished work from an earlier time. Do you want to carry on with it?"
_MOST_OFFERED = 9  # Each has a digit as its key.


class Wanted(NamedTuple):
    """The recovery copies that suit a command. None stands for any kind, or any name."""

    kind: Kind | None = None
    name: str | None = None
    options: Options | None = None  # These are used to run a problem that is recovered from the editor.
    left: bool = True  # Whether to offer practice that the user left on purpose.


def describe(one: LeftBehind) -> str:
    from balasviz.formats.work import count_search_lines

    work = one.copy.work
    page, moves = work.details.get("page"), counted(count_search_lines(work.text), "move")
    what = {
        "hand": f"your search by hand of {work.name}, with {moves}",
        "editor": f"your changes to {work.name}",
        "lesson": f"your search in the lesson {work.name}, page {page + 1 if isinstance(page, int) else '?'}",
        "practice": f"your practice on {work.name}, at step {work.details.get('step')}",
    }
    return printable(f"{what[work.kind]} ({one.written:%d %b, %H:%M})")


def _warning(one: LeftBehind) -> str:
    """Warn if saving the recovered work could replace a later version of it."""
    file = one.copy.work.details.get("file")
    with suppress(OSError, TypeError, ValueError):
        if file and os.path.getmtime(file) > one.written.timestamp():
            return f"{file} has changed since this copy was made. To keep both versions, save under another name."
    return ""


class Offer:
    """Ask which recovery copy to carry on with, and open it. Call `otherwise` if none is recovered."""

    def __init__(
        self,
        host: Host,
        keeper: Keeper,
        push: Callable[..., object],
        wanted: Wanted,
        otherwise: Callable[[], None],
    ) -> None:
        self._host, self._keeper, self._push = host, keeper, push
        self._wanted, self._otherwise = wanted, otherwise
        self._offered: list[LeftBehind] = []

    def make(self) -> None:
        (found, unreadable), kind, name = left_behind(), self._wanted.kind, self._wanted.name
        found = [one for one in found if self._wanted.left or not one.copy.work.was_left]
        of_this_kind = [one for one in found if kind in (None, one.copy.work.kind)]
        self._offered = [one for one in of_this_kind if name in (None, one.copy.work.name)][:_MOST_OFFERED]
        if unreadable and kind is None:
            names = list_in_words([path.name for path in unreadable])
            self._host.tell(f"This version of balasviz cannot read {names} in {recovery_folder()}.")
        if not self._offered:
            self._otherwise()
            if others := [one for one in of_this_kind if not one.copy.work.was_left]:
                self._host.tell(f"To recover {describe(others[0])}, start balasviz with no command.")
            return
        them = "it" if len(self._offered) == 1 else "them"
        choices = {str(k): f"{k}  Recover {describe(one)}" for k, one in enumerate(self._offered, 1)}
        choices |= {"n": f"n  Not now, but keep {them}", "d": f"d  Delete {them}"}
        from balasviz.tui.dialogs import Picker

        self._push(Picker(_QUESTION, choices), lambda picked: self._chosen(picked[0] if picked else "n"))

    def _chosen(self, answer: str) -> None:
        from balasviz.tui.dialogs import Confirm

        if answer == "d":
            copies = counted(len(self._offered), "piece")
            question = Confirm(f"Delete {copies} of unsaved work? This cannot be undone.")
            self._push(question, lambda yes: self._delete() if yes else self.make())
        elif answer == "n" or not self._recover(self._offered[int(answer) - 1].copy):
            self._otherwise()

    def _delete(self) -> None:
        for copy, _ in self._offered:
            if copy.claim():
                copy.delete()
        self._otherwise()

    def _recover(self, offered: Copy) -> bool:
        # Another window may have carried on with this copy while the question was open, so look again.
        found = next((one for one in left_behind()[0] if one.copy.path == offered.path), None)
        if not (found and found.copy.claim()):
            self._host.tell("Another window has recovered that work already.")
            return False
        copy = found.copy
        if warning := _warning(found):
            self._host.tell(warning)
        try:
            copy.work = self._open(copy.work)
        except (InputError, LookupError, TypeError, ValueError, AttributeError) as error:
            copy.release()
            cause = fault_of(error).cause if isinstance(error, InputError) else "its first lines are damaged"
            self._host.tell(f"The work cannot be recovered: {cause}. Its text is still in {copy.path}")
            return False
        self._keeper.adopt(copy)
        return True

    def _open(self, work: Work) -> Work:
        """Open the screen for this work. Return the work as it is kept from now on."""
        if work.kind == "editor":
            from balasviz.tui.editor import EditorScreen

            self._push(EditorScreen.recovered(work), partial(self._run, work))
        elif work.kind == "practice":
            from balasviz.tui.practice import PracticeScreen

            self._push(PracticeScreen.recovered(work))
        elif work.kind == "lesson" and (screen := _lesson_screen(work)):
            self._push(screen)
        else:  # A search is still worth having if its lesson has been moved or changed.
            self._host.search_by_hand(desk := _desk(work, work.name if work.kind == "hand" else "lesson"))
            return Work("hand", desk.source.problem.name, "")
        return work

    def _run(self, work: Work, source: "Source | None") -> None:
        if not source:
            return
        try:
            run = CATALOGUE.prepare(source.problem, self._wanted.options or Options())
        except InputError as error:
            self._host.tell(str(error))
            self._wanted = Wanted()  # The command's options may be what failed.
            self._open(work._replace(text=source.text))
        else:
            self._host.step_through(source, run)


def _desk(work: Work, name: str) -> "Desk":
    from balasviz.formats.load import from_text
    from balasviz.homework.hand.desk import Desk

    desk = Desk(CATALOGUE, from_text(work.text, name), bool(work.details.get("relaxation")))
    desk.file.saved_text = ""
    desk.file.suggestion = str(work.details.get("file") or desk.file.suggestion)
    return desk


def _lesson_screen(work: Work) -> Screen[Any] | None:
    """Return None if the lesson no longer has this search on that page."""
    from balasviz.homework.marking import canonical_form
    from balasviz.teach.lessons.file import read_lesson
    from balasviz.teach.lessons.playing import play
    from balasviz.tui.lesson import LessonScreen

    page = int(work.details["page"])
    try:
        lesson = play(CATALOGUE, read_lesson(work.name))
        problem = lesson.pages[page].source.problem
    except (InputError, IndexError):
        return None
    desk = _desk(work, problem.name)
    is_the_same = canonical_form(problem) == canonical_form(desk.source.problem)
    return LessonScreen(lesson, recovered=(page, desk)) if is_the_same else None
