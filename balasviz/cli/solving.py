"""run, solve, why, compare, cut and examples."""

import contextlib
import json
import re
import sys
import time
from typing import Any

import click

from balasviz.cli.flags import ascii_option, example, problem_options, screen_options
from balasviz.cli.helping import Command
from balasviz.cli.progress import ProgressReport, progress_bar, search_report
from balasviz.cli.shared import STOPPED, load, make_app, prepare, remark, say, write_utf8
from balasviz.engine.options import read_items
from balasviz.methods import CATALOGUE
from balasviz.problem.errors import InputError, suggestion
from balasviz.problem.model import model_of

_SECONDS_TO_FINISH = 2  # `why` searches this much longer, so that it can name the optimum.


@click.command(cls=Command, epilog=example("run balas2 --step 4 --detail"))
@click.argument("problem")
@click.option("--step", type=click.IntRange(min=0), default=0, metavar="N", help="Open at this step.")
@click.option("--detail", is_flag=True, help="Stop at each round of a test.")
@click.option("--hold", is_flag=True, help="Show each step's starting state before its outcome.")
@problem_options
@screen_options
def run(problem: str, step: int, detail: bool, hold: bool, **given: Any) -> None:
    """Step through PROBLEM on the screen."""
    from balasviz.tui.recovering import Wanted

    options = CATALOGUE.read(given)
    source = load(problem, options)
    prepared = CATALOGUE.prepare(source.problem, options)
    app = make_app("Use `balasviz trace` to print the steps.")
    app.start(
        lambda: app.step_through(source, prepared, step, detail, hold),
        Wanted("editor", source.problem.name, options),
    )


@click.command(cls=Command, epilog=example("solve knapsack --json"))
@click.argument("problem")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
@problem_options
@ascii_option
def solve(problem: str, as_json: bool, **given: Any) -> None:
    """Print the answer to PROBLEM. Ctrl-C prints the best so far."""
    from balasviz.engine.driver import Driver
    from balasviz.explain.story import story_of

    prepared = prepare(problem, given)
    driver, story = Driver(prepared), story_of(prepared)
    with contextlib.suppress(KeyboardInterrupt), progress_bar(lambda: search_report(driver, story)):
        driver.finish()
    answer = driver.answer()
    remark(*story.report.remarks(answer))
    if as_json and (answer.stop or answer.cut_short):
        remark(story.report.headline(answer))
    say([json.dumps(story.report.answer_record(answer))] if as_json else story.report.answer_lines(answer))
    sys.exit(STOPPED if answer.stop else 0)


@click.command(cls=Command, epilog=example("why first x1,x3", "why first none --json"))
@click.argument("problem")
@click.argument("combination")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
@problem_options
@ascii_option
def why(problem: str, combination: str, as_json: bool, **given: Any) -> None:
    """Say which step settles COMBINATION, and why.

    COMBINATION lists the variables that are 1, as in x1,x3 or "{x1, x3}". Give an integer its value, as in n=3.
    If no variable is 1, write none.
    """
    from balasviz.engine.driver import Driver
    from balasviz.explain.story import story_of
    from balasviz.explain.why import Best, Contradiction, Why
    from balasviz.problem.combination import asked_combination

    prepared = prepare(problem, given)
    chosen = asked_combination(prepared.form, read_items(combination))
    remark(*chosen.notices)
    if chosen.contradicted:
        ruled_out = Contradiction(prepared.form.model, chosen)
        say([json.dumps(ruled_out.record())] if as_json else [ruled_out.title(), ruled_out.text()])
        return
    driver, story = Driver(prepared), story_of(prepared)
    asked, steps = Why(story, chosen.ones), iter(driver)
    is_certain = False
    with contextlib.suppress(KeyboardInterrupt), progress_bar(lambda: search_report(driver, story)):
        for step in steps:
            asked.see(step)
            if is_certain := asked.is_certain(asked.best_z):
                break
        if not as_json and not asked.violated:
            deadline = time.monotonic() + _SECONDS_TO_FINISH
            while time.monotonic() < deadline and next(steps, None):
                pass
    answer = driver.answer()
    stopped = answer.stop and not is_certain
    if stopped:
        remark(story.report.stop_reason(answer))
    best = Best(answer.best, is_optimal=not answer.stop)
    say([json.dumps(asked.record(best.z))] if as_json else [asked.title(best), asked.text(best)])
    sys.exit(STOPPED if stopped else 0)


@click.command(cls=Command, epilog=example("compare balas2"))
@click.argument("problem")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
@problem_options
@ascii_option
def compare(problem: str, as_json: bool, **given: Any) -> None:
    """Run every algorithm and set of tests on PROBLEM.

    Options hold for all the runs, and methods that cannot take them are left out. Each run stops at 20,000 steps,
    or at --max-steps.
    """
    from balasviz.explain import compare as comparing

    options = CATALOGUE.read(given)
    source = load(problem, options)
    remark(*source.problem.notices)
    contest = comparing.Contest(CATALOGUE, source.problem, options)

    def report() -> ProgressReport:
        done, count = len(contest.entries), len(contest.runs)
        return done / count, f"run {min(done + 1, count)} of {count}, {contest.steps_of_current_run:,} steps"

    with contextlib.suppress(KeyboardInterrupt), progress_bar(report):
        contest.finish()
    entries = contest.entries
    if as_json:
        say([json.dumps({"runs": [entry.record() for entry in entries]})])
    elif entries:
        say(comparing.table(entries, options))
    if len(entries) < len(contest.runs):
        remark(f"Stopped by Ctrl-C, after {len(entries)} of the {len(contest.runs)} runs had finished.")
        sys.exit(STOPPED)


def _orders(text: str) -> dict[int, int]:
    orders: dict[int, int] = {}
    for item in text.split(","):
        found = re.fullmatch(r"\s*([1-9][0-9]{0,17})\s*:\s*([1-9][0-9]{0,17})\s*", item)
        if not found:
            raise InputError(
                f"--order: expected width:count in whole numbers above 0, such as 45:4, found '{item}'"
            )
        orders[int(found[1])] = orders.get(int(found[1]), 0) + int(found[2])
    return orders


@click.command(cls=Command, epilog=example("cut --roll 100 --order 45:4,36:6,31:4,14:2"))
@click.option(
    "--roll", type=click.IntRange(min=1), required=True, metavar="WIDTH", help="The width of a roll."
)
@click.option("--order", required=True, metavar="WIDTH:COUNT,…", help="The pieces to cut.")
@click.option(
    "--max-steps",
    type=click.IntRange(min=1),
    default=20_000,
    metavar="N",
    help="Stop the search after N steps. Default: 20,000.",
)
@click.option("--run", "open_it", is_flag=True, help="Open the 0-1 search in the stepper.")
@screen_options
def cut(roll: int, order: str, max_steps: int, open_it: bool) -> None:
    """Cut the ordered widths from as few rolls as possible."""
    from balasviz.cutting import plan as cutting
    from balasviz.cutting.story import plan_lines
    from balasviz.formats.load import Source
    from balasviz.formats.writers import write_text

    orders = [cutting.Order(*pair) for pair in _orders(order).items()]
    options = CATALOGUE.read({"find": "one", "tests": "bf,surrogate", "max_steps": max_steps})
    plan = cutting.cut(roll, orders, options)
    if open_it:
        app = make_app("Leave out --run to print the plan.")
        source = Source(plan.problem, write_text(model_of(plan.problem)), "lp")
        app.start(lambda: app.step_through(source, CATALOGUE.prepare(plan.problem, options)))
    say(plan_lines(roll, orders, plan))
    sys.exit(STOPPED if plan.stopped and plan.rolls > plan.bound else 0)


@click.command(cls=Command, epilog=example("examples", "examples knapsack > mine.txt"))
@click.argument("name", required=False)
def examples(name: str | None) -> None:
    """List the built-in examples, or print one."""
    from balasviz.formats.examples import EXAMPLES, example_description, example_options, example_text

    if name is None:
        say(
            f"{one:<15} {example_description(one)}"
            + (f" (use {example_options(one)})" if example_options(one) else "")
            for one in EXAMPLES
        )
    elif name in EXAMPLES:
        write_utf8()
        say(example_text(name).splitlines())
    else:
        raise InputError(f"there is no example {name}.{suggestion(name, EXAMPLES)}")
