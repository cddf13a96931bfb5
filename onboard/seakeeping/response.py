"""Added resistance and the size of each motion in an irregular, short-crested sea, at any course and speed."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from onboard.powering.hull_form import Form
from onboard.seakeeping import motions
from onboard.seakeeping.added_resistance import added_resistance_n_m2
from onboard.seakeeping.sea import Sea, Waves
from onboard.seakeeping.spectrum import (
    HEADINGS_RAD,
    OMEGAS,
    SWELL_SPREADING,
    WIND_SEA_SPREADING,
    components,
    heading_shares,
)
from onboard.units import GRAVITY_M_S2, Array

SPEEDS = 27
_NEGLIGIBLE = 1e-18  # products that underflow are very slow
# Where each thing happens, as a share of the length forward of amidships.
BOW, FOREFOOT, PROPELLER = 0.5, 0.35, -0.45


class Response(NamedTuple):
    """Variances in SI units, but for the mean added resistance. Relative motion is between the hull and the sea."""

    roll: Array
    wave_resistance_n: Array
    bow_acceleration: Array
    midship_acceleration: Array
    bow_relative: Array
    forefoot_relative: Array
    forefoot_velocity: Array
    propeller_relative: Array


class TransferFunctions:
    """One vessel's squared response to regular waves, at each of OMEGAS, each speed and each of HEADINGS_RAD."""

    def __init__(self, form: Form, roll_period_s: float, roll_damping: float, top_speed_m_s: float) -> None:
        self.speeds_m_s = np.linspace(0, top_speed_m_s, SPEEDS)
        self._length_m = form.length_m
        omega = OMEGAS[:, None, None]
        roll_rad = motions.roll_rad(form, roll_period_s, roll_damping, self.speeds_m_s[:, None], HEADINGS_RAD, omega)
        self._roll = (roll_rad**2).astype(np.float32).reshape(len(OMEGAS), -1)
        self._others = _without_roll(form, top_speed_m_s)
        # Grim (1961) fits the sea along the side with one wave of the vessel's length, its crest amidships.
        lengths = OMEGAS[:, None] ** 2 / GRAVITY_M_S2 * np.abs(np.cos(HEADINGS_RAD)) * form.length_m / (2 * np.pi)
        self._crest = (2 * lengths / (1 + lengths) * np.sinc(1 - lengths)) ** 2

    def long_crested(self, waves: Waves) -> tuple[Array, Array]:
        """Return the fields of Response by speed and heading, and the variance of Grim's effective wave by heading."""
        omega, variance = components(waves, self._length_m)
        first = int(OMEGAS.searchsorted(omega[0]))
        band, weights = slice(first, first + len(omega)), variance.astype(np.float32)
        fields = np.concatenate([weights @ self._roll[band], weights @ self._others[band]], dtype=np.float64)
        return fields.reshape(-1, SPEEDS, len(HEADINGS_RAD)), variance @ self._crest[band]


class ResponseTable:
    """Long-crested responses over speed and heading in one sea; any course is a weighted sum of them."""

    def __init__(self, transfer: TransferFunctions, sea: Sea) -> None:
        self._speeds_m_s = transfer.speeds_m_s
        self._last: tuple[bytes, tuple[Array, list[Array]]] | None = None
        self._trains = [
            (waves, spreading, *transfer.long_crested(waves))
            for waves, spreading in zip(sea.trains, (WIND_SEA_SPREADING, SWELL_SPREADING), strict=False)
        ]

    def at(self, courses_deg: Array, speeds_m_s: Array) -> Response:
        """For one course a row, and a row of speeds for each."""
        by_course = self._by_course(courses_deg)[0]
        place = np.minimum(speeds_m_s / self._speeds_m_s[1], SPEEDS - 1)
        below = np.minimum(place.astype(int), SPEEDS - 2)
        rows = np.arange(len(courses_deg))[:, None]
        slower, faster = by_course[:, below, rows], by_course[:, below + 1, rows]
        return Response(*(slower + (faster - slower) * (place - below)))

    def wave_resistance_n(self, courses_deg: Array, speeds_m_s: Array) -> Array:
        """For one course a row, all at the same speeds."""
        by_course = Response(*self._by_course(courses_deg)[0]).wave_resistance_n
        return np.array([np.interp(speeds_m_s, self._speeds_m_s, column) for column in by_course.T])

    def crests_m2(self, courses_deg: Array) -> list[Array]:
        """For each train, by course: the variance of Grim's effective wave."""
        return self._by_course(courses_deg)[1]

    def _by_course(self, courses_deg: Array) -> tuple[Array, list[Array]]:
        """The last answer is kept, since the same courses are asked for several times running."""
        if self._last is None or self._last[0] != courses_deg.tobytes():
            fields, crests_m2 = np.zeros(()), []
            for waves, spreading, table, crest_m2 in self._trains:
                shares = heading_shares(np.radians(waves.from_deg - courses_deg), spreading)
                fields = fields + table @ shares.T
                crests_m2.append(shares @ crest_m2)
            self._last = courses_deg.tobytes(), (fields, crests_m2)
        return self._last[1]


@lru_cache(maxsize=4)
def _without_roll(form: Form, top_speed_m_s: float) -> NDArray[np.float32]:
    """Return the fields of Response that do not depend on GM, a row for each frequency."""
    speed = np.linspace(0, top_speed_m_s, SPEEDS)[:, None]
    parts = np.array_split(OMEGAS[:, None, None], 7)  # which keeps the temporary arrays small
    return np.concatenate([_regular(form, speed, omega).reshape(len(omega), -1) for omega in parts])


def _regular(form: Form, speed: Array, omega: Array) -> NDArray[np.float32]:
    heave, pitch = motions.heave_and_pitch(form, speed, HEADINGS_RAD, omega)
    met_squared = motions.encounter_omega(speed, HEADINGS_RAD, omega) ** 2

    def relative(station: float) -> Array:
        forward_m = station * form.length_m
        return np.abs(heave + forward_m * pitch - motions.surface(forward_m, HEADINGS_RAD, omega)) ** 2

    forefoot = relative(FOREFOOT)
    fields = {
        "wave_resistance_n": 2 * added_resistance_n_m2(form, speed, HEADINGS_RAD, omega),  # amplitude² = 2·variance
        "bow_acceleration": np.abs(met_squared * (heave + BOW * form.length_m * pitch)) ** 2,
        "midship_acceleration": np.abs(met_squared * heave) ** 2,
        "bow_relative": relative(BOW),
        "forefoot_relative": forefoot,
        "forefoot_velocity": forefoot * met_squared,
        "propeller_relative": relative(PROPELLER),
    }
    stacked = np.stack([fields[name] for name in Response._fields[1:]], axis=1, dtype=np.float32)
    return np.where(np.abs(stacked) < _NEGLIGIBLE, np.float32(0), stacked)
