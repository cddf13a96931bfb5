"""The dialogs about the loading: the condition, a change to try, and the departure record."""

from collections.abc import Iterable
from functools import partial

from textual.containers import Horizontal
from textual.widget import Widget
from textual.widgets import Input, Label

from onboard.errors import InputError
from onboard.language import english, tr, translated
from onboard.loading.changes import CHANGES, AnyChange
from onboard.loading.departure import LONGEST_NAME
from onboard.loading.weights import float_with, weigh
from onboard.station.display import summary
from onboard.station.orders.kinds import AddChange, LogDeparture, SetLoading
from onboard.station.orders.loading import edited
from onboard.ui.dialogs.choice import Choice, Option
from onboard.ui.dialogs.dialog import Dialog
from onboard.ui.dialogs.form import Field, Form, Numbers
from onboard.ui.link import Link
from onboard.watch.shown import believed_gm


def condition(link: Link) -> Dialog:
    vessel, settings = link.vessel, link.snapshot.settings

    def draught() -> Dialog:
        fields = [Field("draught_m", tr("Mean draught, m"), settings.draught_m)]
        title = tr("Today's draught")
        return Form(link, title, "", fields, lambda form, typed: form.send(SetLoading(settings.condition, **typed)))

    options: list[Option] = []
    for each in vessel.conditions:
        name, gm_m = each.name, each.expected_gm_m
        options.append((tr("{name}, expected GM {gm:.2f} m", name=name, gm=gm_m) if gm_m else name, SetLoading(name)))
    options += [
        (tr("As in the vessel file, draught {draught:g} m", draught=vessel.hull.draught_m), SetLoading()),
        (tr("Type today's draught"), draught),
    ]
    names = [*(each.name for each in vessel.conditions), None]
    now = len(names) if settings.draught_m or settings.condition not in names else names.index(settings.condition)
    return Choice(link, tr("Loading"), tr("How is she loaded? It sets the GM that she needs."), options, now)


def what_if(link: Link) -> Dialog:
    """Return the choice of changes that can be tried on the Loading page."""
    options = [(translated(kind.title), partial(_change_form, link, kind)) for kind in CHANGES]
    return Choice(link, tr("What if"), tr("Try a change before you make it. The watch is not affected."), options)


def _change_form(link: Link, kind: type[AnyChange]) -> Dialog:
    fields = [
        Field(name, field.title or name, None if field.is_required() else field.default, field.is_required())
        for name, field in kind.numbers().items()
    ]
    if not _gm_is_known(link):
        fields.insert(0, Field("gm_m", english("Her GM before it, m"), link.typed_gm_m))

    def submit(form: Form, typed: Numbers) -> None:
        gm_m = typed.pop("gm_m", None)
        if gm_m is not None and not 0 < gm_m <= link.vessel.hull.beam_m:
            raise InputError(english("A GM of {gm:g} m cannot be hers: give it in metres.", gm=gm_m))
        trial = (*link.trial, AddChange(kind.of(**typed)))
        weigh(link.vessel, edited(link.vessel, link.snapshot.settings.entered, trial))  # so that the form can refuse it
        link.trial, link.typed_gm_m = trial, gm_m
        form.action_close()

    return Form(link, tr("What if: {change}", change=kind.title), "", fields, submit)


def _gm_is_known(link: Link) -> bool:
    snapshot = link.snapshot
    if believed_gm(summary.last_timed_roll(snapshot) or snapshot.assessment):
        return True
    try:
        return float_with(weigh(link.vessel, snapshot.settings.entered)).gm_m is not None
    except InputError:  # the page says why
        return True


class DepartureDialog(Dialog):
    def __init__(self, link: Link) -> None:
        loading = summary.loading_words(link.snapshot)
        intro = tr(
            "Her loading goes into the log, with its verdict and your name. Entered: {loading}.", loading=loading
        )
        super().__init__(link, tr("Departure"), intro, (("Enter", tr("Log the departure")),))
        self._checker = Input(link.checked_by or tr("Master"), compact=True, max_length=LONGEST_NAME, id="name")
        self._checker.cursor_blink = False

    def parts(self) -> Iterable[Widget]:
        yield Horizontal(Label(tr("Checked by"), markup=False), self._checker, classes="field")

    def on_mount(self) -> None:
        self.set_focus(self._checker)

    def on_input_submitted(self) -> None:
        self.link.checked_by = self._checker.value
        self.send(LogDeparture(self._checker.value))
