"""Every key that works on all pages, for the bindings, the menu and the help; and the few that are needed now."""

from typing import NamedTuple

from onboard.language import LANGUAGES, Message, english, verbatim
from onboard.station.display.snapshot import Snapshot
from onboard.watch.names import VESSEL_ALARMS

Hints = tuple[tuple[str, str], ...]  # each a key and its meaning

MOST_HINTS = 4


class Key(NamedTuple):
    action: str  # the app's
    name: Message
    purpose: Message


KEYS = {
    "a": Key("acknowledge", english("Acknowledge"), english("Silence the bell. The alarm stays on the screen")),
    "o": Key("open('o')", english("Why"), english("Each alarm and doubt, and what to do about it")),
    "h": Key("change_gear", english("Gear out or in"), english("For hauling, towing or lifting")),
    "l": Key("open('l')", english("Condition"), english("Choose a loading condition, or type today's draught")),
    "f": Key("open('f')", english("Departure"), english("Log her loading as she sails, and who checked it")),
    "i": Key("what_if", english("What if"), english("Try a weight, a lift or ice before you make the change")),
    "d": Key("open('d')", english("Put right"), english("Declare what you have done, to clear a danger")),
    "b": Key("open('b')", english("Beaufort"), english("Enter the sea as a wind force")),
    "s": Key("open('s')", english("Sea"), english("Enter the waves' height, period and direction")),
    "w": Key("open('w')", english("Swell"), english("Add a swell to the sea")),
    "c": Key("open('c')", english("Course"), english("Set the course that you want to make good")),
    "g": Key("change_goal", english("Time or fuel"), english("Choose what the advice should save")),
    "v": Key("change_detail", english("Details"), english("Show or hide rule names, formulas and their ranges")),
    "p": Key("open('p')", english("Phone"), english("Pair a phone by its QR code, or unpair them all")),
    "n": Key("night", english("Night"), english("Dim red colours, or daylight ones")),
    "x": Key("change_language", english("Language"), verbatim(" · ".join(LANGUAGES.values()))),
    "u": Key("open('u')", english("Suspend"), english("Stop or resume the GM: stabilisers, or alongside")),
    "k": Key("open('k')", english("Sensor check"), english("Heel her, to check which way the sensor lies")),
    "z": Key("open('z')", english("Zero list"), english("Tell the sensor that she is upright")),
    "r": Key("open('r')", english("Roll test"), english("Roll her in harbour, and calibrate")),
    "t": Key("open('t')", english("Stopwatch"), english("Time her roll by hand, with no sensor")),
    "e": Key("open('e')", english("Evidence"), english("See her own roll beside the sea's")),
    "m": Key("open('m')", english("Menu"), english("Search for anything")),
    "?": Key("open('?')", english("Help"), english("What the words mean")),
    "q": Key("leave", english("Quit"), english("Close the screen")),
}


def hints(keys: str) -> Hints:
    return tuple((key, KEYS[key].name) for key in keys)


def needed_now(snapshot: Snapshot, of_page: Hints) -> Hints:
    """Return the keys that the vessel's state calls for, then the page's own. The alarm's line hints `a`."""
    wanted = {
        "h": snapshot.settings.gear_out,
        "u": snapshot.settings.suspended,
        "o": snapshot.alarms or snapshot.assessment.doubts,
        "d": any(alarm.acknowledged and alarm.name in VESSEL_ALARMS for alarm in snapshot.alarms),
    }
    urgent = [key for key, needed in wanted.items() if needed][: MOST_HINTS // 2]
    names = dict((*hints("".join(urgent)), *of_page))
    if "h" in names:
        names["h"] = english("Mark gear in") if snapshot.settings.gear_out else english("Mark gear out")
    if "u" in names and snapshot.settings.suspended:
        names["u"] = english("Resume")
    return tuple(names.items())[:MOST_HINTS]
