"""Summing the weights aboard, and floating the vessel with them.

Every sum starts from a state that is known: the lightship, a condition with its GM or KG, a draught that was read, or
a measured GM. It adds what has changed since, so only the error of that change is added to the error of the start.
"""

import math
from dataclasses import dataclass, field, replace

from onboard.criteria.buoyancy import ESTIMATED_KM_ERROR_SHARE, metacentre_m
from onboard.errors import InputError
from onboard.interval import Interval
from onboard.loading.changes import Ice, Moments
from onboard.loading.contents import Contents, Loading, listed_masses_t
from onboard.units import SEA_WATER_T_M3
from onboard.vessel.compartments import Compartment, Lightship, Weight
from onboard.vessel.condition import Condition
from onboard.vessel.hydrostatics import float_upright
from onboard.vessel.loading import at_displacement, at_loading, condition_named
from onboard.vessel.model import GUESSED_DISPLACEMENT_ERROR, Vessel

# Our own allowances for a boat with no booklet, where its file gives none.
ROUGH_GM_ERROR_SHARE = 0.15
ROUGH_HEIGHT_ERROR_SHARE = 0.1  # of the depth

Aboard = dict[tuple[str, object], Moments]


@dataclass(frozen=True)
class MeasuredGm:
    """A GM that the watch measured, and the loading that was entered at the time."""

    loading: Loading
    gm_m: Interval


@dataclass(frozen=True)
class Weighing:
    """A known state, and what has been added to it."""

    start: Vessel  # in the chosen condition
    known: Moments  # of the whole vessel; the vertical moment is NaN if its stability is not known
    known_gm_m: float = math.nan
    added: Moments = field(default_factory=Moments)
    from_kg: bool = False  # the known state is a KG, so that all the error of an estimated KM is in GM

    def plus(self, moments: Moments) -> "Weighing":
        return replace(self, added=self.added + moments)


@dataclass(frozen=True)
class Afloat:
    vessel: Vessel  # at its new draught
    totals: Moments
    km_m: float
    gm_m: Interval | None  # fluid; None if nothing gives the height of G
    trim_m: float | None  # by the stern
    lcf_m: float | None
    km_error_m: float = 0.0  # the part of the GM's error that is an estimated KM's

    @property
    def free_surface_m(self) -> float:
        return self.totals.free_surface_tm / self.totals.mass_t

    @property
    def tcg_m(self) -> float:
        return self.totals.transverse_tm / self.totals.mass_t

    @property
    def end_draughts_m(self) -> tuple[float, float] | None:
        """The draughts at the aft and forward perpendiculars."""
        if self.trim_m is None:
            return None
        hull = self.vessel.hull
        aft_m = hull.draught_m + self.trim_m * (0.5 if self.lcf_m is None else self.lcf_m / hull.length_m)
        return aft_m, aft_m - self.trim_m


def weigh(vessel: Vessel, loading: Loading, measured: MeasuredGm | None = None) -> Weighing:
    """Return the sum for a loading. A `measured` GM that is lower than the calculated one takes its place."""
    condition = condition_named(vessel, loading.condition) if loading.condition else None
    in_condition = at_loading(vessel, loading.condition)

    def aboard(contents: Contents) -> Aboard:
        return _aboard(in_condition, condition, contents)

    origin = origin_of(vessel, loading)
    weighing, counted = _known_state(vessel, in_condition, origin)
    if loading.draught_m is not None:
        then = aboard(loading.contents_at_draught)
        at_draught = at_loading(vessel, loading.condition, loading.draught_m)
        weighing, counted = _at_read_draught(weighing.plus(_difference(then, counted)), at_draught), then
    if measured is not None and replace(measured.loading, contents=loading.contents) == loading:
        then = aboard(measured.loading.contents)
        before = float_with(weigh(vessel, measured.loading))
        if before.gm_m is None or measured.gm_m.value < before.gm_m.value or measured.gm_m.low < before.gm_m.low:
            weighing, counted = _at_measured_gm(weighing.start, before, measured.gm_m), then
    return weighing.plus(_difference(aboard(loading.contents), counted))


def float_with(weighing: Weighing) -> Afloat:
    """Return the draught, trim and GM. Raises OutOfRange if the vessel would sink or leave its tables."""
    start, known, added = weighing.start, weighing.known, weighing.added
    totals = known + added
    vessel = at_displacement(start, totals.mass_t)
    trim_m, lcf_m = _trim_and_lcf_m(vessel, totals)
    if trim_m and vessel.form.hydrostatics:
        vessel = vessel.with_loading(trim_m=trim_m)
    km_m = metacentre_m(vessel)
    gm_m = km_m - (totals.vertical_tm + totals.free_surface_tm) / totals.mass_t
    if math.isnan(gm_m):
        return Afloat(vessel, totals, km_m, None, trim_m, lcf_m)
    error_m, km_error_m = totals.vertical_error_tm / totals.mass_t, 0.0
    if not vessel.form.gives_km:
        if weighing.from_kg:
            km_error_m = ESTIMATED_KM_ERROR_SHARE * km_m
        else:  # KM errs much the same before and after, so only the added weight's share of its error remains
            error_m += ESTIMATED_KM_ERROR_SHARE * km_m * abs(added.mass_t) / totals.mass_t
    if start.loading.displacement_guessed and not weighing.from_kg:  # a lighter vessel is changed more by a weight
        error_m += abs(gm_m - weighing.known_gm_m) * GUESSED_DISPLACEMENT_ERROR / (1 - GUESSED_DISPLACEMENT_ERROR)
    error_m += km_error_m
    return Afloat(vessel, totals, km_m, Interval(gm_m, gm_m - error_m, gm_m + error_m), trim_m, lcf_m, km_error_m)


def moments_of(vessel: Vessel, compartment: Compartment, mass_t: float) -> Moments:
    if mass_t <= 0:
        return Moments()
    vcg_m, lcg_m, tcg_m = compartment.centre_m(mass_t)
    if (error_m := compartment.vcg_error_m) is None:
        error_m = 0.0 if vessel.form.gives_km else ROUGH_HEIGHT_ERROR_SHARE * vessel.hull.depth_m
    surface_tm = compartment.free_surface_tm(mass_t)
    return Moments(mass_t, mass_t * vcg_m, mass_t * tcg_m, mass_t * lcg_m, surface_tm, mass_t * error_m)


def is_calculated(vessel: Vessel, loading: Loading) -> bool:
    """Return whether a loading says what is aboard or where G is, and not only a draught and a GM to expect."""
    if loading.contents != Contents():
        return True
    written = loading.condition and as_written(vessel, loading.condition)
    return bool(written and (written.lists_contents or written.kg_m or not written.gives_draught))


def lists_tanks(vessel: Vessel, loading: Loading) -> bool:
    """Return whether a loading's sum knows what was in the tanks at its start, so that a level can replace that."""
    origin = origin_of(vessel, loading)
    return isinstance(origin, Lightship) or (origin is not None and origin.lists_contents)


def as_written(vessel: Vessel, name: str) -> Condition:
    """Return a condition with only the keys that the file gives."""
    name = condition_named(vessel, name).name
    return next(each for each in vessel.condition if each.name == name)


def is_summed(vessel: Vessel, condition: Condition) -> bool:
    """Return whether a condition of the file takes its displacement from its contents."""
    return not condition.gives_draught or (condition.lists_contents and vessel.lightship is not None)


def summed_condition(vessel: Vessel, condition: Condition) -> Condition:
    """Return a condition of the file with the draught, displacement and GM that its keys give."""
    if is_summed(vessel, condition):
        if (origin := _light_origin(vessel)) is None:
            raise InputError(
                "draught_m: missing. Give the condition's draught_m or displacement_t. To work them out from its "
                "contents, add [lightship], or another condition with a draught and a measured expected_gm_m"
            )
        weighing, counted = _known_state(vessel, vessel, origin)
        weighing = weighing.plus(_difference(_aboard(vessel, condition, Contents()), counted))
    else:
        weighing, _ = _known_state(vessel, vessel, condition)
    afloat = float_with(weighing)
    hull, gm_m = afloat.vessel.hull, afloat.gm_m and round(afloat.gm_m.value, 6)
    if not is_summed(vessel, condition):
        return condition.model_copy(update={"expected_gm_m": gm_m}) if condition.kg_m else condition
    draught_m = max(hull.draught_m, _tabled_draught_m(afloat.vessel))
    is_guess = afloat.vessel.loading.displacement_guessed
    update = {
        "draught_m": draught_m,
        "displacement_t": None if is_guess else afloat.totals.mass_t,
        "expected_gm_m": gm_m,
    }
    return condition.model_copy(update=update)


def _tabled_draught_m(vessel: Vessel) -> float:
    if table := vessel.form.hydrostatics:
        return table.draught_at(vessel.displacement_t)
    mesh = vessel.form.mesh
    return float_upright(mesh, vessel.displacement_t / SEA_WATER_T_M3).draught_m if mesh else 0.0


def _light_origin(vessel: Vessel) -> Lightship | Condition | None:
    """Return what contents are added to: the lightship, or else a known condition, less its own contents."""
    known = sorted((each for each in vessel.condition if each.gives_stability), key=lambda c: not c.lists_contents)
    return vessel.lightship or next(iter(known), None)


def origin_of(vessel: Vessel, loading: Loading) -> Lightship | Condition | None:
    """Return the known state that a loading's sum starts from; None for the file's `[hull]` table."""
    if not loading.condition:
        return _light_origin(vessel) if loading.contents.amounts else None
    written = as_written(vessel, loading.condition)
    return _light_origin(vessel) if is_summed(vessel, written) else written


def _known_state(vessel: Vessel, in_condition: Vessel, origin: Lightship | Condition | None) -> tuple[Weighing, Aboard]:
    """Return the state that the sum starts from, and what was aboard then."""
    if origin is None:
        return Weighing(in_condition, Moments(in_condition.displacement_t, math.nan, 0, math.nan)), {}
    if isinstance(origin, Lightship):
        start = in_condition.with_loading(displacement_given=True, displacement_guessed=False)
        return Weighing(start, _point_moments(origin), from_kg=True), {}
    known, counted = at_loading(vessel, origin.name), _aboard(vessel, origin, Contents())
    mass_t, surface_tm = known.displacement_t, sum(each.free_surface_tm for each in counted.values())
    vertical_tm, error_m = math.nan, origin.gm_error_m or 0.0
    if origin.kg_m is not None:
        vertical_tm = mass_t * origin.kg_m
    elif origin.expected_gm_m is not None:
        vertical_tm = mass_t * (metacentre_m(known) - origin.expected_gm_m) - surface_tm
        if origin.gm_error_m is None and not vessel.form.gives_km:
            error_m = ROUGH_GM_ERROR_SHARE * origin.expected_gm_m
    whole = Moments(mass_t, vertical_tm, 0.0, math.nan, surface_tm, mass_t * error_m)
    return Weighing(in_condition, whole, origin.expected_gm_m or math.nan, from_kg=origin.kg_m is not None), counted


def _at_read_draught(weighing: Weighing, at_draught: Vessel) -> Weighing:
    """GM stays as calculated. The weight that the sum does not explain may be at any height, which is its error."""
    before, mass_t = float_with(weighing), at_draught.displacement_t
    known = before.totals.scaled(mass_t / before.totals.mass_t)
    if before.gm_m is not None:
        error_tm = mass_t * (before.gm_m.value - before.gm_m.low - before.km_error_m)
        error_tm += abs(mass_t - before.totals.mass_t) * at_draught.hull.depth_m / 2
        known = _with_gm(known, metacentre_m(at_draught), before.gm_m.value, error_tm)
    return Weighing(at_draught, known, before.gm_m.value if before.gm_m else math.nan, from_kg=weighing.from_kg)


def _at_measured_gm(start: Vessel, before: Afloat, measured_m: Interval) -> Weighing:
    gm_m = min(measured_m.value, (before.gm_m or measured_m).value)
    error_tm = before.totals.mass_t * max(gm_m - measured_m.low, 0.0)
    return Weighing(start, _with_gm(before.totals, before.km_m, gm_m, error_tm), gm_m)


def _with_gm(whole: Moments, km_m: float, gm_m: float, error_tm: float) -> Moments:
    return replace(whole, vertical_tm=whole.mass_t * (km_m - gm_m) - whole.free_surface_tm, vertical_error_tm=error_tm)


def _point_moments(weight: Lightship | Weight) -> Moments:
    lcg_m = math.nan if weight.lcg_m is None else weight.lcg_m
    return Moments(1.0, weight.vcg_m, weight.tcg_m, lcg_m).scaled(weight.mass_t)


def _aboard(vessel: Vessel, condition: Condition | None, contents: Contents) -> Aboard:
    masses = listed_masses_t(vessel, (condition and condition.contents) or {})
    masses |= listed_masses_t(vessel, contents.amounts)
    aboard: Aboard = {
        ("compartment", each.name): moments_of(vessel, each, masses[each.name])
        for each in vessel.compartments
        if each.name in masses
    }
    for index, weight in enumerate(condition.weight if condition else ()):
        aboard["weight", (index, weight)] = _point_moments(weight)
    for change in contents.changes:
        aboard["change", change] = aboard.get(("change", change), Moments()) + change.moments(vessel)
    if contents.ice_kg_m2:
        aboard["ice", None] = Ice(deck_kg_m2=contents.ice_kg_m2).moments(vessel)
    return aboard


def _difference(after: Aboard, before: Aboard) -> Moments:
    nothing = Moments()
    return sum((after.get(key, nothing) - before.get(key, nothing) for key in after | before), nothing)


def _trim_and_lcf_m(vessel: Vessel, totals: Moments) -> tuple[float | None, float | None]:
    """Return trim = Δ·(LCB − LCG)/(100·MCT), with MCT = Δ·GML/(100·L) for a hull, and the centre of flotation."""
    table, mesh, mass_t = vessel.form.hydrostatics, vessel.form.mesh, totals.mass_t
    lcg_m, length_m = totals.longitudinal_tm / mass_t, vessel.hull.length_m
    if math.isnan(lcg_m):
        return None, None
    if table and table.lcb_m is not None and table.mct_t_m_cm is not None:
        lcb_m, mct = (table.interpolated(column, mass_t) for column in (table.lcb_m, table.mct_t_m_cm))
        lcf_m = None if table.lcf_m is None else table.interpolated(table.lcf_m, mass_t)
        return table.trim_m + mass_t * (lcb_m - lcg_m) / (100 * mct), lcf_m
    if mesh is None:
        return None, None
    upright = float_upright(mesh, mass_t / SEA_WATER_T_M3)
    # A drawing's origin is its aft perpendicular, unless it lies far from the stern.
    stern_m, bow_m = float(mesh.lowest_m[0]), float(mesh.highest_m[0])
    aft_m = mesh.origin_m if abs(stern_m - mesh.origin_m) < 0.2 * length_m else (stern_m + bow_m - length_m) / 2
    gml_m = upright.kml_m - totals.vertical_tm / mass_t
    if not gml_m > 0:
        return None, None
    return length_m * (upright.lcb_m - aft_m - lcg_m) / gml_m, upright.lcf_m - aft_m
