"""The QR code that pairs a phone, and the key that unpairs them all."""

from collections.abc import Iterable
from functools import lru_cache
from typing import ClassVar
from urllib.parse import urlsplit

from rich.console import Group, RenderableType
from rich.table import Table
from rich.text import Text
from textual.binding import Binding, BindingType
from textual.widget import Widget

from onboard.language import tr, translated
from onboard.station.orders.kinds import UnpairPhones
from onboard.ui.dialogs.dialog import Dialog
from onboard.ui.draw.big_text import half_blocks
from onboard.ui.draw.palette import NIGHT, Area
from onboard.ui.link import Link
from onboard.ui.pane import Pane


class PhoneDialog(Dialog):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("r,R", "unpair")]
    DEFAULT_CLASSES = "large"

    def __init__(self, link: Link) -> None:
        super().__init__(
            link, tr("On a phone"), "", (("r", tr("Unpair every phone")),) * bool(link.snapshot.repeater_url)
        )
        self._code, self._unpaired = Pane(), ""

    def parts(self) -> Iterable[Widget]:
        return (self._code,)

    def show(self) -> None:
        super().show()
        self._code.show(_address, self.link.snapshot.repeater_url, self.link.snapshot.pairing_secret, self._unpaired)

    def action_unpair(self) -> None:
        if self.link.snapshot.repeater_url:
            self.link.order(UnpairPhones(), self._answered, self.refuse)

    def _answered(self, text: str) -> None:
        self._unpaired = f"{translated(text)} {tr('This code is a new one.')}"
        self.show()


def _address(area: Area, url: str, secret: str, unpaired: str) -> RenderableType:
    how = tr("To show the watch on a phone, start it with --web 0.0.0.0:8080.")
    if not url:
        return Text(how)
    if urlsplit(url).hostname in ("127.0.0.1", "localhost", "::1"):
        note = f"{tr('Only this computer can open it.')} {how}"
    else:
        note = tr("Join the boat's network, and point the phone's camera at the code. That phone can then give orders.")
    pairing_url = f"{url}#p={secret}"  # a browser sends no fragment, so the secret reaches no proxy's log
    words: list[str | Text] = [
        note,
        "",
        Text(pairing_url, "bold"),
        "",
        tr("To look only:"),
        url,
        "",
        Text(unpaired, area.palette.caution),
    ]
    light = area.palette.text if area.palette == NIGHT else "#ffffff"
    table = Table.grid(padding=(0, 2))
    table.add_column(no_wrap=True)
    table.add_column(overflow="fold")
    table.add_row(Text(qr_code(pairing_url), f"#000000 on {light}"), Group(*words))
    return table


@lru_cache(maxsize=2)
def qr_code(url: str) -> str:
    import segno

    rows = segno.make_qr(url, error="l").matrix_iter(border=2)
    return "\n".join(half_blocks(["".join("#" if dark else "." for dark in row) for row in rows]))
