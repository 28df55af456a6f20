"""Draw the docs' pictures from the real stepper and a real page: python docs/screenshot.py

The page needs Chromium on PATH.
"""

import asyncio
import re
import shutil
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from balasviz.export.by_suffix import export
from balasviz.formats.load import open_source
from balasviz.methods import CATALOGUE
from balasviz.scene.replay import Replay
from balasviz.tui.app import BalasvizApp

DOCS = Path(__file__).parent
SECONDS = 5  # Each screen is shown for this long.
STILL = 4  # Where nothing may move, this screen is shown. It is step 3, since the opening comes first.


async def screens() -> list[str]:
    source, app = open_source("first"), BalasvizApp(motion=False)
    run = CATALOGUE.prepare(source.problem)
    app.opening = lambda: app.step_through(source, run)
    pictures = []
    async with app.run_test(size=(96, 26)) as pilot:
        for _ in range(len(list(run.steps())) + 2):  # The opening and the answer are screens too.
            await pilot.pause(0.5)
            pictures.append(app.export_screenshot(title="balasviz run first", simplify=True))
            await pilot.press("right")
    return pictures


def animation(pictures: list[str]) -> str:
    """One SVG that shows them in turn, and loads no font."""
    box, count = re.findall(r'viewBox="[^"]*"', pictures[0])[0], len(pictures)
    style = f"""
.step {{ visibility: hidden; animation: show {count * SECONDS}s step-end infinite }}
@keyframes show {{ 0% {{ visibility: visible }} {100 / count:.2f}% {{ visibility: hidden }} }}
@media (prefers-reduced-motion) {{ .step {{ animation: none }} #step{STILL} {{ visibility: visible }} }}
"""
    steps = "".join(
        f'<g class="step" id="step{k}" style="animation-delay: {k * SECONDS}s">{picture}</g>\n'
        for k, picture in enumerate(pictures)
    )
    steps = re.sub(r"@font-face \{.*?\}", "", steps, flags=re.DOTALL)
    steps = steps.replace("Fira Code,", "DejaVu Sans Mono, Menlo, Consolas,")
    return f'<svg xmlns="http://www.w3.org/2000/svg" {box}><style>{style}</style>\n{steps}</svg>\n'


def photograph_a_page() -> None:
    html = export(Replay(CATALOGUE.prepare(open_source("hike").problem)), ".html")
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        path = Path(folder, "hike.html")
        path.write_text(html, encoding="utf-8")
        chromium = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = chromium.new_page(viewport={"width": 1100, "height": 680}, reduced_motion="reduce")
        page.goto(f"{path.as_uri()}#step=10")
        page.screenshot(path=DOCS / "page.png")


(DOCS / "stepper.svg").write_text(animation(asyncio.run(screens())), encoding="utf-8")
photograph_a_page()
