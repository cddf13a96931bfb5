"""The names of statuses, alarms and grounds, as JSON gives them; and the words for them and for a length of time."""

from enum import StrEnum

from onboard.language import Message, english, verbatim


class Status(StrEnum):
    OK = "ok"
    CAUTION = "caution"
    DANGER = "danger"
    UNKNOWN = "unknown"


class AlarmName(StrEnum):
    """Gravest first, within a severity."""

    FREEBOARD = "freeboard"  # its cure comes first: ballast for a low GM would sink the vessel
    GM_LOW = "gm-low"
    LOADING = "loading"
    GEAR_HEEL = "gear-heel"
    TURN_HEEL = "turn-heel"
    SEA = "sea"
    ROLL_CHANGED = "roll-changed"
    GM_FALLING = "gm-falling"
    LIST = "list"
    ICING = "icing"
    NO_DATA = "no-data"
    HEAVY_ROLL = "heavy-roll"
    PARAMETRIC_ROLL = "parametric-roll"
    SYNCHRONOUS_ROLL = "synchronous-roll"
    TOO_STIFF = "too-stiff"
    LOGBOOK = "logbook"
    HORN = "horn"
    WATCH_STOPPED = "watch-stopped"


class Ground(StrEnum):
    """What OK rests on."""

    SIGNAL = "signal"
    MEASUREMENT = "measurement"
    LIMIT = "limit"
    LOADING = "loading"


class Witness(StrEnum):
    """What a GM may rest on."""

    ROLL = "roll"
    TURNS = "turns"
    LOADING = "loading"


# The others are faults of the equipment.
VESSEL_ALARMS = frozenset(AlarmName) - {AlarmName.NO_DATA, AlarmName.LOGBOOK, AlarmName.HORN, AlarmName.WATCH_STOPPED}

STATUS_WORDS: dict[str, Message] = {
    Status.OK: english("OK"),
    Status.CAUTION: english("CAUTION"),
    Status.DANGER: english("DANGER"),
    Status.UNKNOWN: english("UNKNOWN"),
}
GROUND_WORDS: dict[str, Message] = {
    Ground.SIGNAL: english("Signal"),
    Ground.MEASUREMENT: english("Measurement"),
    Ground.LIMIT: english("Limit"),
    Ground.LOADING: english("Loading"),
}
_ALARM_WORDS: dict[str, Message] = {
    AlarmName.FREEBOARD: english("freeboard low"),
    AlarmName.GM_LOW: english("GM low"),
    AlarmName.LOADING: english("loading fails"),
    AlarmName.GEAR_HEEL: english("heel from gear"),
    AlarmName.TURN_HEEL: english("heel in a turn"),
    AlarmName.SEA: english("dangerous sea"),
    AlarmName.ROLL_CHANGED: english("roll changed"),
    AlarmName.GM_FALLING: english("GM falling"),
    AlarmName.LIST: english("list"),
    AlarmName.ICING: english("icing"),
    AlarmName.NO_DATA: english("no data"),
    AlarmName.HEAVY_ROLL: english("heavy roll"),
    AlarmName.PARAMETRIC_ROLL: english("parametric roll"),
    AlarmName.SYNCHRONOUS_ROLL: english("synchronous roll"),
    AlarmName.TOO_STIFF: english("too stiff"),
    AlarmName.LOGBOOK: english("logbook"),
    AlarmName.HORN: english("horn missing"),
    AlarmName.WATCH_STOPPED: english("watch stopped"),
}


def alarm_words(name: str) -> Message:
    """Return an alarm's name for people. One from a later release is shown as it is."""
    return _ALARM_WORDS.get(name) or verbatim(name)


def spoken(duration_s: float) -> Message:
    if duration_s < 90:
        return english("{seconds:.0f} s", seconds=duration_s)
    if duration_s < 7200:
        return english("{minutes:.0f} minutes", minutes=duration_s / 60)
    if duration_s < 72 * 3600:
        return english("{hours:.0f} hours", hours=duration_s / 3600)
    return english("{days:.0f} days", days=duration_s / 86400)
