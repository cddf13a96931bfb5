"""The CPU time of a change of loading, and the agreement with the booklet of the real ship Sofia."""

import csv
import os
import statistics
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import tomlkit

from benchmarks.hulls import box_kn_m
from onboard.files.vessel_file import load_vessel
from onboard.loading.calculation import calculate
from onboard.loading.contents import Loading, with_typed_amount
from onboard.loading.margins import best_action, ice_room_kg_m2, room_t
from onboard.vessel.model import Vessel

TANKS, SPACES, ROWS, CHANGES = 60, 4, 100, 9
HEELS_DEG = range(5, 65, 5)


def booklet_of_many_tanks(folder: Path) -> Vessel:
    """Return a box ship of 100 m, with booklet tables and a sounding table for each tank."""
    draughts_m = [2 + step / 10 for step in range(51)]
    tables = {
        "h.csv": ["draught_m,displacement_t,km_m,lcb_m,lcf_m,mct_t_m_cm"]
        + [f"{d},{1640 * d},{d / 2 + 256 / (12 * d)},50,50,136.7" for d in draughts_m],
        "kn.csv": [",".join(map(str, ["draught_m", *HEELS_DEG]))]
        + [",".join(map(str, [d, *(box_kn_m(16, 10, d, heel) for heel in HEELS_DEG)])) for d in draughts_m],
        "tank.csv": ["sounding_m,volume_m3,vcg_m,inertia_m4"]
        + [f"{row / 50},{row * 0.4},{row / 100},26.7" for row in range(ROWS + 1)],
    }
    for name, lines in tables.items():
        (folder / name).write_text("\n".join(lines))
    tank = {"table": "tank.csv", "density_t_m3": 1.025}
    tanks = [tank | {"name": f"Tank {n}", "lcg_m": 20.5 + n, "tcg_m": 4 * (-1) ** n} for n in range(TANKS)]
    keys = {
        "name": "Sixty tanks",
        "kind": "cargo",
        "hull": {"length_m": 100, "beam_m": 16, "depth_m": 10, "draught_m": 5, "displacement_t": 8200},
        "booklet": {"hydrostatics": "h.csv", "cross_curves": "kn.csv"},
        "windage": {"lateral_area_m2": 700, "lever_m": 6},
        "rules": {"flooding_angle_deg": 50},
        "lightship": {"mass_t": 6000, "vcg_m": 6, "lcg_m": 50},
        "tank": tanks,
        "space": [{"name": f"Hold {n}", "vcg_m": 5 + 2 * n, "lcg_m": 35 + 10 * n} for n in range(SPACES)],
        "condition": [{"name": "Slack", "contents": {each["name"]: "60%" for each in tanks}}],
    }
    (folder / "ship.toml").write_text(tomlkit.dumps(keys))
    return load_vessel(str(folder / "ship.toml"))


def cpu_s(work: Callable[[], object]) -> float:
    start_s = time.process_time()
    work()
    return time.process_time() - start_s


def print_times(vessel: Vessel, condition: str, space: str) -> None:
    """Each change gives a new displacement, so that nothing is answered from a cache."""
    loading, times_s = Loading(condition), dict[str, list[float]]()
    for _ in range(CHANGES):
        loading = with_typed_amount(vessel, loading, space, "+1.3")
        for work in (calculate, room_t, ice_room_kg_m2, best_action):
            times_s.setdefault(work.__name__, []).append(cpu_s(partial(work, vessel, loading)))
    medians = ", ".join(f"{name} {statistics.median(each):.3f} s" for name, each in times_s.items())
    print(
        f"{vessel.name}: {medians}; all four {statistics.median(map(sum, zip(*times_s.values(), strict=True))):.3f} s"
    )


def print_agreement(folder: Path) -> None:
    with (folder / "printed.csv").open() as file:
        for printed in csv.DictReader(file):
            vessel = load_vessel(str(folder / f"condition-{printed['condition']}.toml"))
            result = calculate(vessel, Loading(vessel.conditions[0].name))
            found, curve = result.to_json(), result.check.curve
            assert curve is not None
            errors = ", ".join(
                f"{key} {found[key] - float(printed[key]):+.3f}" for key in ("gm_m", "trim_m", "draught_m")
            )
            gz_m = max(abs(curve.at(heel) - float(printed[f"gz_{heel}_m"])) for heel in (10, 20, 30, 40))
            print(f"Sofia, condition {printed['condition']}, less the booklet's: {errors}; GZ within {gz_m:.3f} m")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        print_times(booklet_of_many_tanks(Path(folder)), "Slack", "Hold 0")
    print_times(load_vessel("trawler"), "On the grounds", "Fish hold")
    if records := os.environ.get("ROLLWATCH_RECORDS"):
        print_agreement(Path(records) / "sofia")


if __name__ == "__main__":
    main()
