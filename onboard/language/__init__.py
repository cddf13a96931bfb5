"""Messages in, the reader's language out.

Code that may store, send or pass on a sentence makes a `Message` with `english`, and code that shows one calls
`translated`. Code that only shows a sentence calls `tr`.
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar

from drivers.text.message import Message, capitalised, english, headline, joined, verbatim
from onboard.language.catalogue import translations
from onboard.language.english_parser import parser

__all__ = [
    "LANGUAGES",
    "Message",
    "capitalised",
    "choose_language",
    "english",
    "headline",
    "joined",
    "language",
    "old_english",
    "reading_in",
    "tr",
    "translated",
    "translated_old_english",
    "verbatim",
]

LANGUAGES = {"en": "English", "ko": "한국어", "es": "Español"}

_OLD_ENGLISH = "{old_english}"
_chosen = "en"
_for_this_reader: ContextVar[str | None] = ContextVar("language", default=None)


def tr(template: str, /, **values: object) -> str:
    """Return a sentence in the reader's language, and mark its template for translation."""
    return translated(Message(template, values))


def translated(text: str) -> str:
    """Return a message in the reader's language. Any other text stays as it is."""
    return _worded(text, translations(language()))[:] if isinstance(text, Message) else text


def translated_old_english(text: str) -> str:
    """Return English that an earlier release stored or sent, in the reader's language where it is recognised."""
    return parser(language()).translated(text)


def old_english(text: str) -> Message:
    """Return English that an earlier release stored or sent as a message, which is parsed when it is shown."""
    return Message(_OLD_ENGLISH, {"old_english": text})


def _worded(message: Message, templates: Mapping[str, str]) -> Message:
    if not templates:
        return message
    if message.template == _OLD_ENGLISH:
        return verbatim(translated_old_english(message))
    values = {
        name: _worded(each, templates) if isinstance(each, Message) else each for name, each in message.values.items()
    }
    return Message(templates.get(message.template, message.template), values)


def language() -> str:
    return _for_this_reader.get() or _chosen


def choose_language(code: str) -> None:
    """For the whole program."""
    global _chosen
    _chosen = code


@contextmanager
def reading_in(code: str) -> Iterator[None]:
    """For one reader among several, such as the one who asked for a page."""
    token = _for_this_reader.set(code)
    try:
        yield
    finally:
        _for_this_reader.reset(token)
