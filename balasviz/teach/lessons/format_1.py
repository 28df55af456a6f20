"""Play a lesson of format 1, which has one picture on each page, with the panels in a column beside the text."""

import re
from dataclasses import replace

from balasviz.problem.errors import InputError
from balasviz.scene.frame import Frame
from balasviz.teach.lessons.file import RawPage
from balasviz.teach.lessons.pages import Beat, Page, Scene
from balasviz.teach.lessons.player import Player
from balasviz.teach.quiz import quiz_on


class FormatOne(Player):
    _panels: tuple[str, ...] = ()

    def _frame(self, page: RawPage) -> Frame:
        step, detail = page.directions.get("step"), page.directions.get("detail")
        self.step = page.direction("step", self.step)
        with self.at(step.line if step else page.line):
            cursor = self.cursor(self.step, detail is not None and detail.text != "hidden")
        if detail and cursor.detail:
            with self.at(detail.line):
                number = cursor.number
                stop = int(detail.text) if re.fullmatch("[0-9]{1,4}", detail.text) else 0
                for _ in range(stop - 1):
                    cursor.forward()
                if not stop or cursor.number != number or cursor.final:
                    raise InputError(
                        f"step {number} has no explanation number {detail.text} in detail mode. "
                        "Its explanations are numbered from 1. After 'detail:', write one of those numbers, or hidden."
                    )
        if detail and not cursor.detail:
            return replace(cursor.frame(), caption=cursor.replay.story.held())
        return cursor.frame()

    def page(self, page: RawPage) -> Page:
        """Play a page of format 1. While its question is open, the picture hides what the step does."""
        self.set_up(page)
        directions, frame = page.directions, replace(self._frame(page), in_lesson=True)
        quiz, known = quiz_on(frame), tuple(frame.replay.view.slots(frame))
        assert self.source
        if show := directions.get("show"):
            self._panels = tuple(show.text.replace(",", " ").split())
            self.check_panels(self._panels, frame, show.line)
        panels = tuple(name for name in self._panels if name in known) or known[1:3]
        frame, pointed = self.apply_point(frame, directions.get("point"), panels)
        question, asked = None, [""]
        if ask := directions.get("ask"):
            asked = ask.text.replace(":", " ").split() or asked
            with self.at(ask.line):
                question = quiz.ask(*asked)
        first_frame = frame = replace(frame, caption=quiz.lesson_caption(frame, asked[0]))
        if question and not frame.final:
            held = replace(frame.replay.story.held(), scored=not question.before_scoring)
            first_frame = replace(frame, caption=question.given or held)
        before, after = self.text(page.before, frame), self.text(page.after, frame)
        opening, closing = Scene(first_frame, ((panels,),), pointed), Scene(frame, ((panels,),), pointed)
        beat = Beat(before, opening, after, closing, question, hint=page.direction("hint"))
        return Page(page.title, self.source, [beat])
