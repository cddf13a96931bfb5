"""Time the roll by tapping a key, on a boat with no sensor."""

from collections.abc import Iterable
from itertools import pairwise
from statistics import median
from typing import ClassVar

from rich.align import Align
from rich.console import Group, RenderableType
from rich.text import Text
from textual.binding import Binding, BindingType
from textual.widget import Widget

from onboard.language import english, tr, translated
from onboard.station.orders.kinds import TimeRoll
from onboard.ui.dialogs.dialog import Dialog
from onboard.ui.draw.big_text import big_text
from onboard.ui.draw.palette import Area
from onboard.ui.link import Link
from onboard.ui.pane import Pane
from onboard.ui.words import gm_words
from onboard.watch.names import STATUS_WORDS

INTRO = english(
    "Set her rolling and let her go. Tap Space each time she is fully over to the SAME side, for five rolls or more."
)
WARNING = english("In harbour only. At sea this times the waves, and may show too much GM.")
FEWEST_ROLLS = 3
SHORTEST_ROLL_S = 0.7  # anything quicker is the key repeating
UNEVEN_SHARE = 0.35


class Stopwatch(Dialog):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("space", "tap"),
        Binding("enter", "finish"),
        Binding("backspace", "restart"),
    ]

    def __init__(self, link: Link) -> None:
        super().__init__(
            link, tr("Stopwatch"), INTRO, (("Space", tr("Tap")), ("Enter", tr("Get GM")), ("Backspace", tr("Again")))
        )
        self._face = Pane()
        self._taps_s: list[float] = []
        self._finished = False

    def parts(self) -> Iterable[Widget]:
        return (self._face,)

    def show(self) -> None:
        super().show()
        self._face.show(_face, tuple(self._taps_s))

    def action_tap(self) -> None:
        now_s = self.link.clock()
        if self._finished:
            self.action_restart()
        if not self._taps_s or now_s - self._taps_s[-1] >= SHORTEST_ROLL_S:
            self._taps_s.append(now_s)
        self.say("")

    def action_restart(self) -> None:
        self._taps_s, self._finished = [], False
        self.say("")

    def action_finish(self) -> None:
        rolls_s = [later - earlier for earlier, later in pairwise(self._taps_s)]
        if len(rolls_s) < FEWEST_ROLLS:
            self.refuse(
                tr(
                    "Time at least {rolls:d} full rolls: that is {taps:d} taps.",
                    rolls=FEWEST_ROLLS,
                    taps=FEWEST_ROLLS + 1,
                )
            )
            return
        self._finished = True
        if any(abs(roll_s / median(rolls_s) - 1) > UNEVEN_SHARE for roll_s in rolls_s):
            self.refuse(tr("The taps were uneven: one was missed, or waves are moving her. Time it again."))
        else:
            self.link.order(TimeRoll(sum(rolls_s) / len(rolls_s), len(rolls_s)), self._answered, self.refuse)

    def _answered(self, text: str) -> None:
        timed = self.link.snapshot.timed_roll
        if timed is None or timed.gm_m is None:
            self.say(text, "caution")
            return
        uncalibrated = f", {tr('uncalibrated')}" * (not timed.calibrated)
        word = translated(STATUS_WORDS[timed.status])
        self.say(f"{word}  {gm_words(timed.gm_m)}{uncalibrated}. {translated(timed.reason)}", timed.status)


def _face(area: Area, taps_s: tuple[float, ...]) -> RenderableType:
    rolls = len(taps_s) - 1
    period = f"{(taps_s[-1] - taps_s[0]) / rolls:.2f}" if rolls > 0 else "-.--"
    waiting = tr("timing…") if taps_s else tr("waiting for the first tap")
    count = tr("seconds a roll, over {rolls:d}", rolls=rolls) if rolls > 0 else waiting
    return Group(
        Text(translated(WARNING), f"bold {area.palette.caution}"),
        "",
        Align.center(Text("\n".join(big_text(period, area.width, 3)), area.palette.accent)),
        Align.center(Text(count, area.palette.dim)),
    )
