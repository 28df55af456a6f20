"""The screen of a Playback: its keys, its timers and its animation."""

import time
from dataclasses import replace
from typing import NamedTuple

from textual import events
from textual.binding import Binding
from textual.timer import Timer

from balasviz.scene import common
from balasviz.scene.canvas import Canvas
from balasviz.scene.cursor import Cursor
from balasviz.scene.frame import Frame
from balasviz.scene.layout import Box
from balasviz.scene.panels import Goal
from balasviz.scene.playback import END, Playback
from balasviz.scene.replay import Replay
from balasviz.scene.spans import Span
from balasviz.tui.base import Keys
from balasviz.tui.panel_screen import PanelScreen
from balasviz.tui.runner import Runner

PAUSES = (4.0, 2.5, 1.5, 0.8, 0.4, 0.2, 0.1, 0.05)  # seconds a step


class Motion(NamedTuple):
    frame: Frame
    began: float
    seconds: float
    backwards: bool


class PlayerScreen(PanelScreen):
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
        Binding("z", "zoom"),
        Binding("enter", "follow"),
    ]

    def __init__(self, replay: Replay, step: int = 0, detail: bool = False, hold: bool = False) -> None:
        super().__init__()
        self.playback = Playback(replay, detail, lambda message: self.host.tell(message, replace=True), hold)
        self._hurried = True  # the tree needs networkx, and the first frame does not wait for that
        self.runner = Runner(replay)
        self.zoomed = False
        self.speed = PAUSES.index(1.5)
        self.playing: Timer | None = None
        self.motion: Motion | None = None
        self._first_step = step
        self._seen: object = None
        self._laid_out: tuple[object, dict[str, Box]] = (None, {})

    @property
    def replay(self) -> Replay:
        return self.playback.replay

    @property
    def cursor(self) -> Cursor:
        return self.playback.cursor

    def on_mount(self) -> None:
        self._frames = self.set_interval(1 / 30, self._animate_frame, pause=True)
        self.set_interval(0.1, self._follow_search)
        self.playback.open(self.replay, self._first_step)
        self.jumped()

    def _catch_up(self) -> None:
        self._hurried = False
        self.board.redraw()

    def on_unmount(self) -> None:
        self.runner.stop()

    def on_screen_suspend(self) -> None:
        self.pause()

    def key_hints(self) -> Keys:
        return []

    def remark(self) -> str:
        playing = f"playing, {PAUSES[self.speed]:g} s a step · " if self.playing else ""
        return playing + ("hold · " if self.cursor.hold else "")

    def frame(self) -> Frame:
        if not self.motion:
            return self.cursor.frame()
        done = min((time.monotonic() - self.motion.began) / self.motion.seconds, 0.99)
        return replace(self.motion.frame, progress=0.99 - done if self.motion.backwards else done)

    def paint(self, canvas: Canvas) -> None:
        frame, box = self.frame(), Box(0, 1, canvas.width, canvas.height - 3)
        if self._hurried:
            self.call_after_refresh(self._catch_up)
        if self.chosen not in frame.panel_names():
            self.chosen = self.home_panel
        status = [Span(self.remark(), "key"), Span(common.status(frame), "strong")]
        canvas.heading(Span(self.replay.story.heading, "strong"), status)
        self.place_all(
            canvas,
            replace(frame, roomy=self.zoomed, hurried=self._hurried),
            {self.chosen: box} if self.zoomed else self._layout(frame, box),
        )
        canvas.write(canvas.height - 2, common.timeline_line(frame, canvas.width, not self.cursor.hold))
        if self.playback.seek:
            progress = Span(f" {self.playback.progress()} ", "strong")
            self.offer_keys(canvas, canvas.height - 1, [("Esc", "stop here")], before=[progress])
        else:
            self.offer_keys(canvas, canvas.height - 1, self.key_hints())

    def _layout(self, frame: Frame, box: Box) -> dict[str, Box]:
        """Kept, since it is the same for every step."""
        key = (frame.replay, box, frame.detail, frame.standard, frame.final)
        if self._laid_out[0] != key:
            self._laid_out = (key, frame.replay.view.layout(frame, box))
        return self._laid_out[1]

    def panel_order(self) -> list[str]:
        bordered = [name for name, (box, _) in self.board.canvas.pages.items() if box.has_border]
        return [name for name in self.cursor.frame().panel_names() if self.zoomed or name in bordered]

    def _moved(self, animate: Frame | None = None, backwards: bool = False) -> None:
        """Any move ends the animation before it."""
        self.motion = None
        if animate and self.host.motion:
            pause = PAUSES[self.speed]
            seconds = min(pause * 0.55, 1.5) * self.replay.view.movements(animate.step)
            self.motion = Motion(
                animate, time.monotonic(), min(seconds, 0.9 * pause if self.playing else 4), backwards
            )
            self._frames.resume()
        if self.runner.replay is not self.replay:
            self.runner.stop()
            self.runner = Runner(self.replay)
        self.runner.aim(self.playback.steps_wanted)
        self.show_anew()

    def jumped(self) -> None:
        """The playback has been sent elsewhere, maybe to another run."""
        self.pause()
        self._moved()

    def _animate_frame(self) -> None:
        if not self.motion or time.monotonic() - self.motion.began >= self.motion.seconds:
            self.motion = None
            self._frames.pause()
        self.board.redraw()

    def _follow_search(self) -> None:
        timeline = self.replay.timeline
        self.runner.tend()
        if self.playback.poll():
            self._moved()
            return
        seen = (timeline.count, timeline.finished, self.replay.has_slow_work)
        if seen != self._seen:
            self._seen = seen
            self.board.redraw()

    def action_go(self, number: float) -> None:
        self.playback.go(number)
        self.jumped()

    def action_end(self) -> None:
        self.action_go(END)

    def action_next_event(self) -> None:
        self.playback.next_event()
        self.jumped()

    def action_previous_event(self) -> None:
        self.playback.previous_event()
        self.jumped()

    def action_forward(self) -> None:
        self.host.hush()  # a message would cover the explanation
        arriving = self.playback.forward()
        if self.cursor.final:
            self.pause()
        self._moved(arriving)

    def action_back(self) -> None:
        self.pause()
        self._moved(self.playback.back(), backwards=True)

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
        self.playback.stay()
        self.playing = self.set_interval(PAUSES[self.speed], self.action_forward)
        self._moved()

    def action_speed(self, change: int) -> None:
        self.speed = max(0, min(self.speed + change, len(PAUSES) - 1))
        if self.playing:
            self.pause()
            self.action_play()
        else:
            self.host.tell(f"Playing speed: {PAUSES[self.speed]:g} s a step.", replace=True)

    def action_detail(self) -> None:
        self.playback.toggle_detail()
        self._moved()

    def action_hold(self) -> None:
        self.playback.toggle_hold()
        self._moved()

    def action_standard_form(self) -> None:
        self.cursor.standard = not self.cursor.standard
        self._moved()

    def action_motion(self) -> None:
        self.host.motion, self.motion = not self.host.motion, None
        self.host.tell(f"Animations are {'on' if self.host.motion else 'off'}.", replace=True)

    def action_zoom(self) -> None:
        self.zoomed = not self.zoomed
        self.show_anew()

    def action_follow(self) -> None:
        _, page = self.board.canvas.pages.get(self.chosen, (None, None))
        self.follow(page.chosen if page else None)

    def follow(self, goal: Goal | None) -> None:
        if isinstance(goal, int):
            self.action_go(goal)
        elif goal is not None:
            self.playback.ask_why(goal)
            self.jumped()

    def interrupt(self) -> bool:
        """Stop whatever is going on. Returns whether there was anything."""
        busy = bool(self.playback.seek or self.playing or self.zoomed or self.cursor.reply)
        self.zoomed = False
        self.cursor.dismiss_reply()
        self.playback.stay()
        self.jumped()
        return busy

    def on_mouse_down(self, event: events.MouseDown) -> None:
        canvas = self.board.canvas
        if event.screen_y == canvas.height - 2:
            self.action_go(common.timeline_step(self.cursor.frame(), event.screen_x, canvas.width))
        elif name := self.panel_at(event):
            (box, page), self.chosen = canvas.pages[name], name
            if page.goal_at:
                self.follow(page.goal_at(event.screen_x - box.x - 1, event.screen_y - box.y - 1))
            self.board.redraw()
