"""The repeater's page, drawn at most once a second however many ask for it."""

import math
import threading
import time

from onboard.html.environment import environment
from onboard.language import LANGUAGES, reading_in
from onboard.repeater.drawings import polar_drawing, trend_drawing
from onboard.repeater.loads import places
from onboard.seakeeping.sea import BEAUFORT_HEIGHT_M
from onboard.station import summary
from onboard.station.snapshot import WatchAccess
from onboard.watch.assessment import iso_time
from onboard.watch.durations import spoken
from onboard.watch.names import GROUND_WORDS, STATUS_WORDS, alarm_words

FRESH_S = 1.0


class Pages:
    def __init__(self, access: WatchAccess) -> None:
        self._access = access
        self._templates = environment("onboard.repeater")
        self._templates.filters |= {"alarm_words": alarm_words, "spoken": spoken, "iso_time": iso_time}
        self._templates.globals |= {"status_words": STATUS_WORDS, "ground_words": GROUND_WORDS, "languages": LANGUAGES}
        self._templates.globals |= {"summary": summary, "beaufort_heights_m": BEAUFORT_HEIGHT_M}
        self._lock = threading.Lock()
        self._drawn: dict[tuple[str, bool], tuple[float, bytes]] = {}

    def html(self, language: str, whole: bool) -> bytes:
        """Return the `whole` page, or only the parts of it that change."""
        with self._lock:
            drawn_s, body = self._drawn.get((language, whole), (-math.inf, b""))
            if (now_s := time.monotonic()) - drawn_s >= FRESH_S:
                with reading_in(language):
                    body = self._render("repeater.html" if whole else "now.html").encode()
                self._drawn[language, whole] = now_s, body
            return body

    def forget(self) -> None:
        """Draw the next page afresh, so that it shows an order's effect."""
        with self._lock:
            self._drawn.clear()

    def _render(self, template: str) -> str:
        snapshot = self._access.snapshot()
        return self._templates.get_template(template).render(
            vessel=self._access.vessel,
            name=self._access.vessel.name,
            places=places(self._access.vessel, snapshot.settings.entered),
            snapshot=snapshot,
            now=snapshot.assessment,
            trend=trend_drawing(snapshot.trend),
            polar=polar_drawing(snapshot.advice, snapshot.instruments),
        )
