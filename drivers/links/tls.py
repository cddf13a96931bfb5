"""TLS, for the links that have it."""

import ssl

from drivers.errors import SourceError
from drivers.links.address import Address


def tls_context(address: Address) -> ssl.SSLContext | None:
    return ssl.create_default_context(cafile=address.setting("ca")) if address.tls else None


def check_certificate(address: Address) -> None:
    """Refuse at once what no retry could cure."""
    if address.setting("ca") and not address.tls:
        raise SourceError(f"{address.name}: ca= needs TLS. Write {'mqtts' if address.kind == 'mqtt' else 'wss'}://")
    try:
        tls_context(address)
    except OSError as error:
        raise SourceError(f"{address.name}: the certificate cannot be read ({error}). Give ca= a PEM file") from None
