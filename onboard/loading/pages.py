"""Loadings in the reader's language: the rows of their tables, the departure record's page and the architect's."""

from collections.abc import Mapping
from datetime import UTC, datetime
from importlib.metadata import version

import numpy as np

from onboard.criteria import wording as criteria_wording
from onboard.criteria.buoyancy import metacentre_m
from onboard.criteria.freeboard import freeboard, least_freeboard_m
from onboard.criteria.required import Requirement, required_gm
from onboard.errors import InputError
from onboard.html.chart import Series, line_chart
from onboard.html.environment import environment
from onboard.language import tr, translated
from onboard.loading.calculation import Calculation
from onboard.loading.departure import Departure, Figures
from onboard.loading.overview import Item
from onboard.vessel.loading import at_loading
from onboard.vessel.model import Vessel

LIMIT_CURVE_POINTS = 11
MOST_ITEMS = 90  # that one A4 page holds; the lightest of any more are summed in one row
Result = Calculation | Vessel  # a condition that gives no GM has only the vessel at its draught


def item_headings() -> list[str]:
    return [tr("Aboard"), tr("Filling"), tr("Weight, t"), "VCG, m", tr("Free surface, t·m")]


def item_cells(item: Item) -> list[str]:
    filling = "" if item.share is None else f"{item.share:.0%}"
    return [
        translated(item.name),
        filling if item.count is None else f"{item.count:.0f} ×",
        f"{item.mass_t:.2f}",
        "" if item.vcg_m is None else f"{item.vcg_m:.2f}",
        f"{item.free_surface_tm:.1f}" if item.free_surface_tm else "",
    ]


def particulars(figures: Figures) -> list[tuple[str, str]]:
    """Return a label and a value for each figure of a loading."""
    gm_m, draught, trim_m, list_deg = figures.gm_m, f"{figures.draught_m:.2f} m", figures.trim_m, figures.list_deg
    if ends_m := figures.end_draughts_m:
        draught += " " + tr("(aft {aft:.2f}, forward {forward:.2f})", aft=ends_m[0], forward=ends_m[1])
    trim = tr("not known")
    if trim_m is not None:
        by_end = tr("{trim:.2f} m by the stern", trim=trim_m), tr("{trim:.2f} m by the head", trim=-trim_m)
        trim = "0.00 m" if abs(trim_m) < 0.005 else by_end[trim_m < 0]
    listing = "–"
    if list_deg is not None:
        to_side = tr("{heel:.1f}° to starboard", heel=list_deg), tr("{heel:.1f}° to port", heel=-list_deg)
        listing = "0.0°" if abs(list_deg) < 0.05 else to_side[list_deg < 0]
    error = f" ± {gm_m.value - gm_m.low:.2f}" if gm_m.value - gm_m.low >= 0.005 else ""
    return [
        (tr("Displacement"), f"{figures.displacement_t:.1f} t"),
        (tr("Draught"), draught),
        (tr("Freeboard amidships"), f"{figures.freeboard_m:.2f} m"),
        (tr("Trim"), trim),
        (tr("List"), listing),
        ("KM", f"{figures.km_m:.3f} m"),
        (tr("KG, solid"), f"{figures.kg_m:.3f} m"),
        (tr("Free surface"), f"{figures.free_surface_m:.3f} m"),
        (tr("GM, calculated"), f"{gm_m.value:.2f}{error} m"),
    ]


def condition_headings() -> list[str]:
    return [tr("Condition"), "Δ, t", tr("Draught, m"), tr("Trim, m"), "KG, m", "GM, m", tr("Needs, m"), tr("Result")]


def condition_cells(name: str, result: Result) -> list[str]:
    vessel = result if isinstance(result, Vessel) else result.vessel
    figures: list[float | None] = [None] * 4
    if isinstance(result, Calculation):
        figures = [result.afloat.trim_m, result.kg_m, result.gm_m.value, result.check.required_gm_m]
    cells = ["–" if each is None else f"{round(each, 2) + 0.0:.2f}" for each in (vessel.hull.draught_m, *figures)]
    return [name, f"{vessel.displacement_t:.1f}", *cells, criteria_wording.passed_word(passed(result))]


def passed(result: Result) -> bool | None:
    if isinstance(result, Vessel):
        return None if freeboard(result).passed else False
    return result.passed


def departure_page(record: Departure) -> str:
    """Return the record as HTML that prints on one A4 page."""
    heels_deg, gz_m = np.transpose(record.gz).tolist()
    series = [Series("", heels_deg, gz_m, bold=True, dashed=record.gz_is_approximate)]
    if record.flooding_deg is not None and record.flooding_deg <= heels_deg[-1]:
        label = tr("floods at {heel:.0f}°", heel=record.flooding_deg)
        series.append(Series(label, [record.flooding_deg] * 2, [0, max(gz_m)], dashed=True))
    heaviest = sorted(record.items, key=lambda item: -abs(item.mass_t) - item.free_surface_tm)
    shown, rest = {id(item) for item in heaviest[:MOST_ITEMS]}, heaviest[MOST_ITEMS:]
    rows = [item_cells(item) for item in record.items if id(item) in shown]
    if rest:
        rows.append([tr("{count:d} more", count=len(rest)), "", f"{sum(item.mass_t for item in rest):.2f}", "", ""])
    return _rendered(
        "departure.html",
        record=record,
        time=record.utc_s and f"{datetime.fromtimestamp(record.utc_s, UTC):%Y-%m-%d %H:%M} UTC",
        particulars=particulars(record.figures),
        headings=item_headings(),
        rows=rows,
        chart=line_chart(series, tr("Heel, degrees"), "GZ, m", width=420, height=230),
    )


def conditions_page(vessel: Vessel, results: Mapping[str, Result]) -> str:
    """Return all the conditions in one table, with the limiting-KG curve, as HTML."""
    draughts_m = [(each if isinstance(each, Vessel) else each.vessel).hull.draught_m for each in results.values()]
    limits = limiting_kg(vessel, min(draughts_m), max(draughts_m))
    xs = [each.hull.draught_m for each, _ in limits]

    def greatest_kg_m(estimated: bool) -> list[float | None]:
        return [
            metacentre_m(each) - (needed.ok_gm_m if estimated else needed.gm_m) if needed.attainable else None
            for each, needed in limits
        ]

    series = [Series(tr("Greatest KG"), xs, greatest_kg_m(False), colour="#b3261e", bold=True)]
    if any(needed.estimate for _, needed in limits):
        series.append(Series(tr("By the estimated limit"), xs, greatest_kg_m(True), colour="#9a5b00", dashed=True))
    calculated = {name: each for name, each in results.items() if isinstance(each, Calculation)}
    series += [Series(name, [each.vessel.hull.draught_m], [each.check.kg_m]) for name, each in calculated.items()]
    return _rendered(
        "conditions.html",
        vessel=vessel,
        headings=condition_headings(),
        rows=[(condition_cells(name, each), passed(each), calculated.get(name)) for name, each in results.items()],
        limits=zip(limits, greatest_kg_m(False), strict=True),
        chart=line_chart(series, tr("Draught, m"), tr("KG with free surface, m"), from_zero=False, height=340),
    )


def limiting_kg(vessel: Vessel, lightest_m: float, deepest_m: float) -> list[tuple[Vessel, Requirement]]:
    """Return the vessel and what it needs, from a little above the lightest draught to its least freeboard."""
    low_m = 0.9 * lightest_m
    high_m = max(deepest_m, min(vessel.hull.depth_m - least_freeboard_m(vessel), 1.15 * deepest_m))
    if table := vessel.form.hydrostatics:
        low_m, high_m = max(low_m, float(table.draughts_m[0])), min(high_m, float(table.draughts_m[-1]))
    limits = []
    for draught_m in np.linspace(low_m, high_m, LIMIT_CURVE_POINTS).tolist():
        try:
            loaded = at_loading(vessel, None, draught_m)
        except InputError:  # beyond the cross curves
            continue
        limits.append((loaded, required_gm(loaded)))
    return limits


def _rendered(template: str, **values: object) -> str:
    page = environment("onboard.loading").get_template(template)
    badges = {True: "ok", None: "caution", False: "danger"}
    return page.render(criteria_wording=criteria_wording, version=version("rollwatch"), badges=badges, **values)
