"""The commands for solving a problem and watching the search: run, solve, why, compare, cut and examples."""

import contextlib
import json
import re
import shlex
import sys
import time
from collections import Counter
from typing import Any

import click

from balasviz.cli import flags
from balasviz.cli.help_layout import command
from balasviz.cli.progress import ProgressReport, progress_bar, search_report
from balasviz.cli.shared import (
    STOPPED,
    load,
    make_app,
    prepare_run,
    print_lines,
    print_notes,
    start_app,
    use_utf8,
)
from balasviz.engine.options import Options, read_items
from balasviz.methods import CATALOGUE
from balasviz.problem.errors import InputError, printable, suggestion
from balasviz.problem.model import model_of

_SECONDS_TO_FINISH = 2  # `why` searches this much longer, so that it can name the optimum.
_json_option = click.option(
    "--json", "as_json", is_flag=True, help="Print the result as JSON, for another program to read."
)
_DETAIL_HELP = (
    "Explain every deduction within a step, one at a time. Otherwise each step has one short summary."
)
_HOLD_HELP = "Pause before each step shows what it does, so that you or your class can predict it."
_VIEW_HELP = (
    "Start with one picture on the whole screen: the search tree, the problem, the map of all combinations, or the "
    "method's own picture. The default is overview, which shows them together. The key v goes to the next view."
)


@command("run balas2 --step 4 --detail")
@click.argument("problem")
@flags.integer_option(
    "--step", help="Skip the opening screen, and go straight to this step. The first step is 0."
)
@flags.view_option(_VIEW_HELP)
@click.option("--detail", is_flag=True, help=_DETAIL_HELP)
@click.option("--hold", is_flag=True, help=_HOLD_HELP)
@flags.problem_options
@flags.screen_options
def run(problem: str, step: int | None, view: str | None, detail: bool, hold: bool, **given: Any) -> None:
    """Watch the search solve a problem, one step at a time.

    PROBLEM is the name of a file, or of a built-in example. `balasviz examples` lists the examples.
    """
    from balasviz.tui.recovering import Wanted

    options = CATALOGUE.read(given)
    source = load(problem, options)
    prepared = CATALOGUE.prepare(source.problem, options)
    app = make_app("To print the steps as text, use `balasviz trace`.")

    def open_stepper() -> None:
        if view:
            app.step_through(source, prepared, step, detail, hold, view=view)
        else:
            app.step_through(source, prepared, step, detail, hold)

    start_app(app, open_stepper, Wanted("editor", source.problem.name, options))


@command("solve knapsack --json")
@click.argument("problem")
@_json_option
@flags.problem_options
@flags.ascii_option
def solve(problem: str, as_json: bool, **given: Any) -> None:
    """Solve a problem, and print the answer.

    PROBLEM is the name of a file, or of a built-in example. If you stop a long search with Ctrl-C, the command
    prints the best solution so far.
    """
    from balasviz.engine.driver import Driver
    from balasviz.explain.story import story_of

    prepared = prepare_run(problem, given)
    driver, story = Driver(prepared), story_of(prepared)
    with contextlib.suppress(KeyboardInterrupt), progress_bar(lambda: search_report(driver, story)):
        driver.finish()
    answer, report = driver.answer(), story.report
    print_notes(*report.remarks(answer))
    if as_json and (answer.stop or answer.cut_short):
        print_notes(report.headline(answer))
    print_lines([json.dumps(report.answer_record(answer))] if as_json else report.answer_lines(answer))
    sys.exit(STOPPED if answer.stop else 0)


@command("why first x1,x3", "why first none --json")
@click.argument("problem")
@click.argument("combination")
@_json_option
@flags.problem_options
@flags.ascii_option
def why(problem: str, combination: str, as_json: bool, **given: Any) -> None:
    """Explain what the search did with one combination.

    The command says whether COMBINATION is feasible and how good it is. Then it says at which step the search
    checked the combination or ruled it out, and why.

    To write a COMBINATION, list the variables that are 1, as in x1,x3 or "{x1, x3}". For an integer variable, give
    the value, as in n=3. If every variable is 0, write none.
    """
    from balasviz.engine.driver import Driver
    from balasviz.explain.story import story_of
    from balasviz.explain.why import Best, Contradiction, Why
    from balasviz.problem.combination import asked_combination

    prepared = prepare_run(problem, given)
    chosen = asked_combination(prepared.form, read_items(combination))
    print_notes(*chosen.notices)
    if chosen.contradicted:
        reason = Contradiction(prepared.form.model, chosen)
        print_lines([json.dumps(reason.record())] if as_json else [reason.title(), reason.text()])
        return
    driver, story = Driver(prepared), story_of(prepared)
    asked, steps = Why(story, chosen.ones), iter(driver)
    is_certain = False  # This becomes True once no later step can change the explanation.
    with contextlib.suppress(KeyboardInterrupt), progress_bar(lambda: search_report(driver, story)):
        for step in steps:
            asked.see(step)
            if is_certain := asked.is_certain(asked.best_z):
                break
        if not as_json and not asked.violated:  # Search a little longer, so the text can name the optimum.
            deadline = time.monotonic() + _SECONDS_TO_FINISH
            while time.monotonic() < deadline and next(steps, None):
                pass
    answer = driver.answer()
    stopped = answer.stop and not is_certain
    if stopped:
        print_notes(story.report.stop_reason(answer))
    best = Best(answer.best, is_optimal=not answer.stop)
    print_lines([json.dumps(asked.record(best.z))] if as_json else [asked.title(best), asked.text(best)])
    if asked.tracker.settled and not as_json:
        print_lines([_how_to_watch(problem, prepared.options, asked.tracker.settled.step)])
    sys.exit(STOPPED if stopped else 0)


def _how_to_watch(problem: str, options: Options, step: int) -> str:
    """Return the sentence that gives the command for opening the same run at `step`."""
    reading = {name: value for name in ("sheet", "encoding") if (value := flags.setting(name))}
    given = Options({**options.given, **reading, "step": step}).as_flags()
    return printable(f"To see step {step:,} of the search, run: balasviz run {shlex.quote(problem)} {given}")


@command("compare balas2")
@click.argument("problem")
@_json_option
@flags.problem_options
@flags.ascii_option
def compare(problem: str, as_json: bool, **given: Any) -> None:
    """Solve a problem by every method, and compare their work.

    Implicit enumeration is run several times, with different tests. Any option that you give applies to every run.
    If a method cannot use that option, the method is left out. Each run stops after 20,000 steps, unless you set
    another limit with --max-steps.
    """
    from balasviz.explain import compare as comparing

    options = CATALOGUE.read(given)
    source = load(problem, options)
    print_notes(*source.problem.notices)
    contest = comparing.Contest(CATALOGUE, source.problem, options)

    def report() -> ProgressReport:
        done, count = len(contest.entries), len(contest.runs)
        return done / count, f"run {min(done + 1, count)} of {count}, {contest.steps_of_current_run:,} steps"

    with contextlib.suppress(KeyboardInterrupt), progress_bar(report):
        contest.finish()
    entries = contest.entries
    if as_json:
        print_lines([json.dumps({"runs": [entry.record() for entry in entries]})])
    elif entries:
        print_lines(comparing.table(entries, options))
    if len(entries) < len(contest.runs):
        finished = f"{len(entries)} of the {len(contest.runs)} runs"
        print_notes(f"The comparison was stopped by Ctrl-C, after {finished} had finished.")
        sys.exit(STOPPED)


def _read_orders(text: str) -> dict[int, int]:
    """Read text such as "45:4,36:6", and return the number of pieces of each width. Repeated widths are added up."""
    orders: Counter[int] = Counter()
    for item in text.split(","):
        found = re.fullmatch(r"\s*([1-9][0-9]{0,17})\s*:\s*([1-9][0-9]{0,17})\s*", item)
        if not found:
            raise InputError(
                f"--order: cannot read '{item}'. Write width:count, with two integers greater than 0. "
                "For example, 45:4 orders 4 pieces of width 45."
            )
        orders[int(found[1])] += int(found[2])
    return orders


_ORDER_HELP = (
    "List the pieces that you need. For example, 45:4,36:6 means 4 pieces of width 45 and 6 of width 36."
)
_CUT_STEPS_HELP = "Stop the search after this many steps. The default is 20,000."


@command("cut --roll 100 --order 45:4,36:6,31:4,14:2")
@flags.integer_option(
    "--roll", help="Give the width of one uncut roll.", least=1, required=True, metavar="WIDTH"
)
@click.option("--order", required=True, metavar="WIDTH:COUNT,…", help=_ORDER_HELP)
@flags.integer_option("--max-steps", help=_CUT_STEPS_HELP, least=1, default=20_000)
@click.option(
    "--run", "open_it", is_flag=True, help="Watch the search for the cutting plan, one step at a time."
)
@flags.screen_options
def cut(roll: int, order: str, max_steps: int, open_it: bool) -> None:
    """Plan how to cut pieces from as few rolls as possible.

    This is the cutting stock problem. Every roll has the same width, and is cut into narrower pieces.
    """
    from balasviz.cutting import plan as cutting
    from balasviz.cutting.story import plan_lines
    from balasviz.formats.load import Source
    from balasviz.formats.writers import write_text

    orders = [cutting.Order(*pair) for pair in _read_orders(order).items()]
    options = CATALOGUE.read({"find": "one", "tests": "bf,surrogate", "max_steps": max_steps})
    plan = cutting.cut(roll, orders, options)
    if open_it:
        app = make_app("To print the cutting plan as text, remove --run.")
        source = Source(plan.problem, write_text(model_of(plan.problem)), "lp")
        app.start(lambda: app.step_through(source, CATALOGUE.prepare(plan.problem, options)))
    print_lines(plan_lines(roll, orders, plan))
    sys.exit(STOPPED if plan.stopped and plan.rolls > plan.bound else 0)


@command("examples", "examples knapsack > mine.txt")
@click.argument("name", required=False)
def examples(name: str | None) -> None:
    """List the built-in example problems, or print one."""
    from balasviz.formats.examples import EXAMPLES, example_description, example_options, example_text

    if name is None:
        for known in EXAMPLES:
            advice = f" (run it with {example_options(known)})" if example_options(known) else ""
            print_lines([f"{known:<15} {example_description(known)}{advice}"])
    elif name in EXAMPLES:
        use_utf8()
        print_lines(example_text(name).splitlines())
    else:
        advice = suggestion(name, EXAMPLES) or " Run `balasviz examples` to list the examples."
        raise InputError(f"there is no example called {name}.{advice}")
