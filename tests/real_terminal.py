"""Run the command as a process of its own in a pseudo-terminal, so that a test can interrupt it or kill it."""

import os
import re
import select
import struct
import subprocess
import sys
import time

import pytest

PATIENCE = 60  # seconds. It only keeps a broken test from hanging.


class Terminal:
    def __init__(self, home, *arguments):
        fcntl, termios = pytest.importorskip("fcntl"), pytest.importorskip("termios")
        self._screen, program_side = os.openpty()
        fcntl.ioctl(program_side, termios.TIOCSWINSZ, struct.pack("HHHH", 24, 100, 0, 0))
        settings = {
            "TERM": "xterm-256color",
            "HOME": str(home),
            "XDG_DATA_HOME": str(home),
            "PYTHONUTF8": "1",
        }
        self.process = subprocess.Popen(
            [sys.executable, "-m", "balasviz", *map(str, arguments)],
            stdin=program_side,
            stdout=program_side,
            stderr=program_side,
            env=os.environ | settings,
            cwd=home,
        )
        os.close(program_side)
        self._output = b""

    def __enter__(self):
        return self

    def __exit__(self, *_):
        """End the process with SIGKILL, which gives it no chance to tidy up."""
        self.process.kill()
        self.process.wait()
        os.close(self._screen)

    @property
    def text(self):
        """All that has been drawn since the last keys, without the escape codes."""
        return re.sub(r"\x1b\[[0-9;?<>]*[A-Za-z]", "", self._output.decode(errors="replace"))

    def until(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            assert time.monotonic() < deadline, self.text
            if select.select([self._screen], [], [], 0.02)[0]:
                self._output += self._read()

    def _read(self):
        try:
            return os.read(self._screen, 1 << 16)
        except OSError:  # The process has ended.
            return b""

    def sees(self, text):
        self.until(lambda: text in self.text)

    def send(self, keys, then_sees=""):
        self._output = b""
        os.write(self._screen, keys.encode())
        self.sees(then_sees)

    def exit_status(self):
        self.until(lambda: self.process.poll() is not None)
        return self.process.returncode
