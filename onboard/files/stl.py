"""STL meshes, binary or text. Their stored normals are ignored, since exporters often leave them wrong."""

import re
from pathlib import Path

import numpy as np

from drivers.text import read_text
from drivers.text.files import reading, unpacked
from onboard.errors import InputError
from onboard.units import Array

MAX_TRIANGLES = 200_000
MAX_BYTES = 64_000_000
_HEADER_BYTES = 84
_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attribute", "<u2")])
_VERTEX = re.compile(r"\bvertex[ \t]+(\S+)[ \t]+(\S+)[ \t]+(\S+)", re.IGNORECASE)


def read_stl(path: Path) -> Array:
    """Triangles of shape (count, corner, axis)."""
    with reading(path), path.open("rb") as file:
        data = unpacked(file).read(MAX_BYTES + 1)
    count = int.from_bytes(data[_HEADER_BYTES - 4 : _HEADER_BYTES], "little")
    # A binary file may start with "solid" too, so its length decides.
    is_binary = count > 0 and 0 <= len(data) - _HEADER_BYTES - count * _FACET.itemsize < _FACET.itemsize
    if len(data) > MAX_BYTES or (count if is_binary else data.count(b"endfacet")) > MAX_TRIANGLES:
        raise InputError(f"{path}: over the limit of {MAX_TRIANGLES} triangles or 64 MB. Export a coarser mesh")
    if is_binary:
        with np.errstate(invalid="ignore"):
            return np.array(np.frombuffer(data, _FACET, count, _HEADER_BYTES)["corners"], dtype=np.float64)
    if b"vertex" not in data[:4000].replace(b"\0", b"").lower():
        raise InputError(f"{path}: this is not an STL file, or it is cut short. Export the hull again as STL")
    try:
        return np.array(_VERTEX.findall(read_text(path, MAX_BYTES).replace(",", ".")), dtype=float).reshape(-1, 3, 3)
    except ValueError:
        raise InputError(f"{path}: a facet lacks three vertices of three numbers. Export the hull again") from None
