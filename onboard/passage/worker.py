"""Planning for a running watch, in a process of its own: a pickled Request in, and a pickled answer out.

So the watch never loads ecCodes, gets the memory back, and outlives a file that crashes the library.
"""

import os
import pickle
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from onboard.errors import InputError
from onboard.language import Message, english
from onboard.loading.contents import Loading
from onboard.loading.weights import MeasuredGm
from onboard.passage.plan import Plan
from onboard.vessel.model import Vessel

LONGEST_S = 900.0
ON_ROUTE_NM, AT_AN_END_NM = 10.0, 2.0


@dataclass(frozen=True)
class Request:
    route: Path
    forecasts: tuple[Path, ...]
    vessel: Vessel  # as filed
    loading: Loading
    measured: MeasuredGm | None
    utc_s: float
    position_deg: tuple[float, float] | None


def planned_apart(request: Request) -> Plan | Message:
    """Return the plan, or why there is none. It blocks until the other process ends."""
    command = [sys.executable, "-P", "-m", __name__]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path)), "OPENBLAS_NUM_THREADS": "1"}
    try:
        done = subprocess.run(
            command, input=pickle.dumps(request), capture_output=True, timeout=LONGEST_S, env=environment, check=True
        )
    except (OSError, subprocess.SubprocessError):
        return english("The passage could not be planned. A forecast may be damaged: download it again.")
    answer: Plan | Message = pickle.loads(done.stdout)
    return answer


def _planned(request: Request) -> Plan:
    """A vessel that is on the route is planned from where it is."""
    from onboard.passage.grib_file import read_forecast
    from onboard.passage.loading_states import LoadingStates
    from onboard.passage.planner import plan_passage
    from onboard.passage.route_file import read_route

    route = read_route(request.route)
    along_nm, off_nm = route.nearest(*request.position_deg) if request.position_deg else (0.0, 0.0)
    start_nm = along_nm if off_nm < ON_ROUTE_NM and AT_AN_END_NM < along_nm < route.length_nm - AT_AN_END_NM else 0.0
    states = LoadingStates(request.vessel, request.loading, request.measured, route.length_nm - start_nm)
    return plan_passage(states, route, read_forecast(request.forecasts, route), request.utc_s, start_nm)


def main() -> None:
    if hasattr(os, "nice"):
        os.nice(10)
    try:
        answer: Plan | Message = _planned(pickle.load(sys.stdin.buffer))
    except InputError as error:
        answer = Message.from_json(str(error))
    sys.stdout.buffer.write(pickle.dumps(answer))


if __name__ == "__main__":
    main()
