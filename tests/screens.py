"""Drive the app as a user would."""

import asyncio
import functools
import time
from contextlib import asynccontextmanager

from textual import events
from textual.keys import _character_to_key

from balasviz.formats.load import from_text, open_source
from balasviz.methods import CATALOGUE
from balasviz.tui.app import BalasvizApp


def synchronous(test):
    @functools.wraps(test)
    def run(*arguments, **named):
        asyncio.run(test(*arguments, **named))

    return run


def app_with(opening=None, **settings):
    app = BalasvizApp(**{"motion": False} | settings)
    if opening:
        app.opening = lambda: opening(app)
    return app


def source_and_run(problem, flags=""):
    source = from_text(problem) if " " in str(problem) else open_source(problem)
    return source, CATALOGUE.prepare(source.problem, CATALOGUE.read_flags(flags))


def stepper(problem, flags="", step=0, detail=False, **settings):
    return app_with(lambda app: app.step_through(*source_and_run(problem, flags), step, detail), **settings)


class User:
    def __init__(self, pilot):
        self.pilot, self.app = pilot, pilot.app

    async def press(self, *keys):
        for key in keys:
            self.burst(key)
            await self.drawn()
        await self.pilot.pause(0.001)

    async def drawn(self):
        """A screen that has just opened is blank until it is laid out. One that stays blank fails."""
        await self.pilot.pause(0.001)
        await self.until(lambda: self.app.screen.is_mounted and self.screen.strip(), "anything")

    def burst(self, *keys):
        """With no pause between them, as from a held key or a slow link."""
        for key in keys:
            name = _character_to_key(key) if len(key) == 1 and not key.isalnum() else key
            self.app.post_message(events.Key("space" if key == " " else name, key if len(key) == 1 else None))

    async def enter(self, text):
        await self.until(lambda: self.app.focused, "a box to type in")
        self.app.focused.value = text
        await self.press("enter")

    async def sees(self, text):
        await self.until(lambda: text in self.screen, text)

    async def until(self, shown, what):
        """The deadline only keeps a broken test from hanging."""
        deadline = time.monotonic() + 30
        while not shown():
            assert time.monotonic() < deadline, f"{what!r} is not in\n{self.screen}"
            await self.pilot.pause(0.02)

    @property
    def strips(self):
        return self.app.screen._compositor.render_strips()

    @property
    def screen(self):
        return "\n".join(strip.text for strip in self.strips)

    def find(self, text):
        return next((line.index(text), y) for y, line in enumerate(self.screen.split("\n")) if text in line)


@asynccontextmanager
async def using(app, size=(80, 24)):
    async with app.run_test(size=size, notifications=True) as pilot:
        await pilot.pause()
        yield User(pilot)
