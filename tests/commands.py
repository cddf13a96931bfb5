"""The `rollwatch` command, in this process or in one of its own."""

import json
import subprocess
import sys
from contextlib import contextmanager

from click.testing import CliRunner

from onboard.cli.main import rollwatch


def run(*words):
    return CliRunner().invoke(rollwatch, [str(word) for word in words], catch_exceptions=False)


def json_lines(*words):
    result = run(*words, "--json")
    assert result.exit_code == 0, result.stderr
    return [json.loads(line) for line in result.stdout.splitlines()]


def refusal(*words):
    result = run(*words)
    assert result.exit_code == 2, result.output
    return result.stderr


def start(*words, **options):
    return subprocess.Popen([sys.executable, "-m", "onboard", *map(str, words)], text=True, **options)


@contextmanager
def started(*words):
    with start(*words, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        try:
            yield process
        finally:
            process.kill()
