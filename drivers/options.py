"""What a user can tell us about a source."""

from dataclasses import dataclass
from typing import Literal

MOUNTS_DEG = {"forward": 0.0, "starboard": 90.0, "backwards": 180.0, "port": 270.0}


@dataclass(frozen=True)
class FeedOptions:
    rate_hz: float | None = None  # times a record that has no clock
    speed: float = 0.0  # of a file's replay, in times real time; 0 is flat out
    columns: tuple[str, ...] = ()  # each SIGNAL=COLUMN[:UNIT]
    date_order: Literal["dmy", "mdy"] | None = None
    sensor: str | None = None  # the roll sensor to use where there are several
    mount_deg: float = 0.0  # where the sensor's forward axis points, clockwise from the bow
    roll_offset_deg: float = 0.0  # what a tilted sensor reads when she is upright and on an even keel
    pitch_offset_deg: float = 0.0
    invert_roll: bool = False
    need_clock: bool = True  # refuse a file that has no clock and no rate
    need_roll: bool = False  # end with SourceError if the files held no roll
