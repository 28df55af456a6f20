"""What a program can see of balasviz, through the command line and the public API alone.

With a release installed, `python tests/release/observe.py tests/release/COMMIT` records it. Never record a
release again from later code. Wording is left out, and so are the steps of runs that use a linear program.
A release is observed in all the ways of the one before it, and in those that `OBSERVERS` adds for it.
"""

import csv
import inspect
import itertools
import json
import re
import shlex
import sys
import tempfile
from pathlib import Path
from xml.etree import ElementTree

import networkx
from click.testing import CliRunner

import balasviz
from balasviz.cli.main import cli

RUNS = """
first --find feasible
first --tests none
first --textbook
first --algorithm bg --textbook --branch cheapest
first --textbook --start x3,x4 --two-phase
first --start x1,x2
first --algorithm shift --additions none
first --max-steps 3
balas2 --find one
balas2 --textbook
balas2 --tests bf-rows --branch first
balas2 --tests gz,p1,pair --pairs 2 --find one --max-steps 40
balas2 --start x1,x3,x4 --two-phase
balas2 --algorithm shift
balas2 --algorithm shift --as-printed
balas2 --algorithm shift --additions 2a,2b,2c,3 --find one
balas2 --algorithm shift --additions 1,2d --max-vectors 9
knapsack --textbook
knapsack --algorithm shift
knapsack --bounds 19,17 --stratify
knapsack --within 10% --bounds 20,18
bounds --bounds 6,8,10
bounds --bounds 6,8,10 --find one --psi-cap 16
parametric --find feasible
parametric --find one --stages 0,2
parametric --psi-cap 14
parametric --algorithm bg --stages 1
parametric --algorithm bg --textbook --stages 1
parametric --algorithm shift --stages 2
gz --tests bf,gz
p1 --tests bf,p1
pair --tests bf,pair
infeasible --algorithm shift
"""
RUNS_WITH_A_LINEAR_PROGRAM = [
    "surrogate --tests bf,surrogate",
    "balas2 --algorithm sbg",
    "knapsack --within 2",
]
COMPARISONS = [
    "first",
    "first --textbook",
    "first --algorithm bg --find one",
    "first --tests gz",
    "first --bounds 5,8",
    "parametric",
    "parametric --stages 1",
]
REFUSED = [
    "first --textbook --find optimal",
    "first --textbook --tests bf",
    "first --textbook --algorithm shift",
    "first --algorithm shift --find feasible",
    "first --additions 1",
    "parametric --algorithm bg",
    "parametric --textbook",
    "nothing",
]
FRESH = [
    "",
    "--textbook",
    "--algorithm sbg",
    "--algorithm shift",
    "--bounds 5,9",
    "--stages 0,1",
    "--find one",
]

RUNS_SINCE_C624195 = """
first --algorithm additive
first --algorithm best-completion
first --algorithm look-ahead
first --tests reach
ties --algorithm additive --ties first
ties --algorithm additive --ties cheapest
best-completion --algorithm best-completion
look-ahead --algorithm look-ahead
knapsack --algorithm best-completion --max-steps 4
knapsack --algorithm look-ahead
infeasible --algorithm best-completion
hike --tests reach --find feasible
"""
ASKED_WHY = [
    "first",
    "first --find one",
    "first --find feasible",
    "first --max-steps 3",
    "first --algorithm additive",
    "first --algorithm best-completion",
    "first --algorithm look-ahead",
    "first --algorithm shift",
    "first --within 1",
    "hike",
]
FRESH_SINCE_C624195 = [
    "--algorithm additive --maximize",
    "--algorithm best-completion",
    "--algorithm best-completion --maximize --variables 6 --rows 3",
    "--algorithm look-ahead",
    "--algorithm shift --variables 4",
    "--algorithm sbg --rows 3",
    "--variables 8",
    "--variables 3 --rows 1",
]
EXPORTS = [".svg", ".dot", ".graphml", ".md", ".tex", ".slides.tex", ".html", ".lp", ".mps"]


def command(*words):
    return CliRunner().invoke(cli, list(map(str, words)), catch_exceptions=False)


def flags():
    def described(parameter):
        choices = getattr(parameter.type, "choices", ())
        return {
            "is_flag": getattr(parameter, "is_flag", False),
            "choices": dict.fromkeys(choices, True),
            "required": parameter.required,
        }

    return {
        name: {spelling: described(parameter) for parameter in one.params for spelling in parameter.opts}
        for name, one in {"": cli, **cli.commands}.items()
    }


def answer(words):
    result = command("solve", *shlex.split(words), "--json")
    return {"exit": result.exit_code, "json": json.loads(result.stdout)}


def run(words):
    lines = command("trace", *shlex.split(words), "--format", "jsonl").stdout.splitlines()
    return answer(words) | {"trace": list(map(json.loads, lines))}


def optimum(words):
    found = answer(words)["json"]
    solutions = sorted(sorted(map(list, solution.items())) for solution in found["solutions"])
    return [found["status"], found["objective_exact"], solutions]


def comparison(words):
    runs = json.loads(command("compare", *shlex.split(words), "--json").stdout)["runs"]
    seen = {}
    for one in runs:
        name = f"{one['algorithm']} {','.join(one['tests'])}"
        keys = {key: type(value).__name__ for key, value in one.items()}
        seen[name] = {"keys": keys, "status": one["status"], "objective": one["objective"]}
        if one["algorithm"] != "sbg" and "surrogate" not in one["tests"]:
            seen[name] |= {"iterations": one["iterations"], "nodes": one["nodes"]}
    return seen


def signature(name):
    parameters = inspect.signature(getattr(balasviz, name)).parameters.values()
    return {
        one.name: [one.kind.name, place if one.kind == one.POSITIONAL_OR_KEYWORD else None]
        for place, one in enumerate(parameters)
    }


def api(problem, options):
    loaded = balasviz.load(problem)
    result, graph = balasviz.solve(loaded, **options), balasviz.tree(problem, **options)
    steps = list(balasviz.steps(loaded, **options))
    return {
        "problem": [loaded.name, list(loaded.variables), type(loaded.notices).__name__],
        "result": [result.status, repr(result.objective), repr(result.solutions), result.iterations],
        "as_dict": result.as_dict(),
        "steps": [[step.number, step.as_dict(), bool(step.explanation)] for step in steps],
        "nodes": {
            str(node): data | {"reason": bool(data["reason"])} for node, data in graph.nodes(data=True)
        },
        "edges": {f"{a} {b}": data for a, b, data in graph.edges(data=True)},
        "size": [graph.number_of_nodes(), graph.number_of_edges()],
    }


def meaning(path):
    """Every solution of a problem, with its value."""
    problem = balasviz.load(path)
    return [list(problem.variables), optimum(f"{shlex.quote(str(path))} --find feasible")]


def fresh(seed, words):
    with tempfile.TemporaryDirectory() as folder:
        command("worksheet", "--seed", seed, "--count", 3, "-o", folder, *words.split())
        texts = [path.read_text(encoding="utf-8") for path in sorted(Path(folder).glob("sheet-*.txt"))]
    return [[line for line in text.splitlines() if not line.startswith("#")] for text in texts]


# The names of the moves are wording. Each maps to the one name that release c624195 printed.
MOVES_AS_RELEASED = {"backtrack": "back", "go down": "down", "leave a gap": "gap"}


def lesson(path):
    printed = command("lesson", "--print", path)
    pages, _, answers = printed.stdout.partition("\nANSWERS\n")
    titles = [line[3:] for line in path.read_text(encoding="utf-8").splitlines() if line.startswith("## ")]
    seen = {"pages": [title for k, title in enumerate(titles, 1) if f"\n{k}. {title}\n" in pages]}
    if path.stem != "surrogates":  # it quotes the weights that a linear program proposed
        # The check of format 2 judges a page against today's screen, so its verdict depends on the wording.
        if "format: 2" not in path.read_text(encoding="utf-8"):
            checked = command("lesson", "--check", path)
            seen["check"] = [checked.exit_code, re.findall(r"[0-9]+", checked.stdout.rpartition(": ")[2])]
        for now, then in MOVES_AS_RELEASED.items():
            answers = re.sub(rf"(?m)^([0-9]+\. ){now}(?= \(|$)", rf"\g<1>{then}", answers)
        seen["answers"] = re.findall(r"(?m)^\n([0-9]+\. .*)", answers)
    return seen


def fates(words):
    """What `why --json` says of every combination, with its exit status."""
    problem, *options = words.split()
    names, seen = balasviz.load(problem).variables, {}
    for chosen in itertools.product([False, True], repeat=len(names)):
        combination = ",".join(itertools.compress(names, chosen)) or "none"
        result = command("why", problem, combination, "--json", *options)
        seen[combination] = [result.exit_code, json.loads(result.stdout)]
    return seen


def marks(folder, *options):
    """The marks of the stored work files, from the JSON and from the CSV. A file goes by its name."""
    listed = json.loads(command("mark", folder / "work", "--json", *options).stdout)
    headings = next(csv.reader(command("mark", folder / "work", "--csv", *options).stdout.splitlines()))
    return {
        "json": {Path(one.pop("file")).name: one | {"why": bool(one["why"])} for one in listed},
        "csv": {heading: place for place, heading in enumerate(headings)},
    }


def written_files(*words):
    with tempfile.TemporaryDirectory() as folder:
        status = command(*words, "-o", folder).exit_code
        paths = sorted(path for path in Path(folder).rglob("*") if path.is_file())
        return [status, {path.relative_to(folder).as_posix(): True for path in paths}]


def exported(words, suffix):
    """The exit status, and what another program would read from the file."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"out{suffix}")
        seen = {"exit": command("export", *words.split(), "-o", path).exit_code, "exists": path.exists()}
        if suffix in (".lp", ".mps"):
            seen["meaning"] = meaning(path)
        if suffix == ".graphml":
            graph = networkx.read_graphml(path)
            seen["edges"] = sorted(map(list, graph.edges))
            # The keys are read from the XML, because an older networkx leaves out those with an empty value.
            root = ElementTree.parse(path).getroot()
            names = {key.get("id"): key.get("attr.name") for key in root.findall("{*}key")}
            seen["keys"] = {names[data.get("key")]: True for data in root.findall(".//{*}node/{*}data")}
        return seen


def observe_a9a44c4(folder):
    """By name: a function, and its arguments."""
    examples = sorted(path.stem for path in (folder / "examples").iterdir())
    seen = {"flags": (flags,)}
    seen |= {f"run {words}": (run, words) for words in [*examples, *RUNS.strip().split("\n")]}
    seen |= {f"optimum {words}": (optimum, words) for words in RUNS_WITH_A_LINEAR_PROGRAM}
    seen |= {f"compare {words}": (comparison, words) for words in COMPARISONS}
    for words in REFUSED:
        seen[f"refused {words}"] = (lambda text: command("solve", *text.split()).exit_code, words)
    for name in ("load", "parse", "build", "solve", "steps", "tree"):
        seen[f"signature {name}"] = (signature, name)
    for problem, options in [
        ("balas2", {}),
        ("first", {"textbook": True}),
        ("first", {"start": {"x1": 1, "x2": 1}, "tests": ["bf", "gz"], "textbook": False}),
        ("parametric", {}),
        ("bounds", {"bounds": [6, 8, 10], "within": 1}),
        ("knapsack", {"algorithm": "shift", "additions": [1]}),
    ]:
        seen[f"api {problem} {options}"] = (api, problem, options)
    for path in sorted([*(folder / "examples").iterdir(), *(folder / "problems").iterdir()]):
        seen[f"file {path.name}"] = (meaning, path)
    seen |= {f"fresh {seed} {words}": (fresh, seed, words) for seed in (1, 7, 2026) for words in FRESH}
    seen |= {f"lesson {path.name}": (lesson, path) for path in sorted((folder / "lessons").iterdir())}
    return seen


def observe_c624195(folder):
    seen = observe_a9a44c4(folder)
    seen |= {f"run {words}": (run, words) for words in RUNS_SINCE_C624195.strip().split("\n")}
    seen |= {f"why {words}": (fates, words) for words in ASKED_WHY}
    seen |= {
        f"fresh {seed} {words}": (fresh, seed, words) for seed in (1, 7) for words in FRESH_SINCE_C624195
    }
    for algorithm in "additive", "best-completion", "look-ahead":
        seen[f"api first {algorithm}"] = (api, "first", {"algorithm": algorithm})
    seen["mark"] = (marks, folder)
    seen["mark --relaxation"] = (marks, folder, "--relaxation")
    seen["mark --problems"] = (marks, folder, "--problems", folder / "examples" / "first.txt")
    seen |= {
        f"work as a problem {path.name}": (meaning, path) for path in sorted((folder / "work").iterdir())
    }
    for words in "first", "knapsack --algorithm shift", "first --max-steps 2":
        seen |= {f"export {words} {suffix}": (exported, words, suffix) for suffix in EXPORTS}
    for words in "worksheet --count 2", "worksheet first cover --format latex", "site textbook first":
        seen[f"files {words}"] = (written_files, *words.split())
    return seen


OBSERVERS = {"a9a44c4": observe_a9a44c4, "c624195": observe_c624195}

if __name__ == "__main__":
    release = Path(sys.argv[1])
    with (release / "seen.jsonl").open("x", encoding="utf-8") as file:
        for name, (look, *arguments) in OBSERVERS[release.name](release).items():
            print(json.dumps([name, look(*arguments)], ensure_ascii=False, separators=(",", ":")), file=file)
