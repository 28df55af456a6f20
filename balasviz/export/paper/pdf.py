"""Compile LaTeX into PDF, with the pdflatex that is installed."""

import re
import shutil
import subprocess
import tempfile
from pathlib import Path

_TIMEOUT_SECONDS = 600


class NotCompiled(Exception):
    """pdflatex made no PDF. The message says why."""


def compile_pdf(latex: str) -> bytes:
    if not (program := shutil.which("pdflatex")):
        raise NotCompiled("pdflatex is not installed")
    command = [program, "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "document.tex"]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "document.tex").write_text(latex, encoding="utf-8")
        try:
            done = subprocess.run(
                command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, timeout=_TIMEOUT_SECONDS
            )
        except (OSError, subprocess.TimeoutExpired) as error:
            raise NotCompiled(f"pdflatex could not be run to its end ({error})") from None
        if done.returncode or not (pdf := Path(folder, "document.pdf")).exists():
            message = re.search(r"^! ?(.*)", done.stdout.decode(errors="replace"), re.MULTILINE)
            raise NotCompiled(
                f"pdflatex stopped with an error{f' ({message[1].strip()})' if message else ''}"
            )
        return pdf.read_bytes()
