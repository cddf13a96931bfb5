"""Whether cross curves are KN from the keel that KM is measured from, and if not, what they seem to be.

At a small heel KN/sin φ is KM, so what it is off by is the height of the point that the table is worked from.
"""

import math
from dataclasses import replace

import numpy as np

from onboard.errors import InputError
from onboard.language import Message, english
from onboard.vessel.agreement import WARN_SHARE, spike_warnings
from onboard.vessel.booklet import CrossCurves, HydrostaticTable, within
from onboard.vessel.model import Vessel

LEAST_HEEL_DEG = 5.0  # below this, the rounding of KN hides all else
ROUNDING_M = 0.005
KM_SCATTER_SHARE = 0.015  # between two of a booklet's tables, as when one is free to trim
FLARE_FACTOR = 1.5  # times a wall-sided hull's rise
DOUBT_SHARE = 0.5  # of what is allowed before the table is refused


def checked(table: CrossCurves, upright: HydrostaticTable, vessel: Vessel) -> tuple[CrossCurves, list[Message]]:
    """With any doubt about their datum, and warnings. Raises InputError where going on would give a wrong curve."""
    first = min(int(np.searchsorted(table.heels_deg, LEAST_HEEL_DEG)), len(table.heels_deg) - 2)
    table = replace(table, datum_doubt_m=_datum_doubt_m(table, first, upright, vessel))
    hull, heel_deg = vessel.hull, float(table.heels_deg[first])
    kn_m, sines = (
        table.kn_at(vessel.displacement_t, upright.km_at(vessel.displacement_t)),
        np.sin(np.radians(table.heels_deg)),
    )
    # B lies inside the hull, and heeling never lowers it.
    reach_m, least_m = 3 * math.hypot(hull.beam_m / 2, hull.depth_m), 0.3 * hull.draught_m * sines
    if len(wild := np.flatnonzero((np.abs(kn_m) > reach_m) | ((kn_m <= least_m) & (table.heels_deg <= 90)))):
        raise InputError(
            f"{table.source}: KN at {table.heels_deg[wild[0]]:g}° comes to {kn_m[wild[0]]:.4g} m, which cannot be. "
            "Check that column. If the table holds GZ for an assumed KG, give that KG as booklet.assumed_kg_m"
        )
    share = float(kn_m[first] / (upright.km_at(vessel.displacement_t) * sines[first]))
    is_small = heel_deg <= 15 and math.tan(math.radians(heel_deg)) < 2 * hull.freeboard_m / hull.beam_m
    if share > 1.5 or (is_small and not 0.7 < share < 1.2):
        raise InputError(f"{table.source}: KN at {heel_deg:g}° is {share:.0%} of what her KM gives. Check both tables")
    warnings = spike_warnings(table.source, table.displacements_t, table.kn_m, vessel)
    # A wall-sided hull's KN grows with φ² too.
    if table.datum_doubt_m or (is_small and abs(share - 1) > WARN_SHARE + heel_deg**2 / 5000):
        warnings.append(english("Her KN does not quite fit her KM: check that both are from the same keel."))
    return table, warnings


def _datum_doubt_m(table: CrossCurves, first: int, upright: HydrostaticTable, vessel: Vessel) -> float:
    """Return the doubt about the datum. KN/sin φ bends with heel, so two heels are carried back to upright."""
    known_t = [each for each in table.displacements_t if within(each, upright.displacements_t)]
    weights_t = sorted({vessel.displacement_t, *known_t}, key=lambda each: abs(each - vessel.displacement_t))[:7]
    heels = np.radians(table.heels_deg[first : first + 2])
    km_m, draughts_m = np.array([(upright.km_at(each), upright.draught_at(each)) for each in weights_t]).T
    heights_m = np.array([table.kn_at(each, upright.km_at(each))[first : first + 2] for each in weights_t]) / np.sin(
        heels
    )
    rise_m, next_rise_m = (heights_m - km_m[:, None]).T
    squares = np.tan(np.minimum(heels, [1.0, 1.1])) ** 2
    wall_sided_m = np.maximum(km_m - draughts_m / 2, 0) * squares[0] / 2
    allowed_m = KM_SCATTER_SHARE * km_m + FLARE_FACTOR * wall_sided_m + ROUNDING_M / np.sin(heels[0])
    above_m = np.minimum(rise_m, rise_m - (next_rise_m - rise_m) * squares[0] / (squares[1] - squares[0]))
    below_m = -np.maximum(rise_m, rise_m - (next_rise_m - rise_m) * heels[0] / (heels[1] - heels[0]))
    too_high = float(np.median(above_m / allowed_m))
    # A deck edge that dips or a chine that lifts takes much from KN, so less is read into a KN that is low.
    is_wet = np.tan(heels[0]) > 2 * (vessel.hull.depth_m - draughts_m) / vessel.hull.beam_m
    too_low = (below_m > 2 * allowed_m + 0.1 * km_m * is_wet).all() and (-rise_m > 0.05 * km_m).all()
    if too_high > 1 or too_low or (heights_m[:, 0] < 0.3 * draughts_m).all():
        cause = _cause(float(np.median(heights_m[:, 0] / km_m)), float(rise_m[np.argmin(draughts_m)]), vessel)
        raise InputError(f"{table.source}: it does not fit her KM at {table.heels_deg[first]:g}° of heel. {cause}")
    return float(np.median(above_m)) if too_high > DOUBT_SHARE else 0.0


def _cause(share: float, rise_m: float, vessel: Vessel) -> str:
    booklet = vessel.booklet
    if booklet.residuary:
        return "It does not seem to hold MS: remove booklet.residuary, or check its units"
    if booklet.assumed_kg_m:
        kg_m = booklet.assumed_kg_m - rise_m
        seems = f"GZ for a KG of about {kg_m:.1f} m" if kg_m > 0.1 * booklet.assumed_kg_m else "KN"
        return f"It seems to hold {seems}: check booklet.assumed_kg_m, which is in metres"
    if 2.6 < share < 3.8:
        return 'It seems to be in feet: head its columns as 10 (ft), or set booklet.units = "feet"'
    if share > 1.5:
        return "Its figures are far too large: head its columns with their unit, as 10 (mm)"
    gz = f"GZ for an assumed KG of about {-rise_m:.1f} m: give the booklet's figure as booklet.assumed_kg_m"
    if -0.15 < share < 0.05:
        return f"It seems to hold MS, the residuary lever: set booklet.residuary = true. Or else it is {gz}"
    if share < 0.8:
        return f"It seems to hold, not KN, but {gz}"
    return (
        f"Its KN seems to be from a datum {abs(rise_m):.2f} m {'below' if rise_m > 0 else 'above'} that of KM, as "
        "when one is from the foot of the keel and one from the baseline. Give both from the same keel"
    )
