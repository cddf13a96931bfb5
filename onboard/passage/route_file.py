"""Reading a route: a GPX route, track or list of waypoints, or an RTZ route, plain, gzipped or zipped."""

import io
import math
import zipfile
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError, fromstring

from drivers.errors import SourceError
from drivers.health.tally import printable
from drivers.text.encodings import decode_narrow, wide_encoding
from drivers.text.files import reading, unpacked
from onboard.errors import InputError
from onboard.language import Message, english, joined
from onboard.passage.route import Route, Waypoint, thinned

_SUFFIXES = (".gpx", ".rtz", ".rtzp")
MAX_BYTES, MAX_LENGTH_NM, MAX_LATITUDE_DEG = 16_000_000, 15_000, 89.0
MAX_WAYPOINTS = 500  # after thinning
_THINNED_FROM, _TOLERANCE_NM, _MOST_ERROR_NM = 50, 0.03, 1.0  # a track's small wiggles are not legs


def read_route(path: Path) -> Route:
    """Raises InputError with the file, the place and the cure."""
    try:
        with reading(path), path.open("rb") as file:
            data = _within_limit(unpacked(file).read(MAX_BYTES + 1))
        root = _parsed(_unzipped(data) if data.startswith(b"PK") else data)
        if _tag(root) not in ("gpx", "route"):
            raise InputError(_NOT_A_ROUTE)
        name, waypoints = _gpx(root) if _tag(root) == "gpx" else _rtz(root)
        return _route(name or path.stem, waypoints)
    except SourceError as error:
        raise InputError(str(error)) from None
    except InputError as error:
        raise InputError(joined([f"{path}", str(error)], ": ")) from None


_NOT_A_ROUTE = english("It is not a GPX or RTZ file. Export the route from the plotter in one of those formats.")


def _within_limit(data: bytes) -> bytes:
    if len(data) > MAX_BYTES:
        raise InputError(english("It is over the limit of {size:g} MB. Export one route alone.", size=MAX_BYTES / 1e6))
    return data


def _unzipped(data: bytes) -> bytes:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            names = [name for name in archive.namelist() if name.lower().endswith(_SUFFIXES) and "__MACOSX" not in name]
            if len(names) != 1:
                raise InputError(_several(names) if names else _NOT_A_ROUTE)
            with archive.open(names[0]) as member:
                return _within_limit(member.read(MAX_BYTES + 1))
    except InputError:
        raise
    except Exception:  # zipfile and its decompressors raise errors of many kinds
        raise InputError(english("The zip is damaged, cut short or locked. Unpack it, or copy it again.")) from None


def _parsed(data: bytes) -> Element:
    wide = wide_encoding(data)
    text = (data.decode(wide, errors="replace") if wide else decode_narrow(data)).strip("\ufeff\0\x1a \t\r\n")
    if not text.startswith("<") or "<!ENTITY" in text:  # entities can expand without limit, and no plotter writes them
        raise InputError(_NOT_A_ROUTE)
    try:
        return fromstring(text)
    except ParseError as error:
        raise InputError(
            english("It is damaged or cut short at line {line:d}. Export the route again.", line=error.position[0])
        ) from None


def _gpx(root: Element) -> tuple[str, list[Waypoint]]:
    """A route is preferred to a track, and a track to loose waypoints."""
    for line_tag, point_tag in (("rte", "rtept"), ("trk", "trkpt"), ("gpx", "wpt")):
        if lines := [line for line in _all(root, line_tag) if any(True for _ in _all(line, point_tag))]:
            if len(lines) > 1:
                raise InputError(_several([_name(line) or "?" for line in lines]))
            points = enumerate(_all(lines[0], point_tag), 1)
            return _name(lines[0]), [_waypoint(number, point, _name(point)) for number, point in points]
    return "", []


def _rtz(root: Element) -> tuple[str, list[Waypoint]]:
    """A waypoint's `leg` leads to it, and takes its geometry from `defaultWaypoint` unless it has its own."""

    def geometry(point: Element) -> str:
        return next((leg.get("geometryType", "") for leg in _all(point, "leg")), "").strip().lower()

    usual = next(map(geometry, _all(root, "defaultWaypoint")), "")
    listed = (point for group in _all(root, "waypoints") for point in group if _tag(point) == "waypoint")
    waypoints = [
        _waypoint(
            number,
            next(_all(point, "position"), point),
            _plain(point.get("name")),
            great_circle=(geometry(point) or usual) == "orthodrome",
        )
        for number, point in enumerate(listed, 1)
    ]
    return next((_plain(info.get("routeName")) for info in _all(root, "routeInfo")), ""), waypoints


def _waypoint(number: int, position: Element, name: str, great_circle: bool = False) -> Waypoint:
    def degrees(key: str, quantity: Message, most: float) -> float:
        text = position.get(key, "")
        try:
            value = float(text.replace(",", ".").replace("_", "?"))
        except ValueError:
            value = math.nan
        if not abs(value) <= most:
            raise InputError(
                english(
                    "Point {name} has the {quantity} '{value_name}'. Give decimal degrees from -{most:g} to {most:g}.",
                    name=f"{number} ({name})" if name else f"{number}",
                    quantity=quantity,
                    value_name=printable(text),
                    most=most,
                )
            )
        return value

    latitude_deg = degrees("lat", english("latitude"), MAX_LATITUDE_DEG)
    return Waypoint(latitude_deg, degrees("lon", english("longitude"), 180), name or f"{number}", great_circle)


def _route(name: str, waypoints: list[Waypoint]) -> Route:
    error_nm = 0.0
    if len(waypoints) > _THINNED_FROM and not any(each.great_circle for each in waypoints):
        waypoints, error_nm = thinned(waypoints, _TOLERANCE_NM, MAX_WAYPOINTS)
    places = groupby(waypoints, lambda each: (round(each.latitude_deg, 6), round(each.longitude_deg % 360, 6)))
    waypoints = [next(same) for _, same in places]
    if len(waypoints) < 2:
        raise InputError(english("A route needs two or more points at different places. Export it again."))
    if error_nm > _MOST_ERROR_NM or len(waypoints) > MAX_WAYPOINTS:
        raise InputError(english("It is over the limit of {count:d} turns. Plan it in parts.", count=MAX_WAYPOINTS))
    route = Route(name, waypoints)
    if route.length_nm > MAX_LENGTH_NM:
        raise InputError(english("It is over the limit of {limit:d} miles. Check its points.", limit=MAX_LENGTH_NM))
    return route


def _several(names: list[str]) -> Message:
    listed = ", ".join(map(printable, names[:8]))
    return english("It holds several routes or tracks: {name}. Export the one that she will follow.", name=listed)


def _tag(element: Element) -> str:
    """Namespaces are ignored, since real files use nonstandard ones."""
    return element.tag.rpartition("}")[2]


def _all(element: Element, tag: str) -> Iterator[Element]:
    return (each for each in element.iter() if _tag(each) == tag)


def _name(element: Element) -> str:
    return next((_plain(child.text) for child in element if _tag(child) == "name"), "")


def _plain(text: str | None) -> str:
    return printable(" ".join((text or "").split()))
