"""Writing a measured roll coefficient into a vessel file."""

import os
import shutil
import tempfile
from pathlib import Path

import tomlkit

from drivers.text import read_text
from onboard.errors import InputError
from onboard.files.places import EXAMPLES
from onboard.files.toml_file import corrected_line
from onboard.vessel.model import Roll


def write_calibration(path: Path, roll: Roll) -> None:
    """Comments and other keys stay. A power cut leaves the old file or the new one, never a part of either."""
    path = path.resolve()
    if path.parent == EXAMPLES.resolve():
        raise InputError(f"{path} is a shipped example. Copy it, or run `rollwatch init`, and calibrate your own file.")
    document = tomlkit.parse("\n".join(corrected_line(line) for line in read_text(path).split("\n")))
    if "roll" not in document:
        document["roll"] = tomlkit.table()
    for key, value in roll.model_dump(exclude_none=True).items():
        document["roll"][key] = value
    text = tomlkit.dumps(document)
    try:
        _replace(path, text.replace("\n", "\r\n") if b"\r\n" in path.read_bytes() else text)
    except OSError as error:
        raise InputError(f"{path}: cannot write it ({error.strerror}). It is unchanged.") from None


def _replace(path: Path, text: str) -> None:
    descriptor, name = tempfile.mkstemp(dir=path.parent, suffix=".tmp")
    draft = Path(name)
    try:
        with os.fdopen(descriptor, "wb") as file:
            file.write(text.encode())
            file.flush()
            os.fsync(descriptor)
        shutil.copymode(path, draft)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
