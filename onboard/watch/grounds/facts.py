"""What the grounds are judged on, and what they answer."""

from dataclasses import dataclass
from typing import Literal

from onboard.criteria.required import Requirement
from onboard.vessel.model import Vessel
from onboard.watch.measurement import Blind, Measurement
from onboard.watch.names import Ground


@dataclass(frozen=True)
class Doubt:
    about: Ground
    text: str  # what is in doubt, and then its cure
    status: Literal["caution", "unknown"] = "caution"  # the best that she can be while it stands


@dataclass(frozen=True)
class Facts:
    vessel: Vessel  # as she is loaded
    required: Requirement
    reading: Measurement | Blind
    caveat: str | None = None  # the drivers' own doubt about the sensor
    in_degrees: bool = True  # the sensor has shown an angle that cannot be in radians
    loading_lost: bool = False  # the master's choice could not be recalled
    refused_edit: str | None = None  # why her file, as it now stands, is not in use

    @property
    def measured(self) -> Measurement | None:
        return self.reading if isinstance(self.reading, Measurement) else None
