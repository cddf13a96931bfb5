"""The present sea: the master's, else as the motions show it, else from the wind; and how near it is to a capsize."""

import math
from collections import deque
from dataclasses import replace

import numpy as np

from onboard.advisor.heavy_seas import heavy_seas, highest_sea_m, sea_share
from onboard.advisor.results import CAPSIZING, HAZARDS, Hazard
from onboard.advisor.seaway import Seaway
from onboard.errors import InputError
from onboard.estimator.gm import period_from_gm
from onboard.estimator.gridded_signal import GRID_HZ
from onboard.seakeeping.sea import MAX_WIND_KN, Sea, possible_waves, raising_wind_kn
from onboard.seakeeping.sea_state import SeaState, as_entered, from_wind
from onboard.seakeeping.wave_buoy.prior import Wind
from onboard.seakeeping.wave_buoy.record import RECORD_S, Record, SeaFit, fit_sea
from onboard.units import Array
from onboard.vessel.model import Vessel
from onboard.watch.sensors.signals import LEAST_SPEED_FOR_COURSE_KN, Signals, SmoothedVector
from onboard.watch.witnesses.findings import KNOWN_PERIOD_SPREAD, Finding, SeaRisk

# A sea changes over hours, so it is seldom fitted: sooner only while the record fills, or when pitching grows.
LOOK_EVERY_S, FIT_EVERY_S = 200.0, 1000.0
RECENT_S, RISE = 460.0, 1.35  # pitch this much above the fitted record's is a new sea, as on leaving shelter
SILENT_S = 120.0  # with no motion for this long, the sea that it showed is no longer given
HOLD_S = 1800.0  # and through manoeuvres, it stands for this long
# The significant height is 4 rms heaves of a buoy. In a sea that could capsize a vessel it is at most, by length:
HEIGHT_A_HEAVE_RMS = (50.0, 150.0), (5.0, 8.0)
WEIGHED_SEA_SHARE = 0.5  # the hazards are costly to work out, and in a lower sea none is an alarm


def steered_deg(heading_deg: float | None, course_deg: float | None, speed_kn: float | None) -> float | None:
    """With no compass, the course over the ground stands in for the heading at a good speed."""
    return course_deg if heading_deg is None and (speed_kn or 0) >= LEAST_SPEED_FOR_COURSE_KN else heading_deg


class SeaWitness:
    def __init__(self, signals: Signals) -> None:
        self._signals = signals
        self.entered: Sea | None = None  # by the master
        self._steering = SmoothedVector(averaging_s=60, size_step=1.0, angle_step_deg=10)
        self._steered: tuple[float, float] | None = None  # speed and heading
        self._weighed: tuple[object, SeaRisk | None] = None, None
        self._log: deque[tuple[float, float | None, float | None]] = deque(maxlen=400)  # time, heading and speed
        self._wind = SmoothedVector(averaging_s=300, size_step=2.0, angle_step_deg=15)
        self._mean_wind: Wind | None = None
        self._measured: SeaFit | None = None
        self._measured_s = self._sea_began_s = -math.inf
        self._look_s, self._fit_s = LOOK_EVERY_S, 0.0
        self._fitted_pitch_deg = math.inf
        self._most_share = math.inf  # of the highest sea, by heave alone: a bound that saves the costly fit

    @property
    def sea(self) -> SeaState | None:
        measured, wind = self._measured.sea if self._measured else None, self._mean_wind
        if self.entered:
            return as_entered(self.entered, measured)
        return measured or (from_wind(wind.speed_kn, wind.from_deg) if wind else None)

    def update(self, vessel: Vessel, roll: Finding | None, wet: bool, now_s: float, final: bool) -> None:
        """With water aboard (`wet`), roll lags the waves by no known amount, and would give the wrong side."""
        signals = self._signals
        speed_kn = signals.latest("speed_kn", now_s)
        heading_deg = steered_deg(signals.latest("heading_deg", now_s), signals.latest("course_deg", now_s), speed_kn)
        self._log.append((now_s, heading_deg, speed_kn))
        self._steered = self._steering.update(
            now_s, _full_speed_kn(vessel) if speed_kn is None else abs(speed_kn), heading_deg
        )
        mean = self._wind.update(now_s, signals.latest("wind_kn", now_s), signals.latest("wind_from_deg", now_s))
        self._mean_wind = mean and Wind(min(max(round(mean[0]), 0), MAX_WIND_KN), mean[1])
        if now_s - max(signals.pitch.last_s, signals.heave.last_s) > SILENT_S:
            self._measured, self._fit_s = None, now_s
        elif final or now_s >= self._look_s:
            self._look_s = now_s + LOOK_EVERY_S
            if _rms(signals.pitch.preview(now_s - RECENT_S / 2, now_s)) > RISE * self._fitted_pitch_deg:
                self._sea_began_s, self._fit_s = now_s - RECENT_S, now_s
            if final or now_s >= self._fit_s:
                period_s = roll.period_s if roll and roll.spread <= KNOWN_PERIOD_SPREAD else None
                self._fit(vessel, period_s.value if period_s else None, wet, now_s)

    def risk(self, vessel: Vessel, gm_m: float) -> SeaRisk | None:
        """Return the greater risk of the master's sea and the measured one; None if neither is known."""
        if not self.entered and self._measured and self._most_share < WEIGHED_SEA_SHARE:
            return SeaRisk(self._most_share, HAZARDS[Hazard.HIGH_SEAS], self._most_share, weighed=False)
        measured, gm_m = self._measured.sea if self._measured else None, max(gm_m, 0.02)
        asked = vessel, self.entered, measured, self._mean_wind, self._steered, round(math.log(gm_m), 1)
        if asked != self._weighed[0]:
            seas = [(self.entered, self._steered)] if self.entered else []
            seas += [self._least_sea(vessel, measured)] if measured and measured.source == "motions" else []
            risks = (_risk(vessel, gm_m, sea, steered) for sea, steered in seas)
            self._weighed = (
                asked,
                max(risks, key=lambda risk: (min(risk.hazard_share, 2 * risk.share), risk.share), default=None),
            )
        return self._weighed[1]

    def _least_sea(self, vessel: Vessel, measured: SeaState) -> tuple[Sea, tuple[float, float] | None]:
        """Return the measured sea at the low end of its height, and the speed and heading if its direction is known."""
        scale = measured.height_m.low / max(measured.height_m.value, 1e-6)
        trains = [replace(waves, height_m=scale * waves.height_m) for waves in measured.trains]
        off_bow_deg = measured.off_bow_deg or 0
        first, *swell = trains or [possible_waves(measured.height_m.low, measured.period_s.value, off_bow_deg % 360)]
        wind = self._mean_wind or Wind(raising_wind_kn(first), first.from_deg)
        sea = Sea(first, wind.speed_kn, wind.from_deg or 0, swell=swell[0] if swell else None)
        if not trains and measured.off_bow_deg is not None:  # with no compass, the bow is taken as north
            return sea, (_full_speed_kn(vessel), 0.0)
        return sea, self._steered if trains else None

    def _fit(self, vessel: Vessel, roll_period_s: float | None, wet: bool, now_s: float) -> None:
        signals, start_s = self._signals, max(now_s - RECORD_S, self._sea_began_s)
        tracks = signals.heave, signals.pitch, signals.roll
        heave_m, pitch_deg, roll_deg = (track.preview(start_s, now_s) for track in tracks)
        rate_hz = min((track.rate_hz for track in tracks if track.rate_hz), default=GRID_HZ)
        log = np.array([row for row in self._log if row[0] >= start_s], dtype=float)
        trusted_deg = np.full_like(roll_deg, np.nan) if wet else roll_deg
        record = Record(start_s, heave_m, pitch_deg, trusted_deg, rate_hz, *log.T)
        if fit := fit_sea(vessel, record, roll_period_s, self._mean_wind):
            self._measured, self._measured_s = fit, now_s
            most_m = float(np.interp(vessel.hull.length_m, *HEIGHT_A_HEAVE_RMS)) * (_rms(heave_m) or math.inf)
            self._most_share = most_m / highest_sea_m(vessel.hull)
        elif now_s - self._measured_s > HOLD_S:
            self._measured = None
        self._fitted_pitch_deg = _rms(pitch_deg) or math.inf
        heard_s = float(np.isfinite(roll_deg).sum()) / GRID_HZ
        self._fit_s = now_s + (FIT_EVERY_S * heard_s / RECORD_S if fit else 0)


def _risk(vessel: Vessel, gm_m: float, sea: Sea, steered: tuple[float, float] | None) -> SeaRisk:
    share = sea_share(vessel.hull, sea)
    if steered is None or not WEIGHED_SEA_SHARE < share <= 1:
        return SeaRisk(share, HAZARDS[Hazard.HIGH_SEAS], share, weighed=False)
    speed_kn, course_deg = np.array([[steered[0]]]), np.array([steered[1]])
    try:
        shares = Seaway(vessel, sea, period_from_gm(vessel, gm_m), gm_m).outcome(course_deg, speed_kn).shares
    except InputError:  # with no engine data, only breaking seas can be weighed
        full_kn = _full_speed_kn(vessel)
        shares = heavy_seas(vessel.hull, sea, course_deg[:, None], speed_kn, full_kn / 4, full_kn)
    capsizing = {name: float(shares[name][0, 0]) for name in CAPSIZING if name in shares}
    gravest = max(capsizing, key=lambda name: min(capsizing[name], 1.001))
    return SeaRisk(share, HAZARDS[gravest], capsizing[gravest])


def _full_speed_kn(vessel: Vessel) -> float:
    return vessel.propulsion.service_speed_kn or min(2 * math.sqrt(vessel.hull.length_m), 20.0)


def _rms(motion: Array) -> float:
    heard = motion[np.isfinite(motion)]
    return float(heard.std()) if len(heard) else 0.0
