"""The passage plan for the screen and the phone, from a route and forecasts that the master drops into a folder."""

import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from onboard.language import Message, english, joined
from onboard.loading.contents import Loading
from onboard.loading.weights import MeasuredGm
from onboard.passage.plan import Plan
from onboard.passage.route import offsets_nm
from onboard.passage.worker import Request, planned_apart
from onboard.vessel.model import Vessel
from onboard.watch.assessment import Assessment
from onboard.watch.names import Status

ROUTE_SUFFIXES = {".gpx", ".rtz", ".rtzp"}
FORECAST_SUFFIXES = {".grb", ".grib", ".grb1", ".grib1", ".grb2", ".grib2", ".gr2", ".gb2", ".bz2", ".gz"}
LOOK_EVERY_S, PLAN_EVERY_S, SOONEST_FOR_GM_S = 3.0, 1800.0, 60.0
KEPT_FORECAST_S = 2 * 86400.0  # a file that is this much older than the newest is an earlier forecast
GM_FALL, GM_RISE = 0.95, 1.15  # of the planned GM: either calls for a new plan
NEARBY_NM = 30.0
HIGHER_SHARE, HIGHER_M = 1.1, 0.2  # the low end of the measured height must pass the forecast by both


@dataclass(frozen=True)
class PlanView:
    folder: str
    plan: Plan | None = None
    lacking: Message | None = None  # why there is no plan, and what to do
    basis: Message | None = None  # the GM that the plan rests on
    sea_check: Message | None = None  # the measured sea against the forecast one
    warning: Message | None = None  # why the plan may be too kind; it is to be shown before the plan's answer
    updating: bool = False


class PassageFolder:
    """Plans only while it is asked for a view, and never holds up the thread that asks. Any thread may ask."""

    def __init__(self, folder: Path, clock: Callable[[], float] = time.monotonic) -> None:
        self.folder, self._clock = folder, clock
        self._lock = threading.Lock()
        self._files: dict[Path, tuple[float, int]] = {}  # with when each was changed, and its size
        self._looked_s = self._asked_s = -np.inf
        self._asked: tuple[object, float | None] | None = None  # the inputs, and the low end of GM
        self._done: tuple[object, Request, Plan | Message] | None = None
        self._worker: threading.Thread | None = None
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)

    def view(self, vessel: Vessel, loading: Loading, assessment: Assessment, utc_s: float) -> PlanView:
        """`vessel` is as filed. A plan for other files or another loading is never shown."""
        with self._lock:
            if self._clock() - self._looked_s >= LOOK_EVERY_S:
                self._looked_s, self._files = self._clock(), _listing(self.folder)
            routes = [path for path in self._files if ROUTE_SUFFIXES.intersection(_suffixes(path))]
            forecasts = [path for path in self._files if path not in routes]
            if not (routes and forecasts):
                text = english("Put a route (GPX or RTZ) and a forecast (GRIB) in {name}.", name=f"{self.folder}")
                return PlanView(f"{self.folder}", lacking=text)
            since_s = self._files[forecasts[-1]][0] - KEPT_FORECAST_S
            recent = tuple(path for path in reversed(forecasts) if self._files[path][0] >= since_s)
            measured = MeasuredGm(loading, assessment.gm_m) if assessment.gm_m else None
            inputs = self._files, vessel, loading
            self._ask(inputs, Request(routes[-1], recent, vessel, loading, measured, utc_s, _position_deg(assessment)))
            done, updating = self._done, bool(self._worker and self._worker.is_alive())
        if done is None or done[0] != inputs or utc_s - done[1].utc_s > 2 * PLAN_EVERY_S:
            return PlanView(f"{self.folder}", lacking=english("Planning the passage…"), updating=True)
        _, request, plan = done
        if isinstance(plan, Message):
            return PlanView(f"{self.folder}", lacking=plan, updating=updating)
        sea_check, is_higher = _sea_check(plan, assessment)
        warning = _warning(request, assessment, is_higher)
        return PlanView(f"{self.folder}", plan, None, _basis(request, plan), sea_check, warning, updating)

    def _ask(self, inputs: object, request: Request) -> None:
        gm_m, waited_s = request.measured.gm_m.low if request.measured else None, self._clock() - self._asked_s
        if self._worker and self._worker.is_alive():
            return
        if self._asked and self._asked[0] == inputs and waited_s < PLAN_EVERY_S:
            planned_m = self._asked[1]
            gm_differs = gm_m and (not planned_m or not GM_FALL < gm_m / planned_m < GM_RISE)
            time_stepped = self._done and abs(request.utc_s - self._done[1].utc_s) > 2 * PLAN_EVERY_S
            if not ((gm_differs or time_stepped) and waited_s >= SOONEST_FOR_GM_S):
                return

        def work() -> None:
            self._done = inputs, request, planned_apart(request)

        self._asked, self._asked_s = (inputs, gm_m), self._clock()
        self._worker = threading.Thread(target=work, name="passage", daemon=True)
        self._worker.start()


def _suffixes(path: Path) -> list[str]:
    return [suffix.lower() for suffix in path.suffixes]


def _listing(folder: Path) -> dict[Path, tuple[float, int]]:
    """Return the routes and forecasts, the oldest first."""
    found = {}
    with suppress(OSError):
        for path in folder.iterdir():
            if path.suffix.lower() in ROUTE_SUFFIXES | FORECAST_SUFFIXES and not path.name.startswith("."):
                status = path.stat()
                found[path] = status.st_mtime, status.st_size
    return dict(sorted(found.items(), key=lambda each: each[1]))


def _position_deg(assessment: Assessment) -> tuple[float, float] | None:
    north, east = assessment.latitude_deg, assessment.longitude_deg
    return None if north is None or east is None else (north, east)


def _basis(request: Request, plan: Plan) -> Message:
    gm_m = plan.points[0].gm_m
    if request.measured is None:
        return english("Planned at the GM of her loading, {gm:.2f} m, since none is measured.", gm=gm_m)
    if gm_m < request.measured.gm_m.low - 0.005:
        return english("Planned at the GM of her loading, {gm:.2f} m, which is below the measured one.", gm=gm_m)
    return english("Planned at the low end of her measured GM, {gm:.2f} m.", gm=gm_m)


def _sea_check(plan: Plan, assessment: Assessment) -> tuple[Message | None, bool]:
    """Return the comparison at the plan's first point, if the vessel is near it, and whether the sea is higher."""
    sea, here, position = assessment.sea and assessment.sea.by_motions, plan.points[0], _position_deg(assessment)
    place = np.array([here.latitude_deg]), np.array([here.longitude_deg])
    if not sea or here.wave_height_m is None or (position and abs(offsets_nm(*position, *place)[0]) > NEARBY_NM):
        return None, False
    heights = {"measured": sea.height_m.value, "forecast": here.wave_height_m}
    text = english("Her motions show a sea of {measured:.1f} m, and the forecast has {forecast:.1f} m.", **heights)
    return text, sea.height_m.low > HIGHER_SHARE * here.wave_height_m + HIGHER_M


def _warning(request: Request, assessment: Assessment, sea_is_higher: bool) -> Message | None:
    gm_m, planned = assessment.gm_m, request.measured
    warnings = []
    if assessment.status == Status.DANGER:
        warnings.append(english("She is in danger now, and the plan does not allow for that."))
    elif gm_m and not assessment.gm_trusted:
        warnings.append(english("Her measured GM is in doubt, and so is this plan."))
    if gm_m and planned and gm_m.low < GM_FALL * planned.gm_m.low:
        warnings.append(english("Her GM has fallen since this plan was made."))
    if sea_is_higher:
        warnings.append(english("The sea is higher than was forecast, so expect worse than this plan."))
    return joined(warnings) or None
