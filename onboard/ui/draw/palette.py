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

# Red alone spares night vision, so on the polar brighter means graver. Text keeps a contrast of 4.5 to 1.
NIGHT = Palette(
    name="night",
    ground="#000000",
    bar="#0e0000",
    line="#6a0806",
    text="#f5281e",
    dim="#e8231a",
    accent="#ff2f24",
    band="#3c0000",
    ok="#e8231a",
    caution="#f5281e",
    danger="#ff2f24",
    unknown="#e8231a",
    safe_zone="#340000",
    safe_ring="#460302",
    limit_zone="#780a06",
    danger_zone="#b4150e",
)
