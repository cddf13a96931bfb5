"""One ship in one sea: Kong's balance of hull, propeller and engine, and the hazards at any course and speed."""

from copy import copy
from dataclasses import dataclass

import numpy as np

from onboard.advisor.corrections import UNCORRECTED, Corrections
from onboard.advisor.dangers import dangers, off_bow_deg, surf_riding
from onboard.advisor.heavy_seas import heavy_seas, usable_speed_kn
from onboard.advisor.limits import bow_freeboard_m, motion_shares, steerage_speed_kn
from onboard.advisor.results import Hazard
from onboard.advisor.stability import pure_loss, righting_lever_m, side_of, wind_heel
from onboard.estimator.gm import gm_from_period
from onboard.interval import Interval
from onboard.language import Message, english
from onboard.powering.drive import matched_drive
from onboard.powering.wind_resistance import topsides
from onboard.seakeeping import added_resistance
from onboard.seakeeping.motions import roll_damping_ratio
from onboard.seakeeping.response import ResponseTable, TransferFunctions
from onboard.seakeeping.sea import Sea
from onboard.units import KNOT_M_S, Array
from onboard.vessel.model import Vessel

TOP_SPEED_SHARE = 1.3  # of the service speed: more than any following wind gives
STEEP_SEA = 1 / 14


@dataclass(frozen=True)
class Outcome:
    """Each array has a row for each course and a column for each speed."""

    wave_resistance_n: Array
    roll_rms_deg: Array
    brake_kw: Array
    shares: dict[Hazard, Array]  # by hazard, gravest first: it stands above 1

    def hazards(self, row: int, column: int) -> tuple[Hazard, ...]:
        return tuple(name for name, share in self.shares.items() if share[row, column] > 1)


class Seaway:
    def __init__(
        self,
        vessel: Vessel,
        sea: Sea,
        roll_period_s: float,
        gm_m: float | None = None,
        corrections: Corrections = UNCORRECTED,
    ) -> None:
        """Without `gm_m`, the vessel has the GM that gives this period."""
        self.vessel, self.sea, self.roll_period_s, self.corrections = vessel, sea, roll_period_s, corrections
        self.gm_m = gm_m or gm_from_period(vessel, Interval(roll_period_s, roll_period_s, roll_period_s)).value
        self.drive = matched_drive(vessel)
        self.steerage_speed_kn = steerage_speed_kn(vessel, self.drive.service_speed_kn)
        self._topsides = topsides(vessel)
        top_m_s = TOP_SPEED_SHARE * self.drive.service_speed_kn * KNOT_M_S
        self._speeds_m_s = self.drive.speeds_m_s[self.drive.speeds_m_s <= top_m_s]
        self._push_n = self.drive.push_n(self._speeds_m_s)
        self._righting_lever_m = righting_lever_m(vessel, self.gm_m)
        self._transfer = TransferFunctions(self.drive.form, roll_period_s, roll_damping_ratio(vessel), top_m_s)
        self._table = ResponseTable(self._transfer, sea)

    def in_sea(self, sea: Sea) -> "Seaway":
        """Return the same vessel in another sea, which is far quicker than starting anew."""
        other = copy(self)
        other.sea, other._table = sea, ResponseTable(self._transfer, sea)
        return other

    def full_speeds_kn(self, courses_deg: Array) -> Array:
        """At the service engine setting, or the most that can be used; zero with no headway."""
        speeds = self._speeds_m_s
        waves_n = self._table.wave_resistance_n(courses_deg, speeds)
        spare_n = self._push_n - self._resistance_n(courses_deg, speeds, waves_n)
        spare_n[:, -1] = np.minimum(spare_n[:, -1], 0)
        # The vessel settles at the first speed at which the push is used up.
        rows, beyond = np.arange(len(courses_deg)), np.argmax(spare_n <= 0, axis=1)
        within = np.maximum(beyond - 1, 0)
        share = spare_n[rows, within] / np.maximum(spare_n[rows, within] - spare_n[rows, beyond], 1e-9)
        speed_m_s = speeds[within] + share * (speeds[beyond] - speeds[within])
        full_kn = self.corrections.speed * speed_m_s / KNOT_M_S
        return np.round(usable_speed_kn(self.vessel.hull, self.sea, courses_deg, full_kn, self.steerage_speed_kn), 2)

    def outcome(self, courses_deg: Array, speeds_kn: Array, surfing_kn: Array | None = None) -> Outcome:
        """For one course a row, and a row of speeds for each. Surf-riding is judged at `surfing_kn`, if given."""
        vessel, sea, form, course_deg = self.vessel, self.sea, self.drive.form, courses_deg[:, None]
        speeds_m_s, surfing_kn = speeds_kn * KNOT_M_S, speeds_kn if surfing_kn is None else surfing_kn
        response = self._table.at(courses_deg, speeds_m_s)
        shares = motion_shares(vessel, self.drive, response, speeds_m_s)
        # Rolling less than was predicted on one course does not rule out resonance on another.
        resonant_roll = shares[Hazard.ROLL] * max(self.corrections.roll, 1)
        shares[Hazard.ROLL] *= self.corrections.roll
        shares[Hazard.STEERAGE] = self.steerage_speed_kn / np.maximum(speeds_kn, 0.1)
        shares[Hazard.WIND_HEEL] = wind_heel(vessel, self._righting_lever_m, sea, course_deg, speeds_kn)
        steerage_kn, service_kn = self.steerage_speed_kn, self.drive.service_speed_kn
        shares |= heavy_seas(vessel.hull, sea, course_deg, speeds_kn, steerage_kn, service_kn)
        for waves, crest_m2 in zip(sea.trains, self._table.crests_m2(courses_deg), strict=True):
            found = dangers(waves, form, self.roll_period_s, course_deg, speeds_kn, resonant_roll)
            off_deg = off_bow_deg(waves.from_deg, course_deg)
            found[Hazard.SURF_RIDING] = surf_riding(waves, form, off_deg, surfing_kn)
            found[Hazard.PURE_LOSS] = pure_loss(vessel, form, self.gm_m, crest_m2[:, None], off_deg, speeds_kn)
            shares |= {name: np.maximum(shares.get(name, 0.0), share) for name, share in found.items()}
        engine_m_s = speeds_m_s / self.corrections.speed
        resistance_n = self._resistance_n(courses_deg, engine_m_s, response.wave_resistance_n)
        return Outcome(
            response.wave_resistance_n,
            self.corrections.roll * np.degrees(np.sqrt(response.roll)),
            self.drive.propeller.brake_kw(engine_m_s, resistance_n),
            {name: shares[name] for name in Hazard if name in shares},
        )

    def notes(self) -> tuple[Message, ...]:
        """What is outside a formula's range, then what was assumed."""
        notes = added_resistance.notes(self.drive.form, self.drive.service_speed_kn * KNOT_M_S)
        if any(waves.steepness > STEEP_SEA for waves in self.sea.trains):
            notes += (english("So steep a sea is breaking, which the formulas do not cover. Check its height."),)
        notes += self.drive.notes + self._topsides.notes
        if self.vessel.limits.bow_freeboard_m is None:
            height_m = bow_freeboard_m(self.vessel)
            notes += (english("Bow freeboard taken as {height:.1f} m: give limits.bow_freeboard_m.", height=height_m),)
        if (side := side_of(self.vessel)) != self.vessel.windage:
            note = english(
                "Side area taken as {area:.0f} m²: give windage.lateral_area_m2 and lever_m.", area=side.lateral_area_m2
            )
            notes += (note,)
        if self.vessel.form.mesh is None:
            notes += (english("Her loss of GM on a crest is a cautious guess: give hull.offsets or hull.mesh."),)
        return notes

    def _resistance_n(self, courses_deg: Array, speeds_m_s: Array, waves_n: Array) -> Array:
        off_bow_rad = np.radians(self.sea.wind_from_deg - courses_deg)[:, None]
        wind_n = self._topsides.added_resistance_n(speeds_m_s, self.sea.wind_kn * KNOT_M_S, off_bow_rad)
        return self.drive.calm_resistance_n(speeds_m_s) + waves_n + wind_n
