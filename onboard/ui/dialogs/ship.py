"""What the master says about the vessel: its list, what is put right, and when its roll misleads."""

from onboard.language import english, tr, translated
from onboard.station.orders.kinds import Declare, Order, SetGear, Suspend, ZeroList
from onboard.ui.dialogs.choice import Choice, Option
from onboard.ui.dialogs.dialog import Dialog
from onboard.ui.link import Link
from onboard.ui.words import side

STABILISERS, ALONGSIDE = english("stabilisers"), english("alongside")
DECLARATIONS = (
    english("She has been unloaded, or ballasted."),
    english("Her bilges and holds have been sounded, and are dry."),
    english("The ice has been cleared."),
    english("The sensor was at fault, and has been mended."),
)


def declaration(link: Link) -> Dialog:
    intro = tr(
        "Your word clears a danger or a warning, and goes into the log. Give it only for what has really been done. "
        "She is not OK again until her GM has been measured afresh."
    )
    options: list[Option] = [(translated(what), Declare(what)) for what in DECLARATIONS]
    # Enter alone must not clear a danger.
    return Choice(link, tr("Declare her put right"), intro, [(tr("Nothing has been done"), None), *options])


def suspension(link: Link) -> Dialog:
    settings = link.snapshot.settings
    why = next((each for each in (STABILISERS, ALONGSIDE) if each == settings.suspended), settings.suspended)
    resume: Order = Suspend(None) if why else SetGear(out=False)
    offered: list[tuple[Option, object]] = [
        ((tr("Resume: she rolls freely again"), resume), why or settings.gear_out),
        ((tr("Stabilisers or an anti-roll tank are working"), Suspend(STABILISERS)), why != STABILISERS),
        ((tr("Gear is out, or she is towing"), SetGear(out=True)), not settings.gear_out),
        ((tr("She is alongside or aground"), Suspend(ALONGSIDE)), why != ALONGSIDE),
    ]
    options = [option for option, applies in offered if applies]
    intro = tr("Her roll tells GM only when she rolls freely. While it is suspended there is no GM, and never an OK.")
    title = tr("GM is suspended: {why}", why=translated(why)) if why else tr("Suspend the GM")
    return Choice(link, title, intro, options)


def list_zero(link: Link) -> Dialog:
    intro = tr(
        "The list now reads {list}. Zero it only when the draught marks or a plumb line show her upright. "
        "Zeroing a real list hides it from the watch.",
        list=side(link.snapshot.assessment.list_deg),
    )
    options: list[Option] = [
        (tr("She is upright: zero the list"), ZeroList()),
        (tr("Go back to the sensor's own zero"), ZeroList(undo=True)),
    ]
    return Choice(link, tr("Zero the list"), intro, options)
