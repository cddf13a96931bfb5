"""The vessel as it will be on the way, with fuel burnt and ice gathered. Both go in steps, rounded up."""

import math
import re
from bisect import bisect_left
from dataclasses import dataclass, replace
from functools import cache
from itertools import groupby

from onboard.advisor.seaway import Seaway
from onboard.criteria.buoyancy import buoyancy
from onboard.criteria.freeboard import freeboard
from onboard.criteria.rules import all_criteria
from onboard.errors import InputError
from onboard.estimator.gm import period_from_gm
from onboard.interval import Interval
from onboard.language import Message, english
from onboard.loading.calculation import attitude_criteria, calculate, case_of
from onboard.loading.contents import Loading, masses_t
from onboard.loading.weights import Afloat, MeasuredGm, float_with, weigh
from onboard.seakeeping.sea import Sea, Waves
from onboard.vessel.compartments import Tank
from onboard.vessel.loading import at_displacement
from onboard.vessel.model import Vessel

FUEL_T_PER_KWH = 0.00021  # a marine diesel at its service power
FUEL_STEPS, LEAST_FUEL_STEP_SHARE = 6, 0.002  # in a passage through calm water; of the displacement
ICE_STEPS_KG_M2 = (0, 5, 10, 20, 30, 45, 60, 90, 120, 180, 250, 350, 500, 700, 1000)
DISPLACEMENT_STEP_SHARE = 0.05  # for the motions alone; GM and the criteria follow every change
LEAST_GM_M = 0.02  # for the motions of a vessel that has failed already
FUEL_DENSITIES_T_M3 = (0.70, 0.995)
_OTHER_OIL = re.compile(r"lub|hydr|sludge|waste|dirty|bilge|cargo|\bl\.?o\b|aceite|윤활", re.IGNORECASE)
_FUEL = re.compile(r"fuel|diesel|gas ?oil|gasóleo|combustible|\b(mdo|mgo|hfo)\b|연료", re.IGNORECASE)
_CALM = Sea(Waves(0, 5, 0), 0, 0)


@dataclass(frozen=True, eq=False)
class LoadingState:
    seaway: Seaway  # in a calm
    gm_m: float  # the low end
    failure: Message | None = None
    caution: Message | None = None


class LoadingStates:
    """Raises InputError if the loading gives no GM, or the vessel has no engine."""

    def __init__(self, vessel: Vessel, loading: Loading, measured: MeasuredGm | None, distance_nm: float) -> None:
        self._vessel, self._loading, self._measured = vessel, loading, measured
        masses = masses_t(vessel, loading.condition, loading.contents)
        tanks = [tank for tank in vessel.tank if _holds_fuel(tank) and masses.get(tank.name)]
        heights_m = {tank.name: round(tank.centre_m(tank.full_t or 0)[0], 1) for tank in tanks}
        levels = groupby(sorted(heights_m, key=heights_m.__getitem__), heights_m.__getitem__)
        self._tanks_t = [{name: masses[name] for name in names} for _, names in levels]  # the lowest first
        self.fuel_aboard_t = sum(masses[tank.name] for tank in tanks) if tanks else None
        start = calculate(vessel, loading, measured)
        self._start = start.vessel
        seaway = self._seaway(start.vessel, start.gm_m)
        failure, caution = (start.reason if start.status == status else None for status in ("danger", "caution"))
        self.at_departure = LoadingState(seaway, start.gm_m.low, failure, caution)
        self.service_fuel_t_h = FUEL_T_PER_KWH * seaway.drive.service_power_kw
        calm_fuel_t = self.service_fuel_t_h * distance_nm / seaway.drive.service_speed_kn
        self._fuel_step_t = max(calm_fuel_t / FUEL_STEPS, LEAST_FUEL_STEP_SHARE * seaway.vessel.displacement_t)
        self._cached = cache(self._worked_out)

    def after(self, burnt_t: float, ice_kg_m2: float) -> LoadingState:
        steps = math.ceil(burnt_t / self._fuel_step_t)
        if steps > 2 * FUEL_STEPS:
            steps = FUEL_STEPS * math.ceil(steps / FUEL_STEPS)
        ice_step = min(bisect_left(ICE_STEPS_KG_M2, ice_kg_m2 - 0.5), len(ICE_STEPS_KG_M2) - 1)
        return self._cached(min(steps * self._fuel_step_t, self.fuel_aboard_t or 0.0), ice_step)

    def _worked_out(self, burnt_t: float, ice_step: int) -> LoadingState:
        if not (burnt_t or ice_step):
            return self.at_departure
        less_ice = self._cached(burnt_t, ice_step - 1) if ice_step else None
        if less_ice and less_ice.failure:
            return less_ice
        loading = self._loading.with_amounts(self._amounts_after(burnt_t))
        loading = loading.with_ice(min(loading.contents.ice_kg_m2 + ICE_STEPS_KG_M2[ice_step], ICE_STEPS_KG_M2[-1]))
        try:
            return self._state(float_with(weigh(self._vessel, loading, self._measured)))
        except InputError:
            why = english("Her weight would be beyond her tables, so her stability cannot be checked.")
            return replace(less_ice or self.at_departure, failure=why)

    def _amounts_after(self, burnt_t: float) -> dict[str, str]:
        """The lowest tanks are used first, which raises G the most, and those at one height together."""
        amounts: dict[str, str] = {}
        for tanks_t in self._tanks_t:
            share = min(max(burnt_t, 0) / sum(tanks_t.values()), 1)
            amounts |= {name: f"{mass_t * (1 - share):.4f} t" for name, mass_t in tanks_t.items() if share}
            burnt_t -= sum(tanks_t.values())
        return amounts

    def _state(self, afloat: Afloat) -> LoadingState:
        """Only the criteria are checked, which is far quicker than finding the required GM again."""
        vessel, gm_m = afloat.vessel, afloat.gm_m
        assert gm_m is not None
        shape = buoyancy(vessel, interpolated=True)

        def failed(at_gm_m: float) -> Message | None:
            case = case_of(afloat, shape, at_gm_m)
            criteria = (*all_criteria(case), freeboard(vessel), *attitude_criteria(afloat, case))
            return next((each.described for each in criteria if each.passed is False), None)

        failure = caution = None
        if rule := failed(gm_m.value):
            failure = english("GM would be {gm:.2f} m, and she would fail {rule}.", gm=gm_m.value, rule=rule)
        elif gm_m.low < gm_m.value and failed(gm_m.low):
            caution = english("GM may be as low as {gm:.2f} m, which is too little.", gm=gm_m.low)
        return LoadingState(self._seaway(vessel, gm_m), gm_m.low, failure, caution)

    def _seaway(self, vessel: Vessel, gm_m: Interval) -> Seaway:
        step_t = DISPLACEMENT_STEP_SHARE * self._start.displacement_t
        steps = int((vessel.displacement_t - self._start.displacement_t) / step_t)
        floating = at_displacement(self._start, self._start.displacement_t + steps * step_t)
        return Seaway(floating, _CALM, period_from_gm(vessel, max(gm_m.value, LEAST_GM_M)), max(gm_m.low, LEAST_GM_M))


def _holds_fuel(tank: Tank) -> bool:
    if tank.sensor:
        return tank.sensor.lower().startswith("fuel")
    is_oil = FUEL_DENSITIES_T_M3[0] <= (tank.density_t_m3 or 0) <= FUEL_DENSITIES_T_M3[1]
    return not _OTHER_OIL.search(tank.name) and (is_oil or bool(_FUEL.search(tank.name)))
