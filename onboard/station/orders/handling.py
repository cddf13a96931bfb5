"""Carries out the master's orders, and logs them."""

import time
from dataclasses import replace
from typing import assert_never

from drivers.feed import Feed
from onboard.advisor.wording import sea_words
from onboard.errors import InputError
from onboard.estimator.calibration import calibrate
from onboard.files.calibration import write_calibration
from onboard.files.vessel_file import load_vessel
from onboard.language import Message, english, joined
from onboard.seakeeping.sea import Sea, sea_from_beaufort
from onboard.station.logged_watch import LoggedWatch
from onboard.station.orders import kinds as orders
from onboard.station.orders.loading import change_loading, log_departure
from onboard.station.orders.pairing import Pairing
from onboard.watch.names import STATUS_WORDS, VESSEL_ALARMS, alarm_words
from onboard.watch.sensors.sensor_check import finding, turn_deg
from onboard.watch.settings import Settings

_PUT_DOWN_S = 15.0  # after the sensor check, the time to set the vessel or the sensor upright again


def carry_out(logged: LoggedWatch, order: orders.Order, feed: Feed | None, pairing: Pairing | None) -> Message:
    """Carry out an order and return what was done. InputError says why not, and then nothing has changed."""
    watch, settings = logged.watch, logged.watch.settings
    match order:
        case orders.Acknowledge():
            return _acknowledge(logged, order)
        case orders.Declare(what):
            return _declare(logged, what)
        case orders.SetLoading(condition, draught_m):
            settings = settings.with_loading(condition, draught_m, logged.journal.utc_s)
            text = english("Loading: {name}.", name=settings.loading)
            return _apply(logged, text if settings.loading else english("Loading: as in the vessel file."), settings)
        case orders.SetAmount():
            return change_loading(logged, (order,))
        case orders.ChangeLoading(edits):
            return change_loading(logged, edits)
        case orders.LogDeparture(checked_by):
            return log_departure(logged, checked_by)
        case orders.Suspend(why):
            text = english("GM suspended: {why}.", why=why) if why else english("GM resumed.")
            return _apply(logged, text, replace(settings, suspended=why or None))
        case orders.SetGear(out):
            text = english("Gear out.") if out else english("Gear in. Her GM is measured again.")
            return _apply(logged, text, replace(settings, gear_out=out))
        case orders.UnpairPhones():
            if pairing:
                pairing.revoke()
            return logged.log_settings(english("Every phone has been unpaired."))
        case orders.ZeroList(undo):
            if (zero_deg := 0.0 if undo else watch.zeroed_list_deg()) is None:
                raise InputError(english("There is no steady list to zero yet. Wait a minute or two."))
            text = english("List zeroed: upright is now {angle:+.1f}° on the sensor.", angle=zero_deg)
            return _apply(logged, text, replace(settings, list_zero_deg=zero_deg))
        case orders.CheckSensor(heeled):
            return _check_sensor(logged, heeled, feed)
        case orders.SetSea(sea):
            return _set_sea(logged, sea)
        case orders.SetBeaufort(force, from_deg):
            swell = logged.passage.sea.swell if logged.passage.sea else None
            return _set_sea(logged, replace(sea_from_beaufort(force, from_deg), swell=swell))
        case orders.SetCourse():
            return _set_course(logged, order)
        case orders.ShowEvidence():
            logged.answers.evidence = watch.evidence()
            if logged.answers.evidence:
                return english("These are the spectra now.")
            return english("There is not enough roll yet for a spectrum.")
        case orders.FindRollTest():
            return _find_roll_test(logged)
        case orders.TimeRoll(period_s, cycles):
            return _time_roll(logged, period_s, cycles)
        case orders.Calibrate(gm_m):
            return _calibrate(logged, gm_m)
        case orders.EndWatch():
            if feed:
                feed.stop()
            return english("The watch has ended.")
        case _:
            assert_never(order)


def _acknowledge(logged: LoggedWatch, order: orders.Acknowledge) -> Message:
    ringing = [alarm for alarm in logged.watch.alarms if not alarm.acknowledged and order.alarm in (None, alarm.name)]
    names = [each.name for each in ringing if order.seen is None or f"{each.name}:{each.severity}" in order.seen]
    if not names:
        return english("There is no alarm to acknowledge.")
    for name in names:
        logged.watch.acknowledge(name)
    text = english("Acknowledged: {alarms}.", alarms=joined(map(alarm_words, names), ", "))
    logged.journal.event("acknowledge", text, alarms=names)
    return text


def _declare(logged: LoggedWatch, what: Message) -> Message:
    if not what.strip():
        raise InputError(english("Say what has been done to her."))
    cleared = [alarm.name for alarm in logged.watch.alarms if alarm.name in VESSEL_ALARMS]
    logged.watch.start_afresh()
    logged.answers.timed_roll = None
    text = joined([english("The master declares:"), what, english("Her GM will be measured afresh.")])
    logged.journal.event("declared", text, alarms=cleared)
    return text


def _apply(logged: LoggedWatch, text: Message, settings: Settings) -> Message:
    logged.watch.apply(settings)
    logged.answers.timed_roll = None
    return logged.log_settings(text)


def _check_sensor(logged: LoggedWatch, heeled: bool, feed: Feed | None) -> Message:
    if feed is None or feed.replayed or logged.journal.simulated:
        raise InputError(english("The sensor check needs a real sensor on a live link."))
    now, upright, mount = logged.attitude.mean(), logged.answers.upright, feed.mounting()
    if not heeled or upright is None:
        logged.answers.upright = now
        return english("Now heel her, or tip the sensor, to starboard, and hold it there.")
    turned_deg = turn_deg(upright, now, mount.invert_roll)
    feed.remount((mount.mount_deg + turned_deg) % 360, mount.invert_roll)
    logged.answers.upright = None
    logged.handover.note(mount_given=logged.handover.remembered.mount_given or mount, mount_found=feed.mounting())
    logged.watch.sensor_was_moved(_PUT_DOWN_S, turned=bool(turned_deg))
    zero_deg = 0.0 if turned_deg else logged.watch.settings.list_zero_deg
    return _apply(logged, finding(turned_deg), replace(logged.watch.settings, list_zero_deg=zero_deg))


def _set_sea(logged: LoggedWatch, sea: Sea | None) -> Message:
    logged.passage = replace(logged.passage, sea=sea, sea_entered_utc_s=time.time() if sea else None)
    logged.watch.set_sea(sea)
    return logged.log_settings(english("Sea: {sea}.", sea=sea_words(sea)) if sea else english("Sea: none given."))


def _set_course(logged: LoggedWatch, order: orders.SetCourse) -> Message:
    course_deg = order.course_deg
    if course_deg is not None and not 0 <= course_deg <= 360:
        raise InputError(english("A course of {course:g}° is impossible: give 0 to 360°.", course=course_deg))
    logged.passage = replace(logged.passage, course_deg=course_deg, goal=order.goal)
    course = english("the present heading") if course_deg is None else f"{course_deg:03.0f}°"
    if order.goal == "fuel":
        return logged.log_settings(english("Wanted course: {course}, saving fuel.", course=course))
    return logged.log_settings(english("Wanted course: {course}, saving time.", course=course))


def _find_roll_test(logged: LoggedWatch) -> Message:
    test = logged.answers.roll_test = logged.watch.roll_test()
    if not test:
        return english("No free roll was found. Set her rolling, let her go, and wait for five rolls.")
    return english("Free roll: a period of {period:.2f} s.", period=test.period_s.value)


def _time_roll(logged: LoggedWatch, period_s: float, cycles: int) -> Message:
    timed = logged.answers.timed_roll = replace(logged.watch.timed_roll(period_s, cycles), utc_s=logged.journal.utc_s)
    assert timed.gm_m
    text = english(
        "Timed roll of {period:.2f} s, over {rolls:d}: GM {gm:.2f} m ({low:.2f} to {high:.2f}), {status}.",
        period=period_s,
        rolls=cycles,
        gm=timed.gm_m.value,
        low=timed.gm_m.low,
        high=timed.gm_m.high,
        status=STATUS_WORDS[timed.status],
    )
    logged.journal.event("timed-roll", text, assessment=timed.to_json())
    logged.advise()
    return text


def _calibrate(logged: LoggedWatch, gm_m: float) -> Message:
    if logged.journal.simulated:
        raise InputError(english("This roll is simulated, so it cannot calibrate a real vessel."))
    if not logged.answers.roll_test:
        raise InputError(english("Make a roll test first: a calibration needs the period of a free roll."))
    roll = calibrate(logged.watch.vessel, gm_m, logged.answers.roll_test.period_s)
    write_calibration(logged.vessel_file, roll)
    logged.take_up(load_vessel(str(logged.vessel_file)))
    text = english("Calibrated at a GM of {gm:g} m: roll coefficient {value:.3f}.", gm=gm_m, value=roll.coefficient)
    logged.journal.event("calibration", text, roll=roll.model_dump())
    return text
