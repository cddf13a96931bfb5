"""What every page has."""

from typing import ClassVar

from textual.containers import Vertical

from onboard.language import Message
from onboard.ui.keys import Hints, hints
from onboard.ui.link import Link


class Page(Vertical):
    TITLE: ClassVar[Message]
    PURPOSE: ClassVar[Message]
    KEYS: ClassVar[str]

    def __init__(self, link: Link) -> None:
        super().__init__(id=self.TITLE.lower())
        self.link = link

    def hints(self) -> Hints:
        """Return the keys that are hinted under this page, most needed first."""
        return hints(self.KEYS)

    def take_key(self, key: str, character: str) -> bool:
        """Act on a key before any binding does, and return whether it was used."""
        return False

    def leave(self) -> None:
        """Called when another page takes its place."""

    @property
    def shows_verdict(self) -> bool:
        """Whether the page shows the verdict itself. If not, the masthead does."""
        return False

    def show(self) -> None:
        """Bring the panes up to date. Only the page in view is asked."""
        raise NotImplementedError
