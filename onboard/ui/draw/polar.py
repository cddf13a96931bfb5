"""The polar diagram: north up, speed growing outwards, coloured by what the vessel would meet there."""

import math
from itertools import groupby

from rich.cells import cell_len
from rich.table import Table
from rich.text import Text

from onboard.advisor.results import CAPSIZING, HAZARDS, Advice, Hazard, Polar
from onboard.advisor.wording import bearing
from onboard.language import english, tr, translated
from onboard.seakeeping.sea import Sea
from onboard.ui.draw.canvas import Canvas
from onboard.ui.draw.palette import Area, Palette
from onboard.ui.words import figure

_ARROWS = "↑↗→↘↓↙←↖"
_SIDE_MARGIN = 4
_ROOMY_ROWS = 30
SHORT_NAMES = {
    "surf-riding": english("surfing"),
    "breaking-waves": english("breakers"),
    "parametric-roll": english("sudden rolls"),
    "synchronous-roll": english("big rolls"),
    "high-waves": english("wave groups"),
    "slamming": english("slams"),
    "deck-wetness": english("wet deck"),
    "acceleration": english("pitching"),
    "propeller-racing": english("racing"),
    "high-seas": english("too high"),
    "pure-loss": english("crest"),
    "wind-heel": english("gusts"),
    "pooping": english("pooped"),
    "roll": english("rolling"),
    "steerage": english("no way"),
}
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
    """Return the diagram. `ship` is the present heading and speed."""
    dial, palette = _Dial(area, polar, plain), area.palette
    for name, course_deg in zip("NESW", range(0, 360, 90), strict=True):
        dial.outside(course_deg, name, palette.dim)
    # The scale goes on the side away from the course, where the marks are not.
    scale_deg = 270 if (wanted_deg or 0) % 360 < 180 else 90
    for speed_kn in range(dial.ring_kn, int(0.9 * dial.top_kn) + 1, dial.ring_kn):
        dial.mark(scale_deg, speed_kn, str(speed_kn), palette.text)
    for waves in sea.trains:
        if waves.height_m > 0:
            dial.outside(waves.from_deg, f"≈≈{_arrow(waves.from_deg + 180)}≈≈", f"bold {palette.accent}")
    if wanted_deg is not None:
        dial.outside(wanted_deg, "◆", f"bold {palette.text}")
    pad = " " * (area.height >= _ROOMY_ROWS)
    if advice:
        dial.mark(advice.course_deg, advice.speed_kn, f"{pad}★{pad}", palette.text, badge=True)
    if ship:
        on_advice = advice and math.dist(dial.place(*ship), dial.place(advice.course_deg, advice.speed_kn)) <= len(pad)
        dial.mark(*ship, pad + _arrow(ship[0]) + "★" * bool(on_advice) + pad, palette.accent, badge=True)
    return dial


def course_table(polar: Polar, step_deg: int, brief: bool, heading_style: str) -> Table:
    """Return the diagram in figures. A brief table names only the gravest hazard, and leaves out rpm and roll."""
    table = Table(box=None, pad_edge=False, header_style=heading_style, collapse_padding=brief)
    figures = (tr("Full"), tr("Safe")) if brief else (tr("Full, kn"), tr("Safe, kn"), tr("rpm"), tr("Roll rms"))
    for heading in (tr("Course"), *figures):
        table.add_column(heading, justify="right", no_wrap=True)
    table.add_column(tr("At full speed"))
    for course in polar.courses:
        if course.course_deg % step_deg == 0:
            usable = "high-seas" not in course.hazards  # no speed can be relied on in a sea that is too high
            speeds = figure(course.speed_kn if usable else None, ".1f"), figure(course.safe_speed_kn, ".1f")
            more = () if brief else (figure(course.shaft_rpm if usable else None, ".0f"), f"{course.roll_rms_deg:.1f}°")
            names = (
                [SHORT_NAMES[name] for name in course.hazards[:1]]
                if brief
                else [HAZARDS[name] for name in course.hazards[:2]]
            )
            table.add_row(bearing(course.course_deg), *speeds, *more, ", ".join(map(translated, names)))
    return table


def polar_legend(palette: Palette, ship: bool, plain: bool = False, clear: str = "") -> Text:
    def swatch(zone: str) -> tuple[str, str]:
        return (_PLAIN[zone] * 2, "") if plain else ("██", _colours(palette)[zone])

    def line(*entries: tuple[tuple[str, str], str]) -> Text:
        return Text(" ").join(Text.assemble(mark, " ", words) for mark, words in entries)

    zones = line(
        (swatch("safe"), clear or tr("clear")),
        (swatch("limit"), tr("over a limit")),
        (swatch("danger"), tr("avoid")),
    )
    marks = line(
        (("★", palette.badge(palette.text)), tr("advised")),
        *[(("↑", palette.badge(palette.accent)), tr("ship"))] * ship,
        (("◆", palette.text), tr("wanted")),
        (("≈", palette.accent), tr("waves")),
    )
    return Text.assemble(zones, "\n", marks, style=palette.dim)


class _Dial(Canvas):
    """A cell is two square dots, one above the other."""

    def __init__(self, area: Area, polar: Polar, plain: bool) -> None:
        super().__init__(area.width, area.height)
        self._polar, self._ground = polar, area.palette.ground
        self._radius = max(min(area.width / 2 - _SIDE_MARGIN, area.height - 2), 1)
        self.top_kn = max(polar.service_speed_kn, *(course.speed_kn for course in polar.courses))
        self.ring_kn = 2 if self.top_kn < 8 else 5 if self.top_kn < 28 else 10
        colours = _colours(area.palette)
        dots = [[self._found(across, down) for across in range(area.width)] for down in range(2 * area.height)]
        for row in range(area.height):
            for column in range(area.width):
                upper, lower = _zone(dots[2 * row][column]), _zone(dots[2 * row + 1][column])
                if plain:
                    self.write(column, row, _PLAIN[upper or lower], "")
                else:
                    self.write_dots(column, row, colours.get(upper, ""), colours.get(lower, ""))
        self._name_hazards(dots, f"bold {area.palette.text}")

    def place(self, course_deg: float, speed_kn: float) -> tuple[int, int]:
        return self._cell(course_deg, min(abs(speed_kn) / self.top_kn * self._radius, self._radius - 0.5))

    def mark(self, course_deg: float, speed_kn: float, text: str, ink: str, badge: bool = False) -> None:
        column, row = self.place(course_deg, speed_kn)
        if badge:
            self.stamp(column - len(text) // 2, row, text, f"bold {self._ground}", ink)
        else:
            self.write(column - len(text) // 2, row, text, ink)

    def outside(self, course_deg: float, text: str, ink: str) -> None:
        sideways = abs(math.sin(math.radians(course_deg)))
        column, row = self._cell(course_deg, self._radius + 1.5 + sideways * (len(text) // 2))
        self.write(column - len(text) // 2, row, text, ink)

    def _cell(self, course_deg: float, dots: float) -> tuple[int, int]:
        angle = math.radians(course_deg)
        return int(self.width / 2 + dots * math.sin(angle)), int((self.height - dots * math.cos(angle)) / 2 + 1e-6)

    def _name_hazards(self, dots: list[list[str]], ink: str) -> None:
        """Write each name across the widest row of its zone, if it fits; the middle row is kept for the scale."""
        widest: dict[str, tuple[int, int, int]] = {}
        for row in set(range(self.height)) - {self.height // 2}:
            column = 0
            for (upper, lower), run in groupby(zip(dots[2 * row], dots[2 * row + 1], strict=True)):
                length = len(list(run))
                if upper == lower and upper in HAZARDS:
                    widest[upper] = max(widest.get(upper, (0, 0, 0)), (length, row, column))
                column += length
        for hazard, (length, row, column) in widest.items():
            names = map(translated, (HAZARDS[Hazard(hazard)], SHORT_NAMES.get(hazard, "")))
            if name := next((name for name in names if cell_len(name) <= length), ""):
                self.write(column + (length - cell_len(name)) // 2, row, name, ink)

    def _found(self, across: int, down: int) -> str:
        """Return the hazard at a dot, or that it is clear; nothing beyond the vessel's speed."""
        east, north = across + 0.5 - self.width / 2, self.height - down - 0.5
        speed_kn = math.hypot(east, north) / self._radius * self.top_kn
        if speed_kn > self.top_kn:
            return ""
        course = self._polar.nearest(math.degrees(math.atan2(east, north)))
        if speed_kn > course.speed_kn:
            return ""
        for zone in course.zones:
            if zone.low_kn <= speed_kn <= zone.high_kn:
                return zone.hazard
        return "ring" if speed_kn // self.ring_kn % 2 else "safe"


def _zone(found: str) -> str:
    return "danger" if found in CAPSIZING else "limit" if found in HAZARDS else found


def _colours(palette: Palette) -> dict[str, str]:
    return {
        "safe": palette.safe_zone,
        "ring": palette.safe_ring,
        "limit": palette.limit_zone,
        "danger": palette.danger_zone,
    }


def _arrow(towards_deg: float) -> str:
    return _ARROWS[round(towards_deg / 45) % 8]
