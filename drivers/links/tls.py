"""TLS, for the links that have it."""

import ssl
from pathlib import Path

from drivers.errors import SourceError
from drivers.links.address import Address


def tls_context(address: Address) -> ssl.SSLContext | None:
    return trusting(address.setting("ca")) if address.tls else None


def trusting(ca_file: Path | str | None) -> ssl.SSLContext:
    """Return a context that trusts the user's own CA if one is given, and else the public ones."""
    context = ssl.create_default_context(cafile=ca_file)
    if ca_file:  # Python 3.13 would refuse a CA with no key usage, such as mosquitto-tls(7) makes
        context.verify_flags &= ~ssl.VERIFY_X509_STRICT
    return context


def check_certificate(address: Address) -> None:
    """Refuse at once what no retry could cure."""
    if address.setting("ca") and not address.tls:
        raise SourceError(f"{address.name}: ca= needs TLS. Write {'mqtts' if address.kind == 'mqtt' else 'wss'}://")
    try:
        tls_context(address)
    except OSError as error:
        raise SourceError(f"{address.name}: the certificate cannot be read ({error}). Give ca= a PEM file") from None
