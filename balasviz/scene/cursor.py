"""The user's place in a run, which moves from one caption to the next."""

from balasviz.explain.caption import Caption
from balasviz.scene.frame import Frame, Reply
from balasviz.scene.replay import Replay


class Cursor:
    """With `detail`, a step has several captions. With `hold`, each step first shows only its starting state."""

    def __init__(self, replay: Replay, detail: bool = False, hold: bool = False) -> None:
        self.replay, self.detail, self.hold = replay, detail, hold
        self.number = self._index = 0  # These say which step is shown, and which of that step's captions.
        self.final = self.standard = False
        self.reply: Reply | None = None  # A reply is shown until the next move.
        self._asked_at: tuple[int, int, bool] | None = None  # The user was here before that reply.
        self._cached: tuple[tuple[int, bool, bool], list[Caption]] | None = None

    def _captions(self) -> list[Caption]:
        key = (self.number, self.detail, self.hold)
        if not self._cached or self._cached[0] != key:
            story, step = self.replay.story, self.replay.timeline.step(self.number)
            captions = story.details(step) if self.detail else [story.summary(step)]
            self._cached = (key, [story.held(), *captions] if self.hold else captions)
        return self._cached[1]

    def frame(self) -> Frame:
        replay, step = self.replay, self.replay.timeline.step(self.number)
        caption = self._captions()[-1 if self.final else self._index]
        return Frame(replay, step, caption, self.detail, self.final, standard=self.standard, reply=self.reply)

    def go(self, number: int) -> None:
        """Go to the first caption of step `number`. A number past the last step goes to the final answer."""
        timeline = self.replay.timeline
        self.final = not timeline.has(max(number, 0))
        self.number, self._index = min(max(number, 0), timeline.count - 1), 0
        self.reply = None

    @property
    def steps_shown(self) -> int | None:
        """In hold mode, count the steps whose outcome has been shown. Return None if no outcome is being hidden."""
        if not self.hold or self.final:
            return None
        return self.number + 1 if self._index == len(self._captions()) - 1 else self.number

    def show_reply(self, reply: Reply, number: int | None = None) -> None:
        """Show the reply here, or at the last caption of step `number`. Remember where the user asked for it."""
        if not self.reply:
            self._asked_at = (self.number, self._index, self.final)
        if number is not None:
            self.go(number)
            self._index = len(self._captions()) - 1
        self.reply = reply

    def dismiss_reply(self) -> None:
        if self.reply and self._asked_at:
            self.number, index, self.final = self._asked_at
            self._index = min(index, len(self._captions()) - 1)
        self.reply = None

    def forward(self) -> bool:
        """Move to the next caption, which may be in the next step. Return False if the final answer is on show."""
        self.reply = None
        if self.final:
            return False
        if self._index + 1 < len(self._captions()):
            self._index += 1
        else:
            self.go(self.number + 1)
        return True

    def back(self) -> bool:
        """Move to the previous caption, which may be in the previous step. Return False at the start of the run."""
        self.reply = None
        if self._index and not self.final:
            self._index -= 1
        elif position := self.frame().position:
            self.go(position - 1)
            self._index = len(self._captions()) - 1
        else:
            return False
        return True

    def toggle_detail(self) -> None:
        self.detail, self._index = not self.detail, 0

    def toggle_hold(self) -> None:
        self.dismiss_reply()  # The reply may give away what is now to be hidden.
        self.hold, self._index = not self.hold, 0
