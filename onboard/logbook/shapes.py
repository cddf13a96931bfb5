"""What a record must hold before a page, an export or shore relies on it. A log keeps every other field as it came."""

from collections.abc import Callable
from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, ConfigDict, Field, TypeAdapter, ValidationError, WrapValidator

from onboard.logbook.record import ASSESSMENT, CRITERIA
from onboard.watch.names import Status

Run = Annotated[str, Field(pattern=r"^[0-9a-f]{1,32}$")]
Count = Annotated[int, Field(ge=0, lt=2**53)]
Amount = Annotated[float, Field(ge=-1e6, le=1e6)]
StatusName = Annotated[Status, Field(strict=False)]  # a record holds it as plain text
Time = Annotated[float, Field(ge=-6e10, le=2.5e11)]  # the years that a date can have


class Shape(BaseModel):
    model_config = ConfigDict(strict=True, allow_inf_nan=False, extra="ignore")


class Range(Shape):
    value: Amount
    low: Amount
    high: Amount


class Verdict(Shape):
    """The part of an assessment that every release has."""

    time: str | None
    status: StatusName
    reason: str
    gm_m: Range | None
    required_gm_m: Amount
    alarms: list[str]
    simulated: bool


def _or_none(value: Any, validate: Callable[[Any], Any]) -> Any:
    try:
        return validate(value)
    except ValidationError:
        return None


_T = TypeVar("_T")
_IfUsable = Annotated[_T | None, WrapValidator(_or_none)]  # a detail that is amiss must not hide a danger


class Doubt(Shape):
    about: str
    text: str


class Sea(Shape):
    height_m: Range
    period_s: Range
    from_deg: _IfUsable[Amount] = None
    source: str = ""


class Report(Verdict):
    """With the details that shore shows. Ships of the first release put none of them in a status."""

    latitude_deg: _IfUsable[Annotated[float, Field(ge=-90, le=90)]] = None
    longitude_deg: _IfUsable[Annotated[float, Field(ge=-180, le=360)]] = None
    course_deg: _IfUsable[Amount] = None
    speed_kn: _IfUsable[Amount] = None
    list_deg: _IfUsable[Amount] = None
    loading: _IfUsable[str] = None
    sea: _IfUsable[Sea] = None
    doubts: _IfUsable[list[Doubt]] = None
    acknowledged: _IfUsable[bool] = None
    gm_age_s: _IfUsable[Annotated[float, Field(ge=0, le=1e10)]] = None
    danger_age_s: _IfUsable[Annotated[float, Field(ge=0, le=1e10)]] = None
    calculated_gm_m: _IfUsable[Amount] = None
    messages: _IfUsable[dict[str, Any]] = None  # see messages.py


class DepartureFigures(Shape):
    displacement_t: Amount
    draught_m: Amount
    gm_m: Range
    required_gm_m: Amount


class Departure(Shape):
    """The part of a departure record that a report lists."""

    condition: str | None
    checked_by: str
    passed: bool | None
    figures: DepartureFigures


class _Event(Shape):
    text: str


class _Criteria(_Event):
    gm_m: Range


_BODIES: dict[str, type[Shape]] = {ASSESSMENT: Verdict, CRITERIA: _Criteria}
_RECORD = TypeAdapter(tuple[Run, Count, Time, Annotated[str, Field(pattern=r"^[a-z-]{1,32}$")], dict[str, Any]])


def is_sound(fields: Any) -> bool:
    """Whether these are the five fields of a usable record."""
    try:
        *_, kind, body = _RECORD.validate_python(tuple(fields), strict=True)
        _BODIES.get(kind, _Event).model_validate(body)
    except (ValidationError, TypeError):
        return False
    return True
