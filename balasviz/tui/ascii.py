"""The filter that applies --ascii to the borders and bars that Textual's own widgets draw."""

from rich.segment import Segment
from textual.color import Color
from textual.filter import LineFilter

_TO_ASCII = str.maketrans("╭╮╰╯─│├└┃━▼▲▶…▐▌▊▎▔▁▂▃▄▅▆▇█", "++++-|+`|=v^>~" + " " * 13)


class AsciiBorders(LineFilter):
    def apply(self, segments: list[Segment], background: Color) -> list[Segment]:
        """Return a line of output with its box-drawing and block characters replaced by ASCII ones."""
        return [Segment(text.translate(_TO_ASCII), style, control) for text, style, control in segments]
