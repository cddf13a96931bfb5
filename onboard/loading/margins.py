"""How much more the vessel can take as it is loaded, and the one action that would help most."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass

from onboard.criteria.buoyancy import buoyancy
from onboard.criteria.freeboard import freeboard
from onboard.criteria.rules import all_criteria
from onboard.criteria.search import greatest_passing
from onboard.errors import InputError
from onboard.language import Message, english
from onboard.loading.calculation import attitude_criteria, case_of
from onboard.loading.changes import AddWeight, Ice, Moments
from onboard.loading.contents import Loading, masses_t
from onboard.loading.weights import Afloat, MeasuredGm, Weighing, float_with, moments_of, weigh
from onboard.vessel.compartments import Compartment, Space, Tank
from onboard.vessel.model import Vessel

MOST_ICE_KG_M2 = 1000.0
DECK_LOAD_HEIGHT_M = 0.5  # of its centre above the deck
LEAST_GAIN_M = 0.005
SEA_WATER_DENSITIES = (1.01, 1.04)  # a tank of this is ballast, which can be filled and emptied at sea
SHORTLIST = 4  # actions that are checked in full, of those that do most for GM, for the weight, and for the list


@dataclass(frozen=True)
class Action:
    text: Message
    loading: Loading  # after it
    gm_gain_m: float
    cures: bool  # the loading fails, and would then pass


@dataclass(frozen=True, eq=False)
class _Trial:
    text: Message
    loading: Loading
    afloat: Afloat


def room_t(vessel: Vessel, loading: Loading, measured: MeasuredGm | None = None) -> dict[str, float]:
    """Return, by space, the tonnes that it can take before it is full or anything fails at the low end of GM."""
    weighing, masses = weigh(vessel, loading, measured), masses_t(vessel, loading.condition, loading.contents)
    if not _passes(weighing):
        return {space.name: 0.0 for space in vessel.space}
    hull = float_with(weighing).vessel.hull
    reserve_t = 1.2 * hull.box_displacement_t * hull.freeboard_m / hull.draught_m  # more would sink the vessel

    def room_in(space: Space) -> float:
        now_t = masses.get(space.name, 0.0)
        most_t = min((space.full_t or math.inf) - now_t, reserve_t)
        return _greatest(weighing, lambda more_t: _refilled(vessel, space, now_t, now_t + more_t), most_t)

    return {space.name: room_in(space) for space in vessel.space}


def ice_room_kg_m2(vessel: Vessel, loading: Loading, measured: MeasuredGm | None = None) -> float:
    """Return how much more ice on deck the vessel can carry before anything fails. 30 kg/m² is about 3 cm."""
    weighing = weigh(vessel, loading, measured)
    if not _passes(weighing):
        return 0.0
    unit_ice = Ice(deck_kg_m2=1.0).moments(float_with(weighing).vessel)
    return _greatest(weighing, unit_ice.scaled, MOST_ICE_KG_M2)


def deck_load_t(vessel: Vessel, loading: Loading, gm_m: float) -> float | None:
    """Return the weight on deck that would bring GM down to `gm_m`, or None if the vessel cannot float it."""
    weighing = weigh(vessel, loading)
    tonne = AddWeight(mass_t=1, height_m=vessel.hull.depth_m + DECK_LOAD_HEIGHT_M).moments(vessel)

    def gm_with_m(mass_t: float) -> float:
        with suppress(InputError):
            if found_m := float_with(weighing.plus(tonne.scaled(mass_t))).gm_m:
                return found_m.value
        return math.nan

    most_t = weighing.start.displacement_t / 2
    mass_t = greatest_passing(lambda each: gm_with_m(each) > gm_m, most_t)
    return mass_t if mass_t and abs(gm_with_m(mass_t) - gm_m) < LEAST_GAIN_M else None


def best_action(vessel: Vessel, loading: Loading, measured: MeasuredGm | None = None) -> Action | None:
    """Return the action that cures the most failures, and then gains the most GM. None if nothing would help."""
    weighing = weigh(vessel, loading, measured)
    now = float_with(weighing)
    if now.gm_m is None:
        return None
    failures, trials = _failures(now), []
    for text, after, moments in _actions(vessel, loading, now, failing=failures > 0):
        with suppress(InputError):
            trials.append(_Trial(text, after, float_with(weighing.plus(moments))))
    measures: list[Callable[[_Trial], float]] = [lambda each: -_reserve_m(each.afloat)]
    if failures:
        measures += [lambda each: each.afloat.totals.mass_t, lambda each: abs(each.afloat.tcg_m)]
    shortlist = dict.fromkeys(each for measure in measures for each in sorted(trials, key=measure)[:SHORTLIST])
    left = {each: _failures(each.afloat) for each in shortlist}
    enough_m = _reserve_m(now) + LEAST_GAIN_M
    helping = [each for each in left if (left[each], -_reserve_m(each.afloat)) < (failures, -enough_m)]

    def rank(trial: _Trial) -> tuple[int, bool, float]:
        """Of two cures, one that keeps the cargo aboard comes first."""
        lightens = trial.afloat.totals.mass_t < now.totals.mass_t - 1e-6
        return left[trial], bool(failures) and lightens, -_reserve_m(trial.afloat)

    if (best := min(helping, key=rank, default=None)) is None or best.afloat.gm_m is None:
        return None
    return Action(best.text, best.loading, best.afloat.gm_m.value - now.gm_m.value, failures > 0 and not left[best])


def _actions(
    vessel: Vessel, loading: Loading, now: Afloat, failing: bool
) -> Iterator[tuple[Message, Loading, Moments]]:
    masses = masses_t(vessel, loading.condition, loading.contents)

    def action(text: Message, *fillings: tuple[Compartment, float]) -> tuple[Message, Loading, Moments]:
        after = loading.with_amounts({each.name: f"{mass_t:.4f} t" for each, mass_t in fillings})
        parts = (_refilled(vessel, each, masses.get(each.name, 0.0), mass_t) for each, mass_t in fillings)
        return text, after, sum(parts, Moments())

    if ice_kg_m2 := loading.contents.ice_kg_m2:
        yield english("Clear the ice."), loading.with_ice(0), Moments() - Ice(deck_kg_m2=ice_kg_m2).moments(now.vessel)
    for index, change in enumerate(loading.contents.changes):
        text = english("Undo this: {change}.", change=change.described)
        yield text, loading.without_change(index), Moments() - change.moments(now.vessel)
    for tank in vessel.tank:
        mass_t, full_t = masses.get(tank.name, 0.0), tank.full_t or 0.0
        if 0 < mass_t < 0.999 * full_t:
            yield action(english("Press up {name}.", name=tank.name), (tank, full_t))
        if _is_ballast(tank):
            if mass_t:
                yield action(english("Pump out {name}.", name=tank.name), (tank, 0.0))
            else:
                yield action(english("Fill {name} right up.", name=tank.name), (tank, full_t))
    for space in vessel.space:
        if not (mass_t := masses.get(space.name, 0.0)):
            continue
        if failing:
            yield action(english("Take the load off {name}.", name=space.name), (space, 0.0))
        if lower := _lowest_with_room(vessel, space, masses):
            there_t = masses.get(lower.name, 0.0)
            moved_t = min(mass_t, (lower.full_t or math.inf) - there_t)
            text = english(
                "Move {mass:.1f} t from {name} to {other_name}.", mass=moved_t, name=space.name, other_name=lower.name
            )
            yield action(text, (space, mass_t - moved_t), (lower, there_t + moved_t))


def _is_ballast(tank: Tank) -> bool:
    return SEA_WATER_DENSITIES[0] <= (tank.density_t_m3 or 0) <= SEA_WATER_DENSITIES[1]


def _lowest_with_room(vessel: Vessel, space: Space, masses: dict[str, float]) -> Space | None:
    """Return the lowest other space that takes the same things: people do not go into the hold."""

    def height_m(each: Space) -> float:
        return each.centre_m(masses.get(each.name, 0.0))[0]

    alike = (each for each in vessel.space if each.each_kg == space.each_kg and height_m(each) < height_m(space))
    with_room = (each for each in alike if masses.get(each.name, 0.0) < 0.99 * (each.full_t or math.inf))
    return min(with_room, key=height_m, default=None)


def _refilled(vessel: Vessel, compartment: Compartment, from_t: float, to_t: float) -> Moments:
    return moments_of(vessel, compartment, to_t) - moments_of(vessel, compartment, from_t)


def _greatest(weighing: Weighing, moments: Callable[[float], Moments], most: float) -> float:
    if most <= 1e-9:
        return 0.0
    found = greatest_passing(lambda amount: _passes(weighing.plus(moments(amount))), most)
    # A hull's cross curves are interpolated in the search, so the answer keeps clear of the edge.
    return found if found == most or weighing.start.form.mesh is None else 0.995 * found


def _reserve_m(afloat: Afloat) -> float:
    return (afloat.gm_m.value if afloat.gm_m else 0.0) - 2 * abs(afloat.tcg_m)


def _passes(weighing: Weighing) -> bool:
    try:
        afloat = float_with(weighing)
    except InputError:
        return False
    return afloat.gm_m is not None and not _failures(afloat, afloat.gm_m.low)


def _failures(afloat: Afloat, gm_m: float | None = None) -> int:
    """Return how many criteria fail at the calculated GM, or at a `gm_m` that is taken as exact."""
    assert afloat.gm_m is not None
    case = case_of(afloat, buoyancy(afloat.vessel, interpolated=True), afloat.gm_m.value)
    if gm_m is not None:
        case = case.at(case.vessel, case.shape, gm_m)
    criteria = [*all_criteria(case), freeboard(afloat.vessel), *attitude_criteria(afloat, case)]
    return sum(each.passed is False for each in criteria)
