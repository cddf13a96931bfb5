"""How freely the uplink uses its link."""

import math
from dataclasses import dataclass

from onboard.uplink.wire import STATUS_EVERY_S


@dataclass(frozen=True)
class Pace:
    status_every_s: float
    status_in_new_danger_s: float
    change_every_s: float  # better news goes at once, but on average no oftener, so a wavering verdict is cheap
    changes_at_once: float
    kinder_will_after_s: float  # each new will costs a handshake
    events_only: bool
    batch_every_s: float
    batch_bytes_a_day: float
    resend_every_s: float  # at the longest, while shore does not confirm
    keepalive_s: int  # each ping costs about 200 bytes
    reconnect_every_s: float  # at the longest, unless the vessel is in danger
    refused_reconnect_s: float  # a handshake costs kilobytes, so a broker that answers and then refuses is tried seldom


FULL = Pace(
    status_every_s=STATUS_EVERY_S,
    status_in_new_danger_s=STATUS_EVERY_S,
    change_every_s=STATUS_EVERY_S,
    changes_at_once=20,
    kinder_will_after_s=0,
    events_only=False,
    batch_every_s=900,  # long enough to compress well
    batch_bytes_a_day=math.inf,
    resend_every_s=300,
    keepalive_s=180,
    reconnect_every_s=30,
    refused_reconnect_s=600,
)
# For a satellite link: under 100 kB a day, with every header.
THRIFTY = Pace(
    status_every_s=3600,
    status_in_new_danger_s=900,
    change_every_s=10_800,
    changes_at_once=6,
    kinder_will_after_s=21_600,
    events_only=True,
    batch_every_s=10,
    batch_bytes_a_day=12_000,
    resend_every_s=3600,
    keepalive_s=1200,
    reconnect_every_s=600,
    refused_reconnect_s=7200,
)
