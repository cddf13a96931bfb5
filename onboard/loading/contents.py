"""What the master says is aboard, as plain data, and amounts as people write them."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from difflib import get_close_matches

import numpy as np

from onboard.errors import InputError
from onboard.language import english, joined
from onboard.loading.changes import AnyChange
from onboard.number_entry import typed_number
from onboard.vessel.compartments import Compartment, Space
from onboard.vessel.loading import condition_named
from onboard.vessel.model import Vessel

OVERFILL_SHARE = 0.01  # a booklet's rounding can put a full tank this far over
MOST_CHANGES = 50
_TONNES = dict.fromkeys(("t", "te", "mt", "tonne", "tonnes", "톤"), 1.0) | {"kg": 0.001}
_CUBIC_METRES = dict.fromkeys(("m3", "m^3", "cbm", "kl"), 1.0) | {"usgal": 0.003785411784}
_CUBIC_METRES |= dict.fromkeys(("l", "ltr", "litre", "litres", "liter", "liters", "litros"), 0.001)
_METRES = {"m": 1.0, "cm": 0.01, "mm": 0.001}
_WORDS = {"full": "100%", "empty": "0", "-": "0"}
_AMOUNT = re.compile(r"([+-]?)([\d.,]+(?:e[+-]?\d+)?)(\D.*)?")


@dataclass(frozen=True)
class Contents:
    """What differs from the chosen condition."""

    amounts: dict[str, str] = field(default_factory=dict)  # by tank or space, as written in a condition's `contents`
    changes: tuple[AnyChange, ...] = ()  # weights that are in no tank or space
    ice_kg_m2: float = 0.0


@dataclass(frozen=True)
class Loading:
    """All that the master has entered. The default is the vessel as in its file's `[hull]` table."""

    condition: str | None = None
    draught_m: float | None = None  # as read from the marks
    contents: Contents = Contents()
    contents_at_draught: Contents = Contents()  # when `draught_m` was read; later changes move the draught from there

    def with_change(self, change: AnyChange) -> "Loading":
        if len(self.contents.changes) >= MOST_CHANGES:
            raise InputError(english("There are too many separate weights. Remove some, or choose a condition."))
        return self._with(changes=(*self.contents.changes, change))

    def without_change(self, index: int) -> "Loading":
        return self._with(changes=self.contents.changes[:index] + self.contents.changes[index + 1 :])

    def with_ice(self, kg_m2: float) -> "Loading":
        if not 0 <= kg_m2 <= 1000:
            raise InputError(english("Give the ice on deck as 0 to 1000 kg/m². 30 is about 3 cm."))
        return self._with(ice_kg_m2=kg_m2)

    def with_amounts(self, amounts: Mapping[str, str]) -> "Loading":
        return self._with(amounts=self.contents.amounts | dict(amounts))

    def _with(self, **fields: object) -> "Loading":
        return replace(self, contents=replace(self.contents, **fields))  # type: ignore[arg-type]


def with_typed_amount(vessel: Vessel, loading: Loading, name: str, typed: str) -> Loading:
    """Return the loading after an entry on the screen: `90%` or `12` sets an amount, and `+6` or `-200 l` changes it.

    A bare number counts people, cars or boxes in a space with `each_kg`, and is otherwise tonnes.
    """
    compartment = compartment_named(vessel, name)
    sign, number, unit = _parts(compartment, typed)
    each_kg = compartment.each_kg if isinstance(compartment, Space) else None
    unit = unit or ("" if each_kg else "t")
    if sign:
        if unit in _METRES:
            raise InputError(english("{name}: give the new sounding itself, with no + or -.", name=compartment.name))
        now_t = masses_t(vessel, loading.condition, loading.contents).get(compartment.name, 0.0)
        then_t = now_t + float(f"{sign}1") * _in_tonnes(compartment, number, unit)
        if then_t < -OVERFILL_SHARE * now_t:
            raise InputError(english("{name} holds only {mass:.4g} t.", name=compartment.name, mass=now_t))
        number, unit = (then_t * 1000 / each_kg, "") if each_kg and not unit else (then_t, "t")
    amount = f"{max(number, 0):.4f}".rstrip("0").removesuffix(".") + (unit if unit in ("", "%") else f" {unit}")
    amount_t(compartment, amount)
    return loading.with_amounts({compartment.name: amount})


def masses_t(vessel: Vessel, condition: str | None, contents: Contents) -> dict[str, float]:
    """Return the tonnes in each tank and space that the condition or the master names."""
    listed = condition_named(vessel, condition).contents if condition else None
    return listed_masses_t(vessel, listed or {}) | listed_masses_t(vessel, contents.amounts)


def listed_masses_t(vessel: Vessel, amounts: Mapping[str, str]) -> dict[str, float]:
    by_name, found = {each.name: each for each in vessel.compartments}, dict[str, float]()
    for name, amount in amounts.items():
        compartment = by_name.get(name) or compartment_named(vessel, name)
        if compartment.name in found:
            raise InputError(english("{name} is given twice. Keep one.", name=compartment.name))
        found[compartment.name] = amount_t(compartment, amount)
    return found


def compartment_named(vessel: Vessel, name: str) -> Compartment:
    by_name = {_folded(each.name): each for each in vessel.compartments}
    if found := by_name.get(_folded(name)):
        return found
    text = english("{vessel_name} has no tank or space {name}.", vessel_name=vessel.name, name=repr(name[:60]))
    if not by_name:
        raise InputError(joined([text, english("Add a [[tank]] or [[space]] table to her file.")]))
    nearest = get_close_matches(_folded(name[:60]), by_name, 8, cutoff=0.0)
    names = ", ".join(repr(by_name[each].name) for each in nearest)
    raise InputError(joined([text, english("Choose from {name}.", name=names)]))


def amount_t(compartment: Compartment, amount: str) -> float:
    """Return the mass of `90%`, `12 t`, `3.5 m3`, `800 l`, a sounding such as `1.2 m`, or a count."""
    sign, number, unit = _parts(compartment, amount)
    if sign == "-" and number:
        raise InputError(english("{name}: an amount cannot be negative. Give what it holds.", name=compartment.name))
    mass_t, full_t = _in_tonnes(compartment, number, unit) if number else 0.0, compartment.full_t
    if full_t is not None and mass_t > full_t * (1 + OVERFILL_SHARE + 1e-9):
        text = english(
            "{name} would be overfilled: {amount_name} is {mass:.4g} t, and it holds {full:.4g} t.",
            name=compartment.name,
            amount_name=amount,
            mass=mass_t,
            full=full_t,
        )
        raise InputError(text)
    return mass_t if full_t is None else min(mass_t, full_t)


def _folded(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def _parts(compartment: Compartment, amount: str) -> tuple[str, float, str]:
    """Return the sign as written, the size and the unit."""
    plain = _folded(amount[:100]).replace("−", "-").replace(" ", "")
    if not (found := _AMOUNT.fullmatch(_WORDS.get(plain, plain))):
        raise _not_an_amount(compartment, amount)
    try:
        number, unit = typed_number(found[2]), found[3] or ""
    except InputError as error:
        raise InputError(joined([compartment.name, str(error)], ": ")) from None
    if unit not in ("", "%", *_TONNES, *_CUBIC_METRES, *_METRES) or number > 1e9:
        raise _not_an_amount(compartment, amount)
    return found[1], number, unit


def _not_an_amount(compartment: Compartment, amount: str) -> InputError:
    text = english(
        "{name}: {amount_name} is not an amount. Write one such as 90%, 12 t, 3.5 m3, 800 l or a sounding, 1.2 m.",
        name=compartment.name,
        amount_name=repr(amount[:60]),
    )
    return InputError(text)


def _in_tonnes(compartment: Compartment, number: float, unit: str) -> float:
    name, levels, density = compartment.name, compartment.levels, compartment.density_t_m3
    if unit in _TONNES:
        return number * _TONNES[unit]
    if not unit:
        if isinstance(compartment, Space) and compartment.each_kg:
            return number * compartment.each_kg / 1000
        raise InputError(english("{name}: {number:g} has no unit. Add t, %, m3 or l.", name=name, number=number))
    if unit == "%" and compartment.full_t:
        return number / 100 * compartment.full_t
    if unit in _CUBIC_METRES and density:
        return number * _CUBIC_METRES[unit] * density
    if unit in _METRES and density and levels and (soundings_m := levels.soundings_m) is not None:
        sounding_m, full_m3 = number * _METRES[unit], levels.volumes_m3[-1]
        if sounding_m > soundings_m[-1]:
            return float(density * full_m3 * sounding_m / soundings_m[-1])
        if soundings_m[0] > 0:
            return density * float(np.interp(sounding_m, [0, *soundings_m], [0, *levels.volumes_m3]))
        return density * float(np.interp(sounding_m, soundings_m, levels.volumes_m3))
    raise InputError(
        english("Her file cannot turn {unit_name} into tonnes for {name}. Give it in t.", unit_name=unit, name=name)
    )
