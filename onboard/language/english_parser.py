"""Translates finished English that releases 0.1 and 0.2 stored or sent, by tracing it back to its templates.

This is the only code that parses a sentence. Later releases keep a `Message`'s template and values with its text.
"""

import json
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from pathlib import Path
from string import Formatter

from onboard.language.catalogue import fields, translations

_SENTENCE_END = re.compile(r"(?<=[.!?:])\s+|\n")
_FULL_STOP = re.compile(r"(?<=[.!?])\s+")
_NUMBER = r" *[-+−]?(?:\d[\d,]*(?:\.\d+)?(?:e[-+]\d+)?|inf|nan)%?"
_PHRASE = r"(?:(?!\. ).){1,300}?"
_USERS_TEXT = r".{1,300}?"
_LONGEST_TEXT, _MOST_SENTENCES = 2000, 24
_LOOSE_LETTERS = 8  # a template with fewer would fit sentences that it did not make


@dataclass(frozen=True)
class _Rendering:
    text: str
    letters: int = 0  # of the English that templates account for: of two readings, the one with more is right


class _Template:
    def __init__(self, english: str, translation: str) -> None:
        self._parts, self._translation = list(Formatter().parse(english)), translation
        self.longest_literal = max((literal for literal, *_ in self._parts), key=len)
        self.letters = sum(len(literal) for literal, *_ in self._parts)
        self.phrases = {name for _, name, form, _ in self._parts if name and not form and not _is_users(name)}

    @cached_property
    def pattern(self) -> re.Pattern[str]:
        pieces, seen = [], set()
        for literal, name, form, _ in self._parts:
            pieces.append(re.escape(literal))
            if name:
                value = _NUMBER if form else _PHRASE if name in self.phrases else _USERS_TEXT
                pieces.append(f"(?P={name})" if name in seen else f"(?P<{name}>{value})")
                seen.add(name)
        return re.compile("".join(pieces), re.DOTALL)

    def filled(self, values: Mapping[str, str]) -> str:
        return "".join(
            literal + (values[name] if name else "") for literal, name, *_ in Formatter().parse(self._translation)
        )


class EnglishParser:
    def __init__(self, translations: Mapping[str, str]) -> None:
        self._translations = translations
        self._best = lru_cache(maxsize=4096)(self._sentences)

    def translated(self, text: str) -> str:
        return self._best(text).text if self._translations and len(text) <= _LONGEST_TEXT else text

    @cached_property
    def _pairs(self) -> dict[str, str]:
        """Each sentence of a longer template counts too, since a screen may show only the first."""
        sentences = {part: own for pair in self._translations.items() for part, own in _paired_sentences(*pair)}
        return sentences | dict(self._translations)

    @cached_property
    def _templates(self) -> list[_Template]:
        return [_Template(english, translation) for english, translation in self._pairs.items() if fields(english)]

    def _sentences(self, text: str) -> _Rendering:
        """The best way to part a text into runs of sentences that each fit one template."""
        breaks = list(_SENTENCE_END.finditer(text))[:_MOST_SENTENCES]
        starts, ends = [0, *(each.end() for each in breaks)], [*(each.start() for each in breaks), len(text)]
        templates = [template for template in self._templates if template.longest_literal.casefold() in text.casefold()]
        best = [_Rendering("")]
        for last, end in enumerate(ends):
            gap = text[end : starts[last + 1]] if last + 1 < len(starts) else ""
            runs = ((best[first], self._run(text[starts[first] : end], templates)) for first in range(last + 1))
            before, run = max(runs, key=lambda pair: pair[0].letters + pair[1].letters)
            best.append(_Rendering(before.text + run.text + gap, before.letters + run.letters))
        return best[-1]

    def _run(self, text: str, templates: list[_Template]) -> _Rendering:
        """A phrase may have had its first letter changed, or a full stop added, to suit the sentence around it."""
        if found := self._whole(text, templates):
            return found
        if found := self._whole(text[:1].swapcase() + text[1:], templates):
            first = found.text[:1] if found.text[1:2].isupper() else found.text[:1].swapcase()
            return _Rendering(first + found.text[1:], found.letters - 1)
        if text.endswith((".", ":")) and (found := self._whole(text[:-1], templates)):
            return _Rendering(found.text + text[-1], found.letters)
        return _Rendering(text)

    def _whole(self, text: str, templates: list[_Template]) -> _Rendering | None:
        if text in self._pairs:
            return _Rendering(self._pairs[text], len(text))
        return max(self._fits(text, templates), key=lambda each: each.letters, default=None)

    def _fits(self, text: str, templates: list[_Template]) -> Iterator[_Rendering]:
        for template in templates:
            if template.letters and (match := template.pattern.fullmatch(text)):
                inner = {name: self._phrase(match[name]) for name in template.phrases}
                still_english = any(not each.letters and re.search("[a-z]{3}", each.text) for each in inner.values())
                if template.letters >= _LOOSE_LETTERS or not still_english:
                    values = match.groupdict() | {name: each.text for name, each in inner.items()}
                    yield _Rendering(template.filled(values), template.letters + sum(e.letters for e in inner.values()))

    def _phrase(self, text: str) -> _Rendering:
        """One phrase, or a list of them."""
        whole, items = self._best(text), [self._best(item) for item in text.split(", ")]
        listed = _Rendering(", ".join(item.text for item in items), sum(item.letters for item in items))
        return listed if listed.letters > whole.letters else whole


@cache
def parser(code: str) -> EnglishParser:
    return EnglishParser(released_translations(code))


def released_translations(code: str) -> dict[str, str]:
    """Return those that release 0.2 had for what it stored, which never change. A later language has only today's."""
    released = Path(__file__).with_name("released") / f"{code}.json"
    return json.loads(released.read_bytes()) if released.is_file() else translations(code)


def _is_users(name: str) -> bool:
    return name == "name" or name.endswith("_name")


def _paired_sentences(english: str, translation: str) -> list[tuple[str, str]]:
    ours, theirs = _FULL_STOP.split(english), _FULL_STOP.split(translation)
    if len(ours) != len(theirs):
        return []
    pairs = list(zip(ours, theirs, strict=True))
    return pairs if all(fields(one) == fields(other) for one, other in pairs) else []
