"""The place in a run, which moves from one caption to the next."""

from balasviz.explain.caption import Caption
from balasviz.scene.frame import Frame, Reply
from balasviz.scene.replay import Replay


class Cursor:
    """With `hold`, each step first shows its starting state alone."""

    def __init__(self, replay: Replay, detail: bool = False, hold: bool = False) -> None:
        self.replay, self.detail, self.hold = replay, detail, hold
        self.number = self.place = 0  # the step, and the caption within it
        self.final = self.standard = False
        self.reply: Reply | None = None  # it lasts until the next move
        self._asked_at: tuple[int, int, bool] | None = None  # Where the user was before that reply.
        self._told: tuple[tuple[int, bool, bool], list[Caption]] | None = None

    def _captions(self) -> list[Caption]:
        key = (self.number, self.detail, self.hold)
        if not self._told or self._told[0] != key:
            story, step = self.replay.story, self.replay.timeline.step(self.number)
            captions = story.details(step) if self.detail else [story.caption(step)]
            self._told = (key, [story.held(), *captions] if self.hold else captions)
        return self._told[1]

    def frame(self) -> Frame:
        caption = self._captions()[-1 if self.final else self.place]
        step = self.replay.timeline.step(self.number)
        return Frame(
            self.replay, step, caption, self.detail, self.final, standard=self.standard, reply=self.reply
        )

    def go(self, number: int) -> None:
        """Past the last step lies the summing-up."""
        timeline = self.replay.timeline
        self.final = not timeline.has(max(number, 0))
        self.number, self.place = min(max(number, 0), timeline.count - 1), 0
        self.reply = None

    @property
    def steps_shown(self) -> int | None:
        """Under hold, count the steps whose outcome has been shown. Return None if nothing is held back."""
        if not self.hold or self.final:
            return None
        return self.number + 1 if self.place == len(self._captions()) - 1 else self.number

    def show_reply(self, reply: Reply, number: int | None = None) -> None:
        """Show the reply here, or at the end of step `number`, where all that the step did is on show."""
        if not self.reply:
            self._asked_at = (self.number, self.place, self.final)
        if number is not None:
            self.go(number)
            self.place = len(self._captions()) - 1
        self.reply = reply

    def dismiss_reply(self) -> None:
        """Return to the place where the question was asked."""
        if self.reply and self._asked_at:
            self.number, place, self.final = self._asked_at
            self.place = min(place, len(self._captions()) - 1)
        self.reply = None

    def forward(self) -> bool:
        self.reply = None
        if self.final:
            return False
        if self.place + 1 < len(self._captions()):
            self.place += 1
        else:
            self.go(self.number + 1)
        return True

    def back(self) -> bool:
        self.reply = None
        if self.place and not self.final:
            self.place -= 1
        elif position := self.frame().position:
            self.go(position - 1)
            self.place = len(self._captions()) - 1
        else:
            return False
        return True

    def toggle_detail(self) -> None:
        self.detail, self.place = not self.detail, 0

    def toggle_hold(self) -> None:
        self.dismiss_reply()  # The reply may tell what is now to be held back.
        self.hold, self.place = not self.hold, 0
