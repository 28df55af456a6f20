"""The sizes of a problem's numbers, worked out once for a run, so that its columns and bars keep still."""

from functools import cached_property

import numpy as np

from balasviz.explain.words import Words
from balasviz.problem.standard import Array, Integers
from balasviz.scene.spans import cells

_ALIKE = 4  # rows share a scale if their numbers differ by no more than this factor


class Measures:
    def __init__(self, words: Words, last_rhs: Integers) -> None:
        self.words, self.form, self._last_rhs = words, words.form, last_rhs
        stages = self.form.model.stages
        self._first_rhs = self.form.rhs(stages[0]) if stages else last_rhs
        self.column_widths: dict[tuple[bool, bool, int], list[int]] = {}  # kept here by the Problem panel

    @cached_property
    def typed(self) -> Array:
        """The matrix with the user's signs. A row with fractions stays scaled."""
        rows = np.array([1 if row.factor > 0 else -1 for row in self.form.constraints])
        columns = np.array([-1 if column.complemented else 1 for column in self.form.columns])
        signed: Array = self.form.a * rows[:, None] * columns
        return signed

    @cached_property
    def entry_widths(self) -> dict[bool, list[int]]:
        """By whether the form is the standard one."""
        return {
            standard: [
                max(len(str(low)), len(str(high)))
                for low, high in zip(a.min(0).tolist(), a.max(0).tolist(), strict=True)
            ]
            for standard, a in ((False, self.typed), (True, self.form.a))
        }

    @cached_property
    def side_widths(self) -> dict[bool, int]:
        form, words = self.form, self.words
        sides = [*enumerate(self._first_rhs), *enumerate(self._last_rhs), (0, form.least_z)]
        typed = [str(form.typed_side(i, side)) for i, side in sides] + [
            words.z(form.least_z),
            words.z(form.largest_z),
        ]
        return {False: max(map(len, typed)), True: max(len(str(side)) for _, side in sides)}

    @cached_property
    def slack_width(self) -> int:
        form = self.form
        takes, gives = form.a.clip(min=0).sum(1).tolist(), form.a.clip(max=0).sum(1).tolist()
        lows = [b - t for b, t in zip(self._first_rhs, takes, strict=True)]
        highs = [b - g for b, g in zip(self._last_rhs, gives, strict=True)]
        return max(len(str(end)) for end in [*lows, *highs, form.least_z - form.largest_z - 1])

    @cached_property
    def bar_scales(self) -> list[int]:
        """For each row, the slack that fills its bar."""
        entries = np.abs(self.form.a).max(1).tolist()
        scales = [
            max(1, entry, abs(side)) for entry, side in zip(entries, (0, *self._last_rhs[1:]), strict=True)
        ]
        scales[0] = max(scales[0], -self.form.least_z // 2)
        return [max(scales)] * len(scales) if max(scales) <= _ALIKE * min(scales) else scales

    @cached_property
    def longest_row_label(self) -> int:
        return max(cells(row.label) for row in self.form.constraints)
