"""A plan as a printable page: the departures as a strip, the route by hazard, and sea, wind and speed against time."""

from itertools import cycle, groupby

from onboard.advisor.results import CAPSIZING, HAZARDS
from onboard.html.chart import Series, line_chart
from onboard.html.environment import environment
from onboard.html.track import Mark, track_chart
from onboard.language import capitalised, tr, translated
from onboard.passage.plan import GRADE_WORDS, Grade, Plan, Point, departures_by_day
from onboard.passage.wording import day_words
from onboard.units import shortest_turn_deg

COLOURS = {Grade.CLEAR: "#2e8b57", Grade.EASED: "#d9a400", Grade.UNKNOWN: "#8696a3", Grade.FAILS: "#b3261e"}
_CAPSIZING_COLOURS, _OTHER_COLOURS = ("#b3261e", "#7a1150", "#4a0d0d"), ("#e0701a", "#a85a20", "#d9558a")
_GM_WORTH_A_CHART_M = 0.02


def plan_page(plan: Plan, vessel_name: str) -> str:
    points = plan.points
    times_s = [point.utc_s for point in points]

    def chart(label: str, *series: Series) -> str:
        return line_chart(series, "UTC", label, times=True, height=160)

    def line(name: str, label: str = "", dashed: bool = False) -> Series:
        values = [None if "speed" in name and point.wave_height_m is None else getattr(point, name) for point in points]
        return Series(label, times_s, values, dashed=dashed)

    speeds = [line("speed_kn", tr("Through the water")), line("ground_speed_kn", tr("Over the ground"), dashed=True)]
    charts = [
        chart(tr("Wave height, m"), line("wave_height_m")),
        chart(tr("Wind, kn"), line("wind_kn")),
        chart(tr("Speed, kn"), *speeds if speeds[0].y != speeds[1].y else [line("speed_kn")]),
    ]
    if points[0].gm_m - min(point.gm_m for point in points) > _GM_WORTH_A_CHART_M:
        charts.append(chart("GM, m", line("gm_m")))
    return (
        environment("onboard.passage")
        .get_template("passage.html")
        .render(
            plan=plan,
            vessel_name=vessel_name,
            days=[(day_words(day_s), slots) for day_s, slots in departures_by_day(plan.departures)],
            grades=GRADE_WORDS,
            colours=COLOURS,
            route=_route_chart(points),
            charts=charts,
        )
    )


def _route_chart(points: tuple[Point, ...]) -> str:
    """Each stretch has the colour of its gravest hazard."""
    colours = {translated(GRADE_WORDS[grade]): COLOURS[grade] for grade in (Grade.CLEAR, Grade.EASED, Grade.UNKNOWN)}
    gravest = {point.hazards[0] for point in points if point.hazards}
    for capsizes, hazards in groupby((each for each in reversed(HAZARDS) if each in gravest), CAPSIZING.__contains__):
        for hazard, colour in zip(hazards, cycle(_CAPSIZING_COLOURS if capsizes else _OTHER_COLOURS), strict=False):
            colours[translated(capitalised(HAZARDS[hazard]))] = colour
    labels = [
        translated(capitalised(HAZARDS[point.hazards[0]]) if point.hazards else GRADE_WORDS[point.grade])
        for point in points
    ]
    marks = [
        Mark(point.latitude_deg, point.longitude_deg, label, joined=True)
        for point, label in zip(points, [labels[0], *labels], strict=False)
    ]
    return track_chart(marks, colours, _angle_words, 520, 330, tr("Destination"))


def _angle_words(degrees: float, signs: str) -> str:
    degrees = shortest_turn_deg(degrees)
    whole, minutes = divmod(round(abs(degrees) * 60, 1), 60)
    return f"{whole:.0f}°{f'{minutes:g}′' if minutes else ''}{signs[degrees < 0]}"
