"""What a reader needs under the problem's table: the key to its labels, and what its columns stand for."""

from balasviz.explain.words import Words
from balasviz.problem.errors import list_in_words
from balasviz.problem.numbers import show_number
from balasviz.scene.spans import Line, Span

NO_BREAK = "\N{NO-BREAK SPACE}"
_MOST_IN_KEY = 40


def notes_on(words: Words, abbreviated: list[int], standard: bool) -> list[Line]:
    form, lines = words.form, []
    key: Line = []
    for j in abbreviated[:_MOST_IN_KEY]:
        key += [Span(words.short_names[j], "strong"), Span(f"{NO_BREAK}{form.columns[j].name}  ", "quiet")]
    if key:
        lines.append([*key, Span("…", "quiet")] if len(abbreviated) > _MOST_IN_KEY else key)
    if flipped := form.typed_zero:
        which = (
            ""
            if len(flipped) == form.n or standard
            else f" Only for {list_in_words((words.short_names[j] for j in flipped), 4)}."
        )
        lines.append([Span(f"x′ = 1 leaves x out.{which}", "quiet")])
    if whole := [column for column in form.columns if column.weight == 2]:
        lines.append(
            [Span(f"{whole[0].name} adds 2 to the whole number {whole[0].variable}, and so on.", "quiet")]
        )
    if raised := [f"{name} from {show_number(lower)}" for name, lower, _ in form.model.variables if lower]:
        lines.append([Span(f"The sides allow for counting {list_in_words(raised, 3)}.", "quiet")])
    return lines
