"""A progress bar on standard error, for work that takes long."""

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import monotonic
from typing import TYPE_CHECKING, TypeAlias

from balasviz.problem.errors import printable

if TYPE_CHECKING:
    from balasviz.engine.driver import Driver
    from balasviz.explain.story import Story

# A report holds the share of the work that is done, or None if that is not known, and a short description.
ProgressReport: TypeAlias = tuple[float | None, str]

_BAR_WIDTH = 10
_QUIET_SECONDS, _SECONDS_BETWEEN_FRAMES = 0.5, 0.2


@contextmanager
def progress_bar(report: Callable[[], ProgressReport]) -> Iterator[None]:
    """Show a bar while the block runs, if it is slow and there is a terminal. Another thread calls `report`."""
    if not sys.stderr.isatty():
        yield
        return
    finished = threading.Event()
    thread = threading.Thread(target=_draw_until_finished, args=(report, finished), daemon=True)
    thread.start()
    try:
        yield
    finally:
        finished.set()
        thread.join()


def _draw_until_finished(report: Callable[[], ProgressReport], finished: threading.Event) -> None:
    began = monotonic()
    if finished.wait(_QUIET_SECONDS):
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn

    columns = BarColumn(_BAR_WIDTH), TextColumn("{task.description}", markup=False)
    console = Console(stderr=True)
    bar = Progress(*columns, console=console, transient=True, auto_refresh=False, redirect_stdout=False)
    with bar:
        task = bar.add_task("", total=None)
        while not finished.is_set():
            share, words = report()
            description = f"{printable(words)}, {monotonic() - began:.0f} s"
            total = None if share is None else 1
            bar.update(task, total=total, completed=share, description=description, refresh=True)
            finished.wait(_SECONDS_BETWEEN_FRAMES)


def search_report(driver: "Driver", story: "Story") -> ProgressReport:
    state = driver.state
    share, best = driver.run.share_done(state), state.scores.best
    found = "" if best is None else f", best so far z = {story.words.z(best)}"
    return share, f"{share:.1%} of {story.progress_label}, {state.number:,} steps{found}"
