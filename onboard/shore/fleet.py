"""How each ship stands now, as far as shore can know, and the fleet worst first."""

import unicodedata
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import sqlalchemy as sa

from onboard.language import Message, english
from onboard.shore.ship_state import DANGER, ShipState
from onboard.shore.storage.tables import owned, ships
from onboard.uplink import wire
from onboard.watch.names import Status

GROUPS = ("danger", "caution", "unknown", "ok", "simulated")  # in the order of the page
PAGE_SHIPS = 100
_CLOCK_SLACK_S = 60.0  # between receivers
_NO_MARGIN_M = -1e9
_PLAIN_LETTERS = str.maketrans(
    {"ø": "o", "æ": "ae", "œ": "oe", "đ": "d", "ð": "d", "þ": "th", "ł": "l", "ı": "i", "’": "'", "\0": None}
)


@dataclass
class Ship:
    id: int
    name: str  # from its topic
    heard_s: float | None = None
    logged_s: float | None = None
    given_name: str | None = None
    state: ShipState = field(default_factory=ShipState)

    @classmethod
    def in_row(cls, row: sa.Row[Any]) -> "Ship":
        state = ShipState.model_validate_json(row.state) if row.state else ShipState()
        return cls(row.id, wire.ship_name(row.level), row.heard_s, row.logged_s, row.given_name, state)

    @property
    def title(self) -> str:
        """The name that people know it by."""
        return self.given_name or self.state.vessel.strip() or self.name

    @property
    def last_status(self) -> Status:
        return self.state.status

    @property
    def alarms(self) -> list[str]:
        keys = (key for key, alarm in self.state.standing.items() if alarm.leading and key != f"{DANGER}danger")
        reported = self.state.report.alarms[:12] if self.state.report else ()
        return list(dict.fromkeys([*(key.removeprefix(DANGER) for key in keys), *reported]))

    def why_not_current(self, now_s: float, receiving: bool) -> Message | None:
        """Return why the last verdict is not the present state; None if it is."""
        state = self.state
        if not receiving:
            return english("Shore is not receiving.")
        if state.lost_s is not None:
            return english("Her link is lost.")
        if not state.online:
            return english("Her watch is not connected.")
        if state.replayed:
            return english("She is replaying a record.")
        if state.status_s is None or not state.status_s - _CLOCK_SLACK_S < now_s < state.overdue_s:
            return english("No recent report.")
        return None


class Wanted(NamedTuple):
    owner: str | None = None  # None for the manager, who sees them all
    search: str = ""
    group: str | None = None
    page: int = 1


class FleetPage(NamedTuple):
    ships: list[Ship]
    counts: dict[str, int]  # of the whole fleet, by group, whatever is searched for
    found: int


def columns_of(ship: Ship) -> dict[str, Any]:
    """Return a ship's state, and what the database needs to rank it and find it."""
    state, report = ship.state, ship.state.report
    current = state.status_s is not None and not ship.why_not_current(state.status_s, receiving=True)
    return {
        "state": state.model_dump_json(exclude_defaults=True),
        "names": _searchable(f"{ship.given_name or ''}\n{state.vessel}\n{ship.name}"),
        "place": GROUPS.index("simulated" if state.simulated and not state.danger else ship.last_status),
        "margin_m": report.gm_m.low - report.required_gm_m if report and report.gm_m else _NO_MARGIN_M,
        "current_from_s": state.learnt_s - _CLOCK_SLACK_S if current else 0.0,
        "current_until_s": state.overdue_s if current else 0.0,
    }


def visible_to(owner: str | None) -> sa.ColumnElement[bool]:
    his = sa.true() if owner is None else ships.c.id.in_(sa.select(owned.c.ship).where(owned.c.login == owner))
    return sa.and_(ships.c.removed.is_not(True), his)


def worst_first(db: sa.Connection, wanted: Wanted, now_s: float, receiving: bool) -> FleetPage:
    """A ship last heard in danger stays at the top. One last heard OK ranks as unknown."""
    current = sa.and_(sa.literal(receiving), ships.c.current_from_s < now_s, ships.c.current_until_s > now_s)
    place = sa.case(
        (sa.and_(ships.c.place == GROUPS.index("ok"), ~current), GROUPS.index("unknown")), else_=ships.c.place
    )
    ranked = sa.select(ships.c.id, ships.c.names, ships.c.margin_m, place.label("place"), current.label("current"))
    fleet = ranked.where(visible_to(wanted.owner)).subquery()
    counts = {row[0]: row[1] for row in db.execute(sa.select(fleet.c.place, sa.func.count()).group_by(fleet.c.place))}
    filters = [fleet.c.names.contains(word, autoescape=True) for word in _searchable(wanted.search).split()]
    filters += [fleet.c.place == GROUPS.index(wanted.group)] if wanted.group else []
    found = db.scalar(sa.select(sa.func.count()).select_from(fleet).where(*filters)) or 0
    order = (fleet.c.place, fleet.c.current.desc(), fleet.c.margin_m, fleet.c.id)
    page = sa.select(fleet.c.id).where(*filters).order_by(*order).limit(PAGE_SHIPS)
    ids = db.scalars(page.offset((wanted.page - 1) * PAGE_SHIPS)).all()
    rows = {row.id: row for row in db.execute(ships.select().where(ships.c.id.in_(ids)))}
    by_group = {group: counts.get(index, 0) for index, group in enumerate(GROUPS)}
    return FleetPage([Ship.in_row(rows[ship_id]) for ship_id in ids], by_group, found)


def _searchable(text: str) -> str:
    """Return the text with no capitals and no accents."""
    letters = unicodedata.normalize("NFKD", text.casefold().translate(_PLAIN_LETTERS))
    return unicodedata.normalize("NFC", "".join(c for c in letters if not unicodedata.combining(c)))
