"""`rollwatch files`"""

import getpass
import os
import shlex
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from xml.sax.saxutils import escape

import click

from onboard.cli.common import FILE, json_option, print_json
from onboard.cli.settings_file import VARIABLE, settings_path
from onboard.errors import InputError
from onboard.files.places import EXAMPLES
from onboard.language import tr

_SHIPPED = EXAMPLES.parent
_UNIT, _TASK = "rollwatch@.service", "rollwatch-task.xml"


@click.command()
@click.argument("folder", type=FILE, default="rollwatch-files")
@click.option("--force", is_flag=True, help="Replace files that differ, such as those of an earlier version.")
@json_option
def command(folder: Path, force: bool, as_json: bool) -> None:
    """Write out the manual, the example vessels, the broker's files, and a service that starts this very program.

    \b
    Example:
      rollwatch files ~/rollwatch-files
    """
    folder, kept = folder.expanduser().absolute(), []
    try:
        for shipped in _shipped():
            target, data = folder / shipped.relative_to(_SHIPPED), _filled_in(shipped)
            if target.exists() and not force and target.read_bytes() != data:
                kept.append(str(target))
                continue
            target.parent.mkdir(parents=True, exist_ok=True)
            target.write_bytes(data)
    except OSError as error:
        raise InputError(f"{error.filename} cannot be written ({error.strerror}): name another folder") from error
    if as_json:
        print_json({"folder": str(folder), "kept": kept})
        return
    click.echo(tr("The manual starts at {name}", name=folder / "README.md"))
    click.echo(tr("The examples and the broker's files are in {name}", name=folder / "config"))
    for path in kept:
        click.echo(tr("{name} differs, and was left as it is. --force replaces it.", name=path))
    click.echo(f"\n{tr('To keep the saved watch from start-up:')}")
    click.echo("\n".join(f"  {line}" for line in _service_steps(folder / "config")))


def _shipped() -> Iterator[Path]:
    yield from (_SHIPPED / "README.md", _SHIPPED / "CONTRIBUTING.md")
    for folder in (_SHIPPED / "docs", EXAMPLES):
        yield from (path for path in sorted(folder.rglob("*")) if path.is_file())


def _filled_in(shipped: Path) -> bytes:
    """The services run this Python, wherever it is installed."""
    if shipped.name not in (_UNIT, _TASK):
        return shipped.read_bytes()
    text = shipped.read_text(encoding="utf-8")
    program, *arguments = _program()
    if shipped.name == _UNIT:
        start = f"ExecStart={' '.join(map(_for_systemd, (program, *arguments)))}"
        if os.environ.get(VARIABLE) or os.environ.get("XDG_CONFIG_HOME"):
            start = f"Environment={_for_systemd(f'{VARIABLE}={settings_path().absolute()}')}\n{start}"
        if data_home := os.environ.get("XDG_DATA_HOME"):
            start = f"Environment={_for_systemd(f'XDG_DATA_HOME={data_home}')}\n{start}"
        return text.replace("ExecStart=/opt/rollwatch/bin/rollwatch", start).encode()
    text = text.replace("<Arguments>", "<Arguments>" + "".join(f"{word} " for word in arguments))
    return text.replace(r"C:\rollwatch\Scripts\rollwatch.exe", escape(program)).encode()


def _program() -> list[str]:
    beside = Path(sys.executable).with_name("rollwatch.exe" if os.name == "nt" else "rollwatch")
    return [str(beside)] if beside.exists() else [sys.executable, "-m", "onboard"]


def _for_systemd(word: str) -> str:
    word = word.replace("%", "%%")
    plain = not any(letter in word for letter in " \t'\"\\")
    return word if plain else '"' + word.replace("\\", "\\\\").replace('"', '\\"') + '"'


def _service_steps(config: Path) -> list[str]:
    user = getpass.getuser()
    if os.name == "nt":
        create = ["schtasks", "/create", "/tn", "rollwatch", "/xml", str(config / _TASK), "/ru", user, "/rp", "*"]
        return [subprocess.list2cmdline(create)]
    return [
        shlex.join(["sudo", "cp", str(config / _UNIT), "/etc/systemd/system/"]),
        shlex.join(["sudo", "systemctl", "enable", "--now", f"rollwatch@{user}"]),
    ]
