"""The guided sensor check."""

from collections.abc import Iterable
from typing import ClassVar

from rich.text import Text
from textual.binding import Binding, BindingType
from textual.widget import Widget

from onboard.language import tr, translated
from onboard.station.orders.kinds import CheckSensor
from onboard.ui.dialogs.dialog import Dialog
from onboard.ui.draw.palette import Area
from onboard.ui.link import Link
from onboard.ui.pane import Pane
from onboard.ui.words import figure, side


class SensorCheckDialog(Dialog):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("enter", "step"), Binding("backspace", "restart")]

    def __init__(self, link: Link) -> None:
        steps = (
            tr("1. With her upright and steady, press Enter."),
            tr("2. Heel her, or tip the sensor, 3° or more to STARBOARD. Hold it for three seconds, and press Enter."),
        )
        super().__init__(
            link, tr("Sensor check"), "\n".join(steps), (("Enter", tr("Next")), ("Backspace", tr("Again")))
        )
        self._now, self._steps_done = Pane(), 0

    def parts(self) -> Iterable[Widget]:
        return (self._now,)

    def show(self) -> None:
        super().show()
        now = self.link.snapshot.instruments
        self._now.show(_attitude, now.roll_deg, now.pitch_deg)

    def action_step(self) -> None:
        if self._steps_done == 2:
            self.action_close()
        else:
            self.link.order(CheckSensor(heeled=self._steps_done == 1), self._answered, self.refuse)

    def action_restart(self) -> None:
        self._steps_done = 0
        self.say("")

    def _answered(self, text: str) -> None:
        self._steps_done = min(self._steps_done + 1, 2)
        if self._steps_done == 2:
            self.say(f"{translated(text)} {tr('Set her, or the sensor, upright again.')}", "ok")
        else:
            self.say(text, "caution")


def _attitude(area: Area, roll_deg: float | None, pitch_deg: float | None) -> Text:
    text = tr("It now shows roll {roll}, pitch {pitch}", roll=side(roll_deg), pitch=figure(pitch_deg, "+.1f", "°"))
    return Text(text, area.palette.accent)
