"""Carries out the orders about what is aboard: a change of loading, and the departure record."""

from collections.abc import Iterable
from dataclasses import replace

from pydantic import TypeAdapter

from onboard.errors import InputError
from onboard.language import Message, english, joined
from onboard.loading.contents import Loading, compartment_named, masses_t, with_typed_amount
from onboard.loading.departure import Departure, departure_record
from onboard.loading.weights import MeasuredGm
from onboard.station.logged_watch import LoggedWatch
from onboard.station.orders import kinds as orders
from onboard.vessel.model import Vessel
from onboard.watch.names import STATUS_WORDS, VESSEL_ALARMS, Status
from onboard.watch.shown import believed_gm

_LOADING_LOST = english("The last loading is not known. Choose it first, with l on the bridge screen.")


def edited(vessel: Vessel, loading: Loading, edits: Iterable[orders.LoadingEdit]) -> Loading:
    """Return the loading after the edits, or raise InputError."""
    for edit in edits:
        match edit:
            case orders.SetAmount(name, amount):
                loading = with_typed_amount(vessel, loading, name, amount)
            case orders.SetIce(kg_m2):
                loading = loading.with_ice(kg_m2)
            case orders.AddChange(change):
                loading = loading.with_change(change)
            case orders.RemoveChange(change) if change in loading.contents.changes:
                loading = loading.without_change(loading.contents.changes.index(change))
    return loading


def change_loading(logged: LoggedWatch, edits: tuple[orders.LoadingEdit, ...]) -> Message:
    vessel, settings = logged.vessel, logged.watch.settings
    if settings.loading_lost:  # a change to an unknown loading would pass for a known one
        raise InputError(_LOADING_LOST)
    loading = edited(vessel, settings.entered, edits)
    logged.watch.apply(settings.with_entered(loading, logged.journal.utc_s))
    logged.answers.timed_roll = None
    said = joined(_described(vessel, loading, edit) for edit in edits)
    if loading.contents.amounts and not (loading.condition or settings.contents.amounts) and vessel.conditions:
        said = joined([said, english("No condition is chosen, so every other tank and space counts as empty.")])
    return logged.log_settings(said or english("The loading is confirmed as it stands."))


def log_departure(logged: LoggedWatch, checked_by: str) -> Message:
    """Log the loading, its verdict and who checked it. The verdict is never kinder than the watch's."""
    from onboard.loading.pages import departure_page  # most watches need not carry the templates

    settings, now, journal = logged.watch.settings, logged.assessment, logged.journal
    if not checked_by.strip():
        raise InputError(english("Say who has checked her loading."))
    if settings.loading_lost:
        raise InputError(_LOADING_LOST)
    measured = MeasuredGm(settings.entered, gm_m) if (gm_m := believed_gm(now)) else None
    record = departure_record(logged.vessel, settings.entered, checked_by, journal.utc_s, measured)
    record = replace(record, simulated=journal.simulated)
    if record.status != "danger" and not VESSEL_ALARMS.isdisjoint(now.alarms):
        failing = now.status == Status.DANGER
        record = replace(
            record, status="danger" if failing else "caution", passed=False if failing else None, reason=now.reason
        )
    text = english(
        "Departure logged, checked by {name}: GM {gm:.2f} m, needs {needed:.2f} m.",
        name=record.checked_by,
        gm=record.figures.gm_m.value,
        needed=record.figures.required_gm_m,
    )
    if record.status != "ok":
        text = joined([text, joined([STATUS_WORDS[record.status], record.reason], ": ")])
    logged.watch.apply(replace(settings, entered_utc_s=journal.utc_s, loading_chosen=True))
    as_json = TypeAdapter(Departure).dump_python(record, mode="json")
    journal.event("departure", text, checked_by=record.checked_by, status=record.status, record=as_json)
    if not (journal.recorder and journal.writing):
        return text
    file = journal.recorder.path.with_name(f"{journal.recorder.path.name}.departure.html")
    try:
        file.write_text(departure_page(record), encoding="utf-8")
    except OSError as error:
        return joined([text, english("Its page could not be written ({name}).", name=error.strerror)])
    return joined([text, english("To print it, open {name}", name=file)])


def _described(vessel: Vessel, loading: Loading, edit: orders.LoadingEdit) -> Message:
    match edit:
        case orders.SetAmount(name, amount):
            name = compartment_named(vessel, name).name
            mass_t = masses_t(vessel, loading.condition, loading.contents)[name]
            return english(
                "{name}: {amount_name}, now {mass:.1f} t.", name=name, amount_name=amount.strip(), mass=mass_t
            )
        case orders.SetIce(kg_m2):
            return english("Ice on deck: {ice:g} kg/m².", ice=kg_m2)
        case orders.AddChange(change):
            return english("Added to her loading: {change}.", change=change.described)
        case orders.RemoveChange(change):
            return english("Taken off her loading: {change}.", change=change.described)
