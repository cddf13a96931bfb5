"""The codes and numbers of a log as a reader's words."""

import re

from onboard.language import english, tr, translated, translated_old_english
from onboard.logbook.messages import restored
from onboard.logbook.shapes import Sea
from onboard.watch import names
from onboard.watch.assessment import iso_time
from onboard.watch.names import STATUS_WORDS

_SHORES_OWN_ALARMS = {
    "silent": english("gone silent"),
    "watch-ended": english("watch ended in danger"),
    "danger": english("stability in danger"),
}
EVENT_WORDS = {
    "alarm": english("Alarm"),
    "cleared": english("Cleared"),
    "acknowledge": english("Acknowledged"),
    "declared": english("Master's word"),
    "setting": english("Setting"),
    "timed-roll": english("Timed roll"),
    "calibration": english("Calibration"),
    "start": english("Watch begun"),
    "stop": english("Watch ended"),
    "damage": english("Damaged log"),
    "note": english("Note"),
    "departure": english("Departure"),
}


def status_words(status: str) -> str:
    return translated(STATUS_WORDS[status])


def alarm_words(alarm: object) -> str:
    """An alarm from a newer release keeps its code."""
    words = translated(_SHORES_OWN_ALARMS.get(str(alarm)) or names.alarm_words(str(alarm)))
    return words[:1].upper() + words[1:]


def event_words(kind: str) -> str:
    return translated(EVENT_WORDS[kind]) if kind in EVENT_WORDS else kind


def utc_words(utc_s: float) -> str:
    return iso_time(utc_s)[:-4].replace("T", " ")


def duration_words(seconds: float) -> str:
    minutes = int(max(seconds, 0) // 60)
    if not minutes:
        return tr("{seconds:.0f} s", seconds=int(max(seconds, 0)))
    if minutes < 60:
        return tr("{minutes:.0f} min", minutes=minutes)
    if minutes < 10 * 60 and minutes % 60:
        return tr("{hours:.0f} h {minutes:.0f} min", hours=minutes // 60, minutes=minutes % 60)
    return (
        tr("{hours:.0f} h", hours=minutes // 60) if minutes < 72 * 60 else tr("{days:.0f} days", days=minutes // 1440)
    )


def angle_words(degrees: float, signs: str) -> str:
    """Degrees and minutes. `signs` is "NS" or "EW"."""
    degrees = (degrees + 180) % 360 - 180
    whole, tenths = divmod(round(abs(degrees) * 600), 600)
    return f"{whole}°{tenths / 10:04.1f}′{signs[degrees < 0]}"


def position_words(latitude_deg: float, longitude_deg: float) -> str:
    return f"{angle_words(latitude_deg, 'NS')} {angle_words(longitude_deg, 'EW')}"


def stored_words(text: object, messages: object, path: str) -> str:
    """Return a record's English text in the reader's language, given the record's `messages` and the text's path."""
    return translated(restored(text, messages, path))


def loading_words(loading: str, messages: object) -> str:
    """In the records of earlier releases a condition's name is the user's own text, but a draught after it is ours."""
    if messages is not None:
        return stored_words(loading, messages, "loading")
    return re.sub(r"(?:^|(?<=, ))draught [\d.]+ m$", lambda draught: translated_old_english(draught[0]), loading)


def list_words(list_deg: float) -> str:
    if abs(list_deg) < 0.05:
        return tr("upright")
    return (
        tr("{angle:.1f}° to starboard", angle=list_deg) if list_deg > 0 else tr("{angle:.1f}° to port", angle=-list_deg)
    )


def sea_words(sea: Sea) -> str:
    height_m, period_s = sea.height_m.value, sea.period_s.value
    if sea.from_deg is None:
        return tr("{height:.1f} m, {period:.0f} s", height=height_m, period=period_s)
    return tr(
        "{height:.1f} m, {period:.0f} s, from {direction:03.0f}°",
        height=height_m,
        period=period_s,
        direction=sea.from_deg,
    )
