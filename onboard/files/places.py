"""Finding a file by its path, or a shipped example by its name."""

import os.path
from pathlib import Path

from onboard.errors import InputError

_PACKAGE = Path(__file__).parents[1]
# A wheel carries the examples inside the package; a checkout has them beside it.
EXAMPLES = _PACKAGE / "config" if (_PACKAGE / "config").is_dir() else _PACKAGE.parent / "config"


def example_names(folder: Path) -> list[str]:
    return sorted(path.stem for path in folder.glob("*.toml"))


def find(name_or_path: str, folder: Path, what: str) -> Path:
    """A user's own file comes before an example of the same name."""
    path = Path(os.path.expanduser(name_or_path))  # noqa: PTH111 (Path.expanduser raises for an unknown user)
    for candidate in (path, Path(f"{path}.toml")):
        if os.path.exists(candidate) and not os.path.isdir(candidate):  # noqa: PTH110, PTH112 (these never raise)
            return candidate
    names = example_names(folder)
    if name_or_path in names:
        return folder / f"{name_or_path}.toml"
    raise InputError(f"{name_or_path}: no such {what}. Give its path, or one of the examples: {', '.join(names)}")


def beside(path: Path, name: str) -> Path:
    """A file that another names, relative to it. Either kind of slash will do."""
    if "\0" in name:
        raise InputError(f"{name!r} is not a file name. Type it again")
    return path.parent / name.replace("\\", "/")
