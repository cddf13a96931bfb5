"""Which alternative is best, and why each of the others lost."""

from dataclasses import dataclass
from typing import Any

from onboard.design.appraisal import Appraisal, Brief
from onboard.language import Message, english, joined


@dataclass(frozen=True)
class Ranking:
    brief: Brief
    appraisals: tuple[Appraisal, ...]  # in the study's order

    @property
    def by_cost(self) -> bool:
        return self.brief.study.economics is not None

    @property
    def ranked(self) -> list[Appraisal]:
        """Best first, with all that fail after all that do not."""
        return sorted(self.appraisals, key=lambda each: (each.passed is False, merit(each)))

    @property
    def best(self) -> Appraisal | None:
        return min((each for each in self.appraisals if each.passed is not False), key=merit, default=None)

    def verdict(self) -> Message:
        best = self.best
        if best is None:
            return english("No alternative passes its criteria.")
        name, speed = best.name, self.brief.speed_kn
        if best.passed and self.by_cost:
            return english("The best is “{name}”, with the lowest required freight rate of those that pass.", name=name)
        if best.passed:
            return english(
                "The best is “{name}”, with the lowest power at {speed:g} kn of those that pass.",
                name=name,
                speed=speed,
            )
        parts = [
            english("The best is “{name}”, with the lowest required freight rate.", name=name)
            if self.by_cost
            else english("The best is “{name}”, with the lowest power at {speed:g} kn.", name=name, speed=speed),
            english("Her stability was not checked in full.")
            if best.check
            else english("Her stability was not checked."),
        ]
        if proven := next((each for each in self.ranked if each.passed), None):
            parts.append(english("The best that is known to pass is “{name}”.", name=proven.name))
        return joined(parts)

    def reasons(self) -> dict[str, Message]:
        """By name, why each lost; empty for the best."""
        best = self.best
        return {each.name: joined([]) if each is best else self._why_lost(each, best) for each in self.appraisals}

    def shared_notes(self) -> list[Message]:
        built = [each for each in self.appraisals if not each.impossible]
        return [note for note in built[0].notes if all(note in each.notes for each in built)] if built else []

    def to_json(self) -> dict[str, Any]:
        best, reasons = self.best, self.reasons()
        return {
            "alternatives": [each.to_json() | {"why_lost": reasons[each.name] or None} for each in self.appraisals],
            "best": best and best.name,
            "ranked_by": "required_freight_rate" if self.by_cost else "brake_kw",
            "speed_kn": self.brief.speed_kn,
            "verdict": self.verdict(),
        }

    def _why_lost(self, loser: Appraisal, best: Appraisal | None) -> Message:
        if loser.impossible:
            return english("Cannot be: {name}.", name=loser.impossible.removesuffix("."))
        if len(failures := loser.failures) > 1:
            return english("Fails {rule}, and {count:d} more.", rule=failures[0], count=len(failures) - 1)
        if failures:
            return english("Fails {rule}.", rule=failures[0])
        assert best is not None
        if merit(loser) - merit(best) <= 1e-9 * merit(best):
            return english("Ties with the best, which comes first.")
        if not merit(best):
            return english("Freight rate higher.") if self.by_cost else english("Needs more power.")
        percent = 100 * (merit(loser) / merit(best) - 1)
        if self.by_cost:
            return english("Freight rate {percent:.1f}% higher.", percent=percent)
        return english("Needs {percent:.1f}% more power.", percent=percent)


def merit(appraisal: Appraisal) -> float:
    """Lower is better: the required freight rate, or without costs the power. Rounded, so that equals tie."""
    value = appraisal.required_freight_rate
    if value is None:
        value = appraisal.power.brake_kw if appraisal.power else float("inf")
    return float(f"{value:.9g}")
