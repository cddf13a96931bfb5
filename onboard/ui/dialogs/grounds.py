"""What OK rests on, what is in doubt, and what a new user has left to do."""

from collections.abc import Iterable

from rich.console import Group, RenderableType
from rich.text import Text
from textual.widget import Widget

from onboard.language import english, tr, translated
from onboard.station.to_do import TASKS, Task
from onboard.ui.dialogs.dialog import Dialog
from onboard.ui.draw.palette import Area
from onboard.ui.link import Link
from onboard.ui.pane import Pane
from onboard.ui.words import labelled
from onboard.watch.grounds.facts import Doubt
from onboard.watch.names import GROUND_WORDS

_SOUND = {
    "signal": english("It is fresh, and behaves as a ship's roll does."),
    "measurement": english("Nothing casts doubt on the measured GM."),
    "limit": english("The GM that she needs is known."),
    "loading": english("It is the one that was chosen, or her file's own."),
}


class GroundsDialog(Dialog):
    DEFAULT_CLASSES = "large"

    def __init__(self, link: Link) -> None:
        super().__init__(link, tr("What OK rests on"), "", ())
        self._text = Pane()

    def parts(self) -> Iterable[Widget]:
        return (self._text,)

    def show(self) -> None:
        super().show()
        self._text.show(_grounds, self.link.snapshot.assessment.doubts, self.link.snapshot.to_do)


def _grounds(area: Area, doubts: tuple[Doubt, ...], to_do: tuple[Task, ...]) -> RenderableType:
    palette, rows = area.palette, list[tuple[str, str | Text]]()
    for ground, word in GROUND_WORDS.items():
        texts = [translated(doubt.text) for doubt in doubts if doubt.about == ground]
        if texts:
            rows.append((f"? {translated(word)}", Text(" ".join(texts), f"bold {palette.caution}")))
        elif ground == "measurement" and any(doubt.status == "unknown" for doubt in doubts):
            rows.append((f"– {translated(word)}", tr("There is none now.")))
        else:
            rows.append((f"✓ {translated(word)}", translated(_SOUND[ground])))
    tasks = labelled(palette, ((TASKS[task].key, translated(TASKS[task].how)) for task in to_do))
    heading = tr("Left to do, to make the verdict surer:") if to_do else ""
    return Group(labelled(palette, rows), "", Text(heading, "bold"), tasks)
