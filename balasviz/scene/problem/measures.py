"""The sizes of a problem's numbers. They are worked out once for a run, so that its columns and bars keep still."""

from functools import cached_property

import numpy as np

from balasviz.explain.words import Words
from balasviz.problem.standard import Array, Integers
from balasviz.scene.spans import cells

_ALIKE = 4  # The bars share one scale if their own scales differ by no more than this factor.


class Measures:
    def __init__(self, words: Words, last_rhs: Integers) -> None:
        """`last_rhs` has the right-hand sides at the last stage. Without stages, they are the only ones."""
        self.words, self.form, self._last_rhs = words, words.form, last_rhs
        stages = self.form.model.stages
        self._first_rhs = self.form.rhs(stages[0]) if stages else last_rhs
        self.variable_widths: dict[tuple[bool, bool, int], list[int]] = {}  # `ProblemShape` fills this cache.

    @cached_property
    def with_typed_signs(self) -> Array:
        """Return the coefficients with the signs that the user typed. They stay scaled to integers."""
        row_signs = np.array([1 if constraint.factor > 0 else -1 for constraint in self.form.constraints])
        column_signs = np.array([-1 if column.complemented else 1 for column in self.form.columns])
        signed: Array = self.form.a * row_signs[:, None] * column_signs
        return signed

    @cached_property
    def rhs_widths(self) -> dict[bool, int]:
        """Return the length of the longest right-hand side: under True in standard form, under False as typed."""
        form = self.form
        sides = [*enumerate(self._first_rhs), *enumerate(self._last_rhs), (0, form.least_z)]
        typed = [str(form.typed_side(i, side)) for i, side in sides]
        typed += [self.words.z(form.least_z), self.words.z(form.largest_z)]
        return {False: max(map(len, typed)), True: max(len(str(side)) for _, side in sides)}

    @cached_property
    def slack_width(self) -> int:
        """Return how many characters the longest possible slack takes, over all constraints and combinations."""
        form = self.form
        most_used, least_used = form.a.clip(min=0).sum(1).tolist(), form.a.clip(max=0).sum(1).tolist()
        lows = [side - used for side, used in zip(self._first_rhs, most_used, strict=True)]
        highs = [side - used for side, used in zip(self._last_rhs, least_used, strict=True)]
        return max(len(str(slack)) for slack in [*lows, *highs, form.least_z - form.largest_z - 1])

    @cached_property
    def bar_scales(self) -> list[int]:
        """Return, for each constraint, the slack that fills its bar. If these are alike, all use the largest."""
        largest = np.abs(self.form.a).max(1).tolist()
        scales = [max(1, a, abs(side)) for a, side in zip(largest, (0, *self._last_rhs[1:]), strict=True)]
        scales[0] = max(scales[0], -self.form.least_z // 2)  # Constraint 0 is the objective.
        return [max(scales)] * len(scales) if max(scales) <= _ALIKE * min(scales) else scales

    @cached_property
    def label_width(self) -> int:
        return max(cells(constraint.label) for constraint in self.form.constraints)
