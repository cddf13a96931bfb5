"""A real Chromium, headless."""

import os
import shutil
import subprocess
import tempfile

from tests.needs import missing

FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync"
)


def browse(url, *flags):
    """The page as it stands once it has loaded, and any script in it has run."""
    if not (program := shutil.which("chromium") or shutil.which("chromium-browser")):
        missing("Chromium is not installed")
    sandbox = ["--no-sandbox"] if os.name == "posix" and os.geteuid() == 0 else []
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        command = [program, *FLAGS.split(), *sandbox, f"--user-data-dir={profile}", *flags, "--dump-dom", url]
        return subprocess.run(command, capture_output=True, encoding="utf-8", timeout=90, check=True).stdout
