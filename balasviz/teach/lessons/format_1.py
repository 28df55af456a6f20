"""Format 1: one picture a page, with the panels in a column beside the text."""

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
        self.step = step.text if step else self.step
        with self.at(step.line if step else page.line):
            cursor = self.cursor(self.step, detail is not None and detail.text != "hidden")
        if detail and cursor.detail:
            with self.at(detail.line):
                number, stop = (
                    cursor.number,
                    int(detail.text) if re.fullmatch("[0-9]{1,4}", detail.text) else 0,
                )
                for _ in range(stop - 1):
                    cursor.forward()
                if not stop or cursor.number != number or cursor.final:
                    raise InputError(f"step {number} has no detail {detail.text}")
        if detail and not cursor.detail:
            return replace(cursor.frame(), caption=cursor.replay.story.held())
        return cursor.frame()

    def page(self, page: RawPage) -> Page:
        self.set_up(page)
        given, frame = page.directions, replace(self._frame(page), in_lesson=True)
        quiz, known = quiz_on(frame), tuple(frame.replay.view.slots(frame))
        assert self.source
        if "show" in given:
            self._panels = tuple(given["show"].text.replace(",", " ").split())
            self.check_panels(self._panels, frame, given["show"].line)
        panels = tuple(name for name in self._panels if name in known) or known[1:3]
        frame, pointed = self.pointing(frame, given.get("point"), panels)
        question, asked = None, [""]
        if "ask" in given:
            asked = given["ask"].text.replace(":", " ").split() or asked
            with self.at(given["ask"].line):
                question = quiz.ask(*asked)
        opening = frame = replace(frame, caption=quiz.for_lesson(frame, asked[0]))
        if question and not frame.final:
            held = replace(frame.replay.story.held(), scored=not question.before_scoring)
            opening = replace(frame, caption=question.given or held)
        beat = Beat(
            self.text(page.before, frame),
            Scene(opening, ((panels,),), pointed),
            self.text(page.after, frame),
            Scene(frame, ((panels,),), pointed),
            question,
            hint=given["hint"].text if "hint" in given else "",
        )
        return Page(page.title, self.source, [beat])
