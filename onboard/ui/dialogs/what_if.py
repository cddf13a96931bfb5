"""Try a change of weights before making it."""

from functools import partial

from onboard.errors import InputError
from onboard.interval import Interval
from onboard.language import english, translated
from onboard.loading.calculation import Calculation, what_if
from onboard.loading.changes import CHANGES, AnyChange
from onboard.station.snapshot import Snapshot
from onboard.ui.dialogs.choice import Choice
from onboard.ui.dialogs.dialog import Dialog
from onboard.ui.dialogs.form import Field, Form, Numbers
from onboard.ui.link import Link
from onboard.vessel.loading import at_loading
from onboard.watch.names import STATUS_WORDS


def what_if_choice(link: Link) -> Dialog:
    options = [(translated(kind.title), partial(_form, link, kind)) for kind in CHANGES]
    return Choice(
        link, english("What if"), english("Try a change before you make it. The watch is not affected."), options
    )


def _form(link: Link, kind: type[AnyChange]) -> Dialog:
    snapshot = link.snapshot
    measured, settings = snapshot.assessment.gm_m, snapshot.settings
    fields = [
        Field(name, field.title or name, None if field.is_required() else field.default, field.is_required())
        for name, field in kind.numbers().items()
    ]
    if measured is None:
        fields.insert(0, Field("gm_m", english("Her GM before it, m")))

    def submit(form: Form, typed: Numbers) -> None:
        gm_m = measured.value if measured else typed.pop("gm_m")
        if not 0 < gm_m <= link.vessel.hull.beam_m:
            raise InputError(english("A GM of {gm:g} m cannot be hers: give it in metres.", gm=gm_m))
        change, vessel = kind.of(**typed), link.vessel

        def work() -> Calculation:
            loaded = at_loading(vessel, settings.condition, settings.draught_m)
            return what_if(loaded, gm_m, [change], measured.low if measured else None)

        def done(outcome: Calculation) -> None:
            status, reason = outcome.status, outcome.reason
            if status == "ok" and (doubt := _doubt(link.snapshot, measured)):
                status, reason = "caution", f"{reason} {doubt}"
            form.say(f"{translated(STATUS_WORDS[status])}  {translated(reason)}", status)

        form.say(english("Working…"))
        link.work(work, done, form.refuse)

    intro = english("No GM is measured now.")
    if measured:
        intro = english("From the measured GM of {gm:.2f} m, upright.", gm=measured.value)
    return Form(link, english("What if: {change}", change=kind.title.lower()), intro, fields, submit)


def _doubt(snapshot: Snapshot, measured: Interval | None) -> str | None:
    """Why the start of the sum, upright at that GM, may not be how she is now."""
    now = snapshot.assessment
    if "list" in now.alarms:
        return english("But that is from upright, and she has a list.")
    if "roll-changed" in now.alarms:
        return english("But water may be aboard, and that is not counted.")
    if measured is None:
        return None
    if now.gm_m is None or now.gm_m.value < measured.low:
        return english("But her GM has changed: open this form again.")
    # Too little GM, or a GM that may be, is already in the sum. Ballast must be able to show that it cures it.
    if now.status == "unknown" or now.gm_age_s > 0 or "gm-falling" in now.alarms:
        return english("But her present GM is not sure.")
    if now.gm_m.low >= now.required_gm_m and any(doubt.about != "limit" for doubt in now.doubts):
        return english("But the watch doubts her present GM, or her loading.")
    return None
