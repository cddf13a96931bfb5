"""How the uplink is doing."""

from dataclasses import dataclass

from onboard.language import Message

NO_PROBLEM = Message("")


@dataclass(frozen=True)
class ShoreState:
    name: str  # the broker's address, less any login
    connected: bool = False
    waiting: int = 0  # records that shore has not confirmed
    confirmed_ago_s: float | None = None  # since shore last confirmed any; None if it has not yet
    problem: Message = NO_PROBLEM  # what is wrong, and what to try
    unreadable: int = 0  # records that damage took before shore had them
