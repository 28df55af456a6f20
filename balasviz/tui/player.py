"""The screen that plays a run. It connects a `Playback` to the keys, the timers and the animation."""

import time
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from textual import events
from textual.binding import Binding
from textual.timer import Timer

from balasviz.scene import common
from balasviz.scene.canvas import Canvas
from balasviz.scene.cursor import Cursor
from balasviz.scene.frame import Frame
from balasviz.scene.layout import Box
from balasviz.scene.map.cell_kinds import counts_sentence
from balasviz.scene.opening import opening_panel
from balasviz.scene.panels import Goal
from balasviz.scene.playback import END, Playback
from balasviz.scene.replay import Replay
from balasviz.scene.spans import Span, fit, width_of
from balasviz.scene.views import OVERVIEW, layout_of_view, needs_another_line, view_after, views_of
from balasviz.tui.base import Keys
from balasviz.tui.panel_screen import PanelScreen
from balasviz.tui.runner import Runner

SECONDS_PER_STEP = (4.0, 2.5, 1.5, 0.8, 0.4, 0.2, 0.1, 0.05)  # These are the playing speeds.
_COUNTS_WIDTH = 52
_ABOUT_OPENING = (
    "This is the problem, with its story and what the method is about to do. Press → to see the first step. "
    "On any step, ? explains the panels that are on the screen."
)
_ABOUT_TIMELINE = (
    "The line above the keys is the whole run. ◆ is this step, each ★ is a step that finds a feasible solution, "
    "and each ┃ starts a stage or a class."
)
_ALMOST_DONE = 0.99  # An animation's progress runs from 0 to this.


class Animation(NamedTuple):
    frame: Frame
    began: float  # This is a reading of time.monotonic().
    seconds: float
    backwards: bool


class PlayerScreen(PanelScreen):
    purpose = "This is one step of the search."
    BINDINGS = [
        Binding("right,space,pagedown", "forward"),
        Binding("left,pageup", "back"),
        Binding("right_square_bracket", "next_event"),
        Binding("left_square_bracket", "previous_event"),
        Binding("home", "go(0)"),
        Binding("end", "end"),
        Binding("p", "play"),
        Binding("plus,equals_sign", "speed(1)"),
        Binding("minus", "speed(-1)"),
        Binding("d", "detail"),
        Binding("h", "hold"),
        Binding("s", "standard_form"),
        Binding("m", "motion"),
        Binding("v", "next_view"),
        Binding("z", "zoom"),
        Binding("enter", "follow"),
    ]

    def __init__(self, replay: Replay, step: int | None, detail: bool, hold: bool, view: str) -> None:
        """Prepare to show the run from `step`, or else from its opening screen, in the named `view`.

        `detail` and `hold` switch on the modes of those names.
        """
        super().__init__()
        self.view_name = view
        self.playback = Playback(replay, detail, lambda message: self.host.tell(message, replace=True), hold)
        self._is_first_frame = True  # The first frame omits the tree, so as not to wait for networkx.
        self.runner = Runner(replay)
        self.speed = SECONDS_PER_STEP.index(1.5)
        self.playing: Timer | None = None
        self.motion: Animation | None = None
        self.first_step = step
        self._timeline_box: Box | None = None
        self._drawn_progress: object = None
        self._layouts_key: object = None
        # Each layout is kept under the height that its explanation needs.
        self._layouts: dict[int, dict[str, Box]] = {}

    @property
    def replay(self) -> Replay:
        return self.playback.replay

    @property
    def cursor(self) -> Cursor:
        return self.playback.cursor

    def on_mount(self) -> None:
        self._animation_timer = self.set_interval(1 / 30, self._animate_frame, pause=True)
        self.set_interval(0.1, self._poll_search)
        self.playback.open(self.replay, self.first_step)
        self.after_jump()

    def _draw_in_full(self) -> None:
        """Redraw with the tree, which the first frame left out in order to appear quickly."""
        self._is_first_frame = False
        self.replay.view.diagram.new_graph()  # This loads networkx while the user reads the opening screen.
        self.board.redraw()

    def on_unmount(self) -> None:
        self.runner.stop()

    def on_screen_suspend(self) -> None:
        """Stop playing when another screen or a dialog covers this one."""
        self.pause()

    def key_hints(self) -> Keys:
        """Return the keys to list on the bottom line, each with what it does. A subclass supplies them."""
        return []

    def status_prefix(self) -> str:
        playing = f"playing, {SECONDS_PER_STEP[self.speed]:g} s per step · " if self.playing else ""
        return playing + ("hold · " if self.cursor.hold else "")

    def frame(self) -> Frame:
        """Return the frame to draw now. During an animation, its `progress` says how far the movement has got."""
        if not self.motion:
            return self.cursor.frame()
        done = min((time.monotonic() - self.motion.began) / self.motion.seconds, _ALMOST_DONE)
        return replace(self.motion.frame, progress=_ALMOST_DONE - done if self.motion.backwards else done)

    def about(self) -> list[str]:
        if self.playback.shows_opening:
            return [_ABOUT_OPENING]
        return [*super().about(), _ABOUT_TIMELINE] if self._timeline_box else super().about()

    def paint(self, canvas: Canvas) -> None:
        if self._is_first_frame:
            self.call_after_refresh(self._draw_in_full)
        if self.playback.shows_opening:
            self._paint_opening(canvas)
        else:
            self._paint_step(canvas)

        if self.playback.seek:
            progress = Span(f" {self.playback.progress()} ", "strong")
            self.draw_keys(canvas, canvas.height - 1, [("Esc", "stop here")], before=[progress])
        else:
            self.draw_keys(canvas, canvas.height - 1, self.key_hints())

    def _paint_opening(self, canvas: Canvas) -> None:
        self.chosen = self.default_panel
        canvas.heading(Span(self.replay.story.heading, "strong"), [Span(self.status_prefix(), "key")])
        panel, box = partial(opening_panel, self.replay.opening), Box(0, 1, canvas.width, canvas.height - 2)
        self.draw_panel(canvas, self.default_panel, box, panel, is_bare=True)

    def _paint_step(self, canvas: Canvas) -> None:
        frame, box = self.frame(), Box(0, 1, canvas.width, canvas.height - 3)
        if self.chosen not in frame.panel_names():
            self.chosen = self.default_panel
        if self.view_name != OVERVIEW and self.view_name not in views_of(frame):
            self.view_name = OVERVIEW  # The method has no such picture.
        boxes = {self.chosen: box} if self.zoomed else self._layout(frame, box)
        status = [Span(self.status_prefix(), "key"), Span(common.status(frame, boxes), "strong")]
        canvas.heading(Span(self.replay.story.heading, "strong"), status)

        is_large = self.zoomed or self.view_name != OVERVIEW
        self.draw_panels(canvas, replace(frame, is_zoomed=is_large, skips_tree=self._is_first_frame), boxes)

        self._timeline_box = None
        if all(one.y + one.height <= box.y + box.height for one in boxes.values()):
            self._paint_timeline(canvas, frame, with_counts="map" not in boxes)

    def _paint_timeline(self, canvas: Canvas, frame: Frame, with_counts: bool) -> None:
        """Draw the timeline above the keys. Where the map has no room, its counts share that line."""
        y = canvas.height - 2
        before = [Span(" steps", "quiet")]
        if with_counts:
            before[:0] = fit([Span(" "), *counts_sentence(frame, _COUNTS_WIDTH - 1)], _COUNTS_WIDTH + 1)
        x = width_of(before)
        canvas.write(y, before, width=x)
        self._timeline_box = Box(x, y, canvas.width - x, 1)
        canvas.write(y, common.timeline_line(frame, canvas.width - x, not self.cursor.hold), x)

    def _layout(self, frame: Frame, box: Box) -> dict[str, Box]:
        """Return each panel's place within `box`. Steps whose explanations are equally long share one layout."""
        key = (frame.replay, box, self.view_name, frame.detail, frame.standard, frame.final)
        if key != self._layouts_key:
            self._layouts_key, self._layouts = key, {}
        if self._layouts:
            width = next(iter(self._layouts.values()))["why"].width
            if boxes := self._layouts.get(frame.replay.view.height_needed(frame, width)):
                return boxes

        if needs_another_line(self.view_name, frame, box):  # The map matters more than the timeline.
            box = box.top(box.height + 1)
        boxes = layout_of_view(self.view_name, frame, box)
        self._layouts[frame.replay.view.height_needed(frame, boxes["why"].width)] = boxes
        return boxes

    def panel_order(self) -> list[str]:
        """Return the names of the panels that Tab visits: all when zoomed, or else those drawn with a border."""
        bordered = [name for name, (box, _) in self.board.canvas.pages.items() if box.has_border]
        return [name for name in self.cursor.frame().panel_names() if self.zoomed or name in bordered]

    def _after_move(self, animate: Frame | None = None, backwards: bool = False) -> None:
        """Redraw after the user's place in the run has changed, and keep the background search ahead of that place.

        Any earlier animation ends. If animations are on, the frame `animate` is played, in reverse if `backwards`.
        """
        self.motion = None
        if animate and self.host.motion:
            pause = SECONDS_PER_STEP[self.speed]
            seconds = min(pause * 0.55, 1.5) * self.replay.view.movements(animate.step)
            longest = 0.9 * pause if self.playing else 4  # While playing, it must end before the next step.
            self.motion = Animation(animate, time.monotonic(), min(seconds, longest), backwards)
            self._animation_timer.resume()
        if self.runner.replay is not self.replay:
            self.runner.stop()
            self.runner = Runner(self.replay)
        self.runner.search_up_to(self.playback.steps_wanted)
        self.redraw_unscrolled()

    def after_jump(self) -> None:
        self.pause()
        self._after_move()

    def _animate_frame(self) -> None:
        if not self.motion or time.monotonic() - self.motion.began >= self.motion.seconds:
            self.motion = None
            self._animation_timer.pause()
        self.board.redraw()

    def _poll_search(self) -> None:
        """Keep the background search going. Redraw if it has made progress, or reached the awaited step."""
        timeline = self.replay.timeline
        self.runner.start_if_needed()
        if self.playback.poll():
            self._after_move()
            return
        progress = (timeline.count, timeline.finished, self.replay.view.slow_work is None)
        if progress != self._drawn_progress:
            self._drawn_progress = progress
            self.board.redraw()

    def action_go(self, number: float) -> None:
        """Jump to step `number`. The value END, which is infinity, stands for the final answer."""
        self.playback.go(number)
        self.after_jump()

    def action_end(self) -> None:
        self.action_go(END)

    def action_next_event(self) -> None:
        """Jump to the next step that finds a feasible solution, or begins a stage or a class."""
        self.playback.next_event()
        self.after_jump()

    def action_previous_event(self) -> None:
        """Jump back to the previous step that finds a feasible solution, or begins a stage or a class."""
        self.playback.previous_event()
        self.after_jump()

    def action_forward(self) -> None:
        self.host.clear_messages()  # A message would cover the explanation.
        arriving = self.playback.forward()
        if self.cursor.final:
            self.pause()
        self._after_move(arriving)

    def action_back(self) -> None:
        self.pause()
        self._after_move(self.playback.back(), backwards=True)

    def pause(self) -> None:
        if self.playing:
            self.playing.stop()
            self.playing = None
            self.board.redraw()

    def action_play(self) -> None:
        if self.playing:
            self.pause()
            return
        if self.cursor.final:
            self.playback.go(0)
        self.playback.stop_seeking()
        self.playing = self.set_interval(SECONDS_PER_STEP[self.speed], self.action_forward)
        self._after_move()

    def action_speed(self, change: int) -> None:
        """Make playing one notch faster (`change` 1) or slower (−1). If the run is paused, show the new speed."""
        self.speed = max(0, min(self.speed + change, len(SECONDS_PER_STEP) - 1))
        if self.playing:
            self.pause()
            self.action_play()
        else:
            self.host.tell(
                f"Playing will show each step for {SECONDS_PER_STEP[self.speed]:g} s.", replace=True
            )

    def action_detail(self) -> None:
        """Switch detail mode, which shows each deduction of a step separately, on or off."""
        self.cursor.toggle_detail()
        self._show_new_mode()

    def action_hold(self) -> None:
        """Switch hold mode, which stops at the start of each step so that the user can predict it, on or off."""
        self.cursor.toggle_hold()
        self._show_new_mode()

    def action_standard_form(self) -> None:
        self.cursor.standard = not self.cursor.standard
        self._show_new_mode()

    def action_next_view(self) -> None:
        self.view_name, self.zoomed = view_after(self.view_name, self.cursor.frame()), False
        self.chosen = self.default_panel
        self._show_new_mode()

    def action_zoom(self) -> None:
        self.playback.shows_opening = False
        super().action_zoom()

    def _show_new_mode(self) -> None:
        """Redraw after the user has changed how steps are shown. Leave the opening screen, where no change shows."""
        self.playback.shows_opening = False
        self.playback.stop_seeking()
        self._after_move()

    def action_motion(self) -> None:
        self.host.motion, self.motion = not self.host.motion, None
        self.host.tell(f"Animations are {'on' if self.host.motion else 'off'}.", replace=True)

    def action_follow(self) -> None:
        if self.playback.shows_opening:
            self.action_forward()
        else:
            self.follow(self.selected_goal())

    def follow(self, goal: Goal | None) -> None:
        """Go to step `goal` if it is a number. If it is a combination, explain what the search did with it."""
        if isinstance(goal, int):
            self.action_go(goal)
        elif goal is not None:
            self.playback.ask_why(goal)
            self.after_jump()

    def interrupt(self) -> bool:
        """Stop playing and seeking, undo the zoom, and close any answer to "why?". Return whether any was active."""
        busy = bool(self.playback.seek or self.playing or self.zoomed or self.cursor.reply)
        self.zoomed = False
        self.cursor.dismiss_reply()
        self.playback.stop_seeking()
        self.after_jump()
        return busy

    def on_mouse_down(self, event: events.MouseDown) -> None:
        """Go to the step that was clicked on the timeline. In a panel, focus it and follow the clicked node or cell."""
        canvas = self.board.canvas
        if self.playback.shows_opening:
            return
        if (bar := self._timeline_box) and bar.contains(event.screen_x, event.screen_y):
            self.action_go(common.timeline_step(self.cursor.frame(), event.screen_x - bar.x, bar.width))
        elif name := self.panel_at(event):
            self.chosen = name
            box, page = canvas.pages[name]
            if page.goal_at:
                self.follow(page.goal_at(event.screen_x - box.x - 1, event.screen_y - box.y - 1))
            self.board.redraw()
