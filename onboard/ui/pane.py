"""A widget that draws plain data, and repaints only the lines that have changed."""

from collections.abc import Callable
from io import StringIO
from typing import Concatenate, ParamSpec

from rich.console import Console, RenderableType
from rich.segment import Segment
from rich.style import Style
from rich.text import Text
from textual.geometry import Region, Size
from textual.strip import Strip
from textual.widget import Widget

from onboard.language import tr
from onboard.ui.draw.palette import Area, Palette
from onboard.ui.theme import PALETTES
from onboard.ui.words import printable

Data = ParamSpec("Data")
# Nothing drawn here is ever read as markup.
_CONSOLE = Console(file=StringIO(), markup=False, highlight=False, emoji=False, legacy_windows=False)
_PLAIN = Style()


class Pane(Widget):
    """With `height: auto` in its style it is as tall as its drawing, which is then given a height of zero."""

    ALLOW_SELECT = False

    def __init__(self, title: str = "", *, id: str | None = None, classes: str = "") -> None:
        super().__init__(id=id, classes=f"{classes} framed" if title else classes)
        self.retitle(title)
        self._draw: Callable[[Area], RenderableType] = lambda _: ""
        self._data: object = None
        self._area: Area | None = None
        self._strips: list[Strip] = []
        self._line_style = _PLAIN

    def retitle(self, title: str) -> None:
        if title != getattr(self, "_title_shown", ""):
            self._title_shown, self.border_title = title, Text(title)

    def show(
        self, draw: Callable[Concatenate[Area, Data], RenderableType], *data: Data.args, **named: Data.kwargs
    ) -> None:
        if self._data == (draw, data, named, self._palette):
            return
        self._data, self._draw = (draw, data, named, self._palette), lambda area: draw(area, *data, **named)
        area, before, self._area = self._area, self._strips, None
        if area is None or area.palette != self._palette:
            self.refresh(layout=True)
            return
        after = self._drawn(area.width, area.height)
        if len(after) != len(before):
            self.refresh(layout=True)
        elif changed := [row for row, (old, new) in enumerate(zip(before, after, strict=True)) if old != new]:
            self.refresh(*(Region(0, row, area.width, 1) for row in changed))

    def get_content_height(self, container: Size, viewport: Size, width: int) -> int:
        return len(self._drawn(width, 0))

    def render_lines(self, crop: Region) -> list[Strip]:
        self._line_style = self.rich_style  # it is slow to work out, and the same for every line
        return super().render_lines(crop)

    def render_line(self, y: int) -> Strip:
        width, height = self.size
        strips = self._drawn(width, 0 if self.styles.is_auto_height else height)
        return (strips[y] if y < len(strips) else Strip.blank(width)).apply_style(self._line_style)

    @property
    def _palette(self) -> Palette:
        return PALETTES[self.app.theme]

    def _drawn(self, width: int, height: int) -> list[Strip]:
        if (area := Area(width, height, self._palette)) != self._area:
            options = _CONSOLE.options.update_width(width)
            try:
                lines = _CONSOLE.render_lines(self._draw(area), options)
            except Exception as error:  # a screen that dies may take the watch with it
                lines = _CONSOLE.render_lines(tr("This cannot be shown: {name}", name=repr(error)), options)
            self._area = area
            self._strips = [
                Strip(Segment(printable(part.text), part.style or _PLAIN) for part in line).adjust_cell_length(
                    width, _PLAIN
                )
                for line in lines
            ]
        return self._strips
