"""Interpolating a forecast's grid at the places along a route."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from onboard.passage.route import offsets_nm, unit_vectors
from onboard.units import Array

LEAST_SEA_WEIGHT = 0.3  # with less of its weight on points that have a value, a place is land
_EDGE = 1e-3  # of a cell: GRIB 1 rounds its corners


@dataclass(frozen=True)
class Stencil:
    """Four grid points for each place, and their weights."""

    indices: NDArray[np.intp]
    weights: Array  # all zero for a place outside the grid
    cell_deg: float
    x_axis_deg: Array | float = 90.0  # the true bearing of the grid's rows

    @property
    def inside(self) -> NDArray[np.bool_]:
        return np.asarray(self.weights.any(axis=1))

    def interpolated(self, corners: np.ndarray) -> np.ndarray:
        """Return the value at each place from those at `indices`. A missing corner is left out, never taken as 0."""
        weights = self.weights * ~np.isnan(corners)
        total = weights.sum(axis=1)
        mean = (weights * np.nan_to_num(corners)).sum(axis=1) / np.maximum(total, LEAST_SEA_WEIGHT)
        return np.where(total >= LEAST_SEA_WEIGHT, mean, np.nan)


def regular_stencil(
    rows_deg: Array, columns_deg: Array, by_columns: bool, latitudes_deg: Array, longitudes_deg: Array
) -> Stencil:
    """Bilinear, on even rows and columns in either order. `columns_deg` has no jump, and may go round the world."""
    rows, columns = len(rows_deg), len(columns_deg)
    row_step_deg, column_step_deg = rows_deg[1] - rows_deg[0], columns_deg[1] - columns_deg[0]
    round_the_world = 360 / abs(column_step_deg)
    row = (latitudes_deg - rows_deg[0]) / row_step_deg
    column = ((longitudes_deg - columns_deg[0]) / column_step_deg + _EDGE) % round_the_world - _EDGE
    last_column = columns if abs(columns - round_the_world) < 0.5 else columns - 1
    inside = (row > -_EDGE) & (row < rows - 1 + _EDGE) & (column < last_column + _EDGE)
    row, column = np.clip(row, 0, rows - 1), np.clip(column, 0, last_column)
    j = np.minimum(row.astype(int), rows - 2)[:, None] + [0, 0, 1, 1]
    i = np.minimum(column.astype(int), last_column - 1)[:, None] + [0, 1, 0, 1]
    weights = (1 - np.abs(row[:, None] - j)) * (1 - np.abs(column[:, None] - i)) * inside[:, None]
    i %= columns
    return Stencil(i * rows + j if by_columns else j * columns + i, weights, abs(row_step_deg))


def scattered_stencil(
    grid_latitudes_deg: Array, grid_longitudes_deg: Array, latitudes_deg: Array, longitudes_deg: Array
) -> Stencil:
    """By inverse distance squared, for any other grid: a map projection, or a rotated or reduced one."""
    from scipy.spatial import KDTree

    in_band = np.flatnonzero(
        (grid_latitudes_deg > latitudes_deg.min() - 3) & (grid_latitudes_deg < latitudes_deg.max() + 3)
    )
    if len(in_band) < 5:
        return Stencil(np.zeros((len(latitudes_deg), 4), np.intp), np.zeros((len(latitudes_deg), 4)), np.inf)
    tree = KDTree(unit_vectors(grid_latitudes_deg[in_band], grid_longitudes_deg[in_band]), balanced_tree=False)
    distances, nearest = tree.query(unit_vectors(latitudes_deg, longitudes_deg), 4)
    spacing = tree.query(tree.data[nearest[:, 0]], 4)[0][:, 3]
    weights = 1 / np.maximum(distances, 1e-9) ** 2
    weights *= (distances[:, :1] <= 0.75 * spacing[:, None]) / weights.sum(axis=1, keepdims=True)
    indices = in_band[nearest]
    # Two of the four lie next to each other in a row, unless the grid is very uneven.
    ordered = np.sort(indices, axis=1)
    first = ordered[np.arange(len(ordered)), np.diff(ordered).argmin(axis=1)]
    start, end = ((grid_latitudes_deg[index], grid_longitudes_deg[index]) for index in (first, first + 1))
    along_row = offsets_nm(*start, *end)
    return Stencil(indices, weights, float(np.degrees(np.median(spacing))), np.angle(along_row, deg=True))
