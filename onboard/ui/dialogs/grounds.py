"""Each alarm, each ground for OK with its doubts, and what a new user has left to do."""

from collections.abc import Iterable

from rich.console import Group, RenderableType
from rich.text import Text
from textual.widget import Widget

from onboard.language import english, joined, tr, translated
from onboard.station.display.summary import GroundState, ground_states
from onboard.station.display.to_do import TASKS, Task
from onboard.ui.dialogs.dialog import Dialog
from onboard.ui.draw.palette import Area
from onboard.ui.link import Link
from onboard.ui.pane import Pane
from onboard.ui.words import GROUND_MARKS, labelled
from onboard.watch.assessment import Alarm, Doubt
from onboard.watch.names import GROUND_WORDS, Ground

_SOUND = {
    "signal": english("It is fresh, and behaves as a ship's roll does."),
    "measurement": english("Nothing casts doubt on the measured GM."),
    "limit": english("The GM that she needs is known."),
    "loading": english("It is the one that was chosen, or her file's own."),
}


class GroundsDialog(Dialog):
    DEFAULT_CLASSES = "large"

    def __init__(self, link: Link) -> None:
        super().__init__(link, tr("Why, and what to do"), "", (("↑↓", tr("Scroll")),))
        self._text = Pane()

    def parts(self) -> Iterable[Widget]:
        return (self._text,)

    def show(self) -> None:
        super().show()
        snapshot = self.link.snapshot
        self._text.show(_grounds, snapshot.alarms, snapshot.assessment.doubts, ground_states(snapshot), snapshot.to_do)


def _grounds(
    area: Area,
    alarms: tuple[Alarm, ...],
    doubts: tuple[Doubt, ...],
    states: dict[Ground, GroundState],
    to_do: tuple[Task, ...],
) -> RenderableType:
    palette = area.palette
    rows: list[tuple[str, str | Text]] = [
        (f"! {tr('Alarm')}", Text(translated(alarm.text), f"bold {palette.of(alarm.severity)}")) for alarm in alarms
    ]
    for ground, state in states.items():
        said = translated(joined(doubt.text for doubt in doubts if doubt.about == ground))
        text = translated(_SOUND[ground]) if state == "sound" else Text(said, f"bold {palette.caution}")
        name = f"{GROUND_MARKS[state]} {translated(GROUND_WORDS[ground])}"
        rows.append((name, tr("There is none now.") if state == "unchecked" else text))
    tasks = labelled(palette, ((TASKS[task].key, translated(TASKS[task].how)) for task in to_do))
    heading = tr("Left to do, to make the verdict surer:") if to_do else ""
    return Group(labelled(palette, rows), "", Text(heading, "bold"), tasks)
