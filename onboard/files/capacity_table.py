"""A tank's or a hold's sounding table, from a spreadsheet."""

import numpy as np

from onboard.files.columns import Column, Columns
from onboard.files.quantities import CUBIC_METRES, INERTIAS_M4, MOMENTS_TM
from onboard.language import english
from onboard.units import Array
from onboard.vessel.compartments import CapacityTable, Compartment, Tank

VOLUME = ("volume", "vol", "net_volume", "vnet", "capacity", "volumen", "용적")
WEIGHT = ("weight", "mass", "중량")
SOUNDING = ("sounding", "sound", "level", "depth", "height", "sonda")
VCG = ("vcg", "kg", "cgz", "zg")
LCG = ("lcg", "cgx", "xg")
TCG = ("tcg", "cgy", "yg")
INERTIA = ("inertia", "i", "it", "i_t", "ix", "ixx", "imom", "moment_of_inertia", "free_surface_inertia")
FREE_SURFACE_MOMENT = ("fsm", "fsmt", "free_surface", "free_surface_moment", "fs_moment")
VCG_ROUNDING_M = 0.02
VOLUME_ROUNDING_SHARE = 0.001  # of the capacity; a table may fall by this much


def capacity_table(columns: Columns, compartment: Compartment) -> CapacityTable:
    """Return the table. A column that it lacks is taken from the compartment's own keys."""
    density = compartment.density_t_m3 or 1.0
    if columns.find(*VOLUME) is None and (weight := columns.find(*WEIGHT)):
        volumes_m3 = columns.tonnes(weight) / density
    else:
        volumes_m3 = columns.quantity(columns.need(VOLUME, "m3"), CUBIC_METRES)
    columns.refuse_first(volumes_m3 < 0, "a volume cannot be negative")
    volumes_m3 = _with_lost_points(columns, volumes_m3)
    _refuse_backwards(columns, np.diff(volumes_m3) < -VOLUME_ROUNDING_SHARE * volumes_m3.max(), "volume")
    volumes_m3 = np.maximum.accumulate(volumes_m3)
    if not volumes_m3[-1] > 0:
        raise columns.refusal("the table holds no volume. Check its last row")
    soundings_m = None
    if sounding := columns.find(*SOUNDING):
        soundings_m = columns.metres(sounding)
        _refuse_backwards(columns, np.diff(soundings_m) < 0, "sounding")
    holds = volumes_m3 > 0

    def centres_m(column: Column | None) -> Array | None:
        return None if column is None else _filled_in(columns, columns.metres(column, may_be_empty=True), holds, column)

    vcg = columns.find(*VCG) if compartment.vcg_m is not None else columns.need(VCG, "m")
    vcg_m = centres_m(vcg)
    if vcg is not None and vcg_m is not None:
        vcg_m = _with_empty_vcg(vcg_m, columns.metres(vcg, may_be_empty=True), volumes_m3)
        _refuse_backwards(columns, np.diff(vcg_m) < -VCG_ROUNDING_M, "VCG")
    lcg_m, tcg_m = (centres_m(columns.find(*names)) for names in (LCG, TCG))
    inertias_m4 = _inertias_m4(columns, compartment, holds) if isinstance(compartment, Tank) else None
    return CapacityTable(volumes_m3, soundings_m, vcg_m, lcg_m, tcg_m, inertias_m4)


def _with_lost_points(columns: Columns, volumes_m3: Array) -> Array:
    """Return the volumes with a few such as 17 for 0.017 put right, where only that fits between their neighbours."""
    corrected_m3 = volumes_m3.copy()
    for row in reversed(range(len(corrected_m3) - 1)):
        if corrected_m3[row + 1] / 4 <= corrected_m3[row] / 1000 <= corrected_m3[row + 1] and corrected_m3[row]:
            corrected_m3[row] /= 1000
    rows = np.flatnonzero(corrected_m3 != volumes_m3)
    if not 0 < len(rows) <= len(volumes_m3) / 10 or (np.diff(corrected_m3) < 0).any():
        return volumes_m3
    text = english(
        "{file_name}, line {line:d}: a volume of {given:g} m³ is read as {found:g}, which fits the other rows.",
        file_name=columns.table.path,
        line=columns.table.rows[rows[0]].line,
        given=volumes_m3[rows[0]],
        found=corrected_m3[rows[0]],
    )
    columns.warnings.append(text)
    return corrected_m3


def _refuse_backwards(columns: Columns, falls: Array | np.ndarray, name: str) -> None:
    why = f"the table runs backwards: the {name} is less than in the row before. List it from empty to full"
    columns.refuse_first(np.append(False, falls), why)


def _filled_in(columns: Columns, values: Array, holds: np.ndarray, column: Column) -> Array:
    """Return the column with the first real row's value in the rows of an empty tank, which print a zero or nothing."""
    columns.refuse_first(np.isnan(values) & holds, f"the cell under {column.heading!r} is empty. Fill it in")
    return np.where(holds, values, values[holds][0])


def _with_empty_vcg(vcg_m: Array, printed_m: Array, volumes_m3: Array) -> Array:
    """Return VCG with the tank's bottom in its empty rows: as printed, unless the next two rows point higher."""
    holds = volumes_m3 > 0
    (first_m3, second_m3), (first_m, second_m) = (np.resize(each[holds], 2) for each in (volumes_m3, vcg_m))
    by_line_m = first_m - first_m3 * (second_m - first_m) / (second_m3 - first_m3) if second_m3 > first_m3 else np.nan
    bottom_m = np.fmin(np.fmax(printed_m, by_line_m), first_m)
    return np.where(holds, vcg_m, bottom_m)


def _inertias_m4(columns: Columns, tank: Tank, holds: np.ndarray) -> Array | None:
    if column := columns.find(*INERTIA):
        inertias_m4 = columns.quantity(column, INERTIAS_M4, may_be_empty=True)
    elif column := columns.find(*FREE_SURFACE_MOMENT):
        is_inertia = column.unit in INERTIAS_M4
        inertias_m4 = columns.quantity(column, INERTIAS_M4 if is_inertia else MOMENTS_TM, may_be_empty=True)
        inertias_m4 /= 1.0 if is_inertia else tank.density_t_m3 or 1.0
    elif tank.inertia_m4 is None and tank.free_surface_t_m is None:
        raise columns.refusal("no column inertia_m4 or free_surface_t_m. Add one, or give the tank that key")
    else:
        return None
    columns.refuse_first(inertias_m4 < 0, "a free surface cannot be negative")
    # A full tank has no free surface, but one that is nearly full has all of it.
    if len(inertias_m4) > 1 and not inertias_m4[-1] > 0:
        inertias_m4[-1] = inertias_m4[-2]
    inertias_m4 = _filled_in(columns, inertias_m4, holds, column)
    if not inertias_m4.any() and tank.inertia_m4 is None and tank.free_surface_t_m is None:
        raise columns.refusal(f"{column.heading!r} gives no free surface at any level. Add a row for a slack tank")
    return inertias_m4
