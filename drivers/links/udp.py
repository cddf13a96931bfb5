"""UDP: to this computer, broadcast, or a multicast group such as IEC 61162-450's.

Every listener gets a broadcast, but only one gets a datagram that is sent to this computer alone. So while another
program listens on our port, we leave those to it, hear only broadcasts, and say so.
"""

import contextlib
import errno
import ipaddress
import select
import socket
import sys
import time

from drivers.links.link import POLL_S, Link
from drivers.links.neighbours import broadcast_addresses, has_udp_listener
from drivers.text.message import Message, english

_REJOIN_S = 30.0  # a network that came up late has not heard us join
_LEFT_TO_ANOTHER = english(
    "Another program listens on this UDP port, so only broadcasts are read. "
    "Have the sensor broadcast, or send to a second port."
)
_SHARED = english(
    "Another program listens on this UDP port. Unless the sensor broadcasts, one of the two loses its data. "
    "Have the sensor broadcast, or send to a second port."
)


def is_multicast(host: str) -> bool:
    try:
        return ipaddress.IPv4Address(host).is_multicast
    except ValueError:
        return False


class UdpLink(Link):
    look_every_s = 2.0  # for another listener, and for a network that has come up
    silence_cure = english("Check that the sender aims at this computer and port, and that no firewall is in the way.")

    def _session(self) -> None:
        with contextlib.ExitStack() as self._sockets:
            if is_multicast(self.address.host):
                self._hear_group()
            else:
                self._hear_address()

    def _hear_group(self) -> None:
        host = self.address.host
        listener = self._bound("" if sys.platform == "win32" else host)
        membership = socket.inet_aton(host) + socket.inet_aton(self.address.setting("interface") or "0.0.0.0")
        listener.setsockopt(socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, membership)
        self._opened()
        while self._running and self._hear([listener], _REJOIN_S):
            pass

    def _hear_address(self) -> None:
        host = self.address.host or "0.0.0.0"
        host = str(ipaddress.ip_address(host)) if ":" in host else socket.gethostbyname(host)
        taken, broadcasts = self._surroundings(host, [])
        note = _LEFT_TO_ANOTHER if taken else _SHARED if taken is None and self._is_bound_already(host) else None
        listeners = [] if taken else [self._bound(host)]
        if taken or host != "0.0.0.0":  # a socket on one address hears no broadcast
            for broadcast in broadcasts:
                with contextlib.suppress(OSError):
                    listeners.append(self._bound(broadcast))
        if not listeners:
            raise OSError(errno.EADDRINUSE, "Address already in use")
        self.notes = {"port": note} if note else {}
        self._opened()
        while self._running:
            self._hear(listeners, self.look_every_s)
            now_taken, now_broadcasts = self._surroundings(host, listeners)
            if now_taken != taken or (now_broadcasts != broadcasts and (taken or host != "0.0.0.0")):
                return

    def _surroundings(self, host: str, ours: list[socket.socket]) -> tuple[bool | None, list[str]]:
        if host in broadcast_addresses("0.0.0.0"):
            return False, []
        return has_udp_listener(host, self.address.port, ours), broadcast_addresses(host)

    def _is_bound_already(self, host: str) -> bool:
        with _udp_socket(host) as trial:
            try:
                trial.bind((host, self.address.port))
            except OSError:
                return True
        return False

    def _bound(self, host: str) -> socket.socket:
        listener = self._sockets.enter_context(_udp_socket(host))
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)  # a chart plotter may listen as well
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4_000_000)
        listener.bind((host, self.address.port))
        listener.setblocking(False)
        return listener

    def _hear(self, listeners: list[socket.socket], for_s: float) -> bool:
        """Whether anything came."""
        heard, end_s = False, time.monotonic() + for_s
        while self._running and time.monotonic() < end_s:
            for listener in select.select(listeners, [], [], POLL_S)[0]:
                with contextlib.suppress(BlockingIOError):
                    data, sender = listener.recvfrom(65536)
                    self._deliver(data, f"{sender[0]}:{sender[1]}", "datagram")
                    heard = True
        return heard

    def _cure(self, error: Exception) -> Message:
        if is_multicast(self.address.host):
            return english("Give this computer's address on the sensors' network, as in ?interface=192.168.1.10.")
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            return english("Another program has this port. Close it, or have the sensor send to a second port.")
        return english(
            "The address is this computer's own, not the sender's: try udp://0.0.0.0:{port:d}.", port=self.address.port
        )


def _udp_socket(host: str) -> socket.socket:
    return socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET, socket.SOCK_DGRAM)
