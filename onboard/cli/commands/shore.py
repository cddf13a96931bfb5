"""`rollwatch shore`"""

import gc
import ipaddress
import re
import sys
import time
from collections.abc import Sequence
from contextlib import ExitStack, closing, suppress
from pathlib import Path
from typing import TYPE_CHECKING

import click

from drivers.text import read_text
from onboard.cli.common import FILE, Number, warn
from onboard.cli.open_log import need_shore_extra
from onboard.cli.options.broker import ca_file_option, password_file_option, shore_broker
from onboard.cli.shutdown import ending_cleanly
from onboard.errors import InputError
from onboard.language import tr
from onboard.uplink.broker import is_loopback, read_secret

if TYPE_CHECKING:
    from onboard.shore.notices.targets import Target

PAGE_PASSWORD_VARIABLE = "ROLLWATCH_PAGE_PASSWORD"


@click.command()
@click.option("--broker", metavar="URL", help="The broker: mqtts://LOGIN@HOST:8883. Required.")
@ca_file_option
@password_file_option
@click.option("--database", metavar="FILE_OR_URL", help="An SQLite file, or postgresql://USER@HOST/NAME. Required.")
@click.option("--notify", multiple=True, metavar="URL", help="Send notices to this webhook, or any address of Apprise.")
@click.option("--notify-file", type=FILE, help="Holds such addresses, one a line, out of other users' sight.")
@click.option("--on-alarm", metavar="COMMAND", help="Run this for each notice, with no shell.")
@click.option("--test-notice", is_flag=True, help="Send a test to each of those, and end.")
@click.option(
    "--silent-after",
    type=Number(0, 1e6),
    default=60,
    metavar="MINUTES",
    help="Tell of a silent ship after this long: 60 unless told. One in danger is told of at once.",
)
@click.option(
    "--keep-days", type=Number(1, 36_500), metavar="DAYS", help="Delete older records. Unless told, all are kept."
)
@click.option("--share", metavar="GROUP", help="Share the load with the receivers that have this group and database.")
@click.option("--port", type=click.IntRange(0, 65535), default=8080, help="Of the page: 8080 unless told, 0 for any.")
@click.option("--host", default="127.0.0.1", metavar="ADDRESS", help="Of the page. Any but loopback needs a password.")
@click.option(
    "--page-password-file", type=FILE, help=f"Holds the manager's password; else ${PAGE_PASSWORD_VARIABLE} is used."
)
@click.option(
    "--proxy",
    type=ipaddress.ip_address,
    metavar="ADDRESS",
    help="Your reverse proxy, whose X-Forwarded-For is believed.",
)
def command(
    broker: str | None,
    ca_file: Path | None,
    password_file: Path | None,
    database: str | None,
    notify: tuple[str, ...],
    notify_file: Path | None,
    on_alarm: str | None,
    test_notice: bool,
    silent_after: float,
    keep_days: float | None,
    share: str | None,
    port: int,
    host: str,
    page_password_file: Path | None,
    proxy: object,
) -> None:
    """Receive ships' logs, tell someone of their alarms, and serve the fleet page.

    \b
    Example:
      rollwatch shore --broker mqtt://127.0.0.1:1883 --database fleet.sqlite
    """
    need_shore_extra()
    targets = _targets(notify, notify_file, on_alarm)
    if test_notice:
        return _send_test(targets)
    if broker is None or database is None:
        raise click.UsageError(f"Missing option '{'--broker' if broker is None else '--database'}'.")
    password = read_secret(PAGE_PASSWORD_VARIABLE, page_password_file)
    if not password and (proxy or not is_loopback(host)):
        raise InputError(
            f"a page beyond this computer needs a password: set {PAGE_PASSWORD_VARIABLE}, or give --page-password-file"
        )
    if share is not None and not re.fullmatch(r"[\w-]+", share):
        raise InputError(f"--share {share!r} cannot name a group: use only letters, digits and dashes")
    address = shore_broker(broker, ca_file, password_file)
    from onboard.shore.notices.notifier import Notifier
    from onboard.shore.receiver import Receiver
    from onboard.shore.storage.store import Store
    from onboard.shore.web.history import HistoryProcess
    from onboard.shore.web.site import fleet_site, serving

    sys.setswitchinterval(0.0005)  # a page or a status waits this long at each query, while a batch is being packed
    gc.freeze()  # or each batch that is unpacked sets off a search through all that has been imported
    with ending_cleanly(), ExitStack() as parts:
        store = parts.enter_context(closing(Store(database)))
        receiver = Receiver(address, store, _say, share, 60 * silent_after)
        history = parts.enter_context(closing(HistoryProcess(store, keep_days)))
        site = fleet_site(store, lambda: receiver.problem, password, history)
        url, serve = parts.enter_context(serving(site, host, port, str(proxy) if proxy else None))
        _say(tr("The fleet page is at {url_name}", url_name=url))
        for part in (Notifier(store, receiver, targets, _say), receiver):
            part.start()
            parts.callback(part.stop)
        serve()
    return None


def _targets(addresses: Sequence[str], file: Path | None, on_alarm: str | None) -> "list[Target]":
    from onboard.shore.notices.targets import Command, address_target

    if any(":" in address.partition("://")[2].rpartition("@")[0] for address in addresses):
        warn("other users can see a password in an address: use --notify-file")
    lines = [line.strip() for line in (read_text(file).splitlines() if file else ())]
    listed = [line for line in lines if line and not line.startswith("#")]
    if file and not listed:
        raise InputError(f"{file} holds no address: put one on each line")
    targets = [address_target(address) for address in dict.fromkeys([*map(str.strip, addresses), *listed])]
    return targets + ([] if on_alarm is None else [Command(on_alarm)])


def _send_test(targets: "Sequence[Target]") -> None:
    from onboard.shore.notices.notice import TEST, Notice

    if not targets:
        raise click.UsageError("there is nobody to send a test to: add --notify or --on-alarm")
    failures = [target.send(Notice(key=TEST, made_s=time.time()), time.time()) for target in targets]
    for target, failure in zip(targets, failures, strict=True):
        sent = tr("The test was sent to {name}.", name=target.name)
        click.echo(tr("The test was not sent to {name}: {why}", name=target.name, why=failure) if failure else sent)
    if any(failures):
        raise SystemExit(1)


def _say(text: str) -> None:
    with suppress(OSError):  # a closed terminal must not stop a notice
        click.echo(text, err=True)
