"""All that the screen shows, as plain data that can cross to another process."""

from dataclasses import dataclass, field, replace
from typing import Literal, Protocol

from drivers.health.source_health import SourceHealth
from onboard.estimator.roll_test import RollTest
from onboard.language import Message, english, joined, verbatim
from onboard.logbook.record import LogEntry
from onboard.logbook.trend import TrendPoint
from onboard.station.advice import AdviceView
from onboard.station.display.to_do import Task
from onboard.station.orders.kinds import BRIDGE, Order, Origin, Passage
from onboard.station.passage_folder import PlanView
from onboard.uplink.broker import ShoreState
from onboard.vessel.model import Vessel
from onboard.watch.assessment import Alarm, Assessment, Doubt, Evidence, Instruments
from onboard.watch.names import VESSEL_ALARMS, AlarmName, Ground, Status
from onboard.watch.settings import Settings

# "finished": a replay has reached its end, and the assessment is its last.
# "stopped": the watch has died, stalled or cannot be reached; the assessment says so, and is `unknown` at best.
State = Literal["watching", "no-source", "finished", "stopped"]

WATCH_STOPPED = AlarmName.WATCH_STOPPED
UNANSWERED = english("The watch does not answer: nothing is watching stability. Start rollwatch again.")
_NOT_CLEARED = english("She was in danger, and that has not been cleared.")
_NOTHING = verbatim("")


@dataclass(frozen=True)
class Snapshot:
    state: State
    assessment: Assessment  # `unknown`, with the reason, until the watch has given one
    alarms: tuple[Alarm, ...] = ()  # gravest first
    instruments: Instruments = field(default_factory=Instruments)
    trend: tuple[TrendPoint, ...] = ()  # the last six hours, oldest first; the last point is the present
    sources: tuple[SourceHealth, ...] = ()
    replayed: bool = False  # the readings come from a file, not from the sea
    shore: ShoreState | None = None  # None with no uplink
    logbook: Message = _NOTHING  # where the log is kept, or why none is
    log: tuple[LogEntry, ...] = ()  # recent alarms, acknowledgements and changes, oldest first
    settings: Settings = field(default_factory=Settings)
    passage: Passage = field(default_factory=Passage)
    advice: AdviceView | None = None
    plan: PlanView | None = None
    evidence: Evidence | None = None  # these three are the answers to the last orders that asked for them
    roll_test: RollTest | None = None
    timed_roll: Assessment | None = None
    to_do: tuple[Task, ...] = ()
    repeater_url: str = ""
    pairing_secret: str = ""  # for the QR code on the screen, and never for a page or the log
    caption: Message | None = None  # what is happening in the demo
    utc_s: float = field(default=0.0, compare=False)  # by the log's clock
    vessel_revision: int = 0  # changes whenever `WatchAccess.vessel` may have, as after a calibration

    def stopped(self, why: Message, acknowledged: bool) -> "Snapshot":
        """Return what may still be shown of a stopped watch: its history and the vessel's alarms."""
        alarm = Alarm(WATCH_STOPPED, Status.DANGER, why, acknowledged)
        standing = tuple(
            replace(each, acknowledged=each.acknowledged or acknowledged)
            for each in self.alarms
            if each.name in VESSEL_ALARMS
        )
        status = Status(standing[0].severity) if standing else Status.UNKNOWN
        if standing:
            uncleared = _NOT_CLEARED if status == Status.DANGER else english("A warning has not been cleared.")
            why = joined([why, uncleared, standing[0].text])
        assessment = replace(
            self.assessment,
            status=status,
            reason=why,
            alarms=tuple(each.name for each in (alarm, *standing)),
            period_s=None,
            gm_m=None,
            list_deg=None,
            roll_rms_deg=None,
            gm_age_s=0.0,
            notes=(),
            doubts=(Doubt(Ground.SIGNAL, alarm.text, Status.UNKNOWN),),
            sea=None,
            witnesses=(),
            gm_trusted=False,
            heel_deg=None,
            safe_lift_t=None,
            acknowledged=False,
            danger_age_s=max(self.assessment.danger_age_s, 1.0) if status == Status.DANGER else 0.0,
        )
        return replace(
            self,
            state="stopped",
            assessment=assessment,
            alarms=(alarm, *standing),
            instruments=Instruments(),
            sources=(),
            shore=None,
            advice=None,
            plan=None,
            evidence=None,
        )


class WatchAccess(Protocol):
    """All that a screen may know of a watch, whether it runs in this process or another."""

    @property
    def vessel(self) -> Vessel:
        """The vessel as its file describes it. `Snapshot.settings` has today's loading."""

    def snapshot(self) -> Snapshot:
        """The present state. It never raises, and returns within a moment even if the watch has stalled."""

    def order(self, order: Order, origin: Origin = BRIDGE) -> Message:
        """Carry out an order and say what was done; the next snapshot shows it. InputError says why not.

        It may take a second or two, so a screen calls it from a worker.
        """
