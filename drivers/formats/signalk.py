"""Signal K: deltas, and the single values that its MQTT plugins publish. All its units are SI."""

import json
import math
import re
from collections.abc import Sequence
from typing import Any

from drivers.formats import Context, LineFormat
from drivers.formats.implausible import AngleCheck
from drivers.formats.json_record import load, objects, stamp_s
from drivers.formats.sample import KNOTS_PER_M_S, ZERO_C_IN_K, Sample, Signals
from drivers.tanks import LEVEL, VOLUME, tank_name
from drivers.text.message import english

_DEG = math.degrees(1)
_PATHS = {
    "navigation.attitude.roll": ("roll_deg", _DEG),
    "navigation.attitude.pitch": ("pitch_deg", _DEG),
    "environment.heave": ("heave_m", 1.0),
    "navigation.headingTrue": ("heading_deg", _DEG),
    "navigation.headingMagnetic": ("magnetic_heading_deg", _DEG),
    "navigation.magneticVariation": ("variation_deg", _DEG),
    "navigation.speedThroughWater": ("water_speed_kn", KNOTS_PER_M_S),
    "navigation.speedOverGround": ("ground_speed_kn", KNOTS_PER_M_S),
    "navigation.courseOverGroundTrue": ("course_deg", _DEG),
    "navigation.position.latitude": ("latitude_deg", 1.0),
    "navigation.position.longitude": ("longitude_deg", 1.0),
    "environment.wind.speedApparent": ("apparent_wind_kn", KNOTS_PER_M_S),
    "environment.wind.angleApparent": ("apparent_wind_deg", _DEG),
    "environment.wind.speedTrue": ("wind_kn", KNOTS_PER_M_S),
    "environment.wind.directionTrue": ("wind_from_deg", _DEG),
    "environment.wind.angleTrueWater": ("wind_angle_deg", _DEG),
    "propulsion.*.revolutions": ("shaft_rpm", 60.0),
    "navigation.rateOfTurn": ("rate_of_turn_deg_s", _DEG),
    "environment.outside.temperature": ("air_temperature_c", 1.0),
    "environment.water.temperature": ("sea_temperature_c", 1.0),
}
_TANK = re.compile(r"(tanks\.\w+\.[\w-]+)\.current(Level|Volume)")
_ENGINE = re.compile(r"(?<=^propulsion\.)[^.]+")
_TOPIC = re.compile(r"(?:^|/)(?:(vessels/[^/]+)/)?((?:navigation|environment|propulsion|tanks)[/.].+)")
_SELF = "vessels.self"
_NOT_RADIANS = english(
    "Signal K's attitude is too large for radians, and is probably in degrees. It is not used. "
    "Set the plugin or the sensor that sends it to radians."
)
_BY_MMSI = english("Topics that name a vessel by MMSI are skipped. Use vessels/self.")
_SUBSCRIBED = dict.fromkeys(re.sub(r"\.(roll|pitch|latitude|longitude)$", "", path) for path in _PATHS)
SUBSCRIPTION = json.dumps(
    {
        "context": _SELF,
        "subscribe": [
            {"path": path, "policy": "instant"} for path in (*_SUBSCRIBED, "navigation.attitude.*", "tanks.*")
        ],
    }
)

_REPLAY_WITHIN_S = 5.0  # of the server's hello
_FRESH_S = 1.5
_NEXT_WITHIN_S = 3.0
_MAX_SENSORS = 500


def is_hello(greeting: bytes) -> bool:
    """Whether this is a Signal K server, which sends nothing until it has the subscription."""
    return (
        greeting[:1] == b"{" and b'"updates"' not in greeting[:60] and bool(re.search(rb'"(roles|self)" ?:', greeting))
    )


class SignalK(LineFormat):
    name = "Signal K"
    starts = '{n"-0123456789'

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._topic = _TOPIC.search(context.channel)
        if self._topic and not self._topic[1] and "navigation/attitude" not in context.channel:
            self._topic = None  # too like a topic of the user's own
        self._own_ship: str | None = None
        self._cached, self._check = CachedValues(), AngleCheck(context.tally, _NOT_RADIANS)

    def read(self, line: str) -> Sequence[Sample] | None:
        if self._topic and '"updates"' not in line and '"roll_deg"' not in line:
            return self._single(load(line), *self._topic.groups())
        if line[0] != "{" or not ('"updates"' in line or '"roles"' in line or '"self":' in line):
            return None
        delta = load(line)
        if "updates" not in delta and ("roles" in delta or "self" in delta):
            self._cached.hello(stamp_s(delta.get("timestamp"), self.context.dates), self.context.arrival_s)
        if isinstance(delta.get("self"), str):
            self._own_ship = "vessels." + delta["self"].removeprefix("vessels.")
        if not self._is_own(str(delta.get("context", _SELF)), "navigation.attitude" in line):
            return ()
        return [sample for update in objects(delta.get("updates")) for sample in self._update(update)]

    def finish(self) -> Sequence[Sample]:
        return self._cached.unmatched()

    def _is_own(self, vessel: str, has_attitude: bool) -> bool:
        """With no hello to name it, own ship is the first with an attitude: AIS gives none for the others."""
        if self._own_ship is None and has_attitude:
            self._own_ship = vessel
        elif vessel == _SELF and has_attitude:
            self._own_ship = _SELF
        return vessel in (_SELF, self._own_ship) or (self._own_ship is None and ":uuid:" in vessel)

    def _update(self, update: dict[str, Any]) -> list[Sample]:
        source = update.get("$source")
        if source is None and isinstance(described := update.get("source"), dict):
            source = ".".join(str(described[key]) for key in ("label", "src", "talker") if key in described)
        signals: Signals = {}
        first = ""
        for value in objects(update.get("values")):
            path = str(value.get("path"))
            signals |= self._signals(path, value.get("value"))
            first = first or (path if signals else "")
        if not signals:
            return []
        subject = "attitude" if "roll_deg" in signals else first[:60]
        sensor = f"{str(source or 'Signal K')[:60]} {subject}"
        sent_s = stamp_s(update.get("timestamp"), self.context.dates)
        samples = self._cached.fresh(Sample(sensor, signals, sent_s, None, self.context.arrival_s))
        for sample in samples if "roll_deg" in signals or "pitch_deg" in signals else ():
            self._check.apply(str(source)[:60], sample)
        return samples

    def _single(self, payload: Any, vessel: str | None, path: str) -> list[Sample]:
        if vessel and vessel != "vessels/self" and ":mmsi:" in vessel:
            self.context.tally.note("vessel", _BY_MMSI)
            return []
        update = payload if isinstance(payload, dict) and "value" in payload else {"value": payload}
        return self._update(update | {"values": [{"path": path.replace("/", "."), "value": update["value"]}]})

    def _signals(self, path: str, value: Any) -> Signals:
        self.context.tally.heard("Signal K paths", path)
        members = {f"{path}.{key}": each for key, each in value.items()} if isinstance(value, dict) else {path: value}
        signals = {}
        for member, number in members.items():
            if not isinstance(number, float):
                continue
            if known := _PATHS.get(_ENGINE.sub("*", member)):
                signals[known[0]] = number - ZERO_C_IN_K if known[0].endswith("_c") else number * known[1]
            elif (gauge := _TANK.fullmatch(member)) and (tank := tank_name(gauge[1])):
                signals[(LEVEL if gauge[2] == "Level" else VOLUME) + tank] = number
        return signals


class CachedValues:
    """Drops the old values that a server replays to every new listener.

    A sensor's clock need not be the server's, so a first value that looks old waits to see if another follows.
    """

    def __init__(self) -> None:
        self._hello: tuple[float | None, float] | None = None  # its stamp and its arrival
        self._alive: set[str] = set()
        self._held: dict[str, Sample] = {}
        self._last: dict[str, tuple[float, dict[str, float], float]] = {}  # stamp, signals and arrival

    def hello(self, stamp_s: float | None, arrival_s: float) -> None:
        self._hello, self._alive, self._held = (stamp_s, arrival_s), set(), {}

    def fresh(self, sample: Sample) -> list[Sample]:
        sensor, stamp_s, arrival_s = sample.sensor, sample.stamp_s, sample.arrival_s
        if stamp_s is None:
            return [sample]
        if len(self._last) >= _MAX_SENSORS:
            self._last, self._alive, self._held = {}, set(), {}
        last = self._last.get(sensor)
        if last and last[:2] == (stamp_s, sample.signals) and (sensor not in self._alive or arrival_s - last[2] > 2):
            return []
        self._last[sensor] = (stamp_s, dict(sample.signals), arrival_s)
        held = self._held.pop(sensor, None)
        if held is None and sensor not in self._alive and self._may_be_old(stamp_s, arrival_s):
            self._held[sensor] = sample
            return []
        self._alive.add(sensor)
        return [held, sample] if held and 0 <= stamp_s - (held.stamp_s or 0.0) <= _NEXT_WITHIN_S else [sample]

    def unmatched(self) -> list[Sample]:
        """At the end of a file that holds nothing else, its first values are all that there is to show."""
        return [] if self._alive else list(self._held.values())

    def _may_be_old(self, stamp_s: float, arrival_s: float) -> bool:
        if self._hello is None or (waited_s := arrival_s - self._hello[1]) > _REPLAY_WITHIN_S:
            return False
        return self._hello[0] is None or abs(stamp_s - self._hello[0] - waited_s) > _FRESH_S
