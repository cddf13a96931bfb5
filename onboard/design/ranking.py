"""Which alternative is best, and why each of the others lost."""

from dataclasses import dataclass
from typing import Any

from onboard.design.appraisal import Appraisal, Brief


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

    def verdict(self) -> str:
        best = self.best
        if best is None:
            return "No alternative passes its criteria."
        measure = "required freight rate" if self.by_cost else f"power at {self.brief.speed_kn:g} kn"
        text = f"The best is “{best.name}”, with the lowest {measure}"
        if best.passed:
            return f"{text} of those that pass."
        text += ". Her stability was not checked" + (" in full." if best.check else ".")
        proven = next((each for each in self.ranked if each.passed), None)
        return f"{text} The best that is known to pass is “{proven.name}”." if proven else text

    def reasons(self) -> dict[str, str]:
        """By name, why each lost; empty for the best."""
        best = self.best
        return {each.name: "" if each is best else self._why_lost(each, best) for each in self.appraisals}

    def shared_notes(self) -> list[str]:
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

    def _why_lost(self, loser: Appraisal, best: Appraisal | None) -> str:
        if loser.impossible:
            return f"Cannot be: {loser.impossible}."
        if failures := loser.failures:
            return f"Fails {failures[0]}" + (f", and {len(failures) - 1} more." if failures[1:] else ".")
        assert best is not None
        if merit(loser) - merit(best) <= 1e-9 * merit(best):
            return "Ties with the best, which comes first."
        excess = f"{100 * (merit(loser) / merit(best) - 1):.1f}% " if merit(best) else ""
        return f"Freight rate {excess}higher." if self.by_cost else f"Needs {excess}more power."


def merit(appraisal: Appraisal) -> float:
    """Lower is better: the required freight rate, or without costs the power. Rounded, so that equals tie."""
    value = appraisal.required_freight_rate
    if value is None:
        value = appraisal.power.brake_kw if appraisal.power else float("inf")
    return float(f"{value:.9g}")
