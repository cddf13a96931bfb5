"""GM as the roll shows it now, or the reason that it does not."""

from dataclasses import replace
from typing import Any

from onboard.estimator.belief import SHARP_RATIO, Belief, period_grid
from onboard.estimator.episodes import sustained_rms_deg
from onboard.estimator.estimate import Estimate
from onboard.estimator.gm import SMALL_SHIP_LENGTH_M, period_from_gm
from onboard.estimator.gridded_signal import GRID_HZ
from onboard.estimator.lookout import GLANCE_EVERY_S
from onboard.estimator.motions import WINDOW_S
from onboard.estimator.sway import Height
from onboard.estimator.tracker import LEAST_RECORD_S, PeriodTracker
from onboard.language import english
from onboard.units import Array
from onboard.vessel.model import Vessel
from onboard.watch.evidence import evidence
from onboard.watch.gm_alarms import LOOK_FOR, gm_falling_alarm, roll_changed_alarm
from onboard.watch.heel import Heel
from onboard.watch.measurement import CANNOT_TELL, Blind, Measurement, from_belief
from onboard.watch.sensor_faults import SAMPLES_A_ROLL, too_slow
from onboard.watch.signals import Signals
from onboard.watch.view import Alarm, Evidence

LOWEST_GM_M = 0.015
HIGHEST_GM_BEAMS = 0.6  # a loaded barge
USUAL_GM_BEAMS = 0.25  # few hulls are stiffer
SHORTEST_PERIOD_S = 1.2
CALM_RMS_DEG = 0.06
STOPPED_SHARE = 0.06  # of the window's rms
SLOW_HEEL_GM_M, SLOW_HEEL_PERIOD_S = 0.025, 20.0
# With this little GM she would roll more than this, or else show a clear resonance.
SUSPECT_GM_BEAMS, SUSPECT_PERIOD_S, SUSPECT_RMS_DEG = 0.02, 15.0, 3.0
NO_PEAK_DAMPING = 0.16
SLIGHT_RMS_DEG = 0.5  # an ambiguous roll as small as this is no evidence of danger
# A few ambiguous minutes often show a well damped boat as tender, so they must show her far below her limit.
BRIEF_S, BRIEF_HOPE = 600.0, 2.0
# A boat rolls at the waves' own periods, so a blunt fit is misled more often than its interval says.
BOAT_LENGTH_M, WELL_DAMPED = 50.0, 0.08
BOAT_HOPE, USUAL_HOPE = 0.01, 0.1
TENDER = 1.15  # times the required GM: under this she was hardly OK
LONG_TURN_S = 150.0  # after this, what was measured before it is no longer news
SWELL_PERIOD_S, SWELL_RMS_DEG = 15.0, 0.6

_LISTENING = Blind(english("Listening to her roll. The first GM takes a few minutes."), holds=True)
_CALM = Blind(english("Too calm to tell: she is hardly rolling. In harbour, make a roll test."), holds=True)
_STOPPED = Blind(
    english("The rolling has stopped. If she is still moving, the sensor is stuck: restart it."), holds=True
)
_NOISE = Blind(
    english("Too calm to tell, or her roll is lost in the sensor's noise or gaps. Check the sensor."), holds=True
)
_TURNING = Blind(english("Her turns heel her more than the sea rolls her. Hold a steady course."), holds=True)
_SLOW_HEEL = Blind(
    english(
        "She only heels slowly, as in turns or gusts. Hold a steady course. "
        "If she is sluggish and hangs at each side, GM may be nearly gone."
    )
)
_MAY_BE_SWELL = english(
    "So small a roll may be the swell's period, not hers, and GM far lower. Connect pitch, or alter course."
)
_MAY_BE_WATER = english("Her roll hints at loose water aboard, which hides a loss of GM. Check the bilges and holds.")
_MAY_HAVE_FALLEN = english("Her roll seems slower than before: GM may have fallen.")
_MAY_HAVE_CHANGED = english("Her roll has changed, and it may not be the sea.")
_REGULAR_WAVES = english("She rolls too evenly: this is the waves' period, not hers. Alter course or speed.")


class Gauge:
    def __init__(self, vessel: Vessel, signals: Signals) -> None:
        self._signals, beam_m = signals, vessel.hull.beam_m
        shortest_s = max(period_from_gm(vessel, HIGHEST_GM_BEAMS * beam_m), SHORTEST_PERIOD_S)
        periods_s = period_grid(shortest_s, max(period_from_gm(vessel, LOWEST_GM_M), 4 * shortest_s))
        open_minded = Belief.open_minded(periods_s, period_from_gm(vessel, USUAL_GM_BEAMS * beam_m))
        self.tracker = PeriodTracker(signals, open_minded, vessel.hull)
        self._measured: tuple[Estimate, Vessel, Measurement | Blind] | None = None

    @property
    def start_s(self) -> float:
        """No roll from before this is used."""
        return self.tracker.start_s

    def restart(self, time_s: float) -> None:
        """The roll up to then is not to be used, and she may have changed unseen."""
        self.tracker.restart(time_s)

    def declare_change(self) -> None:
        """The master has changed her on purpose, so what follows is not compared with what came before."""
        self.tracker.declare_change(max(self._signals.roll.last_s, 0.0))

    def memory(self, now_s: float) -> dict[str, Any]:
        """What a later watch should know of her, as a few kB of JSON, timed from now."""
        height = self.tracker.height_at(now_s)
        learnt = {"height": height and [height.mean_m, height.error_m], "water": self.tracker.water.found}
        return self.tracker.history.memory(now_s) | learnt

    def recall(self, memory: dict[str, Any], then_s: float) -> None:
        """Take up a `memory` that was made at `then_s`. It may lack any key."""
        self.tracker.history.recall(memory, then_s)
        self.tracker.water.found = bool(memory.get("water"))
        if height := memory.get("height"):
            now_s = max(self._signals.roll.last_s, 0.0)
            self.tracker.tell_height(Height(*height), now_s, reloaded=now_s - then_s > WINDOW_S)

    def accept_remedy(self, vessel: Vessel, required_gm_m: float, now_s: float) -> None:
        """Nobody need declare that a tender ship was put right. In a sound one, even a great rise may be water."""
        tracker = self.tracker
        if tracker.history.rise and tracker.estimate and tracker.looks_dry(now_s):
            tracker.history.accept_remedy(tracker.estimate, period_from_gm(vessel, TENDER * required_gm_m), now_s)

    def alarms(self) -> list[Alarm]:
        """Those that come of comparing her with what she was. They are asked for after each measurement."""
        history = self.tracker.history
        fall, rise = (shift if shift and shift.sure else None for shift in (history.fall, history.rise))
        alarms = [gm_falling_alarm(fall)] if fall else []
        if rise or self.tracker.water.found:
            alarms.append(roll_changed_alarm(rise))
        return alarms

    def evidence(self) -> Evidence | None:
        return evidence(self.tracker.estimate) if self.tracker.estimate else None

    def read(self, vessel: Vessel, heel: Heel | None, now_s: float, final: bool) -> Measurement | Blind:
        """`final` asks for a fit to the very last sample."""
        if heel is None:
            return _LISTENING
        # The window may be full of good rolling that has since stopped, as when a sensor sticks but for its noise.
        stopped_deg = STOPPED_SHARE * self.tracker.estimate.spectra.roll_rms_deg if self.tracker.estimate else 0.0
        if heel.rms_deg < max(CALM_RMS_DEG, stopped_deg):
            self.tracker.restart(now_s)
            return _CALM
        if heel.latest_rms_deg < stopped_deg:
            return _STOPPED

        self.tracker.update(now_s, force=final)
        estimate, turns = self.tracker.estimate, self.tracker.observer.turns
        if turns and (estimate is None or turns[-1][0] + LONG_TURN_S < now_s < turns[-1][1] + GLANCE_EVERY_S + 10):
            return _TURNING
        if estimate is None:
            return _LISTENING if now_s - self.tracker.start_s < LEAST_RECORD_S + 30 else _NOISE
        if estimate.belief.interval_s.value * self._signals.roll.rate_hz < SAMPLES_A_ROLL:
            return Blind(too_slow(self._signals.roll.rate_hz), of_signal=True)
        if not (self._measured and self._measured[0] is estimate and self._measured[1] is vessel):
            roll_deg = self.tracker.observer.roll_deg(self.tracker.window_start_s(now_s), now_s)
            self._measured = estimate, vessel, _measure(vessel, estimate, roll_deg, heel)
        measured, hint = self._measured[2], self._hint(now_s)
        return replace(measured, warning=hint) if hint and isinstance(measured, Measurement) else measured

    def _hint(self, now_s: float) -> str | None:
        """A sign that is too weak for an alarm."""
        fall, rise = self.tracker.history.fall, self.tracker.history.rise
        if now_s < self.tracker.water.suspect_until_s or (rise and not rise.sure):
            return _MAY_BE_WATER
        if fall and not fall.sure:
            return f"{_MAY_HAVE_FALLEN} {LOOK_FOR}"
        return f"{_MAY_HAVE_CHANGED} {LOOK_FOR}" if now_s < self.tracker.history.unexplained_until_s else None


def _measure(vessel: Vessel, estimate: Estimate, roll_deg: Array, heel: Heel) -> Measurement | Blind:
    if _is_slow_heel(vessel, estimate):
        return _SLOW_HEEL
    brief = len(roll_deg) < BRIEF_S * GRID_HZ
    measured = from_belief(vessel, estimate.belief, roll_deg, _hope(vessel, estimate, heel, brief))
    slight = measured.ambiguous and min(estimate.spectra.roll_rms_deg, sustained_rms_deg(roll_deg)) < SLIGHT_RMS_DEG
    if measured.ambiguous and brief:
        measured = replace(measured, hopeful_gm_m=BRIEF_HOPE * measured.hopeful_gm_m)
    guess = slight or (estimate.faint and measured.blunt) or estimate.steady_line
    return replace(measured, warning=_warning(vessel, estimate, brief and measured.blunt), guess=guess)


def _hope(vessel: Vessel, estimate: Estimate, heel: Heel, brief: bool) -> float:
    """A blunt fit is a danger once the chance of enough GM is below this. A list is a second sign of one."""
    damped_and_ungauged = estimate.belief.damping_ratio > WELL_DAMPED and estimate.ungauged
    easily_misled = vessel.hull.length_m < BOAT_LENGTH_M and (brief or damped_and_ungauged)
    return BOAT_HOPE if easily_misled and heel.lean_deg < vessel.alarms.list_deg else USUAL_HOPE


def _is_slow_heel(vessel: Vessel, estimate: Estimate) -> bool:
    """Heel from turns, thrusters and gusts can pass for the resonance of a ship with almost no GM."""
    belief, rms_deg = estimate.belief, estimate.spectra.roll_rms_deg
    period_s = belief.interval_s.value
    if period_s > max(SLOW_HEEL_PERIOD_S, period_from_gm(vessel, SLOW_HEEL_GM_M)):
        return True
    if period_s < max(SUSPECT_PERIOD_S, period_from_gm(vessel, SUSPECT_GM_BEAMS * vessel.hull.beam_m)):
        return False
    clear = belief.spread <= SHARP_RATIO and belief.damping_ratio < NO_PEAK_DAMPING and rms_deg > SLIGHT_RMS_DEG
    return rms_deg < SUSPECT_RMS_DEG and not clear


def _warning(vessel: Vessel, estimate: Estimate, brief_and_blunt: bool) -> str | None:
    """Why the period may be the waves'. With no wave gauge, they can pass for the resonance of a large ship."""
    if estimate.steady_line:
        return _REGULAR_WAVES
    large_and_ungauged = vessel.hull.length_m >= SMALL_SHIP_LENGTH_M and estimate.ungauged
    if not large_and_ungauged or estimate.belief.interval_s.value >= SWELL_PERIOD_S:
        return None
    if estimate.spectra.roll_rms_deg < SWELL_RMS_DEG:  # at her own resonance she would roll more
        return _MAY_BE_SWELL
    return CANNOT_TELL if brief_and_blunt else None
