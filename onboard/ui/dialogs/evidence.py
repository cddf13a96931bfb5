"""The spectra behind the period."""

from collections.abc import Iterable
from typing import ClassVar

from textual.binding import Binding, BindingType
from textual.widget import Widget

from onboard.language import english, tr
from onboard.station.orders.kinds import ShowEvidence
from onboard.ui.dialogs.dialog import Dialog
from onboard.ui.draw.plots import notice, spectra
from onboard.ui.link import Link
from onboard.ui.pane import Pane

INTRO = english(
    "How strongly she rolls (solid) and the sea drives her (dotted) at each period. GM comes from her own roll. "
    "If the two marks lie together, alter course 30° for ten minutes to part them."
)


class EvidenceDialog(Dialog):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("e", "ask")]
    DEFAULT_CLASSES = "large"

    def __init__(self, link: Link) -> None:
        super().__init__(link, tr("Evidence"), INTRO, (("e", tr("Look again")),))
        self._chart = Pane(classes="chart")
        self._fresh, self._why_none = False, tr("Working…")

    def parts(self) -> Iterable[Widget]:
        return (self._chart,)

    def on_mount(self) -> None:
        self.action_ask()

    def action_ask(self) -> None:
        self.link.order(ShowEvidence(), self._answered, self.refuse)

    def show(self) -> None:
        super().show()
        if self._fresh and (evidence := self.link.snapshot.evidence):
            self._chart.show(spectra, evidence)
        else:
            self._chart.show(notice, self._why_none)

    def _answered(self, text: str) -> None:
        self._fresh, self._why_none = True, tr("There is no spectrum now.") if self.link.snapshot.evidence else text
        self.say("")
