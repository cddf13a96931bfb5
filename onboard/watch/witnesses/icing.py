"""Whether ice is forming, from the air, the sea and the wind; and for how long the vessel can bear it."""

import math

from onboard.advisor.icing import FREEZING_C, Icing
from onboard.errors import InputError
from onboard.interval import Interval
from onboard.loading.margins import ice_room_kg_m2
from onboard.loading.weights import MeasuredGm
from onboard.seakeeping.sea import wind_for_kn
from onboard.watch.sensors.heel import CALM_RMS_DEG, Heel
from onboard.watch.sensors.signals import Signals
from onboard.watch.settings import LoadedVessel
from onboard.watch.witnesses.findings import IcingRisk
from onboard.watch.witnesses.last_gm import LastGm
from onboard.watch.witnesses.sea import SeaWitness

TEMPERATURE_STALE_S, AVERAGING_S = 900.0, 120.0
NEGLIGIBLE = 1.0  # of Overland's predictor: the room for ice is costly to work out
MOORED_KN, GM_STEP_M = 0.5, 0.05


class IcingWitness:
    def __init__(self, signals: Signals) -> None:
        self._signals = signals
        self._predictor: float | None = None  # a running mean, so that gusts do not ring
        self._time_s = 0.0
        self._gathered_kg_m2 = 0.0  # since the GM that the room is worked out from
        self._room: tuple[LoadedVessel, float | None, float] | None = None  # at that loading and GM, in kg/m²

    def risk(
        self, loaded: LoadedVessel, last: LastGm | None, heel: Heel | None, sea: SeaWitness, now_s: float
    ) -> IcingRisk | None:
        """Return None if the sensors cannot tell."""
        step_s, self._time_s = now_s - self._time_s, now_s
        if (present := self._present(heel, sea, now_s)) is None:
            self._predictor = None
            return None
        mean = present.predictor if self._predictor is None else self._predictor
        self._predictor = mean + (present.predictor - mean) * (1 - math.exp(-step_s / AVERAGING_S))
        icing = Icing(self._predictor)
        if last and now_s - last.time_s < AVERAGING_S:
            self._gathered_kg_m2 = 0.0
        if icing.predictor < NEGLIGIBLE:
            return IcingRisk(icing)
        self._gathered_kg_m2 += icing.kg_m2_h * min(step_s, TEMPERATURE_STALE_S) / 3600
        room_kg_m2 = self._room_kg_m2(loaded, last)
        hours = None if room_kg_m2 is None else icing.hours_to(max(room_kg_m2 - self._gathered_kg_m2, 0))
        return IcingRisk(icing, hours, self._signals.latest("sea_temperature_c", now_s, TEMPERATURE_STALE_S) is None)

    def _present(self, heel: Heel | None, sea: SeaWitness, now_s: float) -> Icing | None:
        """With no wind sensor, the wind that raises the known sea stands in. A moored vessel takes no spray."""
        latest = self._signals.latest
        if (air_c := latest("air_temperature_c", now_s, TEMPERATURE_STALE_S)) is None:
            return None
        speed_kn = latest("speed_kn", now_s)
        is_moored = speed_kn is not None and abs(speed_kn) < MOORED_KN and heel and heel.rms_deg < CALM_RMS_DEG
        if air_c >= FREEZING_C or is_moored:
            return Icing(0.0)
        by_sea_kn = wind_for_kn(sea.sea.height_m.value) if sea.sea and sea.sea.source != "wind" else None
        winds_kn = latest("wind_kn", now_s), latest("apparent_wind_kn", now_s), by_sea_kn
        if (wind_kn := next((each for each in winds_kn if each is not None), None)) is None:
            return None
        return Icing.of(wind_kn, air_c, latest("sea_temperature_c", now_s, TEMPERATURE_STALE_S))

    def _room_kg_m2(self, loaded: LoadedVessel, last: LastGm | None) -> float | None:
        """Return the ice that the vessel can still carry, by the low end of its last GM or else by its loading."""
        gm_m = None if last is None else GM_STEP_M * math.floor(last.gm_m.low / GM_STEP_M)
        if gm_m is None and loaded.vessel.expected_gm_m is None:
            return None
        if self._room is None or self._room[0] is not loaded or self._room[1] != gm_m:
            entered = loaded.settings.entered
            measured = None if gm_m is None else MeasuredGm(entered, Interval(gm_m, gm_m, gm_m))
            try:
                self._room = loaded, gm_m, ice_room_kg_m2(loaded.as_filed, entered, measured)
            except InputError:  # the loading is beyond the vessel's tables
                self._room = loaded, gm_m, 0.0
        return self._room[2]
