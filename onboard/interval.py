"""A measured value with its uncertainty."""

from dataclasses import dataclass

Z_90 = 1.645  # standard errors from the middle of a normal 90% interval to either end


@dataclass(frozen=True)
class Interval:
    """A best value, and the range that holds the truth nine times in ten."""

    value: float
    low: float
    high: float

    def to_json(self) -> dict[str, float]:
        return {"value": round(self.value, 4), "low": round(self.low, 4), "high": round(self.high, 4)}
