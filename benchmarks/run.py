"""Print the table in docs/performance.md.

    python benchmarks/run.py [FOLDER]

FOLDER holds problem files to solve, beside the seeded knapsacks.
"""

import compileall
import random
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from statistics import geometric_mean, median

import highspy
from problems import knapsack
from terminal import Terminal

import balasviz

BARE = str(Path(__file__).with_name("bare_app.py"))
DATA = Path(__file__).parent.parent / "tests" / "data"
RIGHT, LEFT, END = "\x1b[C", "\x1b[D", "\x1b[F"
STANDARD_SET = ("petersen5", "petersen6", "petersen7", "p0033", "bm23", "stein27", "p0040")
MILLION = 1_000_000
Rows = Iterator[tuple[str, str, str]]


def ratio(ours: float, theirs: float) -> str:
    return f"{ours / theirs:.2f}× ({ours * 1000:,.1f} ms against {theirs * 1000:,.1f} ms)"


def opened(*arguments: str, marker: str = "quit") -> Terminal:
    terminal = Terminal(*arguments)
    terminal.wait_for(marker)
    terminal.settle(0.5)
    return terminal


def stepper(*arguments: str) -> Terminal:
    return opened("-m", "balasviz", "run", "--no-animation", *arguments)


def alternately(first: Terminal, second: Terminal, keys: list[str]) -> list[float]:
    times = [(first.repaint(key), second.repaint(key)) for key in keys]
    return [median(column) for column in zip(*times, strict=True)]


def repaints() -> Rows:
    bare = opened(BARE, marker="ready")
    for view, arguments in (
        ("BG", "balas2"),
        ("BG in detail", "balas2 --detail"),
        ("SBG", "hike"),
        ("SBG on town.txt, with an outline", f"{DATA / 'town.txt'} --step 14"),
        ("the map's view of campus.txt", f"{DATA / 'campus.txt'} --view map"),
        ("best completion", "cover --algorithm best-completion"),
        ("shifting units", "balas2 --algorithm shift"),
    ):
        app = stepper("--step", "0", *arguments.split())
        yield (
            f"key to repaint, {view}, against a bare app",
            "≤ 1×",
            ratio(*alternately(app, bare, ([RIGHT] * 5 + [LEFT] * 5) * 4)),
        )
        app.close()
    bare.close()


def first_frames() -> Rows:
    def first_frame(marker: str, *arguments: str) -> float:
        terminal = Terminal(*arguments)
        seconds = terminal.wait_for(marker)
        terminal.close()
        return seconds

    starts = [
        ("ready", BARE),
        ("Learn", "-m", "balasviz"),
        ("subject to", "-m", "balasviz", "run", "balas2"),
    ]
    bare, home, run = map(
        median, zip(*([first_frame(*start) for start in starts] for _ in range(9)), strict=True)
    )
    yield "first frame, home screen, against a bare app", "≤ 1.3×", ratio(home, bare)
    yield "first frame, a run's opening screen, against a bare app", "≤ 1.5×", ratio(run, bare)


def long_run(scratch: Path) -> Rows:
    path = scratch / "long.txt"
    path.write_text(knapsack(0, 40))
    arguments = (str(path), "--tests", "bf", "--max-steps", str(MILLION))
    early = stepper(*arguments, "--step", "10")
    late = opened("-m", "balasviz", "run", *arguments, "--step", "100000", marker="step 100,000")
    yield (
        "step 100,000, against step 10",
        "≤ 1.25×",
        ratio(*alternately(late, early, [RIGHT] * 20 + [LEFT] * 20)),
    )
    early.close()
    bare = opened(BARE, marker="ready")
    yield (
        "the same step, against a bare app",
        "≤ 1×",
        ratio(*alternately(late, bare, [RIGHT] * 20 + [LEFT] * 20)),
    )
    bare.close()
    late.send(END)
    late.wait_for(f"{MILLION:,} steps")
    late.settle(0.5)
    cells = random.Random(0).sample(range(62, 118), 40)
    times = [(late.repaint(f"\x1b[<0;{x};35M\x1b[<0;{x};35m"), late.repaint(RIGHT)) for x in cells]
    yield (
        "a jump within 1,000,000 steps, against a step",
        "≤ 2×",
        ratio(*map(median, zip(*times, strict=True))),
    )
    yield "peak memory of that run", "≤ 150 MB", f"{late.close():.0f} MB"


def many_vectors(scratch: Path) -> Rows:
    path = scratch / "wide.txt"
    path.write_text(knapsack(0, 30))
    app = stepper(str(path), "--algorithm", "shift", "--max-steps", "100000")
    app.send(END)
    app.wait_for("was stopped")
    app.settle(0.5)
    yield "peak memory at 100,000 steps of shifting units", "≤ 150 MB", f"{app.close():.0f} MB"


def timed(work: Callable[[], object]) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def against_highs(path: Path, repeats: int, **options: str) -> tuple[float, float]:
    problem, times = balasviz.load(path), []
    for _ in range(repeats):
        solver = highspy.Highs()
        solver.silent()
        solver.setOptionValue("threads", 1)
        solver.setOptionValue("mip_rel_gap", 0)
        solver.readModel(str(path))
        theirs = timed(solver.run)
        began = time.perf_counter()
        result = balasviz.solve(problem, find="one", **options)
        times.append((time.perf_counter() - began, theirs))
        if abs(float(result.objective or 0) - solver.getObjectiveValue()) > 1e-5:
            raise SystemExit(f"{path.name}: balasviz and HiGHS disagree")
    ours, theirs = map(median, zip(*times, strict=True))
    return ours, theirs


def solving(which: str, paths: list[Path]) -> Rows:
    times = {path.name: against_highs(path, 5) for path in paths}
    mean = geometric_mean(ours / theirs for ours, theirs in times.values())
    yield f"`solve --find one` against HiGHS, geometric mean of {which}", "≤ 1×", f"{mean:.2f}×"
    yield from ((f"… {name}", "≤ 3×", ratio(*pair)) for name, pair in times.items())


def files(folder: Path | None) -> Rows:
    paths = (
        sorted(path for path in folder.iterdir() if {".lp", ".mps"} & set(path.suffixes)) if folder else []
    )
    if paths := [path for path in paths if path.name.partition(".")[0] in STANDARD_SET] or paths:
        yield from solving("the files", paths)
        hard = next((path for path in paths if path.name.startswith("petersen6")), paths[0])
        yield (
            f"the same with `--tests bf`, on {hard.name}",
            "≤ 35×",
            ratio(*against_highs(hard, 3, tests="bf")),
        )


def knapsacks(scratch: Path) -> Rows:
    paths = []
    for seed, size in enumerate(range(25, 41, 3)):
        paths.append(scratch / f"knapsack{size}.lp")
        paths[-1].write_text(knapsack(seed, size))
    yield from solving("seeded knapsacks", paths)


def staging() -> Rows:
    tested, seconds = [], []
    for size in (12, 14, 16, 18, 20):
        problem = balasviz.parse(knapsack(size, size, 3, stages=8))
        restarts = [partial(balasviz.solve, problem, algorithm="bg", stages=[t]) for t in range(8)]
        tested.append(balasviz.solve(problem).as_dict()["tested"] / sum(run().iterations for run in restarts))
        seconds.append(
            median(timed(partial(balasviz.solve, problem)) / sum(map(timed, restarts)) for _ in range(7))
        )
    yield "SBG2 over 8 stages against restarting BG1: tested steps", "", f"{median(tested):.2f}×"
    yield "… and time", "≤ 0.9×", f"{median(seconds):.2f}×"


def main() -> None:
    folder = Path(sys.argv[1]) if sys.argv[1:] else None
    compileall.compile_dir(Path(balasviz.__file__).parent, quiet=1)  # as installing does
    print("| What | Target | Measured |\n|---|---|---|")
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        screens = repaints(), long_run(scratch), many_vectors(scratch), first_frames()
        for rows in *screens, files(folder), knapsacks(scratch), staging():
            for row in rows:
                print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()
