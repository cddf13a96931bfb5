"""Connects a running watch to screens in other processes: `ScreenServer` serves it, and `RemoteWatch` reads it.

It is a loopback socket, so it works on Windows too. Its port and key stand in a file that only the watch's user can
read. Each connection carries one request: the watch sends a challenge, and both sides sign what they say with the key.

The signing is our own because a bare token would let whoever took a dead watch's port show a false OK, and the
handshake of `multiprocessing.connection` has no timeout, so a hung watch would hang the screen.
"""

import contextlib
import hmac
import os
import secrets
import socket
import socketserver
import threading
import zlib
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ValidationError

from onboard.errors import InputError
from onboard.files.vessel_file import load_vessel
from onboard.language import Message, english
from onboard.logbook.places import data_folder
from onboard.station.display.snapshot import UNANSWERED, Snapshot, WatchAccess
from onboard.station.orders import kinds as orders
from onboard.station.orders.kinds import BRIDGE, Acknowledge, Order, Origin
from onboard.vessel.model import Vessel

_PATIENCE_S = 5.0
_MOST_REQUEST_BYTES = 64 * 1024
_MOST_REPLY_BYTES = 8 * 1024 * 1024


class Key(BaseModel):
    port: int
    secret: str


class WatchIdentity(BaseModel):
    vessel: str
    vessel_file: Path
    logbook: Path


class Request(BaseModel):
    want: str  # "identity", "snapshot", "vessel", or the name of an order
    fields: dict[str, Any] = {}


class Reply(BaseModel):
    identity: WatchIdentity | None = None
    snapshot: Snapshot | None = None
    vessel: dict[str, Any] | None = None
    done: Message | None = None
    refused: Message | None = None


def key_files() -> list[Path]:
    return sorted((data_folder() / "screens").glob("*.key"))


def ask(key_file: Path, request: Request, patience_s: float) -> Reply:
    """Return a watch's reply. OSError if none answers; ValidationError if it is of another version."""
    key = _read_key(key_file)
    with socket.create_connection(("127.0.0.1", key.port), patience_s) as link, link.makefile("rb") as lines:
        challenge = lines.readline(100)
        link.sendall(_signed(key, b"request" + challenge, request.model_dump_json().encode()))
        return Reply.model_validate_json(_verified(key, b"reply" + challenge, lines.readline(_MOST_REPLY_BYTES)))


class ScreenServer(socketserver.ThreadingTCPServer):
    """Serves one watch until it is closed. OSError if it cannot be opened."""

    daemon_threads = True
    allow_reuse_address = os.name != "nt"  # on Windows it would let another program share the port

    def __init__(self, access: WatchAccess, identity: WatchIdentity) -> None:
        self.access, self.identity = access, identity
        self.key_file = data_folder() / "screens" / f"{zlib.crc32(os.fsencode(identity.logbook)):08x}.key"
        try:  # the last watch's key needs no writing, so the screen opens even on a full or read-only disk
            self.key = _read_key(self.key_file)
            super().__init__(("127.0.0.1", self.key.port), _RequestHandler)
        except OSError:
            super().__init__(("127.0.0.1", 0), _RequestHandler)
            self.key = Key(port=self.server_address[1], secret=secrets.token_hex(32))
            self.key_file.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            self.key_file.touch(mode=0o600)
            self.key_file.write_text(self.key.model_dump_json())
        with contextlib.suppress(OSError):  # so that a screen can say which process to end, should this one hang
            self.key_file.with_suffix(".pid").write_text(str(os.getpid()))
        threading.Thread(target=self.serve_forever, args=(0.2,), name="screens", daemon=True).start()

    def close(self, keep_key: bool) -> None:
        self.shutdown()
        self.server_close()
        if not keep_key:
            with contextlib.suppress(OSError):
                self.key_file.unlink()
        with contextlib.suppress(OSError):
            self.key_file.with_suffix(".pid").unlink()

    def answer(self, request: Request) -> Reply:
        if request.want == "identity":
            return Reply(identity=self.identity)
        if request.want == "snapshot":
            return Reply(snapshot=self.access.snapshot())
        if request.want == "vessel":
            return Reply(vessel=self.access.vessel.model_dump(mode="json", exclude_unset=True))
        try:
            order = orders.from_json(request.want, request.fields)
            return Reply(done=self.access.order(order, Origin("attached-screen")))
        except InputError as error:
            return Reply(refused=Message.from_json(str(error)))


class _RequestHandler(socketserver.StreamRequestHandler):
    server: ScreenServer
    timeout = 5

    def handle(self) -> None:
        key, challenge = self.server.key, secrets.token_hex(16).encode() + b"\n"
        with contextlib.suppress(OSError, ValidationError):
            self.wfile.write(challenge)
            request = _verified(key, b"request" + challenge, self.rfile.readline(_MOST_REQUEST_BYTES))
            reply = self.server.answer(Request.model_validate_json(request))
            # A warning would go to standard error, which a paused terminal blocks.
            self.wfile.write(_signed(key, b"reply" + challenge, reply.model_dump_json(warnings=False).encode()))


def running_watches() -> list[tuple[Path, WatchIdentity]]:
    """Return the key file and identity of each of this user's watches that answers. InputError if all are hung."""
    found, troubles = [], list[str]()
    for key_file in key_files():
        try:
            identity = ask(key_file, Request(want="identity"), _PATIENCE_S).identity
        except TimeoutError:
            troubles.append(_hung(key_file))
        except (OSError, ValidationError):
            continue
        else:
            if identity:
                found.append((key_file, identity))
            else:
                troubles.append("a watch of another version is running: end it, and start it again")
    if troubles and not found:
        raise InputError(troubles[0])
    return found


def _hung(key_file: Path) -> Message:
    how = "restart its service, or this computer"
    with contextlib.suppress(OSError, ValueError):
        process = int(key_file.with_suffix(".pid").read_text())
        how = f"run `{'taskkill /F /PID' if os.name == 'nt' else 'kill -9'} {process}`"
    return english(
        "A watch is running, but it is hung: nothing is watching stability. End it ({name}), and start it again.",
        name=how,
    )


class RemoteWatch:
    """The `WatchAccess` of a screen in another process."""

    def __init__(self, key_file: Path, identity: WatchIdentity) -> None:
        self._key_file, self._vessel_file = key_file, str(identity.vessel_file)
        if not (first := self._fetch(5)):
            raise InputError(f"the watch on {identity.logbook} cannot be read: restart it if rollwatch was upgraded")
        self._last, self._loss_acknowledged = first, False
        self._vessel = self._read_vessel()

    @property
    def vessel(self) -> Vessel:
        return self._vessel

    def snapshot(self) -> Snapshot:
        if not (snapshot := self._fetch(2)):
            return self._last.stopped(UNANSWERED, self._loss_acknowledged)
        if snapshot.vessel_revision != self._last.vessel_revision:
            with contextlib.suppress(InputError):
                self._vessel = self._read_vessel()
        self._last, self._loss_acknowledged = snapshot, False
        return snapshot

    def order(self, order: Order, origin: Origin = BRIDGE) -> Message:
        request = Request(want=type(order).__name__, fields=orders.to_json(order))
        try:
            reply = ask(self._key_file, request, 30)
        except (OSError, ValidationError) as error:
            self._loss_acknowledged |= isinstance(order, Acknowledge)
            raise InputError(UNANSWERED) from error
        if reply.done is None:
            raise InputError(reply.refused)
        return reply.done

    def _read_vessel(self) -> Vessel:
        """Return the vessel from its file, or while that is being edited the watch's own copy, which lacks tables."""
        try:
            return load_vessel(self._vessel_file)
        except InputError as refusal:
            try:
                return Vessel.model_validate(ask(self._key_file, Request(want="vessel"), _PATIENCE_S).vessel)
            except (OSError, ValidationError):
                raise refusal from None

    def _fetch(self, patience_s: float) -> Snapshot | None:
        try:
            return ask(self._key_file, Request(want="snapshot"), patience_s).snapshot
        except (OSError, ValidationError):
            return None


def _read_key(file: Path) -> Key:
    try:
        return Key.model_validate_json(file.read_bytes())
    except ValidationError as error:
        raise OSError(f"{file} holds no key") from error


def _signed(key: Key, challenge: bytes, message: bytes) -> bytes:
    return b"%s %s\n" % (hmac.digest(key.secret.encode(), challenge + message, "sha256").hex().encode(), message)


def _verified(key: Key, challenge: bytes, line: bytes) -> bytes:
    message = line.partition(b" ")[2].removesuffix(b"\n")
    if not hmac.compare_digest(line, _signed(key, challenge, message)):
        raise ConnectionError("the other side does not hold the key")
    return message
