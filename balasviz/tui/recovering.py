"""Offer the work that an earlier window left unsaved, and open it again."""

import os
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from textual.screen import Screen

from balasviz.engine.options import Options
from balasviz.methods import CATALOGUE
from balasviz.problem.errors import InputError, counted, fault_of, list_in_words, printable
from balasviz.teach.recovery import Kind, LeftBehind, RecoveryKeeper, Work, left_behind, recovery_folder
from balasviz.tui.base import Action, Host

if TYPE_CHECKING:
    from balasviz.formats.load import Source
    from balasviz.homework.hand.desk import Desk

_QUESTION = """balasviz · You have unfinished work

When you used balasviz before, you stopped without finishing or saving
some work. A copy was kept. Do you want to continue where you stopped?
"""
# If the user recovers nothing, the command goes on in this way. The keys are the kinds of work that it wanted.
_INSTEAD: dict[Kind | None, str] = {
    None: "Go to the menu",
    "hand": "Open the problem that you asked for, without this work",
    "editor": "Open the problem that you asked for, without your changes",
    "lesson": "Open the lesson without your earlier search",
    "practice": "Start the practice from the first step",
}
_MOST_OFFERED = 9  # Each copy that is offered has a digit as its key.


class Wanted(NamedTuple):
    """Says which recovery copies to offer for a command. None stands for any kind, or any name."""

    kind: Kind | None = None
    name: str | None = None
    options: Options | None = None  # These are used to run a problem that is recovered from the editor.
    includes_left_practice: bool = True  # If so, practice that the user left on purpose is offered too.


def describe(item: LeftBehind) -> str:
    from balasviz.formats.work import count_search_lines

    work = item.copy.work
    page, moves = work.details.get("page"), counted(count_search_lines(work.text), "move")
    what = {
        "hand": f"your search by hand on {work.name}, after {moves}",
        "editor": f"your changes to {work.name}",
        "lesson": f"your search in the lesson {work.name}, page {page + 1 if isinstance(page, int) else '?'}",
        "practice": f"your practice on {work.name}, at step {work.details.get('step')}",
    }
    return printable(f"{what[work.kind]} ({item.written:%d %b, %H:%M})")


def reminders(wanted: Wanted) -> list[str]:
    """Return a reminder of the newest unsaved work that is of the wanted kind but has another name, if there is any."""
    for item in left_behind()[0]:
        work = item.copy.work
        if work.kind == wanted.kind and wanted.name not in (None, work.name) and not work.was_left:
            return [
                f"You have other unfinished work: {describe(item)}. To continue it, run balasviz with no command."
            ]
    return []


def _overwrite_warning(item: LeftBehind) -> str:
    file = item.copy.work.details.get("file")
    with suppress(OSError, TypeError, ValueError):
        if file and os.path.getmtime(file) > item.written.timestamp():
            advice = "To keep both versions, save your work under another name."
            return f"The file {file} is newer than the work that you have just recovered. {advice}"
    return ""


@dataclass
class RecoveryOffer:
    host: Host
    keeper: RecoveryKeeper  # This takes over the copy that is recovered.
    push: Callable[..., object]  # This opens a screen.
    wanted: Wanted
    otherwise: Action  # This is called if nothing is recovered.
    _offered: list[LeftBehind] = field(default_factory=list)

    def ask(self) -> None:
        """Ask whether to recover, keep or delete the wanted copies of unsaved work. With none, call `otherwise`."""
        kind, name = self.wanted.kind, self.wanted.name
        found, unreadable = left_behind()
        found = [item for item in found if self.wanted.includes_left_practice or not item.copy.work.was_left]
        of_this_kind = [item for item in found if kind in (None, item.copy.work.kind)]
        self._offered = [item for item in of_this_kind if name in (None, item.copy.work.name)][:_MOST_OFFERED]
        if unreadable and kind is None:
            names = list_in_words([path.name for path in unreadable])
            why = "Such a copy is either damaged, or from a newer version of balasviz."
            self.host.tell(
                f"Some unfinished work is kept in {recovery_folder()}, but balasviz cannot read {names}. {why}"
            )
        if not self._offered:
            self.otherwise()
            return
        from balasviz.tui.dialogs import Picker

        choices = {str(k): f"{k}  Continue {describe(item)}" for k, item in enumerate(self._offered, 1)}
        choices |= {"n": "n  Not now, but keep this work", "d": "d  Delete this work"}
        explanations = {
            str(k): f"Open {describe(item)}, just as you left it." for k, item in enumerate(self._offered, 1)
        }
        explanations["n"] = (
            f"{_INSTEAD[kind]}. To continue the unfinished work later, run balasviz with no command."
        )
        explanations["d"] = (
            "Delete all the unfinished work in this list. Files that you saved are not affected."
        )
        picker = Picker(_QUESTION, choices, explanations=explanations)
        picker.styles.align_vertical = "middle"  # There may be no screen behind this dialog to keep in view.
        self.push(picker, lambda picked: self._act_on(picked[0] if picked else "n"))

    def _act_on(self, answer: str) -> None:
        """Act on the user's answer: "d" deletes the copies if confirmed, "n" keeps them, a digit recovers one."""
        if answer == "d":
            what = list_in_words(map(describe, self._offered), most=3)
            question = f"Delete {what}? This cannot be undone."
            self.host.confirm(question, self._delete, otherwise=self.ask)
        elif answer == "n" or not self._recover(self._offered[int(answer) - 1]):
            self.otherwise()

    def _delete(self) -> None:
        """Delete the offered copies that no other window is using, and carry on without recovering anything."""
        for copy, _ in self._offered:
            if copy.claim():
                copy.delete()
        self.otherwise()

    def _recover(self, offered: LeftBehind) -> bool:
        """Lock a recovery copy and open its work. Return whether that succeeded; if not, tell the user why."""
        # Another window may have carried on with this copy while the question was open, so look again.
        found = next((item for item in left_behind()[0] if item.copy.path == offered.copy.path), None)
        if not (found and found.copy.claim()):
            self.host.tell("That work has already been opened, or deleted, in another balasviz window.")
            return False
        copy = found.copy
        if warning := _overwrite_warning(found):
            self.host.tell(warning)
        try:
            copy.work = self._open(copy.work)
        except (InputError, LookupError, TypeError, ValueError, AttributeError) as error:
            copy.release()
            cause = fault_of(error).cause if isinstance(error, InputError) else "the copy is damaged"
            advice = f"You can still read the copy in a text editor: {copy.path}"
            self.host.tell(f"The work cannot be recovered: {cause.rstrip('.')}. {advice}")
            return False
        self.keeper.adopt(copy)
        return True

    def _open(self, work: Work) -> Work:
        """Open the screen for this kind of work. Return the work that its recovery copy stands for from now on."""
        if work.kind == "editor":
            from balasviz.tui.editor import EditorScreen

            self.push(EditorScreen.recovered(work), partial(self._run_edited, work))
        elif work.kind == "practice":
            from balasviz.tui.practice import PracticeScreen

            self.push(PracticeScreen.recovered(work))
        elif work.kind == "lesson" and (screen := _lesson_screen(work)):
            self.push(screen)
        else:  # A search is still worth having if its lesson has been moved or changed.
            desk = _recovered_desk(work, work.name if work.kind == "hand" else "lesson")
            self.host.search_by_hand(desk)
            return Work("hand", desk.source.problem.name, "")
        return work

    def _run_edited(self, work: Work, source: "Source | None") -> None:
        """Step through `source`, which the editor of the recovered `work` returned. If it cannot run, edit it again."""
        if not source:
            return
        try:
            run = CATALOGUE.prepare(source.problem, self.wanted.options or Options())
        except InputError as error:
            self.host.tell(str(error))
            self.wanted = Wanted()  # The command's options may be what failed.
            self._open(work._replace(text=source.text))
        else:
            self.host.step_through(source, run)


def _recovered_desk(work: Work, name: str) -> "Desk":
    """Rebuild a search by hand from its recovery copy, and mark it as unsaved. `name` is given to its problem."""
    from balasviz.formats.load import from_text
    from balasviz.homework.hand.desk import Desk

    desk = Desk(CATALOGUE, from_text(work.text, name), bool(work.details.get("relaxation")))
    desk.file.saved_text = ""
    desk.file.suggestion = str(work.details.get("file") or desk.file.suggestion)
    return desk


def _lesson_screen(work: Work) -> Screen[Any] | None:
    """Return the lesson's screen with the recovered search by hand, or None if its page no longer has that problem."""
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
    desk = _recovered_desk(work, problem.name)
    is_the_same = canonical_form(problem) == canonical_form(desk.source.problem)
    return LessonScreen(lesson, recovered=(page, desk)) if is_the_same else None
