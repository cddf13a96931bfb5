"""The polar diagram in figures."""

from rich.table import Table

from onboard.advisor.results import Polar
from onboard.advisor.wording import bearing
from onboard.ui.words import figure


def course_table(polar: Polar, step_deg: int, brief: bool, heading_style: str) -> Table:
    """A brief table names only the gravest hazard, and leaves out revolutions and roll."""
    table = Table(box=None, pad_edge=False, header_style=heading_style, collapse_padding=brief)
    for heading in ("Course", "Full", "Safe") if brief else ("Course", "Full, kn", "Safe, kn", "rpm", "Roll rms"):
        table.add_column(heading, justify="right", no_wrap=True)
    table.add_column("At full speed")
    for course in polar.courses:
        if course.course_deg % step_deg == 0:
            speeds = f"{course.speed_kn:.1f}", figure(course.safe_speed_kn, ".1f")
            more = () if brief else (f"{course.shaft_rpm:.0f}", f"{course.roll_rms_deg:.1f}°")
            hazards = course.hazards[:1] if brief else course.hazards
            table.add_row(bearing(course.course_deg), *speeds, *more, ", ".join(hazards))
    return table
