"""The secret that lets a phone give orders. The bridge's screen shows it as a QR code, and can revoke it."""

import contextlib
import hmac
import os
import secrets
import zlib
from pathlib import Path

from onboard.errors import InputError
from onboard.language import english
from onboard.logbook.places import data_folder

_SECRET_BYTES = 12  # with the address, the most that a QR code holds on a screen of 24 rows


class Pairing:
    """A watch with a logbook keeps its secret, in a file that only its user can read. Any other forgets it."""

    def __init__(self, logbook: Path | None) -> None:
        self._file = logbook and data_folder() / "phones" / f"{zlib.crc32(os.fsencode(logbook.resolve())):08x}.secret"
        self.secret = ""
        with contextlib.suppress(OSError, ValueError):
            self.secret = self._file.read_text("ascii") if self._file else ""
        if len(self.secret) < _SECRET_BYTES:
            with contextlib.suppress(InputError):
                self.revoke()

    def accepts(self, secret: str) -> bool:
        return hmac.compare_digest(secret.encode(errors="replace"), self.secret.encode())

    def revoke(self) -> None:
        """Replace the secret. InputError says that the old one would come back after a restart."""
        self.secret = secrets.token_urlsafe(_SECRET_BYTES)
        if not self._file:
            return
        try:
            self._file.unlink(missing_ok=True)
        except OSError as error:
            text = english("The phones are unpaired only until a restart: {name} cannot be deleted.", name=self._file)
            raise InputError(text) from error
        with contextlib.suppress(OSError):  # on a full disk, phones are paired again after a restart
            self._file.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            self._file.touch(mode=0o600)
            self._file.write_text(self.secret)
