"""Twenty minutes of motions in; the sea out. The record is first cut into legs of one heading and speed."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from onboard.estimator.gridded_signal import GRID_HZ
from onboard.powering.hull_form import Form, hull_form
from onboard.seakeeping.motions import DAMPING_PER_FROUDE, roll_damping_ratio
from onboard.seakeeping.sea_state import SeaState
from onboard.seakeeping.wave_buoy.fit import SteadyLeg, possible_seas
from onboard.seakeeping.wave_buoy.prior import Wind
from onboard.seakeeping.wave_buoy.spectra import HEAVE, LEAST_RATE_HZ, PITCH, SEGMENT, SEGMENT_S, motion_spectra
from onboard.seakeeping.wave_buoy.summary import summary
from onboard.units import KNOT_M_S, Array, shortest_turn_deg
from onboard.vessel.model import Vessel

RECORD_S = 1200.0
LEAST_SEGMENTS, LEAST_LEG_SEGMENTS, MOST_LEGS = 5, 2, 3  # segments overlap by half
LEAST_HEARD_SHARE = 0.93  # of a segment's samples
YAW_DEG = 20.0  # rms: with more than this in a segment, the vessel is turning
SAME_HEADING_DEG, SAME_FROUDE = 20.0, 0.04
MAX_FROUDE = 0.6  # above this the vessel is planing, and the responses do not hold


@dataclass(frozen=True, eq=False)
class Record:
    """The motions are on the watch's grid from `start_s`, and the rest at the times of `logged_s`. Gaps are NaN."""

    start_s: float
    heave_m: Array
    pitch_deg: Array
    roll_deg: Array
    rate_hz: float  # of the sensor
    logged_s: Array
    heading_deg: Array
    speed_kn: Array


@dataclass(frozen=True)
class SeaFit:
    """Legs that show the sea. Fitting them is costly, so it waits until someone asks."""

    form: Form
    legs: list[SteadyLeg]
    wind: Wind | None
    compass: bool

    @cached_property
    def sea(self) -> SeaState:
        wind = self.wind if self.compass or self.wind is None else replace(self.wind, from_deg=None)
        sea = summary(possible_seas(self.form, self.legs, wind))
        if any(leg.speed_m_s is None for leg in self.legs):
            sea = replace(sea, unknown=(*sea.unknown, "speed"))
        if self.compass:
            return sea
        off_bow_deg = None if sea.from_deg is None else shortest_turn_deg(sea.from_deg)
        return replace(sea, from_deg=None, trains=(), off_bow_deg=off_bow_deg, unknown=("heading", *sea.unknown))


def fit_sea(vessel: Vessel, record: Record, roll_period_s: float | None, wind: Wind | None) -> SeaFit | None:
    """None where the motions cannot tell: too short or slow a record, no steady leg, or neither heave nor pitch."""
    if record.rate_hz < LEAST_RATE_HZ:
        return None
    form, compass = hull_form(vessel), bool(np.isfinite(record.heading_deg).mean() > 0.5)
    legs = _legs(form, record, compass, roll_period_s, roll_damping_ratio(vessel))
    if sum(leg.spectra.segments for leg in legs) < LEAST_SEGMENTS:
        return None
    legs = [leg for leg in legs if leg.comparison.shows_the_sea]
    return SeaFit(form, legs, wind, compass) if legs else None


def _legs(form: Form, record: Record, compass: bool, roll_period_s: float | None, damping: float) -> list[SteadyLeg]:
    """The longest first."""
    segments, usable, middles_s = _segments(record)
    heading_deg, speed_m_s, steady = _courses(record, middles_s)
    if not compass:
        heading_deg, steady = np.zeros_like(middles_s), np.ones_like(usable)
    froude = np.nan_to_num(speed_m_s / form.froude_unit_m_s, nan=-MAX_FROUDE)
    usable &= steady & (np.abs(froude) <= MAX_FROUDE)
    alike = np.abs(shortest_turn_deg(heading_deg[:, None] - heading_deg)) <= SAME_HEADING_DEG
    alike &= np.abs(froude[:, None] - froude) <= SAME_FROUDE
    legs: list[SteadyLeg] = []
    while usable.any() and len(legs) < MOST_LEGS:
        members = usable & alike[np.argmax(usable * (alike & usable).sum(axis=1))]
        if members.sum() < LEAST_LEG_SEGMENTS:
            break
        usable &= ~members
        speed = float(speed_m_s[members].mean())
        lift = DAMPING_PER_FROUDE * max(float(froude[members].mean()), 0)
        spectra = motion_spectra(segments[:, members], roll_period_s, damping + lift, record.rate_hz)
        mean_deg = float(np.angle(np.exp(1j * np.radians(heading_deg[members])).sum(), deg=True))
        legs.append(SteadyLeg(spectra, mean_deg, None if math.isnan(speed) else speed))
    return legs


def _segments(record: Record) -> tuple[Array, NDArray[np.bool_], Array]:
    """The motions by motion, segment and sample; which segments have them all; and the time of each one's middle."""
    motions = np.array([record.heave_m, np.radians(record.pitch_deg), np.radians(record.roll_deg)])
    heard = np.isfinite(motions)
    places = np.arange(motions.shape[1])
    for motion, known in zip(motions, heard, strict=True):
        motion[~known] = np.interp(places[~known], places[known], motion[known]) if known.any() else 0
    skipped = (len(places) - SEGMENT) % (SEGMENT // 2)
    segments, heard = (
        sliding_window_view(each[:, skipped:], SEGMENT, axis=1)[:, :: SEGMENT // 2] for each in (motions, heard)
    )
    # A sensor with no heave often sends a steady zero for it.
    alive = (heard.mean(axis=-1) >= LEAST_HEARD_SHARE) & (np.ptp(segments, axis=-1) > 1e-9)
    counts = alive.sum(axis=1)
    present = counts > counts.max() / 2
    usable = alive[present].all(axis=0) & (present[HEAVE] or present[PITCH])
    middles_s = record.start_s + skipped / GRID_HZ + SEGMENT_S / 2 * (1 + np.arange(len(usable)))
    return segments * present[:, None, None], usable, middles_s


def _courses(record: Record, middles_s: Array) -> tuple[Array, Array, NDArray[np.bool_]]:
    """Each segment's mean heading; its mean speed, or NaN; and whether the vessel held that heading."""
    within = np.abs(record.logged_s - middles_s[:, None]) <= SEGMENT_S / 2

    def mean(values: Array) -> Array:
        counts = within @ np.isfinite(values).astype(float)
        return np.asarray(within @ np.nan_to_num(values) / np.where(counts > 0, counts, np.nan))

    heading_rad = np.radians(record.heading_deg)
    arrow = np.nan_to_num(mean(np.cos(heading_rad)) + 1j * mean(np.sin(heading_rad)))
    steady = np.abs(arrow) >= math.exp(-(math.radians(YAW_DEG) ** 2) / 2)
    return np.angle(arrow, deg=True), mean(record.speed_kn) * KNOT_M_S, steady
