"""The stepper's export dialog, which writes the run to a file in the background."""

import os
import threading
from functools import partial
from pathlib import Path

from balasviz.export.by_suffix import GRAPHS, SUFFIXES, TooLong, export, save, suffix_of
from balasviz.formats.files import check_writable
from balasviz.problem.errors import InputError
from balasviz.problem.linear import release_workers
from balasviz.scene.frame import Frame
from balasviz.scene.replay import Replay
from balasviz.tui.base import Host
from balasviz.tui.dialogs import typed_path

_SCREEN_SUFFIX = ".screen.svg"
_QUESTION = f"""Type a name for the new file. Its ending chooses what is written:
  .svg .dot .graphml  the search tree, up to this step
  {_SCREEN_SUFFIX}         a picture of this screen
  .pdf .tex .md       a handout with a table of the steps
  .slides.pdf         slides (.slides.tex gives their LaTeX source)
  .html               an interactive web page, which works offline
  .lp .mps            only the problem, for another solver to read"""


def ask_export(app: Host, frame: Frame, screen_svg: str, view: str) -> None:
    """Ask for a file name, and export the frame's run in the format of its suffix. `screen_svg` is a screenshot."""

    def read(text: str) -> Path:
        path = typed_path(text)
        if suffix_of(path) not in SUFFIXES:
            raise InputError(
                f"the ending of the name chooses the format. Use one of these: {' '.join(SUFFIXES)}"
            )
        return path

    def write(path: Path, folder: Path, overwrite: bool) -> None:
        """Write the export to `folder / path`, and tell the user how that went. This runs on its own thread."""
        suffix, replay = suffix_of(path), Replay(frame.replay.run)  # This thread needs its own timeline.
        try:
            check_writable(folder / path, overwrite)
            if path.name.lower().endswith(_SCREEN_SUFFIX):
                text = screen_svg
            else:
                text = export(replay, suffix, last=frame.number if suffix in GRAPHS else None, view=view)
            caveats = save(replay, folder / path, text, overwrite)
            app.tell("\n".join([f"Wrote {path}", *caveats]))
        except TooLong as error:
            app.tell(f"{error}\nTo choose the steps, use the command `balasviz export`.")
        except InputError as error:
            app.tell(str(error))
        finally:
            release_workers()

    def begin(path: Path, overwrite: bool = False) -> None:
        if os.path.exists(path) and not overwrite:
            app.confirm(f"The file {path} already exists. Replace it?", partial(begin, path, overwrite=True))
        else:
            threading.Thread(target=write, args=(path, Path.cwd(), overwrite), name="export").start()

    app.prompt(_QUESTION, read, begin, f"{frame.replay.run.problem.name}.html")
