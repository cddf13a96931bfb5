"""Keeps the template and values of each message in a record, so that any reader can have it in his own language.

A record's fields hold English, as earlier releases and exports expect. Its one further field, `messages`, maps the path
of each text, such as `doubts.0.text`, to `Message.to_json`. Records of releases 0.1 and 0.2 lack that field.
"""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import lru_cache
from string import Formatter
from typing import Any

from onboard.language import Message, translated_old_english, verbatim

MESSAGES = "messages"
_OWN_TEMPLATE: list[Any] = []  # stands for a message with no values, whose English is its template


def with_messages(body: Mapping[str, Any]) -> dict[str, Any]:
    """Return the fields with `messages` added, if any of them is a message."""
    found = {path: _compact(message) for path, message in _messages_in(body, "")}
    return {**body, MESSAGES: found} if found else dict(body)


def without_messages(body: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in body.items() if name != MESSAGES}


def restored(text: object, messages: object, path: str) -> Message:
    """Return the English text of a record as a message, given the record's `messages` and the text's path.

    The record may come from another computer, so a template counts only if it gives that very text.
    """
    text = f"{text}"
    if not isinstance(messages, dict):
        return verbatim(translated_old_english(text))
    if messages.get(path) == _OWN_TEMPLATE:
        return Message(text)
    with suppress(ValueError):
        if (message := Message.from_json(messages.get(path))) == text:
            return message
    return verbatim(text)


def _messages_in(value: Mapping[str, Any] | list[Any], prefix: str) -> Iterator[tuple[str, Message]]:
    for key, each in enumerate(value) if isinstance(value, list) else value.items():
        if isinstance(each, Message):
            yield from [(f"{prefix}{key}", each)] if each else []
        elif isinstance(each, dict | list):
            yield from _messages_in(each, f"{prefix}{key}.")


@lru_cache(maxsize=64)
def _compact(message: Message) -> list[Any]:
    return _rounded(message).to_json() if message.values else _OWN_TEMPLATE


def _rounded(message: Message) -> Message:
    """Return the message with only the decimals that it shows, since the rest would not compress."""
    specs = {name: spec for _, name, spec, _ in Formatter().parse(message.template)}
    values = dict(message.values)
    for name, value in message.values.items():
        if isinstance(value, Message):
            values[name] = _rounded(value)
        elif isinstance(value, float) and (spec := specs.get(name) or "")[-3::2] in (".f", ".%"):
            values[name] = round(value, int(spec[-2]) + 2 * spec.endswith("%"))
    return shorter if (shorter := Message(message.template, values)) == message else message
