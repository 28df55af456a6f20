"""Surrogate rows: weighted sums of the rows. A linear program proposes the weights; whole numbers decide."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from balasviz.problem.standard import SAFE_SUM, Vector
from balasviz.search.pruning.bf import on_one_row
from balasviz.search.pruning.node import Matrix, Node, Reasons
from balasviz.search.weights import Relaxation, paper_weights


class Surrogate(NamedTuple):
    source: str  # "need" and "budget" are (3.6) with γ = −1 and +1; "duals" is the relaxation
    row: int
    weights: Vector
    coefficients: Vector
    slack: int
    reach: int
    forced: Reasons
    excluded: Reasons
    closed: bool


class SurrogateTest:
    def __init__(self, matrix: Matrix, with_paper_rows: bool, after_bf: bool) -> None:
        self._least_rows = 2 if after_bf else 1  # a row by itself has nothing new to tell Test BF
        self._with_paper_rows = with_paper_rows
        self._relaxation = Relaxation(matrix.a)
        self._size = int(np.abs(matrix.a).sum()) + 1

    def __call__(self, node: Node) -> Iterator[Surrogate]:
        if self._with_paper_rows:
            for source, gamma in ("need", -1), ("budget", 1):
                yield from self._test(node, source, paper_weights(node.matrix.a, node.y, node.free, gamma))
        if node.undecided:
            yield from self._test(
                node, "duals", self._relaxation.weights(node.y, node.undecided, node.forced)
            )

    def _test(self, node: Node, source: str, weights: Vector | None) -> Iterator[Surrogate]:
        if not weights or min(weights) < 0 or len(weights) - weights.count(0) < self._least_rows:
            return
        fits = max(weights) * self._size < SAFE_SUM
        coefficients = tuple((np.array(weights, dtype=np.int64 if fits else object) @ node.matrix.a).tolist())
        slack = sum(map(int.__mul__, weights, node.y.tolist()))
        reach = slack - sum([coefficients[j] for j in node.forced])
        reach -= sum([coefficients[j] for j in node.undecided if coefficients[j] < 0])
        row = len(weights) + len(node.extra_rows)
        node.extra_rows.append((coefficients, slack))
        forced, excluded = on_one_row(node, row, coefficients, reach) if reach >= 0 else ((), ())
        yield Surrogate(source, row, weights, coefficients, slack, reach, forced, excluded, reach < 0)
