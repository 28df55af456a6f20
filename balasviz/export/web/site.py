"""A course site: an index, and a page for each lesson or problem."""

import os
import re
import shlex
from collections.abc import Callable, Iterator
from html import escape
from itertools import chain, count
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

from balasviz.engine.catalogue import Catalogue
from balasviz.engine.options import ALGORITHM, Options
from balasviz.explain.words import sentences
from balasviz.export.by_suffix import MOST_STEPS
from balasviz.export.web.lesson import lesson_page
from balasviz.export.web.page import page
from balasviz.export.web.replay import replay_page
from balasviz.formats.examples import EXAMPLES, example_description, example_options, example_text
from balasviz.formats.load import Source, from_text
from balasviz.problem.errors import InputError, suggestion, with_source
from balasviz.scene.replay import Replay
from balasviz.scene.views import OVERVIEW
from balasviz.teach.generator import fresh_problem
from balasviz.teach.lessons.file import LessonFile, read_built_in, read_lesson
from balasviz.teach.lessons.playing import play
from balasviz.teach.lessons.shelf import BUILT_IN

_SECTIONS = {
    "lesson": ("Lessons", "Start here. Each lesson explains one idea, and asks you questions about it."),
    "example": ("Examples", "Watch the search solve a problem, one step at a time."),
    "practice": ("Practice", "Predict each step of a search. If you make a mistake, you get a hint."),
}
_PRACTICE_SEED = 1
_WHERE_TO_LOOK = " Check the path of the file, or list the examples with `balasviz examples`"


class _Page(NamedTuple):
    section: str
    name: str  # This is the name of the page's file, without ".html".
    title: str
    about: str
    html: str


class Site:
    def __init__(
        self, catalogue: Catalogue, options: Options, load: Callable[[str], Source], view: str = OVERVIEW
    ) -> None:
        """Start an empty site. `options` are the teacher's, and `load` reads a problem from a path or a name.

        The page of a run starts in `view`.
        """
        self._view = view
        self._catalogue, self._options, self._load = catalogue, options, load
        self._pages: list[_Page] = []

    def _unused_name(self, wanted: str, section: str) -> str:
        """Return a safe file name like `wanted` that no page has yet. Case is ignored, as some systems ignore it."""
        taken = {"index", *(entry.name.casefold() for entry in self._pages)}
        wanted = re.sub(r'[\\/:*?"<>|\x00-\x1f]', "-", wanted).lstrip(".") or section
        numbered = (f"{wanted}-{section}-{k}" for k in count(2))
        names = chain([wanted, f"{wanted}-{section}"], numbered)
        return next(name for name in names if name.casefold() not in taken)

    def _add_lesson(self, file: LessonFile) -> None:
        lesson, name = play(self._catalogue, file), self._unused_name(Path(file.source).stem, "lesson")
        minutes = file.front.directions.get("minutes")
        about = sentences(
            f"This lesson {lesson.prerequisites}." if lesson.prerequisites else "",
            f"It takes about {minutes.text} minutes." if minutes else "",
        )
        command = shlex.join(["balasviz", "lesson", Path(file.name).name])
        self._pages.append(_Page("lesson", name, lesson.title, about, lesson_page(lesson, name, command)))

    def _add_run(self, section: str, name: str, source: Source, options: Options, about: str = "") -> None:
        """Solve the problem, and add a page that replays the run. `about` describes the page in the index."""
        try:
            replay = Replay(self._catalogue.prepare(source.problem, options))
            if replay.timeline.has(most := MOST_STEPS[".html"]):
                cause = f"the run is too long for a web page, which can show at most {most:,} steps."
                raise InputError(f"{cause} Add --max-steps {most} to show only the first steps")
        except InputError as error:
            raise with_source(error, source.problem.name) from None
        story, is_practice = replay.story, section == "practice"
        html = replay_page(
            replay, range(replay.timeline.count), has_ending=True, opens_asking=is_practice, view=self._view
        )
        title = story.title if is_practice else source.problem.name
        about = about or sentences(
            "" if is_practice else f"Method: {story.title}.", f"The search finds {story.aim}."
        )
        self._pages.append(_Page(section, self._unused_name(name, section), title, about, html))

    def _add_example(self, name: str) -> None:
        if self._options.as_flags():
            options, source = self._options, self._load(name)
        else:
            options = self._catalogue.read_flags(example_options(name))
            source = from_text(example_text(name), name)
        self._add_run("example", name, source, options, example_description(name))

    def add(self, item: str) -> None:
        """Add the page for a file, a built-in lesson or an example. A name of a lesson and an example gets both."""
        if os.path.isfile(item) and item.lower().endswith(".md"):
            self._add_lesson(read_lesson(item))
        elif os.path.isfile(item) or item == "-":
            source = self._load(item)
            self._add_run("example", source.problem.name, source, self._options)
        elif item not in (*BUILT_IN, *EXAMPLES):
            advice = suggestion(item, [*BUILT_IN, *EXAMPLES]) or _WHERE_TO_LOOK
            raise InputError(f"there is no file, lesson or example called {item}.{advice}")
        else:
            if item in BUILT_IN:
                self._add_lesson(read_built_in(item))
            if item in EXAMPLES:
                self._add_example(item)

    def add_everything(self) -> None:
        for name in BUILT_IN:
            self._add_lesson(read_built_in(name))
        for name in EXAMPLES:
            self._add_example(name)
        for method in self._catalogue.methods:
            options = Options({ALGORITHM.name: method.name})
            source = fresh_problem(self._catalogue, _PRACTICE_SEED, options)
            self._add_run("practice", f"practice-{method.name}", source, options)

    def _contents(self) -> Iterator[str]:
        for section, (heading, about) in _SECTIONS.items():
            if entries := [entry for entry in self._pages if entry.section == section]:
                yield f'<h2>{heading}</h2><p class="quiet">{about}</p><ul class="contents">'
                for entry in entries:
                    lesson = f' data-lesson="{escape(entry.name)}"' if section == "lesson" else ""
                    yield f'<li><a href="./{quote(entry.name)}.html"{lesson}><b>{escape(entry.title)}</b>'
                    yield f'<span class="quiet">{escape(entry.about)}</span></a></li>'
                yield "</ul>"

    def files(self) -> dict[Path, str]:
        index = page("index", "Balas's additive algorithm", {}, contents="\n".join(self._contents()))
        return {Path("index.html"): index} | {Path(f"{entry.name}.html"): entry.html for entry in self._pages}
