"""Who may see the pages: the manager, who sees every ship, and owners, who see only their own."""

import hashlib
import hmac
import secrets
import threading
from collections.abc import Collection
from ipaddress import ip_address, ip_network

import sqlalchemy as sa

from onboard.shore.fleet import Ship, visible_to
from onboard.shore.storage.database import Database
from onboard.shore.storage.tables import keys, owned, owners, ships

MOST_GUESSES = 8  # different wrong passwords from one address
GUESSES_KEPT_S = 900.0
_MOST_ADDRESSES = 10_000
_LETTERS = "abcdefghjkmnpqrstuvwxyz23456789"  # none that reads as another


class Owners:
    def __init__(self, database: Database) -> None:
        self._database = database

    def new_password(self, login: str) -> str:
        """Add an owner, or replace his password. It is drawn here, too long to guess, so a plain hash keeps it."""
        password = "-".join("".join(secrets.choice(_LETTERS) for _ in range(5)) for _ in range(4))
        new = self._database.insert(owners).values(login=login, password_hash=_hash(password))
        with self._database.writing() as db:
            db.execute(new.on_conflict_do_update(index_elements=["login"], set_={"password_hash": _hash(password)}))
        return password

    def admits(self, login: str, password: str) -> bool:
        with self._database.reading() as db:
            known = login.isprintable() and db.scalar(sa.select(owners.c.password_hash).where(owners.c.login == login))
        return hmac.compare_digest(known or "", _hash(password))

    def remove(self, login: str) -> None:
        with self._database.writing() as db:
            for table in (owned, owners):
                db.execute(table.delete().where(table.c.login == login))

    def share(self, ship: int, add: Collection[str], take_off: Collection[str]) -> None:
        """Let some owners see the ship, and others no longer. The rest stay as they are."""
        with self._database.writing() as db:
            known = set(db.scalars(sa.select(owners.c.login)))
            db.execute(owned.delete().where(owned.c.ship == ship, owned.c.login.in_(known & {*add, *take_off})))
            for login in known.intersection(add):
                db.execute(owned.insert().values(login=login, ship=ship))

    def cookie_key(self) -> bytes:
        """Return the key that marks a browser as known. It is stored, so that it outlives a restart."""
        with self._database.writing() as db:
            new = self._database.insert(keys).values(purpose="cookie", secret=secrets.token_hex(32))
            db.execute(new.on_conflict_do_nothing())
            return bytes.fromhex(db.execute(sa.select(keys.c.secret).where(keys.c.purpose == "cookie")).scalar_one())

    def fleets(self) -> dict[str, list[Ship]]:
        theirs = (
            sa.select(owned.c.login, ships).join_from(owned, ships, owned.c.ship == ships.c.id).where(visible_to(None))
        )
        with self._database.reading() as db:
            fleets: dict[str, list[Ship]] = {login: [] for login in sorted(db.scalars(sa.select(owners.c.login)))}
            for row in db.execute(theirs.order_by(ships.c.id)):
                fleets.setdefault(row.login, []).append(Ship.in_row(row))
        return fleets


class Guesses:
    """Wrong passwords by address. A browser that keeps trying one old password counts once."""

    def __init__(self) -> None:
        self._wrong: dict[str, dict[str, float]] = {}
        self._lock = threading.Lock()

    def wait_s(self, address: str, now_s: float) -> float:
        """Until this address may try again; 0 if it may now."""
        with self._lock:
            times_s = sorted(self._wrong.get(_network(address), {}).values())[-MOST_GUESSES:]
        return max(times_s[0] + GUESSES_KEPT_S - now_s, 0) if len(times_s) == MOST_GUESSES else 0.0

    def note(self, address: str, guess: str, now_s: float) -> None:
        with self._lock:
            before = self._wrong.pop(network := _network(address), {})
            recent = {each: at_s for each, at_s in before.items() if now_s - at_s < GUESSES_KEPT_S}
            self._wrong[network] = recent | {_hash(guess): now_s}
            if len(self._wrong) > _MOST_ADDRESSES:
                del self._wrong[next(iter(self._wrong))]


def _network(address: str) -> str:
    """One IPv6 subscriber has a whole /64."""
    try:
        known = ip_address(address)
    except ValueError:
        return address
    if known.version == 4 or known.ipv4_mapped:
        return address
    return str(ip_network((known, 64), strict=False))


def _hash(password: str) -> str:
    return hashlib.sha256(password.encode(errors="replace")).hexdigest()
