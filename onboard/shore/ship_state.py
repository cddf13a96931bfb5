"""A vessel's statuses in; what shore knows of it out. There is no clock and no database here.

Of each run of the watch, shore keeps the latest status of each kind that matters, by the count that the vessel gave it.
Runs are ordered by the vessel's own time. The state is worked out from those alone, so the order of arrival, repeats
and restarts change nothing. Only later evidence clears a danger: never silence, a simulator or a replay.
"""

from contextlib import suppress
from datetime import datetime
from typing import Any

from pydantic import BaseModel

from onboard.logbook.shapes import Range, Report
from onboard.uplink.wire import STATUS_EVERY_S, WARNINGS, ShipStatus
from onboard.watch.names import AlarmName, Status

DANGER = "danger:"  # before an alarm's name, where the status was danger
OVERDUE_S = 120.0  # after the next status was due
_DAY_S = 86_400.0  # a status older than this is not live, and one further ahead is from a wrong clock
_UNDATED_S = -1e12
_TIMELY_S, _GONE_ON_S = 2.0, 60.0
_RECENT_RUNS, _REMEMBERED_RUNS = 2, 16


class Fix(BaseModel):
    latitude_deg: float
    longitude_deg: float
    course_deg: float | None
    speed_kn: float | None
    at_s: float
    count: int = 0  # here and below: of the status that gave it


class Measured(BaseModel):
    gm_m: Range
    required_gm_m: float
    at_s: float
    count: int = 0


class Standing(BaseModel):
    """An alarm, as a status last showed it."""

    reason: str
    messages: dict[str, Any] | None = None  # of the reason
    seen_s: float  # when its cause was last seen
    live: bool  # a live watch showed it, and not only an old log
    leading: bool = True  # False for a lesser alarm that only came with a danger
    count: int = 0


class Told(BaseModel):
    """An alarm that the manager has been told of."""

    hold_s: float  # it must be gone this long before he is told so
    gone_s: float | None = None


class Latest(BaseModel):
    """A latest status, and how it arrived. Times are by the shore's clock."""

    vessel: str = ""
    report: Report | None = None
    online: bool = False
    replayed: bool = False
    live: bool = False  # it is of a watch on real, present readings
    status_s: float | None = None  # when it came; None if it may have waited on the broker
    learnt_s: float = 0.0  # when shore first saw it
    next_s: float = STATUS_EVERY_S
    lost_s: float | None = None  # when the link broke, if it has
    fix: Fix | None = None
    measured: Measured | None = None

    @property
    def simulated(self) -> bool:
        return bool(self.report and self.report.simulated)

    @property
    def real(self) -> bool:
        return not (self.replayed or self.simulated)

    @property
    def overdue_s(self) -> float:
        return self.learnt_s + self.next_s + OVERDUE_S

    def is_connected(self, now_s: float) -> bool:
        return self.online and now_s < self.overdue_s


class Run(Latest):
    """What one run of the watch, or of `rollwatch send`, has said."""

    count: int = -1
    link: int | None = None  # the connection that its latest status came by
    dead_link: int = -1  # the latest connection whose last will has come
    from_watch: bool = False
    dated_s: float = _UNDATED_S  # of its latest real status, by the vessel's clock
    set_back_s: float = 0.0  # how far that clock is known to be behind an earlier run's
    first_s: float | None = None  # when shore first heard it
    alarms: dict[str, Standing] = {}
    # The counts of its latest real status, of the latest that clears its own alarms, and of the latest that clears any.
    real_count: int = -1
    cleared_count: int = -1
    measured_count: int = -1

    @property
    def order_s(self) -> float:
        return self.dated_s + self.set_back_s

    def speaks_now(self, status: ShipStatus, now_s: float) -> bool:
        """Whether a new status is no late one: it was sent this moment, or the run has gone on speaking."""
        timely = status.sent_s is not None and abs(now_s - status.sent_s) < _TIMELY_S
        return self.online and (timely or now_s - (self.first_s or now_s) >= _GONE_ON_S)

    def add(self, status: ShipStatus, count: int, now_s: float, waited: bool) -> None:
        """Take in a status. One that has `waited` on the broker may be of any age."""
        report, real = status.assessment, not (status.replayed or (status.assessment and status.assessment.simulated))
        self.from_watch |= status.online or status.link is not None
        sent_s = dated_s(report, now_s)
        made_s = now_s if sent_s is None or (self.from_watch and not waited) else min(sent_s, now_s)
        live = real and self.from_watch and now_s - made_s < _DAY_S
        if count > self.count:
            self.count, self.link, self.vessel, self.report = count, status.link, status.vessel[:200], report
            self.replayed, self.live, self.next_s = status.replayed, live, status.next_s
            self.status_s, self.learnt_s = None if waited else now_s, now_s
            self.first_s = now_s if self.first_s is None else self.first_s
            self._set_online(status.online, now_s)
        elif count == self.count and status.online and status.link is None:
            self._set_online(True, now_s)  # from an earlier release: a slower receiver has just taken in an older will
        if report and real:
            if count > self.real_count:
                self.real_count, self.dated_s = count, sent_s or (now_s if self.from_watch else _UNDATED_S)
            self._add_details(report, count, made_s)
            self._add_alarms(report, count, made_s, live)

    def lose_link(self, link: int | None, now_s: float) -> None:
        self.dead_link = max(self.dead_link, link or -1)
        if self.online and (link is None or link >= (self.link or 0)):
            self.online, self.lost_s = False, now_s

    def clears(self, key: str, shown_count: int | None) -> bool:
        """Whether this run disproves an alarm that it last showed at that count; None for an earlier run's alarm."""
        if key.removeprefix(DANGER) == AlarmName.WATCH_STOPPED:
            return self.real_count > (-1 if shown_count is None else shown_count)
        return self.measured_count >= 0 if shown_count is None else self.cleared_count > shown_count

    def _set_online(self, online: bool, now_s: float) -> None:
        lost = online and self.link is not None and self.link <= self.dead_link
        self.online, self.lost_s = online and not lost, (self.lost_s or now_s) if lost else None

    def _add_details(self, report: Report, count: int, made_s: float) -> None:
        placed = report.latitude_deg is not None and report.longitude_deg is not None
        if placed and (not self.fix or count > self.fix.count):
            self.fix = Fix(**report.model_dump(include=set(Fix.model_fields)), at_s=made_s, count=count)
        if report.gm_m and (not self.measured or count > self.measured.count):
            at_s = made_s - (report.gm_age_s or 0)
            self.measured = Measured(gm_m=report.gm_m, required_gm_m=report.required_gm_m, at_s=at_s, count=count)

    def _add_alarms(self, report: Report, count: int, made_s: float, live: bool) -> None:
        if AlarmName.WATCH_STOPPED not in report.alarms:
            fresh = report.gm_m and not report.gm_age_s and AlarmName.NO_DATA not in report.alarms
            if measured := fresh and report.status != Status.UNKNOWN:
                self.measured_count = max(self.measured_count, count)
            if measured or report.danger_age_s is not None:  # a watch that gives this age remembers its own alarms
                self.cleared_count = max(self.cleared_count, count)
        messages = report.messages and {"reason": report.messages.get("reason")}
        for key, leading in _alarm_keys(report).items():
            if key not in self.alarms or count > self.alarms[key].count:
                seen_s = made_s - (report.danger_age_s or 0) * key.startswith(DANGER)
                self.alarms[key] = Standing(
                    reason=report.reason, messages=messages, seen_s=seen_s, live=live, leading=leading, count=count
                )


class ShipState(Latest):
    """The fields of `Latest`, and `standing`, follow from `runs`."""

    runs: dict[str, Run] = {}
    standing: dict[str, Standing] = {}  # the alarms that nothing has cleared
    told: dict[str, Told] = {}
    raised_s: dict[str, list[float]] = {}  # when each alarm was told of lately

    @property
    def danger(self) -> Standing | None:
        dangers = (alarm for key, alarm in self.standing.items() if key.startswith(DANGER))
        return max(dangers, key=lambda alarm: alarm.seen_s, default=None)

    @property
    def status(self) -> Status:
        """The last verdict; but a danger stands, whatever has been said since."""
        return Status.DANGER if self.danger else self.report.status if self.report else Status.UNKNOWN

    def hear(self, status: ShipStatus, now_s: float, retained: bool) -> None:
        """Take in a status or a last will. A `retained` one has waited on the broker."""
        run = self.runs.setdefault(status.run, Run(vessel=status.vessel[:200]))
        if status.count is not None:
            is_news = status.count > run.count
            run.add(status, status.count, now_s, retained)
            if is_news and run.live and not retained and run.speaks_now(status, now_s):
                self._mind_clock(run)
        else:
            if status.assessment and status.last_count is not None:
                run.add(status.model_copy(update={"online": True}), status.last_count, now_s, waited=True)
            run.lose_link(status.link, now_s)
        if retained and run.status_s is None and run.lost_s is None and not run.online:
            self._end_earlier_links(run, now_s)
        self._derive(now_s)

    def _end_earlier_links(self, last: Run, now_s: float) -> None:
        """The broker retains only the last message. If that is of a run that shore missed, no other is connected."""
        for run in self.runs.values():
            if run is not last and (last.count < 0 or run.dated_s < last.dated_s):
                run.lose_link(None, now_s)

    def _mind_clock(self, run: Run) -> None:
        """A watch that is proved to be speaking now is the latest, even if its clock has been set back."""
        latest_s = max(each.order_s for each in self.runs.values())
        if run.order_s < latest_s:
            run.set_back_s = latest_s - run.dated_s + 1

    def _in_order(self, now_s: float) -> dict[str, Run]:
        """Return the runs by the vessel's time; but no log from `rollwatch send` comes after a connected watch."""
        names = sorted(self.runs, key=lambda name: (self.runs[name].order_s, self.runs[name].from_watch))
        watches = [name for name in names if self.runs[name].from_watch and self.runs[name].real_count >= 0]
        if watches and self.runs[watches[-1]].is_connected(now_s):
            names.sort(key=lambda name: name == watches[-1])
        return {name: self.runs[name] for name in names}

    def _derive(self, now_s: float) -> None:
        runs = self._in_order(now_s)
        origins: dict[str, Run] = {}
        for run in runs.values():
            origins = {key: origin for key, origin in origins.items() if not run.clears(key, None)}
            for key, alarm in run.alarms.items():
                origins.pop(key, None)
                origins |= {} if run.clears(key, alarm.count) else {key: run}
        connected = [run for run in runs.values() if run.live and run.is_connected(now_s)]
        if len(connected) == 1 and connected[0].status_s == max(run.learnt_s for run in runs.values()):
            (run,) = connected  # it spoke last, and only its clock says that it is older: believe its alarms
            origins = {key: run for key, alarm in run.alarms.items() if not run.clears(key, alarm.count)} | origins
        self.standing = {key: origin.alarms[key] for key, origin in origins.items()}
        shown = _shown(list(runs.values()), now_s)
        for name in Latest.model_fields:
            setattr(self, name, getattr(shown, name))
        self.fix = next((run.fix for run in reversed(runs.values()) if run.fix), None)
        self.measured = next((run.measured for run in reversed(runs.values()) if run.measured), None)
        self._forget_old(runs, [shown, *origins.values()])

    def _forget_old(self, in_order: dict[str, Run], needed: list[Run]) -> None:
        """Keep of the other runs only enough to know their late or repeated messages."""
        newest_first = list(in_order.values())[::-1]
        needed += [*newest_first[:_RECENT_RUNS], *list(self.runs.values())[-_RECENT_RUNS:]]
        needed += [run for run in newest_first if run.measured_count >= 0][:1]
        needed += [run for run in newest_first if run.measured][:1] + [run for run in newest_first if run.fix][:1]
        for age, (name, run) in enumerate(reversed(in_order.items())):
            if not any(run is each for each in needed):
                if age >= _REMEMBERED_RUNS or not run.real:
                    del self.runs[name]
                else:
                    run.report, run.fix, run.measured, run.alarms = None, None, None, {}


def _shown(in_order: list[Run], now_s: float) -> Run:
    """Return the run whose latest status is the vessel's. A simulator or replay yields to a real watch or later log."""
    heard = [run for run in in_order if run.count >= 0] or in_order
    real = next((run for run in reversed(heard) if run.real), None)
    played = [run for run in heard if not run.real and (run.from_watch or not real)]
    last_played = max(played, key=lambda run: run.learnt_s, default=None)
    if real and (not last_played or real.is_connected(now_s) or real.learnt_s > last_played.learnt_s):
        return real
    return last_played or heard[-1]


def _alarm_keys(report: Report) -> dict[str, bool]:
    """Return the key of each alarm that shore follows in a report, and whether it is one to tell of."""
    names = [name[:40] for name in report.alarms[:20]]
    if report.status != Status.DANGER:
        return {name: True for name in names if name in WARNINGS}
    gravest, *lesser = names or ["danger"]
    keys = {DANGER + gravest: True} | {name: name != gravest for name in names if name in WARNINGS}
    return keys | {DANGER + name: False for name in lesser if name != gravest}


def dated_s(report: Report | None, now_s: float) -> float | None:
    """Return a report's time by the vessel's clock, or None if it has none that can be true."""
    with suppress(ValueError, OverflowError, OSError):
        if report and report.time and (time_s := datetime.fromisoformat(report.time).timestamp()) < now_s + _DAY_S:
            return time_s
    return None
