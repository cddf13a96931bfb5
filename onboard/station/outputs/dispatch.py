"""Tells the bridge alarm panel, the voyage recorder, Signal K and the horn, on a thread of its own."""

import threading
import time
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress

from drivers.feed import Feed
from drivers.output import Writer
from onboard.errors import InputError
from onboard.language import Message, english
from onboard.logbook.places import data_folder
from onboard.station.display.snapshot import Snapshot
from onboard.station.orders.kinds import Acknowledge
from onboard.station.outputs.command import AlarmCommand
from onboard.station.outputs.panel import ALARM_NUMBERS, OTHER_ALARM, AlarmPanel, heel_sentence
from onboard.station.outputs.signalk import SignalKDeltas
from onboard.station.station import Source, Station
from onboard.watch.assessment import Alarm, Assessment
from onboard.watch.names import AlarmName, Status

REPEAT_EVERY_S = 30.0  # so that a panel can tell a quiet watch from a dead one
_ENDED = english("The watch has ended: nothing is watching stability.")


@contextmanager
def alarm_outputs(
    station: Station, source: Source | None, targets: Sequence[str], on_alarm: str | None
) -> Iterator[None]:
    """Every `--output` and the `--on-alarm`. Enter it before the station starts, and leave it after it has closed."""
    command = None if on_alarm is None else AlarmCommand(on_alarm)
    feed = source if isinstance(source, Feed) else None
    with ExitStack() as parts:
        writers = [parts.enter_context(Writer(target, feed=feed)) for target in targets]
        if writers or command:
            outputs = AlarmOutputs(station, writers, command, feed)
            outputs.start()
            parts.callback(outputs.stop)
        yield


class AlarmOutputs:
    """Nothing here waits for an output, and a fault in one does not keep the others from being told."""

    def __init__(
        self, station: Station, writers: Sequence[Writer], command: AlarmCommand | None, feed: Feed | None
    ) -> None:
        self._station, self._writers, self._command, self._feed = station, writers, command, feed
        self._panel = AlarmPanel(self._write_nmea)
        self._signal_k = None
        if any(each.is_signal_k for each in writers):
            self._signal_k = SignalKDeltas(self._write_delta, data_folder() / "notification-sources.json")
        self._standing: dict[str, Alarm] = {}
        self._has_assessed = False
        self._repeated_s, self._connections = -REPEAT_EVERY_S, 0
        self._faults: set[Message] = set()
        self._problems: set[Message] = set()
        # Alarms as each assessment left them, so that one which comes and goes between two rounds is still told.
        self._changes: deque[tuple[Assessment, tuple[Alarm, ...]]] = deque(maxlen=100)
        self._names: tuple[str, ...] = ()
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._keep_rounds, name="alarm_outputs", daemon=True)
        station.logged_watch.listeners.append(self._assessed)

    def start(self) -> None:
        self._check_horn()
        self._thread.start()

    def stop(self) -> None:
        """Say that nothing is watching, unless it was only a replay that has reached its end."""
        self._stopping.set()
        self._thread.join(5)
        with self._guarded():
            last = self._station.snapshot()
            if last.state == "watching":
                last = last.stopped(_ENDED, acknowledged=False)
                self._tell(last.alarms, last.assessment, watching=False, repeat=False)
                self._tell_instruments(last)

    def make_round(self, now_s: float) -> None:
        for number in {number for writer in self._writers for number in writer.acknowledgements()}:
            names = [name for name in self._standing if ALARM_NUMBERS.get(name, OTHER_ALARM) == number]
            threading.Thread(target=self._acknowledge, args=(names,), daemon=True).start()  # a busy watch makes it wait
        has_assessed = self._has_assessed
        earlier = [self._changes.popleft() for _ in range(len(self._changes))]
        snapshot = self._station.snapshot()
        connections = sum(writer.connections for writer in self._writers)
        if connections != self._connections:
            self._panel.start_again()
            if self._signal_k:
                self._signal_k.start_again()
        if repeat := now_s - self._repeated_s >= REPEAT_EVERY_S or connections != self._connections:
            self._repeated_s, self._connections = now_s, connections
        for assessment, alarms in earlier:
            self._sound_horn(alarms, assessment.simulated)
            self._tell(alarms, assessment, watching=True, repeat=False)
        self._sound_horn(snapshot.alarms, snapshot.assessment.simulated)
        self._tell(snapshot.alarms, snapshot.assessment, has_assessed and snapshot.state != "stopped", repeat)
        self._tell_instruments(snapshot)
        if self._command:
            self._command.attend(now_s)
            self._check_horn()

    def _check_horn(self) -> None:
        if self._command and ((fault := self._command.fault()) or AlarmName.HORN in self._standing):
            self._station.set_fault(AlarmName.HORN, fault)

    def _keep_rounds(self) -> None:
        stopping = False
        while not stopping:
            stopping = self._stopping.wait(1)
            with self._guarded():
                self.make_round(time.monotonic())
            with self._guarded():
                self._note_problems()

    @contextmanager
    def _guarded(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            self._faults.add(english("An alarm output met a fault: {name}.", name=type(error).__name__))

    def _assessed(self, assessment: Assessment) -> None:
        if assessment.alarms != self._names:
            self._names = assessment.alarms
            self._changes.append((assessment, self._station.logged_watch.watch.alarms))
        self._has_assessed = True

    def _acknowledge(self, names: list[str]) -> None:
        with self._guarded(), suppress(InputError):  # the panel sees that the alarm is not acknowledged
            for name in names:
                self._station.order(Acknowledge(name))

    def _sound_horn(self, alarms: Sequence[Alarm], simulated: bool) -> None:
        before, self._standing = self._standing, {alarm.name: alarm for alarm in alarms}
        for alarm in alarms:
            was = before.get(alarm.name)
            graver = was and was.severity == Status.CAUTION and alarm.severity == Status.DANGER
            if self._command and not alarm.acknowledged and (not was or was.acknowledged or graver):
                with self._guarded():
                    self._command.run(alarm, simulated)

    def _tell(self, alarms: Sequence[Alarm], assessment: Assessment, watching: bool, repeat: bool) -> None:
        with self._guarded():
            self._panel.tell(alarms, assessment, watching, repeat)
        with self._guarded():
            if self._signal_k:
                self._signal_k.tell(alarms, assessment, watching, repeat)

    def _tell_instruments(self, snapshot: Snapshot) -> None:
        sentence = heel_sentence(snapshot)
        if self._feed:
            self._feed.expect_echo(sentence)
        self._write_nmea(sentence)
        if self._signal_k:
            self._signal_k.show(snapshot.assessment)

    def _write_nmea(self, sentence: bytes) -> None:
        for writer in self._writers:
            if not writer.is_signal_k:
                writer.write(sentence)

    def _write_delta(self, delta: bytes) -> None:
        for writer in self._writers:
            if writer.is_signal_k:
                writer.write(delta)

    def _note_problems(self) -> None:
        problems = {output.problem for output in (*self._writers, self._command) if output and output.problem}
        problems |= self._faults
        for problem in problems - self._problems:
            self._station.note(problem)
        self._problems = problems
