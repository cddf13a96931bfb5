"""The settings file: the options of `rollwatch watch`, kept so that the daily command is just `rollwatch`."""

import difflib
import os
from pathlib import Path
from typing import Any

import click
import platformdirs
from click.core import ParameterSource

from onboard.errors import InputError
from onboard.files.toml_file import read_toml
from onboard.station.outputs.command import with_whole_paths

VARIABLE = "ROLLWATCH_SETTINGS"
# A saved loading would undo, at each restart, what the master has since set on screen.
_OF_ONE_RUN = ("condition", "draught", "gear_out", "since", "until")
_NOT_KEPT = (*_OF_ONE_RUN, "more_sources", "as_json", "headless", "save", "help", "language")
_MAY_NAME_A_FILE = ("vessel", "source")


def settings_path() -> Path:
    usual = platformdirs.user_config_path("rollwatch", appauthor=False) / "settings.toml"
    return Path(os.environ.get(VARIABLE) or usual)


def read_settings(command: click.Command) -> dict[str, Any]:
    """Defaults for the command's parameters, by their names."""
    path = settings_path()
    if not path.exists():
        raise InputError(f"name a vessel, as in `rollwatch watch boat.toml --source COM3`. Add --save to write {path}")
    table = read_toml(path)
    parameters = _parameters(command)
    for key in table.keys() - parameters.keys():
        near = difflib.get_close_matches(key.replace("-", "_"), parameters, 1)
        cure = f"did you mean {near[0]}?" if near else f"the keys are {', '.join(parameters)}"
        raise InputError(f"{path}: there is no setting {key!r}: {cure}")
    if "vessel" not in table:
        raise InputError(f'{path} names no vessel: add a line such as vessel = "boat.toml"')
    return {str(parameters[key].name): _checked(path, key, parameters[key], value) for key, value in table.items()}


def save_settings(context: click.Context) -> Path:
    """Write down what was given to this command."""
    given = {}
    for key, parameter in _parameters(context.command).items():
        name = str(parameter.name)
        if key in _MAY_NAME_A_FILE or context.get_parameter_source(name) != ParameterSource.DEFAULT:
            value = context.params[name]
            here = [_anchored(Path.cwd(), key, parameter, one) for one in (value if parameter.multiple else [value])]
            given[key] = here if parameter.multiple else here[0]
    return write_settings(given)


def write_settings(values: dict[str, Any]) -> Path:
    import tomlkit

    document = tomlkit.document()
    document.add(tomlkit.comment("What `rollwatch` alone starts. Each key is an option of `rollwatch watch --help`."))
    document.update(values)
    path = settings_path()
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch(mode=0o600)
        path.write_text(tomlkit.dumps(document), encoding="utf-8")
    except OSError as error:
        raise InputError(f"{path} cannot be written ({error.strerror}): set {VARIABLE} to a file that can") from error
    return path


def _parameters(command: click.Command) -> dict[str, click.Parameter]:
    kept = (parameter for parameter in command.params if parameter.name not in _NOT_KEPT)
    return {parameter.opts[0].lstrip("-").replace("-", "_"): parameter for parameter in kept}


def _checked(path: Path, key: str, parameter: click.Parameter, value: Any) -> Any:
    values = value if isinstance(value, list) and parameter.multiple else [value]
    if not all(isinstance(one, str | int | float) for one in values):
        raise InputError(f"{path}: {key} takes {'a list of texts' if parameter.multiple else 'a single value'}")
    texts = [str(_anchored(path.parent, key, parameter, one)) for one in values]
    try:
        for text in texts:
            parameter.type.convert(text, None, None)
    except click.BadParameter as error:
        raise InputError(f"{path}: {key}: {error.message}") from error
    return texts if parameter.multiple else texts[0]


def _anchored(folder: Path, key: str, parameter: click.Parameter, value: Any) -> Any:
    """A relative path as it is seen from the folder. An address or an example's name is left alone."""
    if key == "on_alarm":
        return with_whole_paths(str(value), folder)
    is_path = isinstance(parameter.type, click.Path)
    if is_path or (key in _MAY_NAME_A_FILE and os.path.isfile(folder / os.path.expanduser(str(value)))):  # noqa: PTH111, PTH113
        return str((folder / Path(str(value)).expanduser()).absolute())
    return value
