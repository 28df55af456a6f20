"""Draw the README's picture from the real stepper: python docs/screenshot.py"""

import asyncio
import re
from pathlib import Path

from balasviz.formats.load import open_source
from balasviz.methods import CATALOGUE
from balasviz.tui.app import BalasvizApp


async def main() -> None:
    source, app = open_source("first"), BalasvizApp()
    app.opening = lambda: app.step_through(source, CATALOGUE.prepare(source.problem), step=3, detail=True)
    async with app.run_test(size=(96, 26)) as pilot:
        await pilot.press("right")
        picture = app.export_screenshot(title="balasviz run first", simplify=True)
    offline = re.sub(r"@font-face \{.*?\}", "", picture, flags=re.DOTALL)
    Path(__file__).with_name("stepper.svg").write_text(
        offline.replace("Fira Code,", "DejaVu Sans Mono, Menlo, Consolas,"), encoding="utf-8"
    )


asyncio.run(main())
