"""A set of worksheets, with their keys kept apart."""

from dataclasses import replace
from itertools import islice
from pathlib import Path

from balasviz.engine.catalogue import Catalogue
from balasviz.engine.options import Options
from balasviz.export.handout import handout, worksheet
from balasviz.scene.frame import Replay
from balasviz.teach.generator import MOST_STEPS, fresh_problems


def worksheets(catalogue: Catalogue, seed: int, count: int, options: Options, suffix: str) -> dict[Path, str]:
    """The files, by their paths within the folder."""
    files = {}
    for number, source in enumerate(islice(fresh_problems(catalogue, seed, options), count), 1):
        name = f"sheet-{number:0{max(2, len(str(count)))}}"
        run = catalogue.prepare(replace(source.problem, name=name), options)
        replay = Replay(run)
        replay.timeline.advance()
        title = f"Worksheet {seed}-{number}"
        instructions = run.method.parts().quiz.drill.instructions(run)
        task = f"Solve by {replay.story.name}, {replay.story.aim}. {instructions}"
        command = f"balasviz run {name}.txt {options.as_flags()}".rstrip()
        files[Path(name + suffix)] = worksheet(
            replay, suffix, title, task, max(MOST_STEPS, replay.timeline.count)
        )
        files[Path(f"{name}.txt")] = f"# {title}. Step through it with: {command}\n{source.text}"
        files[Path("keys", f"{name}-key{suffix}")] = handout(
            replay, range(replay.timeline.count), suffix, f"{title}: key"
        )
    return files
