"""Where logbooks are kept unless the user says otherwise."""

import re
import zlib
from pathlib import Path

import platformdirs

from onboard.errors import InputError


def data_folder() -> Path:
    return platformdirs.user_data_path("rollwatch", appauthor=False)


def default_logbook(vessel: str) -> Path:
    """Each vessel has her own. The checksum parts names that differ only in what a file name cannot hold."""
    words = "-".join(re.findall(r"\w+", vessel.lower()))[:40]
    return data_folder() / f"{words or 'vessel'}-{zlib.crc32(vessel.encode()):08x}.logbook"


def only_default_logbook() -> Path:
    found = sorted(data_folder().glob("*.logbook"))
    if len(found) != 1:
        held = "".join(f"\n  {path}" for path in found) or " none."
        raise InputError(f"name the logbook. {data_folder()} holds:{held}")
    return found[0]
