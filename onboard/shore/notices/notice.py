"""One message for the manager. It is stored as facts, and worded when it is sent, so that its ages are true."""

from pydantic import BaseModel

from onboard.language import Message, tr, translated
from onboard.logbook.wording import alarm_words, duration_words, position_words, status_words, stored_words, utc_words
from onboard.shore.notices.rules import SILENT, WATCH_ENDED
from onboard.shore.ship_state import DANGER, Fix, ShipState
from onboard.watch.names import Status

TEST, SHORE_DEAF = "test", "not-receiving"  # these two are of no ship
_LATE_S = 120.0


class Notice(BaseModel):
    key: str
    cleared: bool = False
    made_s: float
    ship: str = ""  # as people know it
    level: str = ""  # as in its topic
    state: ShipState = ShipState()
    why: Message = Message("")  # that shore is not receiving

    @property
    def alarm(self) -> str:
        return self.key.removeprefix(DANGER)

    @property
    def grave(self) -> bool:
        return not self.cleared and self.state.danger is not None

    @property
    def severity(self) -> str:
        """How the vessel stands, whatever the notice is about: `danger`, `caution` or `none`."""
        if self.state.danger:
            return "danger"
        raises = not self.cleared and self.key != TEST
        return "caution" if raises or self.state.standing or self.state.status == Status.CAUTION else "none"

    @property
    def kind(self) -> str:
        """Its type, as Apprise names them. Only a clearing that leaves the vessel OK is a success."""
        well = self.cleared and (self.key == SHORE_DEAF or self.state.status == Status.OK)
        return {"danger": "failure", "caution": "warning"}.get(self.severity, "success" if well else "info")

    def title(self) -> str:
        name, what = (
            " ".join("".join(c if c.isprintable() else " " for c in self.ship).split()),
            alarm_words(self.alarm),
        )
        if self.key == TEST:
            return tr("rollwatch: this is a test")
        if self.key == SHORE_DEAF:
            return (
                tr("rollwatch: shore is receiving again") if self.cleared else tr("rollwatch: shore is not receiving")
            )
        if not self.cleared:
            title = f"{name}: {what}"
        elif self.key in (SILENT, WATCH_ENDED):
            title = tr("{name}: heard again", name=name)
        elif self.key.startswith(DANGER) and self.state.report and self.alarm in self.state.report.alarms:
            title = tr("{name}: no longer a danger ({alarm})", name=name, alarm=what)
        else:
            title = tr("{name}: cleared ({alarm})", name=name, alarm=what)
        return title if self.severity == "none" else f"{status_words(self.severity)}. {title}"

    def lines(self, now_s: float) -> list[str]:
        """Under the title."""
        if self.key == TEST:
            return [tr("Notices of danger, and of ships that go silent, will reach you this way.")]
        if self.key == SHORE_DEAF:
            return (
                []
                if self.cleared
                else [translated(self.why), tr("No ship's alarm can reach you until this is mended.")]
            )
        lines = [*self._what_is_wrong(now_s), self._gm(now_s), whereabouts(self.state.fix, now_s)]
        if now_s - self.made_s > _LATE_S:
            lines.append(
                tr("This notice is late: it was made at {time} UTC. See the fleet page.", time=utc_words(self.made_s))
            )
        return [line.replace("\0", "") for line in lines]

    def environment(self, now_s: float) -> dict[str, str]:
        """For `--on-alarm`."""
        fix = self.state.fix
        return {
            "SHIP": self.ship.replace("\0", ""),
            "LOGIN": self.level.replace("\0", ""),
            "ALARM": "cleared" if self.cleared else self.alarm.replace("\0", ""),
            "CLEARED": self.alarm.replace("\0", "") if self.cleared else "",
            "SEVERITY": self.severity,
            "TEXT": "\n".join([self.title(), *self.lines(now_s)]),
            "POSITION": f"{fix.latitude_deg:.5f},{fix.longitude_deg:.5f}" if fix else "",
        }

    def _what_is_wrong(self, now_s: float) -> list[str]:
        state, lines = self.state, []
        ago = duration_words(now_s - state.learnt_s)
        if self.key == SILENT and not self.cleared:
            lines.append(tr("Nothing has been heard from her for {time}.", time=ago))
        if self.key == WATCH_ENDED and not self.cleared:
            lines.append(tr("Her watch was ended {time} ago, while she was in danger.", time=ago))
        if danger := state.danger:
            if self.cleared or not self.key.startswith(DANGER) or self.made_s - danger.seen_s > _LATE_S:
                lines.append(
                    tr(
                        "She was in danger {time} ago, and that has not cleared.",
                        time=duration_words(now_s - danger.seen_s),
                    )
                )
            lines.append(stored_words(danger.reason, danger.messages, "reason"))
        elif state.report:
            lines.append(tr("Her last verdict was {status}.", status=status_words(state.report.status)))
            lines.append(stored_words(state.report.reason, state.report.messages, "reason"))
        return lines

    def _gm(self, now_s: float) -> str:
        if not (measured := self.state.measured):
            return tr("Her GM is not known.")
        return tr(
            "GM {gm:.2f} m ({low:.2f} to {high:.2f}), {time} ago. She needs {required:.2f} m.",
            gm=measured.gm_m.value,
            low=measured.gm_m.low,
            high=measured.gm_m.high,
            time=duration_words(now_s - measured.at_s),
            required=measured.required_gm_m,
        )


def whereabouts(fix: Fix | None, now_s: float) -> str:
    if not fix:
        return tr("Her position is not known.")
    place, ago = position_words(fix.latitude_deg, fix.longitude_deg), duration_words(now_s - fix.at_s)
    course = "–" if fix.course_deg is None else f"{round(fix.course_deg) % 360:03d}°"
    speed = "–" if fix.speed_kn is None else tr("{speed:.1f} kn", speed=fix.speed_kn)
    if fix.course_deg is None and fix.speed_kn is None:
        return tr("Position {position}, {time} ago.", position=place, time=ago)
    return tr(
        "Position {position}, course {course}, speed {speed}, {time} ago.",
        position=place,
        course=course,
        speed=speed,
        time=ago,
    )
