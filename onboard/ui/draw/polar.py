"""The polar diagram: north up, speed growing outwards, coloured by what she would meet there."""

import math

from rich.text import Text

from onboard.advisor.results import CAPSIZING, Advice, Polar
from onboard.advisor.sea import Sea
from onboard.ui.draw.canvas import Canvas
from onboard.ui.draw.palette import Area, Palette

_ARROWS = "↑↗→↘↓↙←↖"
_SIDE_MARGIN = 5
# For a printer, or a terminal with no colour.
_PLAIN = {"safe": "·", "ring": "·", "limit": "░", "danger": "▓", "": " "}


def polar_diagram(
    area: Area,
    polar: Polar,
    sea: Sea,
    wanted_deg: float | None,
    advice: Advice | None,
    ship: tuple[float, float] | None = None,
    plain: bool = False,
) -> Canvas:
    """`ship` is her heading and speed."""
    dial, palette = _Dial(area, polar, plain), area.palette
    for name, course_deg in zip("NESW", range(0, 360, 90), strict=True):
        dial.outside(course_deg, name, palette.dim)
    # The scale goes on the side away from the course, where the marks are not.
    scale_deg = 270 if (wanted_deg or 0) % 360 < 180 else 90
    for speed_kn in range(dial.ring_kn, int(dial.top_kn) + 1, dial.ring_kn):
        dial.mark(scale_deg, speed_kn, str(speed_kn), palette.text)
    for waves in sea.trains:
        if waves.height_m > 0:
            dial.outside(waves.from_deg, f"≈{_arrow(waves.from_deg + 180)}≈", f"bold {palette.accent}")
    if wanted_deg is not None:
        dial.outside(wanted_deg, "◆", f"bold {palette.text}")
    shown = advice and dial.place(advice.course_deg, advice.speed_kn)
    if ship and dial.place(*ship) == shown:
        dial.mark(*ship, f"{_arrow(ship[0])}★", palette.badge(palette.text))
        return dial
    if ship:
        dial.mark(*ship, _arrow(ship[0]), palette.badge(palette.accent))
    if advice:
        dial.mark(advice.course_deg, advice.speed_kn, "★", palette.badge(palette.text))
    return dial


def polar_legend(palette: Palette, ship: bool, plain: bool = False) -> Text:
    def swatch(zone: str) -> tuple[str, str]:
        return (_PLAIN[zone] * 2, "") if plain else ("██", _colours(palette)[zone])

    return Text.assemble(
        *(swatch("safe"), " clear  ", swatch("limit"), " over a limit  ", swatch("danger"), " danger\n"),
        *(("★", palette.badge(palette.text)), " advised "),
        *((("↑", palette.badge(palette.accent)), " ship ") if ship else ()),
        *(("◆", palette.text), " wanted ", ("≈", palette.accent), " waves"),
        style=palette.dim,
    )


class _Dial(Canvas):
    """A cell is two square dots, one above the other."""

    def __init__(self, area: Area, polar: Polar, plain: bool) -> None:
        super().__init__(area.width, area.height)
        self._polar = polar
        self._radius = max(min(area.width / 2 - _SIDE_MARGIN, area.height - 2), 1)
        self.top_kn = max(polar.service_speed_kn, *(course.speed_kn for course in polar.courses))
        self.ring_kn = 2 if self.top_kn < 8 else 5 if self.top_kn < 28 else 10
        colours = _colours(area.palette)
        for row in range(area.height):
            for column in range(area.width):
                upper, lower = self._zone(column, 2 * row), self._zone(column, 2 * row + 1)
                if plain:
                    self.write(column, row, _PLAIN[upper or lower], "")
                elif upper and lower:
                    self.write(column, row, " " if upper == lower else "▀", colours[upper])
                    self.shade(column, row, colours[lower])
                elif upper or lower:
                    self.write(column, row, "▀" if upper else "▄", colours[upper or lower])

    def place(self, course_deg: float, speed_kn: float) -> tuple[int, int]:
        return self._cell(course_deg, min(abs(speed_kn) / self.top_kn * self._radius, self._radius - 0.5))

    def mark(self, course_deg: float, speed_kn: float, text: str, ink: str) -> None:
        column, row = self.place(course_deg, speed_kn)
        self.write(column - len(text) // 2, row, text, ink)

    def outside(self, course_deg: float, text: str, ink: str) -> None:
        sideways = abs(math.sin(math.radians(course_deg)))
        column, row = self._cell(course_deg, self._radius + 1.5 + sideways * (len(text) // 2) * 2)
        self.write(column - len(text) // 2, row, text, ink)

    def _cell(self, course_deg: float, dots: float) -> tuple[int, int]:
        angle = math.radians(course_deg)
        return int(self.width / 2 + dots * math.sin(angle)), int((self.height - dots * math.cos(angle)) / 2 + 1e-6)

    def _zone(self, across: int, down: int) -> str:
        east, north = across + 0.5 - self.width / 2, self.height - down - 0.5
        speed_kn = math.hypot(east, north) / self._radius * self.top_kn
        if speed_kn > self.top_kn:
            return ""
        course = self._polar.nearest(math.degrees(math.atan2(east, north)))
        if speed_kn > course.speed_kn:
            return ""
        for zone in course.zones:
            if zone.low_kn <= speed_kn <= zone.high_kn:
                return "danger" if zone.hazard in CAPSIZING else "limit"
        return "ring" if speed_kn // self.ring_kn % 2 else "safe"


def _colours(palette: Palette) -> dict[str, str]:
    return {
        "safe": palette.safe_zone,
        "ring": palette.safe_ring,
        "limit": palette.limit_zone,
        "danger": palette.danger_zone,
    }


def _arrow(towards_deg: float) -> str:
    return _ARROWS[round(towards_deg / 45) % 8]
