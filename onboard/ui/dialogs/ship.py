"""What the master says about the ship: her loading, her list, and when her roll cannot be trusted."""

from onboard.station.orders import SetLoading, Suspend, ZeroList
from onboard.ui.dialogs.choice import Choice, Option
from onboard.ui.dialogs.dialog import Dialog
from onboard.ui.dialogs.form import Field, Form
from onboard.ui.link import Link
from onboard.ui.words import side

SUSPENSIONS = {
    "stabilisers": "Stabilisers or an anti-roll tank are working",
    "gear out": "Gear is out, or she is towing",
    "alongside": "She is alongside or aground",
}


def loading(link: Link) -> Dialog:
    vessel, settings = link.vessel, link.snapshot.settings

    def draught() -> Dialog:
        fields = [Field("draught_m", "Mean draught, m", settings.draught_m)]
        return Form(
            link, "Today's draught", "", fields, lambda form, typed: form.send(SetLoading(settings.condition, **typed))
        )

    options: list[Option] = []
    for condition in vessel.conditions:
        expected = f", expected GM {condition.expected_gm_m:.2f} m" if condition.expected_gm_m else ""
        options.append((f"{condition.name}{expected}", SetLoading(condition.name)))
    options += [
        (f"As in the vessel file, draught {vessel.hull.draught_m:g} m", SetLoading()),
        ("Type today's draught", draught),
    ]
    names = [*(condition.name for condition in vessel.conditions), None]
    now = len(names) if settings.draught_m or settings.condition not in names else names.index(settings.condition)
    return Choice(link, "Loading", "How is she loaded? It sets the GM that she needs.", options, now)


def suspension(link: Link) -> Dialog:
    why = link.snapshot.settings.suspended
    options: list[Option] = [("Resume: she rolls freely again", Suspend(None))] if why else []
    options += [(words, Suspend(name)) for name, words in SUSPENSIONS.items() if name != why]
    intro = "Her roll tells GM only when she rolls freely. While it is suspended there is no GM, and never an OK."
    return Choice(link, f"GM is suspended: {why}" if why else "Suspend the GM", intro, options)


def list_zero(link: Link) -> Dialog:
    intro = (
        f"The list now reads {side(link.snapshot.assessment.list_deg)}. Zero it only when the draught marks or a plumb "
        "line show her upright. Zeroing a real list hides it from the watch."
    )
    options: list[Option] = [
        ("She is upright: zero the list", ZeroList()),
        ("Go back to the sensor's own zero", ZeroList(undo=True)),
    ]
    return Choice(link, "Zero the list", intro, options)
