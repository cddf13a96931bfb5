"""The compiled gettext catalogues."""

import gettext
from functools import cache
from pathlib import Path
from string import Formatter

DOMAIN = "rollwatch"
LOCALES = Path(__file__).with_name("locales")


@cache
def translations(code: str) -> dict[str, str]:
    """Return one language's templates by their English. English itself has none."""
    loaded = gettext.translation(DOMAIN, LOCALES, [code], fallback=True)
    # gettext offers no public way to list a catalogue.
    return {english: own for english, own in getattr(loaded, "_catalog", {}).items() if english}


def fields(template: str) -> set[tuple[str, str]]:
    """Return the name and format of each value in a template."""
    return {(name, form or "") for _, name, form, _ in Formatter().parse(template) if name is not None}
