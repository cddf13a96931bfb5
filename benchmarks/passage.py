"""`python -m benchmarks.passage`: the CPU time and memory of seven days of forecast, 300 miles and every departure."""

import json
import multiprocessing
import tempfile
from pathlib import Path

from benchmarks.processes import ROLLWATCH, cost_of

KINDS = ("height alone", "sea, swell, wind, current and frost", "the same, on a global grid of 0.5°")


def write_inputs(folder: Path) -> None:
    """Two gales cross the route. Every value changes with time and place, so that no work can be shared."""
    import numpy as np

    from benchmarks.forecasts import Field, gpx, grib

    def swinging(mean: float, swing: float, phase: float = 0.0) -> Field:
        return lambda hour, north, east: mean + swing * np.sin(hour / 14 - east / 5 + north / 9 + phase)

    wind = {"u": swinging(8, 6), "v": swinging(1, 6, 1.5)}
    full = wind | {
        "height": swinging(2.8, 1.9),
        "period": swinging(9, 2, 0.4),
        "direction": swinging(260, 50, 1),
        "sea_height": swinging(2.2, 1.7),
        "sea_period": swinging(7, 2),
        "sea_direction": swinging(260, 50, 1.5),
        "swell_height": swinging(1.7, 0.9, 0.3),
        "swell_period": swinging(12, 2, 2),
        "swell_direction": swinging(300, 20, 3),
        "current_u": swinging(0.1, 0.3, 4),
        "current_v": swinging(0, 0.3, 5),
        "air_k": swinging(274, 5, 2),
        "water_k": swinging(278, 1),
    }
    hours = range(0, 169, 3)
    (folder / "0.grb").write_bytes(grib(wind | {"height": full["height"]}, hours, (60, 40), (-30, 0), 0.25))
    (folder / "1.grb").write_bytes(grib(full, hours, (60, 40), (-30, 0), 0.25))
    with (folder / "2.grb").open("wb") as file:
        for name, field in full.items():
            file.write(grib({name: field}, hours, (90, -90), (0, 359.5), 0.5))
    (folder / "route.gpx").write_text(gpx((51, -19), (51.6, -17), (51.7, -14.5), (52.6, -13), (53.2, -12.1)))


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        writer = multiprocessing.Process(target=write_inputs, args=(folder,))  # so that this process stays small
        writer.start()
        writer.join()
        for number, kind in enumerate(KINDS):
            forecast = folder / f"{number}.grb"
            options = ("--route", folder / "route.gpx", "--forecast", forecast, "--depart", "2026-03-02", "--json")
            cost = cost_of(*ROLLWATCH, "passage", "trawler", "--condition", "Leaving port", *options, may_exit=(0, 1))
            plan = json.loads(cost.output)
            print(
                f"{kind} ({forecast.stat().st_size / 1e6:.0f} MB): {plan['distance_nm']:.0f} miles, "
                f"{len(plan['departures'])} departures, {cost.cpu_s:.1f} s of CPU, {cost.peak_mb:.0f} MB"
            )


if __name__ == "__main__":
    main()
