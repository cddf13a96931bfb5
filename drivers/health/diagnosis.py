"""When no roll arrives: what did arrive, and what to try."""

from drivers.health.tally import Tally
from drivers.options import FeedOptions
from drivers.text.message import Message, english, joined

_KNOWN = english("Roll is read from CSV, JSON, NMEA 0183, NMEA 2000 as text, Signal K, TSS1, WitMotion and phone apps.")
_BAUD = english("The baud rate may be wrong: try ?baud=4800, 9600, 38400 or 115200.")
_CURES = {  # by the first kind of thing that has been heard
    "XDR names": english("If one of the XDR names is the roll, give --column roll=NAME."),
    "PGNs": english("Roll is PGN 127257: check that a sensor sends it, and that the gateway lets it through."),
    "sentences": english(
        "Switch on a roll sentence (XDR, HRM, PASHR, PRDID or PSXN) in the sensor, or connect one that has it."
    ),
    "Signal K paths": english("Roll is navigation.attitude: the server needs a sensor or a plugin that gives it."),
    "phone sensors": english("Switch on Gyroscope and Gravity in the app."),
    "columns": english("Name the roll and its unit, as in --column roll=NAME:deg."),
}


def why_no_roll(tally: Tally, options: FeedOptions, serial: bool = False) -> Message:
    return joined(_reasons(tally, options, serial))


def _reasons(tally: Tally, options: FeedOptions, serial: bool) -> list[Message]:
    if not tally.bytes:
        return [english("It is empty.")]
    if tally.names("refusals"):
        return [english("What it sends cannot be used.")]
    if others := tally.names("other roll sensors"):
        return [
            english("No roll sensor is called '{name}'.", name=options.sensor),
            english("Give --sensor a word from: {name}.", name=", ".join(others)),
        ]
    if (widths := tally.names("unnamed columns")) and not tally.names("columns"):
        return [
            english("It has {count:d} columns of numbers with no headings.", count=int(widths[0])),
            english(
                "Name them by number, as in --column roll=1:deg, or --column gyro=1,2,3:rad/s --column accel=4,5,6:g."
            ),
        ]
    heard, formats = _heard(tally), tally.names("formats")
    if not heard and tally.names("headings") and not tally.bad_lines:
        return [english("It has headings, but no rows of numbers under them.")]
    if not heard and not formats:
        nothing = english("{count:d} bytes arrived, but no sentence or frame that is known.", count=tally.bytes)
        fault = [english("The first fault is at {fault}.", fault=tally.first_fault)] * bool(tally.first_fault)
        return [nothing, _BAUD] if serial else [nothing, *fault, _KNOWN]
    is_read = (formats or tally.names("headings")) and not tally.names("unnamed columns")
    if tally.bad_lines > tally.good_lines and tally.first_fault and is_read:
        return [english("Most lines cannot be read, such as {fault}.", fault=tally.first_fault), *heard]
    return [*(heard or [english("Heard: {name}.", name=", ".join(formats))]), _cure(tally)]


def _heard(tally: Tally) -> list[Message]:
    def names(kind: str) -> str:
        return ", ".join(tally.names(kind))

    said = {
        "sentences": english("Heard: sentences {name}.", name=names("sentences")),
        "XDR names": english("Heard: XDR names {name}.", name=names("XDR names")),
        "PGNs": english("Heard: PGNs {name}.", name=names("PGNs")),
        "Signal K paths": english("Heard: Signal K paths {name}.", name=names("Signal K paths")),
        "phone sensors": english("Heard: phone sensors {name}.", name=names("phone sensors")),
        "columns": english("Heard: columns {name}.", name=names("columns")),
    }
    return [sentence for kind, sentence in said.items() if names(kind)]


def _cure(tally: Tally) -> Message:
    columns = tally.names("columns")
    if "seconds_elapsed" in columns:
        return english("Name Sensor Logger's whole zip, or its Gravity.csv or Orientation.csv under that name.")
    if any(column.startswith("Tilt ") for column in columns):
        return english("This is not how the phone lay. Name phyphox's whole zip, or its Flat.csv.")
    if "navigation.attitude" in tally.names("Signal K paths"):
        return english("The server's attitude is old, or has no roll in it. Check the sensor that gives it.")
    cures = (cure for kind, cure in _CURES.items() if tally.names(kind))
    return next(cures, english("Check that the sensor is set to send its angles."))
