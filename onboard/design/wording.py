"""A ranking as a table, the same in the terminal and in the report."""

import math

from onboard.design.appraisal import Appraisal
from onboard.design.ranking import Ranking
from onboard.language import Message, tr, translated


def figure(value: float) -> str:
    """Four significant digits, with no exponent at usual sizes."""
    return f"{value:,.{min(max(3 - math.floor(math.log10(abs(value))), 0), 12) if value else 0}f}"


def columns(ranking: Ranking) -> dict[str, list[str]]:
    """The figures in ranked order under their headings, without the columns that nobody has."""
    rows = [_cells(appraisal) for appraisal in ranking.ranked]
    return {heading: [row[heading] or "–" for row in rows] for heading in rows[0] if any(row[heading] for row in rows)}


def _cells(appraisal: Appraisal) -> dict[str, str]:
    requirement, index, rate = appraisal.requirement, appraisal.weather_index, appraisal.required_freight_rate
    needs = "" if requirement is None else f"{requirement.gm_m:.2f}" if requirement.attainable else tr("never")
    return {
        "GM m": f"{appraisal.check.gm_m:.2f}" if appraisal.check else "",
        tr("Needs GM"): needs,
        "b/a": "" if index is None else f"{index:.2f}",
        tr("Brake kW"): figure(appraisal.power.brake_kw) if appraisal.power else "",
        tr("Freight rate"): "" if rate is None else figure(rate),
    }


def stability_word(appraisal: Appraisal) -> str:
    if appraisal.passed is None:
        return tr("in part") if appraisal.check else tr("unchecked")
    return tr("pass") if appraisal.passed else tr("FAIL")


def own_notes(appraisal: Appraisal, shared: list[Message]) -> list[str]:
    notes = [translated(note) for note in appraisal.notes if note not in shared]
    if appraisal.unusual:
        notes.append(
            tr("Outside Song's proportions for small passenger boats: {name}.", name=", ".join(appraisal.unusual))
        )
    return notes
