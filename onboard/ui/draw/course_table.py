"""The polar diagram in figures."""

from rich.table import Table

from onboard.advisor.results import HAZARDS, Polar
from onboard.advisor.wording import bearing
from onboard.language import tr, translated
from onboard.ui.draw.polar import SHORT_NAMES
from onboard.ui.words import figure


def course_table(polar: Polar, step_deg: int, brief: bool, heading_style: str) -> Table:
    """Return the table. A brief one names only the gravest hazard, not two, and leaves out revolutions and roll."""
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
