"""Sailing the route through the forecast from one departure, at the best speed that is within the limits."""

import cmath
import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from onboard.advisor.advice import fuel_rate
from onboard.advisor.icing import ICE_KG_M2_PER_CM, MODERATE, Icing
from onboard.advisor.polar import choices
from onboard.advisor.results import CAPSIZING, Hazard
from onboard.passage.forecast import HOUR_S, Forecast, Weather
from onboard.passage.loading_states import LoadingState, LoadingStates
from onboard.passage.plan import Departure, Gap, Point
from onboard.passage.route import Route
from onboard.passage.seas import Assumption, PossibleSeas, possible_seas, turned
from onboard.seakeeping.sea import Sea, wind_for_kn

LONGEST_STEP_NM, COURSE_TOLERANCE_DEG = 15.0, 10.0
FAILED_STRIDE = 3
MOST_MISSED_SHARE = 0.1  # of the route: with more of it outside the forecast's area, no arrival is given


class Setting(NamedTuple):
    speed_kn: float
    fuel_rate: float  # as a share of the service rate
    hazards: tuple[Hazard, ...] = ()
    eased_for: tuple[Hazard, ...] = ()
    severity: float = 0.0  # the greatest share of a limit at the service setting
    sea: Sea | None = None  # the worst of those that are possible


class Step(NamedTuple):
    point: Point
    setting: Setting
    state: LoadingState

    @property
    def gravity(self) -> tuple[bool, bool, bool, float]:
        """Sorts steps from the easiest to the worst."""
        hazards = self.point.hazards
        return (
            any(each in CAPSIZING for each in hazards),
            bool(hazards),
            bool(self.point.eased_for),
            self.setting.severity,
        )


@dataclass
class Voyage:
    steps: list[Step] = field(default_factory=list)
    fuel_t: float = 0.0
    missed_nm: dict[Gap, float] = field(default_factory=dict)
    assumed: set[Assumption] = field(default_factory=set)

    @property
    def departure(self) -> Departure:
        points = [step.point for step in self.steps]
        blind_nm = sum(miles for gap, miles in self.missed_nm.items() if gap != Gap.WIND)
        distance_nm = points[-1].distance_nm - points[0].distance_nm
        is_timed = Gap.TIME not in self.missed_nm and blind_nm <= MOST_MISSED_SHARE * distance_nm
        return Departure(
            points[0].utc_s,
            (points[-1].utc_s - points[0].utc_s) / HOUR_S if is_timed else None,
            False if any(point.hazards for point in points) else None if self.missed_nm else True,
            any(point.eased_for for point in points),
        )

    @property
    def worst(self) -> Step:
        return max(self.steps, key=lambda step: step.gravity)


class Sailing:
    """Steps end at each whole hour, at each turn, and where the forecast's cover ends or begins."""

    def __init__(self, route: Route, forecast: Forecast, states: LoadingStates) -> None:
        self._route, self._forecast, self._states = route, forecast, states
        self._drive = states.at_departure.seaway.drive
        self._settings: dict[tuple[object, ...], Setting] = {}

    def voyage(self, time_s: float, distance_nm: float, whole: bool = True) -> Voyage:
        """A gap is crossed at the service speed.

        Unless it is `whole`, it stops at the forecast's end, and takes longer steps once it has failed.
        """
        voyage, ice_kg_m2, stride = Voyage(), 0.0, 1
        while True:
            course_deg, turn_nm = self._route.course(distance_nm, COURSE_TOLERANCE_DEG)
            step = self._step(voyage, time_s, distance_nm, course_deg, ice_kg_m2)
            point, is_over = step.point, time_s > self._forecast.end_s
            voyage.steps.append(step)
            for gap in filter(None, (point.gap, Gap.TIME if is_over else None)):
                voyage.missed_nm.setdefault(gap, 0.0)
            if distance_nm >= self._route.length_nm or (is_over and not whole):
                return voyage
            change_nm = self._forecast.cover_changes_nm(time_s, distance_nm, point.wave_height_m is not None)
            stride = FAILED_STRIDE if point.hazards and not whole else stride
            end_nm = min(turn_nm, change_nm, distance_nm + stride * LONGEST_STEP_NM)
            end_s = (time_s // (stride * HOUR_S) + 1) * stride * HOUR_S
            if (reach_nm := distance_nm + point.ground_speed_kn * (end_s - time_s) / HOUR_S) < end_nm:
                end_nm = reach_nm
            else:
                end_s = time_s + HOUR_S * (end_nm - distance_nm) / point.ground_speed_kn
            hours = (end_s - time_s) / HOUR_S
            voyage.fuel_t += hours * step.setting.fuel_rate * self._states.service_fuel_t_h
            ice_kg_m2 += hours * ICE_KG_M2_PER_CM * (point.icing_cm_h or 0.0)
            if point.gap:
                voyage.missed_nm[point.gap] += end_nm - distance_nm
            time_s, distance_nm = end_s, end_nm

    def _step(self, voyage: Voyage, time_s: float, distance_nm: float, course_deg: float, ice_kg_m2: float) -> Step:
        weather, state = self._forecast.at(time_s, distance_nm), self._states.after(voyage.fuel_t, ice_kg_m2)
        icing, gap = _icing(weather), self._forecast.gap(weather, distance_nm)
        is_blind = math.isnan(weather.sea.height_m)
        standing = {
            Hazard.STABILITY: state.failure is not None,
            Hazard.ICING: icing and (icing.predictor >= MODERATE or (icing.predictor > 0 and state.failure)),
            Hazard.FUEL: voyage.fuel_t > (self._states.fuel_aboard_t or math.inf),
        }
        hazards = {hazard for hazard, stands in standing.items() if stands}
        # The current along the track is its real part, and that to starboard its imaginary part.
        current_kn = weather.current_kn * cmath.rect(1, -math.radians(course_deg))
        current_kn = 0j if cmath.isnan(current_kn) or is_blind else current_kn
        setting = Setting(self._drive.service_speed_kn, 1.0)
        if not is_blind:
            crab_deg = math.degrees(math.asin(max(-1, min(current_kn.imag / self._drive.service_speed_kn, 1))))
            heading_deg = float(round(course_deg - crab_deg) % 360)
            seas = possible_seas(weather, heading_deg)
            voyage.assumed |= seas.assumed | _assumed(weather, icing)
            key = (state, seas, heading_deg, bool(hazards))
            if key not in self._settings:
                self._settings[key] = _best_setting(state, seas, heading_deg, may_ease=not hazards)
            setting = self._settings[key]
        spare_kn2 = setting.speed_kn**2 - current_kn.imag**2
        latitudes_deg, longitudes_deg = self._route.positions_deg(np.array([distance_nm]))
        point = Point(
            time_s,
            distance_nm,
            float(latitudes_deg[0]),
            float(longitudes_deg[0]),
            course_deg,
            setting.speed_kn,
            max(math.sqrt(spare_kn2) + current_kn.real, 0.0) if spare_kn2 >= 0 else 0.0,
            _known(weather.sea.height_m),
            _known(weather.sea.period_s),
            _known(weather.sea.from_deg),
            _known(weather.wind_kn),
            _known(weather.wind_from_deg),
            icing.cm_h if icing else None,
            ice_kg_m2,
            state.gm_m,
            tuple(each for each in Hazard if each in hazards or each in setting.hazards),
            setting.eased_for,
            gap,
        )
        return Step(point, setting, state)


def _best_setting(state: LoadingState, possible: PossibleSeas, heading_deg: float, may_ease: bool) -> Setting:
    """Return the worst of the settings that suit each possible sea: one with hazards, or else the slowest."""
    settings = []
    for sea in possible.seas:
        seaway = state.seaway.in_sea(sea)
        grid = choices(seaway, heading_deg - np.array(possible.turns_deg))
        shares = np.array(list(grid.outcome.shares.values())).max(axis=0)
        for row, turn_deg in enumerate(possible.turns_deg):
            clear = np.flatnonzero(shares[row] <= 1)
            column, at_service = int(clear[-1]) if len(clear) and may_ease else -1, grid.outcome.hazards(row, -1)
            setting = Setting(
                float(grid.speeds_kn[row, column]),
                float(fuel_rate(seaway, grid.outcome.brake_kw[row, column])),
                hazards=() if len(clear) and may_ease else at_service,
                eased_for=at_service if len(clear) and may_ease else (),
                severity=float(shares[row, -1]),
                sea=turned(sea, turn_deg) if turn_deg else sea,
            )
            settings.append(setting)
    if failing := [each for each in settings if each.hazards]:
        hazards = {hazard for each in failing for hazard in each.hazards}
        worst = max(failing, key=lambda each: each.severity)
        return worst._replace(hazards=tuple(each for each in Hazard if each in hazards))
    return min(settings, key=lambda each: (not each.eased_for, each.speed_kn))


def _icing(weather: Weather) -> Icing | None:
    if math.isnan(weather.air_c) or (math.isnan(weather.wind_kn) and math.isnan(weather.sea.height_m)):
        return None
    wind_kn = wind_for_kn(weather.sea.height_m) if math.isnan(weather.wind_kn) else weather.wind_kn
    return Icing.of(wind_kn, weather.air_c, _known(weather.water_c))


def _assumed(weather: Weather, icing: Icing | None) -> set[Assumption]:
    missing = {
        Assumption.CURRENT: cmath.isnan(weather.current_kn),
        Assumption.AIR: icing is None,
        Assumption.WATER: icing and icing.predictor and math.isnan(weather.water_c),
    }
    return {assumption for assumption, applies in missing.items() if applies}


def _known(value: float) -> float | None:
    return None if math.isnan(value) else value
