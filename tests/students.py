"""Students who hand in work, and a marker who knows the rules and nothing else. None of it uses the checker.

A node is a dict of the user's names and values. A line is (node, reason, figure, the values after `with`).
"""

import itertools
import math
from fractions import Fraction
from typing import NamedTuple

import highspy

from balasviz.formats.writers import write_text
from balasviz.problem.model import with_fixing_constraints
from balasviz.problem.numbers import show_number


class Line(NamedTuple):
    node: dict
    reason: str
    figure: object = None  # a solution's value, or a row's number
    given: dict = {}

    def typed(self):
        def values(node):
            return " ".join(f"{name}={value}" for name, value in node.items())

        figure = "" if self.figure is None else f" {show_number(self.figure)}"
        given = f" with {values(self.given)}" if self.given else ""
        return f"{values(self.node) or 'all'}: {self.reason}{figure}{given}"


class Paper:
    """A problem, as a student with a pencil sees it."""

    def __init__(self, problem):
        self.model = model = with_fixing_constraints(problem._model)
        self.names, self.sense = list(problem.variables), -1 if model.maximize else 1
        self.cost = {name: self.sense * model.objective.get(name, 0) for name in self.names}
        combinations = itertools.product((0, 1), repeat=len(self.names))
        self.points = [dict(zip(self.names, values, strict=True)) for values in combinations]
        self.solutions = [x for x in self.points if self.is_feasible(x)]

    def file(self, lines):
        return write_text(self.model) + "work\n" + "".join(f"  {line.typed()}\n" for line in lines)

    def line_number(self, place):
        return write_text(self.model).count("\n") + 2 + place

    def z(self, x):
        """Lower is better."""
        return sum(self.cost[name] * x[name] for name in self.names)

    def value(self, z):
        return self.sense * z + self.model.constant

    def slack(self, row, sign, x):
        return sign * (row.rhs - sum(a * x[name] for name, a in row.terms.items()))

    def is_feasible(self, x):
        return all(self.slack(row, sign, x) >= 0 for row in self.model.constraints for sign in row.signs)

    def free(self, node):
        return [name for name in self.names if name not in node]

    def completion(self, node):
        return {name: int(self.cost[name] < 0) for name in self.names} | node

    def inside(self, node, points):
        return [x for x in points if node.items() <= x.items()]

    def row_shows(self, number, node, best):
        row, x = self.model.constraints[number - 1], self.completion(node)
        changed = [x | {name: 1 - x[name]} for name in self.free(node)]
        allowed = [other for other in changed if best is None or self.z(other) < best]
        for sign in row.signs:
            slack = self.slack(row, sign, x)
            if slack + sum(max(0, self.slack(row, sign, other) - slack) for other in allowed) < 0:
                return True
        return False

    def rows_that_show(self, node, best):
        return [k for k in range(1, len(self.model.constraints) + 1) if self.row_shows(k, node, best)]

    def bound_shows(self, node, best):
        x, prices = self.completion(node), [abs(self.cost[name]) for name in self.free(node)]
        extra = 0 if self.is_feasible(x) else min(prices, default=0)
        return best is not None and self.z(x) + extra >= best

    def verdict(self, lines):
        """The status, the place of the first faulty line, and the best value that was recorded."""
        best, faults = None, []
        for place, (node, reason, figure, given) in enumerate(lines):
            if reason == "branch":
                continue
            if reason == "solution":
                x = self.completion(node | given)
                if not self.is_feasible(x) or figure not in (None, self.value(self.z(x))):
                    faults.append(("wrong", place))
                    continue
                best = self.z(x) if best is None else min(best, self.z(x))
            if reason == "row":
                is_shown = self.row_shows(figure, node, best)
            elif reason == "infeasible":
                is_shown = bool(self.rows_that_show(node, best))
            else:
                is_shown = self.bound_shows(node, best)
            if any(best is None or self.z(x) < best for x in self.inside(node, self.solutions)):
                assert not is_shown  # the rules themselves are sound
                faults.append(("wrong", place))
            elif not is_shown:
                faults.append(("unproved", place))
        closed = [line.node for line in lines if line.reason != "branch"]
        is_covered = all(any(node.items() <= x.items() for node in closed) for x in self.points)
        status, place = faults[0] if faults else ("right" if is_covered else "unfinished", None)
        return status, place, None if best is None else self.value(best)

    def optimum(self):
        return self.value(min(map(self.z, self.solutions))) if self.solutions else None


def work_of_a_run(paper, run):
    """The nodes that a classroom method closes."""

    def node_of(signed):
        columns = [(run.form.columns[abs(j)], j > 0) for j in signed]
        return {column.name: int(is_one != column.complemented) for column, is_one in columns}

    for step in run.steps():
        if hasattr(step, "examination"):
            node, x = node_of(step.state.node), step.examination.combination
            point = {name: int(j in x) for j, name in enumerate(paper.names, 1)}
            given = {name: value for name, value in point.items() if value != paper.completion(node)[name]}
            yield (
                Line(node, "solution", paper.value(paper.z(point)), given)
                if step.scored
                else Line(node, step.move)
            )
        elif step.move == "DBL":
            node = node_of(step.state.branch.gamma)
            is_feasible = paper.is_feasible(paper.completion(node))
            yield Line(node, "solution" if step.scored else "bound" if is_feasible else "infeasible")


def work_by_free_choice(paper, rng):
    """Any open node, any free variable, any reason that is right, and sometimes a branch that is not needed."""
    waiting, best = [{}], None
    while waiting:
        node = waiting.pop(rng.randrange(len(waiting)))
        x, free = paper.completion(node), paper.free(node)
        closings = [Line(node, "row", number) for number in paper.rows_that_show(node, best)]
        closings += [Line(node, "infeasible")] if closings else []
        closings += [Line(node, "bound")] if paper.bound_shows(node, best) else []
        if paper.is_feasible(x):
            closings += [Line(node, "solution"), Line(node, "solution", paper.value(paper.z(x)))]
        if free and (not closings or rng.random() < 0.15):
            name = rng.choice(free)
            waiting += [node | {name: 0}, node | {name: 1}]
            yield from [Line(node, "branch")] if rng.random() < 0.3 else []
            continue
        yield (line := rng.choice(closings))
        if line.reason == "solution":
            best = paper.z(x) if best is None else min(best, paper.z(x))


def relaxed(paper, node):
    """The node's relaxation, in floating point: its value and its point, or None."""
    solver = highspy.Highs()
    solver.silent()
    x = {
        name: solver.addVariable(node.get(name, 0), node.get(name, 1), float(paper.cost[name]))
        for name in paper.names
    }
    for row in paper.model.constraints:
        for sign in row.signs:
            solver.addConstr(
                sum(float(sign * a) * x[name] for name, a in row.terms.items()) <= float(sign * row.rhs)
            )
    solver.run()
    if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return None
    return solver.getObjectiveValue(), dict(zip(paper.names, solver.getSolution().col_value, strict=True))


def work_with_linear_programs(paper, rng):
    """Branch and bound as Land and Doig do it. The costs must be integers."""
    waiting, best = [{}], None
    while waiting:
        node = waiting.pop()
        if (found := relaxed(paper, node)) is None:
            yield Line(node, "infeasible")
        elif best is not None and math.ceil(found[0] - 1e-7) >= best:
            yield Line(node, "bound", round(Fraction(paper.value(found[0])), 2))
        elif broken := [name for name, value in found[1].items() if 1e-7 < value < 1 - 1e-7]:
            name, first = rng.choice(broken), rng.randrange(2)
            waiting += [node | {name: first}, node | {name: 1 - first}]
        else:
            best = round(found[0])
            yield Line(node, "solution", rng.choice([paper.value(best), None]))


def damaged(paper, lines, rng):
    """One line is dropped, moved or changed."""
    lines, place = list(lines), rng.randrange(len(lines))
    line, name = lines.pop(place), rng.choice(paper.names)
    node = line.node
    changes = [
        line._replace(node=node | {name: 1 - node.get(name, 1)}, given={}),
        line._replace(node={other: value for other, value in node.items() if other != name}),
        *(Line(node, reason) for reason in ("solution", "bound", "infeasible", "branch")),
        Line(node, "solution", paper.value(paper.z(paper.completion(node))) + rng.choice([-1, 1])),
        *(
            [Line(node, "row", rng.randint(1, len(paper.model.constraints)))]
            if paper.model.constraints
            else []
        ),
        *([Line(node, "solution", None, {name: rng.randrange(2)})] if name not in node else []),
    ]
    how = rng.random()
    if how < 0.15:
        lines.insert(rng.randint(0, len(lines)), line)
    elif how < 0.9 or not lines:
        lines.insert(place, rng.choice(changes))
    return lines
