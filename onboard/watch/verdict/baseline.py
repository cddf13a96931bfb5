"""The roll period that the vessel had while nothing was amiss, which later findings are compared with."""

import math
from dataclasses import dataclass, replace

from onboard.estimator.motions import WINDOW_S
from onboard.interval import Z_90
from onboard.watch.verdict import thresholds as limit
from onboard.watch.witnesses.findings import Finding

SLIGHT_CHANGE = 0.03  # of the period: within a fit's own error


@dataclass(frozen=True)
class Baseline:
    """It is kept as periods, which an edit of the roll coefficient does not change."""

    period_s: float  # the recent mean
    damping_ratio: float
    error: float  # standard, of log GM
    watched_s: float  # in that mean
    time_s: float  # of its latest finding
    best_period_s: float  # the quickest mean of the last hours
    best_time_s: float
    since_s: float  # of its first finding
    comparable: bool = True  # if not, the loading has changed by an unknown amount, and it serves only to find water

    @classmethod
    def of(cls, period_s: float, time_s: float, best_period_s: float | None = None) -> "Baseline":
        """Return one from a bare period, with an ordinary damping and error."""
        return cls(period_s, 0.06, 0.03, WINDOW_S, time_s, best_period_s or period_s, time_s, time_s - WINDOW_S)

    def gm_m(self, finding: Finding, period_s: float) -> float:
        """Return the GM that a period would give in the terms of this finding."""
        assert finding.period_s
        return finding.gm_m.value * (finding.period_s.value / period_s) ** 2

    def shifted(self, by_s: float) -> "Baseline":
        return replace(
            self, time_s=self.time_s + by_s, best_time_s=self.best_time_s + by_s, since_s=self.since_s + by_s
        )

    def moved(self, gm_ratio: float, water_suspected: bool) -> "Baseline":
        """Return it after a calculated change of GM. Until it is measured, the vessel may be anywhere on the way."""
        slowing = gm_ratio**-0.5
        if abs(slowing - 1) < SLIGHT_CHANGE:
            period_s = self.period_s * (1 if water_suspected else slowing)
            return replace(self, period_s=period_s, best_period_s=self.best_period_s * slowing)
        period_s = self.period_s * (1 if water_suspected else min(slowing, 1))
        return replace(self, period_s=period_s, best_period_s=self.best_period_s * max(slowing, 1), watched_s=0.0)


def with_finding(baseline: Baseline | None, finding: Finding, time_s: float, step_s: float) -> Baseline:
    """Return the baseline with a firm finding averaged in. A longer record counts for more."""
    assert finding.period_s and finding.record
    period_s, damping_ratio = finding.period_s.value, finding.record.damping_ratio
    error, weight_s = math.log(finding.spread) / (2 * Z_90), step_s * finding.record.duration_s / WINDOW_S
    old = baseline or Baseline(period_s, damping_ratio, error, 0.0, time_s, period_s, time_s, time_s)
    watched_s = old.watched_s * math.exp((old.time_s - time_s) / limit.BASELINE_TIME_S) + weight_s
    share = weight_s / watched_s if watched_s else 1.0
    mean_s = old.period_s * (period_s / old.period_s) ** share
    # The first few fits are the most easily misled, so until there are more the best is only the mean.
    young = time_s - old.since_s < WINDOW_S and time_s - old.time_s < WINDOW_S / 4
    best = young or (watched_s > WINDOW_S / 2 and mean_s <= old.best_period_s)
    ageing = min(step_s / limit.BASELINE_LIFE_S, 1)
    return Baseline(
        period_s=mean_s,
        damping_ratio=old.damping_ratio + share * (damping_ratio - old.damping_ratio),
        error=old.error + share * (error - old.error),
        watched_s=watched_s,
        time_s=time_s,
        best_period_s=mean_s if best else old.best_period_s * (mean_s / old.best_period_s) ** ageing,
        best_time_s=time_s if best or mean_s < old.best_period_s * (1 + SLIGHT_CHANGE) else old.best_time_s,
        since_s=old.since_s,
    )
