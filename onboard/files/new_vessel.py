"""The commented vessel file that `rollwatch init` writes."""

from collections.abc import Mapping
from typing import Any

import tomlkit

# For each table: what it is for, then each key with a sample value and its meaning.
TABLES: dict[str, tuple[str, dict[str, tuple[Any, str]]]] = {
    "hull": (
        "Her size, as she usually sails.",
        {
            "length_m": (20.0, "on the waterline"),
            "beam_m": (5.0, "of the hull, without fenders"),
            "depth_m": (2.5, "amidships, from the keel to the deck at the side"),
            "draught_m": (1.6, "the mean of forward and aft"),
            "displacement_t": (90.0, "her loaded weight, not her gross tonnage"),
            "block_coefficient": (0.55, "a guess for her kind: replace this line with displacement_t when you know it"),
            "material": ("steel", "steel, frp or wood"),
            "bilge_keel_area_m2": (2.0, "both sides together; 0 if she has none"),
            "superstructure_length_m": (6.0, "watertight, full width, and 1.8 m high or more"),
            "offsets": ("offsets.csv", "her lines (x_m, z_m, half_beam_m), for a GZ curve"),
        },
    ),
    "booklet": (
        "Tables from her stability booklet, saved as CSV or .xlsx beside this file. The first settles her limit.",
        {
            "limits": ("limits.csv", "draught_m, and gm_min_m or kg_max_m"),
            "hydrostatics": ("hydrostatics.csv", "draught_m, displacement_t, km_m"),
            "cross_curves": ("kn.csv", "displacement_t, then KN in metres under each heel in degrees"),
        },
    ),
    "windage": (
        "For the wind criteria, icing and advice.",
        {
            "lateral_area_m2": (50.0, "her side above the water"),
            "lever_m": (2.2, "from the centre of that area down to half the draught"),
            "frontal_area_m2": (18.0, "as seen from ahead"),
        },
    ),
    "rules": (
        "What she must meet. Without `apply`, the IMO rules for her kind and size.",
        {
            "apply": (["imo-general", "korea-weather"], "your flag's rule sets"),
            "minimum_gm_m": (0.45, "the booklet's or the owner's; without it, what she needs is estimated"),
            "minimum_freeboard_m": (0.3, "amidships; the default goes by her length"),
            "service_area": ("coastal", "sheltered, coastal or ocean"),
            "flooding_angle_deg": (50.0, "the heel at which water gets in"),
        },
    ),
    "passengers": (
        "For the crowding criteria.",
        {"count": (50, "the most that she carries"), "deck_area_m2": (40.0, "that they can move about on")},
    ),
    "propulsion": (
        "For advice on course and speed.",
        {"service_speed_kn": (10.0, "in calm water"), "power_kw": (250.0, "brake power at that speed")},
    ),
}
HEAD = """\
# A vessel file for rollwatch. Lengths are in metres and weights in tonnes.
# A line that starts with # is a note. To use a sample key, remove its # and put in her own figure.
"""
LOADING_NOTE = """\
# Her spaces and tanks, and what was aboard when her GM was known. Heights are above the keel.
# Every other loading is worked out from that condition: try `rollwatch load` with this file."""
TAIL = """
# Her usual loadings, to choose from on screen. Repeat these five lines for each.
# [[condition]]
# name = "Leaving port"
# draught_m = 1.5
# expected_gm_m = 0.8
# minimum_gm_m = 0.5

# `rollwatch calibrate` adds a [roll] table, which makes GM much more exact.
"""


def vessel_text(
    name: str, kind: str, answers: Mapping[str, Any], loading: Mapping[str, list[Any]] | None = None
) -> str:
    """Keys that were not answered are written as commented samples."""
    lines = [HEAD, f"name = {tomlkit.item(name).as_string()}", _line("kind", kind, "passenger, fishing or cargo")]
    for table, (purpose, keys) in TABLES.items():
        if table == "passengers" and kind != "passenger":
            continue
        lines += ["", f"# {purpose}", f"[{table}]"]
        for key, (sample, meaning) in keys.items():
            if answers.get(key) is not None:
                lines.append(_line(key, answers[key], meaning))
            elif key != "block_coefficient":
                lines.append(_line(f"# {key}", sample, meaning))
    if loading:
        lines += ["", LOADING_NOTE]
    for table, entries in (loading or {}).items():
        for entry in entries:
            lines += ["", f"[[{table}]]", *(f"{key} = {_inline(value)}" for key, value in entry.items())]
    return "\n".join([*lines, TAIL])


def _inline(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_inline(key)} = {_inline(each)}" for key, each in value.items()) + "}"
    return str(tomlkit.item(value).as_string())


def _line(key: str, value: Any, meaning: str) -> str:
    return f"{f'{key} = {tomlkit.item(value).as_string()}':<30}  # {meaning}"
