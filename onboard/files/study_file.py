"""Reading a study, with the vessels that it names."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from pydantic import ValidationError

from onboard.design.appraisal import Brief
from onboard.design.study import COSTS, Alternative, Study
from onboard.errors import InputError
from onboard.files.mistakes import explain, refusal
from onboard.files.places import EXAMPLES, beside, example_names, find
from onboard.files.toml_file import read_toml
from onboard.files.vessel_file import load_vessel
from onboard.vessel.model import Vessel

NEED_A_VESSEL = ("condition", "gm_m", "kg_m", "period_s", "lateral_area_m2", "lever_m")


def study_path(name_or_path: str) -> Path:
    return find(name_or_path, EXAMPLES / "studies", "study")


def load_study(name_or_path: str) -> Brief:
    """Raises one InputError that lists every mistake found."""
    path = study_path(name_or_path)
    try:
        study = Study.model_validate(read_toml(path))
    except ValidationError as error:
        raise refusal(path, explain(error, Study)) from None
    generated = study.generated
    places = {f"alternative[{number}]": each for number, each in enumerate(study.listed, 1)}
    if generated:
        places["parent"] = generated[-1]
    vessels, mistakes = _vessels(path, places)
    speed_kn = study.speed_kn or _usual_speed_kn(list(places.values()), vessels)
    if not places:
        mistakes.append("alternative: missing. Add [[alternative]] tables, or [parent] and [vary]")
    for place, alternative in places.items():
        mistakes += [f"{place}.{mistake}" for mistake in _mistakes(alternative, study)]
    if study.economics is None and any(getattr(each, key) for each in places.values() for key in COSTS):
        mistakes.append("economics: missing. Add [economics] with interest and years, or capital_recovery_factor")
    elif study.economics is None and speed_kn is None and not mistakes:
        mistakes.append("speed_kn: missing. Give the speed at which to compare power, at the top of the file")
    names = Counter(each.name for each in study.listed + generated)
    mistakes += [
        f"name: {name!r} is used {count} times. Give each its own" for name, count in names.items() if count > 1
    ]
    if mistakes:
        raise refusal(path, mistakes)
    return Brief(study.title or path.stem, study, vessels, speed_kn)


def _vessels(path: Path, places: dict[str, Alternative]) -> tuple[dict[str, Vessel], list[str]]:
    vessels, mistakes = {}, []
    for name, place in {each.vessel: place for place, each in places.items() if each.vessel is not None}.items():
        try:
            is_example = name in example_names(EXAMPLES) and not beside(path, f"{name}.toml").exists()
            vessels[name] = load_vessel(str(EXAMPLES / f"{name}.toml" if is_example else beside(path, name)))
        except InputError as error:
            mistakes.append(f"{place}.vessel: {error}")
    return vessels, mistakes


def _usual_speed_kn(alternatives: list[Alternative], vessels: dict[str, Vessel]) -> float | None:
    """The middle of what the power tables share, or else the slowest service speed."""
    if tables := [table for each in alternatives if (table := each.brake_kw or each.effective_kw)]:
        return (max(table[0][0] for table in tables) + min(table[-1][0] for table in tables)) / 2
    speeds_kn = (vessel.propulsion.service_speed_kn for vessel in vessels.values())
    return min((speed_kn for speed_kn in speeds_kn if speed_kn is not None), default=None)


def _mistakes(alternative: Alternative, study: Study) -> Iterator[str]:
    has_table = alternative.brake_kw or alternative.effective_kw
    has_costs = any(getattr(alternative, key) for key in COSTS)
    if study.economics is not None or has_costs:
        for key in COSTS:
            if getattr(alternative, key) is None:
                yield f"{key}: missing. Give a figure, or a table of coefficients"
    elif alternative.vessel is None and not has_table:
        yield "vessel: missing. With no costs she is ranked by power: give a vessel, brake_kw or effective_kw"
    if alternative.vessel is None:
        for key in NEED_A_VESSEL:
            if getattr(alternative, key) is not None:
                yield f"{key}: it needs a vessel. Add vessel here or under [parent]"
    if alternative.brake_kw and alternative.effective_kw:
        yield "effective_kw: brake_kw is given too. Keep one of them"
    varied = "top_weight_t" in study.vary.spans and alternative.name not in {each.name for each in study.alternative}
    if (alternative.top_weight_t or varied) and alternative.top_weight_height_m is None:
        yield "top_weight_height_m: missing. Give the top weight's height above the keel"
