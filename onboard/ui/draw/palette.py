"""The colours by day and by night."""

from dataclasses import dataclass
from typing import NamedTuple


@dataclass(frozen=True)
class Palette:
    name: str
    ground: str
    bar: str
    line: str
    text: str
    dim: str
    accent: str
    band: str
    ok: str
    caution: str
    danger: str
    unknown: str
    safe_zone: str
    safe_ring: str
    limit_zone: str
    danger_zone: str

    def of(self, status: str) -> str:
        return {"ok": self.ok, "caution": self.caution, "danger": self.danger}.get(status, self.unknown)

    def badge(self, colour: str) -> str:
        return f"bold reverse {colour} on {self.ground}"


class Area(NamedTuple):
    """The cells that a picture may fill, and its colours."""

    width: int
    height: int
    palette: Palette


DAY = Palette(
    name="day",
    ground="#0b1218",
    bar="#17242f",
    line="#35495a",
    text="#e2eaf0",
    dim="#8fa3b3",
    accent="#5cc8f5",
    band="#14384b",
    ok="#3ddc84",
    caution="#ffc233",
    danger="#ff5449",
    unknown="#a9b6c2",
    safe_zone="#14502c",
    safe_ring="#1c642e",
    limit_zone="#946a10",
    danger_zone="#a12d28",
)

# Red alone spares night vision, so here brighter means graver.
NIGHT = Palette(
    name="night",
    ground="#000000",
    bar="#160000",
    line="#480404",
    text="#c41e15",
    dim="#981610",
    accent="#d82218",
    band="#260000",
    ok="#8c140e",
    caution="#e02418",
    danger="#ff2a1c",
    unknown="#8c140e",
    safe_zone="#1e0000",
    safe_ring="#2a0000",
    limit_zone="#480503",
    danger_zone="#740a06",
)
