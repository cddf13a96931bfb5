from onboard.interval import Interval
from onboard.logbook.trend import Trend, TrendPoint


def point(utc_s, gm_m=1.0):
    return TrendPoint(utc_s, Interval(gm_m, gm_m - 0.1, gm_m + 0.1), 0.45, "ok")


def test_thinning_keeps_a_single_dip():
    trend = Trend(10, most_points=100)
    for step in range(10_000):
        trend.add(point(10 * step, 0.6 if step == 4321 else 1.0))
    points = trend.points()
    assert 50 <= len(points) <= 100 and point(43210, 0.6) in points and all(p.gm_m for p in points)


def test_a_time_with_no_watch_is_a_gap():
    trend = Trend()
    for utc_s in (0, 60, 6000):
        trend.add(point(utc_s))
    assert [bool(p.gm_m) for p in trend.points()] == [True, True, False, True]
