"""Which alarms the facts of one moment raise, which they could have raised, and on which they are in doubt."""

from onboard.watch import grounds
from onboard.watch.alarms import FROM_GM, FROM_HEEL, AlarmBoard
from onboard.watch.gauge import Gauge
from onboard.watch.gm_alarms import gm_alarms
from onboard.watch.grounds.facts import Facts
from onboard.watch.heel import heavy_roll_alarm, list_alarm
from onboard.watch.roll_sensor import RollSensor
from onboard.watch.rolling_alarm import resonance_alarm
from onboard.watch.view import Alarm


def sound_alarms(board: AlarmBoard, facts: Facts, sensor: RollSensor, gauge: Gauge, now_s: float) -> None:
    heel, limits, measured = sensor.heel, facts.vessel.alarms, facts.measured
    raised: list[Alarm | None] = [*grounds.limit.alarms(facts)]
    judged = set() if facts.loading_lost else {"freeboard"}
    if heel:
        judged |= FROM_HEEL
        raised += list_alarm(heel, limits, board.get("list")), heavy_roll_alarm(heel, limits, "heavy-roll" in board)
    if measured:
        judged |= FROM_GM
        gauge.accept_remedy(facts.vessel, facts.required.ok_gm_m, now_s)
        raised += *gm_alarms(measured, facts.required, "gm-low" in board), *gauge.alarms()
        raised.append(resonance_alarm(sensor.signals, measured, heel, now_s))
    elif silence := sensor.silence:
        raised.append(Alarm("no-data", "caution", silence))
    alarms = [alarm for alarm in raised if alarm]
    if not alarms and not board.alarms:
        return
    # Water aboard can read as more GM, and a sensor in doubt can read anything.
    doubted: set[str] = set()
    unsure = measured and (measured.guess or grounds.measurement.mistrust(facts))
    wet = any(each.name == "roll-changed" for each in alarms) and not gauge.tracker.looks_dry(now_s)
    if unsure or facts.loading_lost or wet:
        doubted |= FROM_GM
    if facts.caveat or not facts.in_degrees or sensor.fault:
        doubted |= FROM_GM | FROM_HEEL
    board.update(alarms, judged, doubted, now_s)
