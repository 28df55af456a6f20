"""The notes under the problem's table, which say what its columns stand for."""

from balasviz.explain.words import Words
from balasviz.problem.errors import list_in_words
from balasviz.problem.numbers import show_number
from balasviz.scene.spans import Line, Span

NO_BREAK = "\N{NO-BREAK SPACE}"
_MOST_IN_KEY = 40


def notes_under_table(words: Words, abbreviated: list[int], standard: bool) -> list[Line]:
    """Return a key to the `abbreviated` columns, and notes on complements, integer variables and lower bounds."""
    form, lines = words.form, []
    key: Line = []
    for j in abbreviated[:_MOST_IN_KEY]:
        key += [Span(words.short_names[j], "strong"), Span(f"{NO_BREAK}{form.columns[j].name}  ", "quiet")]
    if key:
        lines.append([*key, Span("…", "quiet")] if len(abbreviated) > _MOST_IN_KEY else key)
    if complemented := form.complemented_columns:
        text = "x′ = 1 leaves x out."
        if len(complemented) < form.n and not standard:
            text += f" Only for {list_in_words((words.short_names[j] for j in complemented), 4)}."
        lines.append([Span(text, "quiet")])
    if bit := next((column for column in form.columns if column.weight == 2), None):
        lines.append([Span(f"{bit.name} adds 2 to the whole number {bit.variable}, and so on.", "quiet")])
    if shifted := [f"{name} from {show_number(lower)}" for name, lower, _ in form.model.variables if lower]:
        lines.append([Span(f"The sides allow for counting {list_in_words(shifted, 3)}.", "quiet")])
    return lines
