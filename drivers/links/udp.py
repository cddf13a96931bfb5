"""UDP: to this computer, broadcast, or a multicast group such as IEC 61162-450's."""

import errno
import ipaddress
import socket
import sys
import time

from drivers.links.link import POLL_S, Link

_REJOIN_S = 30.0  # a network that came up late has not heard us join


def is_multicast(host: str) -> bool:
    try:
        return ipaddress.IPv4Address(host).is_multicast
    except ValueError:
        return False


class UdpLink(Link):
    silence_cure = "Check that the sender aims at this computer and port, and that no firewall is in the way."

    def _session(self) -> None:
        host, group = self.address.host, is_multicast(self.address.host)
        with socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET, socket.SOCK_DGRAM) as listener:
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)  # a chart plotter may listen as well
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4_000_000)
            listener.bind(("" if group and sys.platform == "win32" else host, self.address.port))
            if group:
                membership = socket.inet_aton(host) + socket.inet_aton(self.address.setting("interface") or "0.0.0.0")
                listener.setsockopt(socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, membership)
            listener.settimeout(POLL_S)
            self._opened()
            heard_s = time.monotonic()
            while self._running and not (group and time.monotonic() - heard_s > _REJOIN_S):
                try:
                    data, sender = listener.recvfrom(65536)
                except TimeoutError:
                    continue
                self._deliver(data, f"{sender[0]}:{sender[1]}", "datagram")
                heard_s = time.monotonic()

    def _cure(self, error: Exception) -> str:
        if is_multicast(self.address.host):
            return "Give this computer's address on the sensors' network, as in ?interface=192.168.1.10."
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            return "Another program has this port. Close it, or have the sensor send to a second port."
        return f"The address is this computer's own, not the sender's: try udp://0.0.0.0:{self.address.port}."
