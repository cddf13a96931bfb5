"""A side view of the vessel, bow to the right, with each tank and space filled to its level."""

from collections.abc import Sequence

from onboard.loading.overview import Item
from onboard.ui.draw.canvas import Canvas
from onboard.ui.draw.palette import Area

_BOW_RAKE_SHARE = 0.1  # of the length
_HOUSE_LENGTHS = 2.0  # of the space that it carries


def profile(
    area: Area, length_m: float, depth_m: float, draught_m: float, items: Sequence[Item], chosen: int
) -> Canvas:
    """Return the picture. Items with no place along the hull are spread evenly. A cell is two dots high."""
    palette, rows, columns = area.palette, 2 * area.height, max(area.width - 2, 1)
    placed = [(index, item) for index, item in enumerate(items) if item.top_m is not None]
    top_m = max([1.2 * depth_m, *(item.top_m or 0 for _, item in placed)])
    dots = [[""] * area.width for _ in range(rows)]

    def fill(aft_m: float, forward_m: float, low_m: float, high_m: float, ink: str) -> None:
        first, lowest = max(round(aft_m / length_m * columns) + 1, 0), min(round(low_m / top_m * rows), rows - 1)
        for row in range(max(lowest, 0), min(max(round(high_m / top_m * rows), lowest + 1), rows)):
            for column in range(first, min(max(round(forward_m / length_m * columns) + 1, first + 1), area.width)):
                dots[rows - 1 - row][column] = ink

    fill(-length_m, 2 * length_m, 0, draught_m, palette.band)
    for step in range(rows):
        height_m = depth_m * step / rows
        fill(0, length_m * (1 - _BOW_RAKE_SHARE * (1 - step / rows)), height_m, depth_m, palette.line)
    spread_m = length_m / (len(placed) + 1)
    middles_m = {index: spread_m * n if item.lcg_m is None else item.lcg_m for n, (index, item) in enumerate(placed, 1)}
    for index, item in placed:
        if (item.bottom_m or 0) > depth_m:  # it stands on a deckhouse
            half_m = _HOUSE_LENGTHS * (item.length_m or 0) / 2
            fill(middles_m[index] - half_m, middles_m[index] + half_m, depth_m, item.bottom_m or 0, palette.line)
    for index, item in sorted(placed, key=lambda each: each[0] == chosen):
        middle_m = middles_m[index]
        half_m, low_m, high_m = (item.length_m or 0) / 2, item.bottom_m or 0, item.top_m or 0
        fill(middle_m - half_m, middle_m + half_m, low_m, high_m, palette.band if index == chosen else palette.bar)
        if item.mass_t:
            ink = palette.text if index == chosen else palette.caution if item.free_surface_tm else palette.accent
            fill(middle_m - half_m, middle_m + half_m, low_m, low_m + (item.share or 1) * (high_m - low_m), ink)
    canvas = Canvas(area.width, area.height)
    for row in range(area.height):
        for column in range(area.width):
            canvas.write_dots(column, row, dots[2 * row][column], dots[2 * row + 1][column])
    return canvas
