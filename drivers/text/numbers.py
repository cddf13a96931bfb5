"""Numbers as spreadsheets write them, and feet and inches as drawings do. Nothing doubtful is guessed."""

import math
import re
import unicodedata
from collections.abc import Iterable
from typing import Literal

DecimalMark = Literal[".", ","]

_PLAIN = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([ ',.])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d+)?", re.ASCII)
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII)
_ACCOUNTANTS_MINUS = re.compile(r"\(([\d.,]+)\)|([\d.,]+)-")
_SIGNS = str.maketrans("−–’", "--'")
_LONGEST = 64
NOT_WORKED_OUT = "#FORMULA!"  # stands for a workbook's formula that has no stored value
_NUMBER = r"\d{1,4}(?:\.\d{1,9})?"
_INCHES = rf"(?P<inches>{_NUMBER})(?:[ -](?P<over>\d\d?)/(?P<under>[1-9]\d?))?"
_INCH_MARK = r"(?:\"|''|in\.?|inch|inches)"
_FEET_FORMS = (
    re.compile(rf"(?P<feet>{_NUMBER}) ?(?:'|ft\.?|feet|foot)(?: ?-? ?{_INCHES} ?{_INCH_MARK}?)?"),
    re.compile(rf"{_INCHES} ?{_INCH_MARK}"),
    re.compile(r"(?P<feet>\d{1,3})-(?P<inches>0?\d|1[01])(?:-(?P<over>[0-7])[+-]?)?"),  # a table of offsets' eighths
)
_FEET_MARKS = str.maketrans("′’‘“”", "'''\"\"")


def parse_number(text: str, decimal_mark: DecimalMark | None = None) -> float:
    """A finite number, or ValueError with the reason.

    `decimal_mark` is the file's own, where that is known. It matters only for `1,250` and `1.250`.
    """
    if text == NOT_WORKED_OUT:
        raise ValueError("its formula was never worked out: open the workbook in a spreadsheet program, and save it")
    if text.startswith("#") and text[1:].strip("#"):
        raise ValueError(f"{text[:40]!r} is not a number, but a formula that failed: mend it in the spreadsheet")
    plain = _plain(text)
    if _EITHER.fullmatch(plain):
        if plain[-4] != (decimal_mark or "."):
            whole, part = plain[:-4], plain[-3:]
            raise ValueError(f"{text!r} may be {whole}{part} or {whole}{decimal_mark or '.'}{part}: write one of those")
    elif grouped := _GROUPED.fullmatch(plain):
        plain = plain.replace(grouped[1], "")
    if not _PLAIN.fullmatch(plain) or not math.isfinite(number := float(plain.replace(",", "."))):
        raise ValueError(f"{text[:40]!r} is not a number: write one such as 5.7")
    return number


def parse_measurement(text: str) -> float:
    """A sensor's value, which is too small to have its thousands parted: `1,250` and `1.250` are the same."""
    if accountants := _ACCOUNTANTS_MINUS.fullmatch(text):
        text = f"-{accountants[1] or accountants[2]}"
    return parse_number(text, "," if "," in text else ".")


def feet(text: str) -> float | None:
    """In feet, from `32' 6"`, `32 ft 6 in`, `18"` or feet-inches-eighths, `3-4-2`. None for anything else."""
    plain = unicodedata.normalize("NFKC", re.sub("(?=[¼½¾⅛⅜⅝⅞])", " ", text[:40])).replace("⁄", "/")
    plain = " ".join(plain.translate(_FEET_MARKS).lower().split())
    for form in _FEET_FORMS:
        if found := form.fullmatch(plain):
            parts = {name: float(value) for name, value in found.groupdict().items() if value}
            inches = parts.get("inches", 0) + parts.get("over", 0) / parts.get("under", 8)
            return None if "feet" in parts and inches >= 12 else parts.get("feet", 0) + inches / 12
    return None


def is_number(text: str) -> bool:
    plain = _plain(text)
    return bool(_PLAIN.fullmatch(plain) or _GROUPED.fullmatch(plain))


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """The marks that some cell shows, beyond doubt, to be decimal."""
    marks = set()
    for plain in map(_plain, cells):
        if _EITHER.fullmatch(plain):
            continue
        if grouped := _GROUPED.fullmatch(plain):
            marks.add(grouped[2])
        elif _PLAIN.fullmatch(plain):
            marks.update(plain)
    return marks & {".", ","}


def _plain(text: str) -> str:
    plain = text if text.isascii() else unicodedata.normalize("NFKC", text).translate(_SIGNS)
    plain = plain.strip().removeprefix("'")  # a spreadsheet's mark for a number kept as text
    return plain if len(plain) <= _LONGEST else ""
