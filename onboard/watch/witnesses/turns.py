"""What heels the vessel slowly: its turns, which also show GM, and the wind."""

import math
from bisect import bisect
from dataclasses import replace

from onboard.criteria.guesses import guessed_windage
from onboard.estimator.slow_heel import LEAST_SPEED_KN, SlowHeel, fit_slow_heel, gm_from_turns
from onboard.language import Message, english
from onboard.units import GRAVITY_M_S2, KNOT_M_S
from onboard.vessel.model import Vessel
from onboard.watch.names import Witness
from onboard.watch.sensors.signals import STALE_S, Signals
from onboard.watch.settings import LoadedVessel
from onboard.watch.witnesses.findings import Finding, log_normal_quantiles_m

# The fit is repeated sooner, the more the heading has moved since the last:
MOVED_DEG, FIT_EVERY_S = (1.0, 8.0), (240.0, 60.0, 16.0)
AIR_KG_M3 = 1.225
CURRENT_FOR_S = 480.0  # after the last turn


class TurnWitness:
    def __init__(self, signals: Signals) -> None:
        self._signals = signals
        self.slow_heel = SlowHeel()
        self._fitted_s, self._fitted_heading_deg, self._since_s = -math.inf, 0.0, 0.0

    def restart(self, time_s: float) -> None:
        """Take no GM from heel before this time."""
        if time_s > self._since_s:
            self._since_s, self.slow_heel = time_s, replace(self.slow_heel, ratio=None)

    def update(self, loaded: LoadedVessel, now_s: float, final: bool) -> None:
        heading_deg, turns = self._signals.heading.last, self.slow_heel.turns
        in_a_turn = turns and now_s - turns[-1][1] < 30
        moved_deg = math.inf if in_a_turn or now_s < FIT_EVERY_S[0] else abs(heading_deg - self._fitted_heading_deg)
        if final or now_s - self._fitted_s >= FIT_EVERY_S[bisect(MOVED_DEG, moved_deg)]:
            self._fitted_s, self._fitted_heading_deg = now_s, heading_deg
            self.slow_heel = fit_slow_heel(self._signals, loaded.vessel.hull, self._since_s, now_s, loaded.smoothing_s)

    def read(self, loaded: LoadedVessel, now_s: float) -> Finding | None:
        ratio = self.slow_heel.ratio
        if ratio is None or now_s - self.slow_heel.last_turn_s > CURRENT_FOR_S:
            return None
        if (found := gm_from_turns(ratio, loaded.km_m, loaded.vessel.hull.draught_m)) is None:
            return None
        quantiles_m = log_normal_quantiles_m(found.gm_m.value, found.scatter)
        return Finding(Witness.TURNS, found.gm_m, quantiles_m, kinder_factor=found.apparent_vertical_factor)

    def turn_to_make(self, vessel: Vessel, now_s: float) -> Message | None:
        """Return the turn that would give a GM, for a vessel under way. It is gentle, since GM may be low."""
        under_way = (self._signals.latest("speed_kn", now_s) or 0) >= LEAST_SPEED_KN
        if not under_way or now_s - self._signals.heading.last_s > STALE_S:
            return None
        return english(
            "For a GM, turn 60° in about {seconds:d} s where there is room. Ease the helm if she heels much.",
            seconds=30 if vessel.hull.length_m < 50 else 90,
        )


def wind_heel_deg(vessel: Vessel, signals: Signals, gm_m: float, now_s: float) -> float:
    """Return the steady heel to starboard that the measured wind gives: ½·ρ·Cd·V²·A·h/(Δ·g·GM), with Cd = 1."""
    wind_kn, from_deg = signals.latest("wind_kn", now_s), signals.latest("wind_from_deg", now_s)
    if wind_kn is None or from_deg is None or (heading_deg := signals.latest("heading_deg", now_s)) is None:
        return 0.0
    side, across_m_s = guessed_windage(vessel), wind_kn * KNOT_M_S * math.sin(math.radians(heading_deg - from_deg))
    moment_n_m = AIR_KG_M3 / 2 * across_m_s * abs(across_m_s) * (side.lateral_area_m2 or 0) * (side.lever_m or 0)
    return math.degrees(moment_n_m / (1000 * vessel.displacement_t * GRAVITY_M_S2 * max(gm_m, 0.01)))
