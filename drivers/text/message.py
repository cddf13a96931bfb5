"""Text for people, kept as a template and its values so that the edge can word it in the reader's language."""

import re
from collections.abc import Iterable, Mapping
from string import Formatter
from typing import Any

_FORMAT_SPEC = re.compile(r"capital|small|[+ ]?0?\d?,?(\.\d\d?)?[dfg%]?")
_MOST_NESTING, _LONGEST_TEMPLATE = 8, 2000


class Message(str):
    """A gettext template with its values. As a string it is the English text.

    A value that is itself a `Message` is translated. Any other string is a user's or a device's, and stays as it is.
    String operations return plain strings, so combine messages with `joined` or as values of another.
    """

    template: str
    values: Mapping[str, Any]

    def __new__(cls, template: str, values: Mapping[str, Any] | None = None) -> "Message":
        message = super().__new__(cls, template.format(**values) if values else template)
        message.template, message.values = template, values or {}
        return message

    def __getnewargs__(self) -> tuple[str, Mapping[str, Any]]:  # type: ignore[override]
        return self.template, self.values

    def __str__(self) -> "Message":
        """Return the message itself, so that `str(error)` keeps the one that an exception was raised with."""
        return self

    def __format__(self, spec: str) -> str:
        """The specs `capital` and `small` set the case of the first letter."""
        if spec == "capital":
            return self[:1].upper() + self[1:]
        if spec == "small":
            return self[:] if self[1:2].isupper() else self[:1].lower() + self[1:]
        return super().__format__(spec)

    def to_json(self) -> list[Any]:
        """Return `[template]` or `[template, values]`, with nested messages in the same form."""
        values = {name: _value_to_json(value) for name, value in self.values.items()}
        return [self.template, values] if values else [self.template]

    @classmethod
    def from_json(cls, data: object, nesting: int = 0) -> "Message":
        """Return the message that `to_json` described; a bare string is kept verbatim. Raises ValueError.

        The data may come from another computer, so a template may only name its values and format numbers.
        """
        match data:
            case Message():
                return data
            case str():
                return verbatim(data)
            case [str(template)]:
                return cls(template)
            case [str(template), dict(values)] if nesting < _MOST_NESTING and _is_simple(template):
                parts = {n: cls.from_json(v, nesting + 1) if isinstance(v, list) else v for n, v in values.items()}
                try:
                    return cls(template, parts)
                except (KeyError, TypeError, OverflowError) as error:
                    raise ValueError(f"the values do not fit the template: {error}") from error
        raise ValueError("not a message")

    @classmethod
    def __get_pydantic_core_schema__(cls, source: object, handler: object) -> Any:
        from pydantic_core import core_schema  # the quick commands do without pydantic

        as_json = core_schema.plain_serializer_function_ser_schema(
            lambda text: text.to_json() if isinstance(text, Message) else text, when_used="json"
        )
        return core_schema.no_info_plain_validator_function(lambda data: cls.from_json(data), serialization=as_json)


def english(template: str, /, **values: object) -> Message:
    """Return a message, and mark its template for translation. The template must be a literal."""
    return Message(template, values)


def verbatim(text: object) -> Message:
    """Return a user's or a device's own text as a message that is never translated."""
    return Message("{text}", {"text": f"{text}"})


def joined(parts: Iterable[str | None], separator: str = " ") -> Message:
    """Return the parts that are not empty as one message."""
    values = {f"p{index}": part for index, part in enumerate(filter(None, parts))}
    return Message(separator.join(f"{{{name}}}" for name in values), values)


def headline(message: Message) -> Message:
    """Return the first part of a message that was `joined`, or else all of it."""
    first = message.values.get("p0")
    return message if first is None else headline(first if isinstance(first, Message) else verbatim(first))


def capitalised(phrase: str, ending: str = "") -> Message:
    """Return a phrase with a capital first letter, and with an `ending` such as a full stop."""
    return Message("{phrase:capital}" + ending, {"phrase": phrase if isinstance(phrase, Message) else verbatim(phrase)})


def _value_to_json(value: object) -> object:
    if isinstance(value, Message):
        return value.to_json()
    if isinstance(value, float):
        return float(value)
    return value if isinstance(value, int) else f"{value}"


def _is_simple(template: str) -> bool:
    fields = [(name, spec, conversion) for _, name, spec, conversion in Formatter().parse(template) if name is not None]
    return len(template) <= _LONGEST_TEMPLATE and all(
        name.isidentifier() and _FORMAT_SPEC.fullmatch(spec or "") and not conversion
        for name, spec, conversion in fields
    )
