"""What a new user has left to do. None of it is a doubt: each only makes the verdict surer."""

from typing import Literal, NamedTuple

from onboard.criteria.rules.own_minimum import has_own_limit
from onboard.language import Message, english
from onboard.vessel.model import Vessel
from onboard.watch.settings import Settings

Task = Literal["sensor", "limit", "calibrate", "loading"]


class TaskWords(NamedTuple):
    key: str  # on the screen
    brief: Message
    how: Message


TASKS: dict[Task, TaskWords] = {
    "sensor": TaskWords("k", english("check sensor"), english("Check the sensor, by heeling her or tipping it.")),
    "limit": TaskWords(
        "-",
        english("give her limit"),
        english("Give her limit: put the booklet's least GM in her file, as minimum_gm_m."),
    ),
    "calibrate": TaskWords("r", english("calibrate"), english("Calibrate her, with a roll test in harbour.")),
    "loading": TaskWords("l", english("choose loading"), english("Choose today's loading.")),
}


def left_to_do(vessel: Vessel, settings: Settings, sensor_checked: bool) -> tuple[Task, ...]:
    done: dict[Task, bool] = {
        "sensor": sensor_checked,
        "limit": has_own_limit(vessel) or vessel.form.mesh is not None or vessel.form.cross_curves is not None,
        "calibrate": vessel.roll.coefficient is not None,
        "loading": settings.loading_chosen or settings.loading is not None,
    }
    return tuple(task for task in TASKS if not done[task])
