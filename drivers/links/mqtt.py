"""An MQTT subscriber. The client runs in the link's own thread, so that no failure in it can pass unseen."""

import re
import ssl
import time
from typing import Any

from paho.mqtt.client import Client, MQTTMessage, error_string
from paho.mqtt.enums import CallbackAPIVersion

from drivers.errors import SourceError
from drivers.links.address import Address
from drivers.links.inbox import Inbox
from drivers.links.link import POLL_S, Link
from drivers.links.tls import check_certificate
from drivers.text.lines import MAX_LINE_BYTES
from drivers.text.message import Message, english

MAX_PAYLOAD_BYTES = 8 * MAX_LINE_BYTES
_KEEPALIVE_S = 15
_BRIDGE = re.compile(r"N/signalk/([^/+#]+)/(.+)")
_BRIDGE_REMINDER_S = 20.0  # Signal K's MQTT bridge stops after a minute without one


def new_client(address: Address) -> Client:
    client = Client(CallbackAPIVersion.VERSION2)
    if address.user:
        client.username_pw_set(address.user, address.password)
    if address.tls:
        client.tls_set(address.setting("ca"))
    return client


def check_broker(address: Address) -> None:
    """Refuse at once what no retry could cure."""
    levels = (address.path or "#").split("/")
    if any(len(level) > 1 and ("#" in level or "+" in level) for level in levels) or "#" in levels[:-1]:
        raise SourceError(f"{address.name}: the topic is not valid. + stands for one whole level, and # ends a topic")
    check_certificate(address)


class MqttLink(Link):
    silence_cure = english(
        "The broker is there, but nothing is published on this topic. Try the topic # to hear everything."
    )

    def __init__(self, address: Address, inbox: Inbox, number: int) -> None:
        super().__init__(address, inbox, number)
        check_broker(address)
        self._topic = address.path or "#"

    def _session(self) -> None:
        client = new_client(self.address)
        client.on_connect, client.on_subscribe, client.on_message = (
            self._on_connect,
            self._on_subscribe,
            self._on_message,
        )
        client.connect(self.address.host, self.address.port, _KEEPALIVE_S)
        bridge, reminded_s = _BRIDGE.fullmatch(self._topic), -_BRIDGE_REMINDER_S
        try:
            while self._running:
                if status := client.loop(POLL_S):
                    raise ConnectionError(error_string(status))
                if bridge and self.connected and time.monotonic() - reminded_s > _BRIDGE_REMINDER_S:
                    client.publish(f"R/signalk/{bridge[1]}/keepalive", f'["{bridge[2]}"]')
                    reminded_s = time.monotonic()
        finally:
            client.disconnect()
            if connection := client.socket():
                connection.close()

    def _on_connect(self, client: Client, _: Any, flags: Any, reason: Any, properties: Any) -> None:
        if reason.is_failure:
            raise PermissionError(english("The broker refused us: {reason}.", reason=reason))
        # QoS 0: the session is clean, so 1 would save nothing, and a broker drops a flood sooner at 1.
        client.subscribe(self._topic)

    def _on_subscribe(self, client: Client, _: Any, number: int, reasons: Any, properties: Any) -> None:
        if reasons[0].is_failure:
            raise PermissionError(english("The broker refused the topic."))
        self._opened()

    def _on_message(self, client: Client, _: Any, message: MQTTMessage) -> None:
        if message.retain:
            self.notes["retained"] = english(
                "A message that the broker had kept was skipped, since its age is unknown."
            )
        elif len(message.payload) > MAX_PAYLOAD_BYTES:
            self.notes["size"] = english(
                "A message over the limit of {size:g} MB was skipped.", size=MAX_PAYLOAD_BYTES / 1e6
            )
        else:
            self._deliver(bytes(message.payload), message.topic, "whole")

    def _cure(self, error: Exception) -> Message:
        if isinstance(error, PermissionError):
            return english("Check the name and password: mqtt://USER:PASSWORD@HOST:PORT/TOPIC.")
        if isinstance(error, ssl.SSLCertVerificationError):
            return english("Check this computer's date, or give the broker's certificate with ?ca=FILE.")
        return english("Check the broker's address and port.")
