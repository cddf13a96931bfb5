"""TOML files as people type and save them."""

import re
import tomllib
from pathlib import Path
from typing import Any

from drivers.errors import SourceError
from drivers.text import read_text
from onboard.errors import InputError
from onboard.number_entry import typed_number

MAX_BYTES = 1_000_000
MAX_KEY_PARTS = 16  # tomllib's time grows with the square of this
_LONG_KEY = re.compile(rf"""(?:\.[ \t]*+(?:[\w-]++|"(?:[^"\\]|\\.)*+"|'[^']*+')[ \t]*+){{{MAX_KEY_PARTS}}}""")
_KEY = r"^([ \t]*[\w.-]+[ \t]*=[ \t]*)"
_END = r"([ \t]*(?:#.*)?)$"
_DECIMAL_COMMA = re.compile(_KEY + r"([+-]?\d+,\d+|[+-]?\.\d+|[+-]?\d+\.)" + _END)
_CURLY_QUOTES = re.compile(_KEY + r"[“”„]([^“”\"]*)[“”]" + _END)
_WINDOWS_PATH = re.compile(
    _KEY + r'"([^"\']*\\[^"\']*\.(?:csv|tsv|txt|stl|toml|gz|xlsx?(?:#[^"\']*)?))"' + _END, re.IGNORECASE
)


def read_toml(path: Path) -> dict[str, Any]:
    try:
        lines = read_text(path, MAX_BYTES).split("\n")
    except SourceError as error:
        raise InputError(str(error)) from None
    for index, line in enumerate(lines):
        if not line.lstrip().startswith("#") and _LONG_KEY.search(line):
            raise InputError(f"{path}, line {index + 1}: a key of over {MAX_KEY_PARTS} parts. Is it the right file?")
        try:
            lines[index] = corrected_line(line)
        except InputError as error:
            raise InputError(f"{path}, line {index + 1}: {error}") from None
    try:
        return tomllib.loads("\n".join(lines))
    except (RecursionError, ValueError) as error:
        raise InputError(_syntax_message(path, lines, str(error))) from None


def corrected_line(line: str) -> str:
    """Put right what can mean only one thing: a decimal comma, a word processor's quotes, a Windows path."""
    if len(line) > 2000:
        return line
    line = line.replace("\u00a0", " ").replace("\u3000", " ")
    if found := _DECIMAL_COMMA.match(line):
        return f"{found[1]}{typed_number(found[2])}{found[3]}"
    if found := _CURLY_QUOTES.match(line):
        line = f'{found[1]}"{found[2]}"{found[3]}'
    if (found := _WINDOWS_PATH.match(line)) and "\\\\" not in found[2]:
        return f"{found[1]}'{found[2]}'{found[3]}"
    return line


def _syntax_message(path: Path, lines: list[str], problem: str) -> str:
    place = re.search(r" \(at line (\d+), column \d+\)", problem)
    number = int(place[1]) if place else len("\n".join(lines).rstrip().split("\n"))
    if "overwrite" in problem or "twice" in problem:
        cure = "This is given twice: keep one. A table that repeats takes double brackets"
    else:
        cure = 'Write key = value, with text in "quotes" and numbers bare, without their unit'
    reason = problem.split(" (at ")[0][:100]
    return f"{path}, line {number}: cannot read {lines[number - 1].strip()[:80]!r} ({reason}). {cure}"
