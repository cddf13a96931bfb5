import json

from click.testing import CliRunner

from benchmarks.forecasts import gpx, grib
from onboard.cli.main import rollwatch

EASTWARD = ((52, -20), (52, -18))  # 74.2 miles
SLIGHT = {"height": 0.5, "period": 6, "direction": 90, "u": -3, "v": 0}
HOURS = range(0, 25, 6)


def run(folder, *forecasts, route=EASTWARD, vessel="trawler", options=("--gm", "1.0"), depart="2026-03-02T00:00Z"):
    (folder / "route.gpx").write_text(route if isinstance(route, str) else gpx(*route, names=("Bank", "Cape")))
    words = ["passage", vessel, "--route", folder / "route.gpx", "--depart", depart, *options, "--forecast"]
    for number, forecast in enumerate(forecasts):
        words.append(folder / f"{number}.grb")
        words[-1].write_bytes(grib(forecast, HOURS) if isinstance(forecast, dict) else forecast)
    return CliRunner().invoke(rollwatch, list(map(str, words)), catch_exceptions=False)


def planned(folder, *forecasts, options=("--gm", "1.0"), **others):
    result = run(folder, *forecasts, options=(*options, "--json"), **others)
    assert result.exit_code < 2, result.output
    plan = json.loads(result.stdout)
    assert result.exit_code == (plan["passable"] is False)
    return plan
