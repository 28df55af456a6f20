"""Export from the stepper."""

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
from balasviz.tui.dialogs import typed_path
from balasviz.tui.host import Host

_SCREEN = ".screen.svg"
_QUESTION = f"""Export to a file. Its ending chooses what is written:
  .svg .dot .graphml  the tree as of this step
  {_SCREEN}         this screen
  .pdf .tex .md       a handout
  .slides.pdf         slides, or .slides.tex for their LaTeX
  .html               a replay for the browser
  .lp .mps            the problem, for a full-size solver"""


def ask_export(app: Host, frame: Frame, picture: str) -> None:
    """`picture` is the screen, as SVG."""

    def read(text: str) -> Path:
        path = typed_path(text)
        if suffix_of(path) not in SUFFIXES:
            raise InputError(f"the name must end in one of {' '.join(SUFFIXES)}")
        return path

    def write(path: Path, folder: Path, overwrite: bool) -> None:
        suffix, replay = suffix_of(path), Replay(frame.replay.run)  # its own timeline, for its own thread
        try:
            check_writable(folder / path, overwrite)
            if path.name.lower().endswith(_SCREEN):
                text = picture
            elif suffix in GRAPHS:
                text = export(replay, suffix, None, frame.number)
            else:
                text = export(replay, suffix)
            caveats = save(replay, folder / path, text, overwrite)
            app.tell("\n".join([f"Wrote {path}", *caveats]))
        except TooLong as error:
            app.tell(f"{error}, with `balasviz export`")
        except InputError as error:
            app.tell(str(error))
        finally:
            release_workers()

    def begin(path: Path, overwrite: bool = False) -> None:
        if os.path.exists(path) and not overwrite:
            app.confirm(f"{path} exists. Replace it?", partial(begin, path, True))
        else:
            threading.Thread(target=write, args=(path, Path.cwd(), overwrite), name="export").start()

    app.prompt(_QUESTION, read, begin, f"{frame.replay.run.problem.name}.html")
