"""The harbour roll test, step by step, and the calibration that it can end in."""

from collections.abc import Iterable
from typing import ClassVar

from textual.binding import Binding, BindingType
from textual.widget import Widget

from onboard.errors import InputError
from onboard.estimator.calibration import inclining_gm
from onboard.language import english, tr, translated
from onboard.station.orders.kinds import Calibrate, FindRollTest
from onboard.ui.dialogs.choice import Choice
from onboard.ui.dialogs.dialog import Dialog
from onboard.ui.dialogs.form import Field, Form, Numbers
from onboard.ui.draw.plots import roll_trace
from onboard.ui.link import Link
from onboard.ui.pane import Pane
from onboard.vessel.loading import at_loading

STEPS = (
    english("Lie in flat water, with slack moorings and clear of the quay."),
    english("Set her rolling: crew cross the deck in time, or swing a weight."),
    english("Stop, stand still amidships, and let five or more rolls die away."),
    english("Do it three times within ten minutes, then press Enter."),
)
INCLINING_HEELS_DEG = (0.5, 7.0)


class RollTestDialog(Dialog):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("enter", "find"), Binding("c,C", "calibrate", priority=True)]
    DEFAULT_CLASSES = "large"

    def __init__(self, link: Link) -> None:
        steps = "\n".join(f"{number}. {translated(step)}" for number, step in enumerate(STEPS, 1))
        super().__init__(
            link, tr("Harbour roll test"), steps, (("Enter", tr("Find the period")), ("c", tr("Calibrate")))
        )
        self._trace, self._found = Pane(classes="chart"), False

    def parts(self) -> Iterable[Widget]:
        return (self._trace,)

    def show(self) -> None:
        super().show()
        self._trace.show(roll_trace, self.link.snapshot.instruments.roll_trace_deg)

    def action_find(self) -> None:
        self._found = False
        self.say(tr("Working…"))
        self.link.order(FindRollTest(), self._answered, self.refuse)

    async def action_calibrate(self) -> None:
        if self._found:
            await self.app.switch_screen(_calibration(self.link))
        else:
            self.refuse(tr("Find her period first: roll her, then press Enter."))

    def _answered(self, text: str) -> None:
        test = self.link.snapshot.roll_test
        self._found = test is not None
        if test is None:
            self.say(text, "caution")
            return
        period = test.period_s
        found = tr(
            "Period {period:.2f} s ({low:.2f} to {high:.2f}). Free rolls found: {count:d}.",
            period=period.value,
            low=period.low,
            high=period.high,
            count=test.decays,
        )
        sentences = (found, *map(translated, test.notes), tr("If you know her GM now, press c."))
        self.say(" ".join(sentences), "caution" if test.notes else "ok")


def _calibration(link: Link) -> Dialog:
    def known() -> Dialog:
        fields = [Field("gm_m", tr("Her GM now, corrected for free surface, m"))]
        return Form(link, tr("Calibrate"), "", fields, lambda form, typed: form.send(Calibrate(**typed)))

    def from_inclining(form: Form, typed: Numbers) -> None:
        low, high = INCLINING_HEELS_DEG
        if not low <= typed["heel_deg"] <= high:
            raise InputError(tr("An inclining needs a heel of {low:g} to {high:g}°.", low=low, high=high))
        settings = link.snapshot.settings
        displacement_t = at_loading(link.vessel, settings.condition, settings.draught_m).displacement_t
        form.send(Calibrate(round(inclining_gm(displacement_t, **typed), 3)))

    def inclined() -> Dialog:
        fields = (
            Field("weight_t", tr("Weight moved, t")),
            Field("distance_m", tr("Distance across the deck, m")),
            Field("heel_deg", tr("Change of heel, degrees")),
        )
        return Form(link, tr("Calibrate by inclining"), tr("Set today's loading first."), fields, from_inclining)

    intro = tr("This writes her roll coefficient into the vessel file. Every later GM rests on the one you give now.")
    options = (
        (tr("I know her GM, from the booklet"), known),
        (tr("I have inclined her with a known weight"), inclined),
    )
    return Choice(link, tr("Calibrate"), intro, options)
