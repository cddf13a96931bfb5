"""The units that people give lengths, weights, speeds and powers in."""

import re

from drivers.text.numbers import feet
from onboard.errors import InputError
from onboard.number_entry import typed_number

FOOT_M = 0.3048
POUND_T = 0.45359237e-3
LONG_TON_T = 2240 * POUND_T
_LENGTHS_M = {
    "m metre metres meter meters": 1.0,
    "cm": 0.01,
    "mm": 0.001,
    "ft feet foot ft_in ft_ins feet_inches ft_in_8ths feet_inches_eighths": FOOT_M,
    "in ins inch inches": FOOT_M / 12,
}
_WEIGHTS_T = {
    "t te mt tonne tonnes metric_tons ton tons 톤": 1.0,
    "lt l_t ltsw lt_sw lton ltons l_tons long_ton long_tons": LONG_TON_T,
    "st short_ton short_tons": 2000 * POUND_T,
    "lb lbs pounds": POUND_T,
    "kg": 0.001,
}
METRES = {unit: size for units, size in _LENGTHS_M.items() for unit in units.split()}
TONNES = {unit: size for units, size in _WEIGHTS_T.items() for unit in units.split()}
CUBIC_METRES = dict.fromkeys(("m3", "m_3", "cu_m", "cbm"), 1.0) | dict.fromkeys(("ft3", "cu_ft"), FOOT_M**3)
CUBIC_METRES |= dict.fromkeys(("l", "ltr", "litre", "litres", "liter", "liters", "dm3"), 0.001)
CUBIC_METRES |= {"us_gal": 0.003785411784, "usgal": 0.003785411784, "imp_gal": 0.00454609}
INERTIAS_M4 = {"m4": 1.0, "m_4": 1.0, "ft4": FOOT_M**4}
MOMENTS_TM = dict.fromkeys(("t_m", "tm", "mt_m", "m_t", "tonne_m", "tonnes_m", "ton_m"), 1.0) | {"kg_m": 0.001}
MOMENTS_TM |= dict.fromkeys(("lt_ft", "ft_lt", "ft_tons"), LONG_TON_T * FOOT_M)
MOMENTS_TM_CM = dict.fromkeys(("t_m_cm", "tm_cm", "t_m", "tm", "mt_m_cm"), 1.0) | {"t_m_m": 0.01, "tm_m": 0.01}
MOMENTS_TM_CM |= dict.fromkeys(("lt_ft_in", "ft_lt_in", "ft_tons_in"), LONG_TON_T * FOOT_M / 2.54)
KNOTS = {"kn": 1.0, "kt": 1.0, "kts": 1.0, "knot": 1.0, "knots": 1.0, "mph": 1609.344 / 1852, "km_h": 1000 / 1852}
KILOWATTS = {"kW": 1.0, "kw": 1.0, "hp": 0.7457, "bhp": 0.7457, "ps": 0.7355, "cv": 0.7355}
_WITH_A_UNIT = re.compile(r"(.*[\d.]) ?(m3|[^\W\d][^\d]*)")


def typed_quantity(text: str, units: dict[str, float]) -> tuple[float, bool]:
    """In the first of the units, unless the text names another of them; and whether it did."""
    if units is METRES and (length_ft := feet(text)) is not None:
        return round(length_ft * FOOT_M, 4), True
    if not units or not (found := _WITH_A_UNIT.fullmatch(text[:200])):
        return typed_number(text), False
    if (unit := "_".join(re.findall(r"[^\W_]+", found[2].lower()))) not in units:
        raise InputError(f"{text!r} is not a number in a unit that is known: type one such as 5.7 {next(iter(units))}")
    # A weight in pounds has its thousands parted by commas.
    number = typed_number(re.sub(r",(?=\d{3}\b)", "", found[1]) if units[unit] == POUND_T else found[1])
    return float(f"{number * units[unit]:.6g}"), units[unit] != 1 or unit in ("ton", "tons")
