"""A shore and its clients, for tests."""

import json
import select
import socket
import threading
from contextlib import contextmanager, suppress

from onboard.logbook.shapes import Verdict
from onboard.shore.receiver import Receiver
from onboard.uplink import wire
from onboard.uplink.broker import broker_at
from onboard.uplink.connection import Connection
from onboard.uplink.status_pacing import StatusReporter
from onboard.watch.assessment import iso_time
from tests.broker import wait_until
from tests.logs import START_UTC_S, assessment


@contextmanager
def receiving(broker, store, share=None):
    """`broker` is a URL, or an address with a login."""
    receiver = Receiver(broker_at(broker) if isinstance(broker, str) else broker, store, print, share)
    receiver.start()
    try:
        wait_until(lambda: not receiver.problem)
        yield receiver
    finally:
        receiver.stop()


class Client:
    """An ordinary MQTT tool."""

    def __init__(self, broker, *topics):
        self.messages = []
        self.link = Connection(broker_at(broker) if isinstance(broker, str) else broker, topics, self.messages.append)
        self.until(lambda: self.link.ready)

    def until(self, condition):
        return wait_until(lambda: self.link.attend(0.01) or condition())

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.link.close(politely=True)


class Relay:
    """A link to a port on loopback, which dies when it is closed."""

    def __init__(self, port):
        self._port, self._listener, self._dead = port, socket.create_server(("127.0.0.1", 0)), threading.Event()
        self.url = f"mqtt://127.0.0.1:{self._listener.getsockname()[1]}"
        threading.Thread(target=self._serve, daemon=True).start()

    def _serve(self):
        with self._listener:
            while not self._dead.is_set():
                if select.select([self._listener], [], [], 0.05)[0]:
                    with self._listener.accept()[0] as near, socket.create_connection(("127.0.0.1", self._port)) as far:
                        self._pass_on({near: far, far: near})

    def _pass_on(self, other):
        with suppress(OSError):
            while not self._dead.is_set():
                for end in select.select(list(other), [], [], 0.05)[0]:
                    if not (data := end.recv(65536)):
                        return
                    other[end].sendall(data)

    def close(self):
        self._dead.set()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()


def logs_ashore(store):
    return {log.vessel: list(log.records()) for log in store.logs()}


class Sailing:
    """One run of a ship's watch, whose statuses go straight into a store. A `released` one sends what version 1 did."""

    def __init__(self, store, name="a", released=False, replayed=False, vessel=None):
        self.store, self.name, self.released = store, name, released
        self._reporter = StatusReporter(vessel or name, replayed)
        self._will = None

    def say(self, status="ok", now_s=START_UTC_S, retained=False, **fields):
        self._reporter.reconnected()
        self._will = self._will or self._reporter.last_will()
        return self.deliver(self._reporter.due(_verdict(status, now_s, fields), 0), now_s, retained)

    def end(self, status="ok", now_s=START_UTC_S, **fields):
        """Her farewell; or, from a run that has said nothing else, what `rollwatch send` says."""
        return self.deliver(self._reporter.offline(_verdict(status, now_s, fields)), now_s)

    def die(self, now_s, retained=False):
        """Her link breaks, and her next status comes by a new one."""
        will, self._will = self._will or self._reporter.last_will(), None
        return self.deliver(will, now_s, retained)

    def deliver(self, text, now_s, retained=False):
        message = json.loads(text)
        if self.released:
            message.pop("link", None)
        if self.released and message["assessment"]:
            message["assessment"] = {name: message["assessment"][name] for name in Verdict.model_fields}
        self.store.set_status(self.name, wire.read_status(json.dumps(message).encode()), now_s, retained)
        return text


def _verdict(status, now_s, fields):
    alarms, reason = (("gm-low",), "GM is too low.") if status == "danger" else ((), "GM is enough.")
    gm_m = fields.pop("gm", 0.3 if status == "danger" else 0.8)
    verdict = assessment(0, status, gm_m, alarms, reason).to_json() | {"time": iso_time(now_s)}
    return verdict | ({"gm_m": None} if status == "unknown" else {}) | fields
