"""The stepper, which plays a run and adds the keys that change, compare or export it."""

import os
from pathlib import Path

from textual.binding import Binding

from balasviz.engine.options import STAGES, read_items
from balasviz.engine.run import Run
from balasviz.explain.standard import standard_text
from balasviz.explain.why import Contradiction
from balasviz.formats.load import Source, open_source
from balasviz.formats.writers import write_text
from balasviz.methods import CATALOGUE
from balasviz.problem.combination import asked_combination
from balasviz.problem.errors import InputError
from balasviz.problem.numbers import read_number
from balasviz.problem.standard import Integers
from balasviz.scene.replay import Replay
from balasviz.scene.views import OVERVIEW, view_after
from balasviz.teach.recovery import Work, edited_work
from balasviz.tui.base import Keys
from balasviz.tui.player import PlayerScreen
from balasviz.tui.reader import ReaderScreen

_EXPERIMENTS = {each.key: each for method in CATALOGUE.methods for each in method.experiments}


def _file_version(path: Path | None) -> tuple[int, int] | None:
    """Return the file's modification time and size, which show when it changes. Return None if there is no file."""
    try:
        status = os.stat(path) if path else None
    except OSError:
        return None
    return (status.st_mtime_ns, status.st_size) if status else None


class StepperScreen(PlayerScreen):
    """The stepper imports its dialogs only when they open, so that the first frame does not wait for them."""

    BINDINGS = [
        Binding("g", "ask_step"),
        Binding("o", "options"),
        Binding("e", "edit"),
        Binding("w", "why"),
        Binding("n", "notes"),
        Binding("u", "other_run"),
        *(Binding(key, f"experiment({key!r})") for key in _EXPERIMENTS),
        Binding("c", "compare"),
        Binding("x", "export"),
    ]

    def __init__(
        self,
        source: Source,
        run: Run,
        step: int | None,
        detail: bool,
        hold: bool,
        back_to: str = "",
        view: str = OVERVIEW,
    ) -> None:
        """Show `run`, whose problem is `source`, as `PlayerScreen` describes.

        `back_to` names the screen that Esc returns to, such as "lesson".
        """
        super().__init__(Replay(run), step, detail, hold, view)
        self.confirms_leaving = False  # If so, Esc asks first, because one key would not bring this run back.
        self.source, self._back_to = source, back_to
        self._loaded_version = _file_version(source.path)

    def on_mount(self) -> None:
        """Start watching the problem's file. Show the run's notices, unless a lesson or practice opened the stepper."""
        self.set_interval(1, self._reload_if_changed)
        if not self._back_to and self.first_step is not None:
            self._tell_notices()

    @property
    def unsaved(self) -> bool:
        return self.source.unsaved

    def work_to_keep(self) -> list[Work]:
        source, stages = self.source, self.replay.run.options[STAGES]
        if not source.unsaved:
            return []
        return [edited_work(source.problem.name, source.text, source.path, source.encoding, stages)]

    def _tell_notices(self) -> None:
        """Show what was assumed in reading the problem, unless the opening screen is already showing that."""
        run = self.replay.run
        if (notices := [*run.problem.notices, *run.notices]) and not self.playback.shows_opening:
            self.host.tell("\n".join(notices))

    def key_hints(self) -> Keys:
        leaving = ("Esc", self._back_to) if self._back_to and not self.cursor.reply else ("q", "quit")
        if self.playback.shows_opening:
            _, page = self.board.canvas.pages[self.default_panel]
            scrolling = [("↓", "read on")] if "↓" in page.more else []
            return [("→", "start"), *scrolling, ("o", "options"), ("e", "edit"), ("?", "help"), leaving]

        view = view_after(self.view_name, self.cursor.frame())
        view = view if view == OVERVIEW else f"{view} view"
        detail = "summary" if self.cursor.detail else "detail"
        hints = [("→", "next"), ("←", "previous"), ("v", view), ("d", detail), ("w", "why not?")]
        if self.cursor.reply:
            hints.insert(0, ("Esc", "return to your step"))
        if self.playback.other:
            hints.insert(2, ("u", "original run" if self.playback.is_what_if else "your run"))
        if self.zoomed:
            hints[2:2] = [("Tab", "next panel"), ("z", "shrink")]

        hints.append(("s", "as typed" if self.cursor.standard else "standard form"))
        hints += [("h", "hold"), ("p", "pause" if self.playing else "play")]
        hints += [("o", "options"), ("e", "edit"), ("x", "export")]
        hints += [(experiment.key, experiment.label) for experiment in self.replay.run.method.experiments]
        return [*hints, ("c", "compare"), ("?", "help"), leaving]

    def status_prefix(self) -> str:
        what_if = "your run · " if self.playback.is_what_if else ""
        return super().status_prefix() + what_if + ("not saved · " if self.unsaved else "")

    def restart(self, run: Run | None) -> None:
        """Replace the run on show by `run`, from step 0. None, from a cancelled dialog, changes nothing."""
        if run:
            self.confirms_leaving = True
            self.playback.restart(run)
            self.after_jump()
            self._tell_notices()

    def action_leave(self) -> None:
        """Handle Esc: stop whatever is going on, or else close the stepper. Ask before losing the user's set-up."""
        if self.interrupt():
            return
        # If the problem is unsaved, the app asks its own question instead.
        if (self.playback.other or self.confirms_leaving) and not self.unsaved:
            lost = (
                "the choices that you made in it"
                if self.playback.other
                else "its options and your place in it"
            )
            self.host.confirm(
                f"If you leave this run, you lose {lost}. Leave it?", lambda: self.host.leave(self)
            )
        else:
            self.host.leave(self)

    def action_why(self) -> None:
        words = self.replay.words
        names = dict(zip(words.short_names, (column.name for column in words.form.columns), strict=True))

        def read(text: str) -> Integers:
            """Return the columns that are 1 in the typed combination. The text may use the variables' short names."""
            if not text:
                raise InputError("name some variables, or write none")
            variables = self.source.problem.variables
            items = [item if item in variables else names.get(item, item) for item in read_items(text)]
            combination = asked_combination(words.form, items)
            if combination.contradicted:
                raise InputError(Contradiction(words.form.model, combination).text())
            for notice in combination.notices:
                self.host.tell(notice)
            return combination.ones

        self.interrupt()
        example = ", ".join(words.short_names[1:3])
        question = (
            "Which combination do you want to ask about? "
            f"List its variables that are 1, such as {example}. If all are 0, type none."
        )
        self.host.prompt(question, read, self.follow)

    def action_ask_step(self) -> None:
        def read(text: str) -> int:
            number = read_number(text.replace(",", ""))
            if number < 0 or number.denominator != 1:
                raise InputError("a step's number is an integer that is not negative, such as 0 or 12")
            return int(number)

        self.host.prompt("Go to which step?", read, self.action_go)

    def action_options(self) -> None:
        from balasviz.tui.options import OptionsDialog

        self.app.push_screen(OptionsDialog("Options", self.source.problem, self.replay.run), self.restart)

    def action_notes(self) -> None:
        run = self.replay.run
        notes = "".join(f"\n# {notice}" for notice in (*run.problem.notices, *run.notices))
        typed = self.source.text if self.source.is_typed else write_text(run.form.model)
        pages = {"Standard form": standard_text(run.form) + notes, "As typed": typed}
        self.app.push_screen(ReaderScreen(pages))

    def action_edit(self) -> None:
        from balasviz.tui.editor import EditorScreen

        self.app.push_screen(EditorScreen(self.source, self.replay.run.options[STAGES]), self._load_source)

    def _load_source(self, source: Source | None) -> None:
        """Restart with the problem `source`, if one is given. Reset the options only if they do not suit it."""
        if not source:
            return
        self.source, self._loaded_version = source, _file_version(source.path)
        try:
            self.restart(CATALOGUE.prepare(source.problem, self.replay.run.options))
        except InputError as error:
            self.restart(CATALOGUE.prepare(source.problem))
            self.host.tell(
                f"The options do not suit the changed problem, so the default options are used.\n{error}"
            )

    def _reload_if_changed(self) -> None:
        """Read the problem's file again if it has changed on disk. If there are unsaved edits, only say that it has."""
        source, version = self.source, _file_version(self.source.path)
        if version == self._loaded_version or not version or not source.path or self.app.screen is not self:
            return
        self._loaded_version = version
        if source.unsaved:
            self.host.tell(
                "The problem's file has changed. It was not read again, because you have unsaved edits."
            )
            return
        try:
            stages = self.replay.run.options[STAGES]
            self._load_source(open_source(source.path, stages, source.encoding, source.sheet))
            self.host.tell(
                "The problem's file has changed, so the run has started again with the new problem."
            )
        except InputError as error:
            self.host.tell(
                f"The problem's file has changed but cannot be read, so you still see the old problem.\n{error}"
            )

    def action_experiment(self, key: str) -> None:
        """Ask for the change to the run that `key` stands for, such as another branching variable, and apply it."""
        experiment = _EXPERIMENTS[key]
        offer = self.playback.offer(experiment)
        if not offer:
            self.host.tell(experiment.unavailable, replace=True)
            return

        def try_out(run: Run) -> None:
            self.confirms_leaving = True
            self.playback.try_out(experiment, run)
            self.after_jump()

        self.cursor.reply = None  # Stay at the step on show, even if an answer to "why?" led here.
        self.interrupt()
        if offer.choices:
            self.host.pick(offer.question, offer.choices, lambda answer: try_out(offer.read(answer)))
        else:
            self.host.prompt(offer.question, offer.read, try_out)

    def action_other_run(self) -> None:
        """Switch between the original run and the what-if run that the user made from it, if there is one."""
        if self.playback.other:
            self.playback.switch_runs()
            self.after_jump()

    def action_compare(self) -> None:
        from balasviz.tui.compare import CompareScreen
        from balasviz.tui.options import OptionsDialog

        def compare(other: Run | None) -> None:
            if other:
                self.app.push_screen(CompareScreen(self.replay, Replay(other), self.playback.is_what_if))

        self.interrupt()
        dialog = OptionsDialog("Options for the second run", self.source.problem, self.replay.run)
        self.app.push_screen(dialog, compare)

    def action_export(self) -> None:
        from balasviz.tui.exporting import ask_export

        self.interrupt()
        screen_svg = self.app.export_screenshot(title=self.replay.story.heading)
        ask_export(self.host, self.cursor.frame(), screen_svg, self.view_name)
