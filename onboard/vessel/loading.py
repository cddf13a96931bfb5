"""Loading conditions: the same ship at another draught."""

import math

import numpy as np

from onboard.errors import InputError
from onboard.language import english, joined
from onboard.units import SEA_WATER_T_M3
from onboard.vessel.booklet import OutOfRange
from onboard.vessel.condition import Condition
from onboard.vessel.hull import GREATEST_BLOCK_COEFFICIENT, LEAST_BLOCK_COEFFICIENT
from onboard.vessel.hydrostatics import float_upright, upright_at
from onboard.vessel.model import Rules, Vessel, Windage

LIGHTEST_DRAUGHT_SHARE = 0.2  # of the file's draught; a tanker's light ship is about this


def at_loading(vessel: Vessel, name: str | None = None, draught_m: float | None = None) -> Vessel:
    """Return the vessel in a named condition, at a typed draught, or both: the draught replaces the condition's.

    Raises InputError if there is no such condition, and OutOfRange if the vessel would sink or leave its tables.
    """
    vessel = _with_minimum_by_draught(vessel)
    if name is not None:
        condition = condition_named(vessel, name)
        vessel = _floating(vessel, condition.draught_m, condition.displacement_t).with_loading(
            expected_gm_m=condition.expected_gm_m,
            minimum_gm_m=condition.minimum_gm_m,
            minimum_draught_m=condition.minimum_gm_m and _draught_in(vessel, condition),
        )
        if condition.displacement_t is not None:
            vessel = vessel.with_loading(displacement_given=True, displacement_guessed=False)
        if condition.flooding_angle_deg is not None:
            rules = vessel.rules.model_copy(update={"flooding_angle_deg": condition.flooding_angle_deg})
            vessel = vessel.model_copy(update={"rules": rules})
    if draught_m is None or draught_m == vessel.hull.draught_m:
        return vessel
    return _with_minimum_by_draught(_floating(vessel, draught_m, None))


def at_displacement(vessel: Vessel, displacement_t: float) -> Vessel:
    """Return the vessel at another displacement. Raises OutOfRange as `at_loading` does."""
    if displacement_t == vessel.displacement_t:
        return vessel
    return _with_minimum_by_draught(_floating(vessel, None, displacement_t))


def waterplane_coefficient(block_coefficient: float) -> float:
    """Schneekluth's estimate for average sections, Cw = (1 + 2·Cb)/3, which is exact for a box."""
    return (1 + 2 * block_coefficient) / 3


def condition_named(vessel: Vessel, name: str) -> Condition:
    for condition in vessel.conditions:
        if condition.name.casefold() == name.strip().casefold():
            return condition
    text = english("{vessel_name} has no loading condition {name}.", vessel_name=vessel.name, name=repr(name))
    if not vessel.conditions:
        raise InputError(joined([text, english("Add a [[condition]] table to her file.")]))
    names = ", ".join(repr(condition.name) for condition in vessel.conditions)
    raise InputError(joined([text, english("Choose from {name}.", name=names)]))


def _draught_in(vessel: Vessel, condition: Condition) -> float:
    return condition.draught_m or _draught_at(vessel, condition.displacement_t or 0)


def _with_minimum_by_draught(vessel: Vessel) -> Vessel:
    """Return the vessel with its conditions' minimums joined by straight lines, so that no draught escapes them."""
    if not any(condition.minimum_gm_m for condition in vessel.conditions):
        return vessel
    loading, general_m = vessel.loading, vessel.rules.minimum_gm_m or vessel.default_minimum_gm_m
    by_draught: dict[float, float] = {}
    for condition in vessel.conditions:
        draught_m = _draught_in(vessel, condition)
        by_draught[draught_m] = max(by_draught.get(draught_m, 0), condition.minimum_gm_m or general_m)
    by_draught.setdefault(loading.usual_draught_m, general_m)
    minimum_m = float(np.interp(vessel.hull.draught_m, *np.transpose(sorted(by_draught.items()))))
    chosen_m = loading.minimum_gm_m if loading.minimum_draught_m else None
    return vessel.with_loading(minimum_gm_m=max(minimum_m, chosen_m or 0))


def _floating(vessel: Vessel, draught_m: float | None, displacement_t: float | None) -> Vessel:
    if draught_m is None:
        assert displacement_t is not None
        draught_m = _draught_at(vessel, displacement_t)
    lightest_m = LIGHTEST_DRAUGHT_SHARE * (vessel.roll.coefficient_draught_m or vessel.hull.draught_m)
    if not lightest_m <= draught_m < vessel.hull.depth_m:
        text = english(
            "{name} cannot float at a draught of {draught:.3g} m. It must be over {least:.2f} m and under her depth, "
            "{depth:g} m.",
            name=vessel.name,
            draught=draught_m,
            least=lightest_m,
            depth=vessel.hull.depth_m,
        )
        raise OutOfRange(text)
    if displacement_t is None:
        displacement_t = _displacement_at(vessel, draught_m)
    hull = vessel.hull.model_copy(
        update={"draught_m": draught_m, "displacement_t": displacement_t, "block_coefficient": None}
    )
    if not LEAST_BLOCK_COEFFICIENT <= displacement_t / hull.box_displacement_t <= 1.1 * GREATEST_BLOCK_COEFFICIENT:
        raise OutOfRange(
            f"{vessel.name} cannot displace {displacement_t:.4g} t at a draught of {draught_m:.3g} m. Check both"
        )
    for table in (vessel.form.hydrostatics, vessel.form.cross_curves):
        if table is not None:
            table.require(displacement_t)
    if vessel.form.mesh is not None:
        float_upright(vessel.form.mesh, displacement_t / SEA_WATER_T_M3)
    tested_m = vessel.roll.coefficient_draught_m or vessel.hull.draught_m
    sinkage_m = draught_m - vessel.hull.draught_m
    return vessel.with_loading().model_copy(  # so that what came from the file's own draught is kept
        update={
            "hull": hull,
            "roll": vessel.roll.model_copy(update={"coefficient_draught_m": tested_m}),
            "windage": _windage_after(vessel, sinkage_m),
            "rules": _rules_after(vessel, sinkage_m),
        }
    )


# Tables and hulls give the change from the present loading, so that a file whose draught and displacement
# differ a little from them makes no jump when a small weight is added.
def _draught_at(vessel: Vessel, displacement_t: float) -> float:
    if displacement_t <= 0:
        raise InputError(
            english("She displaces only {weight:.4g} t. Take off less than that.", weight=vessel.displacement_t)
        )
    form, now_t = vessel.form, vessel.displacement_t
    if form.hydrostatics is not None:
        sinkage_m = form.hydrostatics.draught_at(displacement_t) - form.hydrostatics.draught_at(now_t)
    elif form.mesh is not None:
        then, now = (float_upright(form.mesh, weight_t / SEA_WATER_T_M3) for weight_t in (displacement_t, now_t))
        sinkage_m = then.draught_m - now.draught_m
    else:
        sinkage_m = vessel.hull.draught_m * (math.pow(displacement_t / now_t, 1 / _fullness_exponent(vessel)) - 1)
    return vessel.hull.draught_m + sinkage_m


def _displacement_at(vessel: Vessel, draught_m: float) -> float:
    form, sinkage_m = vessel.form, draught_m - vessel.hull.draught_m
    if form.hydrostatics is not None:
        return form.hydrostatics.displacement_at(form.hydrostatics.draught_at(vessel.displacement_t) + sinkage_m)
    if form.mesh is not None:
        now = float_upright(form.mesh, vessel.displacement_t / SEA_WATER_T_M3)
        return upright_at(form.mesh, now.draught_m + sinkage_m).volume_m3 * SEA_WATER_T_M3
    return vessel.displacement_t * math.pow(draught_m / vessel.hull.draught_m, _fullness_exponent(vessel))


def _fullness_exponent(vessel: Vessel) -> float:
    """Displacement goes as draught to the power Cw/Cb."""
    return waterplane_coefficient(vessel.block_coefficient) / vessel.block_coefficient


def _windage_after(vessel: Vessel, sinkage_m: float) -> Windage:
    """The side area loses the strip that goes under, or gains the one that comes out."""
    windage, hull = vessel.windage, vessel.hull
    if windage.lateral_area_m2 is None or windage.lever_m is None:
        return windage
    strip_m2 = min(hull.length_m * sinkage_m, 0.5 * windage.lateral_area_m2)
    area_m2 = windage.lateral_area_m2 - strip_m2
    moment_m3 = windage.lateral_area_m2 * (windage.lever_m + hull.draught_m / 2)
    centre_m = (moment_m3 - strip_m2 * (hull.draught_m + sinkage_m / 2)) / area_m2
    draught_m = hull.draught_m + sinkage_m
    lever_m = max(centre_m - draught_m / 2, min(windage.lever_m, draught_m / 2))
    return windage.model_copy(update={"lateral_area_m2": area_m2, "lever_m": lever_m})


def _rules_after(vessel: Vessel, sinkage_m: float) -> Rules:
    """Return the rules with a smaller flooding angle when deeper, as for an opening at the side; never a greater."""
    angle_deg = vessel.rules.flooding_angle_deg
    if angle_deg is None or angle_deg >= 90 or sinkage_m <= 0:
        return vessel.rules
    slope = math.tan(math.radians(angle_deg)) - 2 * sinkage_m / vessel.hull.beam_m
    return vessel.rules.model_copy(update={"flooding_angle_deg": max(math.degrees(math.atan(slope)), 0.1)})
