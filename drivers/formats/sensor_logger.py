"""The Sensor Logger app's JSON: the batches that it pushes, and the entries of its export."""

import contextlib
from collections.abc import Sequence
from typing import Any

from drivers.formats import LineFormat
from drivers.formats.apps.description import REVERSED
from drivers.formats.apps.phone_axes import settle_signs
from drivers.formats.apps.phones import SENSOR_LOGGER
from drivers.formats.columns.names import scales
from drivers.formats.json_record import load, objects, stamp_s
from drivers.formats.sample import Sample

_SIGNALS = {
    key: (column.signal, column.sign * scales(column.signal).get(column.unit, 1.0))
    for key, column in SENSOR_LOGGER.columns.items()
}


class SensorLogger(LineFormat):
    name = SENSOR_LOGGER.name
    starts = "{"

    def read(self, line: str) -> Sequence[Sample] | None:
        if '"seconds_elapsed"' in line and '"sensor"' in line:
            entry = {key: _number(value) for key, value in load(line.rstrip(",")).items()}
            return self._read(entry.get("sensor"), entry.get("time"), entry, "") or None
        if '"payload"' not in line or '"values"' not in line:
            return None
        batch = load(line)
        device = str(batch.get("deviceId", ""))[:8]
        samples = [
            sample
            for entry in objects(batch.get("payload"))
            for sample in self._read(entry.get("name"), entry.get("time"), entry.get("values"), device)
        ]
        return sorted(samples, key=lambda sample: sample.stamp_s or 0.0)

    def _read(self, sensor: object, time: object, values: object, device: str) -> list[Sample]:
        name, tally = str(sensor).lower(), self.context.tally
        tally.heard("phone sensors", name)
        signals = {
            known[0]: value * known[1]
            for key, value in (values.items() if isinstance(values, dict) else ())
            if isinstance(value, float) and (known := _SIGNALS.get(name + key.lower()))
        }
        settle_signs(signals, bool(tally.names(REVERSED)))
        return (
            [Sample(f"phone {name} {device}".rstrip(), signals, stamp_s(time, self.context.dates))] if signals else []
        )


def _number(value: Any) -> Any:
    """The export quotes its numbers."""
    with contextlib.suppress(ValueError):
        return float(value) if isinstance(value, str) else value
    return value
